/*
 * stored_test.c
 *	  The stored bytes, which must be the same on every machine.
 *
 * The expected bytes follow from the layouts in record_builder.c, number.h,
 * key.h, block.c and isn_list.c, and from Roaring's format specification.
 */
#include "index/entries.h"
#include "index/isn_list.h"
#include "test/unit/memory_store.h"
#include "test/unit/unit.h"

static const char definitions[] =
	"1,AA,4,A,DE\n1,AB,4,F,DE\n1,AC,15,P,DE\n1,AD,8,G,DE\n1,AE,4,G,DE\n"
	"1,AF,2,B,DE\n1,AG,4,W,DE\n1,AH,2,U,DE,NC\n1,AI,250,A\nSP=AA(1,1),AB(1,4)";

static const char fields[] =
	"AA=Ä;AB=-300;AC=18446744073709551616;AF=32769;AG=ä";

/* With 1.5 and -2 for the floats, and 200 bytes in AI. */
static AdaBytes
sample_record(AdaArena *arena, const AdaFdt *fdt)
{
	static const char *const floats[][2] = {{"AD", "3FF8000000000000"},
											{"AE", "C0000000"}};
	AdaRecordBuilder *builder = ada_builder_create(arena, fdt);
	AdaBytes record;
	AdaError error;

	memory_builder_set(arena, fdt, builder, fields);
	for (int i = 0; i < ADA_LENGTHOF(floats); i++)
		CHECK_OK(ada_builder_import(builder, ada_fdt_field(fdt, floats[i][0]),
									1, 1, 'G', &ada_default_conventions,
									unit_hex(arena, floats[i][1]), &error),
				 error);
	CHECK_OK(ada_builder_set(builder, ada_fdt_field(fdt, "AI"), 1, 1,
							 ada_bytes(ada_alloc(arena, 200), 200), &error),
			 error);
	CHECK_OK(ada_builder_compress(builder, &record, &error), error);
	return record;
}

TEST(stored_record)
{
	AdaBytes record =
		sample_record(arena, unit_fdt(arena, definitions, "IBM273"));

	record.length -= 200;
	CHECK_HEX(record, "01 4A  02 FED4  09 010000000000000000  02 3FF8  01 C0"
					  "03 008001  02 C3A4  C1  C0 C801");
}

TEST(stored_keys)
{
	static const char *const keys[] = {"2323 01",
									   "4141 01 4A",
									   "4142 01 7E FED4",
									   "4143 01 89 010000000000000000",
									   "4144 01 BFF8000000000000",
									   "4145 01 3FFFFFFFFFFFFFFF",
									   "4146 01 83 008001",
									   "4147 01 C3A4",
									   "4148 02",
									   "5350 01 4A FFFFFED4"};
	const AdaFdt *fdt = unit_fdt(arena, definitions, "IBM273");
	AdaBuffer claim = {.arena = arena};
	AdaEntries entries;
	AdaError error;

	ada_entries_init(&entries, arena);
	CHECK_OK(ada_entries_of_record(&entries, fdt, NULL,
								   sample_record(arena, fdt), &error),
			 error);
	CHECK_INT(entries.all.count, ADA_LENGTHOF(keys));
	for (int i = 0; i < ADA_LENGTHOF(keys); i++)
		CHECK_HEX(entries.all.items[i].key, keys[i]);
	ada_claim_append(&claim, (AdaEntryKey){entries.all.items[1].key, 258});
	CHECK_HEX(ada_buffer_bytes(&claim), "4141 01 4A 0102");
}

TEST(stored_block)
{
	AdaFile *file = memory_file_create(
		arena, unit_fdt(arena, "1,GA,PE\n2,AA,1,A,DE", "UTF-8"), 1);
	AdaKeyScan *scan;
	AdaBlock block;

	memory_file_add(file, 5, "AA=A|B");
	memory_file_add(file, 305, "AA=A");
	memory_file_fold(file, UINT64_MAX);
	scan = ada_store_open_blocks(file->store);
	ada_store_seek_keys(scan, &ada_all_keys, false);
	CHECK(ada_store_next_block(scan, &block));
	CHECK_HEX(block.directory, "03 232301 00 02 03");
	CHECK_HEX(ada_store_block_lists(scan), "05 AC02");
	CHECK(ada_store_next_block(scan, &block));
	CHECK_HEX(block.directory, "04 41410141 01 02 03  04 41410142 02 01 01");
	CHECK_HEX(ada_store_block_lists(scan), "05 AC02  05");
	CHECK_HEX(block.last_key, "41410142");
	CHECK_INT(block.last_position, INT64_C(0x200000005));
	ada_store_close_keys(scan);
}

/* Ascending ISNs, and the bytes that they should be stored as. */
typedef struct Sample
{
	AdaArena *arena;
	AdaIsn *isns;
	int count;
	int capacity;
	AdaBuffer bytes;
} Sample;

static void
add_isns(Sample *sample, AdaIsn first, int count, int step)
{
	ADA_RESERVE(sample->arena, sample->isns, sample->capacity,
				sample->count + count);
	for (int i = 0; i < count; i++)
		sample->isns[sample->count++] = first + (AdaIsn) i * step;
}

static void
expect(Sample *sample, const char *hex, int times)
{
	for (AdaBytes bytes = unit_hex(sample->arena, hex); times > 0; times--)
		ada_buffer_append(&sample->bytes, bytes);
}

/* Numbers of two bytes, each followed by the same other bytes. */
static void
expect_series(Sample *sample, int count, int step, const char *after_each)
{
	for (int i = 0; i < count; i++)
	{
		ada_buffer_append_byte(&sample->bytes, i * step % 256);
		ada_buffer_append_byte(&sample->bytes, i * step / 256);
		expect(sample, after_each, 1);
	}
}

/* The ISNs give the bytes, and every reader gets the ISNs from the bytes. */
static void
check_sample(Sample *sample)
{
	AdaArena *arena = sample->arena;
	AdaBytes bytes = ada_buffer_bytes(&sample->bytes);
	size_t size = sizeof(AdaIsn) * sample->count;
	AdaIsn *isns = ada_alloc(arena, size);
	AdaIsnCollector *collector = ada_collector_create(arena);
	AdaIsnList *list = ada_isns_create(arena);
	AdaBuffer stored = {.arena = arena};

	/* A list can begin at any address. */
	ada_buffer_append_byte(&stored, 0);
	ada_isns_store(sample->isns, sample->count, &stored);
	unit_check_bytes(__FILE__, __LINE__,
					 ada_bytes_after(ada_buffer_bytes(&stored), 1), bytes);
	bytes.data = stored.data + 1;

	ada_isns_load(bytes, sample->count, isns);
	CHECK(memcmp(isns, sample->isns, size) == 0);

	ada_collector_add_stored(collector, bytes, sample->count);
	ada_collector_finish(collector, list);
	CHECK_INT(ada_isns_count(list), sample->count);
	ada_isns_read(list, 0, false, memset(isns, 0, size), sample->count);
	CHECK(memcmp(isns, sample->isns, size) == 0);
	CHECK_INT(ada_isns_count_stored(bytes, sample->count, list),
			  sample->count);

	CHECK(!ada_bitmap_read(bytes, sample->count - 1, isns));
	for (; bytes.length > 0; bytes.length = bytes.length * 7 / 8)
		CHECK(!ada_bitmap_read(ada_bytes(bytes.data, bytes.length - 1),
							   sample->count, isns));
	sample->count = 0;
	sample->bytes.length = 0;
}

TEST(stored_isn_lists)
{
	Sample sample = {.arena = arena, .bytes.arena = arena};

	/* The longest list of distances */
	add_isns(&sample, 300, 127, 1);
	add_isns(&sample, ADA_MAX_ISN, 1, 1);
	expect(&sample, "AC02", 1);
	expect(&sample, "01", 126);
	expect(&sample, "D4FCFFFF0F", 1);
	check_sample(&sample);

	/* The shortest bitmap, and the longest array */
	add_isns(&sample, 0x01020000, 129, 3);
	expect(&sample, "3A300000 01000000 0201 8000 10000000", 1);
	expect_series(&sample, 129, 3, "");
	check_sample(&sample);
	add_isns(&sample, 0x10000, 4096, 2);
	expect(&sample, "3A300000 01000000 0100 FF0F 10000000", 1);
	expect_series(&sample, 4096, 2, "");
	check_sample(&sample);

	/* The smallest bitset */
	add_isns(&sample, 1, 4097, 4);
	expect(&sample, "3A300000 01000000 0000 0010 10000000", 1);
	expect(&sample, "22", 2048);
	expect(&sample, "02", 1);
	expect(&sample, "00", 8192 - 2049);
	check_sample(&sample);

	/* Runs, one of them a whole container */
	add_isns(&sample, 1, 300, 1);
	add_isns(&sample, 0xFFFE, 2 + 65536, 1);
	expect(
		&sample,
		"3B30 0100 03 0000 2D01 0100 FFFF  0200 0100 2B01 FEFF 0100  0100 0000 FFFF",
		1);
	check_sample(&sample);

	/* From four containers on there are offsets.  Two ISNs are no run. */
	add_isns(&sample, 7, 2, 1);
	add_isns(&sample, 0x10007, 3, 1);
	add_isns(&sample, 0x20000, 32768, 2);
	add_isns(&sample, ADA_MAX_ISN, 1, 1);
	expect(&sample,
		   "3B30 0300 02 0000 0100 0100 0200 0200 FF7F FFFF 0000"
		   "25000000 29000000 2F000000 2F200000  0700 0800  0100 0700 0200",
		   1);
	expect(&sample, "55", 8192);
	expect(&sample, "FEFF", 1);
	check_sample(&sample);

	/* The most runs that are smaller than a bitset, and one more */
	for (int i = 0; i < 2047; i++)
		add_isns(&sample, 0x10000 + 8 * i, 3, 1);
	expect(&sample, "3B30 0000 01 0100 FC17 FF07", 1);
	expect_series(&sample, 2047, 8, "0200");
	check_sample(&sample);
	for (int i = 0; i < 2048; i++)
		add_isns(&sample, 0x10000 + 8 * i, 3, 1);
	expect(&sample, "3A300000 01000000 0100 FF17 10000000", 1);
	expect(&sample, "07", 2048);
	expect(&sample, "00", 8192 - 2048);
	check_sample(&sample);
}

/* Reads the list in portions, and compares it with the sample. */
static void
check_reads(const Sample *sample, const AdaIsnList *list, int first,
			bool descending, int room)
{
	AdaIsn *isns = ada_alloc(sample->arena, sizeof(AdaIsn) * room);
	AdaIsn from = sample->isns[first];
	int step = descending ? -1 : 1;
	int at = first;
	int count;

	while ((count = ada_isns_read(list, from, descending, isns, room)) > 0)
	{
		CHECK_INT(count,
				  ADA_MIN(room, descending ? at + 1 : sample->count - at));
		for (int i = 0; i < count; i++, at += step)
			CHECK_INT(isns[i], sample->isns[at]);
		from = isns[count - 1] + step;
	}
	CHECK_INT(at, descending ? -1 : sample->count);
}

TEST(stored_isn_lists_unite_and_read)
{
	static const int steps[] = {1, 3, 40, 28000};
	uint64_t seed = 1;

	for (int round = 0; round < ADA_LENGTHOF(steps); round++)
	{
		Sample sample = {.arena = arena};
		Sample parts[5] = {0};
		AdaIsnCollector *collector = ada_collector_create(arena);
		AdaIsnList *list = ada_isns_create(arena);
		AdaIsn isn;

		/* Each stretch of ISNs goes to one of the stored lists. */
		for (int i = 0; i < ADA_LENGTHOF(parts); i++)
			parts[i].arena = parts[i].bytes.arena = arena;
		while (sample.count < 140000)
		{
			int count = 1 + unit_random(&seed, 6);

			isn = 1 + sample.count * (AdaIsn) steps[round];
			add_isns(&sample, isn, count, steps[round]);
			add_isns(&parts[unit_random(&seed, ADA_LENGTHOF(parts))], isn,
					 count, steps[round]);
		}
		for (int i = 0; i < ADA_LENGTHOF(parts); i++)
		{
			ada_isns_store(parts[i].isns, parts[i].count, &parts[i].bytes);
			ada_collector_add_stored(
				collector, ada_buffer_bytes(&parts[i].bytes), parts[i].count);
		}
		ada_collector_finish(collector, list);
		check_reads(&sample, list, 0, false, 255);
		check_reads(&sample, list, 1000, true, 1);
		check_reads(&sample, list, sample.count - 1, true, 70000);
		check_reads(&sample, list, 66000, false, 1);

		/* A read sees what has changed since the last. */
		ada_isns_remove(list, sample.isns[sample.count - 1]);
		CHECK_INT(
			ada_isns_read(list, sample.isns[sample.count - 1], false, &isn, 1),
			0);
	}
}
