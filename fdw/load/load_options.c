/*
 * load_options.c
 *	  The options of a load or unload.  The engine knows those of the layout.
 */
#include "postgres.h"

#include "commands/defrem.h"
#include "nodes/makefuncs.h"
#include "utils/builtins.h"
#include "utils/jsonb.h"

#include "base/options.h"
#include "load/load.h"
#include "load/load_internal.h"
#include "load/load_options.h"

#define USE_EXPORT (USE_CREATE | USE_APPEND | USE_SYNC | USE_FOLDER)
#define USE_LOAD (USE_EXPORT | USE_SYNC_FROM | USE_COPY)

typedef struct OptionRule
{
	const char *name;
	int uses;
	void (*parse)(LoadOptions *options, DefElem *option); /* or NULL */
} OptionRule;

/* Is the value the second of two words? */
static bool
parse_either(DefElem *option, const char *first, const char *second)
{
	bool is_second = pg_strcasecmp(defGetString(option), second) == 0;

	if (!is_second && pg_strcasecmp(defGetString(option), first) != 0)
		option_fail_value(option,
						  psprintf("Valid values are: %s, %s", first, second));
	return is_second;
}

static void
parse_on_error(LoadOptions *options, DefElem *option)
{
	options->rejects = parse_either(option, "stop", "reject");
}

static void
parse_json_names(LoadOptions *options, DefElem *option)
{
	options->long_names = parse_either(option, "short", "long");
}

static void
parse_layout(LoadOptions *options, DefElem *option)
{
	options->keeps_arrays = parse_either(option, "children", "arrays");
}

static void
parse_implied_decimals(LoadOptions *options, DefElem *option)
{
	options->implied_decimals = option_require_boolean(option);
}

static void
parse_key(LoadOptions *options, DefElem *option)
{
	options->key = defGetString(option);
}

static void
check_boolean(LoadOptions *options, DefElem *option)
{
	(void) option_require_boolean(option);
}

static void
parse_max_records(LoadOptions *options, DefElem *option)
{
	char *end;
	int64 number = strtoi64(defGetString(option), &end, 10);

	if (*end != '\0' || number < 1)
		option_fail_value(option, "Valid values are the positive integers.");
	options->max_records = number;
}

static void
check_definition_path(LoadOptions *options, DefElem *option)
{
	source_require_server_files();
}

static void
check_data_path(LoadOptions *options, DefElem *option)
{
	if (strcmp(defGetString(option), CLIENT_PATH) != 0)
		source_require_server_files();
}

static void
parse_lob_directory(LoadOptions *options, DefElem *option)
{
	check_data_path(options, option);
	options->lob_directory = defGetString(option);
}

static const OptionRule rules[] = {
	{"fdt", USE_CREATE, NULL},
	{"fdt_path", USE_CREATE, check_definition_path},
	{"ddm", USE_CREATE, NULL},
	{"ddm_path", USE_CREATE, check_definition_path},
	{"ddm_name", USE_CREATE, NULL},
	{"data_path", USE_CREATE, check_data_path},
	{"copy_of", USE_CREATE | USE_COPY, NULL},
	{"encoding", USE_COPY, NULL}, /* else it is one of the layout's */
	{"on_error", USE_LOAD, parse_on_error},
	{"max_records", USE_LOAD, parse_max_records},
	{"implied_decimals", USE_EXPORT, parse_implied_decimals},
	{"lob_directory", USE_EXPORT, parse_lob_directory},
	{"key", USE_SYNC | USE_SYNC_FROM, parse_key},
	{"delete_missing", USE_SYNC | USE_SYNC_FROM, check_boolean},
	{"directory", USE_FOLDER, check_definition_path},
	{"child_views", USE_FOLDER, check_boolean},
	{"layout", USE_CONVERT, parse_layout},
	{"json_names", USE_UNLOAD, parse_json_names}};

static const char *
option_name(OptionUse use, int n)
{
	for (int i = 0; i < ADA_LENGTHOF(rules); i++)
	{
		if ((rules[i].uses & use) != 0 && n-- == 0)
			return rules[i].name;
	}
	return (use & (USE_EXPORT | USE_UNLOAD)) != 0 ? ada_layout_option_name(n)
												  : NULL;
}

const char *
load_option_name(int n)
{
	return option_name(USE_CREATE, n);
}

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
parse_option(LoadOptions *options, DefElem *option)
{
	AdaError error;

	for (int i = 0; i < ADA_LENGTHOF(rules); i++)
	{
		if (strcmp(rules[i].name, option->defname) == 0 && rules[i].parse)
			rules[i].parse(options, option);
	}
	for (int i = 0; ada_layout_option_name(i) != NULL; i++)
	{
		if (strcmp(ada_layout_option_name(i), option->defname) == 0 &&
			!ada_layout_set(&options->layout, option->defname,
							string_to_engine(defGetString(option)), &error))
			option_fail_value(option, error.hint);
	}
}

LoadOptions
load_options_parse(List *list)
{
	LoadOptions options = {.layout = ada_unset_layout,
						   .implied_decimals = ADA_UNSET};
	ListCell *cell;

	foreach(cell, list)
		parse_option(&options, lfirst_node(DefElem, cell));
	return options;
}

const AdaCodePage *
load_options_code_page(const char *encoding, const AdaCodePage *otherwise)
{
	return encoding != NULL ? open_code_page(encoding) : otherwise;
}

void
load_validate_option(DefElem *option)
{
	LoadOptions options = load_options_parse(list_make1(option));

	load_options_code_page(options.layout.encoding, NULL);
}

void
load_options_require(OptionUse use, const char *name)
{
	StringInfoData valid;

	initStringInfo(&valid);
	for (int i = 0; option_name(use, i) != NULL; i++)
	{
		if (strcmp(option_name(use, i), name) == 0)
			return;
		append_item(&valid, ", ", option_name(use, i));
	}
	ereport(ERROR, errcode(ERRCODE_FDW_INVALID_OPTION_NAME),
			errmsg("invalid option \"%s\"", name),
			errhint("Valid options in this context are: %s", valid.data));
}

static char *
text_of_jsonb(JsonbValue *value)
{
	if (value->type == jbvString)
		return pnstrdup(value->val.string.val, value->val.string.len);
	return JsonbToCString(NULL, &JsonbValueToJsonb(value)->root, 0);
}

static List *
options_of_jsonb(Jsonb *object, OptionUse use)
{
	JsonbIterator *iterator = JsonbIteratorInit(&object->root);
	JsonbIteratorToken token;
	JsonbValue value;
	char *name = NULL;
	List *list = NIL;

	if (!JB_ROOT_IS_OBJECT(object))
		ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
				errmsg("options must be a JSON object"));
	while ((token = JsonbIteratorNext(&iterator, &value, true)) != WJB_DONE)
	{
		if (token == WJB_KEY)
		{
			name = text_of_jsonb(&value);
			load_options_require(use, name);
		}
		else if (token == WJB_VALUE && value.type != jbvNull)
			list = lappend(
				list,
				makeDefElem(name, (Node *) makeString(text_of_jsonb(&value)),
							-1));
	}
	return list;
}

LoadOptions
load_options_argument(FunctionCallInfo fcinfo, int number, OptionUse use)
{
	List *list = PG_ARGISNULL(number)
					 ? NIL
					 : options_of_jsonb(PG_GETARG_JSONB_P(number), use);
	LoadOptions options = load_options_parse(list);

	if (use == USE_SYNC || use == USE_SYNC_FROM)
		options.delete_missing = option_boolean(list, "delete_missing", true);
	return options;
}

static AdaJsonKey
key_of_column(const Column *column)
{
	const Conversion *conversion = &column->conversion;
	AdaJsonKey key = {.name = string_to_engine(column->name),
					  .kind = ADA_KEY_IS_FIELD,
					  .field = column->source.field};

	if (column->kind == COLUMN_ISN)
		key.kind = ADA_KEY_IS_ISN;
	else if (column->kind == COLUMN_DERIVED ||
			 field_expression_is_count(&column->source))
		key.kind = ADA_KEY_IS_DERIVED;
	else if (!field_expression_is_whole(&column->source))
		key.kind = ADA_KEY_IS_PART;
	else if (column->kind != COLUMN_GROUP)
	{
		key.scale = conversion->scale;
		key.mask = conversion->mask;
		key.is_utc = conversion->type == TIMESTAMPTZOID;
		key.is_time_of_day = conversion->type == TIMEOID;
		key.is_logical = conversion->kind == DATUM_BOOLEAN;
		key.is_bytes = conversion->kind == DATUM_BYTEA;
		key.is_json =
			conversion->type == JSONOID || conversion->type == JSONBOID;
	}
	return key;
}

AdaJsonOptions
load_options_for_json(const LoadOptions *options, const TableMap *map)
{
	AdaJsonKey *keys = palloc(sizeof(AdaJsonKey) * map->ncolumns);
	int count = 0;

	for (int i = 0; i < map->ncolumns; i++)
	{
		if (map->columns[i].kind != COLUMN_NO_FIELD)
			keys[count++] = key_of_column(&map->columns[i]);
	}
	return (AdaJsonOptions){.parse = json_parse,
							.table = string_to_engine(map->name),
							.columns = keys,
							.ncolumns = count,
							.implied_decimals = options->implied_decimals,
							.long_names = options->long_names};
}
