/*
 * changed_lists.c
 *	  Descriptors that came or went after a snapshot was taken.
 */
#include "postgres.h"

#include "access/xact.h"
#include "utils/snapmgr.h"

#include "adabas_core/definition/definition.h"
#include "adabas_core/definition/keywords.h"
#include "fdw/store/store_internal.h"

static bool
is_defined_alike(const AdaFdt *fdt, const AdaField *descriptor)
{
	const AdaField *other = ada_fdt_field(fdt, descriptor->name);
	AdaBuffer ours = {.arena = current_arena()};
	AdaBuffer theirs = ours;

	if (other == NULL)
		return false;
	ada_field_write(descriptor, &ours);
	ada_field_write(other, &theirs);
	return ada_bytes_equal(ada_buffer_bytes(&ours), ada_buffer_bytes(&theirs));
}

/* Notes the descriptors that the other definition lacks, or has otherwise. */
static void
note_changed_lists(AdaStore *store, const AdaFdt *fdt, const AdaFdt *other)
{
	for (int i = 0; i < fdt->ndescriptors; i++)
	{
		if (!is_defined_alike(other, fdt->descriptors[i]))
			store->changed_lists = bms_add_member(
				store->changed_lists,
				ada_short_name_number(fdt->descriptors[i]->name));
	}
}

/* A snapshot that does not see the file at all sees no records either. */
static void
find_changed_lists(AdaStore *store)
{
	MemoryContext caller = MemoryContextSwitchTo(store->context);
	const AdaFdt *seen =
		catalog_read_fdt(store->definition->id, store->snapshot);

	if (seen != NULL)
	{
		note_changed_lists(store, store->file.fdt, seen);
		note_changed_lists(store, seen, store->file.fdt);
	}
	MemoryContextSwitchTo(caller);
}

/*
 * We work with a file's newest definition, but a snapshot from before a
 * descriptor was added does not see its blocks, and one from before it was
 * released still does.
 */
bool
store_lists_have_changed(AdaStore *store, const char *name)
{
	TransactionId xmin = store->definition->xmin;
	int number;

	if (!store->knows_changed_lists &&
		(TransactionIdIsCurrentTransactionId(xmin) ||
		 XidInMVCCSnapshot(xmin, store->snapshot)))
		find_changed_lists(store);
	store->knows_changed_lists = true;
	if (likely(store->changed_lists == NULL))
		return false;
	number = ada_short_name_number(name);
	return number >= 0 && bms_is_member(number, store->changed_lists);
}

bool
ada_store_has_lists(AdaStore *store, const AdaField *descriptor)
{
	return !store_lists_have_changed(store, descriptor->name);
}

void
store_require_lists(AdaFile *file, const AdaField *descriptor)
{
	if (!ada_store_has_lists(file->store, descriptor))
		ereport(
			ERROR,
			(errcode(ERRCODE_T_R_SERIALIZATION_FAILURE),
			 errmsg(
				 "could not serialize access due to concurrent change of descriptor %s",
				 descriptor->name)));
}
