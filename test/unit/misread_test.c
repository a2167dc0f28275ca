/*
 * misread_test.c
 *	  Exports of random FDTs, each loaded with one small mistake.
 *
 * Such a load must be refused, or give the right values.  The one excuse for a
 * silent misread is that the wrong reading has nothing suspect about it, which
 * is judged here without the engine's help.  MISREAD_TRIALS asks for a longer
 * run.
 */
#include <stdio.h>
#include <stdlib.h>

#include "test/unit/export_kit.h"

#define DEFAULT_TRIALS 300
#define RECORDS 20
#define MAX_FIELDS 8

typedef struct Field
{
	char format;
	int length;
	const char *options;
	bool is_periodic;
} Field;

typedef struct Definition
{
	Field fields[MAX_FIELDS + 1];
	int count;
} Definition;

typedef enum Mistake
{
	FIELD_DROPPED,
	FIELD_ADDED,
	FIELD_LONGER,
	FIELD_SHORTER,
	OTHER_PAGE,
	OTHER_COUNT_WIDTH,
	MISTAKES
} Mistake;

static const char *const structures[] = {"rdw",
										 "variable_blocked",
										 "rdw_header",
										 "header",
										 "elength_prefix",
										 "e4length_prefix",
										 "ilength_prefix",
										 "i4length_prefix",
										 "eword_prefix",
										 "iword_prefix",
										 "newline_separator",
										 "fixed"};

static Field
random_field(uint64_t *seed)
{
	static const char *const options[] = {"",    "",    "",       "",   "",
										  ",NU", ",NU", ",MU,NU", ",NC"};
	Field field = {"AAAAAUUPPBF"[unit_random(seed, 11)],
				   1 + (int) unit_random(seed, 8),
				   options[unit_random(seed, ADA_LENGTHOF(options))],
				   unit_random(seed, 16) == 0};

	if (field.format == 'F')
		field.length = 1 << unit_random(seed, 3);
	if (field.is_periodic)
		field.options = ",NU";
	return field;
}

static const char *
spell(AdaArena *arena, const Definition *definition)
{
	AdaBuffer text = {.arena = arena};

	for (int i = 0; i < definition->count; i++)
	{
		const Field *field = &definition->fields[i];

		if (field->is_periodic)
			ada_buffer_printf(&text, "1,G%c,PE\n", 'A' + i);
		ada_buffer_printf(&text, "%d,A%c,%d,%c%s\n",
						  field->is_periodic ? 2 : 1, 'A' + i, field->length,
						  field->format, field->options);
	}
	return ada_buffer_string(&text);
}

/* False if the mistake cannot be made in this definition. */
static bool
spoil(Definition *definition, Mistake mistake, uint64_t *seed)
{
	int at = (int) unit_random(seed, definition->count);
	Field *field = &definition->fields[at];
	int bytes = 1 + (int) unit_random(seed, 4);

	if (mistake == FIELD_DROPPED)
		memmove(field, field + 1, sizeof(Field) * (--definition->count - at));
	else if (mistake == FIELD_ADDED)
	{
		memmove(field + 1, field, sizeof(Field) * (definition->count++ - at));
		*field = random_field(seed);
	}
	else if (mistake == FIELD_LONGER || mistake == FIELD_SHORTER)
	{
		field->length += mistake == FIELD_LONGER ? bytes : -bytes;
		return field->length > 0 && field->format != 'F';
	}
	return true;
}

/* The generator writes no control character, and nothing beyond ASCII. */
static bool
is_clean_text(void *arg, AdaBytes value,
			  __attribute__((unused)) int occurrence)
{
	struct
	{
		const AdaField *field;
		AdaBuffer text;
	} *look = arg;

	look->text.length = 0;
	if (value.data != NULL)
		ada_value_print(look->field, value, &look->text);
	for (size_t i = 0; i < look->text.length; i++)
	{
		if (look->text.data[i] < ' ' || look->text.data[i] >= 0x7F)
			return false;
	}
	return true;
}

/* Most records have garbled text, or the ISNs are in no order. */
static bool
is_suspect(AdaArena *arena, const Reading *reading)
{
	struct
	{
		const AdaField *field;
		AdaBuffer text;
	} look = {NULL, {.arena = arena}};
	int garbled = 0;
	int falling = 0;

	for (int r = 0; r < reading->nrecords; r++)
	{
		bool is_clean = true;

		for (int i = 0; i < reading->fdt->nfields; i++)
		{
			look.field = reading->fdt->fields[i];
			if (look.field->kind == ADA_ELEMENTARY &&
				ada_field_is_text(look.field))
				is_clean &=
					ada_visit_values(look.field, reading->records[r].bytes,
									 NULL, is_clean_text, &look);
		}
		garbled += !is_clean;
		falling +=
			r > 0 && reading->records[r].isn < reading->records[r - 1].isn;
	}
	return garbled * 4 > reading->nrecords * 3 ||
		   falling * 4 > reading->nrecords;
}

/* A load refuses a record whose ISN is taken. */
static bool
repeats_an_isn(const Reading *reading)
{
	for (int r = 0; r < reading->nrecords; r++)
	{
		for (int other = 0; other < r; other++)
		{
			if (reading->records[r].isn == reading->records[other].isn)
				return true;
		}
	}
	return false;
}

typedef enum Outcome
{
	NOT_TRIED,
	REFUSED_OR_RIGHT,
	MISREAD,
	MISREAD_THOUGH_SUSPECT
} Outcome;

static Outcome
try_mistake(AdaArena *arena, uint64_t seed)
{
	Definition definition = {.count =
								 2 + (int) unit_random(&seed, MAX_FIELDS - 1)};
	Mistake mistake = unit_random(&seed, MISTAKES);
	bool is_ebcdic = unit_random(&seed, 2);
	int count_bytes = 1 << unit_random(&seed, 3);
	AdaBuffer written = {.arena = arena};
	AdaBuffer given = {.arena = arena};
	const char *fdt;
	Reading made;
	Reading read;
	AdaError error;
	AdaBytes bytes;

	for (int i = 0; i < definition.count; i++)
		definition.fields[i] = random_field(&seed);
	fdt = spell(arena, &definition);
	made = kit_random_records(arena, fdt, is_ebcdic ? "IBM037" : "UTF-8",
							  RECORDS, &seed);
	ada_buffer_printf(
		&written,
		"record_structure=%s with_isn=%u count_bytes=%d byte_order=%s",
		structures[unit_random(&seed, ADA_LENGTHOF(structures))],
		unit_random(&seed, 2), count_bytes,
		is_ebcdic || unit_random(&seed, 4) == 0 ? "big" : "little");
	bytes = kit_write(arena, &made, ada_buffer_string(&written), &error);
	if (bytes.data == NULL || !spoil(&definition, mistake, &seed))
		return NOT_TRIED;

	/* A user who knows the page gives it, and so gets no question about it. */
	if (mistake == OTHER_PAGE || unit_random(&seed, 2))
		ada_buffer_printf(&given, "encoding=%s ",
						  is_ebcdic == (mistake == OTHER_PAGE) ? "ISO-8859-1"
															   : "IBM037");
	if (mistake == OTHER_COUNT_WIDTH)
		ada_buffer_printf(&given, "count_bytes=%d",
						  count_bytes == 1 ? 2 : count_bytes / 2);
	read = kit_read(arena, spell(arena, &definition),
					ada_buffer_string(&given), bytes);
	if (read.was_stopped || read.nbad > 0 || repeats_an_isn(&read) ||
		strcmp(kit_show(arena, &read), kit_show(arena, &made)) == 0)
		return REFUSED_OR_RIGHT;
	if (!is_suspect(arena, &read))
		return MISREAD;
	printf("%s# written with %s\n# read with %s\n", spell(arena, &definition),
		   ada_buffer_string(&written), read.options);
	return MISREAD_THOUGH_SUSPECT;
}

TEST(export_with_a_mistake_is_not_misread)
{
	AdaArena *scratch = ada_arena_create(arena);
	int outcomes[MISREAD_THOUGH_SUSPECT + 1] = {0};
	const char *wanted = getenv("MISREAD_TRIALS");
	int trials =
		wanted != NULL ? (int) strtol(wanted, NULL, 10) : DEFAULT_TRIALS;
	uint64_t seed = 13;

	for (int i = 0; i < trials; i++)
	{
		ada_arena_reset(scratch);
		outcomes[try_mistake(scratch, unit_random(&seed, UINT32_MAX))]++;
	}
	printf(
		"# of %d loads with a mistake, %d were misread in silence, %d of them though suspect\n",
		trials - outcomes[NOT_TRIED],
		outcomes[MISREAD] + outcomes[MISREAD_THOUGH_SUSPECT],
		outcomes[MISREAD_THOUGH_SUSPECT]);
	CHECK(outcomes[MISREAD_THOUGH_SUSPECT] * 500 < trials);
	CHECK(outcomes[MISREAD] * 40 < trials);
}
