/*
 * lossless_layout.c
 *	  Choosing a layout from which records come back unchanged.
 */
#include "export/export_writer.h"

static bool
fits_ibm_float(const AdaField *field, AdaBytes value)
{
	double real = ada_number_to_double(value);
	uint8_t bytes[sizeof(double)];

	return ada_ibm_float_write(real, bytes, field->length) &&
		   ada_ibm_float_read(ada_bytes(bytes, field->length)) == real;
}

static void
survey_field(AdaExportNeeds *needs, const AdaField *field, AdaBytes record)
{
	AdaValueWalk walk;
	AdaBytes value;

	ada_walk_start(&walk, field, ada_find_slot(record, field->record_slot));
	while (ada_walk_next(&walk, &value))
	{
		needs->null_indicators |= value.data == NULL;
		needs->wide_counts |= walk.values.count > UINT8_MAX;
		needs->zero_counts |=
			field->is_multiple && walk.values.count == 1 && value.length == 0;
		if (field->format == 'G' && value.length > 0 && !needs->ieee_floats)
			needs->ieee_floats = !fits_ibm_float(field, value);
	}
	needs->wide_counts |= walk.occurrences.count > UINT8_MAX;
}

static bool
has_sole_empty_occurrence(const AdaField *group, AdaBytes record)
{
	AdaBytes slot = ada_find_slot(record, group->slot);

	if (ada_items(slot).count != 1)
		return false;
	for (int m = 0; m < group->nmembers; m++)
	{
		AdaValueWalk walk;
		AdaBytes value;

		ada_walk_start(&walk, group->members[m], slot);
		while (ada_walk_next(&walk, &value))
		{
			if (value.length > 0)
				return false;
		}
	}
	return true;
}

void
ada_export_survey(AdaExportNeeds *needs, const AdaFdt *fdt,
				  const AdaRecord *record)
{
	needs->is_ebcdic = fdt->code_page->is_ebcdic;
	needs->isns |= record->isn != needs->last_isn + 1;
	needs->last_isn = record->isn;
	for (int i = 0; i < fdt->nfields; i++)
	{
		const AdaField *field = fdt->fields[i];

		if (field->kind == ADA_PERIODIC_GROUP)
			needs->zero_counts |=
				has_sole_empty_occurrence(field, record->bytes);
		else if (field->kind == ADA_ELEMENTARY &&
				 (ada_field_repeats(field) || ada_field_has(field, ADA_NC) ||
				  field->format == 'G'))
			survey_field(needs, field, record->bytes);
	}
}

/* Would the mainframe's layout lose a value, though nobody asked for it? */
static bool
must_leave_mainframe(const AdaLayout *layout, const AdaExportNeeds *needs)
{
	return needs->is_ebcdic &&
		   ((needs->zero_counts && layout->empty_count == ADA_UNSET) ||
			(needs->ieee_floats && layout->ibm_floats == ADA_UNSET)) &&
		   layout->structure == ADA_UNSET &&
		   layout->record_length == ADA_UNSET &&
		   layout->little_endian == ADA_UNSET && layout->encoding == NULL &&
		   layout->format_buffer == NULL;
}

void
ada_export_meet_needs(AdaLayout *layout, const AdaExportNeeds *needs)
{
	bool needs_isns = needs->isns;

	/*
	 * IEEE floats or counts of 0 behind RDWs would be misread by the next
	 * load, since no byte tells of them.  The layout of open systems implies
	 * both, and its ISNs prove its byte order.
	 */
	if (must_leave_mainframe(layout, needs))
	{
		layout->structure = ADA_E4LENGTH_PREFIX;
		layout->little_endian = true;
		needs_isns = true;
	}
	if (layout->with_isn == ADA_UNSET)
		layout->with_isn = needs_isns && layout->format_buffer == NULL;
	if (layout->null_indicators == ADA_UNSET)
		layout->null_indicators = needs->null_indicators;
	if (layout->count_bytes == ADA_UNSET)
		layout->count_bytes = needs->wide_counts ? 2 : 1;
}

bool
ada_export_next_loss(const AdaLayout *layout, AdaExportNeeds *needs,
					 AdaError *warning)
{
	const struct
	{
		bool *need;
		bool is_met;
		const char *loss;
		const char *option;
	} losses[] = {{&needs->null_indicators, layout->null_indicators,
				   "have empty values in place of NULLs",
				   "null_indicators 'true'"},
				  {&needs->zero_counts, layout->empty_count == 0,
				   "not tell a sole empty value of an MU or PE from none",
				   "empty_count '0'"},
				  {&needs->ieee_floats, !layout->ibm_floats,
				   "round floating-point values", "float_format 'ieee'"}};

	/* A format buffer says for itself what it keeps. */
	for (int i = 0; layout->format_buffer == NULL && i < ADA_LENGTHOF(losses);
		 i++)
	{
		if (!*losses[i].need || losses[i].is_met)
			continue;
		*losses[i].need = false;
		ada_error_set(warning, ADA_RSP_EXPORT, "export will %s",
					  losses[i].loss);
		ada_error_hint(warning, "To keep them, unload and load with %s.",
					   losses[i].option);
		return true;
	}
	return false;
}
