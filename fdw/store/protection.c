/*
 * protection.c
 *	  Deciding who may open a protected file, and for which records.
 */
#include "postgres.h"

#include "access/genam.h"
#include "access/htup_details.h"
#include "access/table.h"
#include "foreign/foreign.h"
#include "utils/memutils.h"
#include "utils/rel.h"
#include "utils/snapmgr.h"
#include "utils/syscache.h"

#include "base/options.h"
#include "store/protection.h"
#include "store/relations.h"

/* Columns of adabas_store.protections, after dbid and file. */
enum
{
	PROTECTIONS_SALT = 2,
	PROTECTIONS_ITERATIONS,
	PROTECTIONS_LEVELS, /* one for each purpose */
	PROTECTIONS_CIPHER = PROTECTIONS_LEVELS + PURPOSES
};

/* Of adabas_store.passwords; three columns for each purpose follow. */
enum
{
	PASSWORDS_FINGERPRINT = 2,
	PASSWORDS_PERMISSIONS,
	MAX_COLUMNS = PASSWORDS_PERMISSIONS + 3 * PURPOSES
};

static AdaBytes
copy_of_datum(Datum datum)
{
	return ada_bytes_copy(current_arena(), bytes_of_datum(datum));
}

static void
read_protection(Protection *protection, const Datum *values)
{
	AdaBytes salt = bytes_of_datum(values[PROTECTIONS_SALT]);

	protection->has_salt = true;
	memcpy(protection->salt.bytes, ada_take_bytes(&salt, SALT_LENGTH).data,
		   SALT_LENGTH);
	protection->salt.iterations =
		DatumGetInt32(values[PROTECTIONS_ITERATIONS]);
	for (int purpose = 0; purpose < PURPOSES; purpose++)
		protection->levels[purpose] =
			DatumGetInt32(values[PROTECTIONS_LEVELS + purpose]);
	if (bytes_of_datum(values[PROTECTIONS_CIPHER]).length > 0)
		protection->cipher_fingerprint =
			copy_of_datum(values[PROTECTIONS_CIPHER]);
}

static void
read_password(Protection *protection, const Datum *values)
{
	Password *password = palloc(sizeof(Password));

	password->fingerprint = copy_of_datum(values[PASSWORDS_FINGERPRINT]);
	values += PASSWORDS_PERMISSIONS;
	for (int purpose = 0; purpose < PURPOSES; purpose++, values += 3)
		password->permissions[purpose] =
			(Permission){DatumGetInt32(values[0]), copy_of_datum(values[1]),
						 copy_of_datum(values[2])};
	protection->passwords = lappend(protection->passwords, password);
}

/*
 * Like the definition, in their newest state: they change only under an
 * exclusive lock on the file.
 */
static void
read_rows(const char *name, FileId id,
		  void (*read)(Protection *, const Datum *), Protection *protection)
{
	Relation table = open_shared_table(name, AccessShareLock);
	SysScanDesc scan = catalog_scan(table, id, SnapshotSelf);
	Datum values[MAX_COLUMNS];
	HeapTuple row;

	while ((row = systable_getnext(scan)) != NULL)
	{
		deform_store_row(
			table, row, values,
			Min(RelationGetNumberOfAttributes(table), MAX_COLUMNS));
		read(protection, values);
	}
	systable_endscan(scan);
	table_close(table, AccessShareLock);
}

const Protection *
protection_of(const FileDefinition *definition)
{
	if (unlikely(definition->protection == NULL))
	{
		FileDefinition *cached = unconstify(FileDefinition *, definition);
		MemoryContext caller =
			MemoryContextSwitchTo(GetMemoryChunkContext(cached));
		Protection *protection = palloc0(sizeof(Protection));

		read_rows("protections", definition->id, read_protection, protection);
		if (protection->has_salt)
			read_rows("passwords", definition->id, read_password, protection);
		cached->protection = protection;
		MemoryContextSwitchTo(caller);
	}
	return definition->protection;
}

bool
protection_hides_data(const FileDefinition *definition)
{
	const Protection *protection = protection_of(definition);

	return protection->levels[FOR_READING] > 0 ||
		   protection->cipher_fingerprint.data != NULL;
}

const char *
user_mapping_option(Oid server, Oid user, const char *name)
{
	if (!SearchSysCacheExists2(USERMAPPINGUSERSERVER, ObjectIdGetDatum(user),
							   ObjectIdGetDatum(server)) &&
		!SearchSysCacheExists2(USERMAPPINGUSERSERVER,
							   ObjectIdGetDatum(InvalidOid),
							   ObjectIdGetDatum(server)))
		return NULL;
	return option_value(GetUserMapping(user, server)->options, name);
}

const AdaCriterion *
permission_criterion(const AdaFdt *fdt, const Permission *permission)
{
	const AdaCriterion *criterion = NULL;
	AdaError error;

	if (permission->search_buffer.length == 0)
		return NULL;
	criterion = ada_criterion_of_buffers(current_arena(), fdt,
										 permission->search_buffer,
										 permission->value_buffer, &error);
	if (criterion == NULL)
		raise_engine_error(&error);
	return criterion;
}

static bool
hint_at_mapping(AdaError *error, const char *option)
{
	ada_error_hint(error, "Set the option \"%s\" of the user mapping.",
				   option);
	return false;
}

static bool
admit_by_cipher(const FileDefinition *definition, const char *code,
				Admission *admission, AdaError *error)
{
	const Protection *protection = protection_of(definition);
	DerivedKey key;

	if (code != NULL)
	{
		key = derive_key(code, &protection->salt);
		if (key_has_fingerprint(&key, protection->cipher_fingerprint))
		{
			admission->cipher = cipher_create(&key);
			return true;
		}
	}
	ada_error_set(error, ADA_RSP_SECURITY,
				  code != NULL ? "wrong cipher code for Adabas file %d"
							   : "Adabas file %d is ciphered",
				  definition->id.number);
	return hint_at_mapping(error, "cipher");
}

static const Password *
find_password(const Protection *protection, const char *secret)
{
	DerivedKey key = derive_key(secret, &protection->salt);
	ListCell *cell;

	foreach(cell, protection->passwords)
	{
		if (key_has_fingerprint(&key,
								((Password *) lfirst(cell))->fingerprint))
			return lfirst(cell);
	}
	return NULL;
}

/*
 * Updating includes reading.  A purpose at level 0 is open to all, for all
 * records.
 */
static bool
admit_by_password(const FileDefinition *definition, const char *secret,
				  bool updates, Admission *admission, AdaError *error)
{
	const Protection *protection = protection_of(definition);
	const Password *password =
		secret != NULL ? find_password(protection, secret) : NULL;

	if (password == NULL)
	{
		ada_error_set(error, ADA_RSP_PASSWORD_UNKNOWN,
					  secret != NULL ? "wrong password for Adabas file %d"
									 : "Adabas file %d needs a password",
					  definition->id.number);
		return hint_at_mapping(error, "password");
	}
	for (int purpose = FOR_READING;
		 purpose <= (updates ? FOR_UPDATING : FOR_READING); purpose++)
	{
		if (password->permissions[purpose].level < protection->levels[purpose])
		{
			ada_error_set(error, ADA_RSP_PASSWORD_FILE,
						  "password does not allow %s Adabas file %d",
						  purpose == FOR_READING ? "reading" : "updating",
						  definition->id.number);
			return false;
		}
		if (protection->levels[purpose] > 0)
			admission->criteria[purpose] = permission_criterion(
				definition->fdt, &password->permissions[purpose]);
	}
	return true;
}

bool
protection_admit(const FileDefinition *definition, Oid server, Oid user,
				 bool updates, Admission *admission, AdaError *error)
{
	const Protection *protection = protection_of(definition);

	if ((protection->levels[FOR_READING] > 0 ||
		 (updates && protection->levels[FOR_UPDATING] > 0)) &&
		!admit_by_password(definition,
						   user_mapping_option(server, user, "password"),
						   updates, admission, error))
		return false;
	return protection->cipher_fingerprint.data == NULL ||
		   admit_by_cipher(definition,
						   user_mapping_option(server, user, "cipher"),
						   admission, error);
}
