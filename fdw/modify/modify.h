/*
 * modify.h
 *	  INSERT, UPDATE, DELETE, COPY FROM and TRUNCATE.
 */
#ifndef ADABAS_MODIFY_H
#define ADABAS_MODIFY_H

#include "foreign/fdwapi.h"

/* Those of UPDATE or DELETE. */
extern bool relation_has_row_triggers(Relation relation);

extern void modify_set_callbacks(FdwRoutine *routine);

#endif /* ADABAS_MODIFY_H */
