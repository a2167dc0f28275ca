/*
 * malloc_host.c
 *	  host.h on the C library, for programs that run outside the server.
 *
 * Every allocation is a block of its own, so that a sanitizer sees overruns.
 * A root arena has a NULL parent.
 */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "adabas/host.h"

/* A member of a circular list: precedes each allocation and each arena. */
typedef struct Link
{
	struct Link *previous;
	struct Link *next;
} Link;

typedef struct Release
{
	struct Release *next;
	void (*release)(void *);
	void *arg;
} Release;

struct AdaArena
{
	Link siblings;
	Link children;
	Link blocks;
	Release *releases;
};

static void
link_init(Link *link)
{
	link->previous = link->next = link;
}

static void
link_add(Link *list, Link *link)
{
	link->previous = list;
	link->next = list->next;
	list->next->previous = link;
	list->next = link;
}

static void
link_remove(Link *link)
{
	link->previous->next = link->next;
	link->next->previous = link->previous;
}

AdaArena *
ada_arena_create(AdaArena *parent)
{
	AdaArena *arena = calloc(1, sizeof(AdaArena));

	if (arena == NULL)
		ada_out_of_memory();
	link_init(&arena->siblings);
	link_init(&arena->children);
	link_init(&arena->blocks);
	if (parent != NULL)
		link_add(&parent->children, &arena->siblings);
	return arena;
}

void
ada_arena_reset(AdaArena *arena)
{
	Link *next;

	for (Link *child = arena->children.next; child != &arena->children;
		 child = next)
	{
		next = child->next;
		ada_arena_reset((AdaArena *) child);
		free(child);
	}
	link_init(&arena->children);
	for (; arena->releases != NULL; arena->releases = arena->releases->next)
		arena->releases->release(arena->releases->arg);
	for (Link *block = arena->blocks.next; block != &arena->blocks;
		 block = next)
	{
		next = block->next;
		free(block);
	}
	link_init(&arena->blocks);
}

void
ada_arena_destroy(AdaArena *arena)
{
	ada_arena_reset(arena);
	link_remove(&arena->siblings);
	free(arena);
}

void
ada_arena_on_release(AdaArena *arena, void (*release)(void *), void *arg)
{
	Release *entry = ada_alloc(arena, sizeof(Release));

	*entry = (Release){arena->releases, release, arg};
	arena->releases = entry;
}

void *
ada_resize(AdaArena *arena, void *pointer, size_t size)
{
	Link *block = pointer != NULL ? (Link *) pointer - 1 : NULL;

	if (size > SIZE_MAX / 2)
		ada_out_of_memory();
	if (block != NULL)
		link_remove(block);
	block = realloc(block, sizeof(Link) + size);
	if (block == NULL)
		ada_out_of_memory();
	link_add(&arena->blocks, block);
	return block + 1;
}

void *
ada_alloc(AdaArena *arena, size_t size)
{
	return memset(ada_resize(arena, NULL, size), 0, size);
}

/* A signal ends a standalone program, and its stack is the system's. */
void
ada_check_interrupts(void)
{
}

void
ada_check_stack_depth(void)
{
}

void
ada_out_of_memory(void)
{
	fputs("out of memory\n", stderr);
	exit(EXIT_FAILURE);
}

void
ada_corrupted(const char *what)
{
	fprintf(stderr, "stored %s is corrupted\n", what);
	abort();
}
