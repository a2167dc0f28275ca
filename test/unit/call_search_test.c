/*
 * call_search_test.c
 *	  Tests of direct calls: searches, ISN lists and coupling.
 */
#include "test/unit/call_bench.h"

#define FINDS(expected, ...)                                                  \
	(CHECK_OK(CALL(__VA_ARGS__) == 0, bench->result.error),                   \
	 CHECK_TEXT(bench_isns(bench), expected))

#define EVERY_AB SEARCH("AB,GT.", "000C")

TEST(call_search_vectors)
{
	Bench *bench = bench_create(arena, "IBM037");

	memory_file_add(bench->files[1], 10, "AA=12345");
	FINDS("1", "S1", SEARCH("AA.", "F0F0F0F1F2F3F4F5"));
	FINDS("10", "S1", SEARCH("AA,5.", "F1F2F3F4F5"));
	FINDS("2", "S1", SEARCH("AA,D,AB.", "F1F2F3F4F5F6F7F8 002C"));
	FINDS("2", "S1", SEARCH("AA,D,AB,3,U.", "F1F2F3F4F5F6F7F8 F0F0F2"));
	FINDS("4 5", "S1", .file = 2,
		  SEARCH("XB,3,U,O,XB,3,U,O,XB,3,U.", "F2F8F4 F2F8F5 F2F9F0"));
	FINDS("1 2 3", "S1", .file = 2, SEARCH("XB,S,XB.", "020C 030C"));
	FINDS("1 3", "S1", .file = 2, SEARCH("XB,S,XB,N,XB.", "020C 030C 027C"));
	FINDS("2 3", "S1", SEARCH("MF.", "C1C2C3"));
	FINDS("1", "S1", SEARCH("BA3.", "04"));
	FINDS("1 2 3 5", "S1", EVERY_AB, .command_id = "CID1", .options = "H");
	FINDS("5", "S1", SEARCH("(CID1),D,AB,3,U,GT.", "F1F0F0"));
	FINDS("1", "S1", SEARCH("/1/AB,D,/2/XB.", "100C 020C"));
	FINDS("5", "S1", SEARCH("(1,AB,2,XB)/2/XB,GT.", "020C"));
}

TEST(call_search_errors)
{
	Bench *bench = bench_create(arena, "UTF-8");

	FINDS("", "S1", SEARCH("AB.", "999C"));
	CHECK_INT(bench->result.isn, 0);
	CHECK_INT(CALL("S1"), 60);
	CHECK_INT(CALL("S1", SEARCH("ZZ.", "")), 61);
	CHECK_INT(CALL("S1", SEARCH("AB.", "00")), 62);
	CHECK_INT(CALL("S1", SEARCH("(NONE).", "")), 63);
	CHECK_INT(CALL("S1", EVERY_AB, .options = "H"), 20);
}

TEST(call_list_overflows)
{
	Bench *bench = bench_create(arena, "UTF-8");

	FINDS("3 5", "S1", EVERY_AB, .isn_lower_limit = 2);
	FINDS("1 2 3", "S1", EVERY_AB, .command_id = "A", .isn_room = 3);
	CHECK_INT(bench->result.quantity, 4);
	FINDS("5", "S1", .command_id = "A", .isn_room = 3);
	CHECK_INT(bench->result.quantity, 1);
	CHECK_INT(CALL("S1", .command_id = "A", .isn_room = 3), 60);

	FINDS("", "S1", EVERY_AB, .command_id = "B", .isn_room = 0, FORMAT("AB."));
	CHECK_INT(bench->result.isn, 1);
	CHECK_INT(CALL("E1", .isn = 3), 0);
	CHECK_TEXT(DRAIN("L1", .command_id = "B", .options = "N"), "2 5");
	CHECK_INT(CALL("L1", .command_id = "B", .options = "N"), 21);

	FINDS("1 2 5", "S1", EVERY_AB, .command_id = "C");
	FINDS("2", "S1", SEARCH("AB.", "002C"), .command_id = "C");
	CHECK_TEXT(DRAIN("L4", .command_id = "C", .options = "N"), "2");
}

TEST(call_saved_lists)
{
	Bench *bench = bench_create(arena, "UTF-8");

	FINDS("5 1", "S2", EVERY_AB, .additions1 = "AB", .options = "HD",
		  .command_id = "A", .isn_room = 2);
	FINDS("3 2", "S2", .command_id = "A", .isn_lower_limit = 1);
	FINDS("5 1 3 2", "S2", .command_id = "A");
	CHECK_INT(CALL("S2", .command_id = "A", .isn_lower_limit = 2), 3);
	CHECK_INT(CALL("S2", .command_id = "A", .isn_lower_limit = 4), 25);
	CHECK_INT(CALL("S1", .file = 2, SEARCH("(A).", "")), 63);
	FINDS("2", "S1", SEARCH("AB.", "002C"), .command_id = "A",
		  .options = "HI");
	CHECK_TEXT(DRAIN("L1", .command_id = "A", .options = "N"), "2");
	CHECK_TEXT(DRAIN("L1", .command_id = "A", .options = "N"), "2");
	CHECK_INT(CALL("RC"), 0);
	CHECK_INT(CALL("S1", SEARCH("(A).", "")), 63);
}

/* As recorded from Adabas on open systems. */
TEST(call_get_next_after_search_with_read)
{
	Bench *bench = bench_create(arena, "UTF-8");

	FINDS("", "S2", EVERY_AB, .additions1 = "AB", .options = "H",
		  .command_id = "A", .isn_room = 0, FORMAT("AB."));
	CHECK_INT(bench->result.isn, 2);
	CHECK_TEXT(DRAIN("L1", .command_id = "A", .options = "N"), "2 1 3 5");

	FINDS("2 1 3 5", "S2", EVERY_AB, .additions1 = "AB", .options = "H",
		  .command_id = "B", FORMAT("AB."));
	CHECK_TEXT(DRAIN("L1", .command_id = "B", .options = "N"), "2 1 3 5");

	FINDS("1", "S1", EVERY_AB, .command_id = "C", .isn_room = 1,
		  FORMAT("AB."));
	CHECK_TEXT(DRAIN("L1", .command_id = "C", .options = "N"), "2 3 5");
}

TEST(call_combines_and_sorts)
{
	Bench *bench = bench_create(arena, "UTF-8");
	static const AdaIsn isns[] = {9, 1, 5, 4};

	FINDS("1 3", "S1", SEARCH("AB.", "100C"), .command_id = "A",
		  .options = "H");
	FINDS("2 3", "S1", SEARCH("MF.", "414243"), .command_id = "B",
		  .options = "H");
	FINDS("3", "S8", .additions1 = "A   B", .options = "D");
	FINDS("1", "S8", .additions1 = "A   B   ", .options = "N");
	FINDS("1 2 3", "S8", .additions1 = "A   B", .options = "HO",
		  .command_id = "A");
	CHECK_INT(CALL("S8", .additions1 = "A   C", .options = "D"), 21);
	CHECK_INT(CALL("S8", .additions1 = "A   B"), 22);

	FINDS("2 3 1", "S9", .additions4 = "A", .additions1 = "MF");
	FINDS("2 3 1", "S9", .additions4 = "A", .additions1 = "ABMF");
	FINDS("3 2 1", "S9", .command_id = "A", .additions1 = "ISN",
		  .options = "D");
	FINDS("9 1 5", "S9", .isn_buffer = isns, .isn_buffer_count = 3,
		  .additions1 = "AB");
	CHECK_INT(CALL("S9", .isn_buffer = isns, .isn_buffer_count = 4,
				   .additions1 = "AB"),
			  24);
	CHECK_INT(CALL("S2", EVERY_AB, .additions1 = "BA"), 28);
	CHECK_INT(CALL("S2", EVERY_AB, .additions1 = "AC"), 28);
	CHECK_INT(CALL("S2", EVERY_AB, .additions1 = "AAABMFAA"), 28);
	CHECK_INT(CALL("S2", EVERY_AB), 28);
}

TEST(call_physical_coupling)
{
	Bench *bench = bench_create(arena, "UTF-8");

	FINDS("1 2", "S5", .file = 2, .additions1 = "1", .isn = 1);
	FINDS("2", "S5", .additions1 = "2", .isn = 3);
	FINDS("", "S5", .file = 2, .additions1 = "1", .isn = 9);
	CHECK_INT(CALL("S5", .additions1 = "2", .isn = 77), 113);
	CHECK_INT(CALL("S5", .file = 3, .additions1 = "2", .isn = 1), 17);
	CHECK_INT(CALL("S5", .isn = 1), 28);

	FINDS("1", "S1",
		  SEARCH("/2/XB,D,/3/XB , D , /4/XB,D,/5/XB.", "020C 027C 020C 020C"));
	CHECK_INT(CALL("S1", SEARCH("/2/XB,D,/3/XB,D,/4/XB,D,/5/XB,D,/6/XB.",
								"020C 020C 020C 020C 020C")),
			  61);
	CHECK_INT(CALL("S1", .file = 2, SEARCH("/3/XB.", "020C")), 61);
	CHECK_INT(CALL("S1", SEARCH("/1/AB,R,/2/XB.", "100C 020C")), 60);
	CHECK_INT(CALL("S1", SEARCH("/x/AB.", "100C")), 60);
	CHECK_INT(CALL("S1", SEARCH("/1/AB,D,/2/ZZ.", "100C")), 61);
	CHECK_CONTAINS(bench->result.error.detail, "character 12");
}

TEST(call_soft_coupling)
{
	Bench *bench = bench_create(arena, "UTF-8");
	AdaBuffer chain = {.arena = arena};

	/* The last file is in EBCDIC. */
	FINDS("1", "S1", SEARCH("(1,AA,17,XA)/17/XB.", "027C"));
	FINDS("1 2", "S1", SEARCH("(1,AA,2,XA)AB,GT.", "000C"));
	FINDS("2", "S1", SEARCH("(2,XB,3,XB;1,AA,2,XA)/3/XB.", "030C"));
	CHECK_INT(CALL("S1", SEARCH("(1,AA,2,XB)AB.", "100C")), 61);
	CHECK_INT(CALL("S1", SEARCH("(3,XB,2,XB)AB.", "100C")), 61);
	CHECK_INT(CALL("S1", SEARCH("(1,AA,2,XA;2,XA,1,AA)AB.", "100C")), 61);
	CHECK_INT(CALL("S1", SEARCH("(1,AA,99,XA)AB.", "100C")), 17);
	CHECK_INT(CALL("S1", SEARCH("(1,AA,2)AB.", "100C")), 60);

	ada_buffer_printf(&chain, "(1,AA,2,XA");
	for (int file = 2; file < 16; file++)
		ada_buffer_printf(&chain, ";%d,XB,%d,XB", file, file + 1);
	ada_buffer_printf(&chain, ")/16/XB.");
	FINDS("2", "S1", SEARCH(ada_buffer_string(&chain), "030C"));
	chain.length -= strlen(")/16/XB.");
	ada_buffer_printf(&chain, ";16,XB,17,XB)/17/XB.");
	CHECK_INT(CALL("S1", SEARCH(ada_buffer_string(&chain), "030C")), 61);
}
