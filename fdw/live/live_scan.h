/*
 * live_scan.h
 *	  Planning and running scans of live tables.
 */
#ifndef ADABAS_LIVE_SCAN_H
#define ADABAS_LIVE_SCAN_H

#include "live/live.h"

/* Each fills in its callbacks. */
extern void live_plan_set_callbacks(FdwRoutine *routine);
extern void live_scan_set_callbacks(FdwRoutine *routine);
extern void live_analyze_set_callbacks(FdwRoutine *routine);

#endif /* ADABAS_LIVE_SCAN_H */
