/*
 * dbfind.c
 *	  Translating a DBFIND into a set of values, and collecting its chain.
 *
 * Modes 4 and 24 take a structured argument, halfwords high-order first:
 *
 *	  bytes  1-2    3-4      5-6       7-8       9...
 *			 type   version  length n  length m  argument 1, argument 2
 *
 * IMAGE does not suppress empty keys, so they are found like any other.
 */

#include "command/session.h"

#define HEADER_LENGTH 8

/* What the fast modes give instead of a count or a record number. */
#define NOT_COUNTED INT32_MAX

typedef struct Mode
{
	int number;
	bool is_structured;
	bool has_wildcard;
	bool is_fast;
} Mode;

static const Mode modes[] = {
	{.number = 1, .has_wildcard = true},
	{.number = 4, .is_structured = true},
	{.number = 10},
	{.number = 21, .has_wildcard = true, .is_fast = true},
	{.number = 24, .is_structured = true, .is_fast = true}};

typedef struct Translation
{
	AdaArena *arena;
	const AdaField *item;
	AdaValueSet values;
	AdaError *error;
} Translation;

#define bad_argument(translation, ...)                                        \
	ada_fail((translation)->error, ADA_RSP_DATA, __VA_ARGS__)

static bool
is_text(const AdaField *item)
{
	return ada_format_is_text(item->format);
}

/* Superdescriptors keep their padding, and other text loses it. */
static AdaBytes
stored_text(Translation *translation, AdaBytes text)
{
	const AdaField *item = translation->item;
	uint8_t blank = item->code_page->blank;
	size_t full_length = item->kind == ADA_SUPER ? item->length : 0;
	AdaBuffer padded = {.arena = translation->arena};

	while (text.length > full_length && text.data[text.length - 1] == blank &&
		   !ada_field_has(item, ADA_NB))
		text.length--;
	if (text.length >= full_length)
		return ada_value_significant(item, text);
	ada_buffer_append(&padded, text);
	ada_buffer_fill(&padded, blank, full_length - text.length);
	return ada_buffer_bytes(&padded);
}

/* Keeps those of the values that compare so with the argument. */
static bool
add_comparison(Translation *translation, AdaBytes value,
			   AdaComparator comparator)
{
	const AdaField *item = translation->item;
	AdaBuffer stored = {.arena = translation->arena};
	AdaValueSet set;

	if (is_text(item))
		value = stored_text(translation, value);
	else if (value.length == 0 ||
			 !ada_format_has_length(item->format, value.length) ||
			 (item->kind == ADA_SUPER &&
			  value.length != (size_t) item->length))
		return bad_argument(translation,
							"an argument of %zu bytes does not suit item %s",
							value.length, ada_field_label(item).text);
	else if (!ada_value_import(item, item->format, &ada_default_conventions,
							   value, &stored, translation->error))
		return false;
	else
		value = ada_buffer_bytes(&stored);
	set = ada_set_comparing(translation->arena, ada_field_order(item),
							comparator, value);
	translation->values =
		ada_set_intersection(translation->arena, &translation->values, &set);
	return true;
}

static bool
add_prefix(Translation *translation, AdaBytes prefix)
{
	AdaValueSet sets[2];
	AdaBytes whole;

	if (!is_text(translation->item))
		return bad_argument(translation,
							"item %s is not text, and has no partial keys",
							ada_field_label(translation->item).text);

	/* "AB" is stored without its padding, but begins with "AB ". */
	whole = stored_text(translation, prefix);
	sets[0] = ada_set_of_prefix(translation->arena, prefix);
	sets[1] =
		ada_set_comparing(translation->arena, ADA_BY_BYTES, ADA_EQ, whole);
	translation->values = ada_set_union(translation->arena, sets,
										1 + (whole.length < prefix.length));
	return true;
}

/* What follows the first wildcard is ignored. */
static bool
add_pattern(Translation *translation, AdaBytes pattern, uint8_t wildcard)
{
	AdaBuffer encoded = {.arena = translation->arena};
	const uint8_t *found;

	if (wildcard < 0x80 &&
		ada_code_page_encode(translation->item->code_page,
							 ada_bytes(&wildcard, 1), &encoded))
		wildcard = encoded.data[0];
	found = memchr(pattern.data, wildcard, pattern.length);
	return found != NULL
			   ? add_prefix(translation,
							ada_bytes(pattern.data, found - pattern.data))
			   : add_comparison(translation, pattern, ADA_EQ);
}

static size_t
take_halfword(AdaBytes *bytes)
{
	const uint8_t *halfword = ada_take_bytes(bytes, 2).data;

	return halfword[0] << 8 | halfword[1];
}

static bool
add_search(Translation *translation, const uint8_t type[2], AdaBytes first,
		   AdaBytes second, char wildcard)
{
	static const char *const types[] = {[ADA_EQ] = "= ",
										[ADA_LT] = "< ",
										[ADA_LE] = "<=",
										[ADA_GT] = "> ",
										[ADA_GE] = ">="};

	if (memcmp(type, "[]", 2) == 0)
		return first.length == second.length
				   ? add_comparison(translation, first, ADA_GE) &&
						 add_comparison(translation, second, ADA_LE)
				   : bad_argument(translation,
								  "the two arguments differ in size");
	if (second.length > 0)
		return bad_argument(translation,
							"only search type \"[]\" takes a second argument");
	for (int i = 0; i < ADA_LENGTHOF(types); i++)
	{
		if (types[i] != NULL && memcmp(type, types[i], 2) == 0)
			return add_comparison(translation, first, i);
	}
	if (memcmp(type, "PK", 2) == 0 ||
		(type[0] == '@' && !is_text(translation->item)))
		return add_prefix(translation, first);
	if (type[0] == '@')
		return add_pattern(translation, first,
						   type[1] == ' ' || type[1] == 0 ? wildcard
														  : type[1]);
	return bad_argument(translation, "unknown search type %s",
						ada_hex(ada_bytes(type, 2)).text);
}

static bool
add_structured(Translation *translation, AdaBytes argument, char wildcard)
{
	const uint8_t *type;
	size_t first_length;
	size_t second_length;

	if (argument.length < HEADER_LENGTH)
		return bad_argument(translation,
							"a structured argument has at least %d bytes",
							HEADER_LENGTH);
	type = ada_take_bytes(&argument, 2).data;
	if (take_halfword(&argument) != 0)
		return bad_argument(translation, "the argument's version is not zero");
	first_length = take_halfword(&argument);
	second_length = take_halfword(&argument);
	if (first_length + second_length > argument.length)
		return bad_argument(translation,
							"the sizes ask for %zu bytes, but %zu follow them",
							first_length + second_length, argument.length);
	return add_search(
		translation, type, ada_bytes(argument.data, first_length),
		ada_bytes(argument.data + first_length, second_length), wildcard);
}

static bool
translate(Translation *translation, const AdaDbfindRequest *request,
		  const Mode *mode)
{
	if (mode->is_structured)
		return add_structured(translation, request->argument,
							  request->wildcard);
	if (mode->has_wildcard && is_text(request->item))
		return add_pattern(translation, request->argument, request->wildcard);
	return add_comparison(translation, request->argument, ADA_EQ);
}

/* Collects value after value, for a record's first place in the chain. */
typedef struct ChainBuilder
{
	AdaArena *arena;
	AdaDbfindResult *result;
	AdaIsnList *pending; /* the records of one value, in all its occurrences */
	bool keeps_order;
	size_t capacity;
} ChainBuilder;

static void
append_pending(ChainBuilder *builder)
{
	AdaDbfindResult *result = builder->result;
	AdaResultList *chain = &result->chain;
	uint64_t count;

	ada_isns_but_not(builder->pending, chain->isns);
	count = ada_isns_count(builder->pending);
	if (count == 0)
		return;
	if (result->quantity == 0)
		ada_isns_read(builder->pending, 0, false, &result->first_isn, 1);
	ada_isns_read(builder->pending, ADA_MAX_ISN, true, &result->last_isn, 1);
	if (builder->keeps_order)
	{
		if (result->quantity + count > builder->capacity)
		{
			builder->capacity = 2 * result->quantity + count;
			chain->order = ada_resize(builder->arena, chain->order,
									  builder->capacity * sizeof(AdaIsn));
		}
		ada_isns_read(builder->pending, 0, false,
					  chain->order + result->quantity,
					  (int) ADA_MIN(count, INT32_MAX));
	}
	result->quantity += count;
	ada_isns_or(chain->isns, builder->pending);
	ada_isns_clear(builder->pending);
}

static void
collect_chain(AdaArena *arena, AdaListCursor *cursor, bool keeps_order,
			  AdaDbfindResult *result)
{
	ChainBuilder builder = {.arena = arena,
							.result = result,
							.pending = ada_isns_create(arena),
							.keeps_order = keeps_order};
	AdaIsnList *isns = ada_isns_create(arena);
	AdaBuffer value = {.arena = arena};
	AdaListEntry entry;

	while (ada_lists_next(cursor, &entry))
	{
		if (!ada_bytes_equal(entry.value, ada_buffer_bytes(&value)))
			append_pending(&builder);
		ada_buffer_assign(&value, entry.value);
		ada_lists_isns(cursor, isns);
		ada_isns_or(builder.pending, isns);
	}
	append_pending(&builder);
}

/* Reads no record.  A fast mode needs to see just one entry. */
static void
chain_from_lists(AdaArena *arena, AdaFile *file, const AdaCriterion *criterion,
				 bool is_fast, bool wants_chain, AdaDbfindResult *result)
{
	AdaListCursor *cursor = ada_lists_open(arena, file);
	AdaListEntry entry;

	ada_lists_seek(cursor, criterion->field, &criterion->values,
				   ADA_LISTS_WITH_ISNS);
	if (is_fast && !wants_chain)
		result->quantity = ada_lists_next(cursor, &entry);
	else
		collect_chain(arena, cursor, wants_chain, result);
	ada_lists_close(cursor);
}

/* For a file whose lists are closed to the caller. */
static void
chain_from_records(AdaArena *arena, AdaFile *file,
				   const AdaCriterion *criterion, AdaDbfindResult *result)
{
	const AdaIsnList *isns = ada_find(arena, file, criterion);
	AdaReader *reader = ada_reader_open(arena, file);
	AdaResultPlace forward = 0;
	AdaResultPlace backward = 0;

	result->chain =
		ada_result_sort(arena, reader, isns, &criterion->field, 1, false);
	ada_reader_close(reader);
	result->quantity = ada_isns_count(result->chain.isns);
	ada_result_read(&result->chain, false, &forward, &result->first_isn, 1);
	ada_result_read(&result->chain, true, &backward, &result->last_isn, 1);
}

/* NULL if there is no such mode for the item. */
static const Mode *
find_mode(const AdaDbfindRequest *request, AdaError *error)
{
	for (int i = 0; i < ADA_LENGTHOF(modes); i++)
	{
		if (modes[i].number != request->mode)
			continue;
		if (!modes[i].is_fast || modes[i].is_structured ||
			is_text(request->item))
			return &modes[i];
		ada_error_set(error, ADA_RSP_COMMAND,
					  "mode %d needs an item that is text", request->mode);
		return NULL;
	}
	ada_error_set(error, ADA_RSP_COMMAND, "mode %d is not 1, 4, 10, 21 or 24",
				  request->mode);
	return NULL;
}

AdaDbfindStatus
ada_dbfind(AdaArena *arena, AdaFile *file, const AdaDbfindRequest *request,
		   AdaDbfindResult *result, AdaError *error)
{
	const AdaField *item = request->item;
	const Mode *mode = find_mode(request, error);
	Translation translation = {arena, item,
							   ada_set_of_all(ada_field_order(item)), error};
	const AdaCriterion *criterion;

	*result = (AdaDbfindResult){.chain = {.isns = ada_isns_create(arena)}};
	if (mode == NULL)
		return ADA_DBFIND_BAD_MODE;
	if (item->kind > ADA_SUPER || !ada_field_has(item, ADA_DE))
	{
		ada_error_set(error, ADA_RSP_DESCRIPTOR,
					  "item %s is not a descriptor whose values have an order",
					  ada_field_label(item).text);
		return ADA_DBFIND_BAD_ITEM;
	}
	if (!translate(&translation, request, mode))
		return ADA_DBFIND_BAD_ARGUMENT;
	criterion = ada_criterion_of_values(arena, item, 0, translation.values);
	if (ada_has_lists(file, item))
		chain_from_lists(arena, file, criterion, mode->is_fast,
						 request->wants_chain, result);
	else
		chain_from_records(arena, file, criterion, result);
	if (result->quantity == 0)
		return ADA_DBFIND_NO_ENTRY;
	if (mode->is_fast)
		result->quantity = result->last_isn = result->first_isn = NOT_COUNTED;
	return ADA_DBFIND_OK;
}
