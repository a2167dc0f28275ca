/*
 * trace.c
 *	  Logging Adabas commands.
 *
 * Passwords and cipher codes come from the user mapping, and are never part of
 * a call.  Only a superuser may trace, since the buffers show data that a view
 * or a SECURITY DEFINER function may be there to hide.
 */
#include "postgres.h"

#include "lib/stringinfo.h"

#include "base/trace.h"

#define MAX_TRACED_BYTES 1024

bool trace_enabled;

static void
begin_item(StringInfo line, const char *label)
{
	appendStringInfo(line, "%s%s ", line->len > 0 ? ", " : "", label);
}

/* Escapes all but printable ASCII, so that no text can forge a log line. */
static void
add_text(StringInfo line, const char *label, AdaBytes text)
{
	if (text.length == 0)
		return;
	begin_item(line, label);
	appendStringInfoChar(line, '"');
	for (size_t i = 0; i < Min(text.length, MAX_TRACED_BYTES); i++)
		appendStringInfo(
			line,
			text.data[i] >= ' ' && text.data[i] <= '~' ? "%c" : "\\x%02x",
			text.data[i]);
	appendStringInfoString(line,
						   text.length > MAX_TRACED_BYTES ? "\"..." : "\"");
}

static void
add_string(StringInfo line, const char *label, const char *string)
{
	if (string != NULL)
		add_text(line, label, ada_bytes_of_string(string));
}

static void
add_bytes(StringInfo line, const char *label, AdaBytes bytes)
{
	if (bytes.length == 0)
		return;
	begin_item(line, label);
	appendStringInfoString(line, "\\x");
	for (size_t i = 0; i < Min(bytes.length, MAX_TRACED_BYTES); i++)
		appendStringInfo(line, "%02x", bytes.data[i]);
	if (bytes.length > MAX_TRACED_BYTES)
		appendStringInfoString(line, "...");
}

static void
add_number(StringInfo line, const char *label, int64 number)
{
	if (number == 0)
		return;
	begin_item(line, label);
	appendStringInfo(line, INT64_FORMAT, number);
}

static void
begin_line(StringInfo line, const char *command, FileId id)
{
	initStringInfo(line);
	add_string(line, "command", command);
	add_number(line, "database", id.dbid);
	add_number(line, "file", id.number);
}

/* The statement is left out: it may be one that sets a password. */
static void
log_line(StringInfo line)
{
	ereport(LOG, errmsg_internal("Adabas %s", line->data), errhidestmt(true),
			errhidecontext(true));
	pfree(line->data);
}

void
trace_call(int dbid, const AdaCall *call, const AdaCallResult *result)
{
	StringInfoData line;

	begin_line(&line, call->command, (FileId){dbid, call->file});
	add_number(&line, "ISN", call->isn);
	add_number(&line, "ISN lower limit", call->isn_lower_limit);
	add_string(&line, "command ID", call->command_id);
	add_string(&line, "options", call->options);
	add_string(&line, "additions 1", call->additions1);

	/* Programs put a cipher code there, for every command but this one. */
	if (strcmp(call->command, "S9") == 0)
		add_string(&line, "additions 4", call->additions4);
	add_text(&line, "search buffer", call->search_buffer);
	add_bytes(&line, "value buffer", call->value_buffer);
	add_text(&line, "format buffer", call->format_buffer);
	add_bytes(&line, "record buffer", call->record_buffer);
	appendStringInfo(&line, ": response %d", result->error.response);
	add_number(&line, "subcode", result->error.subcode);
	add_number(&line, "ISN", result->isn);
	add_number(&line, "quantity", (int64) result->quantity);
	add_bytes(&line, "record buffer", result->record_buffer);
	log_line(&line);
}

void
trace_command(const char *command, FileId id, const char *search_buffer,
			  const char *value_buffer, const char *format_buffer)
{
	StringInfoData line;

	begin_line(&line, command, id);
	add_string(&line, "search buffer", search_buffer);
	add_string(&line, "value buffer", value_buffer);
	add_string(&line, "format buffer", format_buffer);
	log_line(&line);
}
