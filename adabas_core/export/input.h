/*
 * input.h
 *	  A window that slides over a stream of bytes.
 */
#ifndef ADA_INPUT_H
#define ADA_INPUT_H

#include "adabas/error.h"
#include "adabas/export.h"
#include "base/utf8.h"

struct AdaInput
{
	AdaBytes window; /* read, and not yet skipped */
	uint64_t offset; /* of the window in the stream */
	bool ended;      /* nothing follows the window */
	AdaError error;  /* why, if ada_input_failed */

	AdaReadFunction read;
	void *arg;
	AdaBuffer buffer;
};

/* The bytes are not copied. */
extern AdaInput *ada_input_of_bytes(AdaArena *arena, AdaBytes bytes);

extern void ada_input_fill(AdaInput *input, size_t wanted);

/*
 * The window, which has fewer than "wanted" bytes only at the end.  It is
 * valid until the next peek.  Memory grows with the bytes that arrive, never
 * with the number that was asked for.
 */
static inline AdaBytes
ada_input_peek(AdaInput *input, size_t wanted)
{
	if (input->window.length < wanted && !input->ended)
		ada_input_fill(input, wanted);
	return input->window;
}

static inline void
ada_input_skip(AdaInput *input, size_t length)
{
	input->window = ada_bytes_after(input->window, length);
	input->offset += length;
}

static inline bool
ada_input_failed(const AdaInput *input)
{
	return input->error.response != ADA_RSP_OK;
}

#endif /* ADA_INPUT_H */
