/*
 * variables.c
 *	  Host variables, given as JSON, as the parameters of a translation.
 */
#include "postgres.h"

#include "utils/builtins.h"
#include "utils/jsonb.h"
#include "utils/lsyscache.h"

#include "native/program_values.h"
#include "native/run.h"

static char
folded(char c)
{
	return (char) (c == '-' ? '_' : pg_ascii_tolower(c));
}

static bool
is_other_spelling(const JsonbValue *key, const char *name)
{
	int i = 0;

	while (i < key->val.string.len &&
		   folded(key->val.string.val[i]) == folded(name[i]))
		i++;
	return i == key->val.string.len && name[i] == '\0';
}

/* As it is written; or else in any letter case, and with "_" for "-". */
static JsonbValue *
find_variable(Jsonb *variables, const Parameter *parameter)
{
	const char *name = parameter->name;
	JsonbValue *found = getKeyJsonValueFromContainer(&variables->root, name,
													 (int) strlen(name), NULL);
	JsonbIterator *iterator;
	JsonbIteratorToken token;
	JsonbValue key;

	if (found != NULL)
		return found;
	iterator = JsonbIteratorInit(&variables->root);
	while ((token = JsonbIteratorNext(&iterator, &key, true)) != WJB_DONE)
	{
		CHECK_FOR_INTERRUPTS();
		if (token != WJB_KEY || !is_other_spelling(&key, name))
			continue;
		if (found != NULL)
			ereport(ERROR, errcode(ERRCODE_AMBIGUOUS_PARAMETER),
					errmsg("several keys could stand for variable :%s", name));
		found = getKeyJsonValueFromContainer(
			&variables->root, key.val.string.val, key.val.string.len, NULL);
	}
	return found;
}

/* NULL for SQL's NULL. */
static const char *
scalar_text(const Parameter *parameter, const JsonbValue *value)
{
	bool is_written = parameter->kind >= PARAMETER_WRITTEN;
	const char *text;

	if (value->type == jbvNull && is_written)
		return NULL;
	if (value->type == jbvString)
		text = pnstrdup(value->val.string.val, value->val.string.len);
	else if (value->type == jbvNumeric)
		text = DatumGetCString(DirectFunctionCall1(
			numeric_out, NumericGetDatum(value->val.numeric)));
	else if (value->type == jbvBool)
		text = value->val.boolean ? "true" : "false";
	else
		ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
				errmsg("variable :%s must be a string or a number",
					   parameter->name));
	if (parameter->conversion != NULL)
		text = input_text(parameter->conversion, text, is_written);
	if (is_written && text != NULL)
		check_written_text(parameter->conversion, text);
	return text;
}

static bool
is_array(const JsonbValue *value)
{
	return value->type == jbvBinary &&
		   JsonContainerIsArray(value->val.binary.data);
}

/* As the input function of an array reads it. */
static void
append_element(StringInfo out, const Parameter *parameter,
			   const JsonbValue *value)
{
	const char *text;

	check_stack_depth();
	CHECK_FOR_INTERRUPTS();
	if (is_array(value))
	{
		JsonbContainer *array = value->val.binary.data;

		appendStringInfoChar(out, '{');
		for (uint32 i = 0; i < JsonContainerSize(array); i++)
		{
			appendStringInfoString(out, i > 0 ? "," : "");
			append_element(out, parameter,
						   getIthJsonbValueFromContainer(array, i));
		}
		appendStringInfoChar(out, '}');
		return;
	}
	text = scalar_text(parameter, value);
	appendStringInfoString(out, text != NULL ? "\"" : "NULL");
	for (const char *c = text; c != NULL && *c != '\0'; c++)
		appendStringInfo(out, *c == '"' || *c == '\\' ? "\\%c" : "%c", *c);
	appendStringInfoString(out, text != NULL ? "\"" : "");
}

/* One value can replace all those of an MU field, but not all occurrences. */
static const char *
array_text(const Parameter *parameter, const JsonbValue *value)
{
	StringInfoData text;

	if (!is_array(value) && parameter->conversion->field->periodic != NULL)
		ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
				errmsg("variable :%s must be an array", parameter->name));
	initStringInfo(&text);
	append_element(&text, parameter, value);
	return is_array(value) ? text.data : psprintf("{%s}", text.data);
}

/* A search value may lie between the integers of its column, or beyond them.
 */
static Oid
type_for(const Parameter *parameter, const char *text)
{
	const char *digits = text + (*text == '-');
	size_t length = strspn(digits, "0123456789");

	if (parameter->kind != PARAMETER_VALUE ||
		(parameter->type != INT2OID && parameter->type != INT4OID &&
		 parameter->type != INT8OID))
		return parameter->type;
	return digits[length] == '\0' && length <= 18 ? INT8OID : NUMERICOID;
}

static void
bind_variable(const Parameter *parameter, const List *variables,
			  ParamExternData *bound)
{
	const JsonbValue *value = NULL;
	const char *text = NULL;

	for (int i = 0; value == NULL && i < list_length(variables); i++)
		value = find_variable(list_nth(variables, i), parameter);
	if (value == NULL && parameter->kind != PARAMETER_OPTIONAL)
		ereport(
			ERROR, errcode(ERRCODE_UNDEFINED_PARAMETER),
			errmsg("no value is given for variable :%s", parameter->name),
			errhint(
				"Its key in \"variables\" is its name without the colon."));
	if (value != NULL && value->type != jbvNull &&
		parameter->conversion != NULL &&
		get_element_type(parameter->type) == parameter->conversion->type)
		text = array_text(parameter, value);
	else if (value != NULL)
		text = scalar_text(parameter, value);
	bound->isnull = text == NULL;
	if (text == NULL)
		return;
	bound->ptype = type_for(parameter, text);
	bound->value = datum_of_text(bound->ptype, text);
	if (parameter->kind == PARAMETER_INDEX &&
		(DatumGetInt32(bound->value) < 1 ||
		 DatumGetInt32(bound->value) > ADA_MAX_OCCURRENCES))
		ereport(ERROR, errcode(ERRCODE_ARRAY_SUBSCRIPT_ERROR),
				errmsg("index :%s is not from 1 to %d", parameter->name,
					   ADA_MAX_OCCURRENCES));
}

ParamListInfo
bind_variables(const Translation *translation, const List *variables,
			   int64 cursor_isn)
{
	ParamListInfo list = makeParamList(list_length(translation->parameters));
	ListCell *cell;

	foreach(cell, translation->parameters)
	{
		Parameter *parameter = lfirst(cell);
		ParamExternData *bound = &list->params[foreach_current_index(cell)];
		ErrorContextCallback context = {error_context_stack, describe_value,
										&parameter->place};

		*bound = (ParamExternData){.pflags = PARAM_FLAG_CONST,
								   .ptype = parameter->type};
		error_context_stack = &context;
		if (parameter->kind == PARAMETER_CURSOR)
			bound->value = Int64GetDatum(cursor_isn);
		else
			bind_variable(parameter, variables, bound);
		error_context_stack = context.previous;
	}
	return list;
}
