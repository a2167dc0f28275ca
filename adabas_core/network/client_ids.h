/*
 * client_ids.h
 *	  The command IDs of a client of ADATCP.
 */
#ifndef ADA_CLIENT_IDS_H
#define ADA_CLIENT_IDS_H

#include "command/session.h"

/*
 * The name under which the session knows a control block's command ID; empty
 * if there is none.  X'FFFFFFFF' is first replaced by a generated ID, and then
 * the result is true.
 */
extern bool ada_client_id_name(AdaSession *session,
							   uint8_t bytes[ADA_COMMAND_ID_LENGTH],
							   char name[ADA_ID_NAME_SIZE]);

extern bool ada_client_id_is_generated(const char *name);

/* Finds an ID in whichever file, and notes that it has been used. */
extern AdaCommandId *ada_client_id_use(AdaSession *session, const char *name);

/* Sees to it that so many more IDs fit the limits.  Fails with 46. */
extern bool ada_client_ids_make_room(AdaSession *session, int more,
									 AdaError *error);

#endif /* ADA_CLIENT_IDS_H */
