/*
 * isn_list.h
 *	  Sets of ISNs, on CRoaring.  A list dies with its arena.
 */
#ifndef ADA_ISN_LIST_H
#define ADA_ISN_LIST_H

#include "adabas/index.h"
#include "record/record.h"

extern AdaIsnList *ada_isns_create(AdaArena *arena);
extern AdaIsnList *ada_isns_copy(AdaArena *arena, const AdaIsnList *list);
extern void ada_isns_clear(AdaIsnList *list);

/* Adding is quickest in ascending order. */
extern void ada_isns_add(AdaIsnList *list, AdaIsn isn);
extern void ada_isns_remove(AdaIsnList *list, AdaIsn isn);

/* These change their first argument. */
extern void ada_isns_and(AdaIsnList *list, const AdaIsnList *other);
extern void ada_isns_or(AdaIsnList *list, const AdaIsnList *other);
extern void ada_isns_but_not(AdaIsnList *list, const AdaIsnList *other);
extern void ada_isns_remove_range(AdaIsnList *list, AdaIsn low, AdaIsn high);

extern uint64_t ada_isns_count(const AdaIsnList *list);
extern uint64_t ada_isns_count_common(const AdaIsnList *a,
									  const AdaIsnList *b);
extern bool ada_isns_contains(const AdaIsnList *list, AdaIsn isn);

/*
 * Copies out up to "room" ISNs, beginning with "from" or the nearest one in
 * the given direction, and returns how many.
 */
extern int ada_isns_read(const AdaIsnList *list, AdaIsn from, bool descending,
						 AdaIsn *isns, int room);

/* Builds the union of many stored lists faster than ada_isns_or would. */
typedef struct AdaIsnCollector AdaIsnCollector;

extern AdaIsnCollector *ada_collector_create(AdaArena *arena);
extern void ada_collector_add(AdaIsnCollector *collector, AdaIsn isn);
extern void ada_collector_add_list(AdaIsnCollector *collector,
								   const AdaIsnList *list);
extern void ada_collector_add_stored(AdaIsnCollector *collector,
									 AdaBytes stored, uint32_t count);

/* Replaces the list's contents, and leaves the collector empty. */
extern void ada_collector_finish(AdaIsnCollector *collector, AdaIsnList *list);

/* Appends the stored form of ascending ISNs.  Its reader needs the count. */
extern void ada_isns_store(const AdaIsn *isns, uint32_t count, AdaBuffer *out);
extern void ada_isns_load(AdaBytes stored, uint32_t count, AdaIsn *isns);

/* How many ISNs of a stored list are in the other list? */
extern uint32_t ada_isns_count_stored(AdaBytes stored, uint32_t count,
									  const AdaIsnList *other);

/*
 * portable_bitmap.c: ascending ISNs in Roaring's portable format, and back.
 */

/* Appends the bitmap of at least one ISN. */
extern void ada_bitmap_write(const AdaIsn *isns, uint32_t count,
							 AdaBuffer *out);

/* False unless the bytes hold just "count" ISNs.  Never calls the host. */
extern bool ada_bitmap_read(AdaBytes bitmap, uint32_t count, AdaIsn *isns);

#endif /* ADA_ISN_LIST_H */
