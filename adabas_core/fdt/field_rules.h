/*
 * field_rules.h
 *	  What makes one definition valid, and what follows from it.
 */
#ifndef ADA_FIELD_RULES_H
#define ADA_FIELD_RULES_H

#include "adabas/definition.h"

/* The options that a subdescriptor takes from its parent. */
#define ADA_INHERITED_OPTIONS (ADA_NU | ADA_NC | ADA_NV | ADA_HF)

/* For "return ada_bad_definition(...)". */
#define ada_bad_definition(error, ...)                                        \
	ada_fail((error), ADA_RSP_DEFINITION, __VA_ARGS__)

/* Inserts a zeroed field before fields[index]; nfields appends. */
extern AdaField *ada_fdt_add(AdaFdt *fdt, int index);

/* Writes a short name that no field has; false if none is left. */
extern bool ada_fdt_unused_name(const AdaFdt *fdt, char name[3]);

extern bool ada_check_elementary(const AdaField *field, AdaError *error);

/* Checks a derived field whose parents are linked, and completes it. */
extern bool ada_complete_derived(const AdaFdt *fdt, AdaField *field,
								 AdaError *error);

/* The format of a superdescriptor whose definition gives none. */
extern char ada_default_super_format(const AdaField *field);

#endif /* ADA_FIELD_RULES_H */
