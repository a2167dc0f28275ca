/*
 * json_key.c
 *	  What the key of a JSON object stands for.
 *
 * The name of a column comes first, and its value is read as the column shows
 * it, so that to_json of a row loads.  Any other key is a long or short name,
 * and is read as the file defines the field.
 */
#include <strings.h>

#include "export/json.h"

static bool
mask_is_utc(AdaMask mask)
{
	return mask == ADA_MASK_UNIXTIME || mask == ADA_MASK_XTIMESTAMP;
}

AdaJsonKey
ada_json_key_of_field(const AdaField *field)
{
	return (AdaJsonKey){
		.kind = ada_field_is_derived(field) ? ADA_KEY_IS_DERIVED
											: ADA_KEY_IS_FIELD,
		.field = field,
		.scale = field->scale,
		.mask = ada_field_mask(field),
		.is_utc = ada_field_has(field, ADA_TZ) || mask_is_utc(field->mask),
		.is_logical = field->natural_type == 'L',
		.is_bytes = field->format == 'B' || ada_field_has(field, ADA_NV),
	};
}

/* A column adds to what its field says. */
static AdaJsonKey
key_of_column(AdaJsonKey key)
{
	AdaJsonKey own = ada_json_key_of_field(key.field);

	key.is_utc |= own.is_utc || mask_is_utc(key.mask);
	key.is_logical |= own.is_logical;
	key.is_bytes |= own.is_bytes;
	return key;
}

AdaJsonKey
ada_json_key_look_up(const AdaFdt *fdt, const AdaJsonOptions *options,
					 const char *name, bool is_in_group)
{
	const AdaField *field;

	for (int i = 0; !is_in_group && i < options->ncolumns; i++)
	{
		if (strcmp(options->columns[i].name, name) == 0)
			return key_of_column(options->columns[i]);
	}
	field = ada_fdt_lookup(fdt, name);
	if (field != NULL)
		return ada_json_key_of_field(field);
	return (AdaJsonKey){.kind = !is_in_group && strcasecmp(name, "isn") == 0
									? ADA_KEY_IS_ISN
									: ADA_KEY_IS_UNKNOWN};
}

static bool
loads_back(const AdaFdt *fdt, const AdaJsonOptions *options,
		   const AdaField *field, const char *name)
{
	AdaJsonKey own = ada_json_key_of_field(field);
	AdaJsonKey key =
		ada_json_key_look_up(fdt, options, name, field->level > 1);

	return key.kind == own.kind && key.field == field &&
		   key.scale == own.scale && key.mask == own.mask &&
		   key.is_bytes == own.is_bytes && !key.is_json;
}

const char *
ada_json_key_name(const AdaFdt *fdt, const AdaJsonOptions *options,
				  const AdaField *field, AdaError *error)
{
	bool long_will_do = field->long_name != NULL &&
						loads_back(fdt, options, field, field->long_name);
	bool short_will_do = loads_back(fdt, options, field, field->name);

	if (long_will_do && (options->long_names || !short_will_do))
		return field->long_name;
	if (short_will_do)
		return field->name;
	ada_error_set_because(
		error, ADA_RSP_DEFINITION, ADA_CAUSE_AMBIGUOUS_NAME,
		"field %s has no name under which it would load back from JSON",
		field->name);
	ada_error_detail(error,
					 "In foreign table \"%s\", \"%s\" means something else.",
					 options->table, field->name);
	ada_error_hint(error, "Unload through a table with other column names.");
	return NULL;
}
