/*
 * job.h
 *	  The steps of a mainframe job, and which of them are about which file.
 */
#ifndef ADA_JOB_H
#define ADA_JOB_H

#include "fdt/reading.h"

/* One run of a utility.  A parameter that it lacks is empty. */
typedef struct AdaJobStep
{
	AdaBytes utility;
	AdaBytes function;
	int file_number;
	bool has_fields; /* FNDEF statements */
	AdaBytes file_encoding;
	AdaBytes export_encoding;
	AdaBytes time_zone;
	bool has_daylight;

	bool is_chosen; /* set by ada_job_choose */
} AdaJobStep;

typedef struct AdaJob
{
	AdaArena *arena;
	AdaJobStep *steps;
	int nsteps;
	int capacity;
} AdaJob;

/*
 * Every line goes to the first of these, and then a utility's card to the
 * second.  The line belongs to what is then the last step.
 */
extern void ada_job_note_control(AdaJob *job, AdaBytes line);
extern void ada_job_note_card(AdaJob *job, AdaBytes card);

/* Lists the files that the job defines. */
extern void ada_job_list(AdaJob *job, AdaSections *sections);

/* Marks the steps for the wanted file, and passes on what they say of it. */
extern bool ada_job_choose(AdaReading *reading, AdaJob *job);

#endif /* ADA_JOB_H */
