/*
 * copy_of.c
 *	  The option copy_of: a new file and its columns, as another table has
 *	  them.
 */
#include "postgres.h"

#include "access/table.h"
#include "commands/defrem.h"
#include "foreign/foreign.h"
#include "utils/builtins.h"
#include "utils/lsyscache.h"
#include "utils/rel.h"
#include "utils/ruleutils.h"

#include "base/options.h"
#include "ddl/ddl.h"
#include "load/load.h"

Oid
table_to_copy(List *options)
{
	const char *name = option_value(options, "copy_of");
	ListCell *cell;

	if (name == NULL)
		return InvalidOid;
	foreach(cell, options)
	{
		const char *other = lfirst_node(DefElem, cell)->defname;

		if (option_is_for_creation(other))
			load_options_require(USE_COPY, other);
	}
	return DatumGetObjectId(
		DirectFunctionCall1(regclassin, CStringGetDatum(name)));
}

static void
append_column(StringInfo sql, Form_pg_attribute column)
{
	List *options = GetForeignColumnOptions(column->attrelid, column->attnum);
	ListCell *cell;

	appendStringInfo(sql, " ADD COLUMN %s %s",
					 quote_identifier(NameStr(column->attname)),
					 format_type_extended(column->atttypid, column->atttypmod,
										  FORMAT_TYPE_TYPEMOD_GIVEN |
											  FORMAT_TYPE_FORCE_QUALIFY));
	foreach(cell, options)
		appendStringInfo(sql, "%s%s %s",
						 cell == list_head(options) ? " OPTIONS (" : ", ",
						 quote_identifier(lfirst_node(DefElem, cell)->defname),
						 quote_literal_cstr(defGetString(lfirst(cell))));
	if (options != NIL)
		appendStringInfoChar(sql, ')');
	if (column->attcollation != get_typcollation(column->atttypid))
		appendStringInfo(sql, " COLLATE %s",
						 generate_collation_name(column->attcollation));
}

/* As with LIKE, defaults stay behind; and so do constraints. */
void
add_columns_like(Oid relid, Oid source)
{
	Relation table = table_open(source, NoLock);
	const char *separator = "";
	StringInfoData sql;

	initStringInfo(&sql);
	appendStringInfo(&sql, "ALTER FOREIGN TABLE %s", qualified_name(relid));
	for (int i = 0; i < RelationGetNumberOfAttributes(table); i++)
	{
		Form_pg_attribute column = TupleDescAttr(RelationGetDescr(table), i);

		if (column->attisdropped || column_is_virtual(source, column->attnum))
			continue;
		appendStringInfoString(&sql, separator);
		append_column(&sql, column);
		separator = ",";
	}
	table_close(table, NoLock);
	ddl_execute(sql.data);
}
