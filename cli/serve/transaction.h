/*
 * transaction.h
 *	  A client's transaction and holds, as a transaction of PostgreSQL.
 *
 * Each function returns ADA_RSP_OK, or the response that the client gets in
 * place of the call's own.
 */
#ifndef SERVE_TRANSACTION_H
#define SERVE_TRANSACTION_H

#include "adabas/call.h"

extern AdaResponse transaction_before_call(const AdaControlBlock *request);
extern AdaResponse transaction_after_call(const AdaControlBlock *request,
										  const AdaControlBlock *reply);

/* In place of that, if PostgreSQL has raised an error for the call. */
extern AdaResponse transaction_after_error(const AdaControlBlock *request,
										   AdaResponse response);

#endif /* SERVE_TRANSACTION_H */
