/*
 * protecting.c
 *	  Setting a file's protection levels, passwords and cipher.
 *
 * A file's owner manages these without giving a password, or a file whose
 * passwords were lost could never be opened again.
 */
#include "postgres.h"

#include "access/htup_details.h"
#include "access/table.h"
#include "access/xact.h"
#include "catalog/heap.h"
#include "catalog/pg_inherits.h"
#include "catalog/pg_type.h"
#include "commands/defrem.h"
#include "miscadmin.h"
#include "utils/fmgroids.h"
#include "utils/inval.h"
#include "utils/rel.h"

#include "base/options.h"
#include "ddl/ddl.h"
#include "store/relations.h"
#include "table/bound_table.h"

#define MAX_PARAMETERS 9

/* The parameters of a statement about one file, which is $1 and $2. */
typedef struct Parameters
{
	FileId id;
	int count;
	Oid types[MAX_PARAMETERS];
	Datum values[MAX_PARAMETERS];
} Parameters;

static void
add_parameter(Parameters *parameters, Oid type, Datum value)
{
	parameters->types[parameters->count] = type;
	parameters->values[parameters->count++] = value;
}

static Parameters
parameters_for(FileId id)
{
	return (Parameters){id,
						2,
						{INT4OID, INT4OID},
						{Int32GetDatum(id.dbid), Int32GetDatum(id.number)}};
}

static uint64
execute(const char *sql, Parameters *parameters)
{
	uint64 rows = privileged_execute(sql, parameters->count, parameters->types,
									 parameters->values);
	Oid records = relation_of_file(parameters->id, STORE_RECORDS);

	if (OidIsValid(records))
		CacheInvalidateRelcacheByRelid(records);
	CommandCounterIncrement();
	return rows;
}

static Datum
fingerprint_of(const char *secret, const Salt *salt)
{
	DerivedKey key = derive_key(secret, salt);

	return datum_of_bytes(ada_bytes(key.fingerprint, sizeof(key.fingerprint)));
}

/* With levels 0 and 0; ciphered if there is a code. */
static Salt
add_protection(FileId id, const char *cipher_code)
{
	Parameters parameters = parameters_for(id);
	Salt salt = make_salt();

	add_parameter(&parameters, BYTEAOID,
				  datum_of_bytes(ada_bytes(salt.bytes, SALT_LENGTH)));
	add_parameter(&parameters, INT4OID, Int32GetDatum(salt.iterations));
	add_parameter(&parameters, BYTEAOID,
				  cipher_code != NULL ? fingerprint_of(cipher_code, &salt)
									  : datum_of_bytes(ADA_EMPTY));
	execute(
		"INSERT INTO adabas_store.protections VALUES ($1, $2, $3, $4, 0, 0, $5)",
		&parameters);
	return salt;
}

void
protection_init_file(FileBinding binding)
{
	const char *code =
		user_mapping_option(binding.server, GetUserId(), "cipher");

	if (code == NULL)
		return;
	add_protection(binding.id, code);
	ereport(
		NOTICE,
		errmsg("Adabas file %d is ciphered with the code of your user mapping",
			   binding.id.number),
		errdetail(
			"The file does not store the code. Without it, the records cannot be recovered."));
}

/*
 * Removes what the newest state has, whatever our snapshot sees, as for the
 * file itself.
 */
void
protection_forget_file(FileId id)
{
	catalog_delete_rows("passwords", id);
	catalog_delete_rows("protections", id);
}

/* Locks a table's file, and gives it a salt if it has none. */
static const FileDefinition *
begin_change(Oid relid, Salt *salt)
{
	const FileDefinition *definition;
	FileId id;

	PreventCommandIfReadOnly("a change of an Adabas file's protection");
	id = lock_table_binding(relid).id;
	require_file_owner(id);
	definition = catalog_lock_file(id, AccessExclusiveLock);
	if (definition == NULL)
		fail_missing_file(id);
	require_file_owner(id);
	*salt = protection_of(definition)->has_salt
				? protection_of(definition)->salt
				: add_protection(id, NULL);
	return definition;
}

/*
 * A snapshot from before the last change would miss the row that is to be
 * changed.
 */
static void
require_row(bool is_found)
{
	if (!is_found)
		store_fail_to_serialize();
}

static Datum
checked_level(int level, int maximum)
{
	if (level < 0 || level > maximum)
		ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
				errmsg("level %d is not from 0 to %d", level, maximum));
	return Int32GetDatum(level);
}

/*
 * pg_stats would go on showing a table's values, also under its parents, to
 * anyone with SELECT.
 */
static void
remove_statistics(Oid relid)
{
	Relation table = table_open(relid, ShareUpdateExclusiveLock);
	Relation inherits = table_open(InheritsRelationId, AccessShareLock);
	SysScanDesc scan;
	ScanKeyData key;
	HeapTuple row;
	ListCell *cell;

	RemoveStatistics(relid, 0);
	foreach(cell, RelationGetStatExtList(table))
	{
		RemoveStatisticsDataById(lfirst_oid(cell), false);
		RemoveStatisticsDataById(lfirst_oid(cell), true);
	}
	CommandCounterIncrement();

	ScanKeyInit(&key, Anum_pg_inherits_inhrelid, BTEqualStrategyNumber,
				F_OIDEQ, ObjectIdGetDatum(relid));
	scan = systable_beginscan(inherits, InheritsRelidSeqnoIndexId, true, NULL,
							  1, &key);
	while ((row = systable_getnext(scan)) != NULL)
		remove_statistics(((Form_pg_inherits) GETSTRUCT(row))->inhparent);
	systable_endscan(scan);
	table_close(inherits, AccessShareLock);
	table_close(table, NoLock);
}

void
protection_set_levels(Oid relid, const int levels[PURPOSES])
{
	Salt salt;
	Parameters parameters;
	ListCell *cell;

	parameters = parameters_for(begin_change(relid, &salt)->id);
	for (int purpose = 0; purpose < PURPOSES; purpose++)
		add_parameter(&parameters, INT4OID,
					  checked_level(levels[purpose], MAX_FILE_LEVEL));
	require_row(
		execute(
			"UPDATE adabas_store.protections SET read_level = $3, update_level = $4 WHERE dbid = $1 AND file = $2",
			&parameters) > 0);

	foreach(cell,
			levels[FOR_READING] > 0 ? tables_of_file(parameters.id) : NIL)
		remove_statistics(lfirst_oid(cell));
}

/* Starts with the password, as $3. */
static Parameters
parameters_for_password(Oid relid, const char *password,
						const FileDefinition **definition)
{
	Parameters parameters;
	Salt salt;

	if (password[0] == '\0')
		ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
				errmsg("password must not be empty"));
	*definition = begin_change(relid, &salt);
	parameters = parameters_for((*definition)->id);
	add_parameter(&parameters, BYTEAOID, fingerprint_of(password, &salt));
	return parameters;
}

/* Values alone would leave the password without the limit that was meant. */
static void
check_limit(const AdaFdt *fdt, const Permission *permission)
{
	if (permission_criterion(fdt, permission) == NULL &&
		permission->value_buffer.length > 0)
		ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
				errmsg("value buffer of a password needs a search buffer"));
}

void
protection_set_password(Oid relid, const char *password,
						const Permission permissions[PURPOSES])
{
	const FileDefinition *definition;
	Parameters parameters;

	parameters = parameters_for_password(relid, password, &definition);
	for (int purpose = 0; purpose < PURPOSES; purpose++)
	{
		Permission permission = permissions[purpose];

		check_limit(definition->fdt, &permission);
		add_parameter(&parameters, INT4OID,
					  checked_level(permission.level, MAX_FILE_LEVEL - 1));
		add_parameter(&parameters, TEXTOID,
					  datum_of_bytes(permission.search_buffer));
		add_parameter(&parameters, BYTEAOID,
					  datum_of_bytes(permission.value_buffer));
	}
	execute(
		"INSERT INTO adabas_store.passwords VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9) ON CONFLICT (dbid, file, fingerprint)"
		" DO UPDATE SET read_level = $4, read_search = $5, read_values = $6, update_level = $7, update_search = $8, update_values = $9",
		&parameters);
}

void
protection_drop_password(Oid relid, const char *password)
{
	const FileDefinition *definition;
	Parameters parameters;

	parameters = parameters_for_password(relid, password, &definition);
	if (execute(
			"DELETE FROM adabas_store.passwords WHERE dbid = $1 AND file = $2 AND fingerprint = $3",
			&parameters) == 0)
		ereport(ERROR, errcode(ERRCODE_UNDEFINED_OBJECT),
				errmsg("Adabas file %d has no such password",
					   definition->id.number));
}
