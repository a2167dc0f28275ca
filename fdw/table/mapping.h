/*
 * mapping.h
 *	  Which field each column of a foreign table shows, and as what.
 */
#ifndef ADABAS_MAPPING_H
#define ADABAS_MAPPING_H

#include "utils/relcache.h"

#include "store/catalog.h"
#include "table/datum.h"
#include "table/field_expression.h"

typedef enum ColumnKind
{
	COLUMN_NO_FIELD, /* dropped, or virtual */
	COLUMN_ISN,
	COLUMN_SCALAR,   /* an elementary field that does not repeat */
	COLUMN_REPEATED, /* values of one that does, or their count */
	COLUMN_DERIVED,
	COLUMN_GROUP /* a PE group as jsonb */
} ColumnKind;

typedef struct Column
{
	const char *name;
	AttrNumber attnum;
	ColumnKind kind;
	FieldExpression source; /* its field is ada_isn_field for the ISN */
	int dimensions;         /* of the array; 0 if it is none */
	Oid value_type;         /* of the column, or of its elements */
	Conversion conversion;  /* of one value, or of the count */
	Conversion *members;    /* COLUMN_GROUP: by slot */
	bool is_writable;
} Column;

/* Valid until the end of the transaction, even if it is outdated by then. */
typedef struct TableMap
{
	const char *name;
	const AdaFdt *fdt;
	Column *columns; /* by attnum - 1 */
	int ncolumns;
	const Column *isn_column; /* the first one, or NULL */
	bool is_live;
} TableMap;

/*
 * Does each record have one entry in an inverted list, that says all about the
 * column?
 */
static inline bool
column_is_scalar_descriptor(const Column *column)
{
	const AdaField *field = column->source.field;

	return column->kind == COLUMN_SCALAR && ada_field_has(field, ADA_DE) &&
		   !ada_field_has(field, ADA_TR) &&
		   !(column->conversion.kind == DATUM_BYTEA &&
			 ada_field_is_text(field));
}

/* And is that entry's value the column's?  A key lacks the sign of a zero. */
static inline bool
column_is_in_lists(const Column *column)
{
	return column_is_scalar_descriptor(column) &&
		   column->source.field->format != 'G';
}

/* Raises an error if the table names no file, or is live. */
extern FileBinding mapping_binding(Relation table);
extern bool mapping_is_live(Relation table);

/* Raises an error if a column does not fit the definition. */
extern const TableMap *mapping_get(Relation table,
								   const FileDefinition *definition);

/* PostgreSQL computes a virtual generated column whenever it is read. */
extern bool column_is_virtual(Oid relid, AttrNumber attnum);

/*
 * The text that names a column's field: its option, or else its own name.  It
 * is empty for a virtual column.
 */
extern const char *column_field_name(Oid relid, AttrNumber attnum);
extern bool names_isn(const char *field_name);

/* That of the field's column; or the default, if the column is NULL. */
extern const Conversion *conversion_of(const Column *column,
									   const AdaField *field);

#endif /* ADABAS_MAPPING_H */
