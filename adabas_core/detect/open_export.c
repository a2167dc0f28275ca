/*
 * open_export.c
 *	  Opening an export of any format, and reading it as records for a file.
 */
#include <inttypes.h>

#include "detect/detection.h"
#include "export/json.h"
#include "export/recode.h"
#include "record/field_value.h"
#include "record/record_builder.h"

struct AdaExportState
{
	AdaArena *arena;
	AdaInput *input;
	AdaLayout given;
	const AdaFdt *fdt; /* that records are built for */
	bool may_name_files;
	AdaExportReader *decompressed; /* NULL for JSON */
	AdaRecoder *recoder;           /* if the file has another code page */
	AdaJsonReader *json;

	/* For the records of another file. */
	AdaRecordSource source;
	AdaRecordBuilder *builder;
};

/* Fields of one length in another order would load without any complaint. */
static bool
check_order_is_known(const AdaFdt *fdt, const AdaLayout *given,
					 AdaError *error)
{
	if (!fdt->is_from_ddm || given->format_buffer != NULL)
		return true;
	ada_error_set_because(
		error, ADA_RSP_DEFINITION, ADA_CAUSE_NO_FDT,
		"a decompressed export cannot be loaded without its FDT");
	ada_error_detail(error,
					 "A DDM can leave out, shorten and reorder fields.");
	ada_error_hint(error, "Give option \"fdt\" or \"fdt_path\" too.");
	return false;
}

/* Fills in what the user has left to the ADACMP job. */
static AdaLayout
with_job(const AdaLayout *given, const AdaFdt *fdt)
{
	AdaLayout layout = *given;
	bool has_own_page = fdt->job_export_encoding != NULL;

	if (layout.encoding == NULL && (has_own_page || fdt->job_encoding != NULL))
	{
		layout.encoding =
			has_own_page ? fdt->job_export_encoding : fdt->job_encoding;
		layout.job_keyword = has_own_page ? "UACODE" : "FACODE";
	}
	if (layout.time_zone == NULL)
		layout.time_zone = fdt->job_time_zone;
	if (layout.daylight_offsets == ADA_UNSET && fdt->job_has_daylight)
		layout.daylight_offsets = true;
	return layout;
}

/* No byte tells the national pages of EBCDIC apart for sure. */
static AdaOrigin
origin_of_page(const AdaExportReader *reader)
{
	if (reader->decoder->layout.job_keyword != NULL)
		return ADA_FROM_JOB;
	return reader->decoder->fdt->code_page->kind != ADA_PAGE_UTF8
			   ? ADA_ASSUMED
			   : ADA_DETECTED;
}

AdaExport *
ada_export_open(AdaArena *arena, AdaInput *input, const AdaFdt *fdt,
				const AdaLayout *given, AdaError *error)
{
	AdaExport *export = ada_alloc(arena, sizeof(AdaExport));
	struct AdaExportState *state = ada_alloc(arena, sizeof(*state));
	AdaLayout layout = *given;
	AdaOrigin page_origin = ADA_DETECTED;

	*state = (struct AdaExportState){
		.arena = arena, .input = input, .given = *given};
	export->state = state;
	export->is_empty = ada_input_peek(input, 1).length == 0;
	if (ada_detect_format(input, given) == ADA_JSONL)
	{
		layout.format = ADA_JSONL;
		ada_layout_complete(&layout, fdt->code_page);
	}
	else
	{
		if (!check_order_is_known(fdt, given, error))
			return NULL;
		layout = with_job(given, fdt);
		state->decompressed =
			ada_detect_layout(arena, input, fdt, &layout, error);
		if (state->decompressed == NULL)
			return NULL;
		layout = state->decompressed->decoder->layout;
		export->code_page = state->decompressed->decoder->fdt->code_page;
		page_origin = origin_of_page(state->decompressed);
	}
	ada_layout_describe_by_origin(arena, &layout, given, fdt, page_origin,
								  export->options);
	return export;
}

AdaExport *
ada_export_of_records(AdaArena *arena, AdaRecordSource source)
{
	AdaExport *export = ada_alloc(arena, sizeof(AdaExport));

	export->state = ada_alloc(arena, sizeof(struct AdaExportState));
	export->state->arena = arena;
	export->state->source = source;
	export->state->builder = ada_builder_create(arena, source.fdt);
	return export;
}

bool
ada_export_start(AdaExport *export, const AdaFdt *fdt,
				 const AdaJsonOptions *json, AdaError *error)
{
	struct AdaExportState *state = export->state;

	state->fdt = fdt;
	export->tallies =
		ada_alloc(state->arena, sizeof(AdaFieldTally) * fdt->nfields);
	if (state->builder != NULL)
	{
		state->recoder =
			ada_recoder_create(state->arena, state->source.fdt, fdt);
		return ada_recoder_check(state->recoder, error);
	}
	if (state->decompressed != NULL)
	{
		state->decompressed->objects =
			(AdaObjectFiles){export->read_object,
							 export->read_object_arg,
							 {.arena = state->arena},
							 {.arena = state->arena}};
		for (int i = 0; i < fdt->nfields && export->read_object == NULL; i++)
			state->may_name_files |= ada_field_has(fdt->fields[i], ADA_LB);
		if (!ada_code_page_same(export->code_page, fdt->code_page))
			state->recoder = ada_recoder_create(
				state->arena, state->decompressed->decoder->fdt, fdt);
		return true;
	}
	if (export->read_object != NULL)
		return ada_fail_because(
			error, ADA_RSP_EXPORT, ADA_CAUSE_UNSUPPORTED,
			"option \"lob_directory\" needs a decompressed export");
	if (json == NULL)
		return ada_fail_because(error, ADA_RSP_EXPORT, ADA_CAUSE_UNSUPPORTED,
								"this program cannot read JSON");
	state->json = ada_json_reader_create(state->arena, state->input, fdt,
										 &state->given, json, error);
	return state->json != NULL;
}

static void
tally_value(AdaExport *export, const AdaField *field, AdaBytes value)
{
	struct AdaExportState *state = export->state;
	AdaFieldTally *tally = &export->tallies[field->index];
	AdaError ignored;

	tally->long_values += !ada_value_fits(field, value, &ignored);
	if (!state->may_name_files || !ada_field_has(field, ADA_LB))
		return;
	if (ada_looks_like_file_name(&state->decompressed->objects, field, value))
		tally->file_names++;
	else
		tally->other_objects++;
}

static void
tally_record(AdaExport *export)
{
	const AdaRecordBuilder *builder = export->record.builder;
	const AdaFdt *fdt = export->state->fdt;

	if (!ada_builder_has_long_value(builder) && !export->state->may_name_files)
		return;
	for (int i = 0; i < fdt->nfields; i++)
	{
		AdaBuilderWalk walk;

		if (fdt->fields[i]->kind != ADA_ELEMENTARY)
			continue;
		walk = ada_builder_walk(builder, fdt->fields[i]);
		while (ada_builder_walk_next(&walk))
		{
			if (walk.value.length > 0)
				tally_value(export, walk.field, walk.value);
		}
	}
}

static AdaReadStatus
read_stored(struct AdaExportState *state, AdaExportRecord *record)
{
	AdaRecord stored;

	if (!state->source.next(state->source.arg, &stored))
		return ADA_READ_END;
	ada_builder_load(state->builder, stored.bytes);
	*record = (AdaExportRecord){.number = record->number + 1,
								.bytes = stored.bytes,
								.isn = stored.isn,
								.builder = state->builder};
	return ADA_READ_RECORD;
}

AdaReadStatus
ada_export_read(AdaExport *export, AdaError *error)
{
	struct AdaExportState *state = export->state;
	AdaExportRecord *record = &export->record;
	bool is_located = false;
	AdaReadStatus status;
	AdaError ignored;

	if (state->json != NULL)
		status = ada_json_read(state->json, record, error);
	else if (state->builder != NULL)
		status = read_stored(state, record);
	else
	{
		status = ada_export_reader_next(state->decompressed, error);
		*record = state->decompressed->record;
		is_located = status != ADA_READ_RECORD;
	}
	if (state->recoder != NULL && status != ADA_READ_END &&
		record->builder != NULL)
	{
		record->builder =
			ada_recode(state->recoder, record->builder,
					   status == ADA_READ_RECORD ? error : &ignored);
		if (status == ADA_READ_RECORD && record->builder == NULL)
			status = ADA_READ_BAD;
	}
	if (status == ADA_READ_RECORD)
		tally_record(export);
	else if (status != ADA_READ_END && !is_located)
		ada_export_locate(export, record, error);
	return status;
}

void
ada_export_locate(const AdaExport *export, const AdaExportRecord *record,
				  AdaError *error)
{
	bool is_json = export->state->json != NULL;

	if (export->state->decompressed != NULL)
		ada_locate_bytes(error, record->number, record->offset, ADA_EMPTY);
	else
		ada_error_detail(error, "%s %" PRIu64 ".%s%s",
						 is_json ? "Line" : "ISN",
						 is_json ? record->number : record->isn,
						 error->detail[0] != '\0' ? " " : "", error->detail);
}
