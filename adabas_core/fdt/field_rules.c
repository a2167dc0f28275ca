/*
 * field_rules.c
 *	  What makes one definition valid, and what follows from it.
 *
 * The platforms of Adabas differ in what they allow, and files defined by SQL
 * columns need more than any of them.  So a definition is refused only if it
 * contradicts itself or the engine could not honour it.
 */
#include "fdt/field_rules.h"

#include "fdt/keywords.h"
#include "value/text_keys.h"

#define PHONETIC_LENGTH 20

/* Dates are computed in 128 bits. */
#define MAX_BINARY_DATE_LENGTH 16

static const char *
option_word(uint32_t option)
{
	return ada_keyword_word(ada_option_keywords, (int) option);
}

static bool
check_length(const AdaField *field, AdaError *error)
{
	int length = field->length;
	bool is_long = ada_field_has(field, ADA_LA | ADA_LB);
	int limit = is_long ? ADA_MAX_LA_LENGTH : ada_format_limit(field->format);
	bool is_power_of_two = length > 0 && (length & (length - 1)) == 0;

	if (length >= 0 && length <= limit &&
		(field->format != 'F' || is_power_of_two) &&
		(field->format != 'G' || length == 4 || length == 8))
		return true;

	ada_error_set(error, ADA_RSP_DEFINITION,
				  "invalid length %d for field %s of format %c", length,
				  ada_field_label(field).text, field->format);
	if (field->format == 'F')
		ada_error_hint(error, "Format F has 1, 2, 4 or 8 bytes.");
	else if (field->format == 'G')
		ada_error_hint(error, "Format G has 4 or 8 bytes.");
	else if (ada_format_is_text(field->format))
		ada_error_hint(
			error,
			"The limit is %d bytes. Longer values need length 0 and option %s.",
			limit, is_long ? "LB" : "LA or LB");
	else
		ada_error_hint(error, "Format %c has at most %d bytes.", field->format,
					   limit);
	return false;
}

static bool
check_options(const AdaField *field, AdaError *error)
{
	static const struct
	{
		uint32_t option;
		uint32_t needs;
		uint32_t excludes;
	} rules[] = {
		{ADA_UQ, ADA_DE, 0}, {ADA_XI, ADA_UQ, 0}, {ADA_NN, ADA_NC, 0},
		{ADA_NC, 0, ADA_NU}, {ADA_FI, 0, ADA_NU}, {ADA_FI, 0, ADA_NC},
		{ADA_LA, 0, ADA_LB},
	};

	for (int i = 0; i < ADA_LENGTHOF(rules); i++)
	{
		if (!ada_field_has(field, rules[i].option))
			continue;
		if (rules[i].needs != 0 && !ada_field_has(field, rules[i].needs))
			return ada_bad_definition(
				error, "option %s of field %s needs option %s",
				option_word(rules[i].option), ada_field_label(field).text,
				option_word(rules[i].needs));
		if (ada_field_has(field, rules[i].excludes))
			return ada_bad_definition(
				error, "field %s cannot have both options %s and %s",
				ada_field_label(field).text, option_word(rules[i].option),
				option_word(rules[i].excludes));
	}
	return true;
}

/* What is wrong with the options for the field's format, or NULL. */
static const char *
misfit(const AdaField *field)
{
	bool is_text = ada_format_is_text(field->format);
	bool has_mask = field->mask != ADA_MASK_NONE;

	if (ada_field_has(field, ADA_LA | ADA_LB | ADA_NB) && !is_text)
		return "options LA, LB and NB need format A or W";
	if (ada_field_has(field, ADA_FI) && field->length == 0)
		return "option FI needs a standard length";
	if (ada_field_has(field, ADA_HE))
		return "option HE is for collation descriptors";
	if (has_mask && !ada_format_is_integer(field->format))
		return "option DT needs format B, F, P or U";
	if (has_mask && field->format == 'B' &&
		ada_field_max_length(field) > MAX_BINARY_DATE_LENGTH)
		return "option DT on format B needs a length from 1 to 16";
	if (ada_field_has(field, ADA_TZ) &&
		(!has_mask || field->mask == ADA_MASK_DATE ||
		 field->mask == ADA_MASK_NATDATE || field->mask == ADA_MASK_TIME))
		return "option TZ needs a DT mask with both date and time";
	if (field->system_value == ADA_SY_TIME && !has_mask)
		return "option SY=TIME needs option DT";
	if (field->system_value > ADA_SY_TIME && !is_text)
		return "this SY option needs format A or W";
	if (field->fixed_count > ADA_MAX_OCCURRENCES)
		return "a field has at most 65534 values";
	return NULL;
}

bool
ada_check_elementary(const AdaField *field, AdaError *error)
{
	const char *problem;

	if (ada_format_limit(field->format) == 0)
		return ada_bad_definition(error, "field %s has no valid format",
								  ada_field_label(field).text);
	problem = misfit(field);
	if (problem != NULL)
		return ada_bad_definition(error, "invalid definition of field %s: %s",
								  ada_field_label(field).text, problem);
	return check_length(field, error) && check_options(field, error);
}

static int
length_of_parts(const AdaField *field)
{
	int length = 0;

	for (int i = 0; i < field->nparts; i++)
		length += field->parts[i].to - field->parts[i].from + 1;
	return length;
}

/* A part may reach past its parent's standard length, but not its format's. */
static bool
check_part(const AdaField *field, const AdaPart *part, AdaError *error)
{
	const AdaField *parent = part->parent;
	int limit = ada_field_has(parent, ADA_LA | ADA_LB)
					? ADA_MAX_LA_LENGTH
					: ada_format_limit(parent->format);

	if (parent->format == 'G')
		return ada_bad_definition(
			error, "floating-point field %s cannot be a parent of %s",
			ada_field_label(parent).text, ada_field_label(field).text);
	if (part->from >= 1 && part->from <= part->to && part->to <= limit)
		return true;
	ada_error_set(error, ADA_RSP_DEFINITION,
				  "invalid byte range %s(%d,%d) in descriptor %s",
				  parent->name, part->from, part->to,
				  ada_field_label(field).text);
	ada_error_hint(
		error, "Give the first byte and the last, both from 1 to %d.", limit);
	return false;
}

static bool
check_parts(const AdaField *field, AdaError *error)
{
	for (int i = 0; i < field->nparts; i++)
	{
		if (!check_part(field, &field->parts[i], error))
			return false;
	}
	if (length_of_parts(field) > ADA_MAX_DERIVED_LENGTH)
		return ada_fail_because(
			error, ADA_RSP_DEFINITION, ADA_CAUSE_LIMIT,
			"descriptor %s has %d bytes, but at most %d are allowed",
			ada_field_label(field).text, length_of_parts(field),
			ADA_MAX_DERIVED_LENGTH);
	return true;
}

static void
complete_sub(AdaField *field)
{
	const AdaPart *part = &field->parts[0];

	/* A slice of an F value has no sign; one of a P value is given it. */
	field->kind = ADA_SUB;
	field->format = part->parent->format == 'F' ? 'B' : part->parent->format;
	field->length =
		length_of_parts(field) + (field->format == 'P' && part->from > 1);
	field->options |= part->parent->options & ADA_INHERITED_OPTIONS;
}

static int
count_parents(const AdaField *field, const char *formats)
{
	int count = 0;

	for (int i = 0; i < field->nparts; i++)
		count += strchr(formats, field->parts[i].parent->format) != NULL;
	return count;
}

char
ada_default_super_format(const AdaField *field)
{
	return count_parents(field, "AW") == 0 &&
				   length_of_parts(field) <= ada_format_limit('B')
			   ? 'B'
			   : 'A';
}

static bool
complete_super(AdaField *field, AdaError *error)
{
	field->kind = ADA_SUPER;
	field->length = length_of_parts(field);
	if (field->format == 0)
		field->format = ada_default_super_format(field);

	if (field->format == 'A' ||
		(field->format == 'W' && count_parents(field, "W") > 0))
		return true;
	if ((field->format == 'B' ||
		 (field->format == 'U' &&
		  count_parents(field, "U") == field->nparts)) &&
		field->length <= ada_format_limit(field->format))
		return true;
	ada_error_set(error, ADA_RSP_DEFINITION,
				  "superdescriptor %s cannot have format %c",
				  ada_field_label(field).text, field->format);
	ada_error_hint(
		error,
		"It can be A; B up to 126 bytes; W if a parent is W; or U up to 29 bytes if all parents are U.");
	return false;
}

/* Phonetic and collation descriptors. */
static bool
complete_keyed(const AdaFdt *fdt, AdaField *field, AdaError *error)
{
	if (field->nparts != 1 || count_parents(field, "AW") != 1)
		return ada_bad_definition(
			error, "descriptor %s needs one parent of format A or W",
			ada_field_label(field).text);
	if (field->parts[0].parent->format == 'W')
		field->key_code_page = &ada_utf8_page;
	else if (field->has_old_keys)
		field->key_code_page =
			ada_code_page_of_release_1(fdt->arena, fdt->code_page);
	else
		field->key_code_page = fdt->code_page;
	field->format = 'A';
	field->length = field->kind == ADA_PHONETIC ? PHONETIC_LENGTH : 0;
	if (field->kind == ADA_PHONETIC)
		return true;
	if (field->locale == NULL)
		field->locale = "";
	if (field->collator == NULL)
		field->collator = ada_collator_open(fdt->arena, field->locale,
											field->strength, error);
	return field->collator != NULL;
}

/* Each value of a derived field comes from one occurrence and one MU value. */
static bool
inherit_shape(AdaField *field, AdaError *error)
{
	const AdaField *multiple = NULL;

	field->periodic = NULL;
	for (int i = 0; i < field->nparts; i++)
	{
		const AdaField *parent = field->parts[i].parent;

		if (parent->is_multiple && multiple != NULL && multiple != parent)
			return ada_bad_definition(
				error,
				"descriptor %s has two multiple-value parents, %s and %s",
				ada_field_label(field).text, multiple->name, parent->name);
		if (parent->is_multiple)
			multiple = parent;
		if (parent->periodic == NULL)
			continue;
		if (field->periodic != NULL && field->periodic != parent->periodic)
			return ada_bad_definition(
				error,
				"descriptor %s has parents in two periodic groups, %s and %s",
				ada_field_label(field).text, field->periodic->name,
				parent->periodic->name);
		field->periodic = parent->periodic;
	}
	field->is_multiple = multiple != NULL;
	return true;
}

bool
ada_complete_derived(const AdaFdt *fdt, AdaField *field, AdaError *error)
{
	field->options &= ~(uint32_t) ADA_INHERITED_OPTIONS;
	if (!check_options(field, error) || !inherit_shape(field, error))
		return false;
	if (field->kind == ADA_PHONETIC || field->kind == ADA_COLLATION)
		return complete_keyed(fdt, field, error);
	if (!check_parts(field, error))
		return false;
	if (field->nparts > 1)
		return complete_super(field, error);
	complete_sub(field);
	return true;
}
