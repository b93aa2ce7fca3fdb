#include "anneal/kernels/test_draws.h"

void KERNEL(refill_tests)(test_draws *tests, const link_plan *plan) {
    const link_plan link = *plan;
    for (int32_t first = 0; first < tests->capacity; first += TEST_BLOCK) {
        const uint32_t *bits = lane_draws_next(&tests->source)->pairs;
        memcpy(tests->turns + first, bits, sizeof(lane_bits));
        double *needed = tests->needed + first;
        if (link.inverse_factor > 0) bits = lane_draws_next(&tests->source)->pairs;
        EACH_OF (k, TEST_BLOCK)
            needed[k] = needed_score(&link, (int32_t)bits[k] * 0x1p-32 + (0.5 + 0x1p-33));
    }
}
