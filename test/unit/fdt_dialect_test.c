/*
 * fdt_dialect_test.c
 *	  FDTs as sites have them: in each dialect, and in each character set.
 */
#include "base/utf8.h"
#include "test/unit/definition_test.h"

static const char boats[] = "1,AI,8,A,DE,UQ\n"
							"1,IB,PE\n"
							"2,II,5,P,NU,MU\n"
							"1,AD,14,U,DT=E(DATETIME),SY=TIME\n"
							"S1,UQ=AI(1,4),II(1,5)\n"
							"PH=PHON(AI)\n";

static void
check_boats(Outcome outcome)
{
	CHECK_TEXT(outcome.fields, boats);
	CHECK_TEXT(outcome.warnings, "");
}

TEST(fdt_typed_loosely)
{
	check_boats(
		read_texts(arena,
				   "Boats of the marina, as of May\r\n"
				   "==============================\r\n"
				   "\f01 ,\tai , 008 , a , uq   the key\r\n"
				   "* a remark\r\n"
				   "1,ib,pe,,\r"
				   " 2,ii,5,p,mu,nu ; 100% of the fees\n"
				   "1,ad,14,u,sy=time,dt=e(datetime)%s1,uq=ai(1,4),ii(1,5)\n"
				   "ph = phon( ai )\n\x1A",
				   NULL));
}

TEST(fdt_damaged_first_line_is_no_title)
{
	static const char *const texts[] = {
		"l,AA,8,A\n1,AB,2,A",         "1 AA 8 A\n1,AB,2,A",
		"AA,8,A\n1,AB,2,A",           "1;AA;8;A\n1,AB,2,A",
		"fields: 1,AA,8,A\n1,AB,2,A", "1AA,8,A\n1,AB,2,A",
		"1,AAA,8,A\n1,AB,2,A"};

	for (int i = 0; i < ADA_LENGTHOF(texts); i++)
		CHECK_CONTAINS(read_texts(arena, texts[i], NULL).fields, "on line 1.");
}

TEST(fdt_names_that_differ_in_case_get_distinct_columns)
{
	Outcome outcome = read_texts(arena, "1,AA,1,A%1,aa,2,A%1,Ab,3,A", NULL);

	CHECK_TEXT(outcome.columns, "aa aa_2 Ab");
	CHECK_INT(ada_fdt_lookup(outcome.fdt, "aa")->length, 1);
	CHECK_INT(ada_fdt_lookup(outcome.fdt, "AB")->length, 3);
}

static const char *const job[] = {
	"//COMPRESS JOB (1),'1,AA',CLASS=A",
	"//CMP      EXEC PGM=ADARUN",
	"//* ADACMP FNDEF='01,ZZ,1,A'",
	"//DDCARD   DD *",
	"ADARUN PROG=ADACMP,DBID=7",
	"/*",
	"ADARUN DBID=1,LU=65535",
	" SORT FIELDS=(1,4,CH,A)",
	"ADACMP COMPRESS FILE=4,FNDEF='01,AI,008,A,DE,UQ'",
	"ADACMP FNDEF='01,IB,PE'     THE OWNER'S FEES, FNDEF='X'                 00000200",
	"*DACMP FNDEF='02,ZZ,1,A'",
	"ADACMP FNDEF='02,II,005,P,NU,MU'",
	"adacmp fndef='01,AD,14,U,DT=E(DATETIME),SY=TIME'",
	"ADACMP SUPDE='S1,UQ=AI(1,4),-'                                          00000600",
	"ADACMP       'II(1,5)'",
	"ADACMP PHONDE='PH(AI)'",
	"//"};

static AdaBytes
job_text(AdaArena *arena, int width, const char *line_end)
{
	AdaBuffer text = {.arena = arena};

	for (int i = 0; i < ADA_LENGTHOF(job); i++)
		ada_buffer_printf(&text, "%-*s%s", width, job[i], line_end);
	return ada_buffer_bytes(&text);
}

static AdaBytes
encoded(AdaArena *arena, AdaBytes text, const char *encoding)
{
	AdaBuffer out = {.arena = arena};
	AdaError error;

	CHECK(ada_code_page_encode(ada_code_page_open(arena, encoding, &error),
							   text, &out));
	return ada_buffer_bytes(&out);
}

static Outcome
read_bytes(AdaArena *arena, AdaBytes fdt)
{
	return read_source(arena, (AdaDefinitionSource){.fdt = fdt});
}

TEST(fdt_cards_in_a_job)
{
	check_boats(read_bytes(arena, job_text(arena, 0, "\n")));
}

TEST(fdt_cards_in_ebcdic)
{
	AdaBuffer records = {.arena = arena};

	check_boats(
		read_bytes(arena, encoded(arena, job_text(arena, 80, ""), "IBM037")));
	check_boats(
		read_bytes(arena, encoded(arena, job_text(arena, 0, "\n"), "IBM273")));
	check_boats(read_bytes(
		arena, encoded(arena, job_text(arena, 0, "\xC2\x85"), "IBM1047")));
	for (int i = 0; i < ADA_LENGTHOF(job); i++)
	{
		uint8_t rdw[4] = {0, (uint8_t) (4 + strlen(job[i])), 0, 0};

		ada_buffer_append(&records, ada_bytes(rdw, sizeof(rdw)));
		ada_buffer_append(
			&records, encoded(arena, ada_bytes_of_string(job[i]), "IBM500"));
	}
	check_boats(read_bytes(arena, ada_buffer_bytes(&records)));
}

TEST(fdt_in_unicode)
{
	for (int form = 0; form < 6; form++)
	{
		AdaBuffer text = {.arena = arena};
		AdaBuffer utf16 = {.arena = arena};

		ada_buffer_printf(&text, "%s%s; \xC3\x9C\n",
						  form % 2 ? "\xEF\xBB\xBF" : "", boats);
		CHECK(ada_utf8_to_utf16(ada_buffer_bytes(&text), form >= 4, &utf16));
		check_boats(
			read_bytes(arena, ada_buffer_bytes(form < 2 ? &text : &utf16)));
	}
}

TEST(fdt_bad_cards)
{
	static const char *const cases[][2] = {
		{"ADACMP FNDEF='01,AA,8,A'\nADACMP FNDEF='01,AB,8",
		 "lacks its closing quote"},
		{"ADACMP FNDEF='01,AA,8,A'\nADACMP SUPDE='S1=AA(1,2),-'",
		 "lacks its continuation"},
		{"ADACMP FNDEF='01,AA,8,A'\nADACMP FNDFE='01,AB,8,A'",
		 "not introduced by FNDEF="},
		{"ADACMP FNDEF='01,AA,8,A'\nADACMP FNDEF='01,AB,8,Q'",
		 "where a format is expected"}};

	for (int i = 0; i < ADA_LENGTHOF(cases); i++)
	{
		Outcome outcome = read_texts(arena, cases[i][0], NULL);

		CHECK_CONTAINS(outcome.fields, cases[i][1]);
		CHECK_CONTAINS(outcome.fields, "on line 2.");
	}
}

static const char *
fields_with_card(AdaArena *arena, const char *card)
{
	AdaBuffer text = {.arena = arena};

	ada_buffer_printf(&text, "-ADACMP FNDEF='01,AA,8,A'\n%s\n", card);
	return read_texts(arena, ada_buffer_string(&text), NULL).fields;
}

TEST(fdt_no_card_is_skipped)
{
	static const char *const good[] = {
		"+ADACMP FNDEF='01,AB,4,A'", "0ADACMP FNDEF='01,AB,4,A'",
		"ADACMP DEVICE=(3390,3380),FNDEF='01,AB,4,A'",
		"ADACMP FNDEF='01,AB,4,A'   WAS 01,AB,2,A"};
	static const char *const bad[] = {
		"ADACMP FILE=1 FNDEF='01,AB,4,A'",
		"ADACMP FNDEF='01,AB,4,A' FNDEF='01,AC,4,A'",
		"ADACMP FNDEF:'01,AB,4,A'",
		"ADACMP FNDEF 01,AB,4,A",
		"ADACMP FNDF=01,AB,4,A",
		"ADACMP SUPDEF='S1=AA(1,4),AA(6,8)'",
		"> ADACMP PHONDE='PH(AA)'",
		"01,AB,4,A",
		"S1=AA(1,4)"};

	for (int i = 0; i < ADA_LENGTHOF(good); i++)
		CHECK_TEXT(fields_with_card(arena, good[i]), "1,AA,8,A\n1,AB,4,A\n");
	for (int i = 0; i < ADA_LENGTHOF(bad); i++)
		CHECK_CONTAINS(fields_with_card(arena, bad[i]), "on line 2.");
}

TEST(fdt_what_cannot_work_here_is_a_warning)
{
	Outcome cards = read_texts(arena,
							   "FNDEF='1,AA,8,W'\n"
							   "HYPDE='1,HY,4,A,NU=AA'\n"
							   "COLDE='2,CN,UQ=AA'\n"
							   "SUBFN='S1=AA(1,2)'\n",
							   NULL);
	Outcome plain = read_texts(arena,
							   "1,AA,8,A\n"
							   "HY,20,A,MU,PE=HYPER(3,AA)\n"
							   "RI=REFINT(AA,12,AB/DC,UX)\n",
							   NULL);

	CHECK_TEXT(cards.fields,
			   "1,AA,8,W\nCN,UQ=COLLATING(AA,'')\nS1,SUBFN=AA(1,2)\n");
	CHECK_CONTAINS(cards.warnings, "hyperdescriptor HY is not supported");
	CHECK_CONTAINS(cards.warnings, "collation descriptor CN uses ICU's root");
	CHECK_TEXT(plain.fields, "1,AA,8,A\n");
	CHECK_CONTAINS(plain.warnings, "hyperdescriptor HY is not supported");
	CHECK_CONTAINS(plain.warnings,
				   "referential constraint RI is not supported");
}

#define REPORT_HEADING "  Level I Name I Length I Format I Options I Flags\n"

static const char report[] =
	"Database 7, File 4 (BOATS)\n"
	"  Kind I Blocks I From I To\n"
	"  DS   I    100 I   20 I 119\n" REPORT_HEADING
	"--------I------I--------I--------I---------I------\n"
	"  1     I  AI  I   008  I   A    I DE UQ   I SP\n"
	"  1     I  IB  I        I        I PE      I\n"
	"   2    I  II  I     5  I   P    I NU,MU,PE I SP\n"
	"  1     I  AD  I    14  I   U    I DT(DATETIME) I\n"
	"\fDatabase 7, File 4 (BOATS)          Page 2\n" REPORT_HEADING
	"        I      I        I        I SY=TIME I\n"
	"  Type  I Name I Length I Format I Options I Parent field(s) Fmt\n"
	"  SUPER I  S1  I     9  I   A    I NU,UQ,MU,PE I AI (  1 -  4 ) A\n"
	"        I      I        I        I         I II (  1 -  5 ) P\n"
	"  PHON  I  PH  I        I        I         I PH = PHON(AI)\n";

TEST(fdt_report)
{
	check_boats(read_texts(arena, report, NULL));
}

TEST(fdt_no_row_of_a_report_is_skipped)
{
	static const char *const bad[] = {
		REPORT_HEADING " 1  AB  8  A  NU", REPORT_HEADING " 1 l AB l 8 l A l",
		REPORT_HEADING " 1  AB  PE", REPORT_HEADING " SUPER S1 4 A AA(1-4)"};

	CHECK_TEXT(
		read_texts(arena, REPORT_HEADING "1|AB|8|A|NU|\n1 of 2", NULL).fields,
		"1,AB,8,A,NU\n");
	for (int i = 0; i < ADA_LENGTHOF(bad); i++)
		CHECK_CONTAINS(read_texts(arena, bad[i], NULL).fields, "on line 2.");
}

TEST(fdt_report_on_several_files)
{
	AdaBuffer text = {.arena = arena};
	AdaDefinitionSource source = {0};
	Outcome outcome;

	ada_buffer_printf(
		&text, "%s%s", report,
		"Database 7, File 5 (PORTS)\n" REPORT_HEADING " 1 I AA I 20 I W I I\n"
		" COLL I CN I 1,144 I I NU,HE I AA de@collation=phonebook\n"
		"      I    I       I I       I    PRIMARY\n"
		" HYPER I HY I 4 I A I I AA\n"
		" PRIMARY I RI I 4 I AA I AI I DELETE_NOACTION\n");
	source.fdt = ada_buffer_bytes(&text);
	CHECK_CONTAINS(read_source(arena, source).fields, "FDTs of several files");
	source.file_number = 4;
	check_boats(read_source(arena, source));
	source.file_number = 5;
	outcome = read_source(arena, source);
	CHECK_TEXT(
		outcome.fields,
		"1,AA,20,W\nCN,HE=COLLATING(AA,'de@collation=phonebook',PRIMARY)\n");
	CHECK_CONTAINS(outcome.warnings, "hyperdescriptor HY");
	CHECK_CONTAINS(outcome.warnings, "referential constraint RI");
}

TEST(fdt_that_is_something_else)
{
	AdaBytes huge = ada_bytes("", ADA_MAX_DEFINITION_SIZE + 1);

	CHECK_CONTAINS(read_texts(arena, "", NULL).fields, "defines no fields");
	CHECK_CONTAINS(
		read_texts(
			arena,
			"DB: 1 FILE: 2 - X DEFAULT SEQUENCE:\nT L DB Name\n  1 AA X A 1",
			NULL)
			.fields,
		"defines no fields");
	CHECK_CONTAINS(
		read_bytes(arena, unit_hex(arena, "1F8B 0800 0000 0000 0003 4B"))
			.fields,
		"is not a text file");
	CHECK_CONTAINS(read_bytes(arena, huge).fields, "larger than 64 MB");
}

TEST(fdt_samples)
{
	static const struct
	{
		const char *path;
		int nfields;
		int ndescriptors;
	} samples[] = {{"employees/employees.fdt", 34, 12},
				   {"fdt/Data_Designer.fdt", 24, 5},
				   {"fdt/Pictures.fdt", 29, 8},
				   {"fdt/TRAFFINE.fdt", 12, 3},
				   {"fdt/employees-file9.fdt", 63, 17}};

	for (int i = 0; i < ADA_LENGTHOF(samples); i++)
	{
		Outcome outcome =
			read_bytes(arena, unit_sample(arena, samples[i].path));

		CHECK(outcome.fdt != NULL);
		CHECK_INT(outcome.fdt->nfields, samples[i].nfields);
		CHECK_INT(outcome.fdt->ndescriptors, samples[i].ndescriptors);
	}
	CHECK_TEXT(
		read_bytes(arena, unit_sample(arena, "fdt/Data_Designer.adarep.txt"))
			.fields,
		read_bytes(arena, unit_sample(arena, "fdt/Data_Designer.fdt")).fields);
}

TEST(fdt_deleted_fields_in_every_dialect)
{
	static const char *const texts[] = {
		"1,AA,4,A,DELD,DE,UQ\n1,AB,4,A,DE,UQ,NU,DELF\nS1,DELD=AA(1,2)",
		"FNDEF='01,AA,4,A,DE,DELD'\nFNDEF='01,AB,4,A,DELF,NU'\nSUBDE='S1,DELD=AA(1,2)'",
		REPORT_HEADING
		"1 I AA I 4 I A I DE,UQ I DELD\n1 I AB I 4 I A I NU I DELF\nSUB I S1 I 2 I A I DELD I AA(1-2)",
		REPORT_HEADING
		"1 I AA I 4 I A I DE DELD I\n1 I AB I 4 I A I DELF,NU I\nSUB I S1 I 2 I A I I AA(1-2) I DELF",
		REPORT_HEADING
		"1 I AA I 4 I A I DE I SP I DELETED DESCRIPTOR\n1 I AB I 4 I A I NU I I DELETED FIELD\nSUB I S1 I 2 I A I I AA(1-2) (DELD)",
		REPORT_HEADING
		"1 | AA | 4 | A | DE |\n | | | | | deld\n1 | AB DELF | 4 | A | NU |\nDELD SUB | S1 | 2 | A | | AA(1-2)"};

	for (int i = 0; i < ADA_LENGTHOF(texts); i++)
	{
		Outcome outcome = read_texts(arena, texts[i], NULL);

		CHECK_TEXT(outcome.fields,
				   "1,AA,4,A\n1,AB,4,A,NU,DELF\nS1,SUBFN=AA(1,2)\n");
		CHECK_TEXT(outcome.columns, "AA");
	}
}

TEST(fdt_deleted_groups_take_their_members)
{
	const char *text =
		"1,GA,DELF\n2,AA,1,A,NC,NN\n1,GB,PE,DELF\n2,AB,1,A\n1,GC\n2,AC,1,A,DELF\n2,AD,1,A\nS1,UQ=AC(1,1)";
	const char *fields =
		"1,GA,DELF\n2,AA,1,A,NC,DELF\n1,GB,PE,DELF\n2,AB,1,A,DELF\n1,GC\n2,AC,1,A,DELF\n2,AD,1,A\nS1=AC(1,1)\n";
	Outcome named =
		read_texts(arena, text, "G 1 GC BOTH\n2 AC OLD A 1\n2 AD NEW A 1");

	CHECK_TEXT(named.fields, fields);
	CHECK_TEXT(read_texts(arena, fields, NULL).fields, fields);
	CHECK_TEXT(named.columns, "new");
	CHECK_TEXT(
		named.warnings,
		"field AC (OLD) of the DDM is deleted in the FDT: Exports leave it out, so it gets no column.\n");
}

static Outcome
read_file_of(AdaArena *arena, const char *text, int file_number)
{
	return read_source(arena,
					   (AdaDefinitionSource){.fdt = ada_bytes_of_string(text),
											 .file_number = file_number});
}

TEST(fdt_of_one_file_among_several)
{
	static const char *const texts[] = {
		"//ONE EXEC PGM=ADARUN\nADACMP COMPRESS FILE=41\nADACMP FNDEF='01,AA,4,A'\n/*\n"
		"//TWO EXEC PGM=ADARUN\nADACMP FNDEF='01,AA,5,U'\nADACMP COMPRESS FILE=42\n/*\n",
		"0ADACMP COMPRESS FILE=042,FNDEF='01,AA,5,U'\n0ADACMP COMPRESS   WAS FILE=42\n"
		" ADACMP FNDEF='01,AA,4,A',FILE=41",
		"ADACMP COMPRESS\nADACMP FNDEF='01,AA,4,A'\nADALOD LOAD FILE=41\n"
		"ADACMP COMPRESS\nADACMP FNDEF='01,AA,5,U'\nADARUN PROG=ADALOD\nADALOD LOAD DSSIZE=10,FILE=42",
		"FILE=41\nFNDEF='01,AA,4,A'\nFILE=42\nFNDEF='01,AA,5,U'",
		"Data Base 7 FILE NUMBER = 41\nAssociated LOB file: 42\n" REPORT_HEADING
		"1 I AA I 4 I A I I\n"
		"PROFILE 3, File ...... 42 (LOB-FILE 9)\nCoupled to file 41\n" REPORT_HEADING
		"1 I AA I 5 I U I I\n"};

	for (int i = 0; i < ADA_LENGTHOF(texts); i++)
	{
		CHECK_TEXT(read_file_of(arena, texts[i], 41).fields, "1,AA,4,A\n");
		CHECK_TEXT(read_file_of(arena, texts[i], 42).fields, "1,AA,5,U\n");
		CHECK_CONTAINS(read_file_of(arena, texts[i], 0).fields,
					   "several files");
		CHECK_CONTAINS(read_file_of(arena, texts[i], 43).fields,
					   "several files");
	}
	CHECK_TEXT(
		read_file_of(
			arena,
			"//A EXEC ADA\nFNDEF='01,AA,4,A'\n//B EXEC ADA\nFILE=7,FNDEF='01,BA,4,A'",
			0)
			.fields,
		"the job defines several files: Its steps define a file without a number, file 7.\n");
}

TEST(fdt_job_tells_of_its_file)
{
	const char *text =
		"ADACMP COMPRESS FILE=7,FACODE=284       NO DST, TZ=UTC\n"
		"ADACMP FNDEF='01,AA,8,A,NU,SY=SECUID'\n"
		"ADACMP COMPRESS FILE=8,TZ=America/Port-au-Prince,FNDEF='01,BA,1,A'\n"
		"ADADBS NEWFIELD FILE=7\nADADBS FNDEF='01,AB,1,A'\n"
		"ADAINV INVERT FILE=8\nADAINV SUBDE='S1=BA(1,1)'\n"
		"ADACMP DECOMPRESS INFILE=8,UACODE=819\nADACMP DST,TZ='Europe/Berlin'\n";
	Outcome first = read_file_of(arena, text, 7);
	Outcome second = read_file_of(arena, text, 8);

	CHECK(first.fdt != NULL && second.fdt != NULL);
	CHECK_TEXT(first.fields, "1,AA,8,A,NU,SY=SECUID\n1,AB,1,A\n");
	CHECK_TEXT(first.fdt->job_encoding, "284");
	CHECK(!first.fdt->job_export_encoding && !first.fdt->job_time_zone &&
		  !first.fdt->job_has_daylight);
	CHECK_TEXT(second.fields, "1,BA,1,A\nS1=BA(1,1)\n");
	CHECK_TEXT(second.fdt->job_export_encoding, "819");
	CHECK_TEXT(second.fdt->job_time_zone, "Europe/Berlin");
	CHECK(!second.fdt->job_encoding && second.fdt->job_has_daylight);
}
