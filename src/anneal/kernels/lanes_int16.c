/* Lanes for middling multiples of one unit. */
#include "anneal/kernels/metropolis.h"
#include "base/kernel.h"
#include "base/memory.h"

typedef int16_t field_t;
#define FIELD_LIMIT INT16_MAX

typedef struct {
    int16_t whole_ticks; /* for each unit of rise, rounded down */
    int16_t most_rise;   /* the first that costs more than MOST_TICKS */
} cost_scale;

ALWAYS_INLINE cost_scale cost_scale_of(double ticks) {
    int whole = (int)MIN(ticks, MOST_TICKS);
    int most_rise = (int)(MOST_TICKS / (float)MAX(whole, 1)) + 1; /* integers divide slowly */
    return (cost_scale){(int16_t)whole, (int16_t)most_rise};
}

ALWAYS_INLINE tick_bounds cost_in_ticks(cost_scale scale, field_t rise) {
    int16_t uphill = (int16_t)MAX(rise, 0);
    int16_t capped = (int16_t)MIN(uphill, scale.most_rise);
    int16_t low = (int16_t)(capped * scale.whole_ticks);
    return (tick_bounds){low, (int16_t)(low + capped)};
}

#include "anneal/kernels/wide_lanes.h"

const lane_kernel KERNEL(lanes_int16) = WIDE_LANES;
