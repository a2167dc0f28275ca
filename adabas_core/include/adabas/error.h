/*
 * error.h
 *	  Adabas response codes, with words for the user.
 *
 * A function that can fail takes an AdaError, fills it in, and returns false
 * or NULL.  The texts are UTF-8 in PostgreSQL's message style: the message is
 * a lower-case phrase; detail and hint are sentences.
 */
#ifndef ADA_ERROR_H
#define ADA_ERROR_H

#include "adabas/bytes.h"

typedef enum AdaResponse
{
	ADA_RSP_OK = 0,
	ADA_RSP_END = 3,
	ADA_RSP_BACKED_OUT = 9,
	ADA_RSP_FILE = 17,
	ADA_RSP_READ_ONLY = 19,
	ADA_RSP_COMMAND_ID_INVALID = 20,
	ADA_RSP_COMMAND_ID_USE = 21,
	ADA_RSP_COMMAND = 22,
	ADA_RSP_SORT_ISN = 24,
	ADA_RSP_ISN_LOWER_LIMIT = 25,
	ADA_RSP_ADDITIONS1 = 28,
	ADA_RSP_FORMAT_SYNTAX = 40,
	ADA_RSP_FORMAT_CONTENT = 41,
	ADA_RSP_FORMAT_USE = 44,
	ADA_RSP_TOO_MANY_IDS = 46,
	ADA_RSP_RECORD_TOO_LONG = 49,
	ADA_RSP_OPEN_SYNTAX = 50,
	ADA_RSP_DATA = 52,
	ADA_RSP_BUFFER_TOO_SHORT = 53,
	ADA_RSP_CONVERSION = 55,
	ADA_RSP_DESCRIPTOR = 57,
	ADA_RSP_SEARCH_SYNTAX = 60,
	ADA_RSP_SEARCH_CONTENT = 61,
	ADA_RSP_SEARCH_LENGTH = 62,
	ADA_RSP_SEARCH_COMMAND_ID = 63,
	ADA_RSP_OPEN_SYSTEMS_DUPLICATE = 98,
	ADA_RSP_ISN = 113,
	ADA_RSP_REFRESH = 114,
	ADA_RSP_NOT_HELD = 144,
	ADA_RSP_HOLD_BUSY = 145,
	ADA_RSP_UNAVAILABLE = 148,
	ADA_RSP_DUPLICATE = 198,
	ADA_RSP_SECURITY = 200,
	ADA_RSP_PASSWORD_UNKNOWN = 201,
	ADA_RSP_PASSWORD_FILE = 202,
	ADA_RSP_PASSWORD_RECORD = 203,
	ADA_RSP_BUFFER_DESCRIPTION = 253,

	/* Adabas leaves these to its utilities, which have no response codes. */
	ADA_RSP_DEFINITION = 1000,
	ADA_RSP_EXPORT = 1001,

	/* The other end of a connection has broken the protocol. */
	ADA_RSP_PROTOCOL = 1002,

	/* The precompiler would refuse a statement of Native SQL. */
	ADA_RSP_STATEMENT = 1003
} AdaResponse;

/* Narrows a response, so that a host can pick its own error code. */
typedef enum AdaCause
{
	ADA_CAUSE_NONE = 0,
	ADA_CAUSE_TOO_LONG,
	ADA_CAUSE_OUT_OF_RANGE,
	ADA_CAUSE_NULL,
	ADA_CAUSE_DATE,
	ADA_CAUSE_CHARACTER,
	ADA_CAUSE_DUPLICATE,
	ADA_CAUSE_LIMIT,
	ADA_CAUSE_UNSUPPORTED,
	ADA_CAUSE_AMBIGUOUS_NAME,
	ADA_CAUSE_NO_FDT,
	ADA_CAUSE_FILE_ACCESS,
	ADA_CAUSE_BLANK_NUMBER,
	ADA_CAUSE_LETTER_SIGN
} AdaCause;

#define ADA_TEXT_SIZE 512

typedef struct AdaError
{
	AdaResponse response;
	int subcode;
	AdaCause cause;
	char field[3]; /* the short name of a duplicate's descriptor */
	char message[ADA_TEXT_SIZE];
	char detail[ADA_TEXT_SIZE];
	char hint[ADA_TEXT_SIZE];
} AdaError;

/* Receives what is worth a warning, but does not stop the work. */
typedef void (*AdaWarningSink)(void *arg, const AdaError *warning);

/* Starts an error afresh. */
extern void ada_error_set_because(AdaError *error, AdaResponse response,
								  AdaCause cause, const char *format, ...)
	ADA_PRINTF(4, 5);
extern void ada_error_detail(AdaError *error, const char *format, ...)
	ADA_PRINTF(2, 3);
extern void ada_error_hint(AdaError *error, const char *format, ...)
	ADA_PRINTF(2, 3);

#define ada_error_set(error, response, ...)                                   \
	ada_error_set_because((error), (response), ADA_CAUSE_NONE, __VA_ARGS__)

/* For "return ada_fail(...)". */
#define ada_fail(error, response, ...)                                        \
	(ada_error_set((error), (response), __VA_ARGS__), false)
#define ada_fail_because(error, response, cause, ...)                         \
	(ada_error_set_because((error), (response), (cause), __VA_ARGS__), false)

/* Bytes for a message, as in "40 40 0C"; a long run ends in "...". */
typedef struct AdaHex
{
	char text[64];
} AdaHex;

extern AdaHex ada_hex(AdaBytes bytes);

#endif /* ADA_ERROR_H */
