/*
 * format_read.c
 *	  From a stored record to a record buffer.
 */
#include "format/format_element.h"

#define SUBCODE_COUNT_TOO_LARGE 9
#define SUBCODE_NULL_WITHOUT_INDICATOR 10

typedef struct Reading
{
	AdaFormatBuffer *format;
	const AdaFormatChoice *choice;
	AdaBytes record;
	int occurrence;
	AdaBuffer *out;
	size_t limit; /* for out->length */
	AdaError *error;
} Reading;

/* Steps through a range of the items in a slot. */
typedef struct RangeWalk
{
	AdaItems items;
	int index;
	int last;
} RangeWalk;

/* Gathers a derived field's values, as the items of an MU field's slot. */
typedef struct Gathering
{
	int occurrence;
	int count;
	AdaBuffer *items;
} Gathering;

static RangeWalk
walk_range(AdaItems items, AdaIndexRange range)
{
	RangeWalk walk = {items, range.first - 1, range.last};

	if (range.first == ADA_INDEX_LAST)
	{
		walk.last = ADA_MAX(items.count, 1);
		walk.index = walk.last - 1;
	}
	else if (range.last == ADA_INDEX_LAST)
		walk.last = items.count;
	return walk;
}

/* An item past the end is absent. */
static bool
next_in_range(RangeWalk *walk, AdaBytes *item)
{
	if (walk->index >= walk->last)
		return false;
	ada_check_interrupts();
	walk->index++;
	while (ada_items_next(&walk->items, item))
	{
		if (walk->items.taken == walk->index)
			return true;
	}
	*item = ADA_ABSENT;
	return true;
}

static bool
has_room(Reading *reading, size_t more)
{
	return reading->out->length + more <= reading->limit ||
		   ada_fail(reading->error, ADA_RSP_BUFFER_TOO_SHORT,
					"record buffer is too short");
}

static bool
put_bytes(Reading *reading, AdaBytes bytes)
{
	if (!has_room(reading, bytes.length))
		return false;
	ada_buffer_append(reading->out, bytes);
	return true;
}

static bool
put_number(Reading *reading, const AdaFormatElement *element, int64_t integer)
{
	AdaNumber number = ada_number_of_integer(integer);

	if (!has_room(reading, element->length))
		return false;
	if (ada_value_export(element->number, element->format, element->length,
						 &reading->format->options.conventions,
						 ada_number_bytes(&number), reading->out,
						 reading->error))
		return true;
	ada_error_set_because(reading->error, ADA_RSP_CONVERSION,
						  ADA_CAUSE_OUT_OF_RANGE,
						  "count or indicator of field %s does not fit",
						  ada_field_label(element->field).text);
	ada_error_detail(reading->error,
					 "It is %lld, and has format %c of length %zu.",
					 (long long) integer, element->format, element->length);
	if (element->kind == ADA_ELEMENT_COUNT)
		reading->error->subcode = SUBCODE_COUNT_TOO_LARGE;
	return false;
}

/* The value in as few bytes as it needs.  They lie in the scratch buffer. */
static bool
export_whole(Reading *reading, const AdaFormatElement *element, AdaBytes value,
			 AdaBytes *bytes)
{
	AdaFormatBuffer *format = reading->format;
	bool ok;

	format->scratch.length = 0;
	ok = ada_value_export(element->field, element->format, 0,
						  &format->options.conventions, value,
						  &format->scratch, reading->error);
	*bytes = ada_buffer_bytes(&format->scratch);
	return ok;
}

static bool
put_variable(Reading *reading, const AdaFormatElement *element, AdaBytes value)
{
	return ada_value_export(element->field, element->format,
							element->is_unbounded ? 0 : ADA_WITH_LENGTH,
							&reading->format->options.conventions, value,
							reading->out, reading->error) &&
		   has_room(reading, 0);
}

/*
 * A mainframe cuts text to fit, and open systems refuse to; the code page
 * tells which of them the file came from.  An indicator reports the cut.
 */
static bool
may_cut(const Reading *reading, const AdaFormatElement *element)
{
	return ada_format_is_for_call(reading->format) &&
		   ada_format_is_text(element->field->format) &&
		   (element->field->file_code_page->is_ebcdic ||
			reading->format->options.is_for_client ||
			(element->has_indicator && ada_field_has(element->field, ADA_NC)));
}

static bool
put_cut(Reading *reading, const AdaFormatElement *element, AdaBytes value)
{
	bool is_utf8 =
		element->format == 'W'
			? !reading->format->options.conventions.utf16
			: ada_format_page(reading->format)->kind == ADA_PAGE_UTF8;
	size_t kept = element->length;
	AdaBytes bytes;

	if (!export_whole(reading, element, value, &bytes))
		return false;

	/* Keep no part of a character. */
	while (is_utf8 && ada_field_is_text(element->field) && kept > 0 &&
		   (bytes.data[kept] & 0xC0) == 0x80)
		kept--;
	ada_buffer_append(reading->out, ada_bytes(bytes.data, kept));
	ada_buffer_fill(reading->out, ' ', element->length - kept);
	return true;
}

static bool
put_fixed(Reading *reading, const AdaFormatElement *element, AdaBytes value)
{
	size_t start = reading->out->length;

	if (!has_room(reading, element->length))
		return false;
	if (element->edit_mask != 0)
		return ada_edit_mask_apply(element, ada_format_page(reading->format),
								   value, reading->out, reading->error);
	if (ada_value_export(element->field, element->format, element->length,
						 &reading->format->options.conventions, value,
						 reading->out, reading->error))
		return true;
	reading->out->length = start;
	return reading->error->cause == ADA_CAUSE_TOO_LONG &&
		   may_cut(reading, element) && put_cut(reading, element, value);
}

static bool
has_indicator(const Reading *reading, const AdaField *field)
{
	for (int i = 0; i < reading->choice->nsummary; i++)
	{
		if (reading->choice->summary[i]->field == field)
			return true;
	}
	return false;
}

static bool
allows_null(Reading *reading, const AdaFormatElement *element)
{
	if (!ada_format_is_for_call(reading->format) ||
		reading->format->options.is_for_client ||
		has_indicator(reading, element->field))
		return true;
	ada_error_set_because(reading->error, ADA_RSP_CONVERSION, ADA_CAUSE_NULL,
						  "field %s is null",
						  ada_field_label(element->field).text);
	ada_error_hint(reading->error,
				   "Add its null indicator %sS to the format buffer.",
				   element->field->name);
	reading->error->subcode = SUBCODE_NULL_WITHOUT_INDICATOR;
	return false;
}

static bool
put_value(Reading *reading, const AdaFormatElement *element, AdaBytes value)
{
	AdaNumber converted;
	int daylight;

	if (value.data == NULL)
	{
		if (!allows_null(reading, element))
			return false;
		value = ADA_EMPTY;
	}
	else if (ada_element_converts_time(reading->format, element))
	{
		if (!ada_convert_time(reading->format, element, value, &converted,
							  &daylight, reading->error))
			return false;
		value = ada_number_bytes(&converted);
	}
	return element->length > 0 ? put_fixed(reading, element, value)
							   : put_variable(reading, element, value);
}

static bool
put_segment(Reading *reading, const AdaFormatElement *element, AdaBytes value)
{
	uint8_t blank;
	size_t skipped;
	size_t length;

	if (!has_room(reading, element->length) ||
		!ada_long_value_as_seen(reading->format, element->field, &value,
								&blank, reading->error))
		return false;
	skipped = ADA_MIN(element->segment_start - 1, value.length);
	length = ADA_MIN(element->length, value.length - skipped);
	if (length > 0)
		ada_buffer_append(reading->out,
						  ada_bytes(value.data + skipped, length));
	ada_buffer_fill(reading->out, blank, element->length - length);
	if (element->is_piece)
		reading->format->piece_was_beyond = length == 0;
	return true;
}

static bool
put_length(Reading *reading, const AdaFormatElement *element, AdaBytes value)
{
	uint8_t blank;

	return ada_long_value_as_seen(reading->format, element->field, &value,
								  &blank, reading->error) &&
		   put_number(reading, element, (int64_t) value.length);
}

/* 0, or the whole length of a value that some element cuts. */
static size_t
length_if_cut(Reading *reading, const AdaField *field, AdaBytes value)
{
	AdaBytes whole;

	if (!ada_format_is_for_call(reading->format))
		return 0;
	for (int i = 0; i < reading->choice->nsummary; i++)
	{
		const AdaFormatElement *element = reading->choice->summary[i];

		if (element->kind == ADA_ELEMENT_VALUE && element->field == field &&
			may_cut(reading, element) &&
			export_whole(reading, element, value, &whole) &&
			whole.length > element->length)
			return ADA_MIN(whole.length, INT16_MAX);
	}
	return 0;
}

static bool
put_daylight(Reading *reading, const AdaFormatElement *element, AdaBytes value)
{
	AdaNumber local;
	int daylight = 0;

	return (value.data == NULL ||
			ada_convert_time(reading->format, element, value, &local,
							 &daylight, reading->error)) &&
		   put_number(reading, element, daylight);
}

/* Writes what the element shows of one value. */
static bool
put_view(Reading *reading, const AdaFormatElement *element, AdaBytes value)
{
	switch (element->kind)
	{
		case ADA_ELEMENT_SEGMENT:
			return put_segment(reading, element, value);
		case ADA_ELEMENT_INDICATOR:
			return put_number(
				reading, element,
				value.data == NULL
					? ADA_NULL_INDICATOR
					: (int64_t) length_if_cut(reading, element->field, value));
		case ADA_ELEMENT_LENGTH:
			return put_length(reading, element, value);
		case ADA_ELEMENT_DAYLIGHT:
			return put_daylight(reading, element, value);
		default:
			return put_value(reading, element, value);
	}
}

static bool
gather_value(void *arg, AdaBytes value, int occurrence)
{
	Gathering *gathering = arg;

	if (occurrence == gathering->occurrence)
	{
		ada_buffer_append_byte(gathering->items, ADA_LONG_ITEM);
		ada_buffer_append_varint(gathering->items, value.length);
		ada_buffer_append(gathering->items, value);
		gathering->count++;
	}
	return occurrence <= gathering->occurrence;
}

/* A superdescriptor is read from its parents, also where it has no entry. */
static AdaItems
derived_values(Reading *reading, const AdaField *field)
{
	AdaFormatBuffer *format = reading->format;
	Gathering gathering = {reading->occurrence, 0, &format->derived};

	format->derived.length = 0;
	ada_visit_derived(field, reading->record, field->kind == ADA_SUPER,
					  &format->scratch, gather_value, &gathering);
	return (AdaItems){gathering.count, 0, ada_buffer_bytes(&format->derived)};
}

/* "slots" is the record, or the occurrence that the field is in. */
static bool
put_field(Reading *reading, const AdaFormatElement *element, AdaBytes slots)
{
	const AdaField *field = element->field;
	AdaItems items;
	RangeWalk walk;
	AdaBytes value;

	if (ada_field_is_derived(field))
		items = derived_values(reading, field);
	else if (field->is_multiple || element->kind == ADA_ELEMENT_COUNT)
		items = ada_items(ada_find_slot(slots, field->slot));
	else
		return put_view(
			reading, element,
			ada_slot_value(field, ada_find_slot(slots, field->slot)));

	if (element->kind == ADA_ELEMENT_COUNT)
		return put_number(reading, element, items.count);
	walk = walk_range(items, element->values);
	while (next_in_range(&walk, &value))
	{
		if (!put_view(reading, element, value.data ? value : ADA_EMPTY))
			return false;
	}
	return true;
}

static bool
put_fields(Reading *reading, const AdaFormatElement *element, AdaBytes slots)
{
	if (element->kind != ADA_ELEMENT_MEMBERS)
		return put_field(reading, element, slots);
	for (int i = element->field->index; i <= element->last_field->index; i++)
	{
		AdaFormatElement member =
			ada_member_element(element, reading->format->fdt->fields[i]);

		if (ada_field_is_in_use(member.field) &&
			!put_field(reading, &member, slots))
			return false;
	}
	return true;
}

static bool
put_filler(Reading *reading, const AdaFormatElement *element)
{
	if (element->kind == ADA_ELEMENT_LITERAL)
		return put_bytes(reading, element->literal);
	if (!has_room(reading, element->length))
		return false;
	ada_buffer_fill(reading->out, ada_format_page(reading->format)->blank,
					element->length);
	return true;
}

static bool
put_element(Reading *reading, const AdaFormatElement *element)
{
	const AdaField *group;
	RangeWalk walk;
	AdaBytes occurrence;

	if (element->kind == ADA_ELEMENT_COMPRESSED)
		return put_bytes(reading, reading->record);
	if (element->field == NULL)
		return put_filler(reading, element);
	group = ada_element_group(element);
	reading->occurrence = 0;
	if (group == NULL)
		return put_fields(reading, element, reading->record);

	walk = walk_range(ada_items(ada_find_slot(reading->record, group->slot)),
					  element->occurrences);
	while (next_in_range(&walk, &occurrence))
	{
		reading->occurrence = walk.index;
		if (!put_fields(reading, element, occurrence))
			return false;
	}
	return true;
}

/* A list of values is a list of alternatives, or of exclusions under NE. */
static bool
is_chosen(const AdaFormatChoice *choice, AdaBytes record)
{
	bool excludes = choice->accepted == (ADA_LESS | ADA_GREATER);
	AdaBytes value;

	if (choice->guard == NULL)
		return true;
	value = ada_record_value(record, choice->guard, 1, 1);
	if (value.data == NULL)
		return false;
	value = ada_value_significant(choice->guard, value);

	/* A suppressed value is no more there than a NULL is. */
	if (value.length == 0 && ada_field_has(choice->guard, ADA_NU))
		return false;
	for (int i = 0; i < choice->nvalues; i++)
	{
		int order = ada_value_compare(ada_field_order(choice->guard), value,
									  choice->values[i]);
		int relation = order < 0   ? ADA_LESS
					   : order > 0 ? ADA_GREATER
								   : ADA_EQUAL;

		if (((choice->accepted & relation) != 0) != excludes)
			return !excludes;
	}
	return excludes;
}

static Reading
start_reading(AdaFormatBuffer *format, size_t room, AdaBuffer *out,
			  AdaError *error)
{
	return (Reading){
		.format = format,
		.choice = format->choices,
		.out = out,
		.limit = out->length + ADA_MIN(room, ADA_MAX_RECORD_LENGTH),
		.error = error,
	};
}

bool
ada_format_buffer_read(AdaFormatBuffer *format, AdaBytes record, size_t room,
					   AdaBuffer *out, AdaError *error)
{
	Reading reading = start_reading(format, room, out, error);

	reading.record = record;
	while (!is_chosen(reading.choice, record))
	{
		if (++reading.choice == format->choices + format->nchoices)
			return ada_fail(error, ADA_RSP_FORMAT_SYNTAX,
							"record meets no condition of the format buffer");
	}

	/* Ranges can ask for billions of values; do not fill the room first. */
	if (!has_room(&reading, reading.choice->least_length))
		return false;
	for (int i = 0; i < reading.choice->nelements; i++)
	{
		if (!put_element(&reading, &reading.choice->elements[i]))
			return false;
	}
	return true;
}

bool
ada_format_buffer_read_value(AdaFormatBuffer *format, AdaBytes value,
							 size_t room, AdaBuffer *out, AdaError *error)
{
	Reading reading = start_reading(format, room, out, error);

	for (int i = 0; i < reading.choice->nelements; i++)
	{
		const AdaFormatElement *element = &reading.choice->elements[i];

		if (element->field != NULL ? !put_value(&reading, element, value)
								   : !put_filler(&reading, element))
			return false;
	}
	return true;
}
