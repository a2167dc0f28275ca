/*
 * host.c
 *	  The engine's host interface on PostgreSQL, and its errors as ereports.
 */
#include "postgres.h"

#include "catalog/namespace.h"
#include "mb/pg_wchar.h"
#include "miscadmin.h"
#include "utils/lsyscache.h"
#include "utils/memutils.h"

#include "base/host.h"

AdaArena *
ada_arena_create(AdaArena *parent)
{
	return arena_of(AllocSetContextCreate(
		(MemoryContext) parent, "Adabas arena", ALLOCSET_DEFAULT_SIZES));
}

void
ada_arena_reset(AdaArena *arena)
{
	MemoryContextReset((MemoryContext) arena);
}

void
ada_arena_destroy(AdaArena *arena)
{
	MemoryContextDelete((MemoryContext) arena);
}

void
ada_arena_on_release(AdaArena *arena, void (*release)(void *), void *arg)
{
	MemoryContextCallback *callback =
		ada_alloc(arena, sizeof(MemoryContextCallback));

	callback->func = release;
	callback->arg = arg;
	MemoryContextRegisterResetCallback((MemoryContext) arena, callback);
}

void *
ada_alloc(AdaArena *arena, size_t size)
{
	return memset(MemoryContextAllocHuge((MemoryContext) arena, size), 0,
				  size);
}

void *
ada_resize(AdaArena *arena, void *pointer, size_t size)
{
	return pointer != NULL
			   ? repalloc_huge(pointer, size)
			   : MemoryContextAllocHuge((MemoryContext) arena, size);
}

void
ada_check_interrupts(void)
{
	CHECK_FOR_INTERRUPTS();
}

void
ada_check_stack_depth(void)
{
	check_stack_depth();
}

void
ada_out_of_memory(void)
{
	ereport(ERROR, errcode(ERRCODE_OUT_OF_MEMORY), errmsg("out of memory"));
}

void
ada_corrupted(const char *what)
{
	ereport(ERROR, errcode(ERRCODE_DATA_CORRUPTED),
			errmsg("Adabas store has a corrupted %s", what));
}

Datum
datum_of_bytes(AdaBytes bytes)
{
	struct varlena *result = palloc(VARHDRSZ + bytes.length);

	SET_VARSIZE(result, VARHDRSZ + bytes.length);
	if (bytes.length > 0)
		memcpy(VARDATA(result), bytes.data, bytes.length);
	return PointerGetDatum(result);
}

static AdaBytes
convert(AdaBytes text, char *(*conversion)(const char *, int, int) )
{
	int encoding = GetDatabaseEncoding();
	const char *converted;

	if (encoding == PG_UTF8 || encoding == PG_SQL_ASCII)
		return text;
	converted =
		conversion((const char *) text.data, (int) text.length, PG_UTF8);
	return converted == (const char *) text.data
			   ? text
			   : ada_bytes_of_string(converted);
}

char *
string_of_datum(Datum datum, Oid type)
{
	bool is_varlena;
	Oid output;

	getTypeOutputInfo(type, &output, &is_varlena);
	return OidOutputFunctionCall(output, datum);
}

void
append_item(StringInfo list, const char *separator, const char *item)
{
	appendStringInfo(list, "%s%s", list->len > 0 ? separator : "", item);
}

bool
is_valid_utf8(AdaBytes text)
{
	return pg_verify_mbstr(PG_UTF8, (const char *) text.data,
						   (int) text.length, true);
}

AdaBytes
text_to_engine(AdaBytes text)
{
	return convert(text, pg_server_to_any);
}

bool
database_lacks_replacement_character(void)
{
	return GetDatabaseEncoding() != PG_UTF8 &&
		   GetDatabaseEncoding() != PG_SQL_ASCII;
}

AdaBytes
text_from_engine(AdaBytes utf8)
{
	AdaBytes replacement = ada_bytes_of_string(ADA_REPLACEMENT_UTF8);
	AdaBuffer text = {.arena = current_arena()};
	const uint8 *found;

	if (!database_lacks_replacement_character())
		return utf8;
	while ((found = memmem(utf8.data, utf8.length, replacement.data,
						   replacement.length)) != NULL)
	{
		ada_buffer_append(&text, ada_take_bytes(&utf8, found - utf8.data));
		ada_buffer_append(&text, ada_bytes("?", 1));
		ada_take_bytes(&utf8, replacement.length);
	}
	ada_buffer_append(&text, utf8);
	ada_buffer_string(&text);
	return convert(ada_buffer_bytes(&text), pg_any_to_server);
}

/* Converts as much as has an equivalent. */
static AdaBytes
convert_start(AdaBytes text, int from, int to)
{
	Oid conversion = FindDefaultConversionProc(from, to);
	size_t room = text.length * MAX_CONVERSION_GROWTH + 1;
	unsigned char *converted;

	if (!OidIsValid(conversion))
		return ADA_EMPTY;
	converted = MemoryContextAllocHuge(CurrentMemoryContext, room);
	pg_do_encoding_conversion_buf(
		conversion, from, to, (unsigned char *) text.data, (int) text.length,
		converted, (int) Min(room, INT_MAX), true);
	return ada_bytes_of_string((const char *) converted);
}

bool
text_survives_engine(AdaBytes text)
{
	int encoding = GetDatabaseEncoding();

	if (encoding == PG_UTF8 || encoding == PG_SQL_ASCII)
		return true;
	for (size_t i = 0; i < text.length; i++)
	{
		if (IS_HIGHBIT_SET(text.data[i]))
			return ada_bytes_equal(
				text, convert_start(convert_start(text, encoding, PG_UTF8),
									PG_UTF8, encoding));
	}
	return true;
}

const char *
string_to_engine(const char *string)
{
	return (const char *) text_to_engine(ada_bytes_of_string(string)).data;
}

const char *
string_from_engine(const char *utf8)
{
	return (const char *) text_from_engine(ada_bytes_of_string(utf8)).data;
}

const AdaCodePage *
open_code_page(const char *name)
{
	AdaError error;
	const AdaCodePage *page =
		ada_code_page_open(current_arena(), name, &error);

	if (page == NULL)
		raise_engine_error(&error);
	return page;
}

void
parse_fdt(AdaFdt *fdt, AdaBytes text)
{
	AdaError error;

	if (!ada_fdt_parse(fdt, text, &error))
		raise_engine_error(&error);
}

void
finish_fdt(AdaFdt *fdt)
{
	AdaError error;

	if (!ada_fdt_finish(fdt, &error))
		raise_engine_error(&error);
}

int
compare_positions(const ListCell *a, const ListCell *b)
{
	return ((AdaField *) lfirst(a))->position -
		   ((AdaField *) lfirst(b))->position;
}

const char *
field_label(const AdaField *field)
{
	return string_from_engine(pstrdup(ada_field_label(field).text));
}

const char *
printable(const char *message)
{
	AdaBuffer repaired = {.arena = current_arena()};

	ada_code_page_decode(&ada_utf8_page, ada_bytes_of_string(message),
						 &repaired);
	for (size_t i = 0; GetDatabaseEncoding() != PG_UTF8 && i < repaired.length;
		 i++)
	{
		if (IS_HIGHBIT_SET(repaired.data[i]))
			repaired.data[i] = '?';
	}
	return ada_buffer_string(&repaired);
}

static int
engine_error_code(const AdaError *error)
{
	static const int by_cause[] = {
		[ADA_CAUSE_TOO_LONG] = ERRCODE_STRING_DATA_RIGHT_TRUNCATION,
		[ADA_CAUSE_OUT_OF_RANGE] = ERRCODE_NUMERIC_VALUE_OUT_OF_RANGE,
		[ADA_CAUSE_NULL] = ERRCODE_NOT_NULL_VIOLATION,
		[ADA_CAUSE_DATE] = ERRCODE_DATETIME_FIELD_OVERFLOW,
		[ADA_CAUSE_CHARACTER] = ERRCODE_UNTRANSLATABLE_CHARACTER,
		[ADA_CAUSE_DUPLICATE] = ERRCODE_UNIQUE_VIOLATION,
		[ADA_CAUSE_LIMIT] = ERRCODE_PROGRAM_LIMIT_EXCEEDED,
		[ADA_CAUSE_UNSUPPORTED] = ERRCODE_FEATURE_NOT_SUPPORTED,
		[ADA_CAUSE_AMBIGUOUS_NAME] = ERRCODE_AMBIGUOUS_COLUMN,
		[ADA_CAUSE_NO_FDT] = ERRCODE_INVALID_TABLE_DEFINITION,
		[ADA_CAUSE_FILE_ACCESS] = ERRCODE_UNDEFINED_FILE,
		[ADA_CAUSE_BLANK_NUMBER] = 0,
		[ADA_CAUSE_LETTER_SIGN] = 0};

	if (by_cause[error->cause] != 0)
		return by_cause[error->cause];
	switch (error->response)
	{
		case ADA_RSP_FORMAT_SYNTAX:
		case ADA_RSP_SEARCH_SYNTAX:
		case ADA_RSP_STATEMENT:
			return ERRCODE_SYNTAX_ERROR;
		case ADA_RSP_DATA:
			return ERRCODE_INVALID_BINARY_REPRESENTATION;
		case ADA_RSP_CONVERSION:
			return ERRCODE_DATA_EXCEPTION;
		case ADA_RSP_DEFINITION:
			return ERRCODE_INVALID_TABLE_DEFINITION;
		case ADA_RSP_EXPORT:
			return ERRCODE_BAD_COPY_FILE_FORMAT;
		case ADA_RSP_FILE:
		case ADA_RSP_SEARCH_COMMAND_ID:
			return ERRCODE_UNDEFINED_OBJECT;
		case ADA_RSP_UNAVAILABLE:
			return ERRCODE_CONNECTION_FAILURE;
		case ADA_RSP_PROTOCOL:
			return ERRCODE_PROTOCOL_VIOLATION;
		case ADA_RSP_HOLD_BUSY:
			return ERRCODE_LOCK_NOT_AVAILABLE;
		case ADA_RSP_READ_ONLY:
		case ADA_RSP_SECURITY:
		case ADA_RSP_PASSWORD_UNKNOWN:
		case ADA_RSP_PASSWORD_FILE:
		case ADA_RSP_PASSWORD_RECORD:
			return ERRCODE_INSUFFICIENT_PRIVILEGE;
		default:
			return ERRCODE_INVALID_PARAMETER_VALUE;
	}
}

void
report_engine_error(int level, const AdaError *error)
{
	const char *message = printable(error->message);
	const char *detail = printable(error->detail);
	const char *hint = printable(error->hint);

	ereport(
		level,
		errcode(level >= ERROR ? engine_error_code(error) : ERRCODE_WARNING),
		errmsg_internal("%s", message),
		detail[0] ? errdetail_internal("%s", detail) : 0,
		hint[0] ? errhint("%s", hint) : 0);
}

void
warn_of_engine_error(void *unused, const AdaError *warning)
{
	report_engine_error(WARNING, warning);
}

void
raise_engine_error(const AdaError *error)
{
	report_engine_error(ERROR, error);
	pg_unreachable();
}
