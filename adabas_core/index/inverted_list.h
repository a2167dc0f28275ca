/*
 * inverted_list.h
 *	  Reading a descriptor's values with their counts and ISNs.
 *
 * A cursor merges the blocks with the pending changes, so its answers are
 * exact.  It never stops at a value that no record has.
 */
#ifndef ADA_INVERTED_LIST_H
#define ADA_INVERTED_LIST_H

#include "adabas/index.h"
#include "index/isn_list.h"
#include "index/value_set.h"

typedef struct AdaListCursor AdaListCursor;

/* Flags for ada_lists_seek. */
#define ADA_LISTS_DESCENDING 0x1
#define ADA_LISTS_WITH_ISNS 0x2 /* allows the functions that need them */

extern AdaListCursor *ada_lists_open(AdaArena *arena, AdaFile *file);
extern void ada_lists_close(AdaListCursor *cursor);

/*
 * Starts on the descriptor's values that are in the set, which must outlive
 * the reading.  NULL counts as the highest value.
 */
extern void ada_lists_seek(AdaListCursor *cursor, const AdaField *descriptor,
						   const AdaValueSet *values, int flags);

/* After a seek: ends the reading early if it takes more than so many blocks.
 */
extern void ada_lists_set_budget(AdaListCursor *cursor, uint64_t blocks);
extern bool ada_lists_gave_up(const AdaListCursor *cursor);

/* The entry is valid until the next call. */
extern bool ada_lists_next(AdaListCursor *cursor, AdaListEntry *entry);

/* These need ADA_LISTS_WITH_ISNS, and work on the current entry. */
extern void ada_lists_isns(AdaListCursor *cursor, AdaIsnList *list);
extern void ada_lists_collect(AdaListCursor *cursor,
							  AdaIsnCollector *collector);
extern uint64_t ada_lists_count_among(AdaListCursor *cursor,
									  const AdaIsnList *among);

/* Gives its ISNs in a few ascending parts, and their number; then 0. */
extern int ada_lists_next_part(AdaListCursor *cursor, const AdaIsn **isns);

/* Can the cursor still keep the blocks that it probes? */
extern bool ada_lists_has_room(const AdaListCursor *cursor);

/* What the cursor has read since it was opened, with changes as blocks. */
extern uint64_t ada_lists_blocks_read(const AdaListCursor *cursor);

/* The file's records: their number, and their ISNs unless "list" is NULL. */
extern uint64_t ada_lists_all_records(AdaListCursor *cursor, AdaIsnList *list);

/* Does some record have an irregular value (see key.h) for the descriptor? */
extern bool ada_lists_has_irregular(AdaListCursor *cursor,
									const AdaField *descriptor);

#endif /* ADA_INVERTED_LIST_H */
