/*
 * ddm_test.c
 *	  Natural DDMs: their forms, alone and beside an FDT.
 */
#include "test/unit/definition_test.h"

static const char boats_fdt[] = "1,AA,8,A,DE\n"
								"1,AB,20,A,NU\n"
								"1,AC,4,P,NC\n"
								"1,AD,PE\n"
								"2,AE,5,P,NU,MU\n";
static const char boats_columns[] = "boat_id built:D name fee:2";

#define TITLE                                                                 \
	"DB: 007 FILE: 004  - BOATS                            DEFAULT SEQUENCE:\n"
#define HEADING                                                               \
	"T L DB Name                              F Leng  S D Remark\n"           \
	"- - -- --------------------------------  - ----  - - ------------\n"

static const char boats_source[] =
	TITLE "TYPE: ADABAS\n\n" HEADING
		  "  1 AA BOAT-ID                           A    8    D\n"
		  "       HD=BOAT/ID\n"
		  "  1 AB INITIAL                           A    1  N\n"
		  "*      1 AZ IS NO ROW\n"
		  "  1 AC BUILT                             D    6      D MEANS DATE\n"
		  "  1 AC N@BUILT                           I    2\n"
		  "  1 AB NAME                              A   20 N\n"
		  "P 1 AD SEASON\n"
		  "M 2 AE FEE                               P  7,2  N\n"
		  "******DDM OUTPUT TERMINATED******\n";

static const char boats_transfer[] =
	"*H**ANAT0000\n"
	"*C**                                MARINA  REPORT                          P S\n"
	"*S**READ BOATS\n"
	"*C**                                MARINA  BOATS                           V S\n"
	"*D047    4    A\n"
	"*S** 1AABOAT-ID                         A0080 DA remark\n"
	"*S**HD=BOAT/ID\n"
	"*S***   a comment\n"
	"*S** 1ACBUILT                           D0060M\n"
	"*S** 1ABNAME                            A0200N\n"
	"*S**P1ADSEASON                           0000\n"
	"*S**M2AEFEE                             P0072N\n"
	"*C**                                MARINA  PORTS                           V S\n"
	"*D040000700005A\n"
	"*S** 1AAA-PORT-NAME-THAT-FILLS-THE-WIDTHA0300\n"
	"*E\n";

/* The DDM gives the same file with the FDT and without. */
static void
check_boats(AdaArena *arena, AdaDefinitionSource source)
{
	for (int i = 0; i < 2; i++)
	{
		Outcome outcome = read_source(arena, source);

		if (outcome.fdt == NULL)
			CHECK_TEXT(outcome.fields, "");
		CHECK_TEXT(outcome.columns, boats_columns);
		CHECK_TEXT(outcome.warnings, "");
		CHECK_INT(ada_fdt_field(outcome.fdt, "AA")->options, ADA_DE);
		CHECK_INT(ada_fdt_field(outcome.fdt, "AB")->options, ADA_NU);
		CHECK_INT(ada_fdt_field(outcome.fdt, "AC")->options, ADA_NC);
		CHECK_INT(ada_fdt_lookup(outcome.fdt, "FEE")->length, 5);
		CHECK(ada_fdt_lookup(outcome.fdt, "fee")->periodic ==
			  ada_fdt_lookup(outcome.fdt, "season"));
		source.fdt = ada_bytes_of_string(boats_fdt);
	}
}

static void
check_boats_text(AdaArena *arena, const char *ddm)
{
	check_boats(arena, (AdaDefinitionSource){.ddm = ada_bytes_of_string(ddm)});
}

TEST(ddm_source_form)
{
	AdaFdt *fdt = read_texts(arena, boats_fdt, boats_source).fdt;

	check_boats_text(arena, boats_source);
	CHECK(ada_fdt_lookup(fdt, "Initial") == ada_fdt_field(fdt, "AB"));
	CHECK(ada_fdt_lookup(fdt, "BOAT-ID") == ada_fdt_field(fdt, "AA"));
	CHECK(ada_fdt_lookup(fdt, "n@built") == NULL);
	CHECK_TEXT(ada_field_label(ada_fdt_field(fdt, "AE")).text, "AE (fee)");
}

TEST(ddm_with_line_numbers)
{
	AdaBuffer text = {.arena = arena};
	int number = 0;

	for (const char *line = boats_source; *line; line = strchr(line, '\n') + 1)
		ada_buffer_printf(&text, "%04d%.*s\r\n", number += 10,
						  (int) strcspn(line, "\n"), line);
	check_boats_text(arena, ada_buffer_string(&text));
}

TEST(ddm_listing_with_pages)
{
	check_boats_text(
		arena,
		"1PAGE      1                                    99-12-31  23:59:59\n"
		" DB 7     File 4   - BOATS                  Default Sequence\n"
		"0TYL  DB  NAME                              F LENG  S D REMARKS\n"
		" ---  --  --------------------------------  - ----  - - -------\n"
		"0  1  AA  BOAT-ID                           A    8    D A REMARK\n"
		"              THAT GOES ON\n"
		"              IS NOT A 5 DIGIT CODE\n"
		"   1  AC  BUILT                             D       M\n"
		"1PAGE      2                                    99-12-31  23:59:59\n"
		"1DB 7     File 4   - BOATS                  Default Sequence\n"
		"0TYL  DB  NAME                              F LENG  S D REMARKS\n"
		"1  1  AB  NAME                              A   20  N\n"
		"0P 1  AD  SEASON\n"
		" M 2  AE  FEE                               P  7.2  N\n"
		" END OF LIST\n");
}

TEST(ddm_typed_loosely)
{
	check_boats_text(arena, "The boats\n"
							"1 aa boat-id a 8 d\n"
							"\t1\tac\tbuilt\t\t\td\t6\tm\n"
							"1 ab name a20 n\n"
							"p 1 ad season\n"
							"m2 ae fee p 7,2 n");
}

TEST(ddm_in_ebcdic_and_latin1)
{
	AdaBuffer ebcdic = {.arena = arena};
	AdaError error;

	CHECK(ada_code_page_encode(
		ada_code_page_open(arena, "IBM273", &error),
		ada_bytes_of_string("1 AA X A 1\n1 AA N\xC2\xA7X I 2"), &ebcdic));
	CHECK_TEXT(
		read_source(arena,
					(AdaDefinitionSource){.ddm = ada_buffer_bytes(&ebcdic)})
			.fields,
		"1,AA,1,A,NC\n");
	CHECK_TEXT(read_texts(arena, NULL,
						  "1 AA GR\xD6\xDF"
						  "E N 3")
				   .columns,
			   "gr\xC3\xB6\xC3\x9F"
			   "e");
}

TEST(ddm_is_chosen_from_a_transfer_file)
{
	AdaDefinitionSource source = {.ddm = ada_bytes_of_string(boats_transfer)};

	CHECK_TEXT(
		read_source(arena, source).fields,
		"the DDM file holds several DDMs: It holds BOATS (file 4), PORTS (file 5).\n");
	source.file_number = 4;
	check_boats(arena, source);
	source.ddm_name = "ports";
	CHECK_TEXT(read_source(arena, source).columns,
			   "a_port_name_that_fills_the_width");
	source.ddm_name = "REPORT";
	CHECK_CONTAINS(read_source(arena, source).fields,
				   "no DDM named \"REPORT\"");
}

TEST(ddm_is_chosen_from_sources)
{
	AdaBuffer text = {.arena = arena};

	ada_buffer_printf(&text, "DB: 1 FILE: 1 - OTHER\nTYPE: SQL\n%s%s",
					  boats_source,
					  "DB: 1 FILE: 2 - BROKEN\n  X AA NAME A 1\n");
	check_boats(arena, (AdaDefinitionSource){.ddm = ada_buffer_bytes(&text),
											 .ddm_name = "boats"});
}

TEST(ddm_alone_defines_a_file)
{
	Outcome outcome =
		read_texts(arena, NULL,
				   TITLE HEADING
				   "  1 AA ID                                N  4.1  F U\n"
				   "G 1 AB FLAGS\n"
				   "  2 AC SOLD                              L\n"
				   "G 1 AK NOTHING\n"
				   "  1 AD STAMP                             T   12\n"
				   "G 1 AB MORE-FLAGS\n"
				   "  2 AE CREW                              I    2\n"
				   "  1 AF DRAFT                             F    8\n"
				   "  1 AG OWNER                             U   30\n"
				   "  1 AH STORY                             A 1000\n"
				   "  1 AI PHOTO                             B       N\n"
				   "       DY\n"
				   "  1 S1 ID-OWNER                          A    9    S\n"
				   "*      -------- SOURCE FIELD(S) -------\n"
				   "*      ID   (1-5)\n"
				   "*      OWNER(1-4)\n"
				   "  1 S2 ORPHAN                            A    9    S\n"
				   "  1 HY COMPUTED                          A    9    H\n");

	CHECK_TEXT(outcome.fields, "1,AA,5,U,DE,UQ,FI\n"
							   "1,AB\n2,AC,1,B\n2,AE,2,F\n"
							   "1,AD,7,P\n1,AF,8,G\n1,AG,60,W\n"
							   "1,AH,0,A,LA\n1,AI,0,A,NU,LB,NB,NV\n"
							   "S1=AA(1,5),AG(1,4)\n");
	CHECK_TEXT(outcome.columns,
			   "id:1 sold:L stamp:T crew draft owner story photo");
	CHECK_CONTAINS(outcome.warnings, "descriptor S2 (ORPHAN) is left out");
	CHECK_CONTAINS(outcome.warnings, "hyperdescriptor HY (COMPUTED) is not");
}

TEST(ddm_differences_are_reported_and_change_no_layout)
{
	static const char *const expected[] = {
		"on field AA (ID): The DDM implies format U and length 8, the FDT has format A and length 8.",
		"on field AC (BUILT): It is a descriptor in the DDM only.",
		"on field AE (FEE): The DDM has a single-value field, the FDT a multiple-value field in a periodic group.",
		"field ZZ (EXTRA) of the DDM is not in the FDT: Line 4 ",
		"the DDM omits field AB:"};
	Outcome outcome = read_texts(arena, boats_fdt,
								 "1 AA ID N 6.2\n1 AC BUILT P 7 D\n"
								 "1 AE FEE P 9\n1 ZZ EXTRA A 1\n");

	CHECK_TEXT(outcome.fields, boats_fdt);
	CHECK_TEXT(outcome.columns, "id built fee");
	for (int i = 0; i < ADA_LENGTHOF(expected); i++)
		CHECK_CONTAINS(outcome.warnings, expected[i]);
	CHECK_CONTAINS(read_texts(arena, boats_fdt, "1 ZZ EXTRA A 1").fields,
				   "names none of the FDT's fields");
}

TEST(ddm_decimal_places_are_not_lost)
{
	static const char *const rows[] = {"1 AA SUM P  7, 2  N",
									   "1 AA SUM P  7 .2  N",
									   "1 AA SUM P           7.2  N"};

	for (int i = 0; i < ADA_LENGTHOF(rows); i++)
	{
		Outcome outcome = read_texts(arena, NULL, rows[i]);

		CHECK_TEXT(outcome.fields, "1,AA,5,P,NU\n");
		CHECK_TEXT(outcome.columns, "sum:2");
	}
	CHECK_TEXT(
		read_texts(arena, NULL, "1 AA SUM P    7      .5 IS HALF").columns,
		"sum");
}

TEST(ddm_warning_says_what_still_counts)
{
	Outcome outcome = read_texts(arena, "1,AA,5,P\n1,AB,5,P\n1,AC,5,P",
								 "1 AA SUM N 7.2\n1 AB DAY D 6\n1 AC QTY N 9");

	CHECK_TEXT(outcome.columns, "sum:2 day:D qty");
	CHECK_CONTAINS(outcome.warnings,
				   "line 1 of the DDM gives it a scale of 2.");
	CHECK_CONTAINS(outcome.warnings,
				   "line 2 of the DDM gives it Natural's type D.");
	CHECK_CONTAINS(outcome.warnings, "The FDT is followed, not line 3");
}

TEST(ddm_names_become_unique_column_names)
{
	CHECK_TEXT(read_texts(arena, NULL,
						  "G 1 GA A-B\n2 AA A_B A 1\n1 AB A-B A 1\n"
						  "1 AC ISN A 1\n1 AD XMIN A 1\n1 AE #C/D A 1\n")
				   .columns,
			   "a_b a_b_2 isn_2 xmin_2 #c/d");
}

TEST(ddm_refusals_name_cause_and_line)
{
	static const char *const cases[][2] = {
		{"1 AA ID A 1\n  X AB NAME A 1", "invalid row"},
		{"1 AA ID A 1\n  8 AB NAME A 1", "invalid row"},
		{"1 AA ID A 1\n  1 AB", "invalid row"},
		{"1 AA ID A 1\n  1 ABC NAME A 1\n1 AC X A 1", "invalid row"},
		{"1 AA ID A 1\n  1 ABC NAME A 1", "invalid row"},
		{"1 AA ID A 1\n  1AB SUM P 7.2", "invalid row"},
		{"1 AA ID A 1\n       AB SUM    P 7.2\n1 AC X A 1", "invalid row"},
		{"1 AA ID A 1\n  1 AB NAME A 1x", "invalid row"},
		{"1 AA ID A 1\n  1 AB NAME Q 1", "no valid format"},
		{"1 AA ID A 1\n  1 AB NAME", "no valid format"},
		{"1 AA ID A 1\n  1 AB SUM N 30", "invalid length 30"},
		{"1 AA ID A 1\n  2 AB NAME A 1", "in no group of level 1"},
		{"*S** 1AAID A0010\n*S** XABNAME A0010", "invalid row"},
		{TITLE "TYPE: SQL\n1 AA ID A 1", "does not describe an Adabas file"},
		{"1 AA ID A 1\n1 I_ N@ID I 2", "does not describe an Adabas file"}};

	for (int i = 0; i < ADA_LENGTHOF(cases); i++)
	{
		Outcome outcome = read_texts(arena, NULL, cases[i][0]);

		CHECK_CONTAINS(outcome.fields, cases[i][1]);
		CHECK_CONTAINS(outcome.fields, "on line 2.");
	}
	CHECK_CONTAINS(read_texts(arena, NULL, boats_fdt).fields,
				   "defines no fields");
}

TEST(ddm_sample_of_employees)
{
	Outcome outcome = read_source(
		arena, (AdaDefinitionSource){
				   .fdt = unit_sample(arena, "employees/employees.fdt"),
				   .ddm = unit_sample(arena, "employees/employees.ddm")});

	CHECK_CONTAINS(outcome.columns,
				   "first_name name middle_name mar_stat sex birth:D");
	CHECK_TEXT(outcome.warnings, "");
	CHECK_INT(ada_fdt_lookup(outcome.fdt, "currency_salary")->length, 12);
}

TEST(ddm_samples)
{
	static const char *const samples[][2] = {
		{"ddm/krixerx-TRAFFINE.NSD", "2,AR,5,P,NU\n"},
		{"ddm/lsp-periodic.NSD", "1,AA,8,U,DE,UQ,NU\n"},
		{"ddm/natls-CompleteDdm.NSD", "AI=AA(1,5),GB(5,12)\n"},
		{"ddm/natls-invalid-level.NSD", "invalid row in DDM"},
		{"ddm/natls-sql-ComplexSqlType.NSD", "does not describe an Adabas"},
		{"ddm/sag-EMPLOYEES-nat6307.systrans", "2,AD,20,A,NU\n"},
		{"ddm/sag-NCCRUISE.NSD", "2,CZ,7,P,NU\n"},
		{"ddm/sag-NCCUSTOMER.NSD", "1,FN,80,W\n"},
		{"ddm/sag-NCYACHT-lob.NSD", "1,PI,0,A,NU,LB\n"},
		{"ddm/sag-VEHICLES-mainframe.systrans", "1,AB,4,F,FI\n"}};

	for (int i = 0; i < ADA_LENGTHOF(samples); i++)
	{
		AdaDefinitionSource source = {.ddm =
										  unit_sample(arena, samples[i][0])};

		CHECK_CONTAINS(read_source(arena, source).fields, samples[i][1]);
	}
}

static AdaBytes
in_page(AdaArena *arena, const char *text, const char *encoding)
{
	AdaBuffer out = {.arena = arena};

	CHECK(
		ada_code_page_encode(unit_fdt(arena, "1,AA,1,A", encoding)->code_page,
							 ada_bytes_of_string(text), &out));
	return ada_buffer_bytes(&out);
}

TEST(ddm_is_read_in_the_page_of_its_file)
{
	const char *danish =
		"1 AA LØN N 3\n1 AB NØGLE I 2\n1 AC ÅR N 4\n1 AC NØÅR I 2\n";
	AdaDefinitionSource source = {.ddm = in_page(arena, danish, "277")};
	static const char *const cases[][3] = {
		{"1 AA GRÖßE N 3\n1 AB B A 1", "EDF041", "größe b"},
		{"1 AA 山川 N 3\n1 AB b A 1", "930", "山川 b"},
		{"1 AA цена N 3\n1 AB B A 1", "1251", "цена b"}};

	/* Where nothing names the page, the names are odd but no field is lost. */
	CHECK_TEXT(read_source(arena, source).columns, "l@n $r");
	source.encoding = "277";
	CHECK_TEXT(read_source(arena, source).columns, "løn nøgle år");
	CHECK_TEXT(read_source(arena, source).fields,
			   "1,AA,3,U\n1,AB,2,F\n1,AC,4,U,NC\n");
	source.encoding = "UTF-8";
	source.fdt = in_page(
		arena,
		"ADACMP COMPRESS FACODE=277\nFNDEF='1,AA,3,U'\nFNDEF='1,AB,2,F'\nFNDEF='1,AC,4,U'",
		"277");
	CHECK_TEXT(read_source(arena, source).columns, "løn nøgle år");
	for (int i = 0; i < ADA_LENGTHOF(cases); i++)
	{
		source = (AdaDefinitionSource){
			.ddm = in_page(arena, cases[i][0], cases[i][1]),
			.encoding = cases[i][1]};
		CHECK_TEXT(read_source(arena, source).columns, cases[i][2]);
	}
}

#define LISTED(file)                                                          \
	"DDM DBID 0   DDM FNR " #file                                             \
	"   VSAM Name      Default Sequence\n" HEADING
#define PART_ROWS "  1 AA PART-NO A 4\n  1 AB PRICE N 3.2\n"
#define SHOP_ROWS "  1 AA SHOP-NO A 4\n  1 AB STOCK N 5.0\n"

TEST(ddm_is_chosen_from_listings)
{
	static const char *const texts[] = {
		LISTED(41) PART_ROWS LISTED(42) SHOP_ROWS,
		LISTED(41) PART_ROWS "12:00:00  - List DDM SHOPS -\n" LISTED(
			42) "  1 AA SHOP-NO A 4\n1" LISTED(42) "  1 AB STOCK N 5.0\n",
		"DB: 1 FILE: 41 - SAME\n" PART_ROWS
		"DB: 1 FILE: 42 - SAME\n" SHOP_ROWS,
		PART_ROWS LISTED(42) SHOP_ROWS,
		"*C**                                MARINA  PARTS                           V S\n"
		"*S**DB: 1 FILE: 41 - PARTS\n*S**  1 AA PART-NO A 4\n"
		"*C**                                MARINA  SHOPS                           V S\n"
		"*S**DB: 1 FILE: 42 - SHOPS\n*S**  1 AA SHOP-NO A 4\n*S**  1 AB STOCK N 5.0\n"};
	AdaDefinitionSource source;

	for (int i = 0; i < ADA_LENGTHOF(texts); i++)
	{
		source = (AdaDefinitionSource){.ddm = ada_bytes_of_string(texts[i])};
		CHECK_CONTAINS(read_source(arena, source).fields, "several DDMs");
		source.file_number = 42;
		CHECK_TEXT(read_source(arena, source).columns, "shop_no stock");
		source.ddm_name = "NOSUCH";
		CHECK_CONTAINS(read_source(arena, source).fields, "no DDM named");
	}
	source = (AdaDefinitionSource){.ddm = ada_bytes_of_string(texts[1]),
								   .ddm_name = "shops"};
	CHECK_TEXT(read_source(arena, source).columns, "shop_no stock");
	CHECK_CONTAINS(read_texts(arena, NULL,
							  LISTED(41) PART_ROWS
							  "******DDM OUTPUT TERMINATED******\n" LISTED(41)
								  SHOP_ROWS)
					   .fields,
				   "several DDMs");
}
