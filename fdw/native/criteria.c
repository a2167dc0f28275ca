/*
 * criteria.c
 *	  Translating the criterion of a FIND, which may span several files.
 *
 * A record is found once, however many records of other files it is coupled
 * to.  So all that concerns those files goes in one EXISTS.
 */
#include "postgres.h"

#include "utils/builtins.h"
#include "utils/formatting.h"

#include "native/translator.h"
#include "store/call_tables.h"

/* A set of the translator's sources, with a bit for each. */
typedef uint32 Files;

#define FIRST_FILE ((Files) 1)

static Files
bit_of(const Translator *translator, const Source *source)
{
	int index = 0;

	while (list_nth(translator->sources, index) != source)
		index++;
	return FIRST_FILE << index;
}

/* The files that a term names.  Each link adds its pair to "links". */
static Files
files_of(Translator *translator, const AdaSqlTerm *term, List **links)
{
	Files files = term->kind == ADA_TERM_SETID ? FIRST_FILE : 0;

	check_stack_depth();
	if (term->field != NULL)
		files =
			bit_of(translator, find_subject(translator, term->field).source);
	if (term->kind == ADA_TERM_LINK)
	{
		files |= bit_of(translator,
						find_subject(translator, term->other_field).source);
		*links = lappend_int(*links, (int) files);
	}
	for (const AdaSqlTerm *operand = term->operands;
		 operand != NULL && term->kind >= ADA_TERM_AND;
		 operand = operand->next)
		files |= files_of(translator, operand, links);
	return files;
}

static bool
can_join(const Subject *a, const Subject *b)
{
	return a->column != NULL && b->column != NULL &&
		   a->field->kind <= ADA_SUPER && b->field->kind <= ADA_SUPER &&
		   ada_field_order(a->field) == ada_field_order(b->field);
}

static List *
link_conditions(Translator *translator, const Subject *a, const Subject *b)
{
	const char *left = column_sql(translator, a->source, a->column);
	const char *right = column_sql(translator, b->source, b->column);
	const char *excluded =
		field_suppresses_empty(a->field) || field_suppresses_empty(b->field)
			? empty_sql(&a->column->conversion)
			: NULL;
	const char *value =
		a->column->dimensions > 0 ? free_name(translator, "value") : left;
	List *conditions = list_make1(b->column->dimensions > 0
									  ? psprintf("%s = ANY (%s)", value, right)
									  : psprintf("%s = %s", value, right));

	if (excluded != NULL)
		conditions =
			lappend(conditions, psprintf("%s <> %s", value, excluded));
	if (a->column->dimensions == 0)
		return conditions;
	return list_make1(
		psprintf("EXISTS (SELECT FROM unnest(%s) AS %s WHERE %s)", left, value,
				 joined(conditions, " AND ")));
}

static List *
soft_link(Translator *translator, const AdaSqlTerm *term)
{
	Subject a = searched_subject(translator, term->field);
	Subject b = searched_subject(translator, term->other_field);

	if (a.source == b.source || !can_join(&a, &b) ||
		term->field->indexes[0].kind != ADA_INDEX_ALL)
		fail_at(
			&term->field->name, ERRCODE_DATATYPE_MISMATCH,
			"They must be whole fields of two files, of like format, and each needs a column.",
			"cannot couple by \"%s\" and \"%s\"", text_of(&term->field->name),
			text_of(&term->other_field->name));
	return link_conditions(translator, &a, &b);
}

/* NIL unless adabas_couple has coupled the file to the first one. */
static List *
physical_link(Translator *translator, Source *other)
{
	Source *first = linitial(translator->sources);
	FileId id = first->table->binding.id;
	char names[2][3];
	Subject a;
	Subject b;

	if (other->table->binding.id.dbid != id.dbid ||
		!coupling_find(id, other->table->file->number, names[0], names[1]))
		return NIL;
	a = subject_of_field(
		first, ada_fdt_field(first->table->map->fdt, names[0]), NULL);
	b = subject_of_field(
		other, ada_fdt_field(other->table->map->fdt, names[1]), NULL);
	if (column_keeps_equality(&a) && column_keeps_equality(&b))
		return link_conditions(translator, &a, &b);
	return list_make1(psprintf(
		"%s IN (SELECT %s)", isn_sql(translator, first),
		call_sql(translator, "adabas_find_coupled", first,
				 psprintf("%s, %s",
						  quote_literal_cstr(table_sql(translator, other)),
						  isn_sql(translator, other)))));
}

static char *
saved_list_condition(Translator *translator, const AdaSqlWord *name)
{
	const Source *source = linitial(translator->sources);
	const char *text = text_of(name);

	return psprintf(
		"%s = ANY (ARRAY(SELECT %s))", isn_sql(translator, source),
		call_sql(translator, "adabas_list", source,
				 name->is_variable
					 ? psprintf("upper(%s COLLATE \"C\")",
								text_sql(translator, name))
					 : quote_literal_cstr(asc_toupper(text, strlen(text)))));
}

static List *
conditions_of(Translator *translator, const AdaSqlTerm *term)
{
	List *parts = NIL;
	Subject subject;

	check_stack_depth();
	if (term->kind == ADA_TERM_SETID)
		return list_make1(saved_list_condition(translator, term->values));
	if (term->kind == ADA_TERM_LINK)
		return soft_link(translator, term);
	if (term->field != NULL)
	{
		subject = searched_subject(translator, term->field);
		return term_conditions(translator, &subject, term);
	}
	for (const AdaSqlTerm *operand = term->operands; operand != NULL;
		 operand = operand->next)
	{
		List *all = conditions_of(translator, operand);

		parts = term->kind == ADA_TERM_OR && list_length(all) > 1
					? lappend(parts, psprintf("(%s)", joined(all, " AND ")))
					: list_concat(parts, all);
	}
	return term->kind == ADA_TERM_OR
			   ? list_make1(psprintf("(%s)", joined(parts, " OR ")))
			   : parts;
}

static Files
follow_links(Files reached, const List *links)
{
	ListCell *cell;

	foreach(cell, links)
	{
		Files pair = (Files) lfirst_int(cell);

		if ((pair & reached) != 0 && (pair & ~reached) != 0)
			return follow_links(reached | pair, links);
	}
	return reached;
}

static char *
from_item(const Translator *translator, const Source *source)
{
	ListCell *cell;

	foreach(cell, translator->sources)
	{
		if (lfirst(cell) != source &&
			strcmp(((Source *) lfirst(cell))->name, source->name) == 0)
			fail_at(&source->written.name, ERRCODE_DUPLICATE_ALIAS,
					"Give each file an alias of its own.",
					"name \"%s\" stands for two files", source->name);
	}
	return source->written.alias.text != NULL
			   ? psprintf("%s AS %s", table_sql(translator, source),
						  quote_identifier(source->name))
			   : (char *) table_sql(translator, source);
}

/* A file to which no written link leads must be coupled physically. */
static char *
exists_sql(Translator *translator, Files named, const List *links,
		   List *conditions)
{
	Files reached = follow_links(FIRST_FILE, links);
	List *tables = NIL;
	ListCell *cell;

	foreach(cell, translator->sources)
	{
		Files bit = bit_of(translator, lfirst(cell));
		List *link = (named & ~reached & bit) != 0
						 ? physical_link(translator, lfirst(cell))
						 : NIL;

		if (link != NIL)
			reached = follow_links(reached | bit, links);
		conditions = list_concat(link, conditions);
	}
	for_each_from(cell, translator->sources, 1)
	{
		const Source *source = lfirst(cell);

		if ((named & ~reached & bit_of(translator, source)) != 0)
			fail_at(
				&source->written.name,
				ERRCODE_OBJECT_NOT_IN_PREREQUISITE_STATE,
				"Link them by a term such as FILE1.FIELD = FILE2.FIELD, or call adabas_couple().",
				"file \"%s\" is not coupled to the first file",
				text_of(&source->written.name));
		if ((named & bit_of(translator, source)) != 0)
			tables = lappend(tables, from_item(translator, source));
	}
	return psprintf("EXISTS (SELECT FROM %s\n    WHERE %s)",
					joined(tables, ", "), joined(conditions, "\n      AND "));
}

/* Columns stay qualified afterwards, if the criterion needed that. */
List *
criterion_conditions(Translator *translator)
{
	const AdaSqlTerm *term = translator->statement->criterion;
	List *links = NIL;
	List *ignored = NIL;
	List *near = NIL;
	List *far = NIL;
	Files named;

	if (term == NULL)
		return NIL;
	named = files_of(translator, term, &links);
	translator->qualifies_columns = named != FIRST_FILE;
	for (term = term->kind == ADA_TERM_AND ? term->operands : term;
		 term != NULL; term = term->next)
	{
		List **side =
			files_of(translator, term, &ignored) == FIRST_FILE ? &near : &far;

		*side = list_concat(*side, conditions_of(translator, term));
	}
	if (far != NIL)
		return lappend(near, exists_sql(translator, named, links, far));

	/* An OR that is all of the criterion needs no parentheses. */
	if (translator->statement->criterion->kind == ADA_TERM_OR)
		linitial(near) =
			pnstrdup((char *) linitial(near) + 1, strlen(linitial(near)) - 2);
	return near;
}
