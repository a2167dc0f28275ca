/*
 * json_key.c
 *	  What the key of a JSON object stands for.
 *
 * The name of a column comes first, and its value is read as the column shows
 * it, so that to_json of a row loads.  Any other key is a long or short name,
 * and is read as the file defines the field.
 */
#include "postgres.h"

#include "catalog/pg_type.h"

#include "base/host.h"
#include "load/json_key.h"

static bool
mask_is_utc(AdaMask mask)
{
	return mask == ADA_MASK_UNIXTIME || mask == ADA_MASK_XTIMESTAMP;
}

JsonKey
json_key_of_field(const AdaField *field)
{
	return (JsonKey){
		.kind =
			ada_field_is_derived(field) ? JSON_KEY_DERIVED : JSON_KEY_FIELD,
		.field = field,
		.scale = field->scale,
		.mask = ada_field_mask(field),
		.is_utc = ada_field_has(field, ADA_TZ) || mask_is_utc(field->mask),
		.is_logical = field->natural_type == 'L',
		.is_bytes = field->format == 'B' || ada_field_has(field, ADA_NV),
	};
}

static JsonKey
key_of_column(const Column *column)
{
	const Conversion *conversion = &column->conversion;
	JsonKey key = json_key_of_field(column->source.field);

	if (column->kind == COLUMN_ISN)
		key.kind = JSON_KEY_ISN;
	else if (column->kind == COLUMN_DERIVED ||
			 field_expression_is_count(&column->source))
		key.kind = JSON_KEY_DERIVED;
	else if (!field_expression_is_whole(&column->source))
		key.kind = JSON_KEY_PART;
	else if (column->kind != COLUMN_GROUP)
	{
		key.scale = conversion->scale;
		key.mask = conversion->mask;
		key.is_utc |=
			conversion->type == TIMESTAMPTZOID || mask_is_utc(key.mask);
		key.is_logical |= conversion->kind == DATUM_BOOLEAN;
		key.is_bytes |= conversion->kind == DATUM_BYTEA;
		key.is_json =
			conversion->type == JSONOID || conversion->type == JSONBOID;
	}
	return key;
}

JsonKey
json_key_look_up(const TableMap *map, const char *name, bool is_in_group)
{
	const AdaField *field;

	for (int i = 0; !is_in_group && i < map->ncolumns; i++)
	{
		const Column *column = &map->columns[i];

		if (column->kind != COLUMN_NO_FIELD &&
			strcmp(string_to_engine(column->name), name) == 0)
			return key_of_column(column);
	}
	field = ada_fdt_lookup(map->fdt, name);
	if (field != NULL)
		return json_key_of_field(field);
	return (JsonKey){.kind = !is_in_group && names_isn(name)
								 ? JSON_KEY_ISN
								 : JSON_KEY_UNKNOWN};
}

static bool
loads_back(const TableMap *map, const AdaField *field, const char *name)
{
	JsonKey own = json_key_of_field(field);
	JsonKey key = json_key_look_up(map, name, field->level > 1);

	return key.kind == own.kind && key.field == field &&
		   key.scale == own.scale && key.mask == own.mask &&
		   key.is_bytes == own.is_bytes && !key.is_json;
}

const char *
json_key_name(const TableMap *map, const AdaField *field, bool prefers_long)
{
	bool long_will_do =
		field->long_name != NULL && loads_back(map, field, field->long_name);
	bool short_will_do = loads_back(map, field, field->name);

	if (!long_will_do && !short_will_do)
		ereport(
			ERROR,
			(errcode(ERRCODE_AMBIGUOUS_COLUMN),
			 errmsg(
				 "field %s has no name under which it would load back from JSON",
				 field->name),
			 errdetail("In foreign table \"%s\", \"%s\" means something else.",
					   map->name, field->name),
			 errhint("Unload through a table with other column names.")));
	return long_will_do && (prefers_long || !short_will_do) ? field->long_name
															: field->name;
}
