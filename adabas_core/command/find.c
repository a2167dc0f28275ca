/*
 * find.c
 *	  The commands that make ISN lists: S1, S2, S4, S5, S8 and S9.
 *
 * They differ in how they get their list, and deliver it alike.  Under a
 * command ID, what does not fit the ISN buffer is kept for further calls.
 */
#include "command/command.h"

#include <stdlib.h>

#define PORTION 1024

typedef bool (*ListMaker)(AdaCommand *command, AdaResultList *list);

/* Fills the ISN buffer, and reads the first record if that is asked for. */
static bool
deliver(AdaCommand *command, const AdaResultList *list, AdaResultPlace *place,
		uint64_t *delivered)
{
	AdaBuffer *out = &command->isn_buffer;
	size_t room = command->call->isn_room;
	AdaResultPlace second = *place;
	AdaIsn first = 0;
	AdaRecord record;
	int count;

	if (ada_result_read(list, false, &second, &first, 1) > 0 &&
		(command->format != NULL || command->access != ADA_TO_READ) &&
		!(ada_command_fetch(command, first, &record) &&
		  ada_command_put_record(command, &record)))
		return false;
	command->result->isn = first;
	*delivered = 0;
	do
	{
		AdaIsn *isns =
			(AdaIsn *) ada_buffer_reserve(out, sizeof(AdaIsn) * PORTION);

		ada_check_interrupts();
		count =
			room > *delivered
				? ada_result_read(list, false, place, isns,
								  (int) ADA_MIN(room - *delivered, PORTION))
				: 0;
		out->length += sizeof(AdaIsn) * count;
		*delivered += count;
	} while (count > 0);
	return true;
}

static bool
is_at_end(const AdaResultList *list, AdaResultPlace place)
{
	AdaIsn isn;

	return ada_result_read(list, false, &place, &isn, 1) == 0;
}

static void
step(const AdaResultList *list, AdaResultPlace *place)
{
	AdaIsn isn;

	ada_result_read(list, false, place, &isn, 1);
}

static bool
deliver_more(AdaCommand *command, AdaCommandId *id)
{
	AdaProgress *progress = &id->progress;
	AdaIsn after = command->call->isn_lower_limit;
	AdaResultPlace place = progress->is_saved ? 0 : progress->list_place;

	if (progress->is_saved && after != 0 &&
		!ada_result_place_after(&progress->list, after, &place))
		return ada_fail(command->error, ADA_RSP_ISN_LOWER_LIMIT,
						"ISN %u is not in list \"%s\"", after, id->name);
	if (place > 0 && is_at_end(&progress->list, place))
	{
		if (!progress->is_saved)
			ada_progress_end(id);
		return ada_fail(command->error, ADA_RSP_END, "end of list");
	}
	if (!deliver(command, &progress->list, &place, &command->result->quantity))
		return false;

	/* With no ISN buffer, the control block carries one ISN. */
	if (command->call->isn_room == 0 && command->result->isn != 0)
	{
		step(&progress->list, &place);
		command->result->quantity = 1;
	}
	progress->list_place = place;
	if (!progress->is_saved && is_at_end(&progress->list, place))
		ada_progress_end(id);
	return true;
}

/*
 * An ISN buffer without a limit takes every ISN, which in Adabas would use the
 * list up.  We keep it for L1 all the same, as if there had been no buffer.
 *
 * L1 goes on after the ISNs in the buffer.  If there are none, it skips the
 * record that the search has read, but begins a saved list at its first.
 */
static void
keep(AdaCommand *command, const AdaResultList *list, AdaResultPlace place)
{
	AdaProgress progress = {
		.kind = ADA_PROGRESS_LIST,
		.list = *list,
		.made_by = command->call->command[1],
		.is_saved = ada_has_option(command, 'H'),
		.is_delivered = command->call->isn_room == ADA_UNLIMITED,
	};

	progress.list_place = progress.is_delivered ? 0 : place;
	if (progress.list_place == 0 && command->format != NULL &&
		!progress.is_saved)
		step(list, &progress.list_place);
	if (progress.is_saved || progress.is_delivered || !is_at_end(list, place))
		ada_progress_set(ada_command_enter_id(command), &progress);
	else if (ada_command_id(command) != NULL)
		ada_progress_end(ada_command_id(command));
}

/* S8 and S9 may put their result in the place of one of their inputs. */
static bool
continues(const AdaCommand *command, const AdaProgress *progress)
{
	char digit = command->call->command[1];

	return progress->kind == ADA_PROGRESS_LIST &&
		   !ada_has_option(command, 'I') &&
		   (progress->is_saved || !progress->is_delivered) &&
		   (digit < '8' || digit == progress->made_by);
}

static bool
run_search(AdaCommand *command, ListMaker make)
{
	AdaCommandId *id = ada_command_id(command);
	AdaResultList *list = ada_alloc(command->arena, sizeof(AdaResultList));
	AdaResultPlace place = 0;
	uint64_t delivered;

	if (command->id_name[0] == '\0' && ada_has_option(command, 'H'))
		return ada_fail(command->error, ADA_RSP_COMMAND_ID_INVALID,
						"a saved list needs a name");
	if (id != NULL && continues(command, &id->progress))
		return deliver_more(command, id);
	if (id != NULL && id->progress.kind > ADA_PROGRESS_LIST &&
		!ada_has_option(command, 'I'))
		return ada_fail(command->error, ADA_RSP_COMMAND_ID_USE,
						"command ID \"%s\" is in use by a read", id->name);
	if (!make(command, list) || !deliver(command, list, &place, &delivered))
		return false;
	command->result->quantity = ada_isns_count(list->isns);
	command->result->list = list;
	if (command->id_name[0] != '\0')
		keep(command, list, place);
	return true;
}

static bool
find_sort_key(AdaCommand *command, const char *name, const AdaField **key)
{
	*key = ada_fdt_field(command->file->fdt, name);
	if (*key == NULL)
		return ada_fail(command->error, ADA_RSP_ADDITIONS1,
						"file has no field to sort by of that name");
	command->host->check_field(command->host, command->file, *key);
	if (ada_field_has(*key, ADA_DE) && (*key)->periodic == NULL &&
		(*key)->kind != ADA_PHONETIC)
		return true;
	ada_error_set(command->error, ADA_RSP_ADDITIONS1,
				  "cannot sort by field %s", ada_field_label(*key).text);
	ada_error_detail(
		command->error,
		"A sort key is a descriptor that is neither phonetic nor in a periodic group.");
	return false;
}

/* Additions 1 has "ISN", or the descriptors' names in a row. */
static bool
sort_list(AdaCommand *command, AdaResultList *list)
{
	AdaBytes names = ada_additions(command->call->additions1);
	const AdaField *keys[ADA_MAX_SORT_KEYS];
	bool by_isn = ada_bytes_equal(names, ada_bytes_of_string("ISN"));
	int nkeys = by_isn ? 0 : (int) ADA_MIN(names.length / 2, INT16_MAX);

	if (!by_isn &&
		(nkeys == 0 || nkeys > ADA_MAX_SORT_KEYS || names.length % 2 != 0))
		return ada_fail(command->error, ADA_RSP_ADDITIONS1,
						"a sort needs 1 to %d descriptors", ADA_MAX_SORT_KEYS);
	for (int i = 0; i < nkeys; i++)
	{
		if (!find_sort_key(
				command,
				ada_string_copy(command->arena, ada_take_bytes(&names, 2)),
				&keys[i]))
			return false;
	}
	*list = ada_result_sort(command->arena, command->reader, list->isns, keys,
							nkeys, ada_has_option(command, 'D'));
	return true;
}

static void
apply_lower_limit(const AdaCommand *command, AdaIsnList *isns)
{
	ada_isns_remove_range(isns, 0, command->call->isn_lower_limit);
}

/* Whoever held the first record before us may have changed or deleted it. */
static bool
hold_first(AdaCommand *command, const AdaCriterion *criterion,
		   AdaIsnList *isns)
{
	AdaBuffer scratch = {.arena = command->arena};
	AdaRecord record;
	AdaIsn isn;

	while (ada_isns_read(isns, 0, false, &isn, 1) > 0)
	{
		AdaHoldResult result = ada_command_hold(command, isn, &record);

		if (result == ADA_HOLD_BUSY)
			return false;
		if (result == ADA_HELD ||
			(result == ADA_HELD_NEWER &&
			 ada_criterion_matches(criterion, &record, &scratch)))
			break;
		ada_isns_remove(isns, isn);
	}
	return true;
}

static bool
make_matching(AdaCommand *command, const AdaCriterion *criterion,
			  AdaResultList *list)
{
	if (criterion == NULL)
		return false;
	list->isns = ada_find(command->arena, command->file, criterion);
	apply_lower_limit(command, list->isns);
	return command->access == ADA_TO_READ ||
		   hold_first(command, criterion, list->isns);
}

static bool
make_found(AdaCommand *command, AdaResultList *list)
{
	return make_matching(command, ada_command_criterion(command), list) &&
		   (command->call->command[1] != '2' || sort_list(command, list));
}

static bool
make_coupled(AdaCommand *command, AdaResultList *list)
{
	const char *text = ada_string_copy(
		command->arena, ada_additions(command->call->additions1));
	char *end;
	long file = strtol(text, &end, 10);

	if (*end != '\0' || file <= 0 || file > INT32_MAX)
		return ada_fail(
			command->error, ADA_RSP_ADDITIONS1,
			"Additions 1 must give the number of the file that the ISN is in");
	return make_matching(
		command,
		ada_command_coupled_to(command, (int) file, command->call->isn), list);
}

static const AdaResultList *
input_list(AdaCommand *command, AdaBytes given)
{
	const char *name = ada_string_copy(command->arena, given);
	const AdaResultList *list =
		ada_session_list(command->session, command->file_identity, name);

	if (list == NULL)
		ada_error_set(command->error, ADA_RSP_COMMAND_ID_USE,
					  "file %d has no ISN list named \"%s\"",
					  command->file->number,
					  ada_string_copy(command->arena, ada_additions(name)));
	return list;
}

/* Additions 1 has two command IDs, the first padded to its full length. */
static bool
make_combined(AdaCommand *command, AdaResultList *list)
{
	AdaBytes names = ada_bytes_of_string(command->call->additions1);
	const AdaResultList *first = input_list(
		command,
		ada_take_bytes(&names, ADA_MIN(names.length, ADA_COMMAND_ID_LENGTH)));
	const AdaResultList *second =
		first != NULL ? input_list(command, names) : NULL;

	if (second == NULL)
		return false;
	if (ada_has_option(command, 'D') + ada_has_option(command, 'O') +
			ada_has_option(command, 'N') !=
		1)
		return ada_fail(command->error, ADA_RSP_COMMAND,
						"command S8 needs one of the options D, O and N");
	list->isns = ada_isns_copy(command->arena, first->isns);
	if (ada_has_option(command, 'D'))
		ada_isns_and(list->isns, second->isns);
	else if (ada_has_option(command, 'O'))
		ada_isns_or(list->isns, second->isns);
	else
		ada_isns_but_not(list->isns, second->isns);
	apply_lower_limit(command, list->isns);
	return true;
}

static bool
make_sorted_buffer(AdaCommand *command, AdaResultList *list)
{
	const AdaCall *call = command->call;
	size_t count = call->isn_quantity > 0
					   ? ADA_MIN(call->isn_quantity, call->isn_buffer_count)
					   : call->isn_buffer_count;
	AdaRecord record;

	list->isns = ada_isns_create(command->arena);
	for (size_t i = 0; i < count; i++)
	{
		if (!call->skips_missing &&
			!ada_reader_fetch(command->reader, call->isn_buffer[i], &record))
			return ada_fail(command->error, ADA_RSP_SORT_ISN,
							"file %d has no record with ISN %u",
							command->file->number, call->isn_buffer[i]);
		ada_isns_add(list->isns, call->isn_buffer[i]);
	}
	apply_lower_limit(command, list->isns);
	return sort_list(command, list);
}

/* Sorts the list in Additions 4, the ISN buffer, or its own command ID's. */
static bool
make_sorted(AdaCommand *command, AdaResultList *list)
{
	AdaBytes name = ada_additions(command->call->additions4);
	const AdaResultList *input;

	if (name.length == 0 && command->call->isn_buffer != NULL)
		return make_sorted_buffer(command, list);
	input = input_list(command, name.length > 0
									? name
									: ada_bytes_of_string(command->id_name));
	if (input == NULL)
		return false;
	list->isns = ada_isns_copy(command->arena, input->isns);
	apply_lower_limit(command, list->isns);
	return sort_list(command, list);
}

bool
ada_command_find(AdaCommand *command)
{
	return run_search(command, make_found);
}

bool
ada_command_find_coupled(AdaCommand *command)
{
	return run_search(command, make_coupled);
}

bool
ada_command_combine(AdaCommand *command)
{
	return run_search(command, make_combined);
}

bool
ada_command_sort(AdaCommand *command)
{
	return run_search(command, make_sorted);
}
