/*
 * plan.h
 *	  Planning scans, and what a plan tells the executor.
 */
#ifndef ADABAS_PLAN_H
#define ADABAS_PLAN_H

#include "foreign/fdwapi.h"

#include "scan/condition.h"

/* adabas_fdw.pushdown */
extern bool pushdown_enabled;

/* The items of fdw_private. */
enum
{
	PRIVATE_TABLE,   /* OIDs: the table, and the user to check as, or none */
	PRIVATE_SHAPE,   /* of the condition; see condition_flatten */
	PRIVATE_COLUMNS, /* the numbers of the columns to read; 0 is all */
	PRIVATE_ORDER,   /* NIL, or the integers below */
	PRIVATE_OUTPUTS  /* NIL, or pairs of OutputKind and column */
};

enum
{
	ORDER_COLUMN,
	ORDER_DESCENDING,
	ORDER_NULLS_FIRST
};

/*
 * What a scan of partial aggregates gives for one value, or for all records.
 */
typedef enum OutputKind
{
	OUTPUT_VALUE, /* also its min and max */
	OUTPUT_COUNT, /* 0 if the value is NULL */
	OUTPUT_SUM,
	OUTPUT_COUNT_ROWS
} OutputKind;

/* What a set of clauses comes to. */
typedef struct Restriction
{
	List *conditions;
	List *exact_clauses; /* RestrictInfos that the conditions decide */
	List *local_clauses; /* all others */
} Restriction;

/* The work of a search. */
typedef struct SearchCost
{
	bool uses_lists;
	bool is_listed; /* the lists decide all conditions */
	Cost lists;     /* of reading them */
	double candidates;
	double matches; /* of the conditions */
	double rows;    /* that also pass the local clauses */
} SearchCost;

/* RelOptInfo.fdw_private of a base relation. */
typedef struct TableInfo
{
	Oid relid;
	Oid user;
	const TableMap *map;
	double records;
	BlockNumber pages;
	double *distinct_values; /* by column; 0 until asked for */
	Restriction restriction;
	SearchCost search;
} TableInfo;

/* restriction.c */
extern Restriction restriction_of_clauses(RelOptInfo *rel, List *clauses);
extern const Column *column_of_expr(RelOptInfo *rel, Expr *expr);
extern List *plan_private(RelOptInfo *rel, const Restriction *restriction,
						  List **exprs);

/* estimate.c */
extern void estimate_table(PlannerInfo *root, RelOptInfo *rel);
extern SearchCost estimate_probe(PlannerInfo *root, RelOptInfo *rel,
								 List *join_clauses);
extern Cost cost_of_reading(PlannerInfo *root, RelOptInfo *rel,
							const SearchCost *search, double loops, Cost *io);
extern double estimate_distinct_values(PlannerInfo *root, RelOptInfo *rel,
									   const Column *column);
extern void estimate_install_hook(void);

/* paths.c: the ParamPathInfos with which a nested loop could scan a table. */
extern List *ways_to_probe(PlannerInfo *root, RelOptInfo *rel);

extern double parallel_divisor(int workers);
extern int parallel_workers_for(PlannerInfo *root, RelOptInfo *rel);

/* Each fills in its callbacks. */
extern void plan_set_callbacks(FdwRoutine *routine);
extern void paths_set_callbacks(FdwRoutine *routine);
extern void aggregate_paths_set_callbacks(FdwRoutine *routine);

/* aggregate_paths.c */
extern ForeignScan *aggregate_plan(PlannerInfo *root, ForeignPath *path,
								   List *tlist);

#endif /* ADABAS_PLAN_H */
