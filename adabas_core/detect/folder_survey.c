/*
 * folder_survey.c
 *	  Walking through a folder, and telling its files apart by their content.
 */
#include "detect/folder.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "ddm/ddm.h"
#include "export/json.h"

/* Unless this much of a file shows that it is no text, all of it is read. */
#define START_BYTES ((size_t) 256 * 1024)

/* A folder that is being walked, so that a link back to it is not followed. */
typedef struct Ancestor
{
	struct stat status;
	const struct Ancestor *parent;
} Ancestor;

static bool
fail_file(const char *path, AdaError *error)
{
	return ada_fail_because(error, ADA_RSP_EXPORT, ADA_CAUSE_FILE_ACCESS,
							"could not read \"%s\": %s", path,
							strerror(errno));
}

static void
close_file(void *arg)
{
	close(*(int *) arg);
}

static size_t
read_file(void *arg, uint8_t *into, size_t room, AdaError *error)
{
	ssize_t length = read(*(int *) arg, into, room);

	if (length < 0)
		ada_error_set(error, ADA_RSP_EXPORT, "%s", strerror(errno));
	return ADA_MAX(length, 0);
}

/* The file stays open as long as the arena.  NULL if it cannot be opened. */
static AdaInput *
open_input(AdaArena *arena, const char *path)
{
	int *file = ada_alloc(arena, sizeof(int));

	*file = -1;
	ada_arena_on_release(arena, close_file, file);
	*file = open(path, O_RDONLY | O_CLOEXEC);
	return *file < 0 ? NULL : ada_input_open(arena, read_file, file);
}

/* Documents, pictures and archives that lie about in folders. */
static bool
is_of_other_program(AdaBytes start)
{
	static const char *const signatures[] = {
		"%PDF-", "PK\3\4", "\x89PNG", "\xFF\xD8\xFF", "\xD0\xCF\x11\xE0"};

	for (int i = 0; i < ADA_LENGTHOF(signatures); i++)
	{
		if (ada_bytes_have_at(start, 0, signatures[i]))
			return true;
	}
	return false;
}

/* Fills in the file's sections, and says what its bytes are. */
static AdaContent
content_of_text(const AdaFolderFiles *files, AdaFolderFile *file,
				AdaArena *scratch, AdaBytes bytes)
{
	AdaDefinitionSource source = {.encoding = files->options->encoding};
	AdaError error;
	AdaReading reading = {&source, scratch, ada_fdt_create(scratch), &error};
	AdaContent content = ADA_HOLDS_DDMS;
	AdaBytes text;

	file->sections = (AdaSections){.arena = files->arena};
	if (!ada_decode_source(&reading, "file", bytes, &text))
		return ADA_HOLDS_EXPORT;
	ada_list_ddms(text, &file->sections);

	/* A lone line that resembles a DDM's row makes no DDM. */
	if (file->sections.count == 0 ||
		(file->sections.items[0].file_number == 0 &&
		 file->sections.items[0].name.length == 0))
	{
		AdaSections fdts = {.arena = files->arena};

		ada_list_fdts(&reading, text, &fdts);
		source.ddm = bytes;
		if (fdts.count > 0 ||
			ada_definition_read(scratch, &source, &error) == NULL)
		{
			file->sections = fdts;
			content = fdts.count > 0 ? ADA_HOLDS_FDTS : ADA_HOLDS_TEXT;
		}
	}
	for (int i = 0; i < file->sections.count; i++)
		file->sections.items[i].name =
			ada_bytes_copy(files->arena, file->sections.items[i].name);
	return content;
}

/* Is the start of a file beyond doubt no text, in any encoding or framing? */
static bool
is_binary(AdaBytes start)
{
	size_t odd = 0;

	/* Zeros can belong to UTF-16, and X'05' is EBCDIC's tab. */
	for (size_t i = 0; i < start.length; i++)
		odd += start.data[i] > 0 && start.data[i] < '\t' && start.data[i] != 5;
	return odd > start.length / 256;
}

static AdaContent
content_of(const AdaFolderFiles *files, AdaFolderFile *file, AdaArena *scratch,
		   AdaInput *input)
{
	AdaBytes bytes = ada_input_peek(input, START_BYTES);
	AdaContent content;

	if (is_of_other_program(bytes))
		return ADA_HOLDS_NOTHING;
	if (ada_input_failed(input) || ada_json_is_next(input) ||
		file->size > ADA_MAX_DEFINITION_SIZE ||
		(!input->ended && is_binary(bytes)))
		return ADA_HOLDS_EXPORT;
	bytes = ada_input_peek(input, ADA_MAX_DEFINITION_SIZE + 1);
	content = content_of_text(files, file, scratch, bytes);
	if (content <= ADA_HOLDS_DDMS)
		file->bytes = ada_bytes_copy(files->arena, bytes);
	return content;
}

static bool
add_file(AdaFolderFiles *files, const char *path, const struct stat *status,
		 AdaError *error)
{
	AdaBytes name = ada_bytes_of_string(strrchr(path, '/') + 1);
	AdaFolderFile file = {.path = path,
						  .stem = ada_take_until(&name, '.'),
						  .content = ADA_HOLDS_NOTHING,
						  .size = status->st_size};

	if (S_ISREG(status->st_mode) && file.stem.length > 0)
	{
		AdaArena *scratch = ada_arena_create(files->arena);
		AdaInput *input = open_input(scratch, path);

		if (input == NULL)
			return fail_file(path, error);
		file.content = content_of(files, &file, scratch, input);
		ada_arena_destroy(scratch);
	}
	ADA_RESERVE(files->arena, files->items, files->capacity, files->count + 1);
	files->items[files->count++] = file;
	return true;
}

static void
close_folder(void *arg)
{
	closedir(arg);
}

static int
compare_paths(const void *a, const void *b)
{
	return strcmp(*(const char *const *) a, *(const char *const *) b);
}

/* The paths of a folder's entries, sorted.  Returns -1 on failure. */
static int
list_folder(AdaArena *arena, const char *path, const char ***paths)
{
	AdaArena *open_time = ada_arena_create(arena);
	DIR *folder = opendir(path);
	const struct dirent *entry;
	int capacity = 0;
	int count = 0;

	if (folder == NULL)
		return -1;
	ada_arena_on_release(open_time, close_folder, folder);
	while (errno = 0, (entry = readdir(folder)) != NULL)
	{
		AdaBuffer joined = {.arena = arena};

		if (strcmp(entry->d_name, ".") == 0 ||
			strcmp(entry->d_name, "..") == 0)
			continue;
		ada_buffer_printf(&joined, "%s%s%s", path,
						  path[strlen(path) - 1] == '/' ? "" : "/",
						  entry->d_name);
		ADA_RESERVE(arena, *paths, capacity, count + 1);
		(*paths)[count++] = ada_buffer_string(&joined);
	}
	if (errno != 0)
		return -1;
	ada_arena_destroy(open_time);
	if (count > 1)
		qsort((void *) *paths, count, sizeof(char *), compare_paths);
	return count;
}

static bool
is_among(const struct stat *status, const Ancestor *ancestor)
{
	while (ancestor != NULL && (ancestor->status.st_ino != status->st_ino ||
								ancestor->status.st_dev != status->st_dev))
		ancestor = ancestor->parent;
	return ancestor != NULL;
}

/* A hidden folder or a broken link is listed like a file of no use. */
static bool
walk(AdaFolderFiles *files, const char *path, const Ancestor *ancestors,
	 AdaError *error)
{
	const char **paths = NULL;
	int count = list_folder(files->arena, path, &paths);

	ada_check_stack_depth();
	if (count < 0)
		return fail_file(path, error);
	for (int i = 0; i < count; i++)
	{
		Ancestor entry = {.parent = ancestors};

		ada_check_interrupts();
		if (stat(paths[i], &entry.status) != 0 && errno != ENOENT)
			return fail_file(paths[i], error);
		if (S_ISDIR(entry.status.st_mode) && strrchr(paths[i], '/')[1] != '.'
				? !is_among(&entry.status, ancestors) &&
					  !walk(files, paths[i], &entry, error)
				: !add_file(files, paths[i], &entry.status, error))
			return false;
	}
	return true;
}

bool
ada_folder_survey(AdaFolderFiles *files, const char *path, AdaError *error)
{
	const char *objects = files->options->lob_directory;
	Ancestor skipped = {0};
	Ancestor top = {.parent =
						objects != NULL && stat(objects, &skipped.status) == 0
							? &skipped
							: NULL};

	return stat(path, &top.status) == 0 ? walk(files, path, &top, error)
										: fail_file(path, error);
}

bool
ada_folder_file_fits(const AdaFolderFiles *files, const AdaFolderFile *file,
					 const AdaDefinitionSource *source)
{
	AdaArena *scratch = ada_arena_create(files->arena);
	AdaError error;
	const AdaFdt *fdt = ada_definition_read(scratch, source, &error);
	AdaInput *input = open_input(scratch, file->path);
	AdaLayout layout = ada_unset_layout;
	bool fits;

	layout.encoding = source->encoding;
	fits = fdt != NULL && input != NULL && file->size > 0 &&
		   ada_export_open(scratch, input, fdt, &layout, &error) != NULL;
	ada_arena_destroy(scratch);
	return fits;
}
