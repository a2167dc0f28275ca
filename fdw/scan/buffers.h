/*
 * buffers.h
 *	  A scan's search, as the search and value buffers for the engine.
 */
#ifndef ADABAS_BUFFERS_H
#define ADABAS_BUFFERS_H

#include "scan/condition.h"
#include "search/search_buffer.h"

/* One search.  All but the first are saved under a command ID. */
typedef struct BufferPair
{
	char command_id[ADA_COMMAND_ID_LENGTH + 1];
	bool is_negated;
	AdaCriterion *direct; /* an ADA_MATCH_VALUES, instead of buffers */
	AdaBuffer search;
	AdaBuffer values;
	AdaBuffer shown_values; /* for people, in the server's encoding */
} BufferPair;

typedef struct BufferStyle
{
	/*
	 * Lengths go in the value buffer, so that other values fit the same search
	 * buffer.
	 */
	bool has_length_prefixes;

	/*
	 * If set, shown_values is filled in, and this shows what is not known yet.
	 */
	const char *(*show_expr)(void *arg, Expr *expr);
	void *show_arg;
} BufferStyle;

static inline const char *
name_in_buffer(const AdaField *field)
{
	return field == &ada_isn_field ? "ISN" : field->name;
}

/* Returns a list of BufferPair.  The criterion is not constant. */
extern List *buffers_write(AdaCriterion *criterion, const BufferStyle *style);

/* Remembers the search buffers that were parsed last. */
typedef struct ParsedBuffers
{
	MemoryContext context;
	AdaBytes texts;
	AdaSearchBuffer **searches;
} ParsedBuffers;

/*
 * Hands the pairs to the engine.  "parsed" starts with only a context of its
 * own.
 */
extern AdaCriterion *buffers_bind(List *pairs, const AdaFdt *fdt,
								  ParsedBuffers *parsed);

#endif /* ADABAS_BUFFERS_H */
