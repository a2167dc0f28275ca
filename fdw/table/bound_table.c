/*
 * bound_table.c
 *	  Opening a table with its file, and checking privileges field by field.
 */
#include "postgres.h"

#include "access/relation.h"
#include "utils/acl.h"
#include "utils/lsyscache.h"
#include "utils/rel.h"

#include "base/options.h"
#include "table/bound_table.h"
#include "table/sessions.h"

BoundTable *
bound_table_attach(Relation relation, Oid user, StoreAccess access,
				   Snapshot snapshot)
{
	BoundTable *table = palloc(sizeof(BoundTable));

	table->relation = relation;
	table->binding = mapping_binding(relation);
	if (access >= STORE_READ)
		session_check_file_lists(table->binding.id, access >= STORE_HOLD);
	table->file = store_open(table->binding, user, access, snapshot);
	table->map = mapping_get(relation, store_definition(table->file));
	return table;
}

void
bound_table_detach(BoundTable *table)
{
	if (table->file != NULL)
		store_close(table->file);
}

static bool
has_table_privilege(Oid relid, AclMode privilege)
{
	return pg_class_aclcheck(relid, GetUserId(), privilege) == ACLCHECK_OK;
}

bool
has_any_privilege(Oid relid, AclMode privileges)
{
	return has_table_privilege(relid, privileges) ||
		   pg_attribute_aclcheck_all(relid, GetUserId(), privileges,
									 ACLMASK_ANY) == ACLCHECK_OK;
}

void
require_any_privilege(Oid relid, AclMode privileges)
{
	if (!has_any_privilege(relid, privileges))
		aclcheck_error(ACLCHECK_NO_PRIV, OBJECT_FOREIGN_TABLE,
					   get_rel_name(relid));
}

Relation
open_permitted_table(Oid relid, AclMode privilege)
{
	bool writes = (privilege & ~ACL_SELECT) != 0;
	Relation relation =
		relation_open(relid, writes ? RowExclusiveLock : AccessShareLock);
	const char *name = RelationGetRelationName(relation);

	require_our_table(relid);
	if (privilege != ACL_NO_RIGHTS)
		require_any_privilege(relid, privilege);
	if (writes && !table_is_updatable(relid))
		ereport(ERROR, errcode(ERRCODE_OBJECT_NOT_IN_PREREQUISITE_STATE),
				errmsg("foreign table \"%s\" does not allow writes", name));
	return relation;
}

BoundTable *
bound_table_open(Oid relid, AclMode privilege, StoreAccess access,
				 Snapshot snapshot)
{
	return bound_table_attach(open_permitted_table(relid, privilege),
							  GetUserId(), access, snapshot);
}

void
bound_table_close(BoundTable *table)
{
	bound_table_detach(table);
	relation_close(table->relation, NoLock);
}

FileBinding
lock_table_binding(Oid relid)
{
	Relation table = relation_open(relid, AccessShareLock);
	FileBinding binding;

	require_our_table(relid);
	binding = mapping_binding(table);
	relation_close(table, NoLock);
	return binding;
}

static bool
maps_whole(const Column *column, const AdaField *field)
{
	return column->kind != COLUMN_NO_FIELD && column->source.field == field &&
		   field_expression_is_whole(&column->source);
}

const Column *
bound_table_column(const BoundTable *table, const AdaField *field)
{
	for (int i = 0; i < table->map->ncolumns; i++)
	{
		if (maps_whole(&table->map->columns[i], field))
			return &table->map->columns[i];
	}
	return NULL;
}

static bool
reaches_by_column(const BoundTable *table, const AdaField *field,
				  AclMode privilege)
{
	Oid relid = RelationGetRelid(table->relation);

	for (int i = 0; i < table->map->ncolumns; i++)
	{
		const Column *column = &table->map->columns[i];

		if (maps_whole(column, field) &&
			(column->is_writable || privilege == ACL_SELECT) &&
			(has_table_privilege(relid, privilege) ||
			 pg_attribute_aclcheck(relid, column->attnum, GetUserId(),
								   privilege) == ACLCHECK_OK))
			return true;
	}
	return false;
}

static bool
reaches_members(const BoundTable *table, const AdaField *group,
				AclMode privilege)
{
	const AdaFdt *fdt = table->map->fdt;

	for (int i = group->index + 1;
		 i < fdt->nfields && fdt->fields[i]->level > group->level; i++)
	{
		if (!ada_field_is_group(fdt->fields[i]) &&
			!bound_table_reaches(table, fdt->fields[i], privilege))
			return false;
	}
	return true;
}

bool
bound_table_reaches(const BoundTable *table, const AdaField *field,
					AclMode privilege)
{
	if (reaches_by_column(table, field, privilege))
		return true;
	if (field == &ada_isn_field)
		return table->map->isn_column == NULL;
	if (ada_field_is_group(field))
		return reaches_members(table, field, privilege);
	if (!ada_field_is_derived(field))
		return field->periodic != NULL &&
			   reaches_by_column(table, field->periodic, privilege);
	for (int i = 0; i < field->nparts; i++)
	{
		if (!bound_table_reaches(table, field->parts[i].parent, privilege))
			return false;
	}
	return true;
}

void
bound_table_require(const BoundTable *table, const AdaField *field,
					AclMode privilege)
{
	if (!bound_table_reaches(table, field, privilege))
		ereport(
			ERROR, errcode(ERRCODE_INSUFFICIENT_PRIVILEGE),
			errmsg("permission denied for %s%s of foreign table %s",
				   field == &ada_isn_field ? "the ISN" : "field ", field->name,
				   table->map->name),
			errdetail(
				"A function reaches only the fields that the table maps, in columns on which you have the privilege."));
}

const AdaField *
bound_table_field(const BoundTable *table, const char *name)
{
	AttrNumber attnum = get_attnum(RelationGetRelid(table->relation), name);
	const AdaField *field =
		attnum > 0 ? table->map->columns[attnum - 1].source.field
				   : ada_fdt_lookup(table->map->fdt, string_to_engine(name));

	if (field == NULL || field == &ada_isn_field)
		ereport(ERROR, errcode(ERRCODE_UNDEFINED_COLUMN),
				errmsg("foreign table \"%s\" has no field \"%s\"",
					   table->map->name, name));
	bound_table_require(table, field, ACL_SELECT);
	return field;
}

bool
relation_has_row_triggers(Relation relation)
{
	const TriggerDesc *triggers = relation->trigdesc;

	return triggers != NULL && (triggers->trig_update_before_row ||
								triggers->trig_update_after_row ||
								triggers->trig_delete_before_row ||
								triggers->trig_delete_after_row);
}
