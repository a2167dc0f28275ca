/*
 * object_files.c
 *	  Large objects that ADADCU wrote to files of their own.
 *
 * The record then holds the file's name in place of the value, and nothing in
 * it says so.
 */
#include "export/object_files.h"

#include "record/record_builder.h"
#include "value/code_page.h"

#define MAX_NAME_LENGTH 1024
#define MAX_EXTENSION_LENGTH 8

/* NULL unless the value is short, and text on one line. */
static const char *
name_in(AdaObjectFiles *files, const AdaField *field, AdaBytes value)
{
	files->name.length = 0;
	while (value.length > 0 &&
		   (value.data[value.length - 1] == 0 ||
			value.data[value.length - 1] == field->code_page->blank))
		value.length--;
	if (value.length > MAX_NAME_LENGTH ||
		!ada_decode_exactly(field->code_page, value, &files->name))
		return NULL;
	for (size_t i = 0; i < files->name.length; i++)
	{
		if (files->name.data[i] < ' ')
			return NULL;
	}
	return ada_buffer_string(&files->name);
}

bool
ada_looks_like_file_name(AdaObjectFiles *files, const AdaField *field,
						 AdaBytes value)
{
	const char *name = name_in(files, field, value);
	const char *dot = name != NULL ? strrchr(name, '.') : NULL;

	if (name == NULL || strpbrk(name, "<>{}\"|?*") != NULL ||
		strstr(name, "://") != NULL)
		return false;
	if (dot != NULL && dot[1] != '\0' &&
		strlen(dot + 1) <= MAX_EXTENSION_LENGTH && strchr(dot, ' ') == NULL)
		return strchr(name, ' ') == NULL || strpbrk(name, "/\\") != NULL;
	return strchr(name, ' ') == NULL && strpbrk(name, "/\\") != NULL;
}

static bool
read_file(AdaObjectFiles *files, AdaDecoder *decoder,
		  const AdaBuilderWalk *walk, AdaError *error)
{
	const AdaField *field = walk->field;
	const char *name = name_in(files, field, walk->value);

	if (name == NULL)
	{
		ada_error_set(error, ADA_RSP_DATA, "field %s holds no file name",
					  ada_field_label(field).text);
		ada_error_hint(
			error,
			"If the records hold their large objects themselves, leave out option \"lob_directory\".");
		return false;
	}
	files->contents.length = 0;
	return files->read(files->arg, name, &files->contents, error) &&
		   ada_builder_import(decoder->builder, field, walk->occurrence,
							  walk->number, field->format,
							  &decoder->conventions,
							  ada_buffer_bytes(&files->contents), error);
}

bool
ada_object_files_read(AdaObjectFiles *files, AdaDecoder *decoder,
					  AdaError *error)
{
	for (int i = 0; i < decoder->fdt->nfields; i++)
	{
		const AdaField *field = decoder->fdt->fields[i];
		AdaBuilderWalk walk;

		if (field->kind != ADA_ELEMENTARY || !ada_field_has(field, ADA_LB))
			continue;
		walk = ada_builder_walk(decoder->builder, field);
		while (ada_builder_walk_next(&walk))
		{
			if (walk.value.length > 0 &&
				!read_file(files, decoder, &walk, error))
				return false;
		}
	}
	return true;
}
