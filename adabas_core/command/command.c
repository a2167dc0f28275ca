/*
 * command.c
 *	  What the commands share: files, command IDs, holds and the record buffer.
 */
#include "command/command.h"

AdaBytes
ada_additions(const char *text)
{
	AdaBytes bytes = ada_bytes_of_string(text + strspn(text, " "));

	while (bytes.length > 0 && bytes.data[bytes.length - 1] == ' ')
		bytes.length--;
	return bytes;
}

AdaFile *
ada_command_open(AdaCommand *command, int number, AdaAccess access)
{
	if (!ada_session_allows(command->session, number, access, command->error))
		return NULL;
	return command->host->open_file(command->host, number, access,
									command->error);
}

AdaCommandId *
ada_command_id(const AdaCommand *command)
{
	return ada_session_find(command->session, command->file_identity,
							command->id_name);
}

AdaCommandId *
ada_command_enter_id(const AdaCommand *command)
{
	return ada_session_enter(command->session, command->file_identity,
							 command->id_name);
}

AdaHoldResult
ada_command_hold(AdaCommand *command, AdaIsn isn, AdaRecord *record)
{
	const char *options = command->call->options;
	AdaHoldMode mode =
		strpbrk(options, "CQS") != NULL ? ADA_HOLD_SHARE : ADA_HOLD_EXCLUSIVE;
	AdaHoldResult result =
		ada_store_hold(command->file->store, isn, mode,
					   strpbrk(options, "RO") == NULL, record);

	if (result != ADA_HOLD_BUSY)
		return result == ADA_HOLD_WRITTEN ? ADA_HOLD_GONE : result;
	ada_error_set(command->error, ADA_RSP_HOLD_BUSY,
				  "record %u of file %d is held by another user", isn,
				  command->file->number);
	if (command->isn_buffer.length == 0)
		command->result->isn = isn;
	return result;
}

bool
ada_command_fetch(AdaCommand *command, AdaIsn isn, AdaRecord *record)
{
	AdaHoldResult result = ADA_HOLD_GONE;

	if (command->access != ADA_TO_READ)
		result = ada_command_hold(command, isn, record);
	else if (ada_reader_fetch(command->reader, isn, record))
		return true;
	if (result == ADA_HOLD_GONE)
		return ada_fail_no_record(command->error, command->file, isn);
	return result != ADA_HOLD_BUSY;
}

bool
ada_command_put_record(AdaCommand *command, const AdaRecord *record)
{
	AdaBuffer *out = &command->record_buffer;

	if (command->format == NULL)
		return true;
	ada_buffer_reserve(out, 1);
	return ada_format_buffer_read(command->format, record->bytes,
								  command->call->record_room - out->length,
								  out, command->error);
}

bool
ada_command_pass_piece(AdaCommand *command)
{
	bool was_beyond;

	if (command->format == NULL || !ada_has_option(command, 'L'))
		return true;
	command->result->isn_lower_limit +=
		ada_format_buffer_piece(command->format, &was_beyond);
	return !was_beyond ||
		   ada_fail(command->error, ADA_RSP_END, "end of value");
}

bool
ada_command_put_bytes(AdaCommand *command, AdaBytes bytes)
{
	if (bytes.length > command->call->record_room)
		return ada_fail(command->error, ADA_RSP_BUFFER_TOO_SHORT,
						"record buffer is too short for %zu bytes",
						bytes.length);
	ada_buffer_reserve(&command->record_buffer, 1);
	ada_buffer_append(&command->record_buffer, bytes);
	return true;
}
