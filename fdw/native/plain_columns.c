/*
 * plain_columns.c
 *	  Deciding where plain SQL on a column means what Adabas means.
 *
 * Adabas compares stored values.  A column can stand in for them unless its
 * text sorts otherwise, as EBCDIC does, or it shows as NULL a date that Adabas
 * would find, such as zero.  All else is left to our functions.
 */
#include "postgres.h"

#include "catalog/pg_collation.h"

#include "native/program_values.h"
#include "native/translator.h"

/* The mainframe searches the records for a non-descriptor, empty or not. */
bool
field_suppresses_empty(const AdaField *field)
{
	return field->kind == ADA_ELEMENTARY && ada_field_has(field, ADA_NU) &&
		   (ada_field_has(field, ADA_DE) || !field->file_code_page->is_ebcdic);
}

bool
column_keeps_equality(const Subject *subject)
{
	const Column *column = subject->column;

	return column != NULL && subject->field->kind == ADA_ELEMENTARY &&
		   column->conversion.kind != DATUM_BYTEA &&
		   conversion_keeps_equality(
			   &column->conversion,
			   TupleDescAttr(
				   RelationGetDescr(subject->source->table->relation),
				   column->attnum - 1)
				   ->attcollation);
}

/* Under the collation "C".  Latin-1 is the start of Unicode. */
static bool
keeps_order(const Subject *subject)
{
	const char *page = subject->field->code_page->name;
	const Conversion *conversion;

	if (!column_keeps_equality(subject))
		return false;
	conversion = &subject->column->conversion;
	if (conversion->kind == DATUM_TEXT && GetDatabaseEncoding() == PG_UTF8 &&
		(strcmp(page, "ISO-8859-1") == 0 || strcmp(page, "LATIN1") == 0))
		return true;
	return conversion_keeps_order(conversion, C_COLLATION_OID) &&
		   !conversion_has_gaps(conversion) && conversion->ninfinities == 0;
}

const char *
collation_sql(const Subject *subject)
{
	return subject->column->conversion.kind == DATUM_TEXT ? " COLLATE \"C\""
														  : "";
}

/* How a value compares with the empty one: -1, 0 or 1, at least and at most.
 */
typedef struct Signs
{
	int least;
	int most;
} Signs;

static Signs
signs_of(const Conversion *conversion, const AdaSqlWord *value)
{
	const char *text = value->text + strspn(value->text, " ");
	bool is_text = conversion->kind == DATUM_TEXT;
	AdaBytes stored;
	int sign;

	if (value->is_variable)
		return (Signs){is_text ? 0 : -1, 1};
	if (is_text)
		return (Signs){*text != '\0', *value->text != '\0'};
	if (is_stored_moment(conversion, text, &stored))
		sign = stored.length > 0;
	else if (conversion->kind == DATUM_MOMENT ||
			 strcspn(text, "123456789") < strcspn(text, "eExXoObB"))
		sign = *text == '-' ? -1 : 1;
	else
		return text[strspn(text, "0.")] == '\0' ? (Signs){0, 0}
												: (Signs){-1, 1};
	return (Signs){sign, sign};
}

/* False only if the empty value is sure not to meet the term. */
bool
term_admits_empty(const Subject *subject, const AdaSqlTerm *term)
{
	const Conversion *conversion = &subject->column->conversion;
	Signs first = signs_of(conversion, term->values);

	switch (term->kind)
	{
		case ADA_TERM_EQ:
			for (const AdaSqlWord *value = term->values; value != NULL;
				 value = value->next)
			{
				Signs signs = signs_of(conversion, value);

				if (signs.least <= 0 && signs.most >= 0)
					return true;
			}
			return false;
		case ADA_TERM_NE:
			return first.least != 0 || first.most != 0;
		case ADA_TERM_LT:
			return first.most > 0;
		case ADA_TERM_LE:
			return first.most >= 0;
		case ADA_TERM_GT:
			return first.least < 0;
		default:
			return first.least <= 0;
	}
}

static bool
has_only_valid_dates(const Conversion *conversion, const AdaSqlWord *value)
{
	AdaBytes stored;

	for (; value != NULL; value = value->next)
	{
		if (value->is_variable ||
			(is_stored_moment(conversion, value->text, &stored) &&
			 (stored.length == 0 || !value_is_shown(conversion, stored))))
			return false;
	}
	return conversion->ninfinities == 0;
}

bool
term_is_plain(const Subject *subject, const AdaSqlTerm *term)
{
	const Conversion *conversion;

	if (subject->field == &ada_isn_field)
		return true;
	if (!column_keeps_equality(subject))
		return false;
	conversion = &subject->column->conversion;
	if (term->values == NULL)
		return conversion->kind != DATUM_MOMENT &&
			   subject->column->kind == COLUMN_SCALAR;
	if (conversion->kind != DATUM_MOMENT)
		return term->kind <= ADA_TERM_NE || keeps_order(subject);
	if (term->kind == ADA_TERM_EQ && conversion_zero_is_null(conversion) &&
		has_only_valid_dates(conversion, term->values))
		return true;
	return keeps_order(subject) &&
		   (field_suppresses_empty(subject->field)
				? conversion_zero_is_null(conversion)
				: !conversion_zero_is_null(conversion) ||
					  !term_admits_empty(subject, term));
}

/* In a sorted list, NULL comes before a date of zero. */
bool
sort_is_plain(const Subject *subject)
{
	return keeps_order(subject) && subject->column->kind == COLUMN_SCALAR &&
		   !(ada_field_has(subject->field, ADA_NC) &&
			 conversion_zero_is_null(&subject->column->conversion));
}

/* Are the column's values those of the inverted list, and in its order? */
bool
sequence_is_plain(const Subject *subject)
{
	return sort_is_plain(subject) && !ada_field_has(subject->field, ADA_TR) &&
		   (subject->column->conversion.kind != DATUM_MOMENT ||
			field_suppresses_empty(subject->field) ==
				conversion_zero_is_null(&subject->column->conversion));
}
