/*
 * format_apply.c
 *	  From a record buffer to a builder.
 *
 * A count or a null indicator may stand after the values that it speaks of.
 * So the buffer is first cut into slices, and these are then stored.
 */
#include "format/format_element.h"

/* Which value of which field.  The number may be ADA_INDEX_LAST. */
typedef struct Place
{
	const AdaField *field;
	int occurrence;
	int number;
} Place;

/* The bytes of one value. */
typedef struct Slice
{
	const AdaFormatElement *element;
	Place place;
	size_t offset;
	AdaBytes bytes;
} Slice;

/* A count or an indicator. */
typedef struct Note
{
	AdaElementKind kind;
	Place place;
	size_t offset;
	int64_t value;
	int highest_slot; /* of a count: the highest index that has a slice */
	int earlier;      /* the field's note before this one, from 1; or 0 */
} Note;

typedef struct AdaFormatSlices
{
	Slice *slices;
	int nslices;
	int slices_capacity;
	Note *notes;
	int nnotes;
	int notes_capacity;
	int *latest; /* by AdaField.index: its last note, from 1; or 0 */
} AdaFormatSlices;

typedef struct Applying
{
	AdaFormatBuffer *format;
	AdaFormatSlices *cut;
	bool is_load;
	AdaBytes buffer;
	size_t at;
	AdaRecordBuilder *builder;
	AdaFormatOutcome *outcome;
	AdaError *error;
} Applying;

/* The end of a range that only the end of the buffer tells. */
#define UNTIL_END (-1)

static void
blame(Applying *applying, const AdaField *field, size_t offset)
{
	applying->outcome->field = field;
	applying->outcome->offset = offset;
}

static Note *
find_note(const Applying *applying, AdaElementKind kind, Place place)
{
	const AdaFormatSlices *cut = applying->cut;

	for (int i = cut->latest[place.field->index]; i > 0;
		 i = cut->notes[i - 1].earlier)
	{
		Note *note = &cut->notes[i - 1];

		if (note->kind == kind && note->place.occurrence == place.occurrence &&
			note->place.number == place.number)
			return note;
	}
	return NULL;
}

/* An update skips counts.  A PE group's own is in occurrence 1. */
static Note *
find_count(const Applying *applying, const AdaField *field, int occurrence)
{
	return applying->is_load ? find_note(applying, ADA_ELEMENT_COUNT,
										 (Place){field, occurrence, 1})
							 : NULL;
}

static bool
exceeds(const Note *count, int index)
{
	return count != NULL && index > count->value;
}

/* What lies in an occurrence beyond the count is left over, and means nothing.
 */
static bool
is_beyond_occurrences(const Applying *applying, Place place)
{
	const AdaField *group = place.field->periodic;

	return group != NULL && group != place.field &&
		   exceeds(find_count(applying, group, 1), place.occurrence);
}

/* Likewise, or in an MU field's slot beyond its count. */
static bool
is_left_over(const Applying *applying, Place place)
{
	return is_beyond_occurrences(applying, place) ||
		   (place.field->is_multiple && place.number != ADA_INDEX_LAST &&
			exceeds(find_count(applying, place.field, place.occurrence),
					place.number));
}

static bool
is_note_left_over(const Applying *applying, AdaElementKind kind, Place place)
{
	return kind == ADA_ELEMENT_COUNT ? is_beyond_occurrences(applying, place)
									 : is_left_over(applying, place);
}

static bool
take(Applying *applying, const AdaField *field, size_t length, AdaBytes *bytes)
{
	size_t left = applying->buffer.length - applying->at;

	if (length <= left)
	{
		*bytes = ada_bytes(applying->buffer.data + applying->at, length);
		applying->at += length;
		return true;
	}
	blame(applying, field, applying->at);
	if (field == NULL)
		ada_error_set(applying->error, ADA_RSP_BUFFER_TOO_SHORT,
					  "record ends within a literal or a gap");
	else
		ada_error_set(applying->error, ADA_RSP_BUFFER_TOO_SHORT,
					  "record ends within field %s",
					  ada_field_label(field).text);
	ada_error_detail(applying->error, "It needs %zu bytes, and %zu are left.",
					 length, left);
	return false;
}

/* Loads take back what reading gives as format A: digits, maybe a sign. */
static bool
import_digits(Applying *applying, const AdaField *field, AdaBytes bytes)
{
	AdaBuffer *scratch = &applying->format->scratch;
	AdaBytes text;
	AdaInteger integer = 0;
	AdaNumber number;

	ada_code_page_decode(field->file_code_page, bytes, scratch);
	text = ada_buffer_bytes(scratch);
	while (text.length > 0 && text.data[0] == ' ')
		text = ada_bytes_after(text, 1);
	while (text.length > 0 && text.data[text.length - 1] == ' ')
		text.length--;
	if (text.length > 0 &&
		ada_integer_parse(text, 0, &integer) != ADA_DECIMAL_EXACT)
	{
		ada_error_set(applying->error, ADA_RSP_DATA,
					  "invalid number in field %s",
					  ada_field_label(field).text);
		ada_error_detail(applying->error, "The bytes are %s.",
						 ada_hex(bytes).text);
		return false;
	}
	number = ada_number_of_integer(integer);
	ada_buffer_assign(scratch, ada_number_bytes(&number));
	return true;
}

/* The stored form lies in the scratch buffer. */
static bool
import(Applying *applying, const AdaField *field, char format, AdaBytes bytes,
	   AdaBytes *stored)
{
	AdaBuffer *scratch = &applying->format->scratch;
	bool ok;

	scratch->length = 0;
	ok = format == 'A' && ada_format_is_integer(field->format)
			 ? import_digits(applying, field, bytes)
			 : ada_value_import(field, format,
								&applying->format->options.conventions, bytes,
								scratch, applying->error);
	*stored = ada_buffer_bytes(scratch);
	return ok;
}

static bool
read_note(Applying *applying, const AdaFormatElement *element, AdaBytes bytes,
		  Note *note)
{
	int64_t least =
		element->kind == ADA_ELEMENT_INDICATOR ? ADA_NULL_INDICATOR : 0;
	int64_t most =
		element->kind == ADA_ELEMENT_COUNT ? ADA_MAX_OCCURRENCES : INT32_MAX;
	AdaBytes stored;

	blame(applying, note->place.field, note->offset);
	if (!import(applying, element->number, element->format, bytes, &stored))
		return false;
	note->value = stored.length <= sizeof(note->value)
					  ? ada_number_to_int64(stored)
					  : INT64_MAX;
	if (note->value >= least && note->value <= most)
		return true;
	ada_error_set(applying->error, ADA_RSP_DATA,
				  "invalid count or indicator of field %s",
				  ada_field_label(note->place.field).text);
	ada_error_detail(applying->error, "The bytes are %s.",
					 ada_hex(bytes).text);
	return false;
}

static bool
cut_note(Applying *applying, const AdaFormatElement *element, Place place)
{
	AdaFormatSlices *cut = applying->cut;
	Note note = {.kind = element->kind,
				 .place = place,
				 .offset = applying->at,
				 .earlier = cut->latest[place.field->index]};
	AdaBytes bytes;

	if (!take(applying, place.field, element->length, &bytes))
		return false;
	if (element->kind == ADA_ELEMENT_COUNT && !applying->is_load)
		return true;
	if (!read_note(applying, element, bytes, &note))
	{
		if (!is_note_left_over(applying, note.kind, place))
			return false;
		note.value = 0;
	}
	ADA_RESERVE(applying->format->arena, cut->notes, cut->notes_capacity,
				cut->nnotes + 1);
	cut->notes[cut->nnotes++] = note;
	cut->latest[place.field->index] = cut->nnotes;
	return true;
}

static bool
take_prefixed(Applying *applying, const AdaField *field, AdaBytes *bytes)
{
	size_t width = ada_field_prefix_length(field);
	bool little_endian = applying->format->options.conventions.little_endian;
	size_t length;
	AdaBytes prefix;

	if (!take(applying, field, width, &prefix))
		return false;
	length = ada_unsigned_read(prefix.data, width, little_endian);
	if (length >= width)
		return take(applying, field, length - width, bytes);
	blame(applying, field, applying->at - width);
	return ada_fail(applying->error, ADA_RSP_DATA,
					"invalid length %zu before field %s", length,
					ada_field_label(field).text);
}

static bool
cut_slice(Applying *applying, const AdaFormatElement *element, Place place)
{
	AdaFormatSlices *cut = applying->cut;
	Slice slice = {element, place, applying->at, ADA_EMPTY};
	size_t length = element->kind == ADA_ELEMENT_MEMBERS
						? (size_t) place.field->length
						: element->length;

	if (element->is_unbounded)
	{
		const Note *note = find_note(applying, ADA_ELEMENT_LENGTH, place);

		length = note != NULL ? (size_t) note->value
							  : applying->buffer.length - applying->at;
	}
	if (length > 0 || element->is_unbounded
			? !take(applying, place.field, length, &slice.bytes)
			: !take_prefixed(applying, place.field, &slice.bytes))
		return false;
	if (!ada_field_is_derived(place.field))
	{
		ADA_RESERVE(applying->format->arena, cut->slices, cut->slices_capacity,
					cut->nslices + 1);
		cut->slices[cut->nslices++] = slice;
	}
	return true;
}

/* Puts a count, where the buffer has given one, in the place of N. */
static AdaIndexRange
resolve_range(AdaIndexRange range, const Note *count)
{
	if (ada_range_is_open(range))
		range.last = count != NULL ? (int) count->value : UNTIL_END;
	else if (range.first == ADA_INDEX_LAST && count != NULL)
		range.first = range.last = ADA_MAX((int) count->value, 1);
	return range;
}

static bool
is_in_range(const Applying *applying, AdaIndexRange range, int index)
{
	ada_check_interrupts();
	if (range.last == UNTIL_END)
		return applying->at < applying->buffer.length &&
			   index <= ADA_MAX_OCCURRENCES;
	return index <= range.last;
}

static bool
cut_field(Applying *applying, const AdaFormatElement *element, Place place)
{
	AdaIndexRange range = element->values;

	if (range.last == ADA_INDEX_LAST)
		range = resolve_range(
			range, find_count(applying, place.field, place.occurrence));
	for (place.number = range.first;
		 is_in_range(applying, range, place.number); place.number++)
	{
		if (element->kind >= ADA_ELEMENT_COUNT
				? !cut_note(applying, element, place)
				: !cut_slice(applying, element, place))
			return false;
	}
	return true;
}

static bool
cut_occurrence(Applying *applying, const AdaFormatElement *element,
			   int occurrence)
{
	for (int i = element->field->index; i <= element->last_field->index; i++)
	{
		const AdaField *field = applying->format->fdt->fields[i];

		if ((element->kind != ADA_ELEMENT_MEMBERS ||
			 ada_field_is_in_use(field)) &&
			!cut_field(applying, element, (Place){field, occurrence, 1}))
			return false;
	}
	return true;
}

static bool
cut_element(Applying *applying, const AdaFormatElement *element)
{
	AdaIndexRange range = element->occurrences;
	const AdaField *group;
	AdaBytes skipped;

	if (element->field == NULL)
		return take(applying, NULL, element->length, &skipped);
	group = ada_element_group(element);
	if (group == NULL)
		return cut_occurrence(applying, element, 1);
	if (range.last == ADA_INDEX_LAST)
		range = resolve_range(range, find_count(applying, group, 1));

	/* The builder is still as it was, so every N names one new occurrence. */
	if (range.first == ADA_INDEX_LAST)
		range.first = range.last =
			ada_builder_occurrences(applying->builder, group) + 1;
	for (int i = range.first; is_in_range(applying, range, i); i++)
	{
		if (!cut_occurrence(applying, element, i))
			return false;
	}
	return true;
}

static bool
set_value(Applying *applying, Place place, AdaBytes value)
{
	if (place.number == ADA_INDEX_LAST)
		place.number = ada_builder_count(applying->builder, place.field,
										 place.occurrence) +
					   1;
	return ada_builder_set(applying->builder, place.field, place.occurrence,
						   place.number, value, applying->error);
}

/* Notes that a slot is there, and says whether the count reaches it. */
static bool
is_counted(Note *count, AdaIndexRange range, int index)
{
	if (count == NULL)
		return ada_range_is_open(range);
	count->highest_slot = ADA_MAX(count->highest_slot,
								  range.first == ADA_INDEX_LAST ? 1 : index);
	return index <= count->value;
}

/* Might an empty value here be just the padding of a fixed range? */
static bool
may_be_padding(Applying *applying, const Slice *slice)
{
	const AdaField *field = slice->place.field;
	bool counted = true;

	if (!applying->is_load)
		return false;
	if (field->periodic != NULL)
		counted =
			is_counted(find_count(applying, field->periodic, 1),
					   slice->element->occurrences, slice->place.occurrence);
	if (field->is_multiple)
		counted =
			is_counted(find_count(applying, field, slice->place.occurrence),
					   slice->element->values, slice->place.number);
	return !counted;
}

/* Writes over a part of the value that is there. */
static bool
splice_segment(Applying *applying, const Slice *slice, AdaBytes *whole)
{
	const Place *place = &slice->place;
	AdaBuffer *spliced = &applying->format->derived;
	size_t start = slice->element->segment_start - 1;
	size_t end = start + slice->bytes.length;
	AdaBytes old = ada_builder_value(applying->builder, place->field,
									 place->occurrence, place->number);
	uint8_t blank;

	if (end > ADA_MAX_RECORD_LENGTH)
		return ada_fail_too_long(place->field, end, ADA_MAX_RECORD_LENGTH,
								 applying->error);
	if (!ada_long_value_as_seen(applying->format, place->field, &old, &blank,
								applying->error))
		return false;
	ada_buffer_assign(spliced, old);
	if (spliced->length < end)
		ada_buffer_fill(spliced, blank, end - spliced->length);
	else if (!slice->element->keeps_rest)
		spliced->length = end;
	memcpy(spliced->data + start, slice->bytes.data, slice->bytes.length);
	*whole = ada_buffer_bytes(spliced);
	return true;
}

/* An unknown date is NULL, where the field can be. */
static bool
convert_time(Applying *applying, const AdaFormatElement *element, Place place,
			 AdaBytes *value)
{
	const Note *note = find_note(applying, ADA_ELEMENT_DAYLIGHT, place);
	int daylight = note != NULL ? (int) note->value : 0;
	bool is_unknown =
		value->length == 0 && ada_masks[element->date_mask].zero_is_null;
	AdaNumber number;

	if (!ada_convert_time(applying->format, element, *value, &number,
						  &daylight, applying->error))
		return false;
	*value = is_unknown ? ADA_ABSENT
						: ada_buffer_assign(&applying->format->scratch,
											ada_number_bytes(&number));
	return true;
}

static bool
convert_slice(Applying *applying, const Slice *slice, AdaBytes *value)
{
	const AdaFormatElement *element = slice->element;
	AdaBytes bytes = slice->bytes;
	AdaFormatElement member;

	if (element->kind == ADA_ELEMENT_SEGMENT &&
		!splice_segment(applying, slice, &bytes))
		return false;
	if (element->kind == ADA_ELEMENT_MEMBERS)
	{
		member = ada_member_element(element, slice->place.field);
		element = &member;
	}
	return import(applying, element->field, element->format, bytes, value) &&
		   (!ada_element_converts_time(applying->format, element) ||
			convert_time(applying, element, slice->place, value));
}

/* The bytes of a NULL mean nothing, and need not be valid. */
static bool
store_slice(Applying *applying, const Slice *slice)
{
	const Note *indicator =
		find_note(applying, ADA_ELEMENT_INDICATOR, slice->place);
	bool is_padding = may_be_padding(applying, slice);
	AdaBytes value;

	if (is_left_over(applying, slice->place))
		return true;
	if (indicator != NULL && indicator->value == ADA_NULL_INDICATOR)
		return is_padding || set_value(applying, slice->place, ADA_ABSENT);
	blame(applying, slice->place.field, slice->offset);
	if (!convert_slice(applying, slice, &value))
		return false;
	return (is_padding && value.length == 0 && indicator == NULL) ||
		   set_value(applying, slice->place, value);
}

/* An indicator works without its field, too. */
static bool
store_indicator(Applying *applying, const Note *note)
{
	const Place *place = &note->place;
	bool wants_null = note->value == ADA_NULL_INDICATOR;
	AdaBytes value;

	if (note->kind != ADA_ELEMENT_INDICATOR || is_left_over(applying, *place))
		return true;
	value = ada_builder_value(applying->builder, place->field,
							  place->occurrence, place->number);
	blame(applying, place->field, note->offset);
	if (note->value > 0 && !applying->is_load)
		return ada_fail(applying->error, ADA_RSP_DATA,
						"null indicator of field %s must be 0 or -1",
						ada_field_label(place->field).text);
	return wants_null == (value.data == NULL) || place->field->is_multiple ||
		   set_value(applying, *place, wants_null ? ADA_ABSENT : ADA_EMPTY);
}

static bool
check_nothing_lost(Applying *applying, const Note *note)
{
	if (is_note_left_over(applying, note->kind, note->place))
		return true;
	if (note->kind == ADA_ELEMENT_COUNT && note->highest_slot > 0 &&
		note->value > note->highest_slot)
		ada_error_set(
			applying->error, ADA_RSP_EXPORT,
			"field %s has a count of %d, but the export has room for %d",
			ada_field_label(note->place.field).text, (int) note->value,
			note->highest_slot);
	else if (note->kind == ADA_ELEMENT_INDICATOR && note->value > 0)
		ada_error_set(applying->error, ADA_RSP_EXPORT,
					  "the export has only part of the %d bytes of field %s",
					  (int) note->value,
					  ada_field_label(note->place.field).text);
	else
		return true;
	ada_error_hint(applying->error,
				   "Export the file again with more room for this field.");
	blame(applying, note->place.field, note->offset);
	applying->outcome->lost_data = true;
	return false;
}

static AdaFormatSlices *
empty_slices(AdaFormatBuffer *format)
{
	AdaFormatSlices *cut = format->slices;

	if (cut == NULL)
	{
		cut = format->slices = ada_alloc(format->arena, sizeof(*cut));
		cut->latest =
			ada_alloc(format->arena, sizeof(int) * format->fdt->nfields);
	}
	for (int i = 0; i < cut->nnotes; i++)
		cut->latest[cut->notes[i].place.field->index] = 0;
	cut->nslices = cut->nnotes = 0;
	return cut;
}

static bool
store_all(Applying *applying)
{
	const AdaFormatChoice *choice = &applying->format->choices[0];
	const AdaFormatSlices *cut = applying->cut;
	bool ok = true;

	for (int i = 0; i < choice->nelements; i++)
	{
		if (choice->elements[i].replaces_list &&
			!ada_field_is_derived(choice->elements[i].field))
			ada_builder_cut(applying->builder, choice->elements[i].field, 1,
							0);
	}
	for (int i = 0; ok && i < cut->nnotes; i++)
		ok = store_indicator(applying, &cut->notes[i]);
	for (int i = 0; ok && i < cut->nslices; i++)
	{
		ada_check_interrupts();
		ok = store_slice(applying, &cut->slices[i]);
	}
	for (int i = 0; ok && i < cut->nnotes; i++)
		ok = check_nothing_lost(applying, &cut->notes[i]);
	return ok;
}

bool
ada_format_buffer_apply(AdaFormatBuffer *format, AdaBytes buffer,
						AdaRecordBuilder *builder, AdaFormatOutcome *outcome,
						AdaError *error)
{
	const AdaFormatChoice *choice = &format->choices[0];
	Applying applying = {
		.format = format,
		.cut = empty_slices(format),
		.is_load = format->options.use == ADA_FORMAT_LOAD,
		.buffer = buffer.data != NULL ? buffer : ADA_EMPTY,
		.builder = builder,
		.outcome = outcome,
		.error = error,
	};
	bool ok = true;

	*outcome = (AdaFormatOutcome){0};
	for (int i = 0; ok && i < choice->nelements; i++)
		ok = cut_element(&applying, &choice->elements[i]);
	ok = ok && store_all(&applying);
	if (ok)
		blame(&applying, NULL, applying.at);
	outcome->consumed = applying.at;
	return ok;
}
