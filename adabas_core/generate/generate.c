/*
 * generate.c
 *	  Puts declarations and format buffer together.
 */
#include <stdio.h>

#include "fdt/keywords.h"
#include "generate/items.h"

#define COMMENT_WIDTH 60
#define MIN_NAME_LENGTH 6

static const AdaLanguage *
language_named(const char *name, AdaError *error)
{
	static const AdaLanguage *const languages[] = {&ada_cobol, &ada_pl1,
												   &ada_fortran, &ada_ada};
	AdaBytes wanted = ada_bytes_of_string(name);

	if (ada_word_is(wanted, "PL1") || ada_word_is(wanted, "PLI") ||
		ada_word_is(wanted, "PL/1"))
		return &ada_pl1;
	for (int i = 0; i < ADA_LENGTHOF(languages); i++)
	{
		if (ada_word_is(wanted, languages[i]->name))
			return languages[i];
	}
	ada_error_set(error, ADA_RSP_DEFINITION, "unknown language \"%s\"", name);
	ada_error_hint(error, "Valid languages are COBOL, PL/I, FORTRAN and Ada.");
	return NULL;
}

static void
write_comment(const AdaLanguage *language, AdaBytes text, AdaBuffer *out)
{
	while (text.length > 0)
	{
		size_t length = ADA_MIN(text.length, COMMENT_WIDTH);

		while (length < text.length && length > 1 &&
			   text.data[length - 1] != ',')
			length--;
		ada_buffer_printf(out, "%s%.*s%s\n", language->comment_start,
						  (int) length, ada_take_bytes(&text, length).data,
						  language->comment_end);
	}
}

static bool
check_options(const AdaLanguage *language, const AdaGenerateOptions *options,
			  AdaError *error)
{
	int limit = language == &ada_ada ? ADA_MAX_NAME_LENGTH : 31;

	if (options->is_indexed && language != &ada_cobol)
		return ada_fail(error, ADA_RSP_DEFINITION,
						"INDEXED applies to COBOL only");
	if (options->is_static && language != &ada_pl1)
		return ada_fail(error, ADA_RSP_DEFINITION,
						"STATIC applies to PL/I only");
	if (options->name_length != 0 && (options->name_length < MIN_NAME_LENGTH ||
									  options->name_length > limit))
		return ada_fail(error, ADA_RSP_DEFINITION,
						"the length of names must be between %d and %d",
						MIN_NAME_LENGTH, limit);
	return true;
}

bool
ada_generate(AdaArena *arena, const AdaSelection *selections, int nselections,
			 const AdaGenerateOptions *options, AdaGenerated *result,
			 AdaError *error)
{
	const AdaLanguage *language = language_named(options->language, error);
	AdaItemList list = {
		.arena = arena, .options = options, .language = language};
	AdaBuffer declarations = {.arena = arena};
	AdaBuffer format = {.arena = arena};

	if (language == NULL || !check_options(language, options, error) ||
		!ada_items_build(&list, selections, nselections, error))
		return false;
	ada_items_write_format(&list, &format);
	language->declare(&list, &declarations);
	write_comment(language, ada_bytes_of_string("Format buffer:"),
				  &declarations);
	write_comment(language, ada_buffer_bytes(&format), &declarations);
	result->declarations = ada_buffer_string(&declarations);
	result->format_buffer = ada_buffer_string(&format);
	return true;
}
