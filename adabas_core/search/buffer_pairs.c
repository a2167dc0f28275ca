/*
 * buffer_pairs.c
 *	  Writing a criterion as search and value buffers, and reading it back.
 *
 * A search buffer has no brackets, only four levels of connector: Y over R
 * over D over O.  Whatever nests deeper, and whatever it cannot say at all,
 * becomes a search of its own that a command ID refers to.
 */
#include <stdlib.h>

#include "search/search_buffer.h"

/* A larger set is not worth the memory that writing and parsing it takes. */
#define MAX_WRITTEN_RANGES 1000

#define ID_RADIX 36
#define MAX_SAVED (ID_RADIX * ID_RADIX * ID_RADIX)

/* The loosest connector that may still be used. */
typedef enum Level
{
	LEVEL_Y,
	LEVEL_R,
	LEVEL_D,
	LEVEL_TERM
} Level;

typedef struct Writer
{
	const AdaBufferStyle *style;
	AdaArena *arena;
	AdaBufferPairs *pairs;
	AdaError *error;
	bool has_failed;
} Writer;

static void write_criterion(Writer *writer, AdaBufferPair *pair,
							AdaCriterion *criterion, Level level);

static void
append_connector(AdaBufferPair *pair, char connector)
{
	ada_buffer_append(&pair->search,
					  ada_bytes((char[]){',', connector, ','}, 3));
}

static void
append_name(AdaBufferPair *pair, const AdaCriterion *criterion)
{
	ada_buffer_append_string(&pair->search, criterion->field == &ada_isn_field
												? "ISN"
												: criterion->field->name);
	if (criterion->occurrence > 0)
		ada_buffer_printf(&pair->search, "%d", criterion->occurrence);
}

static void
append_comparator(AdaBufferPair *pair, AdaComparator comparator)
{
	if (comparator == ADA_EQ)
		return;
	ada_buffer_append_byte(&pair->search, ',');
	ada_buffer_append_string(&pair->search, ada_comparator_name(comparator));
}

static void
show(AdaBufferPair *pair, const char *text)
{
	ada_buffer_printf(&pair->shown_values, "%s%s",
					  pair->shown_values.length > 0 ? ", " : "", text);
}

static void
show_bytes(Writer *writer, AdaBufferPair *pair, const AdaCodePage *page,
		   AdaBytes bytes)
{
	if (writer->style->show_value != NULL)
		show(pair, writer->style->show_value(page, bytes));
}

/* Text goes as it is, so its length is always said somewhere. */
static void
write_bytes(Writer *writer, AdaBufferPair *pair, const AdaField *field,
			AdaBytes value)
{
	int prefix = ada_field_prefix_length(field);
	uint64_t counted = value.length + prefix;

	if (value.length == 0 ||
		(writer->style->has_length_prefixes && counted >> (8 * prefix) == 0))
	{
		ada_buffer_append_string(&pair->search, ",0");
		while (prefix-- > 0)
			ada_buffer_append_byte(&pair->values,
								   (uint8_t) (counted >> (8 * prefix)));
	}
	else if (value.length != (size_t) field->length)
		ada_buffer_printf(&pair->search, ",%zu", value.length);
	ada_buffer_append(&pair->values, value);
}

/* In the field's own length and format, unless the number needs more room. */
static void
write_number(Writer *writer, AdaBufferPair *pair, const AdaField *field,
			 AdaBytes value)
{
	bool is_float = field->format == 'G';
	double real = is_float ? ada_number_to_double(value) : 0;
	size_t length = field->length;
	char format = field->format;
	AdaError error;

	if (length == 0 || !ada_value_fits(field, value, &error) ||
		(length == sizeof(float) && (float) real != real))
	{
		format = is_float ? 'G' : 'P';
		length = is_float ? sizeof(double) : (ADA_MAX_DIGITS + 1) / 2;
		ada_buffer_printf(&pair->search, ",%zu,%c", length, format);
	}
	if (!ada_value_export(field, format, length, &ada_default_conventions,
						  value, &pair->values, writer->error))
		writer->has_failed = true;
}

static void
write_term(Writer *writer, AdaBufferPair *pair, const AdaCriterion *criterion,
		   AdaComparator comparator, AdaBytes value)
{
	const AdaField *field = criterion->field;
	bool is_bytes = ada_field_order(field) == ADA_BY_BYTES;
	size_t start = pair->values.length;

	append_name(pair, criterion);
	if (is_bytes)
		write_bytes(writer, pair, field, value);
	else
		write_number(writer, pair, field, value);
	append_comparator(pair, comparator);
	show_bytes(
		writer, pair,
		is_bytes && !ada_field_has(field, ADA_NV) ? field->code_page : NULL,
		is_bytes ? value
				 : ada_bytes_after(ada_buffer_bytes(&pair->values), start));
}

static void
write_null_indicator(Writer *writer, AdaBufferPair *pair,
					 const AdaCriterion *criterion, bool is_null)
{
	AdaBytes indicator = ada_bytes(is_null ? "\xFF\xFF" : "\0\0", 2);

	append_name(pair, criterion);
	ada_buffer_append_byte(&pair->search, 'S');
	ada_buffer_append(&pair->values, indicator);
	show_bytes(writer, pair, NULL, indicator);
}

static void
write_range(Writer *writer, AdaBufferPair *pair, const AdaCriterion *criterion,
			const AdaRange *range)
{
	AdaBound low = range->low;
	AdaBound high = range->high;

	if (ada_range_is_point(criterion->values.order, range))
		write_term(writer, pair, criterion, ADA_EQ, low.value);
	else if (low.value.data != NULL && high.value.data != NULL)
	{
		write_term(writer, pair, criterion, low.inclusive ? ADA_EQ : ADA_GT,
				   low.value);
		append_connector(pair, 'S');
		write_term(writer, pair, criterion, high.inclusive ? ADA_EQ : ADA_LT,
				   high.value);
	}
	else if (low.value.data != NULL)
		write_term(writer, pair, criterion, low.inclusive ? ADA_GE : ADA_GT,
				   low.value);
	else if (high.value.data != NULL)
		write_term(writer, pair, criterion, high.inclusive ? ADA_LE : ADA_LT,
				   high.value);
	else if (ada_field_has(criterion->field, ADA_NC) &&
			 criterion->occurrence == 0)
		write_null_indicator(writer, pair, criterion, false);
	else
	{
		write_term(writer, pair, criterion, ADA_EQ, ADA_EMPTY);
		append_connector(pair, 'O');
		write_term(writer, pair, criterion, ADA_NE, ADA_EMPTY);
	}
}

static bool
lacks_one_value(const AdaValueSet *set)
{
	return set->count == 2 && set->ranges[0].low.value.data == NULL &&
		   set->ranges[1].high.value.data == NULL &&
		   ada_value_compare(set->order, set->ranges[0].high.value,
							 set->ranges[1].low.value) == 0;
}

static void
write_values(Writer *writer, AdaBufferPair *pair,
			 const AdaCriterion *criterion)
{
	const AdaValueSet *set = &criterion->values;

	if (lacks_one_value(set))
		write_term(writer, pair, criterion, ADA_NE, set->ranges[0].high.value);
	else
	{
		for (int i = 0; i < set->count; i++)
		{
			ada_check_interrupts();
			if (i > 0)
				append_connector(pair, 'O');
			write_range(writer, pair, criterion, &set->ranges[i]);
		}
	}
	if (set->has_null && set->count > 0)
		append_connector(pair, 'O');
	if (set->has_null)
		write_null_indicator(writer, pair, criterion, true);
}

/* Writes a comparison whose value is not known yet, if that is what this is.
 */
static bool
write_placeholder(Writer *writer, AdaBufferPair *pair,
				  const AdaCriterion *criterion)
{
	const AdaBufferStyle *style = writer->style;
	AdaComparator comparator;
	const char *text =
		style->show_unknown != NULL
			? style->show_unknown(style->arg, criterion, &comparator)
			: NULL;

	if (text == NULL)
		return false;
	append_name(pair, criterion);
	if (ada_field_order(criterion->field) == ADA_BY_BYTES)
		ada_buffer_append_string(&pair->search, ",0");
	append_comparator(pair, comparator);
	show(pair, text);
	return true;
}

static AdaBufferPair *
add_pair(Writer *writer, AdaCriterion *criterion)
{
	AdaBufferPair *pair = ada_alloc(writer->arena, sizeof(AdaBufferPair));
	AdaBufferPairs *pairs = writer->pairs;

	pair->search.arena = pair->values.arena = pair->shown_values.arena =
		writer->arena;
	pair->is_negated = criterion->kind == ADA_MATCH_NOT && pairs->count > 0;
	ADA_RESERVE(writer->arena, pairs->items, pairs->capacity,
				pairs->count + 1);
	return pairs->items[pairs->count++] = pair;
}

static void
write_saved(Writer *writer, AdaBufferPair *pair, AdaCriterion *criterion)
{
	int number = writer->pairs->count;
	AdaBufferPair *saved = add_pair(writer, criterion);

	if (number >= MAX_SAVED)
	{
		ada_error_set_because(writer->error, ADA_RSP_SEARCH_CONTENT,
							  ADA_CAUSE_LIMIT,
							  "condition is too complex for a search buffer");
		writer->has_failed = true;
		return;
	}
	saved->command_id[0] = 'L';
	for (int i = ADA_COMMAND_ID_LENGTH - 1; i > 0; i--, number /= ID_RADIX)
		saved->command_id[i] =
			"0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ"[number % ID_RADIX];
	ada_buffer_printf(&pair->search, "(%s)", saved->command_id);

	if (criterion->kind == ADA_MATCH_VALUES)
		saved->direct = criterion;
	else
	{
		write_criterion(writer, saved,
						saved->is_negated ? criterion->operands[0] : criterion,
						LEVEL_Y);
		ada_buffer_append_byte(&saved->search, '.');
	}
}

/* The level whose connector joins the criterion's operands. */
static Level
level_of(const AdaCriterion *criterion, Level loosest)
{
	if (criterion->kind == ADA_MATCH_ANY_OF)
		return LEVEL_R;
	for (int i = 0; loosest == LEVEL_Y && i < criterion->noperands; i++)
	{
		if (criterion->operands[i]->kind == ADA_MATCH_ANY_OF)
			return LEVEL_Y;
	}
	return LEVEL_D;
}

static void
write_criterion(Writer *writer, AdaBufferPair *pair, AdaCriterion *criterion,
				Level level)
{
	Level own;

	ada_check_stack_depth();
	if (criterion->kind == ADA_MATCH_VALUES)
	{
		if (criterion->test == NULL &&
			criterion->values.count <= MAX_WRITTEN_RANGES)
			write_values(writer, pair, criterion);
		else if (criterion->test == NULL ||
				 !write_placeholder(writer, pair, criterion))
			write_saved(writer, pair, criterion);
		return;
	}
	own = level_of(criterion, level);
	if (criterion->kind == ADA_MATCH_NOT || own < level)
	{
		write_saved(writer, pair, criterion);
		return;
	}
	for (int i = 0; i < criterion->noperands; i++)
	{
		if (i > 0)
			append_connector(pair, "YRD"[own]);
		write_criterion(writer, pair, criterion->operands[i], own + 1);
	}
}

typedef struct Binding
{
	const AdaBufferPairs *pairs;
	const AdaFdt *fdt;
} Binding;

/* The first pair has an empty command ID. */
static AdaCriterion *
bind_pair(void *arg, AdaArena *arena, const char *command_id, AdaError *error)
{
	Binding *binding = arg;
	long number =
		command_id[0] != '\0' ? strtol(command_id + 1, NULL, ID_RADIX) : 0;
	AdaBufferPair *pair = binding->pairs->items[number];
	AdaBytes values = ada_buffer_bytes(&pair->values);
	AdaCriterion *criterion = pair->direct;
	const AdaSearchBuffer *search;
	AdaCriterion *negation;

	ada_check_stack_depth();
	if (criterion != NULL)
		return criterion;
	search = ada_search_buffer_parse(arena, binding->fdt,
									 ada_buffer_bytes(&pair->search),
									 ADA_SQL_RULES, error);
	if (search != NULL)
		criterion = ada_search_buffer_bind(arena, search, &values, bind_pair,
										   binding, error);
	if (criterion == NULL || !pair->is_negated)
		return criterion;
	negation = ada_criterion(arena, ADA_MATCH_NOT);
	ada_criterion_add(arena, negation, criterion);
	return negation;
}

bool
ada_buffers_write(AdaArena *arena, AdaCriterion *criterion,
				  const AdaBufferStyle *style, AdaBufferPairs *pairs,
				  AdaError *error)
{
	Writer writer = {style, arena, pairs, error, false};
	AdaBufferPair *pair;

	*pairs = (AdaBufferPairs){0};
	pair = add_pair(&writer, criterion);
	write_criterion(&writer, pair, criterion, LEVEL_Y);
	ada_buffer_append_byte(&pair->search, '.');
	if (writer.has_failed || style->fdt == NULL)
		return !writer.has_failed;
	pairs->meaning =
		bind_pair(&(Binding){pairs, style->fdt}, arena, "", error);
	return pairs->meaning != NULL;
}
