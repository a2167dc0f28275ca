/*
 * costs.h
 *	  What searches and the reading of their records cost.
 */
#ifndef ADABAS_COSTS_H
#define ADABAS_COSTS_H

#include "scan/plan.h"

/*
 * As parts of cpu_operator_cost: adding an ISN to a list, and testing a
 * field's stored bytes.
 */
#define ISN_COST 0.4
#define FILTER_COST 1.0

/* Likewise: seeking a value in a list, and one of many in order. */
#define SEEK_COST 180
#define KEY_COST 60

/* Can the lists narrow the condition or, if "wholly", decide it? */
extern bool condition_is_listed(const TableMap *map,
								const Condition *condition, bool wholly);

/* Do the conditions leave each column that is to be read just one value? */
extern bool needs_no_records(RelOptInfo *rel, const Restriction *restriction);

extern Selectivity clauses_selectivity(PlannerInfo *root, RelOptInfo *rel,
									   List *clauses);
extern SearchCost estimate_probe(PlannerInfo *root, RelOptInfo *rel,
								 List *join_clauses, double loops);
extern SearchCost estimate_keys(RelOptInfo *rel, double keys, double share);
extern double estimate_correlation(RelOptInfo *rel, const Column *column);
extern Cost cost_of_reading(PlannerInfo *root, RelOptInfo *rel,
							const SearchCost *search, double loops, Cost *io);

#endif /* ADABAS_COSTS_H */
