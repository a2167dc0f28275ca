/*
 * change_buffer.h
 *	  Index changes in the order in which they were made, until they are sorted
 *	  into a run.  An error leaves a buffer with the changes that it had.
 */
#ifndef ADABAS_CHANGE_BUFFER_H
#define ADABAS_CHANGE_BUFFER_H

#include "adabas/store.h"
#include "store/sorted_run.h"

/* The caller keeps a buffer below this, so that its counts fit in 31 bits. */
#define MAX_BUFFER_MEMORY ((size_t) 1 << 30)

typedef struct ChangeBuffer ChangeBuffer;

/* In the current memory context. */
extern ChangeBuffer *change_buffer_create(void);
extern void change_buffer_clear(ChangeBuffer *buffer);

extern void change_buffer_add(ChangeBuffer *buffer, const AdaChange *changes,
							  int count, uint32 stamp);

/* The most that it needs, for sorting too; 0 if it is empty. */
extern size_t change_buffer_memory(const ChangeBuffer *buffer);

extern void change_buffer_sort(const ChangeBuffer *buffer, Run *run);

#endif /* ADABAS_CHANGE_BUFFER_H */
