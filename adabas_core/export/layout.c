/*
 * layout.c
 *	  The layout options: their names, values and defaults.
 */
#include "export/layout.h"
#include "value/code_page.h"

#include <stdio.h>
#include <stdlib.h>
#include <strings.h>

/* A list ends with a NULL word.  A value's first word is the one shown. */
typedef struct Choice
{
	const char *word;
	int value;
} Choice;

typedef struct Setting
{
	const char *name;
	size_t offset;
	const Choice *choices; /* NULL for a length */
	unsigned needs;        /* traits, without which it makes no difference */
	bool is_quiet;         /* not worth showing while it is 0 or unset */
} Setting;

static const Choice formats[] = {
	{"decompressed", ADA_DECOMPRESSED}, {"jsonl", ADA_JSONL}, {NULL, 0}};
static const Choice structures[] = {
	{"elength_prefix", ADA_ELENGTH_PREFIX},
	{"e4length_prefix", ADA_E4LENGTH_PREFIX},
	{"ilength_prefix", ADA_ILENGTH_PREFIX},
	{"i4length_prefix", ADA_I4LENGTH_PREFIX},
	{"eword_prefix", ADA_EWORD_PREFIX},
	{"iword_prefix", ADA_IWORD_PREFIX},
	{"newline_separator", ADA_NEWLINE_SEPARATOR},
	{"rdw", ADA_RDW},
	{"rdw_header", ADA_RDW_HEADER},
	{"header", ADA_HEADER},
	{"variable_blocked", ADA_VARIABLE_BLOCKED},
	{"fixed", ADA_FIXED},
	{NULL, 0}};
static const Choice booleans[] = {{"true", 1}, {"false", 0}, {"on", 1},
								  {"off", 0},  {"yes", 1},   {"no", 0},
								  {"1", 1},    {"0", 0},     {NULL, 0}};
static const Choice byte_orders[] = {{"little", 1}, {"big", 0}, {NULL, 0}};
static const Choice widths[] = {{"1", 1}, {"2", 2}, {"4", 4}, {NULL, 0}};
static const Choice empty_counts[] = {{"0", 0}, {"1", 1}, {NULL, 0}};
static const Choice float_formats[] = {{"ieee", 0}, {"ibm", 1}, {NULL, 0}};
static const Choice wide_encodings[] = {
	{"UTF-8", ADA_WIDE_UTF8},  {"UTF8", ADA_WIDE_UTF8},
	{"4091", ADA_WIDE_UTF8},   {"UTF-16", ADA_WIDE_UTF16},
	{"UTF16", ADA_WIDE_UTF16}, {"4095", ADA_WIDE_UTF16},
	{"300", ADA_WIDE_300},     {"IBM300", ADA_WIDE_300},
	{"IBM-300", ADA_WIDE_300}, {NULL, 0}};
static const Choice date_orders[] = {{"dmy", 0}, {"mdy", 1}, {NULL, 0}};

#define AT(member) offsetof(AdaLayout, member)

static const Setting settings[] = {
	{"format", AT(format), formats, 0, true},
	{"record_structure", AT(structure), structures, 0, false},
	{"record_length", AT(record_length), NULL, 0, true},
	{"with_isn", AT(with_isn), booleans, 0, false},
	{"byte_order", AT(little_endian), byte_orders, 0, false},
	{"count_bytes", AT(count_bytes), widths, ADA_HAS_COUNTS, false},
	{"null_indicators", AT(null_indicators), booleans, ADA_HAS_NULLS, false},
	{"fixed_occurrences", AT(fixed_occurrences), booleans,
	 ADA_HAS_FIXED_COUNTS, false},
	{"wide_encoding", AT(wide_encoding), wide_encodings, ADA_HAS_WIDE_TEXT,
	 false},
	{"float_format", AT(ibm_floats), float_formats, ADA_HAS_FLOATS, false},
	{"empty_count", AT(empty_count), empty_counts, ADA_HAS_COUNTS, true},
	{"daylight_offsets", AT(daylight_offsets), booleans, ADA_HAS_TIME_ZONES,
	 true},
	{"short_records", AT(short_records), booleans, 0, true},
	{"blank_numbers", AT(blank_numbers), booleans, 0, true},
	{"zero_fill", AT(zero_fill), booleans, 0, true},
	{"date_order", AT(month_first), date_orders, 0, true}};

static const char *const text_options[] = {"format_buffer", "encoding",
										   "time_zone"};

const AdaLayout ada_unset_layout = {.format = ADA_UNSET,
									.structure = ADA_UNSET,
									.record_length = ADA_UNSET,
									.with_isn = ADA_UNSET,
									.little_endian = ADA_UNSET,
									.count_bytes = ADA_UNSET,
									.null_indicators = ADA_UNSET,
									.fixed_occurrences = ADA_UNSET,
									.empty_count = ADA_UNSET,
									.ibm_floats = ADA_UNSET,
									.wide_encoding = ADA_UNSET,
									.daylight_offsets = ADA_UNSET,
									.short_records = ADA_UNSET,
									.blank_numbers = ADA_UNSET,
									.zero_fill = ADA_UNSET,
									.month_first = ADA_UNSET};

static int
value_of(const AdaLayout *layout, const Setting *setting)
{
	return *(const int *) ((const char *) layout + setting->offset);
}

const char *
ada_layout_option_name(int n)
{
	if (n < ADA_LENGTHOF(settings))
		return settings[n].name;
	n -= ADA_LENGTHOF(settings);
	return n < ADA_LENGTHOF(text_options) ? text_options[n] : NULL;
}

static const Choice *
choice_of(const Setting *setting, int value)
{
	const Choice *choice = setting->choices;

	while (choice->word != NULL && choice->value != value)
		choice++;
	return choice;
}

/* Returns ADA_UNSET if the text is no value of the setting. */
static int
parse_value(const Setting *setting, const char *text)
{
	char *end;
	long length;

	if (setting->choices != NULL)
	{
		for (const Choice *choice = setting->choices; choice->word; choice++)
		{
			if (strcasecmp(choice->word, text) == 0)
				return choice->value;
		}
		return ADA_UNSET;
	}
	length = strtol(text, &end, 10);
	return *end == '\0' && length > 0 && length <= (long) ADA_MAX_RECORD_LENGTH
			   ? (int) length
			   : ADA_UNSET;
}

static bool
fail_value(const Setting *setting, const char *text, AdaError *error)
{
	const char *before = "Valid values are: ";

	ada_error_set(error, ADA_RSP_DEFINITION,
				  "invalid value \"%s\" for option \"%s\"", text,
				  setting->name);
	if (setting->choices == NULL)
	{
		ada_error_hint(error, "Give a number from 1 to %zu.",
					   ADA_MAX_RECORD_LENGTH);
		return false;
	}
	for (const Choice *choice = setting->choices; choice->word; choice++)
	{
		if (choice != choice_of(setting, choice->value))
			continue;
		ada_error_hint(error, "%s%s%s", error->hint, before, choice->word);
		before = ", ";
	}
	return false;
}

bool
ada_layout_set(AdaLayout *layout, const char *name, const char *value,
			   AdaError *error)
{
	for (int i = 0; i < ADA_LENGTHOF(settings); i++)
	{
		int *member = (int *) ((char *) layout + settings[i].offset);

		if (strcmp(settings[i].name, name) != 0)
			continue;
		*member = parse_value(&settings[i], value);
		return *member != ADA_UNSET || fail_value(&settings[i], value, error);
	}
	if (strcmp(name, "format_buffer") == 0)
		layout->format_buffer = value;
	else if (strcmp(name, "encoding") == 0)
		layout->encoding = value;
	else if (strcmp(name, "time_zone") == 0)
		layout->time_zone = value;
	else
		return ada_fail(error, ADA_RSP_DEFINITION, "invalid option \"%s\"",
						name);
	return true;
}

static void
default_to(int *member, int value)
{
	if (*member == ADA_UNSET)
		*member = value;
}

void
ada_layout_complete(AdaLayout *layout, const AdaCodePage *page)
{
	bool is_mainframe;

	default_to(&layout->format, ADA_DECOMPRESSED);
	default_to(&layout->record_length, 0);
	default_to(&layout->structure, layout->record_length > 0 ? ADA_FIXED
								   : page->is_ebcdic         ? ADA_RDW
													 : ADA_E4LENGTH_PREFIX);
	is_mainframe =
		page->is_ebcdic || ada_structure_is_mainframe(layout->structure);
	default_to(&layout->with_isn, false);
	default_to(&layout->little_endian, !is_mainframe);
	default_to(&layout->count_bytes, 1);
	default_to(&layout->null_indicators, false);
	default_to(&layout->fixed_occurrences, false);
	default_to(&layout->wide_encoding,
			   page->is_ebcdic ? ADA_WIDE_UTF16 : ADA_WIDE_UTF8);
	default_to(&layout->daylight_offsets, false);
	default_to(&layout->short_records, false);
	default_to(&layout->blank_numbers, false);
	layout->encoding = page->name;

	/* No mainframe writes the low-order byte first. */
	is_mainframe = page->is_ebcdic && !layout->little_endian;
	default_to(&layout->empty_count, is_mainframe);
	default_to(&layout->ibm_floats, is_mainframe);
}

bool
ada_layout_time_zone(AdaArena *arena, const AdaLayout *layout,
					 AdaTimeZone **zone, AdaError *error)
{
	*zone = layout->time_zone != NULL
				? ada_time_zone_open(arena, layout->time_zone)
				: NULL;
	if (*zone != NULL || layout->time_zone == NULL)
		return true;
	ada_error_set(error, ADA_RSP_DEFINITION, "unknown time zone \"%.64s\"",
				  layout->time_zone);
	ada_error_hint(
		error, "Set option \"time_zone\" to a name such as Europe/Berlin.");
	return false;
}

bool
ada_layout_open(AdaArena *arena, const AdaLayout *layout, const AdaFdt *fdt,
				AdaFormatUse use, AdaFormatOptions *options,
				AdaFormatBuffer **format, AdaError *error)
{
	*options = (AdaFormatOptions){
		.use = use,
		.conventions = {.little_endian = layout->little_endian,
						.ibm_floats = layout->ibm_floats,
						.utf16 = layout->wide_encoding == ADA_WIDE_UTF16,
						.blank_numbers = layout->blank_numbers,
						.letter_signs =
							!fdt->code_page->is_ebcdic &&
							!ada_layout_has_raw_bytes(layout, fdt)},
		.count_length = layout->count_bytes};
	if (layout->wide_encoding == ADA_WIDE_300)
		options->conventions.wide_page =
			ada_code_page_open_double_byte(arena, "300");
	if (!ada_layout_time_zone(arena, layout, &options->zone, error))
		return false;
	*format = NULL;
	if (layout->format_buffer == NULL)
		return true;
	*format = ada_format_buffer_parse(
		arena, fdt, ada_bytes_of_string(layout->format_buffer), options,
		error);
	return *format != NULL;
}

static AdaOptionText
spell(const char *name, const char *value)
{
	AdaOptionText option;

	snprintf(option.text, sizeof(option.text), "%s '%s'", name, value);
	return option;
}

static AdaOptionText
spell_setting(const AdaLayout *layout, const Setting *setting)
{
	int value = value_of(layout, setting);
	char digits[16];

	if (setting->choices != NULL)
		return spell(setting->name, choice_of(setting, value)->word);
	snprintf(digits, sizeof(digits), "%d", value);
	return spell(setting->name, digits);
}

AdaOptionText
ada_layout_structure(const AdaLayout *layout)
{
	const Setting *setting = settings;

	while (setting->offset != AT(structure))
		setting++;
	return spell_setting(layout, setting);
}

static bool
is_shown(const AdaLayout *layout, const Setting *setting, unsigned traits)
{
	if (layout->format == ADA_JSONL)
		return setting->offset == AT(format);
	return (setting->needs & ~traits) == 0 &&
		   !(setting->is_quiet && value_of(layout, setting) <= 0);
}

/* Options by their origin, and whether any of them was not given. */
typedef struct Account
{
	AdaBuffer texts[ADA_ORIGINS];
	bool is_news[ADA_ORIGINS];
} Account;

static void
account_for(Account *account, AdaOrigin origin, bool was_given,
			AdaOptionText option)
{
	AdaBuffer *text = &account->texts[was_given ? ADA_DETECTED : origin];

	ada_buffer_printf(text, "%s%s", text->length > 0 ? ", " : "", option.text);
	account->is_news[origin] |= !was_given;
}

static AdaOrigin
origin_of(const Setting *setting, const AdaFdt *fdt)
{
	if (setting->offset == AT(ibm_floats) ||
		setting->offset == AT(empty_count))
		return ADA_ASSUMED;
	return setting->offset == AT(daylight_offsets) && fdt->job_has_daylight
			   ? ADA_FROM_JOB
			   : ADA_DETECTED;
}

static void
account_for_layout(AdaArena *arena, const AdaLayout *layout,
				   const AdaLayout *given, const AdaFdt *fdt,
				   const AdaOrigin *page_origin, const char **options)
{
	unsigned traits = ada_fdt_traits(fdt);
	Account account = {0};

	for (int i = 0; i < ADA_ORIGINS; i++)
		account.texts[i].arena = arena;
	for (int i = 0; i < ADA_LENGTHOF(settings); i++)
	{
		if (is_shown(layout, &settings[i], traits))
			account_for(&account,
						page_origin != NULL ? origin_of(&settings[i], fdt)
											: ADA_DETECTED,
						value_of(given, &settings[i]) != ADA_UNSET,
						spell_setting(layout, &settings[i]));
	}

	/* JSON is Unicode, whatever the encoding of the file's fields. */
	if (layout->format != ADA_JSONL)
		account_for(
			&account, page_origin != NULL ? *page_origin : ADA_DETECTED,
			given->encoding != NULL, spell("encoding", layout->encoding));
	if (layout->format != ADA_JSONL && page_origin != NULL &&
		(traits & ADA_HAS_TIME_ZONES) != 0)
		account_for(
			&account, layout->time_zone != NULL ? ADA_FROM_JOB : ADA_ASSUMED,
			given->time_zone != NULL,
			spell("time_zone",
				  layout->time_zone != NULL ? layout->time_zone : "UTC"));
	for (int i = 0; i < ADA_ORIGINS; i++)
		options[i] =
			account.is_news[i] ? ada_buffer_string(&account.texts[i]) : NULL;
}

const char *
ada_layout_describe(AdaArena *arena, const AdaLayout *layout,
					const AdaLayout *given, const AdaFdt *fdt)
{
	const char *options[ADA_ORIGINS];

	account_for_layout(arena, layout, given, fdt, NULL, options);
	return options[ADA_DETECTED];
}

void
ada_layout_describe_by_origin(AdaArena *arena, const AdaLayout *layout,
							  const AdaLayout *given, const AdaFdt *fdt,
							  AdaOrigin page_origin, const char **options)
{
	account_for_layout(arena, layout, given, fdt, &page_origin, options);
}

AdaOptionText
ada_layout_difference(const AdaLayout *a, const AdaLayout *b)
{
	/* The defaults of several others follow from the encoding. */
	bool same_encoding = strcmp(a->encoding, b->encoding) == 0;

	for (int i = 0; same_encoding && i < ADA_LENGTHOF(settings); i++)
	{
		if (value_of(a, &settings[i]) != value_of(b, &settings[i]))
			return spell_setting(a, &settings[i]);
	}
	return spell("encoding", a->encoding);
}

static unsigned
traits_of_field(const AdaField *field)
{
	bool is_counted =
		field->kind == ADA_PERIODIC_GROUP || ada_field_has(field, ADA_MU);
	bool is_binary =
		field->format == 'B' || field->format == 'F' || field->format == 'G';
	bool is_variable = field->kind == ADA_ELEMENTARY && field->length == 0;
	unsigned traits = 0;

	if (is_counted)
		traits |= ADA_HAS_COUNTS;
	if (field->fixed_count > 0)
		traits |= ADA_HAS_FIXED_COUNTS;
	if (ada_field_has(field, ADA_NC))
		traits |= ADA_HAS_NULLS;
	if (field->format == 'A' && ada_field_is_text(field))
		traits |= ADA_HAS_TEXT;
	if (field->format == 'U')
		traits |= ADA_HAS_ZONES;
	if (ada_field_has(field, ADA_TZ))
		traits |= ADA_HAS_TIME_ZONES;
	if (field->format == 'G')
		traits |= ADA_HAS_FLOATS;
	if (field->format == 'W')
		traits |= ADA_HAS_WIDE_TEXT;
	if ((is_binary && field->length != 1) ||
		(is_variable && ada_field_prefix_length(field) > 1))
		traits |= ADA_HAS_BYTE_ORDER;
	if (is_counted || is_binary || is_variable || field->format == 'P' ||
		field->format == 'W' || ada_field_has(field, ADA_NV))
		traits |= ADA_HAS_RAW_BYTES;
	return traits;
}

unsigned
ada_fdt_traits(const AdaFdt *fdt)
{
	unsigned traits = 0;

	for (int i = 0; i < fdt->nfields; i++)
	{
		if (!ada_field_is_derived(fdt->fields[i]) &&
			!ada_field_has(fdt->fields[i], ADA_DELF))
			traits |= traits_of_field(fdt->fields[i]);
	}
	return traits;
}
