/*
 * call_tables.h
 *	  The store's tables of user data, checkpoints and couplings.  Texts are
 *	  UTF-8.
 */
#ifndef ADABAS_CALL_TABLES_H
#define ADABAS_CALL_TABLES_H

#include "base/binding.h"
#include "base/host.h"

extern AdaBytes user_data_read(int dbid, const char *user_id);
extern void user_data_write(int dbid, const char *user_id, AdaBytes data);
extern void checkpoint_write(int dbid, const char *user_id, const char *name);
extern bool coupling_find(FileId id, int other_file, char field[3],
						  char other_field[3]);
extern int coupling_count(FileId id);
extern void coupling_add(FileId id, const char *field, int other_file,
						 const char *other_field);

/* Other file 0 means all.  Returns whether there was one. */
extern bool coupling_remove(FileId id, int other_file);

#endif /* ADABAS_CALL_TABLES_H */
