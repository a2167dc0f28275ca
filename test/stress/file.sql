-- One Adabas file of the stress test, with its twin.  {n} is the file's number.
--
--   twin{n}      an ordinary table that must always hold the same rows
--   file{n}      the foreign table that defines the file
--   alias{n}     a second foreign table on the same file
--   watched{n}   a third, with row triggers that read the file
--   mirrored{n}  a fourth, with row triggers that repeat each change in the twin
--   ruled{n}     a view, with rules that write to both file and twin
--   inbox{n}     a view, with a trigger that inserts each row into both
--
-- The key k never changes and is never used again.  The twin lets id repeat, so
-- that it cannot hide a duplicate that the file lets through.
CREATE TABLE twin{n} (k bigint PRIMARY KEY, id bigint, owner int, grp text, num int, tags text[], extra int, note text);

CREATE FUNCTION watch{n}() RETURNS trigger LANGUAGE plpgsql AS $$
DECLARE
	changed record := CASE TG_OP WHEN 'DELETE' THEN OLD ELSE NEW END;
	present boolean := TG_OP = 'UPDATE' OR (TG_OP = 'INSERT') = (TG_WHEN = 'AFTER');
BEGIN
	PERFORM countdown();
	IF changed.k % 61 = 0 THEN
		PERFORM agree('search in a row trigger', present::int::text, count(*)::text) FROM file{n} WHERE k = changed.k;
	END IF;
	RETURN changed;
END $$;

CREATE FUNCTION mirror{n}() RETURNS trigger LANGUAGE plpgsql AS $$
DECLARE
	was text;
BEGIN
	IF TG_OP <> 'INSERT' THEN
		SELECT t::text INTO was FROM twin{n} t WHERE k = OLD.k FOR UPDATE;
		PERFORM agree('OLD in a row trigger', was, OLD::text);
	END IF;
	CASE TG_OP
		WHEN 'INSERT' THEN
			INSERT INTO twin{n} SELECT NEW.*;
		WHEN 'UPDATE' THEN
			UPDATE twin{n} SET (id, grp, num, tags, extra, note) = (NEW.id, NEW.grp, NEW.num, NEW.tags, NEW.extra, NEW.note)
				WHERE k = OLD.k;
		WHEN 'DELETE' THEN
			DELETE FROM twin{n} WHERE k = OLD.k;
	END CASE;
	RETURN NULL;
END $$;

CREATE FUNCTION deliver{n}() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
	INSERT INTO file{n} SELECT NEW.*;
	INSERT INTO twin{n} SELECT NEW.*;
	RETURN NEW;
END $$;

CREATE VIEW inbox{n} AS SELECT * FROM twin{n};
CREATE TRIGGER deliver INSTEAD OF INSERT ON inbox{n} FOR EACH ROW EXECUTE FUNCTION deliver{n}();

CREATE PROCEDURE create_file{n}() LANGUAGE plpgsql AS $$
DECLARE
	name text;
BEGIN
	CREATE FOREIGN TABLE file{n} (
		k bigint OPTIONS (descriptor 'true'),
		id bigint OPTIONS (descriptor 'unique'),
		owner int OPTIONS (descriptor 'true'),
		grp text OPTIONS (descriptor 'true', field 'GR', length '4'),
		num int OPTIONS (descriptor 'true', field 'NM'),
		tags text[] OPTIONS (descriptor 'true'),
		extra int,
		note text
	) SERVER bank OPTIONS (file '{n}', encoding 'UTF-8');

	FOREACH name IN ARRAY '{alias{n}, watched{n}, mirrored{n}}'::text[] LOOP
		EXECUTE format('CREATE FOREIGN TABLE %I (k bigint, id bigint, owner int, grp text, num int, tags text[], '
			'extra int, note text) SERVER bank OPTIONS (file %L)', name, {n});
	END LOOP;
	CREATE TRIGGER early BEFORE INSERT OR UPDATE OR DELETE ON watched{n} FOR EACH ROW EXECUTE FUNCTION watch{n}();
	CREATE TRIGGER late AFTER INSERT OR UPDATE OR DELETE ON watched{n} FOR EACH ROW EXECUTE FUNCTION watch{n}();
	CREATE TRIGGER late AFTER INSERT OR UPDATE OR DELETE ON mirrored{n} FOR EACH ROW EXECUTE FUNCTION mirror{n}();

	-- Each action finds its rows in the view anew, so the file is changed last.
	CREATE VIEW ruled{n} AS SELECT * FROM file{n};
	CREATE RULE add AS ON INSERT TO ruled{n} DO INSTEAD (
		INSERT INTO file{n} SELECT NEW.* WHERE NEW.k % 4 <> 0;
		INSERT INTO twin{n} SELECT NEW.*;
		INSERT INTO alias{n} SELECT NEW.* WHERE NEW.k % 4 = 0);
	CREATE RULE change AS ON UPDATE TO ruled{n} DO INSTEAD (
		UPDATE twin{n} SET (id, grp, num, tags, extra, note) = (NEW.id, NEW.grp, NEW.num, NEW.tags, NEW.extra, NEW.note)
			WHERE k = OLD.k;
		UPDATE alias{n} SET (id, grp, num, tags, extra, note) = (NEW.id, NEW.grp, NEW.num, NEW.tags, NEW.extra, NEW.note)
			WHERE k = OLD.k);
	CREATE RULE remove AS ON DELETE TO ruled{n} DO INSTEAD (
		DELETE FROM twin{n} WHERE k = OLD.k;
		DELETE FROM alias{n} WHERE k = OLD.k);
END $$;

CALL create_file{n}();
