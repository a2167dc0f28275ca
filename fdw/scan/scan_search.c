/*
 * scan_search.c
 *	  What a scan searches for now, both to run it and to show it.
 */
#include "postgres.h"

#include "base/host.h"
#include "scan/scan.h"

static AdaCriterion *
criterion_of(TableScan *scan, Condition *condition, bool is_explaining)
{
	Evaluator evaluator = {.parent = &scan->node->ss.ps,
						   .is_explaining = is_explaining,
						   .reader = is_explaining ? NULL : scan->reader};

	if (condition == NULL)
		return ada_criterion(current_arena(), ADA_MATCH_ALL_OF);
	return ada_choose_derived(scan->reader, current_arena(),
							  condition_to_criterion(condition, &evaluator));
}

AdaCriterion *
scan_criterion(TableScan *scan, bool is_explaining)
{
	return criterion_of(scan, scan->condition, is_explaining);
}

AdaBufferPairs
scan_buffers(AdaCriterion *criterion, const AdaBufferStyle *style)
{
	AdaBufferPairs pairs = {0};
	AdaError error;

	if (criterion_is_constant(criterion, true) ||
		criterion_is_constant(criterion, false) ||
		ada_buffers_write(current_arena(), criterion, style, &pairs, &error))
		return pairs;
	if (error.cause == ADA_CAUSE_LIMIT)
		ereport(ERROR, errcode(ERRCODE_STATEMENT_TOO_COMPLEX),
				errmsg("%s", error.message),
				errhint("Set adabas_fdw.pushdown to off."));
	raise_engine_error(&error);
}

/* Collects the fields that it tests, and says whether it has a parameter. */
static bool
survey(const Condition *condition, List **fields)
{
	bool has_parameter = has_exec_param((Node *) condition->test) ||
						 has_exec_param((Node *) condition->occurrence);
	ListCell *cell;

	check_stack_depth();
	if (condition->column != NULL)
		*fields = lappend(*fields, (void *) condition->column->source.field);
	foreach(cell, condition->operands)
		has_parameter |= survey(lfirst(cell), fields);
	return has_parameter;
}

/* Could one range of one list answer for both? */
static bool
go_together(const AdaFdt *fdt, const AdaField *a, const AdaField *b)
{
	for (int i = 0; a != b && i < fdt->ndescriptors; i++)
	{
		const AdaField *descriptor = fdt->descriptors[i];
		bool has_a = false;
		bool has_b = false;

		for (int part = 0; part < descriptor->nparts; part++)
		{
			has_a |= descriptor->parts[part].parent == a;
			has_b |= descriptor->parts[part].parent == b;
		}
		if (has_a && has_b)
			return true;
	}
	return a == b;
}

void
scan_split_condition(TableScan *scan)
{
	List *all = scan->condition->kind == CONDITION_AND
					? scan->condition->operands
					: NIL;
	List *varying_fields = NIL;
	List *standing = NIL;
	ListCell *cell;

	foreach(cell, all)
	{
		List *fields = NIL;

		if (survey(lfirst(cell), &fields))
			varying_fields = list_concat(varying_fields, fields);
	}
	foreach(cell, all)
	{
		List *fields = NIL;
		bool varies = survey(lfirst(cell), &fields);
		ListCell *own;
		ListCell *other;

		foreach(own, fields)
		{
			foreach(other, varying_fields)
				varies |= go_together(scan->table->map->fdt, lfirst(own),
									  lfirst(other));
		}
		if (!varies)
			standing = lappend(standing, lfirst(cell));
	}
	if (standing == NIL)
		return;
	scan->standing = condition_of_all(standing);
	scan->varying = condition_of_all(list_difference_ptr(all, standing));
}

/*
 * What the engine is to search for; NULL for all records.  At first it reads
 * that from the buffers that EXPLAIN shows.  A rescan skips them, since
 * writing and parsing them would take longer than its search.
 */
static const AdaCriterion *
pass_to_engine(TableScan *scan, Condition *condition, bool *finds_nothing)
{
	AdaCriterion *criterion = criterion_of(scan, condition, false);
	AdaBufferStyle style = {.has_length_prefixes = scan->has_parameters,
							.fdt = scan->table->file->fdt};

	*finds_nothing = criterion_is_constant(criterion, false);
	if (*finds_nothing || criterion_is_constant(criterion, true))
		return NULL;
	return scan->has_searched ? criterion
							  : scan_buffers(criterion, &style).meaning;
}

bool
scan_prepare_search(TableScan *scan)
{
	bool finds_nothing = false;

	if (scan->standing != NULL && !scan->has_searched)
	{
		MemoryContext caller = MemoryContextSwitchTo(scan->context);

		scan->options.standing =
			pass_to_engine(scan, scan->standing, &scan->never_finds);
		ada_reader_configure(scan->reader, &scan->options);
		MemoryContextSwitchTo(caller);
	}
	if (!scan->never_finds)
		scan->criterion = pass_to_engine(scan, scan->varying, &finds_nothing);
	scan->has_searched = true;
	return !scan->never_finds && !finds_nothing;
}

bool
scan_want_only(TableScan *scan, List *columns)
{
	AdaReaderOptions *options = &scan->options;
	ListCell *cell;

	options->wants_few_fields = true;
	options->nfields = 0;
	foreach(cell, columns)
	{
		const Column *column = lfirst(cell);
		const AdaField *field = column->source.field;
		int at = 0;

		if (column->kind == COLUMN_ISN)
			continue;
		options->wants_few_fields = column_is_in_lists(column) &&
									options->nfields < ADA_MAX_WANTED_FIELDS;
		if (!options->wants_few_fields)
			break;
		while (at < options->nfields &&
			   options->fields[at]->slot < field->slot)
			at++;
		if (at < options->nfields && options->fields[at] == field)
			continue;
		for (int i = options->nfields++; i > at; i--)
			options->fields[i] = options->fields[i - 1];
		options->fields[at] = field;
	}
	ada_reader_configure(scan->reader, options);
	return options->wants_few_fields;
}
