/*
 * parser.h
 *	  What the parts of the Native SQL parser share.
 *
 * After the first error, the text seems to have ended.  So every loop stops,
 * and only the outermost caller has to ask whether parsing failed.
 */
#ifndef ADA_NATIVE_PARSER_H
#define ADA_NATIVE_PARSER_H

#include "adabas/generate.h"
#include "native/source.h"

#define ADA_SQL_MAX_LENGTH 100000
#define ADA_SQL_MAX_DEPTH 100
#define ADA_SQL_MAX_ITEMS 1000

typedef struct AdaSqlParser
{
	AdaArena *arena;
	AdaSqlSource source;
	const char *at;
	int depth; /* of parentheses */
	int words_taken;
	bool has_failed;
	AdaError error;
	AdaSqlStatement *statement;
} AdaSqlParser;

/*
 * words.c.  A "take" moves on and returns true only if the text goes on as
 * asked.  An "expect" fails otherwise.  A phrase is keywords and signs with
 * blanks between them, such as "ISN =".
 */
extern bool ada_sql_sees(AdaSqlParser *parser, const char *phrase);
extern bool ada_sql_take(AdaSqlParser *parser, const char *phrase);
extern void ada_sql_expect(AdaSqlParser *parser, const char *phrase);
extern bool ada_sql_at_end(AdaSqlParser *parser);

extern bool ada_sql_take_name(AdaSqlParser *parser, AdaSqlWord *name);
extern AdaSqlWord ada_sql_expect_name(AdaSqlParser *parser, const char *what);
extern AdaSqlWord ada_sql_expect_cursor(AdaSqlParser *parser);
extern bool ada_sql_take_value(AdaSqlParser *parser, AdaSqlWord *value);
extern AdaSqlWord ada_sql_expect_value(AdaSqlParser *parser);

/* With its qualifier, and at most that many indexes. */
extern AdaSqlField *ada_sql_expect_field(AdaSqlParser *parser, int indexes);

/* Where the next word begins. */
extern const char *ada_sql_here(AdaSqlParser *parser);

/* These say what was expected here, or what is wrong at an earlier place. */
extern void ada_sql_fail(AdaSqlParser *parser, const char *expected);
extern void ada_sql_fail_at(AdaSqlParser *parser, const char *place,
							AdaCause cause, const char *format, ...)
	ADA_PRINTF(4, 5);

/* search_criterion.c */
extern AdaSqlTerm *ada_sql_parse_criterion(AdaSqlParser *parser);

/* clauses.c: all that follows the verb of a retrieval or a write */
extern void ada_sql_parse_clauses(AdaSqlParser *parser);
extern bool ada_sql_sees_clause(AdaSqlParser *parser);

#endif /* ADA_NATIVE_PARSER_H */
