/*
 * ddm_row.c
 *	  One row of a DDM: its two spellings, and what it means to Adabas.
 *
 *	  M 2 AT BONUS                             P  9.2  N D remark
 *	  M2ATBONUS                           P0092NDremark
 *
 * Listings and editors move the columns of the first form about, so it is read
 * word by word.  Only a flag's distance from the format tells it from a
 * remark.
 */
#include "base/utf8.h"
#include "ddm/ddm.h"

#define MAX_NAME_CHARACTERS 32
#define SECTION_SIGN 0xA7

/* Distances from the format's column, each with a column to spare. */
#define LENGTH_END 6
#define LAST_SUPPRESSION 9
#define LAST_DESCRIPTOR 11

/* More blanks than these beside a decimal point begin a remark. */
#define MAX_GAP 2

/* Takes the letter if it is next and one of "set"; else returns 0. */
static char
take_letter(AdaBytes *text, const char *set)
{
	if (text->length == 0 || !ada_is_one_of(ada_upper(text->data[0]), set))
		return 0;
	return ada_upper(*ada_take_bytes(text, 1).data);
}

/* Likewise, for a letter that stands alone, no later than "last". */
static char
take_flag(AdaBytes *text, const char *set, const uint8_t *last)
{
	AdaBytes rest = *text;
	AdaBytes token = ada_take_token(&rest);

	if (token.length != 1 || token.data > last ||
		!ada_is_one_of(ada_upper(token.data[0]), set))
		return 0;
	*text = rest;
	return ada_upper(token.data[0]);
}

static bool
set_short_name(AdaDdmRow *row, AdaBytes name)
{
	if (name.length != 2 || !ada_is_letter(name.data[0]))
		return false;
	memcpy(row->name, name.data, 2);
	return true;
}

/* "20", "9.2" or "9,2"; a blank may have slipped in beside the point. */
static bool
take_length(AdaBytes *text, AdaDdmRow *row)
{
	AdaBytes rest;

	if (!ada_take_number(text, &row->digits))
		return false;
	rest = *text;
	if (ada_is_one_of(ada_peek(&rest), ".,") &&
		rest.data - text->data <= MAX_GAP)
	{
		*text = rest = ada_bytes_after(rest, 1);
		if (ada_is_digit(ada_peek(&rest)) && rest.data - text->data <= MAX_GAP)
			ada_take_number(text, &row->decimals);
	}
	return text->length == 0 || ada_is_blank(text->data[0]);
}

/* From the format on. */
static bool
parse_attributes(AdaBytes text, bool has_tabs, AdaDdmRow *row)
{
	const uint8_t *format = text.data;
	size_t room = text.length;
	size_t shift = has_tabs ? room : 0;
	AdaBytes rest;

	if (!ada_is_letter(text.data[0]) ||
		(text.length > 1 && ada_is_letter(text.data[1])))
		return row->type == 'G' || row->type == 'P';
	row->format = ada_upper(*ada_take_bytes(&text, 1).data);
	rest = text;

	/* A number far off starts a remark, unless the format needs a length. */
	if (ada_is_digit(ada_peek(&rest)) &&
		((size_t) (rest.data - format) <= LAST_SUPPRESSION + shift ||
		 ada_is_one_of(row->format, "NPIF")))
	{
		if (!take_length(&text, row))
			return false;
		shift += ADA_MAX(text.data - format, LENGTH_END) - LENGTH_END;
	}
	row->suppression = take_flag(
		&text, "NFM", format + ADA_MIN(LAST_SUPPRESSION + shift, room));
	row->descriptor = take_flag(
		&text, "DUSPHN", format + ADA_MIN(LAST_DESCRIPTOR + shift, room));
	row->remark = ada_trim(text);
	return true;
}

bool
ada_ddm_parse_listed_row(AdaBytes content, AdaDdmRow *row)
{
	AdaBytes rest = ada_trim(content);

	*row = (AdaDdmRow){.type = take_letter(&rest, "GMPC")};
	if (!ada_is_number(ada_take_token(&rest), &row->level) ||
		!set_short_name(row, ada_take_token(&rest)))
		return false;
	row->long_name = ada_take_token(&rest);
	if (row->long_name.length == 0)
		return false;
	if (row->type == 'C' || row->type == 'G' ||
		!ada_is_letter(ada_peek(&rest)))
		return true;
	return parse_attributes(rest, ada_contains(content, "\t"), row);
}

/* A name of full length runs into the format. */
static AdaBytes
take_padded_name(AdaBytes *text)
{
	size_t length = 0;

	for (int count = 0; count < MAX_NAME_CHARACTERS && length < text->length &&
						!ada_is_blank(text->data[length]);
		 count++)
	{
		uint32_t code_point;
		int size = ada_utf8_next(ada_bytes_after(*text, length), &code_point);

		length += ADA_MAX(size, 1);
	}
	return ada_take_bytes(text, length);
}

bool
ada_ddm_parse_transfer_row(AdaBytes text, AdaDdmRow *row)
{
	int length;

	*row = (AdaDdmRow){.type = take_letter(&text, "GMPC")};
	ada_peek(&text);
	if (text.length < 4 ||
		!ada_is_number(ada_take_bytes(&text, 1), &row->level) ||
		!set_short_name(row, ada_take_bytes(&text, 2)))
		return false;
	row->long_name = take_padded_name(&text);
	if (ada_is_letter(ada_peek(&text)))
		row->format = ada_upper(*ada_take_bytes(&text, 1).data);
	if (!ada_is_number(ada_columns(text, 0, 4), &length))
		return row->long_name.length > 0 &&
			   ada_trim(ada_columns(text, 0, 4)).length == 0;
	row->digits = length / 10;
	row->decimals = length % 10;
	row->remark = ada_trim(ada_columns(text, 6, text.length));
	text = ada_columns(text, 4, 2);
	row->suppression = take_letter(&text, "NFM");
	if (row->suppression == 0)
		take_letter(&text, " \t");
	row->descriptor = take_letter(&text, "DUSPHN");
	return row->long_name.length > 0;
}

AdaDdmStorage
ada_ddm_row_storage(const AdaDdmRow *row)
{
	int digits = row->digits + row->decimals;
	const struct
	{
		char natural;
		AdaDdmStorage storage;
	} formats[] = {{'A', {'A', row->digits}},
				   {'U', {'W', row->digits * 2}},
				   {'W', {'W', row->digits}},
				   {'B', {'B', row->digits}},
				   {'I', {'F', row->digits}},
				   {'F', {'G', row->digits}},
				   {'N', {'U', digits}},
				   {'P', {'P', digits > 0 ? digits / 2 + 1 : 0}},
				   {'D', {'P', 4}},
				   {'T', {'P', 7}},
				   {'L', {'B', 1}}};

	for (int i = 0; i < ADA_LENGTHOF(formats); i++)
	{
		if (formats[i].natural == row->format)
			return formats[i].storage;
	}
	return (AdaDdmStorage){0, 0};
}

bool
ada_ddm_row_is_derived(const AdaDdmRow *row)
{
	return ada_is_one_of(row->descriptor, "SPH") ||
		   (row->nparents > 0 && row->type != 'G');
}

bool
ada_ddm_row_is_group(const AdaDdmRow *row)
{
	return ada_is_one_of(row->type, "GP") && !ada_ddm_row_is_derived(row);
}

/* Is another row for the same field called so, as far as the name had room? */
static bool
has_namesake(const AdaDdm *ddm, const AdaDdmRow *row, AdaBytes name)
{
	ada_check_interrupts();
	for (const AdaDdmRow *other = ddm->rows; other < ddm->rows + ddm->nrows;
		 other++)
	{
		if (other != row && memcmp(other->name, row->name, 2) == 0 &&
			ada_names_match(ada_columns(other->long_name, 0, name.length),
							name))
			return true;
	}
	return false;
}

/*
 * Natural marks an indicator with the byte that is "@" in American EBCDIC.
 * Other pages have a letter there, which also begins ordinary names.
 */
static bool
is_indicator(const AdaDdm *ddm, const AdaDdmRow *row)
{
	AdaBytes rest = row->long_name;
	uint32_t mark = 0;

	if (take_letter(&rest, "NL") == 0 || rest.length == 0)
		return false;
	rest = ada_bytes_after(rest, ada_utf8_next(rest, &mark));
	if (mark != '@' && mark < 0x80)
		return false;
	return ((mark == '@' || mark == SECTION_SIGN) && row->format == 'I') ||
		   (rest.length > 0 && has_namesake(ddm, row, rest));
}

void
ada_ddm_mark_indicators(AdaDdm *ddm)
{
	for (int i = 0; i < ddm->nrows; i++)
		ddm->rows[i].is_indicator = is_indicator(ddm, &ddm->rows[i]);
}

/* Only as far as the FDT's format allows; a DT mask says it all. */
bool
ada_ddm_row_gives_type(const AdaDdmRow *row, const AdaField *field)
{
	if (!ada_format_is_integer(field->format) ||
		field->mask != ADA_MASK_NONE ||
		(field->format == 'B' &&
		 ada_field_max_length(field) > sizeof(int64_t)))
		return false;
	return ada_is_one_of(row->format, "DTL") ||
		   (ada_is_one_of(row->format, "NP") && row->decimals > 0);
}

const AdaDdmRow *
ada_ddm_main_row(const AdaDdm *ddm, const AdaField *field)
{
	const AdaDdmRow *first = NULL;

	ada_check_interrupts();
	for (int i = 0; i < ddm->nrows; i++)
	{
		const AdaDdmRow *row = &ddm->rows[i];

		if (memcmp(row->name, field->name, 2) != 0 || row->is_indicator)
			continue;
		if (ada_ddm_row_storage(row).length == field->length)
			return row;
		if (first == NULL)
			first = row;
	}
	return first;
}
