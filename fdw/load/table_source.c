/*
 * table_source.c
 *	  Another table, stored or live, as the source of records.
 */
#include "postgres.h"

#include "access/relation.h"

#include "base/host.h"
#include "live/live.h"
#include "load/load.h"
#include "load/load_internal.h"

struct TableSource
{
	BoundTable *table;
	AdaReader *reader; /* or else */
	LiveReader *live_reader;
};

static bool
next_stored(void *arg, AdaRecord *record)
{
	return ada_reader_next(((TableSource *) arg)->reader, record);
}

static bool
next_live(void *arg, AdaRecord *record)
{
	const AdaRemoteRead *read =
		live_reader_next(((TableSource *) arg)->live_reader);

	if (read != NULL)
		*record = read->record;
	return read != NULL;
}

static void
start_stored(TableSource *source, Oid relid)
{
	source->table = bound_table_open(relid, ACL_SELECT, STORE_READ, NULL);
	if (store_hides_records(source->table->file))
		store_require_all_records(source->table->file);
	source->reader = ada_reader_open(current_arena(), source->table->file);
	ada_reader_start(source->reader, NULL, ADA_ASCENDING);
}

/* In any other order, a record that is changed meanwhile could come twice. */
static void
start_live(TableSource *source, Oid relid)
{
	const LiveFile *file;

	source->table = live_table_open(relid, &file);
	source->live_reader = live_reader_create(file);
	live_reader_start(source->live_reader, (AdaRemoteRequest){.by_isn = true});
}

TableSource *
table_source_open(Oid relid, AdaRecordSource *records)
{
	TableSource *source = palloc0(sizeof(TableSource));
	bool is_live = table_is_live(relid);

	(is_live ? start_live : start_stored)(source, relid);
	export_require_all(source->table);
	*records = (AdaRecordSource){source->table->map->fdt,
								 is_live ? next_live : next_stored, source};
	return source;
}

void
table_source_close(TableSource *source)
{
	if (source->live_reader != NULL)
		live_reader_stop(source->live_reader);
	else
		ada_reader_close(source->reader);
	bound_table_close(source->table);
}

AdaFdt *
load_copy_definition(Oid relid)
{
	AdaFdt *copy = ada_fdt_create(current_arena());
	AdaBuffer text = {.arena = current_arena()};
	AdaRecordSource records;
	TableSource *source = table_source_open(relid, &records);

	ada_fdt_write(records.fdt, &text);
	parse_fdt(copy, ada_buffer_bytes(&text));
	for (int i = 0; i < copy->nfields; i++)
	{
		AdaField *field = copy->fields[i];
		const AdaField *original = ada_fdt_field(records.fdt, field->name);

		field->long_name = original->long_name;
		field->aliases = original->aliases;
		field->naliases = original->naliases;
		field->scale = original->scale;
		field->natural_type = original->natural_type;
		field->position = original->position;
	}
	copy->code_page = records.fdt->code_page;
	copy->is_from_ddm = records.fdt->is_from_ddm;
	finish_fdt(copy);
	table_source_close(source);
	return copy;
}
