/*
 * writer.h
 *	  An update in two steps, so that unique values can change places.
 */
#ifndef ADA_WRITER_H
#define ADA_WRITER_H

#include "adabas/call.h"

/* Gives up the unique values that a held record has, and its new bytes lack.
 */
extern void ada_writer_vacate(AdaWriter *writer, const AdaRecord *held,
							  AdaBytes bytes);

/* Takes them back, if the record is to stay as it is after all. */
extern bool ada_writer_reoccupy(AdaWriter *writer, const AdaRecord *held,
								AdaBytes bytes, AdaError *error);

/* Writes compressed bytes over a record that is vacated, or else as a new one.
 */
extern bool ada_writer_put(AdaWriter *writer, const AdaRecord *held,
						   AdaRecord record, AdaError *error);

#endif /* ADA_WRITER_H */
