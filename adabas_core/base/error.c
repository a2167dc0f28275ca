/*
 * error.c
 *	  Filling in an AdaError.
 */
#include "adabas/error.h"

#include <stdarg.h>
#include <stdio.h>

#include "base/utf8.h"

#define HEX_BYTES_SHOWN 16

/* Goes through a copy, so that an argument may be the text it replaces. */
ADA_PRINTF(2, 0)
static void
format_text(char *text, const char *format, va_list args)
{
	char formatted[ADA_TEXT_SIZE];

	if (vsnprintf(formatted, sizeof(formatted), format, args) < 0)
		formatted[0] = '\0';

	/*
	 * An argument may be bad input, and the end may fall within a character.
	 */
	for (char *at = formatted; *at != '\0';)
	{
		uint32_t c;
		int length = ada_utf8_next(ada_bytes(at, strnlen(at, 4)), &c);

		if (length == 0)
			*at = '?';
		at += ADA_MAX(length, 1);
	}
	memcpy(text, formatted, strlen(formatted) + 1);
}

void
ada_error_set_because(AdaError *error, AdaResponse response, AdaCause cause,
					  const char *format, ...)
{
	va_list args;

	va_start(args, format);
	format_text(error->message, format, args);
	va_end(args);
	error->response = response;
	error->subcode = 0;
	error->cause = cause;
	error->detail[0] = '\0';
	error->hint[0] = '\0';
}

void
ada_error_detail(AdaError *error, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	format_text(error->detail, format, args);
	va_end(args);
}

void
ada_error_hint(AdaError *error, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	format_text(error->hint, format, args);
	va_end(args);
}

AdaHex
ada_hex(AdaBytes bytes)
{
	AdaHex hex = {""};
	int used = 0;

	for (size_t i = 0; i < bytes.length && i < HEX_BYTES_SHOWN; i++)
		used += snprintf(hex.text + used, sizeof(hex.text) - used, "%s%02X",
						 i > 0 ? " " : "", bytes.data[i]);
	if (bytes.length > HEX_BYTES_SHOWN)
		snprintf(hex.text + used, sizeof(hex.text) - used, " ...");
	return hex;
}
