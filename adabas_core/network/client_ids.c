/*
 * client_ids.c
 *	  The command IDs of a client of ADATCP.
 *
 * The vendor's Go client has an ID generated for each read, and releases none.
 * So at the limits, the generated ID that has lain unused longest is dropped.
 * The session's list is kept in order of use, the latest first.
 */
#include "network/client_ids.h"

#include <stdio.h>

/* A generated ID is this mark and three digits to the base 64. */
#define GENERATED_MARK '~'

bool
ada_client_id_is_generated(const char *name)
{
	return name[0] == GENERATED_MARK;
}

AdaCommandId *
ada_client_id_use(AdaSession *session, const char *name)
{
	AdaCommandId **link = &session->command_ids;
	AdaCommandId *id;

	while (*link != NULL && strcmp((*link)->name, name) != 0)
		link = &(*link)->next;
	id = *link;
	if (id != NULL)
	{
		*link = id->next;
		id->next = session->command_ids;
		session->command_ids = id;
	}
	return id;
}

static void
generate(AdaSession *session, char name[ADA_ID_NAME_SIZE])
{
	do
	{
		uint32_t number = ++session->generated_ids;

		name[0] = GENERATED_MARK;
		for (int i = ADA_COMMAND_ID_LENGTH - 1; i > 0; i--, number /= 64)
			name[i] = (char) ('0' + number % 64);
		name[ADA_COMMAND_ID_LENGTH] = '\0';
	} while (ada_client_id_use(session, name) != NULL);
}

bool
ada_client_id_name(AdaSession *session, uint8_t bytes[ADA_COMMAND_ID_LENGTH],
				   char name[ADA_ID_NAME_SIZE])
{
	uint32_t number = ada_unsigned_read(bytes, ADA_COMMAND_ID_LENGTH, false);
	int length = number != 0 ? ADA_COMMAND_ID_LENGTH : 0;
	bool is_text = true;

	if (number == UINT32_MAX)
	{
		generate(session, name);
		memcpy(bytes, name, ADA_COMMAND_ID_LENGTH);
		return true;
	}
	while (length > 0 && bytes[length - 1] == ' ')
		length--;
	for (int i = 0; i < length; i++)
		is_text &= bytes[i] >= ' ' && bytes[i] <= '~';
	if (is_text)
		snprintf(name, ADA_ID_NAME_SIZE, "%.*s", length, (char *) bytes);
	else
		snprintf(name, ADA_ID_NAME_SIZE, "%08X", number);
	return false;
}

bool
ada_client_ids_make_room(AdaSession *session, int more, AdaError *error)
{
	for (;;)
	{
		const AdaCommandId *oldest = NULL;
		char name[ADA_ID_NAME_SIZE];
		uint64_t isns = 0;
		int count = 0;

		for (const AdaCommandId *id = session->command_ids; id != NULL;
			 id = id->next, count++)
		{
			if (id->progress.kind == ADA_PROGRESS_LIST)
				isns += ada_isns_count(id->progress.list.isns);
			if (ada_client_id_is_generated(id->name))
				oldest = id;
		}
		if (count + more <= ADA_MAX_CLIENT_IDS && isns < ADA_MAX_CLIENT_ISNS)
			return true;
		if (oldest == NULL)
			return ada_fail_because(
				error, ADA_RSP_TOO_MANY_IDS, ADA_CAUSE_LIMIT,
				"too many command IDs or listed ISNs are unreleased");
		memcpy(name, oldest->name, sizeof(name));
		ada_session_release(session, oldest->file_identity, name);
		session->has_dropped_id = true;
	}
}
