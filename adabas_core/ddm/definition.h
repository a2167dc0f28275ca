/*
 * definition.h
 *	  From the texts that a site has to an FDT, and back to text.
 */
#ifndef ADA_DEFINITION_H
#define ADA_DEFINITION_H

#include "fdt/fdt.h"

/* The most bytes of an FDT or a DDM: room for a whole library's SYSTRANS. */
#define ADA_MAX_DEFINITION_SIZE ((size_t) 64 * 1024 * 1024)

/* Receives what is worth a warning, but does not stop the work. */
typedef void (*AdaWarningSink)(void *arg, const AdaError *warning);

typedef struct AdaDefinitionSource
{
	AdaBytes fdt;         /* the file's bytes, in any dialect; or absent */
	AdaBytes ddm;         /* likewise */
	const char *ddm_name; /* picks one of several DDMs; or NULL */
	int file_number;      /* picks one of several files or DDMs; or 0 */
	AdaWarningSink warn;  /* or NULL */
	void *warn_arg;
} AdaDefinitionSource;

/* Returns a finished FDT whose code page is UTF-8. */
extern AdaFdt *ada_definition_read(AdaArena *arena,
								   const AdaDefinitionSource *source,
								   AdaError *error);

/*
 * Appends the definitions of a UTF-8 text in the open-systems dialect.  The
 * caller finishes the FDT.
 */
extern bool ada_fdt_parse(AdaFdt *fdt, AdaBytes text, AdaError *error);

/*
 * Appends the text that ada_fdt_parse reads back to the same fields in the
 * same order: a line each, without what came from a DDM.
 */
extern void ada_fdt_write(const AdaFdt *fdt, AdaBuffer *out);

/* Appends one field's line, without the newline. */
extern void ada_field_write(const AdaField *field, AdaBuffer *out);

/* Appends just its options, as in "DE,UQ,DT=E(DATE)". */
extern void ada_field_write_options(const AdaField *field, AdaBuffer *out);

#endif /* ADA_DEFINITION_H */
