/* TTS against n, for one name in one cost and at one quantile. */
#ifndef QGCA_ANALYSE_FIT_CURVE_H
#define QGCA_ANALYSE_FIT_CURVE_H

#include "analyse/best_setting.h"
#include "analyse/fit_request.h"

/* Reasons to doubt an exponent. */
typedef enum { FLAG_EDGE, FLAG_BOUND, FLAG_UNPROVEN, FLAG_MISFIT, FLAG_DRIFT, FLAG_COUNT } fit_flag;

typedef struct {
    const char *name, *meaning;
} fit_flag_info;

extern const fit_flag_info qgca_fit_flags[FLAG_COUNT];

/* Set everything down to `cost`, and zero the rest. */
typedef struct {
    const fit_request *request;
    const size_grid *grids; /* by rising size */
    size_t size_count;
    curve_label label;
    cost_kind cost;

    size_row *rows;
    fit_row fit;
    double *replicates[CHOICE_KINDS];  /* of each size's TTS in turn */
    qgca_line *lines[CHOICE_KINDS];    /* the power law of each replicate */
    uint64_t fitted_key[CHOICE_KINDS]; /* of the instances in the fit; 0 without one */
    double *scratch;                   /* one for each replicate */
    qgca_strings strings;
} scaling_curve;

/* Fills the rows and the fit. Free the curve even if this fails. */
qgca_status qgca_curve_estimate(scaling_curve *curve, qgca_error *error);
void qgca_curve_free(scaling_curve *curve);

/* Fills the speed-ups and the gain in exponent, wherever the two have the same instances. Returns
 * whether they have those at every size that both have. */
bool qgca_curve_compare(scaling_curve *curve, const scaling_curve *baseline);

#endif
