/*
 * criterion.c
 *	  Building criteria, and testing records against them.
 */
#include "search/criterion.h"

#include "base/utf8.h"

const AdaField ada_isn_field = {.name = "",
								.long_name = "isn",
								.format = 'B',
								.length = 4,
								.code_page = &ada_utf8_page,
								.file_code_page = &ada_utf8_page};

AdaCriterion *
ada_criterion(AdaArena *arena, AdaCriterionKind kind)
{
	AdaCriterion *criterion = ada_alloc(arena, sizeof(AdaCriterion));

	criterion->kind = kind;
	return criterion;
}

void
ada_criterion_add(AdaArena *arena, AdaCriterion *criterion,
				  AdaCriterion *operand)
{
	ADA_RESERVE(arena, criterion->operands, criterion->capacity,
				criterion->noperands + 1);
	criterion->operands[criterion->noperands++] = operand;
}

AdaCriterion *
ada_criterion_of_values(AdaArena *arena, const AdaField *field, int occurrence,
						AdaValueSet values)
{
	AdaCriterion *criterion = ada_criterion(arena, ADA_MATCH_VALUES);

	criterion->field = field;
	criterion->occurrence = occurrence;
	criterion->values = values;
	return criterion;
}

AdaCriterion *
ada_criterion_of_isns(AdaArena *arena, const AdaIsnList *isns)
{
	AdaCriterion *criterion = ada_criterion(arena, ADA_MATCH_ISNS);

	criterion->isns = isns;
	return criterion;
}

bool
ada_compares_as_displayed(const AdaField *field, const AdaValueSet *values)
{
	return field->kind == ADA_ELEMENTARY && ada_field_is_text(field) &&
		   field->code_page->kind == ADA_PAGE_UTF8 &&
		   !ada_set_is_points(values);
}

bool
ada_criterion_accepts(const AdaCriterion *criterion, AdaBytes value,
					  AdaBuffer *scratch)
{
	AdaBytes compared = value;

	if (criterion->as_displayed && !ada_utf8_is_regular(value))
	{
		scratch->length = 0;
		ada_utf8_repair(value, scratch);
		compared = ada_buffer_bytes(scratch);
	}
	return ada_set_contains(&criterion->values, compared) &&
		   (criterion->test == NULL ||
			criterion->test(criterion->test_arg, value));
}

typedef struct Probe
{
	const AdaCriterion *criterion;
	AdaBuffer *scratch;
} Probe;

/* Goes on for as long as the values are refused. */
static bool
refuses_value(void *arg, AdaBytes value, int occurrence)
{
	const Probe *probe = arg;
	const AdaCriterion *criterion = probe->criterion;

	return (criterion->occurrence != 0 &&
			criterion->occurrence != occurrence) ||
		   !ada_criterion_accepts(
			   criterion, ada_value_significant(criterion->field, value),
			   probe->scratch);
}

static bool
matches_values(const AdaCriterion *criterion, const AdaRecord *record,
			   AdaBuffer *scratch)
{
	const AdaField *field = criterion->field;
	AdaBytes value;

	if (field == &ada_isn_field)
	{
		AdaNumber isn = ada_number_of_integer(record->isn);

		return ada_criterion_accepts(criterion, ada_number_bytes(&isn),
									 scratch);
	}
	if (field->kind != ADA_ELEMENTARY || ada_field_repeats(field))
		return !ada_visit_values(field, record->bytes, scratch, refuses_value,
								 &(Probe){criterion, scratch});
	value = ada_slot_value(field, ada_find_slot(record->bytes, field->slot));
	return ada_criterion_accepts(criterion,
								 ada_value_significant(field, value), scratch);
}

bool
ada_criterion_matches(const AdaCriterion *criterion, const AdaRecord *record,
					  AdaBuffer *scratch)
{
	bool decisive = criterion->kind == ADA_MATCH_ANY_OF;

	if (criterion->kind == ADA_MATCH_VALUES)
		return matches_values(criterion, record, scratch);
	if (criterion->kind == ADA_MATCH_ISNS)
		return ada_isns_contains(criterion->isns, record->isn);

	ada_check_stack_depth();
	if (criterion->kind == ADA_MATCH_NOT)
		return !ada_criterion_matches(criterion->operands[0], record, scratch);
	for (int i = 0; i < criterion->noperands; i++)
	{
		if (ada_criterion_matches(criterion->operands[i], record, scratch) ==
			decisive)
			return decisive;
	}
	return !decisive;
}
