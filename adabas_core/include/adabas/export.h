/*
 * export.h
 *	  Reading and writing exports: decompressed files and JSON Lines.
 */
#ifndef ADA_EXPORT_H
#define ADA_EXPORT_H

#include "adabas/store.h"

/*
 * A layout: the choices that an export was made with
 */
#define ADA_UNSET (-1)

typedef enum AdaExportFormat
{
	ADA_DECOMPRESSED,
	ADA_JSONL
} AdaExportFormat;

/* framing.c draws them.  Those that vouch for themselves best come first. */
typedef enum AdaStructure
{
	ADA_RDW_HEADER,
	ADA_HEADER,
	ADA_VARIABLE_BLOCKED,
	ADA_RDW,
	ADA_E4LENGTH_PREFIX,
	ADA_I4LENGTH_PREFIX,
	ADA_EWORD_PREFIX,
	ADA_IWORD_PREFIX,
	ADA_ELENGTH_PREFIX,
	ADA_ILENGTH_PREFIX,
	ADA_NEWLINE_SEPARATOR,
	ADA_FIXED
} AdaStructure;

typedef enum AdaWideEncoding
{
	ADA_WIDE_UTF8,
	ADA_WIDE_UTF16,
	ADA_WIDE_300 /* the double bytes of Japanese EBCDIC */
} AdaWideEncoding;

/* Any number can be ADA_UNSET, and any text NULL, until it is completed. */
typedef struct AdaLayout
{
	int format;        /* AdaExportFormat */
	int structure;     /* AdaStructure */
	int record_length; /* to which records are padded; or 0 */
	int with_isn;
	int little_endian;
	int count_bytes;
	int null_indicators;
	int fixed_occurrences; /* MU(n) and PE(n) have n slots and no count */
	int empty_count;       /* what an empty MU or PE is counted as */
	int ibm_floats;
	int wide_encoding;    /* AdaWideEncoding */
	int daylight_offsets; /* two bytes follow each TZ value */
	int short_records;    /* they have lost their trailing blanks */
	int blank_numbers;
	int zero_fill;   /* it stays unset if a load is to ask */
	int month_first; /* in dates in JSON; likewise */
	const char *format_buffer;
	const char *encoding;
	const char *time_zone; /* of TZ values; NULL for UTC */

	/* No options. */
	bool swapped_prefix; /* a length prefix is not in the order of the data */
	const char *job_keyword; /* FACODE or UACODE, if that gave the encoding */
} AdaLayout;

extern const AdaLayout ada_unset_layout;

/* The name of the n-th option; then NULL. */
extern const char *ada_layout_option_name(int n);

/* Takes one of those options.  A text is kept, not copied. */
extern bool ada_layout_set(AdaLayout *layout, const char *name,
						   const char *value, AdaError *error);

/*
 * JSON.  The host parses it, and knows what its columns are called.
 */
#define ADA_MAX_JSON_DEPTH 32

typedef enum AdaJsonType
{
	ADA_JSON_OBJECT,
	ADA_JSON_ARRAY,
	ADA_JSON_STRING,
	ADA_JSON_NUMBER,
	ADA_JSON_TRUE,
	ADA_JSON_FALSE,
	ADA_JSON_NULL
} AdaJsonType;

typedef struct AdaJson
{
	AdaJsonType type;
	const char *key;       /* within an object */
	AdaBytes text;         /* of a scalar; a NUL follows */
	struct AdaJson *first; /* of the children */
	int count;
	struct AdaJson *next;
} AdaJson;

typedef enum AdaJsonKeyKind
{
	ADA_KEY_IS_UNKNOWN,
	ADA_KEY_IS_ISN,
	ADA_KEY_IS_FIELD,
	ADA_KEY_IS_DERIVED, /* its value follows from others */
	ADA_KEY_IS_PART     /* a column that has only some of a field's values */
} AdaJsonKeyKind;

/* What a key stands for.  A column can show a field otherwise than its FDT. */
typedef struct AdaJsonKey
{
	const char *name;
	AdaJsonKeyKind kind;
	const AdaField *field;
	int scale;
	AdaMask mask;
	bool is_utc;
	bool is_time_of_day;
	bool is_logical;
	bool is_bytes;
	bool is_json; /* the value is a document, which the field holds as text */
} AdaJsonKey;

typedef struct AdaJsonOptions
{
	/* Takes well-formed UTF-8, nested no deeper than the limit. */
	const AdaJson *(*parse)(AdaArena *arena, AdaBytes text, AdaError *error);

	/* A key is looked up among these before the names of the fields. */
	const char *table;
	const AdaJsonKey *columns;
	int ncolumns;

	int implied_decimals; /* does 1234 mean 12.34?  Or ADA_UNSET. */
	bool long_names;      /* in what is written */
} AdaJsonOptions;

/*
 * Reading
 */

/*
 * Delivers up to "room" bytes, or 0 at the end.  If the end is a failure, it
 * fills in the error too.
 */
typedef size_t (*AdaReadFunction)(void *arg, uint8_t *into, size_t room,
								  AdaError *error);

typedef struct AdaInput AdaInput;

/* A stream of bytes.  If they are gzip, it gives what they hold. */
extern AdaInput *ada_input_open(AdaArena *arena, AdaReadFunction read,
								void *arg);

/* Its first "wanted" bytes or more, or else all.  Consumes none. */
extern bool ada_input_start(AdaInput *input, size_t wanted, AdaBytes *bytes,
							AdaError *error);

typedef enum AdaReadStatus
{
	ADA_READ_RECORD,
	ADA_READ_END,
	ADA_READ_BAD,  /* this record is, but the next can be read */
	ADA_READ_FATAL /* nothing more can */
} AdaReadStatus;

/*
 * Valid until the next is read.  A bad record has its ISN and its builder only
 * as far as they could be read, or else 0 and NULL.
 */
typedef struct AdaExportRecord
{
	uint64_t number; /* from 1 */
	uint64_t offset;
	AdaBytes bytes; /* with its ISN, without its framing */
	AdaIsn isn;     /* or 0 */
	AdaRecordBuilder *builder;
	bool is_cut; /* the export ends within it */
} AdaExportRecord;

/* What has been read of a field that its user should hear of. */
typedef struct AdaFieldTally
{
	uint64_t long_values; /* beyond the standard length */
	uint64_t file_names;  /* large objects that look like the name of a file */
	uint64_t other_objects;
} AdaFieldTally;

/* Appends the bytes of the file that the value of a large object names. */
typedef bool (*AdaReadObject)(void *arg, const char *name, AdaBuffer *out,
							  AdaError *error);

/*
 * Finds that file in a folder, and never outside it.  Fills in a path of at
 * most PATH_MAX bytes and returns NULL, or else says why it cannot.
 */
extern const char *ada_object_path(const char *folder, const char *name,
								   char *path);

/* By which the server tells the client the name of the file that it wants. */
#define ADA_OBJECT_PARAMETER "adabas_fdw.wanted_file"

/* Where the options of a layout come from, if the user did not give them. */
typedef enum AdaOrigin
{
	ADA_DETECTED,
	ADA_FROM_JOB,
	ADA_ASSUMED, /* nothing in the export shows it */
	ADA_ORIGINS
} AdaOrigin;

typedef struct AdaExport
{
	const AdaCodePage *code_page;     /* of its A fields; NULL for JSON */
	const char *options[ADA_ORIGINS]; /* as OPTIONS spells them; or NULL */
	bool is_empty;
	AdaFieldTally *tallies; /* by AdaField.index */

	/* Set these before the start, if large objects lie in files of their own.
	 */
	AdaReadObject read_object;
	void *read_object_arg;

	AdaExportRecord record; /* the last that was read */
	struct AdaExportState *state;
} AdaExport;

/*
 * Works out what the given layout leaves unset, from the start of the input.
 * Fails if no layout fits the FDT, or if several do that read differently.
 */
extern AdaExport *ada_export_open(AdaArena *arena, AdaInput *input,
								  const AdaFdt *fdt, const AdaLayout *given,
								  AdaError *error);

/* The stored records of another file.  Each is valid until the next. */
typedef struct AdaRecordSource
{
	const AdaFdt *fdt;
	bool (*next)(void *arg, AdaRecord *record);
	void *arg;
} AdaRecordSource;

/* Its start fails unless each of their fields has a counterpart. */
extern AdaExport *ada_export_of_records(AdaArena *arena,
										AdaRecordSource source);

/*
 * Names the FDT that records are to be built for: the same fields, in any code
 * page.  Without "json", only a decompressed export can be read.
 */
extern bool ada_export_start(AdaExport *export, const AdaFdt *fdt,
							 const AdaJsonOptions *json, AdaError *error);

/* Fills in export->record.  An error's detail says where it is. */
extern AdaReadStatus ada_export_read(AdaExport *export, AdaError *error);

/* Puts the place of a record before the detail of some other error. */
extern void ada_export_locate(const AdaExport *export,
							  const AdaExportRecord *record, AdaError *error);

/*
 * A folder of exports and their definitions
 */
typedef struct AdaFolderOptions
{
	const char *encoding;      /* of texts that are in EBCDIC; or NULL */
	const char *lob_directory; /* a folder not to look into; or NULL */
	const int *taken;          /* file numbers that are in use */
	int ntaken;
} AdaFolderOptions;

/* An export, and what goes with it.  What was not found is NULL or absent. */
typedef struct AdaFolderTable
{
	const char *name; /* in UTF-8 */
	const char *export_path;
	const char *doubt; /* a message that names rival files; or NULL */

	bool is_defined; /* it has an FDT or a DDM */
	const char *fdt_path;
	const char *ddm_path;
	AdaBytes fdt; /* for ada_definition_read, with the file number */
	AdaBytes ddm;
	int file_number;
	bool
		needs_its_number; /* to pick the FDT; so it may be one that is taken */
} AdaFolderTable;

typedef struct AdaUnusedFile
{
	const char *path;
	const char *reason;
} AdaUnusedFile;

typedef struct AdaFolder
{
	AdaFolderTable *tables; /* in order of path */
	int ntables;
	AdaUnusedFile *unused;
	int nunused;
} AdaFolder;

/*
 * Searches a folder and its subfolders, tells the files apart by their
 * content, and pairs them.  Fails only if it cannot read one.
 */
extern AdaFolder *ada_folder_plan(AdaArena *arena, const char *path,
								  const AdaFolderOptions *options,
								  AdaError *error);

/*
 * Writing
 */
typedef struct AdaUnload
{
	AdaLayout layout;
	AdaJsonOptions json;
	const bool *is_hidden; /* by AdaField.index: fields to write as empty */
	bool hides_isns;

	/* These come before the first write: what was chosen, and what is lost. */
	void (*report_layout)(void *arg, const char *options);
	AdaWarningSink warn;

	/* Is called for each record, and once more at the end with 0 records. */
	void (*write)(void *arg, AdaBytes bytes, int records);
	void *arg;
} AdaUnload;

/*
 * Writes all records, in ISN order.  What the layout leaves unset is chosen so
 * that they load back unchanged.
 */
extern bool ada_unload(AdaArena *arena, AdaFile *file,
					   const AdaUnload *request, AdaError *error);

#endif /* ADA_EXPORT_H */
