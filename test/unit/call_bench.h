/*
 * call_bench.h
 *	  A database in memory, for the tests of direct calls.
 *
 * The macros take a command, then initializers for an AdaCall, whose file is 1
 * unless they say otherwise.  They need "bench" and "arena".
 */
#ifndef CALL_BENCH_H
#define CALL_BENCH_H

#include "adabas/call.h"
#include "test/unit/memory_store.h"
#include "test/unit/unit.h"

#define BENCH_FILES 17

typedef struct Bench
{
	AdaCallHost host;
	AdaArena *arena;
	AdaSession *session;
	AdaFile *files[BENCH_FILES + 1]; /* by number */
	AdaIsn held;
	AdaBuffer journal; /* of what the host was asked to keep or give */
	AdaCallResult result;
} Bench;

/* call_bench.c lists its records. */
extern Bench *bench_create(AdaArena *arena, const char *encoding);

extern AdaResponse bench_call(Bench *bench, const AdaCall *call);

/* Repeats a call until response 3.  Lists ISNs, or L9's ISN=VALUExCOUNT. */
extern const char *bench_drain(Bench *bench, const AdaCall *call);

/* The buffers of the last call, as text. */
extern const char *bench_record(const Bench *bench);
extern const char *bench_isns(const Bench *bench);

/* A test's initializers override the defaults before them. */
#pragma GCC diagnostic ignored "-Woverride-init"

#define BENCH_CALL(...)                                                       \
	(&(AdaCall){.file = 1,                                                    \
				.command_id = "",                                             \
				.options = "",                                                \
				.additions1 = "",                                             \
				.additions4 = "",                                             \
				.record_room = ADA_UNLIMITED,                                 \
				.isn_room = ADA_UNLIMITED,                                    \
				.command = __VA_ARGS__})
#define CALL(...) bench_call(bench, BENCH_CALL(__VA_ARGS__))
#define DRAIN(...) bench_drain(bench, BENCH_CALL(__VA_ARGS__))

#define FORMAT(text) .format_buffer = ada_bytes_of_string(text)
#define RECORD(text) .record_buffer = ada_bytes_of_string(text)
#define SEARCH(text, hex)                                                     \
	.search_buffer = ada_bytes_of_string(text),                               \
	.value_buffer = unit_hex(arena, hex)

#endif /* CALL_BENCH_H */
