/*
 * unit.h
 *	  The unit tests' harness.
 *
 * TEST(name) { ... } defines a test, which gets a fresh "arena".  A failed
 * check reports itself and ends that test.
 */
#ifndef UNIT_H
#define UNIT_H

#include "adabas/definition.h"

typedef void (*UnitTest)(AdaArena *arena);

extern void unit_register(const char *name, UnitTest test);
extern void unit_fail(const char *file, int line, const char *format, ...)
	ADA_PRINTF(3, 4) ADA_NORETURN;
extern void unit_skip(const char *reason) ADA_NORETURN;

#define TEST(name)                                                            \
	static void test_##name(AdaArena *arena);                                 \
	__attribute__((constructor)) static void register_##name(void)            \
	{                                                                         \
		unit_register(#name, test_##name);                                    \
	}                                                                         \
	static void test_##name(__attribute__((unused)) AdaArena *arena)

#define CHECK(condition)                                                      \
	((condition) ? (void) 0 : unit_fail(__FILE__, __LINE__, "%s", #condition))

/* For a call that fills in "error" when it fails. */
#define CHECK_OK(call, error)                                                 \
	((call) ? (void) 0                                                        \
			: unit_fail(__FILE__, __LINE__, "%s: %s %s", #call,               \
						(error).message, (error).detail))

#define CHECK_INT(actual, expected)                                           \
	unit_check_int(__FILE__, __LINE__, (int64_t) (actual),                    \
				   (int64_t) (expected))
#define CHECK_TEXT(actual, expected)                                          \
	unit_check_text(__FILE__, __LINE__, (actual), (expected))
#define CHECK_CONTAINS(text, part)                                            \
	unit_check_contains(__FILE__, __LINE__, (text), (part))

/* Compares AdaBytes with hexadecimal digits, which blanks may group. */
#define CHECK_HEX(actual, expected)                                           \
	unit_check_bytes(__FILE__, __LINE__, (actual), unit_hex(arena, (expected)))

extern void unit_check_int(const char *file, int line, int64_t actual,
						   int64_t expected);
extern void unit_check_text(const char *file, int line, const char *actual,
							const char *expected);
extern void unit_check_contains(const char *file, int line, const char *text,
								const char *part);
extern void unit_check_bytes(const char *file, int line, AdaBytes actual,
							 AdaBytes expected);

extern AdaBytes unit_hex(AdaArena *arena, const char *digits);

/* A finished FDT, from open-systems text and the name of a code page. */
extern AdaFdt *unit_fdt(AdaArena *arena, const char *text,
						const char *encoding);

/* A file of the third-party samples.  Skips the test if they are absent. */
extern AdaBytes unit_sample(AdaArena *arena, const char *path);

/* The same numbers for the same seed, from 0 to limit - 1. */
extern uint32_t unit_random(uint64_t *seed, uint32_t limit);

#endif /* UNIT_H */
