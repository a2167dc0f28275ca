/*
 * bytes.h
 *	  Views of bytes, and buffers and arrays that grow.
 */
#ifndef ADA_BYTES_H
#define ADA_BYTES_H

#include <string.h>

#include "adabas/host.h"

/* A view.  Absent (data is NULL) is not the same as empty. */
typedef struct AdaBytes
{
	const uint8_t *data;
	size_t length;
} AdaBytes;

#define ADA_ABSENT ((AdaBytes){NULL, 0})
#define ADA_EMPTY ((AdaBytes){(const uint8_t *) "", 0})

/* Bytes that grow.  To make one, set the arena and zero the rest. */
typedef struct AdaBuffer
{
	AdaArena *arena;
	uint8_t *data;
	size_t length;
	size_t capacity;
} AdaBuffer;

static inline AdaBytes
ada_bytes(const void *data, size_t length)
{
	return (AdaBytes){data, length};
}

static inline AdaBytes
ada_bytes_of_string(const char *string)
{
	return ada_bytes(string, strlen(string));
}

static inline AdaBytes
ada_bytes_after(AdaBytes bytes, size_t skipped)
{
	return ada_bytes(bytes.data + skipped, bytes.length - skipped);
}

/* Unsigned bytes from the left; a prefix sorts first. */
static inline int
ada_bytes_compare(AdaBytes a, AdaBytes b)
{
	size_t shared = ADA_MIN(a.length, b.length);
	int order = shared > 0 ? memcmp(a.data, b.data, shared) : 0;

	return order != 0 ? order : (a.length > b.length) - (a.length < b.length);
}

static inline bool
ada_bytes_equal(AdaBytes a, AdaBytes b)
{
	return a.length == b.length &&
		   (a.length == 0 || memcmp(a.data, b.data, a.length) == 0);
}

/* The copy is followed by a NUL.  Absent stays absent. */
extern AdaBytes ada_bytes_copy(AdaArena *arena, AdaBytes bytes);
extern char *ada_string_copy(AdaArena *arena, AdaBytes bytes);

extern void ada_buffer_grow(AdaBuffer *buffer, size_t more);

/* Makes room after the end and returns it; the length stays. */
static inline uint8_t *
ada_buffer_reserve(AdaBuffer *buffer, size_t more)
{
	if (buffer->data == NULL || buffer->capacity - buffer->length < more)
		ada_buffer_grow(buffer, more);
	return buffer->data + buffer->length;
}

/* Adds bytes for the caller to fill. */
static inline uint8_t *
ada_buffer_extend(AdaBuffer *buffer, size_t more)
{
	uint8_t *start = ada_buffer_reserve(buffer, more);

	buffer->length += more;
	return start;
}

/* The bytes must not lie in the buffer itself. */
static inline void
ada_buffer_append(AdaBuffer *buffer, AdaBytes bytes)
{
	if (bytes.length > 0)
		memcpy(ada_buffer_extend(buffer, bytes.length), bytes.data,
			   bytes.length);
}

static inline void
ada_buffer_append_string(AdaBuffer *buffer, const char *string)
{
	ada_buffer_append(buffer, ada_bytes_of_string(string));
}

static inline void
ada_buffer_append_byte(AdaBuffer *buffer, uint8_t byte)
{
	*ada_buffer_extend(buffer, 1) = byte;
}

static inline void
ada_buffer_fill(AdaBuffer *buffer, uint8_t byte, size_t count)
{
	memset(ada_buffer_extend(buffer, count), byte, count);
}

/* Never absent.  Valid until the buffer changes. */
static inline AdaBytes
ada_buffer_bytes(const AdaBuffer *buffer)
{
	return buffer->data ? ada_bytes(buffer->data, buffer->length) : ADA_EMPTY;
}

/* Replaces the contents, and returns them. */
static inline AdaBytes
ada_buffer_assign(AdaBuffer *buffer, AdaBytes bytes)
{
	buffer->length = 0;
	ada_buffer_append(buffer, bytes);
	return ada_buffer_bytes(buffer);
}

extern void ada_buffer_printf(AdaBuffer *buffer, const char *format, ...)
	ADA_PRINTF(2, 3);

/* The contents, with a NUL after them. */
extern const char *ada_buffer_string(AdaBuffer *buffer);

/* Seven bits to a byte, low-order first; the top bit says that more follow. */
static inline void
ada_buffer_append_varint(AdaBuffer *buffer, uint32_t number)
{
	uint8_t *out = ada_buffer_reserve(buffer, 5);

	for (; number >= 0x80; number >>= 7)
		*out++ = (uint8_t) (number | 0x80);
	*out++ = (uint8_t) number;
	buffer->length = out - buffer->data;
}

/* Consumes a varint of stored data. */
static inline uint32_t
ada_take_varint(AdaBytes *bytes)
{
	uint32_t number = 0;

	if (bytes->length > 0 && bytes->data[0] < 0x80)
	{
		bytes->length--;
		return *bytes->data++;
	}
	for (int shift = 0; shift < 32 && bytes->length > 0; shift += 7)
	{
		uint8_t byte = *bytes->data++;

		bytes->length--;
		number |= (uint32_t) (byte & 0x7F) << shift;
		if (byte < 0x80)
			return number;
	}
	ada_corrupted("number");
}

/* Consumes bytes of stored data. */
static inline AdaBytes
ada_take_bytes(AdaBytes *bytes, size_t length)
{
	AdaBytes taken = ada_bytes(bytes->data, length);

	if (length > bytes->length)
		ada_corrupted("length");
	*bytes = ada_bytes_after(*bytes, length);
	return taken;
}

#define ADA_REPLACEMENT_UTF8 "\xEF\xBF\xBD"

extern void *ada_array_grow(AdaArena *arena, void *items, size_t item_size,
							int *capacity, int needed);

/* Makes an array hold at least "needed" items.  New items are zeroed. */
#define ADA_RESERVE(arena, items, capacity, needed)                           \
	do                                                                        \
	{                                                                         \
		if ((needed) > (capacity))                                            \
			(items) = ada_array_grow((arena), (items), sizeof(*(items)),      \
									 &(capacity), (needed));                  \
	} while (0)

#endif /* ADA_BYTES_H */
