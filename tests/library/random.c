/* The generator, and the shortcuts that stand in for exp() and for drawing. */
#include "anneal/kernels/metropolis.h"
#include "anneal/lanes/lanes.h"
#include "support/models.h"

/* From numpy.random.SFC64 with the state (1, 2, 3, 1). */
TEST(generator_is_sfc64) {
    qgca_rng rng = {1, 2, 3, 1};
    assert_int_equal(rng_next(&rng), 0x4);
    assert_int_equal(rng_next(&rng), 0x1f);
    for (int k = 2; k < 999; k++) rng_next(&rng);
    assert_int_equal(rng_next(&rng), 0xb4f775bda8a5cc02);
}

TEST(scalar_screen_changes_no_decision) {
    qgca_rng rng = rng_stream(1, 0);
    for (int k = 0; k < 1000000; k++) {
        uint64_t bits = rng_next(&rng) >> k % 40;
        double near_threshold =
            -log(unit_interval(bits)) + 0.2 * (unit_interval(rng_next(&rng)) - 0.5);
        assert_int_equal(metropolis_accepts(near_threshold, bits),
                         unit_interval(bits) <= exp(-near_threshold));
    }
    assert_true(metropolis_accepts(0, UINT64_MAX));
    assert_false(metropolis_accepts(INFINITY, 0));
}

/* A draw stands for every U from draw / 65536 to (draw + 1) / 65536. */
TEST(lane_screen_is_safe_for_every_draw) {
    const double rounding = 0.01; /* of a cost in single precision */
    double unsure = 0;
    for (uint32_t draw = 0; draw < 65536; draw++) {
        int16_t ticks = ticks_of_rough_log((uint16_t)rough_log(draw));
        double least_allowed = -log((draw + 1) / 65536.0) * TICKS_PER_COST;
        double most_allowed = -log(draw / 65536.0) * TICKS_PER_COST;
        int accepted = surely_accepted_ticks(ticks);
        int refused = surely_refused_ticks(ticks);
        assert_true(accepted == 0 || accepted + rounding <= least_allowed);
        assert_true(refused > 2 * MOST_TICKS || refused - rounding > most_allowed);
        unsure += refused - accepted > 32;
    }
    assert_true(unsure / 65536 < 0.005);
}

TEST(every_lane_and_visit_is_lucky_as_often_as_its_draw_is_small) {
    enum { VISITS = 5, SWEEPS = 2000000 };
    qgca_instance *ring = ring_of(VISITS); /* going uphill takes an energy of 4 */
    sweep_luck luck = luck_at(ring, 1.5);
    assert_true(luck.is_cold);
    lane_source source = lane_source_of(1, 0);
    static double counts[VISITS][LANES];
    for (int sweep = 0; sweep < SWEEPS; sweep++) {
        uint64_t lucky[VISITS] = {0};
        mark_lucky(&source, luck, VISITS, 1, lucky);
        for (int visit = 0; visit < VISITS; visit++)
            EACH_BIT (lane, lucky[visit]) counts[visit][lane]++;
    }
    double expected = SWEEPS * exp(-1.5 * 4);
    double mean = 0;
    for (int k = 0; k < VISITS * LANES; k++) {
        assert_near(counts[k / LANES][k % LANES], expected, 4.5 * sqrt(expected));
        mean += counts[k / LANES][k % LANES] / (VISITS * LANES);
    }
    assert_near(mean, expected, 3 * sqrt(expected / (VISITS * LANES)));
    qgca_instance_free(ring);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(generator_is_sfc64),
        cmocka_unit_test(scalar_screen_changes_no_decision),
        cmocka_unit_test(lane_screen_is_safe_for_every_draw),
        cmocka_unit_test(every_lane_and_visit_is_lucky_as_often_as_its_draw_is_small),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
