/*
 * select_list.c
 *	  Translating the SELECT clause, with its groups and indexes.
 */
#include "postgres.h"

#include "utils/builtins.h"

#include "native/translator.h"

typedef struct Output
{
	const char *sql;
	const char *name;
	const char *suffix; /* for the name, if it is selected in several ways */
} Output;

static bool
is_periodic(const AdaField *field)
{
	return field->periodic != NULL || field->kind == ADA_PERIODIC_GROUP;
}

static bool
picks_one(const AdaSqlIndex *index)
{
	return index->kind == ADA_INDEX_ONE || index->kind == ADA_INDEX_LAST;
}

void
check_indexes(const Subject *subject)
{
	const AdaSqlIndex *indexes = subject->written->indexes;
	int given = (indexes[0].kind != ADA_INDEX_ALL) +
				(indexes[1].kind != ADA_INDEX_ALL);
	int room = is_periodic(subject->field) + subject->field->is_multiple;

	if (ada_field_is_derived(subject->field) ||
		(subject->column != NULL &&
		 !field_expression_is_whole(&subject->column->source)))
		room = 0;
	if (given > room || (given == 2 && indexes[0].kind == ADA_INDEX_COUNT))
		fail_at(
			&subject->written->name, ERRCODE_SYNTAX_ERROR,
			"A field takes one index for its periodic group, and one if it is MU.",
			"too many indexes for field \"%s\"",
			text_of(&subject->written->name));
}

static const char *
count_of(const char *array, int dimensions)
{
	return dimensions == 1
			   ? psprintf("cardinality(%s)", array)
			   : psprintf("coalesce(array_length(%s, 1), 0)", array);
}

/* An array of two dimensions is empty if no occurrence has a value. */
static const char *
occurrence_count(Translator *translator, const Subject *subject)
{
	const Column *column = subject->column;
	const AdaField *field = subject->field;
	ListCell *cell;

	foreach(cell,
			member_columns(subject->source,
						   field->periodic != NULL ? field->periodic : field))
	{
		if (column == NULL || column->dimensions != 1)
			column = lfirst(cell);
	}
	return count_of(column_sql(translator, subject->source, column),
					column->dimensions);
}

static const char *
subscript_sql(Translator *translator, const AdaSqlIndex *index,
			  const char *count)
{
	if (index->kind == ADA_INDEX_ALL)
		return ":";
	if (index->kind == ADA_INDEX_LAST)
		return count;
	if (index->kind == ADA_INDEX_ONE)
		return index_sql(translator, &index->first);
	return psprintf("%s:%s", index_sql(translator, &index->first),
					index->kind == ADA_INDEX_RANGE
						? index_sql(translator, &index->last)
						: "");
}

/* For Adabas, a value that the record lacks is empty. */
static const char *
or_empty(const Subject *subject, const char *value)
{
	const char *empty = empty_sql(&subject->column->conversion);

	return empty == NULL || ada_field_has(subject->field, ADA_NC)
			   ? value
			   : psprintf("coalesce(%s, %s)", value, empty);
}

/* What an index picks from an array of one dimension. */
static const char *
pick(Translator *translator, const Subject *subject, const char *array,
	 const AdaSqlIndex *index)
{
	const char *count = count_of(array, 1);
	const char *picked;

	if (index->kind == ADA_INDEX_ALL)
		return array;
	if (index->kind == ADA_INDEX_COUNT)
		return count;
	picked =
		psprintf("%s[%s]", array, subscript_sql(translator, index, count));
	return picks_one(index) ? or_empty(subject, picked) : picked;
}

/* Of an MU field in a periodic group, whose short rows are padded by NULL. */
static const char *
pick_in_occurrence(Translator *translator, const Subject *subject,
				   const char *array, const char *occurrence)
{
	const AdaSqlIndex *index = &subject->written->indexes[1];

	if (index->kind == ADA_INDEX_ONE)
		return or_empty(subject,
						psprintf("%s[%s][%s]", array, occurrence,
								 index_sql(translator, &index->first)));
	return pick(
		translator, subject,
		psprintf("(array_remove(ARRAY(SELECT unnest(%s[%s:%s])), NULL))",
				 array, occurrence, occurrence),
		index);
}

static const char *
indexed_sql(Translator *translator, const Subject *subject)
{
	const char *array =
		column_sql(translator, subject->source, subject->column);
	const AdaSqlIndex *outer = &subject->written->indexes[0];
	const AdaSqlIndex *inner = &subject->written->indexes[1];
	const char *number = free_name(translator, "occurrence");
	const char *count;

	if (outer->kind == ADA_INDEX_ALL || subject->column->dimensions == 1)
		return pick(translator, subject, array, outer);
	count = occurrence_count(translator, subject);
	if (outer->kind == ADA_INDEX_COUNT)
		return count;
	if (picks_one(outer))
		return pick_in_occurrence(translator, subject, array,
								  subscript_sql(translator, outer, count));
	if (!picks_one(inner) && inner->kind != ADA_INDEX_COUNT)
		return psprintf("%s[%s][%s]", array,
						subscript_sql(translator, outer, NULL),
						subscript_sql(translator, inner, NULL));
	if (outer->kind == ADA_INDEX_RANGE)
		count = psprintf("least(%s, %s)", index_sql(translator, &outer->last),
						 count);
	return psprintf("ARRAY(SELECT %s FROM generate_series(%s, %s) AS %s)",
					pick_in_occurrence(translator, subject, array, number),
					index_sql(translator, &outer->first), count, number);
}

static const char *
derived_sql(Translator *translator, const Subject *subject)
{
	Oid type = conversion_of(NULL, subject->field)->type;
	const char *values =
		call_sql(translator, "adabas_derived_values", subject->source,
				 psprintf("%s, %s", field_sql(subject),
						  isn_sql(translator, subject->source)));

	if (type != TEXTOID)
		values = psprintf("%s::%s[]", values, type_sql(translator, type));
	return ada_field_repeats(subject->field) ? values
											 : psprintf("(%s)[1]", values);
}

/* As in "_2_last" for (2-LAST). */
static const char *
suffix_of(const AdaSqlIndex *index)
{
	const char *last = index->kind == ADA_INDEX_COUNT     ? "_count"
					   : index->kind == ADA_INDEX_LAST    ? "_last"
					   : index->kind == ADA_INDEX_TO_LAST ? "_last"
					   : index->kind == ADA_INDEX_RANGE
						   ? psprintf("_%s", index->last.text)
						   : "";

	return index->first.text != NULL
			   ? psprintf("_%s%s", sql_name_of(&index->first), last)
			   : last;
}

static List *
add_output(List *outputs, const char *sql, const char *name,
		   const AdaSqlField *written)
{
	Output *output = palloc(sizeof(Output));
	ListCell *cell;

	CHECK_FOR_INTERRUPTS();
	*output = (Output){sql, name,
					   psprintf("%s%s", suffix_of(&written->indexes[0]),
								suffix_of(&written->indexes[1]))};
	foreach(cell, outputs)
	{
		const Output *known = lfirst(cell);

		if (strcmp(known->sql, sql) == 0 && strcmp(known->name, name) == 0)
			return outputs;
	}
	return lappend(outputs, output);
}

static List *
add_columns(Translator *translator, List *outputs, const List *columns,
			const AdaSqlField *written)
{
	ListCell *cell;

	foreach(cell, columns)
	{
		const Column *column = lfirst(cell);
		Subject subject = {linitial(translator->sources), column->source.field,
						   column, written};

		outputs = add_output(outputs, indexed_sql(translator, &subject),
							 column->kind == COLUMN_ISN ? "isn" : column->name,
							 written);
	}
	return outputs;
}

static List *
add_item(Translator *translator, List *outputs, const AdaSqlField *written)
{
	Subject subject = find_subject(translator, written);
	const AdaField *field = subject.field;
	const char *name = subject_name(&subject);
	List *columns = list_make1((Column *) subject.column);

	check_indexes(&subject);
	if (subject.source != linitial(translator->sources) ||
		field->kind == ADA_PHONETIC)
		fail_at(
			&written->name, ERRCODE_WRONG_OBJECT_TYPE,
			"SELECT takes the fields of the first file, but for phonetic descriptors.",
			"cannot select \"%s\"", text_of(&written->name));
	if (subject.column == NULL && ada_field_is_derived(field))
		return add_output(outputs, derived_sql(translator, &subject), name,
						  written);
	if (subject.column == NULL || (ada_field_is_group(field) &&
								   written->indexes[0].kind != ADA_INDEX_ALL))
		columns = member_columns(subject.source, field);
	if (columns == NIL)
		fail_at(&written->name, ERRCODE_UNDEFINED_COLUMN, NULL,
				"no column shows a field of group \"%s\"",
				text_of(&written->name));
	if (ada_field_is_group(field) &&
		written->indexes[0].kind == ADA_INDEX_COUNT)
		return add_output(outputs, occurrence_count(translator, &subject),
						  name, written);
	return add_columns(translator, outputs, columns, written);
}

static char *
output_sql(const List *outputs, const Output *output)
{
	const char *name = quote_identifier(output->name);
	ListCell *cell;

	CHECK_FOR_INTERRUPTS();
	foreach(cell, outputs)
	{
		if (lfirst(cell) != output &&
			strcmp(((Output *) lfirst(cell))->name, output->name) == 0)
			name = quote_identifier(
				psprintf("%s%s", output->name, output->suffix));
	}
	return strcmp(output->sql, name) == 0
			   ? (char *) name
			   : psprintf("%s AS %s", output->sql, name);
}

const char *
select_list_sql(Translator *translator)
{
	const Source *source = linitial(translator->sources);
	const TableMap *map = source->table->map;
	const AdaSqlField whole = {0};
	List *outputs =
		add_output(NIL, isn_sql(translator, source), "isn", &whole);
	List *items = NIL;
	ListCell *cell;

	for (int i = 0; translator->statement->selects_all && i < map->ncolumns;
		 i++)
	{
		if (map->columns[i].kind != COLUMN_NO_FIELD)
			outputs = add_columns(translator, outputs,
								  list_make1(&map->columns[i]), &whole);
	}
	for (const AdaSqlField *item = translator->statement->fields; item != NULL;
		 item = item->next)
		outputs = add_item(translator, outputs, item);
	foreach(cell, outputs)
		items = lappend(items, output_sql(outputs, lfirst(cell)));
	return joined(items, ", ");
}
