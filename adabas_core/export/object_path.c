/*
 * object_path.c
 *	  Finding the file of a large object within a folder.
 *
 * The name comes from an export, so it is not trusted.  This file needs
 * nothing else of the engine, since the client links it alone.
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

/* Tries what follows the folder's own name, wherever the wanted path has it.
 */
static const char *
resolve_after(const char *top, const char *folder, const char *wanted,
			  const char *fault, char *path)
{
	size_t end = strlen(folder);
	size_t start;

	while (end > 0 && folder[end - 1] == '/')
		end--;
	for (start = end; start > 0 && folder[start - 1] != '/';)
		start--;
	for (const char *at = wanted;
		 fault != NULL && start < end && (at = strchr(at, '/')) != NULL; at++)
	{
		if (strncmp(at + 1, folder + start, end - start) == 0 &&
			at[1 + end - start] == '/')
			fault = resolve(top, at + 1 + end - start, path);
	}
	return fault;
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

	if (realpath(folder, top) == NULL)
		return strerror(errno);
	if (snprintf(wanted, sizeof(wanted), "/%s", name) >= PATH_MAX)
		return strerror(ENAMETOOLONG);
	for (char *backslash; (backslash = strchr(wanted, '\\')) != NULL;)
		*backslash = '/';
	if (strstr(wanted, "/../") != NULL)
		return OUTSIDE;
	fault = wanted[1] == '/' ? OUTSIDE : resolve(top, wanted, path);
	fault = resolve_after(top, folder, wanted, fault, path);
	return resolve_after(top, top, wanted, fault, path);
}
