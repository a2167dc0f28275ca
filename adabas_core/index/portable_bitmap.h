/*
 * portable_bitmap.h
 *	  Ascending ISNs in Roaring's portable format, and back.
 */
#ifndef ADA_PORTABLE_BITMAP_H
#define ADA_PORTABLE_BITMAP_H

#include "record/record.h"

/* Appends the bitmap of at least one ISN. */
extern void ada_bitmap_write(const AdaIsn *isns, uint32_t count,
							 AdaBuffer *out);

/* False unless the bytes hold just "count" ISNs.  Never calls the host. */
extern bool ada_bitmap_read(AdaBytes bitmap, uint32_t count, AdaIsn *isns);

#endif /* ADA_PORTABLE_BITMAP_H */
