/*
 * false_fit.h
 *	  Noticing that a layout fits only by accident.  Private to detection.
 */
#ifndef ADA_FALSE_FIT_H
#define ADA_FALSE_FIT_H

#include "detect/layout_trials.h"

/* True, with an error that names the option to set, if the fit is suspect. */
extern bool ada_suspect_fit(const AdaSample *sample, const AdaLayout *given,
							const AdaTrial *best, AdaError *error);

#endif /* ADA_FALSE_FIT_H */
