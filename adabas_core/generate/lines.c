/*
 * lines.c
 *	  Laying out source text in columns.
 */
#include <stdarg.h>
#include <stdio.h>

#include "generate/items.h"

/* All four languages have compilers that read no further. */
#define LINE_LENGTH 72
#define CONTINUATION_COLUMN 24
#define AREA_B 11 /* where a COBOL statement continues at the earliest */

static size_t
current_column(const AdaBuffer *out)
{
	size_t start = out->length;

	while (start > 0 && out->data[start - 1] != '\n')
		start--;
	return out->length - start;
}

void
ada_put(AdaBuffer *out, size_t column, const char *format, ...)
{
	size_t at = current_column(out);
	char text[2 * LINE_LENGTH];
	size_t length;
	va_list args;

	va_start(args, format);
	vsnprintf(text, sizeof(text), format, args);
	va_end(args);

	/* One column is kept for a period or comma. */
	length = strlen(text) + 1;
	if (at > 0 && (column <= at || column + length > LINE_LENGTH))
		column = at + 1;
	if (at > 0 && column + length > LINE_LENGTH)
	{
		ada_buffer_append_byte(out, '\n');
		at = 0;
		column = length + CONTINUATION_COLUMN <= LINE_LENGTH
					 ? CONTINUATION_COLUMN
					 : AREA_B;
	}
	ada_buffer_fill(out, ' ', column - at);
	ada_buffer_printf(out, "%s", text);
}
