/*
 * coupling.c
 *	  Search buffers that speak of several files.
 *
 *	buffer	= ["(" link {";" link} ")"] part {",D," part} "."
 *	link	= file "," field "," file "," field
 *	part	= ["/" file "/"] the terms of search_buffer.c
 *
 * Links, written or physical, make a tree with the call's file at its root.
 * Each is a semi-join: we search the far file, read its field, and look the
 * values up in the near one.  So coupling needs no lists of its own, and is
 * never out of date.
 */
#include "command/command.h"

#define MAX_PHYSICAL_FILES 5
#define MAX_FILES 16
#define MAX_PARTS 256

typedef struct CoupledFile
{
	AdaCommand *command;
	AdaFile *file;
	AdaCriterion *criterion;
	struct CoupledFile *near; /* NULL for the root */
	const AdaField *near_field;
	const AdaField *field;
} CoupledFile;

typedef struct Coupling
{
	AdaCommand *command;
	AdaError *error;
	CoupledFile files[MAX_FILES]; /* each after the one it is linked to */
	int nfiles;
	int nphysical;
	AdaBytes text;
	size_t at;
	AdaBytes values;
	int nterms; /* in all parts so far */
} Coupling;

typedef struct Link
{
	int files[2];
	char fields[2][3];
} Link;

/* Turns the values of a far field into a set for the near one. */
typedef struct Gathering
{
	AdaArena *arena;
	const AdaField *from;
	const AdaField *to;
	AdaValueSet visible;
	AdaBuffer text;
	AdaBuffer converted;
	AdaValueSet *sets;
	int count;
	int capacity;
} Gathering;

static bool
are_comparable(const AdaField *a, const AdaField *b)
{
	return a->kind != ADA_PHONETIC && a->kind != ADA_COLLATION &&
		   b->kind != ADA_PHONETIC && b->kind != ADA_COLLATION &&
		   ada_field_order(a) == ada_field_order(b);
}

/* False if the near field cannot have such a value. */
static bool
convert(Gathering *gathering, AdaBytes *value)
{
	const AdaField *to = gathering->to;
	AdaError ignored;
	bool ok;

	if (ada_field_order(to) != ADA_BY_BYTES)
		return true;
	gathering->text.length = gathering->converted.length = 0;
	if (ada_field_is_text(gathering->from) && ada_field_is_text(to) &&
		strcmp(gathering->from->code_page->name, to->code_page->name) != 0)
	{
		ada_value_to_text(gathering->from, *value, &gathering->text);
		ok = ada_value_from_text(to, ada_buffer_bytes(&gathering->text),
								 &gathering->converted, &ignored);
	}
	else
		ok = ada_value_import(to, to->format, &ada_default_conventions, *value,
							  &gathering->converted, &ignored);
	*value =
		ada_value_significant(to, ada_buffer_bytes(&gathering->converted));
	return ok;
}

static bool
gather_value(void *arg, AdaBytes value, int occurrence)
{
	Gathering *gathering = arg;

	(void) occurrence;
	value = ada_value_significant(gathering->from, value);
	if (!ada_set_contains(&gathering->visible, value) ||
		!convert(gathering, &value))
		return true;
	ADA_RESERVE(gathering->arena, gathering->sets, gathering->capacity,
				gathering->count + 1);
	gathering->sets[gathering->count++] =
		ada_set_comparing(gathering->arena, ada_field_order(gathering->to),
						  ADA_EQ, ada_bytes_copy(gathering->arena, value));
	return true;
}

/* What a far file's matching records ask of the near file. */
static AdaCriterion *
follow_link(AdaArena *arena, const CoupledFile *far)
{
	Gathering gathering = {.arena = arena,
						   .from = far->field,
						   .to = far->near_field,
						   .visible = ada_visible_values(arena, far->field),
						   .text.arena = arena,
						   .converted.arena = arena};
	AdaValueSet values = ada_visible_values(arena, far->near_field);
	AdaReader *reader = ada_reader_open(arena, far->file);
	AdaBuffer scratch = {.arena = arena};
	AdaValueSet found;
	AdaRecord record;

	ada_reader_start(reader, far->criterion, ADA_PHYSICAL);
	while (ada_reader_next(reader, &record))
		ada_visit_values(far->field, record.bytes, &scratch, gather_value,
						 &gathering);
	ada_reader_close(reader);
	if (gathering.count == 0)
		return ada_criterion(arena, ADA_MATCH_ANY_OF);
	found = ada_set_union(arena, gathering.sets, gathering.count);
	return ada_criterion_of_values(
		arena, far->near_field, 0,
		ada_set_intersection(arena, &found, &values));
}

static AdaCriterion *
follow_links(Coupling *coupling)
{
	AdaArena *arena = coupling->command->arena;

	for (CoupledFile *far = &coupling->files[coupling->nfiles - 1];
		 far->near != NULL; far--)
		ada_criterion_add(arena, far->near->criterion,
						  follow_link(arena, far));
	return coupling->files[0].criterion;
}

static CoupledFile *
find_file(Coupling *coupling, int number)
{
	for (int i = 0; i < coupling->nfiles; i++)
	{
		if (coupling->files[i].file->number == number)
			return &coupling->files[i];
	}
	return NULL;
}

static CoupledFile *
add_file(Coupling *coupling, AdaFile *file)
{
	CoupledFile *coupled = &coupling->files[coupling->nfiles++];

	*coupled = (CoupledFile){.command = coupling->command,
							 .file = file,
							 .criterion = ada_criterion(
								 coupling->command->arena, ADA_MATCH_ALL_OF)};
	return coupled;
}

static bool
find_link_field(Coupling *coupling, const AdaFile *file, const char *name,
				const AdaField **field)
{
	AdaCallHost *host = coupling->command->host;

	*field = ada_fdt_field(file->fdt, name);
	if (*field == NULL || ada_field_is_group(*field))
		return ada_fail(coupling->error, ADA_RSP_SEARCH_CONTENT,
						"file %d has no field %s to couple by", file->number,
						name);
	host->check_field(host, file, *field);
	return true;
}

static bool
add_link(Coupling *coupling, CoupledFile *near, const Link *link)
{
	AdaFile *file;
	CoupledFile *far;

	if (find_file(coupling, link->files[1]) != NULL)
		return ada_fail(coupling->error, ADA_RSP_SEARCH_CONTENT,
						"search buffer couples file %d twice", link->files[1]);
	file = ada_command_open(coupling->command, link->files[1], ADA_TO_READ);
	if (file == NULL)
		return false;
	far = add_file(coupling, file);
	far->near = near;
	if (!find_link_field(coupling, near->file, link->fields[0],
						 &far->near_field) ||
		!find_link_field(coupling, file, link->fields[1], &far->field))
		return false;
	return are_comparable(far->near_field, far->field) ||
		   ada_fail(
			   coupling->error, ADA_RSP_SEARCH_CONTENT,
			   "field %s of file %d cannot be compared with field %s of file %d",
			   link->fields[0], link->files[0], link->fields[1],
			   link->files[1]);
}

static bool
fail_too_many(Coupling *coupling, int limit, const char *how)
{
	return ada_fail_because(
		coupling->error, ADA_RSP_SEARCH_CONTENT, ADA_CAUSE_LIMIT,
		"a search can have at most %d %s files", limit, how);
}

static CoupledFile *
add_physical_link(Coupling *coupling, int number, AdaResponse if_uncoupled)
{
	AdaCallHost *host = coupling->command->host;
	Link link = {.files = {coupling->files[0].file->number, number}};

	if (!host->find_coupling(host, link.files[0], number, link.fields[0],
							 link.fields[1]))
		ada_error_set(coupling->error, if_uncoupled,
					  "files %d and %d are not coupled", link.files[0],
					  number);
	else if (++coupling->nphysical == MAX_PHYSICAL_FILES)
		fail_too_many(coupling, MAX_PHYSICAL_FILES, "physically coupled");
	else if (coupling->nfiles == MAX_FILES)
		fail_too_many(coupling, MAX_FILES, "coupled");
	else if (add_link(coupling, &coupling->files[0], &link))
		return &coupling->files[coupling->nfiles - 1];
	return NULL;
}

/* Skips blanks, and returns what follows them. */
static int
peek(Coupling *coupling)
{
	while (coupling->at < coupling->text.length &&
		   coupling->text.data[coupling->at] == ' ')
		coupling->at++;
	return coupling->at < coupling->text.length
			   ? coupling->text.data[coupling->at]
			   : 0;
}

static bool
take(Coupling *coupling, char mark)
{
	if (peek(coupling) != mark)
		return false;
	coupling->at++;
	return true;
}

static bool
fail_syntax(Coupling *coupling, const char *expected)
{
	ada_error_set(coupling->error, ADA_RSP_SEARCH_SYNTAX,
				  "search buffer lacks %s", expected);
	ada_error_detail(coupling->error, "At character %zu of the search buffer.",
					 coupling->at + 1);
	return false;
}

static bool
take_file_number(Coupling *coupling, int *number)
{
	for (*number = 0; peek(coupling) >= '0' && peek(coupling) <= '9' &&
					  *number < INT32_MAX / 10;
		 coupling->at++)
		*number = *number * 10 + (peek(coupling) - '0');
	return *number > 0;
}

static bool
take_link_end(Coupling *coupling, Link *link, int end)
{
	if (!take_file_number(coupling, &link->files[end]) || !take(coupling, ','))
		return false;
	for (int i = 0; i < 2; i++, coupling->at++)
	{
		if (peek(coupling) < '0' || peek(coupling) > 'z')
			return false;
		link->fields[end][i] = (char) peek(coupling);
	}
	return true;
}

/* A link is longer than a command ID in parentheses can be. */
static bool
has_links(Coupling *coupling)
{
	size_t left;

	if (peek(coupling) != '(')
		return false;
	left = coupling->text.length - coupling->at;
	return memchr(coupling->text.data + coupling->at, ')',
				  ADA_MIN(left, ADA_COMMAND_ID_LENGTH + 2)) == NULL &&
		   take(coupling, '(');
}

/* Links may be written in any order. */
static bool
add_links(Coupling *coupling, const Link *links, int count)
{
	for (int i = 0; i < coupling->nfiles; i++)
	{
		for (const Link *link = links; link < links + count; link++)
		{
			if (link->files[0] == coupling->files[i].file->number &&
				!add_link(coupling, &coupling->files[i], link))
				return false;
		}
	}
	return coupling->nfiles == count + 1 ||
		   ada_fail(coupling->error, ADA_RSP_SEARCH_CONTENT,
					"a link in the search buffer does not lead from file %d",
					coupling->files[0].file->number);
}

static bool
parse_links(Coupling *coupling)
{
	Link links[MAX_FILES - 1] = {0};
	int count = 0;

	do
	{
		if (count == ADA_LENGTHOF(links))
			return fail_too_many(coupling, MAX_FILES, "coupled");
		if (!take_link_end(coupling, &links[count], 0) ||
			!take(coupling, ',') || !take_link_end(coupling, &links[count], 1))
			return fail_syntax(coupling, "a link such as (1,AA,2,AB)");
		count++;
	} while (take(coupling, ';'));
	if (!take(coupling, ')'))
		return fail_syntax(coupling, "a closing parenthesis");
	take(coupling, ',');
	return add_links(coupling, links, count);
}

/*
 * Moves to the next part, or to the end, and returns where this one's terms
 * stop.
 */
static size_t
skip_terms(Coupling *coupling)
{
	bool in_parentheses = false;

	while (coupling->at < coupling->text.length)
	{
		size_t end = coupling->at++;
		uint8_t mark = coupling->text.data[end];

		if (mark == '(' || mark == ')')
			in_parentheses = mark == '(';
		else if (mark == '.' && !in_parentheses)
			break;
		else if (mark == ',' && !in_parentheses)
		{
			if (take(coupling, 'D') && take(coupling, ',') &&
				peek(coupling) == '/')
				return end;
			coupling->at = end + 1;
		}
	}
	return coupling->at = coupling->text.length;
}

static AdaCriterion *
resolve_list(void *arg, AdaArena *arena, const char *name, AdaError *error)
{
	const CoupledFile *coupled = arg;
	AdaCallHost *host = coupled->command->host;
	const AdaResultList *list =
		ada_session_list(coupled->command->session,
						 host->file_identity(host, coupled->file), name);

	if (list != NULL)
		return ada_criterion_of_isns(arena, list->isns);
	ada_error_set(error, ADA_RSP_SEARCH_COMMAND_ID,
				  "file %d has no ISN list named \"%s\"",
				  coupled->file->number, name);
	return NULL;
}

static bool
bind_terms(Coupling *coupling, CoupledFile *coupled)
{
	AdaArena *arena = coupling->command->arena;
	AdaCallHost *host = coupling->command->host;
	AdaBuffer text = {.arena = arena};
	size_t start = coupling->at;
	size_t end = skip_terms(coupling);
	AdaSearchBuffer *search;
	AdaCriterion *criterion;

	/* Blanks in front keep the places in messages right. */
	ada_buffer_fill(&text, ' ', start);
	ada_buffer_append(&text,
					  ada_bytes(coupling->text.data + start, end - start));
	if (end < coupling->text.length)
		ada_buffer_append_byte(&text, '.');
	search = ada_search_buffer_parse(arena, coupled->file->fdt,
									 ada_buffer_bytes(&text), ADA_ADABAS_RULES,
									 coupling->error);
	if (search == NULL)
		return false;
	search->conventions = coupling->command->call->conventions;
	coupling->nterms += search->nterms;
	if (!ada_search_has_room(coupling->nterms, coupling->error))
		return false;
	for (int i = 0; i < search->nterms; i++)
	{
		if (search->terms[i].field != NULL)
			host->check_field(host, coupled->file, search->terms[i].field);
	}
	criterion = ada_search_buffer_bind(arena, search, &coupling->values,
									   resolve_list, coupled, coupling->error);
	if (criterion != NULL)
		ada_criterion_add(arena, coupled->criterion, criterion);
	return criterion != NULL;
}

static bool
parse_part(Coupling *coupling)
{
	CoupledFile *coupled = &coupling->files[0];
	int number;

	if (take(coupling, '/'))
	{
		if (!take_file_number(coupling, &number) || !take(coupling, '/'))
			return fail_syntax(coupling, "a file number such as /1/");
		coupled = find_file(coupling, number);
		if (coupled == NULL)
			coupled =
				add_physical_link(coupling, number, ADA_RSP_SEARCH_CONTENT);
	}
	return coupled != NULL && bind_terms(coupling, coupled);
}

static void
start_coupling(Coupling *coupling, AdaCommand *command)
{
	const AdaCall *call = command->call;

	*coupling = (Coupling){
		.command = command,
		.error = command->error,
		.text = call->search_buffer.data ? call->search_buffer : ADA_EMPTY,
		.values = call->value_buffer.data ? call->value_buffer : ADA_EMPTY};
	add_file(coupling, command->file);
}

AdaCriterion *
ada_command_criterion(AdaCommand *command)
{
	Coupling coupling;
	int nparts = 0;

	start_coupling(&coupling, command);
	if (has_links(&coupling) && !parse_links(&coupling))
		return NULL;
	do
	{
		if (++nparts > MAX_PARTS)
		{
			ada_error_set_because(
				command->error, ADA_RSP_SEARCH_CONTENT, ADA_CAUSE_LIMIT,
				"search buffer has more than %d parts", MAX_PARTS);
			return NULL;
		}
		if (!parse_part(&coupling))
			return NULL;
	} while (coupling.at < coupling.text.length);
	return follow_links(&coupling);
}

AdaCriterion *
ada_command_coupled_to(AdaCommand *command, int other_file, AdaIsn isn)
{
	AdaIsnList *isns = ada_isns_create(command->arena);
	Coupling coupling;
	CoupledFile *far;
	AdaReader *reader;
	AdaRecord record;
	bool exists;

	start_coupling(&coupling, command);
	far = add_physical_link(&coupling, other_file, ADA_RSP_FILE);
	if (far == NULL)
		return NULL;
	reader = ada_reader_open(command->arena, far->file);
	exists = ada_reader_fetch(reader, isn, &record);
	ada_reader_close(reader);
	if (!exists)
	{
		ada_fail_no_record(command->error, far->file, isn);
		return NULL;
	}
	ada_isns_add(isns, isn);
	far->criterion = ada_criterion_of_isns(command->arena, isns);
	return follow_links(&coupling);
}
