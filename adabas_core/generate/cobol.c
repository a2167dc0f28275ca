/*
 * cobol.c
 *	  A record buffer as a copybook, in the fixed form of source text.
 */
#include "generate/cobol_words.h"
#include "generate/items.h"

#define AREA_A 7
#define CLAUSE_COLUMN 40

static void
put_level(AdaBuffer *out, int level, const char *name)
{
	ada_put(out, AREA_A + (level > 1 ? 2 * level : 0), "%02d %s", level, name);
}

static void
put_decimal_picture(const AdaItem *item, bool is_signed, AdaBuffer *out)
{
	int whole = ada_item_digits(item) - item->scale;

	ada_put(out, CLAUSE_COLUMN, "PIC %s", is_signed ? "S" : "");
	if (whole > 0)
		ada_buffer_printf(out, "9(%d)", whole);
	if (item->scale > 0)
		ada_buffer_printf(out, "V9(%d)", item->scale);
	if (item->format == 'P')
		ada_put(out, 0, "COMP-3");
}

static void
put_picture(const AdaItemList *list, const AdaItem *item, AdaBuffer *out)
{
	static const int binary_digits[] = {[2] = 4, [4] = 9, [8] = 18};

	if (item->format == 'A')
		ada_put(out, CLAUSE_COLUMN, "PIC X(%d)", item->length);
	else if (item->format == 'G')
		ada_put(out, CLAUSE_COLUMN, "COMP-%d", item->length / 4);
	else if (item->format == 'B' || item->format == 'F')
		ada_put(out, CLAUSE_COLUMN, "PIC %s9(%d) COMP",
				item->format == 'F' ? "S" : "", binary_digits[item->length]);
	else
		put_decimal_picture(
			item, item->format == 'P' || list->options->is_signed, out);
}

static void
declare_item(AdaItemList *list, const AdaItem *item, AdaBuffer *out)
{
	put_level(out, 3 + item->depth, item->name);
	if (item->kind != ADA_ITEM_GROUP)
		put_picture(list, item, out);
	if (item->nbounds > 0)
		ada_put(out, CLAUSE_COLUMN, "OCCURS %d", item->bounds[0]);
	if (item->nbounds > 0 && list->options->is_indexed)
		ada_put(out, 0, "INDEXED BY %s",
				ada_item_name(list, "I%s", item->name));
	ada_buffer_printf(out, ".\n");
}

static void
declare(AdaItemList *list, AdaBuffer *out)
{
	const char *cursor = list->options->cursor_name;

	put_level(out, 1, list->record_name);
	ada_buffer_printf(out, ".\n");
	put_level(
		out, 2,
		ada_item_name(list, "RECORD-BUF%s-1", cursor[0] ? cursor : "-0"));
	ada_buffer_printf(out, ".\n");
	for (int i = 0; i < list->nitems; i++)
		declare_item(list, &list->items[i], out);
	for (int i = 0; i < ADA_STATUS_FIELDS; i++)
	{
		put_level(out, 2, list->status_names[i]);
		put_picture(list,
					&(AdaItem){.format = 'B', .length = ada_status_length(i)},
					out);
		ada_buffer_printf(out, ".\n");
	}
}

const AdaLanguage ada_cobol = {.name = "COBOL",
							   .separator = '-',
							   .name_length = 30,
							   .reserved_words = ada_cobol_words,
							   .comment_start = "      *> ",
							   .comment_end = "",
							   .has_structures = true,
							   .has_unsigned = true,
							   .declare = declare};
