/*
 * validator.c
 *	  The options that servers, user mappings, tables and columns can have.
 */
#include "postgres.h"

#include "access/reloptions.h"
#include "catalog/pg_authid.h"
#include "catalog/pg_foreign_server.h"
#include "catalog/pg_foreign_table.h"
#include "catalog/pg_user_mapping.h"
#include "commands/defrem.h"
#include "miscadmin.h"
#include "utils/acl.h"
#include "utils/builtins.h"

#include "base/options.h"
#include "load/load.h"

typedef struct OptionRule
{
	Oid catalog;
	const char *name;
	void (*validate)(DefElem *option, const struct OptionRule *rule);
	int minimum;
	int maximum;
} OptionRule;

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
	(void) option_require_boolean(option);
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
	if (column_mask_named(defGetString(option)) == ADA_MASK_NONE)
		option_fail_value(
			option,
			"Valid values are: DATE, TIME, DATETIME, TIMESTAMP, NATDATE, NATTIME, UNIXTIME, XTIMESTAMP, STCK");
}

static void
validate_infinity(DefElem *option, const OptionRule *rule)
{
	conversion_set_infinities(NULL, defGetString(option));
}

static void
validate_not_empty(DefElem *option, const OptionRule *rule)
{
	if (defGetString(option)[0] == '\0')
		option_fail_value(option, "The value must not be empty.");
}

/*
 * ADATCP has no passwords, and a service may trust whatever comes from this
 * machine.  So to connect is as much a privilege as to read a key file.
 */
static void
validate_privileged(DefElem *option, const OptionRule *rule)
{
	validate_not_empty(option, rule);
	if (!has_privs_of_role(GetUserId(), ROLE_PG_READ_SERVER_FILES))
		ereport(
			ERROR, errcode(ERRCODE_INSUFFICIENT_PRIVILEGE),
			errmsg(
				"must be superuser or have privileges of the pg_read_server_files role to set option \"%s\"",
				option->defname));
}

static void
validate_ssl_mode(DefElem *option, const OptionRule *rule)
{
	if (option_ssl_mode(list_make1(option)) == SSLMODE_INVALID)
		option_fail_value(
			option,
			"Valid values are: disable, require, verify-ca, verify-full");
}

static const OptionRule rules[] = {
	{ForeignServerRelationId, "dbid", validate_integer, 1, MAX_DBID},
	{ForeignServerRelationId, "updatable", validate_boolean, 0, 0},
	{ForeignServerRelationId, "host", validate_privileged, 0, 0},
	{ForeignServerRelationId, "port", validate_integer, 1, UINT16_MAX},
	{ForeignServerRelationId, "sslmode", validate_ssl_mode, 0, 0},
	{ForeignServerRelationId, "sslrootcert", validate_privileged, 0, 0},
	{ForeignServerRelationId, "sslcert", validate_privileged, 0, 0},
	{ForeignServerRelationId, "sslkey", validate_privileged, 0, 0},
	{ForeignServerRelationId, "connect_timeout", validate_integer, 0, INT_MAX},
	{ForeignServerRelationId, "reply_timeout", validate_integer, 0, INT_MAX},
	{ForeignServerRelationId, "fetch_size", validate_integer, 1, 100000},
	{UserMappingRelationId, "password", validate_not_empty, 0, 0},
	{UserMappingRelationId, "cipher", validate_not_empty, 0, 0},
	{ForeignTableRelationId, "file", validate_integer, 1, MAX_FILE_NUMBER},
	{ForeignTableRelationId, "updatable", validate_boolean, 0, 0},
	{ForeignTableRelationId, "names", validate_not_empty, 0, 0},
	{AttributeRelationId, "field", validate_not_empty, 0, 0},
	{AttributeRelationId, "descriptor", validate_descriptor, 0, 0},
	{AttributeRelationId, "periodic", validate_not_empty, 0, 0},
	{AttributeRelationId, "length", validate_integer, 0, 253},
	{AttributeRelationId, "scale", validate_integer, 0, ADA_MAX_DIGITS},
	{AttributeRelationId, "mask", validate_mask, 0, 0},
	{AttributeRelationId, "infinity", validate_infinity, 0, 0},
};

static void
fail_unknown_option(DefElem *option, Oid catalog)
{
	StringInfoData valid;

	initStringInfo(&valid);
	for (int i = 0; i < ADA_LENGTHOF(rules); i++)
	{
		if (rules[i].catalog == catalog)
			append_item(&valid, ", ", rules[i].name);
	}
	for (int i = 0;
		 catalog == ForeignTableRelationId && load_option_name(i) != NULL; i++)
		appendStringInfo(&valid, ", %s", load_option_name(i));
	ereport(ERROR, errcode(ERRCODE_FDW_INVALID_OPTION_NAME),
			errmsg("invalid option \"%s\"", option->defname),
			valid.len > 0
				? errhint("Valid options in this context are: %s", valid.data)
				: errhint("There are no valid options in this context."));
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

static void
require_option(List *options, const char *given, const char *needed)
{
	if (option_value(options, given) != NULL &&
		option_value(options, needed) == NULL)
		ereport(ERROR, errcode(ERRCODE_FDW_OPTION_NAME_NOT_FOUND),
				errmsg("option \"%s\" needs option \"%s\"", given, needed));
}

static void
validate_connection(List *options)
{
	const char *root = option_value(options, "sslrootcert");
	ListCell *cell;

	foreach(cell, options)
	{
		const char *name = lfirst_node(DefElem, cell)->defname;

		if (strcmp(name, "dbid") != 0 && strcmp(name, "updatable") != 0)
			require_option(options, name, "host");
	}
	require_option(options, "sslcert", "sslkey");
	require_option(options, "sslkey", "sslcert");

	/* Anyone can get a certificate that the system's authorities accept. */
	if (option_ssl_mode(options) == SSLMODE_VERIFY_CA &&
		(root == NULL || strcmp(root, "system") == 0))
		ereport(
			ERROR, errcode(ERRCODE_FDW_INVALID_ATTRIBUTE_VALUE),
			errmsg(
				"the system's root certificates need sslmode 'verify-full'"));
}

PG_FUNCTION_INFO_V1(adabas_fdw_validator);

Datum
adabas_fdw_validator(PG_FUNCTION_ARGS)
{
	List *options = untransformRelOptions(PG_GETARG_DATUM(0));
	ListCell *cell;

	foreach(cell, options)
		validate_option(lfirst_node(DefElem, cell), PG_GETARG_OID(1));
	if (PG_GETARG_OID(1) == ForeignServerRelationId)
		validate_connection(options);
	PG_RETURN_VOID();
}
