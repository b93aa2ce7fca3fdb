/* The Wishart planted ensemble: Hamze, Raymond, Pattison, Biswas and Katzgraber (2020).
 * J = -W W^T / n off the diagonal, where W's columns are orthogonal to the planted state. */
#include <gsl/gsl_randist.h>
#include <gsl/gsl_statistics_double.h>
#include <math.h>

#include "base/memory.h"
#include "ensembles/ensemble.h"

static qgca_status measure(const qgca_params *params, instance_size *size, qgca_error *error) {
    (void)error;
    *size = (instance_size){params->n, params->n * (params->n - 1) / 2};
    return QGCA_OK;
}

static qgca_status draw(const qgca_params *params, gsl_rng *rng, qgca_edge *edges,
                        qgca_error *error) {
    size_t n = (size_t)params->n;
    size_t columns = (size_t)fmax(1, round(params->alpha * (double)n));
    double *matrix = NULL;
    TRY(ALLOCATE(matrix, n * columns, error));
    for (size_t k = 0; k < n * columns; k++) matrix[k] = gsl_ran_gaussian_ziggurat(rng, 1);
    for (size_t column = 0; column < columns; column++) {
        double mean = gsl_stats_mean(matrix + column, columns, n);
        for (size_t i = 0; i < n; i++) matrix[i * columns + column] -= mean;
    }
    /* Not BLAS, whose order of summation, and so the instance, would vary with the machine. */
    for (size_t i = 0; i < n; i++) {
        for (size_t j = i + 1; j < n; j++) {
            double product = 0;
            for (size_t k = 0; k < columns; k++)
                product += matrix[i * columns + k] * matrix[j * columns + k];
            /* W is the centred matrix times sqrt(n / (n - 1)). */
            *edges++ = (qgca_edge){(int32_t)i, (int32_t)j, product / (double)(n - 1)};
        }
    }
    free(matrix);
    return QGCA_OK;
}

const qgca_ensemble qgca_ensemble_wishart = {
    .entry = {"wishart", "a planted complete graph with real weights",
              .takes = {.n = true, .alpha = true, .gauge = true}},
    .measure = measure,
    .draw = draw,
};
