/*
 * call.h
 *	  Direct calls: a control block and its buffers, as in Adabas, and the
 *	  frames in which they cross the network.
 *
 * No file stays open between calls.  What a session remembers of a search or
 * a read is names, ISNs and values, from which the next call seeks again.
 */
#ifndef ADA_CALL_H
#define ADA_CALL_H

#include "adabas/search.h"

/*
 * Writing records, with their index entries: the work of N1, N2, A1 and E1.
 * A write that fails has changed nothing.
 */

/* What system fields are filled with.  The texts are UTF-8. */
typedef struct AdaSystemValues
{
	AdaMoment time; /* UTC */
	const char *session_id;
	const char *op_user;
	const char *session_user;
	const char *job_name;
} AdaSystemValues;

typedef struct AdaWriter AdaWriter;

/* All of these may be zero. */
typedef struct AdaWriterOptions
{
	/* Without them, SY fields keep what they are given, as in a load. */
	const AdaSystemValues *system_values;

	/*
	 * Is shown each new or changed record before the store hears of it, and so
	 * before a duplicate can be found.  It may refuse the record.
	 */
	bool (*check)(void *arg, const AdaRecord *record, AdaError *error);
	void *check_arg;

	/*
	 * The file is new and empty, and only gets inserts.  Its lists are built
	 * at the end, which is much faster, but only then is a duplicate found.
	 */
	bool fills_new_file;
} AdaWriterOptions;

/* It serves any number of writes, and dies with the arena. */
extern AdaWriter *ada_writer_create(AdaArena *arena, AdaFile *file,
									AdaWriterOptions options);

/* Builds the lists of a new file.  Any other writer need not call this. */
extern bool ada_writer_finish(AdaWriter *writer, AdaError *error);

/*
 * ISN 0 asks for a new one.  *written is valid until the builder changes.
 * Fails with 113 if the ISN is taken, and with 198 if a unique value is.
 */
extern bool ada_writer_insert(AdaWriter *writer, AdaIsn isn,
							  AdaRecordBuilder *builder, AdaRecord *written,
							  AdaError *error);

/* "held" is what ada_store_hold returned last. */
extern bool ada_writer_update(AdaWriter *writer, const AdaRecord *held,
							  AdaRecordBuilder *builder, AdaRecord *written,
							  AdaError *error);
extern bool ada_writer_delete(AdaWriter *writer, const AdaRecord *held,
							  AdaError *error);

/*
 * Making a file equal to a source, and writing only what differs
 */

/* A record of the source that the file lacks, or has otherwise. */
typedef struct AdaDifference
{
	AdaRecord record; /* compressed; ISN 0 asks for a new one */
	bool is_new;
} AdaDifference;

/* A callback may unwind, but must not write to the file. */
typedef struct AdaSync AdaSync;

struct AdaSync
{
	const AdaField
		*key; /* a unique descriptor to match by; NULL for the ISN */
	bool deletes_missing;

	/*
	 * Gives the source's next record, or false at the end.  One that is bad
	 * has been rejected already, and has an ISN and a builder if they are
	 * known.
	 */
	bool (*next)(AdaSync *sync, AdaIsn *isn, AdaRecordBuilder **builder,
				 bool *is_bad);

	/* Is told that the record which "next" or "recall" gave last is bad. */
	void (*reject)(AdaSync *sync, AdaError *error);

	/* Keeps a difference for later, or refuses it.  "old" may be absent. */
	bool (*keep)(AdaSync *sync, const AdaDifference *difference, AdaBytes old,
				 AdaError *error);

	/* Gives those back in turn, then false, and then starts over. */
	bool (*recall)(AdaSync *sync, AdaDifference *difference);

	void (*before_delete)(AdaSync *sync);

	/* The outcome. */
	uint64_t inserted;
	uint64_t updated;
	uint64_t deleted;
	uint64_t unchanged;
	uint64_t spared; /* missing, but each may be one that was rejected */
};

/*
 * The caller keeps other writers out of the file, and undoes all writes if
 * this fails.
 */
extern bool ada_sync(AdaArena *arena, AdaFile *file, AdaSync *sync,
					 AdaError *error);

/*
 * What a search leaves behind: ISNs, ascending or sorted by descriptors
 */
typedef struct AdaResultList
{
	AdaIsnList *isns;
	AdaIsn *order; /* the same ISNs as sorted; NULL if they ascend */
} AdaResultList;

/* How far a list has been read.  0 is its start, in either direction. */
typedef uint64_t AdaResultPlace;

/* Copies out up to "room" ISNs, moves on, and returns how many. */
extern int ada_result_read(const AdaResultList *list, bool backward,
						   AdaResultPlace *place, AdaIsn *isns, int room);

/*
 * Direct calls
 */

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

	/* S9 leaves out an ISN that no record has, instead of failing. */
	bool skips_missing;

	/* ET, BT and RI succeed.  The caller commits, backs out or releases. */
	bool keeps_transactions;

	/* Set by ada_serve_call. */
	bool is_from_client;
	AdaConventions conventions; /* of the record and value buffers */
} AdaCall;

typedef struct AdaCallResult
{
	AdaError error; /* its response is 0 on success */
	AdaIsn isn;
	AdaIsn isn_lower_limit; /* option L moves it on */
	uint64_t quantity;
	bool met_end;           /* a multifetch has read all that there is */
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

/* It dies with the arena. */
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

/*
 * The result lives in the arena.  A call that fails has changed no record,
 * and has not moved a read.
 */
extern bool ada_call(AdaArena *arena, AdaSession *session, AdaCallHost *host,
					 const AdaCall *call, AdaCallResult *result);

/*
 * ADATCP, the protocol of Adabas for Linux and Windows.  network/frame.c draws
 * its frames.
 */
typedef enum AdaFrameType
{
	ADA_CONNECT = 1,
	ADA_CONNECT_REPLY,
	ADA_CONNECT_ERROR,
	ADA_DISCONNECT,
	ADA_DISCONNECT_REPLY,
	ADA_DISCONNECT_ERROR,
	ADA_DATA,
	ADA_DATA_REPLY,
	ADA_DATA_ERROR
} AdaFrameType;

/* What each side says of itself.  The texts are padded, not terminated. */
typedef struct AdaGreeting
{
	char version[16];
	char database_name[16];
	char user[8];
	char host[8];
	uint32_t process;
	uint32_t dbid;
	AdaMoment time;
	bool is_ascii;
	bool has_ieee_floats;
} AdaGreeting;

#define ADA_CONTROL_BLOCK_LENGTH 192

/* The ACBX.  Only the command is terminated. */
typedef struct AdaControlBlock
{
	char command[3];
	int response;
	int subcode;
	uint8_t command_id[ADA_COMMAND_ID_LENGTH];
	uint32_t dbid;
	uint32_t file;
	uint64_t isn;
	uint64_t isn_lower_limit;
	uint64_t isn_quantity;
	char options[8];
	char additions1[8];
	char additions4[8];
	char error_field[2];

	/* The block as it was read.  Writing takes all other fields from here. */
	uint8_t bytes[ADA_CONTROL_BLOCK_LENGTH];
} AdaControlBlock;

typedef struct AdaFrameBuffer
{
	char type;         /* F, R, S, V, I, M or another letter */
	uint64_t size;     /* the room that the client has */
	uint64_t sent;     /* in a reply: how much of it the request sent */
	AdaBytes contents; /* what this frame carries */
} AdaFrameBuffer;

#define ADA_MAX_FRAME_BUFFERS 32
#define ADA_MAX_FRAME_LENGTH ((size_t) 1000 * 1024 * 1024)

typedef struct AdaFrame
{
	size_t length; /* set by reading */
	AdaFrameType type;
	uint8_t connection_id[16];
	uint32_t error_code;
	bool little_endian;

	AdaGreeting greeting; /* of the three connect types */

	/* Of ADA_DATA and ADA_DATA_REPLY */
	AdaControlBlock block;
	AdaFrameBuffer buffers[ADA_MAX_FRAME_BUFFERS];
	int nbuffers;
} AdaFrame;

typedef enum AdaFrameState
{
	ADA_FRAME_WHOLE,
	ADA_FRAME_PARTIAL, /* try again with frame->length bytes */
	ADA_FRAME_MALFORMED
} AdaFrameState;

/*
 * Reads the frame at the front of some untrusted bytes, and points into them.
 * A frame of more than "limit" bytes counts as malformed.
 */
extern AdaFrameState ada_frame_read(AdaBytes bytes, size_t limit,
									AdaFrame *frame, AdaError *error);

/* Appends a frame. */
extern void ada_frame_write(const AdaFrame *frame, AdaBuffer *out);

/* A client's command IDs, and the ISNs in their lists, are limited. */
#define ADA_MAX_CLIENT_IDS 1000
#define ADA_MAX_CLIENT_ISNS (UINT64_C(64) * 1000 * 1000)

typedef struct AdaClientCall
{
	AdaFrame frame;       /* an ADA_DATA; becomes its reply */
	size_t reply_limit;   /* for the reply's length */
	const char *encoding; /* in which the client sees files in EBCDIC */

	/* What was done, for tracing and messages */
	AdaCall call;
	AdaCallResult result;
} AdaClientCall;

/*
 * Answers a client as Adabas for Linux and Windows would.  It is up to the
 * host to end the transaction after ET, BT and CL, and the holds after RI.
 */
extern void ada_serve_call(AdaArena *arena, AdaSession *session,
						   AdaCallHost *host, AdaClientCall *client);

/*
 * Reading a running Adabas.  Nothing here writes or holds a record.  After a
 * failure, the host must close the link.
 */
typedef struct AdaLink AdaLink;

/* A connection, for one read at a time.  The host sets the first three. */
struct AdaLink
{
	/* They fail with 148.  "receive" returns how much has come, or 0. */
	bool (*send)(AdaLink *link, AdaBytes bytes, AdaError *error);
	size_t (*receive)(AdaLink *link, uint8_t *room, size_t length,
					  AdaError *error);
	AdaGreeting greeting;

	uint64_t calls;
	uint8_t connection_id[16];
	bool is_open;
	bool has_zone;
	bool is_mainframe;
};

/* A read of a file that has only its number gives the rest but the FDT. */
typedef struct AdaRemoteFile
{
	int number;
	AdaBytes fdt_text; /* for ada_fdt_parse or ada_definition_read */
	bool is_in_ebcdic; /* so its text does not sort as it is sent */
	const AdaFdt *fdt; /* which the host makes of the text */
} AdaRemoteFile;

typedef struct AdaRemoteRequest
{
	const AdaRemoteFile *file;
	const AdaBufferStyle *style; /* if the read is only to be shown */

	/*
	 * For records.  More may come than match the criterion, which may be NULL.
	 * Fields that are not wanted read as empty; NULL wants them all.
	 */
	const AdaCriterion *criterion;
	const bool *is_wanted; /* by AdaField.index */

	/* For a histogram instead */
	const AdaField *descriptor;
	const AdaValueSet *values;

	int fetch_size;
	bool by_isn;     /* all records, in that order */
	bool descending; /* of the histogram */
} AdaRemoteRequest;

typedef struct AdaRemoteRead
{
	/* What it is going to send.  Only command and format are always set. */
	const char *command;
	const char *format_buffer;
	const char *search_buffer;
	const char *shown_values;
	const AdaField *descriptor;
	bool uses_index; /* so Adabas need not read every record */

	/* What it has read last */
	AdaRecord record;
	AdaListEntry entry;
	AdaRemoteFile file;
	bool has_ended;

	struct AdaRemoteState *state;
} AdaRemoteRead;

/* Makes no call.  What the request points to must last as long as the read. */
extern AdaRemoteRead *ada_remote_prepare(AdaArena *arena,
										 const AdaRemoteRequest *request);

/* False after a failure, and at the end, which sets has_ended. */
extern bool ada_remote_next(AdaRemoteRead *read, AdaLink *link,
							AdaError *error);

/* Releases the command ID, at the end or before it. */
extern bool ada_remote_release(AdaRemoteRead *read, AdaLink *link,
							   AdaError *error);

/*
 * The DBFIND of IMAGE databases, as a search of a descriptor
 */
typedef enum AdaDbfindStatus
{
	ADA_DBFIND_OK = 0,
	ADA_DBFIND_NO_ENTRY = 17,
	ADA_DBFIND_BAD_MODE = -31,
	ADA_DBFIND_BAD_ITEM = -52,
	ADA_DBFIND_BAD_ARGUMENT = -53
} AdaDbfindStatus;

typedef struct AdaDbfindRequest
{
	const AdaField *item;
	int mode;
	AdaBytes argument;
	char wildcard; /* in ASCII */
	bool wants_chain;
} AdaDbfindRequest;

/* The chain is in order of value, then of ISN, and has each record once. */
typedef struct AdaDbfindResult
{
	uint64_t quantity;
	AdaIsn last_isn;
	AdaIsn first_isn;
	AdaResultList chain; /* if it was wanted; empty if there is no entry */
} AdaDbfindResult;

/* With a negative status, the error says why. */
extern AdaDbfindStatus ada_dbfind(AdaArena *arena, AdaFile *file,
								  const AdaDbfindRequest *request,
								  AdaDbfindResult *result, AdaError *error);

#endif /* ADA_CALL_H */
