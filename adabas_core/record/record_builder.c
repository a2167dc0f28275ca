/*
 * record_builder.c
 *	  Putting records together, and compressing them.
 *
 * A compressed record has one slot for each PE group and each elementary
 * field outside one, in FDT order:
 *
 *	record, occurrence	= (item | run)...	  less absent slots at the end
 *	item				= 00..BF bytes		  a length, then that many bytes
 *						| C0 varint bytes	  the same for 192 bytes or more
 *	run					= C1..FF			  1 to 63 absent slots
 *
 *	bytes of a field	= its stored value (value.h)
 *	bytes of an MU		= varint item...	  a count, then the values
 *	bytes of a PE		= varint item...	  a count, then the occurrences
 *
 * An absent slot is NULL in an NC field and empty in any other.  So a field
 * can be added at the end of the FDT, or of a PE group, without touching the
 * records.
 */
#include "record/record_builder.h"

/* A value in the builder's heap, which may move. */
typedef struct Span
{
	size_t offset;
	size_t length;
} Span;

/* The values of one field in one occurrence; a scalar has one or none. */
typedef struct Cell
{
	Span *values;
	int count;
	int capacity;
} Cell;

typedef struct FieldState
{
	Cell *cells; /* by occurrence */
	int capacity;
	int count; /* of cells in use; for a PE group, of occurrences */
} FieldState;

struct AdaRecordBuilder
{
	AdaArena *arena;
	const AdaFdt *fdt;
	FieldState *fields; /* by AdaField.index */
	AdaBuffer heap;
	AdaBuffer scratch;
	AdaBuffer record;
	AdaBuffer origin; /* the record that was loaded */
	bool takes_long_values;
	bool has_long_value;
	bool is_partial;
};

/* Writes the slots of a record or of an occurrence. */
typedef struct SlotWriter
{
	AdaBuffer *out;
	int absent; /* slots not yet written */
} SlotWriter;

AdaRecordBuilder *
ada_builder_create(AdaArena *arena, const AdaFdt *fdt)
{
	AdaRecordBuilder *builder = ada_alloc(arena, sizeof(AdaRecordBuilder));

	builder->arena = arena;
	builder->fdt = fdt;
	builder->fields = ada_alloc(arena, sizeof(FieldState) * fdt->nfields);
	builder->heap = (AdaBuffer){.arena = arena};
	ada_buffer_reserve(&builder->heap, 1);
	builder->scratch = (AdaBuffer){.arena = arena};
	builder->record = (AdaBuffer){.arena = arena};
	builder->origin = (AdaBuffer){.arena = arena};
	return builder;
}

AdaRecordBuilder *
ada_builder_for_export(AdaArena *arena, const AdaFdt *fdt)
{
	AdaRecordBuilder *builder = ada_builder_create(arena, fdt);

	builder->takes_long_values = true;
	return builder;
}

AdaRecordBuilder *
ada_builder_for_part(AdaArena *arena, const AdaFdt *fdt)
{
	AdaRecordBuilder *builder = ada_builder_for_export(arena, fdt);

	builder->is_partial = true;
	return builder;
}

bool
ada_builder_has_long_value(const AdaRecordBuilder *builder)
{
	return builder->has_long_value;
}

void
ada_builder_clear(AdaRecordBuilder *builder)
{
	for (int i = 0; i < builder->fdt->nfields; i++)
		builder->fields[i].count = 0;
	builder->heap.length = builder->origin.length = 0;
	builder->has_long_value = false;
}

static inline Cell *
find_cell(const AdaRecordBuilder *builder, const AdaField *field,
		  int occurrence)
{
	const FieldState *state = &builder->fields[field->index];

	return occurrence <= state->count ? &state->cells[occurrence - 1] : NULL;
}

static inline Cell *
make_cell(AdaRecordBuilder *builder, const AdaField *field, int occurrence)
{
	FieldState *state = &builder->fields[field->index];

	ADA_RESERVE(builder->arena, state->cells, state->capacity, occurrence);
	while (state->count < occurrence)
		state->cells[state->count++].count = 0;
	if (field->periodic != NULL)
	{
		FieldState *group = &builder->fields[field->periodic->index];

		group->count = ADA_MAX(group->count, occurrence);
	}
	return &state->cells[occurrence - 1];
}

/* Makes the end of the heap, from "offset" on, a value of the field. */
static inline void
put_span(AdaRecordBuilder *builder, const AdaField *field, int occurrence,
		 int number, size_t offset)
{
	Cell *cell = make_cell(builder, field, occurrence);

	ADA_RESERVE(builder->arena, cell->values, cell->capacity, number);
	while (cell->count < number)
		cell->values[cell->count++] = (Span){0, 0};
	cell->values[number - 1] = (Span){offset, builder->heap.length - offset};
}

static void
put_value(AdaRecordBuilder *builder, const AdaField *field, int occurrence,
		  int number, AdaBytes value)
{
	size_t offset = builder->heap.length;

	if (value.data == NULL && !field->is_multiple)
	{
		make_cell(builder, field, occurrence)->count = 0;
		return;
	}
	if (value.data != NULL)
		ada_buffer_append(&builder->heap, value);
	put_span(builder, field, occurrence, number, offset);
}

static void
load_field(AdaRecordBuilder *builder, const AdaField *field, AdaBytes slot)
{
	AdaValueWalk walk;
	AdaBytes value;

	ada_walk_start(&walk, field, slot);
	while (ada_walk_next(&walk, &value))
		put_value(builder, field, ADA_MAX(walk.occurrences.taken, 1),
				  ADA_MAX(walk.values.taken, 1), value);
}

void
ada_builder_load(AdaRecordBuilder *builder, AdaBytes record)
{
	ada_builder_clear(builder);
	if (record.data == NULL)
		return;
	ada_buffer_append(&builder->origin, record);
	for (int i = 0; i < builder->fdt->nslots; i++)
	{
		const AdaField *field = builder->fdt->slots[i];
		AdaBytes slot = ada_find_slot(record, i);

		if (field->kind == ADA_ELEMENTARY)
			load_field(builder, field, slot);
		else
			builder->fields[field->index].count = ada_items(slot).count;
		for (int m = 0; m < field->nmembers; m++)
			load_field(builder, field->members[m], slot);
	}
}

static bool
differs(void *arg, AdaBytes value, int occurrence)
{
	(void) occurrence;
	return value.data == NULL || !ada_bytes_equal(value, *(AdaBytes *) arg);
}

/* A value that the record came with can be put back, however long. */
static bool
takes_long_value(AdaRecordBuilder *builder, const AdaField *field,
				 AdaBytes value, AdaError *error)
{
	if (!builder->takes_long_values)
		return !ada_visit_values(field, ada_buffer_bytes(&builder->origin),
								 NULL, differs, &value);
	builder->has_long_value = true;
	return ada_value_can_be_held(field, value, error);
}

static inline bool
check_value(AdaRecordBuilder *builder, const AdaField *field, int occurrence,
			int number, AdaBytes value, AdaError *error)
{
	if (occurrence > ADA_MAX_OCCURRENCES || number > ADA_MAX_OCCURRENCES)
		return ada_fail_because(error, ADA_RSP_CONVERSION, ADA_CAUSE_LIMIT,
								"field %s cannot occur more than %d times",
								ada_field_label(field).text,
								ADA_MAX_OCCURRENCES);
	return ada_value_fits(field, value, error) ||
		   takes_long_value(builder, field, value, error);
}

bool
ada_builder_set(AdaRecordBuilder *builder, const AdaField *field,
				int occurrence, int number, AdaBytes value, AdaError *error)
{
	if (!check_value(builder, field, occurrence, number, value, error))
		return false;

	/* The value may be one of the builder's own. */
	if (value.data != NULL)
		value = ada_buffer_assign(&builder->scratch, value);
	put_value(builder, field, occurrence, number, value);
	return true;
}

static inline size_t
length_without_blanks(AdaBytes text, uint8_t blank)
{
	const uint64_t blanks = UINT64_C(0x0101010101010101) * blank;
	size_t length = text.length;

	while (length >= sizeof(blanks) &&
		   memcmp(text.data + length - sizeof(blanks), &blanks,
				  sizeof(blanks)) == 0)
		length -= sizeof(blanks);
	while (length > 0 && text.data[length - 1] == blank)
		length--;
	return length;
}

/*
 * Nearly all that a load brings is A, P or U in the field's own format and
 * length, and so fits without being asked.  False leaves it to the long way.
 */
static inline bool
import_standard(AdaRecordBuilder *builder, const AdaField *field,
				AdaBytes bytes)
{
	AdaInteger integer;
	AdaNumber number;

	if (field->format == 'A')
	{
		if (!ada_field_has(field, ADA_NB))
			bytes.length =
				length_without_blanks(bytes, field->code_page->blank);
		ada_buffer_append(&builder->heap, bytes);
		return true;
	}
	if (!(field->format == 'P'
			  ? ada_packed_read(bytes, &integer)
			  : field->format == 'U' && ada_unpacked_read(bytes, &integer)))
		return false;
	number = ada_number_of_integer(integer);
	memcpy(ada_buffer_reserve(&builder->heap, sizeof(number.bytes)),
		   number.bytes, sizeof(number.bytes));
	builder->heap.length += number.length;
	return true;
}

bool
ada_builder_import(AdaRecordBuilder *builder, const AdaField *field,
				   int occurrence, int number, char format,
				   const AdaConventions *conventions, AdaBytes bytes,
				   AdaError *error)
{
	size_t offset = builder->heap.length;
	bool is_standard = format == field->format &&
					   bytes.length == (size_t) field->length &&
					   ADA_MAX(occurrence, number) <= ADA_MAX_OCCURRENCES;

	if (!(is_standard && import_standard(builder, field, bytes)) &&
		!(ada_value_import(field, format, conventions, bytes, &builder->heap,
						   error) &&
		  check_value(
			  builder, field, occurrence, number,
			  ada_bytes_after(ada_buffer_bytes(&builder->heap), offset),
			  error)))
		return false;
	put_span(builder, field, occurrence, number, offset);
	return true;
}

static inline AdaBytes
span_bytes(const AdaRecordBuilder *builder, Span span)
{
	return ada_bytes(builder->heap.data + span.offset, span.length);
}

AdaBytes
ada_builder_value(const AdaRecordBuilder *builder, const AdaField *field,
				  int occurrence, int number)
{
	const Cell *cell = find_cell(builder, field, occurrence);

	if (cell == NULL || number > cell->count)
		return ada_slot_value(field, ADA_ABSENT);
	return span_bytes(builder, cell->values[number - 1]);
}

int
ada_builder_count(const AdaRecordBuilder *builder, const AdaField *field,
				  int occurrence)
{
	const Cell *cell = find_cell(builder, field, occurrence);

	return cell != NULL ? cell->count : 0;
}

void
ada_builder_cut(AdaRecordBuilder *builder, const AdaField *field,
				int occurrence, int count)
{
	Cell *cell = find_cell(builder, field, occurrence);

	if (cell != NULL && cell->count > count)
		cell->count = count;
}

int
ada_builder_occurrences(const AdaRecordBuilder *builder, const AdaField *group)
{
	return builder->fields[group->index].count;
}

void
ada_builder_set_occurrences(AdaRecordBuilder *builder, const AdaField *group,
							int count)
{
	builder->fields[group->index].count = count;
	for (int m = 0; m < group->nmembers; m++)
	{
		FieldState *member = &builder->fields[group->members[m]->index];

		member->count = ADA_MIN(member->count, count);
	}
}

static inline void
write_item(AdaBuffer *out, AdaBytes bytes)
{
	ada_buffer_append_byte(out, ADA_MIN(bytes.length, ADA_LONG_ITEM));
	if (bytes.length >= ADA_LONG_ITEM)
		ada_buffer_append_varint(out, bytes.length);
	ada_buffer_append(out, bytes);
}

/*
 * Starts an item whose length is not yet known, in the hope that it is short.
 */
static size_t
open_item(AdaBuffer *out)
{
	ada_buffer_append_byte(out, 0);
	return out->length;
}

static void
close_item(AdaBuffer *out, size_t start)
{
	size_t length = out->length - start;
	uint8_t varint[5];
	size_t width;

	out->data[start - 1] = ADA_MIN(length, ADA_LONG_ITEM);
	if (length < ADA_LONG_ITEM)
		return;
	ada_buffer_append_varint(out, length);
	width = out->length - start - length;
	memcpy(varint, out->data + start + length, width);
	memmove(out->data + start + width, out->data + start, length);
	memcpy(out->data + start, varint, width);
}

static inline void
write_absent_slots(SlotWriter *writer)
{
	while (writer->absent > 0)
	{
		int run = ADA_MIN(writer->absent, ADA_MAX_ABSENT_RUN);

		ada_buffer_append_byte(writer->out, ADA_LONG_ITEM + run);
		writer->absent -= run;
	}
}

AdaBytes
ada_record_of_values(const AdaField *const *fields, const AdaBytes *values,
					 int count, AdaBuffer *out)
{
	SlotWriter writer = {out, 0};
	int next_slot = 0;

	out->length = 0;
	for (int i = 0; i < count; i++)
	{
		if (values[i].data == NULL)
			continue;
		writer.absent = fields[i]->slot - next_slot;
		write_absent_slots(&writer);
		write_item(out, values[i]);
		next_slot = fields[i]->slot + 1;
	}
	return ada_buffer_bytes(out);
}

/* How many of a cell's values will be stored? */
static inline int
count_stored(const AdaField *field, const Cell *cell)
{
	int count = 0;

	if (cell == NULL)
		return 0;
	if (field->is_multiple ? !ada_field_has(field, ADA_NU)
						   : ada_field_has(field, ADA_NC))
		return cell->count;
	for (int i = 0; i < cell->count; i++)
		count += cell->values[i].length > 0;
	return count;
}

static bool
write_field(AdaRecordBuilder *builder, SlotWriter *writer,
			const AdaField *field, int occurrence, AdaError *error)
{
	const Cell *cell = find_cell(builder, field, occurrence);
	int count = count_stored(field, cell);
	size_t start;

	if (count == 0)
	{
		writer->absent++;
		return !ada_field_has(field, ADA_NN) || field->is_multiple ||
			   builder->is_partial ||
			   ada_fail_because(
				   error, ADA_RSP_DATA, ADA_CAUSE_NULL,
				   "null value in field %s violates its NN option",
				   ada_field_label(field).text);
	}
	write_absent_slots(writer);
	if (!field->is_multiple)
	{
		write_item(writer->out, span_bytes(builder, cell->values[0]));
		return true;
	}
	start = open_item(writer->out);
	ada_buffer_append_varint(writer->out, count);
	for (int i = 0; i < cell->count; i++)
	{
		if (count == cell->count || cell->values[i].length > 0)
			write_item(writer->out, span_bytes(builder, cell->values[i]));
	}
	close_item(writer->out, start);
	return true;
}

static bool
is_suppressed(const AdaRecordBuilder *builder, const AdaField *group,
			  int occurrence)
{
	for (int m = 0; m < group->nmembers; m++)
	{
		const AdaField *member = group->members[m];

		if (!ada_field_has(member, ADA_NU) ||
			count_stored(member, find_cell(builder, member, occurrence)) > 0)
			return false;
	}
	return true;
}

static bool
write_group(AdaRecordBuilder *builder, SlotWriter *writer,
			const AdaField *group, AdaError *error)
{
	int count = ada_builder_occurrences(builder, group);
	size_t start;

	while (count > 0 && !builder->is_partial &&
		   is_suppressed(builder, group, count))
		count--;
	if (count == 0)
	{
		writer->absent++;
		return true;
	}
	write_absent_slots(writer);
	start = open_item(writer->out);
	ada_buffer_append_varint(writer->out, count);
	for (int occurrence = 1; occurrence <= count; occurrence++)
	{
		SlotWriter members = {writer->out, 0};
		size_t occurrence_start = open_item(writer->out);

		for (int m = 0; m < group->nmembers; m++)
		{
			if (!write_field(builder, &members, group->members[m], occurrence,
							 error))
				return false;
		}
		close_item(writer->out, occurrence_start);
	}
	close_item(writer->out, start);
	return true;
}

bool
ada_builder_compress(AdaRecordBuilder *builder, AdaBytes *record,
					 AdaError *error)
{
	SlotWriter writer = {&builder->record, 0};

	builder->record.length = 0;
	for (int i = 0; i < builder->fdt->nslots; i++)
	{
		const AdaField *field = builder->fdt->slots[i];

		if (field->kind == ADA_ELEMENTARY
				? !write_field(builder, &writer, field, 1, error)
				: !write_group(builder, &writer, field, error))
			return false;
		if (builder->record.length > ADA_MAX_RECORD_LENGTH)
			return ada_fail_because(
				error, ADA_RSP_RECORD_TOO_LONG, ADA_CAUSE_LIMIT,
				"record is longer than %zu bytes", ADA_MAX_RECORD_LENGTH);
	}
	*record = ada_buffer_bytes(&builder->record);
	return true;
}
