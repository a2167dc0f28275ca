/*
 * hidden_values.c
 *	  Searching beside values that a column shows as NULL for lack of room.
 *
 * Most hidden values lie beyond the two ends of what a type can show, so a set
 * can leave them out.  Under a mask that spells dates they also lie between,
 * as 20230230 does, and each value needs a test.  EXPLAIN shows neither.
 */
#include "postgres.h"

#include "base/host.h"
#include "scan/hidden_values.h"
#include "scan/value_test.h"

bool
is_shown_value(void *arg, AdaBytes value)
{
	return value.data == NULL || value_is_shown(arg, value);
}

/* The lists mark values that break the FDT, but know no other mask. */
static bool
may_have_hidden_values(AdaReader *reader, const Column *column)
{
	const Conversion *conversion = &column->conversion;
	const AdaField *field = conversion->field;

	if (!conversion->hides_values)
		return false;
	if (conversion->kind == DATUM_MOMENT &&
		(conversion->mask != field->mask || !conversion_has_gaps(conversion)))
		return true;
	return field->kind != ADA_ELEMENTARY || !ada_field_has(field, ADA_DE) ||
		   ada_list_state(reader, field) != ADA_REGULAR_LISTS;
}

static AdaValueSet
compared_with(AdaComparator comparator, AdaInteger integer)
{
	AdaNumber *number = palloc(sizeof(AdaNumber));

	*number = ada_number_of_integer(integer);
	return ada_set_comparing(current_arena(), ADA_BY_INTEGER, comparator,
							 ada_number_bytes(number));
}

/* All that may be hidden.  Without gaps, all of them are. */
static AdaValueSet
doubtful_values(const Conversion *conversion)
{
	AdaValueSet ends[] = {compared_with(ADA_LT, conversion->least),
						  compared_with(ADA_GT, conversion->greatest)};

	return values_with_infinity(conversion,
								conversion_has_gaps(conversion)
									? ada_set_of_all(ADA_BY_INTEGER)
									: ada_set_union(current_arena(), ends, 2),
								false);
}

/* This spares a look-up by key all further work. */
static bool
has_only_shown_points(const Conversion *conversion, const AdaValueSet *set)
{
	for (int i = 0; i < set->count; i++)
	{
		AdaBytes low = set->ranges[i].low.value;
		AdaBytes high = set->ranges[i].high.value;

		if (low.data == NULL || high.data == NULL ||
			!ada_bytes_equal(low, high) || !value_is_shown(conversion, low))
			return false;
	}
	return true;
}

bool
correct_for_hidden_values(AdaReader *reader, const Column *column,
						  AdaCriterion *criterion, bool nulls_match)
{
	const Conversion *conversion = &column->conversion;
	AdaValueSet sets[2] = {criterion->values};

	/* Any value of the list may then be a UUID in another spelling. */
	if (conversion->has_one_spelling && conversion->type == UUIDOID &&
		ada_list_state(reader, conversion->field) != ADA_REGULAR_LISTS)
	{
		criterion->values = ada_set_of_all(ADA_BY_BYTES);
		criterion->values.has_null = nulls_match;
		return false;
	}
	if (!conversion->hides_values ||
		(!nulls_match && has_only_shown_points(conversion, &sets[0])) ||
		!may_have_hidden_values(reader, column))
		return true;
	sets[1] = doubtful_values(conversion);
	if (nulls_match)
	{
		criterion->values = ada_set_union(current_arena(), sets, 2);
		return !conversion_has_gaps(conversion);
	}
	if (conversion_has_gaps(conversion))
	{
		criterion->test = is_shown_value;
		criterion->test_arg = (void *) conversion;
		return true;
	}
	sets[1] = ada_set_complement(current_arena(), &sets[1]);
	criterion->values =
		ada_set_intersection(current_arena(), &sets[0], &sets[1]);
	return true;
}

static bool
is_hidden_value(void *arg, AdaBytes value)
{
	return !is_shown_value(arg, value);
}

AdaValueSet
values_shown_as(const Conversion *conversion, bool null)
{
	AdaValueSet sets[2] = {values_by_nullness(conversion, true)};

	if (conversion->hides_values && !conversion_has_gaps(conversion))
	{
		sets[1] = doubtful_values(conversion);
		sets[0] = ada_set_union(current_arena(), sets, 2);
	}
	return null ? sets[0] : ada_set_complement(current_arena(), &sets[0]);
}

bool
lists_have_gaps(AdaReader *reader, const Column *column)
{
	const Conversion *conversion = &column->conversion;
	AdaCriterion *hidden;

	if (!conversion_has_gaps(conversion) ||
		!may_have_hidden_values(reader, column))
		return false;
	hidden = ada_criterion_of_values(current_arena(), conversion->field, 0,
									 doubtful_values(conversion));
	hidden->test = is_hidden_value;
	hidden->test_arg = (void *) conversion;
	return ada_count(reader, hidden) > 0;
}
