/*
 * unload.c
 *	  Writing all of a file's records as an export, in ISN order.
 *
 * Hidden fields are emptied in each record before any format sees it, so no
 * format buffer or superdescriptor can show them.
 */
#include "export/export_writer.h"
#include "export/json.h"
#include "export/recode.h"

typedef struct Unloader
{
	AdaArena *arena;
	AdaArena *scratch; /* of one record */
	AdaFile *file;
	const AdaUnload *request;
	bool *is_hidden; /* by AdaField.index, groups too */
	bool hides_any;
	AdaRecordBuilder *builder;
	AdaExportNeeds needs;

	AdaJsonStyle style;
	AdaExportWriter *writer; /* NULL for JSON */
	AdaRecoder *recoder;     /* if the export has another code page */
	AdaBuffer bytes;
	AdaError *error;
} Unloader;

/* A group is hidden if all its members are. */
static void
find_hidden_fields(Unloader *unloader)
{
	const AdaFdt *fdt = unloader->file->fdt;
	bool *is_hidden = ada_alloc(unloader->arena, sizeof(bool) * fdt->nfields);

	for (int i = fdt->nfields - 1; i >= 0; i--)
	{
		const AdaField *field = fdt->fields[i];

		is_hidden[i] =
			ada_field_is_group(field) || unloader->request->is_hidden[i];
		for (int m = i + 1; ada_field_is_group(field) && m < fdt->nfields &&
							fdt->fields[m]->level > field->level;
			 m++)
			is_hidden[i] &= is_hidden[m];
		unloader->hides_any |= is_hidden[i];
	}
	unloader->is_hidden = is_hidden;
}

/* NULL would break NN, and make the export need null indicators. */
static void
hide_field(AdaRecordBuilder *builder, const AdaField *field)
{
	AdaBuilderWalk walk = ada_builder_walk(builder, field);
	AdaError ignored;

	for (int occurrence = 1; occurrence <= walk.occurrences; occurrence++)
	{
		if (field->is_multiple)
			ada_builder_cut(builder, field, occurrence, 0);
		else
			ada_builder_set(builder, field, occurrence, 1, ADA_EMPTY,
							&ignored);
	}
}

/* Takes out what is hidden, and puts the rest in the export's code page. */
static bool
adapt_record(Unloader *unloader, AdaRecord *record)
{
	const AdaFdt *fdt = unloader->file->fdt;
	AdaRecordBuilder *builder = unloader->builder;

	if (!unloader->hides_any && unloader->recoder == NULL)
		return true;
	ada_builder_load(builder, record->bytes);
	for (int i = 0; i < fdt->nfields; i++)
	{
		if (unloader->is_hidden[i] &&
			fdt->fields[i]->kind == ADA_PERIODIC_GROUP)
			ada_builder_set_occurrences(builder, fdt->fields[i], 0);
		else if (unloader->is_hidden[i] &&
				 fdt->fields[i]->kind == ADA_ELEMENTARY)
			hide_field(builder, fdt->fields[i]);
	}
	if (unloader->recoder != NULL)
		builder = ada_recode(unloader->recoder, builder, unloader->error);
	return builder != NULL &&
		   ada_builder_compress(builder, &record->bytes, unloader->error);
}

static bool
visit_records(Unloader *unloader, bool (*visit)(Unloader *, const AdaRecord *))
{
	AdaRecordScan *scan = ada_store_open_records(unloader->file->store);
	AdaError *error = unloader->error;
	AdaRecord record;
	bool ok = true;

	ada_store_seek_records(scan, ADA_ASCENDING, 0, ADA_MAX_ISN);
	while (ok && ada_store_next_record(scan, &record))
	{
		ada_check_interrupts();
		ok = adapt_record(unloader, &record) && visit(unloader, &record);
	}
	ada_store_close_records(scan);
	if (!ok)
		ada_error_detail(error, "The record has ISN %u.%s%s", record.isn,
						 error->detail[0] != '\0' ? " " : "", error->detail);
	return ok;
}

static bool
survey_record(Unloader *unloader, const AdaRecord *record)
{
	ada_export_survey(&unloader->needs, unloader->file->fdt, record);
	return true;
}

/* Options that were left out get what the records need to come back whole. */
static bool
prepare_decompressed(Unloader *unloader)
{
	const AdaUnload *request = unloader->request;
	const AdaFdt *fdt = unloader->file->fdt;
	AdaLayout layout = request->layout;
	AdaError *error = unloader->error;
	const AdaCodePage *page =
		layout.encoding != NULL
			? ada_code_page_open(unloader->arena, layout.encoding, error)
			: fdt->code_page;
	const char *chosen;

	if (request->hides_isns)
		layout.with_isn = false;
	if (page == NULL || !visit_records(unloader, survey_record))
		return false;
	ada_export_meet_needs(&layout, &unloader->needs);
	ada_layout_complete(&layout, page);

	if (!ada_code_page_same(page, fdt->code_page))
	{
		fdt = ada_fdt_in_code_page(unloader->arena, fdt, page, error);
		if (fdt == NULL)
			return false;
		unloader->recoder =
			ada_recoder_create(unloader->arena, unloader->file->fdt, fdt);
	}
	unloader->writer =
		ada_export_writer_create(unloader->arena, fdt, &layout, error);
	if (unloader->writer == NULL)
		return false;
	chosen =
		ada_layout_describe(unloader->arena, &layout, &request->layout, fdt);
	if (chosen != NULL)
		request->report_layout(request->arg, chosen);
	while (ada_export_next_loss(&layout, &unloader->needs, error))
		request->warn(request->arg, error);
	return true;
}

static bool
prepare_json(Unloader *unloader)
{
	const AdaUnload *request = unloader->request;
	const AdaFdt *fdt = unloader->file->fdt;
	const char **keys =
		ada_alloc(unloader->arena, sizeof(char *) * fdt->nfields);

	if (request->layout.time_zone != NULL)
		return ada_fail_because(
			unloader->error, ADA_RSP_EXPORT, ADA_CAUSE_UNSUPPORTED,
			"JSON is written in UTC, and takes no option \"time_zone\"");
	for (int i = 0; i < fdt->nfields; i++)
	{
		if (unloader->is_hidden[i] || ada_field_is_derived(fdt->fields[i]))
			continue;
		keys[i] = ada_json_key_name(fdt, &request->json, fdt->fields[i],
									unloader->error);
		if (keys[i] == NULL)
			return false;
	}
	unloader->style = (AdaJsonStyle){
		fdt, keys, !request->hides_isns && request->layout.with_isn != false,
		request->json.long_names};
	return true;
}

static bool
write_record(Unloader *unloader, const AdaRecord *record)
{
	if (unloader->writer == NULL)
	{
		ada_arena_reset(unloader->scratch);
		ada_builder_load(unloader->builder, record->bytes);
		ada_json_write(unloader->scratch, &unloader->style, record->isn,
					   unloader->builder, &unloader->bytes);
	}
	else if (!ada_export_write(unloader->writer, record, &unloader->bytes,
							   unloader->error))
		return false;
	unloader->request->write(unloader->request->arg,
							 ada_buffer_bytes(&unloader->bytes), 1);
	unloader->bytes.length = 0;
	return true;
}

bool
ada_unload(AdaArena *arena, AdaFile *file, const AdaUnload *request,
		   AdaError *error)
{
	Unloader unloader = {.arena = arena,
						 .scratch = ada_arena_create(arena),
						 .file = file,
						 .request = request,
						 .builder = ada_builder_create(arena, file->fdt),
						 .bytes.arena = arena,
						 .error = error};

	find_hidden_fields(&unloader);
	if (!(request->layout.format == ADA_JSONL
			  ? prepare_json(&unloader)
			  : prepare_decompressed(&unloader)) ||
		!visit_records(&unloader, write_record))
		return false;
	if (unloader.writer != NULL)
		ada_export_finish(unloader.writer, &unloader.bytes);
	request->write(request->arg, ada_buffer_bytes(&unloader.bytes), 0);
	return true;
}
