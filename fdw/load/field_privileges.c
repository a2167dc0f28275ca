/*
 * field_privileges.c
 *	  Which fields a load or unload may touch.
 *
 * An export holds whole records, while a DDM, and so a table, often leaves
 * fields out.  No privilege on the table covers those, so they are for the
 * file's owner.
 */
#include "postgres.h"

#include "utils/acl.h"

#include "base/host.h"
#include "load/load_internal.h"
#include "store/relations.h"

bool
export_reaches(const BoundTable *table, const AdaField *field,
			   AclMode privilege)
{
	return bound_table_reaches(table, field, privilege) ||
		   (bound_table_column(table, field) == NULL &&
			(table->map->is_live
				 ? may_use_server(table->binding.server)
				 : has_privs_of_role(GetUserId(),
									 file_owner(table->binding.id))));
}

void
export_require(const BoundTable *table, const AdaField *field,
			   AclMode privilege)
{
	if (export_reaches(table, field, privilege))
		return;
	if (bound_table_column(table, field) == NULL)
		ereport(
			ERROR, errcode(ERRCODE_INSUFFICIENT_PRIVILEGE),
			errmsg("field %s is not mapped by foreign table \"%s\"",
				   field->name, table->map->name),
			errdetail(
				"The export has a value for it, which only the owner of Adabas file %d may load.",
				table->binding.id.number),
			errhint(
				"Load into a table that has a column for the whole field."));
	bound_table_require(table, field, privilege);
}

List *
export_denied_fields(const BoundTable *table, AclMode privilege)
{
	const AdaFdt *fdt = table->map->fdt;
	List *denied = NIL;

	for (int i = 0; i < fdt->nfields; i++)
	{
		if (fdt->fields[i]->kind == ADA_ELEMENTARY &&
			!export_reaches(table, fdt->fields[i], privilege))
			denied = lappend(denied, fdt->fields[i]);
	}
	return denied;
}

void
export_require_all(const BoundTable *table)
{
	List *denied = export_denied_fields(table, ACL_SELECT);

	bound_table_require(
		table, denied != NIL ? linitial(denied) : &ada_isn_field, ACL_SELECT);
}
