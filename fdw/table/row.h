/*
 * row.h
 *	  Records as rows, and rows as records.
 */
#ifndef ADABAS_ROW_H
#define ADABAS_ROW_H

#include "executor/tuptable.h"
#include "nodes/bitmapset.h"

#include "adabas/record.h"
#include "table/mapping.h"

typedef struct RowReader RowReader;

/* Reads the columns whose numbers are in the set; 0 stands for all. */
extern RowReader *row_reader_create(const TableMap *map,
									const Bitmapset *attnums);

/* From now on, a row may overwrite the datums of the one before. */
extern void row_reader_reuse_memory(RowReader *reader);

/*
 * Stores a virtual row whose other columns are NULL and whose ctid holds the
 * ISN.  Its datums are allocated in the current context.
 */
extern void row_read(RowReader *reader, const AdaRecord *record,
					 TupleTableSlot *slot);

/* The format buffer that selects the same. */
extern const char *row_reader_format_buffer(const RowReader *reader);

/* One column by itself. */
extern Datum column_read(const Column *column, const AdaRecord *record,
						 bool *is_null);

static inline AdaIsn
isn_of_ctid(Datum ctid)
{
	return ItemPointerGetBlockNumberNoCheck(
		(ItemPointer) DatumGetPointer(ctid));
}

/*
 * Fills a builder for an insert, and returns the ISN that the row names, or 0.
 */
extern AdaIsn row_write_new(const TableMap *map, TupleTableSlot *slot,
							AdaRecordBuilder *builder);

/*
 * Fills a builder for an update.  Of the columns in the set, it writes those
 * that differ from the old record; all other fields keep their bytes.
 */
extern void row_write_changes(const TableMap *map, const Bitmapset *attnums,
							  TupleTableSlot *slot, const AdaRecord *old,
							  AdaRecordBuilder *builder);

#endif /* ADABAS_ROW_H */
