/*
 * row_read.c
 *	  Records as rows.  Only the wanted fields are decoded.
 */
#include "postgres.h"

#include "catalog/pg_type.h"
#include "miscadmin.h"
#include "utils/array.h"
#include "utils/builtins.h"
#include "utils/json.h"
#include "utils/jsonb.h"

#include "base/host.h"
#include "table/quick_datum.h"
#include "table/row.h"

#define SMALL_ARRAY 32

#define SPACE_FOR_COLUMN 128

/* How one column is read. */
typedef struct Step
{
	const Column *column;
	const AdaBytes *slot;
	int index; /* in the row */
	QuickKind quick;
} Step;

struct RowReader
{
	const TableMap *map;
	Step *steps;
	int nsteps;
	AdaBytes *slots; /* of the current record, up to the last that is wanted */
	int nslots;
	DatumSpace space; /* empty unless a row may overwrite the last */

	/* For error messages. */
	const Column *column;
	AdaIsn isn;
};

/* The elements of an array, which begin on the stack. */
typedef struct Elements
{
	Datum *values;
	bool *nulls;
	size_t count;
	size_t capacity;
	Datum first_values[SMALL_ARRAY];
	bool first_nulls[SMALL_ARRAY];
} Elements;

static inline void
elements_init(Elements *elements)
{
	elements->values = elements->first_values;
	elements->nulls = elements->first_nulls;
	elements->count = 0;
	elements->capacity = SMALL_ARRAY;
}

static void
elements_grow(Elements *elements)
{
	CHECK_FOR_INTERRUPTS();
	elements->capacity *= 2;
	elements->values =
		memcpy(palloc(sizeof(Datum) * elements->capacity), elements->values,
			   sizeof(Datum) * elements->count);
	elements->nulls =
		memcpy(palloc(elements->capacity), elements->nulls, elements->count);
}

static inline void
elements_add(Elements *elements, const Column *column, AdaBytes value)
{
	if (elements->count == elements->capacity)
		elements_grow(elements);
	elements->values[elements->count] = datum_of_value(
		&column->conversion, value, &elements->nulls[elements->count]);
	elements->count++;
}

/* The one element, or the array of all with "width" to a row. */
static Datum
elements_finish(const Elements *elements, const Column *column, int width,
				bool *is_null)
{
	const Conversion *conversion = &column->conversion;
	int dimensions[] = {(int) elements->count, width};
	int lower_bounds[] = {1, 1};

	if (column->dimensions == 0)
	{
		*is_null = elements->count == 0 || elements->nulls[0];
		return *is_null ? (Datum) 0 : elements->values[0];
	}
	*is_null = false;
	if (column->dimensions == 2 && width > 0)
		dimensions[0] /= width;
	return PointerGetDatum(construct_md_array(
		elements->values, elements->nulls, column->dimensions, dimensions,
		lower_bounds, column->value_type, conversion->typlen,
		conversion->typbyval, conversion->typalign));
}

/* The items of a slot that a subscript selects. */
typedef struct Selection
{
	AdaItems items;
	int left;
} Selection;

/* A subscript for one item always gives one, absent if need be. */
static inline Selection
select_items(AdaBytes slot, Subscript subscript)
{
	Selection selection = {ada_items(slot), 1};
	int first = subscript.kind == SUBSCRIPT_LAST ? selection.items.count
												 : subscript.first;
	AdaBytes skipped;

	while (selection.items.taken < first - 1 &&
		   ada_items_next(&selection.items, &skipped))
		continue;
	if (subscript_is_array(subscript))
		selection.left =
			Max(Min(subscript.last, selection.items.count) - first + 1, 0);
	return selection;
}

static inline bool
next_selected(Selection *selection, AdaBytes *item)
{
	if (selection->left == 0)
		return false;
	selection->left--;
	if (!ada_items_next(&selection->items, item))
		*item = ADA_ABSENT;
	return true;
}

static void
add_count(Elements *elements, const Column *column, AdaBytes slot)
{
	AdaNumber count = ada_number_of_integer(ada_items(slot).count);

	elements_add(elements, column, ada_number_bytes(&count));
}

/* Adds what the column takes from one slot of its field. */
static inline void
add_slot(Elements *elements, const Column *column, AdaBytes slot)
{
	const FieldExpression *source = &column->source;
	Selection values;
	AdaBytes value;

	if (source->values.kind == SUBSCRIPT_NONE)
		elements_add(elements, column, ada_slot_value(source->field, slot));
	else if (source->values.kind == SUBSCRIPT_COUNT)
		add_count(elements, column, slot);
	else
	{
		for (values = select_items(slot, source->values);
			 next_selected(&values, &value);)
			elements_add(elements, column,
						 ada_slot_value(source->field, value));
	}
}

/* The most values that the column takes from any occurrence. */
static int
widest_occurrence(const FieldExpression *source, AdaBytes slot)
{
	Selection occurrences = select_items(slot, source->occurrences);
	AdaBytes occurrence;
	int width = 0;

	while (next_selected(&occurrences, &occurrence))
	{
		int count =
			select_items(ada_find_slot(occurrence, source->field->slot),
						 source->values)
				.left;

		width = Max(width, count);
	}
	return width;
}

static Datum
read_repeated(const Column *column, AdaBytes slot, bool *is_null)
{
	const FieldExpression *source = &column->source;
	int width = column->dimensions == 2 ? widest_occurrence(source, slot) : 0;
	Selection occurrences;
	AdaBytes occurrence;
	Elements elements;

	elements_init(&elements);
	if (source->occurrences.kind == SUBSCRIPT_NONE)
		add_slot(&elements, column, slot);
	else if (source->occurrences.kind == SUBSCRIPT_COUNT)
		add_count(&elements, column, slot);
	else
	{
		for (occurrences = select_items(slot, source->occurrences);
			 next_selected(&occurrences, &occurrence);)
		{
			size_t end = elements.count + width;

			add_slot(&elements, column,
					 ada_find_slot(occurrence, source->field->slot));
			while (elements.count < end)
				elements_add(&elements, column, ADA_ABSENT);
		}
	}
	return elements_finish(&elements, column, width, is_null);
}

typedef struct DerivedRead
{
	const Column *column;
	Elements elements;
} DerivedRead;

static bool
add_derived_value(void *arg, AdaBytes value, int occurrence)
{
	DerivedRead *read = arg;

	elements_add(&read->elements, read->column, value);
	return true;
}

/* A value that its parents suppress is NULL, or is left out of an array. */
static Datum
read_derived(const Column *column, AdaBytes record, bool *is_null)
{
	AdaBuffer scratch = {.arena = current_arena()};
	DerivedRead read;

	read.column = column;
	elements_init(&read.elements);
	ada_visit_values(column->source.field, record, &scratch, add_derived_value,
					 &read);
	return elements_finish(&read.elements, column, 0, is_null);
}

static JsonbValue
json_string(const char *string)
{
	return (JsonbValue){.type = jbvString,
						.val.string = {(int) strlen(string), (char *) string}};
}

/* As to_jsonb would show the field's default column. */
static JsonbValue
json_of_value(const Conversion *conversion, AdaBytes stored)
{
	bool is_null;
	Datum datum = datum_of_value(conversion, stored, &is_null);
	PGFunction to_numeric = conversion->type == INT2OID     ? int2_numeric
							: conversion->type == INT4OID   ? int4_numeric
							: conversion->type == INT8OID   ? int8_numeric
							: conversion->type == FLOAT4OID ? float4_numeric
							: conversion->type == FLOAT8OID ? float8_numeric
															: numeric_uplus;
	Numeric number;

	if (is_null)
		return (JsonbValue){.type = jbvNull};
	if (conversion->kind == DATUM_BOOLEAN)
		return (JsonbValue){.type = jbvBool,
							.val.boolean = DatumGetBool(datum)};
	if (conversion->kind == DATUM_TEXT)
		return json_string(TextDatumGetCString(datum));
	if (conversion->kind == DATUM_BYTEA)
		return json_string(
			DatumGetCString(DirectFunctionCall1(byteaout, datum)));
	if (conversion->kind == DATUM_MOMENT)
		return json_string(
			JsonEncodeDateTime(NULL, datum, conversion->type, NULL));
	number = DatumGetNumeric(DirectFunctionCall1(to_numeric, datum));
	if (numeric_is_nan(number) || numeric_is_inf(number))
		return json_string(DatumGetCString(
			DirectFunctionCall1(numeric_out, NumericGetDatum(number))));
	return (JsonbValue){.type = jbvNumeric, .val.numeric = number};
}

static void
push_member(JsonbParseState **state, const Conversion *conversion,
			AdaBytes slot)
{
	const AdaField *field = conversion->field;
	JsonbValue json = json_string(field->long_name != NULL
									  ? string_from_engine(field->long_name)
									  : field->name);
	AdaBytes value;

	pushJsonbValue(state, WJB_KEY, &json);
	if (!field->is_multiple)
	{
		json = json_of_value(conversion, ada_slot_value(field, slot));
		pushJsonbValue(state, WJB_VALUE, &json);
		return;
	}
	pushJsonbValue(state, WJB_BEGIN_ARRAY, NULL);
	for (AdaItems values = ada_items(slot); ada_items_next(&values, &value);)
	{
		json = json_of_value(conversion, value);
		pushJsonbValue(state, WJB_ELEM, &json);
	}
	pushJsonbValue(state, WJB_END_ARRAY, NULL);
}

/* An object for each occurrence. */
static Datum
read_group(const Column *column, AdaBytes slot)
{
	Selection occurrences = select_items(slot, column->source.occurrences);
	bool is_array = subscript_is_array(column->source.occurrences);
	JsonbParseState *state = NULL;
	JsonbValue *result = NULL;
	AdaBytes occurrence;

	if (is_array)
		pushJsonbValue(&state, WJB_BEGIN_ARRAY, NULL);
	while (next_selected(&occurrences, &occurrence))
	{
		CHECK_FOR_INTERRUPTS();
		pushJsonbValue(&state, WJB_BEGIN_OBJECT, NULL);
		for (int i = 0; i < column->source.field->nmembers; i++)
			push_member(&state, &column->members[i],
						ada_find_slot(occurrence, i));
		result = pushJsonbValue(&state, WJB_END_OBJECT, NULL);
	}
	if (is_array)
		result = pushJsonbValue(&state, WJB_END_ARRAY, NULL);
	return JsonbPGetDatum(JsonbValueToJsonb(result));
}

/* The slot of the record that a column reads; -1 if none, or more than one. */
static inline int
slot_of_column(const Column *column)
{
	return column->kind == COLUMN_ISN || column->kind == COLUMN_DERIVED
			   ? -1
			   : column->source.field->record_slot;
}

static inline Datum
read_column(const Column *column, const AdaRecord *record, AdaBytes slot,
			bool *is_null)
{
	AdaNumber isn;

	switch (column->kind)
	{
		case COLUMN_SCALAR:
			return datum_of_value(&column->conversion,
								  ada_slot_value(column->source.field, slot),
								  is_null);
		case COLUMN_REPEATED:
			return read_repeated(column, slot, is_null);
		case COLUMN_DERIVED:
			return read_derived(column, record->bytes, is_null);
		case COLUMN_GROUP:
			*is_null = false;
			return read_group(column, slot);
		default:
			isn = ada_number_of_integer(record->isn);
			return datum_of_value(&column->conversion, ada_number_bytes(&isn),
								  is_null);
	}
}

Datum
column_read(const Column *column, const AdaRecord *record, bool *is_null)
{
	return read_column(column, record,
					   ada_find_slot(record->bytes, slot_of_column(column)),
					   is_null);
}

RowReader *
row_reader_create(const TableMap *map, const Bitmapset *attnums)
{
	RowReader *reader = palloc0(sizeof(RowReader));
	bool wants_all = bms_is_member(0, attnums);

	reader->map = map;
	reader->steps = palloc(
		sizeof(Step) * (wants_all ? map->ncolumns : bms_num_members(attnums)));
	for (int i = 0; i < map->ncolumns; i++)
	{
		const Column *column = &map->columns[i];

		if (!(wants_all || bms_is_member(i + 1, attnums)) ||
			column->kind == COLUMN_NO_FIELD)
			continue;
		reader->steps[reader->nsteps++] = (Step){
			column, NULL, i,
			column->kind == COLUMN_SCALAR ? quick_kind_of(&column->conversion)
										  : QUICK_NONE};
		reader->nslots = Max(reader->nslots, slot_of_column(column) + 1);
	}

	/* With one to spare in front, for the columns that have no slot. */
	reader->slots =
		(AdaBytes *) palloc0(sizeof(AdaBytes) * (reader->nslots + 1)) + 1;
	for (int i = 0; i < reader->nsteps; i++)
		reader->steps[i].slot =
			&reader->slots[slot_of_column(reader->steps[i].column)];
	return reader;
}

void
row_reader_reuse_memory(RowReader *reader)
{
	size_t size = (size_t) SPACE_FOR_COLUMN * reader->nsteps;

	reader->space.next = palloc(size);
	reader->space.end = reader->space.next + size;
}

static void
describe_place(void *arg)
{
	const RowReader *reader = arg;

	if (reader->column != NULL)
		errcontext("column \"%s\" of foreign table \"%s\", ISN %u",
				   reader->column->name, reader->map->name, reader->isn);
	else
		errcontext("foreign table \"%s\", ISN %u", reader->map->name,
				   reader->isn);
}

static pg_noinline void
read_with_care(RowReader *reader, const Step *step, const AdaRecord *record,
			   TupleTableSlot *slot)
{
	reader->column = step->column;
	slot->tts_values[step->index] = read_column(
		step->column, record, *step->slot, &slot->tts_isnull[step->index]);
}

void
row_read(RowReader *reader, const AdaRecord *record, TupleTableSlot *slot)
{
	ErrorContextCallback context = {error_context_stack, describe_place,
									reader};
	const Step *end = reader->steps + reader->nsteps;
	DatumSpace space = reader->space;
	Datum *values = slot->tts_values;
	bool *nulls = slot->tts_isnull;

	ExecClearTuple(slot);
	memset(nulls, true, reader->map->ncolumns);
	reader->isn = record->isn;
	reader->column = NULL;
	error_context_stack = &context;
	ada_split_slots(record->bytes, reader->nslots, reader->slots);
	for (const Step *step = reader->steps; step < end; step++)
	{
		if (step->slot->data != NULL &&
			quick_datum(step->quick, &step->column->conversion, *step->slot,
						&space, &values[step->index]))
			nulls[step->index] = false;
		else
			read_with_care(reader, step, record, slot);
	}
	error_context_stack = context.previous;
	ExecStoreVirtualTuple(slot);
	ItemPointerSet(&slot->tts_tid, record->isn, FirstOffsetNumber);
}

const char *
row_reader_format_buffer(const RowReader *reader)
{
	StringInfoData text;

	initStringInfo(&text);
	for (int i = 0; i < reader->nsteps; i++)
	{
		if (reader->steps[i].column->kind == COLUMN_ISN)
			continue;
		if (text.len > 0)
			appendStringInfoChar(&text, ',');
		field_expression_to_format(&reader->steps[i].column->source, &text);
	}
	appendStringInfoChar(&text, '.');
	return text.data;
}
