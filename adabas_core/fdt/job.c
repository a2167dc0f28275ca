/*
 * job.c
 *	  The steps of a mainframe job, and which of them are about which file.
 *
 * One run of ADACMP defines one file.  Other steps can add to that file, as
 * ADADBS NEWFIELD and ADAINV do, or tell how it was exported.  Cards may come
 * without their job control, so a step also begins where the utility, its
 * function or its file changes.
 */
#include "fdt/job.h"

#define UTILITY_NAME_LENGTH 6

static AdaJobStep *
add_step(AdaJob *job)
{
	ADA_RESERVE(job->arena, job->steps, job->capacity, job->nsteps + 1);
	job->steps[job->nsteps] = (AdaJobStep){0};
	return &job->steps[job->nsteps++];
}

/* Takes a name such as ADACMP, with the carriage control before it. */
static AdaBytes
take_utility(AdaBytes *card)
{
	AdaBytes rest = *card;
	AdaBytes word = ada_take_token(&rest);

	if (word.length == 1)
		word = ada_take_token(&rest);
	else if (word.length == UTILITY_NAME_LENGTH + 1)
		word = ada_bytes_after(word, 1);
	if (word.length != UTILITY_NAME_LENGTH || !ada_starts_with(word, "ADA") ||
		ada_word_is(word, "ADABAS"))
		return ADA_EMPTY;
	*card = rest;
	return word;
}

/* Takes a word such as COMPRESS or NEWFIELD. */
static AdaBytes
take_function(AdaBytes *card, AdaBytes utility)
{
	AdaBytes rest = *card;
	AdaBytes word = ada_take_word(&rest);

	if (!ada_word_is(word, "COMPRESS") && !ada_word_is(word, "DECOMPRESS") &&
		(utility.length == 0 || ada_word_is(utility, "ADACMP") ||
		 ada_is_one_of(ada_peek(&rest), "=,")))
		return ADA_EMPTY;
	*card = rest;
	ada_accept(card, ',');
	return word;
}

static AdaBytes
take_value(AdaBytes *card)
{
	size_t length = 0;

	if (ada_accept(card, '\''))
		return ada_take_until(card, '\'');
	if (ada_accept(card, '('))
		return ada_take_until(card, ')');
	while (length < card->length && !ada_is_one_of(card->data[length], ", \t"))
		length++;
	return ada_take_bytes(card, length);
}

static AdaJobStep *
note_parameter(AdaJob *job, AdaJobStep *step, AdaBytes name, AdaBytes value)
{
	int number;

	if ((ada_word_is(name, "FILE") || ada_word_is(name, "INFILE")) &&
		ada_is_number(value, &number))
	{
		if (step->file_number != 0 && step->file_number != number)
		{
			step = add_step(job);
			step->utility = step[-1].utility;
		}
		step->file_number = number;
	}
	else if (ada_word_is(name, "FACODE"))
		step->file_encoding = value;
	else if (ada_word_is(name, "UACODE"))
		step->export_encoding = value;
	else if (ada_word_is(name, "TZ"))
		step->time_zone = value;
	else if (ada_word_is(name, "DST"))
		step->has_daylight = !ada_word_is(value, "NO");
	return step;
}

void
ada_job_note_control(AdaJob *job, AdaBytes line)
{
	if (job->nsteps == 0 ||
		(ada_starts_with(line, "//") && !ada_starts_with(line, "//*") &&
		 ada_contains(line, " EXEC ")))
		add_step(job);
}

void
ada_job_note_card(AdaJob *job, AdaBytes card)
{
	AdaJobStep *step = &job->steps[job->nsteps - 1];
	AdaBytes utility = take_utility(&card);
	AdaBytes function = take_function(&card, utility);

	if (ada_word_is(utility, "ADARUN"))
		return;
	if ((function.length > 0 && step->function.length > 0) ||
		(utility.length > 0 && step->utility.length > 0 &&
		 !ada_names_match(utility, step->utility)))
		step = add_step(job);
	if (utility.length > 0)
		step->utility = utility;
	if (function.length > 0)
		step->function = function;

	/* After a blank the rest is a remark. */
	do
	{
		AdaBytes name = ada_take_word(&card);
		AdaBytes rest = card;
		AdaBytes value = ADA_EMPTY;

		if (ada_accept(&rest, '='))
		{
			value = take_value(&rest);
			card = rest;
		}
		step = note_parameter(job, step, name, value);
	} while (ada_starts_with(card, ",") && ada_accept(&card, ','));
}

static bool
defines_file(const AdaJobStep *step)
{
	return step->has_fields && !ada_word_is(step->utility, "ADADBS");
}

/*
 * ADACMP needs no file number; the ADALOD after it then has one.
 */
static void
fill_in_numbers(AdaJob *job)
{
	AdaJobStep *defining = NULL;

	for (AdaJobStep *step = job->steps; step < job->steps + job->nsteps;
		 step++)
	{
		if (defines_file(step))
			defining = step;
		else if (defining != NULL && defining->file_number == 0)
			defining->file_number = step->file_number;
	}
}

void
ada_job_list(AdaJob *job, AdaSections *sections)
{
	fill_in_numbers(job);
	for (int i = 0; i < job->nsteps; i++)
	{
		if (defines_file(&job->steps[i]))
			ada_section_add(sections, job->steps[i].file_number);
	}
}

static bool
several_files(const AdaJob *job, AdaError *error, bool is_repeated)
{
	AdaBuffer list = {.arena = job->arena};

	for (int i = 0; i < job->nsteps && list.length < ADA_TEXT_SIZE / 2; i++)
	{
		if (!defines_file(&job->steps[i]))
			continue;
		ada_buffer_printf(&list, "%s", list.length > 0 ? ", " : "");
		if (job->steps[i].file_number != 0)
			ada_buffer_printf(&list, "file %d", job->steps[i].file_number);
		else
			ada_buffer_printf(&list, "a file without a number");
	}
	ada_error_set(error, ADA_RSP_DEFINITION, "the job defines several files");
	ada_error_detail(error, "Its steps define %s.", ada_buffer_string(&list));
	ada_error_hint(
		error,
		is_repeated
			? "Give only the step that matches the export."
			: "Set option \"file\" to the number of one, or give only its step.");
	return false;
}

/* Gives NULL if no step defines a whole file. */
static bool
find_defining_step(const AdaReading *reading, const AdaJob *job,
				   const AdaJobStep **found)
{
	int wanted = reading->source->file_number;
	int matches = 0;
	int count = 0;

	*found = NULL;
	for (int i = 0; i < job->nsteps; i++)
	{
		bool is_match = wanted != 0 && job->steps[i].file_number == wanted;

		if (!defines_file(&job->steps[i]))
			continue;
		count++;
		matches += is_match;
		if (is_match || count == 1)
			*found = &job->steps[i];
	}
	return count <= 1 || matches == 1 ||
		   several_files(job, reading->error, matches > 1);
}

static void
pass_on(AdaFdt *fdt, const char **member, AdaBytes value)
{
	if (value.length > 0)
		*member = ada_string_copy(fdt->arena, value);
}

/* Of the file's records outside Adabas, only ADACMP's steps can tell. */
static void
pass_on_parameters(AdaFdt *fdt, const AdaJobStep *step)
{
	pass_on(fdt, &fdt->job_encoding, step->file_encoding);
	if (step->utility.length > 0 && !ada_word_is(step->utility, "ADACMP"))
		return;
	pass_on(fdt, &fdt->job_export_encoding, step->export_encoding);
	pass_on(fdt, &fdt->job_time_zone, step->time_zone);
	fdt->job_has_daylight |= step->has_daylight;
}

bool
ada_job_choose(AdaReading *reading, AdaJob *job)
{
	const AdaJobStep *defining;
	const AdaJobStep *latest = NULL;

	fill_in_numbers(job);
	if (!find_defining_step(reading, job, &defining))
		return false;
	for (AdaJobStep *step = job->steps; step < job->steps + job->nsteps;
		 step++)
	{
		if (defines_file(step))
			latest = step;
		if (defining == NULL)
			step->is_chosen = true;
		else if (step->file_number != 0 && defining->file_number != 0)
			step->is_chosen = step->file_number == defining->file_number;
		else /* a step without a number is about the file defined last */
			step->is_chosen = latest == defining;
		if (step->is_chosen)
			pass_on_parameters(reading->fdt, step);
	}
	return true;
}
