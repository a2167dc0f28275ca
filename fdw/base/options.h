/*
 * options.h
 *	  The options of servers, user mappings, tables and columns.
 */
#ifndef ADABAS_OPTIONS_H
#define ADABAS_OPTIONS_H

#include "nodes/parsenodes.h"

#include "base/host.h"

/* The value of an option, or NULL. */
extern const char *option_value(List *options, const char *name);

/* The same for a number that the validator has passed. */
extern int option_integer(List *options, const char *name, int otherwise);
extern bool option_boolean(List *options, const char *name, bool otherwise);

extern bool option_require_boolean(DefElem *option);
pg_noreturn extern void option_fail_value(DefElem *option, const char *hint);

typedef enum DescriptorOption
{
	DESCRIPTOR_UNSET,
	DESCRIPTOR_FALSE,
	DESCRIPTOR_TRUE,
	DESCRIPTOR_UNIQUE
} DescriptorOption;

extern DescriptorOption option_descriptor(List *options);

/* As in libpq, but without the modes that would have to negotiate. */
typedef enum SslMode
{
	SSLMODE_DISABLE,
	SSLMODE_REQUIRE,
	SSLMODE_VERIFY_CA,
	SSLMODE_VERIFY_FULL,
	SSLMODE_INVALID
} SslMode;

/* Without the option, any other for TLS asks for full verification. */
extern SslMode option_ssl_mode(List *options);

#endif /* ADABAS_OPTIONS_H */
