/*
 * names.c
 *	  Making names that a compiler accepts.
 *
 * A name gets capitals, the language's separator for all else than letters and
 * digits, and loses its middle if it is too long.  One that is reserved or in
 * use gets an X at its end, and a number as well if that is not enough.
 */
#include <stdarg.h>
#include <stdio.h>

#include "fdt/keywords.h"
#include "generate/items.h"

#define TEXT_SIZE 512

static void
spell(const AdaLanguage *language, const char *text, char *name)
{
	size_t length = 0;
	bool between_words = false;

	for (; *text != '\0'; text++)
	{
		if (!ada_is_letter(*text) && !ada_is_digit(*text))
		{
			between_words = length > 0;
			continue;
		}
		if (length == 0 && ada_is_digit(*text))
			name[length++] = 'F';
		if (between_words && language->separator != 0)
			name[length++] = language->separator;
		between_words = false;
		name[length++] = ada_upper(*text);
	}
	if (length == 0)
		name[length++] = 'F';
	name[length] = '\0';
}

/* Keeps at least "tail" characters at the end. */
static void
shorten(const AdaLayout *layout, char *name, size_t tail)
{
	size_t length = strlen(name);
	size_t limit = layout->options->name_length != 0
					   ? layout->options->name_length
					   : layout->language->name_length;
	size_t head;

	if (length <= limit)
		return;
	tail = ADA_MIN(ADA_MAX(tail, limit / 2), limit - 1);
	head = limit - tail;

	/* Ada forbids two separators in a row. */
	if (name[head - 1] == layout->language->separator &&
		name[length - tail] == layout->language->separator)
		tail--;
	memmove(name + head, name + length - tail, tail + 1);
}

static bool
is_taken(const AdaLayout *layout, const char *name)
{
	char word[ADA_MAX_NAME_LENGTH + 3];

	ada_check_interrupts();
	snprintf(word, sizeof(word), " %.63s ", name);
	if (strstr(layout->language->reserved_words, word) != NULL)
		return true;
	for (int i = 0; i < layout->nnames; i++)
	{
		if (strcmp(layout->names[i], name) == 0)
			return true;
	}
	return false;
}

const char *
ada_layout_name(AdaLayout *layout, const char *format, ...)
{
	char text[TEXT_SIZE];
	char marked[TEXT_SIZE + 16];
	char name[sizeof(marked) + 2];
	char mark[16] = "";
	va_list args;

	va_start(args, format);
	vsnprintf(text, sizeof(text), format, args);
	va_end(args);
	for (;;)
	{
		snprintf(marked, sizeof(marked), "%s-%s", text, mark);
		spell(layout->language, marked, name);
		shorten(layout, name, strlen(mark));
		if (!is_taken(layout, name))
			break;
		if (mark[0] == '\0')
			mark[0] = 'X';
		else
			snprintf(mark, sizeof(mark), "X%d", ++layout->nrenamed + 1);
	}
	ADA_RESERVE(layout->arena, layout->names, layout->names_capacity,
				layout->nnames + 1);
	layout->names[layout->nnames] =
		ada_string_copy(layout->arena, ada_bytes_of_string(name));
	return layout->names[layout->nnames++];
}
