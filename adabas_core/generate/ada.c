/*
 * ada.c
 *	  A record buffer as an Ada record, with a clause that fixes its layout.
 */
#include "generate/items.h"

#define COMPONENT_COLUMN 4
#define TYPE_COLUMN 28

/* With the names of the types that are used here. */
static const char reserved_words[] =
	" ABORT ABS ABSTRACT ACCEPT ACCESS ALIASED ALL AND ARRAY AT BEGIN BODY "
	"CASE CONSTANT DECLARE DELAY DELTA DIGITS DO ELSE ELSIF END ENTRY "
	"EXCEPTION EXIT FOR FUNCTION GENERIC GOTO IF IN INTERFACE IS LIMITED "
	"LOOP MOD NEW NOT NULL OF OR OTHERS OUT OVERRIDING PACKAGE PARALLEL "
	"PRAGMA PRIVATE PROCEDURE PROTECTED RAISE RANGE RECORD REM RENAMES "
	"REQUEUE RETURN REVERSE SELECT SEPARATE SOME SUBTYPE SYNCHRONIZED "
	"TAGGED TASK TERMINATE THEN TYPE UNTIL USE WHEN WHILE WITH XOR "
	"FLOAT INTEGER LONG_FLOAT LONG_LONG_INTEGER SHORT_INTEGER STRING ";

static void
put_type(const AdaItem *item, AdaBuffer *out)
{
	static const char *const integers[] = {
		[2] = "SHORT_INTEGER", [4] = "INTEGER", [8] = "LONG_LONG_INTEGER"};

	if (item->format == 'A')
		ada_put(out, 0, "STRING (1..%04d)", item->length);
	else if (item->format == 'G')
		ada_put(out, 0, "%s", item->length == 4 ? "FLOAT" : "LONG_FLOAT");
	else
		ada_put(out, 0, "%s", integers[item->length]);
}

/* Returns the name of the type. */
static const char *
declare_array_type(AdaItemList *list, const AdaItem *item, AdaBuffer *out)
{
	const char *cursor = list->options->cursor_name;
	const char *type =
		ada_item_name(list, "%s%s", item->name, cursor[0] ? cursor : "-TYPE");

	ada_put(out, 0, "type %s is", type);
	ada_put(out, 0, "array (INTEGER range <>%s)\n",
			item->nbounds == 2 ? ", INTEGER range <>" : "");
	ada_put(out, COMPONENT_COLUMN, "of");
	put_type(item, out);
	ada_buffer_printf(out, ";\n");
	return type;
}

static void
declare_component(const AdaItem *item, const char *array_type, AdaBuffer *out)
{
	ada_put(out, COMPONENT_COLUMN, "%s", item->name);
	ada_put(out, TYPE_COLUMN, ":");
	if (item->nbounds == 0)
		put_type(item, out);
	else if (item->nbounds == 1)
		ada_put(out, 0, "%s (1..%04d)", array_type, item->bounds[0]);
	else
		ada_put(out, 0, "%s (1..%04d,1..%04d)", array_type, item->bounds[0],
				item->bounds[1]);
	ada_buffer_printf(out, ";\n");
}

static void
place_component(const AdaItem *item, AdaBuffer *out)
{
	ada_put(out, COMPONENT_COLUMN, "%s", item->name);
	ada_put(out, TYPE_COLUMN, "at %zu range 0..%zu;\n", item->offset,
			8 * item->size - 1);
}

static void
declare(AdaItemList *list, AdaBuffer *out)
{
	const char *type =
		ada_item_name(list, "RECORD-BUF%s", list->options->cursor_name);
	AdaBuffer components = {.arena = list->arena};
	AdaBuffer places = {.arena = list->arena};
	size_t offset = list->size;

	for (int i = 0; i < list->nitems; i++)
	{
		const AdaItem *item = &list->items[i];

		if (item->kind == ADA_ITEM_GROUP || item->kind == ADA_ITEM_GAP)
			continue;
		declare_component(
			item, item->nbounds > 0 ? declare_array_type(list, item, out) : "",
			&components);
		place_component(item, &places);
	}
	for (int i = 0; i < ADA_STATUS_FIELDS; i++)
	{
		AdaItem status = {.name = list->status_names[i],
						  .format = 'F',
						  .length = ada_status_length(i),
						  .offset = offset,
						  .size = ada_status_length(i)};

		declare_component(&status, "", &components);
		place_component(&status, &places);
		offset += status.size;
	}
	ada_buffer_printf(out, "type %s is\n  record\n%s  end record;\n", type,
					  ada_buffer_string(&components));
	ada_buffer_printf(out, "for %s use\n  record\n%s  end record;\n", type,
					  ada_buffer_string(&places));
	ada_buffer_printf(out, "%s: %s;\n", list->record_name, type);
}

const AdaLanguage ada_ada = {.name = "ADA",
							 .separator = '_',
							 .name_length = ADA_MAX_NAME_LENGTH,
							 .reserved_words = reserved_words,
							 .comment_start = "-- ",
							 .comment_end = "",
							 .aligns_numbers = true,
							 .declare = declare};
