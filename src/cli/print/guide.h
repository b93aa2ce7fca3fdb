/* What `guide`, `solve` and `sample` tell of a guide. */
#ifndef QGCA_CLI_PRINT_GUIDE_H
#define QGCA_CLI_PRINT_GUIDE_H

#include <stdio.h>

#include "cli/command.h"
#include "cli/print/json.h"
#include "qgca/stats.h"
#include "study/extremes.h"

typedef struct {
    const qgca_instance *instance;
    qgca_guidance made;
    qgca_timed_rounding rounded; /* zeroed unless it was asked for */
    double lowest, highest;      /* NAN where they are not known */
    const char *lowest_kind;
} guide_account;

/* Computes the guide of `params`, which are accepted, if they have one. */
qgca_status start_guide_account(const arguments *given, const qgca_params *params,
                                const qgca_instance *instance, guide_account *account,
                                qgca_error *error);

/* The flags that rate_guide reads. */
param_set rating_params(const arguments *given);

/* Finds the extreme energies if --ratios asks for them. The lowest is otherwise --target-energy.
 * `lowest_seen` is of any other states. */
qgca_status rate_guide(const arguments *given, double lowest_seen, guide_account *account,
                       qgca_error *error);

void json_guide_account(json_object *out, const guide_account *account);

/* Lines of a name and a value. */
void print_guide_account(FILE *stream, const guide_account *account);

/* The same under a heading, after a method's own account. Nothing for the couplings. */
void print_guide_section(const qgca_params *params, const guide_account *account);

#endif
