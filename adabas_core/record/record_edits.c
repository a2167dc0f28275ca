/*
 * record_edits.c
 *	  Questions and changes that concern many values of a record being built.
 */
#include "record/record_builder.h"

void
ada_builder_erase(AdaRecordBuilder *builder, const AdaField *field,
				  int first_occurrence, int last_occurrence, int first_value,
				  int last_value)
{
	int end =
		ADA_MIN(last_occurrence, ada_builder_walk(builder, field).occurrences);
	AdaError ignored; /* an empty value always fits */

	for (int occurrence = first_occurrence; occurrence <= end; occurrence++)
	{
		ada_check_interrupts();
		if (last_value >= ada_builder_count(builder, field, occurrence))
			ada_builder_cut(builder, field, occurrence, first_value - 1);
		else
		{
			for (int number = first_value; number <= last_value; number++)
				ada_builder_set(builder, field, occurrence, number, ADA_ABSENT,
								&ignored);
		}
	}
}

static int
occurrences_needed(const AdaRecordBuilder *builder, const AdaField *member)
{
	int count = ada_builder_occurrences(builder, member->periodic);

	while (member->is_multiple && count > 0 &&
		   ada_builder_count(builder, member, count) == 0)
		count--;
	return count;
}

void
ada_builder_settle(AdaRecordBuilder *builder, const AdaFdt *fdt,
				   const int *replaced)
{
	for (int i = 0; i < fdt->nslots; i++)
	{
		const AdaField *group = fdt->slots[i];
		bool is_touched = false;
		int count = 0;

		for (int m = 0; m < group->nmembers; m++)
		{
			int given = replaced[group->members[m]->index];
			int needed = given > 0
							 ? given - 1
							 : occurrences_needed(builder, group->members[m]);

			is_touched |= given > 0;
			count = ADA_MAX(count, needed);
		}
		if (is_touched)
			ada_builder_set_occurrences(builder, group, count);
	}
}
