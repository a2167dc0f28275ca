/*
 * estimating.c
 *	  Estimates from the inverted lists, for a price that does not grow with
 *	  the file.
 */
#include "search/reader.h"

#define BLOCKS_FOR_DISTINCT 16

static double
share_of_values(AdaReader *reader, const AdaCriterion *criterion,
				double records, int budget)
{
	AdaListCursor *cursor = ada_reader_cursor(reader);
	uint64_t limit = ada_lists_blocks_read(cursor) + budget;
	bool is_points =
		ada_set_is_points(&criterion->values) && !criterion->values.has_null;
	const AdaField *field = criterion->field;
	AdaListEntry entry;
	double count = 0;

	if (criterion->test != NULL)
		return ADA_UNKNOWN_SHARE;
	if (is_points && (field == &ada_isn_field || ada_field_has(field, ADA_UQ)))
		return ADA_MIN(criterion->values.count / records, 1.0);
	if (field == &ada_isn_field)
		return (double) ada_count(reader, criterion) / records;
	if (!ada_has_lists(reader->file, field))
		return ADA_UNKNOWN_SHARE;

	/* A common value spans many blocks, but they are quickly counted. */
	ada_lists_seek(cursor, field, &criterion->values, 0);
	while (ada_lists_next(cursor, &entry))
	{
		if (criterion->occurrence == 0 ||
			criterion->occurrence == entry.occurrence)
			count += (double) entry.count;
		if (ada_lists_blocks_read(cursor) > limit &&
			(!is_points || criterion->values.count > budget))
			return ADA_UNKNOWN_SHARE;
	}
	return ADA_MIN(count / records, 1.0);
}

double
ada_estimate_share(AdaReader *reader, const AdaCriterion *criterion,
				   double records, int budget)
{
	bool is_and = criterion->kind == ADA_MATCH_ALL_OF;
	double product = 1;

	ada_check_stack_depth();
	if (criterion->kind == ADA_MATCH_VALUES)
		return share_of_values(reader, criterion, records, budget);
	for (int i = 0; i < criterion->noperands; i++)
	{
		double share = ada_estimate_share(reader, criterion->operands[i],
										  records, budget);

		if (share == ADA_UNKNOWN_SHARE)
			return share;
		product *= is_and ? share : 1 - share;
	}
	return is_and || criterion->kind == ADA_MATCH_NOT ? product : 1 - product;
}

double
ada_estimate_distinct(AdaReader *reader, const AdaField *descriptor,
					  double records)
{
	AdaListCursor *cursor = ada_reader_cursor(reader);
	uint64_t limit = ada_lists_blocks_read(cursor) + BLOCKS_FOR_DISTINCT;
	AdaValueSet all = ada_set_of_all(ada_field_order(descriptor));
	AdaListEntry entry;
	double values = 0;
	double seen = 0;

	ada_lists_seek(cursor, descriptor, &all, 0);
	while (ada_lists_next(cursor, &entry))
	{
		/* The empty value is often far more common than the rest. */
		if (values++ == 0 && entry.value.length == 0)
			continue;
		seen += (double) entry.count;
		if (ada_lists_blocks_read(cursor) > limit && values > 2)
			return ADA_MAX(values, values * records / seen);
	}
	return ADA_MAX(values, 1);
}
