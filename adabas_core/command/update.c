/*
 * update.c
 *	  The commands that write and hold: N1, N2, A1, E1 and HI.
 */
#include "command/command.h"

static AdaWriter *
create_writer(AdaCommand *command)
{
	AdaSystemValues *values =
		ada_alloc(command->arena, sizeof(AdaSystemValues));

	*values = command->host->system_values;
	values->op_user = ada_session_user_id(command->session, command->host);
	return ada_writer_create(command->arena, command->file,
							 (AdaWriterOptions){.system_values = values});
}

/* "old" is absent to start from an empty record. */
static AdaRecordBuilder *
builder_from_buffers(AdaCommand *command, AdaBytes old)
{
	AdaRecordBuilder *builder =
		ada_builder_create(command->arena, command->file->fdt);
	AdaError *error = command->error;
	AdaFormatOutcome outcome;

	if (command->format == NULL)
	{
		ada_error_set(error, ADA_RSP_FORMAT_SYNTAX,
					  "command %s needs a format buffer",
					  command->call->command);
		return NULL;
	}
	if (old.data != NULL)
		ada_builder_load(builder, old);
	if (ada_format_buffer_apply(command->format, command->call->record_buffer,
								builder, &outcome, error))
		return builder;
	ada_error_detail(error, "At offset %zu of the record buffer.%s%s",
					 outcome.offset, error->detail[0] != '\0' ? " " : "",
					 error->detail);
	return NULL;
}

bool
ada_command_insert(AdaCommand *command)
{
	bool has_isn = command->call->command[1] == '2';
	AdaRecordBuilder *builder;
	AdaRecord written;

	if (has_isn && command->call->isn == 0)
		return ada_fail(command->error, ADA_RSP_ISN,
						"command N2 needs an ISN");
	builder = builder_from_buffers(command, ADA_ABSENT);
	if (builder == NULL ||
		!ada_writer_insert(create_writer(command),
						   has_isn ? command->call->isn : 0, builder, &written,
						   command->error))
		return false;
	command->result->isn = written.isn;
	return true;
}

static bool
may_update(AdaCommand *command)
{
	AdaIsn isn = command->call->isn;
	AdaRecord record;

	if (ada_has_option(command, 'H') || ada_has_option(command, 'R') ||
		ada_session_file_mode(command->session, command->file->number) ==
			ADA_FILE_EXCLUSIVE ||
		command->host->is_held(command->host, command->file, isn))
		return true;
	if (!ada_reader_fetch(command->reader, isn, &record))
		return ada_fail_no_record(command->error, command->file, isn);
	ada_error_set(command->error, ADA_RSP_NOT_HELD,
				  "record %u of file %d is not held", isn,
				  command->file->number);
	ada_error_hint(command->error,
				   "Hold it earlier in the transaction, or give option H.");
	return false;
}

bool
ada_command_update(AdaCommand *command)
{
	AdaRecordBuilder *builder;
	AdaRecord held;
	AdaRecord written;

	if (!may_update(command) ||
		!ada_command_fetch(command, command->call->isn, &held))
		return false;
	builder = builder_from_buffers(
		command, ada_has_option(command, 'X') ? ADA_ABSENT : held.bytes);
	return builder != NULL &&
		   ada_writer_update(create_writer(command), &held, builder, &written,
							 command->error) &&
		   ada_command_pass_piece(command);
}

/* Holds every record first, so that 145 leaves the file as it was. */
static bool
empty_file(AdaCommand *command)
{
	AdaWriter *writer = create_writer(command);
	AdaRecord record;

	if (!command->host->allows_refresh)
		return ada_fail(command->error, ADA_RSP_REFRESH,
						"command E1 with ISN 0 may not empty file %d",
						command->file->number);
	for (int pass = ada_has_option(command, 'R') ? 0 : 1; pass < 2; pass++)
	{
		ada_reader_start(command->reader, NULL, ADA_ASCENDING);
		while (ada_reader_next(command->reader, &record))
		{
			AdaHoldResult result =
				ada_command_hold(command, record.isn, &record);

			if (result == ADA_HOLD_BUSY)
				return false;
			if (pass == 1 && result != ADA_HOLD_GONE &&
				!ada_writer_delete(writer, &record, command->error))
				return false;
		}
	}
	return true;
}

bool
ada_command_delete(AdaCommand *command)
{
	AdaRecord held;

	if (command->call->isn == 0 && command->id_name[0] == '\0')
		return empty_file(command);
	return ada_command_fetch(command, command->call->isn, &held) &&
		   ada_writer_delete(create_writer(command), &held, command->error);
}

bool
ada_command_hold_isn(AdaCommand *command)
{
	AdaRecord held;

	return ada_command_fetch(command, command->call->isn, &held);
}
