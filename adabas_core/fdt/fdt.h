/*
 * fdt.h
 *	  The field definition table: what a file's records hold.
 *
 * To build one: ada_fdt_create(), ada_fdt_add() for each definition, then
 * ada_fdt_finish().  To change one: change the fields and finish it again.
 */
#ifndef ADA_FDT_H
#define ADA_FDT_H

#include "value/code_page.h"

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
	ADA_DE = 1 << 0,  /* has an inverted list */
	ADA_UQ = 1 << 1,  /* unique */
	ADA_XI = 1 << 2,  /* unique whatever the occurrence */
	ADA_NU = 1 << 3,  /* empty values are suppressed */
	ADA_FI = 1 << 4,  /* fixed storage; makes no difference here */
	ADA_MU = 1 << 5,  /* multiple values */
	ADA_NC = 1 << 6,  /* can be NULL */
	ADA_NN = 1 << 7,  /* must not be */
	ADA_LA = 1 << 8,  /* long alphanumeric */
	ADA_LB = 1 << 9,  /* large object */
	ADA_NB = 1 << 10, /* keeps trailing blanks */
	ADA_NV = 1 << 11, /* bytes, not characters */
	ADA_HF = 1 << 12, /* high-order first on every machine */
	ADA_TZ = 1 << 13, /* a time stored in UTC */
	ADA_CR = 1 << 14, /* system field that only an insert sets */
	ADA_TR = 1 << 15, /* overlong descriptor values are cut */
	ADA_HE = 1 << 16  /* searched by collation key */
} AdaOption;

/* DT=E(...) */
typedef enum AdaMask
{
	ADA_MASK_NONE,
	ADA_MASK_DATE,
	ADA_MASK_TIME,
	ADA_MASK_DATETIME,
	ADA_MASK_TIMESTAMP,
	ADA_MASK_NATDATE,
	ADA_MASK_NATTIME,
	ADA_MASK_UNIXTIME,
	ADA_MASK_XTIMESTAMP
} AdaMask;

/* SY=... */
typedef enum AdaSystemValue
{
	ADA_SY_NONE,
	ADA_SY_TIME,
	ADA_SY_SESSIONID,
	ADA_SY_OPUSER,
	ADA_SY_SESSIONUSER,
	ADA_SY_JOBNAME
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
	char natural_type; /* D, T, L or 0 */
	int position;      /* among the default columns, from 1; 0: no column */

	/* Set by ada_fdt_finish. */
	int index;                /* in AdaFdt.fields */
	int slot;                 /* in the record, or in an occurrence */
	const AdaField *periodic; /* the PE group that it, or a parent, is in */
	bool is_multiple;         /* it, or a parent, is MU */
	const AdaField **members; /* PE group: elementary fields by slot */
	int nmembers;
	const AdaCodePage *code_page; /* of its text: the file's; UTF-8 for W */
	const AdaCodePage *file_code_page;
	struct AdaCollator *collator; /* ADA_COLLATION */
};

typedef struct AdaFdt
{
	AdaArena *arena;
	const AdaCodePage *code_page; /* UTF-8 unless set; then finish again */
	AdaField **fields;            /* in order of definition */
	int nfields;
	int capacity;

	/* What the definitions do not vouch for, should an export come later. */
	bool is_from_ddm;          /* the layout of its records */
	bool code_page_is_assumed; /* so far no byte told it from its kin */

	/* Set by ada_fdt_finish. */
	const AdaField **slots; /* PE groups, and elementary fields outside them */
	int nslots;
	const AdaField **descriptors; /* by name */
	int ndescriptors;
} AdaFdt;

extern AdaFdt *ada_fdt_create(AdaArena *arena);

/* Inserts a zeroed field before fields[index]; nfields appends. */
extern AdaField *ada_fdt_add(AdaFdt *fdt, int index);
extern void ada_fdt_remove(AdaFdt *fdt, int index);

/*
 * Checks the definitions, links them, and works out the format and length of
 * derived fields that give none.  An error's detail names the line.  If no
 * field has a position, all elementary fields get one, in order.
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

/* Writes a short name that no field has; false if none is left. */
extern bool ada_fdt_unused_name(const AdaFdt *fdt, char name[3]);

/* For messages: "AS (salary)", or just "AS". */
typedef struct AdaLabel
{
	char text[80];
} AdaLabel;

extern AdaLabel ada_field_label(const AdaField *field);

/* The longest value in bytes: the standard length, or the format's limit. */
extern size_t ada_field_max_length(const AdaField *field);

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

/* Bytes of the length that precedes a variable value, and counts itself. */
static inline int
ada_field_prefix_length(const AdaField *field)
{
	return ada_field_has(field, ADA_LB)   ? 4
		   : ada_field_has(field, ADA_LA) ? 2
										  : 1;
}

#endif /* ADA_FDT_H */
