/*
 * ddm.h
 *	  A Natural data definition module: names and types for a file's fields.
 *
 * A DDM is one program's view of a file.  It can omit fields, shorten them,
 * reorder them and name one twice, so where there is an FDT, that decides the
 * layout.
 */
#ifndef ADA_DDM_H
#define ADA_DDM_H

#include "fdt/reading.h"

#define ADA_MAX_DDM_ROWS 10000

/* Bytes of a parent, as the comments below a derived descriptor give them. */
typedef struct AdaDdmParent
{
	AdaBytes long_name;
	int from;
	int to;
} AdaDdmParent;

/* The letters are in upper case, and 0 where the row has a blank. */
typedef struct AdaDdmRow
{
	int line;
	char type; /* G group, M multiple, P periodic */
	int level;
	char name[3];
	AdaBytes long_name;
	char format; /* Natural's */
	int digits;  /* or characters, or bytes; 0 is dynamic */
	int decimals;
	char suppression;   /* N, F or M */
	char descriptor;    /* D, U, S, P, H or N */
	AdaBytes heading;   /* for reports; "/" breaks its lines */
	AdaBytes remark;    /* at the end of the row */
	AdaBuffer comments; /* below it, joined by blanks */
	bool is_indicator;
	bool is_long_alpha;
	bool lists_parents;
	AdaDdmParent *parents;
	int nparents;
} AdaDdmRow;

typedef struct AdaDdm
{
	AdaDdmRow *rows;
	int nrows;
	int capacity;
} AdaDdm;

/* A format and a length in Adabas's terms. */
typedef struct AdaDdmStorage
{
	char format;
	int length;
} AdaDdmStorage;

/* ddm_choose.c: finds the lines of the DDM that the source asks for. */
extern bool ada_ddm_choose(AdaReading *reading, AdaBytes text,
						   AdaLines *lines);

extern void ada_list_ddms(AdaBytes text, AdaSections *sections);

/* The line without the number or carriage control of a listing. */
extern AdaBytes ada_ddm_line_content(AdaBytes line);

/* Does the content read "DB: n FILE: n - NAME" or "DDM DBID n DDM FNR n"? */
extern bool ada_ddm_parse_title(AdaBytes content, int *file_number,
								AdaBytes *name);

/* ddm_parse.c */
extern bool ada_ddm_parse(AdaReading *reading, AdaLines lines, AdaDdm *ddm);

/* ddm_row.c: these return false if the text is no row. */
extern bool ada_ddm_parse_listed_row(AdaBytes content, AdaDdmRow *row);
extern bool ada_ddm_parse_transfer_row(AdaBytes text, AdaDdmRow *row);

/* The format is 0 if the row has none that Natural knows. */
extern AdaDdmStorage ada_ddm_row_storage(const AdaDdmRow *row);
extern bool ada_ddm_row_is_derived(const AdaDdmRow *row);
extern bool ada_ddm_row_is_group(const AdaDdmRow *row);

/* N@x and L@x rows stand for the null indicator and length of field x. */
extern void ada_ddm_mark_indicators(AdaDdm *ddm);

/* Does the field take decimal places, or a date or logical type, from it? */
extern bool ada_ddm_row_gives_type(const AdaDdmRow *row,
								   const AdaField *field);

/* Of the rows for a field, the one with its full length; else the first. */
extern const AdaDdmRow *ada_ddm_main_row(const AdaDdm *ddm,
										 const AdaField *field);

/* ddm_define.c: fills and finishes an empty FDT. */
extern bool ada_ddm_define(AdaReading *reading, const AdaDdm *ddm);

/* ddm_compare.c: warns of each difference; fails if they share no field. */
extern bool ada_ddm_compare(AdaReading *reading, const AdaDdm *ddm);

/* column_names.c: gives the fields their long names, types and positions. */
extern void ada_name_columns(AdaFdt *fdt, const AdaDdm *ddm);

/* Without a DDM: tells apart short names that differ only in case. */
extern void ada_name_twins(AdaFdt *fdt);

#endif /* ADA_DDM_H */
