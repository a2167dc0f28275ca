/*
 * cipher.c
 *	  Keys from passwords and cipher codes, and ciphered records, by OpenSSL.
 *
 * A secret is stretched with PBKDF2-HMAC-SHA256.  The key and the fingerprint
 * are HMACs of two labels under the result.  A record is sealed with
 * AES-256-GCM, and its ISN is authenticated with it, so that it cannot be
 * passed off as another:
 *
 *	sealed record = nonce (12 bytes)  ciphertext  tag (16 bytes)
 */
#include "postgres.h"

#include <openssl/crypto.h>
#include <openssl/evp.h>
#include <openssl/hmac.h>

#include "port/pg_bswap.h"
#include "utils/hsearch.h"

#include "base/cipher.h"
#include "base/host.h"

#define ITERATIONS 100000
#define NONCE_LENGTH 12
#define TAG_LENGTH 16

struct Cipher
{
	EVP_CIPHER_CTX *context;
};

typedef struct KeySource
{
	Salt salt;
	uint8 secret_digest[KEY_LENGTH];
} KeySource;

typedef struct RememberedKey
{
	KeySource source;
	DerivedKey key;
} RememberedKey;

/*
 * Every key that this backend has derived.  It needs no limit, since an entry
 * takes little memory and much time.
 */
static HTAB *remembered;

static void
require(bool succeeded, const char *action)
{
	if (!succeeded)
		ereport(ERROR, errcode(ERRCODE_INTERNAL_ERROR),
				errmsg("could not %s", action));
}

Salt
make_salt(void)
{
	Salt salt = {.iterations = ITERATIONS};

	require(pg_strong_random(salt.bytes, sizeof(salt.bytes)),
			"generate a salt");
	return salt;
}

static bool
derive_for(const uint8 *stretched, const char *label, uint8 *out)
{
	return HMAC(EVP_sha256(), stretched, KEY_LENGTH, (const uint8 *) label,
				strlen(label), out, NULL) != NULL;
}

DerivedKey
derive_key(const char *secret, const Salt *salt)
{
	KeySource source = {.salt = *salt};
	uint8 stretched[KEY_LENGTH];
	RememberedKey *known;
	DerivedKey key;

	if (remembered == NULL)
		remembered =
			hash_create("Adabas keys", 16,
						&(HASHCTL){.keysize = sizeof(KeySource),
								   .entrysize = sizeof(RememberedKey)},
						HASH_ELEM | HASH_BLOBS);
	secret = string_to_engine(secret);
	require(EVP_Digest(secret, strlen(secret), source.secret_digest, NULL,
					   EVP_sha256(), NULL) == 1,
			"derive a key");
	known = hash_search(remembered, &source, HASH_FIND, NULL);
	if (known != NULL)
		return known->key;

	elog(DEBUG1, "deriving a key from a password or cipher code");
	require(PKCS5_PBKDF2_HMAC(secret, -1, salt->bytes, SALT_LENGTH,
							  salt->iterations, EVP_sha256(), KEY_LENGTH,
							  stretched) == 1 &&
				derive_for(stretched, "key", key.key) &&
				derive_for(stretched, "fingerprint", key.fingerprint),
			"derive a key");
	known = hash_search(remembered, &source, HASH_ENTER, NULL);
	known->key = key;
	return key;
}

bool
key_has_fingerprint(const DerivedKey *key, AdaBytes fingerprint)
{
	return fingerprint.length == KEY_LENGTH &&
		   CRYPTO_memcmp(key->fingerprint, fingerprint.data, KEY_LENGTH) == 0;
}

static void
release_cipher(void *arg)
{
	EVP_CIPHER_CTX_free(((Cipher *) arg)->context);
}

Cipher *
cipher_create(const DerivedKey *key)
{
	Cipher *cipher = palloc0(sizeof(Cipher));

	ada_arena_on_release(current_arena(), release_cipher, cipher);
	cipher->context = EVP_CIPHER_CTX_new();
	require(cipher->context != NULL &&
				EVP_CipherInit_ex(cipher->context, EVP_aes_256_gcm(), NULL,
								  key->key, NULL, 1) == 1,
			"set up AES-256-GCM");
	return cipher;
}

/* All but the tag. */
static bool
transform(Cipher *cipher, bool seals, const uint8 *nonce, AdaIsn isn,
		  AdaBytes input, uint8 *output)
{
	uint32 authenticated = pg_hton32(isn);
	int length;

	return EVP_CipherInit_ex(cipher->context, NULL, NULL, NULL, nonce,
							 seals) == 1 &&
		   EVP_CipherUpdate(cipher->context, NULL, &length,
							(const uint8 *) &authenticated,
							sizeof(authenticated)) == 1 &&
		   EVP_CipherUpdate(cipher->context, output, &length, input.data,
							(int) input.length) == 1;
}

AdaBytes
cipher_seal(Cipher *cipher, AdaRecord record, AdaBuffer *out)
{
	uint8 *nonce;
	uint8 *tag;
	int length;

	out->length = 0;
	nonce = ada_buffer_extend(out,
							  NONCE_LENGTH + record.bytes.length + TAG_LENGTH);
	tag = nonce + NONCE_LENGTH + record.bytes.length;
	require(pg_strong_random(nonce, NONCE_LENGTH) &&
				transform(cipher, true, nonce, record.isn, record.bytes,
						  nonce + NONCE_LENGTH) &&
				EVP_CipherFinal_ex(cipher->context, tag, &length) == 1 &&
				EVP_CIPHER_CTX_ctrl(cipher->context, EVP_CTRL_GCM_GET_TAG,
									TAG_LENGTH, tag) == 1,
			"cipher a record");
	return ada_buffer_bytes(out);
}

AdaBytes
cipher_open(Cipher *cipher, AdaRecord sealed, AdaBuffer *out)
{
	AdaBytes nonce = ada_take_bytes(&sealed.bytes, NONCE_LENGTH);
	AdaBytes text =
		ada_take_bytes(&sealed.bytes, sealed.bytes.length - TAG_LENGTH);
	uint8 *plain;
	int length;

	out->length = 0;
	plain = ada_buffer_extend(out, text.length);
	if (!transform(cipher, false, nonce.data, sealed.isn, text, plain) ||
		EVP_CIPHER_CTX_ctrl(cipher->context, EVP_CTRL_GCM_SET_TAG, TAG_LENGTH,
							(void *) sealed.bytes.data) != 1 ||
		EVP_CipherFinal_ex(cipher->context, plain, &length) != 1)
		ereport(ERROR, errcode(ERRCODE_DATA_CORRUPTED),
				errmsg("ciphered record with ISN %u fails its authentication",
					   sealed.isn),
				errdetail("It has been damaged or altered."));
	return ada_buffer_bytes(out);
}
