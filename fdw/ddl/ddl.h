/*
 * ddl.h
 *	  Defining and changing files through DDL on foreign tables.
 */
#ifndef ADABAS_DDL_H
#define ADABAS_DDL_H

#include "foreign/fdwapi.h"

#include "store/catalog.h"
#include "store/protection.h"

/* event_trigger.c */
extern void ddl_after_command(Node *statement);

/* statements.c: returns the number of rows. */
extern uint64 execute_as_caller(const char *sql);

/* Likewise, but unseen by the trigger.  So it must run no user's code. */
extern void ddl_execute(const char *sql);
extern bool ddl_is_own_command;
extern const char *qualified_name(Oid relid);

/* Sets one of a table's options, and drops those that it stands for. */
extern void replace_options(Oid relid, List *options,
							bool (*is_dropped)(const char *), const char *name,
							const char *value);

/* create.c */
extern void ddl_create_table(Oid relid);

/* live_tables.c */
extern void ddl_create_live_table(Oid relid, bool has_columns);
extern List *import_live_files(const ImportForeignSchemaStmt *statement);

/* copy_of.c: the table that the options name, or InvalidOid. */
extern Oid table_to_copy(List *options);
extern void add_columns_like(Oid relid, Oid source);

/* columns.c */
extern const char *default_column_name(const AdaField *field);
extern void add_default_columns(Oid relid, const AdaFdt *fdt);

/* The DDM's heading and remarks, then the field's name, format and options. */
extern const char *comment_of_field(const AdaField *field);

/* For the columns that have none.  The FDT may be a view of the table's. */
extern void add_column_comments(Oid relid, const AdaFdt *fdt);

/*
 * Adds the field that a column describes, or returns NULL if the column needs
 * none.  In a file that is in use, no name comes to mean another field.
 */
extern AdaField *define_field_for_column(AdaFdt *fdt, bool is_in_use,
										 Oid relid, AttrNumber attnum);

/*
 * Gives the column the option "field", unless its name finds the field anyway.
 */
extern void tie_column_to_field(const AdaFdt *fdt, Oid relid,
								AttrNumber attnum, const AdaField *field);
extern void set_field_option(Oid relid, const char *column, const char *value);
extern void set_column_option(Oid relid, const char *column, const char *name,
							  const char *value);

/* ddm_view.c: do the options give a DDM, and nothing that makes a file? */
extern bool options_ask_for_view(List *options);
extern void apply_view_to_column(const AdaFdt *view, const AdaFdt *stored,
								 Oid relid, AttrNumber attnum);

/* alter.c */
extern void ddl_alter_table(Oid relid, List *commands);
extern void ddl_rename_column(Oid relid, const char *old_name,
							  const char *new_name);

/* column_checks.c */
extern void ddl_check_columns(Oid relid);
extern const AdaField *field_of_column(const AdaFdt *fdt, Oid relid,
									   AttrNumber attnum);
extern void apply_descriptor_option(Oid relid, FileBinding binding,
									const AdaFdt *current, AttrNumber attnum);
extern bool table_shows_field(const AdaFdt *fdt, Oid relid, AttrNumber except,
							  const AdaField *field);

/* For a field that has no list yet: its list is to mark odd spellings. */
extern void note_uuid_column(AdaField *field, Oid relid, AttrNumber attnum);

/* Makes the field no less of a descriptor than the column says. */
extern void honour_descriptor_option(Oid relid, AttrNumber attnum);

/* defaults.c: sets the columns to their defaults in every record. */
extern void fill_in_defaults(Oid relid, List *attnums);

/* redefine.c: a private copy of the FDT to change, under an exclusive lock. */
extern AdaFdt *redefinition_begin(FileBinding binding);
extern void redefinition_end(FileBinding binding, AdaFdt *fdt);
extern void set_descriptor_options(AdaField *field, bool is_descriptor,
								   bool is_unique);

/* protecting.c: a new file is ciphered if its creator's mapping has a code. */
extern void protection_init_file(FileBinding binding);
extern void protection_forget_file(FileId id);

/* These work on the file of a table, which the caller must own. */
extern void protection_set_levels(Oid relid, const int levels[PURPOSES]);
extern void protection_set_password(Oid relid, const char *password,
									const Permission permissions[PURPOSES]);
extern void protection_drop_password(Oid relid, const char *password);

/* import_folder.c: the commands that load each export of a folder. */
extern List *import_folder(ImportForeignSchemaStmt *statement, int dbid);

/* import.c */
extern void ddl_add_child_views(Oid relid);
extern void import_set_callbacks(FdwRoutine *routine);

#endif /* ADABAS_DDL_H */
