/*
 * redefine.c
 *	  Changing the definition of a file that has records.
 *
 * Records never need to be rewritten: a new field is absent in all of them.
 * Only the lists of the descriptors that come, go or change are touched.
 */
#include "postgres.h"

#include "utils/snapmgr.h"

#include "base/host.h"
#include "ddl/ddl.h"
#include "store/relations.h"
#include "table/sessions.h"

#define DESCRIPTOR_OPTIONS (ADA_DE | ADA_UQ | ADA_XI)

void
set_descriptor_options(AdaField *field, bool is_descriptor, bool is_unique)
{
	if (ada_field_is_group(field))
		ereport(ERROR, errcode(ERRCODE_INVALID_COLUMN_DEFINITION),
				errmsg("group %s cannot be a descriptor", field_label(field)));
	field->options &= is_unique ? ~(uint32) 0 : ~(uint32) DESCRIPTOR_OPTIONS;
	field->options |= (is_descriptor ? ADA_DE : 0) | (is_unique ? ADA_UQ : 0);

	/* Without a list, nothing holds it to the keys of release 1.0. */
	if (!is_descriptor)
		field->has_old_keys = false;
}

AdaFdt *
redefinition_begin(FileBinding binding)
{
	session_check_file_lists(binding.id, true);
	lock_own_file(binding.id);

	/* Fails if the file is in use, or is not to be written. */
	store_close(store_open(binding, GetUserId(), STORE_EXCLUSIVE, NULL));
	return catalog_read_fdt(binding.id, SnapshotSelf);
}

static bool
has_same_lists(const AdaFdt *fdt, const AdaField *descriptor)
{
	const AdaField *field = ada_fdt_field(fdt, descriptor->name);

	return field != NULL && (field->options & DESCRIPTOR_OPTIONS) ==
								(descriptor->options & DESCRIPTOR_OPTIONS);
}

void
redefinition_end(FileBinding binding, AdaFdt *fdt)
{
	const AdaFdt *old =
		catalog_lock_file(binding.id, AccessExclusiveLock)->fdt;

	finish_fdt(fdt);
	catalog_update(binding.id, fdt);

	for (int i = 0; i < old->ndescriptors + fdt->ndescriptors; i++)
	{
		bool is_old = i < old->ndescriptors;
		const AdaField *descriptor =
			is_old ? old->descriptors[i]
				   : fdt->descriptors[i - old->ndescriptors];
		AdaFile *file;

		if (has_same_lists(is_old ? fdt : old, descriptor))
			continue;
		file = store_open(binding, GetUserId(), STORE_EXCLUSIVE, NULL);
		if (is_old)
			store_release(file, descriptor->name);
		else
			store_invert(file, ada_fdt_field(file->fdt, descriptor->name));
		store_close(file);
	}
}
