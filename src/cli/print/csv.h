#ifndef QGCA_CLI_PRINT_CSV_H
#define QGCA_CLI_PRINT_CSV_H

#include "result/result_reader.h"

/* Prints a row for each point. A value that is not set is empty. */
void print_csv(const study_result *result);

void print_table_csv(table_layout layout, const void *rows, size_t count);

#endif
