/*
 * criterion.h
 *	  What a search asks of a record.
 */
#ifndef ADA_CRITERION_H
#define ADA_CRITERION_H

#include "index/isn_list.h"
#include "index/value_set.h"

typedef enum AdaCriterionKind
{
	ADA_MATCH_ALL_OF, /* with no operands, every record */
	ADA_MATCH_ANY_OF, /* with no operands, none */
	ADA_MATCH_NOT,
	ADA_MATCH_VALUES, /* some value of a field is in a set */
	ADA_MATCH_ISNS
} AdaCriterionKind;

/* Takes a significant value, or an absent one for NULL. */
typedef bool (*AdaValueTest)(void *arg, AdaBytes value);

typedef struct AdaCriterion
{
	AdaCriterionKind kind;
	struct AdaCriterion **operands;
	int noperands;
	int capacity;

	/* ADA_MATCH_VALUES */
	const AdaField *field; /* may be ada_isn_field */
	int occurrence;        /* 0 for any */
	AdaValueSet values;
	bool as_displayed; /* irregular UTF-8 compares as SQL shows it */
	AdaValueTest test; /* narrows the set further; or NULL */
	void *test_arg;

	/* ADA_MATCH_ISNS */
	const AdaIsnList *isns;
} AdaCriterion;

/* Stands for the ISN, as a binary field of four bytes. */
extern const AdaField ada_isn_field;

extern AdaCriterion *ada_criterion(AdaArena *arena, AdaCriterionKind kind);
extern void ada_criterion_add(AdaArena *arena, AdaCriterion *criterion,
							  AdaCriterion *operand);
extern AdaCriterion *ada_criterion_of_values(AdaArena *arena,
											 const AdaField *field,
											 int occurrence,
											 AdaValueSet values);
extern AdaCriterion *ada_criterion_of_isns(AdaArena *arena,
										   const AdaIsnList *isns);

/* Could a set take an irregular value otherwise than SQL takes its text? */
extern bool ada_compares_as_displayed(const AdaField *field,
									  const AdaValueSet *values);

/* Does one significant or absent value satisfy an ADA_MATCH_VALUES? */
extern bool ada_criterion_accepts(const AdaCriterion *criterion,
								  AdaBytes value, AdaBuffer *scratch);

/* Tests a record, on its stored bytes. */
extern bool ada_criterion_matches(const AdaCriterion *criterion,
								  const AdaRecord *record, AdaBuffer *scratch);

#endif /* ADA_CRITERION_H */
