/*
 * call_test.c
 *	  Tests of direct calls: reads, writes and sessions.
 */
#include "test/unit/call_bench.h"

TEST(call_refuses_what_it_does_not_know)
{
	Bench *bench = bench_create(arena, "UTF-8");

	CHECK_INT(CALL("ZZ"), 22);
	CHECK_INT(CALL("ET"), 22);
	CHECK_CONTAINS(bench->result.error.hint, "COMMIT");
	CHECK_INT(CALL("L1", .isn = 1, .options = "Z"), 22);
	CHECK_INT(CALL("L1", .isn = 1, .file = 99), 17);
	CHECK_INT(CALL("L2"), 20);
	CHECK_INT(CALL("L2", .command_id = "    "), 20);
	CHECK_INT(CALL("L2", .command_id = "FIVE5"), 20);
	CHECK_INT(CALL("L1", .isn = 1, FORMAT("AA")), 40);
	CHECK_INT(CALL("L1", .isn = 1, FORMAT("ZZ.")), 41);
	CHECK_INT(CALL("L1", .isn = 1, FORMAT("AA."), .record_room = 7), 53);
	CHECK_INT(bench->result.isn, 1);
}

TEST(call_reads_by_isn)
{
	Bench *bench = bench_create(arena, "UTF-8");

	CHECK_INT(CALL("L1", .isn = 2, FORMAT("AA,MF1.")), 0);
	CHECK_TEXT(bench_record(bench), "12345678ABC");
	CHECK_INT(CALL("L1", .isn = 4), 113);
	CHECK_INT(CALL("L1", .isn = 4, .options = "I"), 0);
	CHECK_INT(bench->result.isn, 5);
	CHECK_INT(CALL("L1", .isn = 4, .options = "J"), 0);
	CHECK_INT(bench->result.isn, 3);
	CHECK_INT(CALL("L1", .isn = 6, .options = "K", .isn_quantity = 8), 3);
	CHECK_INT(CALL("L1", .isn = 10, .options = "I"), 3);
	CHECK_INT(CALL("L1", .options = "F"), 0);
	CHECK_INT(bench->result.isn, 10);
}

TEST(call_reads_physical_sequence)
{
	Bench *bench = bench_create(arena, "UTF-8");

	CHECK_TEXT(DRAIN("L2", .command_id = "P"), "1 2 3 5 9");
	CHECK_TEXT(DRAIN("L2", .command_id = "P", .isn = 3), "5 9");
	CHECK_TEXT(DRAIN("L5", .command_id = "P", .isn = 3, .starts_at_isn = true),
			   "3 5 9");
	CHECK_INT(CALL("L2", .command_id = "P", FORMAT("AB,3,U.")), 0);
	CHECK_INT(CALL("L2", .command_id = "P", FORMAT("AA.")), 0);
	CHECK_TEXT(bench_record(bench), "002");
	CHECK_INT(CALL("L3", .command_id = "P", .additions1 = "AA"), 21);
	CHECK_INT(CALL("RC", .command_id = "P"), 0);
	CHECK_INT(CALL("L2", .command_id = "P", FORMAT("AA.")), 0);
	CHECK_TEXT(bench_record(bench), "00012345");
}

#define BY(name) .command_id = "L", .additions1 = (name)

TEST(call_reads_logical_sequence)
{
	Bench *bench = bench_create(arena, "UTF-8");

	/* AB: 1=100, 2=2, 3=100, 5=101, 9=0, which NU suppresses. */
	CHECK_TEXT(DRAIN("L3", BY("AB")), "2 1 3 5");
	CHECK_TEXT(DRAIN("L3", BY("AB"), .options = "D"), "5 3 1 2");
	CHECK_TEXT(DRAIN("L3", BY("AB"), SEARCH("AB.", "003C")), "1 3 5");
	CHECK_TEXT(DRAIN("L3", BY("AB"), SEARCH("AB,GT.", "100C")), "5");
	CHECK_TEXT(DRAIN("L3", BY("AB"), SEARCH("AB.", "100C"), .options = "D"),
			   "3 1 2");
	CHECK_TEXT(DRAIN("L6", BY("AB"), SEARCH("AB,S,AB.", "001C 100C")),
			   "2 1 3");
	CHECK_TEXT(DRAIN("L3", BY("AB"), SEARCH("AB.", "100C"), .isn = 1), "3 5");
	CHECK_TEXT(DRAIN("L3", BY("AB"), .isn = 3, .starts_at_isn = true), "3 5");
	CHECK_TEXT(
		DRAIN("L3", BY("AB"), .isn = 3, .starts_at_isn = true, .options = "D"),
		"3 1 2");
	CHECK_TEXT(DRAIN("L3", BY("MF")), "2 3 1 2");
	CHECK_INT(CALL("L3", BY("AC")), 28);
	CHECK_INT(CALL("L3", BY("")), 28);
	CHECK_INT(CALL("L3", BY("AB"), SEARCH("AA,1.", "31")), 61);
}

/* As recorded from Adabas on open systems. */
TEST(call_reads_one_value_with_eq)
{
	Bench *bench = bench_create(arena, "UTF-8");

	CHECK_TEXT(DRAIN("L3", BY("AB"), SEARCH("AB,EQ.", "100C")), "1 3");
	CHECK_TEXT(
		DRAIN("L6", BY("AB"), SEARCH("AB,3,U,=.", "313030"), .options = "D"),
		"3 1");
	CHECK_TEXT(DRAIN("L3", BY("AB"), SEARCH("AB,EQ.", "100C"), .isn = 1), "3");
	CHECK_TEXT(DRAIN("L3", BY("AB"), SEARCH("AB,EQ.", "003C")), "");
	CHECK_TEXT(DRAIN("L3", BY("AB"), SEARCH("AB,EQ.", "000C")), "");
	CHECK_TEXT(
		DRAIN("L9", BY("AB"), FORMAT("AB,3,U."), SEARCH("AB,EQ.", "100C")),
		"0=100x2");

	/* The value also bounds a read that has turned round. */
	CHECK_INT(CALL("RC"), 0);
	CHECK_INT(CALL("L3", BY("AB"), SEARCH("AB,EQ.", "100C")), 0);
	CHECK_INT(CALL("L3", BY("AB")), 0);
	CHECK_TEXT(DRAIN("L3", BY("AB"), .options = "D"), "1");
}

TEST(call_logical_read_keeps_its_place)
{
	Bench *bench = bench_create(arena, "UTF-8");

	CHECK_INT(CALL("L3", BY("AB")), 0);
	CHECK_INT(CALL("L3", BY("AB")), 0);
	CHECK_INT(bench->result.isn, 1);
	CHECK_INT(CALL("E1", .isn = 1), 0);
	memory_file_add(bench->files[1], 20, "AB=100");
	memory_file_add(bench->files[1], 21, "AB=50");
	memory_file_fold(bench->files[1], UINT64_MAX);
	CHECK_TEXT(DRAIN("L3", BY("AB")), "3 20 5");

	CHECK_INT(CALL("L3", BY("AB"), SEARCH("AB.", "002C")), 0);
	CHECK_INT(CALL("L3", BY("AB"), SEARCH("AB.", "101C")), 0);
	CHECK_INT(bench->result.isn, 5);
	CHECK_TEXT(DRAIN("L3", BY("AB"), .options = "D"), "20 3 21 2");
}

TEST(call_reads_values)
{
	Bench *bench = bench_create(arena, "UTF-8");

	CHECK_TEXT(DRAIN("L9", .command_id = "1", FORMAT("AB,3,U.")),
			   "0=002x1 0=100x2 0=101x1");
	CHECK_TEXT(
		DRAIN("L9", .command_id = "1", .options = "D", SEARCH("AB.", "100C")),
		"0=100x2 0=002x1");
	CHECK_TEXT(DRAIN("L9", .command_id = "2", FORMAT("BA,1,U.")),
			   "1=1x1 2=2x1 1=4x1 3=4x1");
	CHECK_TEXT(DRAIN("L9", .command_id = "2", SEARCH("BA1.", "02")), "1=4x1");
	CHECK_INT(bench->files[1]->records_read, 0);
	CHECK_INT(CALL("L9", .command_id = "3", FORMAT("MF."), .options = "I"), 0);
	CHECK_TEXT(bench_isns(bench), "2 3");
	CHECK_INT(CALL("L9", .command_id = "4", FORMAT("AC.")), 57);
	CHECK_INT(CALL("L9", .command_id = "4", FORMAT("AA,AB.")), 44);
}

TEST(call_multifetch)
{
	Bench *bench = bench_create(arena, "UTF-8");

	CHECK_INT(CALL("L2", .command_id = "M", .options = "M", FORMAT("AB,3,U."),
				   .isn_lower_limit = 2),
			  0);
	CHECK_TEXT(bench_record(bench), "100002");
	CHECK_TEXT(bench_isns(bench), "2 3 0 1 0 3 0 2 0");
	CHECK_INT(CALL("L2", .command_id = "M", .options = "M", .record_room = 8),
			  0);
	CHECK_TEXT(bench_record(bench), "100101");
	CHECK_INT(CALL("L2", .command_id = "M", .options = "M", .isn_room = 4),
			  53);
	CHECK_INT(CALL("L2", .command_id = "M", .options = "M"), 0);
	CHECK_TEXT(bench_isns(bench), "1 3 0 9 0");
	CHECK_INT(CALL("L2", .command_id = "M", .options = "M"), 3);
	CHECK_INT(CALL("L9", .command_id = "M", .options = "M", FORMAT("MF.")), 0);
	CHECK_TEXT(bench_isns(bench), "2 3 0 0 2 3 0 0 2");
	CHECK_INT(CALL("L1", .isn = 1, .options = "M"), 22);
}

TEST(call_writes)
{
	Bench *bench = bench_create(arena, "UTF-8");

	CHECK_INT(CALL("N1", FORMAT("AA,3,AB,1,U."), RECORD("NEW7")), 0);
	CHECK_INT(bench->result.isn, 10);
	CHECK_INT(CALL("N2", .isn = 10, FORMAT(".")), 113);
	CHECK_INT(CALL("N2", .isn = 0, FORMAT(".")), 113);
	CHECK_INT(CALL("N2", .isn = 4, FORMAT("AA,3."), RECORD("NEW")), 198);
	CHECK_INT(CALL("N2", .isn = 4, FORMAT("AA,3."), RECORD("NE")), 53);
	CHECK_INT(CALL("N1", FORMAT("AB."), RECORD("  ")), 52);
	CHECK_INT(CALL("N1"), 40);

	CHECK_INT(CALL("A1", .isn = 10, FORMAT("AB,1,U."), RECORD("8")), 144);
	CHECK_INT(CALL("A1", .isn = 11, FORMAT("AB,1,U."), RECORD("8")), 113);
	bench->held = 10;
	CHECK_INT(CALL("A1", .isn = 10, FORMAT("AB,1,U."), RECORD("8")), 0);
	CHECK_INT(CALL("S1", SEARCH("AB.", "008C"), FORMAT("AA,3.")), 0);
	CHECK_TEXT(bench_record(bench), "NEW");
	CHECK_INT(
		CALL("A1", .isn = 1, .options = "HX", FORMAT("AA,1."), RECORD("X")),
		0);
	CHECK_INT(CALL("L1", .isn = 1, FORMAT("AA,2,AB,1,U.")), 0);
	CHECK_TEXT(bench_record(bench), "X 0");

	CHECK_INT(CALL("E1", .isn = 10), 0);
	CHECK_INT(CALL("E1", .isn = 10), 113);
	CHECK_INT(CALL("E1"), 114);
	bench->host.allows_refresh = true;
	CHECK_INT(CALL("E1"), 0);
	CHECK_INT(CALL("L1", .options = "I"), 3);
	CHECK_INT(CALL("L9", .command_id = "H", FORMAT("AA.")), 3);
}

TEST(call_returns_when_a_record_is_held)
{
	Bench *bench = bench_create(arena, "UTF-8");

	memory_file_set_busy(bench->files[1], 2);
	CHECK_INT(CALL("HI", .isn = 2, .options = "R"), 145);
	CHECK_INT(CALL("L4", .isn = 2, .options = "R"), 145);
	CHECK_INT(CALL("A1", .isn = 2, .options = "R", FORMAT(".")), 145);
	CHECK_INT(CALL("S4", .options = "R", SEARCH("AB.", "002C")), 145);
	bench->host.allows_refresh = true;
	CHECK_INT(CALL("E1", .options = "R"), 145);
	CHECK_INT(CALL("L5", .command_id = "P", .options = "R"), 0);
	CHECK_INT(bench->result.isn, 1);
	CHECK_INT(CALL("L5", .command_id = "P", .options = "R"), 145);
	CHECK_INT(bench->result.isn, 2);
	memory_file_set_busy(bench->files[1], 0);
	CHECK_TEXT(DRAIN("L5", .command_id = "P", .options = "R"), "2 3 5 9");
}

TEST(call_file_lists)
{
	Bench *bench = bench_create(arena, "UTF-8");

	CHECK_INT(CALL("OP", RECORD("ACC=1,3, UPD=2,EXU=4.")), 0);
	CHECK_INT(CALL("E1", .isn = 1), 19);
	CHECK_INT(CALL("HI", .isn = 1), 19);
	CHECK_INT(CALL("HI", .isn = 1, .file = 2), 0);
	CHECK_INT(CALL("HI", .isn = 1, .file = 5), 0);
	CHECK_INT(CALL("A1", .isn = 1, .file = 4, FORMAT(".")), 0);
	CHECK_INT(CALL("OP", RECORD("ACC=1."), .options = "R"), 0);
	CHECK_INT(CALL("L1", .isn = 1), 0);
	CHECK_INT(CALL("L1", .isn = 1, .file = 2), 17);
	CHECK_INT(CALL("OP", RECORD("UPD=.")), 50);
	CHECK_INT(CALL("OP", RECORD("UPD=1")), 50);
	CHECK_INT(CALL("OP", RECORD("TZ='Nowhere'.")), 50);
	CHECK_INT(CALL("L1", .isn = 1, .file = 2), 17);
	CHECK_INT(CALL("OP", RECORD("ACC,TZ='UTC',WCHARSET='UTF-8'.")), 0);
	CHECK_INT(CALL("E1", .isn = 1, .file = 2), 19);
	CHECK_INT(CALL("CL"), 0);
	CHECK_INT(CALL("E1", .isn = 1, .file = 2), 0);
}

TEST(call_user_data_and_logs)
{
	Bench *bench = bench_create(arena, "UTF-8");

	CHECK_INT(CALL("OP", .additions1 = "BATCH"), 0);
	CHECK_INT(CALL("C1", .command_id = "CP1"), 0);
	CHECK_INT(CALL("C5", RECORD("note")), 0);
	CHECK_INT(CALL("CL", .options = "E", RECORD("at 7")), 0);
	CHECK_INT(CALL("RE"), 0);
	CHECK_INT(CALL("RE", .options = "I", .additions1 = "BATCH"), 0);
	CHECK_TEXT(bench_record(bench), "stored");
	CHECK_INT(CALL("OP", .options = "E", .additions1 = "NIGHT"), 0);
	CHECK_TEXT(ada_buffer_string(&bench->journal),
			   "checkpoint BATCH CP1;log note;write BATCH at 7;"
			   "read tester;read BATCH;read NIGHT;");
	CHECK_INT(CALL("CL", .options = "E",
				   .record_buffer = ada_bytes(ada_alloc(arena, 2001), 2001)),
			  53);
}

TEST(call_reads_definitions)
{
	Bench *bench = bench_create(arena, "UTF-8");

	bench->files[2] =
		memory_file_create(arena,
						   unit_fdt(arena,
									"1,AA,8,A,DE,UQ\n1,GB,PE\n2,BA,2,P,MU,NU\n"
									"SP=AA(1,2),BA(1,2)\nPH=PHON(AA)",
									"UTF-8"),
						   2);
	CHECK_INT(CALL("LF", .file = 2), 0);
	CHECK_HEX(bench->result.record_buffer,
			  "00000003 01414108 4187 01474200 2008 02424102 503A");
	CHECK_INT(CALL("LF", .file = 2, .options = "S"), 0);
	CHECK_HEX(bench->result.record_buffer,
			  "0034 0005 46414187 01084100 46474208 01002000 4642413A 02025000"
			  "545350B8 41410102 00000000 42410102 50504800 41410000");
	CHECK_INT(CALL("LF", .file = 2, .options = "X"), 0);
	CHECK_HEX(bench->result.record_buffer,
			  "00000064 00000005 0000000000000000"
			  "46104141 4187 000100000000 00000008"
			  "46104742 2008 000100000000 00000000"
			  "46104241 503A 000200000000 00000002"
			  "54185350 41B8 0004 0002 414100010002 424100010002 0000"
			  "500C5048 4100 0014 0000 4141");
}

/* The part of the demo file EMPLOYEES that its derived descriptors need. */
static Bench *
employees_bench(AdaArena *arena)
{
	Bench *bench = bench_create(arena, "UTF-8");

	bench->files[1] = memory_file_create(
		arena,
		unit_fdt(
			arena,
			"1,AE,20,A,DE\n1,AO,6,A,DE\n1,AQ,PE\n2,AR,3,A,NU\n2,AS,5,P,NU\n"
			"1,AU,2,U\n1,AV,2,U,NU\nPH=PHON(AE)\nH1=AU(1,2),AV(1,2)\nS1=AO(1,4)\n"
			"S2=AO(1,6),AE(1,20)\nS3=AR(1,3),AS(1,9)",
			"UTF-8"),
		1);
	return bench;
}

/* As recorded from Adabas on open systems, but high-order byte first. */
TEST(call_reads_recorded_definitions)
{
	Bench *bench = employees_bench(arena);

	CHECK_INT(CALL("LF", .options = "X"), 0);
	CHECK_HEX(ada_bytes_after(bench->result.record_buffer, 16 + 7 * 16),
			  "500C5048 4100 0014 0000 4145"
			  "54184831 4290 0004 0002 415500010002 415600010002 0000"
			  "53105331 4180 0004 0001 414F00010004"
			  "54185332 4180 001A 0002 414F00010006 414500010014 0000"
			  "54185333 4198 000C 0002 415200010003 415300010009 0000");
}

/* The first is as recorded from Adabas on open systems. */
TEST(call_reads_suppressed_superdescriptor)
{
	Bench *bench = employees_bench(arena);

	memory_file_add(bench->files[1], 1, "AE=A");
	memory_file_add(bench->files[1], 2, "AU=19;AR=EUR|;AS=0|5");
	memory_file_add(bench->files[1], 3, "AU=19;AV=5");
	CHECK_INT(CALL("L1", .isn = 1, FORMAT("H1,4,A.")), 0);
	CHECK_TEXT(bench_record(bench), "0000");
	CHECK_INT(CALL("L1", .isn = 2, FORMAT("H1,4,A,S31-2.")), 0);
	CHECK_HEX(bench->result.record_buffer,
			  "31393030 455552 00000000000000000F 202020 00000000000000005F");

	/* The inverted list still lacks such values. */
	CHECK_TEXT(DRAIN("L3", BY("H1")), "3");
	CHECK_TEXT(DRAIN("L3", BY("S3")), "");
}
