/*
 * call.c
 *	  The table of commands, and what all of them do first and last.
 */
#include "command/command.h"

#define SUBCODE_INVALID_OPTION 15

#define NEEDS_FILE 0x1
#define NEEDS_ID 0x2
#define NO_FORMAT (-1)

typedef struct CommandRule
{
	const char *code;
	bool (*run)(AdaCommand *command);
	int needs;
	AdaAccess access;
	int format_use;
	const char *options;
} CommandRule;

#define FILE_AND_ID (NEEDS_FILE | NEEDS_ID)

/* clang-format off */
static const CommandRule rules[] = {
	{"OP", ada_command_open_session,     0,           ADA_TO_READ,   NO_FORMAT,            "RE"},
	{"CL", ada_command_close_session,    0,           ADA_TO_READ,   NO_FORMAT,            "E"},
	{"ET", ada_command_end_transaction,  0,           ADA_TO_READ,   NO_FORMAT,            "E"},
	{"BT", ada_command_end_transaction,  0,           ADA_TO_READ,   NO_FORMAT,            ""},
	{"RI", ada_command_end_transaction,  0,           ADA_TO_READ,   NO_FORMAT,            ""},
	{"RC", ada_command_release,          0,           ADA_TO_READ,   NO_FORMAT,            ""},
	{"RE", ada_command_read_user_data,   0,           ADA_TO_READ,   NO_FORMAT,            "I"},
	{"C1", ada_command_checkpoint,       NEEDS_ID,    ADA_TO_READ,   NO_FORMAT,            "FE"},
	{"C5", ada_command_write_log,        0,           ADA_TO_READ,   NO_FORMAT,            ""},
	{"S1", ada_command_find,             NEEDS_FILE,  ADA_TO_READ,   ADA_FORMAT_READ,      "HI"},
	{"S2", ada_command_find,             NEEDS_FILE,  ADA_TO_READ,   ADA_FORMAT_READ,      "HIAD"},
	{"S4", ada_command_find,             NEEDS_FILE,  ADA_TO_HOLD,   ADA_FORMAT_READ,      "HIRCQS"},
	{"S5", ada_command_find_coupled,     NEEDS_FILE,  ADA_TO_READ,   ADA_FORMAT_READ,      "HI"},
	{"S8", ada_command_combine,          NEEDS_FILE,  ADA_TO_READ,   ADA_FORMAT_READ,      "HIDON"},
	{"S9", ada_command_sort,             NEEDS_FILE,  ADA_TO_READ,   ADA_FORMAT_READ,      "HIAD"},
	{"L1", ada_command_read_isn,         NEEDS_FILE,  ADA_TO_READ,   ADA_FORMAT_READ,      "MINFJKL"},
	{"L4", ada_command_read_isn,         NEEDS_FILE,  ADA_TO_HOLD,   ADA_FORMAT_READ,      "MINFJKLORCQS"},
	{"L2", ada_command_read_physical,    FILE_AND_ID, ADA_TO_READ,   ADA_FORMAT_READ,      "M"},
	{"L5", ada_command_read_physical,    FILE_AND_ID, ADA_TO_HOLD,   ADA_FORMAT_READ,      "MORCQS"},
	{"L3", ada_command_read_logical,     FILE_AND_ID, ADA_TO_READ,   ADA_FORMAT_READ,      "MADV"},
	{"L6", ada_command_read_logical,     FILE_AND_ID, ADA_TO_HOLD,   ADA_FORMAT_READ,      "MADVORCQS"},
	{"L9", ada_command_read_values,      FILE_AND_ID, ADA_TO_READ,   ADA_FORMAT_HISTOGRAM, "MADVI"},
	{"LF", ada_command_read_definitions, NEEDS_FILE,  ADA_TO_READ,   NO_FORMAT,            "SXF"},
	{"N1", ada_command_insert,           NEEDS_FILE,  ADA_TO_UPDATE, ADA_FORMAT_UPDATE,    ""},
	{"N2", ada_command_insert,           NEEDS_FILE,  ADA_TO_UPDATE, ADA_FORMAT_UPDATE,    ""},
	{"A1", ada_command_update,           NEEDS_FILE,  ADA_TO_UPDATE, ADA_FORMAT_UPDATE,    "HRXL"},
	{"E1", ada_command_delete,           NEEDS_FILE,  ADA_TO_UPDATE, NO_FORMAT,            "R"},
	{"HI", ada_command_hold_isn,         NEEDS_FILE,  ADA_TO_HOLD,   NO_FORMAT,            "RCQS"},
};
/* clang-format on */

static const CommandRule *
find_rule(const char *code, AdaError *error)
{
	for (int i = 0; i < ADA_LENGTHOF(rules); i++)
	{
		if (strcmp(rules[i].code, code) == 0)
			return &rules[i];
	}
	ada_error_set_because(error, ADA_RSP_COMMAND, ADA_CAUSE_UNSUPPORTED,
						  "there is no command \"%s\"", code);
	return NULL;
}

const char *
ada_command_letters(const char *code)
{
	AdaError ignored;
	const CommandRule *rule = find_rule(code, &ignored);

	return rule != NULL ? rule->options : NULL;
}

static bool
check_options(const CommandRule *rule, const char *options, AdaError *error)
{
	for (const char *letter = options; *letter != '\0'; letter++)
	{
		if (*letter == ' ' || strchr(rule->options, *letter) != NULL)
			continue;
		ada_error_set(error, ADA_RSP_COMMAND,
					  "invalid options \"%s\" for command %s", options,
					  rule->code);
		if (rule->options[0] != '\0')
			ada_error_hint(error, "Its option letters are %s.", rule->options);
		error->subcode = SUBCODE_INVALID_OPTION;
		return false;
	}
	return true;
}

/*
 * A command ID keeps the format buffer of its first successful call.  But a
 * client's does not: some use one ID with many formats.
 */
static bool
run_with_format(AdaCommand *command, const CommandRule *rule)
{
	const AdaCall *call = command->call;
	AdaFormatOptions options = {
		.use = rule->format_use,
		.conventions = call->conventions,
		.zone = command->session->opening.zone,
		.position = ada_has_option(command, 'L') ? call->isn_lower_limit : 0,
		.is_for_client = call->is_from_client};
	AdaCommandId *id = ada_command_id(command);
	bool is_kept = id != NULL && id->formats[options.use].length > 0;
	AdaBytes text = is_kept ? id->formats[options.use] : call->format_buffer;

	/* A lone period asks for no record, and is not worth keeping. */
	if (text.length == 0 ||
		(text.data[0] == '.' && options.use == ADA_FORMAT_READ))
		return rule->run(command);
	command->format = ada_format_buffer_parse(
		command->arena, command->file->fdt, text, &options, command->error);
	if (command->format == NULL || !rule->run(command))
		return false;
	if (!is_kept && command->id_name[0] != '\0' && !call->is_from_client)
	{
		id = ada_command_enter_id(command);
		id->formats[options.use] = ada_bytes_copy(id->arena, text);
	}
	return true;
}

static bool
run_on_file(AdaCommand *command, const CommandRule *rule)
{
	bool ok;

	command->file =
		ada_command_open(command, command->call->file, rule->access);
	if (command->file == NULL)
		return false;
	command->file_identity =
		command->host->file_identity(command->host, command->file);
	command->reader = ada_reader_open(command->arena, command->file);

	/* A search with option I starts afresh, also with its format. */
	if (rule->code[0] == 'S' && ada_has_option(command, 'I') &&
		ada_command_id(command) != NULL)
		ada_command_id(command)->formats[ADA_FORMAT_READ] = ADA_ABSENT;
	ok = rule->format_use != NO_FORMAT ? run_with_format(command, rule)
									   : rule->run(command);
	ada_reader_close(command->reader);
	return ok;
}

static bool
run(AdaCommand *command)
{
	const AdaCall *call = command->call;
	const CommandRule *rule = find_rule(call->command, command->error);

	if (rule == NULL || !check_options(rule, call->options, command->error))
		return false;
	if (call->is_from_client)
		strncat(command->id_name, call->command_id, ADA_ID_NAME_SIZE - 1);
	else if (!ada_command_id_name(ada_bytes_of_string(call->command_id),
								  command->id_name, command->error))
		return false;
	if ((rule->needs & NEEDS_ID) && command->id_name[0] == '\0')
		return ada_fail(command->error, ADA_RSP_COMMAND_ID_INVALID,
						"command %s needs a command ID", rule->code);
	command->access = rule->access;
	return rule->needs & NEEDS_FILE ? run_on_file(command, rule)
									: rule->run(command);
}

bool
ada_call(AdaArena *arena, AdaSession *session, AdaCallHost *host,
		 const AdaCall *call, AdaCallResult *result)
{
	AdaError error;
	AdaCommand command = {.arena = arena,
						  .session = session,
						  .host = host,
						  .call = call,
						  .result = result,
						  .error = &error,
						  .record_buffer.arena = arena,
						  .isn_buffer.arena = arena};

	*result = (AdaCallResult){.isn = call->isn,
							  .isn_lower_limit = call->isn_lower_limit};
	if (!run(&command))
	{
		/* Only 145 tells something: which record is held. */
		*result = (AdaCallResult){.error = error,
								  .isn = error.response == ADA_RSP_HOLD_BUSY
											 ? result->isn
											 : call->isn,
								  .quantity = call->isn_quantity};
		return false;
	}
	result->record_buffer =
		ada_bytes(command.record_buffer.data, command.record_buffer.length);
	result->isn_buffer = (uint32_t *) command.isn_buffer.data;
	result->isn_count = command.isn_buffer.length / sizeof(uint32_t);
	return true;
}
