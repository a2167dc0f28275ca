/*
 * misfit_causes.h
 *	  Saying why an export cannot be read.  Private to detection.
 *
 * Each function returns true if it has found a reason and filled in the error.
 */
#ifndef ADA_MISFIT_CAUSES_H
#define ADA_MISFIT_CAUSES_H

#include "detect/layout_trials.h"

/* A backup, an archive, or anything else that is known by its first bytes. */
extern bool ada_diagnose_signature(const AdaSample *sample, AdaError *error);

/* Binary data that went through a conversion from EBCDIC. */
extern bool ada_diagnose_text_transfer(const AdaSample *sample,
									   const AdaLayout *given,
									   const AdaTrial *best, AdaError *error);

/* Wrong options, lost record headers, compressed records. */
extern bool ada_diagnose_misfit(const AdaSample *sample,
								const AdaLayout *given, const AdaTrial *best,
								AdaError *error);

/* The last resort, which always has something to say. */
extern void ada_diagnose_wrong_fdt(const AdaSample *sample,
								   const AdaLayout *given,
								   const AdaTrial *best, AdaError *error);

#endif /* ADA_MISFIT_CAUSES_H */
