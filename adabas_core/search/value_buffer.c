/*
 * value_buffer.c
 *	  Binding a parsed search buffer to its values.
 *
 * Connectors bind in the order S, N, O, D, R, Y.  The first three combine
 * values, and the last three combine records: for an MU field, a range needs
 * one value within it, whereas GE and LE joined by D may be met by two.
 */
#include "search/search_buffer.h"

typedef struct Binder
{
	AdaArena *arena;
	AdaSearchRules rules;
	AdaConventions conventions;
	const AdaSearchTerm *first;
	const AdaSearchTerm *next;
	const AdaSearchTerm *end;
	AdaBytes *values;
	size_t total_length;
	AdaCommandIdResolver resolve;
	void *resolve_arg;
	AdaError *error;
} Binder;

AdaValueSet
ada_visible_values(AdaArena *arena, const AdaField *field)
{
	AdaOrder order = ada_field_order(field);

	/*
	 * The mainframe searches the records for a non-descriptor, empty or not.
	 */
	if (field->kind != ADA_ELEMENTARY || !ada_field_has(field, ADA_NU) ||
		(!ada_field_has(field, ADA_DE) && field->file_code_page->is_ebcdic))
		return ada_set_of_all(order);
	return ada_set_comparing(
		arena, order, order == ADA_BY_BYTES ? ADA_GT : ADA_NE, ADA_EMPTY);
}

static bool
next_is(const Binder *binder, char connector)
{
	return binder->next < binder->end && binder->next->connector == connector;
}

static bool
take_bytes(Binder *binder, const AdaSearchTerm *term, size_t length,
		   AdaBytes *bytes)
{
	if (length > binder->values->length)
	{
		ada_error_set(binder->error, ADA_RSP_SEARCH_LENGTH,
					  "value buffer is too short for field %s",
					  ada_field_label(term->field).text);
		ada_error_detail(
			binder->error,
			"Term %d needs %zu bytes at offset %zu, and %zu are left.",
			(int) (term - binder->first) + 1, length,
			binder->total_length - binder->values->length,
			binder->values->length);
		return false;
	}
	*bytes = length > 0 ? ada_take_bytes(binder->values, length) : ADA_EMPTY;
	return true;
}

/* Takes a value of fixed length, or one led by a length that counts itself. */
static bool
take_value(Binder *binder, const AdaSearchTerm *term, AdaBytes *bytes)
{
	size_t prefix =
		ada_field_prefix_length(ada_search_value_field(term->field));
	size_t length;

	if (term->length > 0)
		return take_bytes(binder, term, term->length, bytes);
	if (!take_bytes(binder, term, prefix, bytes))
		return false;
	length = ada_unsigned_read(bytes->data, prefix,
							   binder->conventions.little_endian);
	if (length < prefix)
		return ada_fail(
			binder->error, ADA_RSP_DATA,
			"length %zu of the value for field %s does not count itself",
			length, ada_field_label(term->field).text);
	return take_bytes(binder, term, length - prefix, bytes);
}

/* From the mask of the term to that of its field, dropping what is finer. */
static bool
convert_mask(Binder *binder, const AdaSearchTerm *term, AdaBuffer *value)
{
	AdaInteger integer;
	AdaMoment moment;
	AdaNumber number;
	bool exact;

	if (value->length == 0 && ada_masks[term->mask].zero_is_null)
		return true;
	if (!ada_number_to_integer(ada_buffer_bytes(value), &integer) ||
		!ada_moment_of_number(term->mask, integer, &moment) ||
		!ada_number_of_moment(ada_field_mask(term->field), moment, &integer,
							  &exact))
		return ada_fail_because(
			binder->error, ADA_RSP_CONVERSION, ADA_CAUSE_DATE,
			"invalid %s value for field %s", ada_masks[term->mask].name,
			ada_field_label(term->field).text);
	number = ada_number_of_integer(integer);
	ada_buffer_assign(value, ada_number_bytes(&number));
	return true;
}

/* Takes a term's value, in the form that the field's values compare in. */
static bool
bind_value(Binder *binder, const AdaSearchTerm *term, AdaBytes *value)
{
	const AdaField *given = ada_search_value_field(term->field);
	AdaBuffer stored = {.arena = binder->arena};
	AdaBuffer derived = {.arena = binder->arena};
	AdaBytes bytes;

	if (!take_value(binder, term, &bytes))
		return false;
	if (binder->rules == ADA_SQL_RULES &&
		ada_field_order(given) == ADA_BY_BYTES)
	{
		*value = ada_bytes_copy(binder->arena, bytes);
		return true;
	}
	if (!ada_value_import(given, term->format, &binder->conventions, bytes,
						  &stored, binder->error) ||
		(term->mask != ADA_MASK_NONE && !convert_mask(binder, term, &stored)))
		return false;
	*value = ada_value_significant(given, ada_buffer_bytes(&stored));
	if (given != term->field)
		*value = ada_derive_value(term->field, *value, &derived);
	return true;
}

static bool
bind_null_indicator(Binder *binder, const AdaSearchTerm *term,
					AdaValueSet *set)
{
	AdaBytes indicator;
	bool is_null;

	if (!take_bytes(binder, term, 2, &indicator))
		return false;
	is_null = memcmp(indicator.data, "\xFF\xFF", 2) == 0;
	if (!is_null && memcmp(indicator.data, "\0\0", 2) != 0)
		return ada_fail(
			binder->error, ADA_RSP_DATA,
			"null indicator of field %s is %s, neither FF FF nor 00 00",
			ada_field_label(term->field).text, ada_hex(indicator).text);
	*set = ada_set_of_all(ada_field_order(term->field));
	if (is_null == (term->comparator == ADA_EQ))
		*set = ada_set_complement(binder->arena, set);
	return true;
}

/* One term, or two joined by S. */
static bool
bind_range(Binder *binder, AdaValueSet *set)
{
	const AdaSearchTerm *term = binder->next++;
	AdaOrder order = ada_field_order(term->field);
	AdaRange range;

	if (term->is_null_indicator)
		return bind_null_indicator(binder, term, set);
	if (!bind_value(binder, term, &range.low.value))
		return false;
	if (!next_is(binder, 'S'))
	{
		*set = ada_set_comparing(binder->arena, order, term->comparator,
								 range.low.value);
		return true;
	}
	range.low.inclusive = term->comparator != ADA_GT;
	range.high.inclusive = binder->next->comparator != ADA_LT;
	if (!bind_value(binder, binder->next++, &range.high.value))
		return false;
	if (ada_value_compare(order, range.low.value, range.high.value) > 0)
		return ada_fail(binder->error, ADA_RSP_SEARCH_CONTENT,
						"range of field %s ends before it begins",
						ada_field_label(term->field).text);
	*set = ada_set_of_range(binder->arena, order, range);
	return true;
}

/* A range, less whatever N excludes. */
static bool
bind_exclusions(Binder *binder, AdaValueSet *set)
{
	AdaValueSet *excluded = NULL;
	AdaValueSet allowed;
	int capacity = 0;
	int count = 0;

	if (!bind_range(binder, set))
		return false;
	for (; next_is(binder, 'N'); count++)
	{
		ADA_RESERVE(binder->arena, excluded, capacity, count + 1);
		if (!bind_range(binder, &excluded[count]))
			return false;
	}
	if (count > 0)
	{
		allowed = ada_set_union(binder->arena, excluded, count);
		allowed = ada_set_complement(binder->arena, &allowed);
		*set = ada_set_intersection(binder->arena, set, &allowed);
	}
	return true;
}

/* Terms of one field and occurrence, joined by O. */
static AdaCriterion *
bind_alternatives(Binder *binder)
{
	const AdaSearchTerm *term = binder->next;
	const AdaField *field = term->field;
	AdaValueSet *sets = NULL;
	AdaCriterion *criterion;
	int capacity = 0;
	int count = 0;

	do
	{
		ada_check_interrupts();
		ADA_RESERVE(binder->arena, sets, capacity, count + 1);
		if (!bind_exclusions(binder, &sets[count++]))
			return NULL;
	} while (next_is(binder, 'O') &&
			 binder->next->occurrence == term->occurrence);

	criterion =
		ada_criterion_of_values(binder->arena, field, term->occurrence,
								ada_set_union(binder->arena, sets, count));
	if (binder->rules == ADA_ADABAS_RULES)
	{
		AdaValueSet visible = ada_visible_values(binder->arena, field);

		visible.has_null = true;
		criterion->values =
			ada_set_intersection(binder->arena, &criterion->values, &visible);
	}
	else
		criterion->as_displayed =
			ada_compares_as_displayed(field, &criterion->values);
	return criterion;
}

static AdaCriterion *
bind_operand(Binder *binder)
{
	const AdaSearchTerm *term = binder->next;

	if (term->field != NULL)
		return bind_alternatives(binder);
	binder->next++;
	if (binder->resolve != NULL)
		return binder->resolve(binder->resolve_arg, binder->arena,
							   term->command_id, binder->error);
	ada_error_set(binder->error, ADA_RSP_SEARCH_COMMAND_ID,
				  "no ISN list is saved under command ID \"%s\"",
				  term->command_id);
	return NULL;
}

/*
 * Two tests of a field that has one value are one test: GE and LE are a range.
 */
static bool
are_one_test(const AdaCriterion *a, const AdaCriterion *b)
{
	return a->kind == ADA_MATCH_VALUES && b->kind == ADA_MATCH_VALUES &&
		   a->field == b->field && !ada_field_repeats(a->field) &&
		   a->test == NULL && b->test == NULL;
}

/*
 * Joins such tests at the end of an AND.  While more may follow, a large set
 * waits for one of its own size, so that a long chain takes n log n time.
 */
static void
join_last_tests(Binder *binder, AdaCriterion *all, bool more_may_follow)
{
	for (; all->noperands >= 2; all->noperands--)
	{
		const AdaCriterion *a = all->operands[all->noperands - 2];
		const AdaCriterion *b = all->operands[all->noperands - 1];
		AdaCriterion *both;

		if (!are_one_test(a, b) ||
			(more_may_follow && a->values.count > 2 * b->values.count))
			break;
		both = ada_criterion_of_values(
			binder->arena, a->field, 0,
			ada_set_intersection(binder->arena, &a->values, &b->values));
		both->as_displayed = a->as_displayed && b->as_displayed;
		all->operands[all->noperands - 2] = both;
	}
}

/* "connectors" are those that are still to be bound, loosest first. */
static AdaCriterion *
bind_level(Binder *binder, const char *connectors)
{
	char connector = connectors[0];
	bool is_and = connector == 'Y' || connector == 'D';
	AdaCriterion *operand;
	AdaCriterion *result;

	if (connector == '\0')
		return bind_operand(binder);
	operand = bind_level(binder, connectors + 1);
	if (operand == NULL || !next_is(binder, connector))
		return operand;

	result = ada_criterion(binder->arena,
						   is_and ? ADA_MATCH_ALL_OF : ADA_MATCH_ANY_OF);
	ada_criterion_add(binder->arena, result, operand);
	while (next_is(binder, connector))
	{
		operand = bind_level(binder, connectors + 1);
		if (operand == NULL)
			return NULL;
		if (is_and)
			join_last_tests(
				binder, result,
				are_one_test(result->operands[result->noperands - 1],
							 operand));
		ada_criterion_add(binder->arena, result, operand);
	}
	if (is_and)
		join_last_tests(binder, result, false);
	return result;
}

AdaCriterion *
ada_search_buffer_bind(AdaArena *arena, const AdaSearchBuffer *search,
					   AdaBytes *value_buffer, AdaCommandIdResolver resolve,
					   void *resolve_arg, AdaError *error)
{
	Binder binder = {.arena = arena,
					 .rules = search->rules,
					 .conventions = search->conventions,
					 .first = search->terms,
					 .next = search->terms,
					 .end = search->terms + search->nterms,
					 .values = value_buffer,
					 .total_length = value_buffer->length,
					 .resolve = resolve,
					 .resolve_arg = resolve_arg,
					 .error = error};
	AdaAsciiSide side;

	if (search->conventions.ascii_side != NULL)
	{
		side = (AdaAsciiSide){search->conventions.ascii_side->page, true,
							  .utf8.arena = arena, .recoded.arena = arena};
		binder.conventions.ascii_side = &side;
	}
	return bind_level(&binder, "YRDO");
}

AdaCriterion *
ada_criterion_of_buffers(AdaArena *arena, const AdaFdt *fdt,
						 AdaBytes search_buffer, AdaBytes value_buffer,
						 AdaError *error)
{
	AdaSearchBuffer *search = ada_search_buffer_parse(
		arena, fdt, search_buffer, ADA_ADABAS_RULES, error);

	return search != NULL
			   ? ada_search_buffer_bind(arena, search, &value_buffer, NULL,
										NULL, error)
			   : NULL;
}
