/*
 * writes.c
 *	  Translating INSERT, UPDATE and DELETE.
 *
 * A field that is given no value takes it from the program's record buffer.
 * Here that is a variable with the field's name.
 */
#include "postgres.h"

#include "utils/builtins.h"
#include "utils/lsyscache.h"

#include "native/translator.h"

typedef struct Assignment
{
	const Column *column;
	const char *target;
	const char *value;

	/* Instead of a value, for an MU field in a periodic group: */
	List *cases;
	List *occurrences;
	List *positions;
} Assignment;

static Assignment *
add_assignment(List **assignments, const Column *column, const char *target,
			   const char *value)
{
	Assignment *assignment = palloc(sizeof(Assignment));

	*assignment =
		(Assignment){.column = column, .target = target, .value = value};
	*assignments = lappend(*assignments, assignment);
	return assignment;
}

static const char *
written_sql(Translator *translator, ParameterKind kind, const Column *column,
			const AdaSqlWord *value, bool is_array)
{
	const Conversion *conversion = &column->conversion;

	if (!is_array)
		return value_sql(translator, kind, value, conversion);
	if (value->is_variable)
		return parameter_sql(translator, kind, value,
							 get_array_type(conversion->type), conversion);
	return psprintf("CAST(ARRAY[%s] AS %s[])",
					value_sql(translator, kind, value, conversion),
					type_sql(translator, conversion->type));
}

/* As in LANG, or LANG(2). */
static AdaSqlWord
record_buffer_variable(const char *name, const AdaSqlField *written)
{
	AdaSqlWord variable = written->name;

	for (int i = 0; i < 2 && written->indexes[i].kind == ADA_INDEX_ONE; i++)
		name = psprintf("%s(%s)", name, written->indexes[i].first.text);
	variable.text = name;
	variable.is_variable = true;
	return variable;
}

/* PostgreSQL cannot extend an array of two dimensions, so it is made anew. */
static void
assign_cell(Translator *translator, List **assignments, const Subject *subject,
			const AdaSqlWord *value)
{
	const AdaSqlIndex *indexes = subject->written->indexes;
	const char *occurrence = index_sql(translator, &indexes[0].first);
	const char *position = index_sql(translator, &indexes[1].first);
	Assignment *assignment = NULL;
	ListCell *cell;

	foreach(cell, *assignments)
	{
		if (((Assignment *) lfirst(cell))->column == subject->column &&
			((Assignment *) lfirst(cell))->cases != NIL)
			assignment = lfirst(cell);
	}
	if (assignment == NULL)
		assignment =
			add_assignment(assignments, subject->column,
						   quote_identifier(subject->column->name), NULL);
	assignment->occurrences =
		lappend(assignment->occurrences, (char *) occurrence);
	assignment->positions = lappend(assignment->positions, (char *) position);
	assignment->cases = lappend(
		assignment->cases,
		psprintf("WHEN (%s, %s) = (%s, %s) THEN CAST(%s AS %s)",
				 free_name(translator, "i"), free_name(translator, "j"),
				 occurrence, position,
				 written_sql(translator, PARAMETER_WRITTEN, subject->column,
							 value, false),
				 type_sql(translator, subject->column->conversion.type)));
}

static const char *
cells_sql(const Translator *translator, const Assignment *assignment)
{
	const char *i = free_name(translator, "i");
	const char *j = free_name(translator, "j");
	const char *old = assignment->target;
	List *cases = assignment->cases;
	List *rows = assignment->occurrences;
	List *columns = assignment->positions;

	if (translator->statement->verb == ADA_SQL_UPDATE)
	{
		cases = lappend(cases, psprintf("ELSE %s[%s][%s]", old, i, j));
		rows = lappend(rows, psprintf("array_length(%s, 1)", old));
		columns = lappend(columns, psprintf("array_length(%s, 2)", old));
	}
	return psprintf("ARRAY(SELECT ARRAY(SELECT CASE %s END\n"
					"      FROM generate_series(1, greatest(%s)) AS %s)\n"
					"    FROM generate_series(1, greatest(%s)) AS %s)",
					joined(cases, " "), joined(columns, ", "), j,
					joined(rows, ", "), i);
}

static void
assign(Translator *translator, List **assignments, const Subject *subject,
	   const char *name)
{
	const AdaSqlField *written = subject->written;
	const AdaSqlIndex *index = &written->indexes[0];
	const Column *column = subject->column;
	const char *target = quote_identifier(column->name);
	AdaSqlWord value = written->value.text != NULL
						   ? written->value
						   : record_buffer_variable(name, written);
	bool is_array = column->dimensions > 0 && index->kind != ADA_INDEX_ONE;

	if (index->kind > ADA_INDEX_RANGE ||
		(is_array && !value.is_variable &&
		 (subject->field->periodic != NULL || index->kind != ADA_INDEX_ALL)) ||
		(column->dimensions == 2 && index->kind != ADA_INDEX_ALL &&
		 (is_array || written->indexes[1].kind != ADA_INDEX_ONE)))
		fail_at(
			&written->name, ERRCODE_FEATURE_NOT_SUPPORTED,
			"Set one value, with a number or a variable for each index; or set all from a variable that is an array.",
			"cannot set these values of field \"%s\"",
			text_of(&written->name));
	if (column->dimensions == 2 && !is_array)
	{
		assign_cell(translator, assignments, subject, &value);
		return;
	}
	if (index->kind == ADA_INDEX_ONE)
		target =
			psprintf("%s[%s]", target, index_sql(translator, &index->first));
	else if (index->kind == ADA_INDEX_RANGE)
		target =
			psprintf("%s[%s:%s]", target, index_sql(translator, &index->first),
					 index_sql(translator, &index->last));
	add_assignment(
		assignments, column, target,
		written_sql(translator, PARAMETER_WRITTEN, column, &value, is_array));
}

static void
assign_item(Translator *translator, List **assignments,
			const AdaSqlField *written)
{
	Subject subject = find_subject(translator, written);
	List *members =
		ada_field_is_group(subject.field) && written->value.text == NULL
			? member_columns(subject.source, subject.field)
			: NIL;
	ListCell *cell;

	check_indexes(&subject);
	if (subject.source != linitial(translator->sources) ||
		(members == NIL &&
		 (subject.column == NULL || !subject.column->is_writable)))
		fail_at(
			&written->name, ERRCODE_WRONG_OBJECT_TYPE,
			"A value can be given only to an elementary field of the statement's file.",
			"cannot set \"%s\"", text_of(&written->name));
	if (members == NIL)
		assign(translator, assignments, &subject, written->name.text);
	foreach(cell, members)
	{
		subject.column = lfirst(cell);
		subject.field = subject.column->source.field;
		assign(translator, assignments, &subject,
			   string_to_engine(subject.column->name));
	}
}

/* Without SET, each field whose variable is given. */
static List *
assign_record_buffer(Translator *translator, const Source *source)
{
	const TableMap *map = source->table->map;
	List *assignments = NIL;

	add_note(translator,
			 "Pass NULL for a field that the program does not set.");
	for (const Column *column = map->columns;
		 column < map->columns + map->ncolumns; column++)
	{
		const char *target = quote_identifier(column->name);
		AdaSqlWord variable = source->written.name;
		const char *value;

		if (!column->is_writable || column->kind == COLUMN_ISN ||
			get_attgenerated(RelationGetRelid(source->table->relation),
							 column->attnum))
			continue;
		variable.text = string_to_engine(column->name);
		variable.is_variable = true;
		value = written_sql(translator, PARAMETER_OPTIONAL, column, &variable,
							column->dimensions > 0);
		add_assignment(&assignments, column, target,
					   translator->statement->verb == ADA_SQL_UPDATE
						   ? psprintf("coalesce(%s, %s)", value, target)
						   : value);
	}
	return assignments;
}

static List *
assignments_of(Translator *translator, const Source *source)
{
	List *assignments = NIL;
	ListCell *cell;

	if (translator->statement->fields == NULL)
		return assign_record_buffer(translator, source);
	for (const AdaSqlField *item = translator->statement->fields; item != NULL;
		 item = item->next)
		assign_item(translator, &assignments, item);
	foreach(cell, assignments)
	{
		Assignment *assignment = lfirst(cell);

		if (assignment->cases != NIL)
			assignment->value = cells_sql(translator, assignment);
	}
	return assignments;
}

/* NULL if the statement names no record. */
static const char *
record_sql(Translator *translator)
{
	const AdaSqlStatement *statement = translator->statement;

	if (statement->current_of.text != NULL)
		return parameter_sql(translator, PARAMETER_CURSOR,
							 &statement->current_of, INT8OID, NULL);
	return statement->isn.text != NULL
			   ? given_isn_sql(translator, &statement->isn)
			   : NULL;
}

static const char *
insert_sql(Translator *translator, const Source *source)
{
	List *targets = NIL;
	List *values = NIL;
	const char *record;
	ListCell *cell;

	foreach(cell, assignments_of(translator, source))
	{
		targets =
			lappend(targets, (char *) ((Assignment *) lfirst(cell))->target);
		values =
			lappend(values, (char *) ((Assignment *) lfirst(cell))->value);
	}
	record = record_sql(translator);
	if (record != NULL)
	{
		targets = lcons((char *) isn_sql(translator, source), targets);
		values = lcons((char *) record, values);
	}
	return psprintf("INSERT INTO %s (%s)\nVALUES (%s)",
					table_sql(translator, source), joined(targets, ", "),
					joined(values, ", "));
}

static const char *
update_sql(Translator *translator, const Source *source)
{
	List *items = NIL;
	ListCell *cell;

	foreach(cell, assignments_of(translator, source))
	{
		const Assignment *assignment = lfirst(cell);

		items = lappend(
			items, psprintf("%s = %s", assignment->target, assignment->value));
	}
	return psprintf("UPDATE %s\nSET %s", table_sql(translator, source),
					joined(items, ",\n  "));
}

const char *
translate_write(Translator *translator)
{
	const Source *source = linitial(translator->sources);
	AdaSqlVerb verb = translator->statement->verb;
	const char *sql =
		verb == ADA_SQL_INSERT ? insert_sql(translator, source)
		: verb == ADA_SQL_UPDATE
			? update_sql(translator, source)
			: psprintf("DELETE FROM %s", table_sql(translator, source));
	const char *isn;

	/* A role may be allowed to insert records, but not to read them. */
	translator->has_rows =
		verb != ADA_SQL_INSERT ||
		(source->table->map->isn_column != NULL &&
		 bound_table_reaches(source->table, &ada_isn_field, ACL_SELECT));
	if (!translator->has_rows)
		return sql;
	isn = isn_sql(translator, source);
	if (verb != ADA_SQL_INSERT)
		sql = psprintf("%s\nWHERE %s = %s", sql, isn, record_sql(translator));
	return psprintf("%s\nRETURNING %s%s", sql, isn,
					strcmp(isn, "isn") == 0 ? "" : " AS isn");
}
