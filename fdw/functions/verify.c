/*
 * verify.c
 *	  Checking inverted lists against the records, and making them anew.
 */
#include "postgres.h"

#include "funcapi.h"
#include "miscadmin.h"
#include "utils/builtins.h"
#include "utils/memutils.h"
#include "utils/snapmgr.h"

#include "base/options.h"
#include "functions/arguments.h"
#include "store/protection.h"
#include "store/relations.h"
#include "table/bound_table.h"
#include "table/sessions.h"

typedef struct Verification
{
	BoundTable *table;
	ReturnSetInfo *result;
	AdaBuffer text;
} Verification;

enum
{
	MISMATCH_DESCRIPTOR,
	MISMATCH_VALUE,
	MISMATCH_OCCURRENCE,
	MISMATCH_ISN,
	MISMATCH_PROBLEM,
	MISMATCH_COLUMNS
};

static void
verify(AdaFile *file, AdaMismatchReport report, void *arg)
{
	AdaError error;

	store_require_all_records(file);
	if (!ada_verify(current_arena(), file, report, arg, &error))
		raise_engine_error(&error);
}

/* A value is shown only to those who may read its field. */
static void
report_mismatch(void *arg, const AdaMismatch *mismatch)
{
	Verification *verification = arg;
	const AdaField *descriptor = mismatch->descriptor;
	bool shows_value =
		mismatch->value.data != NULL &&
		bound_table_reaches(verification->table, descriptor, ACL_SELECT);
	Datum values[MISMATCH_COLUMNS] = {0};
	bool nulls[MISMATCH_COLUMNS] = {false};

	verification->text.length = 0;
	if (shows_value)
		ada_value_print(descriptor, mismatch->value, &verification->text);

	nulls[MISMATCH_DESCRIPTOR] = descriptor == NULL;
	nulls[MISMATCH_VALUE] = !shows_value;
	nulls[MISMATCH_OCCURRENCE] = mismatch->occurrence == 0;
	nulls[MISMATCH_ISN] =
		!bound_table_reaches(verification->table, &ada_isn_field, ACL_SELECT);
	values[MISMATCH_DESCRIPTOR] =
		CStringGetTextDatum(descriptor != NULL ? descriptor->name : "");
	values[MISMATCH_VALUE] = datum_of_bytes(
		text_from_engine(ada_buffer_bytes(&verification->text)));
	values[MISMATCH_OCCURRENCE] = Int32GetDatum(mismatch->occurrence);
	values[MISMATCH_ISN] = Int64GetDatum(mismatch->isn);
	values[MISMATCH_PROBLEM] = CStringGetTextDatum(mismatch->problem);
	tuplestore_putvalues(verification->result->setResult,
						 verification->result->setDesc, values, nulls);
}

PG_FUNCTION_INFO_V1(adabas_verify);

Datum
adabas_verify(PG_FUNCTION_ARGS)
{
	Verification verification = {NULL,
								 (ReturnSetInfo *) fcinfo->resultinfo,
								 {.arena = current_arena()}};

	/* No rows would pass for a clean bill of health. */
	require_arguments(fcinfo, 1);
	InitMaterializedSRF(fcinfo, 0);
	verification.table = bound_table_open(PG_GETARG_OID(0), ACL_SELECT,
										  STORE_READ, GetActiveSnapshot());
	verify(verification.table->file, report_mismatch, &verification);
	bound_table_close(verification.table);
	return (Datum) 0;
}

static void
count_mismatch(void *arg, const AdaMismatch *mismatch)
{
	(*(int64 *) arg)++;
}

/*
 * Through any server whose user mapping has the password and cipher code.  A
 * file without those needs no server.
 */
static AdaFile *
open_by_any_server(FileId id, StoreAccess access, AdaError *error)
{
	const FileDefinition *definition = catalog_lock_file(id, AccessShareLock);
	ListCell *cell;

	if (definition == NULL || !protection_of(definition)->has_salt)
		return store_try_open((FileBinding){InvalidOid, id}, GetUserId(),
							  access, NULL, error);
	ada_error_set(
		error, ADA_RSP_SECURITY,
		"Adabas file %d is protected, and you may use no server of its database",
		id.number);
	foreach(cell, usable_servers(id.dbid))
	{
		AdaFile *file = store_try_open((FileBinding){lfirst_oid(cell), id},
									   GetUserId(), access, NULL, error);

		if (file != NULL)
			return file;
	}
	return NULL;
}

/* Returns the number of mismatches, or -1 if the file cannot be opened. */
static int64
check_file(FileId id, bool repairs, AdaError *error)
{
	AdaFile *file = open_by_any_server(id, STORE_READ, error);
	int64 mismatches = 0;

	if (file == NULL)
		return -1;
	verify(file, count_mismatch, &mismatches);
	store_close(file);
	if (mismatches == 0 || !repairs)
		return mismatches;

	session_check_file_lists(id, true);
	lock_own_file(id);
	file = open_by_any_server(id, STORE_EXCLUSIVE, error);
	if (file == NULL)
		return -1;
	store_rebuild(file);
	store_close(file);
	return mismatches;
}

/* Gives a row for each of the caller's files that is damaged or locked away.
 */
static void
check_files(FunctionCallInfo fcinfo, bool repairs)
{
	ReturnSetInfo *result = (ReturnSetInfo *) fcinfo->resultinfo;
	MemoryContext context = AllocSetContextCreate(
		CurrentMemoryContext, "Adabas file check", ALLOCSET_DEFAULT_SIZES);
	ListCell *cell;

	InitMaterializedSRF(fcinfo, 0);
	foreach(cell, catalog_all_files())
	{
		FileId id = *(FileId *) lfirst(cell);
		MemoryContext caller = MemoryContextSwitchTo(context);
		AdaError error;
		int64 mismatches = has_privs_of_role(GetUserId(), file_owner(id))
							   ? check_file(id, repairs, &error)
							   : 0;

		if (mismatches != 0)
		{
			Datum values[] = {
				Int32GetDatum(id.dbid), Int32GetDatum(id.number),
				Int64GetDatum(mismatches),
				CStringGetTextDatum(mismatches < 0 ? printable(error.message)
									: repairs      ? "repaired"
												   : "damaged")};
			bool nulls[lengthof(values)] = {false, false, mismatches < 0};

			tuplestore_putvalues(result->setResult, result->setDesc, values,
								 nulls);
		}
		MemoryContextSwitchTo(caller);
		MemoryContextReset(context);
	}
}

PG_FUNCTION_INFO_V1(adabas_verify_files);

Datum
adabas_verify_files(PG_FUNCTION_ARGS)
{
	check_files(fcinfo, false);
	return (Datum) 0;
}

PG_FUNCTION_INFO_V1(adabas_repair_files);

Datum
adabas_repair_files(PG_FUNCTION_ARGS)
{
	check_files(fcinfo, true);
	return (Datum) 0;
}

PG_FUNCTION_INFO_V1(adabas_repair);

Datum
adabas_repair(PG_FUNCTION_ARGS)
{
	FileBinding binding;
	AdaFile *file;

	require_arguments(fcinfo, 1);
	binding = lock_table_binding(PG_GETARG_OID(0));
	session_check_file_lists(binding.id, true);
	lock_own_file(binding.id);
	file = store_open(binding, GetUserId(), STORE_EXCLUSIVE, NULL);
	store_rebuild(file);
	store_close(file);
	PG_RETURN_VOID();
}
