/*
 * json_value.h
 *	  One value of a field, to and from JSON.
 */
#ifndef ADABAS_JSON_VALUE_H
#define ADABAS_JSON_VALUE_H

#include "lib/stringinfo.h"

#include "load/json_key.h"
#include "load/json_tree.h"
#include "record/field_value.h"

/*
 * Appends the stored form of a node that is not null.  Allocates in the
 * current context.
 */
extern bool json_value_read(const JsonKey *key, const JsonNode *node,
							AdaBuffer *out, AdaError *error);

/*
 * Appends JSON that reads back as the same value.  Dates, times and truth
 * values are numbers unless they are to be spelled out.
 */
extern void json_value_write(const AdaField *field, AdaBytes stored,
							 bool spelled_out, StringInfo out);

/* Fills in the error for a node of the wrong kind, and returns false. */
extern bool json_fail_value(const AdaField *field, const JsonNode *node,
							AdaError *error);

#endif /* ADABAS_JSON_VALUE_H */
