/*
 * items.h
 *	  A record buffer as a list of items, which each language then declares.
 *
 * The languages do not agree on the order of the bytes.  COBOL and PL/I keep
 * the members of an occurrence together.  Ada and FORTRAN have an array for
 * each member, and in FORTRAN an array's first index varies fastest.  So the
 * format buffer is made from the same items as the declarations.
 */
#ifndef ADA_ITEMS_H
#define ADA_ITEMS_H

#include "adabas/generate.h"

typedef struct AdaLanguage AdaLanguage;

#define ADA_MAX_NAME_LENGTH 63

/* As much as every COBOL compiler allows. */
#define ADA_MAX_DECLARED_LENGTH 16777215

typedef enum AdaItemKind
{
	ADA_ITEM_GROUP, /* holds the deeper items that follow it */
	ADA_ITEM_VALUE,
	ADA_ITEM_COUNT,
	ADA_ITEM_INDICATOR,
	ADA_ITEM_GAP
} AdaItemKind;

typedef struct AdaItem
{
	AdaItemKind kind;
	int depth; /* from 0 */
	const char *name;
	const AdaField *field;
	AdaSpan occurrences;
	AdaSpan values;
	bool steps_occurrences; /* a group: its members take one at a time */

	char format; /* A for whatever the language sees as characters */
	int length;  /* of one value */
	int scale;
	char buffer_format; /* in the format buffer */

	int bounds[2];
	int nbounds;
	size_t offset; /* of its first value */
	size_t size;   /* of all its values */
} AdaItem;

/* The ISN, the quantity and the response code follow the record buffer. */
#define ADA_STATUS_FIELDS 3

typedef struct AdaItemList
{
	AdaArena *arena;
	const AdaGenerateOptions *options;
	const AdaLanguage *language;
	AdaItem *items;
	int nitems;
	int capacity;
	size_t size;

	const char *record_name;
	const char *status_names[ADA_STATUS_FIELDS];
	const char **names; /* all that are in use */
	int nnames;
	int names_capacity;
	int nrenamed;
} AdaItemList;

struct AdaLanguage
{
	const char *name;
	char separator; /* between the words of a name; or 0 */
	int name_length;
	const char *reserved_words; /* each with a blank before and after */
	const char *comment_start;
	const char *comment_end;
	bool has_structures; /* and decimal numbers */
	bool has_unsigned;
	bool is_column_major;
	bool aligns_numbers;
	void (*declare)(AdaItemList *list, AdaBuffer *out);
};

extern const AdaLanguage ada_cobol;
extern const AdaLanguage ada_pl1;
extern const AdaLanguage ada_fortran;
extern const AdaLanguage ada_ada;

/* items.c */
extern bool ada_items_build(AdaItemList *list, const AdaSelection *selections,
							int nselections, AdaError *error);

/* items_format.c */
extern void ada_items_write_format(const AdaItemList *list, AdaBuffer *out);

/* names.c: makes a text a valid name that nothing else in the layout has. */
extern const char *ada_item_name(AdaItemList *list, const char *format, ...)
	ADA_PRINTF(2, 3);

/* Is it a PE group, or in one? */
static inline bool
ada_has_occurrences(const AdaField *field)
{
	return field->periodic != NULL || field->kind == ADA_PERIODIC_GROUP;
}

static inline int
ada_status_length(int index)
{
	return index < 2 ? 4 : 2;
}

/* The digits that a P or U item has. */
static inline int
ada_item_digits(const AdaItem *item)
{
	return item->format == 'P' ? item->length * 2 - 1 : item->length;
}

static inline size_t
ada_item_repeats(const AdaItem *item)
{
	size_t repeats = 1;

	for (int i = 0; i < item->nbounds; i++)
		repeats *= item->bounds[i];
	return repeats;
}

static inline int
ada_span_size(AdaSpan span)
{
	return span.last - span.first + 1;
}

/*
 * lines.c: appends text to the current line, at "column" or a blank after
 * what is there.  If that would pass column 72, it continues on a new line.
 * Columns count from 0.
 */
extern void ada_put(AdaBuffer *out, size_t column, const char *format, ...)
	ADA_PRINTF(3, 4);

#endif /* ADA_ITEMS_H */
