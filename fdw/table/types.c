/*
 * types.c
 *	  Which SQL types a field can have, and which it gets by default.
 */
#include "postgres.h"

#include "catalog/pg_type.h"
#include "mb/pg_wchar.h"
#include "utils/builtins.h"
#include "utils/lsyscache.h"

#include "base/host.h"
#include "table/datum.h"

static Oid
type_of_mask(AdaMask mask, bool with_zone)
{
	if (mask == ADA_MASK_DATE || mask == ADA_MASK_NATDATE)
		return DATEOID;
	if (mask == ADA_MASK_TIME)
		return TIMEOID;
	return with_zone ? TIMESTAMPTZOID : TIMESTAMPOID;
}

AdaMask
column_mask_named(const char *name)
{
	for (int mask = ADA_MASK_DATE; name != NULL && mask <= ADA_MASK_STCK;
		 mask++)
	{
		if (pg_strcasecmp(name, ada_masks[mask].name) == 0)
			return mask;
	}
	return ADA_MASK_NONE;
}

/* The most digits that an integer field's values can have. */
static int
max_digits(const AdaField *field)
{
	int length = (int) ada_field_max_length(field);

	if (field->format == 'P')
		return 2 * length - 1;
	if (field->format == 'U')
		return length;
	return (8 * length - (field->format == 'F')) * 30103 / 100000 + 1;
}

static Oid
integer_type(const AdaField *field, int32 *typmod)
{
	size_t length = ada_field_max_length(field);
	int digits = max_digits(field);

	if (field->format == 'B' && length > sizeof(int64))
		return BYTEAOID;
	if (field->scale > 0)
	{
		*typmod = (Max(digits, field->scale) << 16 | field->scale) + VARHDRSZ;
		return NUMERICOID;
	}
	if (field->format == 'F')
		return length <= sizeof(int16)   ? INT2OID
			   : length == sizeof(int32) ? INT4OID
										 : INT8OID;
	return digits <= 9 ? INT4OID : digits <= 18 ? INT8OID : NUMERICOID;
}

Oid
default_type(const AdaField *field, int32 *typmod)
{
	*typmod = -1;
	if (field->kind > ADA_SUB)
		return field->kind == ADA_COLLATION ? BYTEAOID : TEXTOID;
	if (field->natural_type == 'L' && field->format != 'G')
		return BOOLOID;
	if (ada_field_order(field) == ADA_BY_BYTES)
		return ada_field_is_text(field) ? TEXTOID : BYTEAOID;
	if (field->format == 'G')
		return field->length == sizeof(float4) ? FLOAT4OID : FLOAT8OID;
	if (ada_field_mask(field) != ADA_MASK_NONE)
		return type_of_mask(ada_field_mask(field),
							ada_field_has(field, ADA_TZ));
	return integer_type(field, typmod);
}

static void
fail_type(const Conversion *conversion, const char *detail, const char *hint)
{
	ereport(
		ERROR, errcode(ERRCODE_DATATYPE_MISMATCH),
		errmsg("field %s cannot be mapped to type %s",
			   field_label(conversion->field),
			   format_type_with_typemod(conversion->type, conversion->typmod)),
		errdetail_internal("%s", detail), errhint("%s", hint));
}

static DatumKind
kind_for_integers(Conversion *conversion)
{
	Oid natural = type_of_mask(conversion->mask, false);
	Oid type = conversion->type;

	if (type == INT2OID || type == INT4OID || type == INT8OID ||
		type == NUMERICOID)
	{
		if (type != NUMERICOID)
			conversion->display_scale = 0;
		else if (conversion->typmod >= 0)
			conversion->display_scale =
				Max(numeric_typmod_scale(conversion->typmod), 0);
		if (conversion->display_scale < conversion->scale)
			fail_type(conversion,
					  psprintf("It has %d decimal places.", conversion->scale),
					  "Use numeric, or set the column's option \"scale\".");
		return type == NUMERICOID ? DATUM_NUMERIC : DATUM_INTEGER;
	}
	if (type != DATEOID && type != TIMEOID && type != TIMESTAMPOID &&
		type != TIMESTAMPTZOID)
		return DATUM_THROUGH_TEXT;
	if (conversion->mask == ADA_MASK_NONE)
		fail_type(
			conversion,
			"Its definition does not say how it holds a date or time.",
			"Set the column's option \"mask\": DATE for YYYYMMDD, NATDATE for Natural's format D, and so on.");
	if (!conversion_drops_date(conversion) &&
		((type == TIMEOID) != (natural == TIMEOID) ||
		 (type == DATEOID && natural != DATEOID)))
		fail_type(
			conversion,
			psprintf("It has the mask %s.", ada_masks[conversion->mask].name),
			psprintf("Use %s.", format_type_be(natural)));
	return DATUM_MOMENT;
}

static DatumKind
choose_kind(Conversion *conversion)
{
	const AdaField *field = conversion->field;
	Oid type = conversion->type;

	if (type == BYTEAOID)
		return DATUM_BYTEA;
	if (type == BOOLOID &&
		(ada_field_order(field) == ADA_BY_INTEGER ||
		 (field->natural_type == 'L' && field->format != 'G')))
		return DATUM_BOOLEAN;
	if (ada_field_order(field) == ADA_BY_INTEGER)
		return kind_for_integers(conversion);
	if (ada_field_order(field) == ADA_BY_FLOAT)
		return type == FLOAT8OID ||
					   (type == FLOAT4OID && field->length == sizeof(float4))
				   ? DATUM_FLOAT
				   : DATUM_THROUGH_TEXT;
	if (type == BPCHAROID && ada_field_is_text(field) &&
		!ada_field_has(field, ADA_NB))
		return DATUM_PADDED;
	return (type == TEXTOID || type == VARCHAROID) && ada_field_is_text(field)
			   ? DATUM_TEXT
			   : DATUM_THROUGH_TEXT;
}

void
conversion_init(Conversion *conversion, const AdaField *field, Oid type,
				int32 typmod, int scale, AdaMask mask)
{
	*conversion =
		(Conversion){.field = field, .typmod = typmod, .max_digits = -1};
	conversion->type = getBaseTypeAndTypmod(type, &conversion->typmod);
	get_typlenbyvalalign(conversion->type, &conversion->typlen,
						 &conversion->typbyval, &conversion->typalign);
	conversion->scale = conversion->display_scale =
		scale >= 0 ? scale : field->scale;
	conversion->mask = mask != ADA_MASK_NONE ? mask : ada_field_mask(field);
	conversion->kind = choose_kind(conversion);
	if (ada_field_order(field) == ADA_BY_INTEGER)
		conversion_find_limits(conversion, max_digits(field));
	conversion->is_plain_utf8 = conversion->kind <= DATUM_PADDED &&
								field->code_page->kind == ADA_PAGE_UTF8 &&
								GetDatabaseEncoding() == PG_UTF8;
	if (conversion->kind == DATUM_THROUGH_TEXT)
	{
		bool is_varlena;
		Oid function;

		getTypeInputInfo(conversion->type, &function,
						 &conversion->input_parameter);
		fmgr_info(function, &conversion->input);
		getTypeOutputInfo(conversion->type, &function, &is_varlena);
		fmgr_info(function, &conversion->output);
		conversion->has_one_spelling =
			ada_field_is_text(field) && field->kind == ADA_ELEMENTARY &&
			field->code_page->is_one_to_one &&
			(conversion->type == UUIDOID ? field->natural_type == 'U' &&
											   ada_field_has(field, ADA_DE) &&
											   !field->code_page->is_ebcdic
										 : type_is_enum(conversion->type));
	}
}

void
conversion_init_default(Conversion *conversion, const AdaField *field)
{
	int32 typmod;
	Oid type = default_type(field, &typmod);

	conversion_init(conversion, field, type, typmod, -1, ADA_MASK_NONE);
}

bool
conversion_keeps_equality(const Conversion *conversion, Oid collation)
{
	const AdaField *field = conversion->field;

	switch (conversion->kind)
	{
		case DATUM_TEXT:
		case DATUM_PADDED:
			return field->code_page->is_one_to_one && OidIsValid(collation) &&
				   get_collation_isdeterministic(collation);
		case DATUM_BYTEA:
			return field->kind == ADA_ELEMENTARY && field->format == 'A' &&
				   ada_field_has(field, ADA_NV);
		case DATUM_INTEGER:
		case DATUM_NUMERIC:
		case DATUM_MOMENT:
			if (conversion->kind == DATUM_MOMENT &&
				(conversion->mask == ADA_MASK_STCK ||
				 conversion_drops_date(conversion)))
				return false;
			return field->format != 'B' ||
				   ada_field_max_length(field) <= sizeof(int64);
		case DATUM_FLOAT:
			return true;
		default:
			return conversion->has_one_spelling;
	}
}

bool
conversion_keeps_order(const Conversion *conversion, Oid collation)
{
	if (!conversion_keeps_equality(conversion, collation))
		return false;
	if (conversion->has_one_spelling)
		return conversion->type == UUIDOID;
	if (conversion->kind <= DATUM_PADDED)
		return conversion->is_plain_utf8 &&
			   conversion->field->kind == ADA_ELEMENTARY &&
			   collation_is_c(collation);

	/* Padding would sort among the bytes. */
	return conversion->kind != DATUM_BYTEA || conversion->field->length == 0;
}
