/*
 * fdt_test.c
 *	  Field definitions in the open-systems dialect.
 */
#include <stdio.h>

#include "fdt/field_rules.h"
#include "test/unit/definition_test.h"
#include "test/unit/same_definitions.h"

static const char *
written(AdaArena *arena, const AdaFdt *fdt)
{
	AdaBuffer out;

	out = (AdaBuffer){.arena = arena};
	ada_fdt_write(fdt, &out);
	return ada_buffer_string(&out);
}

static AdaFdt *
parsed(AdaArena *arena, const char *text)
{
	return unit_fdt(arena, text, "UTF-8");
}

static const char orders[] =
	"1,AA,8,A,DE,UQ\n"
	"1,AB\n"
	"2,DE,20,W,NU\n"
	"2,PE,4,F,NC,NN\n"
	"1,AC,PE(3)\n"
	"2,AD,3,A,NU\n"
	"2,AE\n"
	"3,AF,5,P,NU,MU(2)\n"
	"1,AG,20,U,TZ,CR,DT=E(TIMESTAMP),SY=TIME\n"
	"S1=AF(2,4)\n"
	"S2,UQ,XI=AD(1,3),AF(1,9)\n"
	"S3,SUBFN=PE(1,2)\n"
	"S4,U,SUPFN=AG(1,2),AG(5,6)\n"
	"S5=PE(1,4),AG(1,2)\n"
	"PH=PHON(AA)\n"
	"CN,HE=COLLATING(DE,'de@collation=phonebook',PRIMARY)\n"
	"1,AH,0,A,DE,UQ,LB,NB,NV\n";

TEST(fdt_is_written_as_it_was_read)
{
	CHECK_TEXT(written(arena, parsed(arena, orders)), orders);
}

TEST(fdt_slots_and_members)
{
	AdaFdt *fdt = parsed(arena, orders);
	const AdaField *group = ada_fdt_field(fdt, "AC");
	AdaError error;

	CHECK_OK(ada_fdt_finish(fdt, &error), error);
	CHECK_INT(fdt->nslots, 6);
	CHECK_INT(group->slot, 3);
	CHECK(group->periodic == NULL);
	CHECK_INT(group->nmembers, 2);
	CHECK_TEXT(group->members[1]->name, "AF");
	CHECK_INT(group->members[1]->slot, 1);
	CHECK(group->members[1]->periodic == group);
	CHECK_INT(ada_fdt_field(fdt, "AH")->position, 7);
	CHECK_INT(fdt->ndescriptors, 7);
	CHECK_TEXT(fdt->descriptors[1]->name, "AH");
}

TEST(fdt_derived_fields_follow_their_parents)
{
	static const struct
	{
		const char *name;
		char format;
		int length;
		uint32_t options;
		bool repeats;
	} cases[] = {
		{"S1", 'P', 4, ADA_DE | ADA_NU, true},
		{"S2", 'A', 12, ADA_DE | ADA_UQ | ADA_XI, true},
		{"S3", 'B', 2, ADA_NC, false},
		{"S4", 'U', 4, 0, false},
		{"S5", 'B', 6, ADA_DE, false},
		{"PH", 'A', 20, ADA_DE, false},
		{"CN", 'A', 0, ADA_DE | ADA_HE, false},
	};
	AdaFdt *fdt = parsed(arena, orders);

	for (int i = 0; i < ADA_LENGTHOF(cases); i++)
	{
		const AdaField *field = ada_fdt_field(fdt, cases[i].name);

		CHECK_INT(field->format, cases[i].format);
		CHECK_INT(field->length, cases[i].length);
		CHECK_INT(field->options, cases[i].options);
		CHECK_INT(field->is_multiple, cases[i].repeats);
		CHECK_INT(field->periodic != NULL, cases[i].repeats);
	}
}

TEST(fdt_refusals_name_cause_and_line)
{
	static const char *const cases[][2] = {
		{"1,AB,8,X", "has \"X\" where a format is expected"},
		{"1,AB,8", "ends where a comma and a format is expected"},
		{"1,AB,8,A,ZZ", "has \"ZZ\" where an option is expected"},
		{"1,AB,8,A,DE NU", "has \"NU\" where a comma or the end"},
		{"1,AB 8,A", "has \"8,A\" where a comma or the end"},
		{"1,ABC,8,A", "where a field name of two characters"},
		{"1,1A,8,A", "invalid field name \"1A\""},
		{"1,E1,8,A", "invalid field name \"E1\""},
		{"1,AA,8,A", "field AA is defined twice"},
		{"2,AB,8,A", "at level 2, but in no group of level 1"},
		{"0,AB,8,A", "level 0 of AB is not between 1 and 7"},
		{"1,AB,254,A", "invalid length 254 for field AB of format A"},
		{"1,AB,3,F", "invalid length 3 for field AB of format F"},
		{"1,AB,16,P", "invalid length 16"},
		{"1,AB,99999999999,A", "where a format is expected"},
		{"1,AB,8,A,NU,NC", "cannot have both options NC and NU"},
		{"1,AB,8,A,NN", "option NN of field AB needs option NC"},
		{"1,AB,0,A,FI", "option FI needs a standard length"},
		{"1,AB,0,P,LA", "need format A or W"},
		{"1,AB,8,A,DT=E(DATE)", "option DT needs format B, F, P or U"},
		{"1,AB,17,B,DT=E(DATE)", "needs a length from 1 to 16"},
		{"1,AB,8,U,DT=E(WEEK)", "unknown date-time mask \"WEEK\""},
		{"1,AB,8,U,DT=E(DATE),TZ", "option TZ needs a DT mask with both"},
		{"1,AB,8,U,SY=TIME", "option SY=TIME needs option DT"},
		{"1,AB,8,A,MU(65535)", "cannot repeat more than 65534 times"},
		{"1,AB,8,A,PE", "periodic group AB cannot have a length"},
		{"1,AB,PE", "periodic group AB has no fields"},
		{"1,AB", "group AB has no fields"},
		{"S1=ZZ(1,2)", "parent ZZ of descriptor S1 is not defined"},
		{"S1=S1(1,2)", "is not an elementary field"},
		{"S1=AA(2,1)", "invalid byte range AA(2,1)"},
		{"S1=AA(0,1)", "invalid byte range AA(0,1)"},
		{"S1,U=AA(1,2),AA(3,4)", "S1 cannot have format U"},
		{"S1=AA(1,2", "ends where \")\" is expected"},
		{"CN=COLLATING(AA,'de',LOUD)", "where a collation attribute"},
	};

	for (int i = 0; i < ADA_LENGTHOF(cases); i++)
	{
		char text[100];
		Outcome outcome;

		snprintf(text, sizeof(text), "1,AA,8,A\n\n%s\n", cases[i][0]);
		outcome = read_texts(arena, text, NULL);
		CHECK_CONTAINS(outcome.fields, cases[i][1]);
		CHECK_CONTAINS(outcome.fields, "on line 3.");
	}
}

TEST(fdt_descriptor_needs_one_occurrence_and_one_value)
{
	CHECK_CONTAINS(
		read_texts(arena, "1,AA,2,A,MU%1,AB,2,A,MU%S1=AA(1,2),AB(1,2)", NULL)
			.fields,
		"two multiple-value parents, AA and AB");
	CHECK_CONTAINS(
		read_texts(arena,
				   "1,GA,PE%2,AA,2,A%1,GB,PE%2,AB,2,A%S1=AA(1,2),AB(1,2)",
				   NULL)
			.fields,
		"parents in two periodic groups, GA and GB");
}

TEST(fdt_has_room_for_every_name_and_no_more)
{
	AdaFdt *fdt = ada_fdt_create(arena);
	AdaError error;
	char name[3];

	while (ada_fdt_unused_name(fdt, name))
	{
		AdaField *field = ada_fdt_add(fdt, fdt->nfields);

		*field = (AdaField){.level = 1, .format = 'A'};
		memcpy(field->name, name, sizeof(name));
	}
	CHECK_INT(fdt->nfields, ADA_MAX_FIELDS);
	CHECK_TEXT(fdt->fields[1]->name, "AB");
	CHECK_OK(ada_fdt_finish(fdt, &error), error);
	CHECK(!ada_fdt_parse(fdt, ada_bytes_of_string("1,E1,1,A"), &error));
	CHECK_INT(error.cause, ADA_CAUSE_LIMIT);
}

TEST(fdt_can_be_changed_and_finished_again)
{
	AdaFdt *fdt = parsed(arena, "1,GA,PE\n2,AA,2,A\n1,AB,2,U\nS1=AB(1,1)");
	AdaError error;

	*ada_fdt_add(fdt, 2) = (AdaField){.name = "AC",
									  .level = 2,
									  .format = 'F',
									  .length = 4,
									  .options = ADA_NC};
	ada_fdt_remove(fdt, 4);
	CHECK_OK(ada_fdt_finish(fdt, &error), error);
	CHECK_TEXT(written(arena, fdt),
			   "1,GA,PE\n2,AA,2,A\n2,AC,4,F,NC\n1,AB,2,U\n");
	CHECK_INT(fdt->fields[0]->nmembers, 2);
	CHECK_INT(fdt->ndescriptors, 0);
}

static const char *
pick(uint64_t *seed, const char *const *choices, int count)
{
	return choices[unit_random(seed, count)];
}

#define PICK(seed, choices) pick((seed), (choices), ADA_LENGTHOF(choices))

/* It need not be valid. */
static void
append_random_definition(uint64_t *seed, const AdaFdt *fdt, const char *name,
						 AdaBuffer *line)
{
	static const char *const shapes[] = {"",     ",PE",   ",PE(4)", ",8,A",
										 ",0,A", ",20,W", ",8,B",   ",4,F",
										 ",8,G", ",15,P", ",14,U"};
	static const char *const options[] = {"",
										  "",
										  "",
										  ",DE",
										  ",UQ",
										  ",UQ,XI",
										  ",NU",
										  ",FI",
										  ",MU",
										  ",MU(9)",
										  ",NC",
										  ",NC,NN",
										  ",LA",
										  ",L4",
										  ",NB",
										  ",NV",
										  ",HF",
										  ",TR",
										  ",SY=OPUSER,CR",
										  ",DT=E(NATTIME),TZ",
										  ",DT=E(DATE),SY=TIME"};
	static const char *const heads[] = {"",   "",   ",UQ", ",SUPFN",
										",A", ",B", ",W",  ",U"};
	static const char *const keyed[] = {
		")", ",'sv')", ",'fr',SECONDARY,FRENCH)", ",IDENTICAL)"};
	uint32_t kind = fdt->nfields > 0 ? unit_random(seed, 8) : 7;
	uint32_t nparts = kind < 2 ? 1 + unit_random(seed, 3) : 1;

	if (kind > 3)
	{
		const char *shape = PICK(seed, shapes);

		ada_buffer_printf(line, "%u,%s", 1 + unit_random(seed, 3), name);
		ada_buffer_printf(line, "%s", shape);
		for (int i = 0; i < 2 && shape[0] != '\0' && shape[1] != 'P'; i++)
			ada_buffer_printf(line, "%s", PICK(seed, options));
		return;
	}
	ada_buffer_printf(line, "%s%s=%s", name, PICK(seed, heads),
					  kind == 2   ? "PHON("
					  : kind == 3 ? "COLLATING("
								  : "");
	for (uint32_t i = 0; i < nparts; i++)
	{
		ada_buffer_printf(line, "%s%s", i > 0 ? "," : "",
						  fdt->fields[unit_random(seed, fdt->nfields)]->name);
		if (kind < 2)
			ada_buffer_printf(line, "(%u,4)", 1 + unit_random(seed, 4));
		else
			ada_buffer_printf(line, "%s", kind == 2 ? ")" : PICK(seed, keyed));
	}
}

/* Keeps those of many random definitions that leave the FDT valid. */
static AdaFdt *
random_fdt(AdaArena *arena, uint64_t *seed)
{
	AdaFdt *fdt = ada_fdt_create(arena);
	AdaBuffer line = {.arena = arena};
	AdaError error;

	for (int i = 0; i < 150; i++)
	{
		int before = fdt->nfields;
		char name[3];

		CHECK(ada_fdt_unused_name(fdt, name));
		line.length = 0;
		append_random_definition(seed, fdt, name, &line);
		if (strstr(ada_buffer_string(&line), ",PE") != NULL)
			ada_buffer_printf(&line, "\n2,%c%c,2,P", name[0] + 'a' - 'A',
							  name[1]);
		if (!ada_fdt_parse(fdt, ada_buffer_bytes(&line), &error) ||
			!ada_fdt_finish(fdt, &error))
			fdt->nfields = before;
	}
	CHECK_OK(ada_fdt_finish(fdt, &error), error);
	return fdt;
}

TEST(fdt_random_definitions_survive_writing)
{
	uint64_t seed = 1;
	int seen[ADA_COLLATION + 1] = {0};

	for (int round = 0; round < 100; round++)
	{
		AdaFdt *fdt = random_fdt(arena, &seed);

		CHECK(unit_same_definitions(fdt, parsed(arena, written(arena, fdt))));
		for (int i = 0; i < fdt->nfields; i++)
			seen[fdt->fields[i]->kind]++;
	}
	for (int kind = 0; kind < ADA_LENGTHOF(seen); kind++)
		CHECK(seen[kind] >= 10);
}
