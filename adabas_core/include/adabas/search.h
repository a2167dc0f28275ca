/*
 * search.h
 *	  Finding, reading and counting the records that match a criterion.
 */
#ifndef ADA_SEARCH_H
#define ADA_SEARCH_H

#include "adabas/index.h"

/*
 * Criteria: what a search asks of a record
 */
typedef enum AdaCriterionKind
{
	ADA_MATCH_ALL_OF, /* with no operands, every record */
	ADA_MATCH_ANY_OF, /* with no operands, none */
	ADA_MATCH_NOT,
	ADA_MATCH_VALUES, /* some value of a field is in a set */
	ADA_MATCH_ISNS
} AdaCriterionKind;

/* Takes a significant value, or an absent one for NULL. */
typedef bool (*AdaValueTest)(void *arg, AdaBytes value);

typedef struct AdaCriterion
{
	AdaCriterionKind kind;
	struct AdaCriterion **operands;
	int noperands;
	int capacity;

	/* ADA_MATCH_VALUES */
	const AdaField *field; /* may be ada_isn_field */
	int occurrence;        /* 0 for any */
	AdaValueSet values;
	bool as_displayed; /* irregular UTF-8 compares as SQL shows it */
	AdaValueTest test; /* narrows the set further; or NULL */
	void *test_arg;

	/* ADA_MATCH_ISNS */
	const AdaIsnList *isns;
} AdaCriterion;

/* Stands for the ISN, as a binary field of four bytes. */
extern const AdaField ada_isn_field;

/* A connective or negation, and adding an operand to one. */
extern AdaCriterion *ada_criterion(AdaArena *arena, AdaCriterionKind kind);
extern void ada_criterion_add(AdaArena *arena, AdaCriterion *criterion,
							  AdaCriterion *operand);

/* An ADA_MATCH_VALUES.  It shares the set's ranges. */
extern AdaCriterion *ada_criterion_of_values(AdaArena *arena,
											 const AdaField *field,
											 int occurrence,
											 AdaValueSet values);

/* What a search buffer and its value buffer mean under Adabas's rules. */
extern AdaCriterion *ada_criterion_of_buffers(AdaArena *arena,
											  const AdaFdt *fdt,
											  AdaBytes search_buffer,
											  AdaBytes value_buffer,
											  AdaError *error);

/* Tests a record, on its stored bytes. */
extern bool ada_criterion_matches(const AdaCriterion *criterion,
								  const AdaRecord *record, AdaBuffer *scratch);

/*
 * The values of a superdescriptor that are ADA_GE or ADA_LE a bound, which
 * may stop after any part.  As text, it is written as ada_value_print does.
 */
extern bool ada_set_of_super_bound(AdaArena *arena, const AdaField *field,
								   AdaComparator comparator, AdaBytes bound,
								   bool is_text, AdaValueSet *values,
								   AdaError *error);

/*
 * A criterion as search and value buffers, under SQL's rules: every value can
 * be found, search values are taken to the byte, and "ISN" names the ISN.
 */
#define ADA_COMMAND_ID_LENGTH 4

/* One search.  All but the first are saved under a command ID. */
typedef struct AdaBufferPair
{
	char command_id[ADA_COMMAND_ID_LENGTH + 1];
	bool is_negated;
	AdaCriterion *direct; /* an ADA_MATCH_VALUES, instead of buffers */
	AdaBuffer search;
	AdaBuffer values;
	AdaBuffer shown_values; /* for people, if the style shows them */
} AdaBufferPair;

typedef struct AdaBufferPairs
{
	AdaBufferPair **items;
	int count;
	int capacity;
	AdaCriterion *meaning; /* as read back, if the style has an FDT */
} AdaBufferPairs;

typedef struct AdaBufferStyle
{
	/* Lengths go in the value buffer, so other values fit the same search. */
	bool has_length_prefixes;

	/* For buffers that are to run, and not only to be shown; else NULL. */
	const AdaFdt *fdt;

	/* Spells a value; the page is NULL unless it is text.  May be NULL. */
	const char *(*show_value)(const AdaCodePage *page, AdaBytes bytes);

	/*
	 * If a criterion's test stands for a comparison with a value that is not
	 * known yet, spells that value; else returns NULL.  May be NULL.
	 */
	const char *(*show_unknown)(void *arg, const AdaCriterion *criterion,
								AdaComparator *comparator);
	void *arg;
} AdaBufferStyle;

/* Every connective in the criterion must have operands. */
extern bool ada_buffers_write(AdaArena *arena, AdaCriterion *criterion,
							  const AdaBufferStyle *style,
							  AdaBufferPairs *pairs, AdaError *error);

/*
 * A reader is the one path to records and counts, for SQL and direct calls
 * alike.  It does one thing at a time.  A NULL criterion matches every record.
 * The criterion and all that it points to must last until the reader is
 * started again or closed.
 */
typedef struct AdaReader AdaReader;

/* Close it before its file. */
extern AdaReader *ada_reader_open(AdaArena *arena, AdaFile *file);
extern void ada_reader_close(AdaReader *reader);

#define ADA_MAX_WANTED_FIELDS 8

/* How a reader is to work from now on.  All of it may be zero. */
typedef struct AdaReaderOptions
{
	/*
	 * Several readers of one state of a file can share the work of an ISN
	 * list. They cut it into the same portions, and this hands each of the
	 * numbers 0, 1, 2... to one of them.  Sharing a physical sequence is up to
	 * the store.
	 */
	uint64_t (*claim)(void *arg);
	void *claim_arg;

	/* What records must match besides, in every ada_reader_start. */
	const AdaCriterion *standing;

	/* Tests all records in sequence, where most are expected to match. */
	bool shuns_lists;

	/*
	 * No other field than these will be looked at.  They do not repeat, and go
	 * by slot.  If the search tells their values, no record is read, and a
	 * stand-in is given that has only them.
	 */
	bool wants_few_fields;
	const AdaField *fields[ADA_MAX_WANTED_FIELDS];
	int nfields;
} AdaReaderOptions;

extern void ada_reader_configure(AdaReader *reader,
								 const AdaReaderOptions *options);

/*
 * The same criterion under SQL's rules, with sub- and superdescriptors where
 * they help.
 */
extern AdaCriterion *ada_choose_derived(AdaReader *reader, AdaArena *arena,
										AdaCriterion *criterion);

/* In order of ISN; ADA_PHYSICAL means in whatever order is quickest. */
extern void ada_reader_start(AdaReader *reader, const AdaCriterion *criterion,
							 AdaSequence sequence);

/*
 * In order of a descriptor's values that are in the set, then of occurrence
 * and ISN.  A record comes once for each of its values.  If "after" is not
 * NULL, reading resumes behind that place.
 */
typedef struct AdaLogicalPlace
{
	AdaBytes value;
	int occurrence;
	AdaIsn isn;
} AdaLogicalPlace;

extern void
ada_reader_start_logical(AdaReader *reader, const AdaCriterion *criterion,
						 const AdaField *descriptor, const AdaValueSet *values,
						 bool descending, const AdaLogicalPlace *after);

/* Some of all records, by their ascending ranks in ISN order, from 0. */
extern void ada_reader_start_sample(AdaReader *reader, const uint32_t *ranks,
									int count);

/* The record is valid until the next call. */
extern bool ada_reader_next(AdaReader *reader, AdaRecord *record);

/* The ISNs that match.  Reads records only for what has no inverted list. */
extern AdaIsnList *ada_find(AdaArena *arena, AdaFile *file,
							const AdaCriterion *criterion);

/* Their number, likewise. */
extern uint64_t ada_count(AdaReader *reader, const AdaCriterion *criterion);

typedef enum AdaListState
{
	ADA_NO_LISTS,        /* in the state of the file that is being read */
	ADA_IRREGULAR_LISTS, /* some value does not sort as it is displayed */
	ADA_REGULAR_LISTS
} AdaListState;

/* Can the field be read through inverted lists, and in their order? */
extern AdaListState ada_list_state(AdaReader *reader, const AdaField *field);

/*
 * Counts the matching records by the values of a descriptor that has lists.
 * With a set, it gives those values in it that Adabas would show.  Without, it
 * gives every value, and NULL as the highest.
 */
extern void ada_histogram_start(AdaReader *reader,
								const AdaCriterion *criterion,
								const AdaField *descriptor,
								const AdaValueSet *values, bool descending);
extern bool ada_histogram_next(AdaReader *reader, AdaListEntry *entry);

/*
 * Counts the matching records by the values of the reader's few fields, which
 * it gives in a stand-in.  A combination can come more than once.  The count
 * is 0 at the end.
 */
extern void ada_groups_start(AdaReader *reader, const AdaCriterion *criterion);
extern uint64_t ada_groups_next(AdaReader *reader, AdaRecord *group);

#define ADA_UNKNOWN_SHARE (-1.0)

/*
 * The share of a file's records that match, taking operands to be independent.
 * It is unknown if a list would take more than "budget" blocks.
 */
extern double ada_estimate_share(AdaReader *reader,
								 const AdaCriterion *criterion, double records,
								 int budget);

/* The number of a descriptor's values, judging by its first blocks. */
extern double ada_estimate_distinct(AdaReader *reader,
									const AdaField *descriptor,
									double records);

#endif /* ADA_SEARCH_H */
