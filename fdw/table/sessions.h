/*
 * sessions.h
 *	  This backend's Adabas sessions: one for each role and database.
 */
#ifndef ADABAS_SESSIONS_H
#define ADABAS_SESSIONS_H

#include "store/store.h"

/* The current role's. */
extern AdaSession *session_of_database(int dbid);
extern uint64 identity_of_file(const AdaFile *file);

/* Raises an error if the current role's file lists forbid this. */
extern void session_check_file_lists(FileId id, bool for_update);

/* Saves a copy for the current role, in place of any list of that name. */
extern void session_save_list(const AdaFile *file, const char *name,
							  const AdaResultList *list);

#endif /* ADABAS_SESSIONS_H */
