/*
 * command.h
 *	  One direct call at work.  Private to command/.
 */
#ifndef ADA_COMMAND_H
#define ADA_COMMAND_H

#include "command/session.h"

typedef struct AdaCommand
{
	AdaArena *arena;
	AdaSession *session;
	AdaCallHost *host;
	const AdaCall *call;
	AdaCallResult *result;
	AdaError *error;

	char id_name[ADA_ID_NAME_SIZE]; /* may be empty */
	AdaAccess access;
	AdaFile *file; /* NULL for a command that takes none */
	uint64_t file_identity;
	AdaReader *reader;

	AdaFormatBuffer *format; /* NULL if there is no format buffer */
	AdaBuffer record_buffer;
	AdaBuffer isn_buffer;
} AdaCommand;

static inline bool
ada_has_option(const AdaCommand *command, char letter)
{
	return strchr(command->call->options, letter) != NULL;
}

static inline bool
ada_fail_no_record(AdaError *error, const AdaFile *file, AdaIsn isn)
{
	return ada_fail(error, ADA_RSP_ISN, "file %d has no record with ISN %u",
					file->number, isn);
}

/* Drops blanks from both ends of an Additions field. */
extern AdaBytes ada_additions(const char *text);

/* Opens a file, if the session's file lists allow it. */
extern AdaFile *ada_command_open(AdaCommand *command, int number,
								 AdaAccess access);

/* The call's command ID, or NULL if the session does not know it. */
extern AdaCommandId *ada_command_id(const AdaCommand *command);

/* Makes it known, if need be.  The call must give one. */
extern AdaCommandId *ada_command_enter_id(const AdaCommand *command);

/* Holds a record, waiting for it or not as the options say. */
extern AdaHoldResult ada_command_hold(AdaCommand *command, AdaIsn isn,
									  AdaRecord *record);

/* Reads one record, holding it if the command does.  Fails with 113 or 145. */
extern bool ada_command_fetch(AdaCommand *command, AdaIsn isn,
							  AdaRecord *record);

/* Appends a record to the record buffer, if there is a format buffer. */
extern bool ada_command_put_record(AdaCommand *command,
								   const AdaRecord *record);

/* Under option L, moves past the piece.  Fails with 3 if there was none. */
extern bool ada_command_pass_piece(AdaCommand *command);

/* Returns bytes as the whole record buffer.  Fails with 53. */
extern bool ada_command_put_bytes(AdaCommand *command, AdaBytes bytes);

/* find.c */
extern bool ada_command_find(AdaCommand *command);
extern bool ada_command_find_coupled(AdaCommand *command);
extern bool ada_command_combine(AdaCommand *command);
extern bool ada_command_sort(AdaCommand *command);

/* coupling.c: what the search buffer, or S5, asks of the call's file. */
extern AdaCriterion *ada_command_criterion(AdaCommand *command);
extern AdaCriterion *ada_command_coupled_to(AdaCommand *command,
											int other_file, AdaIsn isn);

/* read.c */
extern bool ada_command_read_isn(AdaCommand *command);
extern bool ada_command_read_physical(AdaCommand *command);

/* Multifetch: can it begin?  May one more be read?  Note one that was. */
extern bool ada_multifetch_start(AdaCommand *command);
extern bool ada_multifetch_has_room(const AdaCommand *command);
extern void ada_multifetch_add(AdaCommand *command, size_t start, AdaIsn isn,
							   uint64_t quantity);

/*
 * Ends a read whose next record or value has failed, or was not there.  If
 * there are earlier ones, the call succeeds, and the next meets the failure.
 */
extern bool ada_multifetch_stop(AdaCommand *command, size_t start);

/* Gives records in turn.  "accept" says that the last one was delivered. */
typedef struct AdaRecordSource
{
	bool (*next)(void *arg, AdaRecord *record);
	void (*accept)(void *arg, AdaIsn isn);
	void *arg;
} AdaRecordSource;

/* Reads one record, or several with multifetch.  Fails with 3 at the end. */
extern bool ada_command_read_from(AdaCommand *command, AdaRecordSource source);

/* The read that the command ID stands for, or an empty one.  Fails with 21. */
extern bool ada_command_resume(AdaCommand *command, AdaProgressKind kind,
							   AdaProgress *progress);

/* Keeps the place after a success, and forgets it at the end. */
extern bool ada_command_suspend(AdaCommand *command, bool ok,
								const AdaProgress *progress);

/* read_logical.c */
extern bool ada_command_read_logical(AdaCommand *command);
extern bool ada_command_read_values(AdaCommand *command);

/* update.c */
extern bool ada_command_insert(AdaCommand *command);
extern bool ada_command_update(AdaCommand *command);
extern bool ada_command_delete(AdaCommand *command);
extern bool ada_command_hold_isn(AdaCommand *command);

/* control.c */
extern bool ada_command_open_session(AdaCommand *command);
extern bool ada_command_close_session(AdaCommand *command);
extern bool ada_command_end_transaction(AdaCommand *command);
extern bool ada_command_release(AdaCommand *command);
extern bool ada_command_read_user_data(AdaCommand *command);
extern bool ada_command_checkpoint(AdaCommand *command);
extern bool ada_command_write_log(AdaCommand *command);

/* call.c: the option letters that a command has; NULL for no such command. */
extern const char *ada_command_letters(const char *code);

/* read_definitions.c: the option that each bit stands for, from the highest.
 */
typedef uint32_t AdaOptionBits[8];

extern const AdaOptionBits ada_lf_field_bits;
extern const AdaOptionBits ada_lf_derived_bits;
extern const AdaOptionBits ada_lf_more_bits;
extern const AdaOptionBits ada_lf_time_bits;

/* Further bits among an entry's options. */
#define ADA_LF_MULTIPLE 0x20
#define ADA_LF_PERIODIC 0x08
#define ADA_LF_WITHOUT_HE 0x04

/* A flag of our own: the text comes in ASCII, but does not sort so. */
#define ADA_LF_SORTS_IN_EBCDIC 0x80

extern bool ada_command_read_definitions(AdaCommand *command);

#endif /* ADA_COMMAND_H */
