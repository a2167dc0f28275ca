/*
 * bytes.c
 *	  Views of bytes, and buffers and arrays that grow.
 */
#include "adabas/bytes.h"

#include <limits.h>
#include <stdarg.h>
#include <stdio.h>

char *
ada_string_copy(AdaArena *arena, AdaBytes bytes)
{
	char *copy = ada_alloc(arena, bytes.length + 1);

	if (bytes.length > 0)
		memcpy(copy, bytes.data, bytes.length);
	return copy;
}

AdaBytes
ada_bytes_copy(AdaArena *arena, AdaBytes bytes)
{
	if (bytes.data == NULL)
		return bytes;
	return ada_bytes(ada_string_copy(arena, bytes), bytes.length);
}

void
ada_buffer_grow(AdaBuffer *buffer, size_t more)
{
	size_t capacity = ADA_MAX(buffer->capacity * 2, 64);

	if (more > SIZE_MAX / 4 - buffer->length)
		ada_out_of_memory();
	capacity = ADA_MAX(capacity, buffer->length + more);
	buffer->data = ada_resize(buffer->arena, buffer->data, capacity);
	buffer->capacity = capacity;
}

void
ada_buffer_printf(AdaBuffer *buffer, const char *format, ...)
{
	size_t room = 32;

	for (;;)
	{
		char *out = (char *) ada_buffer_reserve(buffer, room);
		va_list args;
		int length;

		va_start(args, format);
		length = vsnprintf(out, room, format, args);
		va_end(args);
		if (length < 0)
			ada_out_of_memory();
		if ((size_t) length < room)
		{
			buffer->length += length;
			return;
		}
		room = (size_t) length + 1;
	}
}

const char *
ada_buffer_string(AdaBuffer *buffer)
{
	*ada_buffer_reserve(buffer, 1) = '\0';
	return (const char *) buffer->data;
}

void *
ada_array_grow(AdaArena *arena, void *items, size_t item_size, int *capacity,
			   int needed)
{
	int grown;

	if (needed > INT_MAX / 2)
		ada_out_of_memory();
	grown = ADA_MAX(ADA_MAX(*capacity * 2, 4), needed);
	items = ada_resize(arena, items, item_size * grown);
	memset((char *) items + item_size * *capacity, 0,
		   item_size * (grown - *capacity));
	*capacity = grown;
	return items;
}
