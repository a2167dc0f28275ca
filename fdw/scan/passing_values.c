/*
 * passing_values.c
 *	  The stored values that pass a test.
 *
 * SQL's logic has three values, so the values for which a test is false are
 * worked out in their own right, never as the rest.  Where a part cannot be
 * decided, every value is taken to pass it and to fail it.
 */
#include "postgres.h"

#include "access/transam.h"
#include "catalog/pg_type.h"
#include "executor/executor.h"
#include "mb/pg_wchar.h"
#include "miscadmin.h"
#include "nodes/nodeFuncs.h"
#include "optimizer/optimizer.h"
#include "utils/array.h"
#include "utils/builtins.h"
#include "utils/lsyscache.h"

#include "base/host.h"
#include "scan/value_test.h"

typedef struct Solver
{
	const Conversion *conversion;
	Evaluator *evaluator;
	AdaOrder order;
	bool is_exact;
} Solver;

static AdaValueSet values_where(Solver *solver, ValueTest *test, bool outcome);

static bool
exec_param_walker(Node *node, void *context)
{
	if (node != NULL && IsA(node, Param))
		return ((Param *) node)->paramkind == PARAM_EXEC;
	return expression_tree_walker(node, exec_param_walker, context);
}

bool
has_exec_param(Node *expr)
{
	return exec_param_walker(expr, NULL);
}

static bool
is_user_function(Oid function, void *context)
{
	return function >= FirstUnpinnedObjectId;
}

/*
 * EXPLAIN can come at any time, even while a transaction commits, and must
 * have no effects.  Of the parameters it knows only the client's, and with
 * GENERIC_PLAN not even those.
 */
static bool
is_unknown_to_explain(Node *node, EState *estate)
{
	if (node == NULL)
		return false;
	if (IsA(node, Param))
		return ((Param *) node)->paramkind == PARAM_EXEC ||
			   (estate->es_top_eflags & EXEC_FLAG_EXPLAIN_GENERIC) != 0;
	return IsA(node, CoerceToDomain) ||
		   check_functions_in_node(node, is_user_function, NULL) ||
		   expression_tree_walker(node, is_unknown_to_explain, estate);
}

bool
evaluate(Evaluator *evaluator, Expr *expr, ExprState **state, Datum *datum,
		 bool *is_null)
{
	PlanState *parent = evaluator->parent;

	if (evaluator->root != NULL)
		expr =
			(Expr *) estimate_expression_value(evaluator->root, (Node *) expr);
	if (IsA(expr, Const))
	{
		*datum = ((Const *) expr)->constvalue;
		*is_null = ((Const *) expr)->constisnull;
		return true;
	}
	if (parent == NULL ||
		(evaluator->is_explaining &&
		 is_unknown_to_explain((Node *) expr, parent->state)))
	{
		evaluator->met_unknown = true;
		return false;
	}
	if (*state == NULL)
	{
		MemoryContext caller =
			MemoryContextSwitchTo(parent->state->es_query_cxt);

		*state = ExecInitExpr(expr, parent);
		MemoryContextSwitchTo(caller);
	}
	*datum = ExecEvalExpr(*state, parent->ps_ExprContext, is_null);
	return true;
}

int
array_elements(Datum array, Datum **values, bool **nulls)
{
	ArrayType *elements = DatumGetArrayTypeP(array);
	int16 length;
	bool by_value;
	char alignment;
	int count;

	get_typlenbyvalalign(ARR_ELEMTYPE(elements), &length, &by_value,
						 &alignment);
	deconstruct_array(elements, ARR_ELEMTYPE(elements), length, by_value,
					  alignment, values, nulls, &count);
	return count;
}

static AdaValueSet
everything_if(const Solver *solver, bool condition)
{
	AdaValueSet set = ada_set_of_all(solver->order);

	set.count = condition;
	set.has_null = condition;
	return set;
}

static AdaValueSet
undecided(Solver *solver)
{
	solver->is_exact = false;
	return everything_if(solver, true);
}

static AdaValueSet
infinite_values(const Conversion *conversion)
{
	AdaValueSet *sets = palloc(sizeof(AdaValueSet) * conversion->ninfinities);

	for (int i = 0; i < conversion->ninfinities; i++)
		sets[i] = ada_set_comparing(current_arena(), ADA_BY_INTEGER, ADA_EQ,
									conversion->infinities[i]);
	return ada_set_union(current_arena(), sets, conversion->ninfinities);
}

AdaValueSet
values_with_infinity(const Conversion *conversion, AdaValueSet set, bool with)
{
	AdaValueSet sets[2] = {set};

	if (conversion->ninfinities == 0)
		return set;
	sets[1] = infinite_values(conversion);
	if (with)
		return ada_set_union(current_arena(), sets, 2);
	sets[1] = ada_set_complement(current_arena(), &sets[1]);
	return ada_set_intersection(current_arena(), &sets[0], &sets[1]);
}

AdaValueSet
values_by_nullness(const Conversion *conversion, bool are_null)
{
	AdaOrder order = ada_field_order(conversion->field);
	AdaValueSet set =
		conversion_zero_is_null(conversion)
			? ada_set_comparing(current_arena(), order, ADA_NE, ADA_EMPTY)
			: ada_set_of_all(order);

	set = values_with_infinity(conversion, set, true);
	return are_null ? ada_set_complement(current_arena(), &set) : set;
}

static AdaValueSet
compare_stored(Solver *solver, AdaComparator comparator, Oid type, Datum datum)
{
	AdaValueSet known = values_by_nullness(solver->conversion, false);
	bool wants_below = comparator == ADA_LT || comparator == ADA_LE;
	AdaBytes value = ADA_ABSENT;
	Placement placement = place_datum(solver->conversion, type, datum, &value);
	AdaValueSet set;

	if (placement == PLACED_UNKNOWN ||
		(placement == PLACED_APART && comparator > ADA_NE))
		return undecided(solver);
	if (placement != PLACED_AT && comparator <= ADA_NE)
		return comparator == ADA_NE ? known : everything_if(solver, false);
	if (placement == PLACED_BELOW_ALL || placement == PLACED_ABOVE_ALL)
		return wants_below == (placement == PLACED_ABOVE_ALL)
				   ? known
				   : everything_if(solver, false);
	if (placement == PLACED_AFTER)
		comparator = wants_below ? ADA_LE : ADA_GT;
	set = ada_set_comparing(current_arena(), solver->order, comparator,
							ada_bytes_copy(current_arena(), value));
	return conversion_zero_is_null(solver->conversion)
			   ? ada_set_intersection(current_arena(), &set, &known)
			   : set;
}

static AdaValueSet
compare_with_datum(Solver *solver, AdaComparator comparator, Oid type,
				   Datum datum)
{
	AdaValueSet set = compare_stored(solver, comparator, type, datum);

	if (solver->conversion->ninfinities == 0)
		return set;
	return values_with_infinity(
		solver->conversion, set,
		comparator == ADA_GE ||
			(datum_is_infinity(type, datum)
				 ? comparator == ADA_EQ || comparator == ADA_LE
				 : comparator == ADA_NE || comparator == ADA_GT));
}

AdaValueSet
values_equal_to(const Conversion *conversion, Oid type, Datum datum,
				bool *is_exact)
{
	Solver solver = {conversion, NULL, ada_field_order(conversion->field),
					 true};
	AdaValueSet set = compare_with_datum(&solver, ADA_EQ, type, datum);

	*is_exact = solver.is_exact;
	return set;
}

static AdaComparator
comparator_for(const ValueTest *test, bool outcome)
{
	static const AdaComparator negated[] = {
		[ADA_EQ] = ADA_NE, [ADA_NE] = ADA_EQ, [ADA_LT] = ADA_GE,
		[ADA_LE] = ADA_GT, [ADA_GT] = ADA_LE, [ADA_GE] = ADA_LT};

	return outcome ? test->comparator : negated[test->comparator];
}

/* An intersection goes by way of the complements, to stay O(n log n). */
static AdaValueSet
combine(const Solver *solver, AdaValueSet *sets, int count, bool unite)
{
	AdaValueSet result;

	if (count == 0)
		return everything_if(solver, !unite);
	for (int i = 0; !unite && i < count; i++)
		sets[i] = ada_set_complement(current_arena(), &sets[i]);
	result = ada_set_union(current_arena(), sets, count);
	return unite ? result : ada_set_complement(current_arena(), &result);
}

static AdaValueSet
compare_with_array(Solver *solver, const ValueTest *test, Datum array,
				   bool outcome)
{
	Datum *elements;
	bool *nulls;
	int count = array_elements(array, &elements, &nulls);
	AdaValueSet *sets =
		ada_alloc(current_arena(), sizeof(AdaValueSet) * count);

	for (int i = 0; i < count; i++)
	{
		CHECK_FOR_INTERRUPTS();
		sets[i] =
			nulls[i]
				? everything_if(solver, false)
				: compare_with_datum(solver, comparator_for(test, outcome),
									 test->argument_type, elements[i]);
	}
	return combine(solver, sets, count,
				   (test->kind == TEST_COMPARE_ANY) == outcome);
}

/* Takes the literal start off a LIKE pattern, and leaves the rest. */
static AdaBytes
take_literal(AdaBytes *pattern)
{
	AdaBuffer literal = {.arena = current_arena()};

	while (pattern->length > 0 && pattern->data[0] != '%' &&
		   pattern->data[0] != '_')
	{
		if (pattern->data[0] == '\\' && pattern->length == 1)
			break;
		ada_take_bytes(pattern, pattern->data[0] == '\\');
		ada_buffer_append(&literal, ada_take_bytes(pattern, 1));
	}
	return ada_buffer_bytes(&literal);
}

static AdaValueSet
match_pattern(Solver *solver, const ValueTest *test, Datum datum, bool outcome)
{
	AdaBytes rest = bytes_of_datum(datum);
	AdaBytes prefix = test->kind == TEST_LIKE
						  ? take_literal(&rest)
						  : ada_take_bytes(&rest, rest.length);
	AdaValueSet set = everything_if(solver, false);
	Placement placement;
	bool is_superset;

	/* Blanks in such a pattern, and its end, may meet padding. */
	if (test->sees_padding &&
		(rest.length == 0 ||
		 (prefix.length > 0 && prefix.data[prefix.length - 1] == ' ')))
	{
		prefix.length =
			bpchartruelen((char *) prefix.data, (int) prefix.length);
		rest = ada_bytes_of_string("_");
	}
	if (test->kind == TEST_LIKE && rest.length == 0)
		return compare_with_datum(solver, outcome ? ADA_EQ : ADA_NE, TEXTOID,
								  datum_of_bytes(prefix));
	while (rest.length > 0 && rest.data[0] == '%')
		ada_take_bytes(&rest, 1);

	/* In EUC_JIS_2004, a letter and the accent after it can be one character.
	 */
	is_superset = rest.length > 0 || GetDatabaseEncoding() == PG_EUC_JIS_2004;
	placement = place_datum(solver->conversion, TEXTOID,
							datum_of_bytes(prefix), &prefix);
	if (placement == PLACED_UNKNOWN || (is_superset && !outcome))
		return undecided(solver);
	if (placement == PLACED_AT)
		set = ada_set_of_prefix(current_arena(), prefix);
	if (is_superset)
		solver->is_exact = false;
	if (!outcome)
		set = ada_set_complement(current_arena(), &set);
	set.has_null = false;
	return set;
}

static AdaValueSet
test_with_argument(Solver *solver, ValueTest *test, bool outcome)
{
	Datum datum;
	bool is_null;

	if (!evaluate(solver->evaluator, test->argument, &test->argument_state,
				  &datum, &is_null))
		return undecided(solver);
	if (is_null)
		return everything_if(solver, false);
	switch (test->kind)
	{
		case TEST_CONSTANT:
			return everything_if(solver, DatumGetBool(datum) == outcome);
		case TEST_COMPARE:
			return compare_with_datum(solver, comparator_for(test, outcome),
									  test->argument_type, datum);
		case TEST_COMPARE_ANY:
		case TEST_COMPARE_ALL:
			return compare_with_array(solver, test, datum, outcome);
		default:
			return match_pattern(solver, test, datum, outcome);
	}
}

/* A constant operand guards those after it, as in "$1 = 0 OR k = 10 / $1". */
static AdaValueSet
test_connective(Solver *solver, const ValueTest *test, bool outcome)
{
	AdaValueSet *sets =
		palloc(sizeof(AdaValueSet) * list_length(test->operands));
	bool unite = (test->kind == TEST_OR) == outcome;
	int count = 0;
	ListCell *cell;

	foreach(cell, test->operands)
	{
		ValueTest *operand = lfirst(cell);
		AdaValueSet set = sets[count++] =
			values_where(solver, operand, outcome);

		if (operand->kind == TEST_CONSTANT && set.has_null == unite)
			return set;
	}
	return combine(solver, sets, count, unite);
}

static AdaValueSet
test_is(Solver *solver, const ValueTest *test, bool outcome)
{
	Solver inner = {solver->conversion, solver->evaluator, solver->order,
					true};
	AdaValueSet set =
		values_where(&inner, linitial(test->operands), test->truth);

	solver->is_exact &= inner.is_exact;
	if (outcome)
		return set;
	return inner.is_exact ? ada_set_complement(current_arena(), &set)
						  : undecided(solver);
}

static AdaValueSet
values_where(Solver *solver, ValueTest *test, bool outcome)
{
	check_stack_depth();
	switch (test->kind)
	{
		case TEST_AND:
		case TEST_OR:
			return test_connective(solver, test, outcome);
		case TEST_NOT:
			return values_where(solver, linitial(test->operands), !outcome);
		case TEST_IS:
			return test_is(solver, test, outcome);
		case TEST_NULL:
			return values_by_nullness(solver->conversion, outcome);
		case TEST_BOOLEAN:
			return ada_set_comparing(current_arena(), solver->order,
									 outcome ? ADA_NE : ADA_EQ, ADA_EMPTY);
		case TEST_OPAQUE:
			return undecided(solver);
		default:
			return test_with_argument(solver, test, outcome);
	}
}

AdaValueSet
value_test_passing(ValueTest *test, const Conversion *conversion,
				   Evaluator *evaluator, bool *is_exact)
{
	Solver solver = {conversion, evaluator, ada_field_order(conversion->field),
					 true};
	AdaValueSet set = values_where(&solver, test, true);

	*is_exact = solver.is_exact;
	return set;
}
