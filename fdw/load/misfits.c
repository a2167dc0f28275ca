/*
 * misfits.c
 *	  Telling the user of loaded values that Adabas holds, but that are odd.
 *
 * They are all stored as they came: values beyond their standard length,
 * values that a column has no room for, and large objects that are mere file
 * names.
 */
#include "postgres.h"

#include "base/host.h"
#include "load/load_internal.h"

/* Counts the values that one column hides. */
typedef struct Watch
{
	const Conversion *conversion;
	const Column *column; /* NULL for a field that the table shows otherwise */
	uint64 hidden;
} Watch;

struct Misfits
{
	const AdaFdt *fdt;
	const AdaFieldTally *tallies;
	List *watches;
};

static void
add_watch(Misfits *misfits, const Conversion *conversion, const Column *column)
{
	Watch *watch = palloc(sizeof(Watch));

	*watch = (Watch){conversion, column, 0};
	misfits->watches = lappend(misfits->watches, watch);
}

Misfits *
misfits_begin(const TableMap *map, const AdaExport *export)
{
	Misfits *misfits = palloc(sizeof(Misfits));
	Bitmapset *dated = NULL;

	*misfits = (Misfits){map->fdt, export->tallies, NIL};
	for (int i = 0; i < map->ncolumns; i++)
	{
		const Conversion *conversion = &map->columns[i].conversion;

		if (!conversion->hides_values ||
			map->columns[i].kind == COLUMN_DERIVED ||
			field_expression_is_count(&map->columns[i].source) ||
			bms_is_member(conversion->field->index, dated))
			continue;
		add_watch(misfits, conversion, &map->columns[i]);
		if (conversion->kind == DATUM_MOMENT)
			dated = bms_add_member(dated, conversion->field->index);
	}
	for (int i = 0; i < map->fdt->nfields; i++)
	{
		const AdaField *field = map->fdt->fields[i];

		if (field->kind != ADA_ELEMENTARY || field->mask == ADA_MASK_NONE ||
			bms_is_member(i, dated))
			continue;
		add_watch(misfits, conversion_of(NULL, field), NULL);
	}
	return misfits;
}

static bool
count_if_hidden(void *arg, AdaBytes value, int occurrence)
{
	Watch *watch = arg;

	watch->hidden += !value_is_shown(watch->conversion, value);
	return true;
}

void
misfits_count(Misfits *misfits, AdaBytes record)
{
	ListCell *cell;

	foreach(cell, misfits->watches)
	{
		Watch *watch = lfirst(cell);
		const AdaField *field = watch->conversion->field;

		if (watch->conversion->kind == DATUM_MOMENT ||
			misfits->tallies[field->index].long_values > 0)
			ada_visit_values(field, record, NULL, count_if_hidden, watch);
	}
}

static const char *
values_counted(uint64 count)
{
	return psprintf(UINT64_FORMAT " %s", count,
					count == 1 ? "value" : "values");
}

static void
report_hidden(const Watch *watch)
{
	const Conversion *conversion = watch->conversion;
	bool is_moment = conversion->kind == DATUM_MOMENT;

	ereport(
		WARNING,
		is_moment ? errmsg("field %s has %s outside its mask %s",
						   field_label(conversion->field),
						   values_counted(watch->hidden),
						   ada_masks[conversion->mask].name)
				  : errmsg("field %s has %s beyond the range of its column",
						   field_label(conversion->field),
						   values_counted(watch->hidden)),
		watch->column != NULL
			? errdetail(
				  "Such a value is stored as it came, and reads as NULL in column \"%s\".",
				  watch->column->name)
			: errdetail("Such a value is stored as it came."),
		watch->column != NULL
			? errhint(
				  "A column of type numeric shows it.%s",
				  is_moment
					  ? " The column option \"infinity\" names values that mean \"no end\"."
					  : "")
			: 0);
}

static void
report_tally(const AdaField *field, const AdaFieldTally *tally)
{
	if (tally->long_values > 0)
		ereport(NOTICE, errmsg("field %s has %s beyond its standard length",
							   field_label(field),
							   values_counted(tally->long_values)));
	if (tally->file_names > 0 && tally->other_objects == 0)
		ereport(
			WARNING,
			errmsg("field %s holds only what look like file names",
				   field_label(field)),
			errdetail("The names were loaded in place of the large objects."),
			errhint(
				"If ADADCU wrote these to files of their own, load again with option \"lob_directory\"."));
}

List *
misfits_report(const Misfits *misfits, bool may_widen)
{
	List *narrow = NIL;
	ListCell *cell;

	for (int i = 0; i < misfits->fdt->nfields; i++)
		report_tally(misfits->fdt->fields[i], &misfits->tallies[i]);
	foreach(cell, misfits->watches)
	{
		const Watch *watch = lfirst(cell);

		if (watch->hidden > 0 && may_widen &&
			watch->conversion->kind != DATUM_MOMENT)
			narrow = lappend(narrow, (void *) watch->column);
		else if (watch->hidden > 0)
			report_hidden(watch);
	}
	return narrow;
}
