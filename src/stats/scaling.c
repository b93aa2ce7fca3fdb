#include "qgca/scaling.h"

#include <gsl/gsl_errno.h>
#include <gsl/gsl_fit.h>
#include <gsl/gsl_statistics_double.h>
#include <math.h>

#include "base/memory.h"

/* All laws are straight lines of log10 TTS against this. */
static double abscissa(qgca_law law, double n) {
    if (law == QGCA_EXPONENTIAL_LAW) return n / M_LN10;
    return law == QGCA_POWER_LAW ? log10(n) : sqrt(n);
}

double qgca_line_at(qgca_law law, qgca_line line, double n) {
    return line.prefactor * pow(10, line.exponent * abscissa(law, n));
}

typedef struct {
    size_t count;
    double *x, *y;
    double *centres;   /* the mean of each size's replicates, as logarithms */
    double *exponents; /* of the replicates */
} regression;

static qgca_status fit_line(const regression *data, qgca_line *line, double *squares,
                            qgca_error *error) {
    double intercept = 0;
    double unused[3];
    if (gsl_fit_linear(data->x, 1, data->y, 1, data->count, &intercept, &line->exponent, &unused[0],
                       &unused[1], &unused[2], squares) != GSL_SUCCESS)
        return FAIL(error, QGCA_INTERNAL_ERROR, "internal error: cannot fit a line");
    line->prefactor = pow(10, intercept);
    return QGCA_OK;
}

/* A replicate less the centres is noise alone: what the residuals would be if the law held. */
static qgca_status fit_replicates(const regression *data, const qgca_size_tts *sizes,
                                  size_t resamples, double observed, qgca_line *lines,
                                  double *p_value, qgca_error *error) {
    for (size_t k = 0; k < data->count; k++)
        for (size_t r = 0; r < resamples; r++)
            data->centres[k] += log10(sizes[k].replicates[r]) / (double)resamples;
    const double rounding = 1e-20;
    double as_large = 1;
    for (size_t r = 0; r < resamples; r++) {
        double squares = 0;
        qgca_line of_noise;
        for (size_t k = 0; k < data->count; k++) data->y[k] = log10(sizes[k].replicates[r]);
        TRY(fit_line(data, &lines[r], &squares, error));
        data->exponents[r] = lines[r].exponent;
        for (size_t k = 0; k < data->count; k++) data->y[k] -= data->centres[k];
        TRY(fit_line(data, &of_noise, &squares, error));
        as_large += squares + rounding >= observed;
    }
    *p_value = as_large / (double)(resamples + 1);
    return QGCA_OK;
}

static qgca_status fit(qgca_law law, const regression *data, const qgca_size_tts *sizes,
                       size_t resamples, qgca_scaling *fitted, qgca_line *lines,
                       qgca_error *error) {
    for (size_t k = 0; k < data->count; k++) {
        data->x[k] = abscissa(law, sizes[k].n);
        data->y[k] = log10(sizes[k].tts);
        if (!isfinite(data->x[k] + data->y[k]) || (k > 0 && data->x[k] <= data->x[k - 1]))
            return REFUSE(error, "a fit needs rising sizes, each with a positive and finite TTS");
    }
    qgca_line line;
    double squares = 0;
    TRY(fit_line(data, &line, &squares, error));
    double total = gsl_stats_tss(data->y, 1, data->count);
    fitted->prefactor = line.prefactor;
    fitted->r_squared = total > 0 ? 1 - squares / total : 1;
    TRY(fit_replicates(data, sizes, resamples, squares, lines, &fitted->p_value, error));
    fitted->exponent = qgca_interval_of(line.exponent, data->exponents, resamples);
    return QGCA_OK;
}

qgca_status qgca_scaling_fit(qgca_law law, const qgca_size_tts *sizes, size_t count,
                             size_t resamples, qgca_scaling *fitted, qgca_line *lines,
                             qgca_error *error) {
    if (count < QGCA_LEAST_SIZES)
        return REFUSE(error, "a fit needs at least %d sizes, and has %zu", QGCA_LEAST_SIZES, count);
    double *space = NULL;
    TRY(ALLOCATE(space, 3 * count + resamples, error));
    regression data = {count, space, space + count, space + 2 * count, space + 3 * count};
    qgca_status status = fit(law, &data, sizes, resamples, fitted, lines, error);
    free(space);
    return status;
}
