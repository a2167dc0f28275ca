/*
 * field_expression.c
 *	  Parsing multiple-value expressions.
 */
#include "postgres.h"

#include <ctype.h>

#include "base/host.h"
#include "table/field_expression.h"

FieldExpression
field_expression_of(const AdaField *field)
{
	bool is_periodic =
		field->periodic != NULL || field->kind == ADA_PERIODIC_GROUP;

	return (FieldExpression){
		field,
		{is_periodic ? SUBSCRIPT_ALL : SUBSCRIPT_NONE, 1, ADA_MAX_OCCURRENCES},
		{field->is_multiple ? SUBSCRIPT_ALL : SUBSCRIPT_NONE, 1,
		 ADA_MAX_OCCURRENCES}};
}

int
field_expression_name_length(const char *text)
{
	int length = (int) strcspn(text, "(");

	while (length > 0 && text[length - 1] == ' ')
		length--;
	return length;
}

static bool
take_word(const char **text, const char *word)
{
	const char *start = *text + strspn(*text, " ");

	if (pg_strncasecmp(start, word, strlen(word)) != 0)
		return false;
	*text = start + strlen(word);
	return true;
}

static bool
take_number(const char **text, int *number)
{
	char *end;
	long value;

	*text += strspn(*text, " ");
	if (!isdigit((unsigned char) **text))
		return false;
	value = strtol(*text, &end, 10);
	*text = end;
	*number = (int) value;
	return value >= 1 && value <= ADA_MAX_OCCURRENCES;
}

/* Reads what stands between a pair of parentheses. */
static bool
take_subscript(const char **text, Subscript *subscript)
{
	if (take_word(text, "COUNT"))
		subscript->kind = SUBSCRIPT_COUNT;
	else if (take_word(text, "LAST"))
		subscript->kind = SUBSCRIPT_LAST;
	else if (!take_number(text, &subscript->first))
		return false;
	else if (!take_word(text, "-"))
		*subscript =
			(Subscript){SUBSCRIPT_ONE, subscript->first, subscript->first};
	else if (take_word(text, "LAST"))
		subscript->kind = SUBSCRIPT_TO_LAST;
	else
	{
		subscript->kind = SUBSCRIPT_RANGE;
		return take_number(text, &subscript->last) &&
			   subscript->last >= subscript->first;
	}
	return true;
}

FieldExpression
field_expression_parse(const AdaField *field, const char *subscripts)
{
	FieldExpression expression = field_expression_of(field);
	Subscript *targets[] = {&expression.occurrences, &expression.values};
	const char *rest = subscripts;
	bool ok = true;

	for (int i = 0; i < 2 && ok && !ada_field_is_derived(field) &&
					!field_expression_is_count(&expression);
		 i++)
	{
		if (targets[i]->kind == SUBSCRIPT_ALL && take_word(&rest, "("))
			ok = take_subscript(&rest, targets[i]) && take_word(&rest, ")");
	}
	if (ok && rest[strspn(rest, " ")] == '\0')
		return expression;

	ereport(
		ERROR, errcode(ERRCODE_FDW_INVALID_COLUMN_NAME),
		errmsg("invalid subscript \"%s\" for field %s", subscripts,
			   field_label(field)),
		field_expression_of(field).occurrences.kind == SUBSCRIPT_NONE &&
				!field->is_multiple
			? errdetail("The field is neither MU nor periodic.")
			: errhint(
				  "Valid subscripts are (i), (i-j), (LAST), (i-LAST) and (COUNT), with i and j from 1 to %d.",
				  ADA_MAX_OCCURRENCES));
}

FieldExpression
field_expression_look_up(const AdaFdt *fdt, const char *text)
{
	/* A column's name may have parentheses of its own. */
	const AdaField *field = ada_fdt_lookup(fdt, string_to_engine(text));
	int length = field != NULL ? (int) strlen(text)
							   : field_expression_name_length(text);

	if (field == NULL)
		field = ada_fdt_lookup(fdt, string_to_engine(pnstrdup(text, length)));
	return field != NULL ? field_expression_parse(field, text + length)
						 : (FieldExpression){0};
}

static void
append_subscript(Subscript subscript, StringInfo out)
{
	if (subscript.kind == SUBSCRIPT_ALL || subscript.kind == SUBSCRIPT_TO_LAST)
		appendStringInfo(out, "%d-N", subscript.first);
	else if (subscript.kind == SUBSCRIPT_RANGE)
		appendStringInfo(out, "%d-%d", subscript.first, subscript.last);
	else if (subscript.kind == SUBSCRIPT_ONE)
		appendStringInfo(out, "%d", subscript.first);
	else if (subscript.kind != SUBSCRIPT_NONE)
		appendStringInfoChar(out,
							 subscript.kind == SUBSCRIPT_LAST ? 'N' : 'C');
}

void
field_expression_to_format(const FieldExpression *expression, StringInfo out)
{
	const AdaField *field = expression->field;
	bool is_nested = expression->occurrences.kind != SUBSCRIPT_NONE &&
					 expression->values.kind != SUBSCRIPT_NONE &&
					 expression->values.kind != SUBSCRIPT_COUNT;

	if (expression->occurrences.kind == SUBSCRIPT_COUNT)
	{
		appendStringInfo(out, "%sC",
						 field->periodic != NULL ? field->periodic->name
												 : field->name);
		return;
	}
	appendStringInfo(out, "%s", field->name);
	append_subscript(expression->occurrences, out);
	appendStringInfo(out, "%s", is_nested ? "(" : "");
	append_subscript(expression->values, out);
	appendStringInfo(out, "%s", is_nested ? ")" : "");
}
