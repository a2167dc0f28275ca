/*
 * fuzz.h
 *	  What the fuzz targets share.
 */
#ifndef FUZZ_H
#define FUZZ_H

#include <stdio.h>
#include <stdlib.h>

#include "base/utf8.h"
#include "test/unit/same_definitions.h"

extern int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static inline void
fuzz_require(bool holds, const char *condition, const char *file, int line)
{
	if (holds)
		return;
	fprintf(stderr, "%s:%d: %s does not hold\n", file, line, condition);
	abort();
}

#define REQUIRE(condition)                                                    \
	fuzz_require((condition), #condition, __FILE__, __LINE__)

/* The server would refuse to send a message that is not UTF-8. */
static inline void
fuzz_check_error(const AdaError *error)
{
	REQUIRE(error->response != ADA_RSP_OK && error->message[0] != '\0');
	REQUIRE(ada_utf8_is_regular(ada_bytes_of_string(error->message)));
	REQUIRE(ada_utf8_is_regular(ada_bytes_of_string(error->detail)));
	REQUIRE(ada_utf8_is_regular(ada_bytes_of_string(error->hint)));
}

static inline void
fuzz_check_warning(__attribute__((unused)) void *arg, const AdaError *warning)
{
	fuzz_check_error(warning);
}

/* A file's definitions are stored as text, which must read back the same. */
static inline void
fuzz_check_round_trip(const AdaFdt *fdt)
{
	AdaFdt *copy = ada_fdt_create(fdt->arena);
	AdaBuffer text;
	AdaError error;

	text = (AdaBuffer){.arena = fdt->arena};
	ada_fdt_write(fdt, &text);
	REQUIRE(ada_fdt_parse(copy, ada_buffer_bytes(&text), &error));
	REQUIRE(ada_fdt_finish(copy, &error));
	REQUIRE(unit_same_definitions(fdt, copy));
}

#endif /* FUZZ_H */
