/*
 * remote_search.c
 *	  From a criterion to a search that a running Adabas can do.
 *
 * A criterion is under SQL's rules, and Adabas has its own:
 *
 * - It finds neither NULL nor the empty value of an NU field.
 * - A search buffer has no NOT, no brackets and no name for the ISN.
 * - It drops the blanks at the end of a search value, and orders text by the
 *	 bytes that it stores, which need not be those that it sends.
 *
 * So the search is only ever wider than the criterion.  What cannot be said
 * is left out of an AND, and makes an OR match everything.
 */
#include "network/remote.h"

#include "index/value_set.h"

#define MAX_TERMS 1000
#define MAX_TEXT_LENGTH 253

typedef struct Translator
{
	AdaArena *arena;
	const AdaRemoteRequest *request;
} Translator;

/* Searches that R is to join.  NULL stands for every record. */
typedef struct Alternatives
{
	AdaRemoteSearch **items;
	int count;
	int capacity;
	int nterms;
} Alternatives;

static AdaRemoteSearch *
new_search(AdaArena *arena)
{
	AdaRemoteSearch *search = ada_alloc(arena, sizeof(AdaRemoteSearch));

	search->search.arena = search->values.arena = search->shown.arena = arena;
	return search;
}

static void
begin_term(AdaRemoteSearch *search, char connector, const char *shown)
{
	if (search->nterms > 0)
		ada_buffer_printf(&search->search, ",%c,", connector);
	if (shown != NULL)
		ada_buffer_printf(&search->shown, "%s%s",
						  search->nterms > 0 ? ", " : "", shown);
}

static void
append_search(AdaRemoteSearch *search, char connector, AdaRemoteSearch *more)
{
	begin_term(search, connector,
			   more->shown.length > 0 ? ada_buffer_string(&more->shown)
									  : NULL);
	ada_buffer_append(&search->search, ada_buffer_bytes(&more->search));
	ada_buffer_append(&search->values, ada_buffer_bytes(&more->values));
	search->nterms += more->nterms;
}

/* The value as the value buffer has it; absent if it cannot go there. */
static AdaBytes
spell(AdaArena *arena, const AdaField *field, AdaBytes value)
{
	AdaBuffer out = {.arena = arena};
	AdaError ignored;

	if (value.data == NULL || ada_field_order(field) == ADA_BY_BYTES)
		return value.length <= MAX_TEXT_LENGTH ? value : ADA_ABSENT;
	if (!ada_value_export(
			field, field->format,
			ada_value_fits(field, value, &ignored) ? field->length : 0,
			&ada_remote_conventions, value, &out, &ignored) ||
		!ada_format_has_length(field->format, out.length))
		return ADA_ABSENT;
	if (out.length == 0)
		ada_buffer_append_byte(&out, 0);
	return ada_buffer_bytes(&out);
}

static void
write_term(const Translator *translator, AdaRemoteSearch *search,
		   char connector, const AdaField *field, AdaBytes spelled,
		   const char *comparator)
{
	const AdaBufferStyle *style = translator->request->style;

	begin_term(
		search, connector,
		style != NULL
			? style->show_value(
				  ada_field_is_text(field) ? field->code_page : NULL, spelled)
			: NULL);
	ada_buffer_printf(&search->search, "%s,%zu,%c%s", field->name,
					  spelled.length, ada_remote_format_of(field), comparator);
	ada_buffer_append(&search->values, spelled);
	search->nterms++;
}

/* False if the range has no bound that can be said. */
static bool
write_range(const Translator *translator, AdaRemoteSearch *search,
			const AdaField *field, const AdaRange *range)
{
	AdaBytes low = spell(translator->arena, field, range->low.value);
	AdaBytes high = spell(translator->arena, field, range->high.value);

	if (low.data != NULL && high.data != NULL && ada_bytes_equal(low, high))
	{
		search->is_one_value = search->nterms == 0;
		write_term(translator, search, 'O', field, low, ",EQ");
	}
	else if (low.data != NULL && high.data != NULL)
	{
		write_term(translator, search, 'O', field, low, "");
		write_term(translator, search, 'S', field, high, "");
	}
	else if (low.data != NULL)
		write_term(translator, search, 'O', field, low,
				   range->low.inclusive ? ",GE" : ",GT");
	else if (high.data != NULL)
		write_term(translator, search, 'O', field, high,
				   range->high.inclusive ? ",LE" : ",LT");
	return low.data != NULL || high.data != NULL;
}

static AdaBytes
followed_by(AdaArena *arena, AdaBytes front, const char *back)
{
	AdaBuffer joined = {.arena = arena};

	ada_buffer_append(&joined, front);
	ada_buffer_append_string(&joined, back);
	return ada_buffer_bytes(&joined);
}

static AdaBytes
without_padding(AdaBytes text)
{
	while (text.length > 0 && text.data[text.length - 1] <= ' ')
		text.length--;
	return text;
}

/* A range around this one, whose bounds Adabas takes as they are. */
static AdaRange
widen_text(AdaArena *arena, AdaRange range)
{
	AdaBytes low = without_padding(range.low.value);
	AdaBytes high = without_padding(range.high.value);

	if (low.length == 0)
		range.low = (AdaBound){ADA_ABSENT, false};
	else if (low.length < range.low.value.length)
		range.low = (AdaBound){low, true};
	if (high.data != NULL &&
		(high.length == 0 || high.length < range.high.value.length))
		range.high = (AdaBound){followed_by(arena, high, "!"), true};
	return range;
}

/* Adabas would fill a short value with blanks. */
static AdaRange
widen_super(AdaArena *arena, const AdaField *field, AdaRange range)
{
	AdaBound *bounds[] = {&range.low, &range.high};

	for (int i = 0; i < ADA_LENGTHOF(bounds); i++)
	{
		AdaBytes value = bounds[i]->value;
		uint8_t *bytes;

		if (value.data == NULL || value.length == (size_t) field->length)
			continue;
		bytes = ada_alloc(arena, field->length);
		memcpy(bytes, value.data,
			   ADA_MIN(value.length, (size_t) field->length));
		*bounds[i] = (AdaBound){ada_bytes(bytes, field->length), true};
	}
	return range;
}

static AdaRemoteSearch *
search_of_set(const Translator *translator, const AdaField *field,
			  const AdaValueSet *set)
{
	AdaArena *arena = translator->arena;
	AdaRemoteSearch *search = new_search(arena);
	bool is_bytes = ada_field_order(field) == ADA_BY_BYTES;
	int step = 2 * set->count <= MAX_TERMS ? 1 : set->count;

	/* Too many ranges become one, from the first to the last. */
	for (int i = 0; i < set->count; i += step)
	{
		AdaRange range = {set->ranges[i].low, set->ranges[i + step - 1].high};

		ada_check_interrupts();
		if (is_bytes)
			range = field->kind == ADA_SUPER ? widen_super(arena, field, range)
											 : widen_text(arena, range);
		if ((is_bytes && translator->request->file->is_in_ebcdic &&
			 field->format != 'W' &&
			 !ada_range_is_point(set->order, &range)) ||
			!write_range(translator, search, field, &range))
			return NULL;
	}
	search->uses_descriptor = ada_field_has(field, ADA_DE);
	search->is_one_value &= search->nterms == 1;
	search->sole_field = step == set->count ? field : NULL;
	return search->nterms > 0 ? search : NULL;
}

/*
 * SQL shows X'00' and stray bytes as U+FFFD, so a value with one sorts
 * elsewhere than its bytes do.  That matters only where the byte comes right
 * after some front part of a bound.  This adds the values that begin so.
 */
static AdaValueSet
with_irregular_after(AdaArena *arena, const AdaValueSet *shown,
					 AdaValueSet set, AdaBytes bound)
{
	for (size_t length = 0; length < ADA_MIN(bound.length, MAX_TEXT_LENGTH);
		 length++)
	{
		AdaBytes front = ada_bytes(bound.data, length);
		AdaValueSet sets[3] = {set};
		AdaValueSet irregular = ada_set_of_prefix(
			arena, followed_by(arena, front, ADA_REPLACEMENT_UTF8));
		AdaRange beyond_ascii = {
			{followed_by(arena, front, "\x80"), true},
			ada_set_of_prefix(arena, front).ranges[0].high};

		if ((bound.data[length] & 0xC0) == 0x80 ||
			ada_set_intersection(arena, shown, &irregular).count == 0)
			continue;

		/* A copy is followed by a NUL. */
		sets[1] = ada_set_of_prefix(
			arena, ada_bytes(ada_bytes_copy(arena, front).data, length + 1));
		sets[2] = ada_set_of_range(arena, ADA_BY_BYTES, beyond_ascii);
		set = ada_set_union(arena, sets, bound.data[length] < 0x80 ? 2 : 3);
	}
	return set;
}

static AdaValueSet
stored_values(AdaArena *arena, const AdaField *field, const AdaValueSet *shown)
{
	AdaValueSet set = *shown;

	if (!ada_compares_as_displayed(field, shown))
		return set;
	for (int i = 0; i < shown->count; i++)
	{
		ada_check_interrupts();
		if (set.count > MAX_TERMS)
			return ada_set_of_all(ADA_BY_BYTES);
		set = with_irregular_after(arena, shown, set,
								   shown->ranges[i].low.value);
		set = with_irregular_after(arena, shown, set,
								   shown->ranges[i].high.value);
	}
	return set;
}

/*
 * Adabas would round a value for G and cut one for TR.  In a superdescriptor,
 * signs and the order of bytes depend on its platform.
 */
static bool
can_be_searched(const AdaField *field)
{
	for (int i = 0; field->kind == ADA_SUPER && i < field->nparts; i++)
	{
		if (field->parts[i].parent->format != 'A')
			return false;
	}
	return field != &ada_isn_field && field->kind <= ADA_SUPER &&
		   field->format != 'G' && !ada_field_has(field, ADA_TR) &&
		   (ada_field_has(field, ADA_DE) ||
			(field->kind == ADA_ELEMENTARY &&
			 !ada_field_has(field, ADA_LA | ADA_LB)));
}

const char *
ada_remote_unknown(const AdaRemoteRequest *request,
				   const AdaCriterion *criterion, AdaComparator *comparator)
{
	const AdaBufferStyle *style = request->style;

	return style != NULL && criterion->test != NULL
			   ? style->show_unknown(style->arg, criterion, comparator)
			   : NULL;
}

/* Only for show: what the search is going to look like. */
static AdaRemoteSearch *
search_of_unknown(const Translator *translator, const AdaField *field,
				  AdaComparator comparator, const char *shown)
{
	AdaRemoteSearch *search = new_search(translator->arena);

	begin_term(search, 'O', shown);
	ada_buffer_printf(&search->search, "%s,%s", field->name,
					  ada_comparator_name(comparator));
	search->nterms = 1;
	search->uses_descriptor = ada_field_has(field, ADA_DE);
	search->sole_field = field;
	search->is_one_value = comparator == ADA_EQ;
	return search;
}

static AdaRemoteSearch *
search_of_leaf(const Translator *translator, const AdaCriterion *leaf)
{
	const AdaField *field = leaf->field;
	AdaComparator comparator;
	const char *unknown;
	AdaValueSet set;

	if (!can_be_searched(field))
		return NULL;
	unknown = ada_remote_unknown(translator->request, leaf, &comparator);
	if (unknown != NULL)
		return search_of_unknown(translator, field, comparator, unknown);
	if (leaf->values.has_null ||
		(ada_field_has(field, ADA_NU) &&
		 ada_set_contains(&leaf->values, ADA_EMPTY)) ||
		(ada_field_is_derived(field) && !ada_set_is_points(&leaf->values)))
		return NULL;
	set = stored_values(translator->arena, field, &leaf->values);
	return search_of_set(translator, field, &set);
}

static void
add_alternative(AdaArena *arena, Alternatives *all, AdaRemoteSearch *search)
{
	ADA_RESERVE(arena, all->items, all->capacity, all->count + 1);
	all->items[all->count++] = search;
	all->nterms += search->nterms;
}

/* D binds tighter than R, so an AND of ORs is multiplied out, if that fits. */
static Alternatives *
both(AdaArena *arena, Alternatives *a, Alternatives *b)
{
	Alternatives *product;

	if (a == NULL || b == NULL)
		return a != NULL ? a : b;
	if (a->nterms * b->count + b->nterms * a->count > MAX_TERMS)
		return a->nterms <= b->nterms ? a : b;
	product = ada_alloc(arena, sizeof(Alternatives));
	for (int i = 0; i < a->count * b->count; i++)
	{
		AdaRemoteSearch *first = a->items[i / b->count];
		AdaRemoteSearch *second = b->items[i % b->count];
		AdaRemoteSearch *search = new_search(arena);

		append_search(search, 'D', first);
		append_search(search, 'D', second);
		search->uses_descriptor =
			first->uses_descriptor || second->uses_descriptor;
		add_alternative(arena, product, search);
	}
	return product;
}

static Alternatives *
translate(const Translator *translator, const AdaCriterion *criterion)
{
	AdaArena *arena = translator->arena;
	Alternatives *all = ada_alloc(arena, sizeof(Alternatives));
	AdaRemoteSearch *search;

	ada_check_stack_depth();
	ada_check_interrupts();
	switch (criterion->kind)
	{
		case ADA_MATCH_VALUES:
			search = search_of_leaf(translator, criterion);
			if (search != NULL)
				add_alternative(arena, all, search);
			break;
		case ADA_MATCH_ALL_OF:
			all = NULL;
			for (int i = 0; i < criterion->noperands; i++)
				all = both(arena, all,
						   translate(translator, criterion->operands[i]));
			return all;
		case ADA_MATCH_ANY_OF:
			for (int i = 0; i < criterion->noperands; i++)
			{
				Alternatives *more =
					translate(translator, criterion->operands[i]);

				if (more == NULL || all->nterms + more->nterms > MAX_TERMS)
					return NULL;
				for (int j = 0; j < more->count; j++)
					add_alternative(arena, all, more->items[j]);
			}
			break;
		default:
			break;
	}
	return all->count > 0 ? all : NULL;
}

AdaRemoteSearch *
ada_remote_search(AdaArena *arena, const AdaRemoteRequest *request,
				  const AdaCriterion *criterion)
{
	Alternatives *all = translate(&(Translator){arena, request}, criterion);
	AdaRemoteSearch *search;

	if (all == NULL || all->count == 1)
		return all != NULL ? all->items[0] : NULL;
	search = new_search(arena);
	search->uses_descriptor = true;
	for (int i = 0; i < all->count; i++)
	{
		append_search(search, 'R', all->items[i]);
		search->uses_descriptor &= all->items[i]->uses_descriptor;
	}
	return search;
}

AdaRemoteSearch *
ada_remote_bounds(AdaArena *arena, const AdaRemoteRequest *request)
{
	const AdaField *field = request->descriptor;

	/* On a mainframe, a single value would only be where the read starts. */
	if (request->values->count != 1 || !can_be_searched(field) ||
		(request->file->is_in_ebcdic && ada_set_is_points(request->values)))
		return NULL;
	return search_of_set(&(Translator){arena, request}, field,
						 request->values);
}
