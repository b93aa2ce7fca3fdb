/* Energies, references, success rates and times to solution. */
#include "model/reference.h"
#include "support/models.h"

static qgca_instance *triangle_of(double weight) {
    const qgca_edge edges[] = {{0, 1, weight}, {1, 2, weight}, {2, 0, weight}};
    qgca_instance *instance = NULL;
    assert_ok(qgca_instance_create(3, edges, 3, &instance, &last_error));
    return instance;
}

TEST(a_unit_triangle_has_cut_2_and_energy_minus_1) {
    qgca_instance *triangle = triangle_of(1);
    assert_exactly(qgca_energy(triangle, (int8_t[]){1, -1, 1}), -1);
    assert_exactly(qgca_energy(triangle, (int8_t[]){-1, -1, -1}), 3);
    assert_exactly(qgca_cut_from_energy(triangle, -1), 2);
    assert_exactly(qgca_energy_from_cut(triangle, 2), -1);
    qgca_instance_free(triangle);
}

TEST(tts_is_right_at_both_ends) {
    assert_exactly(qgca_tts(10, 0, 0.99), INFINITY);
    assert_exactly(qgca_tts(0, 0, 0.99), INFINITY);
    assert_exactly(qgca_tts(10, 1, 0.99), 10);
    assert_exactly(qgca_tts(10, 0.995, 0.99), 10);
    assert_near(qgca_tts(10, 0.9, 0.99), 20, 1e-12);
    assert_near(qgca_tts(10, 0.5, 0.875), 30, 1e-12);
}

TEST(an_outcome_sums_up_its_mutations) {
    qgca_instance *triangle = triangle_of(1);
    const qgca_mutation mutations[] = {
        {.best_energy = 3, .iterations = 30, .cpu_seconds = 1, .mean_cluster_size = 1},
        {.best_energy = -1,
         .iterations = 32,
         .cpu_seconds = 3,
         .acceptance = 0.5,
         .mean_cluster_size = 2},
    };
    qgca_outcome found = qgca_outcome_of(triangle, mutations, 2, -1);
    assert_int_equal(found.successes, 1);
    assert_exactly(found.best_energy, -1);
    assert_exactly(found.mean_energy, 1);
    assert_exactly(found.acceptance, 0.25);
    assert_exactly(found.mean_cluster_size, 1.5);
    assert_near(found.tts_iterations, 31 * log2(100), 1e-12);
    assert_near(found.tts_seconds, 2 * log2(100), 1e-12);
    assert_int_equal(qgca_outcome_of(triangle, mutations, 2, NAN).successes, 0);
    qgca_instance_free(triangle);
}

static void assert_settles(const qgca_instance *instance, qgca_reference known, double found,
                           qgca_reference expected) {
    qgca_reference settled =
        qgca_extremes_settle(instance, known, (extremes){0}, (energy_span){found, found}).lowest;
    assert_int_equal(settled.kind, expected.kind);
    assert_exactly(settled.energy, expected.energy);
}

TEST(a_reference_yields_only_to_a_lower_energy) {
    qgca_instance *whole = generated("generate=regular n=10 degree=3", 0);
    const qgca_reference record = {REFERENCE_BEST_KNOWN, -9};
    assert_settles(whole, (qgca_reference){0}, -7, (qgca_reference){REFERENCE_STUDY_BEST, -7});
    assert_settles(whole, record, -7, record);
    assert_settles(whole, record, -9, record);
    assert_settles(whole, record, -11, (qgca_reference){REFERENCE_STUDY_BEST, -11});
    qgca_instance_free(whole);

    /* Eight printed digits stand for the energy that rounds to them, on either side. */
    qgca_instance *real = generated("generate=regular n=10 degree=3 weights=gaussian", 0);
    const qgca_reference printed = {REFERENCE_PROVEN, -8.5252023};
    assert_settles(real, printed, -8.52520226, (qgca_reference){REFERENCE_PROVEN, -8.52520226});
    assert_settles(real, printed, -8.52520234, (qgca_reference){REFERENCE_PROVEN, -8.52520234});
    assert_settles(real, printed, -8.5252, printed);
    const qgca_reference brief = {REFERENCE_PROVEN, -8.727};
    for (int k = 0; k < 2; k++) {
        energy_span seen = {k ? -8.72698 : -8.7261, 0};
        assert_int_equal(qgca_extremes_settle(real, brief, (extremes){0}, seen).too_few_digits, k);
    }

    /* Weights of single precision are multiples of a unit, but one that no table prints. */
    qgca_instance *single = triangle_of(8.5252023F);
    assert_settles(single, printed, -8.5252023F, (qgca_reference){REFERENCE_PROVEN, -8.5252023F});
    qgca_instance_free(single);
    qgca_instance_free(real);
}

TEST(an_exact_energy_is_never_rounded_and_never_beaten_quietly) {
    qgca_instance *real = generated("generate=regular n=10 degree=3 weights=gaussian", 0);
    const extremes found = {.lowest = {REFERENCE_EXACT, -8}, .is_bipartite = true};
    const qgca_reference none = {0};
    verdict settled = qgca_extremes_settle(real, none, found, (energy_span){-7.9999999, 0});
    assert_exactly(settled.lowest.energy, -8);
    assert_exactly(settled.highest, 8);
    assert_true(settled.highest_proven);
    settled = qgca_extremes_settle(real, none, found, (energy_span){-8.0000001, 0});
    assert_int_equal(settled.beaten.kind, REFERENCE_EXACT);
    assert_int_equal(settled.lowest.kind, REFERENCE_STUDY_BEST);
    assert_false(settled.highest_proven);
    qgca_instance_free(real);
}

TEST(the_root_law_and_quantiles_are_exact) {
    const int64_t sizes[] = {36, 64, 100};
    double replicates[3];
    qgca_size_tts points[3];
    for (size_t k = 0; k < 3; k++) {
        replicates[k] = 7 * pow(10, 0.3 * sqrt((double)sizes[k]));
        points[k] = (qgca_size_tts){(double)sizes[k], replicates[k], &replicates[k]};
    }
    qgca_scaling fitted;
    qgca_line line;
    assert_ok(qgca_scaling_fit(QGCA_ROOT_LAW, points, 3, 1, &fitted, &line, &last_error));
    assert_near(fitted.exponent.value, 0.3, 1e-12);
    assert_near(qgca_line_at(QGCA_ROOT_LAW, line, 400), 7e6, 1e-3);
    assert_refused(qgca_scaling_fit(QGCA_ROOT_LAW, points, 2, 1, &fitted, &line, &last_error),
                   "3 sizes");
    assert_exactly(qgca_quantile((double[]){9, INFINITY, 1, 5, 3}, 5, 0.75), 9);
    assert_exactly(qgca_quantile((double[]){9, INFINITY, 1, 5, 3}, 5, 0.8), INFINITY);
    assert_exactly(qgca_quantile((double[]){9, INFINITY, 1, 5, 3}, 5, 0.375), 4);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_root_law_and_quantiles_are_exact),
        cmocka_unit_test(a_unit_triangle_has_cut_2_and_energy_minus_1),
        cmocka_unit_test(tts_is_right_at_both_ends),
        cmocka_unit_test(an_outcome_sums_up_its_mutations),
        cmocka_unit_test(a_reference_yields_only_to_a_lower_energy),
        cmocka_unit_test(an_exact_energy_is_never_rounded_and_never_beaten_quietly),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
