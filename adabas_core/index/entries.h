/*
 * entries.h
 *	  The index entries that one record calls for.
 */
#ifndef ADA_ENTRIES_H
#define ADA_ENTRIES_H

#include "index/key.h"

typedef struct AdaEntryList
{
	AdaEntryKey *items; /* ascending, each once */
	int count;
	int capacity;
} AdaEntryList;

/* Serves many records; the lists are valid until the next one. */
typedef struct AdaEntries
{
	AdaEntryList all;
	AdaEntryList unique; /* what no other record may have */
	AdaBuffer keys;
	AdaBuffer scratch;
	AdaChange *changes;
	int change_capacity;
} AdaEntries;

extern void ada_entries_init(AdaEntries *entries, AdaArena *arena);

/*
 * For one descriptor or, if "only" is NULL, for all of them and the list of
 * all records.  Fails on a value that is too long for a key.
 */
extern bool ada_entries_of_record(AdaEntries *entries, const AdaFdt *fdt,
								  const AdaField *only, AdaBytes record,
								  AdaError *error);

/* Hands all entries of the last record to a sorter, as additions. */
extern void ada_entries_sort(AdaEntries *entries, AdaIsn isn,
							 AdaSorter *sorter);

/* Appends what a unique entry claims in the store: its key and occurrence. */
extern void ada_claim_append(AdaBuffer *out, AdaEntryKey entry);
extern AdaBytes ada_key_of_claim(const AdaField *descriptor, AdaBytes claim);

/* Fills in the error for a claim that two records make. */
extern void ada_fail_duplicate(const AdaFdt *fdt, AdaBytes claim,
							   AdaBuffer *scratch, AdaError *error);

/* Is this an entry of a UQ descriptor that only one record may have? */
extern bool ada_value_is_claimed(const AdaField *descriptor, AdaBytes value);

#endif /* ADA_ENTRIES_H */
