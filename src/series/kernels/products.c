#include "series/kernels/products.h"

/* Fixed, so that every instruction set adds in the same order. */
enum { WIDTH = 4 };

typedef double vector __attribute__((vector_size(WIDTH * sizeof(double)), aligned(8), may_alias));

#define AT(values) (*(const vector *)(values))
#define TOTAL(sums) (((sums)[0] + (sums)[2]) + ((sums)[1] + (sums)[3]))

static void add_powers(const double *values, scale_sums *sums) {
    vector firsts = {0};
    vector squares = {0};
    vector cubes = {0};
    vector fourths = {0};
    for (int t = 0; t < BLOCK; t += WIDTH) {
        vector square = AT(values + t) * AT(values + t);
        firsts += AT(values + t);
        squares += square;
        cubes += square * AT(values + t);
        fourths += square * square;
    }
    sums->values += TOTAL(firsts);
    sums->squares += TOTAL(squares);
    sums->cubes += TOTAL(cubes);
    sums->fourths += TOTAL(fourths);
}

/* Several lags at once hide the latency of each one's additions. */
static void add_products(const double *values, int first_lag, double *products) {
    vector partial[QGCA_LAGS_PER_SCALE] = {0};
    for (int t = 0; t < BLOCK; t += WIDTH)
        for (int k = 0; k < QGCA_LAGS_PER_SCALE; k++)
            partial[k] += AT(values + t) * AT(values + t - first_lag - k);
    for (int k = 0; k < QGCA_LAGS_PER_SCALE; k++) products[first_lag + k] += TOTAL(partial[k]);
}

static void add_block(const double *values, int first_lag, scale_sums *sums) {
    add_powers(values, sums);
    for (int lag = first_lag; lag < LAGS; lag += QGCA_LAGS_PER_SCALE)
        add_products(values, lag, sums->products);
}

static void coarsen(const double *values, double *means) {
    EACH_OF (k, BLOCK / 2) means[k] = (values[2 * k] + values[2 * k + 1]) / 2;
}

const products_kernel KERNEL(products) = {add_block, coarsen};
