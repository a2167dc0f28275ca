/*
 * rejects.c
 *	  The bad records that loads with on_error 'reject' have set aside.
 *
 * They are rows of adabas_store.rejects, which users see through the view
 * adabas_rejects.
 */
#include "postgres.h"

#include "access/heapam.h"
#include "access/table.h"
#include "access/xact.h"
#include "catalog/pg_type.h"
#include "miscadmin.h"
#include "utils/builtins.h"
#include "utils/timestamp.h"

#include "base/host.h"
#include "load/load.h"
#include "store/protection.h"
#include "store/relations.h"

enum
{
	REJECTS_DBID,
	REJECTS_FILE,
	REJECTS_LOADED_AT,
	REJECTS_LOADED_BY,
	REJECTS_SOURCE,
	REJECTS_RECORD_NUMBER,
	REJECTS_BYTE_OFFSET,
	REJECTS_REASON,
	REJECTS_DETAIL,
	REJECTS_RECORD,
	REJECTS_COLUMNS
};

void
rejects_keep(const FileDefinition *definition, const char *source,
			 const AdaExportRecord *record, const AdaError *error)
{
	Relation table = open_shared_table("rejects", RowExclusiveLock);
	Datum values[REJECTS_COLUMNS];
	FileId id = definition->id;

	values[REJECTS_DBID] = Int32GetDatum(id.dbid);
	values[REJECTS_FILE] = Int32GetDatum(id.number);
	values[REJECTS_LOADED_AT] =
		TimestampTzGetDatum(GetCurrentStatementStartTimestamp());
	values[REJECTS_LOADED_BY] =
		CStringGetTextDatum(GetUserNameFromId(GetUserId(), false));
	values[REJECTS_SOURCE] = CStringGetTextDatum(source);
	values[REJECTS_RECORD_NUMBER] = Int64GetDatum((int64) record->number);
	values[REJECTS_BYTE_OFFSET] = Int64GetDatum((int64) record->offset);
	values[REJECTS_REASON] = CStringGetTextDatum(printable(error->message));
	values[REJECTS_DETAIL] = CStringGetTextDatum(printable(error->detail));
	values[REJECTS_RECORD] = datum_of_bytes(record->bytes);

	/* Even the reason may quote a value. */
	if (protection_of(definition)->cipher_fingerprint.data != NULL)
	{
		values[REJECTS_REASON] =
			CStringGetTextDatum("bad record for a ciphered file");
		values[REJECTS_DETAIL] = CStringGetTextDatum(
			"It is not kept here, in the clear. Find it in the export by its position.");
		values[REJECTS_RECORD] = datum_of_bytes(ADA_EMPTY);
	}
	simple_heap_insert(table, form_store_row(table, values, REJECTS_COLUMNS));
	table_close(table, NoLock);
}

void
rejects_forget(int dbid, int file)
{
	Oid types[] = {INT4OID, INT4OID};
	Datum values[] = {Int32GetDatum(dbid), Int32GetDatum(file)};

	privileged_execute("DELETE FROM " STORE_SCHEMA
					   ".rejects WHERE dbid = $1 AND file = $2",
					   lengthof(types), types, values);
}
