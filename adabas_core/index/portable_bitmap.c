/*
 * portable_bitmap.c
 *	  Ascending ISNs in Roaring's portable format, and back.
 *
 * CRoaring cannot be left to write it: most of its versions use the machine's
 * byte order, and they differ in when they choose runs.
 *
 * A container has the ISNs that share their high 16 bits, which are its key.
 * Numbers have two bytes unless a width follows, low-order byte first:
 *
 *	bitmap		= 12346[4] n[4] head... offset[4]... container...
 *				| 12347 n-1 flags head... offset[4]... container...
 *	flags		= a bit for each container, set if it is runs; whole bytes
 *	head		= key ISNs-1
 *	container	= low-bits...				an array, for up to 4,096 ISNs
 *				| bits[8192]				a bitset, for more
 *				| runs (low-bits length-1)...
 *
 * The second form is for bitmaps with runs, and has no offsets if n is below
 * four.  We write runs if there are fewer than 2,048, and they have more than
 * two ISNs on average.
 */
#include "index/isn_list.h"

#define COOKIE_WITHOUT_RUNS 12346
#define COOKIE_WITH_RUNS 12347
#define FEWEST_WITH_OFFSETS 4
#define MAX_ARRAY 4096
#define MAX_RUNS 2047
#define BITSET_BYTES 8192

/* Where the parts of a bitmap begin. */
typedef struct Parts
{
	size_t heads;
	size_t offsets;
	size_t containers;
} Parts;

#define FLAGS_START 4

typedef struct Container
{
	const AdaIsn *isns;
	uint32_t count;
	uint32_t runs; /* 0 if it is not written as runs */
} Container;

static Parts
parts_of(size_t containers, bool has_runs)
{
	bool has_offsets = !has_runs || containers >= FEWEST_WITH_OFFSETS;
	size_t heads = has_runs ? FLAGS_START + (containers + 7) / 8 : 8;
	size_t offsets = heads + 4 * containers;

	return (Parts){heads, offsets, offsets + 4 * containers * has_offsets};
}

static inline uint32_t
get_short(const uint8_t *place)
{
	return place[0] | (uint32_t) place[1] << 8;
}

static inline void
set_short(uint8_t *place, uint32_t number)
{
	place[0] = (uint8_t) number;
	place[1] = (uint8_t) (number >> 8);
}

static void
set_pair(uint8_t *place, uint32_t first, uint32_t second)
{
	set_short(place, first);
	set_short(place + 2, second);
}

static Container
first_container(const AdaIsn *isns, const AdaIsn *end)
{
	uint32_t count = 1;
	uint32_t runs = 1;

	for (; isns + count < end && isns[count] >> 16 == isns[0] >> 16; count++)
		runs += isns[count] != isns[count - 1] + 1;
	return (Container){isns, count,
					   runs <= MAX_RUNS && 2 * runs < count ? runs : 0};
}

static void
append_container(Container container, AdaBuffer *out)
{
	const AdaIsn *isns = container.isns;
	uint8_t *place;

	if (container.runs > 0)
	{
		set_short(ada_buffer_extend(out, 2), container.runs);
		for (uint32_t first = 0, last = 0; last < container.count; last++)
		{
			if (last + 1 < container.count && isns[last + 1] == isns[last] + 1)
				continue;
			set_pair(ada_buffer_extend(out, 4), isns[first], last - first);
			first = last + 1;
		}
	}
	else if (container.count <= MAX_ARRAY)
	{
		place = ada_buffer_extend(out, 2 * (size_t) container.count);
		for (size_t i = 0; i < container.count; i++)
			set_short(place + 2 * i, isns[i]);
	}
	else
	{
		place = memset(ada_buffer_extend(out, BITSET_BYTES), 0, BITSET_BYTES);
		for (size_t i = 0; i < container.count; i++)
			place[(isns[i] & 0xFFFF) / 8] |= 1 << isns[i] % 8;
	}
}

void
ada_bitmap_write(const AdaIsn *isns, uint32_t count, AdaBuffer *out)
{
	const AdaIsn *end = isns + count;
	size_t start = out->length;
	uint32_t containers = 0;
	bool has_runs = false;
	Container container;
	Parts parts;

	for (const AdaIsn *at = isns; at < end; at += container.count)
	{
		container = first_container(at, end);
		has_runs |= container.runs > 0;
		containers++;
	}
	parts = parts_of(containers, has_runs);
	ada_buffer_fill(out, 0, parts.containers);
	if (has_runs)
		set_pair(out->data + start, COOKIE_WITH_RUNS, containers - 1);
	else
	{
		set_pair(out->data + start, COOKIE_WITHOUT_RUNS, 0);
		set_pair(out->data + start + 4, containers, containers >> 16);
	}

	for (size_t i = 0; isns < end; isns += container.count, i++)
	{
		uint8_t *bitmap = out->data + start;
		uint32_t offset = out->length - start;

		container = first_container(isns, end);
		if (container.runs > 0)
			bitmap[FLAGS_START + i / 8] |= 1 << i % 8;
		set_pair(bitmap + parts.heads + 4 * i, isns[0] >> 16,
				 container.count - 1);
		if (parts.offsets < parts.containers)
			set_pair(bitmap + parts.offsets + 4 * i, offset, offset >> 16);
		append_container(container, out);
	}
}

/* These return a container's length, or 0 if it is not as its head says. */
static size_t
read_runs(AdaBytes bytes, AdaIsn base, uint32_t count, AdaIsn *isns)
{
	size_t length = bytes.length < 2 ? 2 : 2 + 4 * get_short(bytes.data);

	if (length > bytes.length)
		return 0;
	for (size_t at = 2; at < length; at += 4)
	{
		AdaIsn first = base + get_short(bytes.data + at);
		uint32_t run = get_short(bytes.data + at + 2) + 1;

		if (run > count)
			return 0;
		for (uint32_t i = 0; i < run; i++)
			*isns++ = first + i;
		count -= run;
	}
	return count == 0 ? length : 0;
}

static size_t
read_array(AdaBytes bytes, AdaIsn base, uint32_t count, AdaIsn *isns)
{
	if (bytes.length / 2 < count)
		return 0;
	for (size_t i = 0; i < count; i++)
		isns[i] = base + get_short(bytes.data + 2 * i);
	return 2 * (size_t) count;
}

static size_t
read_bitset(AdaBytes bytes, AdaIsn base, uint32_t count, AdaIsn *isns)
{
	if (bytes.length < BITSET_BYTES)
		return 0;
	for (uint32_t at = 0; at < BITSET_BYTES; at += 8)
	{
		uint64_t word = 0;

		for (uint32_t i = 0; i < 8; i += 2)
			word |= (uint64_t) get_short(bytes.data + at + i) << 8 * i;
		for (; word != 0; word &= word - 1)
		{
			if (count-- == 0)
				return 0;
			*isns++ = base + 8 * at + __builtin_ctzll(word);
		}
	}
	return count == 0 ? BITSET_BYTES : 0;
}

bool
ada_bitmap_read(AdaBytes bitmap, uint32_t count, AdaIsn *isns)
{
	const uint8_t *start = bitmap.data;
	uint32_t containers;
	bool has_runs;
	Parts parts;

	if (bitmap.length < 8)
		return false;
	has_runs = get_short(start) == COOKIE_WITH_RUNS;
	containers = has_runs ? get_short(start + 2) + 1
						  : get_short(start + 4) | get_short(start + 6) << 16;
	parts = parts_of(containers, has_runs);
	if ((!has_runs && get_short(start) != COOKIE_WITHOUT_RUNS) ||
		parts.containers > bitmap.length)
		return false;

	bitmap = ada_bytes_after(bitmap, parts.containers);
	for (size_t i = 0; i < containers; i++)
	{
		AdaIsn base = get_short(start + parts.heads + 4 * i) << 16;
		uint32_t own = get_short(start + parts.heads + 4 * i + 2) + 1;
		size_t length;

		if (own > count)
			return false;
		if (has_runs && (start[FLAGS_START + i / 8] & 1 << i % 8) != 0)
			length = read_runs(bitmap, base, own, isns);
		else if (own <= MAX_ARRAY)
			length = read_array(bitmap, base, own, isns);
		else
			length = read_bitset(bitmap, base, own, isns);
		if (length == 0)
			return false;
		bitmap = ada_bytes_after(bitmap, length);
		isns += own;
		count -= own;
	}
	return count == 0;
}
