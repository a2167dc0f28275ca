/*
 * parts.c
 *	  A table without its arrays, and a child for each thing that repeats.
 *
 * The table is t.  A child has a row for each subscript o.i of its arrays, and
 * for an MU field in a PE group one for each v.i as well.
 */
#include "postgres.h"

#include "catalog/pg_type.h"
#include "commands/defrem.h"
#include "utils/builtins.h"
#include "utils/lsyscache.h"
#include "utils/rel.h"
#include "utils/syscache.h"

#include "ddl/ddl.h"
#include "ddl/parts.h"

static bool
has_column(const Part *part, const char *name)
{
	ListCell *cell;

	foreach(cell, part->columns)
	{
		if (strcmp(((PartColumn *) lfirst(cell))->name, name) == 0)
			return true;
	}
	return false;
}

/* A name that is taken gets a "_", and then a number. */
static PartColumn *
add_column(Part *part, const char *name, const char *expression,
		   const Column *column)
{
	PartColumn *added = palloc(sizeof(PartColumn));

	*added = (PartColumn){name, expression, column};
	for (int i = 1; has_column(part, added->name); i++)
		added->name =
			makeObjectName(name, NULL, i == 1 ? "" : psprintf("%d", i));
	part->columns = lappend(part->columns, added);
	return added;
}

static char *
reference_to(const char *name)
{
	return psprintf("t.%s", quote_identifier(name));
}

static Part *
begin_child(const Part *parent, const char *suffix, const Column *array)
{
	Part *child = palloc0(sizeof(Part));

	child->suffix = suffix;
	child->isn = parent->isn;
	child->columns = list_make1((void *) parent->isn);
	child->nkeys = 1 + array->dimensions;
	child->from =
		psprintf("%s, pg_catalog.generate_subscripts(%s, 1) AS o (i)",
				 parent->from, reference_to(array->name));
	add_column(child, "occurrence", "o.i", NULL);
	return child;
}

/* Is it an array with an element for each occurrence of the group? */
static bool
is_member(const Column *column, const AdaField *group)
{
	return column->kind == COLUMN_REPEATED && column->dimensions == 1 &&
		   group != NULL && column->source.field->periodic == group &&
		   column->source.occurrences.kind == SUBSCRIPT_ALL;
}

/* NULL if the table has no such array. */
static Part *
child_of_group(const Part *parent, const TableMap *map, const AdaField *group)
{
	Part *child = NULL;

	for (const Column *column = map->columns;
		 column < map->columns + map->ncolumns; column++)
	{
		if (!is_member(column, group))
			continue;
		if (child == NULL)
			child = begin_child(parent, default_column_name(group), column);
		add_column(child, column->name,
				   psprintf("%s[o.i]", reference_to(column->name)), column);
	}
	return child;
}

/* NULLs pad the short rows of an array of two dimensions. */
static Part *
child_of_array(const Part *parent, const Column *column)
{
	Part *child = begin_child(parent, column->name, column);
	const char *array = reference_to(column->name);
	const char *element =
		psprintf("%s[o.i]%s", array, column->dimensions == 2 ? "[v.i]" : "");

	if (column->dimensions == 2)
	{
		add_column(child, "value_number", "v.i", NULL);
		child->from = psprintf(
			"%s, pg_catalog.generate_subscripts(%s, 2) AS v (i) WHERE %s IS NOT NULL",
			child->from, array, element);
	}
	add_column(child, column->name, element, column);
	return child;
}

static Part *
parent_of(Relation table, const TableMap *map, bool keeps_arrays)
{
	Part *parent = palloc0(sizeof(Part));

	parent->nkeys = 1;
	parent->from =
		psprintf("ONLY %s AS t", qualified_name(RelationGetRelid(table)));
	for (int i = 0; i < map->ncolumns; i++)
	{
		Form_pg_attribute attribute =
			TupleDescAttr(RelationGetDescr(table), i);
		const Column *column = &map->columns[i];
		const char *name = pstrdup(NameStr(attribute->attname));

		if (!attribute->attisdropped &&
			(keeps_arrays || column->dimensions == 0))
			add_column(parent, name, reference_to(name), column);
		if (column == map->isn_column)
			parent->isn = llast(parent->columns);
	}

	/* The block number of a row's ctid is its ISN. */
	if (parent->isn == NULL)
	{
		parent->isn = add_column(
			parent, "isn",
			"(t.ctid::pg_catalog.text::pg_catalog.point)[0]::bigint", NULL);
		parent->columns =
			lcons((void *) parent->isn, list_delete_last(parent->columns));
	}
	return parent;
}

List *
parts_of_table(Relation table, const TableMap *map, bool keeps_arrays)
{
	Part *parent = parent_of(table, map, keeps_arrays);
	List *parts = list_make1(parent);

	for (int i = 0; !keeps_arrays && i < map->fdt->nslots; i++)
	{
		Part *child = child_of_group(parent, map, map->fdt->slots[i]);

		if (child != NULL)
			parts = lappend(parts, child);
	}
	for (int i = 0; !keeps_arrays && i < map->ncolumns; i++)
	{
		const Column *column = &map->columns[i];

		if (column->dimensions > 0 &&
			!is_member(column, column->source.field->periodic))
			parts = lappend(parts, child_of_array(parent, column));
	}
	return parts;
}

char *
part_query(const Part *part)
{
	StringInfoData sql;
	ListCell *cell;

	initStringInfo(&sql);
	foreach(cell, part->columns)
	{
		const PartColumn *column = lfirst(cell);

		appendStringInfo(&sql, "%s %s AS %s", sql.len == 0 ? "SELECT" : ",",
						 column->expression, quote_identifier(column->name));
	}
	appendStringInfo(&sql, " FROM %s", part->from);
	return sql.data;
}

char *
part_name(const Part *part, const char *table, Oid schema)
{
	char *name = makeObjectName(table, part->suffix, NULL);

	for (int i = 2; part->suffix != NULL &&
					(OidIsValid(get_relname_relid(name, schema)) ||
					 SearchSysCacheExists2(TYPENAMENSP, CStringGetDatum(name),
										   ObjectIdGetDatum(schema)));
		 i++)
		name = makeObjectName(table, part->suffix, psprintf("%d", i));
	return name;
}
