/*
 * print_export.c
 *	  Prints a decompressed export, through the engine alone.
 *
 *	  make -f adabas_core/library.mk
 *	  build/library/print_export examples/employees.fdt examples/employees.dcu
 */
#include <stdio.h>
#include <stdlib.h>

#include "adabas/export.h"

static AdaError error;

static void
require(bool ok)
{
	if (ok)
		return;
	fprintf(stderr, "%s\n%s\n%s\n", error.message, error.detail, error.hint);
	exit(EXIT_FAILURE);
}

static size_t
read_file(void *file, uint8_t *into, size_t room, AdaError *failure)
{
	size_t length = fread(into, 1, room, file);

	if (ferror(file))
		ada_error_set(failure, ADA_RSP_EXPORT, "could not read a file");
	return length;
}

static AdaInput *
open_file(AdaArena *arena, const char *path)
{
	FILE *file = fopen(path, "rb");

	require(file != NULL ||
			ada_fail(&error, ADA_RSP_EXPORT, "could not open \"%s\"", path));
	return ada_input_open(arena, read_file, file);
}

typedef struct Line
{
	const AdaField *field;
	AdaBuffer text;
} Line;

static bool
add_value(void *arg, AdaBytes value, int occurrence)
{
	Line *line = arg;

	(void) occurrence;
	if (value.length > 0)
	{
		ada_buffer_printf(&line->text, " %s=", line->field->name);
		ada_value_print(line->field, value, &line->text);
	}
	return true;
}

int
main(int argc, char **argv)
{
	AdaArena *arena = ada_arena_create(NULL);
	AdaDefinitionSource source = {0};
	AdaLayout layout = ada_unset_layout;
	Line line = {.text.arena = arena};
	AdaReadStatus status;
	AdaExport *export;
	AdaFdt *fdt;

	require(argc == 3 || argc == 4 ||
			ada_fail(&error, ADA_RSP_EXPORT,
					 "usage: print_export FDT EXPORT [ENCODING]"));
	layout.encoding = argv[3];
	require(ada_input_start(open_file(arena, argv[1]), ADA_MAX_DEFINITION_SIZE,
							&source.fdt, &error));
	fdt = ada_definition_read(arena, &source, &error);
	require(fdt != NULL);
	export = ada_export_open(arena, open_file(arena, argv[2]), fdt, &layout,
							 &error);
	require(export != NULL && ada_export_start(export, fdt, NULL, &error));

	while ((status = ada_export_read(export, &error)) != ADA_READ_END)
	{
		AdaBytes record;

		require(status == ADA_READ_RECORD &&
				ada_builder_compress(export->record.builder, &record, &error));
		line.text.length = 0;
		for (int i = 0; i < fdt->nfields; i++)
		{
			line.field = fdt->fields[i];
			if (line.field->kind == ADA_ELEMENTARY)
				ada_visit_values(line.field, record, NULL, add_value, &line);
		}
		printf("%llu:%s\n", (unsigned long long) export->record.number,
			   ada_buffer_string(&line.text));
	}
	ada_arena_destroy(arena);
	return EXIT_SUCCESS;
}
