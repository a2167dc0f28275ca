/*
 * format_buffer_test.c
 *	  Tests of format buffers.  The expected bytes follow from Adabas's rules.
 */
#include "format/format_buffer.h"
#include "test/unit/unit.h"

#define ROOM 100000

static const char definitions[] =
	"1,GA\n 2,AA,8,A,DE,NU\n 2,AB,2,P,DE,NU\n"
	"1,AC,20,A,NU\n"
	"1,MF,3,A,MU,DE,NU\n"
	"1,GB,PE\n 2,BA,1,B,DE,NU\n 2,BB,5,P,NU\n 2,BC,10,A,NU\n"
	"1,GC,PE\n 2,CA,7,A,DE,NU\n 2,CB,2,A,MU,NU\n"
	"1,MH,1,U,MU\n"
	"1,NA,4,A,NC\n1,NP,2,P,NC\n"
	"1,VA,0,A\n1,LA,0,A,LA,NU\n1,L1,0,A,LB,NU\n"
	"1,XC,6,U\n1,FX,4,F\n1,GX,8,G\n1,WX,10,W\n"
	"1,ND,4,P,NC,DT=E(NATDATE)\n1,TS,14,U,DT=E(DATETIME),TZ\n"
	"SP=AA(1,2),AB(1,2)\nSM=MF(2,3)\nPH=PHON(AC)\n";

/* One record, and the options with which it is read and changed. */
typedef struct Bench
{
	AdaArena *arena;
	const AdaFdt *fdt;
	AdaRecordBuilder *builder;
	AdaFormatOptions options;
	AdaFormatOutcome outcome;
	AdaError error;
	AdaBytes result;
} Bench;

static AdaFormatBuffer *
parse(Bench *bench, AdaFormatUse use, const char *text)
{
	bench->options.use = use;
	return ada_format_buffer_parse(bench->arena, bench->fdt,
								   ada_bytes_of_string(text), &bench->options,
								   &bench->error);
}

static AdaResponse
apply(Bench *bench, AdaFormatUse use, const char *text, const char *hex)
{
	AdaFormatBuffer *format = parse(bench, use, text);

	return format != NULL &&
				   ada_format_buffer_apply(format, unit_hex(bench->arena, hex),
										   bench->builder, &bench->outcome,
										   &bench->error)
			   ? ADA_RSP_OK
			   : bench->error.response;
}

static AdaResponse
read_as(Bench *bench, AdaFormatUse use, const char *text)
{
	AdaFormatBuffer *format = parse(bench, use, text);
	AdaBuffer out = {.arena = bench->arena};
	AdaBytes record;

	if (format == NULL ||
		!ada_builder_compress(bench->builder, &record, &bench->error) ||
		!ada_format_buffer_read(format, record, ROOM, &out, &bench->error))
		return bench->error.response;
	bench->result = ada_buffer_bytes(&out);
	return ADA_RSP_OK;
}

#define UPDATE(text, hex)                                                     \
	CHECK_OK(apply(&bench, ADA_FORMAT_UPDATE, text, hex) == 0, bench.error)
#define UPDATE_FAILS(text, hex, response)                                     \
	CHECK_INT(apply(&bench, ADA_FORMAT_UPDATE, text, hex), response)
#define LOAD(text, hex)                                                       \
	(ada_builder_clear(bench.builder),                                        \
	 CHECK_OK(apply(&bench, ADA_FORMAT_LOAD, text, hex) == 0, bench.error))
#define READS(text, hex)                                                      \
	(CHECK_OK(read_as(&bench, ADA_FORMAT_READ, text) == 0, bench.error),      \
	 CHECK_HEX(bench.result, hex))
#define READS_TEXT(text, expected)                                            \
	(CHECK_OK(read_as(&bench, ADA_FORMAT_READ, text) == 0, bench.error),      \
	 CHECK_TEXT(ada_string_copy(arena, bench.result), expected))
#define READ_FAILS(text, response)                                            \
	CHECK_INT(read_as(&bench, ADA_FORMAT_READ, text), response)

static Bench
empty_bench(AdaArena *arena, const char *encoding)
{
	Bench bench = {.arena = arena,
				   .fdt = unit_fdt(arena, definitions, encoding)};

	bench.builder = ada_builder_create(arena, bench.fdt);
	return bench;
}

/* AA=XY, AB=+25, MF={ABC,DEF}, GB1={4,+7,blank}, in EBCDIC. */
static Bench
sample_bench(AdaArena *arena)
{
	Bench bench = empty_bench(arena, "IBM037");

	UPDATE("AA,2,AB,MF1-2,BA1,BB1,1.", "E7E8 025C C1C2C3 C4C5C6 04 7C");
	return bench;
}

TEST(format_vectors)
{
	Bench bench = sample_bench(arena);

	READS("AA,0,2X,AB,3,U.", "03E7E8 4040 F0F2F5");
	READS("MFC,MF1-3.", "02 C1C2C3 C4C5C6 404040");
	READS("GBC,BA1-2,BB1,4,A.", "01 04 00 F7404040");
	READS(" AB , 'a''b' , AB,2,F . AA", "025F 817D82 0019");
	READS(".", "");
}

TEST(format_groups_and_series)
{
	Bench bench = sample_bench(arena);

	READS("GA.", "E7E8404040404040 025F");
	READS("AB-AC.", "025F 4040404040404040404040404040404040404040");
	READS("GB1-2.", "04 000000007F 40404040404040404040"
					"00 000000000F 40404040404040404040");
	READS("GB1-N,GBC,4,B.", "04 000000007F 40404040404040404040 00000001");
	UPDATE("GA.", "C140404040404040 003D");
	READS("AA,1,AB.", "C1 003D");
	READ_FAILS("GA,10.", 41);
	READ_FAILS("GC1.", 41);
	READ_FAILS("AC-MF.", 41);
	READ_FAILS("AC-AA.", 41);
	READ_FAILS("BA-BB.", 41);
	READ_FAILS("NP-VA.", 41);
}

TEST(format_indexes)
{
	Bench bench = sample_bench(arena);

	READS("MF,MF,MF.", "C1C2C3 C4C5C6 404040");
	READS("MFN,MF1-N,MF2-N,MF3-N.", "C4C5C6 C1C2C3C4C5C6 C4C5C6");
	READS("MHC,MH1-N,MHN.", "00 F0");
	UPDATE("CB1(1-2),CB3(1).", "C1C1 C2C2 C3C3");
	READS("GCC,CB1-3C,CBNC.", "03 020001 01");
	READS("CB1-2(1-2).", "C1C1 C2C2 4040 4040");
	READS("CB1-N(1-N),CB1(N),CBN(1).", "C1C1C2C2C3C3 C2C2 C3C3");
	READ_FAILS("BA.", 41);
	READ_FAILS("CB1.", 41);
	READ_FAILS("AA1.", 41);
	READ_FAILS("BA1(1).", 41);
	READ_FAILS("MF0.", 41);
	READ_FAILS("MF3-2.", 41);
	READ_FAILS("MF65535.", 41);
	READ_FAILS("AAC.", 41);
	READ_FAILS("CB1-65534(1-65534).", 53);
}

TEST(format_count_must_fit)
{
	Bench bench = empty_bench(arena, "UTF-8");

	UPDATE("MH300.", "37");
	READS("MHC,2,MHC,3,U.", "012C 333030");
	READ_FAILS("MHC.", 55);
	CHECK_INT(bench.error.subcode, 9);
}

TEST(format_syntax_errors)
{
	Bench bench = sample_bench(arena);

	READ_FAILS("AA", 40);
	READ_FAILS("", 40);
	READ_FAILS("AA,.", 40);
	READ_FAILS("'ab.", 40);
	READ_FAILS("AA,8,Q.", 40);
	READ_FAILS("AA AB.", 40);
	CHECK_CONTAINS(bench.error.message, "offset 3");
	READ_FAILS("AA,ZZ.", 41);
	CHECK_CONTAINS(bench.error.message, "ZZ");
	READ_FAILS("256X.", 41);
	READ_FAILS("AB,16,P.", 41);
	READ_FAILS("PH.", 41);
}

TEST(format_conversions)
{
	Bench bench = empty_bench(arena, "ISO-8859-1");

	UPDATE("AB,2,F,FX,3,U,GX,4,WX,2,A,AA,3,W.",
		   "FF85 303075 3FC00000 E46E C3A46E");
	READS("AB,AB,5,A,FX.", "123D 2D31323320 FFFFFFFB");
	READS("GX,WX,4,AA,3.", "3FF8000000000000 C3A46E20 E46E20");
	READ_FAILS("AB,2,U.", 55);
	READ_FAILS("AB,2,B.", 55);
	READ_FAILS("AA,8,P.", 55);
	READ_FAILS("GX,8,F.", 55);
	UPDATE_FAILS("AB,4,U.", "31323334", 55);
	UPDATE_FAILS("AB,1,A.", "31", 55);
	bench.options.conventions.little_endian = true;
	READS("FX,LA,MFC,2.", "FBFFFFFF 0200 0000");
}

TEST(format_cuts_text_as_its_platform_does)
{
	Bench bench = sample_bench(arena);

	READS("AA,1.", "E7");
	CHECK_INT(read_as(&bench, ADA_FORMAT_UNLOAD, "AA,1."), 55);
	UPDATE_FAILS("MF1,4.", "C1C2C3C4", 55);

	bench = empty_bench(arena, "UTF-8");
	UPDATE("AA,2,NA.", "5859 61C3A462");
	READ_FAILS("AA,1.", 55);
	CHECK_INT(bench.error.subcode, 1);
	READS("NAS,NA,2.", "0004 6120");
}

TEST(format_null_indicators)
{
	Bench bench = empty_bench(arena, "UTF-8");

	READS("NAS,NA,NP,NPS.", "FFFF 20202020 000C FFFF");
	READ_FAILS("NAS,NA-NP.", 55);
	CHECK_INT(bench.error.subcode, 10);
	READ_FAILS("AAS.", 41);
	UPDATE("NP,NAS.", "000C 0000");
	READS("NPS,NAS.", "0000 0000");
	UPDATE("NP,NPS.", "2020 FFFF");
	READS("NPS,NAS.", "FFFF 0000");
	UPDATE_FAILS("NPS.", "0001", 52);
}

TEST(format_long_values)
{
	Bench bench = empty_bench(arena, "UTF-8");

	UPDATE("VA,LA,L1L,L1,*,AB.", "0261 00046263 00000003 646566 001C");
	READS("VA,LA,L1,AB.", "0261 00046263 00000007646566 001C");
	READS("L1L,L1,*,L1(2,4),L1(9,1).", "00000003 646566 65662020 20");
	UPDATE("L1(3,2),L1(6,1).", "7879 7A");
	READS_TEXT("L1,*.", "dexy z");
	UPDATE_FAILS("LA.", "0001", 52);
	UPDATE_FAILS("LA.", "000961", 53);
	READ_FAILS("AA,*.", 41);
	READ_FAILS("AAL.", 41);
	READ_FAILS("AA(1,2).", 41);
}

TEST(format_edit_masks)
{
	Bench bench = empty_bench(arena, "UTF-8");

	UPDATE("AB,XC.", "366D 333031313737");
	READS_TEXT("AB,5,E7.", "3.66-");
	READS_TEXT("AB,5,E2,AB,6,E8,AB,7,E9.", " 366- 3,66-**3.66-");
	READS_TEXT("XC,8,E4,XC,9,E3.", "30/11/77 30.11.77");
	READS_TEXT("XC,9,E5,XC,9,E6,XC,11,E10.", " 3.011,77 3,011.77**3.011,77 ");
	READS_TEXT("XC,E1.", "         301177");
	READS_TEXT("FX,2,E1,FX,3,E2,FX,6,E7.", "   0  0.00 ");
	READ_FAILS("XC,5,E1.", 55);
	READ_FAILS("XC,16,E1.", 41);
	READ_FAILS("XC,6,E11.", 41);
	READ_FAILS("AA,6,E1.", 41);
	UPDATE_FAILS("AB,3,E1.", "313233", 44);
	bench = sample_bench(arena);
	READS("AB,6,E7.", "40F04BF2F540");
}

TEST(format_date_masks)
{
	Bench bench = empty_bench(arena, "UTF-8");

	UPDATE("ND.", "0712981C");
	READS_TEXT("ND,8,U,E(DATE).", "19520130");
	UPDATE("ND,5,P,E(DATE).", "020191030C");
	READS("ND.", "0737726C");
	UPDATE_FAILS("ND,5,P,E(DATE).", "020190230C", 55);
	UPDATE("ND,1,P,E(DATE).", "0C");
	READS("NDS.", "FFFF");
	READ_FAILS("ND,6,U,E(TIME).", 41);
	READ_FAILS("AB,8,U,E(DATE).", 41);
}

TEST(format_time_zones)
{
	AdaTimeZone *berlin = ada_time_zone_open(arena, "Europe/Berlin");
	Bench bench = empty_bench(arena, "UTF-8");

	READ_FAILS("TS.", 55);
	CHECK_INT(bench.error.subcode, 30);
	CHECK(ada_time_zone_open(arena, "Nowhere/Land") == NULL);
	bench.options.zone = berlin;

	/* On this day the hour from 2:00 came twice. */
	UPDATE("TS,8,P,TSD.", "020191027023000C 0E10");
	READS("TS,8,P,TSD,TS,4,P,E(TIME).", "020191027023000C 0E10 0023000C");
	bench.options.zone = NULL;
	CHECK_INT(read_as(&bench, ADA_FORMAT_UNLOAD, "TS,8,P"), 0);
	CHECK_HEX(bench.result, "020191027003000C");
	bench.options.zone = berlin;
	UPDATE("TS,8,P.", "020191027023000C");
	bench.options.zone = NULL;
	CHECK_INT(read_as(&bench, ADA_FORMAT_UNLOAD, "TS,8,P"), 0);
	CHECK_HEX(bench.result, "020191027013000C");
	bench.options.zone = berlin;
	UPDATE_FAILS("TS,8,P.", "020190331023000C", 55);
}

TEST(format_choices)
{
	Bench bench = sample_bench(arena);

	READS("(AB=1,2) AA, (AB GE 25),AB,MFC, (AB>0) AA.", "025F 02");
	READS("(AA NE 'A','XY')'1',(AA='XY')'2'.", "F2");
	READS("(AB > -3) '1'.", "F1");
	READ_FAILS("(AB<0)AA.", 40);
	READ_FAILS("(MF='A')AA.", 41);
	UPDATE_FAILS("(AB=25)AB.", "001C", 44);
}

TEST(format_derived_and_compressed)
{
	Bench bench = sample_bench(arena);
	AdaBytes record;

	READS("SP,SM1-N,SM3.", "E7E8025F C2C3C5C6 4040");
	UPDATE_FAILS("SP.", "E7E8025F", 44);
	UPDATE_FAILS("C.", "00", 44);
	CHECK_INT(read_as(&bench, ADA_FORMAT_READ, "C."), 0);
	CHECK(ada_builder_compress(bench.builder, &record, &bench.error));
	CHECK(ada_bytes_equal(bench.result, record));
}

TEST(format_updates)
{
	Bench bench = sample_bench(arena);

	UPDATE("MFC,2X,'ab',MF2,MFN,MFN.", "09 0000 0000 C7C7C7 C8C8C8 C9C9C9 FF");
	CHECK_INT(bench.outcome.offset, 14);
	READS("MF1-N,AB.", "C1C2C3 C7C7C7 C8C8C8 C9C9C9 025F");
	UPDATE("MF,MF.", "404040 E9E9E9");
	READS("MFC,MF1.", "01 E9E9E9");
	UPDATE("BAN,BBN,1.", "05 6C");
	READS("GBC,BA2,BB2,1.", "02 05 6F");

	UPDATE_FAILS("AB,GA.", "", 44);
	UPDATE_FAILS("MF1-2,MF2.", "", 44);
	UPDATE_FAILS("MF1-N.", "", 44);
	UPDATE_FAILS("CB1-65534(65534).", "", 44);
	UPDATE_FAILS("AA,1,AB.", "C1 4040", 52);
	CHECK_INT(bench.outcome.offset, 1);
	CHECK_TEXT(bench.outcome.field->name, "AB");
	UPDATE_FAILS("AA,1,AB.", "C1 00", 53);
	CHECK_CONTAINS(bench.error.message, "AB");
}

TEST(format_loads_follow_counts)
{
	Bench bench = empty_bench(arena, "UTF-8");

	LOAD("MHC,MH1-N,AB", "02 3130 001C");
	READS("MH1-N,AB.", "3130 001C");
	LOAD("MH1-4,MHC.", "31303030 02");
	READS("MH1-N.", "3130");
	LOAD("MH1-4.", "30313030");
	READS("MH1-N.", "3031");
	LOAD("AB,MH1-N.", "001C 313030");
	READS("MH1-N.", "313030");
	LOAD("GCC,CB1-NC,CB1-N(1-N).", "02 0201 6161 6262 6363");
	READS("CB1(2),CB2(1),CB2C.", "6262 6363 01");
	LOAD("AB,5,A,';',SP,FX,2,A.", "2D31322020 3B 00000000 2020");
	READS("AB,FX.", "012D 00000000");
}

TEST(format_loads_report_lost_data)
{
	Bench bench = empty_bench(arena, "UTF-8");

	CHECK_INT(
		apply(&bench, ADA_FORMAT_LOAD, "AB,MHC,MH1-5.", "001C 06 3132333435"),
		ADA_RSP_EXPORT);
	CHECK(bench.outcome.lost_data);
	CHECK_INT(bench.outcome.offset, 2);
	CHECK_INT(bench.outcome.consumed, 8);
	READS("MH1-N.", "3132333435");
	CHECK_INT(apply(&bench, ADA_FORMAT_LOAD, "GBC,BA1-2.", "03 0102"),
			  ADA_RSP_EXPORT);
	CHECK_INT(apply(&bench, ADA_FORMAT_LOAD, "NAS,NA,1.", "0003 61"),
			  ADA_RSP_EXPORT);
}

TEST(format_fixed_length)
{
	Bench bench = empty_bench(arena, "UTF-8");
	size_t length;

	CHECK(ada_format_buffer_fixed_length(
		parse(&bench, ADA_FORMAT_LOAD, "GA,2X,GBC,GB1-2,CB1-2(1-3)."),
		&length));
	CHECK_INT(length, 10 + 2 + 1 + 32 + 12);
	CHECK(!ada_format_buffer_fixed_length(
		parse(&bench, ADA_FORMAT_LOAD, "AA,VA."), &length));
}

TEST(format_condition_on_a_suppressed_value_is_false)
{
	Bench bench = empty_bench(arena, "UTF-8");

	READS_TEXT("(AB=0)'a',(AB<5)'b',(AB NE 7)'c',(AA='')'d',(XC=0)'e'.", "e");
}

TEST(format_errors_have_subcodes)
{
	static const struct
	{
		const char *text;
		int response;
		int subcode;
	} cases[] = {{"AB", 40, 1},
				 {"AB,'x.", 40, 3},
				 {"AB,''.", 40, 4},
				 {"AB AC.", 40, 5},
				 {"AB'x'.", 40, 5},
				 {"(AB=1 AC.", 40, 6},
				 {"(AB=1", 40, 6},
				 {"()AB.", 40, 7},
				 {"(AB=1)AA,( )AB.", 40, 7},
				 {"AA,8,Q.", 40, 8},
				 {"AB,5,E16.", 40, 9},
				 {"ABX.", 40, 10},
				 {"ND,E(DAY).", 40, 16},
				 {"AB,0X.", 41, 1},
				 {"AB,256X.", 41, 1},
				 {"ZZ.", 41, 4},
				 {"AA-ZZ.", 41, 4},
				 {"ABC.", 41, 6},
				 {"ABL.", 41, 11},
				 {"AA,*.", 41, 11},
				 {"GAL.", 41, 16},
				 {"ABD.", 41, 18},
				 {"PH.", 41, 24},
				 {"AB,8,U,E(DATE).", 41, 30},
				 {"AA(1,2).", 41, 32}};
	Bench bench = sample_bench(arena);

	for (int i = 0; i < ADA_LENGTHOF(cases); i++)
	{
		READ_FAILS(cases[i].text, cases[i].response);
		CHECK_INT(bench.error.subcode, cases[i].subcode);
	}
}

/* Whichever two elements meet, and wherever they stand. */
TEST(format_update_gives_no_value_twice)
{
	static const char *const apart[] = {"CB1-2(1),CB2(2-3),CB1(2),CB3(1)",
										"GB2,BA1,BB3,GB4-5", "MFN,MF2,MFN,MF1",
										"AC,GA,XC-GX"};
	static const char *const meeting[] = {
		"CB1-3(2),CB1(1),CB1(3),CB2(1),CB3(2)", "BC5,GB2,BA1,BB3,GB4-5",
		"MF3,MF4,MF1-3", "AB,AC,GA", "FX,XC-GX"};
	Bench bench = sample_bench(arena);
	AdaBuffer text = {.arena = arena};

	for (int i = 0; i < ADA_LENGTHOF(apart) + ADA_LENGTHOF(meeting); i++)
	{
		bool meet = i >= ADA_LENGTHOF(apart);

		text.length = 0;
		ada_buffer_printf(&text, "%s.",
						  meet ? meeting[i - ADA_LENGTHOF(apart)] : apart[i]);
		CHECK((parse(&bench, ADA_FORMAT_UPDATE, ada_buffer_string(&text)) ==
			   NULL) == meet);
		CHECK(!meet || bench.error.response == ADA_RSP_FORMAT_USE);
	}
}
