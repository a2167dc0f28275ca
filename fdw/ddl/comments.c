/*
 * comments.c
 *	  What a column's comment says of its field.
 */
#include "postgres.h"

#include "access/table.h"
#include "access/xact.h"
#include "catalog/pg_class.h"
#include "commands/comment.h"

#include "adabas/search.h"
#include "base/host.h"
#include "ddl/ddl.h"
#include "live/live.h"

const char *
comment_of_field(const AdaField *field)
{
	const char *options = ada_field_text(current_arena(), field).options;
	StringInfoData text;

	if (field == &ada_isn_field)
		return "Adabas ISN, the number of the record";
	initStringInfo(&text);
	if (field->description != NULL)
		appendStringInfo(&text, "%s (", printable(field->description));
	appendStringInfo(&text, "Adabas field %s", field->name);
	if (field->format != 0)
		appendStringInfo(&text, ", format %c", field->format);
	if (field->length > 0)
		appendStringInfo(&text, "%d", field->length);
	if (options[0] != '\0')
		appendStringInfo(&text, ", %s", options);
	if (field->description != NULL)
		appendStringInfoChar(&text, ')');
	return text.data;
}

void
add_column_comments(Oid relid, const AdaFdt *fdt)
{
	Relation table = table_open(relid, NoLock);
	const TableMap *map = mapping_get(table, definition_of_table(table));

	table_close(table, NoLock);
	for (const Column *column = map->columns;
		 column < map->columns + map->ncolumns; column++)
	{
		const AdaField *field = column->source.field;

		if (column->kind != COLUMN_NO_FIELD &&
			GetComment(relid, RelationRelationId, column->attnum) == NULL)
			CreateComments(
				relid, RelationRelationId, column->attnum,
				comment_of_field(field != &ada_isn_field
									 ? ada_fdt_field(fdt, field->name)
									 : field));
	}
	CommandCounterIncrement();
}
