/*
 * superdescriptor_choice.h
 *	  Letting sub- and superdescriptors answer for their parents.
 */
#ifndef ADA_SUPERDESCRIPTOR_CHOICE_H
#define ADA_SUPERDESCRIPTOR_CHOICE_H

#include "search/search.h"

/* Returns a criterion that matches the same records under ADA_SQL_RULES. */
extern AdaCriterion *ada_choose_derived(AdaSearcher *searcher, AdaArena *arena,
										AdaCriterion *criterion);

#endif /* ADA_SUPERDESCRIPTOR_CHOICE_H */
