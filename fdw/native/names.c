/*
 * names.c
 *	  The tables and columns that a statement's files and fields stand for.
 */
#include "postgres.h"

#include "access/relation.h"
#include "catalog/namespace.h"
#include "parser/scansup.h"
#include "utils/builtins.h"
#include "utils/lsyscache.h"
#include "utils/snapmgr.h"

#include "native/translator.h"

#define MAX_SOURCES 16

void
report_at(const AdaSqlWord *word, int code, const char *hint,
		  const char *message)
{
	ereport(ERROR, errcode(code),
			errmsg("%s at line %d, position %d", message, word->line,
				   word->position),
			hint != NULL ? errhint("%s", hint) : 0);
}

const char *
text_of(const AdaSqlWord *word)
{
	return string_from_engine(word->text);
}

static char *
lower_case(const char *name)
{
	return downcase_identifier(name, (int) strlen(name), false, true);
}

/* As a DDM's names become those of columns. */
const char *
sql_name_of(const AdaSqlWord *word)
{
	char *name = lower_case(text_of(word));

	for (char *c = name; (c = strchr(c, '-')) != NULL;)
		*c = '_';
	return name;
}

const char *
joined(const List *pieces, const char *separator)
{
	StringInfoData text;
	ListCell *cell;

	initStringInfo(&text);
	foreach(cell, pieces)
		appendStringInfo(&text, "%s%s",
						 foreach_current_index(cell) > 0 ? separator : "",
						 (const char *) lfirst(cell));
	return text.data;
}

void
add_note(Translator *translator, const char *note)
{
	translator->notes = lappend(translator->notes, pstrdup(note));
}

/* What a name may be in SQL, the most likely first. */
static List *
spellings_of(const AdaSqlWord *word)
{
	char *as_written = pstrdup(text_of(word));

	truncate_identifier(as_written, (int) strlen(as_written), false);
	if (word->is_quoted)
		return list_make1(as_written);
	return list_make3(lower_case(as_written), (char *) sql_name_of(word),
					  as_written);
}

/* A translation tells of the file's definition, so it needs some privilege. */
Source *
attach_source(Translator *translator, Oid relid)
{
	Source *source = palloc0(sizeof(Source));

	require_our_table(relid);
	require_any_privilege(relid,
						  ACL_SELECT | ACL_INSERT | ACL_UPDATE | ACL_DELETE);
	source->table = bound_table_open(relid, ACL_NO_RIGHTS, STORE_INSPECT,
									 GetActiveSnapshot());
	source->name = source->table->map->name;
	translator->sources = lappend(translator->sources, source);
	return source;
}

Source *
add_source(Translator *translator, const AdaSqlFile *file)
{
	List *spellings = spellings_of(&file->name);
	Oid relid = InvalidOid;
	Source *source;

	for (int i = 0; i < list_length(spellings) && !OidIsValid(relid); i++)
		relid = RelnameGetRelid(list_nth(spellings, i));
	if (!OidIsValid(relid))
		fail_at(&file->name, ERRCODE_UNDEFINED_TABLE,
				"A statement's file is a foreign table on the search path.",
				"no table is known for file \"%s\"", text_of(&file->name));
	source = attach_source(translator, relid);
	source->written = *file;
	if (file->alias.text != NULL)
		source->name = sql_name_of(&file->alias);
	return source;
}

static bool
names_match(const AdaSqlWord *a, const AdaSqlWord *b)
{
	return a->text != NULL && strcmp(sql_name_of(a), sql_name_of(b)) == 0;
}

/* A FIND may name a file in its criterion alone. */
static Source *
qualifying_source(Translator *translator, const AdaSqlWord *qualifier)
{
	Source *by_name = NULL;
	ListCell *cell;

	foreach(cell, translator->sources)
	{
		Source *source = lfirst(cell);

		if (names_match(&source->written.alias, qualifier))
			return source;
		if (by_name == NULL && names_match(&source->written.name, qualifier))
			by_name = source;
	}
	if (by_name != NULL)
		return by_name;
	if (list_length(translator->sources) == MAX_SOURCES)
		fail_at(qualifier, ERRCODE_PROGRAM_LIMIT_EXCEEDED, NULL,
				"statement names more than %d files", MAX_SOURCES);
	return add_source(translator, &(AdaSqlFile){.name = *qualifier});
}

Subject
subject_of_field(Source *source, const AdaField *field,
				 const AdaSqlField *written)
{
	return (Subject){source, field,
					 field != NULL ? bound_table_column(source->table, field)
								   : NULL,
					 written};
}

/* A column's name goes before those of the definition. */
static Subject
look_up(Source *source, const AdaSqlField *written)
{
	const TableMap *map = source->table->map;
	ListCell *cell;

	foreach(cell, spellings_of(&written->name))
	{
		AttrNumber attnum = get_attnum(
			RelationGetRelid(source->table->relation), lfirst(cell));
		const Column *column = attnum > 0 ? &map->columns[attnum - 1] : NULL;

		if (column != NULL && column->kind != COLUMN_NO_FIELD)
			return (Subject){source, column->source.field, column, written};
	}
	return subject_of_field(source,
							names_isn(written->name.text)
								? &ada_isn_field
								: ada_fdt_lookup(map->fdt, written->name.text),
							written);
}

Subject
find_subject(Translator *translator, const AdaSqlField *written)
{
	List *sources =
		written->file.text != NULL
			? list_make1(qualifying_source(translator, &written->file))
			: translator->sources;
	ListCell *cell;

	CHECK_FOR_INTERRUPTS();
	foreach(cell, sources)
	{
		Subject subject = look_up(lfirst(cell), written);

		if (subject.column != NULL ||
			(subject.field != NULL && subject.field->kind != ADA_ELEMENTARY))
			return subject;
	}
	fail_at(&written->name, ERRCODE_UNDEFINED_COLUMN, NULL,
			"foreign table \"%s\" has no field \"%s\"",
			((Source *) linitial(sources))->table->map->name,
			text_of(&written->name));
}

List *
member_columns(const Source *source, const AdaField *group)
{
	const AdaFdt *fdt = source->table->map->fdt;
	List *columns = NIL;

	for (int i = group->index + 1;
		 i < fdt->nfields && fdt->fields[i]->level > group->level; i++)
	{
		const Column *column =
			bound_table_column(source->table, fdt->fields[i]);

		if (column != NULL && !ada_field_is_group(fdt->fields[i]))
			columns = lappend(columns, (Column *) column);
	}
	return columns;
}

const char *
table_sql(const Translator *translator, const Source *source)
{
	Relation table = source->table->relation;

	return quote_qualified_identifier(
		translator->request.purpose == TO_SHOW &&
				RelationIsVisible(RelationGetRelid(table))
			? NULL
			: get_namespace_name(RelationGetNamespace(table)),
		source->table->map->name);
}

const char *
column_sql(const Translator *translator, const Source *source,
		   const Column *column)
{
	return quote_qualified_identifier(
		translator->qualifies_columns ? source->name : NULL, column->name);
}

const char *
isn_sql(const Translator *translator, const Source *source)
{
	const TableMap *map = source->table->map;

	if (map->isn_column == NULL)
		ereport(ERROR, errcode(ERRCODE_UNDEFINED_COLUMN),
				errmsg("foreign table \"%s\" has no column for the ISN",
					   map->name),
				errhint("Add the column \"isn bigint\" to it."));
	return column_sql(translator, source, map->isn_column);
}

/* With no length, not even the 1 that "character" would imply. */
const char *
type_sql(const Translator *translator, Oid type)
{
	return format_type_extended(type, -1,
								FORMAT_TYPE_TYPEMOD_GIVEN |
									(translator->request.purpose == TO_SHOW
										 ? 0
										 : FORMAT_TYPE_FORCE_QUALIFY));
}

const char *
subject_name(const Subject *subject)
{
	const AdaField *field = subject->field;

	if (subject->column != NULL)
		return subject->column->name;
	return field->long_name != NULL ? string_from_engine(field->long_name)
									: lower_case(field->name);
}

const char *
field_sql(const Subject *subject)
{
	Oid relid = RelationGetRelid(subject->source->table->relation);
	const char *long_name = subject->field->long_name;

	if (subject->column != NULL)
		return quote_literal_cstr(subject->column->name);
	if (long_name != NULL &&
		get_attnum(relid, string_from_engine(long_name)) == InvalidAttrNumber)
		return quote_literal_cstr(string_from_engine(long_name));
	return quote_literal_cstr(subject->field->name);
}

const char *
free_name(const Translator *translator, const char *wanted)
{
	ListCell *cell;

	foreach(cell, translator->sources)
	{
		const Source *source = lfirst(cell);

		if (strcmp(source->name, wanted) == 0 ||
			strcmp(source->table->map->name, wanted) == 0 ||
			get_attnum(RelationGetRelid(source->table->relation), wanted) !=
				InvalidAttrNumber)
			return free_name(translator, psprintf("%s_", wanted));
	}
	return wanted;
}

const char *
call_sql(const Translator *translator, const char *function,
		 const Source *source, const char *arguments)
{
	const TranslationRequest *request = &translator->request;
	bool is_shown = request->purpose == TO_SHOW;

	if (source != NULL)
		arguments = psprintf("%s%s, %s",
							 quote_literal_cstr(table_sql(translator, source)),
							 is_shown ? "" : "::regclass", arguments);
	return psprintf(
		"%s(%s)",
		quote_qualified_identifier(
			is_shown && FunctionIsVisible(request->function)
				? NULL
				: get_namespace_name(get_func_namespace(request->function)),
			function),
		arguments);
}
