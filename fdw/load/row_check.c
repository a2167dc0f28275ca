/*
 * row_check.c
 *	  Holding loaded records to the constraints and column types of a table.
 *
 * The planner trusts constraints and partition bounds, so a row that broke one
 * would be found by some queries and not by others.  A value that its column's
 * type refuses would fail every query that reads it.
 *
 * PostgreSQL can only raise such a failure, so each record is checked in a
 * subtransaction.  That writes nothing, and so takes no transaction ID.
 */
#include "postgres.h"

#include "access/sysattr.h"
#include "access/xact.h"
#include "executor/executor.h"
#include "optimizer/optimizer.h"
#include "parser/parse_coerce.h"
#include "rewrite/rewriteHandler.h"
#include "utils/lsyscache.h"
#include "utils/partcache.h"
#include "utils/rel.h"

#include "base/attempt.h"
#include "load/load_internal.h"
#include "table/row.h"

typedef struct CheckedColumn
{
	const Column *column;
	ExprState *cast; /* applies the type's modifier and its domain */
} CheckedColumn;

struct RowCheck
{
	List *columns; /* of CheckedColumn; the others stay NULL in the row */
	EState *estate;
	ResultRelInfo *target;
	TupleTableSlot *row;
	const AdaRecord *record;
	const Column *current; /* the one that is being read, or NULL */
};

static void
refuse_generated(Relation table, const Column *column)
{
	ereport(
		ERROR, errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
		errmsg(
			"cannot load into foreign table \"%s\", which has a generated column",
			RelationGetRelationName(table)),
		errdetail("A load would not compute column \"%s\".", column->name),
		errhint(
			"Load into a table of the same file that lacks the column. Then set it to DEFAULT with an UPDATE of this one."));
}

/* The columns that constraints and partition bounds look at. */
static Bitmapset *
constrained_columns(Relation table)
{
	const TupleConstr *constraints = RelationGetDescr(table)->constr;
	Bitmapset *columns = NULL;

	for (int i = 0; constraints != NULL && i < constraints->num_check; i++)
		pull_varattnos(stringToNode(constraints->check[i].ccbin), 1, &columns);
	pull_varattnos((Node *) RelationGetPartitionQual(table), 1, &columns);

	/* A virtual column stands for those that it is computed from. */
	for (AttrNumber attnum = 1; attnum <= RelationGetNumberOfAttributes(table);
		 attnum++)
	{
		if (column_is_virtual(RelationGetRelid(table), attnum))
			pull_varattnos(build_column_default(table, attnum), 1, &columns);
	}
	return columns;
}

/* Number 0 stands for the whole row. */
static bool
is_among(AttrNumber attnum, const Bitmapset *columns)
{
	return bms_is_member(attnum - FirstLowInvalidHeapAttributeNumber,
						 columns) ||
		   bms_is_member(0 - FirstLowInvalidHeapAttributeNumber, columns);
}

/* The type in which a column is read, which is never a domain. */
static Oid
type_as_read(const Column *column, Oid type)
{
	return column->dimensions > 0 ? get_array_type(column->conversion.type)
								  : getBaseType(type);
}

/* Might the column refuse a value that its field's default column takes? */
static bool
has_own_type(const Column *column, Oid type)
{
	const Conversion *conversion = &column->conversion;
	int32 typmod;

	if (type != type_as_read(column, type))
		return true;
	return column->kind != COLUMN_GROUP &&
		   (conversion->type != default_type(conversion->field, &typmod) ||
			conversion->typmod != typmod ||
			conversion->scale != conversion->field->scale ||
			conversion->mask != ada_field_mask(conversion->field));
}

static CheckedColumn *
prepare_column(const Column *column, Form_pg_attribute attribute,
			   EState *estate)
{
	CheckedColumn *checked = palloc(sizeof(CheckedColumn));
	CaseTestExpr *value = makeNode(CaseTestExpr);
	Node *cast;

	value->typeId = type_as_read(column, attribute->atttypid);
	value->typeMod = -1;
	value->collation = get_typcollation(value->typeId);
	cast = coerce_to_target_type(
		NULL, (Node *) value, value->typeId, attribute->atttypid,
		attribute->atttypmod, COERCION_ASSIGNMENT, COERCE_IMPLICIT_CAST, -1);
	if (cast == NULL)
		elog(ERROR, "could not cast column \"%s\" to its type", column->name);
	*checked = (CheckedColumn){column, ExecPrepareExpr((Expr *) cast, estate)};
	return checked;
}

RowCheck *
row_check_begin(Relation table, const TableMap *map)
{
	TupleDesc attributes = RelationGetDescr(table);
	Bitmapset *constrained = constrained_columns(table);
	RowCheck *check = palloc0(sizeof(RowCheck));

	check->estate = CreateExecutorState();
	for (int i = 0; i < map->ncolumns; i++)
	{
		Form_pg_attribute attribute = TupleDescAttr(attributes, i);
		const Column *column = &map->columns[i];

		if (column->kind == COLUMN_NO_FIELD)
			continue;
		if (attribute->attgenerated)
			refuse_generated(table, column);
		if (attribute->attnotnull || is_among(column->attnum, constrained) ||
			has_own_type(column, attribute->atttypid))
			check->columns =
				lappend(check->columns,
						prepare_column(column, attribute, check->estate));
	}
	if (check->columns == NIL &&
		(attributes->constr == NULL || attributes->constr->num_check == 0))
	{
		FreeExecutorState(check->estate);
		return NULL;
	}
	check->target = makeNode(ResultRelInfo);
	InitResultRelInfo(check->target, table, 0, NULL, 0);
	check->row = MakeSingleTupleTableSlot(attributes, &TTSOpsVirtual);
	check->row->tts_tableOid = RelationGetRelid(table);
	return check;
}

static void
read_row(RowCheck *check, const AdaRecord *record)
{
	ExprContext *context = GetPerTupleExprContext(check->estate);
	TupleTableSlot *row = ExecStoreAllNullTuple(check->row);
	ListCell *cell;

	foreach(cell, check->columns)
	{
		const CheckedColumn *checked = lfirst(cell);
		int i = checked->column->attnum - 1;

		check->current = checked->column;
		context->caseValue_datum =
			column_read(checked->column, record, &context->caseValue_isNull);
		row->tts_values[i] =
			ExecEvalExpr(checked->cast, context, &row->tts_isnull[i]);
	}
	check->current = NULL;
}

static void
check_row(void *arg)
{
	RowCheck *check = arg;
	Relation table = check->target->ri_RelationDesc;

	/* A constraint's function must not write to the file in mid-load. */
	XactReadOnly = true;
	ResetPerTupleExprContext(check->estate);
	MemoryContextSwitchTo(GetPerTupleMemoryContext(check->estate));
	read_row(check, check->record);
	if (RelationGetDescr(table)->constr != NULL)
		ExecConstraints(check->target, check->row, check->estate);
	if (table->rd_rel->relispartition)
		ExecPartitionCheck(check->target, check->row, check->estate, true);
}

ErrorData *
row_check_record(RowCheck *check, const AdaRecord *record)
{
	ErrorData *error;

	check->record = record;
	error = attempt(check_row, check);
	if (error == NULL)
		return NULL;

	/* The executor's detail would show NULL for each column that we skip. */
	error->detail =
		check->current != NULL
			? psprintf("The value is for column \"%s\".", check->current->name)
			: NULL;
	return error;
}

void
row_check_end(RowCheck *check)
{
	ExecDropSingleTupleTableSlot(check->row);
	FreeExecutorState(check->estate);
}
