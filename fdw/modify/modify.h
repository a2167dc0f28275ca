/*
 * modify.h
 *	  INSERT, UPDATE, DELETE, COPY FROM and TRUNCATE.
 */
#ifndef ADABAS_MODIFY_H
#define ADABAS_MODIFY_H

#include "foreign/fdwapi.h"

extern void modify_set_callbacks(FdwRoutine *routine);

#endif /* ADABAS_MODIFY_H */
