/*
 * columns.c
 *	  Columns for the fields of a file, and fields for the columns of a table.
 */
#include "postgres.h"

#include <ctype.h>

#include "access/htup_details.h"
#include "catalog/heap.h"
#include "catalog/pg_attribute.h"
#include "catalog/pg_proc.h"
#include "catalog/pg_type.h"
#include "foreign/foreign.h"
#include "utils/builtins.h"
#include "utils/formatting.h"
#include "utils/lsyscache.h"
#include "utils/syscache.h"

#include "base/options.h"
#include "ddl/ddl.h"
#include "table/mapping.h"

/* What a column's type makes of its field.  Any other type is kept as text. */
typedef struct TypeRule
{
	Oid type;
	char format;
	char natural_type;
	int length;
	AdaMask mask;
	uint32 options;
} TypeRule;

static const TypeRule type_rules[] = {
	{TEXTOID, 'A', 0, 0, ADA_MASK_NONE, 0},
	{VARCHAROID, 'A', 0, 0, ADA_MASK_NONE, 0},
	{BYTEAOID, 'A', 0, 0, ADA_MASK_NONE, ADA_NV},
	{UUIDOID, 'A', 'U', 0, ADA_MASK_NONE, 0},
	{INT2OID, 'F', 0, 2, ADA_MASK_NONE, 0},
	{INT4OID, 'F', 0, 4, ADA_MASK_NONE, 0},
	{INT8OID, 'F', 0, 8, ADA_MASK_NONE, 0},
	{NUMERICOID, 'P', 0, 15, ADA_MASK_NONE, 0},
	{FLOAT4OID, 'G', 0, 4, ADA_MASK_NONE, 0},
	{FLOAT8OID, 'G', 0, 8, ADA_MASK_NONE, 0},
	{BOOLOID, 'B', 'L', 1, ADA_MASK_NONE, 0},
	{DATEOID, 'P', 'D', 4, ADA_MASK_NONE, 0},
	{TIMEOID, 'U', 0, 6, ADA_MASK_TIME, 0},
	{TIMESTAMPOID, 'F', 0, 8, ADA_MASK_XTIMESTAMP, 0},
	{TIMESTAMPTZOID, 'F', 0, 8, ADA_MASK_XTIMESTAMP, ADA_TZ},
};

const char *
default_column_name(const AdaField *field)
{
	return field->long_name != NULL
			   ? string_from_engine(field->long_name)
			   : asc_tolower(field->name, strlen(field->name));
}

/* A field that goes by its short name gives way to any that is so called. */
static const char *
unique_column_name(const AdaFdt *fdt, const AdaField *field)
{
	const char *name = default_column_name(field);

	if (field->long_name != NULL && SystemAttributeByName(name) == NULL)
		return name;
	while (SystemAttributeByName(name) != NULL ||
		   ada_fdt_long_name(fdt, name) != NULL)
		name = psprintf("%s_", name);
	return name;
}

static void
append_column(StringInfo sql, const AdaFdt *fdt, const AdaField *field)
{
	const char *name = unique_column_name(fdt, field);
	int32 typmod;
	Oid type = default_type(field, &typmod);

	appendStringInfo(sql, ", ADD COLUMN %s %s%s%s", quote_identifier(name),
					 format_type_extended(type, typmod,
										  FORMAT_TYPE_TYPEMOD_GIVEN |
											  FORMAT_TYPE_FORCE_QUALIFY),
					 field->periodic != NULL ? "[]" : "",
					 field->is_multiple ? "[]" : "");
	if (names_isn(name) ||
		ada_fdt_lookup(fdt, string_to_engine(name)) != field)
		appendStringInfo(sql, " OPTIONS (field '%s')", field->name);
}

void
add_default_columns(Oid relid, const AdaFdt *fdt)
{
	List *fields = NIL;
	StringInfoData sql;
	ListCell *cell;

	for (int i = 0; i < fdt->nfields; i++)
	{
		if (fdt->fields[i]->kind == ADA_ELEMENTARY &&
			fdt->fields[i]->position > 0)
			fields = lappend(fields, fdt->fields[i]);
	}
	if (list_length(fields) >= MaxHeapAttributeNumber)
		ereport(
			ERROR, errcode(ERRCODE_TOO_MANY_COLUMNS),
			errmsg(
				"file has %d fields, and a table can have at most %d columns",
				list_length(fields), MaxHeapAttributeNumber),
			errhint(
				"List the columns that you want. Further tables can show the other fields."));
	list_sort(fields, compare_positions);

	initStringInfo(&sql);
	appendStringInfo(&sql, "ALTER FOREIGN TABLE %s ADD COLUMN isn bigint",
					 qualified_name(relid));
	foreach(cell, fields)
		append_column(&sql, fdt, lfirst(cell));
	ddl_execute(sql.data);
}

void
set_column_option(Oid relid, const char *column, const char *name,
				  const char *value)
{
	bool has_option =
		option_value(GetForeignColumnOptions(relid, get_attnum(relid, column)),
					 name) != NULL;

	ddl_execute(psprintf(
		"ALTER FOREIGN TABLE ONLY %s ALTER COLUMN %s OPTIONS (%s %s %s)",
		qualified_name(relid), quote_identifier(column),
		has_option ? "SET" : "ADD", name, quote_literal_cstr(value)));
}

void
set_field_option(Oid relid, const char *column, const char *value)
{
	set_column_option(relid, column, "field", value);
}

void
tie_column_to_field(const AdaFdt *fdt, Oid relid, AttrNumber attnum,
					const AdaField *field)
{
	if (ada_fdt_lookup(
			fdt, string_to_engine(column_field_name(relid, attnum))) != field)
		set_field_option(relid, get_attname(relid, attnum, false),
						 field->name);
}

static void
fail_column(const char *column, const char *problem, const char *hint)
{
	ereport(ERROR, errcode(ERRCODE_INVALID_COLUMN_DEFINITION),
			errmsg("column \"%s\" cannot define an Adabas field", column),
			errdetail_internal("%s", problem), errhint("%s", hint));
}

static const TypeRule *
rule_for(const char *column, Oid type)
{
	bool is_varlena;
	Oid output;

	for (int i = 0; i < ADA_LENGTHOF(type_rules); i++)
	{
		if (type_rules[i].type == type)
			return &type_rules[i];
	}

	/*
	 * Text that depends on a setting, or on an OID, might not read back the
	 * same.
	 */
	getTypeOutputInfo(type, &output, &is_varlena);
	if (func_volatile(output) != PROVOLATILE_IMMUTABLE && !type_is_enum(type))
		fail_column(column,
					psprintf("Adabas has no format for type %s.",
							 format_type_be(type)),
					"Use text, or a number.");
	return &type_rules[0];
}

static void
apply_numeric_typmod(AdaField *field, const char *column, int32 typmod)
{
	int scale = numeric_typmod_scale(typmod);
	int digits = numeric_typmod_precision(typmod) - Min(scale, 0);

	if (digits > ADA_MAX_DIGITS || scale > ADA_MAX_DIGITS)
		fail_column(
			column,
			psprintf("A packed field has at most %d digits.", ADA_MAX_DIGITS),
			"Use a lower precision.");
	field->length = digits / 2 + 1;
	field->scale = Max(scale, 0);
}

static void
apply_type(AdaField *field, const char *column, Oid type, int32 typmod,
		   List *options)
{
	const TypeRule *rule = rule_for(column, type);
	const char *mask = option_value(options, "mask");

	field->format = rule->format;
	field->length = rule->length;
	field->options |= rule->options;
	field->mask = rule->mask;
	field->natural_type = rule->natural_type;
	if (type == NUMERICOID && typmod >= 0)
		apply_numeric_typmod(field, column, typmod);
	if (mask != NULL)
	{
		bool is_clock = column_mask_named(mask) == ADA_MASK_STCK;

		field->mask = is_clock ? ADA_MASK_NONE : column_mask_named(mask);
		field->natural_type = 0;
		field->format = is_clock ? 'B' : 'P';
		field->length = is_clock ? sizeof(uint64) : 11;
	}
	field->length = option_integer(options, "length", field->length);
	field->scale = option_integer(options, "scale", field->scale);

	/*
	 * Without a length, text is kept just as an ordinary table would keep it.
	 */
	if (field->format == 'A' && field->length == 0)
		field->options |= ADA_LB | (type != BPCHAROID ? ADA_NB : 0);
}

static bool
is_short_name(const char *name)
{
	return strlen(name) == 2 && name[0] >= 'A' && name[0] <= 'Z' &&
		   ((name[1] >= 'A' && name[1] <= 'Z') ||
			isdigit((unsigned char) name[1]));
}

/* A long name comes before any short one, and columns may be using that. */
static bool
name_is_taken(const AdaFdt *fdt, bool is_in_use, const char *name)
{
	name = string_to_engine(name);
	return (is_in_use ? ada_fdt_lookup(fdt, name)
					  : ada_fdt_long_name(fdt, name)) != NULL;
}

static AdaField *
add_field(AdaFdt *fdt, int index, const char *long_name,
		  const char *short_name)
{
	AdaField *field = ada_fdt_add_named(fdt, index, short_name);

	if (field == NULL)
		ereport(ERROR, errcode(ERRCODE_TOO_MANY_COLUMNS),
				errmsg("Adabas file has no field name left"));
	field->long_name = long_name != NULL ? string_to_engine(long_name) : NULL;
	field->level = 1;
	return field;
}

/*
 * Where a new member of the named PE group goes.  Creates the group if need
 * be.
 */
static int
end_of_group(AdaFdt *fdt, bool is_in_use, const char *column, const char *name)
{
	const AdaField *group = ada_fdt_lookup(fdt, string_to_engine(name));
	int index = 0;

	if (group != NULL && group->kind != ADA_PERIODIC_GROUP &&
		name_is_taken(fdt, is_in_use, name))
		fail_column(column,
					psprintf("\"%s\" is a field, not a periodic group.", name),
					"Give the group another name.");
	if (group == NULL || group->kind != ADA_PERIODIC_GROUP)
	{
		add_field(fdt, fdt->nfields, name, NULL)->kind = ADA_PERIODIC_GROUP;
		return fdt->nfields;
	}
	while (fdt->fields[index] != group)
		index++;
	for (index++; index < fdt->nfields && fdt->fields[index]->level > 1;
		 index++)
		continue;
	return index;
}

static int
next_position(const AdaFdt *fdt)
{
	int position = 0;

	for (int i = 0; i < fdt->nfields; i++)
		position = Max(position, fdt->fields[i]->position);
	return position + 1;
}

AdaField *
define_field_for_column(AdaFdt *fdt, bool is_in_use, Oid relid,
						AttrNumber attnum)
{
	Form_pg_attribute attribute =
		(Form_pg_attribute) GETSTRUCT(SearchSysCacheCopy2(
			ATTNUM, ObjectIdGetDatum(relid), Int16GetDatum(attnum)));
	const char *column = NameStr(attribute->attname);
	List *options = GetForeignColumnOptions(relid, attnum);
	const char *given = option_value(options, "field");
	const char *group = option_value(options, "periodic");
	DescriptorOption descriptor = option_descriptor(options);
	int32 typmod = attribute->atttypmod;
	Oid type = getBaseTypeAndTypmod(attribute->atttypid, &typmod);
	int dimensions = type_is_array(type) ? Max(attribute->attndims, 1) : 0;
	bool names_short = given != NULL && is_short_name(given);
	const char *name = given != NULL && !names_short ? given : column;
	AdaField *field;
	int index;

	/* Those show what is there anyway. */
	if (names_isn(given != NULL ? given : column) ||
		(given != NULL && (strchr(given, '(') != NULL || type == JSONBOID)))
		return NULL;
	if (group != NULL ? dimensions < 1 || dimensions > 2 : dimensions > 1)
		fail_column(
			column,
			group != NULL
				? "A member of a periodic group is an array of one or two dimensions."
				: "Only a member of a periodic group has two dimensions.",
			"Check the column's type against its option \"periodic\".");
	if (dimensions > 0)
		type = getBaseTypeAndTypmod(get_element_type(type), &typmod);

	index = group != NULL ? end_of_group(fdt, is_in_use, column, group)
						  : fdt->nfields;
	field = add_field(fdt, index,
					  name_is_taken(fdt, is_in_use, name) ? NULL : name,
					  names_short ? given : NULL);
	field->level = group != NULL ? 2 : 1;
	field->position = next_position(fdt);
	field->options = dimensions == 0                ? ADA_NC
					 : dimensions > (group != NULL) ? ADA_MU
													: 0;
	apply_type(field, column, type, typmod, options);
	set_descriptor_options(field, descriptor >= DESCRIPTOR_TRUE,
						   descriptor == DESCRIPTOR_UNIQUE);
	return field;
}
