/*
 * sessions.c
 *	  This backend's Adabas sessions: one for each role and database.
 *
 * So a list that a SECURITY DEFINER function saves stays with its owner.  As
 * in Adabas, a rollback does not undo what was saved, released or opened.
 */
#include "postgres.h"

#include "utils/memutils.h"

#include "base/host.h"
#include "table/sessions.h"

typedef struct RoleSession
{
	struct RoleSession *next;
	Oid role;
	int dbid;
	AdaSession *session;
} RoleSession;

static RoleSession *sessions;

static AdaSession *
find_session(int dbid)
{
	for (RoleSession *entry = sessions; entry != NULL; entry = entry->next)
	{
		if (entry->role == GetUserId() && entry->dbid == dbid)
			return entry->session;
	}
	return NULL;
}

AdaSession *
session_of_database(int dbid)
{
	AdaSession *session = find_session(dbid);
	MemoryContext context;
	RoleSession *entry;

	if (session != NULL)
		return session;
	context = AllocSetContextCreate(TopMemoryContext, "Adabas session",
									ALLOCSET_SMALL_SIZES);
	entry = MemoryContextAlloc(context, sizeof(RoleSession));
	*entry = (RoleSession){sessions, GetUserId(), dbid,
						   ada_session_create(arena_of(context))};
	sessions = entry;
	return entry->session;
}

/* A file that is dropped and defined anew has new relations. */
uint64
identity_of_file(const AdaFile *file)
{
	return store_definition(file)->relations[STORE_RECORDS];
}

void
session_check_file_lists(FileId id, bool for_update)
{
	const AdaSession *session = find_session(id.dbid);
	AdaError error;

	if (session == NULL ||
		ada_session_allows(session, id.number,
						   for_update ? ADA_TO_UPDATE : ADA_TO_READ, &error))
		return;
	ada_error_hint(&error, "adabas_disconnect() lifts the file lists.");
	error.response = ADA_RSP_READ_ONLY;
	raise_engine_error(&error);
}

void
session_save_list(const AdaFile *file, const char *name,
				  const AdaResultList *list)
{
	AdaError error;

	if (!ada_session_save_list(
			session_of_database(store_definition(file)->id.dbid),
			identity_of_file(file), string_to_engine(name), list, &error))
		raise_engine_error(&error);
}
