/*
 * mapping.c
 *	  Mapping columns to fields, once per backend.
 */
#include "postgres.h"

#include "catalog/pg_type.h"
#include "foreign/foreign.h"
#include "utils/builtins.h"
#include "utils/hsearch.h"
#include "utils/inval.h"
#include "utils/lsyscache.h"
#include "utils/memutils.h"
#include "utils/rel.h"
#include "utils/syscache.h"

#include "adabas/search.h"
#include "base/options.h"
#include "table/mapping.h"

typedef struct CacheEntry
{
	Oid relid;
	bool is_valid;
	FileBinding binding;
	uint64 generation; /* of the definition that the map is for; or 0 */
	TableMap *map;
} CacheEntry;

static HTAB *cache;

/* Counts are read like the values of such a field. */
static const AdaField count_field = {.name = "",
									 .long_name = "count",
									 .format = 'B',
									 .length = 2,
									 .code_page = &ada_utf8_page,
									 .file_code_page = &ada_utf8_page};

bool
column_is_virtual(Oid relid, AttrNumber attnum)
{
	return get_attgenerated(relid, attnum) == ATTRIBUTE_GENERATED_VIRTUAL;
}

const char *
column_field_name(Oid relid, AttrNumber attnum)
{
	const char *name =
		option_value(GetForeignColumnOptions(relid, attnum), "field");

	if (column_is_virtual(relid, attnum))
		return "";
	return name != NULL ? name : get_attname(relid, attnum, false);
}

bool
names_isn(const char *field_name)
{
	return pg_strcasecmp(field_name, "isn") == 0;
}

static void
map_group(Column *column, Oid type)
{
	const AdaField *group = column->source.field;

	if (group->kind != ADA_PERIODIC_GROUP || getBaseType(type) != JSONBOID)
		ereport(
			ERROR, errcode(ERRCODE_DATATYPE_MISMATCH),
			errmsg("group %s cannot be mapped to type %s", field_label(group),
				   format_type_be(type)),
			errhint(
				"Map its fields one by one, or a periodic group as jsonb."));
	column->kind = COLUMN_GROUP;
	column->members = palloc(sizeof(Conversion) * group->nmembers);
	for (int i = 0; i < group->nmembers; i++)
		conversion_init_default(&column->members[i], group->members[i]);
}

/* The type of one value in the column. */
static Oid
value_type(const Column *column, Oid type, int32 *typmod)
{
	Oid element;

	if (column->dimensions == 0)
		return type;
	element = get_element_type(getBaseTypeAndTypmod(type, typmod));
	if (!OidIsValid(element))
		ereport(
			ERROR, errcode(ERRCODE_DATATYPE_MISMATCH),
			errmsg("field %s cannot be mapped to type %s",
				   field_label(column->source.field), format_type_be(type)),
			errdetail("It has several values."),
			errhint(
				"Use an array, or pick one value in the column's option \"field\", as in '%s(1)'.",
				column->source.field->name));
	return element;
}

static bool
subscript_is_writable(Subscript subscript)
{
	return subscript.kind <= SUBSCRIPT_RANGE;
}

static void
map_values(Column *column, Form_pg_attribute attribute, List *options)
{
	const FieldExpression *source = &column->source;
	const AdaField *field = source->field;
	const char *infinity = option_value(options, "infinity");
	int32 typmod = attribute->atttypmod;

	if (field == &ada_isn_field)
		column->kind = COLUMN_ISN;
	else if (ada_field_is_derived(field))
		column->kind = COLUMN_DERIVED;
	else
		column->kind = ada_field_repeats(field) || ada_field_is_group(field)
						   ? COLUMN_REPEATED
						   : COLUMN_SCALAR;

	if (column->kind == COLUMN_DERIVED)
		column->dimensions = ada_field_repeats(field);
	else if (source->occurrences.kind != SUBSCRIPT_COUNT)
		column->dimensions = subscript_is_array(source->occurrences) +
							 subscript_is_array(source->values);
	column->is_writable = column->kind != COLUMN_DERIVED &&
						  subscript_is_writable(source->occurrences) &&
						  subscript_is_writable(source->values);

	column->value_type = value_type(column, attribute->atttypid, &typmod);
	conversion_init(&column->conversion,
					field_expression_is_count(source) ? &count_field : field,
					column->value_type, typmod,
					option_integer(options, "scale", -1),
					column_mask_named(option_value(options, "mask")));
	if (infinity != NULL)
		conversion_set_infinities(&column->conversion, infinity);
}

static void
map_column(Column *column, Relation table, const FileDefinition *definition)
{
	Form_pg_attribute attribute =
		TupleDescAttr(RelationGetDescr(table), column->attnum - 1);
	const char *name =
		column_field_name(RelationGetRelid(table), column->attnum);

	column->source = names_isn(name)
						 ? field_expression_of(&ada_isn_field)
						 : field_expression_look_up(definition->fdt, name);
	if (column->source.field == NULL)
		ereport(
			ERROR, errcode(ERRCODE_FDW_INVALID_COLUMN_NAME),
			errmsg("Adabas file %d has no field \"%s\"", definition->id.number,
				   name),
			errhint(
				"The view adabas_fields lists the fields. The column's option \"field\" names one."));
	if (ada_field_is_group(column->source.field) &&
		!field_expression_is_count(&column->source))
		map_group(column, attribute->atttypid);
	else
		map_values(
			column, attribute,
			GetForeignColumnOptions(RelationGetRelid(table), column->attnum));
}

static void
describe_column(void *arg)
{
	const TableMap *map = arg;

	errcontext("column \"%s\" of foreign table \"%s\"",
			   map->columns[map->ncolumns].name, map->name);
}

static TableMap *
build_map(Relation table, const FileDefinition *definition)
{
	TupleDesc attributes = RelationGetDescr(table);
	TableMap *map = palloc0(sizeof(TableMap));
	ErrorContextCallback context = {error_context_stack, describe_column, map};

	map->name = pstrdup(RelationGetRelationName(table));
	map->fdt = definition->fdt;
	map->is_live = definition->id.dbid == LIVE_DBID;
	map->columns = palloc0(sizeof(Column) * attributes->natts);
	for (; map->ncolumns < attributes->natts; map->ncolumns++)
	{
		Column *column = &map->columns[map->ncolumns];

		column->attnum = map->ncolumns + 1;
		column->name = pstrdup(
			NameStr(TupleDescAttr(attributes, map->ncolumns)->attname));
		if (TupleDescAttr(attributes, map->ncolumns)->attisdropped ||
			column_is_virtual(RelationGetRelid(table), column->attnum))
			continue;
		error_context_stack = &context;
		map_column(column, table, definition);
		error_context_stack = context.previous;
		if (column->kind == COLUMN_ISN && map->isn_column == NULL)
			map->isn_column = column;
	}
	return map;
}

static void
invalidate_table(Datum arg, Oid relid)
{
	HASH_SEQ_STATUS status;
	CacheEntry *entry;

	hash_seq_init(&status, cache);
	while ((entry = hash_seq_search(&status)) != NULL)
	{
		if (!OidIsValid(relid) || relid == entry->relid)
			entry->is_valid = false;
	}
}

static void
invalidate_all(Datum arg, int cache_id, uint32 hash)
{
	invalidate_table(arg, InvalidOid);
}

static CacheEntry *
cache_entry(Relation table)
{
	Oid relid = RelationGetRelid(table);
	CacheEntry *entry;
	bool found;

	if (cache == NULL)
	{
		HASHCTL control = {.keysize = sizeof(Oid),
						   .entrysize = sizeof(CacheEntry)};

		cache =
			hash_create("Adabas tables", 16, &control, HASH_ELEM | HASH_BLOBS);
		CacheRegisterRelcacheCallback(invalidate_table, (Datum) 0);
		CacheRegisterSyscacheCallback(FOREIGNSERVEROID, invalidate_all,
									  (Datum) 0);
	}
	entry = hash_search(cache, &relid, HASH_ENTER, &found);
	if (!found)
		*entry = (CacheEntry){.relid = relid};
	if (!entry->is_valid || entry->binding.id.number == 0)
	{
		entry->is_valid = true;
		entry->generation = 0;
		entry->binding.id.number = 0;
		entry->binding = table_binding(relid);
	}
	return entry;
}

bool
mapping_is_live(Relation table)
{
	return cache_entry(table)->binding.id.dbid == LIVE_DBID;
}

FileBinding
mapping_binding(Relation table)
{
	FileBinding binding = cache_entry(table)->binding;

	if (binding.id.dbid == LIVE_DBID)
		ereport(
			ERROR, errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
			errmsg("operation is not supported on live table \"%s\"",
				   RelationGetRelationName(table)),
			errdetail("A live table is read-only, and has no stored file."),
			errhint("Make a copy of it with option \"copy_of\"."));
	if (binding.id.number == 0)
		ereport(
			ERROR, errcode(ERRCODE_OBJECT_NOT_IN_PREREQUISITE_STATE),
			errmsg("foreign table \"%s\" is not bound to an Adabas file",
				   RelationGetRelationName(table)),
			errdetail(
				"It has no option \"file\". The event trigger adabas_fdw_ddl may have been disabled when it was created."),
			errhint("Enable the trigger, and create the table again."));
	return binding;
}

const TableMap *
mapping_get(Relation table, const FileDefinition *definition)
{
	CacheEntry *entry = cache_entry(table);
	MemoryContext context;
	MemoryContext caller;
	TableMap *map;

	if (entry->generation == definition->generation)
		return entry->map;

	context = AllocSetContextCreate(CurrentMemoryContext, "Adabas table map",
									ALLOCSET_START_SMALL_SIZES);
	caller = MemoryContextSwitchTo(context);
	map = build_map(table, definition);
	MemoryContextSwitchTo(caller);

	/* Someone may still be using the old one. */
	if (entry->map != NULL)
		MemoryContextSetParent(GetMemoryChunkContext(entry->map),
							   TopTransactionContext);
	MemoryContextSetParent(context, CacheMemoryContext);
	entry->map = map;
	entry->generation = definition->generation;
	return map;
}

const Conversion *
conversion_of(const Column *column, const AdaField *field)
{
	Conversion *conversion;

	if (column != NULL)
		return &column->conversion;
	conversion = palloc(sizeof(Conversion));
	conversion_init_default(conversion, field);
	return conversion;
}
