/*
 * format_compare.c
 *	  Finding the elements of a layout that bear on each other.
 *
 * A layout can have tens of thousands, so they are sorted first, and not each
 * is compared with all others.
 */
#include "format/format_element.h"

#include <stdlib.h>

typedef const AdaFormatElement *Element;

/* Lists the wanted elements in that order, and returns their number. */
static int
sort_elements(AdaArena *arena, const AdaFormatChoice *choice,
			  bool (*is_wanted)(Element),
			  int (*compare)(const void *, const void *), Element **sorted)
{
	int count = 0;

	*sorted = ada_alloc(arena, sizeof(Element) * (choice->nelements + 1));
	for (int i = 0; i < choice->nelements; i++)
	{
		if (is_wanted(&choice->elements[i]))
			(*sorted)[count++] = &choice->elements[i];
	}
	qsort(*sorted, count, sizeof(Element), compare);
	return count;
}

/* Two appends to an MU field add two values. */
static bool
sets_given_place(Element element)
{
	return (element->kind == ADA_ELEMENT_VALUE ||
			element->kind == ADA_ELEMENT_MEMBERS) &&
		   element->values.first != ADA_INDEX_LAST;
}

static int
compare_places(const void *a, const void *b)
{
	Element x = *(const Element *) a;
	Element y = *(const Element *) b;

	if (x->field != y->field)
		return x->field->index - y->field->index;
	if (x->occurrences.first != y->occurrences.first)
		return x->occurrences.first - y->occurrences.first;
	return x->values.first - y->values.first;
}

static bool
ranges_meet(AdaIndexRange a, AdaIndexRange b)
{
	return a.first <= b.last && b.first <= a.last;
}

/* Can neither "later" nor any element that sorts after it meet "element"? */
static bool
is_beyond(Element element, Element later)
{
	if (later->field->index > element->last_field->index)
		return true;
	if (element->field != element->last_field)
		return false;
	return later->occurrences.first > element->occurrences.last ||
		   (later->occurrences.first == element->occurrences.last &&
			later->values.first > element->values.last);
}

const AdaFormatElement *
ada_format_repeated_element(AdaArena *work, const AdaFormatChoice *choice)
{
	Element *sorted;
	int count =
		sort_elements(work, choice, sets_given_place, compare_places, &sorted);

	for (int i = 0; i < count; i++)
	{
		ada_check_interrupts();
		for (int j = i + 1; j < count && !is_beyond(sorted[i], sorted[j]); j++)
		{
			if (ranges_meet(sorted[i]->occurrences, sorted[j]->occurrences) &&
				ranges_meet(sorted[i]->values, sorted[j]->values))
				return ADA_MAX(sorted[i], sorted[j]);
		}
	}
	return NULL;
}

static bool
concerns_indicator(Element element)
{
	return element->has_indicator &&
		   (element->kind == ADA_ELEMENT_INDICATOR ||
			(element->kind == ADA_ELEMENT_VALUE && element->length > 0));
}

static int
compare_sorts(Element x, Element y)
{
	if (x->field != y->field)
		return x->field->index - y->field->index;
	return x->kind != y->kind ? (int) x->kind - (int) y->kind
							  : x->format - y->format;
}

static int
compare_shapes(const void *a, const void *b)
{
	Element x = *(const Element *) a;
	Element y = *(const Element *) b;

	return compare_sorts(x, y) != 0
			   ? compare_sorts(x, y)
			   : (x->length > y->length) - (x->length < y->length);
}

void
ada_format_summarize(AdaArena *arena, AdaFormatChoice *choice)
{
	int count = sort_elements(arena, choice, concerns_indicator,
							  compare_shapes, &choice->summary);

	for (int i = 0; i < count; i++)
	{
		if (choice->nsummary == 0 ||
			compare_sorts(choice->summary[choice->nsummary - 1],
						  choice->summary[i]) != 0)
			choice->summary[choice->nsummary++] = choice->summary[i];
	}
}
