/* The tables that `summary` prints. Each prints nothing for a study without such settings. */
#ifndef QGCA_CLI_PRINT_SUMMARY_TABLE_H
#define QGCA_CLI_PRINT_SUMMARY_TABLE_H

#include "result/result_reader.h"

qgca_status print_optimisers(const study_result *result, qgca_error *error);
qgca_status print_samplers(const study_result *result, qgca_error *error);

#endif
