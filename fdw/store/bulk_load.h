/*
 * bulk_load.h
 *	  Adding many records at once, within maintenance_work_mem.
 *
 * Nothing else may use the file in this backend between begin and end.
 */
#ifndef ADABAS_BULK_LOAD_H
#define ADABAS_BULK_LOAD_H

#include "adabas/store.h"
#include "record/record_builder.h"

typedef struct BulkLoad BulkLoad;

/*
 * The file is open for writing.  If it is "fresh", that is, created by this
 * statement and empty, the load is much faster, but a duplicate unique value
 * is found only by bulk_end, which raises the error.
 */
extern BulkLoad *bulk_begin(AdaFile *file, bool fresh);

/* ISN 0 asks for the next one.  A record that fails leaves no trace. */
extern bool bulk_insert(BulkLoad *bulk, AdaIsn isn, AdaRecordBuilder *builder,
						AdaError *error);
extern void bulk_end(BulkLoad *bulk);

#endif /* ADABAS_BULK_LOAD_H */
