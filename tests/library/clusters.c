/* The cluster kernels against the transcription. They decide several tests at once, so they cannot
 * share its random numbers, and must agree with it in distribution. */
#include <gsl/gsl_cdf.h>
#include <gsl/gsl_statistics_double.h>

#include "anneal/kernels/kernels.h"
#include "anneal/link_rule.h"
#include "anneal/method.h"
#include "support/models.h"
#include "support/transcription.h"

enum { MOST_RUNS = 40000, SMALL = 8 };

/* Some hundreds of comparisons are made. */
#define LEAST_P 1e-5

typedef struct {
    int64_t sweeps; /* 0 stands for a single move */
    int runs;
    double (*p_value)(const qgca_mutation *first, const qgca_mutation *second, int count);
} comparison;

/* Pearson's test on the size, the charge and the fate of a move. */
static double p_of_moves(const qgca_mutation *first, const qgca_mutation *second, int count) {
    enum { CELLS = SMALL * SMALL * 4 };
    double cells[2][CELLS] = {0};
    for (int k = 0; k < 2 * count; k++) {
        const qgca_mutation *move = k < count ? &first[k] : &second[k - count];
        int64_t shape = ((int64_t)move->mean_cluster_size - 1) * SMALL + move->iterations - 1;
        cells[k >= count][4 * shape + (move->acceptance > 0) + (move->best_iteration > 0)]++;
    }
    double chi_squared = 0;
    double used = 0;
    for (int cell = 0; cell < CELLS; cell++) {
        double sum = cells[0][cell] + cells[1][cell];
        if (sum < 20) continue;
        chi_squared += pow(cells[0][cell] - cells[1][cell], 2) / sum;
        used++;
    }
    return gsl_cdf_chisq_Q(chi_squared, used - 1);
}

/* The least over the means of a record's fields. */
static double p_of_means(const qgca_mutation *first, const qgca_mutation *second, int count) {
    enum { FIELDS = 5 };
    static double values[2][MOST_RUNS][FIELDS];
    for (int k = 0; k < 2 * count; k++) {
        const qgca_mutation *run = k < count ? &first[k] : &second[k - count];
        double fields[] = {run->best_energy, (double)run->best_iteration, (double)run->iterations,
                           run->acceptance, run->mean_cluster_size};
        memcpy(values[k >= count][k % count], fields, sizeof fields);
    }
    double least = 1;
    for (int field = 0; field < FIELDS; field++) {
        double difference = 0;
        double variance = 1e-20;
        for (int side = 0; side < 2; side++) {
            difference =
                gsl_stats_mean(&values[side][0][field], FIELDS, (size_t)count) - difference;
            variance += gsl_stats_variance(&values[side][0][field], FIELDS, (size_t)count) / count;
        }
        least = fmin(least, 2 * gsl_cdf_ugaussian_Q(fabs(difference) / sqrt(variance)));
    }
    return least;
}

static void compare(const qgca_instance *instance, const qgca_correlations *guide,
                    const char *words, comparison by) {
    static transcription slow;
    static qgca_mutation expected[MOST_RUNS];
    static qgca_mutation found[MOST_RUNS];
    int8_t best_spins[MOST_NODES];
    int runs = SANITIZED ? by.runs / 20 : by.runs;
    qgca_anneal_job job = {.instance = instance, .guide = guide, .params = params_from(words)};
    job.params.sweeps = by.sweeps;
    qgca_resolve_betas(instance, &job.params);
    const qgca_method *method = NULL;
    anneal_plan plan;
    assert_ok(qgca_plan_job(&job, &method, &plan, &last_error));
    transcribe(&job, &slow);
    if (by.sweeps == 0) plan.budget = slow.budget = 1;
    for (int k = 0; k < runs; k++)
        expected[k] = transcribed_walk(&slow, rng_stream(~plan.key, (uint64_t)k));

    const walk_kernel *kernels[] = {KERNEL_FOR(sparse_cluster, plan.isa),
                                    KERNEL_FOR(dense_cluster, plan.isa)};
    cluster_plan own = qgca_cluster_plan(&plan);
    for (size_t k = 0; k < COUNT_OF(kernels); k++) {
        anneal_batch batch = {0, runs, found, .best_spins = best_spins};
        assert_ok(qgca_walk_batch(&own.common, kernels[k], &batch, &last_error));
        double p = by.p_value(expected, found, runs);
        require(p > LEAST_P, "p = %g for kernel %zu, n = %d, %s", p, k, slow.n, words);
    }
}

static qgca_correlations *noisy_guide(const qgca_instance *instance) {
    double values[MOST_NODES];
    for (int64_t k = 0; k < qgca_instance_m(instance); k++)
        values[k] = k % 9 == 0 ? 0 : sin((double)k) - 0.4 * qgca_instance_edges(instance)[k].weight;
    qgca_correlations *guide = NULL;
    assert_ok(qgca_correlations_create(instance, values, &guide, &last_error));
    return guide;
}

static void compare_every_rule(const char *ensemble, comparison by) {
    static const char *const rules[] = {
        "method=nn link_scale=2",
        "method=nn link_scale=inf coupling_check=on",
        "method=nnn link_scale=inf e=0.7",
        "method=nnn link_scale=5 e=0.5",
        "method=nnn link_scale=3 e=0.8 coupling_check=off",
        "method=nnn link_scale=20 e=0.6 cost_model=size",
        "method=nnn link_scale=0 e=0",
    };
    qgca_instance *instance = generated(ensemble, 0);
    qgca_correlations *guide = noisy_guide(instance);
    compare(instance, NULL, "method=random link_scale=1.5", by);
    for (size_t k = 0; k < COUNT_OF(rules); k++) {
        compare(instance, NULL, rules[k], by);
        compare(instance, guide, rules[k], by);
    }
    qgca_correlations_free(guide);
    qgca_instance_free(instance);
}

TEST(single_moves_agree) {
    comparison by = {0, MOST_RUNS, p_of_moves};
    compare_every_rule("generate=regular n=8 degree=5", by);
    compare_every_rule("generate=regular n=8 degree=4 weights=gaussian", by);
}

TEST(whole_runs_agree) {
    comparison by = {4, 3000, p_of_means};
    compare_every_rule("generate=tile2d side=6", by);
    compare_every_rule("generate=regular n=20 degree=9", by);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(single_moves_agree),
        cmocka_unit_test(whole_runs_agree),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
