#include <gsl/gsl_cdf.h>

#include "model/instance.h"
#include "support/models.h"
#include "support/scratch.h"

static void assert_regular(const qgca_instance *instance, int32_t n, int32_t degree) {
    assert_int_equal(instance->n, n);
    for (int32_t i = 0; i < n; i++)
        assert_int_equal(instance->first_arc[i + 1] - instance->first_arc[i], degree);
}

/* Making an instance refuses loops and repeated edges, so these graphs are simple. */
TEST(regular_graphs_exist_at_every_degree) {
    static const int32_t sizes[] = {2, 7, 28, 100};
    for (size_t k = 0; k < COUNT_OF(sizes); k++) {
        for (int32_t n = sizes[k], degree = 0; degree < n; degree += 1 + n % 2) {
            qgca_instance *graph =
                generated(text_of("generate=regular n=%d degree=%d", n, degree), 0);
            assert_regular(graph, n, degree);
            assert_true(isnan(qgca_instance_planted_energy(graph)));
            qgca_instance_free(graph);
        }
    }
}

/* Six labelled nodes have 70 graphs of degree 2, and as many of degree 3 (OEIS A001205). */
TEST(regular_graphs_are_uniform) {
    enum { GRAPHS = 70, EACH = SANITIZED ? 20 : 200 };
    static int seen[1 << 15];
    for (int degree = 2; degree <= 3; degree++) {
        memset(seen, 0, sizeof seen);
        qgca_params params = params_from(text_of("generate=regular n=6 degree=%d", degree));
        for (int index = 0; index < GRAPHS * EACH; index++) {
            qgca_instance *graph = NULL;
            assert_ok(qgca_generate(&params, index, &graph, &last_error));
            unsigned pairs = 0;
            for (const qgca_edge *edge = graph->edges; edge < graph->edges + graph->m; edge++)
                pairs |= 1U << (edge->j * (edge->j - 1) / 2 + edge->i);
            seen[pairs]++;
            qgca_instance_free(graph);
        }
        int distinct = 0;
        double chi_squared = 0;
        for (size_t k = 0; k < COUNT_OF(seen); k++) {
            distinct += seen[k] > 0;
            if (seen[k]) chi_squared += pow(seen[k] - EACH, 2) / EACH;
        }
        assert_int_equal(distinct, GRAPHS);
        assert_true(gsl_cdf_chisq_Q(chi_squared, GRAPHS - 1) > 0.001);
    }
}

static double moment(const qgca_instance *instance, int order) {
    double sum = 0;
    for (int64_t k = 0; k < instance->m; k++) sum += pow(instance->edges[k].weight, order);
    return sum / (double)instance->m;
}

TEST(weights_have_their_moments) {
    const double standard_error = 0.01; /* over 10,000 edges */
    qgca_instance *signs = generated("generate=regular n=2000 degree=10", 0);
    assert_near(moment(signs, 1), 0, 4 * standard_error);
    assert_exactly(moment(signs, 2), 1);
    qgca_instance *normal = generated("generate=regular n=2000 degree=10 weights=gaussian", 0);
    assert_near(moment(normal, 1), 0, 4 * standard_error);
    assert_near(moment(normal, 2), 1, 4 * sqrt(2) * standard_error);
    assert_near(moment(normal, 4), 3, 4 * sqrt(96) * standard_error);
    qgca_instance_free(signs);
    qgca_instance_free(normal);
}

TEST(planted_energies_are_the_enumerated_ones) {
    static const char *const ensembles[] = {
        "generate=tile2d side=4",
        "generate=tile2d side=4 p1=0.3 p2=0.3 p3=0.2",
        "generate=tile2d side=4 gauge=off",
        "generate=wishart n=14",
        "generate=wishart n=12 alpha=0",
        "generate=wishart n=12 alpha=3",
        "generate=xorsat n=6",
        "generate=xorsat n=16",
    };
    for (size_t k = 0; k < 3 * COUNT_OF(ensembles); k++) {
        qgca_instance *instance = generated(ensembles[k / 3], (int64_t)k);
        assert_near(qgca_instance_planted_energy(instance), enumerated_ground_energy(instance),
                    1e-12);
        qgca_instance_free(instance);
    }
}

/* A square of class Ck has the energy k - 6 and there are n / 2; cubes have -8, -8 or -6, and there
 * are n / 4. The squared weights tell the classes of square apart again. */
TEST(tiles_have_their_closed_forms) {
    static const struct {
        const char *ensemble;
        int32_t n, degree;
        double energy_per_node, mean_weight, mean_square;
    } cases[] = {
        {"tile2d side=10", 100, 4, -2.5, -5.0 / 4, 13.0 / 4},
        {"tile2d side=6 p1=0 p2=1", 36, 4, -2, -1, 10.0 / 4},
        {"tile2d side=6 p1=0 p3=1", 36, 4, -1.5, -3.0 / 4, 7.0 / 4},
        {"tile2d side=6 p1=0", 36, 4, -1, -2.0 / 4, 1},
        {"tile3d side=4 p_f22=1", 64, 6, -2, -8.0 / 12, 1},
        {"tile3d side=6 p_f42=1", 216, 6, -2, -8.0 / 12, 1},
        {"tile3d side=4", 64, 6, -1.5, -6.0 / 12, 1},
    };
    for (size_t k = 0; k < COUNT_OF(cases); k++) {
        qgca_instance *plain = generated(text_of("generate=%s gauge=off", cases[k].ensemble), 0);
        qgca_instance *hidden = generated(text_of("generate=%s", cases[k].ensemble), 0);
        double ground = cases[k].energy_per_node * cases[k].n;
        assert_regular(hidden, cases[k].n, cases[k].degree);
        assert_exactly(qgca_instance_planted_energy(hidden), ground);
        assert_near(moment(plain, 1), cases[k].mean_weight, 1e-12);
        assert_near(moment(hidden, 2), cases[k].mean_square, 1e-12);
        assert_near(moment(hidden, 1), 0, 4 * sqrt(cases[k].mean_square / (double)hidden->m));
        assert_int_not_equal(hidden->fingerprint, plain->fingerprint);

        qgca_anneal_job job =
            annealed((qgca_anneal_job){.instance = hidden, .params = qgca_params_default()}, 0);
        assert_exactly(plain_energy(hidden, job.best_spins), ground);
        free_job(&job);
        qgca_instance_free(plain);
        qgca_instance_free(hidden);
    }
}

/* With its best auxiliary spins, a state pays 2 for each clause whose product is -1. */
TEST(the_xorsat_gadget_counts_broken_clauses) {
    enum { CLAUSES = 7, N = 2 * CLAUSES };
    for (int index = 0; index < 10; index++) {
        qgca_instance *instance = generated("generate=xorsat n=14 gauge=off", index);
        unsigned members[CLAUSES] = {0};
        int uses[CLAUSES] = {0};
        for (const qgca_edge *edge = instance->edges; edge < instance->edges + instance->m;
             edge++) {
            if (edge->j < CLAUSES || edge->j == N) continue;
            members[edge->j - CLAUSES] |= 1U << edge->i;
            uses[edge->i]++;
        }
        for (int k = 0; k < CLAUSES; k++)
            assert_true(uses[k] == 3 && __builtin_popcount(members[k]) == 3);
        for (unsigned variables = 0; variables < 1 << CLAUSES; variables++) {
            double least = INFINITY;
            for (unsigned down = variables; down < 1 << N; down += 1 << CLAUSES) {
                int8_t spins[N + 1];
                for (int k = 0; k <= N; k++) spins[k] = (int8_t)(down >> k & 1 ? -1 : 1);
                least = fmin(least, plain_energy(instance, spins));
            }
            int broken = 0;
            for (int k = 0; k < CLAUSES; k++) broken += __builtin_parity(variables & members[k]);
            assert_exactly(least, -4 * CLAUSES + 2 * broken);
        }
        qgca_instance_free(instance);
    }
}

/* H of the planted state is -trace(W W^T) / 2n, whose mean is minus half the columns. */
TEST(wishart_has_its_mean_energy) {
    enum { COUNT = 400, N = 20, COLUMNS = 15 };
    double mean = 0;
    for (int index = 0; index < COUNT; index++) {
        qgca_instance *instance = generated("generate=wishart n=20 alpha=0.75", index);
        mean += qgca_instance_planted_energy(instance) / COUNT;
        qgca_instance_free(instance);
    }
    assert_near(mean, -COLUMNS / 2.0, 4 * sqrt(COLUMNS / (2.0 * (N - 1)) / COUNT));
}

static uint64_t fingerprint_of(const char *words, int64_t index) {
    qgca_instance *instance = generated(words, index);
    uint64_t fingerprint = instance->fingerprint;
    qgca_instance_free(instance);
    return fingerprint;
}

TEST(an_instance_depends_on_its_own_parameters_alone) {
    uint64_t first = fingerprint_of("generate=tile2d side=6", 3);
    assert_int_equal(first, fingerprint_of("generate=tile2d side=6 count=9 degree=3 sweeps=2", 3));
    assert_int_not_equal(first, fingerprint_of("generate=tile2d side=6", 4));
    assert_int_not_equal(first, fingerprint_of("generate=tile2d side=6 seed=4294967297", 3));
}

TEST(refuses_what_allows_no_instance) {
    static const char *const cases[][2] = {
        {"generate=tiles", "choose from regular, tile2d, tile3d, wishart"},
        {"generate=tile2d", "side must be given"},
        {"generate=tile2d side=5", "side must be even"},
        {"generate=tile2d side=4 p2=0.5", "must not exceed 1"},
        {"generate=tile3d side=1000", "the limits are"},
        {"generate=regular n=5 degree=3", "must be even"},
        {"generate=regular n=6 degree=6", "must be below n"},
    };
    for (size_t k = 0; k < COUNT_OF(cases); k++) {
        qgca_params params = params_from(cases[k][0]);
        qgca_instance *instance = NULL;
        assert_refused(qgca_generate(&params, 0, &instance, &last_error), cases[k][1]);
    }
}

TEST(spin_glasses_have_their_graphs_and_weights) {
    for (int32_t dimension = 1, n = 5; dimension <= 4; dimension++, n *= 5) {
        qgca_instance *lattice =
            generated(text_of("generate=ea side=5 dimension=%d", dimension), 0);
        assert_regular(lattice, n, 2 * dimension);
        for (const qgca_edge *edge = lattice->edges; edge < lattice->edges + lattice->m; edge++) {
            int steps = 0;
            for (int32_t i = edge->i, j = edge->j; j > 0; i /= 5, j /= 5)
                steps += MIN(abs(i % 5 - j % 5), 5 - abs(i % 5 - j % 5));
            assert_int_equal(steps, 1);
            assert_exactly(fabs(edge->weight), 1);
        }
        qgca_instance_free(lattice);
    }
    qgca_instance *complete = generated("generate=sk n=200 weights=gaussian", 0);
    assert_regular(complete, 200, 199);
    double error = 1 / sqrt((double)complete->m);
    assert_near(complete->coupling_sum * complete->unit / (double)complete->m, 0, 4 * error);
    assert_near(complete->mean_magnitude * complete->unit, sqrt(2 / M_PI), 4 * 0.61 * error);
    qgca_instance_free(complete);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        scratch_test(regular_graphs_exist_at_every_degree),
        scratch_test(regular_graphs_are_uniform),
        scratch_test(spin_glasses_have_their_graphs_and_weights),
        cmocka_unit_test(weights_have_their_moments),
        cmocka_unit_test(planted_energies_are_the_enumerated_ones),
        scratch_test(tiles_have_their_closed_forms),
        cmocka_unit_test(wishart_has_its_mean_energy),
        cmocka_unit_test(the_xorsat_gadget_counts_broken_clauses),
        cmocka_unit_test(an_instance_depends_on_its_own_parameters_alone),
        cmocka_unit_test(refuses_what_allows_no_instance),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
