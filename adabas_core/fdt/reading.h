/*
 * reading.h
 *	  The steps of ada_definition_read, and what they share.
 */
#ifndef ADA_READING_H
#define ADA_READING_H

#include "adabas/definition.h"
#include "fdt/field_rules.h"
#include "fdt/keywords.h"
#include "fdt/scanner.h"

typedef struct AdaReading
{
	const AdaDefinitionSource *source;
	AdaArena *scratch; /* for all that the FDT does not keep */
	AdaFdt *fdt;
	AdaError *error; /* also where warnings are put together */
} AdaReading;

/* One file's definition, in a text that may have many. */
typedef struct AdaSection
{
	AdaBytes name;   /* or empty */
	int file_number; /* or 0 */

	/* Reads as just this one.  If it is absent, the file number must pick. */
	AdaBuffer text;
	int lines; /* in that text */
} AdaSection;

typedef struct AdaSections
{
	AdaArena *arena;
	AdaSection *items;
	int count;
	int capacity;
} AdaSections;

extern AdaSection *ada_section_add(AdaSections *sections, int file_number);

/* Adds the current line to its text, under the same line number. */
extern void ada_section_add_line(AdaSection *section, const AdaLines *lines);

/* Passes what "error" holds on as a warning. */
extern void ada_reading_warn(const AdaReading *reading);

/* Fails with an error that quotes the current line of the FDT or DDM. */
extern bool ada_bad_line(const AdaReading *reading, const char *what,
						 const AdaLines *lines, const char *message);

/*
 * source_text.c: gives a file's text as UTF-8 lines, without control
 * characters other than tabs.  "what" names the file in messages.
 */
extern bool ada_decode_source(AdaReading *reading, const char *what,
							  AdaBytes bytes, AdaBytes *text);

/* fdt_read.c: fills and finishes the FDT from a text in any dialect. */
extern bool ada_read_fdt(AdaReading *reading, AdaBytes text);

/* Lists the FDTs in a text.  They need not be free of faults. */
extern void ada_list_fdts(AdaReading *reading, AdaBytes text,
						  AdaSections *sections);

/* Adds one open-systems definition, or warns that it cannot work here. */
extern bool ada_read_definition(AdaReading *reading, AdaBytes text, int line);

/* fdt_cards.c: the mainframe's ADACMP statements. */
extern bool ada_line_is_card(AdaBytes line);
extern bool ada_read_cards(AdaReading *reading, AdaBytes text);
extern void ada_list_cards(AdaReading *reading, AdaBytes text,
						   AdaSections *sections);

/* fdt_report.c: the tables that ADAREP prints. */
extern bool ada_line_is_report_heading(AdaBytes line);
extern bool ada_read_report(AdaReading *reading, AdaBytes text);
extern void ada_list_report(AdaBytes text, AdaSections *sections);

/*
 * Appends the definition in "text", unless that is blank or a comment.  For
 * one that is valid but cannot work here, the error's cause is
 * ADA_CAUSE_UNSUPPORTED.  A failure leaves the FDT as it was.
 */
extern bool ada_parse_definition(AdaFdt *fdt, AdaBytes text, int line,
								 AdaError *error);

#endif /* ADA_READING_H */
