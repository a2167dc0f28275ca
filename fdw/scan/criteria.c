/*
 * criteria.c
 *	  From a condition and the values of its arguments to a criterion.
 *
 * Constants fold away, and leaves on one field merge where they can, so that
 * BETWEEN is one range and IN is one set.
 */
#include "postgres.h"

#include "executor/executor.h"
#include "miscadmin.h"
#include "utils/datum.h"
#include "utils/lsyscache.h"

#include "base/host.h"
#include "scan/condition.h"
#include "scan/hidden_values.h"
#include "table/row.h"

/* Merging is quadratic, so it looks back over this many operands only. */
#define MERGE_WINDOW 16

static AdaCriterion *
constant(bool truth)
{
	return ada_criterion(current_arena(),
						 truth ? ADA_MATCH_ALL_OF : ADA_MATCH_ANY_OF);
}

static AdaCriterion *
negation(AdaCriterion *operand)
{
	AdaCriterion *result;

	if (criterion_is_constant(operand, true) ||
		criterion_is_constant(operand, false))
		return constant(criterion_is_constant(operand, false));
	result = ada_criterion(current_arena(), ADA_MATCH_NOT);
	ada_criterion_add(current_arena(), result, operand);
	return result;
}

/* The scan's own expression context is idle while the engine searches. */
static bool
passes_test(void *arg, AdaBytes value)
{
	LeafTest *test = arg;
	Condition *leaf = test->leaf;
	const Conversion *conversion = &leaf->column->conversion;
	ExprContext *context = test->parent->ps_ExprContext;
	MemoryContext caller =
		MemoryContextSwitchTo(test->parent->state->es_query_cxt);
	bool is_null;
	bool passes;

	if (leaf->test_state == NULL)
		leaf->test_state = ExecInitExpr(leaf->test, test->parent);
	MemoryContextSwitchTo(context->ecxt_per_tuple_memory);
	context->domainValue_datum =
		datum_of_value(conversion, value, &context->domainValue_isNull);
	if (test->has_element)
		passes = !context->domainValue_isNull &&
				 DatumGetBool(OidFunctionCall2Coll(
					 get_opcode(((ScalarArrayOpExpr *) leaf->test)->opno),
					 ((ScalarArrayOpExpr *) leaf->test)->inputcollid,
					 context->domainValue_datum, test->element));
	else
		passes =
			DatumGetBool(ExecEvalExpr(leaf->test_state, context, &is_null)) &&
			!is_null;
	MemoryContextSwitchTo(caller);
	ResetExprContext(context);
	return passes;
}

static bool
is_every_value(const AdaField *field, const AdaValueSet *set)
{
	return set->count == 1 && set->ranges[0].low.value.data == NULL &&
		   set->ranges[0].high.value.data == NULL &&
		   (set->has_null || !ada_field_has(field, ADA_NC));
}

static AdaCriterion *
simplified(AdaCriterion *criterion)
{
	const AdaField *field = criterion->field;

	if (criterion->values.count == 0 && !criterion->values.has_null)
		return constant(false);
	if (criterion->test == NULL && field->kind == ADA_ELEMENTARY &&
		!ada_field_repeats(field) && is_every_value(field, &criterion->values))
		return constant(true);
	return criterion;
}

/* "test" is used only if the set is not exact. */
static AdaCriterion *
of_values(AdaValueSet set, bool is_exact, int occurrence, LeafTest test,
		  AdaReader *reader)
{
	const Column *column = test.leaf->column;
	const AdaField *field = column->source.field;
	AdaCriterion *criterion =
		ada_criterion_of_values(current_arena(), field, occurrence, set);

	if (reader != NULL)
		is_exact &=
			correct_for_hidden_values(reader, column, criterion, set.has_null);
	criterion->values.has_null &=
		field->kind == ADA_ELEMENTARY && ada_field_has(field, ADA_NC);
	if (!is_exact)
	{
		criterion->test = passes_test;
		criterion->test_arg =
			memcpy(palloc(sizeof(LeafTest)), &test, sizeof(LeafTest));
	}
	return simplified(criterion);
}

/* Stands in for a leaf that cannot be worked out yet. */
static AdaCriterion *
of_unknown(Condition *leaf)
{
	const AdaField *field =
		leaf->column != NULL ? leaf->column->source.field : &ada_isn_field;
	AdaCriterion *criterion = ada_criterion_of_values(
		current_arena(), field, 0, ada_set_of_all(ada_field_order(field)));
	LeafTest *test = palloc0(sizeof(LeafTest));

	test->leaf = leaf;
	test->has_unknown = true;
	criterion->test = passes_test;
	criterion->test_arg = test;
	return criterion;
}

Expr *
unknown_comparand(const AdaCriterion *criterion, AdaComparator *comparator)
{
	const LeafTest *test = criterion->test_arg;
	const Condition *leaf = test->leaf;

	if (!test->has_unknown || leaf->kind != CONDITION_SOME ||
		leaf->occurrence != NULL || leaf->compiled->kind != TEST_COMPARE)
		return NULL;
	*comparator = leaf->compiled->comparator;
	return leaf->compiled->argument;
}

/* Returns the merger of two operands, or NULL if they must stay apart. */
static AdaCriterion *
merged(const AdaCriterion *a, const AdaCriterion *b, bool is_and)
{
	const AdaField *field = a->field;
	AdaValueSet sets[] = {a->values, b->values};
	AdaCriterion *both;

	if (a->kind != ADA_MATCH_VALUES || b->kind != ADA_MATCH_VALUES ||
		field != b->field || a->occurrence != b->occurrence ||
		(a->test != NULL && a->test != is_shown_value) || a->test != b->test ||
		a->test_arg != b->test_arg)
		return NULL;

	/*
	 * Two conditions on a repeating field can be met by two different values.
	 */
	if (is_and && (field->is_multiple ||
				   (field->periodic != NULL && a->occurrence == 0)))
		return NULL;
	both = memcpy(palloc(sizeof(AdaCriterion)), a, sizeof(AdaCriterion));
	both->values =
		is_and ? ada_set_intersection(current_arena(), &sets[0], &sets[1])
			   : ada_set_union(current_arena(), sets, 2);
	return simplified(both);
}

/* Returns false if the operand decides the whole connective. */
static bool
add_operand(AdaCriterion *connective, AdaCriterion *operand)
{
	bool is_and = connective->kind == ADA_MATCH_ALL_OF;

	if (criterion_is_constant(operand, !is_and))
		return false;
	if (operand->kind == connective->kind)
	{
		for (int i = 0; i < operand->noperands; i++)
		{
			if (!add_operand(connective, operand->operands[i]))
				return false;
		}
		return true;
	}
	for (int i = Max(connective->noperands - MERGE_WINDOW, 0);
		 i < connective->noperands; i++)
	{
		AdaCriterion *both = merged(connective->operands[i], operand, is_and);

		if (both != NULL)
		{
			connective->operands[i] = both;
			return both->kind == ADA_MATCH_VALUES;
		}
	}
	ada_criterion_add(current_arena(), connective, operand);
	return true;
}

static AdaCriterion *
finished(AdaCriterion *connective)
{
	return connective->noperands == 1 ? connective->operands[0] : connective;
}

/*
 * An element of a number's type is always placed exactly; only text may not
 * be.
 */
static AdaCriterion *
of_contained(Condition *leaf, Datum array, const Evaluator *evaluator)
{
	const Conversion *conversion = &leaf->column->conversion;
	AdaCriterion *all = constant(true);
	Datum *elements;
	bool *nulls;
	int count = array_elements(array, &elements, &nulls);

	for (int i = 0; i < count; i++)
	{
		AdaValueSet set;
		bool is_exact;

		CHECK_FOR_INTERRUPTS();
		if (nulls[i])
			return constant(false);
		set = values_equal_to(conversion, leaf->compiled->argument_type,
							  elements[i], &is_exact);
		if (!add_operand(all,
						 of_values(set, is_exact, 0,
								   (LeafTest){leaf, false, true,
											  datumCopy(elements[i],
														conversion->typbyval,
														conversion->typlen),
											  evaluator->parent},
								   evaluator->reader)))
			return constant(false);
	}
	return finished(all);
}

static AdaCriterion *
of_ctid(Datum ctid)
{
	AdaNumber *isn = palloc(sizeof(AdaNumber));

	if (ItemPointerGetOffsetNumberNoCheck(
			(ItemPointer) DatumGetPointer(ctid)) != FirstOffsetNumber)
		return constant(false);
	*isn = ada_number_of_integer(isn_of_ctid(ctid));
	return ada_criterion_of_values(current_arena(), &ada_isn_field, 0,
								   ada_set_comparing(current_arena(),
													 ADA_BY_INTEGER, ADA_EQ,
													 ada_number_bytes(isn)));
}

/* Returns NULL if the leaf is neither true nor false for any row. */
static AdaCriterion *
of_leaf(Condition *leaf, Evaluator *evaluator)
{
	ValueTest *compiled = leaf->compiled;
	Datum datum = Int32GetDatum(0);
	bool is_null = false;
	int occurrence = 0;
	AdaValueSet set;
	bool is_exact;

	if (leaf->column == NULL)
	{
		if (!evaluate(evaluator, leaf->test, &leaf->test_state, &datum,
					  &is_null) ||
			is_null)
			return NULL;
		return leaf->kind == CONDITION_CTID ? of_ctid(datum)
											: constant(DatumGetBool(datum));
	}
	if (leaf->kind != CONDITION_SOME &&
		(!evaluate(evaluator, compiled->argument, &compiled->argument_state,
				   &datum, &is_null) ||
		 is_null))
		return NULL;
	if (leaf->kind == CONDITION_CONTAINS)
		return of_contained(leaf, datum, evaluator);
	if (leaf->occurrence != NULL)
	{
		if (!evaluate(evaluator, leaf->occurrence, &leaf->occurrence_state,
					  &datum, &is_null) ||
			is_null)
			return NULL;
		occurrence = DatumGetInt32(datum);
		if (occurrence < 1 || occurrence > ADA_MAX_OCCURRENCES)
			return NULL;
	}
	set = value_test_passing(compiled, &leaf->column->conversion, evaluator,
							 &is_exact);
	return of_values(set, is_exact, occurrence,
					 (LeafTest){.leaf = leaf, .parent = evaluator->parent},
					 evaluator->reader);
}

AdaCriterion *
condition_to_criterion(Condition *condition, Evaluator *evaluator)
{
	bool is_and = condition->kind == CONDITION_AND;
	AdaCriterion *result;
	ListCell *cell;

	check_stack_depth();
	if (condition->kind > CONDITION_OR)
	{
		Evaluator own = {evaluator->root, evaluator->parent,
						 evaluator->is_explaining, false, evaluator->reader};

		result = of_leaf(condition, &own);
		evaluator->met_unknown |= own.met_unknown;
		if (own.met_unknown)
			result = of_unknown(condition);
		if (result == NULL)
			return constant(false);
		return condition->is_negated ? negation(result) : result;
	}

	result = constant(is_and);
	foreach(cell, condition->operands)
	{
		if (!add_operand(result,
						 condition_to_criterion(lfirst(cell), evaluator)))
			return constant(!is_and);
	}
	return finished(result);
}
