/*
 * json_tree.h
 *	  One JSON record, parsed.
 */
#ifndef ADABAS_JSON_TREE_H
#define ADABAS_JSON_TREE_H

#include "common/jsonapi.h"
#include "nodes/pg_list.h"

#include "adabas/error.h"

/* Texts are UTF-8 whatever the database's encoding. */
typedef struct JsonNode
{
	JsonTokenType type; /* the token that it begins with */
	const char *key;    /* within an object */
	AdaBytes text;      /* of a scalar; a NUL follows */
	List *children;
	struct JsonNode *parent;
} JsonNode;

/* The text is well-formed UTF-8.  Allocates in the current context. */
extern JsonNode *json_tree_parse(AdaBytes text, AdaError *error);

/* Appends the node as JSON again. */
extern void json_tree_print(const JsonNode *node, StringInfo out);

#endif /* ADABAS_JSON_TREE_H */
