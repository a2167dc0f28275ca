-- The ordinary table, with an index for each descriptor of staff.fdt.
\set rows :work '/staff.copy'
CREATE TABLE plain (LIKE shape);
COPY plain FROM :'rows';
CREATE UNIQUE INDEX ON plain (isn);
CREATE UNIQUE INDEX ON plain (personnel_id);
CREATE INDEX ON plain (name);
CREATE INDEX ON plain (birth);
CREATE INDEX ON plain (city);
CREATE INDEX ON plain (dept);
CREATE INDEX ON plain (job_title);
CREATE INDEX ON plain USING gin (lang);
CREATE INDEX ON plain (soundex(name));
CREATE INDEX ON plain (leave_due, leave_taken);
CREATE INDEX ON plain (left(dept, 4));
CREATE INDEX ON plain (dept, name);
CREATE INDEX ON plain USING gin (salary);
