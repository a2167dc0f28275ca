/*
 * progress.c
 *	  A progress bar, where the standard error is a terminal.
 */
#include "common.h"

#include <stdbool.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#define BAR "##############################"
#define MEGABYTE 1000000.0

static bool is_enabled;
static char shown[80];

void
progress_enable(bool is_wanted)
{
	is_enabled = is_wanted && isatty(STDERR_FILENO);
}

void
progress_say(const char *text)
{
	if (!is_enabled || strcmp(text, shown) == 0)
		return;
	fprintf(stderr, "\r%-*s", (int) strlen(shown), text);
	snprintf(shown, sizeof(shown), "%s", text);
}

void
progress_show(uint64_t done, uint64_t total)
{
	const int width = (int) strlen(BAR);
	char text[sizeof(shown)];

	if (total == 0 || done > total)
		snprintf(text, sizeof(text), "%.0f MB", (double) done / MEGABYTE);
	else
		snprintf(text, sizeof(text), "[%-*.*s] %3d%% of %.1f MB", width,
				 (int) (done * width / total), BAR, (int) (done * 100 / total),
				 (double) total / MEGABYTE);
	progress_say(text);
}

void
progress_erase(void)
{
	if (shown[0] == '\0')
		return;
	progress_say("");
	fputc('\r', stderr);
}
