/*
 * open_export.c
 *	  Opening an export of any format, and reading it as records for a file.
 */
#include <inttypes.h>

#include "detect/detection.h"
#include "export/json.h"
#include "export/recode.h"

struct AdaExportState
{
	AdaArena *arena;
	AdaInput *input;
	AdaLayout given;
	AdaExportReader *decompressed; /* NULL for JSON */
	AdaRecoder *recoder;           /* if the file has another code page */
	AdaJsonReader *json;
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

AdaExport *
ada_export_open(AdaArena *arena, AdaInput *input, const AdaFdt *fdt,
				const AdaLayout *given, AdaError *error)
{
	AdaExport *export = ada_alloc(arena, sizeof(AdaExport));
	struct AdaExportState *state = ada_alloc(arena, sizeof(*state));
	AdaLayout layout = *given;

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
		state->decompressed =
			ada_detect_layout(arena, input, fdt, given, error);
		if (state->decompressed == NULL)
			return NULL;
		layout = state->decompressed->decoder->layout;
		export->code_page = state->decompressed->decoder->fdt->code_page;
	}
	export->detected = ada_layout_describe(arena, &layout, given, fdt);
	return export;
}

bool
ada_export_start(AdaExport *export, const AdaFdt *fdt,
				 const AdaJsonOptions *json, AdaError *error)
{
	struct AdaExportState *state = export->state;

	if (state->decompressed != NULL)
	{
		if (!ada_code_page_same(export->code_page, fdt->code_page))
			state->recoder = ada_recoder_create(
				state->arena, state->decompressed->decoder->fdt, fdt);
		return true;
	}
	if (json == NULL)
		return ada_fail_because(error, ADA_RSP_EXPORT, ADA_CAUSE_UNSUPPORTED,
								"this program cannot read JSON");
	state->json = ada_json_reader_create(state->arena, state->input, fdt,
										 &state->given, json, error);
	return state->json != NULL;
}

AdaReadStatus
ada_export_read(AdaExport *export, AdaError *error)
{
	struct AdaExportState *state = export->state;
	AdaExportRecord *record = &export->record;
	AdaReadStatus status;

	if (state->json != NULL)
		status = ada_json_read(state->json, record, error);
	else
	{
		status = ada_export_reader_next(state->decompressed, error);
		*record = state->decompressed->record;
		if (status != ADA_READ_RECORD || state->recoder == NULL)
			return status;
		record->builder = ada_recode(state->recoder, record->builder, error);
		status = record->builder != NULL ? ADA_READ_RECORD : ADA_READ_BAD;
	}
	if (status == ADA_READ_BAD || status == ADA_READ_FATAL)
		ada_export_locate(export, error);
	return status;
}

void
ada_export_locate(const AdaExport *export, AdaError *error)
{
	const AdaExportRecord *record = &export->record;

	if (export->state->json == NULL)
		ada_locate_bytes(error, record->number, record->offset, ADA_EMPTY);
	else
		ada_error_detail(error, "Line %" PRIu64 ".%s%s", record->number,
						 error->detail[0] != '\0' ? " " : "", error->detail);
}
