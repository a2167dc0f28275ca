/*
 * same_definitions.h
 *	  Compares two finished FDTs in all that did not come from a DDM.
 */
#ifndef SAME_DEFINITIONS_H
#define SAME_DEFINITIONS_H

#include "adabas/definition.h"

static inline bool
unit_same_field(const AdaField *a, const AdaField *b)
{
	if (strcmp(a->name, b->name) != 0 || a->kind != b->kind ||
		a->level != b->level || a->format != b->format ||
		a->length != b->length || a->options != b->options ||
		a->mask != b->mask || a->system_value != b->system_value ||
		a->fixed_count != b->fixed_count || a->slot != b->slot ||
		a->nparts != b->nparts || a->strength != b->strength ||
		a->has_old_keys != b->has_old_keys)
		return false;
	for (int i = 0; i < a->nparts; i++)
	{
		if (a->parts[i].parent->index != b->parts[i].parent->index ||
			a->parts[i].from != b->parts[i].from ||
			a->parts[i].to != b->parts[i].to)
			return false;
	}
	return a->kind != ADA_COLLATION || strcmp(a->locale, b->locale) == 0;
}

static inline bool
unit_same_definitions(const AdaFdt *a, const AdaFdt *b)
{
	if (a->nfields != b->nfields)
		return false;
	for (int i = 0; i < a->nfields; i++)
	{
		if (!unit_same_field(a->fields[i], b->fields[i]))
			return false;
	}
	return true;
}

#endif /* SAME_DEFINITIONS_H */
