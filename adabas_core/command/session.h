/*
 * session.h
 *	  What lasts from one direct call to the next.  Private to command/.
 *
 * The host may unwind at any allocation, and the session lives on.  So state
 * is filled in first, and marked as present last.
 */
#ifndef ADA_SESSION_H
#define ADA_SESSION_H

#include "adabas/call.h"
#include "format/format_buffer.h"
#include "search/reader.h"
#include "search/search_buffer.h"

/* A client's command ID may have any bytes, and is then named in hex. */
#define ADA_ID_NAME_SIZE (2 * ADA_COMMAND_ID_LENGTH + 1)

typedef enum AdaProgressKind
{
	ADA_PROGRESS_NONE,
	ADA_PROGRESS_LIST,
	ADA_PROGRESS_PHYSICAL,
	ADA_PROGRESS_LOGICAL,
	ADA_PROGRESS_HISTOGRAM
} AdaProgressKind;

/* A list, or a read, and how far it has got. */
typedef struct AdaProgress
{
	AdaProgressKind kind;

	AdaResultList list;
	AdaResultPlace list_place;
	char made_by; /* the digit of its S command */
	bool is_saved;
	bool is_delivered; /* whole, so that a further search is a new one */

	AdaLogicalPlace place; /* of the last record or value */
	char descriptor[3];
	bool descending;
	bool was_reversed;
	bool was_told_of_end; /* by an entry of its last multifetch */
	AdaBytes search_buffer;
	AdaBytes value_buffer;
} AdaProgress;

/* What one command ID stands for in one file. */
typedef struct AdaCommandId
{
	struct AdaCommandId *next;
	char name[ADA_ID_NAME_SIZE];
	uint64_t file_identity;
	AdaArena *arena;
	AdaBytes formats[ADA_FORMAT_HISTOGRAM + 1]; /* by use */
	AdaArena *progress_arena;
	AdaProgress progress;
} AdaCommandId;

typedef enum AdaFileMode
{
	ADA_FILE_UNLISTED,
	ADA_FILE_ACCESS,
	ADA_FILE_UPDATE,
	ADA_FILE_EXCLUSIVE
} AdaFileMode;

typedef struct AdaListedFile
{
	int number; /* 0 for every file */
	AdaFileMode mode;
} AdaListedFile;

/* What OP has said. */
typedef struct AdaOpening
{
	AdaArena *arena;
	const char *user_id;
	AdaTimeZone *zone;
	AdaListedFile *files;
	int nfiles;
	int capacity;
	bool is_restricted; /* to the listed files */
} AdaOpening;

struct AdaSession
{
	AdaArena *arena;
	AdaCommandId *command_ids;
	AdaOpening opening;

	/* For a client of ADATCP */
	const AdaCodePage *ascii_page;
	const char *ascii_page_name;
	uint32_t generated_ids;
	bool has_dropped_id;
	uint32_t transactions;
};

/* Drops trailing blanks; fails with 20 if it is too long. */
extern bool ada_command_id_name(AdaBytes given,
								char name[ADA_COMMAND_ID_LENGTH + 1],
								AdaError *error);

extern AdaCommandId *ada_session_find(AdaSession *session,
									  uint64_t file_identity,
									  const char *name);
extern AdaCommandId *ada_session_enter(AdaSession *session,
									   uint64_t file_identity,
									   const char *name);

/* An empty name, and identity 0, match all. */
extern void ada_session_release(AdaSession *session, uint64_t file_identity,
								const char *name);

/* Stores a copy.  Its parts must not be the command ID's own. */
extern void ada_progress_set(AdaCommandId *id, const AdaProgress *progress);
extern void ada_progress_end(AdaCommandId *id);

extern AdaFileMode ada_session_file_mode(const AdaSession *session, int file);

extern const char *ada_session_user_id(const AdaSession *session,
									   const AdaCallHost *host);

/* Takes over the opening's arena, and releases all command IDs. */
extern void ada_session_reopen(AdaSession *session, const AdaOpening *opening);

/*
 * result_list.c: what a search leaves behind: ISNs, ascending or sorted by
 * descriptors.
 */

#define ADA_MAX_SORT_KEYS 3

extern AdaResultList ada_result_copy(AdaArena *arena,
									 const AdaResultList *list);

/* The place after an ISN, going forward.  False if the list lacks it. */
extern bool ada_result_place_after(const AdaResultList *list, AdaIsn isn,
								   AdaResultPlace *place);

/*
 * Sorts the ISNs that still have a record by the given fields, then by ISN.
 * An MU field counts with its lowest value, and no value is lowest of all.
 * With no fields, "descending" applies to the ISN.
 */
extern AdaResultList ada_result_sort(AdaArena *arena, AdaReader *reader,
									 const AdaIsnList *isns,
									 const AdaField *const *keys, int nkeys,
									 bool descending);

#endif /* ADA_SESSION_H */
