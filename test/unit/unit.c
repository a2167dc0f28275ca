/*
 * unit.c
 *	  Runs the unit tests, and reports in the Test Anything Protocol.
 */
#include "test/unit/unit.h"

#include <inttypes.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#define MAX_TESTS 1000

static struct
{
	const char *name;
	UnitTest test;
} tests[MAX_TESTS];
static int ntests;

static jmp_buf end_of_test;
static bool failed;
static const char *skip_reason;

void
unit_register(const char *name, UnitTest test)
{
	if (ntests == MAX_TESTS)
		abort();
	tests[ntests].name = name;
	tests[ntests++].test = test;
}

void
unit_fail(const char *file, int line, const char *format, ...)
{
	va_list args;

	printf("# %s:%d: ", file, line);
	va_start(args, format);
	vprintf(format, args);
	va_end(args);
	printf("\n");
	failed = true;
	longjmp(end_of_test, 1);
}

void
unit_skip(const char *reason)
{
	skip_reason = reason;
	longjmp(end_of_test, 1);
}

void
unit_check_int(const char *file, int line, int64_t actual, int64_t expected)
{
	if (actual != expected)
		unit_fail(file, line, "got %" PRId64 ", expected %" PRId64, actual,
				  expected);
}

void
unit_check_text(const char *file, int line, const char *actual,
				const char *expected)
{
	if (actual == NULL || strcmp(actual, expected) != 0)
		unit_fail(file, line, "got \"%s\", expected \"%s\"",
				  actual ? actual : "(null)", expected);
}

void
unit_check_contains(const char *file, int line, const char *text,
					const char *part)
{
	if (strstr(text, part) == NULL)
		unit_fail(file, line, "\"%s\" lacks \"%s\"", text, part);
}

void
unit_check_bytes(const char *file, int line, AdaBytes actual,
				 AdaBytes expected)
{
	if (actual.data == NULL || !ada_bytes_equal(actual, expected))
		unit_fail(file, line, "got %zu bytes %s, expected %zu bytes %s",
				  actual.length,
				  actual.data ? ada_hex(actual).text : "(absent)",
				  expected.length, ada_hex(expected).text);
}

AdaBytes
unit_hex(AdaArena *arena, const char *digits)
{
	AdaBuffer bytes;

	bytes = (AdaBuffer){.arena = arena};
	for (digits += strspn(digits, " "); *digits; digits += strspn(digits, " "))
	{
		char pair[3] = {digits[0], digits[1], '\0'};

		CHECK(strspn(pair, "0123456789ABCDEFabcdef") == 2);
		ada_buffer_append_byte(&bytes, strtol(pair, NULL, 16));
		digits += 2;
	}
	return ada_bytes_copy(arena, ada_buffer_bytes(&bytes));
}

AdaFdt *
unit_fdt(AdaArena *arena, const char *text, const char *encoding)
{
	AdaFdt *fdt = ada_fdt_create(arena);
	AdaError error;

	CHECK_OK(fdt->code_page = ada_code_page_open(arena, encoding, &error),
			 error);
	CHECK_OK(ada_fdt_parse(fdt, ada_bytes_of_string(text), &error), error);
	CHECK_OK(ada_fdt_finish(fdt, &error), error);
	return fdt;
}

AdaBytes
unit_sample(AdaArena *arena, const char *path)
{
	const char *folder = getenv("ADABAS_SAMPLES");
	AdaBuffer bytes;
	FILE *file;
	size_t got;

	if (folder == NULL || folder[0] == '\0')
		unit_skip("ADABAS_SAMPLES is not set");
	bytes = (AdaBuffer){.arena = arena};
	ada_buffer_printf(&bytes, "%s/%s", folder, path);
	file = fopen(ada_buffer_string(&bytes), "rb");
	CHECK(file != NULL);
	bytes.length = 0;
	while ((got = fread(ada_buffer_reserve(&bytes, BUFSIZ), 1, BUFSIZ, file)) >
		   0)
		bytes.length += got;
	fclose(file);
	return ada_buffer_bytes(&bytes);
}

uint32_t
unit_random(uint64_t *seed, uint32_t limit)
{
	*seed =
		*seed * UINT64_C(6364136223846793005) + UINT64_C(1442695040888963407);
	return (uint32_t) (*seed >> 32) % limit;
}

static bool
run_test(int number, const char *name, UnitTest test)
{
	AdaArena *arena = ada_arena_create(NULL);

	failed = false;
	skip_reason = NULL;
	if (setjmp(end_of_test) == 0)
		test(arena);
	ada_arena_destroy(arena);
	printf("%s %d - %s%s%s\n", failed ? "not ok" : "ok", number, name,
		   skip_reason ? " # SKIP " : "", skip_reason ? skip_reason : "");
	fflush(stdout);
	return !failed;
}

int
main(int argc, char **argv)
{
	bool all_passed = true;
	int count = 0;

	for (int i = 0; i < ntests; i++)
	{
		if (argc < 2 || strstr(tests[i].name, argv[1]) != NULL)
			all_passed &= run_test(++count, tests[i].name, tests[i].test);
	}
	printf("1..%d\n", count);
	return all_passed ? EXIT_SUCCESS : EXIT_FAILURE;
}
