/*
 * ambiguity.c
 *	  Noticing that an export can be read in two ways that differ.
 */
#include "export/ambiguity.h"

#include "base/utf8.h"
#include "export/ambiguity.h"
#include "value/code_page.h"

#define MAX_RIVAL_PAGES 6
#define SHOWN_BYTES 40

static const char *const ebcdic_pages[MAX_RIVAL_PAGES] = {
	ADA_ASSUMED_EBCDIC, "IBM273", "IBM500", "IBM1047", "IBM1140", "IBM1141"};
static const char *const ascii_pages[MAX_RIVAL_PAGES] = {
	"ISO-8859-1", "ISO-8859-15", "CP1252", "CP1250", "CP1251", "IBM850"};
static const char *const shifting_pages[MAX_RIVAL_PAGES] = {
	"IBM930", "IBM939", "IBM933", "IBM935", "IBM937", "IBM1399"};

struct AdaPageCheck
{
	const AdaField **fields; /* those of text in the code page */
	int nfields;
	const AdaCodePage *pages[MAX_RIVAL_PAGES]; /* ASCII: opened on failure */
	int npages;
	bool is_disputed[256];
	AdaBuffer first;
	AdaBuffer other;
};

static AdaBytes
decode_into(const AdaCodePage *page, AdaBytes bytes, AdaBuffer *out)
{
	out->length = 0;
	ada_code_page_decode(page, bytes, out);
	return ada_buffer_bytes(out);
}

/* Does one of the pages before pages[n] read the bytes as that one does? */
static bool
repeats_reading(AdaPageCheck *check, int n, AdaBytes bytes)
{
	AdaBytes text = decode_into(check->pages[n], bytes, &check->first);

	for (int i = 0; i < n; i++)
	{
		if (ada_bytes_equal(
				text, decode_into(check->pages[i], bytes, &check->other)))
			return true;
	}
	return false;
}

static bool
pages_disagree(AdaPageCheck *check, uint8_t byte)
{
	for (int n = 1; n < check->npages; n++)
	{
		if (!repeats_reading(check, n, ada_bytes(&byte, 1)))
			return true;
	}
	return false;
}

static void
open_pages(AdaPageCheck *check, const char *const names[MAX_RIVAL_PAGES])
{
	AdaError ignored;

	check->npages = 0;
	for (int i = 0; i < MAX_RIVAL_PAGES; i++)
	{
		const AdaCodePage *page =
			ada_code_page_open(check->first.arena, names[i], &ignored);

		if (page != NULL)
			check->pages[check->npages++] = page;
	}
}

AdaPageCheck *
ada_page_check_create(AdaArena *arena, const AdaFdt *fdt)
{
	AdaPageCheck *check = ada_alloc(arena, sizeof(AdaPageCheck));
	bool is_ebcdic = fdt->code_page->is_ebcdic;

	check->first = (AdaBuffer){.arena = arena};
	check->other = (AdaBuffer){.arena = arena};
	check->fields = ada_alloc(arena, sizeof(AdaField *) * fdt->nfields);
	for (int i = 0; i < fdt->nfields; i++)
	{
		const AdaField *field = fdt->fields[i];

		if (field->kind == ADA_ELEMENTARY && field->format == 'A' &&
			ada_field_is_text(field))
			check->fields[check->nfields++] = field;
	}
	if (is_ebcdic)
		open_pages(check, ebcdic_pages);
	for (int byte = 0; byte < 256; byte++)
		check->is_disputed[byte] =
			is_ebcdic ? pages_disagree(check, byte) : byte >= 0x80;
	check->is_disputed[ADA_SHIFT_OUT] = is_ebcdic;
	return check;
}

/* The offset of the first byte that is in dispute, or else the length. */
static size_t
find_dispute(const AdaPageCheck *check, const AdaField *field, AdaBytes value)
{
	size_t at = 0;
	bool is_disputed = false;
	bool shifts_back;
	uint32_t c;

	/* This runs on every value of a load, so first look without a branch. */
	for (size_t i = 0; i < value.length; i++)
		is_disputed |= check->is_disputed[value.data[i]];
	if (!is_disputed)
		return value.length;

	/* Without a shift back, a shift is just a control character. */
	shifts_back = memchr(value.data, ADA_SHIFT_IN, value.length) != NULL;
	while (at < value.length)
	{
		int length = 1;

		/* Other pages hardly ever spell well-formed UTF-8 by accident. */
		if (check->is_disputed[value.data[at]] && !field->code_page->is_ebcdic)
			length = ada_utf8_next(ada_bytes_after(value, at), &c);
		else if (check->is_disputed[value.data[at]] &&
				 (value.data[at] != ADA_SHIFT_OUT || shifts_back))
			length = 0;
		if (length == 0)
			return at < ada_without_filler(field, value).length ? at
																: value.length;
		at += length;
	}
	return at;
}

static bool
fail_pages(AdaPageCheck *check, const AdaField *field, AdaBytes value,
		   size_t at, AdaError *error)
{
	AdaBytes shown = ada_bytes_after(value, at - ADA_MIN(at, SHOWN_BYTES / 2));
	const char *before = " reads as ";

	if (!field->code_page->is_ebcdic)
		open_pages(check, ascii_pages);
	else if (value.data[at] == ADA_SHIFT_OUT)
		open_pages(check, shifting_pages);
	shown.length = ADA_MIN(shown.length, SHOWN_BYTES);
	ada_error_set_because(error, ADA_RSP_EXPORT, ADA_CAUSE_CHARACTER,
						  "cannot tell the encoding of the export");
	ada_error_detail(error, "With its byte %02X, field %s", value.data[at],
					 ada_field_label(field).text);
	for (int n = 0; n < check->npages; n++)
	{
		if (repeats_reading(check, n, shown))
			continue;
		ada_error_detail(error, "%s%s\"%s\" in %s", error->detail, before,
						 ada_buffer_string(&check->first),
						 check->pages[n]->name);
		before = ", ";
	}
	ada_error_detail(error, "%s.", error->detail);
	ada_error_hint(
		error,
		"Set option \"encoding\" to the code page that the site uses. Its number or any usual name will do.");
	return false;
}

bool
ada_page_check(AdaPageCheck *check, const AdaRecordBuilder *builder,
			   AdaError *error)
{
	for (int i = 0; i < check->nfields; i++)
	{
		AdaBuilderWalk walk = ada_builder_walk(builder, check->fields[i]);

		while (ada_builder_walk_next(&walk))
		{
			size_t at = find_dispute(check, walk.field, walk.value);

			if (at < walk.value.length)
				return fail_pages(check, walk.field, walk.value, at, error);
		}
	}
	return true;
}

/* The offset of the first byte that is no UTF-8, or else the length. */
static size_t
find_malformed(AdaBytes value)
{
	size_t at = 0;
	uint32_t c;

	for (int length = 1; length > 0 && at < value.length; at += length)
		length = value.data[at] < 0x80
					 ? 1
					 : ada_utf8_next(ada_bytes_after(value, at), &c);
	return at;
}

static bool
fail_wide_text(const AdaField *field, AdaBytes from, AdaError *error)
{
	ada_error_set_because(error, ADA_RSP_EXPORT, ADA_CAUSE_CHARACTER,
						  "cannot tell the encoding of the export's W fields");
	ada_error_detail(error, "Field %s is not UTF-8 from its bytes %s on.",
					 ada_field_label(field).text, ada_hex(from).text);
	ada_error_hint(
		error,
		"If it is in a code page, give it format A in the FDT and set option \"encoding\". To keep the bytes as they are, set wide_encoding 'UTF-8'.");
	return false;
}

bool
ada_wide_text_check(const AdaDecoder *decoder, AdaError *error)
{
	for (int i = 0; i < decoder->fdt->nfields; i++)
	{
		const AdaField *field = decoder->fdt->fields[i];
		AdaBuilderWalk walk;

		if (field->format != 'W' || field->kind != ADA_ELEMENTARY ||
			!ada_field_is_text(field))
			continue;
		walk = ada_builder_walk(decoder->builder, field);
		while (ada_builder_walk_next(&walk))
		{
			AdaBytes value = ada_without_filler(field, walk.value);
			size_t at = find_malformed(value);

			if (at < value.length)
				return fail_wide_text(field, ada_bytes_after(value, at),
									  error);
		}
	}
	return true;
}

static bool
fail_readings(const AdaDecoder *a, const AdaDecoder *b, const char *subject,
			  AdaBuffer shown[2], AdaError *error)
{
	AdaOptionText in_a = ada_layout_difference(&a->layout, &b->layout);
	AdaOptionText in_b = ada_layout_difference(&b->layout, &a->layout);

	ada_error_set(error, ADA_RSP_EXPORT, "export can be read in two ways");
	ada_error_detail(error, "%s is %s with %s, but %s with %s.", subject,
					 ada_buffer_string(&shown[0]), in_a.text,
					 ada_buffer_string(&shown[1]), in_b.text);
	ada_error_hint(error, "Set option \"%.*s\" to the one that is right.",
				   (int) strcspn(in_a.text, " "), in_a.text);
	return false;
}

static void
show_value(const AdaBuilderWalk *walk, bool is_there, AdaBuffer *out)
{
	if (!is_there || walk->value.data == NULL)
	{
		ada_buffer_printf(out, "%s", is_there ? "NULL" : "not there");
		return;
	}
	ada_buffer_append_byte(out, '"');
	ada_value_print(walk->field, walk->value, out);
	if (out->length > SHOWN_BYTES)
	{
		/* Cut between characters. */
		out->length = SHOWN_BYTES;
		while ((out->data[out->length] & 0xC0) == 0x80)
			out->length--;
	}
	ada_buffer_append_byte(out, '"');
}

static bool
values_agree(const AdaBuilderWalk *a, const AdaBuilderWalk *b)
{
	if (a->value.data == NULL || b->value.data == NULL)
		return a->value.data == b->value.data;
	return a->occurrence == b->occurrence &&
		   ada_bytes_equal(a->value, b->value) &&
		   (a->value.length == 0 || !ada_field_is_text(a->field) ||
			a->field->code_page->is_ebcdic == b->field->code_page->is_ebcdic);
}

/* If they do not, shows the first values that differ. */
static bool
fields_agree(AdaBuilderWalk a, AdaBuilderWalk b, AdaBuffer shown[2])
{
	for (;;)
	{
		bool in_a = ada_builder_walk_next(&a);
		bool in_b = ada_builder_walk_next(&b);

		if (!in_a && !in_b)
			return true;
		if (in_a != in_b || !values_agree(&a, &b))
		{
			show_value(&a, in_a, &shown[0]);
			show_value(&b, in_b, &shown[1]);
			return false;
		}
	}
}

bool
ada_readings_agree(AdaArena *arena, const AdaDecoder *a, const AdaDecoder *b,
				   AdaError *error)
{
	AdaBuffer shown[2] = {{.arena = arena}, {.arena = arena}};
	AdaBuffer subject = {.arena = arena};

	for (int i = 0; i < a->fdt->nfields; i++)
	{
		if (a->fdt->fields[i]->kind != ADA_ELEMENTARY ||
			fields_agree(ada_builder_walk(a->builder, a->fdt->fields[i]),
						 ada_builder_walk(b->builder, b->fdt->fields[i]),
						 shown))
			continue;
		ada_buffer_printf(&subject, "Field %s",
						  ada_field_label(a->fdt->fields[i]).text);
		return fail_readings(a, b, ada_buffer_string(&subject), shown, error);
	}
	if (a->isn == b->isn)
		return true;
	ada_buffer_printf(&shown[0], "%u", a->isn);
	ada_buffer_printf(&shown[1], "%u", b->isn);
	return fail_readings(a, b, "The ISN", shown, error);
}
