/*
 * attempt.h
 *	  Doing what the data may not allow, and going on if it does not.
 */
#ifndef ADABAS_ATTEMPT_H
#define ADABAS_ATTEMPT_H

/*
 * Does the work in a subtransaction.  Returns NULL, or in the current context
 * an error about a value or a constraint.  Any other, such as a cancel, is
 * raised.
 */
extern ErrorData *attempt(void (*work)(void *), void *arg);

#endif /* ADABAS_ATTEMPT_H */
