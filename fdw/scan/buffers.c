/*
 * buffers.c
 *	  Writing a criterion as search and value buffers.
 *
 * A search buffer has no brackets, only four levels of connector: Y over R
 * over D over O.  Whatever nests deeper, and whatever it cannot say at all,
 * becomes a search of its own that a command ID refers to.
 */
#include "postgres.h"

#include "mb/pg_wchar.h"
#include "miscadmin.h"
#include "utils/builtins.h"
#include "utils/memutils.h"

#include "base/host.h"
#include "base/utf8.h"
#include "scan/buffers.h"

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
	const BufferStyle *style;
	List *pairs;
} Writer;

static void write_criterion(Writer *writer, BufferPair *pair,
							AdaCriterion *criterion, Level level);

static void
append_text(AdaBuffer *out, const char *text)
{
	ada_buffer_append(out, ada_bytes_of_string(text));
}

static void
append_connector(BufferPair *pair, char connector)
{
	ada_buffer_append(&pair->search,
					  ada_bytes((char[]){',', connector, ','}, 3));
}

static void
append_name(BufferPair *pair, const AdaCriterion *criterion)
{
	append_text(&pair->search, name_in_buffer(criterion->field));
	if (criterion->occurrence > 0)
		ada_buffer_printf(&pair->search, "%d", criterion->occurrence);
}

static void
append_comparator(BufferPair *pair, AdaComparator comparator)
{
	if (comparator == ADA_EQ)
		return;
	ada_buffer_append_byte(&pair->search, ',');
	append_text(&pair->search, ada_comparator_name(comparator));
}

static void
show(BufferPair *pair, const char *text)
{
	ada_buffer_printf(&pair->shown_values, "%s%s",
					  pair->shown_values.length > 0 ? ", " : "", text);
}

/* The text that bytes stand for, if all of it is printable; else NULL. */
static const char *
printable_text(const AdaCodePage *page, AdaBytes bytes)
{
	AdaBuffer text = {.arena = current_arena()};

	ada_code_page_decode(page, bytes, &text);
	for (size_t i = 0; i < text.length; i++)
	{
		if (text.data[i] < ' ' || text.data[i] == 0x7F ||
			(IS_HIGHBIT_SET(text.data[i]) && GetDatabaseEncoding() != PG_UTF8))
			return NULL;
	}
	return strstr(ada_buffer_string(&text), ADA_REPLACEMENT_UTF8) == NULL
			   ? ada_buffer_string(&text)
			   : NULL;
}

static void
show_bytes(BufferPair *pair, const AdaCodePage *page, AdaBytes bytes)
{
	const char *text = page != NULL ? printable_text(page, bytes) : NULL;

	show(pair, text != NULL ? quote_literal_cstr(text) : "X'");
	for (size_t i = 0; text == NULL && i < bytes.length; i++)
		ada_buffer_printf(&pair->shown_values, "%02X", bytes.data[i]);
	if (text == NULL)
		ada_buffer_append_byte(&pair->shown_values, '\'');
}

/* Text goes as it is, so its length is always said somewhere. */
static void
write_bytes(const Writer *writer, BufferPair *pair, const AdaField *field,
			AdaBytes value)
{
	int prefix = ada_field_prefix_length(field);
	uint64 counted = value.length + prefix;

	if (value.length == 0 ||
		(writer->style->has_length_prefixes && counted >> (8 * prefix) == 0))
	{
		append_text(&pair->search, ",0");
		while (prefix-- > 0)
			ada_buffer_append_byte(&pair->values,
								   (uint8) (counted >> (8 * prefix)));
	}
	else if (value.length != (size_t) field->length)
		ada_buffer_printf(&pair->search, ",%zu", value.length);
	ada_buffer_append(&pair->values, value);
}

/* In the field's own length and format, unless the number needs more room. */
static void
write_number(BufferPair *pair, const AdaField *field, AdaBytes value)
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
						  value, &pair->values, &error))
		raise_engine_error(&error);
}

static void
write_term(const Writer *writer, BufferPair *pair,
		   const AdaCriterion *criterion, AdaComparator comparator,
		   AdaBytes value)
{
	const AdaField *field = criterion->field;
	bool is_bytes = ada_field_order(field) == ADA_BY_BYTES;
	size_t start = pair->values.length;

	append_name(pair, criterion);
	if (is_bytes)
		write_bytes(writer, pair, field, value);
	else
		write_number(pair, field, value);
	append_comparator(pair, comparator);
	if (writer->style->show_expr != NULL)
		show_bytes(pair,
				   is_bytes && !ada_field_has(field, ADA_NV) ? field->code_page
															 : NULL,
				   is_bytes ? value
							: ada_bytes_after(ada_buffer_bytes(&pair->values),
											  start));
}

static void
write_null_indicator(const Writer *writer, BufferPair *pair,
					 const AdaCriterion *criterion, bool is_null)
{
	AdaBytes indicator = ada_bytes(is_null ? "\xFF\xFF" : "\0\0", 2);

	append_name(pair, criterion);
	ada_buffer_append_byte(&pair->search, 'S');
	ada_buffer_append(&pair->values, indicator);
	if (writer->style->show_expr != NULL)
		show_bytes(pair, NULL, indicator);
}

static void
write_range(const Writer *writer, BufferPair *pair,
			const AdaCriterion *criterion, const AdaRange *range)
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
write_values(const Writer *writer, BufferPair *pair,
			 const AdaCriterion *criterion)
{
	const AdaValueSet *set = &criterion->values;

	if (lacks_one_value(set))
		write_term(writer, pair, criterion, ADA_NE, set->ranges[0].high.value);
	else
	{
		for (int i = 0; i < set->count; i++)
		{
			CHECK_FOR_INTERRUPTS();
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

/*
 * Shows a comparison whose value will come from another plan node, if that is
 * what this is.
 */
static bool
write_placeholder(const Writer *writer, BufferPair *pair,
				  const AdaCriterion *criterion)
{
	const LeafTest *test = criterion->test_arg;
	const Condition *leaf = test->leaf;

	if (!test->has_unknown || leaf->kind != CONDITION_SOME ||
		leaf->occurrence != NULL || leaf->compiled->kind != TEST_COMPARE)
		return false;
	append_name(pair, criterion);
	if (ada_field_order(criterion->field) == ADA_BY_BYTES)
		append_text(&pair->search, ",0");
	append_comparator(pair, leaf->compiled->comparator);
	show(pair, writer->style->show_expr(writer->style->show_arg,
										leaf->compiled->argument));
	return true;
}

static BufferPair *
add_pair(Writer *writer, AdaCriterion *criterion)
{
	BufferPair *pair = palloc0(sizeof(BufferPair));

	pair->search.arena = pair->values.arena = pair->shown_values.arena =
		current_arena();
	pair->is_negated =
		criterion->kind == ADA_MATCH_NOT && writer->pairs != NIL;
	writer->pairs = lappend(writer->pairs, pair);
	return pair;
}

static void
write_saved(Writer *writer, BufferPair *pair, AdaCriterion *criterion)
{
	int number = list_length(writer->pairs);
	BufferPair *saved = add_pair(writer, criterion);

	if (number >= MAX_SAVED)
		ereport(ERROR, (errcode(ERRCODE_STATEMENT_TOO_COMPLEX),
						errmsg("condition is too complex for a search buffer"),
						errhint("Set adabas_fdw.pushdown to off.")));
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
write_criterion(Writer *writer, BufferPair *pair, AdaCriterion *criterion,
				Level level)
{
	Level own;

	check_stack_depth();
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

List *
buffers_write(AdaCriterion *criterion, const BufferStyle *style)
{
	Writer writer = {style, NIL};
	BufferPair *pair = add_pair(&writer, criterion);

	write_criterion(&writer, pair, criterion, LEVEL_Y);
	ada_buffer_append_byte(&pair->search, '.');
	return writer.pairs;
}

typedef struct Binding
{
	List *pairs;
	const ParsedBuffers *parsed;
} Binding;

static AdaCriterion *resolve(void *arg, AdaArena *arena,
							 const char *command_id, AdaError *error);

static AdaCriterion *
bind_pair(Binding *binding, int number, AdaError *error)
{
	BufferPair *pair = list_nth(binding->pairs, number);
	AdaBytes values = ada_buffer_bytes(&pair->values);
	AdaCriterion *criterion;
	AdaCriterion *negation;

	check_stack_depth();
	if (pair->direct != NULL)
	{
		criterion = pair->direct;
		criterion->as_displayed =
			ada_compares_as_displayed(criterion->field, &criterion->values);
		return criterion;
	}
	criterion = ada_search_buffer_bind(current_arena(),
									   binding->parsed->searches[number],
									   &values, resolve, binding, error);
	if (criterion == NULL || !pair->is_negated)
		return criterion;
	negation = ada_criterion(current_arena(), ADA_MATCH_NOT);
	ada_criterion_add(current_arena(), negation, criterion);
	return negation;
}

static AdaCriterion *
resolve(void *arg, AdaArena *arena, const char *command_id, AdaError *error)
{
	return bind_pair(arg, (int) strtol(command_id + 1, NULL, ID_RADIX), error);
}

static void
parse_pairs(List *pairs, const AdaFdt *fdt, ParsedBuffers *parsed)
{
	AdaArena *arena = arena_of(parsed->context);
	AdaError error;
	ListCell *cell;

	parsed->searches =
		ada_alloc(arena, sizeof(AdaSearchBuffer *) * list_length(pairs));
	foreach(cell, pairs)
	{
		BufferPair *pair = lfirst(cell);
		AdaSearchBuffer **search =
			&parsed->searches[foreach_current_index(cell)];

		if (pair->direct != NULL)
			continue;
		*search = ada_search_buffer_parse(arena, fdt,
										  ada_buffer_bytes(&pair->search),
										  ADA_SQL_RULES, &error);
		if (*search == NULL)
			raise_engine_error(&error);
	}
}

AdaCriterion *
buffers_bind(List *pairs, const AdaFdt *fdt, ParsedBuffers *parsed)
{
	AdaBuffer texts = {.arena = current_arena()};
	AdaCriterion *criterion;
	AdaError error;
	ListCell *cell;

	if (pairs == NIL)
		elog(ERROR, "no search buffer to bind");
	foreach(cell, pairs)
	{
		ada_buffer_append(
			&texts, ada_buffer_bytes(&((BufferPair *) lfirst(cell))->search));
		ada_buffer_append_byte(&texts, ' ');
	}
	if (!ada_bytes_equal(ada_buffer_bytes(&texts), parsed->texts))
	{
		parsed->texts = ADA_ABSENT;
		MemoryContextReset(parsed->context);
		parse_pairs(pairs, fdt, parsed);
		parsed->texts = ada_bytes_copy(arena_of(parsed->context),
									   ada_buffer_bytes(&texts));
	}
	criterion = bind_pair(&(Binding){pairs, parsed}, 0, &error);
	if (criterion == NULL)
		raise_engine_error(&error);
	return criterion;
}
