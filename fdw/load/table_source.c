/*
 * table_source.c
 *	  Another table as the source of records.
 */
#include "postgres.h"

#include "base/host.h"
#include "load/load_internal.h"

struct TableSource
{
	BoundTable *table;
	AdaReader *reader;
};

static bool
next_record(void *arg, AdaRecord *record)
{
	return ada_reader_next(((TableSource *) arg)->reader, record);
}

TableSource *
table_source_open(Oid relid, AdaRecordSource *records)
{
	TableSource *source = palloc(sizeof(TableSource));

	source->table = bound_table_open(relid, ACL_SELECT, STORE_READ, NULL);
	export_require_all(source->table);
	if (store_hides_records(source->table->file))
		store_require_all_records(source->table->file);
	source->reader = ada_reader_open(current_arena(), source->table->file);
	ada_reader_start(source->reader, NULL, ADA_ASCENDING);
	*records =
		(AdaRecordSource){source->table->file->fdt, next_record, source};
	return source;
}

void
table_source_close(TableSource *source)
{
	ada_reader_close(source->reader);
	bound_table_close(source->table);
}
