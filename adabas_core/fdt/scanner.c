/*
 * scanner.c
 *	  Taking a definition text apart into lines, words and numbers.
 */
#include "fdt/scanner.h"

#include "base/utf8.h"
#include "fdt/keywords.h"

#define MAX_NUMBER 999999999

static AdaBytes
trim_end(AdaBytes text)
{
	while (text.length > 0 && ada_is_blank(text.data[text.length - 1]))
		text.length--;
	return text;
}

bool
ada_next_line(AdaLines *lines)
{
	AdaBytes *rest = &lines->rest;
	size_t length = 0;

	if (rest->length == 0)
		return false;
	ada_check_interrupts();
	while (length < rest->length && rest->data[length] != '\n' &&
		   rest->data[length] != '\r')
		length++;
	lines->line = trim_end(ada_take_bytes(rest, length));
	lines->number++;
	if (ada_starts_with(*rest, "\r"))
		ada_take_bytes(rest, 1);
	if (ada_starts_with(*rest, "\n"))
		ada_take_bytes(rest, 1);
	return true;
}

AdaBytes
ada_trim(AdaBytes text)
{
	ada_peek(&text);
	return trim_end(text);
}

AdaBytes
ada_columns(AdaBytes line, size_t offset, size_t width)
{
	if (offset >= line.length)
		return ADA_EMPTY;
	return ada_bytes(line.data + offset, ADA_MIN(width, line.length - offset));
}

AdaBytes
ada_take_until(AdaBytes *text, char c)
{
	const uint8_t *end = memchr(text->data, c, text->length);
	AdaBytes taken =
		ada_take_bytes(text, end ? (size_t) (end - text->data) : text->length);

	if (end != NULL)
		ada_take_bytes(text, 1);
	return taken;
}

bool
ada_starts_with(AdaBytes text, const char *keyword)
{
	return ada_word_is(ada_columns(text, 0, strlen(keyword)), keyword);
}

bool
ada_starts_with_any(AdaBytes text, const char *const *keywords, int count)
{
	for (int i = 0; i < count; i++)
	{
		if (ada_starts_with(text, keywords[i]))
			return true;
	}
	return false;
}

AdaBytes
ada_text_after(AdaBytes text, const char *keyword)
{
	for (; text.length > 0; text = ada_bytes_after(text, 1))
	{
		if (ada_upper(text.data[0]) == keyword[0] &&
			ada_starts_with(text, keyword))
			return ada_bytes_after(text, strlen(keyword));
	}
	return ADA_ABSENT;
}

int
ada_peek(AdaBytes *text)
{
	while (text->length > 0 && ada_is_blank(text->data[0]))
		*text = ada_bytes_after(*text, 1);
	return text->length > 0 ? text->data[0] : 0;
}

bool
ada_accept(AdaBytes *text, char c)
{
	if (ada_peek(text) != c)
		return false;
	*text = ada_bytes_after(*text, 1);
	return true;
}

static bool
is_in_word(int c)
{
	return ada_is_letter(c) || ada_is_digit(c) || c == '_';
}

static bool
is_in_token(int c)
{
	return !ada_is_blank(c);
}

static AdaBytes
take_while(AdaBytes *text, bool (*belongs)(int))
{
	size_t length = 0;

	if (ada_peek(text) == 0)
		return ADA_EMPTY;
	while (length < text->length && belongs(text->data[length]))
		length++;
	return ada_take_bytes(text, length);
}

AdaBytes
ada_take_word(AdaBytes *text)
{
	return take_while(text, is_in_word);
}

bool
ada_accept_word(AdaBytes *text, const char *keyword)
{
	AdaBytes rest = *text;

	if (!ada_word_is(ada_take_word(&rest), keyword))
		return false;
	*text = rest;
	return true;
}

AdaBytes
ada_take_token(AdaBytes *text)
{
	return take_while(text, is_in_token);
}

bool
ada_take_number(AdaBytes *text, int *number)
{
	AdaBytes rest = *text;
	AdaBytes digits = take_while(&rest, ada_is_digit);
	int value = 0;

	if (digits.length == 0)
		return false;
	for (size_t i = 0; i < digits.length; i++)
	{
		if (value > MAX_NUMBER / 10)
			return false;
		value = value * 10 + (digits.data[i] - '0');
	}
	*number = value;
	*text = rest;
	return true;
}

bool
ada_is_number(AdaBytes text, int *number)
{
	return ada_take_number(&text, number) && ada_trim(text).length == 0;
}

AdaExcerpt
ada_excerpt(AdaBytes text)
{
	AdaExcerpt excerpt = {""};
	size_t used = 0;

	text = ada_trim(text);
	while (text.length > 0 && used < sizeof(excerpt.text) - 8)
	{
		uint32_t code_point;
		int length = ada_utf8_next(text, &code_point);

		if (length > 0 && code_point >= ' ' &&
			(code_point < 0x7F || code_point >= 0xA0))
		{
			memcpy(excerpt.text + used, text.data, length);
			used += length;
		}
		else
			excerpt.text[used++] = text.data[0] == '\t' ? ' ' : '?';
		text = ada_bytes_after(text, ADA_MAX(length, 1));
	}
	if (text.length > 0)
		memcpy(excerpt.text + used, "...", sizeof("..."));
	return excerpt;
}
