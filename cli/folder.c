/*
 * folder.c
 *	  Loading or syncing every export of a folder.
 *
 * Each export gets a process, a connection and a transaction of its own.  So
 * a failure, which ends its process, costs no other file.
 */
#include <errno.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#include "adabas/export.h"
#include "common.h"
#include "session.h"
#include "table.h"

#define MAX_FILE_NUMBERS 65535

typedef enum Action
{
	LOAD,
	SYNC,
	SKIP,
	REFUSE,
	LEAVE /* an export with neither a definition nor a table */
} Action;

/* These lie in shared memory, where each process leaves its outcome. */
typedef struct Job
{
	const AdaFolderTable *plan;
	const char *table; /* in quotes */
	Action action;
	pid_t process; /* while it runs */
	bool was_started;
	bool is_done;
	Counts counts;
	double seconds;
} Job;

static volatile sig_atomic_t was_interrupted;

static double
now(void)
{
	struct timespec time;

	clock_gettime(CLOCK_MONOTONIC, &time);
	return (double) time.tv_sec + (double) time.tv_nsec / 1e9;
}

/* Those that a file has or a table names, in the database of the server. */
static int
find_numbers_in_use(const Arguments *arguments, int *numbers)
{
	PGresult *result = session_query(format_string(
		"SET LOCAL search_path = pg_catalog, pg_temp;"
		"WITH s AS (SELECT oid, srvname, srvfdw, coalesce((SELECT option_value::int"
		" FROM pg_options_to_table(srvoptions) WHERE option_name = 'dbid'), 1) AS dbid"
		" FROM pg_foreign_server WHERE srvfdw = (SELECT srvfdw FROM pg_foreign_server"
		" WHERE srvname = (parse_ident(%1$s))[1])),"
		" ours AS (SELECT dbid FROM s WHERE srvname = (parse_ident(%1$s))[1])"
		"SELECT file::text FROM %2$s.adabas_files JOIN ours USING (dbid) UNION"
		" SELECT option_value FROM pg_foreign_table JOIN s ON s.oid = ftserver JOIN ours USING (dbid),"
		" pg_options_to_table(ftoptions) WHERE option_name = 'file' UNION SELECT '0' FROM ours",
		quote_literal(arguments->server), extension_schema()));
	int count = ADA_MIN(PQntuples(result), MAX_FILE_NUMBERS);

	if (count == 0)
		fail(EXIT_FAILURE, "server \"%s\" does not exist", arguments->server);
	for (int i = 0; i < count; i++)
		numbers[i] = (int) strtol(PQgetvalue(result, i, 0), NULL, 10);
	PQclear(result);
	return count;
}

static const char *
target_schema(const Arguments *arguments)
{
	return session_value(
		arguments->schema != NULL
			? format_string("SELECT %s::pg_catalog.regnamespace",
							quote_literal(arguments->schema))
			: "SELECT pg_catalog.quote_ident(COALESCE(pg_catalog.current_schema(), 'public'))");
}

static void
plan_job(const Arguments *arguments, const char *schema, Job *job)
{
	const AdaFolderTable *plan = job->plan;
	bool exists;

	job->table = session_value(format_string(
		"SELECT pg_catalog.concat(%s::pg_catalog.text, '.', pg_catalog.quote_ident(pg_catalog.convert_from(%s, 'UTF8')))",
		quote_literal(schema),
		quote_bytes((const unsigned char *) plan->name, strlen(plan->name))));
	exists = table_exists(job->table);
	if (exists && !arguments->syncs)
		job->action = SKIP;
	else if (!exists && !plan->is_defined)
		job->action = LEAVE;
	else
		job->action = plan->doubt != NULL ? REFUSE : exists ? SYNC : LOAD;
	if (job->action == REFUSE)
		fprintf(stderr, PROGRAM ": %s\n", plan->doubt);
	if (job->action == LEAVE)
		fprintf(stderr,
				PROGRAM
				": file \"%s\" is not used: no FDT or DDM goes with it\n",
				plan->export_path);
}

static Job *
plan_jobs(const Arguments *arguments, int *count)
{
	static int taken[MAX_FILE_NUMBERS];
	AdaFolderOptions options = {option_value(arguments, "encoding"),
								arguments->lob_directory, taken, 0};
	const AdaFolder *folder;
	const char *schema;
	AdaError error;
	Job *jobs;

	session_begin(arguments, NULL);
	schema = target_schema(arguments);
	options.ntaken = find_numbers_in_use(arguments, taken);
	folder = ada_folder_plan(ada_arena_create(NULL), arguments->paths[0],
							 &options, &error);
	if (folder == NULL)
		fail(EXIT_FAILURE, "%s", error.message);
	for (int i = 0; i < folder->nunused && !arguments->is_quiet; i++)
		printf("file \"%s\" is not used: %s\n", folder->unused[i].path,
			   folder->unused[i].reason);
	jobs = mmap(NULL, sizeof(Job) * (folder->ntables + 1),
				PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
	if (jobs == MAP_FAILED)
		fail(EXIT_FAILURE, "out of memory");
	for (int i = 0; i < folder->ntables; i++)
	{
		jobs[*count] = (Job){.plan = &folder->tables[i]};
		plan_job(arguments, schema, &jobs[*count]);
		*count += jobs[*count].action != LEAVE;
	}
	session_end(false);
	if (*count == 0)
		fail(EXIT_FAILURE, "folder \"%s\" has no export with a definition",
			 arguments->paths[0]);
	return jobs;
}

static void
run_job(const Arguments *arguments, Job *job)
{
	const AdaFolderTable *plan = job->plan;

	progress_enable(arguments->njobs == 1 && !arguments->is_quiet);
	session_begin(arguments, plan->export_path);
	job->counts =
		job->action == SYNC
			? table_take(arguments, job->table, plan->export_path)
			: table_create(arguments, job->table, plan->fdt, plan->ddm,
						   plan->file_number, plan->export_path);
	session_end(!arguments->is_dry_run);
	job->is_done = true;
}

static void
start_job(const Arguments *arguments, Job *job)
{
	pid_t process;

	progress_erase();
	fflush(NULL);
	job->was_started = true;
	job->seconds = now();
	process = fork();
	if (process < 0)
		fail(EXIT_FAILURE, "could not start a process: %s", strerror(errno));
	if (process == 0)
	{
		signal(SIGINT, SIG_DFL);
		signal(SIGTERM, SIG_DFL);
		run_job(arguments, job);
		exit(EXIT_SUCCESS);
	}
	job->process = process;
}

/* A dry run needs to run only for the counts of a sync. */
static bool
has_work(const Arguments *arguments, const Job *job)
{
	return job->action == SYNC ||
		   (job->action == LOAD && !arguments->is_dry_run);
}

static const char *
outcome_of(const Arguments *arguments, const Job *job)
{
	const AdaFolderTable *plan = job->plan;

	if (job->action == SKIP)
		return "skipped: the table exists";
	if (job->action == LOAD && arguments->is_dry_run)
		return format_string(
			"would load as file %d, with FDT %s and DDM %s", plan->file_number,
			plan->fdt_path != NULL ? plan->fdt_path : "(none)",
			plan->ddm_path != NULL ? plan->ddm_path : "(none)");
	if (!job->is_done)
		return job->was_started || job->action == REFUSE ? "FAILED"
														 : "not started";
	return job->action == SYNC ? describe_changes(job->counts) : "loaded";
}

/* Returns NULL if a signal came first, which it passes on. */
static Job *
wait_for_job(Job *jobs, int count)
{
	pid_t process = wait(NULL);

	for (Job *job = jobs; job < jobs + count; job++)
	{
		if (process < 0 && job->process > 0)
			kill(job->process, SIGTERM);
		if (process != job->process)
			continue;
		job->process = 0;
		job->seconds = now() - job->seconds;
		return job;
	}
	return NULL;
}

static void
handle_interrupt(__attribute__((unused)) int signal_number)
{
	was_interrupted = true;
}

static void
run_jobs(const Arguments *arguments, Job *jobs, int count)
{
	struct sigaction action = {.sa_handler = handle_interrupt};
	int running = 0;
	int ended = 0;

	sigaction(SIGINT, &action, NULL);
	sigaction(SIGTERM, &action, NULL);
	for (int next = 0; running > 0 || (next < count && !was_interrupted);)
	{
		const Job *job;

		if (next < count && !has_work(arguments, &jobs[next]))
		{
			next++;
			ended++;
		}
		else if (next < count && running < arguments->njobs &&
				 !was_interrupted)
		{
			start_job(arguments, &jobs[next++]);
			running++;
		}
		else if ((job = wait_for_job(jobs, count)) != NULL)
		{
			running--;
			if (!arguments->is_quiet)
				printf("[%d/%d] %s: %s\n", ++ended, count, job->table,
					   outcome_of(arguments, job));
			fflush(stdout);
		}
	}
}

static void
print_summary(const Arguments *arguments, const Job *jobs, int count)
{
	int file_width = (int) strlen("file");
	int table_width = (int) strlen("table");

	for (const Job *job = jobs; job < jobs + count; job++)
	{
		file_width = ADA_MAX(file_width, (int) strlen(job->plan->export_path));
		table_width = ADA_MAX(table_width, (int) strlen(job->table));
	}
	printf("\n%-*s  %-*s  %10s  %7s  %8s  %s\n", file_width, "file",
		   table_width, "table", "records", "rejects", "time", "result");
	for (const Job *job = jobs; job < jobs + count; job++)
	{
		Counts counts = job->counts;

		printf("%-*s  %-*s  ", file_width, job->plan->export_path, table_width,
			   job->table);
		if (job->is_done)
			printf("%10lld  %7lld  %6.1f s",
				   counts.inserted + counts.updated + counts.unchanged,
				   counts.rejected, job->seconds);
		else
			printf("%10s  %7s  %8s", "-", "-", "-");
		printf("  %s\n", outcome_of(arguments, job));
	}
	if (arguments->is_dry_run)
		puts("dry run: nothing was kept");
}

int
load_folder(const Arguments *arguments)
{
	int count = 0;
	Job *jobs = plan_jobs(arguments, &count);
	int failures = 0;

	run_jobs(arguments, jobs, count);
	for (const Job *job = jobs; job < jobs + count; job++)
		failures +=
			job->action == REFUSE || (job->was_started && !job->is_done);
	if (!arguments->is_quiet)
		print_summary(arguments, jobs, count);
	if (was_interrupted)
		fail(EXIT_INTERRUPTED, "canceled; run the command again to go on");
	if (failures > 0)
		fail(EXIT_FAILURE, "%d of %d files failed", failures, count);
	return EXIT_SUCCESS;
}
