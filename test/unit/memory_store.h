/*
 * memory_store.h
 *	  store.h in memory, for one user.
 */
#ifndef MEMORY_STORE_H
#define MEMORY_STORE_H

#include "adabas/store.h"
#include "record/record_builder.h"

extern AdaFile *memory_file_create(AdaArena *arena, const AdaFdt *fdt,
								   int number);

/* Folds up to about "limit" pending changes into blocks. */
extern void memory_file_fold(AdaFile *file, uint64_t limit);
extern int memory_file_blocks(const AdaFile *file);
extern int memory_file_pending(const AdaFile *file);

/* Makes a record behave as if someone else held it; 0 for none. */
extern void memory_file_set_busy(AdaFile *file, AdaIsn isn);

/*
 * Sets fields from text such as "AA=SMITH;AB=-25;MF=A,B;BA=1|2;CB=A,B|C".
 * Commas part MU values, and bars occurrences; "~" is NULL.
 */
extern void memory_builder_set(AdaArena *arena, const AdaFdt *fdt,
							   AdaRecordBuilder *builder, const char *fields);

/* Inserts such a record, and returns its ISN.  ISN 0 asks for the next. */
extern AdaIsn memory_file_add(AdaFile *file, AdaIsn isn, const char *fields);

#endif /* MEMORY_STORE_H */
