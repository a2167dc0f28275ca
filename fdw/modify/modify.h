/*
 * modify.h
 *	  INSERT, UPDATE, DELETE, COPY FROM and TRUNCATE.
 */
#ifndef ADABAS_MODIFY_H
#define ADABAS_MODIFY_H

#include "foreign/fdwapi.h"

/* Those of UPDATE or DELETE. */
extern bool relation_has_row_triggers(Relation relation);

/*
 * deferral.c: a statement may defer if the first is false and the second true.
 */
extern bool plan_calls_volatile_function(struct PlannerInfo *root);
extern bool statement_may_defer(ModifyTableState *node, ResultRelInfo *target);

extern void modify_set_callbacks(FdwRoutine *routine);

#endif /* ADABAS_MODIFY_H */
