/*
 * value_test.h
 *	  A SQL test of one value, and the set of stored values that pass it.
 *
 * A test is a boolean expression in which a CoerceToDomainValue stands for the
 * value, as in the CHECK of a domain.  It has no other reference to the row.
 */
#ifndef ADABAS_VALUE_TEST_H
#define ADABAS_VALUE_TEST_H

#include "nodes/execnodes.h"

#include "adabas/index.h"
#include "adabas/search.h"
#include "table/datum.h"

typedef enum TestKind
{
	TEST_AND,
	TEST_OR,
	TEST_NOT,
	TEST_IS, /* its operand IS TRUE, or IS FALSE */
	TEST_CONSTANT,
	TEST_NULL,
	TEST_BOOLEAN,
	TEST_COMPARE,
	TEST_COMPARE_ANY,
	TEST_COMPARE_ALL,
	TEST_LIKE,
	TEST_STARTS_WITH,
	TEST_OPAQUE /* only SQL can evaluate it */
} TestKind;

typedef struct ValueTest
{
	TestKind kind;
	List *operands;
	bool truth;        /* TEST_IS */
	bool sees_padding; /* TEST_LIKE on char(n) */
	AdaComparator comparator;
	Expr *argument;
	Oid argument_type; /* of an element, if it is an array */
	ExprState *argument_state;
} ValueTest;

/* Gets at arguments: all of them while executing, some of them before. */
typedef struct Evaluator
{
	struct PlannerInfo *root; /* while planning */
	PlanState *parent;        /* afterwards */

	/* EXPLAIN cannot know other nodes' values, or call users' functions. */
	bool is_explaining;
	bool met_unknown;
	AdaReader *reader; /* only while the scan runs */
} Evaluator;

/* *state caches.  Returns false, and sets met_unknown, if it cannot say. */
extern bool evaluate(Evaluator *evaluator, Expr *expr, ExprState **state,
					 Datum *datum, bool *is_null);

/* Does the expression get a value from another plan node? */
extern bool has_exec_param(Node *expr);

/* Does it refer to the value under test? */
extern bool has_value(Node *expr);

extern ValueTest *value_test_compile(Expr *test, const Conversion *conversion);

/* Can the test narrow the values, rather than having to see each? */
extern bool value_test_narrows(const ValueTest *test);

/*
 * The stored values for which the test is true or, if *is_exact is cleared,
 * a superset of them.  Allocates in the current context.
 */
extern AdaValueSet value_test_passing(ValueTest *test,
									  const Conversion *conversion,
									  Evaluator *evaluator, bool *is_exact);

/* The same for "value = datum". */
extern AdaValueSet values_equal_to(const Conversion *conversion, Oid type,
								   Datum datum, bool *is_exact);

/* The stored values that read as NULL, or those that do not. */
extern AdaValueSet values_by_nullness(const Conversion *conversion,
									  bool are_null);

/* Returns the number of elements. */
extern int array_elements(Datum array, Datum **values, bool **nulls);

/* The set with, or without, the values that the column shows as infinity. */
extern AdaValueSet values_with_infinity(const Conversion *conversion,
										AdaValueSet set, bool with);

#endif /* ADABAS_VALUE_TEST_H */
