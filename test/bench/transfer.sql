-- Moves money, with the steps of pgbench's tpcb-like.  @ is the schema.
\set aid random(1, 500000)
\set tid random(1, 50)
\set bid random(1, 5)
\set delta random(-5000, 5000)
BEGIN;
UPDATE @.accounts SET balance = balance + :delta WHERE aid = :aid;
SELECT balance FROM @.accounts WHERE aid = :aid;
UPDATE @.tellers SET balance = balance + :delta WHERE tid = :tid;
UPDATE @.branches SET balance = balance + :delta WHERE bid = :bid;
INSERT INTO @.history VALUES (:tid, :bid, :aid, :delta, localtimestamp);
END;
