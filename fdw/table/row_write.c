/*
 * row_write.c
 *	  Rows as records.
 *
 * An array goes to the places that its subscripts name, so that assigning to
 * lang[5] sets the fifth value.  The members of a PE group share one count of
 * occurrences, which is settled once all of them have been written.
 */
#include "postgres.h"

#include "miscadmin.h"
#include "utils/array.h"
#include "utils/datum.h"

#include "base/host.h"
#include "table/row.h"

typedef struct RowWriter
{
	const TableMap *map;
	AdaRecordBuilder *builder;
	const Column *column; /* being written */

	int *replaced; /* for ada_builder_settle; NULL until needed */
	AdaBytes old;  /* the record that is being changed; or absent */
} RowWriter;

/* A column's value as rows of occurrences and columns of MU values. */
typedef struct Grid
{
	Datum *values;
	bool *nulls;
	int rows;
	int columns;
	int skipped_rows; /* before the array's lower bounds */
	int skipped_columns;
} Grid;

static void
fail_array(const Column *column, const char *detail)
{
	ereport(ERROR, errcode(ERRCODE_ARRAY_SUBSCRIPT_ERROR),
			errmsg("array does not fit field %s",
				   field_label(column->source.field)),
			errdetail_internal("%s", detail));
}

/* Takes one dimension of an array for a subscript. */
static void
take_dimension(const Column *column, ArrayType *array, int dimension,
			   Subscript subscript, int *count, int *skipped)
{
	int room = subscript.last - subscript.first + 1;

	*count = ARR_DIMS(array)[dimension];
	if (ARR_LBOUND(array)[dimension] < 1)
		fail_array(column, "Values and occurrences are numbered from 1.");
	*skipped = ARR_LBOUND(array)[dimension] - 1;
	if (*count > room - *skipped)
		fail_array(column, psprintf("There is room for %d elements.", room));
}

static Grid
grid_of_array(const Column *column, Datum datum, bool is_null)
{
	const FieldExpression *source = &column->source;
	const Conversion *conversion = &column->conversion;
	bool has_rows = subscript_is_array(source->occurrences);
	bool has_columns = subscript_is_array(source->values);
	Grid grid = {.rows = !has_rows, .columns = !has_columns};
	ArrayType *array = is_null ? NULL : DatumGetArrayTypeP(datum);
	int count;

	if (array == NULL || ARR_NDIM(array) == 0)
		return grid;
	if (ARR_NDIM(array) != column->dimensions)
		fail_array(
			column,
			column->dimensions == 1
				? "The array must have one dimension."
				: "The array must have two dimensions: occurrence and value.");
	if (has_rows)
		take_dimension(column, array, 0, source->occurrences, &grid.rows,
					   &grid.skipped_rows);
	if (has_columns)
		take_dimension(column, array, has_rows, source->values, &grid.columns,
					   &grid.skipped_columns);
	deconstruct_array(array, ARR_ELEMTYPE(array), conversion->typlen,
					  conversion->typbyval, conversion->typalign, &grid.values,
					  &grid.nulls, &count);
	return grid;
}

/*
 * Setting one element of an array writes all of them.  So an element that says
 * less than its stored value keeps that value for as long as it reads the
 * same.
 */
static AdaBytes
value_to_write(const RowWriter *writer, int occurrence, int number,
			   Datum datum, bool is_null)
{
	const Conversion *conversion = &writer->column->conversion;
	bool says_less = is_null || conversion->ninfinities > 0 ||
					 conversion->mask == ADA_MASK_STCK ||
					 conversion_drops_date(conversion);
	AdaBytes old =
		conversion->hides_values && says_less && writer->old.data != NULL
			? ada_record_value(writer->old, conversion->field, occurrence,
							   number)
			: ADA_ABSENT;
	bool was_null;

	if (is_null)
		return value_is_shown(conversion, old) ? ADA_ABSENT : old;
	if (old.length > 0 &&
		datumIsEqual(datum_of_value(conversion, old, &was_null), datum,
					 conversion->typbyval, conversion->typlen) &&
		!was_null)
		return old;
	return value_of_datum(conversion, datum);
}

static void
set_value(RowWriter *writer, int occurrence, int number, Datum datum,
		  bool is_null)
{
	const Column *column = writer->column;
	AdaBytes value =
		value_to_write(writer, occurrence, number, datum, is_null);
	AdaError error;

	CHECK_FOR_INTERRUPTS();
	if (!ada_builder_set(writer->builder, column->source.field, occurrence,
						 number, value, &error))
		raise_engine_error(&error);
}

static void
write_grid(RowWriter *writer, const Grid *grid)
{
	const Column *column = writer->column;
	const FieldExpression *source = &column->source;

	for (int row = 0; row < grid->rows; row++)
	{
		int occurrence = source->occurrences.first + grid->skipped_rows + row;
		int first = source->values.first + grid->skipped_columns;
		int start = row * grid->columns;
		int length = grid->columns;

		/* NULLs pad the short rows of a two-dimensional array. */
		while (column->dimensions == 2 && length > 0 &&
			   grid->nulls[start + length - 1] &&
			   value_to_write(writer, occurrence, first + length - 1,
							  (Datum) 0, true)
					   .data == NULL)
			length--;
		for (int i = 0; i < length; i++)
			set_value(writer, occurrence, first + i, grid->values[start + i],
					  grid->nulls[start + i]);
	}
}

static void
write_repeated(RowWriter *writer, Datum datum, bool is_null)
{
	const Column *column = writer->column;
	const FieldExpression *source = &column->source;
	const AdaField *group = source->field->periodic;
	Grid grid = {&datum, &is_null, !is_null, 1, 0, 0};

	if (column->dimensions > 0)
		grid = grid_of_array(column, datum, is_null);
	ada_builder_erase(writer->builder, source->field,
					  source->occurrences.first, source->occurrences.last,
					  source->values.first, source->values.last);
	write_grid(writer, &grid);

	if (group != NULL && field_expression_is_whole(source))
	{
		if (writer->replaced == NULL)
			writer->replaced =
				palloc0(sizeof(int) * writer->map->fdt->nfields);
		writer->replaced[source->field->index] =
			grid.skipped_rows + grid.rows + 1;
	}
}

static void
write_column(RowWriter *writer, Datum datum, bool is_null)
{
	const Column *column = writer->column;

	if (column->kind == COLUMN_ISN)
		ereport(
			ERROR, errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
			errmsg("the ISN of a record cannot be changed"),
			errhint(
				"Insert the record under the new ISN, and delete the old one."));
	if (!column->is_writable)
		ereport(
			ERROR, errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
			errmsg("column \"%s\" is read-only", column->name),
			errdetail(
				"Derived descriptors, groups and the LAST and COUNT forms cannot be written."));
	if (column->kind == COLUMN_SCALAR)
		set_value(writer, 1, 1, datum, is_null);
	else
		write_repeated(writer, datum, is_null);
}

static AdaIsn
isn_of_datum(const Column *column, Datum datum)
{
	AdaBytes value = value_of_datum(&column->conversion, datum);
	int64 isn =
		value.length <= sizeof(int64) ? ada_number_to_int64(value) : -1;

	if (isn < 1 || isn > ADA_MAX_ISN)
		ereport(ERROR, errcode(ERRCODE_NUMERIC_VALUE_OUT_OF_RANGE),
				errmsg("ISN is out of range"),
				errdetail("ISNs run from 1 to %u.", ADA_MAX_ISN));
	return (AdaIsn) isn;
}

static void
describe_column(void *arg)
{
	const RowWriter *writer = arg;

	if (writer->column != NULL)
		errcontext("column \"%s\" of foreign table \"%s\"",
				   writer->column->name, writer->map->name);
}

AdaIsn
row_write_new(const TableMap *map, TupleTableSlot *slot,
			  AdaRecordBuilder *builder)
{
	RowWriter writer = {.map = map, .builder = builder};
	ErrorContextCallback context = {error_context_stack, describe_column,
									&writer};
	AdaIsn isn = 0;

	slot_getallattrs(slot);
	ada_builder_load(builder, ADA_ABSENT);
	error_context_stack = &context;
	for (int i = 0; i < map->ncolumns; i++)
	{
		writer.column = &map->columns[i];
		if (slot->tts_isnull[i] || writer.column->kind == COLUMN_NO_FIELD)
			continue;
		if (writer.column->kind == COLUMN_ISN)
			isn = isn_of_datum(writer.column, slot->tts_values[i]);
		else
			write_column(&writer, slot->tts_values[i], false);
	}
	error_context_stack = context.previous;
	if (writer.replaced != NULL)
		ada_builder_settle(builder, map->fdt, writer.replaced);
	return isn;
}

static bool
is_unchanged(const Column *column, TupleTableSlot *slot, const AdaRecord *old)
{
	int i = column->attnum - 1;
	Form_pg_attribute attribute = TupleDescAttr(slot->tts_tupleDescriptor, i);
	bool was_null;
	Datum was = column_read(column, old, &was_null);

	if (was_null || slot->tts_isnull[i])
		return was_null == slot->tts_isnull[i];
	return datum_image_eq(was, slot->tts_values[i], attribute->attbyval,
						  attribute->attlen);
}

void
row_write_changes(const TableMap *map, const Bitmapset *attnums,
				  TupleTableSlot *slot, const AdaRecord *old,
				  AdaRecordBuilder *builder)
{
	RowWriter writer = {.map = map, .builder = builder, .old = old->bytes};
	ErrorContextCallback context = {error_context_stack, describe_column,
									&writer};
	bool takes_all = bms_is_member(0, attnums);

	slot_getallattrs(slot);
	ada_builder_load(builder, old->bytes);
	error_context_stack = &context;
	for (int i = 0; i < map->ncolumns; i++)
	{
		writer.column = &map->columns[i];
		if (writer.column->kind != COLUMN_NO_FIELD &&
			(takes_all || bms_is_member(i + 1, attnums)) &&
			!is_unchanged(writer.column, slot, old))
			write_column(&writer, slot->tts_values[i], slot->tts_isnull[i]);
	}
	error_context_stack = context.previous;
	if (writer.replaced != NULL)
		ada_builder_settle(builder, map->fdt, writer.replaced);
}
