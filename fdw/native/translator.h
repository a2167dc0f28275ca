/*
 * translator.h
 *	  What the parts of the translator share.
 *
 * A function here that returns a string returns a piece of SQL, with its names
 * and constants quoted.
 */
#ifndef ADABAS_TRANSLATOR_H
#define ADABAS_TRANSLATOR_H

#include "base/host.h"
#include "native/translate.h"

/* A file that the statement names. */
typedef struct Source
{
	BoundTable *table;
	AdaSqlFile written;
	const char *name; /* that qualifies its columns; not quoted */
} Source;

/* A field that the statement names. */
typedef struct Subject
{
	Source *source;
	const AdaField *field;
	const Column *column; /* NULL for a field that has none */
	const AdaSqlField *written;
} Subject;

typedef struct Translator
{
	TranslationRequest request;
	const AdaSqlStatement *statement;
	List *sources;
	bool qualifies_columns;
	List *parameters;
	List *notes;
	bool has_rows;
} Translator;

#define fail_at(word, code, hint, format, ...)                                \
	report_at((word), (code), (hint), psprintf((format), __VA_ARGS__))

/* names.c */
pg_noreturn extern void report_at(const AdaSqlWord *word, int code,
								  const char *hint, const char *message);
extern const char *text_of(const AdaSqlWord *word);
extern const char *sql_name_of(const AdaSqlWord *word);
extern const char *joined(const List *pieces, const char *separator);
extern void add_note(Translator *translator, const char *note);

extern Source *add_source(Translator *translator, const AdaSqlFile *file);
extern Source *attach_source(Translator *translator, Oid relid);
extern Subject find_subject(Translator *translator,
							const AdaSqlField *written);
extern Subject subject_of_field(Source *source, const AdaField *field,
								const AdaSqlField *written);

/* Of a group: those of its elementary fields that have a column. */
extern List *member_columns(const Source *source, const AdaField *group);

extern const char *table_sql(const Translator *translator,
							 const Source *source);
extern const char *column_sql(const Translator *translator,
							  const Source *source, const Column *column);
extern const char *isn_sql(const Translator *translator, const Source *source);
extern const char *type_sql(const Translator *translator, Oid type);

/* Its column's name, or the one that a column for it would get; not quoted. */
extern const char *subject_name(const Subject *subject);

/* The name by which our functions find the field, as a constant. */
extern const char *field_sql(const Subject *subject);

/* A name that hides no table or column of the statement. */
extern const char *free_name(const Translator *translator, const char *wanted);

/* A call of one of our functions.  A source's table is its first argument. */
extern const char *call_sql(const Translator *translator, const char *function,
							const Source *source, const char *arguments);

/* constants.c: each gives a constant, or a parameter for a variable */
extern const char *parameter_sql(Translator *translator, ParameterKind kind,
								 const AdaSqlWord *word, Oid type,
								 const Conversion *conversion);
extern const char *text_sql(Translator *translator, const AdaSqlWord *word);
extern const char *given_isn_sql(Translator *translator,
								 const AdaSqlWord *word);
extern const char *index_sql(Translator *translator, const AdaSqlWord *word);
extern const char *value_sql(Translator *translator, ParameterKind kind,
							 const AdaSqlWord *word,
							 const Conversion *conversion);

/* The empty value, if the type has one that is not NULL; else NULL. */
extern const char *empty_sql(const Conversion *conversion);

/* plain_columns.c: where SQL on a column means what Adabas means */
extern bool field_suppresses_empty(const AdaField *field);
extern bool column_keeps_equality(const Subject *subject);
extern bool term_admits_empty(const Subject *subject, const AdaSqlTerm *term);
extern bool term_is_plain(const Subject *subject, const AdaSqlTerm *term);
extern bool sort_is_plain(const Subject *subject);
extern bool sequence_is_plain(const Subject *subject);
extern const char *collation_sql(const Subject *subject);

/* terms.c.  A list of conditions is to be joined by AND. */
extern Subject searched_subject(Translator *translator,
								const AdaSqlField *written);
extern List *term_conditions(Translator *translator, const Subject *subject,
							 const AdaSqlTerm *term);

/* A search buffer and a value buffer, as two arguments. */
extern const char *buffers_sql(Translator *translator, const Subject *subject,
							   const AdaSqlTerm *term);

/* criteria.c */
extern List *criterion_conditions(Translator *translator);

/* select_list.c */
extern void check_indexes(const Subject *subject);
extern const char *select_list_sql(Translator *translator);

/* retrievals.c */
extern const char *translate_retrieval(Translator *translator);
extern const char *translate_fetch(Translator *translator);

/* writes.c */
extern const char *translate_write(Translator *translator);

/* session_statements.c: NULL if notes are all that there is to say */
extern const char *translate_session_statement(Translator *translator);

#endif /* ADABAS_TRANSLATOR_H */
