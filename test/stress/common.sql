-- Functions that the stress test's random statements call.

-- Fails the test unless an answer is as expected.
CREATE FUNCTION agree(what text, expected text, given text) RETURNS boolean
LANGUAGE plpgsql STABLE PARALLEL SAFE AS $$
BEGIN
	IF expected IS DISTINCT FROM given THEN
		RAISE '%: wrong answer', what USING ERRCODE = 'ST001',
			DETAIL = format('Expected %s, found %s.', expected, given);
	END IF;
	RETURN true;
END $$;

-- Arranges for some code to run in the middle of a later statement: at the
-- given call of countdown().
CREATE FUNCTION start_countdown(calls int, code text) RETURNS boolean LANGUAGE sql AS $$
	SELECT set_config('stress.calls', calls::text, true) <> '' AND set_config('stress.code', code, true) <> ''
$$;

-- With "finish", runs the code now if it has not run yet.
CREATE FUNCTION countdown(finish boolean DEFAULT false) RETURNS boolean LANGUAGE plpgsql AS $$
DECLARE
	calls int := nullif(current_setting('stress.calls', true), '');
BEGIN
	IF calls > 0 THEN
		calls := set_config('stress.calls', CASE WHEN finish THEN 0 ELSE calls - 1 END::text, true);
		IF calls = 0 THEN
			EXECUTE current_setting('stress.code');
		END IF;
	END IF;
	RETURN true;
END $$;

-- Code that is inserted here runs as the transaction commits.
CREATE TABLE at_commit (code text);

CREATE FUNCTION run_code() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
	EXECUTE NEW.code;
	RETURN NULL;
END $$;

CREATE CONSTRAINT TRIGGER run AFTER INSERT ON at_commit INITIALLY DEFERRED FOR EACH ROW EXECUTE FUNCTION run_code();
