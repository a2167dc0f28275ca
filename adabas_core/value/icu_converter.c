/*
 * icu_converter.c
 *	  Code pages from ICU, which has IBM's own tables.
 */
#include "value/converter.h"

#include <unicode/ucnv.h>
#include <unicode/ucnv_cb.h>

#include "base/utf8.h"

#define PIVOT_LENGTH 512
#define MAX_STEP 65536

typedef struct IcuConverter
{
	AdaConverter base;
	UConverter *page;
	UConverter *utf8;
	bool is_double_byte;
} IcuConverter;

static void
close_converter(void *arg)
{
	IcuConverter *converter = arg;

	ucnv_close(converter->page);
	ucnv_close(converter->utf8);
}

/* ICU's own substitute can be U+001A, which is a character of the page. */
static void
write_replacement(const void *context, UConverterToUnicodeArgs *args,
				  const char *bytes, int32_t length,
				  UConverterCallbackReason reason, UErrorCode *status)
{
	static const UChar replacement = ADA_REPLACEMENT_CHARACTER;

	if (reason > UCNV_IRREGULAR)
		return;
	*status = U_ZERO_ERROR;
	ucnv_cbToUWriteUChars(args, &replacement, 1, 0, status);
}

/* Goes on in the shift state that the converters are in. */
static bool
convert(UConverter *from, UConverter *to, AdaBytes input, bool is_last,
		AdaBuffer *out)
{
	const char *next = (const char *) input.data;
	size_t room = ADA_MIN(input.length * 3 + 16, MAX_STEP);
	UChar pivot[PIVOT_LENGTH];
	UChar *pivot_next = pivot;
	UChar *pivot_end = pivot;
	UErrorCode status;

	if (input.length == 0)
		return true;
	do
	{
		char *target = (char *) ada_buffer_reserve(out, room);

		ada_check_interrupts();
		status = U_ZERO_ERROR;
		ucnv_convertEx(to, from, &target, target + room, &next,
					   (const char *) input.data + input.length, pivot,
					   &pivot_next, &pivot_end, pivot + PIVOT_LENGTH, false,
					   is_last, &status);
		out->length = (uint8_t *) target - out->data;
	} while (status == U_BUFFER_OVERFLOW_ERROR);
	return U_SUCCESS(status);
}

/* An error may have unwound through the last value. */
static IcuConverter *
reset(AdaConverter *base)
{
	IcuConverter *converter = (IcuConverter *) base;

	ucnv_reset(converter->page);
	ucnv_reset(converter->utf8);
	return converter;
}

static void
replace_zeros(AdaBuffer *out, size_t start)
{
	AdaBytes text = ada_bytes_after(ada_buffer_bytes(out), start);
	AdaArena *work;

	if (text.length == 0 || memchr(text.data, 0, text.length) == NULL)
		return;
	work = ada_arena_create(out->arena);
	text = ada_bytes_copy(work, text);
	out->length = start;
	ada_utf8_repair(text, out);
	ada_arena_destroy(work);
}

static void
decode(AdaConverter *base, AdaBytes bytes, AdaBuffer *out)
{
	static const uint8_t shift_out = ADA_SHIFT_OUT;
	IcuConverter *converter = reset(base);
	size_t start = out->length;

	if (converter->is_double_byte)
		convert(converter->page, converter->utf8, ada_bytes(&shift_out, 1),
				false, out);
	convert(converter->page, converter->utf8, bytes, true, out);
	replace_zeros(out, start);
}

/* False unless one pair of shifts encloses all that follows "start". */
static bool
drop_shifts(AdaBuffer *out, size_t start)
{
	uint8_t *bytes = out->data + start;
	size_t length = out->length - start;

	if (length < 2 || bytes[0] != ADA_SHIFT_OUT ||
		memchr(bytes, ADA_SHIFT_IN, length) != bytes + length - 1)
		return false;
	memmove(bytes, bytes + 1, length - 2);
	out->length -= 2;
	return true;
}

static bool
encode(AdaConverter *base, AdaBytes text, AdaBuffer *out)
{
	IcuConverter *converter = reset(base);
	size_t start = out->length;

	return convert(converter->utf8, converter->page, text, true, out) &&
		   (!converter->is_double_byte || text.length == 0 ||
			drop_shifts(out, start));
}

static void
tabulate(IcuConverter *converter)
{
	for (int byte = 1; byte < 256; byte++)
	{
		char input = (char) byte;
		UErrorCode status = U_ZERO_ERROR;
		UChar text[4];
		int length = ucnv_toUChars(converter->page, text, ADA_LENGTHOF(text),
								   &input, 1, &status);

		if (U_SUCCESS(status) && length == 1)
			converter->base.code_points[byte] =
				text[0] != ADA_REPLACEMENT_CHARACTER ? text[0] : 0;
		else
			converter->base.is_multibyte = true;
	}
	converter->base.is_multibyte |= ucnv_getMaxCharSize(converter->page) > 1;
}

AdaConverter *
ada_icu_open(AdaArena *arena, const char *name)
{
	UErrorCode status = U_ZERO_ERROR;
	IcuConverter *converter;

	/* ICU would look for a file with any other name. */
	if (ucnv_countAliases(name, &status) == 0)
		return NULL;
	converter = ada_alloc(arena, sizeof(IcuConverter));
	ada_arena_on_release(arena, close_converter, converter);
	converter->page = ucnv_open(ucnv_getAlias(name, 0, &status), &status);
	converter->utf8 = ucnv_open("UTF-8", &status);
	ucnv_setToUCallBack(converter->page, write_replacement, NULL, NULL, NULL,
						&status);
	ucnv_setFromUCallBack(converter->page, UCNV_FROM_U_CALLBACK_STOP, NULL,
						  NULL, NULL, &status);
	if (status == U_MEMORY_ALLOCATION_ERROR)
		ada_out_of_memory();
	if (U_FAILURE(status))
		return NULL;
	converter->base.decode = decode;
	converter->base.encode = encode;
	tabulate(converter);
	return &converter->base;
}

int
ada_icu_page_number(const AdaConverter *converter)
{
	const UConverter *page = ((const IcuConverter *) converter)->page;
	UErrorCode status = U_ZERO_ERROR;

	/* As in "ibm-1047_P100-1995,swaplfnl". */
	if (strchr(ucnv_getName(page, &status), ',') != NULL)
		return 0;
	return ucnv_getCCSID(page, &status);
}

void
ada_icu_keep_double_bytes(AdaConverter *converter)
{
	((IcuConverter *) converter)->is_double_byte = true;
}
