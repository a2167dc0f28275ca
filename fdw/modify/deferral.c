/*
 * deferral.c
 *	  Deciding whether a statement may defer its index changes to its end.
 *
 * That is much quicker for a large statement, and leaves no dead pending rows
 * behind.  It is right only if nothing can search the file meanwhile: a
 * trigger, another part of the statement, or a volatile function, which alone
 * sees the rows that its own statement has written.  store/deferring.c catches
 * what cannot be foreseen here.
 */
#include "postgres.h"

#include "access/relation.h"
#include "access/transam.h"
#include "catalog/pg_proc.h"
#include "nodes/nodeFuncs.h"
#include "nodes/pathnodes.h"
#include "utils/lsyscache.h"
#include "utils/rel.h"

#include "fdw/modify/modify.h"

/* Built-in ones, such as random() and nextval(), keep to themselves. */
static bool
is_volatile_user_function(Oid function, void *context)
{
	return function >= FirstUnpinnedObjectId &&
		   func_volatile(function) == PROVOLATILE_VOLATILE;
}

static bool
may_search(Node *node, void *context)
{
	if (node == NULL)
		return false;
	if (IsA(node, Query))
		return query_tree_walker((Query *) node, may_search, context, 0);
	return check_functions_in_node(node, is_volatile_user_function, context) ||
		   expression_tree_walker(node, may_search, context);
}

/* Subqueries in expressions have become plans of their own by now. */
bool
plan_calls_volatile_function(PlannerInfo *root)
{
	ListCell *cell;

	foreach(cell, root->glob->subroots)
	{
		if (lfirst(cell) != NULL &&
			may_search((Node *) lfirst_node(PlannerInfo, cell)->parse, NULL))
			return true;
	}
	return may_search((Node *) root->parse, NULL);
}

/* Defaults count only where no plan shows them, as in COPY. */
static bool
constraints_may_search(Relation relation, bool with_defaults)
{
	const TupleConstr *constraints = RelationGetDescr(relation)->constr;
	List *expressions = NIL;

	if (constraints == NULL)
		return false;
	for (int i = 0; i < constraints->num_check; i++)
		expressions =
			lappend(expressions, stringToNode(constraints->check[i].ccbin));
	for (int i = 0; with_defaults && i < constraints->num_defval; i++)
		expressions =
			lappend(expressions, stringToNode(constraints->defval[i].adbin));
	return may_search((Node *) expressions, NULL);
}

/* The action of a rule has the rule's table in its range table. */
static bool
involves_rules(List *range_table)
{
	bool found = false;
	ListCell *cell;

	foreach(cell, range_table)
	{
		const RangeTblEntry *entry = lfirst(cell);
		Relation relation;

		if (entry->rtekind != RTE_RELATION)
			continue;
		relation = relation_open(entry->relid, NoLock);
		for (int i = 0;
			 relation->rd_rules != NULL && i < relation->rd_rules->numLocks;
			 i++)
			found |= relation->rd_rules->rules[i]->event != CMD_SELECT;
		relation_close(relation, NoLock);
	}
	return found;
}

bool
statement_may_defer(ModifyTableState *node, ResultRelInfo *target)
{
	PlannedStmt *statement = node->ps.state->es_plannedstmt;
	Relation relation = target->ri_RelationDesc;
	bool is_copy = node->ps.plan == NULL;

	if (target->ri_RootResultRelInfo != NULL || relation->trigdesc != NULL ||
		constraints_may_search(relation, is_copy))
		return false;
	if (is_copy)
		return true;

	return statement->canSetTag && !statement->hasModifyingCTE &&
		   !involves_rules(statement->rtable);
}
