#include "series/kernels/products.h"

/* Partial sums. Their number is fixed, so that every instruction set adds in the same order. */
enum { WIDTH = 4 };

static double total(const double partial[WIDTH]) {
    return (partial[0] + partial[2]) + (partial[1] + partial[3]);
}

static void add_powers(const double *values, scale_sums *sums) {
    double firsts[WIDTH] = {0};
    double squares[WIDTH] = {0};
    double cubes[WIDTH] = {0};
    double fourths[WIDTH] = {0};
    for (const double *next = values; next < values + BLOCK; next += WIDTH) {
        EACH_OF (lane, WIDTH) {
            double square = next[lane] * next[lane];
            firsts[lane] += next[lane];
            squares[lane] += square;
            cubes[lane] += square * next[lane];
            fourths[lane] += square * square;
        }
    }
    sums->values += total(firsts);
    sums->squares += total(squares);
    sums->cubes += total(cubes);
    sums->fourths += total(fourths);
}

/* Several lags at once hide the latency of each one's additions. */
enum { LAGS_AT_ONCE = 4 };

static void add_products(const double *values, int first_lag, double *products) {
    double partial[LAGS_AT_ONCE][WIDTH] = {0};
    for (const double *next = values; next < values + BLOCK; next += WIDTH)
        for (int k = 0; k < LAGS_AT_ONCE; k++)
            EACH_OF (lane, WIDTH) partial[k][lane] += next[lane] * (next - first_lag - k)[lane];
    for (int k = 0; k < LAGS_AT_ONCE; k++) products[first_lag + k] += total(partial[k]);
}

static void add_block(const double *values, int first_lag, scale_sums *sums) {
    add_powers(values, sums);
    for (int lag = first_lag; lag < LAGS; lag += LAGS_AT_ONCE)
        add_products(values, lag, sums->products);
}

static void coarsen(const double *values, double *means) {
    EACH_OF (k, BLOCK / 2) means[k] = (values[2 * k] + values[2 * k + 1]) / 2;
}

const products_kernel KERNEL(products) = {add_block, coarsen};
