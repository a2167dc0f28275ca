/*
 * superdescriptor_choice.c
 *	  Letting sub- and superdescriptors answer for their parents.
 *
 * Among the operands of an AND, single values for a superdescriptor's leading
 * parts, and perhaps a range for the next, give ranges of its own values. That
 * is added as an operand, and replaces those that it decides exactly.
 *
 * It must not lose a record, and a record has no entry if a parent is empty
 * and NU, is NULL, or repeats and has no value.  So the criterion has to rule
 * that out for every parent, also for those behind the parts in use.
 */
#include "search/reader.h"

/* The most combinations of values that are spelled out. */
#define MAX_PREFIXES 256

typedef struct Choice
{
	AdaArena *arena;
	const AdaCriterion *all; /* the AND */
	const AdaField *derived;
	const AdaCriterion
		*tests[ADA_MAX_PARTS];     /* of each part's parent; or NULL */
	const AdaCriterion *repeating; /* the first of those that repeats */
	int parts_used;
	int parts_decided;
	AdaValueSet values;
} Choice;

/* Tests of repeating parents combine only if they are about one occurrence. */
static const AdaCriterion *
find_test(Choice *choice, const AdaField *parent)
{
	for (int i = 0; i < choice->all->noperands; i++)
	{
		const AdaCriterion *test = choice->all->operands[i];
		const AdaCriterion *other = choice->repeating;

		if (test->kind != ADA_MATCH_VALUES || test->field != parent ||
			test->values.has_null ||
			(test->test != NULL && ada_format_is_text(parent->format)))
			continue;
		if (!ada_field_repeats(parent) || test == other)
			return test;
		if (other == NULL)
			return choice->repeating = test;
		if (test->occurrence != 0 && test->occurrence == other->occurrence &&
			test->field != other->field)
			return test;
	}
	return NULL;
}

static bool
has_entry_for_sure(const Choice *choice, int i)
{
	const AdaField *parent = choice->derived->parts[i].parent;
	const AdaCriterion *test = choice->tests[i];

	if (test != NULL)
		return !ada_field_has(parent, ADA_NU) ||
			   !ada_set_contains(&test->values, ADA_EMPTY);
	return !ada_field_has(parent, ADA_NU | ADA_NC) && !parent->is_multiple &&
		   (parent->periodic == NULL ||
			(choice->repeating != NULL &&
			 choice->repeating->field->periodic != NULL));
}

static bool
covers_parent(const AdaPart *part)
{
	const AdaField *parent = part->parent;

	return part->from == 1 && parent->length > 0 &&
		   part->to >= parent->length && parent->format != 'W' &&
		   !ada_field_has(parent, ADA_NB);
}

/* Does no other value of the parent give the part the same bytes? */
static bool
is_told_apart(const AdaPart *part, AdaBytes value)
{
	AdaError error;

	return covers_parent(part) &&
		   ada_value_fits(part->parent, value, &error) &&
		   (!ada_format_is_text(part->parent->format) || value.length == 0 ||
			value.data[value.length - 1] != part->parent->code_page->blank);
}

/*
 * Padding and trimming keep the order of text that has nothing below a blank.
 */
static bool
is_plain_bound(const AdaPart *part, AdaBytes value, bool may_have_blanks)
{
	for (size_t i = 0; i < value.length; i++)
	{
		if (value.data[i] < part->parent->code_page->blank + !may_have_blanks)
			return false;
	}
	return value.length == 0 ||
		   value.data[value.length - 1] != part->parent->code_page->blank;
}

/* Do the part's bytes ascend with the values in a set of one range? */
static bool
keeps_order(const AdaPart *part, const AdaValueSet *set, bool may_have_blanks)
{
	const AdaRange *range = &set->ranges[0];

	if (set->count != 1 || part->from != 1)
		return false;
	if (ada_format_is_text(part->parent->format))
		return is_plain_bound(part, range->low.value, may_have_blanks) &&
			   is_plain_bound(part, range->high.value, may_have_blanks);

	/* Negative numbers do not sort as bytes. */
	return range->low.value.data != NULL &&
		   !ada_number_is_negative(range->low.value) &&
		   is_told_apart(part, range->low.value);
}

static AdaBytes
extend(const Choice *choice, AdaBytes prefix, const AdaPart *part,
	   AdaBytes value, bool padded)
{
	AdaBuffer bytes = {.arena = choice->arena};

	ada_buffer_append(&bytes, prefix);
	if (value.data != NULL)
		ada_part_bytes(part, value, &bytes);
	if (!padded && ada_format_is_text(part->parent->format))
		bytes.length = ADA_MIN(bytes.length, prefix.length + value.length);
	return ada_buffer_bytes(&bytes);
}

/*
 * The superdescriptor's values that begin with a prefix, and go on within a
 * range if there is one.
 */
static AdaValueSet
values_after(const Choice *choice, AdaBytes prefix, const AdaPart *part,
			 const AdaRange *range)
{
	AdaBytes low = prefix;
	AdaBytes high = prefix;
	AdaBound end;

	if (range == NULL && prefix.length == (size_t) choice->derived->length)
		return ada_set_comparing(choice->arena, ADA_BY_BYTES, ADA_EQ, prefix);
	if (range != NULL)
	{
		low = extend(choice, prefix, part, range->low.value, false);

		/* A number too large for its field leaves the range open. */
		if (ada_format_is_text(part->parent->format) ||
			range->high.value.data == NULL ||
			is_told_apart(part, range->high.value))
			high = extend(choice, prefix, part, range->high.value, true);
	}
	end = ada_set_of_prefix(choice->arena, high).ranges[0].high;

	/* Text below an open end stays below it when it is padded. */
	if (range != NULL && range->high.value.data != NULL &&
		!range->high.inclusive && ada_format_is_text(part->parent->format) &&
		range->high.value.length <= high.length - prefix.length)
		end = (AdaBound){
			ada_bytes(high.data, prefix.length + range->high.value.length),
			false};
	return ada_set_of_range(choice->arena, ADA_BY_BYTES,
							(AdaRange){{low, true}, end});
}

static void
plan_super(Choice *choice)
{
	AdaBytes *prefixes = ada_alloc(choice->arena, sizeof(AdaBytes));
	const AdaPart *part = choice->derived->parts;
	const AdaRange *range = NULL;
	AdaValueSet *sets;
	int count = 1;

	prefixes[0] = ADA_EMPTY;
	for (; choice->parts_used < choice->derived->nparts &&
		   choice->tests[choice->parts_used] != NULL;
		 part++)
	{
		const AdaValueSet *set = &choice->tests[choice->parts_used]->values;
		bool is_decided = choice->parts_decided == choice->parts_used &&
						  choice->tests[choice->parts_used]->test == NULL;
		AdaBytes *longer;

		if (!ada_set_is_points(set) || set->count > MAX_PREFIXES / count)
		{
			range = keeps_order(part, set, true) ? &set->ranges[0] : NULL;
			choice->parts_used += range != NULL;
			break;
		}
		longer =
			ada_alloc(choice->arena, sizeof(AdaBytes) * count * set->count);
		for (int i = 0; i < count * set->count; i++)
		{
			AdaBytes value = set->ranges[i % set->count].low.value;

			longer[i] =
				extend(choice, prefixes[i / set->count], part, value, true);
			is_decided &= is_told_apart(part, value);
		}
		prefixes = longer;
		count *= set->count;
		choice->parts_used++;
		choice->parts_decided += is_decided;
	}
	sets = ada_alloc(choice->arena, sizeof(AdaValueSet) * count);
	for (int i = 0; i < count; i++)
		sets[i] = values_after(choice, prefixes[i], part, range);
	choice->values = ada_set_union(choice->arena, sets, count);
}

static AdaBytes
slice(const Choice *choice, AdaBytes value)
{
	AdaBuffer bytes = {.arena = choice->arena};

	return value.data != NULL
			   ? ada_derive_value(choice->derived, value, &bytes)
			   : value;
}

static void
plan_sub(Choice *choice)
{
	const AdaPart *part = choice->derived->parts;
	const AdaValueSet *set = &choice->tests[0]->values;
	AdaOrder order = ada_field_order(choice->derived);
	AdaValueSet *sets =
		ada_alloc(choice->arena, sizeof(AdaValueSet) * set->count);

	if (!ada_set_is_points(set) &&
		!(order == ADA_BY_BYTES && keeps_order(part, set, false)))
		return;
	for (int i = 0; i < set->count; i++)
	{
		AdaBound high = set->ranges[i].high;
		AdaBytes end = slice(choice, high.value);

		sets[i] = ada_set_of_range(
			choice->arena, order,
			(AdaRange){
				{slice(choice, set->ranges[i].low.value), true},
				{end, high.inclusive || end.length < high.value.length}});
	}
	choice->values = ada_set_union(choice->arena, sets, set->count);
	choice->parts_used = !ada_field_has(part->parent, ADA_NU) ||
						 !ada_set_contains(&choice->values, ADA_EMPTY);
}

/* Is it any use beside the parents' own lists? */
static bool
is_useful(const Choice *choice)
{
	for (int i = 0; i < choice->parts_used; i++)
	{
		if (!ada_field_has(choice->derived->parts[i].parent, ADA_DE))
			return true;
	}
	return choice->parts_decided >= 2;
}

static bool
consider(Choice *choice)
{
	const AdaField *derived = choice->derived;

	if (derived->kind != ADA_SUB && derived->kind != ADA_SUPER)
		return false;
	for (int i = 0; i < derived->nparts; i++)
		choice->tests[i] = find_test(choice, derived->parts[i].parent);
	if (choice->tests[0] == NULL)
		return false;
	for (int i = 0; i < derived->nparts; i++)
	{
		if (!has_entry_for_sure(choice, i))
			return false;
	}
	if (ada_field_has(derived->parts[0].parent, ADA_DE) &&
		(derived->nparts == 1 || choice->tests[1] == NULL))
		return false;
	if (derived->kind == ADA_SUB)
		plan_sub(choice);
	else
		plan_super(choice);
	return choice->values.count > 0 && is_useful(choice);
}

static AdaCriterion *
apply(const Choice *choice)
{
	AdaCriterion *result = ada_criterion(choice->arena, ADA_MATCH_ALL_OF);
	int occurrence =
		choice->repeating != NULL ? choice->repeating->occurrence : 0;

	ada_criterion_add(choice->arena, result,
					  ada_criterion_of_values(choice->arena, choice->derived,
											  occurrence, choice->values));
	for (int i = 0; i < choice->all->noperands; i++)
	{
		bool is_decided = false;

		for (int part = 0; part < choice->parts_decided; part++)
			is_decided |= choice->tests[part] == choice->all->operands[i];
		if (!is_decided)
			ada_criterion_add(choice->arena, result, choice->all->operands[i]);
	}
	return result->noperands > 1 ? result : result->operands[0];
}

static AdaCriterion *choose_derived(AdaReader *reader, AdaArena *arena,
									AdaCriterion *criterion);

static AdaCriterion *
choose_for_each(AdaReader *reader, AdaArena *arena,
				const AdaCriterion *criterion)
{
	AdaCriterion *result = ada_criterion(arena, criterion->kind);

	for (int i = 0; i < criterion->noperands; i++)
	{
		AdaCriterion *operand = criterion->operands[i];
		bool is_conjunct = criterion->kind == ADA_MATCH_ALL_OF &&
						   operand->kind == ADA_MATCH_VALUES;

		ada_criterion_add(
			arena, result,
			is_conjunct ? operand : choose_derived(reader, arena, operand));
	}
	return result;
}

static AdaCriterion *
choose_derived(AdaReader *reader, AdaArena *arena, AdaCriterion *criterion)
{
	const AdaFdt *fdt = reader->file->fdt;
	AdaCriterion *alone = criterion;
	AdaCriterion all = {
		.kind = ADA_MATCH_ALL_OF, .operands = &alone, .noperands = 1};
	Choice best = {0};

	ada_check_stack_depth();
	if (criterion->noperands > 0)
		criterion = choose_for_each(reader, arena, criterion);
	if (criterion->kind != ADA_MATCH_VALUES &&
		criterion->kind != ADA_MATCH_ALL_OF)
		return criterion;

	for (int i = 0; i < fdt->ndescriptors; i++)
	{
		Choice choice;

		if (!ada_field_is_derived(fdt->descriptors[i]))
			continue;
		choice = (Choice){
			.arena = arena,
			.all = criterion->kind == ADA_MATCH_VALUES ? &all : criterion,
			.derived = fdt->descriptors[i]};
		if (consider(&choice) && choice.parts_used > best.parts_used &&
			ada_has_lists(reader->file, choice.derived) &&
			!ada_lists_has_irregular(ada_reader_cursor(reader),
									 choice.derived))
			best = choice;
	}
	return best.parts_used > 0 ? apply(&best) : criterion;
}

static void
mark_as_displayed(AdaCriterion *criterion)
{
	ada_check_stack_depth();
	if (criterion->kind == ADA_MATCH_VALUES)
		criterion->as_displayed =
			ada_compares_as_displayed(criterion->field, &criterion->values);
	for (int i = 0; i < criterion->noperands; i++)
		mark_as_displayed(criterion->operands[i]);
}

AdaCriterion *
ada_choose_derived(AdaReader *reader, AdaArena *arena, AdaCriterion *criterion)
{
	const AdaFdt *fdt = reader->file->fdt;
	bool has_derived = false;

	for (int i = 0; i < fdt->ndescriptors; i++)
		has_derived |= ada_field_is_derived(fdt->descriptors[i]);
	if (has_derived)
		criterion = choose_derived(reader, arena, criterion);
	mark_as_displayed(criterion);
	return criterion;
}
