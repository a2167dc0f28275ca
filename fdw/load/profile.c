/*
 * profile.c
 *	  What is really in the fields of a file.
 *
 * Values are read as their column reads them, so that the range is the one
 * that min() and max() give.  An inverted list has the distinct values of a
 * descriptor.  Those of other fields are estimated in constant memory.
 */
#include "postgres.h"

#include <math.h>

#include "common/hashfn.h"
#include "lib/hyperloglog.h"
#include "utils/builtins.h"
#include "utils/datum.h"
#include "utils/lsyscache.h"
#include "utils/memutils.h"
#include "utils/typcache.h"

#include "base/attempt.h"
#include "base/host.h"
#include "load/load_internal.h"
#include "load/profile.h"

/* 16 kB for each field, for a standard error of 0.8%. */
#define ESTIMATE_BITS 14

typedef struct Tally
{
	FieldProfile profile;
	MemoryContext context; /* of the bounds */
	Conversion conversion;
	TypeCacheEntry *type;
	Oid collation;
	hyperLogLogState hashes;
	uint64 values; /* that are filled */
	bool has_bounds;
	Datum bounds[2];

	/* The value in hand. */
	AdaBytes stored;
	Datum datum;
	bool is_null;

	/* The record in hand. */
	int occurrence;
	int values_in_occurrence;
} Tally;

static Tally *
begin_tally(const BoundTable *table, const AdaField *field)
{
	Tally *tally = palloc0(sizeof(Tally));
	const Column *column = bound_table_column(table, field);

	tally->profile = (FieldProfile){.field = field, .column = column};
	tally->context = CurrentMemoryContext;
	tally->conversion = *conversion_of(column, field);
	tally->type =
		lookup_type_cache(tally->conversion.type, TYPECACHE_CMP_PROC_FINFO);
	tally->collation = column != NULL
						   ? TupleDescAttr(RelationGetDescr(table->relation),
										   column->attnum - 1)
								 ->attcollation
						   : tally->type->typcollation;
	initHyperLogLog(&tally->hashes, ESTIMATE_BITS);
	return tally;
}

static void
read_value(void *arg)
{
	Tally *tally = arg;

	tally->datum =
		datum_of_value(&tally->conversion, tally->stored, &tally->is_null);
}

/* Could reading it raise an error, rather than give NULL? */
static bool
may_be_refused(const Conversion *conversion, AdaBytes stored)
{
	switch (conversion->kind)
	{
		case DATUM_TEXT:
		case DATUM_PADDED:
			return GetDatabaseEncoding() != PG_UTF8 ||
				   (conversion->typmod >= 0 &&
					stored.length + VARHDRSZ > (size_t) conversion->typmod);
		case DATUM_INTEGER:
			return stored.length > (size_t) conversion->typlen;
		case DATUM_NUMERIC:
			return conversion->max_digits >= 0 ||
				   stored.length > sizeof(int64);
		default:
			return conversion->kind == DATUM_THROUGH_TEXT;
	}
}

static void
widen_bounds(Tally *tally)
{
	const Conversion *conversion = &tally->conversion;

	for (int i = 0; i < 2 && OidIsValid(tally->type->cmp_proc); i++)
	{
		MemoryContext caller;
		int order = tally->has_bounds
						? DatumGetInt32(FunctionCall2Coll(
							  &tally->type->cmp_proc_finfo, tally->collation,
							  tally->datum, tally->bounds[i]))
						: 0;

		if (tally->has_bounds && (i == 0 ? order >= 0 : order <= 0))
			continue;
		if (tally->has_bounds && !conversion->typbyval)
			pfree(DatumGetPointer(tally->bounds[i]));
		caller = MemoryContextSwitchTo(tally->context);
		tally->bounds[i] =
			datumCopy(tally->datum, conversion->typbyval, conversion->typlen);
		MemoryContextSwitchTo(caller);
	}
	tally->has_bounds = OidIsValid(tally->type->cmp_proc);
}

/* Characters of text, digits of a number, or else bytes. */
static int
measure(const Tally *tally, bool *is_garbled)
{
	const AdaField *field = tally->profile.field;
	AdaBuffer text = {.arena = current_arena()};
	AdaInteger number;
	int length = 0;

	if (ada_field_is_text(field))
	{
		ada_code_page_decode(field->code_page, tally->stored, &text);
		*is_garbled = text.length > 0 &&
					  memmem(text.data, text.length, ADA_REPLACEMENT_UTF8,
							 strlen(ADA_REPLACEMENT_UTF8)) != NULL &&
					  !(field->code_page->kind == ADA_PAGE_UTF8 &&
						is_valid_utf8(tally->stored));
		for (size_t i = 0; i < text.length; i++)
			length += (text.data[i] & 0xC0) != 0x80;
		return length;
	}
	if (ada_field_order(field) == ADA_BY_FLOAT)
		return field->length;
	if (tally->conversion.kind == DATUM_BYTEA ||
		ada_field_order(field) == ADA_BY_BYTES ||
		!ada_number_to_integer(tally->stored, &number))
		return (int) tally->stored.length;
	while (length < ADA_LENGTHOF(ada_powers_of_ten) &&
		   (number >= ada_powers_of_ten[length] ||
			number <= -ada_powers_of_ten[length]))
		length++;
	return Max(length, 1);
}

static bool
is_filled(const AdaField *field, AdaBytes value)
{
	return value.length > 0 ||
		   (value.data != NULL && ada_field_has(field, ADA_NC));
}

static bool
tally_value(void *arg, AdaBytes value, int occurrence)
{
	Tally *tally = arg;
	FieldProfile *profile = &tally->profile;
	bool is_garbled = false;
	bool is_refused = false;
	int length;

	if (occurrence != tally->occurrence)
		tally->values_in_occurrence = 0;
	tally->occurrence = occurrence;
	tally->values_in_occurrence++;
	profile->max_occurrences =
		Max(profile->max_occurrences, profile->field->is_multiple
										  ? tally->values_in_occurrence
										  : occurrence);
	tally->stored = ada_value_significant(profile->field, value);
	if (!is_filled(profile->field, tally->stored))
		return true;

	CHECK_FOR_INTERRUPTS();
	tally->values++;
	addHyperLogLog(&tally->hashes,
				   hash_bytes(tally->stored.data, (int) tally->stored.length));
	length = measure(tally, &is_garbled);
	profile->max_length = Max(profile->max_length, length);
	if (may_be_refused(&tally->conversion, tally->stored))
		is_refused = attempt(read_value, tally) != NULL;
	else
		read_value(tally);
	if (is_refused || is_garbled ||
		(tally->is_null && tally->stored.length > 0))
		profile->unreadable++;
	if (!is_refused && !tally->is_null)
		widen_bounds(tally);
	return true;
}

static void
tally_record(Tally *tally, AdaBytes record)
{
	uint64 before = tally->values;

	tally->values_in_occurrence = 0;
	ada_visit_values(tally->profile.field, record, NULL, tally_value, tally);
	tally->profile.filled += tally->values > before;
}

/* In a PE group, a value has an entry for each occurrence. */
static uint64
count_listed_values(AdaReader *reader, const AdaField *field)
{
	AdaBuffer previous = {.arena = current_arena()};
	AdaListEntry entry;
	uint64 count = 0;

	ada_histogram_start(reader, NULL, field, NULL, false);
	while (ada_histogram_next(reader, &entry))
	{
		if (!is_filled(field, entry.value) ||
			(count > 0 &&
			 ada_bytes_equal(entry.value, ada_buffer_bytes(&previous))))
			continue;
		previous.length = 0;
		ada_buffer_append(&previous, entry.value);
		count++;
	}
	return count;
}

static FieldProfile *
finish_tally(Tally *tally, AdaReader *reader)
{
	FieldProfile *profile = &tally->profile;
	const AdaField *field = profile->field;
	AdaListState lists = ada_list_state(reader, field);

	/* The lists have only the start of a value that TR has cut. */
	profile->distinct_is_estimate =
		tally->values > 1 &&
		(lists == ADA_NO_LISTS ||
		 (lists == ADA_IRREGULAR_LISTS && ada_field_has(field, ADA_TR)));
	if (profile->distinct_is_estimate)
		profile->distinct = Min(
			(uint64) rint(estimateHyperLogLog(&tally->hashes)), tally->values);
	else
		profile->distinct = tally->values > 1
								? count_listed_values(reader, field)
								: tally->values;
	if (tally->has_bounds)
	{
		profile->least =
			string_of_datum(tally->bounds[0], tally->conversion.type);
		profile->greatest =
			string_of_datum(tally->bounds[1], tally->conversion.type);
	}
	return profile;
}

List *
profile_fields(const BoundTable *table)
{
	MemoryContext context = AllocSetContextCreate(
		CurrentMemoryContext, "Adabas profile record", ALLOCSET_DEFAULT_SIZES);
	AdaReader *reader = ada_reader_open(current_arena(), table->file);
	const AdaFdt *fdt = table->map->fdt;
	MemoryContext caller;
	List *tallies = NIL;
	AdaRecord record;
	ListCell *cell;

	for (int i = 0; i < fdt->nfields; i++)
	{
		if (fdt->fields[i]->kind == ADA_ELEMENTARY &&
			export_reaches(table, fdt->fields[i], ACL_SELECT))
			tallies = lappend(tallies, begin_tally(table, fdt->fields[i]));
	}
	ada_reader_start(reader, NULL, ADA_PHYSICAL);
	caller = MemoryContextSwitchTo(context);
	while (ada_reader_next(reader, &record))
	{
		foreach(cell, tallies)
			tally_record(lfirst(cell), record.bytes);
		MemoryContextReset(context);
	}
	MemoryContextSwitchTo(caller);
	foreach(cell, tallies)
		lfirst(cell) = finish_tally(lfirst(cell), reader);
	ada_reader_close(reader);
	return tallies;
}
