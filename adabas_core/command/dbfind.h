/*
 * dbfind.h
 *	  The DBFIND of IMAGE databases, as a search of a descriptor.
 */
#ifndef ADA_DBFIND_H
#define ADA_DBFIND_H

#include "command/result_list.h"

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

#endif /* ADA_DBFIND_H */
