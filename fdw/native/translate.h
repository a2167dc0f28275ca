/*
 * translate.h
 *	  From a statement of Adabas Native SQL to the SQL that replaces it.
 */
#ifndef ADABAS_TRANSLATE_H
#define ADABAS_TRANSLATE_H

#include "adabas/generate.h"
#include "table/bound_table.h"

typedef enum Purpose
{
	TO_SHOW, /* for people.  In the others, every name has its schema. */
	TO_RUN,
	TO_LIST, /* a retrieval, with no columns but the ISN, and no hold */
	TO_FETCH /* a retrieval's columns and hold, for its cursor's record */
} Purpose;

typedef struct TranslationRequest
{
	const AdaSqlStatement *statement;
	Purpose purpose;
	Oid function;     /* any of the extension's, to find its schema by */
	Oid cursor_table; /* of the cursor that it is about, if that is known */
	bool cursor_saves;
} TranslationRequest;

typedef enum ParameterKind
{
	PARAMETER_VALUE,
	PARAMETER_INDEX,
	PARAMETER_WRITTEN,  /* it must fit its field, and may be null */
	PARAMETER_OPTIONAL, /* likewise, and may be missing */
	PARAMETER_CURSOR    /* the ISN of the record that a cursor read last */
} ParameterKind;

typedef struct Parameter
{
	ParameterKind kind;
	const char *name; /* of the variable or the cursor */
	AdaSqlWord place;
	Oid type;
	const Conversion *conversion; /* of the field, if that matters */
} Parameter;

/* It is valid until the end of the transaction. */
typedef struct Translation
{
	const char *text;    /* all of it, with comments */
	const char *command; /* without them; NULL if there is nothing to do */
	List *parameters;
	bool has_rows;

	/* Of the first file, if there is one. */
	Oid table;
	int dbid;
	uint64 file_identity;
} Translation;

extern const AdaSqlStatement *parse_native_sql(const char *text);
extern Translation *translate_statement(TranslationRequest request);

#endif /* ADABAS_TRANSLATE_H */
