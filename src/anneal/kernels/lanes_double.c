/* Lanes for any weights. */
#include <float.h>

#include "anneal/kernels/metropolis.h"
#include "base/kernel.h"

typedef double field_t;
#define FIELD_LIMIT DBL_MAX

typedef double cost_scale;

ALWAYS_INLINE cost_scale cost_scale_of(double ticks) {
    return ticks;
}

ALWAYS_INLINE tick_bounds cost_in_ticks(cost_scale scale, field_t rise) {
    return bound_ticks((float)(rise * scale), rise > 0);
}

#include "anneal/kernels/wide_lanes.h"

const lane_kernel KERNEL(lanes_double) = WIDE_LANES;
