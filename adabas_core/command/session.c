/*
 * session.c
 *	  Command IDs and file lists.
 */
#include "command/session.h"

AdaSession *
ada_session_create(AdaArena *arena)
{
	AdaSession *session = ada_alloc(arena, sizeof(AdaSession));

	session->arena = arena;
	return session;
}

bool
ada_command_id_name(AdaBytes given, char name[ADA_COMMAND_ID_LENGTH + 1],
					AdaError *error)
{
	while (given.length > 0 && given.data[given.length - 1] == ' ')
		given.length--;
	if (given.length > ADA_COMMAND_ID_LENGTH)
		return ada_fail(error, ADA_RSP_COMMAND_ID_INVALID,
						"a command ID or list name has at most %d bytes",
						ADA_COMMAND_ID_LENGTH);
	memcpy(name, given.data, given.length);
	name[given.length] = '\0';
	return true;
}

AdaCommandId *
ada_session_find(AdaSession *session, uint64_t file_identity, const char *name)
{
	AdaCommandId *id = session->command_ids;

	while (id != NULL &&
		   (id->file_identity != file_identity || strcmp(id->name, name) != 0))
		id = id->next;
	return id;
}

AdaCommandId *
ada_session_enter(AdaSession *session, uint64_t file_identity,
				  const char *name)
{
	AdaCommandId *id = ada_session_find(session, file_identity, name);
	AdaArena *arena;

	if (id != NULL)
		return id;
	arena = ada_arena_create(session->arena);
	id = ada_alloc(arena, sizeof(AdaCommandId));
	memcpy(id->name, name, strlen(name) + 1);
	id->file_identity = file_identity;
	id->arena = arena;
	id->progress_arena = ada_arena_create(arena);
	id->next = session->command_ids;
	session->command_ids = id;
	return id;
}

void
ada_session_release(AdaSession *session, uint64_t file_identity,
					const char *name)
{
	AdaCommandId **link = &session->command_ids;

	while (*link != NULL)
	{
		AdaCommandId *id = *link;

		if ((file_identity == 0 || id->file_identity == file_identity) &&
			(name[0] == '\0' || strcmp(id->name, name) == 0))
		{
			*link = id->next;
			ada_arena_destroy(id->arena);
		}
		else
			link = &id->next;
	}
}

void
ada_progress_end(AdaCommandId *id)
{
	id->progress = (AdaProgress){.kind = ADA_PROGRESS_NONE};
	ada_arena_reset(id->progress_arena);
}

void
ada_progress_set(AdaCommandId *id, const AdaProgress *progress)
{
	AdaArena *arena = id->progress_arena;
	AdaProgress copy = *progress;

	ada_progress_end(id);
	if (copy.kind == ADA_PROGRESS_LIST)
		copy.list = ada_result_copy(arena, &copy.list);
	copy.place.value = ada_bytes_copy(arena, copy.place.value);
	copy.search_buffer = ada_bytes_copy(arena, copy.search_buffer);
	copy.value_buffer = ada_bytes_copy(arena, copy.value_buffer);
	id->progress = copy;
}

const AdaResultList *
ada_session_list(AdaSession *session, uint64_t file_identity,
				 const char *command_id)
{
	char name[ADA_COMMAND_ID_LENGTH + 1];
	AdaCommandId *id = NULL;
	AdaError error;

	if (ada_command_id_name(ada_bytes_of_string(command_id), name, &error))
		id = ada_session_find(session, file_identity, name);
	return id != NULL && id->progress.kind == ADA_PROGRESS_LIST
			   ? &id->progress.list
			   : NULL;
}

bool
ada_session_save_list(AdaSession *session, uint64_t file_identity,
					  const char *command_id, const AdaResultList *list,
					  AdaError *error)
{
	char name[ADA_COMMAND_ID_LENGTH + 1];

	if (!ada_command_id_name(ada_bytes_of_string(command_id), name, error))
		return false;
	if (name[0] == '\0')
		return ada_fail(error, ADA_RSP_COMMAND_ID_INVALID,
						"a saved list needs a name");
	ada_progress_set(ada_session_enter(session, file_identity, name),
					 &(AdaProgress){.kind = ADA_PROGRESS_LIST,
									.list = *list,
									.is_saved = true});
	return true;
}

AdaFileMode
ada_session_file_mode(const AdaSession *session, int file)
{
	AdaFileMode mode = ADA_FILE_UNLISTED;

	for (int i = 0; i < session->opening.nfiles; i++)
	{
		const AdaListedFile *listed = &session->opening.files[i];

		if (listed->number == file || listed->number == 0)
			mode = ADA_MAX(mode, listed->mode);
	}
	return mode;
}

/* A user who lists files only to read them can update none. */
static bool
is_access_only(const AdaOpening *opening)
{
	for (int i = 0; i < opening->nfiles; i++)
	{
		if (opening->files[i].mode != ADA_FILE_ACCESS)
			return false;
	}
	return opening->nfiles > 0;
}

bool
ada_session_allows(const AdaSession *session, int file, AdaAccess access,
				   AdaError *error)
{
	AdaFileMode mode = ada_session_file_mode(session, file);

	if (mode == ADA_FILE_UNLISTED && session->opening.is_restricted)
		return ada_fail(error, ADA_RSP_FILE,
						"file %d is not in the file lists of this session",
						file);
	if (access != ADA_TO_READ &&
		(mode == ADA_FILE_ACCESS || is_access_only(&session->opening)))
		return ada_fail(error, ADA_RSP_READ_ONLY,
						"this session may only read file %d", file);
	return true;
}

void
ada_session_reopen(AdaSession *session, const AdaOpening *opening)
{
	ada_session_release(session, 0, "");
	if (session->opening.arena != NULL)
		ada_arena_destroy(session->opening.arena);
	session->opening = *opening;
}

const char *
ada_session_user_id(const AdaSession *session, const AdaCallHost *host)
{
	return session->opening.user_id != NULL ? session->opening.user_id
											: host->system_values.op_user;
}
