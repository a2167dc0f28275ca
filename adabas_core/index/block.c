/*
 * block.c
 *	  Reading and writing the blocks of the inverted lists.
 *
 * The Associator is one ascending sequence of (key, occurrence, ISN), cut into
 * blocks.  No block holds two descriptors.  A block has two parts, so that
 * counting need not touch the ISNs:
 *
 *	directory	= piece...
 *	piece		= varint key			the key's length, then the key
 *				  varint				occurrence
 *				  varint				number of ISNs
 *				  varint				length of its list
 *	lists		= list...				as in isn_list.c, in the same order
 *
 * A long list ends its block and goes on in the next.  It is cut only between
 * multiples of 65,536, so that no Roaring container is split.
 */
#include "index/block.h"

#include "index/isn_list.h"

/*
 * Small blocks are quick to search and to rewrite.  One is cut where it first
 * reached either size, but only once it has half as much again, so that a
 * full block that gains an entry does not shed a tiny one.
 */
#define DIRECTORY_TARGET 900
#define BLOCK_TARGET 2400

/* A list is cut at the first boundary after this many ISNs. */
#define PIECE_TARGET 1500
#define MAX_PIECE_COUNT (PIECE_TARGET + 65536)

/* The end of a piece, as lengths of the two parts up to there. */
typedef struct Boundary
{
	size_t directory;
	size_t lists;
} Boundary;

struct AdaBlockWriter
{
	AdaArena *arena;
	AdaStore *store;
	AdaBuffer directory;
	AdaBuffer lists;
	Boundary cut; /* zero until a target is reached */
	AdaDirectory parsed;

	/* The entry being written. */
	AdaBuffer key;
	int occurrence;
	AdaIsn *isns;
	int nisns;
	int capacity;
};

void
ada_directory_parse(AdaDirectory *directory, AdaArena *arena, AdaBytes bytes)
{
	uint32_t offset = 0;

	directory->count = 0;
	while (bytes.length > 0)
	{
		AdaPiece *piece;

		ADA_RESERVE(arena, directory->pieces, directory->capacity,
					directory->count + 1);
		piece = &directory->pieces[directory->count++];
		ada_take_piece(&bytes, offset, piece);
		offset += piece->length;
		if (piece->count == 0 || piece->count > MAX_PIECE_COUNT)
			ada_corrupted("index block");
	}
}

AdaBytes
ada_piece_list(const AdaPiece *piece, AdaBytes lists)
{
	ada_take_bytes(&lists, piece->offset);
	return ada_take_bytes(&lists, piece->length);
}

AdaBlockWriter *
ada_block_writer_create(AdaArena *arena, AdaStore *store)
{
	AdaBlockWriter *writer = ada_alloc(arena, sizeof(AdaBlockWriter));

	writer->arena = arena;
	writer->store = store;
	writer->directory = (AdaBuffer){.arena = arena};
	writer->lists = (AdaBuffer){.arena = arena};
	writer->key = (AdaBuffer){.arena = arena};
	return writer;
}

static void
drop_front(AdaBuffer *buffer, size_t length)
{
	buffer->length -= length;
	memmove(buffer->data, buffer->data + length, buffer->length);
}

/* Stores what lies before the boundary.  No ISNs may be waiting. */
static void
store_block(AdaBlockWriter *writer, Boundary end)
{
	AdaBytes lists = ada_bytes(writer->lists.data, end.lists);
	AdaBlock block = {.directory =
						  ada_bytes(writer->directory.data, end.directory)};
	const AdaPiece *last;

	ada_directory_parse(&writer->parsed, writer->arena, block.directory);
	last = &writer->parsed.pieces[writer->parsed.count - 1];
	ADA_RESERVE(writer->arena, writer->isns, writer->capacity,
				(int) last->count);
	ada_isns_load(ada_piece_list(last, lists), last->count, writer->isns);
	block.last_key = last->entry.key;
	block.last_position =
		ada_position(last->entry.occurrence, writer->isns[last->count - 1]);
	ada_store_add_block(writer->store, &block, lists);

	drop_front(&writer->directory, end.directory);
	drop_front(&writer->lists, end.lists);
	writer->cut = (Boundary){0, 0};
}

/* Is the block at so many halves of a target? */
static bool
has_reached(const AdaBlockWriter *writer, size_t halves)
{
	return writer->directory.length >= DIRECTORY_TARGET * halves / 2 ||
		   writer->directory.length + writer->lists.length >=
			   BLOCK_TARGET * halves / 2;
}

/* Its list has just been appended. */
static void
add_to_directory(AdaBlockWriter *writer, AdaEntryKey entry, uint32_t count,
				 size_t list_length)
{
	AdaBuffer *directory = &writer->directory;

	ada_buffer_append_varint(directory, entry.key.length);
	ada_buffer_append(directory, entry.key);
	ada_buffer_append_varint(directory, entry.occurrence);
	ada_buffer_append_varint(directory, count);
	ada_buffer_append_varint(directory, list_length);

	if (writer->cut.directory > 0 && has_reached(writer, 3))
		store_block(writer, writer->cut);
	if (writer->cut.directory == 0 && has_reached(writer, 2))
		writer->cut = (Boundary){directory->length, writer->lists.length};
}

void
ada_block_copy_piece(AdaBlockWriter *writer, const AdaPiece *piece,
					 AdaBytes list)
{
	ada_buffer_append(&writer->lists, list);
	add_to_directory(writer, piece->entry, piece->count, list.length);
}

void
ada_block_begin_entry(AdaBlockWriter *writer, AdaEntryKey entry)
{
	ada_buffer_assign(&writer->key, entry.key);
	writer->occurrence = entry.occurrence;
}

void
ada_block_end_entry(AdaBlockWriter *writer)
{
	AdaEntryKey entry = {ada_buffer_bytes(&writer->key), writer->occurrence};
	size_t start = writer->lists.length;
	int count = writer->nisns;

	if (count == 0)
		return;
	ada_isns_store(writer->isns, count, &writer->lists);
	writer->nisns = 0;
	add_to_directory(writer, entry, count, writer->lists.length - start);
}

void
ada_block_add_isn(AdaBlockWriter *writer, AdaIsn isn)
{
	if (writer->nisns >= PIECE_TARGET &&
		isn >> 16 != writer->isns[writer->nisns - 1] >> 16)
	{
		ada_block_end_entry(writer);
		ada_block_flush(writer);
	}
	ADA_RESERVE(writer->arena, writer->isns, writer->capacity,
				writer->nisns + 1);
	writer->isns[writer->nisns++] = isn;
}

void
ada_block_flush(AdaBlockWriter *writer)
{
	if (writer->directory.length > 0)
		store_block(writer, (Boundary){writer->directory.length,
									   writer->lists.length});
}
