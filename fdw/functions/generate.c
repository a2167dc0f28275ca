/*
 * generate.c
 *	  adabas_generate and adabas_generate_format_buffer.
 *
 * This side turns columns and field expressions into selections.  It plays the
 * part of the data dictionary: a column's name is the field's synonym, and the
 * number of occurrences comes from the caller or the FDT.
 */
#include "postgres.h"

#include "fmgr.h"
#include "miscadmin.h"
#include "utils/acl.h"
#include "utils/array.h"
#include "utils/builtins.h"
#include "utils/jsonb.h"
#include "utils/lsyscache.h"
#include "utils/rel.h"
#include "utils/snapmgr.h"

#include "adabas/generate.h"
#include "base/host.h"
#include "table/bound_table.h"

/* Both functions begin with the same four. */
enum
{
	ARG_TABLE,
	ARG_LANGUAGE,
	ARG_FIELDS,
	ARG_OCCURRENCES,
	ARG_PREFIX,
	ARG_SUFFIX,
	ARG_INDEXED,
	ARG_STATIC,
	ARG_SIGNED,
	ARG_ALIAS,
	ARG_CURSOR_NAME,
	ARG_NAME_LENGTH
};

typedef struct Selector
{
	BoundTable *table;
	int *occurrences; /* by AdaField.index; 0 if unknown */
	AdaSelection *selections;
	int nselections;
	int capacity;
} Selector;

static const Column *
find_column(const BoundTable *table, const char *name)
{
	AttrNumber attnum = get_attnum(RelationGetRelid(table->relation), name);

	return attnum > 0 ? &table->map->columns[attnum - 1] : NULL;
}

static void
set_occurrences(Selector *selector, const char *name, const JsonbValue *value)
{
	const BoundTable *table = selector->table;
	const Column *column = find_column(table, name);
	const AdaField *field =
		column ? column->source.field
			   : ada_fdt_lookup(table->map->fdt, string_to_engine(name));
	int count = 0;

	if (field == NULL ||
		!(ada_field_repeats(field) || field->kind == ADA_PERIODIC_GROUP))
		ereport(ERROR, errcode(ERRCODE_UNDEFINED_COLUMN),
				errmsg("foreign table \"%s\" has no repeating field \"%s\"",
					   table->map->name, name));
	if (value->type == jbvNumeric)
		count = DatumGetInt32(DirectFunctionCall1(
			numeric_int4, NumericGetDatum(value->val.numeric)));
	if (count < 1 || count > ADA_MAX_OCCURRENCES)
		ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
				errmsg("occurrences of \"%s\" must be a number from 1 to %d",
					   name, ADA_MAX_OCCURRENCES));
	if (!field->is_multiple && field->periodic != NULL)
		field = field->periodic;
	selector->occurrences[field->index] = count;
}

static void
read_occurrences(Selector *selector, Jsonb *object)
{
	JsonbIterator *iterator = JsonbIteratorInit(&object->root);
	JsonbIteratorToken token;
	JsonbValue value;
	const char *name = "";

	if (!JB_ROOT_IS_OBJECT(object))
		ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
				errmsg("occurrences must be a JSON object"));
	while ((token = JsonbIteratorNext(&iterator, &value, true)) != WJB_DONE)
	{
		if (token == WJB_KEY)
			name = pnstrdup(value.val.string.val, value.val.string.len);
		else if (token == WJB_VALUE)
			set_occurrences(selector, name, &value);
	}
}

/* "repeater" is the MU field or the PE group that the subscript counts in. */
static AdaSpan
span_of(const Selector *selector, const AdaField *repeater,
		Subscript subscript)
{
	int known = selector->occurrences[repeater->index];
	AdaSpan all = {.first = 1, .is_array = true};

	if (known == 0)
		known = repeater->fixed_count;
	all.last = known > 0 ? known : ADA_DEFAULT_OCCURRENCES;

	if (subscript.kind == SUBSCRIPT_LAST)
		return (AdaSpan){.first = 0};
	if (subscript.kind == SUBSCRIPT_TO_LAST)
		return (AdaSpan){
			subscript.first,
			Max(Max(known, subscript.first), ADA_DEFAULT_OCCURRENCES), true,
			true};
	if (subscript.kind != SUBSCRIPT_ONE && subscript.kind != SUBSCRIPT_RANGE)
		return all;
	if (known == 0 || subscript.last <= known)
		return (AdaSpan){subscript.first, subscript.last,
						 subscript.kind == SUBSCRIPT_RANGE, false};
	ereport(WARNING, errcode(ERRCODE_ARRAY_SUBSCRIPT_ERROR),
			errmsg("occurrence number %d of field %s is ignored",
				   subscript.last, field_label(repeater)),
			errdetail("It is greater than %d.", known));
	return all;
}

static const char *
name_of(const BoundTable *table, const AdaField *field)
{
	const Column *column = bound_table_column(table, field);

	if (column != NULL)
		return string_to_engine(column->name);
	return field->long_name != NULL ? field->long_name : field->name;
}

static AdaSelection
selection_of(const Selector *selector, FieldExpression expression)
{
	const AdaField *field = expression.field;
	AdaSelection selection = {.field = field,
							  .name = name_of(selector->table, field)};

	if (expression.occurrences.kind == SUBSCRIPT_COUNT)
		selection.counted = ADA_COUNTS_OCCURRENCES;
	else if (expression.values.kind == SUBSCRIPT_COUNT)
		selection.counted = ADA_COUNTS_VALUES;
	if (field_expression_of(field).occurrences.kind != SUBSCRIPT_NONE)
		selection.occurrences =
			span_of(selector, field->periodic ? field->periodic : field,
					expression.occurrences);
	if (field->is_multiple)
		selection.values = span_of(selector, field, expression.values);
	return selection;
}

static void
add_member(AdaSelection *group, AdaSelection member)
{
	group->members = ada_resize(current_arena(), group->members,
								(group->nmembers + 1) * sizeof(AdaSelection));
	group->members[group->nmembers++] = member;
}

static AdaSelection *
add_selection(Selector *selector, AdaSelection selection)
{
	ADA_RESERVE(current_arena(), selector->selections, selector->capacity,
				selector->nselections + 1);
	selector->selections[selector->nselections] = selection;
	return &selector->selections[selector->nselections++];
}

static AdaSelection *
select_expression(Selector *selector, FieldExpression expression)
{
	const AdaFdt *fdt = selector->table->map->fdt;
	const AdaField *field = expression.field;
	AdaSelection *selection =
		add_selection(selector, selection_of(selector, expression));

	for (int i = field->index + 1;
		 ada_field_is_group(field) && i < fdt->nfields &&
		 fdt->fields[i]->level > field->level;
		 i++)
	{
		if (fdt->fields[i]->kind == ADA_ELEMENTARY)
			add_member(selection, selection_of(selector, field_expression_of(
															 fdt->fields[i])));
	}
	return selection;
}

/* A column that shows part of a field gives no right to the whole. */
static void
require_column(const BoundTable *table, const Column *column)
{
	Oid relid = RelationGetRelid(table->relation);

	if (pg_class_aclcheck(relid, GetUserId(), ACL_SELECT) != ACLCHECK_OK &&
		pg_attribute_aclcheck(relid, column->attnum, GetUserId(),
							  ACL_SELECT) != ACLCHECK_OK)
		aclcheck_error_col(ACLCHECK_NO_PRIV, OBJECT_COLUMN, table->map->name,
						   column->name);
}

static void
select_column(Selector *selector, const Column *column)
{
	AdaSelection *selection = select_expression(selector, column->source);

	selection->name = string_to_engine(column->name);
	selection->is_named_as_is = true;
	selection->occurrences.is_open = selection->values.is_open = false;
}

/* The members of a PE group come together, where the first of them is. */
static void
select_as_member(Selector *selector, const Column *column)
{
	const AdaField *periodic = column->source.field->periodic;
	AdaSelection member = selection_of(selector, column->source);
	AdaSelection *group = NULL;

	for (int i = 0; i < selector->nselections; i++)
	{
		if (selector->selections[i].field == periodic &&
			!selector->selections[i].is_named_as_is)
			group = &selector->selections[i];
	}
	if (group == NULL)
		group = add_selection(
			selector, selection_of(selector, field_expression_of(periodic)));
	member.name = string_to_engine(column->name);
	add_member(group, member);
}

static void
select_all_columns(Selector *selector)
{
	const TableMap *map = selector->table->map;

	for (int i = 0; i < map->ncolumns; i++)
	{
		const Column *column = &map->columns[i];

		if (column->kind == COLUMN_NO_FIELD || column->kind == COLUMN_ISN ||
			column->source.field->kind > ADA_SUPER)
			continue;
		require_column(selector->table, column);
		if (column->kind == COLUMN_REPEATED &&
			column->source.field->periodic &&
			field_expression_is_whole(&column->source))
			select_as_member(selector, column);
		else
			select_column(selector, column);
	}
}

static void
select_named(Selector *selector, const char *text)
{
	const Column *column = find_column(selector->table, text);
	int length = field_expression_name_length(text);

	if (column != NULL && column->kind != COLUMN_ISN)
	{
		require_column(selector->table, column);
		select_column(selector, column);
	}
	else
		select_expression(
			selector,
			field_expression_parse(
				bound_table_field(selector->table, pnstrdup(text, length)),
				text + length));
}

static void
select_fields(Selector *selector, ArrayType *fields)
{
	ArrayIterator iterator = array_create_iterator(fields, 0, NULL);
	Datum element;
	bool is_null;

	while (array_iterate(iterator, &element, &is_null))
	{
		CHECK_FOR_INTERRUPTS();
		if (is_null)
			ereport(ERROR, errcode(ERRCODE_NULL_VALUE_NOT_ALLOWED),
					errmsg("a field expression cannot be null"));
		select_named(selector, TextDatumGetCString(element));
	}
	array_free_iterator(iterator);
}

/* NULL for an argument is as good as leaving it out. */
static bool
is_given(FunctionCallInfo fcinfo, int number)
{
	return number < PG_NARGS() && !PG_ARGISNULL(number);
}

static const char *
text_argument(FunctionCallInfo fcinfo, int number, const char *otherwise)
{
	return string_to_engine(is_given(fcinfo, number)
								? text_to_cstring(PG_GETARG_TEXT_PP(number))
								: otherwise);
}

static bool
flag_argument(FunctionCallInfo fcinfo, int number)
{
	return is_given(fcinfo, number) && PG_GETARG_BOOL(number);
}

static AdaGenerateOptions
read_options(FunctionCallInfo fcinfo, const BoundTable *table)
{
	return (AdaGenerateOptions){
		.language = text_argument(fcinfo, ARG_LANGUAGE, ""),
		.record_name = text_argument(fcinfo, ARG_ALIAS, table->map->name),
		.cursor_name = text_argument(fcinfo, ARG_CURSOR_NAME, ""),
		.prefix = text_argument(fcinfo, ARG_PREFIX, ""),
		.suffix = text_argument(fcinfo, ARG_SUFFIX, ""),
		.name_length = is_given(fcinfo, ARG_NAME_LENGTH)
						   ? PG_GETARG_INT32(ARG_NAME_LENGTH)
						   : 0,
		.is_indexed = flag_argument(fcinfo, ARG_INDEXED),
		.is_static = flag_argument(fcinfo, ARG_STATIC),
		.is_signed = flag_argument(fcinfo, ARG_SIGNED)};
}

static AdaGenerated
generate(FunctionCallInfo fcinfo)
{
	BoundTable *table = bound_table_open(PG_GETARG_OID(ARG_TABLE), ACL_SELECT,
										 STORE_INSPECT, GetActiveSnapshot());
	AdaGenerateOptions options = read_options(fcinfo, table);
	Selector selector = {.table = table,
						 .occurrences =
							 palloc0(table->map->fdt->nfields * sizeof(int))};
	AdaGenerated generated;
	AdaError error;

	if (is_given(fcinfo, ARG_OCCURRENCES))
		read_occurrences(&selector, PG_GETARG_JSONB_P(ARG_OCCURRENCES));
	if (is_given(fcinfo, ARG_FIELDS))
		select_fields(&selector, PG_GETARG_ARRAYTYPE_P(ARG_FIELDS));
	else
		select_all_columns(&selector);
	if (!ada_generate(current_arena(), selector.selections,
					  selector.nselections, &options, &generated, &error))
		raise_engine_error(&error);
	bound_table_close(table);
	return generated;
}

PG_FUNCTION_INFO_V1(adabas_generate);
PG_FUNCTION_INFO_V1(adabas_generate_format_buffer);

Datum
adabas_generate(PG_FUNCTION_ARGS)
{
	if (PG_ARGISNULL(ARG_TABLE) || PG_ARGISNULL(ARG_LANGUAGE))
		PG_RETURN_NULL();
	PG_RETURN_TEXT_P(cstring_to_text(generate(fcinfo).declarations));
}

Datum
adabas_generate_format_buffer(PG_FUNCTION_ARGS)
{
	if (PG_ARGISNULL(ARG_TABLE) || PG_ARGISNULL(ARG_LANGUAGE))
		PG_RETURN_NULL();
	PG_RETURN_TEXT_P(cstring_to_text(generate(fcinfo).format_buffer));
}
