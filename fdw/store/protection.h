/*
 * protection.h
 *	  Passwords, security by value, and cipher codes.
 *
 * They are checked where a file is opened, and applied where records and
 * inverted lists are read, so they bind every path alike.
 */
#ifndef ADABAS_PROTECTION_H
#define ADABAS_PROTECTION_H

#include "adabas/search.h"
#include "base/cipher.h"
#include "store/catalog.h"

#define MAX_FILE_LEVEL 15 /* which no password reaches */

/* What a password has, and a file asks for, to read or to update. */
enum
{
	FOR_READING,
	FOR_UPDATING,
	PURPOSES
};

typedef struct Permission
{
	int level;
	AdaBytes search_buffer; /* empty for all records */
	AdaBytes value_buffer;
} Permission;

typedef struct Password
{
	AdaBytes fingerprint;
	Permission permissions[PURPOSES];
} Password;

typedef struct Protection
{
	bool has_salt; /* it has a row in the catalog */
	Salt salt;
	int levels[PURPOSES];
	AdaBytes cipher_fingerprint; /* absent unless ciphered */
	List *passwords;
} Protection;

/* Cached with the definition. */
extern const Protection *protection_of(const FileDefinition *definition);

/* Does it take a secret even to count the records? */
extern bool protection_hides_data(const FileDefinition *definition);

/* What a user has been let in with. */
typedef struct Admission
{
	Cipher *cipher;                         /* or NULL */
	const AdaCriterion *criteria[PURPOSES]; /* NULL for all records */
} Admission;

/* Goes by the user's mapping, and allocates in the current context. */
extern bool protection_admit(const FileDefinition *definition, Oid server,
							 Oid user, bool updates, Admission *admission,
							 AdaError *error);

/* NULL for all records; raises an error if the buffers are wrong. */
extern const AdaCriterion *permission_criterion(const AdaFdt *fdt,
												const Permission *permission);

/*
 * An option of a user's mapping, or of that for PUBLIC; NULL if there is none.
 */
extern const char *user_mapping_option(Oid server, Oid user, const char *name);

#endif /* ADABAS_PROTECTION_H */
