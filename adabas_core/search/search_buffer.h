/*
 * search_buffer.h
 *	  From a search buffer and a value buffer to a criterion.
 */
#ifndef ADA_SEARCH_BUFFER_H
#define ADA_SEARCH_BUFFER_H

#include "adabas/search.h"
#include "search/criterion.h"

typedef enum AdaSearchRules
{
	/* Suppressed empty values cannot be found, and padding does not count. */
	ADA_ADABAS_RULES,

	/*
	 * Every value can be found, search values are taken to the byte, text
	 * compares as it is displayed, and "ISN" names the ISN.
	 */
	ADA_SQL_RULES
} AdaSearchRules;

/* One search expression. */
typedef struct AdaSearchTerm
{
	char connector;        /* to the term before it; 0 for the first */
	const AdaField *field; /* NULL for a command ID */
	char command_id[ADA_COMMAND_ID_LENGTH + 1];
	bool is_null_indicator;
	int occurrence; /* 0 for any */
	char format;
	size_t length; /* 0: the value begins with its length */
	AdaMask mask;
	bool has_comparator;
	AdaComparator comparator;
	size_t offset; /* in the search buffer, for messages */
} AdaSearchTerm;

typedef struct AdaSearchBuffer
{
	AdaSearchRules rules;
	AdaSearchTerm *terms;
	int nterms;
	AdaConventions conventions; /* of its values; set before binding */
} AdaSearchBuffer;

/*
 * Adabas's classic buffer of 32 kB holds a third as many.  Buffers that are
 * written for SQL have no limit.
 */
#define ADA_MAX_SEARCH_TERMS 20000

/* Fails past that limit. */
extern bool ada_search_has_room(int nterms, AdaError *error);

/* The text is ASCII.  What follows its period is ignored. */
extern AdaSearchBuffer *
ada_search_buffer_parse(AdaArena *arena, const AdaFdt *fdt, AdaBytes text,
						AdaSearchRules rules, AdaError *error);

/* Returns what a command ID stands for, or fails with the error filled in. */
typedef AdaCriterion *(*AdaCommandIdResolver)(void *arg, AdaArena *arena,
											  const char *command_id,
											  AdaError *error);

/*
 * Takes the search's values off the front of *value_buffer, copying them.  A
 * parsed buffer can be bound any number of times.  The resolver may be NULL.
 *
 * Terms that are joined by S, N and O alone give one ADA_MATCH_VALUES, unless
 * their occurrences differ.
 */
extern AdaCriterion *
ada_search_buffer_bind(AdaArena *arena, const AdaSearchBuffer *search,
					   AdaBytes *value_buffer, AdaCommandIdResolver resolve,
					   void *resolve_arg, AdaError *error);

/*
 * The field in whose terms a search gives its values: itself, or its parent.
 */
extern const AdaField *ada_search_value_field(const AdaField *field);

/* The values that Adabas has in the field's inverted list, or would have. */
extern AdaValueSet ada_visible_values(AdaArena *arena, const AdaField *field);

#endif /* ADA_SEARCH_BUFFER_H */
