/*
 * json_tree.c
 *	  One JSON record, parsed by PostgreSQL's parser.
 *
 * jsonb would not do: it keeps only the last of two equal keys, and cannot
 * hold U+0000 or what the database's encoding lacks.
 */
#include "postgres.h"

#include "mb/pg_wchar.h"
#include "miscadmin.h"
#include "utils/json.h"

#include "base/host.h"
#include "base/utf8.h"
#include "load/json_tree.h"

#define ESCAPE_LENGTH 6

/* Carries U+0000 through the parser.  No UTF-8 has this byte. */
#define NUL_STAND_IN 0xFF

typedef struct Builder
{
	JsonNode *current;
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

/* Appends an escape's character, and returns its length; 0 leaves it be. */
static size_t
resolve_escape(AdaBytes text, AdaBuffer *out)
{
	int first = read_escape(text);
	int second;

	if (first == 0)
		ada_buffer_append_byte(out, NUL_STAND_IN);
	else if (first < 0x80 || is_utf16_surrogate_second(first))
		return 0;
	else if (!is_utf16_surrogate_first(first))
		ada_utf8_append(out, first);
	else
	{
		second = read_escape(ada_bytes_after(text, ESCAPE_LENGTH));
		if (!is_utf16_surrogate_second(second))
			return 0;
		ada_utf8_append(out, surrogate_pair_to_codepoint(first, second));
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

static JsonNode *
add_node(Builder *builder, JsonTokenType type)
{
	JsonNode *node = palloc(sizeof(JsonNode));

	*node = (JsonNode){.type = type,
					   .key = builder->key,
					   .text = ADA_EMPTY,
					   .parent = builder->current};
	builder->current->children = lappend(builder->current->children, node);
	builder->key = NULL;
	return node;
}

static JsonActionResult
begin_object(void *state)
{
	((Builder *) state)->current = add_node(state, JSON_TOKEN_OBJECT_START);
	return JSON_ACTION_DONE;
}

static JsonActionResult
begin_array(void *state)
{
	((Builder *) state)->current = add_node(state, JSON_TOKEN_ARRAY_START);
	return JSON_ACTION_DONE;
}

static JsonActionResult
end_container(void *state)
{
	Builder *builder = state;

	builder->current = builder->current->parent;
	return JSON_ACTION_DONE;
}

static JsonActionResult
begin_field(void *state, char *key, bool is_null)
{
	((Builder *) state)->key = key;
	return JSON_ACTION_DONE;
}

static JsonActionResult
add_scalar(void *state, char *token, JsonTokenType type)
{
	add_node(state, type)->text = ada_bytes_of_string(token);
	for (char *at = token; (at = strchr(at, NUL_STAND_IN)) != NULL; at++)
		*at = '\0';
	return JSON_ACTION_DONE;
}

JsonNode *
json_tree_parse(AdaBytes text, AdaError *error)
{
	JsonNode *top = palloc0(sizeof(JsonNode));
	Builder builder = {.current = top};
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
	if (result == JSON_SUCCESS)
		return linitial(top->children);
	ada_error_set(error, ADA_RSP_EXPORT, ADA_CAUSE_NONE, "invalid JSON");
	ada_error_detail(error, "%s", json_errdetail(result, lexer));
	return NULL;
}

/* escape_json would stop at U+0000. */
static void
print_string(AdaBytes text, StringInfo out)
{
	const char *end = (const char *) text.data + text.length;
	StringInfoData part;

	initStringInfo(&part);
	appendStringInfoChar(out, '"');
	for (const char *at = (const char *) text.data; at <= end;
		 at += strlen(at) + 1)
	{
		if (part.len > 0)
			appendStringInfoString(out, "\\u0000");
		resetStringInfo(&part);
		escape_json(&part, at);
		appendBinaryStringInfo(out, part.data + 1, part.len - 2);
	}
	appendStringInfoChar(out, '"');
}

void
json_tree_print(const JsonNode *node, StringInfo out)
{
	bool is_object = node->type == JSON_TOKEN_OBJECT_START;
	ListCell *cell;

	check_stack_depth();
	if (node->type == JSON_TOKEN_STRING)
		print_string(node->text, out);
	else if (!is_object && node->type != JSON_TOKEN_ARRAY_START)
		appendStringInfoString(out, (const char *) node->text.data);
	else
	{
		appendStringInfoChar(out, is_object ? '{' : '[');
		foreach(cell, node->children)
		{
			const JsonNode *child = lfirst(cell);

			if (foreach_current_index(cell) > 0)
				appendStringInfoString(out, ", ");
			if (is_object)
			{
				escape_json(out, child->key);
				appendStringInfoString(out, ": ");
			}
			json_tree_print(child, out);
		}
		appendStringInfoChar(out, is_object ? '}' : ']');
	}
}
