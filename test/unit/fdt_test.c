/*
 * fdt_test.c
 *	  Field definitions in the open-systems dialect.
 */
#include "test/unit/unit.h"

static const char *
written(AdaArena *arena, const AdaFdt *fdt)
{
	AdaBuffer out;

	ada_buffer_init(&out, arena);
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
