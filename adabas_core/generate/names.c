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
shorten(const AdaItemList *list, char *name, size_t tail)
{
	size_t length = strlen(name);
	size_t limit = list->options->name_length != 0
					   ? list->options->name_length
					   : list->language->name_length;
	size_t head;

	if (length <= limit)
		return;
	tail = ADA_MIN(ADA_MAX(tail, limit / 2), limit - 1);
	head = limit - tail;

	/* Ada forbids two separators in a row. */
	if (name[head - 1] == list->language->separator &&
		name[length - tail] == list->language->separator)
		tail--;
	memmove(name + head, name + length - tail, tail + 1);
}

static bool
is_taken(const AdaItemList *list, const char *name)
{
	char word[ADA_MAX_NAME_LENGTH + 3];

	ada_check_interrupts();
	snprintf(word, sizeof(word), " %.63s ", name);
	if (strstr(list->language->reserved_words, word) != NULL)
		return true;
	for (int i = 0; i < list->nnames; i++)
	{
		if (strcmp(list->names[i], name) == 0)
			return true;
	}
	return false;
}

const char *
ada_item_name(AdaItemList *list, const char *format, ...)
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
		spell(list->language, marked, name);
		shorten(list, name, strlen(mark));
		if (!is_taken(list, name))
			break;
		if (mark[0] == '\0')
			mark[0] = 'X';
		else
			snprintf(mark, sizeof(mark), "X%d", ++list->nrenamed + 1);
	}
	ADA_RESERVE(list->arena, list->names, list->names_capacity,
				list->nnames + 1);
	list->names[list->nnames] =
		ada_string_copy(list->arena, ada_bytes_of_string(name));
	return list->names[list->nnames++];
}
