/*
 * remote.h
 *	  Reading a running Adabas.  Private to the files remote_*.c.
 */
#ifndef ADA_REMOTE_H
#define ADA_REMOTE_H

#include "command/command.h"

/* We call as the vendor's clients do on x86. */
extern const AdaConventions ada_remote_conventions;

/* A superdescriptor goes as its bytes. */
static inline char
ada_remote_format_of(const AdaField *field)
{
	return field->kind == ADA_SUPER ? 'A' : field->format;
}

#define ada_fail_reply(error, ...)                                            \
	(ada_error_set((error), ADA_RSP_PROTOCOL, "invalid reply from Adabas"),   \
	 ada_error_detail((error), __VA_ARGS__), false)

/*
 * remote_call.c
 */

/* A call with blank options and Additions 1, and no buffers. */
extern AdaFrame ada_remote_request(const char *command, int file);

/* Adds a buffer that is sent, or one for the reply to fill. */
extern void ada_remote_send(AdaFrame *request, char type, AdaBytes contents);
extern void ada_remote_expect(AdaFrame *request, char type, size_t size);

/* Connects and opens, unless the link has done so. */
extern bool ada_remote_open(AdaLink *link, AdaArena *arena, bool needs_zone,
							AdaError *error);

/*
 * Makes a call, and again with a larger record buffer while that is too short.
 * The reply lies in "space".  Any response but 0 is a failure.
 */
extern bool ada_remote_call(AdaLink *link, AdaFrame *request, AdaBuffer *space,
							AdaFrame *reply, AdaError *error);

/* What a reply has in a buffer; never absent. */
extern AdaBytes ada_remote_received(const AdaFrame *reply, char type);

/* Describes a response to a call, and returns false. */
extern bool ada_remote_fail(const AdaControlBlock *call, int response,
							int subcode, AdaError *error);

/* remote_definition.c: fills in a file of which the number is given. */
extern bool ada_remote_definition(AdaArena *arena, AdaLink *link,
								  AdaRemoteFile *file, AdaError *error);

/*
 * remote_search.c
 */
typedef struct AdaRemoteSearch
{
	AdaBuffer search; /* without the period */
	AdaBuffer values;
	AdaBuffer shown;
	int nterms;
	bool uses_descriptor; /* so that Adabas need not read every record */

	/* If it is one value or range of one field: */
	const AdaField *sole_field;
	bool is_one_value;
} AdaRemoteSearch;

/*
 * A search that finds at least all records that match, or NULL if Adabas
 * cannot narrow them.  The criterion's tests are not called.
 */
extern AdaRemoteSearch *ada_remote_search(AdaArena *arena,
										  const AdaRemoteRequest *request,
										  const AdaCriterion *criterion);

/* Likewise for the values that a histogram is to give. */
extern AdaRemoteSearch *ada_remote_bounds(AdaArena *arena,
										  const AdaRemoteRequest *request);

/* Does it stand for a comparison with a value that is not known yet? */
extern const char *ada_remote_unknown(const AdaRemoteRequest *request,
									  const AdaCriterion *criterion,
									  AdaComparator *comparator);

/*
 * remote_format.c
 */
typedef struct AdaRemoteFormat AdaRemoteFormat;

extern AdaRemoteFormat *ada_remote_format(AdaArena *arena,
										  const AdaRemoteRequest *request);

/*
 * An MU field in a PE group has to be asked for occurrence by occurrence.  So
 * a format buffer is good for records with up to some number of those.
 */
extern const char *ada_remote_format_buffer(AdaArena *arena,
											const AdaRemoteFormat *format,
											int occurrences);

extern size_t ada_remote_usual_length(const AdaRemoteFormat *format);
extern bool ada_remote_needs_zone(const AdaRemoteFormat *format);

/*
 * Consumes a record, and makes a stored one that is valid until the next.  If
 * it has more than *occurrences, raises those and gives an absent record.
 */
extern bool ada_remote_take_record(AdaRemoteFormat *format, AdaBytes *bytes,
								   int *occurrences, AdaBytes *stored,
								   AdaError *error);

/* Likewise for a value of the histogram's descriptor. */
extern bool ada_remote_take_value(AdaRemoteFormat *format, AdaBytes *bytes,
								  AdaBytes *stored, AdaError *error);

#endif /* ADA_REMOTE_H */
