/*
 * format_check.c
 *	  Holding a format buffer's elements against the FDT and against their use.
 *
 * Whatever can be known without a record is settled here, once, so that
 * reading and applying fail only because of the data.
 */
#include "format/format_element.h"

/*
 * Setting a late value creates all those before it.  This bounds the memory
 * that a short record buffer can claim in that way.
 */
#define MAX_SKIPPED_VALUES (UINT64_C(16) * 1024 * 1024)

/* Of response 41. */
typedef enum ContentSubcode
{
	SUBCODE_NONE = 0,
	SUBCODE_NOT_ELEMENTARY = 4,
	SUBCODE_NOT_MULTIPLE = 6,
	SUBCODE_NOT_LONG = 11,
	SUBCODE_GROUP = 16,
	SUBCODE_NO_TIME_ZONE = 18,
	SUBCODE_PHONETIC = 24,
	SUBCODE_NO_DATE_MASK = 30,
	SUBCODE_NO_SEGMENTS = 32
} ContentSubcode;

/* Of response 44. */
#define SUBCODE_NOT_FOR_UPDATE 1

/* What the elements so far have said about a field. */
typedef struct FieldUse
{
	int last_value;
	bool has_index;
	bool has_indicator;
} FieldUse;

typedef struct Checker
{
	AdaFormatBuffer *format;
	AdaFormatChoice *choice;
	AdaArena *work;
	FieldUse *uses; /* by AdaField.index */
	uint64_t skipped_values;
	AdaError *error;
} Checker;

/* The numbers that say something about a field. */
static const struct
{
	char format;
	int length;
	uint32_t needs_option;
	ContentSubcode subcode;
	const char *otherwise;
} numbers[] = {
	[ADA_ELEMENT_COUNT] = {'B', 1, ADA_MU, SUBCODE_NOT_MULTIPLE,
						   "Only an MU field or a PE group has a count."},
	[ADA_ELEMENT_INDICATOR] = {'F', 2, ADA_NC, SUBCODE_NONE,
							   "Only an NC field has a null indicator."},
	[ADA_ELEMENT_LENGTH] = {'B', 4, ADA_LA | ADA_LB, SUBCODE_NOT_LONG,
							"Only an LA or LB field has a length indicator."},
	[ADA_ELEMENT_DAYLIGHT] = {'F', 2, ADA_TZ, SUBCODE_NO_TIME_ZONE,
							  "Only a TZ field has a daylight saving offset."},
};

static bool
refuse_with(Checker *checker, AdaResponse response,
			const AdaFormatElement *element, const char *reason)
{
	ada_error_set(checker->error, response,
				  "invalid use of field %s in format buffer at offset %zu",
				  ada_field_label(element->field).text, element->offset);
	ada_error_detail(checker->error, "%s", reason);
	if (response == ADA_RSP_FORMAT_USE)
		checker->error->subcode = SUBCODE_NOT_FOR_UPDATE;
	return false;
}

static bool
refuse(Checker *checker, const AdaFormatElement *element, const char *reason)
{
	return refuse_with(checker, ADA_RSP_FORMAT_CONTENT, element, reason);
}

static bool
refuse_as(Checker *checker, ContentSubcode subcode,
		  const AdaFormatElement *element, const char *reason)
{
	refuse(checker, element, reason);
	checker->error->subcode = subcode;
	return false;
}

/* The values of an inverted list have no indexes. */
static bool
reads_list(const Checker *checker)
{
	return checker->format->options.use == ADA_FORMAT_HISTOGRAM;
}

static bool
check_occurrences(Checker *checker, AdaFormatElement *element)
{
	bool needs_index = ada_element_group(element) != NULL;

	if (element->occurrences.first > 0)
		return needs_index ||
			   refuse(checker, element, "A group's count takes no index.");
	element->occurrences = (AdaIndexRange){1, 1};
	return !needs_index || reads_list(checker) ||
		   refuse(checker, element,
				  "A PE group and its members need an occurrence number.");
}

/* An MU field without an index takes the value after the one named last. */
static bool
check_values(Checker *checker, AdaFormatElement *element)
{
	FieldUse *use = &checker->uses[element->field->index];
	bool is_value = element->kind == ADA_ELEMENT_VALUE ||
					element->kind == ADA_ELEMENT_SEGMENT;
	int next = ADA_MIN(use->last_value + 1, ADA_INDEX_LAST);

	if (!element->field->is_multiple || element->kind == ADA_ELEMENT_COUNT)
	{
		if (element->values.first > 0)
			return refuse(checker, element, "It takes no such index.");
		element->values = (AdaIndexRange){1, 1};
		return true;
	}
	if (element->values.first > 0)
		use->has_index |= is_value;
	else if (element->field->periodic != NULL && !reads_list(checker))
		return refuse(
			checker, element,
			"An MU field in a PE group needs two indexes, as in CB1(2).");
	else
		element->values = (AdaIndexRange){next, next};
	if (is_value)
		use->last_value = element->values.last;
	return true;
}

static bool
has_shape(const AdaFormatElement *element)
{
	return element->has_length || element->format != 0 ||
		   element->edit_mask != 0 || element->date_mask != ADA_MASK_NONE;
}

static const AdaField *
last_member(const AdaFdt *fdt, const AdaField *group)
{
	int last = group->index;

	while (last + 1 < fdt->nfields &&
		   fdt->fields[last + 1]->level > group->level)
		last++;
	return fdt->fields[last];
}

static bool
check_members(Checker *checker, AdaFormatElement *element)
{
	const AdaFdt *fdt = checker->format->fdt;
	bool is_series = element->kind == ADA_ELEMENT_MEMBERS;

	element->kind = ADA_ELEMENT_MEMBERS;
	if (!is_series)
		element->last_field = last_member(fdt, element->field);
	else if (element->field->kind != ADA_ELEMENTARY ||
			 element->last_field->kind != ADA_ELEMENTARY ||
			 element->last_field->index < element->field->index)
		return refuse_as(
			checker, SUBCODE_NOT_ELEMENTARY, element,
			"A series runs from an elementary field to a later one.");
	if (has_shape(element))
		return refuse_as(
			checker,
			element->is_unbounded && !is_series ? SUBCODE_GROUP : SUBCODE_NONE,
			element, "A group or a series takes no length or format.");
	for (int i = element->field->index; i <= element->last_field->index; i++)
	{
		const AdaField *member = fdt->fields[i];

		if (!ada_field_is_in_use(member))
			continue;
		if (member->is_multiple || member->length == 0)
			return refuse(
				checker, element,
				"A group or a series cannot hold an MU field or one of variable length.");
		if (is_series && member->periodic != NULL)
			return refuse(checker, element,
						  "A series cannot hold a PE group.");
	}
	return true;
}

/* Settles length and format, for a field or for what stands in for it. */
static bool
check_shape(Checker *checker, AdaFormatElement *element, const AdaField *field)
{
	bool allows_text = checker->format->options.use != ADA_FORMAT_UPDATE;

	if (!element->has_length)
		element->length = field->length;
	if (element->format == 0)
		element->format = field->format;
	if (!ada_format_converts(field, element->format, allows_text))
		return refuse_with(checker, ADA_RSP_CONVERSION, element,
						   "Its values cannot be given in that format.");
	if (!ada_format_has_length(element->format, element->length))
		return refuse(checker, element, "The format has no such length.");
	return true;
}

static bool
check_number(Checker *checker, AdaFormatElement *element)
{
	const AdaFormatOptions *options = &checker->format->options;
	AdaField *number = ada_alloc(checker->format->arena, sizeof(AdaField));
	bool is_count = element->kind == ADA_ELEMENT_COUNT;

	if (!ada_field_has(element->field, numbers[element->kind].needs_option) &&
		!(is_count && element->field->kind == ADA_PERIODIC_GROUP))
		return refuse_as(checker,
						 element->kind >= ADA_ELEMENT_LENGTH &&
								 ada_field_is_group(element->field)
							 ? SUBCODE_GROUP
							 : numbers[element->kind].subcode,
						 element, numbers[element->kind].otherwise);
	if (element->edit_mask != 0 || element->date_mask != ADA_MASK_NONE ||
		(element->has_length && element->length == 0))
		return refuse(
			checker, element,
			"A count or an indicator takes a length and a format only.");
	if (element->kind == ADA_ELEMENT_INDICATOR)
		checker->uses[element->field->index].has_indicator = true;

	memcpy(number->name, element->field->name, sizeof(number->name));
	number->long_name = element->field->long_name;
	number->kind = ADA_ELEMENTARY;
	number->format = numbers[element->kind].format;
	number->length = is_count && options->count_length > 0
						 ? options->count_length
						 : numbers[element->kind].length;
	number->code_page = number->file_code_page =
		checker->format->fdt->code_page;
	element->number = number;
	return check_shape(checker, element, number);
}

static bool
check_edit_mask(Checker *checker, AdaFormatElement *element)
{
	size_t width = ada_edit_mask_width(element->edit_mask);

	if (ada_field_order(element->field) != ADA_BY_INTEGER ||
		element->format != 0)
		return refuse(checker, element,
					  "An edit mask takes the place of a number's format.");
	if (width == 0)
		return refuse(checker, element,
					  "The edit masks E11 to E15 are defined by each site.");
	if (!element->has_length)
		element->length = width;
	return (element->length > 0 && element->length <= width) ||
		   refuse(checker, element, "The length does not suit the edit mask.");
}

static bool
check_date_mask(Checker *checker, const AdaFormatElement *element)
{
	AdaMask stored = ada_field_mask(element->field);
	AdaMask wanted = element->date_mask;
	bool is_input = ada_format_is_input(checker->format);
	AdaMask from = is_input ? wanted : stored;
	AdaMask to = is_input ? stored : wanted;
	bool lacks_time = from == ADA_MASK_DATE || from == ADA_MASK_NATDATE;

	if (stored == ADA_MASK_NONE ||
		ada_field_order(element->field) != ADA_BY_INTEGER)
		return refuse_as(checker, SUBCODE_NO_DATE_MASK, element,
						 "It is not a date or time field.");
	if (to == ADA_MASK_TIME ? lacks_time : from == ADA_MASK_TIME)
		return refuse(checker, element,
					  "A date and a time of day do not convert.");
	return true;
}

static bool
check_value(Checker *checker, AdaFormatElement *element)
{
	const AdaField *field = element->field;

	if (field->kind == ADA_PHONETIC)
		return refuse_as(checker, SUBCODE_PHONETIC, element,
						 "A phonetic descriptor cannot be read.");
	if (element->kind == ADA_ELEMENT_SEGMENT &&
		(!ada_field_has(field, ADA_LA | ADA_LB) ||
		 (element->format != 0 && element->format != field->format)))
		return refuse_as(
			checker, SUBCODE_NO_SEGMENTS, element,
			"Only an LA or LB field has segments, in its own format.");
	if (element->is_unbounded && !ada_field_has(field, ADA_LA | ADA_LB))
		return refuse_as(checker, SUBCODE_NOT_LONG, element,
						 "Only an LA or LB field takes the length \"*\".");
	if (element->edit_mask != 0)
		return check_edit_mask(checker, element);
	if (element->date_mask != ADA_MASK_NONE &&
		!check_date_mask(checker, element))
		return false;
	return check_shape(checker, element, field);
}

static bool
check_element(Checker *checker, AdaFormatElement *element)
{
	bool ok;

	if (element->field == NULL)
		return true;
	if (element->last_field == NULL)
		element->last_field = element->field;
	if (element->kind == ADA_ELEMENT_MEMBERS ||
		(element->kind == ADA_ELEMENT_VALUE &&
		 ada_field_is_group(element->field)))
		ok = check_members(checker, element);
	else if (element->kind >= ADA_ELEMENT_COUNT)
		ok = check_number(checker, element);
	else
		ok = check_value(checker, element);
	return ok && check_occurrences(checker, element) &&
		   check_values(checker, element);
}

/* Notes what only the whole layout tells about an element. */
static void
link_element(const Checker *checker, AdaFormatElement *element)
{
	const AdaField *field = element->field;

	if (field == NULL)
		return;
	element->replaces_list = element->kind == ADA_ELEMENT_VALUE &&
							 field->is_multiple &&
							 !checker->uses[field->index].has_index;
	for (int i = field->index; i <= element->last_field->index; i++)
		element->has_indicator |= checker->uses[i].has_indicator;
}

static bool
check_for_update(Checker *checker, const AdaFormatElement *element)
{
	if (ada_field_is_derived(element->field))
		return refuse_with(checker, ADA_RSP_FORMAT_USE, element,
						   "A derived field cannot be updated.");
	if (ada_range_is_open(element->occurrences) ||
		ada_range_is_open(element->values))
		return refuse_with(checker, ADA_RSP_FORMAT_USE, element,
						   "An update cannot give a range that ends in N.");
	return true;
}

/* How many values a range has, or 1 if the record decides. */
static uint64_t
range_size(AdaIndexRange range)
{
	return range.last == ADA_INDEX_LAST ? 1 : range.last - range.first + 1;
}

static uint64_t
skipped_by(AdaIndexRange range)
{
	return range.first == ADA_INDEX_LAST ? 0 : range.first - 1;
}

static bool
check_for_input(Checker *checker, const AdaFormatElement *element)
{
	uint64_t occurrences = ada_range_is_open(element->occurrences)
							   ? ADA_MAX_OCCURRENCES
							   : range_size(element->occurrences);

	if (element->kind == ADA_ELEMENT_COMPRESSED)
		return ada_fail(checker->error, ADA_RSP_FORMAT_USE,
						"a compressed record can only be read");
	if (element->field == NULL)
		return true;
	if (element->edit_mask != 0)
		return refuse_with(checker, ADA_RSP_FORMAT_USE, element,
						   "An edited number can only be read.");
	checker->skipped_values +=
		skipped_by(element->occurrences) *
			(element->last_field->index - element->field->index + 1) +
		skipped_by(element->values) * occurrences;
	if (checker->skipped_values > MAX_SKIPPED_VALUES)
		return refuse_with(checker, ADA_RSP_FORMAT_USE, element,
						   "The indexes skip too many values.");
	return checker->format->options.use == ADA_FORMAT_LOAD ||
		   check_for_update(checker, element);
}

static bool
check_choice(Checker *checker)
{
	AdaFormatChoice *choice = checker->choice;
	const AdaFormatElement *repeated = NULL;
	bool is_input = ada_format_is_input(checker->format);

	if (is_input && choice->guard != NULL)
	{
		ada_error_set(checker->error, ADA_RSP_FORMAT_USE,
					  "a choice of formats can only be read");
		checker->error->subcode = SUBCODE_NOT_FOR_UPDATE;
		return false;
	}
	for (int i = 0; i < choice->nelements; i++)
	{
		ada_check_interrupts();
		if (!check_element(checker, &choice->elements[i]) ||
			(is_input && !check_for_input(checker, &choice->elements[i])))
			return false;
	}
	for (int i = 0; i < choice->nelements; i++)
		link_element(checker, &choice->elements[i]);
	ada_format_summarize(checker->format->arena, choice);
	if (checker->format->options.use == ADA_FORMAT_UPDATE)
		repeated = ada_format_repeated_element(checker->work, choice);
	return repeated == NULL ||
		   refuse_with(checker, ADA_RSP_FORMAT_USE, repeated,
					   "An update cannot give a value twice.");
}

/* The bytes that an element takes in every record, or 0 if they vary. */
static uint64_t
element_length(const AdaFdt *fdt, const AdaFormatElement *element)
{
	uint64_t length = element->length;

	if (element->field == NULL)
		return length;
	if (ada_range_is_open(element->occurrences) ||
		ada_range_is_open(element->values))
		return 0;
	if (element->kind == ADA_ELEMENT_MEMBERS)
	{
		for (int i = element->field->index; i <= element->last_field->index;
			 i++)
			length += ada_field_is_in_use(fdt->fields[i])
						  ? fdt->fields[i]->length
						  : 0;
	}
	return length * range_size(element->occurrences) *
		   range_size(element->values);
}

/*
 * A value of variable length takes at least a byte for its length, unless it
 * is written bare.
 */
static uint64_t
least_element_length(const AdaFdt *fdt, const AdaFormatElement *element)
{
	AdaFormatElement shortest = *element;
	uint64_t length = element_length(fdt, element);

	if (length > 0 || element->field == NULL || element->is_unbounded)
		return length;
	shortest.length = 1;
	return element_length(fdt, &shortest);
}

bool
ada_format_check(AdaFormatBuffer *format, AdaFormatChoice *choice,
				 AdaError *error)
{
	AdaArena *work = ada_arena_create(format->arena);
	Checker checker = {
		.format = format,
		.choice = choice,
		.work = work,
		.uses = ada_alloc(work, sizeof(FieldUse) * format->fdt->nfields),
		.error = error,
	};
	bool ok = check_choice(&checker);

	ada_arena_destroy(work);
	for (int i = 0; ok && i < choice->nelements &&
					choice->least_length <= ADA_MAX_RECORD_LENGTH;
		 i++)
		choice->least_length +=
			least_element_length(format->fdt, &choice->elements[i]);
	return ok;
}

bool
ada_format_buffer_fixed_length(const AdaFormatBuffer *format, size_t *length)
{
	const AdaFormatChoice *choice = &format->choices[0];

	*length = 0;
	for (int i = 0; i < choice->nelements; i++)
	{
		uint64_t more = element_length(format->fdt, &choice->elements[i]);

		if (more == 0 || more > ADA_MAX_RECORD_LENGTH - *length)
			return false;
		*length += more;
	}
	return choice->guard == NULL;
}

size_t
ada_format_buffer_piece(const AdaFormatBuffer *format, bool *was_beyond)
{
	*was_beyond = format->piece_was_beyond;
	return format->piece_length;
}

const AdaField *
ada_format_buffer_sole_field(const AdaFormatBuffer *format)
{
	const AdaFormatChoice *choice = &format->choices[0];
	const AdaField *field = NULL;

	for (int i = 0; i < choice->nelements; i++)
	{
		const AdaFormatElement *element = &choice->elements[i];

		if (element->kind == ADA_ELEMENT_VALUE && field == NULL)
			field = element->field;
		else if (element->kind > ADA_ELEMENT_LITERAL)
			return NULL;
	}
	return choice->guard == NULL ? field : NULL;
}
