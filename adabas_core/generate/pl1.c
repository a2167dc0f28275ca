/*
 * pl1.c
 *	  A record buffer as a PL/I structure.
 */
#include "generate/items.h"

#define MARGIN 1
#define ATTRIBUTE_COLUMN 36

static void
put_level(AdaBuffer *out, int level, const char *name)
{
	ada_buffer_printf(out, ",\n");
	ada_put(out, MARGIN + 2 * level, "%d %s", level, name);
}

/* The picture character R is a digit with a sign, if that is a minus. */
static void
put_picture(const AdaItem *item, bool is_signed, AdaBuffer *out)
{
	int repeated = (item->scale > 0 ? item->scale : item->length) - 1;

	ada_put(out, ATTRIBUTE_COLUMN, "PIC '");
	if (item->scale > 0 && item->length > item->scale)
		ada_buffer_printf(out, "(%d)9", item->length - item->scale);
	if (item->scale > 0)
		ada_buffer_append_byte(out, 'V');
	if (repeated > 0)
		ada_buffer_printf(out, "(%d)9", repeated);
	ada_buffer_printf(out, "%c'", is_signed ? 'R' : '9');
}

static void
put_type(const AdaItemList *list, const AdaItem *item, AdaBuffer *out)
{
	if (item->format == 'A')
		ada_put(out, ATTRIBUTE_COLUMN, "CHAR (%d)", item->length);
	else if (item->format == 'G')
		ada_put(out, ATTRIBUTE_COLUMN, "FLOAT BIN(%d)",
				item->length == 4 ? 21 : 53);
	else if (item->format == 'P')
		ada_put(out, ATTRIBUTE_COLUMN, "FIXED DEC(%d,%d)",
				ada_item_digits(item), item->scale);
	else if (item->format == 'U')
		put_picture(item, list->options->is_signed, out);
	else
		ada_put(out, ATTRIBUTE_COLUMN, "FIXED BIN(%d)", 8 * item->length - 1);
}

static void
declare(AdaItemList *list, AdaBuffer *out)
{
	const char *cursor = list->options->cursor_name;
	const char *overlay =
		ada_item_name(list, "RECORD-BUF%s", cursor[0] ? cursor : "-0");
	const char *fields = ada_item_name(list, "%s-1", overlay);
	size_t size = list->size;

	ada_put(out, MARGIN, "DCL 1 %s%s", list->record_name,
			list->options->is_static ? " STATIC" : "");
	put_level(out, 2, fields);
	ada_put(out, 0, "UNAL");
	for (int i = 0; i < list->nitems; i++)
	{
		const AdaItem *item = &list->items[i];

		put_level(out, 3 + item->depth, item->name);
		if (item->nbounds > 0)
			ada_put(out, ATTRIBUTE_COLUMN, "(%d)", item->bounds[0]);
		if (item->kind != ADA_ITEM_GROUP)
			put_type(list, item, out);
	}
	for (int i = 0; i < ADA_STATUS_FIELDS; i++)
	{
		put_level(out, 2, list->status_names[i]);
		put_type(list,
				 &(AdaItem){.format = 'F', .length = ada_status_length(i)},
				 out);
		size += ada_status_length(i);
	}
	ada_buffer_printf(out, ",\n");
	ada_put(out, MARGIN + 4, "%s CHAR(%zu)", overlay, size);
	ada_put(out, 0, "BASED (ADDR(%s));\n", fields);
}

/* PL/I reserves no words, but a variable would hide a built-in function. */
const AdaLanguage ada_pl1 = {.name = "PL/I",
							 .separator = '_',
							 .name_length = 31,
							 .reserved_words = " ADDR ",
							 .comment_start = " /* ",
							 .comment_end = " */",
							 .has_structures = true,
							 .declare = declare};
