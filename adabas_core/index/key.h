/*
 * key.h
 *	  Keys and positions: what the Associator is sorted by.
 *
 * Keys compare as plain bytes, in the order of their values:
 *
 *	key		= name 00			the records with an irregular value
 *			| name 01 body		a value
 *			| name 02			NULL
 *	name	= the descriptor's two characters; "##" lists all records
 *	body	= text and bytes:	the significant value
 *			| integers:			80 + length (80 - length if negative), value
 *			| floats:			eight bytes, the sign bit set if not negative,
 *								and all bits inverted if negative
 *
 * Empty values of NU fields, and NULL, have keys like any other.  Searches
 * under Adabas's rules step over them.
 *
 * A value is irregular if SQL does not see what its key says: UTF-8 text with
 * X'00' or a malformed byte in it, a value cut by TR, a number outside its
 * mask or its standard length, or a value derived from such text, from text
 * padded with X'00', or from anything beyond its standard length.  While a
 * descriptor has none, its order can be trusted.  In a field of UUIDs, text is
 * irregular too unless it is empty or spelled as PostgreSQL would.
 */
#ifndef ADA_KEY_H
#define ADA_KEY_H

#include "adabas/store.h"

#define ADA_KEY_NAME_LENGTH 2
#define ADA_KEY_HEADER_LENGTH 3

/* Leaves room under the limit of a PostgreSQL btree. */
#define ADA_MAX_DESCRIPTOR_VALUE 2000

typedef enum AdaKeyTag
{
	ADA_KEY_IRREGULAR = 0,
	ADA_KEY_VALUE = 1,
	ADA_KEY_NULL = 2,
	ADA_KEY_END = 3 /* in bounds only */
} AdaKeyTag;

/* A descriptor for which every record has one empty value. */
extern const AdaField ada_all_records_field;

extern void ada_key_append_tag(AdaBuffer *out, const char *name,
							   AdaKeyTag tag);

/* Takes a significant value, or an absent one for NULL. */
extern void ada_key_append(AdaBuffer *out, const AdaField *descriptor,
						   AdaBytes value);

/* The reverse.  The result points into the key or into *space. */
extern AdaBytes ada_key_value(const AdaField *descriptor, AdaBytes key,
							  AdaNumber *space);

/* The descriptor that a key belongs to, or NULL. */
extern const AdaField *ada_key_descriptor(const AdaFdt *fdt, AdaBytes key);

/* The occurrence is 0 outside a PE group. */
static inline AdaPosition
ada_position(int occurrence, AdaIsn isn)
{
	return (AdaPosition) occurrence << 32 | isn;
}

static inline int
ada_position_occurrence(AdaPosition position)
{
	return (int) (position >> 32) & 0xFFFF;
}

static inline AdaIsn
ada_position_isn(AdaPosition position)
{
	return (AdaIsn) position;
}

/* A key in one occurrence: what has an ISN list. */
typedef struct AdaEntryKey
{
	AdaBytes key;
	int occurrence;
} AdaEntryKey;

static inline int
ada_entry_key_compare(AdaEntryKey a, AdaEntryKey b)
{
	int order = ada_bytes_compare(a.key, b.key);

	return order != 0 ? order : a.occurrence - b.occurrence;
}

#endif /* ADA_KEY_H */
