/*
 * fortran.c
 *	  A record buffer as FORTRAN 77 variables that overlay one string.
 */
#include "generate/items.h"

#define STATEMENT_COLUMN 6
#define NAME_COLUMN 22

/* Two names of this length fit on the line of an EQUIVALENCE statement. */
#define SHORT_NAME 15

static void
declare_string(const char *name, size_t length, AdaBuffer *out)
{
	ada_put(out, STATEMENT_COLUMN, "CHARACTER*%zu", length);
	ada_put(out, NAME_COLUMN, "%s", name);
}

static void
declare_item(const AdaItem *item, AdaBuffer *out)
{
	if (item->kind == ADA_ITEM_GROUP)
		declare_string(item->name, item->size, out);
	else if (item->format == 'A')
		declare_string(item->name, item->length, out);
	else
	{
		ada_put(out, STATEMENT_COLUMN, "%s*%d",
				item->format == 'G' ? "REAL" : "INTEGER", item->length);
		ada_put(out, NAME_COLUMN, "%s", item->name);
	}
	for (int i = 0; i < item->nbounds; i++)
		ada_buffer_printf(out, "%c%d", i == 0 ? '(' : ',', item->bounds[i]);
	ada_buffer_printf(out, "%s\n", item->nbounds > 0 ? ")" : "");
}

static void
place_item(const AdaItemList *list, const AdaItem *item, AdaBuffer *out)
{
	bool is_short = strlen(item->name) <= SHORT_NAME &&
					strlen(list->record_name) <= SHORT_NAME;

	ada_put(out, STATEMENT_COLUMN, "EQUIVALENCE (%s,%s%s(%zu:%zu))\n",
			item->name, is_short ? " " : "\n     +  ", list->record_name,
			item->offset + 1, item->offset + 1);
}

static void
declare(AdaItemList *list, AdaBuffer *out)
{
	const AdaItem *end = list->items + list->nitems;
	const AdaItem *group = NULL;

	/* A group is a string that follows its members, and covers them. */
	for (const AdaItem *item = list->items; item < end; item++)
	{
		if (item->kind == ADA_ITEM_GROUP)
			group = item;
		else if (item->kind != ADA_ITEM_GAP)
			declare_item(item, out);
		if (item->depth > 0 && (item + 1 == end || item[1].depth == 0) &&
			group)
			declare_item(group, out);
	}
	declare_string(list->record_name, list->size, out);
	ada_buffer_append_byte(out, '\n');
	for (const AdaItem *item = list->items; item < end; item++)
	{
		if (item->kind != ADA_ITEM_GAP)
			place_item(list, item, out);
	}
}

const AdaLanguage ada_fortran = {.name = "FORTRAN",
								 .name_length = 6,
								 .reserved_words = "",
								 .comment_start = "C     ",
								 .comment_end = "",
								 .is_column_major = true,
								 .aligns_numbers = true,
								 .declare = declare};
