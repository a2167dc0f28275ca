/*
 * memory_store.c
 *	  store.h in memory: four sorted arrays.
 *
 * Writes show at once, except those of a fold, which must not see its own.
 */
#include "test/unit/memory_store.h"

#include <stdlib.h>

#include "adabas/call.h"
#include "index/merge.h"
#include "test/unit/unit.h"

typedef struct Row
{
	AdaBytes key;         /* empty for a record */
	AdaPosition position; /* the ISN for a record; 0 for a claim */
	AdaBytes first;       /* record, or directory */
	AdaBytes second;      /* lists */
	int64_t number;       /* sign, or a claim's ISN */
	bool is_added;        /* by the running fold */
	bool is_removed;
} Row;

typedef struct Table
{
	Row **rows;
	int count;
	int capacity;
} Table;

struct AdaStore
{
	AdaArena *arena;
	Table records;
	Table claims;
	Table blocks;
	Table changes;
	AdaIsn top_isn;
	AdaIsn busy_isn;
	bool is_folding;
	uint64_t changes_to_fold; /* a fold is shown no more than these */
};

/* Stands on a row, not an index, so that the table may change under it. */
struct AdaKeyScan
{
	AdaArena *arena;
	AdaStore *store;
	Table *table;
	AdaRange keys;
	AdaPosition low;
	AdaPosition high;
	bool descending;
	Row *current;
};

struct AdaRecordScan
{
	AdaKeyScan scan;
};

/* How many rows are before this place, or also at it? */
static int
count_before(const Table *table, AdaBytes key, AdaPosition position,
			 bool or_at)
{
	int low = 0;
	int high = table->count;

	while (low < high)
	{
		int middle = (low + high) / 2;
		const Row *row = table->rows[middle];
		int order = ada_bytes_compare(row->key, key);

		if (order == 0)
			order = (row->position > position) - (row->position < position);
		if (order < (int) or_at)
			low = middle + 1;
		else
			high = middle;
	}
	return low;
}

static Row *
find_row(const Table *table, AdaBytes key, AdaPosition position)
{
	int at = count_before(table, key, position, false);
	Row *row;

	if (at == table->count)
		return NULL;
	row = table->rows[at];
	if (row->position != position || ada_bytes_compare(row->key, key) != 0)
		return NULL;
	return row;
}

static void
add_row(AdaStore *store, Table *table, Row row)
{
	int at = count_before(table, row.key, row.position, true);
	Row *copy = ada_alloc(store->arena, sizeof(Row));

	*copy = row;
	copy->key = ada_bytes_copy(store->arena, row.key);
	copy->first = ada_bytes_copy(store->arena, row.first);
	copy->second = ada_bytes_copy(store->arena, row.second);
	copy->is_added = store->is_folding;
	ADA_RESERVE(store->arena, table->rows, table->capacity, table->count + 1);
	memmove(table->rows + at + 1, table->rows + at,
			sizeof(Row *) * (table->count++ - at));
	table->rows[at] = copy;
}

static void
remove_row(Table *table, AdaBytes key, AdaPosition position)
{
	int at = count_before(table, key, position, false);

	CHECK(find_row(table, key, position) != NULL);
	memmove(table->rows + at, table->rows + at + 1,
			sizeof(Row *) * (--table->count - at));
}

static AdaKeyScan *
open_scan(AdaStore *store, Table *table)
{
	AdaArena *arena = ada_arena_create(store->arena);
	AdaKeyScan *scan = ada_alloc(arena, sizeof(AdaKeyScan));

	scan->arena = arena;
	scan->store = store;
	scan->table = table;
	scan->high = UINT64_MAX;
	return scan;
}

static Row *
next_row(AdaKeyScan *scan)
{
	const Table *table = scan->table;
	const AdaRange *keys = &scan->keys;
	int first = count_before(table, keys->low.value,
							 keys->low.inclusive ? scan->low : UINT64_MAX,
							 !keys->low.inclusive);
	int end = count_before(table, keys->high.value,
						   keys->high.inclusive ? scan->high : 0,
						   keys->high.inclusive);
	int step = scan->descending ? -1 : 1;
	int at = scan->descending ? end - 1 : first;

	if (scan->current != NULL)
	{
		int same = count_before(table, scan->current->key,
								scan->current->position, false);
		int after = count_before(table, scan->current->key,
								 scan->current->position, true);

		at = scan->descending ? same - 1 : after;
		for (; same < after; same++)
		{
			if (table->rows[same] == scan->current)
				at = same + step;
		}
	}
	for (; at >= first && at < end; at += step)
	{
		if (!table->rows[at]->is_added)
			return scan->current = table->rows[at];
	}
	return NULL;
}

AdaKeyScan *
ada_store_open_blocks(AdaStore *store)
{
	return open_scan(store, &store->blocks);
}

AdaKeyScan *
ada_store_open_changes(AdaStore *store)
{
	return open_scan(store, &store->changes);
}

void
ada_store_close_keys(AdaKeyScan *scan)
{
	ada_arena_destroy(scan->arena);
}

void
ada_store_seek_keys(AdaKeyScan *scan, const AdaRange *keys, bool descending)
{
	scan->keys = *keys;
	scan->keys.low.value = ada_bytes_copy(scan->arena, keys->low.value);
	scan->keys.high.value = ada_bytes_copy(scan->arena, keys->high.value);
	scan->descending = descending;
	scan->current = NULL;
}

bool
ada_store_next_block(AdaKeyScan *scan, AdaBlock *block)
{
	const Row *row = next_row(scan);

	if (row != NULL)
		*block = (AdaBlock){row->key, row->position, row->first};
	return row != NULL;
}

bool
ada_store_next_change(AdaKeyScan *scan, AdaChange *change)
{
	const Row *row = next_row(scan);

	if (scan->store->is_folding && scan->store->changes_to_fold-- == 0)
		return false;
	if (row != NULL)
		*change = (AdaChange){row->key, row->position, (int) row->number};
	return row != NULL;
}

AdaBytes
ada_store_block_lists(AdaKeyScan *scan)
{
	return scan->current->second;
}

void
ada_store_add_changes(AdaStore *store, const AdaChange *changes, int count)
{
	for (int i = 0; i < count; i++)
		add_row(store, &store->changes,
				(Row){.key = changes[i].key,
					  .position = changes[i].position,
					  .number = changes[i].sign});
}

void
ada_store_add_block(AdaStore *store, const AdaBlock *block, AdaBytes lists)
{
	add_row(store, &store->blocks,
			(Row){.key = block->last_key,
				  .position = block->last_position,
				  .first = block->directory,
				  .second = lists});
}

void
ada_store_remove_current(AdaKeyScan *scan)
{
	CHECK(!scan->current->is_removed);
	scan->current->is_removed = true;
}

bool
ada_store_has_lists(AdaStore *store, const char *descriptor)
{
	(void) store;
	(void) descriptor;
	return true;
}

const struct AdaIsnList *
ada_store_readable(AdaStore *store)
{
	(void) store;
	return NULL;
}

AdaRecordScan *
ada_store_open_records(AdaStore *store)
{
	return (AdaRecordScan *) open_scan(store, &store->records);
}

void
ada_store_close_records(AdaRecordScan *scan)
{
	ada_store_close_keys(&scan->scan);
}

static bool
record_of_row(const Row *row, AdaRecord *record)
{
	if (row != NULL)
		*record = (AdaRecord){row->position, row->first};
	return row != NULL;
}

bool
ada_store_fetch_record(AdaRecordScan *scan, AdaIsn isn, AdaRecord *record)
{
	return record_of_row(find_row(scan->scan.table, ADA_EMPTY, isn), record);
}

void
ada_store_seek_records(AdaRecordScan *scan, AdaSequence sequence, AdaIsn low,
					   AdaIsn high)
{
	ada_store_seek_keys(&scan->scan,
						&(AdaRange){{ADA_EMPTY, true}, {ADA_EMPTY, true}},
						sequence == ADA_DESCENDING);
	scan->scan.low = sequence == ADA_PHYSICAL ? 0 : low;
	scan->scan.high = sequence == ADA_PHYSICAL ? ADA_MAX_ISN : high;
}

bool
ada_store_next_record(AdaRecordScan *scan, AdaRecord *record)
{
	return record_of_row(next_row(&scan->scan), record);
}

AdaHoldResult
ada_store_hold(AdaStore *store, AdaIsn isn, AdaHoldMode mode, bool wait,
			   AdaRecord *record)
{
	(void) mode;
	if (!record_of_row(find_row(&store->records, ADA_EMPTY, isn), record))
		return ADA_HOLD_GONE;
	return isn == store->busy_isn && !wait ? ADA_HOLD_BUSY : ADA_HELD;
}

AdaIsn
ada_store_next_isn(AdaStore *store)
{
	return store->top_isn < ADA_MAX_ISN ? ++store->top_isn : 0;
}

bool
ada_store_find_claim(AdaStore *store, AdaBytes key, AdaIsn *isn)
{
	const Row *row = find_row(&store->claims, key, 0);

	if (row != NULL)
		*isn = row->number;
	return row != NULL;
}

void
ada_store_visit_claims(AdaStore *store, AdaClaimVisitor visit, void *arg)
{
	for (int i = 0; i < store->claims.count; i++)
		visit(arg, store->claims.rows[i]->key, store->claims.rows[i]->number);
}

void
ada_store_add_claim(AdaStore *store, AdaBytes key, AdaIsn isn)
{
	add_row(store, &store->claims, (Row){.key = key, .number = isn});
}

void
ada_store_remove_claims(AdaStore *store, const AdaRange *keys)
{
	Table *claims = &store->claims;
	int first = count_before(claims, keys->low.value, 0, false);

	while (first < count_before(claims, keys->high.value, 0, false))
		remove_row(claims, claims->rows[first]->key, 0);
}

/* The changes of a store of its own. */
struct AdaSorter
{
	AdaStore store;
	int next;
	AdaDelta delta;
};

AdaSorter *
ada_store_open_sorter(AdaArena *arena)
{
	AdaArena *own = ada_arena_create(arena);
	AdaSorter *sorter = ada_alloc(own, sizeof(AdaSorter));

	sorter->store.arena = own;
	return sorter;
}

void
ada_store_close_sorter(AdaSorter *sorter)
{
	ada_arena_destroy(sorter->store.arena);
}

void
ada_store_sort(AdaSorter *sorter, const AdaChange *changes, int count)
{
	ada_store_add_changes(&sorter->store, changes, count);
}

bool
ada_store_next_sorted(AdaSorter *sorter, AdaChangeGroup *group)
{
	const Table *changes = &sorter->store.changes;

	for (sorter->delta.sum = 0;
		 sorter->delta.sum == 0 && sorter->next < changes->count;)
	{
		const Row *row = changes->rows[sorter->next];
		int end = count_before(changes, row->key, row->position, true);

		*group = (AdaChangeGroup){row->key, &sorter->delta, 1};
		sorter->delta.position = row->position;
		while (sorter->next < end)
			sorter->delta.sum +=
				(int32_t) changes->rows[sorter->next++]->number;
	}
	return sorter->delta.sum != 0;
}

int
ada_store_fetch_records(AdaRecordScan *scan, const AdaIsn *isns, int count,
						AdaRecord *records)
{
	count = ADA_MIN(count, 3);
	for (int i = 0; i < count; i++)
	{
		if (!ada_store_fetch_record(scan, isns[i], &records[i]))
			records[i].bytes = ADA_ABSENT;
	}
	return count;
}

bool
ada_store_write(AdaStore *store, const AdaWrite *write, int *conflict)
{
	AdaIsn isn = write->record.isn;

	*conflict = ADA_CONFLICT_ON_ISN;
	if (write->kind == ADA_INSERT &&
		find_row(&store->records, ADA_EMPTY, isn) != NULL)
		return false;
	for (*conflict = 0; *conflict < write->nclaims; (*conflict)++)
	{
		if (find_row(&store->claims, write->claims[*conflict], 0) != NULL)
			return false;
	}
	for (int i = 0; i < write->nreleases; i++)
		remove_row(&store->claims, write->releases[i], 0);
	for (int i = 0; i < write->nclaims; i++)
		add_row(store, &store->claims,
				(Row){.key = write->claims[i], .number = isn});
	if (write->kind == ADA_RECLAIM)
		return true;
	if (write->kind != ADA_INSERT)
		remove_row(&store->records, ADA_EMPTY, isn);
	if (write->kind != ADA_DELETE)
		add_row(store, &store->records,
				(Row){.key = ADA_EMPTY,
					  .position = isn,
					  .first = write->record.bytes});
	store->top_isn = ADA_MAX(store->top_isn, isn);
	return true;
}

AdaFile *
memory_file_create(AdaArena *arena, const AdaFdt *fdt, int number)
{
	AdaFile *file = ada_alloc(arena, sizeof(AdaFile));

	*file = (AdaFile){.fdt = fdt,
					  .store = ada_alloc(arena, sizeof(AdaStore)),
					  .number = number,
					  .work_memory = 16384};
	file->store->arena = arena;
	return file;
}

static void
commit(Table *table)
{
	int kept = 0;

	for (int i = 0; i < table->count; i++)
	{
		table->rows[i]->is_added = false;
		if (!table->rows[i]->is_removed)
			table->rows[kept++] = table->rows[i];
	}
	table->count = kept;
}

void
memory_file_fold(AdaFile *file, uint64_t limit)
{
	AdaStore *store = file->store;
	AdaArena *arena = ada_arena_create(store->arena);

	store->is_folding = true;
	store->changes_to_fold = limit;
	ada_fold(arena, store);
	store->is_folding = false;
	commit(&store->blocks);
	commit(&store->changes);
	ada_arena_destroy(arena);
}

int
memory_file_blocks(const AdaFile *file)
{
	return file->store->blocks.count;
}

int
memory_file_pending(const AdaFile *file)
{
	return file->store->changes.count;
}

void
memory_file_set_busy(AdaFile *file, AdaIsn isn)
{
	file->store->busy_isn = isn;
}

static AdaBytes
parse_value(AdaArena *arena, const AdaField *field, AdaBytes text)
{
	AdaBuffer stored = {.arena = arena};
	AdaInteger integer = 0;
	AdaNumber number;
	AdaError error;

	if (ada_bytes_equal(text, ada_bytes_of_string("~")))
		return ADA_ABSENT;
	if (ada_format_is_text(field->format))
	{
		CHECK_OK(ada_value_from_text(field, text, &stored, &error), error);
		return ada_buffer_bytes(&stored);
	}
	if (field->format == 'G')
		number =
			ada_number_of_double(strtod(ada_string_copy(arena, text), NULL));
	else
	{
		CHECK(text.length == 0 ||
			  ada_integer_parse(text, 0, &integer) == ADA_DECIMAL_EXACT);
		number = ada_number_of_integer(integer);
	}
	return ada_buffer_assign(&stored, ada_number_bytes(&number));
}

void
memory_builder_set(AdaArena *arena, const AdaFdt *fdt,
				   AdaRecordBuilder *builder, const char *fields)
{
	while (*fields != '\0')
	{
		const AdaField *field =
			ada_fdt_field(fdt, ada_string_copy(arena, ada_bytes(fields, 2)));
		int occurrence = 1;
		int number = 1;
		AdaError error;

		CHECK(field != NULL && fields[2] == '=');
		for (fields += 2; *fields != '\0' && *fields != ';';)
		{
			AdaBytes text = ada_bytes(fields + 1, strcspn(fields + 1, ",|;"));

			occurrence += *fields == '|';
			number = *fields == ',' ? number + 1 : 1;
			CHECK_OK(ada_builder_set(builder, field, occurrence, number,
									 parse_value(arena, field, text), &error),
					 error);
			fields += 1 + text.length;
		}
		fields += *fields == ';';
	}
}

AdaIsn
memory_file_add(AdaFile *file, AdaIsn isn, const char *fields)
{
	AdaArena *arena = ada_arena_create(file->store->arena);
	AdaRecordBuilder *builder = ada_builder_create(arena, file->fdt);
	AdaRecord written;
	AdaError error;

	memory_builder_set(arena, file->fdt, builder, fields);
	CHECK_OK(ada_writer_insert(
				 ada_writer_create(arena, file, (AdaWriterOptions){0}), isn,
				 builder, &written, &error),
			 error);
	ada_arena_destroy(arena);
	return written.isn;
}
