/*
 * call_bench.c
 *	  A database in memory, for the tests of direct calls.
 *
 * File 1 is coupled to each other file, by AA and XA.
 */
#include "test/unit/call_bench.h"

static const char first_definitions[] =
	"1,GA\n 2,AA,8,A,DE,UQ,NU\n 2,AB,2,P,DE,NU\n"
	"1,AC,20,A,NU\n"
	"1,MF,3,A,MU,DE,NU\n"
	"1,GB,PE\n 2,BA,1,B,DE,NU\n 2,BB,5,P,NU\n";

static const struct
{
	AdaIsn isn;
	const char *fields;
} first_records[] = {
	{1, "AA=00012345;AB=100;MF=DEF;BA=1|2|4"},
	{2, "AA=12345678;AB=2;MF=ABC,DEF"},
	{3, "AA=C;AB=100;MF=ABC;BA=4"},
	{5, "AA=E;AB=101"},
	{9, "AC=EMPTY"},
};

static const char other_definitions[] = "1,XA,8,A,DE,NU\n1,XB,2,P,DE,NU\n";

static const char *const other_records[] = {
	"XA=00012345;XB=20",
	"XA=00012345;XB=27",
	"XA=12345678;XB=30",
	"XB=284",
	"XB=290",
	"XB=101",
	"XB=2",
};

static AdaFile *
open_file(AdaCallHost *host, int number, AdaAccess access, AdaError *error)
{
	(void) access;
	if (number >= 1 && number <= BENCH_FILES)
		return ((Bench *) host)->files[number];
	ada_error_set(error, ADA_RSP_FILE, "no such file");
	return NULL;
}

static uint64_t
file_identity(AdaCallHost *host, const AdaFile *file)
{
	(void) host;
	return file->number;
}

static void
check_field(AdaCallHost *host, const AdaFile *file, const AdaField *field)
{
	(void) host;
	CHECK(ada_fdt_field(file->fdt, field->name) == field);
}

static bool
is_held(AdaCallHost *host, AdaFile *file, AdaIsn isn)
{
	(void) file;
	return isn == ((Bench *) host)->held;
}

static bool
find_coupling(AdaCallHost *host, int file, int other_file, char field[3],
			  char other_field[3])
{
	(void) host;
	memcpy(field, file == 1 ? "AA" : "XA", 3);
	memcpy(other_field, file == 1 ? "XA" : "AA", 3);
	return (file == 1) != (other_file == 1);
}

static AdaBytes
read_user_data(AdaCallHost *host, const char *user_id)
{
	ada_buffer_printf(&((Bench *) host)->journal, "read %s;", user_id);
	return ada_bytes_of_string("stored");
}

static void
write_user_data(AdaCallHost *host, const char *user_id, AdaBytes data)
{
	ada_buffer_printf(&((Bench *) host)->journal, "write %s %.*s;", user_id,
					  (int) data.length, (const char *) data.data);
}

static void
write_checkpoint(AdaCallHost *host, const char *user_id, const char *name)
{
	ada_buffer_printf(&((Bench *) host)->journal, "checkpoint %s %s;", user_id,
					  name);
}

static void
write_log(AdaCallHost *host, AdaBytes data)
{
	ada_buffer_printf(&((Bench *) host)->journal, "log %.*s;",
					  (int) data.length, (const char *) data.data);
}

Bench *
bench_create(AdaArena *arena, const char *encoding)
{
	Bench *bench = ada_alloc(arena, sizeof(Bench));

	bench->host = (AdaCallHost){.open_file = open_file,
								.file_identity = file_identity,
								.check_field = check_field,
								.is_held = is_held,
								.find_coupling = find_coupling,
								.read_user_data = read_user_data,
								.write_user_data = write_user_data,
								.write_checkpoint = write_checkpoint,
								.write_log = write_log,
								.system_values.op_user = "tester"};
	bench->arena = bench->journal.arena = arena;
	bench->session = ada_session_create(ada_arena_create(arena));
	bench->files[1] = memory_file_create(
		arena, unit_fdt(arena, first_definitions, encoding), 1);
	for (int i = 0; i < ADA_LENGTHOF(first_records); i++)
		memory_file_add(bench->files[1], first_records[i].isn,
						first_records[i].fields);
	for (int number = 2; number <= BENCH_FILES; number++)
	{
		bench->files[number] = memory_file_create(
			arena,
			unit_fdt(arena, other_definitions,
					 number == BENCH_FILES ? "IBM273" : encoding),
			number);
		for (int i = 0; i < ADA_LENGTHOF(other_records); i++)
			memory_file_add(bench->files[number], 0, other_records[i]);
	}
	return bench;
}

/* The call's arena goes at once, so that a session cannot lean on it. */
AdaResponse
bench_call(Bench *bench, const AdaCall *call)
{
	AdaArena *arena = ada_arena_create(bench->arena);
	AdaCallResult *result = &bench->result;
	size_t size;

	ada_call(arena, bench->session, &bench->host, call, result);
	size = sizeof(uint32_t) * result->isn_count;
	result->record_buffer =
		ada_bytes_copy(bench->arena, result->record_buffer);
	if (size > 0)
		result->isn_buffer =
			memcpy(ada_alloc(bench->arena, size), result->isn_buffer, size);
	ada_arena_destroy(arena);
	return result->error.response;
}

const char *
bench_drain(Bench *bench, const AdaCall *call)
{
	AdaBuffer text = {.arena = bench->arena};

	while (bench_call(bench, call) == ADA_RSP_OK)
	{
		CHECK(text.length < 1000);
		ada_buffer_printf(&text, "%s%u", text.length > 0 ? " " : "",
						  bench->result.isn);
		if (bench->result.quantity > 0)
			ada_buffer_printf(&text, "=%sx%d", bench_record(bench),
							  (int) bench->result.quantity);
	}
	CHECK_OK(bench->result.error.response == ADA_RSP_END, bench->result.error);
	return ada_buffer_string(&text);
}

const char *
bench_record(const Bench *bench)
{
	CHECK(bench->result.record_buffer.data != NULL);
	return (const char *) bench->result.record_buffer.data;
}

const char *
bench_isns(const Bench *bench)
{
	AdaBuffer text = {.arena = bench->arena};

	for (size_t i = 0; i < bench->result.isn_count; i++)
		ada_buffer_printf(&text, "%s%u", i > 0 ? " " : "",
						  bench->result.isn_buffer[i]);
	return ada_buffer_string(&text);
}
