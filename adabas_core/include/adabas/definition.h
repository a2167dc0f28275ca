/*
 * definition.h
 *	  The field definition table: what a file's records hold.
 *
 * ada_definition_read() makes one from the texts that a site has.
 * To build one: ada_fdt_create(), ada_fdt_parse() or ada_fdt_add_named(), then
 * ada_fdt_finish().  To change one: change the fields and finish it again.
 */
#ifndef ADA_DEFINITION_H
#define ADA_DEFINITION_H

#include "adabas/value.h"

#define ADA_MAX_FIELDS 3214
#define ADA_MAX_LEVEL 7
#define ADA_MAX_PARTS 20
#define ADA_MAX_OCCURRENCES 65534
#define ADA_MAX_RECORD_LENGTH ((size_t) 1000 * 1000 * 1000)

typedef enum AdaFieldKind
{
	ADA_ELEMENTARY,
	ADA_GROUP,
	ADA_PERIODIC_GROUP,

	/* Derived from parts of other fields; they take no room in a record. */
	ADA_SUB,
	ADA_SUPER,
	ADA_PHONETIC,
	ADA_COLLATION
} AdaFieldKind;

typedef enum AdaOption
{
	ADA_DE = 1 << 0,   /* has an inverted list */
	ADA_UQ = 1 << 1,   /* unique */
	ADA_XI = 1 << 2,   /* unique whatever the occurrence */
	ADA_NU = 1 << 3,   /* empty values are suppressed */
	ADA_FI = 1 << 4,   /* fixed storage; makes no difference here */
	ADA_MU = 1 << 5,   /* multiple values */
	ADA_NC = 1 << 6,   /* can be NULL */
	ADA_NN = 1 << 7,   /* must not be */
	ADA_LA = 1 << 8,   /* long alphanumeric */
	ADA_LB = 1 << 9,   /* large object */
	ADA_NB = 1 << 10,  /* keeps trailing blanks */
	ADA_NV = 1 << 11,  /* bytes, not characters */
	ADA_HF = 1 << 12,  /* high-order first on every machine */
	ADA_TZ = 1 << 13,  /* a time stored in UTC */
	ADA_CR = 1 << 14,  /* system field that only an insert sets */
	ADA_TR = 1 << 15,  /* overlong descriptor values are cut */
	ADA_HE = 1 << 16,  /* searched by collation key */
	ADA_DELF = 1 << 17 /* logically deleted: exports leave it out */
} AdaOption;

/* SY=... */
typedef enum AdaSystemValue
{
	ADA_SY_NONE,
	ADA_SY_TIME,
	ADA_SY_SESSIONID,
	ADA_SY_OPUSER,
	ADA_SY_SESSIONUSER,
	ADA_SY_JOBNAME,
	ADA_SY_SECUID
} AdaSystemValue;

typedef struct AdaField AdaField;

/* Bytes from..to of a parent, counted from 1; both 0 for a whole parent. */
typedef struct AdaPart
{
	char parent_name[3];
	int from;
	int to;
	const AdaField *parent; /* set by ada_fdt_finish */
} AdaPart;

struct AdaField
{
	/* From the FDT. */
	char name[3];
	bool has_old_keys; /* phonetic or collation, as release 1.0 made them */
	AdaFieldKind kind;
	int level;        /* 0 if derived */
	char format;      /* A W B F G P U; 0 for a group */
	int length;       /* standard length; 0 is variable */
	uint32_t options; /* a derived field without ADA_DE is a SUBFN or SUPFN */
	AdaMask mask;
	AdaSystemValue system_value;
	int fixed_count; /* the n of MU(n) or PE(n) */
	AdaPart *parts;
	int nparts;
	const char *locale; /* ADA_COLLATION: ICU's name */
	int strength;       /* ADA_COLLATION: 1 to 5; 0 for the default */
	int line;           /* in the source text, for messages; or 0 */

	/* From the DDM, or from the column that defined the field. */
	const char
		*long_name; /* spelled as a column, such as first_name; or NULL */
	const char **aliases; /* further long names */
	int naliases;
	int scale;         /* decimal places */
	char natural_type; /* Natural's D, T or L; U for UUIDs (see key.h); or 0 */
	const char *description; /* its heading and remarks, or NULL; not stored */
	int position; /* among the default columns, from 1; 0: no column */

	/* Set by ada_fdt_finish. */
	int index;                /* in AdaFdt.fields */
	int slot;                 /* in the record, or in an occurrence */
	int record_slot;          /* its own, or that of its PE group */
	const AdaField *periodic; /* the PE group that it, or a parent, is in */
	bool is_multiple;         /* it, or a parent, is MU */
	const AdaField **members; /* PE group: elementary fields by slot */
	int nmembers;
	const AdaCodePage *code_page; /* of its text: the file's; UTF-8 for W */
	const AdaCodePage *file_code_page;
	struct AdaCollator *collator;     /* ADA_COLLATION */
	const AdaCodePage *key_code_page; /* and ADA_PHONETIC: reads the parent */
};

typedef struct AdaFdt
{
	AdaArena *arena;
	const AdaCodePage *code_page; /* UTF-8 unless set; then finish again */
	AdaField **fields;            /* in order of definition */
	int nfields;
	int capacity;

	/* What the ADACMP job around the definitions says; else NULL or false. */
	const char *job_encoding;        /* FACODE */
	const char *job_export_encoding; /* UACODE */
	const char *job_time_zone;       /* TZ */
	bool job_has_daylight;           /* DST */

	/* What the definitions do not vouch for, should an export come later. */
	bool is_from_ddm;          /* the layout of its records */
	bool code_page_is_assumed; /* so far no byte told it from its kin */

	/* Set by ada_fdt_finish. */
	const AdaField **slots; /* PE groups, and elementary fields outside them */
	int nslots;
	const AdaField **descriptors; /* by name */
	int ndescriptors;
} AdaFdt;

/* Without fields.  All that it gets is allocated in the arena. */
extern AdaFdt *ada_fdt_create(AdaArena *arena);

/*
 * Inserts a field before fields[index]; nfields appends.  It gets the wanted
 * short name if that is free, or else another; the rest is zero.  Returns NULL
 * if no name is left.
 */
extern AdaField *ada_fdt_add_named(AdaFdt *fdt, int index, const char *wanted);

/* Takes out fields[index]. */
extern void ada_fdt_remove(AdaFdt *fdt, int index);

/*
 * Checks the definitions, links them, and works out the format and length of
 * derived fields that give none.  An error's detail names the line.  If no
 * field has a position, all fields in use get one, in order.
 */
extern bool ada_fdt_finish(AdaFdt *fdt, AdaError *error);

/* By exact short name.  NULL if there is none. */
extern AdaField *ada_fdt_field(const AdaFdt *fdt, const char *name);

/* By exact long name or alias.  NULL if there is none. */
extern AdaField *ada_fdt_long_name(const AdaFdt *fdt, const char *name);

/*
 * By a name as a user writes it: an exact long name, an exact short name, or
 * either without regard to case and with "_" for "-", in that order.
 */
extern AdaField *ada_fdt_lookup(const AdaFdt *fdt, const char *name);

/* For messages: "AS (salary)", or just "AS". */
typedef struct AdaLabel
{
	char text[80];
} AdaLabel;

extern AdaLabel ada_field_label(const AdaField *field);

/* The longest value in bytes: the standard length, or the format's limit. */
extern size_t ada_field_max_length(const AdaField *field);

/* These classify a field of a finished FDT. */
static inline bool
ada_field_has(const AdaField *field, uint32_t any_of_options)
{
	return (field->options & any_of_options) != 0;
}

static inline bool
ada_field_is_derived(const AdaField *field)
{
	return field->kind >= ADA_SUB;
}

static inline bool
ada_field_is_group(const AdaField *field)
{
	return field->kind == ADA_GROUP || field->kind == ADA_PERIODIC_GROUP;
}

/* Is it elementary, and not deleted? */
static inline bool
ada_field_is_in_use(const AdaField *field)
{
	return field->kind == ADA_ELEMENTARY && !ada_field_has(field, ADA_DELF);
}

static inline bool
ada_field_repeats(const AdaField *field)
{
	return field->is_multiple || field->periodic != NULL;
}

static inline bool
ada_format_is_text(char format)
{
	return format == 'A' || format == 'W';
}

static inline bool
ada_format_is_integer(char format)
{
	return format == 'B' || format == 'F' || format == 'P' || format == 'U';
}

/* Are the field's values characters, rather than bytes or numbers? */
static inline bool
ada_field_is_text(const AdaField *field)
{
	return field->kind <= ADA_SUB && ada_format_is_text(field->format) &&
		   !ada_field_has(field, ADA_NV);
}

/* The field's DT mask, or the one that its Natural type implies. */
static inline AdaMask
ada_field_mask(const AdaField *field)
{
	if (field->mask != ADA_MASK_NONE)
		return field->mask;
	return field->natural_type == 'D'   ? ADA_MASK_NATDATE
		   : field->natural_type == 'T' ? ADA_MASK_NATTIME
										: ADA_MASK_NONE;
}

/* How the values of a field compare. */
typedef enum AdaOrder
{
	ADA_BY_BYTES,
	ADA_BY_INTEGER,
	ADA_BY_FLOAT
} AdaOrder;

static inline AdaOrder
ada_field_order(const AdaField *field)
{
	if (field->kind > ADA_SUB || ada_format_is_text(field->format))
		return ADA_BY_BYTES;
	return field->format == 'G' ? ADA_BY_FLOAT : ADA_BY_INTEGER;
}

/*
 * Definitions as text
 */

/* The most bytes of an FDT or a DDM: room for a whole library's SYSTRANS. */
#define ADA_MAX_DEFINITION_SIZE ((size_t) 64 * 1024 * 1024)

typedef struct AdaDefinitionSource
{
	AdaBytes fdt;         /* the file's bytes, in any dialect; or absent */
	AdaBytes ddm;         /* likewise */
	const char *ddm_name; /* picks one of several DDMs; or NULL */
	int file_number;      /* picks one of several files or DDMs; or 0 */
	const char *encoding; /* of texts that are in EBCDIC; or NULL */
	bool is_view;        /* the DDM is meant to show only some of the fields */
	AdaWarningSink warn; /* or NULL */
	void *warn_arg;
} AdaDefinitionSource;

/* Returns a finished FDT whose code page is UTF-8. */
extern AdaFdt *ada_definition_read(AdaArena *arena,
								   const AdaDefinitionSource *source,
								   AdaError *error);

/*
 * Appends the definitions of a UTF-8 text in the open-systems dialect.  The
 * caller finishes the FDT.  A descriptor has old keys unless it has the option
 * V2, which ada_fdt_write adds.
 */
extern bool ada_fdt_parse(AdaFdt *fdt, AdaBytes text, AdaError *error);

/*
 * Appends the text that ada_fdt_parse reads back to the same fields in the
 * same order: a line each, without what came from a DDM.
 */
extern void ada_fdt_write(const AdaFdt *fdt, AdaBuffer *out);

typedef struct AdaFieldText
{
	const char *line;    /* of the FDT, without the newline */
	const char *options; /* as in "DE,UQ,DT=E(DATE)" */
} AdaFieldText;

/* Spells one field's definition. */
extern AdaFieldText ada_field_text(AdaArena *arena, const AdaField *field);

#endif /* ADA_DEFINITION_H */
