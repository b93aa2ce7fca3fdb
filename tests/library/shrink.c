/* Recursive shrinking: each step against the energies of all states, and the whole against known
 * ground states. */
#include "anneal/shrink/merge.h"
#include "anneal/shrink/reduce.h"
#include "anneal/shrink/window.h"
#include "support/models.h"
#include "support/scratch.h"

enum { MOST_NODES = 20, MOST_EDGES = MOST_NODES * MOST_NODES / 2, SHAPES = 7, WEIGHTINGS = 4 };

static bool has_edge(int shape, int32_t n, int32_t i, int32_t j, qgca_rng *rng) {
    double uniform = unit_interval(rng_next(rng));
    const bool by_shape[SHAPES] = {
        i == 0,                          /* a star */
        i == (j - 1) / 2,                /* a tree */
        j == i + 1,                      /* a path */
        true,                            /* a clique */
        uniform < 3.0 / n,               /* sparse, with isolated nodes */
        i % 2 == j % 2 && uniform < 0.8, /* two components */
        j == n - 1 || uniform < 5.0 / n, /* with fields */
    };
    return by_shape[shape];
}

static qgca_instance *small_graph(int number, int32_t n) {
    qgca_rng rng = rng_stream(1, (uint64_t)number);
    qgca_edge edges[MOST_EDGES];
    int64_t m = 0;
    for (int32_t i = 0; i < n; i++) {
        for (int32_t j = i + 1; j < n; j++) {
            double small = rng_below(&rng, 7).index - 3;
            const double weights[WEIGHTINGS] = {rng_spin(&rng), small,
                                                1e12 * rng_spin(&rng) + small,
                                                unit_interval(rng_next(&rng)) - 0.5};
            if (has_edge(number % SHAPES, n, i, j, &rng))
                edges[m++] = (qgca_edge){i, j, weights[number / SHAPES % WEIGHTINGS]};
        }
    }
    qgca_instance *instance = NULL;
    assert_ok(qgca_instance_create(n, edges, m, &instance, &last_error));
    return instance;
}

static double tolerance_for(const qgca_instance *instance) {
    return instance->magnitude_sum * instance->unit < 1e6 ? 1e-12 : 0;
}

typedef struct {
    qgca_instance *instance;
    level_graph graph;
    reduction_trail trail;
    qgca_rng rng;
    int8_t spins[MOST_NODES];
    void *memory;
} fixture;

static fixture fixture_of(int number, int32_t n) {
    fixture made = {small_graph(number, n), .rng = rng_stream(2, (uint64_t)number)};
    arena memory = {0};
    qgca_level_lay_out(n + 1, made.instance->m, &memory, &made.graph);
    made.memory = qgca_allocate(memory.used, 1);
    assert_non_null(made.memory);
    qgca_level_lay_out(n + 1, made.instance->m, &(arena){.block = made.memory}, &made.graph);
    for (int32_t node = 0; node < n; node++) made.spins[node] = rng_spin(&made.rng);
    qgca_level_of_instance(made.instance, made.spins, &made.graph);
    return made;
}

static void free_fixture(fixture *used) {
    qgca_instance_free(used->instance);
    qgca_trail_free(&used->trail);
    free(used->memory);
}

static double level_energy(const fixture *at) {
    const level_graph *graph = &at->graph;
    double energy = 0;
    for (const level_edge *edge = graph->edges; edge < graph->edges + graph->m; edge++)
        energy -= edge->coupling * (graph->down[edge->a] == graph->down[edge->b] ? 1 : -1);
    return energy * at->instance->unit;
}

static double energy_of_state(fixture *at) {
    for (int32_t node = 0; node < at->instance->n; node++)
        at->spins[node] = at->graph.down[node] ? -1 : 1;
    return plain_energy(at->instance, at->spins);
}

/* Every state of the smaller graph has its expansion's energy, less one constant. Returns the
 * lowest of those. */
static double check_all_states(fixture *at) {
    const reduction_trail trail = at->trail;
    double lowest = INFINITY;
    double offset = NAN;
    for (uint32_t state = 0; state < 1U << at->graph.n; state++) {
        for (int32_t node = 0; node < at->graph.n; node++) at->graph.down[node] = state >> node & 1;
        double reduced = level_energy(at);
        at->trail = trail;
        qgca_expand_state(&at->graph, &at->trail, &at->rng);
        double energy = energy_of_state(at);
        if (state == 0) offset = energy - reduced;
        assert_near(energy - reduced, offset, tolerance_for(at->instance));
        lowest = fmin(lowest, energy);
    }
    return lowest;
}

TEST(elimination_keeps_every_energy_and_the_ground_state) {
    int32_t removed = 0;
    for (int number = 0; number < 10 * SHAPES * WEIGHTINGS; number++) {
        fixture at = fixture_of(number, 10);
        for (int round = 0; round <= number % 3; round++)
            assert_ok(qgca_eliminate_stars(&at.graph, 0, &at.trail, &last_error));
        removed += 10 - at.graph.n;
        assert_near(check_all_states(&at), enumerated_ground_energy(at.instance),
                    tolerance_for(at.instance));
        free_fixture(&at);
    }
    assert_true(removed > 1000);
}

TEST(contraction_keeps_every_energy_and_obeys_its_joins) {
    for (int number = 0; number < 10 * SHAPES * WEIGHTINGS; number++) {
        fixture at = fixture_of(number, 12);
        double before = plain_energy(at.instance, at.spins);
        int32_t groups = 12;
        groups_start(at.graph.parents, groups);
        for (int join = 0; join < 8; join++) {
            int32_t a = rng_below(&at.rng, 12).index;
            int32_t b = rng_below(&at.rng, 12).index;
            groups -= groups_join(at.graph.parents, a, b, at.spins[a] != at.spins[b]);
        }
        assert_ok(qgca_contract_groups(&at.graph, &at.trail, &last_error));
        assert_int_equal(at.graph.n, groups);
        const reduction_trail trail = at.trail;
        qgca_expand_state(&at.graph, &at.trail, &at.rng);
        assert_exactly(energy_of_state(&at), before);
        at.trail = trail;
        check_all_states(&at);
        free_fixture(&at);
    }
}

TEST(the_bottom_is_solved_exactly) {
    for (int number = 0; number < 10 * SHAPES * WEIGHTINGS; number++) {
        fixture at = fixture_of(number, 1 + number % MOST_ENUMERATED);
        qgca_enumerate_level(&at.graph, &at.rng);
        assert_near(energy_of_state(&at), enumerated_ground_energy(at.instance),
                    tolerance_for(at.instance));
        free_fixture(&at);
    }
}

TEST(crossing_is_no_worse_than_either_state) {
    for (int number = 0; number < 10 * SHAPES * WEIGHTINGS; number++) {
        fixture at = fixture_of(number, MOST_NODES);
        uint64_t bits[MOST_NODES];
        int8_t other[MOST_NODES];
        for (int32_t node = 0; node < MOST_NODES; node++) {
            bits[node] = rng_next(&at.rng);
            other[node] = bits[node] >> 5 & 1 ? -1 : 1;
        }
        double better = fmin(plain_energy(at.instance, at.spins), plain_energy(at.instance, other));
        qgca_cross_with_lane(&at.graph, bits, 5, (double[MOST_NODES]){0});
        assert_true(energy_of_state(&at) <= better + tolerance_for(at.instance));
        free_fixture(&at);
    }
}

TEST(a_window_has_the_energy_changes_of_its_instance) {
    for (int number = 0; number < 10 * SHAPES * WEIGHTINGS; number++) {
        fixture at = fixture_of(number, MOST_NODES);
        ball window = {(int32_t[MOST_NODES + 1]){0}, .places = (int32_t[MOST_NODES]){0}};
        qgca_level_of_ball(at.instance, at.spins, MOST_ENUMERATED - 1, &window, &at.graph, &at.rng);
        double before = plain_energy(at.instance, at.spins);
        double change = -level_energy(&at);
        qgca_enumerate_level(&at.graph, &at.rng);
        change += level_energy(&at);
        double told = qgca_ball_apply(at.instance, &window, at.graph.down, at.spins);
        assert_near(told * at.instance->unit, change, tolerance_for(at.instance));
        assert_near(plain_energy(at.instance, at.spins) - before, change,
                    tolerance_for(at.instance));
        free_fixture(&at);
    }
}

static qgca_outcome shrunk(const qgca_instance *instance, const qgca_correlations *guide,
                           const char *words, double ground) {
    qgca_anneal_job job = {instance, guide, .params = params_from(words)};
    job.params.method = "shrink";
    job = annealed(job, 2);
    qgca_outcome found =
        qgca_outcome_of(instance, job.mutations, (size_t)job.params.mutations, ground);
    assert_near(plain_energy(instance, job.best_spins), found.best_energy, 1e-9);
    free_job(&job);
    return found;
}

TEST(matches_enumeration_on_small_graphs) {
    for (int number = 0; number < (SANITIZED ? 2 : 20) * SHAPES * WEIGHTINGS; number++) {
        qgca_instance *instance = small_graph(number, 11 + number % 5);
        double ground = enumerated_ground_energy(instance);
        const char *words =
            number % 3 ? "sweeps=50000 mutations=1" : "sweeps=50000 mutations=2 window=12";
        assert_near(shrunk(instance, NULL, words, ground).best_energy, ground,
                    tolerance_for(instance));
        qgca_instance_free(instance);
    }
}

static double scaled(int64_t k, double weight) {
    return (void)k, weight * 1e-3;
}

/* No count of sweeps that a test could afford lets sa solve these. */
TEST(solves_large_tiles_at_any_scale_and_in_windows) {
    qgca_instance *tiles = generated("generate=tile2d side=64 p1=0 p2=1", 0);
    qgca_instance *small = reweighted(tiles, scaled);
    double ground = qgca_instance_planted_energy(tiles);
    assert_int_equal(shrunk(tiles, NULL, "sweeps=5000 mutations=8", ground).successes, 8);
    assert_int_equal(shrunk(small, NULL, "sweeps=5000 mutations=8", ground * 1e-3).successes, 8);
    double hasty =
        shrunk(tiles, NULL, "sweeps=0 keep=0.2 level_sweeps=2 mutations=4", ground).mean_energy;
    double mended =
        shrunk(tiles, NULL, "sweeps=5000 keep=0.2 level_sweeps=2 window=100 mutations=4", ground)
            .mean_energy;
    assert_true(mended - ground < (hasty - ground) / 2);
    qgca_instance_free(tiles);
    qgca_instance_free(small);
}

/* With the planted state as its guide, the first merge alone solves an instance that is hard. */
TEST(a_guide_steers_the_first_merge) {
    qgca_instance *instance = generated("generate=wishart n=120 alpha=0.2", 0);
    double ground = qgca_instance_planted_energy(instance);
    double *values = kept_for_test(calloc((size_t)instance->m, sizeof *values));
    for (int64_t k = 0; k < instance->m; k++)
        values[k] = 0.5 * instance->planted_spins[instance->edges[k].i] *
                    instance->planted_spins[instance->edges[k].j];
    qgca_correlations *guide = NULL;
    assert_ok(qgca_correlations_create(instance, values, &guide, &last_error));
    assert_int_equal(shrunk(instance, guide, "sweeps=0 keep=0.05 mutations=8", ground).successes,
                     8);
    assert_int_equal(shrunk(instance, NULL, "sweeps=0 keep=0.05 mutations=8", ground).successes, 0);
    qgca_correlations_free(guide);
    qgca_instance_free(instance);
}

/* Fields that are strong enough decide every spin, through a hub too heavy for the lanes. */
TEST(heavy_hubs_and_long_paths_are_solved) {
    enum { NODES = 50000 };
    qgca_edge *edges = kept_for_test(calloc(4 * (size_t)NODES, sizeof *edges));
    for (int32_t arms = 1; arms <= 3; arms += 2) {
        int64_t m = 0;
        double ground = 0;
        for (int32_t node = 0; node < NODES; node++) {
            edges[m++] = (qgca_edge){node, NODES, -7.5};
            for (int32_t step = 1; step <= arms && node + step < NODES; step++)
                edges[m++] = (qgca_edge){node, node + step, 1};
        }
        for (int64_t k = 0; k < m; k++) ground += edges[k].weight;
        qgca_instance *instance = NULL;
        assert_ok(qgca_instance_create(NODES + 1, edges, m, &instance, &last_error));
        assert_int_equal(shrunk(instance, NULL, "sweeps=0 mutations=2", ground).successes, 2);
        qgca_instance_free(instance);
    }
}

/* Long enough to cross and to reheat, in narrow lanes and in wide ones. */
TEST(long_runs_ignore_the_kernel) {
    static const char *const ensembles[] = {"generate=regular n=150 degree=9",
                                            "generate=ea side=5 weights=gaussian"};
    for (size_t k = 0; k < COUNT_OF(ensembles); k++) {
        qgca_instance *instance = generated(ensembles[k], 0);
        qgca_anneal_job job = {instance,
                               .params = params_from("method=shrink sweeps=100000 mutations=4")};
        qgca_anneal_job first = annealed(job, 1);
        for (const char *const *kernel = runnable_kernels(); *kernel; kernel++) {
            job.params.kernel = *kernel;
            job = annealed(job, 3);
            assert_same_mutations(job.mutations, first.mutations, job.params.mutations);
            free_job(&job);
        }
        free_job(&first);
        qgca_instance_free(instance);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(elimination_keeps_every_energy_and_the_ground_state),
        cmocka_unit_test(contraction_keeps_every_energy_and_obeys_its_joins),
        cmocka_unit_test(the_bottom_is_solved_exactly),
        cmocka_unit_test(crossing_is_no_worse_than_either_state),
        cmocka_unit_test(a_window_has_the_energy_changes_of_its_instance),
        cmocka_unit_test(matches_enumeration_on_small_graphs),
        cmocka_unit_test(solves_large_tiles_at_any_scale_and_in_windows),
        scratch_test(a_guide_steers_the_first_merge),
        scratch_test(heavy_hubs_and_long_paths_are_solved),
        cmocka_unit_test(long_runs_ignore_the_kernel),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
