/*
 * condition.c
 *	  Deciding what is pushed down.  No other place does.
 *
 * A clause is cut into leaves that each test the values of one column.  A leaf
 * is always decided exactly: through a set of stored values if its test allows
 * (value_test.c), and otherwise by evaluating the test on each value.  So
 * whether a clause needs a recheck is known when it is planned, whatever its
 * parameters turn out to be.  What is judged here is whether a leaf is safe,
 * and whether it gains anything.
 *
 * A live table differs.  Adabas has no entry for NULL, so a leaf must reject
 * that.  And which values it can search for is only known with the parameters
 * (adabas_core/network/remote_search.c), so every clause is rechecked.
 */
#include "postgres.h"

#include "access/sysattr.h"
#include "catalog/pg_operator.h"
#include "catalog/pg_type.h"
#include "miscadmin.h"
#include "nodes/makefuncs.h"
#include "nodes/nodeFuncs.h"
#include "optimizer/clauses.h"
#include "optimizer/optimizer.h"
#include "optimizer/restrictinfo.h"
#include "utils/fmgroids.h"
#include "utils/lsyscache.h"
#include "utils/typcache.h"

#include "scan/condition.h"

/*
 * Besides the leakproof ones, these fail on no value that a column can hold.
 */
static const Oid total_functions[] = {F_LOWER_TEXT,
									  F_UPPER_TEXT,
									  F_INITCAP,
									  F_LENGTH_TEXT,
									  F_CHAR_LENGTH_TEXT,
									  F_OCTET_LENGTH_TEXT,
									  F_LEFT,
									  F_RIGHT,
									  F_REVERSE_TEXT,
									  F_SUBSTR_TEXT_INT4,
									  F_SUBSTRING_TEXT_INT4,
									  F_BTRIM_TEXT,
									  F_LTRIM_TEXT,
									  F_RTRIM_TEXT,
									  F_STRPOS,
									  F_POSITION_TEXT_TEXT,
									  F_TEXTCAT,
									  F_TEXT_BPCHAR,
									  F_NUMERIC_EQ,
									  F_NUMERIC_NE,
									  F_NUMERIC_LT,
									  F_NUMERIC_LE,
									  F_NUMERIC_GT,
									  F_NUMERIC_GE,
									  F_NUMERIC_ABS,
									  F_NUMERIC_INT2,
									  F_NUMERIC_INT4,
									  F_NUMERIC_INT8,
									  F_DATE_EQ_TIMESTAMP,
									  F_DATE_NE_TIMESTAMP,
									  F_DATE_LT_TIMESTAMP,
									  F_DATE_LE_TIMESTAMP,
									  F_DATE_GT_TIMESTAMP,
									  F_DATE_GE_TIMESTAMP,
									  F_DATE_LT_TIMESTAMPTZ,
									  F_DATE_LE_TIMESTAMPTZ,
									  F_DATE_GT_TIMESTAMPTZ,
									  F_DATE_GE_TIMESTAMPTZ,
									  F_TIMESTAMP_LT_TIMESTAMPTZ,
									  F_TIMESTAMP_LE_TIMESTAMPTZ,
									  F_TIMESTAMP_GT_TIMESTAMPTZ,
									  F_TIMESTAMP_GE_TIMESTAMPTZ,
									  F_TIMESTAMPTZ_LT_DATE,
									  F_TIMESTAMPTZ_LE_DATE,
									  F_TIMESTAMPTZ_GT_DATE,
									  F_TIMESTAMPTZ_GE_DATE};

/* These can fail only through their last argument: a pattern, or a length. */
static const Oid total_but_for_last[] = {F_TEXTLIKE,
										 F_TEXTNLIKE,
										 F_TEXTICLIKE,
										 F_TEXTICNLIKE,
										 F_TEXTREGEXEQ,
										 F_TEXTREGEXNE,
										 F_TEXTICREGEXEQ,
										 F_TEXTICREGEXNE,
										 F_BPCHARLIKE,
										 F_BPCHARNLIKE,
										 F_SUBSTR_TEXT_INT4_INT4,
										 F_SUBSTRING_TEXT_INT4_INT4};

/* And these only through their first, a unit. */
static const Oid total_but_for_first[] = {F_EXTRACT_TEXT_DATE,
										  F_EXTRACT_TEXT_TIMESTAMP};

typedef struct Analysis
{
	const TableMap *map;
	Index relid;
	Expr *lone_clause; /* if nothing else restricts the table */
	bool is_exact;
} Analysis;

/* The one column, or element of one, that an expression refers to. */
typedef struct Subject
{
	Index relid;
	Node *expr;
	Var *var;
	bool is_ambiguous;
} Subject;

static Condition *analyze(Analysis *analysis, Expr *expr, bool negate);

static bool
is_own_var(Node *node, Index relid)
{
	return IsA(node, Var) && (Index) ((Var *) node)->varno == relid &&
		   ((Var *) node)->varlevelsup == 0;
}

static bool find_subject(Node *node, Subject *subject);

static bool
refers_to_table(Node *node, Index relid)
{
	Subject subject = {relid, NULL, NULL, false};

	find_subject(node, &subject);
	return subject.expr != NULL || subject.is_ambiguous;
}

static bool
is_own_element(Node *node, Index relid)
{
	SubscriptingRef *element = (SubscriptingRef *) node;

	return IsA(node, SubscriptingRef) &&
		   is_own_var((Node *) element->refexpr, relid) &&
		   element->reflowerindexpr == NIL && element->refassgnexpr == NULL &&
		   type_is_array(element->refcontainertype) &&
		   !refers_to_table((Node *) element->refupperindexpr, relid);
}

static bool
find_subject(Node *node, Subject *subject)
{
	if (node == NULL)
		return false;

	/* A domain's check would not know our VALUE from its own. */
	if (IsA(node, PlaceHolderVar) || IsA(node, CurrentOfExpr) ||
		IsA(node, CoerceToDomainValue))
		return subject->is_ambiguous = true;
	if (!is_own_var(node, subject->relid) &&
		!is_own_element(node, subject->relid))
		return expression_tree_walker(node, find_subject, subject);

	subject->var =
		(Var *) (IsA(node, Var) ? (Expr *) node
								: ((SubscriptingRef *) node)->refexpr);
	subject->is_ambiguous =
		subject->var->varattno <= 0 ||
		(subject->expr != NULL && !equal(subject->expr, node));
	subject->expr = node;
	return subject->is_ambiguous;
}

typedef struct Replacement
{
	Node *old;
	Node *new;
} Replacement;

static Node *
replace_mutator(Node *node, Replacement *replacement)
{
	return equal(node, replacement->old)
			   ? replacement->new
			   : expression_tree_mutator(node, replace_mutator, replacement);
}

static Expr *
replace(Expr *expr, Node *old, Node *new)
{
	return (Expr *) replace_mutator((Node *) expr, &(Replacement){old, new});
}

static Node *
make_value(Oid type, int32 typmod, Oid collation)
{
	CoerceToDomainValue *value = makeNode(CoerceToDomainValue);

	value->typeId = type;
	value->typeMod = typmod;
	value->collation = collation;
	value->location = -1;
	return (Node *) value;
}

static bool
is_among(Oid function, const Oid *functions, int count)
{
	while (count > 0 && functions[count - 1] != function)
		count--;
	return count > 0;
}

static bool
may_fail_in(Oid function, void *call)
{
	List *args = IsA(call, FuncExpr) ? ((FuncExpr *) call)->args
				 : IsA(call, OpExpr) ? ((OpExpr *) call)->args
				 : IsA(call, ScalarArrayOpExpr)
					 ? ((ScalarArrayOpExpr *) call)->args
					 : NIL;

	if (args != NIL &&
		is_among(function, total_but_for_last, lengthof(total_but_for_last)))
		return has_value(llast(args));
	if (args != NIL &&
		is_among(function, total_but_for_first, lengthof(total_but_for_first)))
		return has_value(linitial(args));
	return !is_among(function, total_functions, lengthof(total_functions)) &&
		   !get_func_leakproof(function);
}

static bool
may_fail(Node *node, void *context)
{
	if (node == NULL || !has_value(node))
		return false;
	return IsA(node, CoerceToDomain) ||
		   check_functions_in_node(node, may_fail_in, node) ||
		   expression_tree_walker(node, may_fail, context);
}

static Condition *
condition_leaf(ConditionKind kind, const Column *column, Expr *test,
			   Expr *occurrence, bool is_negated)
{
	Condition *leaf = palloc0(sizeof(Condition));

	leaf->kind = kind;
	leaf->column = column;
	leaf->test = test;
	leaf->occurrence = occurrence;
	leaf->is_negated = is_negated;
	if (column != NULL)
		leaf->compiled = value_test_compile(test, &column->conversion);
	return leaf;
}

/* Could the field hold values that its column cannot show? */
static bool
may_be_unreadable(const Conversion *conversion)
{
	return conversion->kind == DATUM_THROUGH_TEXT &&
		   conversion->type != TEXTOID && conversion->type != BPCHAROID;
}

/*
 * Evaluating a test once per value pays only for a descriptor.  It also shows
 * the test values from rows that another clause would have kept from it, as in
 * "k <> 0 AND 10 / k > 1", so one that may fail has to be the only clause.
 */
static Condition *
if_worthwhile(Condition *leaf, bool is_whole_restriction)
{
	const Column *column = leaf->column;
	const AdaField *field = column->source.field;

	if (value_test_narrows(leaf->compiled))
		return leaf;

	/* A key lacks the X'00' that pads text, and the sign of a float's zero. */
	if (!ada_field_has(field, ADA_DE) ||
		(column->conversion.kind == DATUM_BYTEA && ada_field_is_text(field)) ||
		ada_field_order(field) == ADA_BY_FLOAT)
		return NULL;
	if (!is_whole_restriction && (may_be_unreadable(&column->conversion) ||
								  may_fail((Node *) leaf->test, NULL)))
		return NULL;
	return leaf;
}

static const Column *
searchable_column(const Analysis *analysis, const Var *var)
{
	const Column *column = &analysis->map->columns[var->varattno - 1];

	if (column->kind == COLUMN_GROUP ||
		!field_expression_is_whole(&column->source) ||
		column->source.field->kind > ADA_SUPER)
		return NULL;
	return column;
}

static bool
rejects_null(Expr *clause, const Subject *subject)
{
	Var *stand_in = makeVar(subject->relid, subject->var->varattno,
							exprType(subject->expr), -1, InvalidOid, 0);

	/* The subject is all that the clause has of the table. */
	return bms_is_member((int) subject->relid,
						 find_nonnullable_rels((Node *) replace(
							 clause, subject->expr, (Node *) stand_in)));
}

/* A test of a scalar column, or of one element of an array. */
static Condition *
analyze_value(Analysis *analysis, Expr *expr, bool negate,
			  const Subject *subject)
{
	const Column *column = searchable_column(analysis, subject->var);
	List *subscripts =
		IsA(subject->expr, Var)
			? NIL
			: ((SubscriptingRef *) subject->expr)->refupperindexpr;
	Expr *clause = negate ? (Expr *) negate_clause((Node *) expr) : expr;
	Node *value =
		make_value(exprType(subject->expr), exprTypmod(subject->expr),
				   exprCollation(subject->expr));
	bool names_occurrence;
	Condition *leaf;

	if (column == NULL || list_length(subscripts) != column->dimensions)
		return NULL;

	/*
	 * A missing element or a suppressed derived value is NULL, and has no
	 * entry.  In a live file, no NULL has one.
	 */
	if ((subscripts != NIL || column->kind == COLUMN_DERIVED ||
		 analysis->map->is_live) &&
		!rejects_null(clause, subject))
		return NULL;
	names_occurrence = subscripts != NIL && column->kind == COLUMN_REPEATED &&
					   column->source.field->periodic != NULL;
	leaf = if_worthwhile(
		condition_leaf(CONDITION_SOME, column,
					   replace(clause, subject->expr, value),
					   names_occurrence ? linitial(subscripts) : NULL, false),
		subscripts == NIL && expr == analysis->lone_clause);

	/* The inverted lists do not say which of an MU field's values it was. */
	if (leaf != NULL && list_length(subscripts) > (int) names_occurrence)
		analysis->is_exact = false;
	return leaf;
}

/*
 * What stands for one element of an array column, with the cast that it gets;
 * or NULL.
 */
static Node *
element_of(Node *array, Node *var)
{
	ArrayCoerceExpr *cast = (ArrayCoerceExpr *) array;
	Node *value;

	if (IsA(array, RelabelType))
		return element_of((Node *) ((RelabelType *) array)->arg, var);
	if (equal(array, var))
		return make_value(get_base_element_type(exprType(var)), -1,
						  exprCollation(var));
	if (!IsA(array, ArrayCoerceExpr) ||
		(value = element_of((Node *) cast->arg, var)) == NULL)
		return NULL;
	if (IsA(cast->elemexpr, RelabelType))
		return (Node *) replace(cast->elemexpr,
								(Node *) ((RelabelType *) cast->elemexpr)->arg,
								value);
	if (IsA(cast->elemexpr, FuncExpr) &&
		IsA(linitial(((FuncExpr *) cast->elemexpr)->args), CaseTestExpr))
		return (Node *) replace(cast->elemexpr,
								linitial(((FuncExpr *) cast->elemexpr)->args),
								value);
	return NULL;
}

/* x op ANY (column), x op ALL (column) */
static Condition *
analyze_quantified(Analysis *analysis, ScalarArrayOpExpr *expr, bool negate,
				   const Column *column, Node *var)
{
	Node *element = element_of(lsecond(expr->args), var);
	bool is_universal = expr->useOr == negate;
	Condition *leaf;
	Expr *test;

	if (element == NULL ||
		refers_to_table(linitial(expr->args), analysis->relid) ||
		!op_strict(expr->opno))
		return NULL;
	test = make_opclause(expr->opno, BOOLOID, false, linitial(expr->args),
						 (Expr *) element, InvalidOid, expr->inputcollid);
	if (negate)
		test = make_notclause(test);

	/* All elements pass if none fails, and NULL fails. */
	if (is_universal)
	{
		BooleanTest *fails = makeNode(BooleanTest);

		fails->arg = test;
		fails->booltesttype = IS_NOT_TRUE;
		fails->location = -1;
		test = (Expr *) fails;
	}
	leaf = if_worthwhile(
		condition_leaf(CONDITION_SOME, column, test, NULL, is_universal),
		false);

	/*
	 * So do the NULLs that pad a two-dimensional array, which have no entries.
	 */
	if (leaf != NULL && is_universal && column->dimensions == 2)
		analysis->is_exact = false;
	return leaf;
}

/* column && array, column @> array, and their mirror images */
static Condition *
analyze_containment(const Analysis *analysis, OpExpr *expr, bool negate,
					const Column *column, Node *var)
{
	ScalarArrayOpExpr *test = makeNode(ScalarArrayOpExpr);
	bool is_mirrored;
	Node *element;
	Node *array;
	Condition *leaf;

	if (expr->opno != OID_ARRAY_OVERLAP_OP &&
		expr->opno != OID_ARRAY_CONTAINS_OP &&
		expr->opno != OID_ARRAY_CONTAINED_OP)
		return NULL;
	is_mirrored = !refers_to_table(linitial(expr->args), analysis->relid);
	element = element_of(list_nth(expr->args, is_mirrored), var);
	array = list_nth(expr->args, !is_mirrored);
	if (element == NULL || refers_to_table(array, analysis->relid) ||
		expr->opno ==
			(is_mirrored ? OID_ARRAY_CONTAINS_OP : OID_ARRAY_CONTAINED_OP))
		return NULL;

	test->opno =
		lookup_type_cache(exprType(element), TYPECACHE_EQ_OPR)->eq_opr;
	test->useOr = true;
	test->inputcollid = expr->inputcollid;
	test->args = list_make2(element, array);
	test->location = -1;
	if (!OidIsValid(test->opno))
		return NULL;
	leaf =
		condition_leaf(expr->opno == OID_ARRAY_OVERLAP_OP ? CONDITION_OVERLAPS
														  : CONDITION_CONTAINS,
					   column, (Expr *) test, NULL, negate);
	return leaf->compiled->kind == TEST_COMPARE_ANY ? leaf : NULL;
}

/* postgres_fdw changes a remote row by "ctid = $1". */
static Condition *
analyze_ctid(const Analysis *analysis, const OpExpr *expr)
{
	if (!IsA(expr, OpExpr) || expr->opno != TIDEqualOperator ||
		!is_own_var(linitial(expr->args), analysis->relid) ||
		linitial_node(Var, expr->args)->varattno !=
			SelfItemPointerAttributeNumber ||
		refers_to_table(lsecond(expr->args), analysis->relid))
		return NULL;
	return condition_leaf(CONDITION_CTID, NULL, lsecond(expr->args), NULL,
						  false);
}

static Condition *
analyze_leaf(Analysis *analysis, Expr *expr, bool negate)
{
	Subject subject = {analysis->relid, NULL, NULL, false};
	const Column *column;

	if (find_subject((Node *) expr, &subject))
		return negate ? NULL : analyze_ctid(analysis, (OpExpr *) expr);
	if (subject.expr == NULL)
		return condition_leaf(CONDITION_CONSTANT, NULL,
							  negate ? make_notclause(expr) : expr, NULL,
							  false);
	column = searchable_column(analysis, subject.var);
	if (column == NULL || column->dimensions == 0 || !IsA(subject.expr, Var))
		return analyze_value(analysis, expr, negate, &subject);
	if (IsA(expr, ScalarArrayOpExpr))
		return analyze_quantified(analysis, (ScalarArrayOpExpr *) expr, negate,
								  column, subject.expr);
	return IsA(expr, OpExpr)
			   ? analyze_containment(analysis, (OpExpr *) expr, negate, column,
									 subject.expr)
			   : NULL;
}

static Condition *
make_connective(ConditionKind kind, List *operands)
{
	Condition *condition;

	if (list_length(operands) <= 1)
		return operands != NIL ? linitial(operands) : NULL;
	condition = palloc0(sizeof(Condition));
	condition->kind = kind;
	condition->operands = operands;
	return condition;
}

/* NOT moves inward, so that leaving a part out can only let more rows in. */
static Condition *
analyze_connective(Analysis *analysis, BoolExpr *expr, bool negate)
{
	bool is_and = (expr->boolop == AND_EXPR) != negate;
	List *operands = NIL;
	ListCell *cell;

	if (expr->boolop == NOT_EXPR)
		return analyze(analysis, linitial(expr->args), !negate);
	foreach(cell, expr->args)
	{
		Condition *operand = analyze(analysis, lfirst(cell), negate);

		if (operand != NULL)
			operands = lappend(operands, operand);
		else if (!is_and)
			return NULL;
	}
	return make_connective(is_and ? CONDITION_AND : CONDITION_OR, operands);
}

static Condition *
analyze(Analysis *analysis, Expr *expr, bool negate)
{
	Condition *condition = analyze_leaf(analysis, expr, negate);

	check_stack_depth();
	if (condition == NULL && IsA(expr, BoolExpr))
		condition = analyze_connective(analysis, (BoolExpr *) expr, negate);
	if (condition == NULL)
		analysis->is_exact = false;
	return condition;
}

Condition *
condition_of_clause(const TableMap *map, RelOptInfo *rel, RestrictInfo *clause,
					bool is_alone, bool *is_exact)
{
	Analysis analysis = {map, rel->relid, is_alone ? clause->clause : NULL,
						 !map->is_live};
	Condition *condition = NULL;

	/* The engine tests values in any order, also those that a policy hides. */
	if (restriction_is_securely_promotable(clause, rel) &&
		!contain_volatile_functions((Node *) clause) &&
		!contain_subplans((Node *) clause->clause))
		condition = analyze(&analysis, clause->clause, false);
	*is_exact = condition != NULL && analysis.is_exact;
	return condition;
}

/* The element of an array that is all that a join clause tests; or NULL. */
static Node *
tested_element(RelOptInfo *rel, RestrictInfo *clause)
{
	Subject subject = {rel->relid, NULL, NULL, false};

	if (!clause->is_pushed_down ||
		!restriction_is_securely_promotable(clause, rel) ||
		contain_volatile_functions((Node *) clause) ||
		contain_subplans((Node *) clause->clause) ||
		find_subject((Node *) clause->clause, &subject) ||
		subject.expr == NULL || IsA(subject.expr, Var))
		return NULL;
	return contain_var_clause(
			   (Node *) replace(clause->clause, subject.expr,
								make_value(BOOLOID, -1, InvalidOid)))
			   ? NULL
			   : subject.expr;
}

/*
 * Such a leaf is false for NULL, so it may also drop rows beneath an outer
 * join.
 */
List *
conditions_implied_by_joins(const TableMap *map, RelOptInfo *rel)
{
	List *elements = NIL;
	List *tests = NIL;
	List *conditions = NIL;
	ListCell *cell;

	foreach(cell, rel->joininfo)
	{
		Expr *test = lfirst_node(RestrictInfo, cell)->clause;
		Node *element = tested_element(rel, lfirst(cell));
		int i = 0;

		while (i < list_length(elements) &&
			   !equal(list_nth(elements, i), element))
			i++;
		if (i < list_length(elements))
			lfirst(list_nth_cell(tests, i)) =
				make_and_qual(list_nth(tests, i), (Node *) test);
		else if (element != NULL)
		{
			elements = lappend(elements, element);
			tests = lappend(tests, test);
		}
	}
	foreach(cell, tests)
	{
		Condition *leaf = analyze_leaf(
			&(Analysis){map, rel->relid, NULL, false}, lfirst(cell), false);

		if (leaf == NULL)
			continue;
		leaf->occurrence = NULL;
		conditions = lappend(conditions, leaf);
	}
	return conditions;
}

Condition *
condition_among_keys(const Condition *equality, Expr *keys)
{
	const OpExpr *given = (const OpExpr *) equality->test;
	bool is_commuted = !has_value(linitial(given->args));
	ScalarArrayOpExpr *among = makeNode(ScalarArrayOpExpr);
	NullTest *is_unknown = makeNode(NullTest);

	among->opno = is_commuted ? get_commutator(given->opno) : given->opno;
	among->opfuncid = get_opcode(among->opno);
	among->useOr = true;
	among->inputcollid = given->inputcollid;
	among->args = list_make2(list_nth(given->args, is_commuted), keys);
	is_unknown->arg = keys;
	is_unknown->nulltesttype = IS_NULL;
	among->location = is_unknown->location = -1;
	return condition_leaf(CONDITION_SOME, equality->column,
						  make_orclause(list_make2(is_unknown, among)), NULL,
						  false);
}

Condition *
condition_of_all(List *conditions)
{
	return make_connective(CONDITION_AND, conditions);
}

/*
 * In prefix order: a kind, then a number of operands or the fields of a leaf.
 */
void
condition_flatten(const Condition *condition, List **shape, List **exprs)
{
	ListCell *cell;

	if (condition == NULL)
		return;
	check_stack_depth();
	*shape = lappend_int(*shape, condition->kind);
	if (condition->kind <= CONDITION_OR)
	{
		*shape = lappend_int(*shape, list_length(condition->operands));
		foreach(cell, condition->operands)
			condition_flatten(lfirst(cell), shape, exprs);
		return;
	}
	*shape = list_concat(
		*shape, list_make3_int(
					condition->column != NULL ? condition->column->attnum : 0,
					condition->is_negated, condition->occurrence != NULL));
	*exprs = lappend(*exprs, condition->test);
	if (condition->occurrence != NULL)
		*exprs = lappend(*exprs, condition->occurrence);
}

static Condition *
restore(const TableMap *map, const ListCell **shape, const ListCell **exprs)
{
	ConditionKind kind = lfirst_int((*shape)++);
	int number = lfirst_int((*shape)++);
	List *operands = NIL;

	check_stack_depth();
	if (kind > CONDITION_OR)
	{
		bool is_negated = lfirst_int((*shape)++);
		Expr *test = lfirst((*exprs)++);
		Expr *occurrence = lfirst_int((*shape)++) ? lfirst((*exprs)++) : NULL;

		return condition_leaf(kind,
							  number > 0 ? &map->columns[number - 1] : NULL,
							  test, occurrence, is_negated);
	}
	while (number-- > 0)
		operands = lappend(operands, restore(map, shape, exprs));
	return make_connective(kind, operands);
}

Condition *
condition_restore(const TableMap *map, List *shape, List *exprs)
{
	const ListCell *next_number = list_head(shape);
	const ListCell *next_expr = list_head(exprs);

	return shape != NIL && exprs != NIL
			   ? restore(map, &next_number, &next_expr)
			   : NULL;
}
