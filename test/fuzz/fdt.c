/*
 * fdt.c
 *	  Fuzzes the readers of FDTs.  The input is the file.
 */
#include "test/fuzz/fuzz.h"

int
LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	AdaArena *arena = ada_arena_create(NULL);
	AdaDefinitionSource source = {.fdt = ada_bytes(data, size),
								  .file_number = 11,
								  .warn = fuzz_check_warning};
	AdaError error;
	const AdaFdt *fdt = ada_definition_read(arena, &source, &error);

	if (fdt != NULL)
		fuzz_check_round_trip(fdt);
	else
		fuzz_check_error(&error);
	ada_arena_destroy(arena);
	return 0;
}
