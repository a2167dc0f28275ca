/*
 * live_file.c
 *	  The definition of a live table's file.
 *
 * The layout comes from Adabas, which is asked once in each statement, since
 * it tells nobody of a change.  What a DDM adds is in the table's option
 * "names": an item for each name of a field, in the order of the columns.
 *
 *		AA=personnel_id		a long name
 *		AS:2=salary			with decimal places
 *		AH:D=birth			with a type of Natural's: D, T or L
 */
#include "postgres.h"

#include "access/relation.h"
#include "access/xact.h"
#include "foreign/foreign.h"
#include "utils/hsearch.h"
#include "utils/memutils.h"
#include "utils/rel.h"

#include "base/options.h"
#include "live/live.h"

#define BLANKS " \t\r\n"

typedef struct CacheEntry
{
	Oid relid;
	LiveFile *file;        /* in a context of its own; or NULL */
	char *options;         /* of table and server, for which it was made */
	TimestampTz statement; /* in which Adabas has confirmed it */
} CacheEntry;

static HTAB *cache;

/* Those of stored files count up from 1. */
static uint64 last_generation = PG_UINT64_MAX;

static void
append_names(StringInfo text, const AdaField *field)
{
	append_item(text, " ", field->name);
	if (field->natural_type != 0)
		appendStringInfo(text, ":%c", field->natural_type);
	else if (field->scale != 0)
		appendStringInfo(text, ":%d", field->scale);
	appendStringInfo(text, "=%s", field->long_name);
	for (int i = 0; i < field->naliases; i++)
		appendStringInfo(text, " %s=%s", field->name, field->aliases[i]);
}

const char *
live_names_option(const AdaFdt *fdt)
{
	List *fields = NIL;
	StringInfoData text;
	ListCell *cell;

	for (int i = 0; i < fdt->nfields; i++)
	{
		if (fdt->fields[i]->long_name != NULL)
			fields = lappend(fields, fdt->fields[i]);
	}
	list_sort(fields, compare_positions);
	initStringInfo(&text);
	foreach(cell, fields)
		append_names(&text, lfirst(cell));
	return string_from_engine(text.data);
}

/* As in a DDM, only a number can have one. */
static bool
apply_type(AdaField *field, const char *type)
{
	char *end;
	long scale = strtol(type, &end, 10);

	if (type[0] != '\0' && type[1] == '\0' && strchr("DTL", type[0]) != NULL)
		field->natural_type = type[0];
	else if (end != type && *end == '\0' && scale >= 0 &&
			 scale <= ADA_MAX_DIGITS)
		field->scale = (int) scale;
	else
		return false;
	return field->format != 0 && strchr("BFPU", field->format) != NULL &&
		   (field->format != 'B' ||
			ada_field_max_length(field) <= sizeof(int64));
}

/* An item for a field that the file has lost is passed over. */
static bool
apply_item(AdaFdt *fdt, char *item, int *position)
{
	char *name = strchr(item, '=');
	char *type = strchr(item, ':');
	AdaField *field;

	if (name == NULL || name[1] == '\0')
		return false;
	*name++ = '\0';
	if (type != NULL && type < name)
		*type++ = '\0';
	else
		type = NULL;
	field = ada_fdt_field(fdt, item);
	if (field == NULL)
		return true;
	if (field->long_name != NULL)
	{
		field->aliases = ada_resize(fdt->arena, (void *) field->aliases,
									sizeof(char *) * (field->naliases + 1));
		field->aliases[field->naliases++] = name;
		return true;
	}
	field->long_name = name;
	if (field->kind == ADA_ELEMENTARY)
		field->position = ++*position;
	return type == NULL || apply_type(field, type);
}

/* Fields without a name get their columns after those with one. */
static void
apply_names(AdaFdt *fdt, const char *names)
{
	char *rest = pstrdup(string_to_engine(names));
	int position = 0;

	for (int i = 0; i < fdt->nfields; i++)
		fdt->fields[i]->position = 0;
	for (char *item; (item = strtok_r(rest, BLANKS, &rest)) != NULL;)
	{
		if (!apply_item(fdt, pstrdup(item), &position))
			ereport(
				ERROR, errcode(ERRCODE_FDW_INVALID_ATTRIBUTE_VALUE),
				errmsg("invalid item \"%s\" in option \"names\"",
					   string_from_engine(item)),
				errhint(
					"Items look like AA=name, and for numbers also like AS:2=salary or AH:D=birth."));
	}
	for (int i = 0; i < fdt->nfields; i++)
	{
		AdaField *field = fdt->fields[i];

		if (field->kind == ADA_ELEMENTARY && field->position == 0 &&
			!ada_field_has(field, ADA_DELF))
			field->position = ++position;
	}
}

/* adabas_serve gives the text of an EBCDIC file in ISO-8859-1 by default. */
static const AdaCodePage *
code_page_of(List *options, const AdaRemoteFile *remote)
{
	const char *name = option_value(options, "encoding");
	const AdaCodePage *page =
		open_code_page(name != NULL           ? name
					   : remote->is_in_ebcdic ? "ISO-8859-1"
											  : "UTF-8");

	if (page->is_ebcdic)
		ereport(ERROR, errcode(ERRCODE_FDW_INVALID_ATTRIBUTE_VALUE),
				errmsg("the encoding of a live table cannot be EBCDIC"),
				errdetail("Over ADATCP, text comes in ASCII."));
	return page;
}

/* In the current context. */
static LiveFile *
build_file(Relation table, const ForeignTable *foreign, AdaRemoteFile remote)
{
	LiveFile *file = palloc(sizeof(LiveFile));
	const char *names = option_value(foreign->options, "names");
	AdaFdt *fdt = ada_fdt_create(current_arena());

	remote.fdt = fdt;
	remote.fdt_text = ada_bytes_copy(current_arena(), remote.fdt_text);
	fdt->code_page = code_page_of(foreign->options, &remote);
	parse_fdt(fdt, remote.fdt_text);
	finish_fdt(fdt);
	if (names != NULL)
		apply_names(fdt, names);
	*file = (LiveFile){foreign->serverid,
					   remote,
					   {.id = {LIVE_DBID, remote.number},
						.generation = last_generation--,
						.name = pstrdup(RelationGetRelationName(table)),
						.fdt = fdt}};
	return file;
}

static AdaRemoteFile
ask_adabas(Relation table, const ForeignTable *foreign)
{
	int number = option_integer(foreign->options, "file", 0);
	LiveFile unknown = {.server = foreign->serverid, .remote.number = number};
	LiveReader *reader = live_reader_create(&unknown);
	AdaRemoteFile remote;

	if (number == 0)
		ereport(ERROR, errcode(ERRCODE_FDW_OPTION_NAME_NOT_FOUND),
				errmsg("live table \"%s\" needs the option \"file\"",
					   RelationGetRelationName(table)));
	live_reader_start(reader, (AdaRemoteRequest){0});
	remote = live_reader_next(reader)->file;
	live_reader_stop(reader);
	return remote;
}

static CacheEntry *
cache_entry(Oid relid)
{
	HASHCTL control = {.keysize = sizeof(Oid),
					   .entrysize = sizeof(CacheEntry)};
	CacheEntry *entry;
	bool found;

	if (cache == NULL)
		cache = hash_create("live Adabas files", 16, &control,
							HASH_ELEM | HASH_BLOBS);
	entry = hash_search(cache, &relid, HASH_ENTER, &found);
	if (!found)
		*entry = (CacheEntry){.relid = relid};
	return entry;
}

static void
replace_file(CacheEntry *entry, Relation table, const ForeignTable *foreign,
			 AdaRemoteFile remote, const char *options)
{
	MemoryContext context = AllocSetContextCreate(
		CurrentMemoryContext, "live Adabas file", ALLOCSET_START_SMALL_SIZES);
	MemoryContext caller = MemoryContextSwitchTo(context);
	LiveFile *file = build_file(table, foreign, remote);
	char *copy = pstrdup(options);

	MemoryContextSwitchTo(caller);

	/* Someone may still be using the old one. */
	if (entry->file != NULL)
		MemoryContextSetParent(GetMemoryChunkContext(entry->file),
							   TopTransactionContext);
	MemoryContextSetParent(context, CacheMemoryContext);
	entry->file = file;
	entry->options = copy;
}

const LiveFile *
live_file(Relation table)
{
	MemoryContext work = AllocSetContextCreate(
		CurrentMemoryContext, "Adabas definition", ALLOCSET_DEFAULT_SIZES);
	MemoryContext caller = MemoryContextSwitchTo(work);
	ForeignTable *foreign = GetForeignTable(RelationGetRelid(table));
	const char *options = nodeToString(list_concat_copy(
		foreign->options, GetForeignServer(foreign->serverid)->options));
	CacheEntry *entry = cache_entry(foreign->relid);
	bool has_same_options =
		entry->file != NULL && strcmp(entry->options, options) == 0;

	if (!has_same_options ||
		entry->statement != GetCurrentStatementStartTimestamp())
	{
		AdaRemoteFile remote = ask_adabas(table, foreign);

		if (!has_same_options ||
			remote.is_in_ebcdic != entry->file->remote.is_in_ebcdic ||
			!ada_bytes_equal(remote.fdt_text, entry->file->remote.fdt_text))
			replace_file(entry, table, foreign, remote, options);
		entry->statement = GetCurrentStatementStartTimestamp();
	}
	MemoryContextSwitchTo(caller);
	MemoryContextDelete(work);
	return entry->file;
}

const FileDefinition *
definition_of_table(Relation table)
{
	return table_is_live(RelationGetRelid(table))
			   ? &live_file(table)->definition
			   : catalog_lock_file(mapping_binding(table).id, AccessShareLock);
}

BoundTable *
live_table_open(Oid relid, const LiveFile **file)
{
	BoundTable *table = palloc0(sizeof(BoundTable));

	table->relation = open_permitted_table(relid, ACL_SELECT);
	table->binding = table_binding(relid);
	*file = live_file(table->relation);
	table->map = mapping_get(table->relation, &(*file)->definition);
	return table;
}
