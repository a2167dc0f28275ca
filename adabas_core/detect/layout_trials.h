/*
 * layout_trials.h
 *	  Trying layouts on the start of an export.  Private to detection.
 */
#ifndef ADA_LAYOUT_TRIALS_H
#define ADA_LAYOUT_TRIALS_H

#include "export/export_reader.h"

typedef struct AdaSample
{
	AdaArena *arena;
	AdaBytes bytes;
	bool is_whole;   /* the export has no more */
	bool is_patient; /* no run of misfits ends a trial */

	/* In each code page that the export may have, the likeliest first. */
	const AdaFdt *fdts[2];
	int nfdts;
} AdaSample;

typedef struct AdaTrial
{
	const AdaFdt *fdt;
	AdaLayout layout;
	int records;
	int shaped; /* as long as their fields say */
	int good;   /* and with valid values */
	AdaTextLikeness text;
	AdaIsn top_isn;
	int text_isns; /* good records whose ISN looks like text */
	int64_t foreign_zones;
	bool is_framed;      /* to the end of the sample */
	bool has_one_length; /* whatever the data */
	uint64_t progress;   /* the offset of the first fault */
} AdaTrial;

typedef struct AdaSearch
{
	AdaTrial best;
	AdaTrial ties[ADA_MAX_RIVALS];
	int nties;
} AdaSearch;

/*
 * Tries every layout that agrees with the given one, whose format buffer is
 * known to be valid.  ADA_FIXED is tried only if it is given.
 */
extern AdaSearch ada_search_layouts(const AdaSample *sample,
									const AdaLayout *given);

/* Is the trial's layout beyond coincidence? */
extern bool ada_trial_fits(const AdaTrial *trial);

/* The same, for records that have no framing to vouch for them. */
extern bool ada_trial_convinces(const AdaTrial *trial);

extern AdaExportReader *ada_trial_reader(const AdaSample *sample,
										 const AdaTrial *trial);

/* The structure that frames the sample whatever its fields; or ADA_UNSET. */
extern int ada_sample_structure(const AdaSample *sample, bool *little_endian);

/* The given layout, less all that a user can be mistaken about. */
extern AdaLayout ada_open_layout(const AdaLayout *given, int structure);

/* The best layout of the structure that frames the sample, if one does. */
extern bool ada_trial_by_framing(const AdaSample *sample,
								 const AdaLayout *given, AdaTrial *trial);

#endif /* ADA_LAYOUT_TRIALS_H */
