/*
 * cipher.h
 *	  Keys from passwords and cipher codes, and ciphered records.
 */
#ifndef ADABAS_CIPHER_H
#define ADABAS_CIPHER_H

#include "adabas/record.h"

#define SALT_LENGTH 16
#define KEY_LENGTH 32

typedef struct Salt
{
	uint8 bytes[SALT_LENGTH];
	int iterations;
} Salt;

/*
 * The key cannot be worked out from the fingerprint, which is what a file
 * stores.
 */
typedef struct DerivedKey
{
	uint8 key[KEY_LENGTH];
	uint8 fingerprint[KEY_LENGTH];
} DerivedKey;

extern Salt make_salt(void);

/* Slow by design, the first time that a backend sees the secret. */
extern DerivedKey derive_key(const char *secret, const Salt *salt);
extern bool key_has_fingerprint(const DerivedKey *key, AdaBytes fingerprint);

typedef struct Cipher Cipher;

/* Lives in the current memory context. */
extern Cipher *cipher_create(const DerivedKey *key);

/* Both replace the contents of "out", and return them. */
extern AdaBytes cipher_seal(Cipher *cipher, AdaRecord record, AdaBuffer *out);
extern AdaBytes cipher_open(Cipher *cipher, AdaRecord sealed, AdaBuffer *out);

#endif /* ADABAS_CIPHER_H */
