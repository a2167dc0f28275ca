/*
 * keywords.c
 *	  The vocabulary of field definitions, for reading and writing them.
 */
#include "fdt/keywords.h"

#include <stdio.h>

/* In the order in which they are written. */
const AdaKeyword ada_option_keywords[] = {
	{"DE", ADA_DE}, {"UQ", ADA_UQ}, {"XI", ADA_XI},     {"NU", ADA_NU},
	{"FI", ADA_FI}, {"MU", ADA_MU}, {"NC", ADA_NC},     {"NN", ADA_NN},
	{"LA", ADA_LA}, {"LB", ADA_LB}, {"L4", ADA_LB},     {"NB", ADA_NB},
	{"NV", ADA_NV}, {"HF", ADA_HF}, {"TZ", ADA_TZ},     {"CR", ADA_CR},
	{"TR", ADA_TR}, {"HE", ADA_HE}, {"DELF", ADA_DELF}, {"DELD", ADA_DELD},
	{NULL, 0}};

const AdaKeyword ada_system_keywords[] = {{"TIME", ADA_SY_TIME},
										  {"SESSIONID", ADA_SY_SESSIONID},
										  {"OPUSER", ADA_SY_OPUSER},
										  {"SESSIONUSER", ADA_SY_SESSIONUSER},
										  {"JOBNAME", ADA_SY_JOBNAME},
										  {"SECUID", ADA_SY_SECUID},
										  {NULL, 0}};

const AdaKeyword ada_strength_keywords[] = {
	{"PRIMARY", 1},     {"SECONDARY", 2}, {"TERTIARY", 3}, {"QUATERNARY", 4},
	{"QUARTERNARY", 4}, {"IDENTICAL", 5}, {NULL, 0}};

bool
ada_word_is(AdaBytes word, const char *keyword)
{
	if (word.length != strlen(keyword))
		return false;
	for (size_t i = 0; i < word.length; i++)
	{
		if (ada_upper(word.data[i]) != keyword[i])
			return false;
	}
	return true;
}

bool
ada_names_match(AdaBytes a, AdaBytes b)
{
	if (a.length != b.length)
		return false;
	for (size_t i = 0; i < a.length; i++)
	{
		if (ada_column_letter((char) a.data[i]) !=
			ada_column_letter((char) b.data[i]))
			return false;
	}
	return true;
}

int
ada_keyword_value(const AdaKeyword *list, AdaBytes word)
{
	while (list->word != NULL && !ada_word_is(word, list->word))
		list++;
	return list->value;
}

const char *
ada_keyword_word(const AdaKeyword *list, int value)
{
	while (list->word != NULL && list->value != value)
		list++;
	return list->word;
}

void
ada_keyword_hint(AdaError *error, const char *what, const AdaKeyword *list)
{
	char words[ADA_TEXT_SIZE] = "";

	for (const AdaKeyword *keyword = list; keyword->word != NULL; keyword++)
	{
		size_t used = strlen(words);
		const char *separator = keyword[1].word == NULL ? " and " : ", ";

		snprintf(words + used, sizeof(words) - used, "%s%s",
				 keyword == list ? "" : separator, keyword->word);
	}
	ada_error_hint(error, "Valid %s are %s.", what, words);
}

int
ada_format_limit(char format)
{
	static const struct
	{
		char format;
		int limit;
	} limits[] = {{'A', 253}, {'W', 253}, {'B', 126}, {'F', 8},
				  {'G', 8},   {'P', 15},  {'U', 29}};

	for (int i = 0; i < ADA_LENGTHOF(limits); i++)
	{
		if (limits[i].format == format)
			return limits[i].limit;
	}
	return 0;
}

/* A run of characters.  Each pair of runs makes a block of short names. */
typedef struct Run
{
	char first;
	int count;
} Run;

/* The names that every platform knows come first. */
static const Run name_blocks[][2] = {
	{{'A', 26}, {'A', 26}}, {{'A', 26}, {'0', 10}}, {{'A', 26}, {'a', 26}},
	{{'a', 26}, {'A', 26}}, {{'a', 26}, {'0', 10}}, {{'a', 26}, {'a', 26}}};

static bool
run_holds(Run run, char c)
{
	return c >= run.first && c < run.first + run.count;
}

int
ada_short_name_number(const char *name)
{
	int before = 0;

	for (int i = 0; i < ADA_LENGTHOF(name_blocks); i++)
	{
		const Run *runs = name_blocks[i];

		if (run_holds(runs[0], name[0]) && run_holds(runs[1], name[1]) &&
			name[2] == '\0')
			return before + (name[0] - runs[0].first) * runs[1].count +
				   (name[1] - runs[1].first);
		before += runs[0].count * runs[1].count;
	}
	return -1;
}

void
ada_short_name_of(int number, char name[3])
{
	int block = 0;
	const Run *runs = name_blocks[0];

	while (number >= runs[0].count * runs[1].count)
	{
		number -= runs[0].count * runs[1].count;
		runs = name_blocks[++block];
	}
	name[0] = (char) (runs[0].first + number / runs[1].count);
	name[1] = (char) (runs[1].first + number % runs[1].count);
	name[2] = '\0';
}
