/* The sums that one scale of a series keeps. */
#ifndef QGCA_SERIES_KERNELS_PRODUCTS_H
#define QGCA_SERIES_KERNELS_PRODUCTS_H

#include "base/kernel.h"
#include "qgca/series.h"

enum { LAGS = 2 * QGCA_LAGS_PER_SCALE, BLOCK = 256 };

typedef struct {
    double values, squares, cubes, fourths;
    double products[LAGS]; /* of values that are this many apart */
} scale_sums;

typedef struct {
    /* Adds a block, with the lags from `first_lag` up. The LAGS values before it are read too. */
    void (*add_block)(const double *values, int first_lag, scale_sums *sums);

    /* The means of a block's BLOCK / 2 pairs. */
    void (*coarsen)(const double *values, double *means);
} products_kernel;

DECLARE_KERNEL(products_kernel, products);

#endif
