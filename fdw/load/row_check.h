/*
 * row_check.h
 *	  Holding loaded records to the constraints and column types of a table.
 */
#ifndef ADABAS_ROW_CHECK_H
#define ADABAS_ROW_CHECK_H

#include "adabas/record.h"
#include "table/mapping.h"

typedef struct RowCheck RowCheck;

/*
 * NULL if the table takes whatever its file does.  Raises an error if no load
 * could honor the table.
 */
extern RowCheck *row_check_begin(Relation table, const TableMap *map);

/*
 * NULL if the record makes a valid row; otherwise the error that says why not,
 * in the current context.  Such an error ends any report of progress.
 */
extern ErrorData *row_check_record(RowCheck *check, const AdaRecord *record);
extern void row_check_end(RowCheck *check);

#endif /* ADABAS_ROW_CHECK_H */
