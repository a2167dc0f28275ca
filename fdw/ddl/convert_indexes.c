/*
 * convert_indexes.c
 *	  Keys and indexes for converted tables.
 *
 * A unique descriptor leaves out the empty values of NU fields, so its index
 * is partial.  It also lets one record have a value twice, which an index
 * cannot express; if the data has that, the index is not unique.
 */
#include "postgres.h"

#include "catalog/pg_am.h"
#include "commands/defrem.h"
#include "utils/builtins.h"
#include "utils/lsyscache.h"

#include "base/attempt.h"
#include "base/host.h"
#include "ddl/convert.h"
#include "ddl/ddl.h"
#include "load/profile.h"

/* With room to spare, of the 2,704 bytes that a btree entry can have. */
#define MAX_BTREE_BYTES 2600

typedef struct IndexPlan
{
	const MadeTable *table;
	StringInfoData keys;
	StringInfoData filled; /* what a row needs to have the value; or empty */
	bool has_expression;
	bool has_array;
	bool lacks_order;
	int64 bytes; /* of the longest entry, at most */
} IndexPlan;

static const PartColumn *
find_column(const MadeTable *table, const AdaField *field)
{
	ListCell *cell;

	foreach(cell, table->part->columns)
	{
		const Column *column = ((PartColumn *) lfirst(cell))->column;

		if (column != NULL && column->kind != COLUMN_NO_FIELD &&
			column->source.field == field &&
			field_expression_is_whole(&column->source))
			return lfirst(cell);
	}
	return NULL;
}

static int64
most_bytes(List *profiles, const AdaField *field)
{
	ListCell *cell;

	foreach(cell, profiles)
	{
		const FieldProfile *profile = lfirst(cell);

		if (profile->field == field)
			return (int64) profile->max_length *
				   (ada_field_is_text(field)
						? pg_database_encoding_max_length()
						: 1);
	}
	return 0;
}

static void
require_filled(IndexPlan *plan, const PartColumn *column)
{
	const Conversion *conversion = &column->column->conversion;
	bool is_null;
	Datum empty = datum_of_value(conversion, ADA_EMPTY, &is_null);

	if (!is_null)
		append_item(&plan->filled, " AND ",
					psprintf("%s OPERATOR(pg_catalog.<>) %s",
							 quote_identifier(column->name),
							 quote_literal_cstr(
								 string_of_datum(empty, conversion->type))));
}

/* Part of a text is an expression.  For part of a number, the whole serves. */
static bool
add_key(IndexPlan *plan, const AdaPart *part, List *profiles)
{
	const AdaField *field = part->parent;
	const PartColumn *column = find_column(plan->table, field);
	const Conversion *conversion =
		column != NULL ? &column->column->conversion : NULL;
	bool is_cut =
		column != NULL && conversion->kind <= DATUM_PADDED && part->to > 0 &&
		(part->from > 1 || part->to < (int) ada_field_max_length(field));

	if (column == NULL)
		return false;
	append_item(&plan->keys, ", ",
				is_cut ? psprintf("pg_catalog.substr(%s, %d, %d)",
								  quote_identifier(column->name), part->from,
								  part->to - part->from + 1)
					   : quote_identifier(column->name));
	plan->has_expression |= is_cut;
	plan->has_array |=
		plan->table->part->suffix == NULL && column->column->dimensions > 0;
	plan->lacks_order |=
		!OidIsValid(GetDefaultOpClass(conversion->type, BTREE_AM_OID));
	plan->bytes += is_cut ? (int64) (part->to - part->from + 1) *
								pg_database_encoding_max_length()
						  : most_bytes(profiles, field);
	if (ada_field_has(field, ADA_NU))
		require_filled(plan, column);
	return true;
}

/* False unless the table has all that the descriptor is made of. */
static bool
plan_index(IndexPlan *plan, const MadeTable *table, const AdaField *descriptor,
		   List *profiles)
{
	*plan = (IndexPlan){.table = table};
	initStringInfo(&plan->keys);
	initStringInfo(&plan->filled);
	if (descriptor->kind == ADA_ELEMENTARY)
		return add_key(plan, &(AdaPart){.parent = descriptor}, profiles) &&
			   !plan->lacks_order;
	for (int i = 0; i < descriptor->nparts; i++)
	{
		if (!add_key(plan, &descriptor->parts[i], profiles))
			return false;
	}
	return descriptor->kind <= ADA_SUPER && !plan->lacks_order &&
		   !plan->has_array && plan->bytes <= MAX_BTREE_BYTES;
}

static void
execute(void *sql)
{
	execute_as_caller(sql);
}

/* Without XI, a value in a PE group is unique only in its own occurrence. */
static bool
try_unique(const IndexPlan *plan, const AdaField *descriptor)
{
	const char *table = qualified_name(plan->table->relid);
	char *keys = psprintf(
		"%s%s", plan->keys.data,
		descriptor->periodic != NULL && !ada_field_has(descriptor, ADA_XI)
			? psprintf(", %s",
					   quote_identifier(
						   ((PartColumn *) lsecond(plan->table->part->columns))
							   ->name))
			: "");
	char *sql = plan->filled.len > 0 || plan->has_expression
					? psprintf("CREATE UNIQUE INDEX ON %s (%s)%s%s", table,
							   keys, plan->filled.len > 0 ? " WHERE " : "",
							   plan->filled.data)
					: psprintf("ALTER TABLE %s ADD UNIQUE (%s)", table, keys);

	return !plan->has_array && plan->bytes <= MAX_BTREE_BYTES &&
		   attempt(execute, sql) == NULL;
}

static void
create_index(const IndexPlan *plan, const AdaField *descriptor)
{
	bool is_unique =
		ada_field_has(descriptor, ADA_UQ) && try_unique(plan, descriptor);

	if (ada_field_has(descriptor, ADA_UQ) && !is_unique)
		ereport(
			NOTICE,
			errmsg("no constraint keeps descriptor %s unique",
				   field_label(descriptor)),
			errdetail(
				"Its values are in an array or too long, or a record has one of them twice."));

	/* A partial index cannot serve a join. */
	if ((!is_unique || plan->filled.len > 0) &&
		!(plan->has_array && plan->bytes > MAX_BTREE_BYTES))
		execute_as_caller(psprintf("CREATE INDEX ON %s USING %s (%s)",
								   qualified_name(plan->table->relid),
								   plan->has_array                 ? "gin"
								   : plan->bytes > MAX_BTREE_BYTES ? "hash"
																   : "btree",
								   plan->keys.data));
}

static void
add_keys(const MadeTable *table, const MadeTable *parent)
{
	const char *isn = quote_identifier(table->part->isn->name);
	StringInfoData sql;

	initStringInfo(&sql);
	appendStringInfo(&sql, "ALTER TABLE %s ADD PRIMARY KEY (%s",
					 qualified_name(table->relid), isn);
	for (int i = 1; i < table->part->nkeys; i++)
		appendStringInfo(
			&sql, ", %s",
			quote_identifier(
				((PartColumn *) list_nth(table->part->columns, i))->name));
	appendStringInfoChar(&sql, ')');
	if (table != parent)
		appendStringInfo(
			&sql, ", ADD FOREIGN KEY (%s) REFERENCES %s ON DELETE CASCADE",
			isn, qualified_name(parent->relid));
	execute_as_caller(sql.data);
}

void
convert_add_indexes(const BoundTable *table, List *made, List *profiles)
{
	const AdaFdt *fdt = table->map->fdt;
	StringInfoData left_out;
	ListCell *cell;

	initStringInfo(&left_out);
	foreach(cell, made)
		add_keys(lfirst(cell), linitial(made));
	for (int i = 0; i < fdt->ndescriptors; i++)
	{
		const AdaField *descriptor = fdt->descriptors[i];
		bool is_planned = false;
		IndexPlan plan;

		for (int t = 0; !is_planned && t < list_length(made); t++)
			is_planned =
				plan_index(&plan, list_nth(made, t), descriptor, profiles);
		if (is_planned)
			create_index(&plan, descriptor);
		else
			append_item(&left_out, ", ", field_label(descriptor));
	}
	if (left_out.len > 0)
		ereport(NOTICE,
				errmsg("these descriptors get no index: %s", left_out.data));
}
