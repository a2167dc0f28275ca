/*
 * records.h
 *	  The state of reading a file's records.
 */
#ifndef ADABAS_RECORDS_H
#define ADABAS_RECORDS_H

#include "access/htup_details.h"

#include "store/store_internal.h"

struct AdaRecordScan
{
	AdaStore *store;
	Relation table;
	TupleTableSlot *slot;
	struct varlena *detoasted;
	AdaBuffer deciphered;

	AdaSequence sequence;
	TableScanDesc physical;
	IndexScanDesc ranged;
	IndexScanDesc by_isn;

	/* See record_places.c. */
	Buffer buffer;         /* of the page that was looked at last */
	ItemPointerData place; /* of the record that was fetched last */
	BlockNumber nblocks; /* the table cannot shrink while we have it locked */
	struct
	{
		BlockNumber block;
		int64 first_isn;
		int rows; /* 0 until a page has been seen */
	} landmark;
	int credit; /* is spent on wrong guesses */
};

/* Both columns are NOT NULL and at fixed offsets, so there is nothing to
 * deform. */
typedef struct RecordRow
{
	int64 isn;
	struct varlena record;
} RecordRow;

static inline RecordRow *
record_row_at(HeapTupleHeader header)
{
	return (RecordRow *) ((char *) header + header->t_hoff);
}

/* Returns whether the record may be read. */
extern bool record_scan_read_row(AdaRecordScan *scan, HeapTupleHeader row,
								 AdaRecord *record);

/* Leaves the row in the scan's slot, and gives the start of its HOT chain. */
extern bool record_scan_find(AdaRecordScan *scan, AdaIsn isn,
							 ItemPointer root);

#endif /* ADABAS_RECORDS_H */
