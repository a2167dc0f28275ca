/*
 * export_kit.h
 *	  What the tests of exports share.
 *
 * Options are written "name=value name=value".
 */
#ifndef EXPORT_KIT_H
#define EXPORT_KIT_H

#include "detect/detection.h"
#include "export/export_writer.h"
#include "test/unit/unit.h"

/* All that came of reading an export. */
typedef struct Reading
{
	const AdaFdt *fdt; /* NULL if detection failed */
	AdaLayout layout;
	const char *options; /* the layout, described */
	AdaRecord *records;  /* compressed; numbered if they had no ISN */
	int nrecords;
	int nbad;
	bool was_stopped;
	AdaError error; /* the last one */
} Reading;

extern AdaLayout kit_layout(AdaArena *arena, const char *options);

/* Feeds the bytes in small pieces, through gzip if they ask for it. */
extern Reading kit_read(AdaArena *arena, const char *fdt, const char *options,
						AdaBytes bytes);

/* Records of letters, digits and small numbers, with the ISNs 1, 2, 3... */
extern Reading kit_random_records(AdaArena *arena, const char *text,
								  const char *encoding, int count,
								  uint64_t *seed);

/* Absent if the writer refuses. */
extern AdaBytes kit_write(AdaArena *arena, const Reading *reading,
						  const char *options, AdaError *error);

/* As in "7:AB|x,y;8:CD|NULL".  Values in a PE carry their occurrence: 2/x. */
extern const char *kit_show(AdaArena *arena, const Reading *reading);

#endif /* EXPORT_KIT_H */
