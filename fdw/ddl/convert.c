/*
 * convert.c
 *	  From a foreign table to ordinary ones.
 *
 * All is done by SQL, with the caller's privileges.  Every statement that
 * reads the source has the same snapshot, so parent and children agree.
 */
#include "postgres.h"

#include "catalog/namespace.h"
#include "catalog/pg_class.h"
#include "commands/comment.h"
#include "executor/spi.h"
#include "utils/builtins.h"
#include "utils/lsyscache.h"

#include "base/host.h"
#include "ddl/convert.h"
#include "ddl/ddl.h"
#include "load/profile.h"

/* Returns the first value of the result as text, or NULL if there is none. */
static char *
execute_on_source(const BoundTable *table, const char *sql, uint64 *rows)
{
	MemoryContext caller = CurrentMemoryContext;
	char *value = NULL;

	SPI_connect();
	if (SPI_execute_snapshot(SPI_prepare(sql, 0, NULL), NULL, NULL,
							 store_snapshot(table->file), InvalidSnapshot,
							 false, true, 0) < 0)
		elog(ERROR, "could not execute \"%s\"", sql);
	if (SPI_tuptable != NULL)
		value = MemoryContextStrdup(
			caller,
			SPI_getvalue(SPI_tuptable->vals[0], SPI_tuptable->tupdesc, 1));
	if (rows != NULL)
		*rows = SPI_processed;
	SPI_finish();
	return value;
}

/* The number of a query's rows, and a sum of their hashes. */
static char *
digest_of(const BoundTable *table, const char *query)
{
	return execute_on_source(
		table,
		psprintf(
			"SELECT pg_catalog.concat(pg_catalog.count(*), ' rows with checksum ', pg_catalog.sum(pg_catalog.hashtextextended(ROW(q.*)::pg_catalog.text COLLATE pg_catalog.\"C\", 0))) FROM (%s) AS q",
			query),
		NULL);
}

static void
check_copy(const BoundTable *table, const MadeTable *made)
{
	const char *source = digest_of(table, part_query(made->part));
	const char *copy = digest_of(
		table, psprintf("TABLE ONLY %s", qualified_name(made->relid)));

	if (strcmp(source, copy) != 0)
		ereport(ERROR, errcode(ERRCODE_DATA_EXCEPTION),
				errmsg("table \"%s\" does not equal its source", made->name),
				errdetail("It has %s, instead of %s.", copy, source));
	if (made->part->suffix == NULL &&
		made->rows != store_count_records(table->file))
		ereport(
			ERROR, errcode(ERRCODE_DATA_CORRUPTED),
			errmsg(
				"table \"%s\" has not as many rows as the inverted lists have records",
				made->name),
			errhint("Check the source with adabas_verify()."));
}

/* A column keeps its comment, or else gets that of its field. */
static void
add_comments(const BoundTable *table, const MadeTable *made)
{
	Oid source = RelationGetRelid(table->relation);
	const char *own = GetComment(source, RelationRelationId, 0);
	ListCell *cell;

	CreateComments(
		made->relid, RelationRelationId, 0,
		made->part->suffix != NULL
			? psprintf("%s of %s, from Adabas file %d", made->part->suffix,
					   table->map->name, table->binding.id.number)
		: own != NULL
			? own
			: psprintf("from Adabas file %d", table->binding.id.number));
	foreach(cell, made->part->columns)
	{
		const Column *column = ((PartColumn *) lfirst(cell))->column;
		const char *comment =
			column != NULL
				? GetComment(source, RelationRelationId, column->attnum)
				: NULL;

		if (comment == NULL && column != NULL &&
			column->kind != COLUMN_NO_FIELD)
			comment = comment_of_field(column->source.field);
		CreateComments(made->relid, RelationRelationId,
					   foreach_current_index(cell) + 1, comment);
	}
}

static MadeTable *
make_table(const BoundTable *table, const Part *part, Oid schema)
{
	MadeTable *made = palloc(sizeof(MadeTable));

	made->part = part;
	made->name = part_name(part, table->map->name, schema);
	execute_on_source(table,
					  psprintf("CREATE TABLE %s AS %s",
							   quote_qualified_identifier(
								   get_namespace_name(schema), made->name),
							   part_query(part)),
					  &made->rows);
	made->relid = get_relname_relid(made->name, schema);
	add_comments(table, made);
	return made;
}

static bool
is_shown_in_group(const BoundTable *table, const AdaField *field)
{
	return field->periodic != NULL &&
		   bound_table_column(table, field->periodic) != NULL;
}

/* The copy has what the columns show, which may be less than the file has. */
static void
warn_of_losses(const BoundTable *table, List *profiles)
{
	ListCell *cell;

	foreach(cell, profiles)
	{
		const FieldProfile *profile = lfirst(cell);

		if (profile->column == NULL && profile->filled > 0 &&
			!is_shown_in_group(table, profile->field))
			ereport(
				WARNING,
				errmsg(
					"field %s is left behind, since no column has all of it",
					field_label(profile->field)),
				errdetail("Records that fill it: " UINT64_FORMAT ".",
						  profile->filled),
				errhint("Add a column for it, and convert again."));
		else if (profile->unreadable > 0)
			ereport(
				WARNING,
				errmsg("field %s has values that its column cannot show",
					   field_label(profile->field)),
				errdetail(
					"Values that are copied as NULL, or with U+FFFD: " UINT64_FORMAT
					".",
					profile->unreadable),
				errhint(
					"Add a column of type numeric or bytea for the field, and convert again."));
	}
}

List *
convert_table(const BoundTable *table, const char *schema, bool keeps_arrays)
{
	List *made = NIL;
	List *profiles;
	ListCell *cell;

	if (store_hides_records(table->file))
		store_require_all_records(table->file);
	if (!OidIsValid(get_namespace_oid(schema, true)))
		execute_as_caller(
			psprintf("CREATE SCHEMA %s", quote_identifier(schema)));
	foreach(cell, parts_of_table(table->relation, table->map, keeps_arrays))
		made = lappend(made, make_table(table, lfirst(cell),
										get_namespace_oid(schema, false)));
	profiles = profile_fields(table);
	convert_add_indexes(table, made, profiles);
	foreach(cell, made)
	{
		check_copy(table, lfirst(cell));
		execute_as_caller(
			psprintf("ANALYZE %s",
					 qualified_name(((MadeTable *) lfirst(cell))->relid)));
	}
	warn_of_losses(table, profiles);
	return made;
}
