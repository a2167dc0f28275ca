/*
 * terms.c
 *	  Translating the test of one field: to plain SQL, or to adabas_find.
 */
#include "postgres.h"

#include "native/translator.h"

static const struct
{
	const char *sign;
	const char *commuted;
	const char *comparator; /* in a search buffer */
} comparisons[] = {
	[ADA_TERM_EQ] = {"=", "=", "EQ"}, [ADA_TERM_NE] = {"<>", "<>", "NE"},
	[ADA_TERM_LT] = {"<", ">", "LT"}, [ADA_TERM_LE] = {"<=", ">=", "LE"},
	[ADA_TERM_GT] = {">", "<", "GT"}, [ADA_TERM_GE] = {">=", "<=", "GE"}};

Subject
searched_subject(Translator *translator, const AdaSqlField *written)
{
	Subject subject = find_subject(translator, written);
	const AdaSqlIndex *index = &written->indexes[0];

	if (ada_field_is_group(subject.field) ||
		(subject.column != NULL &&
		 !field_expression_is_whole(&subject.column->source)))
		fail_at(&written->name, ERRCODE_WRONG_OBJECT_TYPE,
				"Name one whole field, or a descriptor.",
				"cannot search or sort by \"%s\"", text_of(&written->name));
	if (index->kind != ADA_INDEX_ALL &&
		(subject.field->periodic == NULL || index->kind != ADA_INDEX_ONE ||
		 index->first.is_variable))
		fail_at(
			&written->name, ERRCODE_SYNTAX_ERROR,
			"In a search, an index is a number: the occurrence of a periodic group.",
			"invalid index for field \"%s\"", text_of(&written->name));
	return subject;
}

static const char *
occurrence_of(Translator *translator, const Subject *subject)
{
	const AdaSqlIndex *index = &subject->written->indexes[0];

	return index->kind == ADA_INDEX_ONE ? index_sql(translator, &index->first)
										: "";
}

/* Adds the search terms and the values of a comparison or a range. */
static const char *
search_terms(Translator *translator, const char *name, const AdaSqlTerm *term,
			 List **values)
{
	List *terms = NIL;

	for (const AdaSqlWord *value = term->values; value != NULL;
		 value = value->next)
	{
		*values = lappend(*values, (char *) text_sql(translator, value));
		terms =
			lappend(terms, term->kind == ADA_TERM_BETWEEN
							   ? psprintf("%s,0", name)
							   : psprintf("%s,0,%s", name,
										  comparisons[term->kind].comparator));
	}
	return joined(terms, term->kind == ADA_TERM_BETWEEN ? ",S," : ",O,");
}

const char *
buffers_sql(Translator *translator, const Subject *subject,
			const AdaSqlTerm *term)
{
	const char *name = psprintf("%s%s", subject->field->name,
								occurrence_of(translator, subject));
	List *values = NIL;
	List *ranges;

	if (term->values == NULL)
		return psprintf("'%sS.', decode('%s', 'hex')", subject->field->name,
						term->kind == ADA_TERM_NULL ? "FFFF" : "0000");
	ranges =
		list_make1((char *) search_terms(translator, name, term, &values));
	for (term = term->operands; term != NULL; term = term->next)
		ranges = lappend(
			ranges, (char *) search_terms(translator, name, term, &values));
	return psprintf("'%s.', %s", joined(ranges, ",N,"),
					call_sql(translator, "adabas_value_buffer",
							 subject->source,
							 psprintf("%s, ARRAY[%s]", field_sql(subject),
									  joined(values, ", "))));
}

static List *
operands_sql(Translator *translator, const Subject *subject,
			 const AdaSqlTerm *term)
{
	List *operands = NIL;

	for (const AdaSqlWord *value = term->values; value != NULL;
		 value = value->next)
		operands = lappend(
			operands, (char *) value_sql(translator, PARAMETER_VALUE, value,
										 &subject->column->conversion));
	return operands;
}

/* Only an exception is negated, and that is an equality or a range. */
static char *
comparison_sql(Translator *translator, const Subject *subject,
			   const char *value, const AdaSqlTerm *term, bool is_negated)
{
	List *operands = operands_sql(translator, subject, term);

	if (term->kind == ADA_TERM_BETWEEN)
		return psprintf("%s%s %sBETWEEN %s", value, collation_sql(subject),
						is_negated ? "NOT " : "", joined(operands, " AND "));
	if (list_length(operands) > 1)
		return psprintf("%s IN (%s)", value, joined(operands, ", "));
	return psprintf("%s%s %s %s", value,
					term->kind > ADA_TERM_NE ? collation_sql(subject) : "",
					comparisons[is_negated ? ADA_TERM_NE : term->kind].sign,
					(char *) linitial(operands));
}

/* An MU field with NU stores no empty value, and an empty date is NULL. */
static const char *
value_to_exclude(const Subject *subject, const AdaSqlTerm *term)
{
	return field_suppresses_empty(subject->field) &&
				   !subject->field->is_multiple &&
				   term_admits_empty(subject, term)
			   ? empty_sql(&subject->column->conversion)
			   : NULL;
}

/* What one value has to meet. */
static List *
value_conditions(Translator *translator, const Subject *subject,
				 const char *value, const AdaSqlTerm *term)
{
	const char *excluded = value_to_exclude(subject, term);
	List *conditions =
		list_make1(comparison_sql(translator, subject, value, term, false));

	for (term = term->operands; term != NULL; term = term->next)
		conditions = lappend(conditions, comparison_sql(translator, subject,
														value, term, true));
	if (excluded != NULL)
		conditions =
			lappend(conditions, psprintf("%s <> %s", value, excluded));
	return conditions;
}

/* Some value of the array has to meet all of the term. */
static List *
array_conditions(Translator *translator, const Subject *subject,
				 const char *array, const AdaSqlTerm *term)
{
	const char *value = free_name(translator, "value");
	const char *excluded = value_to_exclude(subject, term);
	List *operands = operands_sql(translator, subject, term);
	List *tests = NIL;
	ListCell *cell;

	if (term->kind == ADA_TERM_BETWEEN ||
		(excluded != NULL &&
		 (term->kind != ADA_TERM_EQ || list_length(operands) > 1)))
		return list_make1(psprintf(
			"EXISTS (SELECT FROM unnest(%s) AS %s WHERE %s)", array, value,
			joined(value_conditions(translator, subject, value, term),
				   " AND ")));
	foreach(cell, operands)
		tests = lappend(
			tests,
			psprintf("%s%s %s ANY (%s)", (char *) lfirst(cell),
					 term->kind > ADA_TERM_NE ? collation_sql(subject) : "",
					 comparisons[term->kind].commuted, array));
	if (excluded != NULL)
		return lappend(tests, psprintf("%s <> %s", (char *) linitial(operands),
									   excluded));
	return list_length(tests) > 1
			   ? list_make1(psprintf("(%s)", joined(tests, " OR ")))
			   : tests;
}

static void
check_term(const Subject *subject, const AdaSqlTerm *term)
{
	const AdaSqlField *written = subject->written;

	if (term->values == NULL && (!ada_field_has(subject->field, ADA_NC) ||
								 written->indexes[0].kind != ADA_INDEX_ALL))
		fail_at(
			&written->name, ERRCODE_WRONG_OBJECT_TYPE,
			"Only a field with the option NC can be NULL, and it takes no index here.",
			"cannot test \"%s\" for NULL", text_of(&written->name));
	if (subject->field->kind == ADA_PHONETIC && term->kind != ADA_TERM_EQ)
		fail_at(&written->name, ERRCODE_WRONG_OBJECT_TYPE, NULL,
				"only \"=\" can search phonetic descriptor \"%s\"",
				text_of(&written->name));
}

List *
term_conditions(Translator *translator, const Subject *subject,
				const AdaSqlTerm *term)
{
	const char *occurrence = occurrence_of(translator, subject);
	const char *column;

	check_term(subject, term);
	if (!term_is_plain(subject, term))
		return list_make1(
			psprintf("%s = ANY (ARRAY(SELECT %s))",
					 isn_sql(translator, subject->source),
					 call_sql(translator, "adabas_find", subject->source,
							  buffers_sql(translator, subject, term))));
	column = column_sql(translator, subject->source, subject->column);
	if (term->values == NULL)
		return list_make1(psprintf("%s IS %sNULL", column,
								   term->kind == ADA_TERM_NULL ? "" : "NOT "));
	if (*occurrence != '\0')
		column = subject->field->is_multiple
					 ? psprintf("%s[%s:%s]", column, occurrence, occurrence)
					 : psprintf("%s[%s]", column, occurrence);
	return subject->column->dimensions > (*occurrence != '\0')
			   ? array_conditions(translator, subject, column, term)
			   : value_conditions(translator, subject, column, term);
}
