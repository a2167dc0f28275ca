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
	PRIVATE_OUTPUTS, /* NIL, or pairs of OutputKind and column */
	PRIVATE_IS_SEQUENTIAL,
	PRIVATE_JOIN_KEYS /* NIL, or the shape and expressions of a condition */
};

enum
{
	ORDER_COLUMN,
	ORDER_DESCENDING,
	ORDER_NULLS_FIRST,
	ORDER_IS_PROMISED
};

/*
 * What a scan of partial aggregates gives for one value, or for all records.
 */
typedef enum OutputKind
{
	OUTPUT_KEY,   /* a value to group by */
	OUTPUT_VALUE, /* its min or max */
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
	double correlation; /* of their values with their places */
	bool reads_no_records;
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
	List *implied; /* conditions that follow from join clauses */
	SearchCost search;
} TableInfo;

/* restriction.c */
extern Restriction restriction_of_clauses(RelOptInfo *rel, List *clauses);
extern const Column *column_of_expr(RelOptInfo *rel, Expr *expr);
extern List *plan_private(RelOptInfo *rel, const Restriction *restriction,
						  List **exprs);

/*
 * The columns that a scan has to give, or NIL and false if their values cannot
 * all come from inverted lists.  The ISN is not among them.
 */
extern bool listed_columns_to_read(RelOptInfo *rel,
								   const Restriction *restriction,
								   List **columns);
extern List *columns_to_read(RelOptInfo *rel, List *local_exprs);

/* Is it a plain query, in which no row is checked again after a wait? */
extern bool is_never_rechecked(PlannerInfo *root);

/* The table of a relation that is ours and has rows; or NULL. */
extern TableInfo *table_info_of(RelOptInfo *rel);

/* Likewise, but NULL for a live table. */
extern TableInfo *stored_table_info(RelOptInfo *rel);

/* estimate.c */
extern void estimate_table(PlannerInfo *root, RelOptInfo *rel);
extern double estimate_distinct_values(PlannerInfo *root, RelOptInfo *rel,
									   const Column *column);

/* list_statistics.c */
extern void estimate_install_hook(void);

/* paths.c.  A path carries those items of fdw_private that it decides. */
extern ForeignPath *make_table_path(PlannerInfo *root, RelOptInfo *rel,
									const SearchCost *search, Relids outer,
									double loops, double processes);
extern void path_set_private(ForeignPath *path, int item, void *value);

/* The ParamPathInfos with which a nested loop could scan a table. */
extern List *ways_to_probe(PlannerInfo *root, RelOptInfo *rel);

extern double parallel_divisor(int workers);
extern int parallel_workers_for(PlannerInfo *root, RelOptInfo *rel);

/* Each fills in its callbacks. */
extern void plan_set_callbacks(FdwRoutine *routine);
extern void paths_set_callbacks(FdwRoutine *routine);
extern void aggregate_paths_set_callbacks(FdwRoutine *routine);

/* key_join.c */
extern void key_join_install_hook(void);

/* aggregate_paths.c */
extern void aggregate_paths_install_hook(void);
extern ForeignScan *aggregate_plan(PlannerInfo *root, ForeignPath *path,
								   List *tlist);

#endif /* ADABAS_PLAN_H */
