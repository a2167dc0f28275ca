/*
 * suspicion.h
 *	  Noticing that a layout fits only by accident.  Private to detection.
 */
#ifndef ADA_SUSPICION_H
#define ADA_SUSPICION_H

#include "adabas_core/export/trial.h"

/* True, with an error that names the option to set, if the fit is suspect. */
extern bool ada_suspect_fit(const AdaSample *sample, const AdaLayout *given,
							const AdaTrial *best, AdaError *error);

#endif /* ADA_SUSPICION_H */
