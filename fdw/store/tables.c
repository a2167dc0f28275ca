/*
 * tables.c
 *	  Opening the store's tables, and forming their rows.
 */
#include "postgres.h"

#include "access/genam.h"
#include "access/htup_details.h"
#include "access/table.h"
#include "access/tableam.h"
#include "catalog/namespace.h"
#include "catalog/pg_am.h"
#include "catalog/pg_type.h"
#include "utils/lsyscache.h"
#include "utils/rel.h"

#include "store/tables.h"

#define MAX_STORE_COLUMNS 10

/* As the install script creates them. */
static const struct
{
	const char *name;
	int key_columns;
	Oid types[MAX_STORE_COLUMNS + 1];
} shared_tables[] = {
	{"files",
	 2,
	 {INT4OID, INT4OID, INT4OID, TEXTOID, TEXTOID, TEXTOID, TEXTARRAYOID,
	  BOOLOID, BOOLOID}},
	{"protections",
	 2,
	 {INT4OID, INT4OID, BYTEAOID, INT4OID, INT4OID, INT4OID, BYTEAOID}},
	{"passwords",
	 3,
	 {INT4OID, INT4OID, BYTEAOID, INT4OID, TEXTOID, BYTEAOID, INT4OID, TEXTOID,
	  BYTEAOID}},
	{"rejects",
	 0,
	 {INT4OID, INT4OID, TIMESTAMPTZOID, TEXTOID, TEXTOID, INT8OID, INT8OID,
	  TEXTOID, TEXTOID, BYTEAOID}}};

bool allow_publication = false;

Oid
store_schema(void)
{
	return get_namespace_oid(STORE_SCHEMA, false);
}

Oid
store_table_oid(const char *name)
{
	Oid relid = get_relname_relid(name, store_schema());

	if (!OidIsValid(relid))
		ereport(
			ERROR, errcode(ERRCODE_UNDEFINED_TABLE),
			errmsg("relation \"%s.%s\" does not exist", STORE_SCHEMA, name));
	return relid;
}

static void
fail_altered(Relation table, const char *detail)
{
	ereport(
		ERROR, errcode(ERRCODE_OBJECT_NOT_IN_PREREQUISITE_STATE),
		errmsg("table \"%s.%s\" has been altered", STORE_SCHEMA,
			   RelationGetRelationName(table)),
		errdetail_internal("%s", detail),
		errhint(
			"Undo the change. If an event trigger made it, have the trigger skip this schema."));
}

void
require_columns(Relation table, const Oid *types)
{
	TupleDesc columns = RelationGetDescr(table);

	if (table->rd_tableam != GetHeapamTableAmRoutine())
		fail_altered(table, "It is not a heap.");
	for (int i = 0; i < columns->natts; i++)
	{
		Form_pg_attribute column = TupleDescAttr(columns, i);

		if (OidIsValid(*types)
				? column->atttypid != *types++ || !column->attnotnull ||
					  column->attgenerated
				: column->attnotnull)
			fail_altered(table, psprintf("Column %d is not as expected.",
										 column->attnum));
	}
	if (OidIsValid(*types))
		fail_altered(table, "It has too few columns.");
}

void
require_index(Relation index, int ncolumns)
{
	bool is_ours =
		index->rd_rel->relam == BTREE_AM_OID &&
		index->rd_index->indnatts == ncolumns &&
		heap_attisnull(index->rd_indextuple, Anum_pg_index_indpred, NULL);

	for (int i = 0; is_ours && i < ncolumns; i++)
		is_ours = index->rd_index->indkey.values[i] == i + 1 &&
				  index->rd_indoption[i] == 0;
	if (!is_ours)
		ereport(ERROR, errcode(ERRCODE_OBJECT_NOT_IN_PREREQUISITE_STATE),
				errmsg("index \"%s\" does not belong in the Adabas store",
					   RelationGetRelationName(index)),
				errhint("Drop it."));
}

/*
 * A subscriber would get the rows without the DDL that they depend on, and any
 * fold of its own would clash with those of the publisher.
 */
void
require_unpublished(Relation table)
{
	PublicationDesc published;

	if (allow_publication)
		return;
	RelationBuildPublicationDesc(table, &published);
	if (published.pubactions.pubinsert || published.pubactions.pubupdate ||
		published.pubactions.pubdelete || published.pubactions.pubtruncate)
		ereport(
			ERROR, errcode(ERRCODE_OBJECT_NOT_IN_PREREQUISITE_STATE),
			errmsg(
				"cannot write to the Adabas store while a publication includes it"),
			errdetail(
				"Table \"%s.%s\" is published, and the store cannot be replicated logically.",
				STORE_SCHEMA, RelationGetRelationName(table)),
			errhint(
				"Publish the other schemas with FOR TABLES IN SCHEMA. If every consumer ignores this schema, set adabas_fdw.allow_publication instead."));
}

Relation
open_shared_table(const char *name, LOCKMODE mode)
{
	Relation table = table_open(store_table_oid(name), mode);
	ListCell *cell;
	size_t i = 0;

	while (strcmp(shared_tables[i].name, name) != 0)
	{
		if (++i == lengthof(shared_tables))
			elog(ERROR, "unknown table of the Adabas store: %s", name);
	}
	require_columns(table, shared_tables[i].types);
	if (mode < RowExclusiveLock)
		return table;
	foreach(cell, RelationGetIndexList(table))
	{
		Relation index = index_open(lfirst_oid(cell), AccessShareLock);

		require_index(index, shared_tables[i].key_columns);
		index_close(index, AccessShareLock);
	}
	require_unpublished(table);
	return table;
}

HeapTuple
form_store_row(Relation table, Datum *values, int count)
{
	TupleDesc columns = RelationGetDescr(table);
	Datum all_values[MaxTupleAttributeNumber];
	bool nulls[MaxTupleAttributeNumber];

	for (int i = 0; i < columns->natts; i++)
	{
		nulls[i] = i >= count;
		all_values[i] = nulls[i] ? (Datum) 0 : values[i];
	}
	return heap_form_tuple(columns, all_values, nulls);
}

void
deform_store_row(Relation table, HeapTuple row, Datum *values, int count)
{
	bool is_null;

	for (int i = 0; i < count; i++)
		values[i] =
			heap_getattr(row, i + 1, RelationGetDescr(table), &is_null);
}
