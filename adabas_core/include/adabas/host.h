/*
 * host.h
 *	  What the engine needs from the program around it: memory and interrupts.
 *
 * The host supplies these functions at link time, as it does those of
 * store.h.  Any of them may unwind instead of returning, so whatever the
 * engine owns hangs off an arena and dies with it.
 */
#ifndef ADA_HOST_H
#define ADA_HOST_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define ADA_NORETURN __attribute__((noreturn))
#define ADA_PRINTF(string, first)                                             \
	__attribute__((format(gnu_printf, string, first)))
#ifdef __clang__
#undef ADA_PRINTF
#define ADA_PRINTF(string, first)                                             \
	__attribute__((format(printf, string, first)))
#endif

#define ADA_LENGTHOF(array) ((int) (sizeof(array) / sizeof((array)[0])))
#define ADA_MIN(a, b) ((a) < (b) ? (a) : (b))
#define ADA_MAX(a, b) ((a) > (b) ? (a) : (b))

typedef struct AdaArena AdaArena;

/* Resetting or destroying an arena destroys its children. */
extern AdaArena *ada_arena_create(AdaArena *parent);
extern void ada_arena_reset(AdaArena *arena);
extern void ada_arena_destroy(AdaArena *arena);

/* Calls release(arg) once, just before the arena's memory goes. */
extern void ada_arena_on_release(AdaArena *arena, void (*release)(void *),
								 void *arg);

/* Zeroed, aligned to eight bytes, never NULL. */
extern void *ada_alloc(AdaArena *arena, size_t size);

/* Like realloc: the pointer may be NULL, and new space is not zeroed. */
extern void *ada_resize(AdaArena *arena, void *pointer, size_t size);

/* Called in every loop whose length the data decides. */
extern void ada_check_interrupts(void);

/* Called by recursive functions. */
extern void ada_check_stack_depth(void);

/* A library's own allocator failed. */
extern void ada_out_of_memory(void) ADA_NORETURN;

/* Stored bytes break their format; "what" names the structure. */
extern void ada_corrupted(const char *what) ADA_NORETURN;

#endif /* ADA_HOST_H */
