/*
 * options.c
 *	  Reading lists of options.
 */
#include "postgres.h"

#include "commands/defrem.h"
#include "utils/builtins.h"

#include "base/options.h"

void
option_fail_value(DefElem *option, const char *hint)
{
	ereport(ERROR, errcode(ERRCODE_FDW_INVALID_ATTRIBUTE_VALUE),
			errmsg("invalid value \"%s\" for option \"%s\"",
				   defGetString(option), option->defname),
			errhint("%s", hint));
}

bool
option_require_boolean(DefElem *option)
{
	bool value = false;

	if (!parse_bool(defGetString(option), &value))
		option_fail_value(option, "Valid values are: true, false");
	return value;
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

SslMode
option_ssl_mode(List *options)
{
	static const char *const names[] = {"disable", "require", "verify-ca",
										"verify-full"};
	const char *name = option_value(options, "sslmode");
	bool has_root = option_value(options, "sslrootcert") != NULL;
	SslMode mode = SSLMODE_DISABLE;

	if (name == NULL)
		return has_root || option_value(options, "sslcert") != NULL
				   ? SSLMODE_VERIFY_FULL
				   : SSLMODE_DISABLE;
	while (mode < SSLMODE_INVALID && strcmp(name, names[mode]) != 0)
		mode++;
	return mode == SSLMODE_REQUIRE && has_root ? SSLMODE_VERIFY_CA : mode;
}
