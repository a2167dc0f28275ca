/*
 * json_key.h
 *	  What the key of a JSON object stands for.
 */
#ifndef ADABAS_JSON_KEY_H
#define ADABAS_JSON_KEY_H

#include "table/mapping.h"

typedef enum JsonKeyKind
{
	JSON_KEY_UNKNOWN,
	JSON_KEY_ISN,
	JSON_KEY_FIELD,
	JSON_KEY_DERIVED, /* its value follows from others */
	JSON_KEY_PART     /* a column that has only some of a field's values */
} JsonKeyKind;

/* A column can show a field otherwise than the file defines it. */
typedef struct JsonKey
{
	JsonKeyKind kind;
	const AdaField *field;
	int scale;
	AdaMask mask;
	bool is_utc;
	bool is_logical;
	bool is_bytes;
	bool is_json; /* the value is a document, which the field holds as text */
} JsonKey;

/* The field as the file defines it. */
extern JsonKey json_key_of_field(const AdaField *field);

/* The name is UTF-8.  Only a record's own keys can be columns. */
extern JsonKey json_key_look_up(const TableMap *map, const char *name,
								bool is_in_group);

/* The name under which a field, written as the file defines it, loads back. */
extern const char *json_key_name(const TableMap *map, const AdaField *field,
								 bool prefers_long);

#endif /* ADABAS_JSON_KEY_H */
