/*
 * search_buffer.c
 *	  Fuzzes search and value buffers.
 *
 * The input is a search buffer, and after its period the value buffer.  Under
 * both sets of rules, what the inverted lists find must be just the records
 * that match when tested one by one.
 */
#include "search/search_buffer.h"

#include "search/reader.h"
#include "test/fuzz/fuzz.h"
#include "test/unit/memory_store.h"
#include "test/unit/unit.h"

static const char fdt_text[] = "1,AA,4,A,DE,UQ\n"
							   "1,AB,2,P,DE,NU\n"
							   "1,AC,3,U,DE,NC\n"
							   "1,AD,8,W,NU\n"
							   "1,AE,2,F,DE\n"
							   "1,AF,4,G,DE\n"
							   "1,AG,0,A,LA,NB,NC\n"
							   "1,AH,8,U,DE,DT=E(DATE)\n"
							   "1,MF,2,A,DE,MU,NU\n"
							   "1,GB,PE\n"
							   "2,BA,1,B,DE,NU\n"
							   "2,BB,2,A,MU\n"
							   "S1=AA(2,3)\n"
							   "S2=MF(1,1),AB(1,2)\n"
							   "S3=BA(1,1),AC(1,3)\n"
							   "S4,SUBFN=AB(2,2)\n"
							   "PH=PHON(AA)\n"
							   "CN=COLLATING(AD,'de',PRIMARY)\n";

static const char *const records[] = {
	"AA=ABCD;AB=12;AC=1;AD=one;AE=-1;AG=x ;AH=20000101;MF=A,BC;BA=1|2;BB=A,B|C",
	"AA=AB;AB=-12;AC=0;AD=One;AE=256;MF=BC;BA=0|1",
	"AA=ZZ;AC=~;AH=19991231;BA=255;BB=ZZ", "AC=-5",
	"AA=B;AB=999;AC=999;AD=two;AG=;MF=A,A,ZZ"};

/* The last record's entries are still pending. */
static AdaFile *
the_file(void)
{
	static AdaArena *arena;
	static AdaFile *file;

	if (file != NULL)
		return file;
	arena = ada_arena_create(NULL);
	file = memory_file_create(arena, unit_fdt(arena, fdt_text, "UTF-8"), 1);
	for (int i = 0; i < ADA_LENGTHOF(records); i++)
	{
		memory_file_fold(file, UINT32_MAX);
		memory_file_add(file, 0, records[i]);
	}
	return file;
}

static void
compare_with_records(AdaArena *arena, const AdaCriterion *criterion)
{
	AdaIsnList *found = ada_find(arena, the_file(), criterion);
	AdaReader *reader = ada_reader_open(arena, the_file());
	AdaBuffer scratch;
	AdaRecord record;

	scratch = (AdaBuffer){.arena = arena};
	ada_reader_start(reader, NULL, ADA_PHYSICAL);
	while (ada_reader_next(reader, &record))
		REQUIRE(ada_criterion_matches(criterion, &record, &scratch) ==
				ada_isns_contains(found, record.isn));
	ada_reader_close(reader);
}

static void
search(AdaArena *arena, AdaBytes input, AdaSearchRules rules)
{
	const uint8_t *period = memchr(input.data, '.', input.length);
	AdaBytes values = input;
	AdaBytes text = ada_take_bytes(
		&values, period ? (size_t) (period + 1 - input.data) : input.length);
	const AdaCriterion *criterion = NULL;
	AdaError error;
	AdaSearchBuffer *parsed =
		ada_search_buffer_parse(arena, the_file()->fdt, text, rules, &error);

	if (parsed != NULL)
		criterion =
			ada_search_buffer_bind(arena, parsed, &values, NULL, NULL, &error);
	if (criterion != NULL)
		compare_with_records(arena, criterion);
	else
		fuzz_check_error(&error);
}

int
LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	AdaArena *arena = ada_arena_create(NULL);

	search(arena, ada_bytes(data, size), ADA_ADABAS_RULES);
	search(arena, ada_bytes(data, size), ADA_SQL_RULES);
	ada_arena_destroy(arena);
	return 0;
}
