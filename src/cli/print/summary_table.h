/* The tables that `summary` prints. Each prints nothing for a study without such settings. */
#ifndef QGCA_CLI_PRINT_SUMMARY_TABLE_H
#define QGCA_CLI_PRINT_SUMMARY_TABLE_H

#include "analyse/summary.h"

void print_optimisers(const fit_input *input, cost_kind cost, const summary_rows *best);
qgca_status print_samplers(const study_result *result, qgca_error *error);

#endif
