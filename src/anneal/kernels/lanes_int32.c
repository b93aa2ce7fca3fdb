/* Lanes for large multiples of one unit. */
#include "anneal/kernels/metropolis.h"
#include "base/kernel.h"
#include "base/memory.h"

typedef int32_t field_t;
#define FIELD_LIMIT INT32_MAX

typedef float cost_scale;

ALWAYS_INLINE cost_scale cost_scale_of(double ticks) {
    return (float)MIN(ticks, MOST_TICKS);
}

ALWAYS_INLINE tick_bounds cost_in_ticks(cost_scale scale, field_t rise) {
    return bound_ticks((float)rise * scale, rise > 0);
}

#include "anneal/kernels/wide_lanes.h"

const lane_kernel KERNEL(lanes_int32) = WIDE_LANES;
