/*
 * control.c
 *	  The commands that take no file: OP, CL, RC, RE, C1 and C5.
 *
 * The record buffer of OP is ASCII, since no file lends it a code page:
 *
 *	buffer	= [item {"," item}] "."
 *	item	= (ACC | UPD | EXU | EXF) ["=" file {"," file}]
 *			| (TZ | WCHARSET) "='" name "'"
 */
#include "command/command.h"

#include <stdlib.h>
#include <strings.h>

/* The longest name that PostgreSQL gives a role, which is the default. */
#define MAX_USER_ID_LENGTH 63
#define MAX_LISTED_FILES 65535

static const struct
{
	const char *keyword;
	AdaFileMode mode;
} file_lists[] = {
	{"ACCESS", ADA_FILE_ACCESS}, {"ACC", ADA_FILE_ACCESS},
	{"UPDATE", ADA_FILE_UPDATE}, {"UPD", ADA_FILE_UPDATE},
	{"EXU", ADA_FILE_EXCLUSIVE}, {"EXF", ADA_FILE_EXCLUSIVE},
};

static bool
take(const char **text, const char *word)
{
	*text += strspn(*text, " ");
	if (strncmp(*text, word, strlen(word)) != 0)
		return false;
	*text += strlen(word);
	return true;
}

/* NULL if there is no text in quotes. */
static const char *
take_setting(const char **text, AdaArena *arena)
{
	const char *start;

	if (!take(text, "=") || !take(text, "'"))
		return NULL;
	start = *text;
	*text += strcspn(start, "'");
	return take(text, "'")
			   ? ada_string_copy(arena, ada_bytes(start, *text - start - 1))
			   : NULL;
}

static void
list_file(AdaOpening *opening, int number, AdaFileMode mode)
{
	ADA_RESERVE(opening->arena, opening->files, opening->capacity,
				opening->nfiles + 1);
	opening->files[opening->nfiles++] = (AdaListedFile){number, mode};
}

static bool
parse_files(const char **text, AdaOpening *opening, AdaFileMode mode)
{
	const char *ahead;

	if (!take(text, "="))
	{
		list_file(opening, 0, mode);
		return true;
	}
	ahead = *text;
	do
	{
		char *end;
		long number = strtol(ahead, &end, 10);

		/* Not a number: the comma led to the next item. */
		if (end == ahead)
			return ahead != *text;
		if (number <= 0 || number > INT32_MAX ||
			opening->nfiles >= MAX_LISTED_FILES)
			return false;
		list_file(opening, (int) number, mode);
		*text = ahead = end;
	} while (take(&ahead, ","));
	return true;
}

static bool
parse_item(const char **text, AdaOpening *opening, const char **unknown_zone)
{
	const char *name;

	for (int i = 0; i < ADA_LENGTHOF(file_lists); i++)
	{
		if (take(text, file_lists[i].keyword))
			return parse_files(text, opening, file_lists[i].mode);
	}
	if (take(text, "TZ"))
	{
		name = take_setting(text, opening->arena);
		opening->zone = name ? ada_time_zone_open(opening->arena, name) : NULL;
		*unknown_zone = opening->zone == NULL ? name : NULL;
		return opening->zone != NULL;
	}
	name = take(text, "WCHARSET") ? take_setting(text, opening->arena) : NULL;
	return name != NULL && strcasecmp(name, "UTF-8") == 0;
}

static bool
parse_opening(AdaCommand *command, AdaOpening *opening)
{
	AdaBytes buffer = command->call->record_buffer;
	const char *start =
		buffer.length > 0 ? ada_string_copy(command->arena, buffer) : ".";
	const char *text = start;
	const char *unknown_zone = NULL;
	bool ok = true;

	if (take(&text, "."))
		return true;
	do
	{
		ada_check_interrupts();
		ok = parse_item(&text, opening, &unknown_zone);
	} while (ok && take(&text, ","));
	if (ok && take(&text, "."))
		return true;
	if (unknown_zone != NULL)
		return ada_fail(command->error, ADA_RSP_OPEN_SYNTAX,
						"time zone \"%s\" is not known", unknown_zone);
	ada_error_set(command->error, ADA_RSP_OPEN_SYNTAX,
				  "invalid record buffer for command OP at offset %zu",
				  (size_t) (text - start));
	ada_error_hint(
		command->error,
		"It has file lists, a known time zone and a period, as in ACC=1,2,UPD=3,TZ='Europe/Berlin'.");
	return false;
}

/* NULL, with no error, if Additions 1 is blank. */
static bool
given_user_id(AdaCommand *command, AdaArena *arena, const char **user_id)
{
	AdaBytes given = ada_additions(command->call->additions1);

	if (given.length > MAX_USER_ID_LENGTH)
		return ada_fail(command->error, ADA_RSP_ADDITIONS1,
						"a user ID has at most %d bytes", MAX_USER_ID_LENGTH);
	*user_id = given.length > 0 ? ada_string_copy(arena, given) : NULL;
	return true;
}

static bool
put_user_data(AdaCommand *command, const char *user_id)
{
	AdaCallHost *host = command->host;
	AdaBytes data = host->read_user_data(host, user_id);

	return data.data == NULL || ada_command_put_bytes(command, data);
}

bool
ada_command_open_session(AdaCommand *command)
{
	AdaOpening opening = {.arena = ada_arena_create(command->session->arena),
						  .is_restricted = ada_has_option(command, 'R')};

	if (!parse_opening(command, &opening) ||
		!given_user_id(command, opening.arena, &opening.user_id) ||
		(ada_has_option(command, 'E') &&
		 !put_user_data(command, opening.user_id != NULL
									 ? opening.user_id
									 : command->host->system_values.op_user)))
	{
		ada_arena_destroy(opening.arena);
		return false;
	}
	ada_session_reopen(command->session, &opening);
	return true;
}

/* Stores user data, if that is asked for. */
static bool
store_if_asked(AdaCommand *command)
{
	AdaBytes data = command->call->record_buffer;
	AdaCallHost *host = command->host;

	if (!ada_has_option(command, 'E'))
		return true;
	if (data.length > ADA_MAX_USER_DATA_LENGTH)
		return ada_fail_because(
			command->error, ADA_RSP_BUFFER_TOO_SHORT, ADA_CAUSE_TOO_LONG,
			"user data has at most %d bytes", ADA_MAX_USER_DATA_LENGTH);
	host->write_user_data(host, ada_session_user_id(command->session, host),
						  data.data != NULL ? data : ADA_EMPTY);
	return true;
}

/* Transactions belong to the host. */
bool
ada_command_end_transaction(AdaCommand *command)
{
	const char *code = command->call->command;

	if (command->call->keeps_transactions)
		return store_if_asked(command);
	ada_error_set_because(command->error, ADA_RSP_COMMAND,
						  ADA_CAUSE_UNSUPPORTED, "there is no command \"%s\"",
						  code);
	ada_error_hint(
		command->error, "%s",
		code[0] == 'E' ? "Use COMMIT."
		: code[0] == 'B'
			? "Use ROLLBACK."
			: "Set a savepoint before the hold, and roll back to it.");
	return false;
}

bool
ada_command_close_session(AdaCommand *command)
{
	if (!store_if_asked(command))
		return false;
	ada_session_reopen(command->session, &(AdaOpening){0});
	return true;
}

/* With no file number, it works on every file. */
bool
ada_command_release(AdaCommand *command)
{
	AdaCallHost *host = command->host;
	uint64_t identity = 0;

	if (command->call->file != 0)
	{
		const AdaFile *file =
			ada_command_open(command, command->call->file, ADA_TO_READ);

		if (file == NULL)
			return false;
		identity = host->file_identity(host, file);
	}
	ada_session_release(command->session, identity, command->id_name);
	return true;
}

bool
ada_command_read_user_data(AdaCommand *command)
{
	const char *user_id = NULL;

	if (ada_has_option(command, 'I') &&
		!given_user_id(command, command->arena, &user_id))
		return false;
	return put_user_data(
		command, user_id != NULL
					 ? user_id
					 : ada_session_user_id(command->session, command->host));
}

bool
ada_command_checkpoint(AdaCommand *command)
{
	if (!store_if_asked(command))
		return false;
	command->host->write_checkpoint(
		command->host, ada_session_user_id(command->session, command->host),
		command->id_name);
	return true;
}

bool
ada_command_write_log(AdaCommand *command)
{
	AdaBytes data = command->call->record_buffer;

	command->host->write_log(command->host,
							 data.data != NULL ? data : ADA_EMPTY);
	return true;
}
