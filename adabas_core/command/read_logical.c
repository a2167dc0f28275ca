/*
 * read_logical.c
 *	  Reading in a descriptor's order: records with L3 and L6, values with L9.
 *
 * A read's place is its last value, occurrence and ISN, so it sees what is
 * inserted ahead of it.
 */
#include "command/command.h"

typedef struct LogicalRead
{
	AdaCommand *command;
	AdaProgress progress;
	bool has_place;
	AdaBuffer place_value;
	const AdaField *descriptor;
	AdaValueSet values;
	int occurrence; /* 0 for any */
} LogicalRead;

static void
move_to(LogicalRead *read, AdaLogicalPlace place)
{
	place.value = ada_buffer_assign(&read->place_value, place.value);
	read->progress.place = place;
	read->has_place = true;
}

/*
 * Additions 1 does not come back to the caller, who so cannot blank it to ask
 * for a new start.  Another descriptor, search or value asks for that.
 */
static bool
starts_anew(const LogicalRead *read, AdaBytes name)
{
	const AdaCall *call = read->command->call;
	const AdaProgress *progress = &read->progress;

	return progress->kind == ADA_PROGRESS_NONE ||
		   (name.length > 0 &&
			!ada_bytes_equal(name,
							 ada_bytes_of_string(progress->descriptor))) ||
		   (call->search_buffer.length > 0 &&
			!(ada_bytes_equal(call->search_buffer, progress->search_buffer) &&
			  ada_bytes_equal(call->value_buffer, progress->value_buffer)));
}

static void
take_direction(LogicalRead *read)
{
	AdaProgress *progress = &read->progress;

	if (ada_has_option(read->command, progress->descending ? 'A' : 'D'))
	{
		progress->descending = !progress->descending;
		progress->was_reversed = read->has_place;
	}
}

static bool
find_descriptor(LogicalRead *read, AdaResponse response)
{
	AdaCommand *command = read->command;
	const AdaField *field =
		ada_fdt_field(command->file->fdt, read->progress.descriptor);

	if (field == NULL)
		return ada_fail(command->error, response,
						"command %s names no descriptor of file %d",
						command->call->command, command->file->number);
	command->host->check_field(command->host, command->file, field);
	if (!ada_has_lists(command->file, field) || field->kind == ADA_PHONETIC)
		return ada_fail(command->error, response,
						"field %s is not a descriptor that has an order",
						ada_field_label(field).text);
	read->descriptor = field;
	return true;
}

/*
 * A lone value is where the read starts, and does not bound it on return.  But
 * if EQ is spelled out, that value alone is read.
 */
static bool
bind_range(LogicalRead *read)
{
	AdaCommand *command = read->command;
	const AdaProgress *progress = &read->progress;
	AdaBytes values =
		progress->value_buffer.data ? progress->value_buffer : ADA_EMPTY;
	AdaSearchBuffer *search;
	AdaSearchTerm *first;
	const AdaCriterion *criterion;

	read->values = ada_visible_values(command->arena, read->descriptor);
	if (progress->search_buffer.length == 0 ||
		progress->search_buffer.data[0] == '.')
		return true;
	search = ada_search_buffer_parse(command->arena, command->file->fdt,
									 progress->search_buffer, ADA_ADABAS_RULES,
									 command->error);
	if (search == NULL)
		return false;
	search->conventions = command->call->conventions;
	first = &search->terms[0];
	read->occurrence = first->occurrence;
	if (search->nterms == 1 &&
		!(first->has_comparator && first->comparator == ADA_EQ))
	{
		if (progress->was_reversed)
			return true;
		if (!first->has_comparator)
			first->comparator = progress->descending ? ADA_LE : ADA_GE;
	}
	criterion = ada_search_buffer_bind(command->arena, search, &values, NULL,
									   NULL, command->error);
	if (criterion == NULL)
		return false;
	if (criterion->kind != ADA_MATCH_VALUES ||
		criterion->field != read->descriptor)
		return ada_fail(
			command->error, ADA_RSP_SEARCH_CONTENT,
			"search buffer must give a start or a range of descriptor %s",
			ada_field_label(read->descriptor).text);
	read->values = criterion->values;
	read->values.has_null = false;
	return true;
}

static bool
start_read(LogicalRead *read, AdaCommand *command, AdaProgressKind kind,
		   AdaBytes name, AdaResponse if_no_descriptor)
{
	*read =
		(LogicalRead){.command = command, .place_value.arena = command->arena};
	if (!ada_command_resume(command, kind, &read->progress))
		return false;
	read->has_place = !starts_anew(read, name);
	if (!read->has_place)
	{
		if (name.length == 0)
			name =
				ada_bytes_copy(command->arena,
							   ada_bytes_of_string(read->progress.descriptor));
		read->progress =
			(AdaProgress){.kind = kind,
						  .search_buffer = command->call->search_buffer,
						  .value_buffer = command->call->value_buffer};
		if (name.length == 2)
			memcpy(read->progress.descriptor, name.data, 2);
	}
	take_direction(read);
	return find_descriptor(read, if_no_descriptor) && bind_range(read);
}

/* Keeps whichever of a record's values the read comes to first. */
static bool
keep_earliest(void *arg, AdaBytes value, int occurrence)
{
	LogicalRead *read = arg;
	int sign = read->progress.descending ? -1 : 1;

	value = ada_value_significant(read->descriptor, value);
	if (ada_set_contains(&read->values, value) &&
		(!read->has_place ||
		 sign * ada_value_compare(read->values.order, value,
								  read->progress.place.value) <
			 0))
		move_to(read, (AdaLogicalPlace){value, occurrence, 0});
	return true;
}

/*
 * The ISN skips records within the start value.  A read that is to start at a
 * record does so under whatever value that has.
 */
static void
skip_to_isn(LogicalRead *read)
{
	AdaCommand *command = read->command;
	const AdaCall *call = command->call;
	bool descending = read->progress.descending;
	AdaBuffer scratch = {.arena = command->arena};
	AdaRecord record;

	if (call->starts_at_isn &&
		ada_reader_fetch(command->reader, call->isn, &record))
		ada_visit_values(read->descriptor, record.bytes, &scratch,
						 keep_earliest, read);
	if (!read->has_place && read->values.count > 0)
	{
		AdaBound start = descending
							 ? read->values.ranges[read->values.count - 1].high
							 : read->values.ranges[0].low;

		if (start.value.data != NULL)
			move_to(read,
					(AdaLogicalPlace){start.value,
									  read->descriptor->periodic != NULL, 0});
	}
	read->progress.place.isn = call->isn;
	if (call->starts_at_isn)
		read->progress.place.isn += descending ? 1 : -1;
}

static bool
next_logical(void *arg, AdaRecord *record)
{
	LogicalRead *read = arg;
	AdaReader *reader = read->command->reader;

	while (ada_reader_next(reader, record))
	{
		if (read->occurrence == 0 ||
			read->occurrence == ada_reader_place(reader).occurrence)
			return true;
	}
	return false;
}

static void
accept_logical(void *arg, AdaIsn isn)
{
	LogicalRead *read = arg;

	(void) isn;
	move_to(read, ada_reader_place(read->command->reader));
}

bool
ada_command_read_logical(AdaCommand *command)
{
	LogicalRead read;

	if (!start_read(&read, command, ADA_PROGRESS_LOGICAL,
					ada_additions(command->call->additions1),
					ADA_RSP_ADDITIONS1))
		return false;
	if (!read.has_place && command->call->isn != 0)
		skip_to_isn(&read);
	ada_reader_start_logical(command->reader, NULL, read.descriptor,
							 &read.values, read.progress.descending,
							 read.has_place ? &read.progress.place : NULL);
	return ada_command_suspend(
		command,
		ada_command_read_from(
			command, (AdaRecordSource){next_logical, accept_logical, &read}),
		&read.progress);
}

/* The last value may have further occurrences, so it is sought again. */
static bool
is_ahead(const LogicalRead *read, const AdaListEntry *entry)
{
	const AdaLogicalPlace *place = &read->progress.place;

	if (read->occurrence != 0 && read->occurrence != entry->occurrence)
		return false;
	if (!read->has_place ||
		ada_value_compare(read->values.order, entry->value, place->value) != 0)
		return true;
	return read->progress.descending ? entry->occurrence < place->occurrence
									 : entry->occurrence > place->occurrence;
}

static bool
put_isns(AdaCommand *command, AdaListCursor *cursor, uint64_t count)
{
	AdaIsnList *isns = ada_isns_create(command->arena);

	if (count > command->call->isn_room || count > INT32_MAX)
		return ada_fail(command->error, ADA_RSP_BUFFER_TOO_SHORT,
						"ISN buffer is too short for the value's records");
	ada_lists_isns(cursor, isns);
	ada_isns_read(isns, 0, false,
				  (AdaIsn *) ada_buffer_extend(&command->isn_buffer,
											   sizeof(AdaIsn) * count),
				  (int) count);
	return true;
}

static bool
put_next_value(LogicalRead *read, AdaListCursor *cursor)
{
	AdaCommand *command = read->command;
	AdaBuffer *out = &command->record_buffer;
	size_t start = out->length;
	AdaListEntry entry;

	do
	{
		if (!ada_lists_next(cursor, &entry))
			return ada_fail(command->error, ADA_RSP_END, "end of descriptor");
	} while (!is_ahead(read, &entry));

	if (command->format != NULL &&
		!ada_format_buffer_read_value(command->format, entry.value,
									  command->call->record_room - start, out,
									  command->error))
		return false;
	move_to(read, (AdaLogicalPlace){entry.value, entry.occurrence, 0});
	ada_multifetch_add(command, start, entry.occurrence, entry.count);
	return !ada_has_option(command, 'I') ||
		   put_isns(command, cursor, entry.count);
}

static bool
put_values(LogicalRead *read, AdaListCursor *cursor)
{
	AdaCommand *command = read->command;
	bool descending = read->progress.descending;

	if (read->has_place)
	{
		AdaValueSet rest = ada_set_comparing(
			command->arena, read->values.order, descending ? ADA_LE : ADA_GE,
			read->progress.place.value);

		read->values =
			ada_set_intersection(command->arena, &read->values, &rest);
	}
	ada_lists_seek(
		cursor, read->descriptor, &read->values,
		(descending ? ADA_LISTS_DESCENDING : 0) |
			(ada_has_option(command, 'I') ? ADA_LISTS_WITH_ISNS : 0));
	do
	{
		size_t start = command->record_buffer.length;

		if (!put_next_value(read, cursor))
			return ada_multifetch_stop(command, start);
	} while (ada_multifetch_has_room(command));
	return true;
}

/* The format buffer names the descriptor, and Additions 1 may. */
static bool
name_histogram(AdaCommand *command, AdaBytes *name)
{
	const AdaField *field;

	*name = ada_additions(command->call->additions1);
	if (ada_has_option(command, 'I') && ada_has_option(command, 'M'))
		return ada_fail(command->error, ADA_RSP_COMMAND,
						"options I and M both need the ISN buffer");
	if (command->format == NULL)
		return true;
	field = ada_format_buffer_sole_field(command->format);
	if (field == NULL ||
		(name->length > 0 &&
		 !ada_bytes_equal(*name, ada_bytes_of_string(field->name))))
		return ada_fail(
			command->error, ADA_RSP_FORMAT_USE,
			"format buffer of command L9 must name the descriptor alone");
	*name = ada_bytes_of_string(field->name);
	return true;
}

bool
ada_command_read_values(AdaCommand *command)
{
	AdaListCursor *cursor;
	LogicalRead read;
	AdaBytes name;
	bool ok;

	if (!name_histogram(command, &name) || !ada_multifetch_start(command) ||
		!start_read(&read, command, ADA_PROGRESS_HISTOGRAM, name,
					ADA_RSP_DESCRIPTOR))
		return false;
	cursor = ada_lists_open(command->arena, command->file);
	ok = put_values(&read, cursor);
	ada_lists_close(cursor);
	return ada_command_suspend(command, ok, &read.progress);
}
