/*
 * fdt_parse.h
 *	  One definition in the open-systems dialect.
 */
#ifndef ADA_FDT_PARSE_H
#define ADA_FDT_PARSE_H

#include "adabas/definition.h"

/*
 * Appends the definition in "text", unless that is blank or a comment.  For
 * one that is valid but cannot work here, the error's cause is
 * ADA_CAUSE_UNSUPPORTED.  A failure leaves the FDT as it was.
 */
extern bool ada_parse_definition(AdaFdt *fdt, AdaBytes text, int line,
								 AdaError *error);

#endif /* ADA_FDT_PARSE_H */
