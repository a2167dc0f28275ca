/*
 * native_sql.c
 *	  Fuzzes the parser of Native SQL.  The input is the statement.
 *
 * What it accepts must have all that the translator takes for granted.
 */
#include "adabas/generate.h"

#include "test/fuzz/fuzz.h"

static void
check_word(const AdaSqlWord *word)
{
	REQUIRE(word != NULL && word->text != NULL && word->line > 0 &&
			word->position > 0 &&
			ada_utf8_is_regular(ada_bytes_of_string(word->text)));
}

static void
check_fields(const AdaSqlField *field)
{
	for (; field != NULL; field = field->next)
	{
		check_word(&field->name);
		for (int i = 0; i < ADA_LENGTHOF(field->indexes); i++)
		{
			AdaSqlIndexKind kind = field->indexes[i].kind;

			if (kind == ADA_INDEX_RANGE)
				check_word(&field->indexes[i].last);
			if (kind == ADA_INDEX_ONE || kind == ADA_INDEX_RANGE ||
				kind == ADA_INDEX_TO_LAST)
				check_word(&field->indexes[i].first);
		}
	}
}

static void
check_terms(const AdaSqlTerm *term)
{
	for (; term != NULL; term = term->next)
	{
		if (term->kind <= ADA_TERM_BETWEEN || term->kind == ADA_TERM_SETID)
			check_word(term->values);
		if (term->kind == ADA_TERM_BETWEEN)
			check_word(term->values != NULL ? term->values->next : NULL);
		check_fields(term->field);
		check_terms(term->operands);
	}
}

static void
check_statement(const AdaSqlStatement *statement)
{
	AdaSqlVerb verb = statement->verb;

	if (verb <= ADA_SQL_DELETE)
		check_word(&statement->files->name);
	if (verb == ADA_SQL_FIND_COUPLED)
		check_word(&statement->files->next->name);
	if (verb == ADA_SQL_FIND_COUPLED || verb == ADA_SQL_READ_ISN)
		check_word(&statement->isn);
	if (verb == ADA_SQL_UPDATE || verb == ADA_SQL_DELETE)
		REQUIRE(statement->isn.text || statement->current_of.text);
	if (statement->has_for || statement->saves)
		check_word(&statement->cursor);
	check_fields(statement->fields);
	check_fields(statement->order_by);
	check_terms(statement->criterion);
}

int
LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	AdaArena *arena = ada_arena_create(NULL);
	AdaError error;
	const AdaSqlStatement *statement =
		ada_sql_parse(arena, ada_bytes(data, size), &error);

	if (statement != NULL)
		check_statement(statement);
	else
		fuzz_check_error(&error);
	ada_arena_destroy(arena);
	return 0;
}
