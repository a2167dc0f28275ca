/*
 * call.h
 *	  Direct calls: a control block and its buffers, as in Adabas.
 *
 * No file stays open between calls.  What a session remembers of a search or
 * a read is names, ISNs and values, from which the next call seeks again.
 */
#ifndef ADA_CALL_H
#define ADA_CALL_H

#include "command/result_list.h"
#include "command/writer.h"

#define ADA_MAX_USER_DATA_LENGTH 2000
#define ADA_UNLIMITED SIZE_MAX

/* Texts are UTF-8, and never NULL.  Buffers may be absent. */
typedef struct AdaCall
{
	const char *command;
	int file;
	AdaIsn isn;
	AdaIsn isn_lower_limit;
	uint32_t isn_quantity;
	const char *command_id;
	const char *options; /* letters, in any order */
	const char *additions1;
	const char *additions4;

	AdaBytes format_buffer;
	AdaBytes record_buffer;
	AdaBytes search_buffer;
	AdaBytes value_buffer;
	const AdaIsn *isn_buffer; /* for S9 */
	size_t isn_buffer_count;

	size_t record_room; /* bytes */
	size_t isn_room;    /* numbers */

	/* L2 and L3 begin at the record with this ISN, not after it. */
	bool starts_at_isn;
} AdaCall;

typedef struct AdaCallResult
{
	AdaError error; /* its response is 0 on success */
	AdaIsn isn;
	uint64_t quantity;
	AdaBytes record_buffer; /* absent if nothing was read */
	uint32_t *isn_buffer;   /* NULL if the command has none */
	size_t isn_count;
	const AdaResultList *list; /* all that a new search found; or NULL */
} AdaCallResult;

/* With multifetch, the ISN buffer has a count, then these for each record. */
enum
{
	ADA_FETCHED_LENGTH,
	ADA_FETCHED_RESPONSE,
	ADA_FETCHED_ISN,
	ADA_FETCHED_QUANTITY,
	ADA_FETCHED_WIDTH
};

typedef enum AdaAccess
{
	ADA_TO_READ,
	ADA_TO_HOLD,
	ADA_TO_UPDATE
} AdaAccess;

/* What calls need from the program around them, beyond store.h. */
typedef struct AdaCallHost AdaCallHost;

struct AdaCallHost
{
	/* The host closes it after the call.  Fails with 17 if there is none. */
	AdaFile *(*open_file)(AdaCallHost *host, int number, AdaAccess access,
						  AdaError *error);

	/* Tells a file from an earlier one that had its number. */
	uint64_t (*file_identity)(AdaCallHost *host, const AdaFile *file);

	/* Unwinds if the caller may not search or sort by the field. */
	void (*check_field)(AdaCallHost *host, const AdaFile *file,
						const AdaField *field);

	/* Has this transaction held the record for update, or written it? */
	bool (*is_held)(AdaCallHost *host, AdaFile *file, AdaIsn isn);

	/* The short names of the descriptors that couple two files. */
	bool (*find_coupling)(AdaCallHost *host, int file, int other_file,
						  char field[3], char other_field[3]);

	/* These commit with the transaction.  Data never written is absent. */
	AdaBytes (*read_user_data)(AdaCallHost *host, const char *user_id);
	void (*write_user_data)(AdaCallHost *host, const char *user_id,
							AdaBytes data);
	void (*write_checkpoint)(AdaCallHost *host, const char *user_id,
							 const char *name);
	void (*write_log)(AdaCallHost *host, AdaBytes data);

	AdaSystemValues system_values; /* op_user serves until OP names one */
	bool allows_refresh;           /* may E1 empty a file? */
};

/* One user's dealings with one database. */
typedef struct AdaSession AdaSession;

extern AdaSession *ada_session_create(AdaArena *arena);

/* Do the file lists of the last OP allow this?  Fails with 17 or 19. */
extern bool ada_session_allows(const AdaSession *session, int file,
							   AdaAccess access, AdaError *error);

/* The list under a command ID, until the session's next call; or NULL. */
extern const AdaResultList *ada_session_list(AdaSession *session,
											 uint64_t file_identity,
											 const char *command_id);

/* Replaces what a command ID stands for by a saved copy of the list. */
extern bool ada_session_save_list(AdaSession *session, uint64_t file_identity,
								  const char *command_id,
								  const AdaResultList *list, AdaError *error);

/* Stores user data, as ET does.  The commit itself is up to the host. */
extern bool ada_keep_user_data(AdaSession *session, AdaCallHost *host,
							   AdaBytes data, AdaError *error);

/*
 * The result lives in the arena.  A call that fails has changed no record,
 * and has not moved a read.
 */
extern bool ada_call(AdaArena *arena, AdaSession *session, AdaCallHost *host,
					 const AdaCall *call, AdaCallResult *result);

/* A call with no arguments, and no limit on what it returns. */
static inline AdaCall
ada_call_of(const char *command, int file)
{
	return (AdaCall){.command = command,
					 .file = file,
					 .command_id = "",
					 .options = "",
					 .additions1 = "",
					 .additions4 = "",
					 .record_room = ADA_UNLIMITED,
					 .isn_room = ADA_UNLIMITED};
}

#endif /* ADA_CALL_H */
