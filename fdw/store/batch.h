/*
 * batch.h
 *	  Sorting many index changes, within maintenance_work_mem.
 */
#ifndef ADABAS_BATCH_H
#define ADABAS_BATCH_H

#include "adabas_core/index/entries.h"
#include "adabas_core/index/merge.h"

typedef struct IndexBatch IndexBatch;

/* An entry with very many ISNs comes as several groups in a row. */
typedef struct BatchGroup
{
	AdaEntryKey entry;
	const AdaDelta *deltas; /* ascending; none has the sum 0 */
	int count;
} BatchGroup;

extern IndexBatch *batch_create(MemoryContext parent);
extern void batch_add(IndexBatch *batch, AdaEntryKey entry, AdaIsn isn,
					  int sign);
extern void batch_add_entries(IndexBatch *batch, const AdaEntryList *entries,
							  AdaIsn isn);

/* Ends the adding.  Groups come in order, each valid until the next. */
extern bool batch_next(IndexBatch *batch, BatchGroup *group);
extern void batch_free(IndexBatch *batch);

#endif /* ADABAS_BATCH_H */
