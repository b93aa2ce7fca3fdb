#include "analyse/mixing_summary.h"
#include "cli/command.h"
#include "cli/print/console.h"
#include "cli/print/csv.h"
#include "cli/print/summary_table.h"
#include "resume/partial_results.h"

static void print_efficiency(const study_result *result) {
    double busy = 0;
    double held = 0;
    size_t launches = 0;
    for (size_t k = 0; k < result->lengths[TABLE_RANKS]; k++) {
        const rank_row *rank = &result->ranks[k];
        if (!(rank->wall_seconds > 0)) continue;
        busy += (double)rank->threads * rank->busy_seconds;
        held += (double)rank->threads * rank->wall_seconds;
        launches += rank->rank == 0;
    }
    if (launches == 0) return;
    printf("\nParallel efficiency: ranks were busy for %.1f %% of %.3g core-hours, in %zu "
           "launch(es).\n",
           100 * busy / held, held / 3600, launches);
}

static qgca_status summarise(const arguments *given, study_result *result, qgca_error *error) {
    qgca_strings notes = {0};
    qgca_status checked = qgca_latest_results(given->operand, result, &notes, error);
    if (checked == QGCA_OK && qgca_other_machine(result, &(const rank_row *){NULL}))
        print_warning("the seconds mix different CPUs or kernels, which /ranks lists");
    if (checked == QGCA_OK) checked = qgca_cross_check_samplers(result, &notes, error);
    print_warnings(&notes);
    qgca_strings_free(&notes);
    TRY(checked);
    if (given->options[OPTION_CSV]) {
        print_points_csv(result);
        return QGCA_OK;
    }
    TRY(print_optimisers(result, error));
    TRY(print_samplers(result, error));
    print_efficiency(result);
    return QGCA_OK;
}

static qgca_status run(const arguments *given, qgca_error *error) {
    study_result result = {0};
    qgca_status status = summarise(given, &result, error);
    qgca_result_free(&result);
    return status;
}

const command command_summary = {
    .name = "summary",
    .operand = "RESULT.h5",
    .summary = "Print how each of a study's methods did, so far if it is still running",
    .examples = "  qgca summary quickstart.h5\n"
                "  qgca summary quickstart.h5 --csv > quickstart.csv\n",
    .options = HAS(CSV),
    .run = run,
};
