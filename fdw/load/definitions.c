/*
 * definitions.c
 *	  The FDT and DDM that a table's options give, inline or in server files.
 */
#include "postgres.h"

#include "utils/builtins.h"

#include "base/options.h"
#include "load/load.h"
#include "load/load_internal.h"

static AdaBytes
read_whole_file(const char *path)
{
	/* Only data can come from the client, so this is just a name. */
	Source *source =
		source_open(strcmp(path, CLIENT_PATH) == 0 ? "./-" : path);
	AdaBytes bytes;
	AdaError error;

	if (!ada_input_start(source->input, ADA_MAX_DEFINITION_SIZE + 1, &bytes,
						 &error))
		raise_engine_error(&error);
	if (bytes.length > ADA_MAX_DEFINITION_SIZE)
		ereport(ERROR, errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED),
				errmsg("file \"%s\" is too long to hold definitions", path),
				errdetail("The limit is %zu bytes.", ADA_MAX_DEFINITION_SIZE));
	source_close(source);
	return bytes;
}

/* Written as a bytea, an inline text can be in any encoding, as a file can. */
static AdaBytes
read_inline(const char *text)
{
	if (strncmp(text, "\\x", 2) == 0)
		return bytes_of_datum(
			DirectFunctionCall1(byteain, CStringGetDatum(text)));
	return text_to_engine(ada_bytes_of_string(text));
}

static AdaBytes
read_definition(List *options, const char *name, const char *path_name)
{
	const char *text = option_value(options, name);
	const char *path = option_value(options, path_name);

	if (text != NULL && path != NULL)
		ereport(ERROR, errcode(ERRCODE_SYNTAX_ERROR),
				errmsg("options \"%s\" and \"%s\" cannot both be given", name,
					   path_name));
	if (path != NULL)
		return read_whole_file(path);
	return text != NULL ? read_inline(text) : ADA_ABSENT;
}

static AdaDefinitionSource
source_of_options(List *options)
{
	const char *ddm_name = option_value(options, "ddm_name");
	AdaDefinitionSource source = {
		.ddm_name = ddm_name != NULL ? string_to_engine(ddm_name) : NULL,
		.file_number = option_integer(options, "file", 0),
		.encoding = option_value(options, "encoding"),
		.warn = warn_of_engine_error};

	source.fdt = read_definition(options, "fdt", "fdt_path");
	source.ddm = read_definition(options, "ddm", "ddm_path");
	return source;
}

static AdaFdt *
read_source(const AdaDefinitionSource *source)
{
	AdaError error;
	AdaFdt *fdt = ada_definition_read(current_arena(), source, &error);

	if (fdt == NULL)
		raise_engine_error(&error);
	fdt->is_from_ddm = source->fdt.data == NULL;
	return fdt;
}

AdaFdt *
load_read_definitions(List *options)
{
	AdaDefinitionSource source = source_of_options(options);

	return source.fdt.data != NULL || source.ddm.data != NULL
			   ? read_source(&source)
			   : NULL;
}

AdaFdt *
load_read_view(List *options, const AdaFdt *stored)
{
	AdaDefinitionSource source = source_of_options(options);
	AdaBuffer text = {.arena = current_arena()};

	ada_fdt_write(stored, &text);
	source.fdt = ada_buffer_bytes(&text);
	source.is_view = true;
	if (source.encoding == NULL)
		source.encoding = stored->code_page->name;
	return read_source(&source);
}

AdaFdt *
load_read_ddm(List *options, AdaBytes fdt_text)
{
	AdaDefinitionSource source = source_of_options(options);

	if (source.ddm.data == NULL)
		ereport(ERROR, errcode(ERRCODE_FDW_OPTION_NAME_NOT_FOUND),
				errmsg("option \"ddm_name\" needs a DDM"));
	source.fdt = fdt_text;
	return read_source(&source);
}
