/*
 * condition.h
 *	  The part of a WHERE clause that the engine decides.
 */
#ifndef ADABAS_CONDITION_H
#define ADABAS_CONDITION_H

#include "nodes/pathnodes.h"

#include "adabas/search.h"
#include "scan/value_test.h"
#include "table/mapping.h"

typedef enum ConditionKind
{
	CONDITION_AND,
	CONDITION_OR,

	/* The leaves.  A column's values are its elements, if it is an array. */
	CONDITION_CONSTANT, /* the test has no value in it */
	CONDITION_CTID,     /* the "test" is the ctid of the one row that passes */
	CONDITION_SOME,     /* some value passes the test */
	CONDITION_OVERLAPS, /* the test is "VALUE = ANY (array)" */
	CONDITION_CONTAINS  /* likewise */
} ConditionKind;

typedef struct Condition
{
	ConditionKind kind;
	List *operands;

	const Column *column;
	Expr *test;
	Expr *occurrence; /* of the PE group; NULL for any */
	bool is_negated;

	/* Made from those. */
	ValueTest *compiled;
	ExprState *test_state;
	ExprState *occurrence_state;
} Condition;

/*
 * Returns a condition that is true wherever the clause is, or NULL.  Sets
 * *is_exact if it is true nowhere else.  "is_alone" says that no other clause
 * restricts the table.
 */
extern Condition *condition_of_clause(const TableMap *map, RelOptInfo *rel,
									  RestrictInfo *clause, bool is_alone,
									  bool *is_exact);

/*
 * A child view joins a table with the subscripts of its array, and tests the
 * element at each.  Only a record in which some value passes can give a row.
 */
extern List *conditions_implied_by_joins(const TableMap *map, RelOptInfo *rel);

/* From "column = x": the column is among an array of such, unless that is
 * NULL. */
extern Condition *condition_among_keys(const Condition *equality, Expr *keys);

/* Is it "column = x", for an x that a set of stored values can stand for? */
static inline bool
condition_is_equality(const Condition *condition)
{
	return condition->kind == CONDITION_SOME && !condition->is_negated &&
		   condition->compiled->kind == TEST_COMPARE &&
		   condition->compiled->comparator == ADA_EQ;
}

/* The AND of the conditions; NULL if there are none. */
extern Condition *condition_of_all(List *conditions);

/*
 * Through a plan: the expressions go in fdw_exprs, and the shape is private.
 */
extern void condition_flatten(const Condition *condition, List **shape,
							  List **exprs);
extern Condition *condition_restore(const TableMap *map, List *shape,
									List *exprs);

/*
 * Evaluates the arguments and returns what the engine is to look for, in the
 * current context.  A leaf whose values cannot be given as a set gets a
 * callback; its test_arg is a LeafTest.
 */
extern AdaCriterion *condition_to_criterion(Condition *condition,
											Evaluator *evaluator);

typedef struct LeafTest
{
	Condition *leaf;
	bool has_unknown; /* an argument: the criterion is not for running */
	bool has_element;
	Datum element; /* to be matched instead of the test */
	PlanState *parent;
} LeafTest;

/*
 * If a criterion's LeafTest stands for a comparison with a value that another
 * plan node will supply, the expression for that value; else NULL.
 */
extern Expr *unknown_comparand(const AdaCriterion *criterion,
							   AdaComparator *comparator);

static inline bool
criterion_is_constant(const AdaCriterion *criterion, bool truth)
{
	return criterion->kind == (truth ? ADA_MATCH_ALL_OF : ADA_MATCH_ANY_OF) &&
		   criterion->noperands == 0;
}

#endif /* ADABAS_CONDITION_H */
