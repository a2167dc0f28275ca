/*
 * ddm_compare.c
 *	  Holding a DDM against its FDT, field by field.
 *
 * The FDT decides the layout.  But a difference often means that the two are
 * of different ages, or of different files, and the user should know.
 */
#include "ddm/ddm.h"

static const char *
describe_shape(bool is_derived, bool is_group, bool is_periodic,
			   bool is_multiple)
{
	if (is_derived)
		return "a derived descriptor";
	if (is_group)
		return is_periodic ? "a periodic group" : "a group";
	if (is_periodic)
		return is_multiple ? "a multiple-value field in a periodic group"
						   : "a field in a periodic group";
	return is_multiple ? "a multiple-value field" : "a single-value field";
}

static bool
is_in_periodic_group(const AdaDdm *ddm, const AdaDdmRow *row)
{
	while (row > ddm->rows && row->level > 1)
		row--;
	return row->type == 'P';
}

static bool
storage_agrees(const AdaDdmRow *row, const AdaField *field)
{
	AdaDdmStorage storage = ada_ddm_row_storage(row);

	/* Natural reads dates under a mask, and binary objects, as it likes. */
	if (field->mask != ADA_MASK_NONE && ada_is_one_of(row->format, "DT"))
		return true;
	if (row->format == 'B' && field->format == 'A' &&
		ada_field_has(field, ADA_NV))
		return true;
	if (row->format == 'L' && field->format == 'F')
		storage.format = 'F';
	return storage.format == field->format &&
		   (field->length == 0 || storage.length == 0 ||
			storage.length == field->length ||
			(row->format == 'U' && row->digits == field->length));
}

/* Says how they differ in "detail", which stays empty if they do not. */
static void
find_difference(const AdaDdm *ddm, const AdaDdmRow *row, const AdaField *field,
				AdaBuffer *detail)
{
	const char *in_ddm = describe_shape(
		ada_ddm_row_is_derived(row) ||
			(ada_field_is_derived(field) && row->descriptor != 0),
		ada_ddm_row_is_group(row),
		ada_ddm_row_is_group(row) ? row->type == 'P'
								  : is_in_periodic_group(ddm, row),
		row->type == 'M');
	const char *in_fdt = describe_shape(
		ada_field_is_derived(field), ada_field_is_group(field),
		ada_field_is_group(field) ? field->kind == ADA_PERIODIC_GROUP
								  : field->periodic != NULL,
		field->is_multiple);

	if (strcmp(in_ddm, in_fdt) != 0)
		ada_buffer_printf(detail, "The DDM has %s, the FDT %s.", in_ddm,
						  in_fdt);
	else if (field->kind != ADA_ELEMENTARY)
		return;
	else if (!storage_agrees(row, field))
		ada_buffer_printf(
			detail,
			"The DDM implies format %c and length %d, the FDT has format %c and length %d.",
			ada_ddm_row_storage(row).format, ada_ddm_row_storage(row).length,
			field->format, field->length);
	else if (ada_is_one_of(row->descriptor, "DU") &&
			 !ada_field_has(field, ADA_DE))
		ada_buffer_printf(detail, "It is a descriptor in the DDM only.");
}

static void
say_what_is_followed(const AdaDdmRow *row, const AdaField *field,
					 AdaBuffer *detail)
{
	if (field->kind != ADA_ELEMENTARY || !ada_ddm_row_gives_type(row, field))
	{
		ada_buffer_printf(detail,
						  " The FDT is followed, not line %d of the DDM.",
						  row->line);
		return;
	}
	ada_buffer_printf(
		detail,
		" It is stored as the FDT says, but line %d of the DDM gives it ",
		row->line);
	if (ada_is_one_of(row->format, "DTL"))
		ada_buffer_printf(detail, "Natural's type %c.", row->format);
	else
		ada_buffer_printf(detail, "a scale of %d.", row->decimals);
}

static void
compare_row(AdaReading *reading, const AdaDdm *ddm, const AdaDdmRow *row)
{
	const AdaField *field = ada_fdt_field(reading->fdt, row->name);
	AdaError *warning = reading->error;
	AdaBuffer detail;

	/* The FDT's own hyperdescriptors have had their warning. */
	if (row->is_indicator || row->descriptor == 'H')
		return;
	if (field == NULL)
	{
		ada_error_set(warning, ADA_RSP_DEFINITION,
					  "field %s (%s) of the DDM is not in the FDT", row->name,
					  ada_excerpt(row->long_name).text);
		ada_error_detail(warning, "Line %d of the DDM is ignored.", row->line);
		ada_reading_warn(reading);
		return;
	}
	if (row != ada_ddm_main_row(ddm, field))
		return;
	if (ada_field_has(field, ADA_DELF))
	{
		ada_error_set(warning, ADA_RSP_DEFINITION,
					  "field %s (%s) of the DDM is deleted in the FDT",
					  row->name, ada_excerpt(row->long_name).text);
		ada_error_detail(warning,
						 "Exports leave it out, so it gets no column.");
		ada_reading_warn(reading);
		return;
	}
	detail = (AdaBuffer){.arena = reading->scratch};
	find_difference(ddm, row, field, &detail);
	if (detail.length == 0)
		return;
	ada_error_set(warning, ADA_RSP_DEFINITION,
				  "the DDM contradicts the FDT on field %s (%s)", row->name,
				  ada_excerpt(row->long_name).text);
	say_what_is_followed(row, field, &detail);
	ada_error_detail(warning, "%s", ada_buffer_string(&detail));
	ada_reading_warn(reading);
}

/* Lists the elementary fields that the DDM omits; false if that is all. */
static bool
list_omitted(const AdaFdt *fdt, const AdaDdm *ddm, AdaBuffer *list, int *count)
{
	bool any_named = false;

	for (int i = 0; i < fdt->nfields; i++)
	{
		const AdaField *field = fdt->fields[i];

		if (!ada_field_is_in_use(field))
			continue;
		if (ada_ddm_main_row(ddm, field) != NULL)
			any_named = true;
		else if (++*count <= ADA_TEXT_SIZE / 8)
			ada_buffer_printf(list, "%s%s", *count > 1 ? ", " : "",
							  field->name);
	}
	if (*count > ADA_TEXT_SIZE / 8)
		ada_buffer_printf(list, " and %d more", *count - ADA_TEXT_SIZE / 8);
	return any_named;
}

bool
ada_ddm_compare(AdaReading *reading, const AdaDdm *ddm)
{
	AdaError *error = reading->error;
	AdaBuffer omitted;
	int count = 0;

	omitted = (AdaBuffer){.arena = reading->scratch};
	if (!list_omitted(reading->fdt, ddm, &omitted, &count))
	{
		ada_error_set(error, ADA_RSP_DEFINITION,
					  "the DDM names none of the FDT's fields");
		ada_error_hint(error, "Check that both belong to the same file.");
		return false;
	}
	for (int i = 0; i < ddm->nrows; i++)
		compare_row(reading, ddm, &ddm->rows[i]);
	if (count > 0 && !reading->source->is_view)
	{
		ada_error_set(error, ADA_RSP_DEFINITION, "the DDM omits field%s %s",
					  count > 1 ? "s" : "", ada_buffer_string(&omitted));
		ada_error_detail(
			error,
			"A field that the DDM omits is stored, but gets no column.");
		ada_error_hint(
			error,
			"To see it, add a column with the short name as its option \"field\".");
		ada_reading_warn(reading);
	}
	return true;
}
