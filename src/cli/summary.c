#include "cli/command.h"
#include "cli/console.h"
#include "cli/csv.h"
#include "cli/standings.h"
#include "store/mixing_summary.h"
#include "store/output.h"

static qgca_status summarise(const arguments *given, study_result *result, qgca_error *error) {
    TRY(qgca_output_check_finished(given->operand, error));
    TRY(qgca_result_read(given->operand, result, error));
    if (qgca_other_machine(result, &(const rank_row *){NULL}))
        print_warning("the seconds mix different CPUs or kernels, which /ranks lists");
    qgca_strings notes = {0};
    qgca_status checked = qgca_cross_check_samplers(result, &notes, error);
    print_warnings(&notes);
    qgca_strings_free(&notes);
    TRY(checked);
    if (given->options[OPTION_CSV]) {
        print_csv(result);
        return QGCA_OK;
    }
    TRY(print_optimisers(result, error));
    return print_samplers(result, error);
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
    .summary = "Print how each of a study's methods did, or all of its results",
    .examples = "  qgca summary quickstart.h5\n"
                "  qgca summary quickstart.h5 --csv > quickstart.csv\n",
    .options = HAS(CSV),
    .run = run,
};
