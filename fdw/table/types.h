/*
 * types.h
 *	  Taking apart the modifier of numeric, which the server keeps to itself.
 */
#ifndef ADABAS_TYPES_H
#define ADABAS_TYPES_H

extern int numeric_typmod_precision(int32 typmod);
extern int numeric_typmod_scale(int32 typmod);

#endif /* ADABAS_TYPES_H */
