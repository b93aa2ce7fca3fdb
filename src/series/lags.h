/* Where a correlogram's lags lie. */
#ifndef QGCA_SERIES_LAGS_H
#define QGCA_SERIES_LAGS_H

#include "qgca/series.h"

static inline size_t scale_of_lag(size_t index) {
    return index < QGCA_LAGS_PER_SCALE ? 0 : index / QGCA_LAGS_PER_SCALE - 1;
}

/* The scales that `lag_count` lags come from. */
static inline size_t scales_for(size_t lag_count) {
    return scale_of_lag(lag_count - 1) + 1;
}

#endif
