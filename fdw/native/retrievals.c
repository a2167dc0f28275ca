/*
 * retrievals.c
 *	  Translating FIND, COMPARE, SORT, the READs and HISTOGRAM.
 */
#include "postgres.h"

#include "utils/builtins.h"

#include "native/translator.h"

/* Which records a statement reads, and in what order. */
typedef struct Retrieval
{
	const char *list; /* a call that returns their ISNs; or else: */
	List *conditions;
	const char *order;
} Retrieval;

static const char *
where_sql(const List *conditions)
{
	return conditions == NIL
			   ? ""
			   : psprintf("\nWHERE %s", joined(conditions, "\n  AND "));
}

static const char *
hold_sql(const Translator *translator)
{
	if (!translator->statement->holds ||
		translator->request.purpose == TO_LIST)
		return "";
	return translator->statement->returns_if_held ? "\nFOR UPDATE NOWAIT"
												  : "\nFOR UPDATE";
}

static bool
reads_one(const Translator *translator)
{
	return !translator->statement->has_for;
}

static const char *
descending_argument(const Translator *translator)
{
	return translator->statement->descending ? ", descending => true" : "";
}

static const char *
save_argument(const Translator *translator)
{
	const AdaSqlStatement *statement = translator->statement;

	return statement->saves
			   ? psprintf(", save_as => %s",
						  quote_literal_cstr(text_of(&statement->cursor)))
			   : "";
}

static Subject
ordering_subject(Translator *translator, const AdaSqlField *written)
{
	Subject subject = searched_subject(translator, written);
	bool is_histogram = translator->statement->verb == ADA_SQL_HISTOGRAM;

	if (subject.source != linitial(translator->sources) ||
		!ada_field_has(subject.field, ADA_DE) ||
		subject.field->kind == ADA_PHONETIC ||
		(subject.field->periodic != NULL && !is_histogram))
		fail_at(
			&written->name, ERRCODE_WRONG_OBJECT_TYPE,
			is_histogram
				? "It must be a descriptor that is not phonetic."
				: "It must be a descriptor of the first file, and neither phonetic nor in a periodic group.",
			"cannot %s by \"%s\"", is_histogram ? "group" : "order",
			text_of(&written->name));
	return subject;
}

/* ORDER BY as the arguments of a function. */
static const char *
order_arguments(Translator *translator)
{
	List *names = NIL;

	for (const AdaSqlField *key = translator->statement->order_by; key != NULL;
		 key = key->next)
	{
		Subject subject = ordering_subject(translator, key);

		names = lappend(names, (char *) field_sql(&subject));
	}
	return psprintf(
		"%s%s%s",
		names != NIL ? psprintf(", ARRAY[%s]", joined(names, ", ")) : "",
		descending_argument(translator), save_argument(translator));
}

/* ORDER BY as SQL's; NULL if that would not be Adabas's order. */
static const char *
plain_order(Translator *translator)
{
	bool descending = translator->statement->descending;
	List *keys = NIL;

	for (const AdaSqlField *key = translator->statement->order_by; key != NULL;
		 key = key->next)
	{
		Subject subject = ordering_subject(translator, key);
		bool has_nulls;

		if (!sort_is_plain(&subject))
			return NULL;
		has_nulls = ada_field_has(subject.field, ADA_NC) ||
					conversion_zero_is_null(&subject.column->conversion);
		keys = lappend(
			keys,
			psprintf("%s%s%s%s",
					 column_sql(translator, subject.source, subject.column),
					 collation_sql(&subject), descending ? " DESC" : "",
					 !has_nulls   ? ""
					 : descending ? " NULLS LAST"
								  : " NULLS FIRST"));
	}
	return joined(
		lappend(keys,
				(char *) isn_sql(translator, linitial(translator->sources))),
		", ");
}

static const char *
from_sql(const Translator *translator, const Source *source)
{
	return translator->qualifies_columns && source->written.alias.text != NULL
			   ? psprintf("%s AS %s", table_sql(translator, source),
						  quote_identifier(source->name))
			   : table_sql(translator, source);
}

static Retrieval
find_query(Translator *translator, const Source *source)
{
	List *conditions = criterion_conditions(translator);
	const char *order = plain_order(translator);
	const char *found;

	if (order != NULL && !translator->statement->saves)
		return (Retrieval){NULL, conditions, order};
	found =
		psprintf("ARRAY(\n  SELECT %s FROM %s%s)", isn_sql(translator, source),
				 from_sql(translator, source),
				 conditions != NIL ? psprintf("\n  WHERE %s",
											  joined(conditions, "\n    AND "))
								   : "");
	translator->qualifies_columns = false;
	return (Retrieval){
		.list =
			call_sql(translator, "adabas_sort_isns", source,
					 psprintf("%s%s", found, order_arguments(translator)))};
}

/* The one term with which READ LOGICAL and HISTOGRAM may limit their values.
 */
static const AdaSqlTerm *
range_of(Translator *translator, const Subject *descriptor)
{
	const AdaSqlTerm *term = translator->statement->criterion;

	if (term != NULL &&
		(term->kind > ADA_TERM_BETWEEN ||
		 term->field->indexes[0].kind != ADA_INDEX_ALL ||
		 searched_subject(translator, term->field).field != descriptor->field))
		fail_at(&descriptor->written->name, ERRCODE_SYNTAX_ERROR, NULL,
				"WHERE must give one start or range of descriptor \"%s\"",
				text_of(&descriptor->written->name));
	return term;
}

/* The values that a read of a descriptor's inverted list comes to. */
static List *
sequence_conditions(Translator *translator, const Subject *descriptor,
					const AdaSqlTerm *range)
{
	const char *column =
		column_sql(translator, descriptor->source, descriptor->column);
	const char *empty = empty_sql(&descriptor->column->conversion);

	if (range != NULL)
		return term_conditions(translator, descriptor, range);
	if (field_suppresses_empty(descriptor->field) && empty != NULL)
		return list_make1(psprintf("%s <> %s", column, empty));
	return ada_field_has(descriptor->field, ADA_NU | ADA_NC)
			   ? list_make1(psprintf("%s IS NOT NULL", column))
			   : NIL;
}

static Retrieval
logical_query(Translator *translator, const Source *source)
{
	const AdaSqlStatement *statement = translator->statement;
	Subject descriptor = ordering_subject(translator, statement->order_by);
	const AdaSqlTerm *range = range_of(translator, &descriptor);
	const char *direction = statement->descending ? " DESC" : "";
	const char *arguments = field_sql(&descriptor);

	if (sequence_is_plain(&descriptor) && statement->isn.text == NULL)
		return (Retrieval){
			NULL, sequence_conditions(translator, &descriptor, range),
			psprintf("%s%s%s, %s%s",
					 column_sql(translator, source, descriptor.column),
					 collation_sql(&descriptor), direction,
					 isn_sql(translator, source), direction)};
	if (range != NULL)
		arguments = psprintf("%s, %s", arguments,
							 buffers_sql(translator, &descriptor, range));
	if (statement->isn.text != NULL)
		arguments = psprintf("%s, from_isn => %s", arguments,
							 given_isn_sql(translator, &statement->isn));
	return (Retrieval){
		.list = call_sql(
			translator, "adabas_read_logical", source,
			psprintf("%s%s%s", arguments, descending_argument(translator),
					 reads_one(translator) ? ", max_records => 1" : ""))};
}

/* READ ISN and READ PHYSICAL */
static Retrieval
isn_query(Translator *translator, const Source *source)
{
	const AdaSqlStatement *statement = translator->statement;
	const char *isn = isn_sql(translator, source);
	bool is_exact =
		statement->verb == ADA_SQL_READ_ISN && !statement->takes_next_isn;
	Retrieval retrieval = {.order = is_exact ? NULL : isn};

	if (is_exact)
		add_note(translator, "No row means response 113.");
	if (statement->isn.text != NULL)
		retrieval.conditions =
			list_make1(psprintf("%s %s %s", isn, is_exact ? "=" : ">=",
								given_isn_sql(translator, &statement->isn)));
	return retrieval;
}

static Retrieval
query_of(Translator *translator, const Source *source)
{
	const AdaSqlStatement *statement = translator->statement;
	const char *function;
	const char *arguments;

	switch (statement->verb)
	{
		case ADA_SQL_FIND:
			return find_query(translator, source);
		case ADA_SQL_READ_LOGICAL:
			return logical_query(translator, source);
		case ADA_SQL_FIND_COUPLED:
			function = "adabas_find_coupled";
			arguments =
				psprintf("%s, %s",
						 quote_literal_cstr(table_sql(
							 translator, lsecond(translator->sources))),
						 given_isn_sql(translator, &statement->isn));
			break;
		case ADA_SQL_COMPARE:
			function = "adabas_compare";
			arguments = psprintf("%s, '%s', %s",
								 text_sql(translator, &statement->lists[0]),
								 statement->list_operator,
								 text_sql(translator, &statement->lists[1]));
			break;
		case ADA_SQL_SORT:
			function = "adabas_sort";
			arguments = text_sql(translator, &statement->lists[0]);
			break;
		default:
			return isn_query(translator, source);
	}
	return (Retrieval){.list =
						   call_sql(translator, function, source,
									psprintf("%s%s", arguments,
											 order_arguments(translator)))};
}

static const char *
records_sql(Translator *translator, const Source *source)
{
	bool wants_isns = translator->request.purpose == TO_LIST;
	const char *columns =
		wants_isns ? psprintf("%s AS isn", isn_sql(translator, source))
				   : select_list_sql(translator);
	Retrieval retrieval = query_of(translator, source);
	const char *from = from_sql(translator, source);

	if (retrieval.list != NULL)
	{
		const char *isn = isn_sql(translator, source);
		const char *list = free_name(translator, "list");
		const char *place = free_name(translator, "place");

		retrieval.order = psprintf("%s.%s", list, place);
		from = psprintf(
			"%s\n  WITH ORDINALITY AS %s (%s, %s)%s", retrieval.list, list,
			isn, place,
			wants_isns ? "" : psprintf("\n  JOIN %s USING (%s)", from, isn));
	}
	return psprintf(
		"SELECT %s\nFROM %s%s%s%s%s", columns, from,
		where_sql(retrieval.conditions),
		retrieval.order != NULL ? psprintf("\nORDER BY %s", retrieval.order)
								: "",
		retrieval.order != NULL && reads_one(translator) && !wants_isns
			? "\nLIMIT 1"
			: "",
		hold_sql(translator));
}

/* Its type chooses the form of adabas_histogram, and the type of the values.
 */
static const char *
bound_sql(Translator *translator, const Conversion *conversion,
		  const AdaSqlWord *value)
{
	const char *sql = value != NULL ? value_sql(translator, PARAMETER_VALUE,
												value, conversion)
									: "NULL";

	if (conversion->type == TEXTOID || conversion->kind == DATUM_TEXT)
		return sql;
	return psprintf("CAST(%s AS %s)", sql,
					conversion->kind == DATUM_INTEGER
						? "numeric"
						: type_sql(translator, conversion->type));
}

/* The function's bounds are inclusive. */
static const char *
histogram_call_sql(Translator *translator, const Subject *descriptor,
				   const AdaSqlTerm *range, const char *name)
{
	const Conversion *conversion =
		conversion_of(descriptor->column, descriptor->field);
	AdaSqlTermKind kind = range != NULL ? range->kind : ADA_TERM_EQ;
	const AdaSqlWord *first = range != NULL ? range->values : NULL;
	bool is_open = kind == ADA_TERM_LT || kind == ADA_TERM_GT;
	const char *low;
	const char *high;

	if (range != NULL &&
		(kind == ADA_TERM_NE || range->operands != NULL ||
		 (kind == ADA_TERM_EQ && first->next != NULL) ||
		 (kind == ADA_TERM_LT && descriptor->field->kind == ADA_SUPER)))
		fail_at(&range->field->name, ERRCODE_FEATURE_NOT_SUPPORTED,
				"Use \">=\", \"<=\" or BETWEEN.",
				"histogram cannot have such a range of \"%s\"",
				text_of(&range->field->name));
	low = bound_sql(translator, conversion,
					kind == ADA_TERM_LT || kind == ADA_TERM_LE ? NULL : first);
	high = bound_sql(translator, conversion,
					 kind == ADA_TERM_BETWEEN                     ? first->next
					 : kind == ADA_TERM_GT || kind == ADA_TERM_GE ? NULL
																  : first);
	return psprintf(
		"SELECT value AS %s, quantity%s\nFROM %s%s", name,
		descriptor->field->periodic != NULL ? ", occurrence" : "",
		call_sql(translator, "adabas_histogram", descriptor->source,
				 psprintf("%s, %s, %s%s", field_sql(descriptor), low, high,
						  descending_argument(translator))),
		!is_open ? ""
				 : psprintf("\nWHERE value IS DISTINCT FROM %s",
							kind == ADA_TERM_GT ? low : high));
}

static void
require_descriptor(Translator *translator, const Subject *descriptor,
				   const AdaSqlField *written)
{
	for (; written != NULL; written = written->next)
	{
		if (find_subject(translator, written).field != descriptor->field)
			fail_at(&written->name, ERRCODE_GROUPING_ERROR, NULL,
					"expected the descriptor of GROUP BY, but found \"%s\"",
					text_of(&written->name));
	}
}

static const char *
histogram_sql(Translator *translator, const Source *source)
{
	const AdaSqlStatement *statement = translator->statement;
	Subject descriptor = ordering_subject(translator, statement->group_by);
	const AdaSqlTerm *range = range_of(translator, &descriptor);
	const char *name = subject_name(&descriptor);
	const char *limit = reads_one(translator) ? "\nLIMIT 1" : "";
	const char *column;

	require_descriptor(translator, &descriptor, statement->fields);
	require_descriptor(translator, &descriptor, statement->order_by);
	if (strcmp(name, "quantity") == 0 || strcmp(name, "occurrence") == 0)
		name = "value";
	else if (sequence_is_plain(&descriptor))
	{
		column = column_sql(translator, source, descriptor.column);
		return psprintf(
			"SELECT %s, count(*) AS quantity\nFROM %s%s\nGROUP BY %s\nORDER BY %s%s%s%s",
			column, table_sql(translator, source),
			where_sql(sequence_conditions(translator, &descriptor, range)),
			column, column, collation_sql(&descriptor),
			statement->descending ? " DESC" : "", limit);
	}
	return psprintf("%s%s",
					histogram_call_sql(translator, &descriptor, range,
									   quote_identifier(name)),
					limit);
}

const char *
translate_retrieval(Translator *translator)
{
	const AdaSqlStatement *statement = translator->statement;
	const Source *source = linitial(translator->sources);
	const char *query = statement->verb == ADA_SQL_HISTOGRAM
							? histogram_sql(translator, source)
							: records_sql(translator, source);

	if (!statement->has_for || translator->request.purpose != TO_SHOW)
		return query;
	if (statement->holds)
		add_note(translator, "A cursor that locks ends with its transaction.");
	if (statement->saves)
		add_note(translator, "The list is saved by the first FETCH.");
	return psprintf("DECLARE %s CURSOR%s FOR\n%s",
					quote_identifier(sql_name_of(&statement->cursor)),
					statement->holds ? "" : " WITH HOLD", query);
}

/* The record that the statement's cursor is at.  HOLD comes here too. */
const char *
translate_fetch(Translator *translator)
{
	const Source *source = linitial(translator->sources);
	const char *columns = select_list_sql(translator);

	return psprintf("SELECT %s\nFROM %s\nWHERE %s = %s%s", columns,
					table_sql(translator, source), isn_sql(translator, source),
					parameter_sql(translator, PARAMETER_CURSOR,
								  &translator->statement->cursor, INT8OID,
								  NULL),
					hold_sql(translator));
}
