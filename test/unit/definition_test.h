/*
 * definition_test.h
 *	  What the tests of FDTs and DDMs share.
 */
#ifndef DEFINITION_TEST_H
#define DEFINITION_TEST_H

#include "test/unit/unit.h"

typedef struct Outcome
{
	AdaFdt *fdt;          /* NULL if the texts were refused */
	const char *fields;   /* as written; or the error's message and detail */
	const char *columns;  /* "name" or "name:type", in order */
	const char *warnings; /* message and detail, a line each */
} Outcome;

static inline void
note_message(void *arg, const AdaError *error)
{
	ada_buffer_printf(arg, "%s: %s\n", error->message, error->detail);
}

static inline void
list_column(const AdaField *field, AdaBuffer *out)
{
	ada_buffer_printf(out, "%s%s", out->length > 0 ? " " : "",
					  field->long_name ? field->long_name : field->name);
	if (field->natural_type != 0)
		ada_buffer_printf(out, ":%c", field->natural_type);
	if (field->scale != 0)
		ada_buffer_printf(out, ":%d", field->scale);
}

static inline Outcome
read_source(AdaArena *arena, AdaDefinitionSource source)
{
	AdaBuffer fields = {.arena = arena};
	AdaBuffer columns = {.arena = arena};
	AdaBuffer warnings = {.arena = arena};
	AdaError error;
	AdaFdt *fdt;

	source.warn = note_message;
	source.warn_arg = &warnings;
	fdt = ada_definition_read(arena, &source, &error);
	if (fdt == NULL)
		note_message(&fields, &error);
	for (int i = 0; fdt != NULL && i < fdt->nfields; i++)
		ada_buffer_printf(&fields, "%s\n",
						  ada_field_text(arena, fdt->fields[i]).line);
	for (int position = 1; fdt != NULL && position <= fdt->nfields; position++)
	{
		for (int i = 0; i < fdt->nfields; i++)
		{
			if (fdt->fields[i]->position == position)
				list_column(fdt->fields[i], &columns);
		}
	}
	return (Outcome){fdt, ada_buffer_string(&fields),
					 ada_buffer_string(&columns),
					 ada_buffer_string(&warnings)};
}

/* Either text may be NULL. */
static inline Outcome
read_texts(AdaArena *arena, const char *fdt, const char *ddm)
{
	return read_source(
		arena, (AdaDefinitionSource){
				   .fdt = fdt ? ada_bytes_of_string(fdt) : ADA_ABSENT,
				   .ddm = ddm ? ada_bytes_of_string(ddm) : ADA_ABSENT});
}

#endif /* DEFINITION_TEST_H */
