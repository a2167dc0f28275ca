/*
 * catalog.c
 *	  The directory of files, and each backend's cache of their definitions.
 *
 * adabas_store.files is treated like a system catalog: it is read in its
 * newest state, under a lock on the file, and a change to it invalidates the
 * relcache entry of the file's records.
 */
#include "postgres.h"

#include "access/genam.h"
#include "access/htup_details.h"
#include "access/table.h"
#include "access/xact.h"
#include "catalog/indexing.h"
#include "catalog/pg_type.h"
#include "miscadmin.h"
#include "storage/lmgr.h"
#include "utils/array.h"
#include "utils/builtins.h"
#include "utils/fmgroids.h"
#include "utils/hsearch.h"
#include "utils/inval.h"
#include "utils/memutils.h"
#include "utils/snapmgr.h"
#include "utils/syscache.h"

#include "base/options.h"
#include "store/catalog.h"
#include "store/relations.h"

enum
{
	FILES_DBID,
	FILES_FILE,
	FILES_FORMAT_VERSION,
	FILES_NAME,
	FILES_ENCODING,
	FILES_FDT,
	FILES_NAMES,
	FILES_IS_FROM_DDM,
	FILES_ENCODING_IS_ASSUMED,
	FILES_COLUMNS
};

/*
 * The column "names" has what an FDT cannot say: one row for each field, then
 * one for each of its aliases.
 */
enum
{
	NAMES_SHORT,
	NAMES_LONG,
	NAMES_SCALE,
	NAMES_NATURAL_TYPE,
	NAMES_POSITION,
	NAMES_COLUMNS
};

typedef struct CacheEntry
{
	FileId id;
	Oid records;
	bool is_valid;
	FileDefinition *definition;
} CacheEntry;

static HTAB *cache;
static uint64 last_generation;

static Relation
open_files(LOCKMODE mode)
{
	return open_shared_table("files", mode);
}

SysScanDesc
catalog_scan(Relation table, FileId id, Snapshot snapshot)
{
	ScanKeyData keys[2];

	ScanKeyInit(&keys[0], FILES_DBID + 1, BTEqualStrategyNumber, F_INT4EQ,
				Int32GetDatum(id.dbid));
	ScanKeyInit(&keys[1], FILES_FILE + 1, BTEqualStrategyNumber, F_INT4EQ,
				Int32GetDatum(id.number));
	return systable_beginscan(table, primary_key_of(table), true, snapshot,
							  lengthof(keys), keys);
}

/* A copy of a file's row, or NULL. */
static HeapTuple
find_row(Relation files, FileId id, Snapshot snapshot)
{
	SysScanDesc scan = catalog_scan(files, id, snapshot);
	HeapTuple row = heap_copytuple(systable_getnext(scan));

	systable_endscan(scan);
	return row;
}

static void
read_names(AdaFdt *fdt, Datum names)
{
	const AdaField *previous = NULL;
	Datum *cells;
	int count;

	deconstruct_array(DatumGetArrayTypeP(names), TEXTOID, -1, false,
					  TYPALIGN_INT, &cells, NULL, &count);
	for (Datum *row = cells; row + NAMES_COLUMNS <= cells + count;
		 row += NAMES_COLUMNS)
	{
		AdaField *field =
			ada_fdt_field(fdt, TextDatumGetCString(row[NAMES_SHORT]));
		const char *name =
			string_to_engine(TextDatumGetCString(row[NAMES_LONG]));

		if (field == NULL)
			ada_corrupted("definition");
		if (field == previous)
		{
			field->aliases =
				ada_resize(fdt->arena, (void *) field->aliases,
						   sizeof(char *) * (field->naliases + 1));
			field->aliases[field->naliases++] = name;
			continue;
		}
		field->long_name = name[0] != '\0' ? name : NULL;
		field->scale = pg_strtoint32(TextDatumGetCString(row[NAMES_SCALE]));
		field->natural_type = TextDatumGetCString(row[NAMES_NATURAL_TYPE])[0];
		field->position =
			pg_strtoint32(TextDatumGetCString(row[NAMES_POSITION]));
		if (field->scale < 0 || field->scale > ADA_MAX_DIGITS)
			ada_corrupted("definition");
		previous = field;
	}
}

static List *
add_name(List *cells, const AdaField *field, const char *name)
{
	char natural_type[] = {field->natural_type, '\0'};

	return list_concat(
		cells, list_make5(cstring_to_text(field->name),
						  cstring_to_text(
							  name != NULL ? string_from_engine(name) : ""),
						  cstring_to_text(psprintf("%d", field->scale)),
						  cstring_to_text(natural_type),
						  cstring_to_text(psprintf("%d", field->position))));
}

static Datum
write_names(const AdaFdt *fdt)
{
	int dimensions[] = {0, NAMES_COLUMNS};
	int lower_bounds[] = {1, 1};
	List *cells = NIL;
	Datum *datums;

	for (int i = 0; i < fdt->nfields; i++)
	{
		const AdaField *field = fdt->fields[i];

		cells = add_name(cells, field, field->long_name);
		for (int alias = 0; alias < field->naliases; alias++)
			cells = add_name(cells, field, field->aliases[alias]);
	}
	datums = palloc(sizeof(Datum) * list_length(cells));
	for (int i = 0; i < list_length(cells); i++)
		datums[i] = PointerGetDatum(list_nth(cells, i));
	dimensions[0] = list_length(cells) / NAMES_COLUMNS;
	return PointerGetDatum(construct_md_array(datums, NULL, 2, dimensions,
											  lower_bounds, TEXTOID, -1, false,
											  TYPALIGN_INT));
}

static AdaFdt *
fdt_of_row(FileId id, const Datum *values)
{
	AdaFdt *fdt = ada_fdt_create(current_arena());
	int version = DatumGetInt32(values[FILES_FORMAT_VERSION]);

	if (version != STORE_FORMAT_VERSION)
		ereport(ERROR, errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
				errmsg("Adabas file %d of database %d has storage format %d",
					   id.number, id.dbid, version),
				errdetail("This version of adabas_fdw reads format %d.",
						  STORE_FORMAT_VERSION),
				errhint("Install a newer version of adabas_fdw."));
	fdt->code_page =
		open_code_page(TextDatumGetCString(values[FILES_ENCODING]));
	parse_fdt(fdt, bytes_of_datum(values[FILES_FDT]));
	read_names(fdt, values[FILES_NAMES]);
	fdt->is_from_ddm = DatumGetBool(values[FILES_IS_FROM_DDM]);
	fdt->code_page_is_assumed =
		DatumGetBool(values[FILES_ENCODING_IS_ASSUMED]);
	finish_fdt(fdt);
	return fdt;
}

/* Allocates in the current context. */
static FileDefinition *
read_definition(FileId id, Snapshot snapshot)
{
	Relation files = open_files(AccessShareLock);
	HeapTuple row = find_row(files, id, snapshot);
	FileDefinition *definition = NULL;
	Datum values[FILES_COLUMNS];

	if (row != NULL)
	{
		deform_store_row(files, row, values, FILES_COLUMNS);
		definition = palloc0(sizeof(FileDefinition));
		definition->id = id;
		definition->generation = ++last_generation;
		definition->name = TextDatumGetCString(values[FILES_NAME]);
		definition->fdt = fdt_of_row(id, values);
		definition->xmin = HeapTupleHeaderGetXmin(row->t_data);
		definition->command = GetCurrentCommandId(false);
	}
	table_close(files, AccessShareLock);
	return definition;
}

AdaFdt *
catalog_read_fdt(FileId id, Snapshot snapshot)
{
	FileDefinition *definition = read_definition(id, snapshot);

	return definition != NULL ? definition->fdt : NULL;
}

static void
invalidate(Datum arg, Oid relid)
{
	HASH_SEQ_STATUS status;
	CacheEntry *entry;

	hash_seq_init(&status, cache);
	while ((entry = hash_seq_search(&status)) != NULL)
	{
		if (!OidIsValid(relid) || relid == entry->records)
			entry->is_valid = false;
	}
}

static CacheEntry *
cache_entry(FileId id)
{
	CacheEntry *entry;
	bool found;

	if (cache == NULL)
	{
		HASHCTL control = {.keysize = sizeof(FileId),
						   .entrysize = sizeof(CacheEntry)};

		cache =
			hash_create("Adabas files", 16, &control, HASH_ELEM | HASH_BLOBS);
		CacheRegisterRelcacheCallback(invalidate, (Datum) 0);
	}
	entry = hash_search(cache, &id, HASH_ENTER, &found);
	if (!found)
		*entry = (CacheEntry){.id = id};
	return entry;
}

static TransactionId
xmin_of_relation(Oid relid)
{
	HeapTuple row = SearchSysCache1(RELOID, ObjectIdGetDatum(relid));
	TransactionId xmin;

	if (!HeapTupleIsValid(row))
		elog(ERROR, "cache lookup failed for relation %u", relid);
	xmin = HeapTupleHeaderGetXmin(row->t_data);
	ReleaseSysCache(row);
	return xmin;
}

/* The file's records are locked. */
static void
refresh(CacheEntry *entry, Oid records)
{
	MemoryContext context =
		AllocSetContextCreate(CurrentMemoryContext, "Adabas file definition",
							  ALLOCSET_START_SMALL_SIZES);
	MemoryContext caller = MemoryContextSwitchTo(context);
	FileDefinition *definition;

	/* Someone may still be using the old one. */
	if (entry->definition != NULL)
		MemoryContextSetParent(GetMemoryChunkContext(entry->definition),
							   TopTransactionContext);
	*entry =
		(CacheEntry){.id = entry->id, .records = records, .is_valid = true};

	definition = read_definition(entry->id, SnapshotSelf);
	MemoryContextSwitchTo(caller);
	if (definition == NULL)
		return;
	relations_look_up(entry->id, definition->relations);
	definition->storage_xmin = xmin_of_relation(records);
	MemoryContextSetParent(context, CacheMemoryContext);
	entry->definition = definition;
}

const FileDefinition *
catalog_lock_file(FileId id, LOCKMODE mode)
{
	CacheEntry *entry = cache_entry(id);

	/*
	 * While we wait for the lock, the file may be dropped and created again.
	 */
	for (;;)
	{
		bool is_cached = entry->is_valid && entry->definition != NULL;
		Oid records =
			is_cached ? entry->records : relation_of_file(id, STORE_RECORDS);

		if (!OidIsValid(records))
			return NULL;
		LockRelationOid(records, mode);
		if (is_cached && entry->is_valid)
			return entry->definition;
		if (relation_of_file(id, STORE_RECORDS) == records)
		{
			refresh(entry, records);
			return entry->definition;
		}
		UnlockRelationOid(records, mode);
		entry->is_valid = false;
	}
}

List *
catalog_all_files(void)
{
	Relation files = open_files(AccessShareLock);
	SysScanDesc scan =
		systable_beginscan(files, primary_key_of(files), true, NULL, 0, NULL);
	List *ids = NIL;
	HeapTuple row;

	while ((row = systable_getnext(scan)) != NULL)
	{
		FileId *id = palloc(sizeof(FileId));
		Datum values[FILES_FILE + 1];

		deform_store_row(files, row, values, lengthof(values));
		*id = (FileId){DatumGetInt32(values[FILES_DBID]),
					   DatumGetInt32(values[FILES_FILE])};
		ids = lappend(ids, id);
	}
	systable_endscan(scan);
	table_close(files, AccessShareLock);
	return ids;
}

/* A table that is left over from a dropped file must not come to see a
 * stranger's. */
List *
catalog_numbers_in_use(int dbid)
{
	List *numbers = NIL;
	ListCell *cell;

	bound_tables(dbid, &numbers);
	foreach(cell, catalog_all_files())
	{
		const FileId *id = lfirst(cell);

		if (id->dbid == dbid)
			numbers = lappend_int(numbers, id->number);
	}
	return numbers;
}

static bool
try_to_reserve(FileId id, bool wait)
{
	LOCKTAG tag;

	SET_LOCKTAG_OBJECT(tag, MyDatabaseId, store_table_oid("files"), id.dbid,
					   id.number);
	if (OidIsValid(relation_of_file(id, STORE_RECORDS)) ||
		LockAcquire(&tag, ExclusiveLock, false, !wait) ==
			LOCKACQUIRE_NOT_AVAIL)
		return false;
	AcceptInvalidationMessages();
	return !OidIsValid(relation_of_file(id, STORE_RECORDS));
}

FileId
catalog_reserve(FileId id)
{
	List *in_use;

	if (id.number != 0)
	{
		if (!try_to_reserve(id, true))
			ereport(
				ERROR, errcode(ERRCODE_DUPLICATE_OBJECT),
				errmsg("Adabas file %d of database %d already exists",
					   id.number, id.dbid),
				errhint(
					"Give the option \"file\" alone to bind a table to it, or drop it with adabas_drop_file()."));
		return id;
	}

	in_use = catalog_numbers_in_use(id.dbid);
	for (id.number = 1; id.number <= MAX_FILE_NUMBER; id.number++)
	{
		CHECK_FOR_INTERRUPTS();
		if (!list_member_int(in_use, id.number) && try_to_reserve(id, false))
			return id;
	}
	ereport(ERROR, errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED),
			errmsg("Adabas database %d has no file number left", id.dbid));
}

static void
describe_fdt(const AdaFdt *fdt, Datum *values)
{
	AdaBuffer text = {.arena = current_arena()};

	ada_fdt_write(fdt, &text);
	values[FILES_ENCODING] = CStringGetTextDatum(fdt->code_page->name);
	values[FILES_FDT] = datum_of_bytes(ada_buffer_bytes(&text));
	values[FILES_NAMES] = write_names(fdt);
	values[FILES_IS_FROM_DDM] = BoolGetDatum(fdt->is_from_ddm);
	values[FILES_ENCODING_IS_ASSUMED] =
		BoolGetDatum(fdt->code_page_is_assumed);
}

void
catalog_insert(FileId id, const char *name, const AdaFdt *fdt)
{
	Relation files = open_files(RowExclusiveLock);
	Datum values[FILES_COLUMNS];

	values[FILES_DBID] = Int32GetDatum(id.dbid);
	values[FILES_FILE] = Int32GetDatum(id.number);
	values[FILES_FORMAT_VERSION] = Int32GetDatum(STORE_FORMAT_VERSION);
	values[FILES_NAME] = CStringGetTextDatum(name);
	describe_fdt(fdt, values);
	CatalogTupleInsert(files, form_store_row(files, values, FILES_COLUMNS));
	table_close(files, NoLock);
	CommandCounterIncrement();
}

void
catalog_update(FileId id, const AdaFdt *fdt)
{
	Relation files = open_files(RowExclusiveLock);
	HeapTuple row = find_row(files, id, SnapshotSelf);
	Datum values[FILES_COLUMNS];

	if (row == NULL)
		fail_missing_file(id);

	/* Its snapshot could no longer tell which inverted lists it sees. */
	if (IsolationUsesXactSnapshot() &&
		!TransactionIdIsCurrentTransactionId(
			HeapTupleHeaderGetXmin(row->t_data)) &&
		XidInMVCCSnapshot(HeapTupleHeaderGetXmin(row->t_data),
						  GetTransactionSnapshot()))
		ereport(
			ERROR, errcode(ERRCODE_T_R_SERIALIZATION_FAILURE),
			errmsg(
				"could not serialize access due to concurrent change of Adabas file %d",
				id.number));
	deform_store_row(files, row, values, FILES_COLUMNS);
	describe_fdt(fdt, values);
	CatalogTupleUpdate(files, &row->t_self,
					   form_store_row(files, values, FILES_COLUMNS));
	table_close(files, NoLock);
	CacheInvalidateRelcacheByRelid(relation_of_file(id, STORE_RECORDS));
	CommandCounterIncrement();
}

void
catalog_delete_rows(const char *name, FileId id)
{
	Relation table = open_shared_table(name, RowExclusiveLock);
	SysScanDesc scan = catalog_scan(table, id, SnapshotSelf);
	HeapTuple row;

	while ((row = systable_getnext(scan)) != NULL)
		CatalogTupleDelete(table, &row->t_self);
	systable_endscan(scan);
	table_close(table, NoLock);
	CommandCounterIncrement();
}
