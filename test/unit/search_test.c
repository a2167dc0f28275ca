/*
 * search_test.c
 *	  Search and value buffers under Adabas's rules, and the inverted lists.
 */
#include "adabas/call.h"
#include "search/reader.h"
#include "search/search_buffer.h"
#include "test/unit/memory_store.h"
#include "test/unit/unit.h"

static AdaFile *
example_file(AdaArena *arena)
{
	AdaFile *file = memory_file_create(
		arena,
		unit_fdt(
			arena,
			"1,AA,6,A,DE,NU\n1,XB,2,P,DE,NU\n1,NC,2,F,DE,NC\n1,ND,2,U\n1,MF,1,A,MU,NU,DE\n"
			"1,GB,PE\n2,BA,1,B,NU,DE\n1,DT,4,P,DE,DT=E(NATDATE)\nSP=AA(1,1),XB(1,2)\nPH=PHON(AA)\n"
			"CO=COLLATING(AA,'de',PRIMARY)",
			"IBM037"),
		1);

	memory_file_add(file, 1,
					"AA=MEYER;XB=20;NC=-5;ND=1;MF=A,Z;BA=4|5|6;DT=730484");
	memory_file_add(file, 2, "AA=MAIER;XB=27;NC=0;ND=2;MF=G;BA=6|5|4");
	memory_file_fold(file, UINT64_MAX);
	memory_file_add(file, 3, "AA=Äbel;XB=30;ND=-2;MF=A");
	memory_file_add(file, 4, "XB=-123;NC=5");
	memory_file_add(file, 5, "AA=ZED");
	return file;
}

static AdaCriterion *
resolve_even(void *arg, AdaArena *arena, const char *command_id,
			 AdaError *error)
{
	AdaIsnList *list = ada_isns_create(arena);

	CHECK_TEXT(command_id, "EVEN");
	ada_isns_add(list, 2);
	ada_isns_add(list, 4);
	return ada_criterion_of_isns(arena, list);
}

/* The ISNs as digits, or the response code in brackets. */
static const char *
found(AdaArena *arena, AdaFile *file, const char *search_buffer,
	  const char *value_buffer)
{
	AdaBytes values = unit_hex(arena, value_buffer);
	AdaBuffer text = {.arena = arena};
	AdaError error;
	AdaSearchBuffer *search = ada_search_buffer_parse(
		arena, file->fdt, ada_bytes_of_string(search_buffer), ADA_ADABAS_RULES,
		&error);
	AdaCriterion *criterion =
		search != NULL ? ada_search_buffer_bind(arena, search, &values,
												resolve_even, NULL, &error)
					   : NULL;
	AdaIsn isns[8];

	if (criterion == NULL)
		ada_buffer_printf(&text, "[%d]", error.response);
	else
	{
		int count = ada_isns_read(ada_find(arena, file, criterion), 0, false,
								  isns, ADA_LENGTHOF(isns));

		for (int i = 0; i < count; i++)
			ada_buffer_printf(&text, "%u", isns[i]);
	}
	return ada_buffer_string(&text);
}

TEST(searches_by_buffer)
{
	static const char *const cases[][3] = {
		/* Comparators; the empty value of record 5 is suppressed. */
		{"XB.", "020C", "1"},
		{"XB,NE.", "020C", "234"},
		{"XB,LT.", "027F", "14"},
		{"XB,LE.", "027A", "124"},
		{"XB,GT.", "123B", "123"},
		{"XB,GE.", "123D", "1234"},
		{"XB.", "000C", ""},

		/* Lengths and formats */
		{"AA,3.", "E9C5C4", "5"},
		{"AA.", "E9C5C4404040", "5"},
		{"AA,0.", "04E9C5C4", "5"},
		{"AA,3,W.", "5A4544", "5"},
		{"XB,3,U.", "F1F2D3", "4"},
		{"XB,4,F.", "FFFFFF85", "4"},
		{"XB,1,B.", "1E", "3"},
		{"XB,5,U,LT.", "3939393939", "1234"},
		{"DT,8,U,E(DATE).", "3230303030313031", "1"},

		/* Connectors, and how tightly they bind */
		{"XB,S,XB.", "020C 030C", "123"},
		{"XB,GT,S,XB,LT.", "020C 030C", "2"},
		{"XB,S,XB,N,XB.", "020C 030C 027C", "13"},
		{"XB,S,XB,N,XB,S,XB.", "999D 999C 020C 027C", "34"},
		{"XB,O,XB.", "020C 030C", "13"},
		{"XB,O,XB,D,MF.", "020C 027C C1", "1"},
		{"XB,R,XB,D,MF.", "027C 020C C1", "12"},
		{"XB,R,XB,Y,MF.", "027C 020C C1", "1"},
		{" XB , GT , D , (EVEN) . junk", "000C", "2"},

		/* MU and PE */
		{"MF,GE,D,MF,LE.", "C6 D4", "12"},
		{"MF,S,MF.", "C6 D4", "2"},
		{"MF,S,MF,N,MF.", "C1 E9 C1", "12"},
		{"BA.", "04", "12"},
		{"BA3.", "04", "2"},
		{"BA1,O,BA3.", "04 04", "12"},

		/* NULL, non-descriptors and derived descriptors */
		{"NCS.", "FFFF", "35"},
		{"NCS.", "0000", "124"},
		{"NC,LE.", "0000", "12"},
		{"NCS,O,NC.", "FFFF FFFB", "135"},
		{"ND,LE.", "F0F0", "345"},
		{"ND,R,XB.", "F0D2 020C", "13"},
		{"SP.", "D4 020F", "1"},
		{"SP.", "D4 020C", ""},
		{"SP,1,LE.", "D4", "123"},
		{"PH,5.", "D4C5C9C5D9", "12"},
		{"CO,4.", "C1C2C5D3", "3"},

		/* Mistakes */
		{"XB", "020C", "[60]"},
		{"XB,D.", "020C", "[60]"},
		{"XB,XB.", "", "[60]"},
		{".", "", "[60]"},
		{"ZZ.", "", "[61]"},
		{"GB.", "", "[61]"},
		{"MF2.", "C1", "[61]"},
		{"XBS.", "FFFF", "[61]"},
		{"XB,2,A.", "", "[61]"},
		{"XB,O,ND.", "", "[61]"},
		{"XB,N,XB.", "", "[61]"},
		{"XB,S,XB.", "030C 020C", "[61]"},
		{"PH,GT.", "", "[61]"},
		{"XB,D,XB.", "020C 02", "[62]"},
		{"XB.", "4040", "[52]"},
		{"NCS.", "0001", "[52]"}};
	AdaFile *file = example_file(arena);

	for (int i = 0; i < ADA_LENGTHOF(cases); i++)
	{
		const char *result = found(arena, file, cases[i][0], cases[i][1]);

		if (strcmp(result, cases[i][2]) != 0)
			unit_fail(__FILE__, __LINE__,
					  "%s with %s gives \"%s\", not \"%s\"", cases[i][0],
					  cases[i][1], result, cases[i][2]);
	}
}

TEST(searches_of_descriptors_read_no_record)
{
	AdaFile *file = example_file(arena);

	CHECK_TEXT(found(arena, file, "XB,GT,D,MF.", "000C C1"), "13");
	CHECK_INT(file->records_read, 0);
	CHECK_TEXT(found(arena, file, "ND,D,MF.", "F0F1 C1"), "1");
	CHECK_INT(file->records_read, 2);
}

#define RECORDS 12000
#define ISN_STEP 23

/* What the file should hold: by record, its value; 0 if there is no record. */
typedef struct Model
{
	AdaFile *file;
	AdaWriter *writer;
	AdaRecordBuilder *builder;
	int values[RECORDS];
} Model;

/* One value for half the records, a few common ones, and many rare ones. */
static void
change_record(Model *model, int i, uint64_t *seed)
{
	static const uint32_t spreads[] = {1, 1, 1, 12, 12, 3000};
	int value =
		unit_random(seed, 8) == 0
			? 0
			: 1 + (int) unit_random(
					  seed, spreads[unit_random(seed, ADA_LENGTHOF(spreads))]);
	AdaNumber number = ada_number_of_integer(value);
	AdaIsn isn = (i + 1) * ISN_STEP;
	AdaRecord held;
	AdaRecord written;
	AdaError error;
	bool exists = ada_store_hold(model->file->store, isn, ADA_HOLD_EXCLUSIVE,
								 true, &held) == ADA_HELD;

	CHECK_OK(ada_builder_set(model->builder, model->file->fdt->fields[0], 1, 1,
							 ada_number_bytes(&number), &error),
			 error);
	if (value == 0 && exists)
		CHECK_OK(ada_writer_delete(model->writer, &held, &error), error);
	else if (value != 0)
		CHECK_OK(exists ? ada_writer_update(model->writer, &held,
											model->builder, &written, &error)
						: ada_writer_insert(model->writer, isn, model->builder,
											&written, &error),
				 error);
	model->values[i] = value;
}

/* Reads a range in logical order, and compares every step with the model. */
static void
check_range(AdaArena *arena, Model *model, int low, int high, bool descending)
{
	const AdaField *field = model->file->fdt->fields[0];
	AdaNumber bounds[] = {ada_number_of_integer(low),
						  ada_number_of_integer(high)};
	AdaValueSet set =
		ada_set_of_range(arena, ADA_BY_INTEGER,
						 (AdaRange){{ada_number_bytes(&bounds[0]), true},
									{ada_number_bytes(&bounds[1]), true}});
	AdaCriterion *criterion = ada_criterion_of_values(arena, field, 0, set);
	AdaReader *reader = ada_reader_open(arena, model->file);
	int64_t previous = descending ? INT64_MAX : 0;
	AdaReader *counter;
	AdaRecord record;
	int expected = 0;
	int count = 0;

	for (int i = 0; i < RECORDS; i++)
		expected += model->values[i] >= low && model->values[i] <= high;
	ada_reader_start_logical(reader, NULL, field, &set, descending, NULL);
	for (; ada_reader_next(reader, &record); count++)
	{
		int64_t value = ada_number_to_int64(ada_reader_place(reader).value);
		int64_t place = value << 32 | record.isn;

		CHECK_INT(value, model->values[record.isn / ISN_STEP - 1]);
		CHECK(value >= low && value <= high &&
			  (descending ? place < previous : place > previous));
		previous = place;
	}
	ada_reader_close(reader);
	CHECK_INT(count, expected);
	CHECK_INT(ada_isns_count(ada_find(arena, model->file, criterion)),
			  expected);
	counter = ada_reader_open(arena, model->file);
	CHECK_INT(ada_count(counter, criterion), expected);
	ada_reader_close(counter);
}

TEST(searches_stay_exact_through_writes_and_partial_folds)
{
	Model *model = ada_alloc(arena, sizeof(Model));
	uint64_t seed = 7;

	model->file =
		memory_file_create(arena, unit_fdt(arena, "1,AA,4,F,DE", "UTF-8"), 1);
	model->writer =
		ada_writer_create(arena, model->file, (AdaWriterOptions){0});
	model->builder = ada_builder_create(arena, model->file->fdt);
	for (int round = 0; round < 40; round++)
	{
		AdaArena *scratch = ada_arena_create(arena);
		int low = 1 + (int) unit_random(&seed, round % 2 ? 14 : 3000);

		for (int n = (int) unit_random(&seed, 3000); n > 0; n--)
			change_record(model, (int) unit_random(&seed, RECORDS), &seed);
		memory_file_fold(model->file, unit_random(&seed, 9000));
		check_range(scratch, model, low, low + (int) unit_random(&seed, 400),
					round % 4 < 2);
		check_range(scratch, model, 1, round % 5 == 0 ? 3000 : 1, round % 2);
		ada_arena_destroy(scratch);
	}
	memory_file_fold(model->file, UINT64_MAX);
	CHECK_INT(memory_file_pending(model->file), 0);
	CHECK(memory_file_blocks(model->file) > 20);
	check_range(arena, model, 1, 3000, false);
}

TEST(writes_refuse_duplicates_and_leave_no_trace)
{
	const AdaFdt *fdt = unit_fdt(
		arena,
		"1,AA,2,A,DE,UQ,NU\n1,GB,PE\n2,BA,1,A,DE,UQ,NU\n2,BB,1,A,DE,UQ,XI,NU",
		"UTF-8");
	AdaFile *file = memory_file_create(arena, fdt, 1);
	static const char *const refused[] = {"AA=X", "BA=A", "BB=|B"};

	memory_file_add(file, 7, "AA=X;BA=A;BB=B|B");
	CHECK_INT(memory_file_add(file, 0, "BA=|A"), 8);
	CHECK_INT(memory_file_add(file, 0, "AA="), 9);
	memory_file_fold(file, UINT64_MAX);
	for (int i = 0; i < ADA_LENGTHOF(refused); i++)
	{
		AdaRecordBuilder *builder = ada_builder_create(arena, fdt);
		AdaRecord written;
		AdaError error;

		memory_builder_set(arena, fdt, builder, refused[i]);
		CHECK(!ada_writer_insert(
			ada_writer_create(arena, file, (AdaWriterOptions){0}), 0, builder,
			&written, &error));
		CHECK_INT(error.response, ADA_RSP_DUPLICATE);
		CHECK_INT(memory_file_pending(file), 0);
	}
}

TEST(searches_join_a_long_chain_into_one_test)
{
	AdaFdt *fdt = unit_fdt(arena, "1,AA,6,U\n1,AB,6,U", "UTF-8");
	AdaBuffer search = {.arena = arena};
	AdaBuffer values = {.arena = arena};
	AdaCriterion *all;
	AdaError error;

	for (int i = 1; i < ADA_MAX_SEARCH_TERMS; i++)
	{
		ada_buffer_printf(&search, "AA,NE,D,");
		ada_buffer_printf(&values, "%06d", i * 7919 % 100003);
	}
	ada_buffer_printf(&search, "AB.");
	ada_buffer_printf(&values, "000001");
	all = ada_criterion_of_buffers(arena, fdt, ada_buffer_bytes(&search),
								   ada_buffer_bytes(&values), &error);
	CHECK_OK(all, error);
	CHECK_INT(all->noperands, 2);
	CHECK_INT(all->operands[0]->values.count, ADA_MAX_SEARCH_TERMS);
}
