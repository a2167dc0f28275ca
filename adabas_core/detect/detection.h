/*
 * detection.h
 *	  Working out how an export was made, by trying layouts on its start.
 */
#ifndef ADA_DETECTION_H
#define ADA_DETECTION_H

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

/*
 * false_fit.c: noticing that a layout fits only by accident.
 */

/* True, with an error that names the option to set, if the fit is suspect. */
extern bool ada_suspect_fit(const AdaSample *sample, const AdaLayout *given,
							const AdaTrial *best, AdaError *error);

/* The same if the sample reads better in the other family of code pages. */
extern bool ada_suspect_encoding(const AdaSample *sample,
								 const AdaLayout *given, const AdaTrial *best,
								 AdaError *error);

/* shifted_fields.c: the same if the FDT seems too long or too short. */
extern bool ada_suspect_shift(const AdaSample *sample, const AdaLayout *given,
							  const AdaTrial *best, AdaError *error);

/*
 * misfit_causes.c: saying why an export cannot be read.
 *
 * Each function returns true if it has found a reason and filled in the error.
 */

/* A backup, an archive, or anything else that is known by its first bytes. */
extern bool ada_diagnose_signature(const AdaSample *sample, AdaError *error);

/* Binary data that went through a conversion from EBCDIC. */
extern bool ada_diagnose_text_transfer(const AdaSample *sample,
									   const AdaLayout *given,
									   const AdaTrial *best, AdaError *error);

/* Lines that fit once their trailing blanks are put back. */
extern bool ada_diagnose_short_lines(const AdaSample *sample,
									 const AdaLayout *given, AdaError *error);

/* Wrong options, lost record headers, compressed records. */
extern bool ada_diagnose_misfit(const AdaSample *sample,
								const AdaLayout *given, const AdaTrial *best,
								AdaError *error);

/* The last resort, which always has something to say. */
extern void ada_diagnose_wrong_fdt(const AdaSample *sample,
								   const AdaLayout *given,
								   const AdaTrial *best, AdaError *error);

/*
 * layout_detection.c: working out how an export was made, by trying layouts
 * against its FDT.
 */

/* The given format, or else what the first bytes suggest.  Consumes none. */
extern AdaExportFormat ada_detect_format(AdaInput *input,
										 const AdaLayout *given);

/*
 * Returns a reader of a decompressed export.  Its decoder has the complete
 * layout, and a twin of the FDT in the export's code page.
 *
 * If no encoding is given, the FDT's own is taken for granted where it is of
 * the right family, EBCDIC or ASCII.  One that was only assumed is not, and
 * nor is UTF-8: it is what a file has when nobody knew better.
 */
extern AdaExportReader *ada_detect_layout(AdaArena *arena, AdaInput *input,
										  const AdaFdt *fdt,
										  const AdaLayout *given,
										  AdaError *error);

#endif /* ADA_DETECTION_H */
