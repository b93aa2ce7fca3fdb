/* What `fit` tells. */
#ifndef QGCA_CLI_FIT_ACCOUNT_H
#define QGCA_CLI_FIT_ACCOUNT_H

#include "store/fit_tables.h"

/* Every exponent, and each size in iterations. */
void print_fit_report(const qgca_params *params, const fit_report *report);

void json_fit_report(const qgca_params *params, const fit_report *report);

#endif
