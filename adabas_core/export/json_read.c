/*
 * json_read.c
 *	  From JSON objects to builders.
 *
 * A group is an object, alone or in an array, or is left out with its fields
 * in its place.  A PE group is an array of objects, or is left out with an
 * array for each member, as to_json shows a row of our tables.  A key that
 * names no field is an error, since its value would be lost.
 */
#include <strings.h>

#include "base/utf8.h"
#include "export/json.h"
#include "value/code_page.h"

#define ALL_OCCURRENCES 0
#define KNOWN_KEYS 1024

/* Records repeat their keys, and looking a name up takes a walk of the FDT. */
typedef struct KnownKey
{
	char name[64];
	bool is_in_group;
	AdaJsonKey key;
} KnownKey;

/* Where a field was last given. */
typedef struct Sighting
{
	uint64_t record;
	int occurrence;
} Sighting;

struct AdaJsonReader
{
	AdaArena *scratch; /* of one record */
	const AdaFdt *fdt;
	AdaJsonOptions options;
	bool ignores_isns;
	const AdaCodePage *legacy_page; /* of lines that are not UTF-8 */
	AdaJsonTimes times;
	AdaJsonSplitter *splitter;
	AdaRecordBuilder *builder;
	Sighting *sightings;        /* by AdaField.index */
	KnownKey known[KNOWN_KEYS]; /* by hash; the last one in stays */
	AdaBuffer value;
	uint64_t records;
	AdaIsn isn;
	bool needs_option; /* so the error is not this record's */
	AdaError *error;
	AdaError later_error; /* takes all but the first of a record */
};

/* The key that gives a field, and the occurrence for which it does. */
typedef struct Target
{
	const char *name;
	AdaJsonKey key;
	int occurrence;
} Target;

static bool read_object(AdaJsonReader *reader, const AdaJson *object,
						const AdaField *group, int occurrence);

AdaJsonReader *
ada_json_reader_create(AdaArena *arena, AdaInput *input, const AdaFdt *fdt,
					   const AdaLayout *given, const AdaJsonOptions *options,
					   AdaError *error)
{
	AdaJsonReader *reader = ada_alloc(arena, sizeof(AdaJsonReader));

	reader->scratch = ada_arena_create(arena);
	reader->fdt = fdt;
	reader->options = *options;
	reader->ignores_isns = given->with_isn == false;
	reader->legacy_page =
		given->encoding != NULL
			? ada_code_page_open(arena, given->encoding, error)
			: &ada_utf8_page;
	reader->splitter = ada_json_splitter_create(
		arena, input,
		ada_json_key_look_up(fdt, options, "Records", false).kind ==
			ADA_KEY_IS_UNKNOWN);
	reader->times.month_first = given->month_first;
	reader->builder = ada_builder_for_export(arena, fdt);
	reader->sightings = ada_alloc(arena, sizeof(Sighting) * fdt->nfields);
	reader->value.arena = arena;
	return reader->legacy_page != NULL &&
				   ada_layout_time_zone(arena, given, &reader->times.zone,
										error)
			   ? reader
			   : NULL;
}

/*
 * Adabas knows no decimal places, so a program that reads it by short names
 * sees 1234 where Natural sees 12.34.  One that knows them may write 12.
 */
static bool
choose_scale(AdaJsonReader *reader, Target *target, const AdaJson *node)
{
	const AdaField *field = target->key.field;
	int scale = target->key.scale;
	const char *text = (const char *) node->text.data;
	int implied = reader->options.implied_decimals;
	AdaBuffer scaled = {.arena = reader->scratch};
	AdaInteger integer;

	if (scale == 0 || strpbrk(text, ".eE") != NULL ||
		ada_integer_parse(node->text, 0, &integer) != ADA_DECIMAL_EXACT)
		return true;
	if (implied == true)
		target->key.scale = 0;
	if (implied != ADA_UNSET || integer == 0 ||
		strcasecmp(target->name, field->name) != 0)
		return true;

	reader->needs_option = reader->error != &reader->later_error;
	ada_integer_print(integer, scale, &scaled);
	ada_error_set(reader->error, ADA_RSP_EXPORT,
				  "export can be read in two ways");
	ada_error_detail(
		reader->error,
		"Field %s is %s with implied_decimals 'true', but %s with implied_decimals 'false'.",
		ada_field_label(field).text, ada_buffer_string(&scaled), text);
	ada_error_hint(
		reader->error,
		"Set option \"implied_decimals\" to the one that is right.");
	return false;
}

static bool
read_value(AdaJsonReader *reader, Target target, int number,
		   const AdaJson *node)
{
	AdaBytes value = ADA_ABSENT;

	if (node->type != ADA_JSON_NULL)
	{
		reader->value.length = 0;
		if (!choose_scale(reader, &target, node) ||
			!ada_json_value_read(reader->scratch, &target.key, &reader->times,
								 node, &reader->value, reader->error))
			return false;
		value = ada_buffer_bytes(&reader->value);
	}
	return ada_builder_set(reader->builder, target.key.field,
						   target.occurrence, number, value, reader->error);
}

/* An array's elements.  Null is taken for none, and anything else for one. */
static const AdaJson *
elements_of(const AdaJson *node, int *count)
{
	*count = node->type == ADA_JSON_ARRAY ? node->count
										  : node->type != ADA_JSON_NULL;
	return node->type == ADA_JSON_ARRAY ? node->first : node;
}

static bool
read_cell(AdaJsonReader *reader, Target target, const AdaJson *node)
{
	int count;
	const AdaJson *element = elements_of(node, &count);

	if (!target.key.field->is_multiple)
		return read_value(reader, target, 1, node);

	/* Nulls pad the short rows of an array; those between come out empty. */
	for (int number = 1; number <= count; number++, element = element->next)
	{
		if (element->type != ADA_JSON_NULL &&
			!read_value(reader, target, number, element))
			return false;
	}
	return true;
}

/* Reads a PE group, or one of its members, for all occurrences. */
static bool
read_occurrences(AdaJsonReader *reader, Target target, const AdaJson *node)
{
	const AdaField *field = target.key.field;
	bool is_group = field->kind == ADA_PERIODIC_GROUP;
	const AdaField *group = is_group ? field : field->periodic;
	int count;
	const AdaJson *element = elements_of(node, &count);

	if (count > ADA_MAX_OCCURRENCES)
		return ada_fail_because(
			reader->error, ADA_RSP_CONVERSION, ADA_CAUSE_LIMIT,
			"field %s cannot occur more than %d times",
			ada_field_label(field).text, ADA_MAX_OCCURRENCES);
	if (count > ada_builder_occurrences(reader->builder, group))
		ada_builder_set_occurrences(reader->builder, group, count);
	for (target.occurrence = 1; target.occurrence <= count;
		 target.occurrence++, element = element->next)
	{
		if (is_group ? !read_object(reader, element, field, target.occurrence)
					 : !read_cell(reader, target, element))
			return false;
	}
	return true;
}

static bool
check_once(AdaJsonReader *reader, Target target)
{
	Sighting *last = &reader->sightings[target.key.field->index];
	bool is_again = last->record == reader->records &&
					(last->occurrence == ALL_OCCURRENCES ||
					 target.occurrence <= last->occurrence);

	*last = (Sighting){reader->records, target.occurrence};
	return !is_again ||
		   ada_fail(reader->error, ADA_RSP_EXPORT, "field %s is given twice",
					ada_field_label(target.key.field).text);
}

static bool
read_isn(AdaJsonReader *reader, const AdaJson *node)
{
	AdaInteger isn;

	if (node->type == ADA_JSON_NULL || reader->ignores_isns)
		return true;
	if (reader->isn != 0)
		return ada_fail(reader->error, ADA_RSP_EXPORT, "ISN is given twice");
	if (ada_integer_parse(node->text, 0, &isn) != ADA_DECIMAL_EXACT ||
		isn < 1 || isn > ADA_MAX_ISN)
		return ada_fail(reader->error, ADA_RSP_CONVERSION,
						"invalid ISN \"%.60s\"", node->text.data);
	reader->isn = (AdaIsn) isn;
	return true;
}

static AdaJsonKey
key_named(AdaJsonReader *reader, const char *name, bool is_in_group)
{
	size_t length = 0;
	unsigned hash = 0;
	KnownKey *known;

	while (name[length] != '\0')
		hash = hash * 31 + (uint8_t) name[length++];
	known = &reader->known[hash % KNOWN_KEYS];
	if (length >= sizeof(known->name))
		return ada_json_key_look_up(reader->fdt, &reader->options, name,
									is_in_group);
	if (strcmp(known->name, name) != 0 || known->is_in_group != is_in_group)
	{
		memcpy(known->name, name, length + 1);
		known->is_in_group = is_in_group;
		known->key = ada_json_key_look_up(reader->fdt, &reader->options, name,
										  is_in_group);
	}
	return known->key;
}

static bool
fail_key(AdaJsonReader *reader, Target target)
{
	if (target.key.kind == ADA_KEY_IS_UNKNOWN)
		return ada_fail(reader->error, ADA_RSP_EXPORT,
						"key \"%.64s\" names no field", target.name);
	ada_error_set(reader->error, ADA_RSP_EXPORT,
				  "column \"%s\" has only part of field %s", target.name,
				  ada_field_label(target.key.field).text);
	ada_error_hint(
		reader->error,
		"Give the whole field under its short name, or use INSERT with json_populate_record().");
	return false;
}

static bool
is_within(const AdaFdt *fdt, const AdaField *field, const AdaField *group)
{
	for (int i = group->index + 1; i <= field->index; i++)
	{
		if (fdt->fields[i]->level <= group->level)
			return false;
	}
	return field->index > group->index;
}

/* Outside a PE group's objects, the occurrence is ALL_OCCURRENCES. */
static bool
read_member(AdaJsonReader *reader, const AdaJson *node, const AdaField *group,
			int occurrence)
{
	Target target = {node->key, key_named(reader, node->key, group != NULL),
					 occurrence};
	const AdaField *field = target.key.field;

	if (target.key.kind == ADA_KEY_IS_ISN)
		return read_isn(reader, node);
	if (target.key.kind == ADA_KEY_IS_DERIVED)
		return true;
	if (target.key.kind != ADA_KEY_IS_FIELD)
		return fail_key(reader, target);
	if (group != NULL && !is_within(reader->fdt, field, group))
		return ada_fail(
			reader->error, ADA_RSP_EXPORT, "field %s is not in group %s",
			ada_field_label(field).text, ada_field_label(group).text);
	if (!check_once(reader, target))
		return false;

	if (field->kind == ADA_GROUP)
		return read_object(reader,
						   node->type == ADA_JSON_ARRAY && node->count <= 1
							   ? node->first
							   : node,
						   field, occurrence);
	if (occurrence == ALL_OCCURRENCES &&
		(field->kind == ADA_PERIODIC_GROUP || field->periodic != NULL))
		return read_occurrences(reader, target, node);
	target.occurrence = ADA_MAX(occurrence, 1);
	return read_cell(reader, target, node);
}

/* Reads a group's object; with no group, a record's. */
static bool
read_object(AdaJsonReader *reader, const AdaJson *object,
			const AdaField *group, int occurrence)
{
	if (object == NULL)
		return true;
	if (object->type != ADA_JSON_OBJECT && group == NULL)
		return ada_fail(reader->error, ADA_RSP_EXPORT,
						"record is not a JSON object");
	if (object->type != ADA_JSON_OBJECT && object->type != ADA_JSON_NULL)
		return ada_json_fail_value(group, object, reader->error);
	for (const AdaJson *node = object->first; node != NULL; node = node->next)
	{
		ada_check_interrupts();

		/* The rest may still tell which record the bad one is. */
		if (!read_member(reader, node, group, occurrence))
			reader->error = &reader->later_error;
	}
	return reader->error != &reader->later_error;
}

/* JSON is Unicode, but an editor may have saved it in the site's page. */
static bool
make_utf8(const AdaJsonReader *reader, AdaBytes *text)
{
	AdaBuffer decoded = {.arena = reader->scratch};

	if (ada_utf8_is_regular(*text))
		return true;
	if (!reader->legacy_page->is_ebcdic &&
		ada_decode_exactly(reader->legacy_page, *text, &decoded))
	{
		*text = ada_buffer_bytes(&decoded);
		return true;
	}
	ada_error_set_because(reader->error, ADA_RSP_EXPORT, ADA_CAUSE_CHARACTER,
						  "JSON record is not valid UTF-8");
	ada_error_hint(
		reader->error,
		"If the file is in another code page, name that in option \"encoding\".");
	return false;
}

static bool
read_record(AdaJsonReader *reader, AdaBytes text)
{
	const AdaJson *tree;

	ada_arena_reset(reader->scratch);
	ada_builder_clear(reader->builder);
	reader->records++;
	reader->isn = 0;
	if (!make_utf8(reader, &text))
		return false;
	tree = reader->options.parse(reader->scratch, text, reader->error);
	return tree != NULL && read_object(reader, tree, NULL, ALL_OCCURRENCES);
}

AdaReadStatus
ada_json_read(AdaJsonReader *reader, AdaExportRecord *record, AdaError *error)
{
	AdaReadStatus status = ada_json_next(reader->splitter, record, error);

	reader->error = error;
	if (status != ADA_READ_RECORD)
		return status;
	if (!read_record(reader, record->bytes))
		status = reader->needs_option ? ADA_READ_FATAL : ADA_READ_BAD;
	record->isn = reader->isn;
	record->builder = reader->builder;
	return status;
}
