/*
 * field_privileges.h
 *	  Which fields a load or unload may touch.
 */
#ifndef ADABAS_FIELD_PRIVILEGES_H
#define ADABAS_FIELD_PRIVILEGES_H

#include "table/bound_table.h"

/* Like bound_table_reaches and bound_table_require, for an elementary field.
 */
extern bool export_reaches(const BoundTable *table, const AdaField *field,
						   AclMode privilege);
extern void export_require(const BoundTable *table, const AdaField *field,
						   AclMode privilege);

#endif /* ADABAS_FIELD_PRIVILEGES_H */
