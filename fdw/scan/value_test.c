/*
 * value_test.c
 *	  Recognizing the tests whose outcome follows from the order of values.
 */
#include "postgres.h"

#include "access/stratnum.h"
#include "catalog/pg_collation.h"
#include "catalog/pg_opfamily.h"
#include "catalog/pg_type.h"
#include "miscadmin.h"
#include "nodes/nodeFuncs.h"
#include "utils/fmgroids.h"
#include "utils/lsyscache.h"
#include "utils/typcache.h"

#include "base/versions.h"
#include "scan/value_test.h"

/* Casts that keep every value, and the order. */
static const Oid widening_casts[] = {
	F_INT4_INT2,    F_INT8_INT2,    F_INT8_INT4,    F_NUMERIC_INT2,
	F_NUMERIC_INT4, F_NUMERIC_INT8, F_FLOAT8_FLOAT4};

static bool
value_walker(Node *node, void *context)
{
	return node != NULL &&
		   (IsA(node, CoerceToDomainValue) ||
			expression_tree_walker(node, value_walker, context));
}

bool
has_value(Node *expr)
{
	return value_walker(expr, NULL);
}

static bool
is_padded_value(Node *node)
{
	while (IsA(node, RelabelType))
		node = (Node *) ((RelabelType *) node)->arg;
	return IsA(node, CoerceToDomainValue) &&
		   getBaseType(exprType(node)) == BPCHAROID;
}

static bool
is_value(Node *node)
{
	/* As text, a char(n) is just what the field stores. */
	if (is_funcclause(node) && ((FuncExpr *) node)->funcid == F_TEXT_BPCHAR)
		return is_padded_value(linitial(((FuncExpr *) node)->args));
	if (IsA(node, RelabelType))
		return is_value((Node *) ((RelabelType *) node)->arg);
	for (int i = 0; IsA(node, FuncExpr) && i < ADA_LENGTHOF(widening_casts);
		 i++)
	{
		if (((FuncExpr *) node)->funcid == widening_casts[i])
			return is_value(linitial(((FuncExpr *) node)->args));
	}
	return IsA(node, CoerceToDomainValue);
}

static ValueTest *
make_test(TestKind kind, List *operands)
{
	ValueTest *test = palloc0(sizeof(ValueTest));

	test->kind = kind;
	test->operands = operands;
	return test;
}

static ValueTest *
negate_if(bool negate, ValueTest *test)
{
	return negate ? make_test(TEST_NOT, list_make1(test)) : test;
}

/*
 * What a btree operator family says that an operator does; false if nothing.
 */
static bool
comparator_in_family(Oid operator, Oid family, AdaComparator *comparator)
{
	static const AdaComparator by_strategy[] = {
		[BTLessStrategyNumber] = ADA_LT,
		[BTLessEqualStrategyNumber] = ADA_LE,
		[BTEqualStrategyNumber] = ADA_EQ,
		[BTGreaterEqualStrategyNumber] = ADA_GE,
		[BTGreaterStrategyNumber] = ADA_GT};
	int strategy = get_op_opfamily_strategy(operator, family);

	*comparator = strategy != 0 ? by_strategy[strategy] : ADA_NE;
	return strategy != 0 ||
		   get_op_opfamily_strategy(get_negator(operator), family) ==
			   BTEqualStrategyNumber;
}

static ValueTest *
compile_comparison(TestKind kind, Oid operator, Oid collation, List *args,
				   const Conversion *conversion)
{
	static const AdaComparator commuted[] = {
		[ADA_EQ] = ADA_EQ, [ADA_NE] = ADA_NE, [ADA_LT] = ADA_GT,
		[ADA_LE] = ADA_GE, [ADA_GT] = ADA_LT, [ADA_GE] = ADA_LE};
	bool is_commuted = kind == TEST_COMPARE && !is_value(linitial(args));
	Node *value = list_nth(args, is_commuted);
	ValueTest *test = make_test(kind, NIL);
	Oid family = lookup_type_cache(exprType(value), TYPECACHE_BTREE_OPFAMILY)
					 ->btree_opf;

	test->argument = list_nth(args, !is_commuted);
	test->argument_type = exprType((Node *) test->argument);
	if (kind != TEST_COMPARE)
		test->argument_type = get_base_element_type(test->argument_type);
	test->argument_type = getBaseType(test->argument_type);
	if (!is_value(value) || has_value((Node *) test->argument) ||
		!conversion_compares_with(conversion, test->argument_type))
		return NULL;

	if (!comparator_in_family(operator, family, &test->comparator))
	{
		if (!comparator_in_family(operator, TEXT_PATTERN_BTREE_FAM_OID,
								  &test->comparator))
			return NULL;
		collation = C_COLLATION_OID;
	}
	if (is_commuted)
		test->comparator = commuted[test->comparator];
	if (test->comparator <= ADA_NE
			? !conversion_keeps_equality(conversion, collation)
			: !conversion_keeps_order(conversion, collation))
		return NULL;
	return test;
}

static ValueTest *
compile_pattern(Oid function, Oid collation, List *args,
				const Conversion *conversion)
{
	ValueTest *test;

	if ((function != F_TEXTLIKE && function != F_TEXTNLIKE &&
		 function != F_STARTS_WITH && function != F_BPCHARLIKE) ||
		!is_value(linitial(args)) || has_value(lsecond(args)) ||
		conversion->kind > DATUM_PADDED ||
		!conversion_keeps_equality(conversion, collation))
		return NULL;
	test = make_test(function == F_STARTS_WITH ? TEST_STARTS_WITH : TEST_LIKE,
					 NIL);
	test->argument = lsecond(args);
	test->sees_padding = function == F_BPCHARLIKE;
	return negate_if(function == F_TEXTNLIKE, test);
}

static ValueTest *
compile_operator(OpExpr *expr, const Conversion *conversion)
{
	ValueTest *test;

	if (list_length(expr->args) != 2)
		return NULL;
	set_opfuncid(expr);
	test = compile_pattern(expr->opfuncid, expr->inputcollid, expr->args,
						   conversion);
	return test != NULL
			   ? test
			   : compile_comparison(TEST_COMPARE, expr->opno,
									expr->inputcollid, expr->args, conversion);
}

static ValueTest *
compile_connective(BoolExpr *expr, const Conversion *conversion)
{
	List *operands = NIL;
	ListCell *cell;

	foreach(cell, expr->args)
		operands =
			lappend(operands, value_test_compile(lfirst(cell), conversion));
	return make_test(expr->boolop == AND_EXPR  ? TEST_AND
					 : expr->boolop == OR_EXPR ? TEST_OR
											   : TEST_NOT,
					 operands);
}

static ValueTest *
compile_boolean_test(BooleanTest *expr, const Conversion *conversion)
{
	BoolTestType type = expr->booltesttype;
	ValueTest *test;

	if (type == IS_UNKNOWN || type == IS_NOT_UNKNOWN)
		return NULL;
	test = make_test(TEST_IS,
					 list_make1(value_test_compile(expr->arg, conversion)));
	test->truth = type == IS_TRUE || type == IS_NOT_TRUE;
	return negate_if(type == IS_NOT_TRUE || type == IS_NOT_FALSE, test);
}

static ValueTest *
compile_null_test(NullTest *expr, const Conversion *conversion)
{
	if (expr->argisrow || !is_value((Node *) expr->arg) ||
		(conversion->kind == DATUM_THROUGH_TEXT &&
		 !conversion->has_one_spelling))
		return NULL;
	return negate_if(expr->nulltesttype == IS_NOT_NULL,
					 make_test(TEST_NULL, NIL));
}

static ValueTest *
compile_known(Expr *expr, const Conversion *conversion)
{
	ScalarArrayOpExpr *array = (ScalarArrayOpExpr *) expr;
	FuncExpr *call = (FuncExpr *) expr;

	switch (nodeTag(expr))
	{
		case T_BoolExpr:
			return compile_connective((BoolExpr *) expr, conversion);
		case T_BooleanTest:
			return compile_boolean_test((BooleanTest *) expr, conversion);
		case T_NullTest:
			return compile_null_test((NullTest *) expr, conversion);
		case T_OpExpr:
			return compile_operator((OpExpr *) expr, conversion);
		case T_FuncExpr:
			return compile_pattern(call->funcid, call->inputcollid, call->args,
								   conversion);
		case T_ScalarArrayOpExpr:
			return compile_comparison(
				array->useOr ? TEST_COMPARE_ANY : TEST_COMPARE_ALL,
				array->opno, array->inputcollid, array->args, conversion);
		case T_CoerceToDomainValue:
			return ada_field_order(conversion->field) == ADA_BY_INTEGER &&
						   conversion->kind == DATUM_BOOLEAN
					   ? make_test(TEST_BOOLEAN, NIL)
					   : NULL;
		default:
			return NULL;
	}
}

ValueTest *
value_test_compile(Expr *test, const Conversion *conversion)
{
	ValueTest *result;

	check_stack_depth();
	if (!has_value((Node *) test))
	{
		result = make_test(TEST_CONSTANT, NIL);
		result->argument = test;
		return result;
	}
	result = compile_known(test, conversion);
	return result != NULL ? result : make_test(TEST_OPAQUE, NIL);
}

bool
value_test_narrows(const ValueTest *test)
{
	const Const *pattern = (const Const *) test->argument;
	ListCell *cell;

	if (test->kind == TEST_LIKE && IsA(pattern, Const) &&
		!pattern->constisnull)
	{
		const text *string = DatumGetTextPP(pattern->constvalue);

		return VARSIZE_ANY_EXHDR(string) == 0 ||
			   strchr("%_", VARDATA_ANY(string)[0]) == NULL;
	}
	foreach(cell, test->operands)
	{
		if (!value_test_narrows(lfirst(cell)))
			return false;
	}
	return test->kind != TEST_OPAQUE;
}
