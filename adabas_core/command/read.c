/*
 * read.c
 *	  Reading by ISN and in physical sequence: L1, L4, L2 and L5.
 *
 * The physical sequence is that of the ISNs.  A place in the store's own order
 * would not survive an update, and the record would be read twice.
 */
#include "command/command.h"

/* What multifetch reads if neither the caller nor a buffer sets a limit. */
#define DEFAULT_BATCH 1000

#define SUBCODE_ISN_BUFFER 2
#define SUBCODE_MULTIFETCH 15

typedef struct IsnSequence
{
	AdaRecordScan *scan;
	AdaIsn last; /* delivered */
} IsnSequence;

typedef struct ListSequence
{
	AdaReader *reader;
	const AdaResultList *list;
	AdaResultPlace ahead;
	AdaResultPlace delivered;
} ListSequence;

static bool
is_multifetch(const AdaCommand *command)
{
	return ada_has_option(command, 'M') || ada_has_option(command, 'O');
}

static uint32_t
batch_size(const AdaCommand *command)
{
	const AdaBuffer *out = &command->isn_buffer;

	return out->length > 0 ? *(const uint32_t *) out->data : 0;
}

bool
ada_multifetch_has_room(const AdaCommand *command)
{
	const AdaCall *call = command->call;
	size_t size = batch_size(command);

	if (!is_multifetch(command) ||
		1 + (size + 1) * ADA_FETCHED_WIDTH > call->isn_room)
		return false;
	if (call->isn_lower_limit > 0)
		return size < call->isn_lower_limit;
	return size < DEFAULT_BATCH || call->isn_room != ADA_UNLIMITED;
}

void
ada_multifetch_add(AdaCommand *command, size_t start, AdaIsn isn,
				   uint64_t quantity)
{
	AdaBuffer *out = &command->isn_buffer;
	uint32_t element[ADA_FETCHED_WIDTH] = {
		[ADA_FETCHED_LENGTH] = command->record_buffer.length - start,
		[ADA_FETCHED_ISN] = isn,
		[ADA_FETCHED_QUANTITY] = quantity,
	};

	if (batch_size(command) == 0)
	{
		command->result->isn = isn;
		command->result->quantity = quantity;
	}
	if (!is_multifetch(command))
		return;
	if (out->length == 0)
		ada_buffer_fill(out, 0, sizeof(uint32_t));
	ada_buffer_append(out, ada_bytes(element, sizeof(element)));
	++*(uint32_t *) out->data;
}

bool
ada_multifetch_stop(AdaCommand *command, size_t start)
{
	command->record_buffer.length = start;
	command->result->met_end = command->error->response == ADA_RSP_END;
	return batch_size(command) > 0;
}

bool
ada_multifetch_start(AdaCommand *command)
{
	if (!is_multifetch(command) || ada_multifetch_has_room(command))
		return true;
	ada_error_set(command->error, ADA_RSP_BUFFER_TOO_SHORT,
				  "ISN buffer is too short for multifetch");
	command->error->subcode = SUBCODE_ISN_BUFFER;
	return false;
}

/* Passes over records that were deleted while we waited to hold them. */
static bool
next_record(AdaCommand *command, AdaRecordSource source, AdaRecord *record)
{
	AdaHoldResult result = ADA_HOLD_GONE;

	while (result == ADA_HOLD_GONE)
	{
		ada_check_interrupts();
		if (!source.next(source.arg, record))
			return ada_fail(command->error, ADA_RSP_END, "end of file");
		result = command->access == ADA_TO_READ
					 ? ADA_HELD
					 : ada_command_hold(command, record->isn, record);
	}
	return result != ADA_HOLD_BUSY;
}

bool
ada_command_read_from(AdaCommand *command, AdaRecordSource source)
{
	if (!ada_multifetch_start(command))
		return false;
	do
	{
		size_t start = command->record_buffer.length;
		AdaRecord record;

		if (!next_record(command, source, &record) ||
			!ada_command_put_record(command, &record))
			return ada_multifetch_stop(command, start);
		source.accept(source.arg, record.isn);
		ada_multifetch_add(command, start, record.isn, 0);
	} while (ada_multifetch_has_room(command));
	return true;
}

bool
ada_command_resume(AdaCommand *command, AdaProgressKind kind,
				   AdaProgress *progress)
{
	const AdaCommandId *id = ada_command_id(command);

	*progress = (AdaProgress){.kind = ADA_PROGRESS_NONE};
	if (id == NULL || id->progress.kind == ADA_PROGRESS_NONE)
		return true;
	if (id->progress.kind != kind)
		return ada_fail(
			command->error, ADA_RSP_COMMAND_ID_USE,
			"command ID \"%s\" is in use by another kind of command",
			id->name);
	*progress = id->progress;
	progress->place.value =
		ada_bytes_copy(command->arena, progress->place.value);
	progress->search_buffer =
		ada_bytes_copy(command->arena, progress->search_buffer);
	progress->value_buffer =
		ada_bytes_copy(command->arena, progress->value_buffer);
	return true;
}

bool
ada_command_suspend(AdaCommand *command, bool ok, const AdaProgress *progress)
{
	if (ok)
		ada_progress_set(ada_command_enter_id(command), progress);
	else if (command->error->response == ADA_RSP_END &&
			 ada_command_id(command) != NULL)
		ada_progress_end(ada_command_id(command));
	return ok;
}

static bool
next_by_isn(void *arg, AdaRecord *record)
{
	return ada_store_next_record(((IsnSequence *) arg)->scan, record);
}

static void
accept_by_isn(void *arg, AdaIsn isn)
{
	((IsnSequence *) arg)->last = isn;
}

static bool
read_range(AdaCommand *command, AdaSequence direction, AdaIsn low, AdaIsn high,
		   AdaIsn *last)
{
	IsnSequence sequence = {ada_store_open_records(command->file->store), 0};
	bool ok;

	ada_store_seek_records(sequence.scan, direction, low, high);
	ok = ada_command_read_from(
		command, (AdaRecordSource){next_by_isn, accept_by_isn, &sequence});
	ada_store_close_records(sequence.scan);
	*last = sequence.last;
	return ok;
}

bool
ada_command_read_physical(AdaCommand *command)
{
	const AdaCall *call = command->call;
	AdaProgress progress;
	AdaIsn after;

	if (!ada_command_resume(command, ADA_PROGRESS_PHYSICAL, &progress))
		return false;
	after = progress.kind != ADA_PROGRESS_NONE
				? progress.place.isn
				: call->isn - (call->starts_at_isn && call->isn > 0);
	progress.kind = ADA_PROGRESS_PHYSICAL;
	return ada_command_suspend(command,
							   read_range(command, ADA_ASCENDING,
										  ADA_MIN(after, ADA_MAX_ISN) + 1,
										  ADA_MAX_ISN, &progress.place.isn),
							   &progress);
}

/* A list is a snapshot, so some of its records may be gone. */
static bool
next_of_list(void *arg, AdaRecord *record)
{
	ListSequence *sequence = arg;
	AdaIsn isn;

	while (ada_result_read(sequence->list, false, &sequence->ahead, &isn, 1))
	{
		ada_check_interrupts();
		if (ada_reader_fetch(sequence->reader, isn, record))
			return true;
	}
	return false;
}

static void
accept_of_list(void *arg, AdaIsn isn)
{
	ListSequence *sequence = arg;

	(void) isn;
	sequence->delivered = sequence->ahead;
}

/* At its end, a saved list rewinds, and any other goes. */
static bool
read_next_of_list(AdaCommand *command)
{
	AdaCommandId *id = ada_command_id(command);
	ListSequence sequence;

	if (command->id_name[0] == '\0')
		return ada_fail(command->error, ADA_RSP_COMMAND_ID_INVALID,
						"option N needs a command ID");
	if (id == NULL || id->progress.kind != ADA_PROGRESS_LIST)
		return ada_fail(command->error, ADA_RSP_COMMAND_ID_USE,
						"file %d has no ISN list named \"%s\"",
						command->file->number, command->id_name);
	sequence = (ListSequence){command->reader, &id->progress.list,
							  id->progress.list_place, 0};
	if (ada_command_read_from(
			command,
			(AdaRecordSource){next_of_list, accept_of_list, &sequence}))
	{
		id->progress.list_place = sequence.delivered;
		return true;
	}
	if (command->error->response == ADA_RSP_END && id->progress.is_saved)
		id->progress.list_place = 0;
	else if (command->error->response == ADA_RSP_END)
		ada_progress_end(id);
	return false;
}

static bool
report_unused_isn(AdaCommand *command)
{
	AdaRecord record;

	ada_reader_start(command->reader, NULL, ADA_DESCENDING);
	command->result->isn =
		ada_reader_next(command->reader, &record) ? record.isn + 1 : 1;
	return true;
}

bool
ada_command_read_isn(AdaCommand *command)
{
	const AdaCall *call = command->call;
	AdaRecord record;
	AdaIsn last;

	if (ada_has_option(command, 'F'))
		return report_unused_isn(command);
	if (ada_has_option(command, 'N'))
		return read_next_of_list(command);
	if (ada_has_option(command, 'I'))
		return read_range(command, ADA_ASCENDING, call->isn, ADA_MAX_ISN,
						  &last);
	if (ada_has_option(command, 'J'))
		return read_range(command, ADA_DESCENDING, 0, call->isn, &last);
	if (ada_has_option(command, 'K'))
		return read_range(command, ADA_ASCENDING, call->isn,
						  call->isn_quantity, &last);
	if (!is_multifetch(command))
		return ada_command_fetch(command, call->isn, &record) &&
			   ada_command_put_record(command, &record) &&
			   ada_command_pass_piece(command);
	ada_error_set(command->error, ADA_RSP_COMMAND,
				  "multifetch by ISN needs one of the options I, J, K and N");
	command->error->subcode = SUBCODE_MULTIFETCH;
	return false;
}
