/*
 * writer.h
 *	  Adding, changing and deleting records, with their index entries: the work
 *	  of N1, N2, A1 and E1.  A write that fails has changed nothing.
 */
#ifndef ADA_WRITER_H
#define ADA_WRITER_H

#include "adabas/store.h"
#include "record/record_builder.h"
#include "value/calendar.h"

/* What system fields are filled with.  The texts are UTF-8. */
typedef struct AdaSystemValues
{
	AdaMoment time; /* UTC */
	const char *session_id;
	const char *op_user;
	const char *session_user;
	const char *job_name;
} AdaSystemValues;

typedef struct AdaWriter AdaWriter;

/* With no system values, SY fields keep what they are given, as in a load. */
extern AdaWriter *ada_writer_create(AdaArena *arena, AdaFile *file,
									const AdaSystemValues *system_values);

/*
 * Has each new or changed record shown to "check" before the store hears of
 * it, and so before a duplicate can be found.  The check refuses by unwinding.
 */
extern void ada_writer_set_check(AdaWriter *writer,
								 void (*check)(void *, const AdaRecord *),
								 void *arg);

/*
 * ISN 0 asks for a new one.  *written is valid until the builder changes.
 * Fails with 113 if the ISN is taken, and with 198 if a unique value is.
 */
extern bool ada_writer_insert(AdaWriter *writer, AdaIsn isn,
							  AdaRecordBuilder *builder, AdaRecord *written,
							  AdaError *error);

/* "held" is what ada_store_hold returned last. */
extern bool ada_writer_update(AdaWriter *writer, const AdaRecord *held,
							  AdaRecordBuilder *builder, AdaRecord *written,
							  AdaError *error);
extern bool ada_writer_delete(AdaWriter *writer, const AdaRecord *held,
							  AdaError *error);

/* The descriptor of the duplicate, after a write has failed with 198. */
extern const AdaField *ada_writer_duplicate(const AdaWriter *writer);

/* Fills in the error for a claim that two records make. */
extern void ada_fail_duplicate(const AdaFdt *fdt, AdaBytes claim,
							   AdaBuffer *scratch, AdaError *error);

#endif /* ADA_WRITER_H */
