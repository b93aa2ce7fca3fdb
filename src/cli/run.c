#include <string.h>

#include "cli/command.h"
#include "cli/console.h"
#include "driver/launch.h"
#include "driver/progress.h"
#include "store/guide_tables.h"
#include "store/output.h"
#include "study/estimate.h"

/* Quoted so that a shell would read it back as the same words. The caller frees it. */
static qgca_status quote_command(char **words, char **line, qgca_error *error) {
    static const char plain[] =
        "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+=./:,";
    size_t size = 0;
    FILE *stream = open_memstream(line, &size);
    if (!stream) return OUT_OF_MEMORY(error);
    for (char **word = words; *word; word++) {
        const char *quote = **word && (*word)[strspn(*word, plain)] == '\0' ? "" : "'";
        fprintf(stream, "%s%s", word > words ? " " : "", quote);
        for (const char *c = *word; *c; c++) fprintf(stream, *c == '\'' ? "'\\%c'" : "%c", *c);
        fputs(quote, stream);
    }
    bool failed = ferror(stream);
    return fclose(stream) != 0 || failed ? OUT_OF_MEMORY(error) : QGCA_OK;
}

static qgca_status print_estimate(const crew *team, const qgca_study *study, const arguments *given,
                                  errand_list *errands, qgca_error *error) {
    const char *output = given->options[OPTION_OUTPUT];
    if (output && qgca_output_check(output, given->options[OPTION_OVERWRITE], error) != QGCA_OK)
        print_warning(error->message);
    TRY(qgca_errands_list(study, false, errands, error));
    /* The run may be on other nodes. */
    if (qgca_crew_check_room(team, study, errands, error) != QGCA_OK) print_warning(error->message);
    study_estimate estimate;
    TRY(qgca_study_estimate(study, errands, given->params.kernel, &estimate, error));
    double seconds = estimate.core_seconds + estimate.errand_seconds;
    printf("instances    %zu\nsettings     %zu\ngrid points  %zu\n", study->instances.count,
           study->settings.count, study_point_count(study));
    printf("mutations    %.0f\niterations   %.3g\n", estimate.mutations, estimate.iterations);
    printf("core-hours   about %.2g (%s on one core of this CPU)\n", seconds / 3600,
           qgca_format_duration(seconds).text);
    if (errands->count > 0)
        printf("of which     roughly %s for guides and references\n",
               qgca_format_duration(estimate.errand_seconds).text);
    if (estimate.traced_steps > 0)
        printf("full traces  up to %.3g steps, or %.3g GiB in the journal\n", estimate.traced_steps,
               estimate.traced_steps * sizeof(qgca_trace_run) / GIBIBYTE);
    return QGCA_OK;
}

static qgca_status launch(crew *team, qgca_study *study, const arguments *given,
                          qgca_error *error) {
    char *line = NULL;
    qgca_strings warnings = {0};
    qgca_status status = quote_command(given->words, &line, error);
    launch_options options = {
        .output = given->options[OPTION_OUTPUT],
        .command = line,
        .overwrite = given->options[OPTION_OVERWRITE],
        .quiet = given->options[OPTION_QUIET],
    };
    if (status == QGCA_OK) status = qgca_launch(team, study, &options, &warnings, error);
    print_warnings(&warnings);
    qgca_strings_free(&warnings);
    free(line);
    return status;
}

static qgca_status run_study(crew *team, const arguments *given, qgca_error *error) {
    bool is_dry = given->options[OPTION_DRY_RUN];
    const char *output = given->options[OPTION_OUTPUT];
    if (!is_dry && !output) return REFUSE(error, "no output is given; add -o OUT.h5");
    if (!is_dry) TRY(qgca_output_check(output, given->options[OPTION_OVERWRITE], error));
    qgca_study study;
    qgca_status status = qgca_study_read(given->operand, &study, error);
    errand_list errands = {0};
    if (status == QGCA_OK) status = qgca_reuse_guides(&study, error);
    if (status == QGCA_OK) {
        print_warnings(&study.warnings);
        status = is_dry ? print_estimate(team, &study, given, &errands, error)
                        : launch(team, &study, given, error);
    }
    free(errands.items);
    qgca_study_free(&study);
    return status;
}

static qgca_status lead(world *ranks, const arguments *given, qgca_status status,
                        qgca_error *error) {
    crew team;
    qgca_error later;
    qgca_status gathered =
        qgca_crew_gather(ranks, given->params, &team, status == QGCA_OK ? error : &later);
    if (status == QGCA_OK) status = gathered;
    if (status == QGCA_OK) status = run_study(&team, given, error);
    return qgca_crew_dismiss(&team, status, error);
}

/* The lead's exit status is the job's, since launchers pass on any that is not 0. */
static int run_on_ranks(const arguments *given, qgca_status parsed, qgca_error *error) {
    world ranks;
    qgca_status status = qgca_world_join(&ranks, error);
    if (status == QGCA_OK)
        status = ranks.rank == LEAD_RANK ? lead(&ranks, given, parsed, error)
                                         : qgca_crew_serve(&ranks, given->params, error);
    int exit_status = finish(status, error);
    if (qgca_world_leave(&ranks, exit_status) || status != QGCA_OK) return exit_status;
    return finish(FAIL(error, QGCA_SYSTEM_ERROR, "MPI did not end cleanly"), error);
}

const command command_run = {
    .name = "run",
    .operand = "STUDY.yaml",
    .summary = "Run a study's instances x grid, alone or under MPI, into an HDF5 file",
    .examples = "  qgca run configs/quickstart.yaml -o quickstart.h5\n"
                "  mpirun -np 8 --bind-to none qgca run study.yaml -o study.h5\n"
                "  qgca run study.yaml --dry-run\n",
    .options = HAS(OUTPUT) | HAS(OVERWRITE) | HAS(DRY_RUN) | HAS(QUIET),
    .groups = GROUP_MACHINE,
    .run_on_ranks = run_on_ranks,
};
