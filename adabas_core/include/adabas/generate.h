/*
 * generate.h
 *	  The source text of programs: declarations of a record buffer with the
 *	  format buffer that fills it, and statements of Adabas Native SQL.
 */
#ifndef ADA_GENERATE_H
#define ADA_GENERATE_H

#include "adabas/definition.h"

/* How often a field repeats if nobody says. */
#define ADA_DEFAULT_OCCURRENCES 191

/* Which values of an MU field, or which occurrences of a PE group. */
typedef struct AdaSpan
{
	int first; /* 0: the last one alone */
	int last;
	bool is_array;
	bool is_open; /* Adabas stops at the last value that a record has */
} AdaSpan;

typedef enum AdaCounted
{
	ADA_COUNTS_NOTHING,
	ADA_COUNTS_OCCURRENCES,
	ADA_COUNTS_VALUES
} AdaCounted;

/* One field expression.  A span is ignored if the field does not have it. */
typedef struct AdaSelection
{
	const AdaField *field;
	const char *name;
	bool is_named_as_is; /* the name tells its spans apart already */
	AdaCounted counted;
	AdaSpan occurrences;
	AdaSpan values;

	/* Of a group: elementary fields, whose occurrences are the group's. */
	struct AdaSelection *members;
	int nmembers;
} AdaSelection;

/* All strings are UTF-8, and none is NULL. */
typedef struct AdaGenerateOptions
{
	const char *language; /* COBOL, PL/I, FORTRAN or Ada, in any case */
	const char *record_name;
	const char *cursor_name;
	const char *prefix;
	const char *suffix;
	int name_length; /* 0 for the language's usual limit */
	bool is_indexed; /* COBOL */
	bool is_static;  /* PL/I */
	bool is_signed;  /* unpacked numbers */
} AdaGenerateOptions;

typedef struct AdaGenerated
{
	const char *declarations;
	const char *format_buffer;
} AdaGenerated;

/* The result lives in the arena. */
extern bool ada_generate(AdaArena *arena, const AdaSelection *selections,
						 int nselections, const AdaGenerateOptions *options,
						 AdaGenerated *result, AdaError *error);

/*
 * A statement of Adabas Native SQL, as it is written.  Nothing in it has been
 * looked up.  Lists are linked by "next", and all text is UTF-8.
 */

/* A name, a constant or a host variable.  A cursor's name is in capitals. */
typedef struct AdaSqlWord
{
	const char *text; /* without quotes or colon; NULL if it was left out */
	bool is_variable;
	bool is_quoted;
	int line;
	int position; /* in characters, from 1 */
	struct AdaSqlWord *next;
} AdaSqlWord;

typedef enum AdaSqlIndexKind
{
	ADA_INDEX_ALL, /* none was written */
	ADA_INDEX_ONE,
	ADA_INDEX_RANGE,
	ADA_INDEX_LAST,
	ADA_INDEX_TO_LAST,
	ADA_INDEX_COUNT
} AdaSqlIndexKind;

typedef struct AdaSqlIndex
{
	AdaSqlIndexKind kind;
	AdaSqlWord first; /* only ADA_INDEX_ONE can have a variable */
	AdaSqlWord last;
} AdaSqlIndex;

typedef struct AdaSqlField
{
	AdaSqlWord file; /* or its alias */
	AdaSqlWord name;
	AdaSqlIndex indexes[2];
	AdaSqlWord value; /* in SET */
	struct AdaSqlField *next;
} AdaSqlField;

typedef struct AdaSqlFile
{
	AdaSqlWord name;
	AdaSqlWord alias;
	bool is_updated; /* in CONNECT */
	struct AdaSqlFile *next;
} AdaSqlFile;

typedef enum AdaSqlTermKind
{
	ADA_TERM_EQ, /* any of the values, which IN gives several of */
	ADA_TERM_NE,
	ADA_TERM_LT,
	ADA_TERM_LE,
	ADA_TERM_GT,
	ADA_TERM_GE,
	ADA_TERM_BETWEEN, /* its operands are the values and ranges excepted */
	ADA_TERM_NULL,
	ADA_TERM_NOT_NULL,
	ADA_TERM_LINK,  /* the field equals one of another file */
	ADA_TERM_SETID, /* the value names a saved list */
	ADA_TERM_AND,
	ADA_TERM_OR
} AdaSqlTermKind;

typedef struct AdaSqlTerm
{
	AdaSqlTermKind kind;
	AdaSqlField *field;
	AdaSqlField *other_field;
	AdaSqlWord *values;
	struct AdaSqlTerm *operands;
	struct AdaSqlTerm *next;
} AdaSqlTerm;

typedef enum AdaSqlVerb
{
	/* The retrievals, of which the first four make a list */
	ADA_SQL_FIND,
	ADA_SQL_FIND_COUPLED,
	ADA_SQL_COMPARE,
	ADA_SQL_SORT,
	ADA_SQL_READ_ISN,
	ADA_SQL_READ_LOGICAL,
	ADA_SQL_READ_PHYSICAL,
	ADA_SQL_HISTOGRAM,

	ADA_SQL_INSERT,
	ADA_SQL_UPDATE,
	ADA_SQL_DELETE,

	ADA_SQL_OPEN,
	ADA_SQL_FETCH,
	ADA_SQL_CLOSE,
	ADA_SQL_HOLD,
	ADA_SQL_RELEASE,
	ADA_SQL_RELEASE_ISN,
	ADA_SQL_SAVE, /* or RESTORE */

	ADA_SQL_BEGIN,
	ADA_SQL_CHECKPOINT,
	ADA_SQL_COMMIT,
	ADA_SQL_CONNECT,
	ADA_SQL_DBCLOSE,
	ADA_SQL_GENERATE, /* or COPY */
	ADA_SQL_READ_USERDATA,
	ADA_SQL_ROLLBACK,
	ADA_SQL_TRACE_OFF,
	ADA_SQL_TRACE_ON,
	ADA_SQL_WHENEVER,
	ADA_SQL_WRITE_TO_LOG
} AdaSqlVerb;

typedef struct AdaSqlStatement
{
	AdaSqlVerb verb;
	bool is_pl1; /* a semicolon stands for END-EXEC */

	AdaSqlWord cursor; /* that it declares, or is about */
	bool has_for;
	AdaSqlFile *files;
	AdaSqlField *fields; /* of SELECT or SET */
	bool selects_all;

	/* What WHERE has depends on the verb. */
	AdaSqlTerm *criterion;
	AdaSqlWord isn; /* also the option ISN */
	AdaSqlWord current_of;
	AdaSqlWord lists[2];
	const char *list_operator; /* AND, OR or BUT NOT */

	AdaSqlField *order_by;
	bool descending;
	AdaSqlField *group_by;

	/* Options.  Those that only shape the generated code are dropped. */
	bool holds;
	bool returns_if_held;
	bool saves;
	bool takes_next_isn; /* SEQUENCE */
	AdaSqlWord dbid;
	AdaSqlWord password;
	AdaSqlWord cipher;
	AdaSqlWord max_time;
	AdaSqlWord prefix;
	AdaSqlWord suffix;

	AdaSqlWord user; /* a user ID, or the name of a checkpoint */
	AdaSqlWord user_data;
	AdaSqlWord into; /* the variable that receives user data */
} AdaSqlStatement;

/*
 * Reads one statement, with or without its delimiters, in free form or in
 * COBOL's columns.  It has the clauses that its verb needs, and no others.  An
 * error's message gives line and position.
 */
extern AdaSqlStatement *ada_sql_parse(AdaArena *arena, AdaBytes text,
									  AdaError *error);

#endif /* ADA_GENERATE_H */
