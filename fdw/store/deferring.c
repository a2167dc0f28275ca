/*
 * deferring.c
 *	  Keeping deferred index changes from being missed.
 *
 * A writer defers when its statement seems to hold nothing that searches the
 * file.  But a wrapper is not shown all of a statement: the WHERE clause of
 * COPY, say.  So whoever opens a file is checked against the writers that
 * defer.  A function that looks does so from the first row on, as a rule, and
 * that is in time to call the deferring off.
 */
#include "postgres.h"

#include "access/xact.h"
#include "lib/ilist.h"

#include "fdw/store/store_internal.h"

typedef struct Deferrer
{
	dlist_node node;
	AdaStore *store;
	SubTransactionId subtransaction; /* its memory may outlast an abort */
	MemoryContextCallback release;
} Deferrer;

static dlist_head deferrers = DLIST_STATIC_INIT(deferrers);

static void
forget_deferrer(void *arg)
{
	dlist_delete(&((Deferrer *) arg)->node);
}

void
store_defer_changes(AdaFile *file)
{
	AdaStore *store = file->store;
	Deferrer *deferrer = MemoryContextAlloc(store->context, sizeof(Deferrer));

	deferrer->store = store;
	deferrer->subtransaction = GetCurrentSubTransactionId();
	deferrer->release =
		(MemoryContextCallback){.func = forget_deferrer, .arg = deferrer};
	MemoryContextRegisterResetCallback(store->context, &deferrer->release);
	dlist_push_head(&deferrers, &deferrer->node);
	store->defers_changes = true;
}

/*
 * What has been deferred cannot be written from here: we may be in a
 * subtransaction, and its rollback would take the changes with it.
 */
void
store_check_deferrers(const AdaStore *reader)
{
	FileId id = reader->definition->id;
	dlist_iter iterator;

	dlist_foreach(iterator, &deferrers)
	{
		Deferrer *deferrer = dlist_container(Deferrer, node, iterator.cur);
		AdaStore *writer = deferrer->store;

		if (!SubTransactionIsActive(deferrer->subtransaction) ||
			writer->definition->id.dbid != id.dbid ||
			writer->definition->id.number != id.number ||
			reader->snapshot->curcid <= writer->command)
			continue;
		if (writer->deferred != NULL)
			ereport(
				ERROR,
				(errcode(ERRCODE_OBJECT_IN_USE),
				 errmsg(
					 "cannot use Adabas file %d in the middle of a large write to it",
					 id.number),
				 errdetail(
					 "The statement has put off its changes to the inverted lists."),
				 errhint(
					 "Write the rows with INSERT ... SELECT, and call the function there.")));
		writer->defers_changes = false;
	}
}
