/*
 * shown_values.c
 *	  Which stored numbers a column can show.
 *
 * Adabas holds dates that are none, such as 99999999, and numbers beyond their
 * standard length.  Neither may cost a query, so such a value reads as NULL in
 * a column whose type has no room for it.  A column that is too narrow even
 * for the standard length is the user's choice, and raises an error instead.
 */
#include "postgres.h"

#include "catalog/pg_type.h"
#include "utils/timestamp.h"
#include "utils/varlena.h"

#include "adabas/search.h"
#include "base/host.h"
#include "table/datum.h"

static void
limit_moments(Conversion *conversion)
{
	AdaMoment first = MIN_TIMESTAMP + EPOCH_DAYS * USECS_PER_DAY;
	bool is_exact;

	conversion->hides_values = true;
	conversion->least = 0;
	conversion->greatest = ada_powers_of_ten[ADA_MAX_DIGITS] - 1;
	if (conversion_has_gaps(conversion) || conversion_drops_date(conversion))
		return;
	conversion->greatest = PG_UINT64_MAX;
	if (conversion->mask == ADA_MASK_STCK)
		return;
	ada_number_of_moment(conversion->mask, first, &conversion->least,
						 &is_exact);
	ada_number_of_moment(conversion->mask, PG_INT64_MAX, &conversion->greatest,
						 &is_exact);
}

/* "digits" is the most that the field's standard length has room for. */
void
conversion_find_limits(Conversion *conversion, int digits)
{
	const AdaField *field = conversion->field;
	int32 typmod = conversion->typmod;
	int room = ADA_MAX_DIGITS;

	if (conversion->kind == DATUM_MOMENT)
	{
		limit_moments(conversion);
		return;
	}
	if (conversion->kind == DATUM_INTEGER)
	{
		conversion->least = -((AdaInteger) 1 << (8 * conversion->typlen - 1));
		conversion->greatest = -(conversion->least + 1);
		room = conversion->type == INT2OID   ? 4
			   : conversion->type == INT4OID ? 9
											 : 18;
	}
	else if (conversion->kind == DATUM_NUMERIC && typmod >= 0)
	{
		room = numeric_typmod_precision(typmod) -
			   numeric_typmod_scale(typmod) + conversion->scale;
		room = Min(Max(room, 0), ADA_MAX_DIGITS);
		conversion->greatest = ada_powers_of_ten[room] - 1;
		conversion->least = -conversion->greatest;
		if (room < Min(digits, ADA_MAX_DIGITS))
			conversion->max_digits = room;
	}
	conversion->hides_values =
		room >= digits && room < ADA_MAX_DIGITS && field != &ada_isn_field &&
		field->kind == ADA_ELEMENTARY && field->format != 'F' &&
		!ada_field_has(field, ADA_FI);
}

void
conversion_set_infinities(Conversion *conversion, const char *list)
{
	List *words;
	ListCell *cell;
	AdaBytes *values;

	if (!SplitIdentifierString(pstrdup(list), ',', &words))
		words = NIL;
	if (words == NIL)
		words = list_make1("");
	values = palloc(sizeof(AdaBytes) * list_length(words));
	foreach(cell, words)
	{
		AdaNumber *number = palloc(sizeof(AdaNumber));
		AdaInteger integer = 0;

		if (ada_integer_parse(ada_bytes_of_string(lfirst(cell)), 0,
							  &integer) != ADA_DECIMAL_EXACT ||
			Max(integer, -integer) >= ada_powers_of_ten[ADA_MAX_DIGITS])
			ereport(
				ERROR, errcode(ERRCODE_FDW_INVALID_ATTRIBUTE_VALUE),
				errmsg("invalid value \"%s\" for option \"infinity\"", list),
				errhint(
					"Give the stored numbers with commas between them, as in '99999999, 99991231'."));
		*number = ada_number_of_integer(integer);
		values[foreach_current_index(cell)] = ada_number_bytes(number);
	}
	if (conversion == NULL)
		return;
	if (conversion->kind != DATUM_MOMENT || conversion->type == TIMEOID)
		ereport(
			ERROR, errcode(ERRCODE_DATATYPE_MISMATCH),
			errmsg(
				"option \"infinity\" needs a column of dates or timestamps"));
	conversion->infinities = values;
	conversion->ninfinities = list_length(words);
}

bool
value_is_infinity(const Conversion *conversion, AdaBytes stored)
{
	for (int i = 0; i < conversion->ninfinities; i++)
	{
		if (ada_bytes_equal(stored, conversion->infinities[i]))
			return true;
	}
	return false;
}

bool
value_is_shown(const Conversion *conversion, AdaBytes stored)
{
	AdaInteger number;
	AdaMoment moment;

	if (!conversion->hides_values || stored.length == 0 ||
		value_is_infinity(conversion, stored))
		return true;
	return ada_number_to_integer(stored, &number) &&
		   number >= conversion->least && number <= conversion->greatest &&
		   (!conversion_has_gaps(conversion) ||
			ada_moment_of_number(conversion->mask, number, &moment));
}
