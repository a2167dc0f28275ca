/*
 * object_path.c
 *	  Finding the file of a large object within a folder.
 *
 * The name comes from an export, so it is not trusted.  This file needs
 *nothing else of the engine, since the client links it alone.
 */
#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "adabas/export.h"

#define OUTSIDE "it lies outside the folder"

/* Resolves a path that is relative to "top", which is resolved already. */
static const char *
resolve(const char *top, const char *relative, char *path)
{
	size_t length = strcmp(top, "/") == 0 ? 0 : strlen(top);
	char joined[PATH_MAX];
	struct stat status;

	if (snprintf(joined, sizeof(joined), "%s/%s", top, relative) >= PATH_MAX)
		return strerror(ENAMETOOLONG);
	if (realpath(joined, path) == NULL || stat(path, &status) != 0)
		return strerror(errno);
	if (strncmp(path, top, length) != 0 || path[length] != '/')
		return OUTSIDE;
	return S_ISREG(status.st_mode) ? NULL : "it is not a regular file";
}

/*
 * A name is relative to the folder, or else it is the path that the site had:
 * then what follows the folder's own name in it counts.
 */
const char *
ada_object_path(const char *folder, const char *name, char *path)
{
	char top[PATH_MAX];
	char wanted[PATH_MAX];
	const char *fault;
	const char *last;

	if (realpath(folder, top) == NULL)
		return strerror(errno);
	if (snprintf(wanted, sizeof(wanted), "/%s", name) >= PATH_MAX)
		return strerror(ENAMETOOLONG);
	for (char *backslash; (backslash = strchr(wanted, '\\')) != NULL;)
		*backslash = '/';
	if (strstr(wanted, "/../") != NULL)
		return OUTSIDE;
	fault = wanted[1] == '/' ? OUTSIDE : resolve(top, wanted, path);
	last = strrchr(top, '/');
	for (const char *at = wanted;
		 fault != NULL && (at = strstr(at, last)) != NULL; at++)
	{
		if (at[strlen(last)] == '/')
			fault = resolve(top, at + strlen(last), path);
	}
	return fault;
}
