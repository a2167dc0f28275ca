/*
 * ddm.c
 *	  Fuzzes the readers of DDMs.  The input is the file, which is read once
 *	  alone and once beside an FDT.
 */
#include "test/fuzz/fuzz.h"

static const char fdt_text[] = "1,AA,8,A,DE,UQ\n"
							   "1,AB\n"
							   "2,AC,20,W,NU\n"
							   "2,AD,4,P,NC\n"
							   "1,AE,PE\n"
							   "2,AF,5,P,NU,MU\n"
							   "1,AG,0,A,LB,NV\n"
							   "S1=AA(1,4),AF(1,5)\n";

static void
check_names(const AdaFdt *fdt)
{
	for (int i = 0; i < fdt->nfields; i++)
	{
		const char *name = fdt->fields[i]->long_name;

		if (name == NULL)
			continue;
		REQUIRE(name[0] != '\0' && strlen(name) <= 63);
		REQUIRE(ada_utf8_is_regular(ada_bytes_of_string(name)));
		REQUIRE(ada_fdt_lookup(fdt, name) == fdt->fields[i]);
	}
}

static void
read_ddm(AdaArena *arena, AdaBytes fdt_bytes, AdaBytes ddm_bytes)
{
	AdaDefinitionSource source = {.fdt = fdt_bytes,
								  .ddm = ddm_bytes,
								  .file_number = 11,
								  .warn = fuzz_check_warning};
	AdaError error;
	const AdaFdt *fdt = ada_definition_read(arena, &source, &error);

	if (fdt == NULL)
	{
		fuzz_check_error(&error);
		return;
	}
	check_names(fdt);
	fuzz_check_round_trip(fdt);
}

int
LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	AdaArena *arena = ada_arena_create(NULL);

	read_ddm(arena, ADA_ABSENT, ada_bytes(data, size));
	read_ddm(arena, ada_bytes_of_string(fdt_text), ada_bytes(data, size));
	ada_arena_destroy(arena);
	return 0;
}
