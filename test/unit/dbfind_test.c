/*
 * dbfind_test.c
 *	  DBFIND against a model: keys of fixed width, compared as bytes.
 */
#include "adabas/call.h"

#include <stdio.h>

#include "test/unit/memory_store.h"
#include "test/unit/unit.h"

#define KEY_LENGTH 3
#define NRECORDS 60

typedef struct Model
{
	AdaFile *file;
	uint8_t keys[NRECORDS + 1][KEY_LENGTH]; /* by ISN, in the file's page */
} Model;

static void
random_key(uint64_t *seed, const AdaFdt *fdt, char text[KEY_LENGTH + 1],
		   uint8_t key[KEY_LENGTH])
{
	AdaBuffer encoded = {.arena = fdt->arena};

	for (int i = 0; i < KEY_LENGTH; i++)
		text[i] = " @a9"[unit_random(seed, 4)];
	text[KEY_LENGTH] = '\0';
	CHECK(ada_code_page_encode(fdt->code_page, ada_bytes(text, KEY_LENGTH),
							   &encoded));
	memcpy(key, encoded.data, KEY_LENGTH);
}

static void
fill_model(AdaArena *arena, uint64_t *seed, const char *encoding, Model *model)
{
	model->file = memory_file_create(
		arena,
		unit_fdt(arena, "1,AA,3,A,DE,NU\n1,AB,3,A\nS1=AB(1,1),AB(2,3)",
				 encoding),
		1);
	for (int isn = 1; isn <= NRECORDS; isn++)
	{
		char text[KEY_LENGTH + 1];
		char fields[20];

		random_key(seed, model->file->fdt, text, model->keys[isn]);
		snprintf(fields, sizeof(fields), "AA=%s;AB=%s", text, text);
		memory_file_add(model->file, isn, fields);
		if (isn == NRECORDS / 2)
			memory_file_fold(model->file, UINT32_MAX);
	}
}

/* "argument" is structured, and its sizes fit in a byte. */
static bool
qualifies(const uint8_t *key, const uint8_t *argument, uint8_t wildcard)
{
	const uint8_t *first = argument + 8;
	const uint8_t *found = memchr(first, wildcard, argument[5]);
	size_t length =
		argument[0] == '@' && found ? (size_t) (found - first) : argument[5];
	int order = memcmp(key, first, length);

	if (argument[0] == '[')
		return order >= 0 && memcmp(key, first + KEY_LENGTH, KEY_LENGTH) <= 0;
	if (argument[0] == '<' || argument[0] == '>')
		return order == 0 ? argument[1] == '='
						  : (order < 0) == (argument[0] == '<');
	return order == 0;
}

static void
check_chain(const Model *model, const uint8_t *argument,
			const AdaDbfindResult *result)
{
	uint8_t wildcard = model->file->fdt->code_page->is_ebcdic ? 0x7C : '@';
	const AdaIsn *chain = result->chain.order;
	uint64_t expected = 0;

	for (int isn = 1; isn <= NRECORDS; isn++)
		expected += qualifies(model->keys[isn], argument, wildcard);
	CHECK_INT(result->quantity, expected);
	CHECK_INT(result->first_isn, expected > 0 ? chain[0] : 0);
	CHECK_INT(result->last_isn, expected > 0 ? chain[expected - 1] : 0);
	for (uint64_t i = 0; i < expected; i++)
	{
		int order = i == 0 ? -1
						   : memcmp(model->keys[chain[i - 1]],
									model->keys[chain[i]], KEY_LENGTH);

		CHECK(qualifies(model->keys[chain[i]], argument, wildcard));
		CHECK(order < 0 || (order == 0 && chain[i - 1] < chain[i]));
	}
}

static void
try_random_arguments(AdaArena *arena, const char *encoding)
{
	static const char *const types[] = {"= ", "< ", "<=", "> ",
										">=", "[]", "@ ", "PK"};
	uint64_t seed = 7;
	Model model;

	fill_model(arena, &seed, encoding, &model);
	for (int round = 0; round < 1000; round++)
	{
		const char *type = types[unit_random(&seed, ADA_LENGTHOF(types))];
		uint8_t argument[8 + 2 * KEY_LENGTH] = {type[0], type[1], 0,
												0,       0,       KEY_LENGTH};
		AdaDbfindRequest request = {
			.item = ada_fdt_field(model.file->fdt, round % 2 ? "AA" : "S1"),
			.mode = 4,
			.argument = ada_bytes(argument, sizeof(argument)),
			.wildcard = '@',
			.wants_chain = true};
		char text[KEY_LENGTH + 1];
		AdaDbfindResult result;
		AdaDbfindStatus status;
		AdaError error;

		random_key(&seed, model.file->fdt, text, argument + 8);
		random_key(&seed, model.file->fdt, text, argument + 8 + KEY_LENGTH);
		if (type[0] == 'P')
			argument[5] = unit_random(&seed, KEY_LENGTH + 1);
		argument[7] = type[0] == '[' ? KEY_LENGTH : 0;
		model.file->records_read = 0;
		status = ada_dbfind(arena, model.file, &request, &result, &error);
		CHECK_INT(status,
				  result.quantity > 0 ? ADA_DBFIND_OK : ADA_DBFIND_NO_ENTRY);
		CHECK_INT(model.file->records_read, 0);
		check_chain(&model, argument, &result);
	}
}

TEST(dbfind_agrees_with_padded_keys)
{
	try_random_arguments(arena, "UTF-8");
}

TEST(dbfind_agrees_with_padded_keys_in_ebcdic)
{
	try_random_arguments(arena, "IBM037");
}
