/*
 * block.h
 *	  Reading and writing the blocks of the inverted lists.
 */
#ifndef ADA_BLOCK_H
#define ADA_BLOCK_H

#include "index/key.h"

/* An entry's ISN list, or the part of it that lies in one block. */
typedef struct AdaPiece
{
	AdaEntryKey entry;
	uint32_t count;
	uint32_t offset; /* in the block's lists */
	uint32_t length;
} AdaPiece;

typedef struct AdaDirectory
{
	AdaPiece *pieces;
	int count;
	int capacity;
} AdaDirectory;

/* Consumes a piece of a directory.  Its list begins at that offset. */
static inline void
ada_take_piece(AdaBytes *directory, uint32_t offset, AdaPiece *piece)
{
	piece->entry.key = ada_take_bytes(directory, ada_take_varint(directory));
	piece->entry.occurrence = (int) (ada_take_varint(directory) & 0xFFFF);
	piece->count = ada_take_varint(directory);
	piece->length = ada_take_varint(directory);
	piece->offset = offset;
}

/* The pieces point into the bytes. */
extern void ada_directory_parse(AdaDirectory *directory, AdaArena *arena,
								AdaBytes bytes);
extern AdaBytes ada_piece_list(const AdaPiece *piece, AdaBytes lists);

/* Takes entries and ISNs in ascending order, and cuts them into blocks. */
typedef struct AdaBlockWriter AdaBlockWriter;

extern AdaBlockWriter *ada_block_writer_create(AdaArena *arena,
											   AdaStore *store);
extern void ada_block_copy_piece(AdaBlockWriter *writer, const AdaPiece *piece,
								 AdaBytes list);

/* An entry that gets no ISN is not written. */
extern void ada_block_begin_entry(AdaBlockWriter *writer, AdaEntryKey entry);
extern void ada_block_add_isn(AdaBlockWriter *writer, AdaIsn isn);
extern void ada_block_end_entry(AdaBlockWriter *writer);

/* Ends the block, between entries. */
extern void ada_block_flush(AdaBlockWriter *writer);

#endif /* ADA_BLOCK_H */
