#include <string.h>
#include <unistd.h>

#include "cli/command.h"
#include "cli/console.h"
#include "cli/csv.h"
#include "cli/standings.h"
#include "store/output.h"

static void warn_of_mixed_machines(const study_result *result) {
    const rank_row *first = NULL;
    for (size_t k = 0; k < result->lengths[TABLE_RANKS]; k++) {
        const rank_row *rank = &result->ranks[k];
        if (rank->tasks == 0) continue;
        if (!first) first = rank;
        if (strcmp(rank->cpu, first->cpu) == 0 && strcmp(rank->kernel, first->kernel) == 0)
            continue;
        print_warning("the seconds mix different CPUs or kernels, which /ranks lists");
        return;
    }
}

static qgca_status check_finished(const char *path, qgca_strings *strings, qgca_error *error) {
    if (access(path, R_OK) == 0) return QGCA_OK;
    qgca_error_set_errno(error, "%s: cannot read", path);
    const char *log = NULL;
    TRY(qgca_strings_add(strings, &log, error, "%s" JOURNAL_SUFFIX, path));
    if (access(log, F_OK) != 0) return QGCA_BAD_INPUT;
    return REFUSE(error, "%s is not finished; if its run has stopped, the same command resumes it",
                  path);
}

static qgca_status summarise(const arguments *given, study_result *result, qgca_error *error) {
    TRY(qgca_result_read(given->operand, result, error));
    warn_of_mixed_machines(result);
    if (given->options[OPTION_CSV]) {
        print_csv(result);
        return QGCA_OK;
    }
    TRY(print_optimisers(result, error));
    return print_samplers(result, error);
}

static qgca_status run(const arguments *given, qgca_error *error) {
    study_result result = {0};
    qgca_strings strings = {0};
    qgca_status status = check_finished(given->operand, &strings, error);
    if (status == QGCA_OK) status = summarise(given, &result, error);
    qgca_strings_free(&strings);
    qgca_result_free(&result);
    return status;
}

const command command_summary = {
    .name = "summary",
    .operand = "RESULT.h5",
    .summary = "Print how each of a study's methods did, or all of its results",
    .examples = "  qgca summary quickstart.h5\n"
                "  qgca summary quickstart.h5 --csv > quickstart.csv\n",
    .options = HAS(CSV),
    .run = run,
};
