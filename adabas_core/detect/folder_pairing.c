/*
 * folder_pairing.c
 *	  Giving each export of a folder its FDT and its DDM.
 *
 * A definition goes with an export by the name of its file; else by the name
 * that it has within its file; else by file number.  The first of these ways
 * that finds any must find only one.
 */
#include "detect/folder.h"

#include <strings.h>

#include "base/utf8.h"

#define MAX_FILE_NUMBER 65535
#define MAX_NAME_LENGTH 63

typedef enum Way
{
	BY_FILE_NAME,
	BY_OWN_NAME,
	BY_NUMBER
} Way;

/* A definition, and the file that it is in. */
typedef struct Choice
{
	AdaFolderFile *file; /* NULL for none */
	const AdaSection *section;
	Way way;
} Choice;

/* The work on the files of one name. */
typedef struct Pairing
{
	AdaFolderFiles *files;
	AdaBytes stem;
	Choice choices[ADA_HOLDS_DDMS + 1];
	AdaFolderTable table;
} Pairing;

/* The number in a name such as "file011", if it has just one; else 0. */
static int
number_in_name(AdaBytes name)
{
	int number = 0;
	int count = 0;

	while (name.length > 0)
	{
		if (ada_is_digit(name.data[0]) && ada_take_number(&name, &number))
			count++;
		else
			ada_take_bytes(&name, 1);
	}
	return count == 1 && number <= MAX_FILE_NUMBER ? number : 0;
}

/* The number that its definitions give the file; or 0. */
static int
stated_number(const Pairing *pairing)
{
	for (int kind = ADA_HOLDS_FDTS; kind <= ADA_HOLDS_DDMS; kind++)
	{
		const AdaSection *section = pairing->choices[kind].section;

		if (section != NULL && section->file_number > 0 &&
			section->file_number <= MAX_FILE_NUMBER)
			return section->file_number;
	}
	return 0;
}

static bool
is_namesake(const AdaFolderFile *file, AdaBytes stem)
{
	return file->stem.length == stem.length &&
		   strncasecmp((const char *) file->stem.data,
					   (const char *) stem.data, stem.length) == 0;
}

static bool
is_export(const AdaFolderFile *file)
{
	return file->content == ADA_HOLDS_EXPORT ||
		   file->content == ADA_HOLDS_TEXT;
}

/* A definition that is called like some export is not taken for another. */
static bool
is_spoken_for(const Pairing *pairing, const AdaFolderFile *file)
{
	for (int i = 0; file->sections.count == 1 && i < pairing->files->count;
		 i++)
	{
		if (pairing->files->items[i].content == ADA_HOLDS_EXPORT &&
			is_namesake(&pairing->files->items[i], file->stem))
			return true;
	}
	return false;
}

static bool
matches(const Pairing *pairing, Way way, const AdaFolderFile *file,
		const AdaSection *section)
{
	int wanted = stated_number(pairing);
	int number = section->file_number;

	if (way == BY_FILE_NAME)
		return file->sections.count == 1 && is_namesake(file, pairing->stem);
	if (way == BY_OWN_NAME)
		return ada_names_match(section->name, pairing->stem);
	if (wanted == 0)
		wanted = number_in_name(pairing->stem);
	if (number == 0 && file->sections.count == 1)
		number = number_in_name(file->stem);
	return wanted != 0 && number == wanted && !is_spoken_for(pairing, file);
}

static void
name_candidate(AdaBuffer *list, const AdaFolderFile *file,
			   const AdaSection *section)
{
	ada_buffer_append_string(list, list->length > 0 ? ", " : "");
	if (section != NULL && file->sections.count > 1 &&
		section->name.length > 0)
		ada_buffer_printf(list, "%s in ", ada_excerpt(section->name).text);
	ada_buffer_printf(list, "\"%s\"", file->path);
}

static void
doubt(Pairing *pairing, const char *what, AdaBuffer *candidates)
{
	AdaBuffer text = {.arena = pairing->files->arena};

	ada_buffer_printf(&text, "more than one %s fits the name \"%s\": %s", what,
					  ada_excerpt(pairing->stem).text,
					  ada_buffer_string(candidates));
	if (pairing->table.doubt == NULL)
		pairing->table.doubt = ada_buffer_string(&text);
}

/* Of several DDMs for one file, that which is called like the file wins. */
static void
choose(Pairing *pairing, AdaContent kind, Way way)
{
	const AdaSection *fdt = pairing->choices[ADA_HOLDS_FDTS].section;
	AdaBuffer candidates = {.arena = pairing->files->arena};
	Choice found = {0};
	int best_rank = 0;
	int count = 0;

	if (pairing->choices[kind].file != NULL)
		return;
	for (int i = 0; i < pairing->files->count; i++)
	{
		AdaFolderFile *file = &pairing->files->items[i];

		for (int s = 0; file->content == kind && s < file->sections.count; s++)
		{
			const AdaSection *section = &file->sections.items[s];
			int rank = way == BY_NUMBER && fdt != NULL &&
					   fdt->name.length > 0 &&
					   ada_names_match(fdt->name, section->name);

			if (!matches(pairing, way, file, section) || rank < best_rank)
				continue;
			if (rank > best_rank)
				candidates.length = count = 0;
			best_rank = rank;
			found = (Choice){file, section, way};
			name_candidate(&candidates, file, section);
			count++;
		}
	}
	pairing->choices[kind] = found;
	if (count > 1)
		doubt(pairing, kind == ADA_HOLDS_FDTS ? "FDT" : "DDM", &candidates);
}

/* Where the file has no other, it is passed on as it came. */
static AdaBytes
text_of(Choice choice)
{
	if (choice.file == NULL)
		return ADA_ABSENT;
	return choice.file->sections.count > 1 && choice.section->text.data != NULL
			   ? ada_buffer_bytes(&choice.section->text)
			   : choice.file->bytes;
}

static void
choose_definitions(Pairing *pairing)
{
	AdaFolderTable *table = &pairing->table;
	const Choice *fdt = &pairing->choices[ADA_HOLDS_FDTS];
	const Choice *ddm = &pairing->choices[ADA_HOLDS_DDMS];

	for (Way way = BY_FILE_NAME; way <= BY_NUMBER; way++)
	{
		choose(pairing, ADA_HOLDS_FDTS, way);
		choose(pairing, ADA_HOLDS_DDMS, way);
	}
	table->fdt = text_of(*fdt);
	table->ddm = text_of(*ddm);
	table->fdt_path = fdt->file != NULL ? fdt->file->path : NULL;
	table->ddm_path = ddm->file != NULL ? ddm->file->path : NULL;
	table->is_defined = fdt->file != NULL || ddm->file != NULL;
	table->file_number = stated_number(pairing);
	table->needs_its_number = fdt->file != NULL &&
							  fdt->file->sections.count > 1 &&
							  fdt->section->text.data == NULL;
}

static bool
is_paired_by_name(const Pairing *pairing)
{
	for (int kind = ADA_HOLDS_FDTS; kind <= ADA_HOLDS_DDMS; kind++)
	{
		if (pairing->choices[kind].file != NULL &&
			pairing->choices[kind].way != BY_NUMBER)
			return true;
	}
	return false;
}

/* Text may be a note, so it counts only if it reads as records. */
static int
list_exports(Pairing *pairing, bool takes_any_text, AdaBuffer *candidates,
			 AdaFolderFile **found)
{
	AdaFolderFiles *files = pairing->files;
	AdaDefinitionSource source = {.fdt = pairing->table.fdt,
								  .file_number = pairing->table.file_number,
								  .encoding = files->options->encoding};
	int count = 0;

	for (AdaFolderFile *file = files->items;
		 file < files->items + files->count; file++)
	{
		if (!is_export(file) || !is_namesake(file, pairing->stem) ||
			(file->content == ADA_HOLDS_TEXT && !takes_any_text &&
			 !ada_folder_file_fits(files, file, &source)))
			continue;
		name_candidate(candidates, file, NULL);
		*found = file;
		count++;
	}
	return count;
}

static AdaFolderFile *
choose_export(Pairing *pairing)
{
	AdaBuffer candidates = {.arena = pairing->files->arena};
	AdaFolderFile *found = NULL;
	int count = list_exports(pairing, false, &candidates, &found);

	/* It may be empty or damaged, or need options.  The load will tell. */
	if (count == 0 && is_paired_by_name(pairing))
		count = list_exports(pairing, true, &candidates, &found);
	if (count > 1)
		doubt(pairing, "export", &candidates);
	return found;
}

static const char *
table_name(const Pairing *pairing)
{
	const AdaSection *ddm = pairing->choices[ADA_HOLDS_DDMS].section;
	bool is_ddms =
		!is_paired_by_name(pairing) && ddm != NULL && ddm->name.length > 0;
	AdaBytes name = is_ddms ? ddm->name : pairing->stem;
	AdaBuffer lowered = {.arena = pairing->files->arena};

	while (name.length > 0)
	{
		uint32_t c = '_';
		int length = ADA_MAX(ada_utf8_next(name, &c), 1);

		if (lowered.length + length > MAX_NAME_LENGTH)
			break;
		ada_utf8_append(&lowered,
						c == '-' && !is_ddms ? c : ada_column_character(c));
		name = ada_bytes_after(name, length);
	}
	return ada_buffer_string(&lowered);
}

static void
doubt_namesakes(AdaArena *arena, AdaFolder *folder, AdaFolderTable *table)
{
	for (AdaFolderTable *other = folder->tables; other < table; other++)
	{
		AdaBuffer text = {.arena = arena};

		if (strcmp(other->name, table->name) != 0)
			continue;
		ada_buffer_printf(
			&text, "more than one export fits the name \"%s\": \"%s\", \"%s\"",
			table->name, other->export_path, table->export_path);
		other->doubt = table->doubt = ada_buffer_string(&text);
	}
}

static void
add_table(AdaFolderFiles *files, AdaFolder *folder, AdaBytes stem)
{
	Pairing pairing = {.files = files, .stem = stem};
	AdaFolderFile *export;

	ada_check_interrupts();
	choose_definitions(&pairing);
	export = choose_export(&pairing);
	if (export == NULL)
		return;
	export->is_used = true;
	for (int kind = ADA_HOLDS_FDTS; kind <= ADA_HOLDS_DDMS; kind++)
	{
		if (pairing.choices[kind].file != NULL)
			pairing.choices[kind].file->is_used = true;
	}
	pairing.table.name = table_name(&pairing);
	pairing.table.export_path = export->path;
	folder->tables[folder->ntables] = pairing.table;
	doubt_namesakes(files->arena, folder, &folder->tables[folder->ntables++]);
}

static bool
is_first_of_its_name(const AdaFolderFiles *files, const AdaFolderFile *file)
{
	for (const AdaFolderFile *other = files->items; other < file; other++)
	{
		if (is_export(other) && is_namesake(other, file->stem))
			return false;
	}
	return true;
}

/* A file keeps its own number if that is free.  The rest get the lowest. */
static void
give_numbers(const AdaFolderFiles *files, AdaFolder *folder)
{
	bool *is_taken = ada_alloc(files->arena, MAX_FILE_NUMBER + 1);
	int next = 1;

	for (int i = 0; i < files->options->ntaken; i++)
		is_taken[(uint16_t) files->options->taken[i]] = true;
	for (int i = 0; i < folder->ntables; i++)
	{
		AdaFolderTable *table = &folder->tables[i];

		if (is_taken[table->file_number] && !table->needs_its_number)
			table->file_number = 0;
		is_taken[table->file_number] = true;
	}
	for (int i = 0; i < folder->ntables; i++)
	{
		if (folder->tables[i].file_number != 0 ||
			!folder->tables[i].is_defined)
			continue;
		while (next < MAX_FILE_NUMBER && is_taken[next])
			next++;
		folder->tables[i].file_number = next++;
	}
}

AdaFolder *
ada_folder_plan(AdaArena *arena, const char *path,
				const AdaFolderOptions *options, AdaError *error)
{
	static const char *const reasons[] = {
		[ADA_HOLDS_FDTS] = "no export goes with this FDT",
		[ADA_HOLDS_DDMS] = "no export goes with this DDM",
		[ADA_HOLDS_EXPORT] = "another export has its name",
		[ADA_HOLDS_TEXT] = "it is neither a definition nor an export",
		[ADA_HOLDS_NOTHING] = "it is neither a definition nor an export"};
	AdaFolderFiles files = {.arena = arena, .options = options};
	AdaFolder *folder = ada_alloc(arena, sizeof(AdaFolder));

	if (!ada_folder_survey(&files, path, error))
		return NULL;
	folder->tables = ada_alloc(arena, sizeof(AdaFolderTable) * files.count);
	folder->unused = ada_alloc(arena, sizeof(AdaUnusedFile) * files.count);
	for (int i = 0; i < files.count; i++)
	{
		if (is_export(&files.items[i]) &&
			is_first_of_its_name(&files, &files.items[i]))
			add_table(&files, folder, files.items[i].stem);
	}
	for (int i = 0; i < files.count; i++)
	{
		if (!files.items[i].is_used)
			folder->unused[folder->nunused++] = (AdaUnusedFile){
				files.items[i].path, reasons[files.items[i].content]};
	}
	give_numbers(&files, folder);
	return folder;
}
