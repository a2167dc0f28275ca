/*
 * cobol.c
 *	  A record buffer as a copybook, in the fixed form of source text.
 */
#include "adabas_core/generate/layout.h"

#define AREA_A 7
#define CLAUSE_COLUMN 40

/* Those that could be the name of a field. */
static const char reserved_words[] =
	" "
	"ABSENT ACCEPT ACCESS ADD ADDRESS ADVANCING AFTER ALIGNED ALL ALLOCATE "
	"ALPHABET ALPHABETIC ALPHANUMERIC ALSO ALTER ALTERNATE AND ANY ANYCASE "
	"ARE AREA AREAS AS ASCENDING ASSIGN AT AUTHOR AUTOMATIC AUTOTERMINATE "
	"BASED BEEP BEFORE BINARY BIT BLANK BLOCK BOOLEAN BOTTOM BY CALL CANCEL "
	"CD CELLS CF CH CHAIN CHAINING CHARACTER CHARACTERS CLASS CLOSE CODE "
	"CODE-SET COL COLLATING COLOR COLOURS COLS COLUMN COLUMNS COMMA COMMIT "
	"COMMON COMMUNICATION COMP COMPUTATIONAL COMPUTE CONDITION CONFIGURATION "
	"CONSTANT CONTAINS CONTENT CONTINUE CONTROL CONTROLS CONVERTING COPY "
	"CORR CORRESPONDING COUNT CRT CURRENCY CURSOR DATA DATE DAY DAY-OF-WEEK "
	"DE DEBUGGING DECLARATIVES DEFAULT DELETE DELIMITED DELIMITER DEPENDING "
	"DESCENDING DESTINATION DESTROY DETAIL DISABLE DISPLAY DIVIDE DIVISION "
	"DOUBLE DOWN DUPLICATES DYNAMIC EC ECHO EGI ELSE EMI ENABLE END "
	"END-OF-PAGE ENTRY ENVIRONMENT EO EOP EQUAL EQUALS ERROR ESCAPE ESI "
	"EVALUATE EVENT EXCEPTION EXCLUSIVE EXHIBIT EXIT EXTEND EXTERNAL FACTORY "
	"FALSE FD FILE FILE-ID FILLER FINAL FIRST FIXED FLOAT FLOATING FONT "
	"FOOTING FOR FORMAT FREE FROM FUNCTION GENERATE GET GIVING GLOBAL GO "
	"GOBACK GREATER GROUP GROUP-USAGE HANDLE HEADING HIGH-VALUE ID "
	"IDENTIFICATION IDENTIFIED IF IGNORE IN INDEX INDEXED INDICATE INHERITS "
	"INITIAL INITIALISE INITIALISED INITIALIZE INITIATE INPUT INQUIRE "
	"INSPECT INTERFACE INTO INVALID INVOKE IS JSON JUST JUSTIFIED KEPT KEY "
	"LABEL LABELS LAST LEADING LEFT LEFTLINE LENGTH LESS LIKE LIMIT LIMITS "
	"LINAGE LINE LINE-COUNTER LINES LINKAGE LOCALE LOCK LOW-VALUE MANUAL "
	"MEMORY MENU MERGE MESSAGE METHOD MINUS MODE MODIFY MOVE MULTIPLE "
	"MULTIPLY NATIONAL NATIVE NEGATIVE NESTED NEW NEXT NO NOT NOTHING NULL "
	"NULLS NUMBER NUMBERS NUMERIC OBJECT OCCURS OF OFF OMITTED ON ONLY OPEN "
	"OPTIONAL OPTIONS OR ORDER ORGANISATION ORGANIZATION OTHER OUTPUT "
	"OVERFLOW OVERLINE OVERRIDE PADDING PAGE PAGE-COUNTER PASSWORD PERFORM "
	"PF PH PHYSICAL PIC PICTURE PIXELS PLUS POINTER POS POSITION POSITIVE "
	"PRESENT PRINTING PRIORITY PROCEDURE PROCEDURES PROCEED PROGRAM "
	"PROGRAM-ID PROMPT PROPERTY PROTOTYPE PURGE QUEUE QUOTE QUOTES RAISE "
	"RAISING RANDOM RD READ RECEIVE RECORD RECORDING RECORDS REDEFINES REEL "
	"REFERENCE REFERENCES RELATIVE RELEASE REMAINDER REMARKS REMOVAL RENAMES "
	"REPLACE REPLACING REPORT REPORTING REPORTS REPOSITORY RESERVE RESET "
	"RESUME RETRY RETURN RETURN-CODE RETURNING REVERSE REVERSED REWIND "
	"REWRITE RF RH RIGHT ROLLBACK ROUNDED RUN SAME SCREEN SD SEARCH SECTION "
	"SECURITY SEGMENT SELECT SELF SEND SENTENCE SEPARATE SEQUENCE SEQUENTIAL "
	"SERVICE SET SHARING SIGN SIGNED SIZE SORT SOURCE SOURCES SPACE SPACES "
	"STANDARD START STATUS STOP STRING SUBTRACT SUBWINDOW SUM SUPER SUPPRESS "
	"SYMBOLIC SYNC SYNCHRONISED SYNCHRONIZED TABLE TALLY TALLYING TAPE "
	"TERMINATE TEST TEXT THAN THEN THREAD THREADS THROUGH THRU TIME TIMEOUT "
	"TIMES TITLE TO TOP TRAILING TRANSFORM TRUE TYPE TYPEDEF UNIT UNIVERSAL "
	"UNLOCK UNSIGNED UNSTRING UNTIL UP UPDATE UPON USAGE USE USING VALID "
	"VALIDATE VALUE VALUES VARIANT VARYING VOLATILE WAIT WHEN WINDOW WITH "
	"WORDS WRITE XML ZERO ZEROES ZEROS ";

static void
put_level(AdaBuffer *out, int level, const char *name)
{
	ada_put(out, AREA_A + (level > 1 ? 2 * level : 0), "%02d %s", level, name);
}

static void
put_decimal_picture(const AdaItem *item, bool is_signed, AdaBuffer *out)
{
	int whole = ada_item_digits(item) - item->scale;

	ada_put(out, CLAUSE_COLUMN, "PIC %s", is_signed ? "S" : "");
	if (whole > 0)
		ada_buffer_printf(out, "9(%d)", whole);
	if (item->scale > 0)
		ada_buffer_printf(out, "V9(%d)", item->scale);
	if (item->format == 'P')
		ada_put(out, 0, "COMP-3");
}

static void
put_picture(const AdaLayout *layout, const AdaItem *item, AdaBuffer *out)
{
	static const int binary_digits[] = {[2] = 4, [4] = 9, [8] = 18};

	if (item->format == 'A')
		ada_put(out, CLAUSE_COLUMN, "PIC X(%d)", item->length);
	else if (item->format == 'G')
		ada_put(out, CLAUSE_COLUMN, "COMP-%d", item->length / 4);
	else if (item->format == 'B' || item->format == 'F')
		ada_put(out, CLAUSE_COLUMN, "PIC %s9(%d) COMP",
				item->format == 'F' ? "S" : "", binary_digits[item->length]);
	else
		put_decimal_picture(
			item, item->format == 'P' || layout->options->is_signed, out);
}

static void
declare_item(AdaLayout *layout, const AdaItem *item, AdaBuffer *out)
{
	put_level(out, 3 + item->depth, item->name);
	if (item->kind != ADA_ITEM_GROUP)
		put_picture(layout, item, out);
	if (item->nbounds > 0)
		ada_put(out, CLAUSE_COLUMN, "OCCURS %d", item->bounds[0]);
	if (item->nbounds > 0 && layout->options->is_indexed)
		ada_put(out, 0, "INDEXED BY %s",
				ada_layout_name(layout, "I%s", item->name));
	ada_buffer_printf(out, ".\n");
}

static void
declare(AdaLayout *layout, AdaBuffer *out)
{
	const char *cursor = layout->options->cursor_name;

	put_level(out, 1, layout->record_name);
	ada_buffer_printf(out, ".\n");
	put_level(
		out, 2,
		ada_layout_name(layout, "RECORD-BUF%s-1", cursor[0] ? cursor : "-0"));
	ada_buffer_printf(out, ".\n");
	for (int i = 0; i < layout->nitems; i++)
		declare_item(layout, &layout->items[i], out);
	for (int i = 0; i < ADA_STATUS_FIELDS; i++)
	{
		put_level(out, 2, layout->status_names[i]);
		put_picture(layout,
					&(AdaItem){.format = 'B', .length = ada_status_length(i)},
					out);
		ada_buffer_printf(out, ".\n");
	}
}

const AdaLanguage ada_cobol = {.name = "COBOL",
							   .separator = '-',
							   .name_length = 30,
							   .reserved_words = reserved_words,
							   .comment_start = "      *> ",
							   .comment_end = "",
							   .has_structures = true,
							   .has_unsigned = true,
							   .declare = declare};
