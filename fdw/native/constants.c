/*
 * constants.c
 *	  A statement's constants as SQL's, and its host variables as parameters.
 */
#include "postgres.h"

#include "utils/builtins.h"
#include "utils/numeric.h"

#include "native/program_values.h"
#include "native/translator.h"

/* A variable that is used as two types becomes two parameters. */
const char *
parameter_sql(Translator *translator, ParameterKind kind,
			  const AdaSqlWord *word, Oid type, const Conversion *conversion)
{
	Parameter *added = palloc(sizeof(Parameter));
	ListCell *cell;

	CHECK_FOR_INTERRUPTS();
	*added = (Parameter){kind, text_of(word), *word, type, conversion};
	foreach(cell, translator->parameters)
	{
		const Parameter *known = lfirst(cell);

		if (known->kind == kind && known->type == type &&
			known->conversion == conversion &&
			strcmp(known->name, added->name) == 0)
			return psprintf("$%d", foreach_current_index(cell) + 1);
	}
	translator->parameters = lappend(translator->parameters, added);
	return psprintf("$%d", list_length(translator->parameters));
}

const char *
text_sql(Translator *translator, const AdaSqlWord *word)
{
	return word->is_variable ? parameter_sql(translator, PARAMETER_VALUE, word,
											 TEXTOID, NULL)
							 : quote_literal_cstr(text_of(word));
}

const char *
given_isn_sql(Translator *translator, const AdaSqlWord *word)
{
	ErrorContextCallback context = {error_context_stack, describe_value,
									(void *) word};
	int64 isn;

	if (word->is_variable)
		return parameter_sql(translator, PARAMETER_VALUE, word, INT8OID, NULL);
	error_context_stack = &context;
	isn = DatumGetInt64(datum_of_text(INT8OID, text_of(word)));
	error_context_stack = context.previous;
	return psprintf(INT64_FORMAT, isn);
}

const char *
index_sql(Translator *translator, const AdaSqlWord *word)
{
	return word->is_variable ? parameter_sql(translator, PARAMETER_INDEX, word,
											 INT4OID, NULL)
							 : word->text + strspn(word->text, "0");
}

static bool
is_number(const Conversion *conversion)
{
	return conversion->kind == DATUM_INTEGER ||
		   conversion->kind == DATUM_NUMERIC;
}

/* Programs pad text with blanks, which Adabas ignores and SQL does not. */
static bool
drops_blanks(const Conversion *conversion)
{
	return conversion->kind == DATUM_TEXT &&
		   !ada_field_has(conversion->field, ADA_NB);
}

static const char *
constant_sql(const Conversion *conversion, const char *text, bool is_written)
{
	size_t length;
	Datum datum;

	text = input_text(conversion, text, is_written);
	if (text == NULL)
		return "NULL";
	if (is_written)
		check_written_text(conversion, text);
	datum = datum_of_text(
		is_number(conversion) ? NUMERICOID : conversion->type, text);
	if (is_number(conversion) && !numeric_is_nan(DatumGetNumeric(datum)) &&
		!numeric_is_inf(DatumGetNumeric(datum)))
		return DatumGetCString(DirectFunctionCall1(numeric_out, datum));
	length = strlen(text);
	while (drops_blanks(conversion) && length > 0 && text[length - 1] == ' ')
		length--;
	return quote_literal_cstr(pnstrdup(text, length));
}

const char *
value_sql(Translator *translator, ParameterKind kind, const AdaSqlWord *word,
		  const Conversion *conversion)
{
	ErrorContextCallback context = {error_context_stack, describe_value,
									(void *) word};
	bool is_written = kind != PARAMETER_VALUE;
	const char *sql;

	if (word->is_variable)
	{
		sql = parameter_sql(
			translator, kind, word,
			conversion->kind == DATUM_TEXT ? TEXTOID : conversion->type,
			is_written || conversion->kind == DATUM_MOMENT ? conversion
														   : NULL);
		return !is_written && drops_blanks(conversion)
				   ? psprintf("rtrim(%s)", sql)
				   : sql;
	}
	error_context_stack = &context;
	sql = constant_sql(conversion, text_of(word), is_written);
	error_context_stack = context.previous;
	return sql;
}

const char *
empty_sql(const Conversion *conversion)
{
	if (conversion->kind == DATUM_TEXT)
		return "''";
	return is_number(conversion) || conversion->kind == DATUM_FLOAT ? "0"
																	: NULL;
}
