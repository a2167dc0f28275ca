/*
 * histogram.c
 *	  adabas_histogram: a descriptor's values and their counts, as by L9.
 *
 * It follows Adabas, not SQL: values come in the order of their stored bytes,
 * and neither NULL nor the empty value of an NU field is among them.
 */
#include "postgres.h"

#include "catalog/pg_type.h"
#include "funcapi.h"
#include "utils/builtins.h"
#include "utils/lsyscache.h"
#include "utils/memutils.h"
#include "utils/snapmgr.h"

#include "base/host.h"
#include "functions/arguments.h"
#include "live/live.h"

enum
{
	ARG_TABLE,
	ARG_DESCRIPTOR,
	ARG_FROM,
	ARG_TO,
	ARG_DESCENDING
};

typedef struct Histogram
{
	const AdaField *descriptor;
	Conversion conversion;
	bool is_through_text; /* bounds and values are that type's text */
	FmgrInfo output;
	Oid domain; /* if that is what the caller wants */
	MemoryContext row_context;
} Histogram;

/* A column's options, such as "scale", hold for its histogram too. */
static void
choose_conversion(Histogram *histogram, const BoundTable *table, Oid wanted)
{
	const Column *column = bound_table_column(table, histogram->descriptor);
	Conversion *conversion = &histogram->conversion;
	bool is_varlena;
	Oid output;

	*conversion = *conversion_of(column, histogram->descriptor);
	if (wanted != TEXTOID && getBaseType(wanted) != conversion->type)
		conversion_init(conversion, histogram->descriptor, wanted, -1,
						conversion->scale, conversion->mask);
	histogram->domain = getBaseType(wanted) != wanted ? wanted : InvalidOid;
	histogram->is_through_text =
		wanted == TEXTOID && conversion->type != TEXTOID;
	getTypeOutputInfo(conversion->type, &output, &is_varlena);
	fmgr_info(output, &histogram->output);
}

static AdaValueSet
super_values(const Histogram *histogram, AdaComparator comparator, Datum datum)
{
	bool is_text = histogram->conversion.type != BYTEAOID;
	AdaBytes bound =
		is_text ? text_to_engine(ada_bytes_of_string(OutputFunctionCall(
					  (FmgrInfo *) &histogram->output, datum)))
				: bytes_of_datum(datum);
	AdaValueSet values;
	AdaError error;

	if (!ada_set_of_super_bound(current_arena(), histogram->descriptor,
								comparator, bound, is_text, &values, &error))
		raise_engine_error(&error);
	return values;
}

/* The values on the inner side of an inclusive bound. */
static AdaValueSet
values_within(const Histogram *histogram, AdaComparator comparator,
			  Datum datum)
{
	const Conversion *conversion = &histogram->conversion;
	AdaOrder order = ada_field_order(histogram->descriptor);
	Placement placement = PLACED_AT;
	AdaBytes value;

	if (histogram->is_through_text)
	{
		Oid input;
		Oid parameter;

		getTypeInputInfo(conversion->type, &input, &parameter);
		datum = OidInputFunctionCall(input, TextDatumGetCString(datum),
									 parameter, -1);
	}
	if (histogram->descriptor->kind == ADA_SUPER)
		return super_values(histogram, comparator, datum);
	if (order != ADA_BY_BYTES &&
		conversion_compares_with(conversion, conversion->type) &&
		conversion->kind != DATUM_BYTEA)
		placement = place_datum(conversion, conversion->type, datum, &value);
	else
		value = ada_value_significant(histogram->descriptor,
									  value_of_datum(conversion, datum));

	if (placement == PLACED_BELOW_ALL || placement == PLACED_ABOVE_ALL)
		return (placement == PLACED_BELOW_ALL) == (comparator == ADA_GE)
				   ? ada_set_of_all(order)
				   : (AdaValueSet){.order = order};
	return ada_set_comparing(current_arena(), order,
							 placement == PLACED_AFTER && comparator == ADA_GE
								 ? ADA_GT
								 : comparator,
							 value);
}

static AdaValueSet
values_to_read(const Histogram *histogram, FunctionCallInfo fcinfo)
{
	AdaValueSet values =
		ada_set_of_all(ada_field_order(histogram->descriptor));

	for (int arg = ARG_FROM; arg <= ARG_TO; arg++)
	{
		AdaValueSet within;

		if (PG_ARGISNULL(arg))
			continue;
		within = values_within(histogram, arg == ARG_FROM ? ADA_GE : ADA_LE,
							   PG_GETARG_DATUM(arg));
		values = ada_set_intersection(current_arena(), &values, &within);
	}
	return values;
}

static void
put_entry(Histogram *histogram, const AdaListEntry *entry,
		  ReturnSetInfo *result)
{
	MemoryContext caller = MemoryContextSwitchTo(histogram->row_context);
	Datum values[] = {0, Int64GetDatum(entry->count),
					  Int32GetDatum(entry->occurrence)};
	bool nulls[] = {false, false, entry->occurrence == 0};

	values[0] =
		datum_of_value(&histogram->conversion, entry->value, &nulls[0]);
	if (histogram->is_through_text && !nulls[0])
		values[0] = CStringGetTextDatum(
			OutputFunctionCall(&histogram->output, values[0]));
	if (OidIsValid(histogram->domain))
		domain_check(values[0], nulls[0], histogram->domain, NULL, NULL);
	tuplestore_putvalues(result->setResult, result->setDesc, values, nulls);
	MemoryContextSwitchTo(caller);
	MemoryContextReset(histogram->row_context);
}

static const AdaField *
find_descriptor(BoundTable *table, const char *name)
{
	const AdaField *field = bound_table_field(table, name);

	if (!ada_field_has(field, ADA_DE) || field->kind == ADA_PHONETIC)
		ereport(ERROR, errcode(ERRCODE_WRONG_OBJECT_TYPE),
				errmsg(field->kind == ADA_PHONETIC
						   ? "phonetic descriptor %s has no histogram"
						   : "field %s is not a descriptor",
					   field_label(field)),
				errhint("Use GROUP BY, which works on any column."));
	return field;
}

static void
read_stored(Histogram *histogram, AdaFile *file, const AdaValueSet *values,
			bool descending, ReturnSetInfo *result)
{
	AdaReader *reader = ada_reader_open(current_arena(), file);
	AdaListEntry entry;

	store_require_lists(file, histogram->descriptor);
	ada_histogram_start(reader, NULL, histogram->descriptor, values,
						descending);
	while (ada_histogram_next(reader, &entry))
		put_entry(histogram, &entry, result);
	ada_reader_close(reader);
}

static void
read_live(Histogram *histogram, const LiveFile *file,
		  const AdaValueSet *values, bool descending, ReturnSetInfo *result)
{
	LiveReader *reader = live_reader_create(file);
	const AdaRemoteRead *read;

	live_reader_start(reader,
					  (AdaRemoteRequest){.descriptor = histogram->descriptor,
										 .values = values,
										 .descending = descending});
	while (values->count > 0 && (read = live_reader_next(reader)) != NULL)
		put_entry(histogram, &read->entry, result);
}

PG_FUNCTION_INFO_V1(adabas_histogram);

Datum
adabas_histogram(PG_FUNCTION_ARGS)
{
	ReturnSetInfo *result = (ReturnSetInfo *) fcinfo->resultinfo;
	bool descending = boolean_argument(fcinfo, ARG_DESCENDING);
	const LiveFile *live = NULL;
	Histogram histogram;
	AdaValueSet values;
	BoundTable *table;

	InitMaterializedSRF(fcinfo, 0);
	if (PG_ARGISNULL(ARG_TABLE) || PG_ARGISNULL(ARG_DESCRIPTOR))
		return (Datum) 0;
	table = table_is_live(PG_GETARG_OID(ARG_TABLE))
				? live_table_open(PG_GETARG_OID(ARG_TABLE), &live)
				: bound_table_open(PG_GETARG_OID(ARG_TABLE), ACL_SELECT,
								   STORE_READ, GetActiveSnapshot());
	histogram.row_context = AllocSetContextCreate(
		CurrentMemoryContext, "Adabas histogram row", ALLOCSET_DEFAULT_SIZES);
	histogram.descriptor = find_descriptor(
		table, text_to_cstring(PG_GETARG_TEXT_PP(ARG_DESCRIPTOR)));
	choose_conversion(&histogram, table,
					  TupleDescAttr(result->setDesc, 0)->atttypid);
	values = values_to_read(&histogram, fcinfo);
	if (live != NULL)
		read_live(&histogram, live, &values, descending, result);
	else
		read_stored(&histogram, table->file, &values, descending, result);
	bound_table_close(table);
	return (Datum) 0;
}
