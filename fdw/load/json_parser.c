/*
 * json_parser.c
 *	  One JSON record, parsed by PostgreSQL's parser.
 *
 * jsonb would not do: it keeps only the last of two equal keys, and cannot
 * hold U+0000 or what the database's encoding lacks.
 */
#include "postgres.h"

#include "mb/pg_wchar.h"

#include "base/host.h"
#include "load/load_options.h"

#define ESCAPE_LENGTH 6

/* Carries U+0000 through the parser.  No UTF-8 has this byte. */
#define NUL_STAND_IN 0xFF

typedef struct Builder
{
	/* The open containers, and where the next child of each belongs. */
	AdaJson *open[ADA_MAX_JSON_DEPTH + 2];
	AdaJson **ends[ADA_MAX_JSON_DEPTH + 2];
	int depth;
	const char *key;
} Builder;

/* The unit that a \u escape at the front spells, or -1. */
static int
read_escape(AdaBytes text)
{
	char digits[5] = {0};

	if (text.length < ESCAPE_LENGTH || memcmp(text.data, "\\u", 2) != 0)
		return -1;
	memcpy(digits, text.data + 2, 4);
	if (strspn(digits, "0123456789abcdefABCDEF") != 4)
		return -1;
	return (int) strtol(digits, NULL, 16);
}

static void
append_character(AdaBuffer *out, pg_wchar c)
{
	unsigned char bytes[MAX_MULTIBYTE_CHAR_LEN];

	unicode_to_utf8(c, bytes);
	ada_buffer_append(out, ada_bytes(bytes, pg_utf_mblen(bytes)));
}

/* Appends an escape's character, and returns its length; 0 leaves it be. */
static size_t
resolve_escape(AdaBytes text, AdaBuffer *out)
{
	int first = read_escape(text);
	int second;

	if (first == 0)
		ada_buffer_append(out, ada_bytes(&(uint8){NUL_STAND_IN}, 1));
	else if (first < 0x80 || is_utf16_surrogate_second(first))
		return 0;
	else if (!is_utf16_surrogate_first(first))
		append_character(out, first);
	else
	{
		ada_take_bytes(&text, ESCAPE_LENGTH);
		second = read_escape(text);
		if (!is_utf16_surrogate_second(second))
			return 0;
		append_character(out, surrogate_pair_to_codepoint(first, second));
		return 2 * ESCAPE_LENGTH;
	}
	return ESCAPE_LENGTH;
}

/* The parser would turn these into the database's encoding, or refuse them. */
static AdaBytes
resolve_escapes(AdaBytes text)
{
	AdaBuffer out = {.arena = current_arena()};

	if (memmem(text.data, text.length, "\\u", 2) == NULL)
		return text;
	while (text.length > 0)
	{
		size_t length = resolve_escape(text, &out);

		if (length > 0)
			ada_take_bytes(&text, length);
		else
			ada_buffer_append(&out,
							  ada_take_bytes(&text, text.data[0] == '\\'
														? Min(text.length, 2)
														: 1));
	}
	return ada_buffer_bytes(&out);
}

static AdaJson *
add_node(Builder *builder, AdaJsonType type)
{
	AdaJson *node = palloc(sizeof(AdaJson));

	*node = (AdaJson){.type = type, .key = builder->key, .text = ADA_EMPTY};
	*builder->ends[builder->depth] = node;
	builder->ends[builder->depth] = &node->next;
	builder->open[builder->depth]->count++;
	builder->key = NULL;
	return node;
}

static void
open_container(Builder *builder, AdaJson *node)
{
	if (++builder->depth == lengthof(builder->open))
		elog(ERROR, "JSON record is nested too deeply");
	builder->open[builder->depth] = node;
	builder->ends[builder->depth] = &node->first;
}

static JsonActionResult
begin_object(void *state)
{
	open_container(state, add_node(state, ADA_JSON_OBJECT));
	END_JSON_ACTION();
}

static JsonActionResult
begin_array(void *state)
{
	open_container(state, add_node(state, ADA_JSON_ARRAY));
	END_JSON_ACTION();
}

static JsonActionResult
end_container(void *state)
{
	((Builder *) state)->depth--;
	END_JSON_ACTION();
}

static JsonActionResult
begin_field(void *state, char *key, bool is_null)
{
	((Builder *) state)->key = key;
	END_JSON_ACTION();
}

static JsonActionResult
add_scalar(void *state, char *token, JsonTokenType type)
{
	static const AdaJsonType types[] = {[JSON_TOKEN_STRING] = ADA_JSON_STRING,
										[JSON_TOKEN_NUMBER] = ADA_JSON_NUMBER,
										[JSON_TOKEN_TRUE] = ADA_JSON_TRUE,
										[JSON_TOKEN_FALSE] = ADA_JSON_FALSE,
										[JSON_TOKEN_NULL] = ADA_JSON_NULL};

	add_node(state, types[type])->text = ada_bytes_of_string(token);
	for (char *at = token; (at = strchr(at, NUL_STAND_IN)) != NULL; at++)
		*at = '\0';
	END_JSON_ACTION();
}

const AdaJson *
json_parse(AdaArena *arena, AdaBytes text, AdaError *error)
{
	MemoryContext caller = MemoryContextSwitchTo((MemoryContext) arena);
	AdaJson top = {0};
	Builder builder = {.open = {&top}, .ends = {&top.first}};
	JsonSemAction actions = {.semstate = &builder,
							 .object_start = begin_object,
							 .object_end = end_container,
							 .array_start = begin_array,
							 .array_end = end_container,
							 .object_field_start = begin_field,
							 .scalar = add_scalar};
	JsonLexContext *lexer;
	JsonParseErrorType result;

	text = resolve_escapes(text);
	lexer = make_utf8_json_lexer((const char *) text.data, text.length);
	result = pg_parse_json(lexer, &actions);
	if (result != JSON_SUCCESS)
	{
		ada_error_set(error, ADA_RSP_EXPORT, "invalid JSON");
		ada_error_detail(error, "%s", json_errdetail(result, lexer));
	}
	MemoryContextSwitchTo(caller);
	return result == JSON_SUCCESS ? top.first : NULL;
}
