/*
 * field_expression.h
 *	  Naming a field, or some of its values: LANG, LANG(2), LANG(2-LAST)...
 */
#ifndef ADABAS_FIELD_EXPRESSION_H
#define ADABAS_FIELD_EXPRESSION_H

#include "lib/stringinfo.h"

#include "adabas/definition.h"

typedef enum SubscriptKind
{
	SUBSCRIPT_NONE,    /* the field does not repeat that way */
	SUBSCRIPT_ALL,     /* none was written */
	SUBSCRIPT_ONE,     /* (i) */
	SUBSCRIPT_RANGE,   /* (i-j) */
	SUBSCRIPT_LAST,    /* (LAST) */
	SUBSCRIPT_TO_LAST, /* (i-LAST) */
	SUBSCRIPT_COUNT    /* (COUNT) */
} SubscriptKind;

typedef struct Subscript
{
	SubscriptKind kind;
	int first; /* 1 unless written */
	int last;  /* ADA_MAX_OCCURRENCES unless written */
} Subscript;

/* An MU field in a PE group takes two subscripts, as in BONUS(2)(1-3). */
typedef struct FieldExpression
{
	const AdaField *field;
	Subscript occurrences; /* of the PE group that it is, or is in */
	Subscript values;      /* of an MU field */
} FieldExpression;

/* The whole field. */
extern FieldExpression field_expression_of(const AdaField *field);

/* The length of the name that an expression begins with. */
extern int field_expression_name_length(const char *text);

/* Applies what follows the name, or raises an error. */
extern FieldExpression field_expression_parse(const AdaField *field,
											  const char *subscripts);

/* Both together.  The result's field is NULL if the FDT lacks the name. */
extern FieldExpression field_expression_look_up(const AdaFdt *fdt,
												const char *text);

/* Does the subscript select any number of items, rather than one? */
static inline bool
subscript_is_array(Subscript subscript)
{
	return subscript.kind == SUBSCRIPT_ALL ||
		   subscript.kind == SUBSCRIPT_RANGE ||
		   subscript.kind == SUBSCRIPT_TO_LAST;
}

static inline bool
field_expression_is_whole(const FieldExpression *expression)
{
	return expression->occurrences.kind <= SUBSCRIPT_ALL &&
		   expression->values.kind <= SUBSCRIPT_ALL;
}

static inline bool
field_expression_is_count(const FieldExpression *expression)
{
	return expression->occurrences.kind == SUBSCRIPT_COUNT ||
		   expression->values.kind == SUBSCRIPT_COUNT;
}

/* Appends the element of a format buffer that reads the same, as in AZ1-N. */
extern void field_expression_to_format(const FieldExpression *expression,
									   StringInfo out);

#endif /* ADABAS_FIELD_EXPRESSION_H */
