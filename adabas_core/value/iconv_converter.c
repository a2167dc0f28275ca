/*
 * iconv_converter.c
 *	  Code pages from iconv.
 */
#include "value/converter.h"

#include <errno.h>
#include <iconv.h>

#include "base/utf8.h"

#define NO_ICONV ((iconv_t) -1)

typedef struct IconvConverter
{
	AdaConverter base;
	iconv_t to_utf8;
	iconv_t from_utf8;
} IconvConverter;

static void
close_converter(void *arg)
{
	IconvConverter *converter = arg;

	if (converter->to_utf8 != NO_ICONV)
		iconv_close(converter->to_utf8);
	if (converter->from_utf8 != NO_ICONV)
		iconv_close(converter->from_utf8);
}

/*
 * Converts as much as it can, and leaves the rest in *input.  Returns 0, or
 * the errno that stopped it.
 */
static int
convert_part(iconv_t descriptor, AdaBytes *input, AdaBuffer *out)
{
	char *from = (char *) input->data;
	size_t room = input->length * 8 + 16;
	char *to = (char *) ada_buffer_reserve(out, room);
	size_t result = iconv(descriptor, from != NULL ? &from : NULL,
						  &input->length, &to, &room);
	int failure = result == (size_t) -1 ? errno : result > 0 ? EILSEQ : 0;

	out->length = (uint8_t *) to - out->data;
	input->data = (const uint8_t *) from;
	return failure;
}

static void
leave_shift_state(iconv_t descriptor, AdaBuffer *out)
{
	convert_part(descriptor, &(AdaBytes){NULL, 0}, out);
}

static int
convert(iconv_t descriptor, AdaBytes *input, AdaBuffer *out)
{
	int failure;

	/* An error may have unwound through the last value. */
	iconv(descriptor, NULL, NULL, NULL, NULL);
	failure = convert_part(descriptor, input, out);
	leave_shift_state(descriptor, out);
	return failure;
}

/*
 * Is the place between a shift-out and its shift-in, where EBCDIC has two
 * bytes to a character?
 */
static bool
is_shifted_out(const uint8_t *start, const uint8_t *place)
{
	while (place > start && place[-1] != ADA_SHIFT_OUT &&
		   place[-1] != ADA_SHIFT_IN)
		place--;
	return place > start && place[-1] == ADA_SHIFT_OUT;
}

static void
decode(AdaConverter *converter, AdaBytes bytes, AdaBuffer *out)
{
	iconv_t descriptor = ((IconvConverter *) converter)->to_utf8;
	const uint8_t *start = bytes.data;

	/* An error may have unwound through the last value. */
	iconv(descriptor, NULL, NULL, NULL, NULL);
	while (bytes.length > 0)
	{
		AdaBytes run = ada_bytes(
			bytes.data, strnlen((const char *) bytes.data, bytes.length));
		size_t skipped = 1;

		ada_check_interrupts();
		convert_part(descriptor, &run, out);
		bytes = ada_bytes_after(bytes, run.data - bytes.data);
		if (bytes.length == 0)
			break;
		if (ada_converter_is_ebcdic(converter) && bytes.length > 1 &&
			bytes.data[1] != ADA_SHIFT_IN && is_shifted_out(start, bytes.data))
			skipped = 2;
		ada_utf8_append(out, ADA_REPLACEMENT_CHARACTER);
		bytes = ada_bytes_after(bytes, skipped);
	}
	leave_shift_state(descriptor, out);
}

static bool
encode(AdaConverter *converter, AdaBytes text, AdaBuffer *out)
{
	return convert(((IconvConverter *) converter)->from_utf8, &text, out) == 0;
}

static void
tabulate(IconvConverter *converter, AdaBuffer *scratch)
{
	for (int byte = 1; byte < 256; byte++)
	{
		uint8_t input_byte = byte;
		AdaBytes input = ada_bytes(&input_byte, 1);
		uint32_t c = 0;
		int failure;

		scratch->length = 0;
		failure = convert(converter->to_utf8, &input, scratch);
		if (failure == 0 && scratch->length > 0 &&
			(size_t) ada_utf8_next(ada_buffer_bytes(scratch), &c) ==
				scratch->length)
			converter->base.code_points[byte] = c;
		else if (failure != EILSEQ)
			converter->base.is_multibyte = true;
	}
}

AdaConverter *
ada_iconv_open(AdaArena *arena, const char *name)
{
	IconvConverter *converter;

	/* A slash would ask iconv to drop or transliterate characters. */
	if (name[0] == '\0' || strchr(name, '/') != NULL)
		return NULL;
	converter = ada_alloc(arena, sizeof(IconvConverter));
	converter->to_utf8 = converter->from_utf8 = NO_ICONV;
	ada_arena_on_release(arena, close_converter, converter);
	converter->to_utf8 = iconv_open("UTF-8", name);
	converter->from_utf8 = iconv_open(name, "UTF-8");
	if (converter->to_utf8 == NO_ICONV || converter->from_utf8 == NO_ICONV)
		return NULL;
	converter->base.decode = decode;
	converter->base.encode = encode;
	tabulate(converter, &(AdaBuffer){.arena = arena});
	return &converter->base;
}
