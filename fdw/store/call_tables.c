/*
 * call_tables.c
 *	  The store's tables of user data, checkpoints and couplings.
 */
#include "postgres.h"

#include "catalog/pg_type.h"
#include "executor/spi.h"
#include "miscadmin.h"
#include "utils/builtins.h"

#include "store/call_tables.h"
#include "store/relations.h"

static Datum
datum_of_string(const char *utf8)
{
	return CStringGetTextDatum(string_from_engine(utf8));
}

/* The first value, of variable length, that a query gives; or absent. */
static AdaBytes
look_up(const char *sql, int nargs, Oid *types, Datum *values)
{
	AdaArena *caller = current_arena();
	Privileged saved = privileged_begin();
	AdaBytes found = ADA_ABSENT;
	Datum value = (Datum) 0;
	bool is_null = true;

	SPI_connect();
	if (SPI_execute_with_args(sql, nargs, types, values, NULL, true, 1) !=
		SPI_OK_SELECT)
		elog(ERROR, "could not run \"%s\"", sql);
	if (TupleDescAttr(SPI_tuptable->tupdesc, 0)->attlen != -1)
		elog(ERROR, "unexpected result type of \"%s\"", sql);
	if (SPI_processed > 0)
		value = SPI_getbinval(SPI_tuptable->vals[0], SPI_tuptable->tupdesc, 1,
							  &is_null);
	if (!is_null)
		found = ada_bytes_copy(caller, bytes_of_datum(value));
	SPI_finish();
	privileged_end(saved);
	return found;
}

AdaBytes
user_data_read(int dbid, const char *user_id)
{
	return look_up("SELECT data FROM adabas_store.user_data"
				   " WHERE dbid = $1 AND user_id = $2",
				   2, (Oid[]){INT4OID, TEXTOID},
				   (Datum[]){Int32GetDatum(dbid), datum_of_string(user_id)});
}

void
user_data_write(int dbid, const char *user_id, AdaBytes data)
{
	PreventCommandIfReadOnly("a write of Adabas user data");
	privileged_execute(
		"INSERT INTO adabas_store.user_data VALUES ($1, $2, $3)"
		" ON CONFLICT (dbid, user_id) DO UPDATE SET data = excluded.data",
		3, (Oid[]){INT4OID, TEXTOID, BYTEAOID},
		(Datum[]){Int32GetDatum(dbid), datum_of_string(user_id),
				  datum_of_bytes(data)});
}

void
checkpoint_write(int dbid, const char *user_id, const char *name)
{
	PreventCommandIfReadOnly("an Adabas checkpoint");
	privileged_execute(
		"INSERT INTO adabas_store.checkpoints"
		" VALUES ($1, $2, $3, clock_timestamp(), pg_current_wal_insert_lsn())",
		3, (Oid[]){INT4OID, TEXTOID, TEXTOID},
		(Datum[]){Int32GetDatum(dbid), datum_of_string(name),
				  datum_of_string(user_id)});
}

bool
coupling_find(FileId id, int other_file, char field[3], char other_field[3])
{
	AdaBytes names = look_up(
		"SELECT descriptor || other_descriptor FROM adabas_store.couplings"
		" WHERE dbid = $1 AND file = $2 AND other_file = $3",
		3, (Oid[]){INT4OID, INT4OID, INT4OID},
		(Datum[]){Int32GetDatum(id.dbid), Int32GetDatum(id.number),
				  Int32GetDatum(other_file)});

	if (names.data == NULL)
		return false;
	if (names.length != 4)
		ada_corrupted("coupling");
	strlcpy(field, (const char *) names.data, 3);
	strlcpy(other_field, (const char *) names.data + 2, 3);
	return true;
}

int
coupling_count(FileId id)
{
	return (int) privileged_execute(
		"SELECT FROM adabas_store.couplings WHERE dbid = $1 AND file = $2", 2,
		(Oid[]){INT4OID, INT4OID},
		(Datum[]){Int32GetDatum(id.dbid), Int32GetDatum(id.number)});
}

void
coupling_add(FileId id, const char *field, int other_file,
			 const char *other_field)
{
	privileged_execute(
		"INSERT INTO adabas_store.couplings"
		" VALUES ($1, $2, $3, $4, $5), ($1, $4, $5, $2, $3)",
		5, (Oid[]){INT4OID, INT4OID, TEXTOID, INT4OID, TEXTOID},
		(Datum[]){Int32GetDatum(id.dbid), Int32GetDatum(id.number),
				  CStringGetTextDatum(field), Int32GetDatum(other_file),
				  CStringGetTextDatum(other_field)});
}

bool
coupling_remove(FileId id, int other_file)
{
	return privileged_execute("DELETE FROM adabas_store.couplings"
							  " WHERE dbid = $1 AND $2 IN (file, other_file)"
							  " AND $3 IN (file, other_file, 0)",
							  3, (Oid[]){INT4OID, INT4OID, INT4OID},
							  (Datum[]){Int32GetDatum(id.dbid),
										Int32GetDatum(id.number),
										Int32GetDatum(other_file)}) > 0;
}
