/*
 * options.c
 *	  Validating and reading options.
 */
#include "postgres.h"

#include "access/genam.h"
#include "access/htup_details.h"
#include "access/reloptions.h"
#include "access/table.h"
#include "catalog/pg_attribute.h"
#include "catalog/pg_foreign_server.h"
#include "catalog/pg_foreign_table.h"
#include "catalog/pg_user_mapping.h"
#include "commands/defrem.h"
#include "foreign/fdwapi.h"
#include "foreign/foreign.h"
#include "miscadmin.h"
#include "utils/acl.h"
#include "utils/builtins.h"
#include "utils/lsyscache.h"
#include "utils/rel.h"

#include "base/options.h"
#include "load/load.h"
#include "value/calendar.h"

typedef struct OptionRule
{
	Oid catalog;
	const char *name;
	void (*validate)(DefElem *option, const struct OptionRule *rule);
	int minimum;
	int maximum;
} OptionRule;

void
option_fail_value(DefElem *option, const char *hint)
{
	ereport(ERROR, (errcode(ERRCODE_FDW_INVALID_ATTRIBUTE_VALUE),
					errmsg("invalid value \"%s\" for option \"%s\"",
						   defGetString(option), option->defname),
					errhint("%s", hint)));
}

static void
validate_integer(DefElem *option, const OptionRule *rule)
{
	const char *text = defGetString(option);
	char *end;
	long number = strtol(text, &end, 10);

	if (end == text || *end != '\0' || number < rule->minimum ||
		number > rule->maximum)
		option_fail_value(
			option, psprintf("Valid values are the integers from %d to %d.",
							 rule->minimum, rule->maximum));
}

static void
validate_boolean(DefElem *option, const OptionRule *rule)
{
	bool value;

	if (!parse_bool(defGetString(option), &value))
		option_fail_value(option, "Valid values are: true, false");
}

static void
validate_descriptor(DefElem *option, const OptionRule *rule)
{
	if (option_descriptor(list_make1(option)) == DESCRIPTOR_UNSET)
		option_fail_value(option, "Valid values are: true, false, unique");
}

static void
validate_mask(DefElem *option, const OptionRule *rule)
{
	if (ada_mask_named(ada_bytes_of_string(defGetString(option))) ==
		ADA_MASK_NONE)
		option_fail_value(
			option,
			"Valid values are: DATE, TIME, DATETIME, TIMESTAMP, NATDATE, NATTIME, UNIXTIME, XTIMESTAMP");
}

static void
validate_not_empty(DefElem *option, const OptionRule *rule)
{
	if (defGetString(option)[0] == '\0')
		option_fail_value(option, "The value must not be empty.");
}

static const OptionRule rules[] = {
	{ForeignServerRelationId, "dbid", validate_integer, 1, MAX_DBID},
	{ForeignServerRelationId, "updatable", validate_boolean, 0, 0},
	{UserMappingRelationId, "password", validate_not_empty, 0, 0},
	{UserMappingRelationId, "cipher", validate_not_empty, 0, 0},
	{ForeignTableRelationId, "file", validate_integer, 1, MAX_FILE_NUMBER},
	{ForeignTableRelationId, "updatable", validate_boolean, 0, 0},
	{AttributeRelationId, "field", validate_not_empty, 0, 0},
	{AttributeRelationId, "descriptor", validate_descriptor, 0, 0},
	{AttributeRelationId, "periodic", validate_not_empty, 0, 0},
	{AttributeRelationId, "length", validate_integer, 0, 253},
	{AttributeRelationId, "scale", validate_integer, 0, ADA_MAX_DIGITS},
	{AttributeRelationId, "mask", validate_mask, 0, 0},
};

bool
option_is_for_creation(const char *name)
{
	for (int i = 0; load_option_name(i) != NULL; i++)
	{
		if (strcmp(load_option_name(i), name) == 0)
			return true;
	}
	return false;
}

static void
fail_unknown_option(DefElem *option, Oid catalog)
{
	StringInfoData valid;

	initStringInfo(&valid);
	for (int i = 0; i < ADA_LENGTHOF(rules); i++)
	{
		if (rules[i].catalog == catalog)
			appendStringInfo(&valid, "%s%s", valid.len > 0 ? ", " : "",
							 rules[i].name);
	}
	for (int i = 0;
		 catalog == ForeignTableRelationId && load_option_name(i) != NULL; i++)
		appendStringInfo(&valid, ", %s", load_option_name(i));
	ereport(ERROR,
			(errcode(ERRCODE_FDW_INVALID_OPTION_NAME),
			 errmsg("invalid option \"%s\"", option->defname),
			 valid.len > 0
				 ? errhint("Valid options in this context are: %s", valid.data)
				 : errhint("There are no valid options in this context.")));
}

static void
validate_option(DefElem *option, Oid catalog)
{
	for (int i = 0; i < ADA_LENGTHOF(rules); i++)
	{
		if (rules[i].catalog == catalog &&
			strcmp(rules[i].name, option->defname) == 0)
		{
			rules[i].validate(option, &rules[i]);
			return;
		}
	}
	if (catalog != ForeignTableRelationId ||
		!option_is_for_creation(option->defname))
		fail_unknown_option(option, catalog);
	load_validate_option(option);
}

PG_FUNCTION_INFO_V1(adabas_fdw_validator);

Datum
adabas_fdw_validator(PG_FUNCTION_ARGS)
{
	ListCell *cell;

	foreach(cell, untransformRelOptions(PG_GETARG_DATUM(0)))
		validate_option(lfirst_node(DefElem, cell), PG_GETARG_OID(1));
	PG_RETURN_VOID();
}

const char *
option_value(List *options, const char *name)
{
	ListCell *cell;

	foreach(cell, options)
	{
		DefElem *option = lfirst_node(DefElem, cell);

		if (strcmp(option->defname, name) == 0)
			return defGetString(option);
	}
	return NULL;
}

int
option_integer(List *options, const char *name, int otherwise)
{
	const char *text = option_value(options, name);

	return text != NULL ? pg_strtoint32(text) : otherwise;
}

bool
option_boolean(List *options, const char *name, bool otherwise)
{
	const char *text = option_value(options, name);
	bool value;

	return text != NULL && parse_bool(text, &value) ? value : otherwise;
}

DescriptorOption
option_descriptor(List *options)
{
	const char *text = option_value(options, "descriptor");
	bool value;

	if (text != NULL && pg_strcasecmp(text, "unique") == 0)
		return DESCRIPTOR_UNIQUE;
	if (text == NULL || !parse_bool(text, &value))
		return DESCRIPTOR_UNSET;
	return value ? DESCRIPTOR_TRUE : DESCRIPTOR_FALSE;
}

/*
 * Goes by the handler's symbol, so as not to load any other wrapper's library.
 */
bool
server_is_ours(Oid server)
{
	Oid handler =
		GetForeignDataWrapper(GetForeignServer(server)->fdwid)->fdwhandler;
	char *library;
	char *symbol;

	if (!OidIsValid(handler))
		return false;
	fmgr_symbol(handler, &library, &symbol);
	return symbol != NULL && strcmp(symbol, "adabas_fdw_handler") == 0;
}

int
server_dbid(Oid server)
{
	return option_integer(GetForeignServer(server)->options, "dbid", 1);
}

Oid
server_for_use(const char *name)
{
	Oid server = get_foreign_server_oid(name, false);

	if (!server_is_ours(server))
		ereport(ERROR,
				(errcode(ERRCODE_WRONG_OBJECT_TYPE),
				 errmsg("server \"%s\" does not use adabas_fdw", name)));
	if (!may_use_server(server))
		aclcheck_error(ACLCHECK_NO_PRIV, OBJECT_FOREIGN_SERVER, name);
	return server;
}

List *
usable_servers(int dbid)
{
	Relation catalog = table_open(ForeignServerRelationId, AccessShareLock);
	SysScanDesc scan =
		systable_beginscan(catalog, InvalidOid, false, NULL, 0, NULL);
	List *servers = NIL;
	HeapTuple row;

	while ((row = systable_getnext(scan)) != NULL)
	{
		Oid server = ((Form_pg_foreign_server) GETSTRUCT(row))->oid;

		if (server_is_ours(server) && server_dbid(server) == dbid &&
			may_use_server(server))
			servers = lappend_oid(servers, server);
	}
	systable_endscan(scan);
	table_close(catalog, AccessShareLock);
	return servers;
}

bool
table_is_ours(Oid relid)
{
	return get_rel_relkind(relid) == RELKIND_FOREIGN_TABLE &&
		   server_is_ours(GetForeignServerIdByRelId(relid));
}

void
require_our_table(Oid relid)
{
	const char *name = get_rel_name(relid);

	if (!table_is_ours(relid))
		ereport(ERROR, (errcode(ERRCODE_WRONG_OBJECT_TYPE),
						errmsg("\"%s\" is not a foreign table of adabas_fdw",
							   name != NULL ? name : psprintf("%u", relid))));
}

FileBinding
table_binding(Oid relid)
{
	ForeignTable *table = GetForeignTable(relid);

	return (FileBinding){table->serverid,
						 {server_dbid(table->serverid),
						  option_integer(table->options, "file", 0)}};
}

bool
table_is_updatable(Oid relid)
{
	ForeignTable *table = GetForeignTable(relid);

	return option_boolean(
		table->options, "updatable",
		option_boolean(GetForeignServer(table->serverid)->options, "updatable",
					   true));
}

static bool
row_names_file(HeapTuple row, TupleDesc columns, FileId id)
{
	Oid server = ((Form_pg_foreign_table) GETSTRUCT(row))->ftserver;
	bool is_null;
	Datum options =
		heap_getattr(row, Anum_pg_foreign_table_ftoptions, columns, &is_null);

	return !is_null && server_is_ours(server) &&
		   server_dbid(server) == id.dbid &&
		   option_integer(untransformRelOptions(options), "file", 0) ==
			   id.number;
}

List *
tables_of_file(FileId id)
{
	Relation catalog = table_open(ForeignTableRelationId, AccessShareLock);
	SysScanDesc scan = systable_beginscan(catalog, ForeignTableRelidIndexId,
										  true, NULL, 0, NULL);
	List *tables = NIL;
	HeapTuple row;

	while ((row = systable_getnext(scan)) != NULL)
	{
		if (row_names_file(row, RelationGetDescr(catalog), id))
			tables = lappend_oid(
				tables, ((Form_pg_foreign_table) GETSTRUCT(row))->ftrelid);
	}
	systable_endscan(scan);
	table_close(catalog, AccessShareLock);
	return tables;
}
