/* The analysis behind `fit`, on synthetic input whose exponents are known. */
#include <gsl/gsl_cdf.h>
#include <gsl/gsl_randist.h>

#include "analyse/fit.h"
#include "base/rng.h"
#include "support/models.h"
#include "support/scratch.h"

enum { BUDGETS = 9, NAMES = 2 };
static const int64_t sizes[] = {36, 64, 100, 144, 196};

typedef struct {
    size_t size_count, instances, names;
    int64_t mutations;
    size_t first_budget, budgets; /* of 4, 8, ..., 1024 sweeps */
    double spread;                /* of log difficulty over instances */
    double bend;                  /* of the law, away from a power */
} design;

static const design usual = {COUNT_OF(sizes), 20, 1, 100, 0, BUDGETS, 0.5, 0};

/* Where x is the budget over the instance's difficulty, -ln(1 - p) = x^2 / (1 + x^2), so the TTS is
 * least at x = 1. The median difficulty is n^2.5 / 8 iterations; the second name's is a third. */
static double success_rate(design plan, int64_t n, size_t name, double luck, double iterations) {
    double bent = plan.bend * pow(log((double)n / 100), 2);
    double difficulty = pow((double)n, 2.5) / 8 * exp(plan.spread * luck + bent) / (name ? 3 : 1);
    return -expm1(-1 / (1 + pow(difficulty / iterations, 2)));
}

typedef struct {
    setting_row settings[NAMES][BUDGETS];
    fit_input input;
    fit_request request;
    fit_report report;
} trial;

static void add_cells(trial *made, design plan, int64_t n, size_t instance, gsl_rng *rng) {
    double luck = gsl_ran_gaussian(rng, 1);
    for (size_t setting = 0; setting < plan.names * BUDGETS; setting++) {
        if (setting % BUDGETS - plan.first_budget >= plan.budgets) continue;
        fit_cell cell = {0, setting / BUDGETS, n, setting, instance, .is_proven = true};
        double iterations = (double)(made->input.settings.items[setting]->params.sweeps * n);
        double rate = success_rate(plan, n, cell.name, luck, iterations);
        for (int half = 0; half < 2; half++) {
            int64_t count = (plan.mutations + 1 - half) / 2;
            cell.halves[half] = (mutation_sums){count, gsl_ran_binomial(rng, rate, (unsigned)count),
                                                .iterations = (double)count * iterations};
        }
        assert_ok(PUSH(made->input.cells, cell, &last_error));
    }
}

static trial *drawn(design plan, uint64_t seed) {
    trial *made = NULL;
    assert_ok(ALLOCATE(made, 1, &last_error));
    made->input.costs = 1;
    assert_ok(qgca_strings_add(&made->input.families, NULL, &last_error, "synthetic"));
    setting_row row = {.params = qgca_params_default()};
    for (size_t k = 0; k < (size_t)NAMES * BUDGETS; k++) {
        row.name = k < BUDGETS ? "slow" : "fast";
        row.params.sweeps = (int64_t)4 << k % BUDGETS;
        made->settings[k / BUDGETS][k % BUDGETS] = row;
        assert_ok(
            PUSH(made->input.settings, &made->settings[k / BUDGETS][k % BUDGETS], &last_error));
    }
    qgca_rng stream = rng_stream(seed, 0);
    gsl_rng rng = qgca_rng_for_gsl(&stream);
    for (size_t k = 0; k < plan.size_count * plan.instances; k++)
        add_cells(made, plan, sizes[k / plan.instances], k, &rng);
    qgca_fit_input_merge(&made->input);
    return made;
}

static trial *analysed(trial *made, const char *words) {
    qgca_params params = params_from(text_of("resamples=300 threads=1 %s", words));
    assert_ok(qgca_request_parse(&params, &made->request, &last_error));
    assert_ok(qgca_fit_analyse(&made->input, &made->request, &made->report, &last_error));
    return made;
}

static void discard(trial *made) {
    qgca_fit_report_free(&made->report);
    qgca_request_free(&made->request);
    qgca_fit_input_free(&made->input);
    free(made);
}

static bool covers(qgca_interval interval, double truth) {
    return interval.low <= truth && truth <= interval.high;
}

static void assert_coverage(design plan, const char *words) {
    enum { TRIALS = 300, BEST = 0, HELD, GAIN, SPEEDUP, MISFIT, COUNTS };
    int counts[COUNTS] = {0};
    plan.names = NAMES;
    for (int seed = 0; seed < TRIALS; seed++) {
        trial *made = analysed(drawn(plan, (uint64_t)seed), text_of("seed=%d %s", seed, words));
        const choice_fit *by = made->report.fits.items[1].by;
        counts[BEST] += covers(by[BEST_OF_GRID].laws[QGCA_POWER_LAW].exponent, 2.5);
        counts[HELD] += covers(by[HELD_OUT].laws[QGCA_POWER_LAW].exponent, 2.5);
        counts[GAIN] += covers(by[BEST_OF_GRID].exponent_gain, 0);
        counts[SPEEDUP] += covers(made->report.sizes.items[7].by[BEST_OF_GRID].speedup, 3);
        counts[MISFIT] += strstr(by[BEST_OF_GRID].flags, "misfit") != NULL;
        discard(made);
    }
    printf("of %d trials: %d, %d held out, %d gains, %d speed-ups, %d misfits\n", TRIALS,
           counts[BEST], counts[HELD], counts[GAIN], counts[SPEEDUP], counts[MISFIT]);
    for (int k = BEST; k <= HELD; k++) assert_in_range(counts[k], 0.90 * TRIALS, 0.99 * TRIALS);
    for (int k = GAIN; k <= SPEEDUP; k++) assert_true(counts[k] >= 0.90 * TRIALS);
    assert_true(counts[MISFIT] <= 0.03 * TRIALS);
}

TEST(intervals_cover_a_known_exponent) {
    if (SANITIZED) skip();
    assert_coverage(usual, "");
    design paper = usual;
    paper.instances = 10;
    paper.mutations = 50;
    assert_coverage(paper, "");
}

TEST(pairing_narrows_a_speedup) {
    design plan = usual;
    plan.names = NAMES;
    plan.spread = 1;
    plan.mutations = 100000;
    trial *made = analysed(drawn(plan, 1), "");
    const size_optimum *fast = made->report.sizes.items[7].by;
    assert_true(fast->speedup.high / fast->speedup.low < sqrt(fast->tts.high / fast->tts.low));
    assert_true(isnan(made->report.sizes.items[2].by->speedup.value));
    discard(made);
}

/* With equal settings and few mutations, the best of the grid is pure luck. */
TEST(holding_out_removes_the_flattery) {
    double logs[CHOICE_KINDS] = {0};
    const int trials = SANITIZED ? 20 : 100;
    for (int seed = 0; seed < trials; seed++) {
        design plan = {1, 1, 1, 80, 0, BUDGETS, 0, 0};
        trial *made = drawn(plan, 0);
        qgca_rng stream = rng_stream((uint64_t)seed, 1);
        gsl_rng rng = qgca_rng_for_gsl(&stream);
        for (size_t k = 0; k < 2 * made->input.cells.count; k++)
            made->input.cells.items[k / 2].halves[k % 2] =
                (mutation_sums){40, gsl_ran_binomial(&rng, 0.5, 40), .iterations = 40};
        const size_row *row = analysed(made, "")->report.sizes.items;
        for (choice_kind choice = 0; choice < CHOICE_KINDS; choice++)
            logs[choice] += log(row->by[choice].tts.value / log2(100)) / trials;
        discard(made);
    }
    assert_true(logs[BEST_OF_GRID] < -0.18);
    assert_near(logs[HELD_OUT], 0, 0.7 / sqrt(trials));
}

TEST(edges_and_bends_are_flagged) {
    design narrow = usual;
    narrow.first_budget = 4;
    narrow.budgets = 2;
    narrow.mutations = 10000;
    trial *made = analysed(drawn(narrow, 1), "");
    assert_string_equal(made->report.sizes.items[0].by->extend, "lower sweeps");
    assert_string_equal(made->report.sizes.items[4].by->extend, "raise sweeps");
    assert_string_equal(made->report.sizes.items[4].by->setting, "sweeps=128");
    assert_contains(made->report.fits.items->by->flags, "edge");
    discard(made);

    design bent = usual;
    bent.bend = 0.8;
    bent.spread = 0.1;
    made = analysed(drawn(bent, 1), "");
    assert_string_equal(made->report.fits.items->by->flags, "misfit drift");
    discard(made);

    made = analysed(drawn(bent, 1), "exclude_sizes=36,slow:64");
    assert_int_equal(made->report.fits.items->by->sizes, 3);
    assert_near(made->report.fits.items->by->laws->exponent.value, 2.5 + 0.8 * log(1.96), 0.25);
    discard(made);
}

static trial *with_successes(size_t size_count, size_t instances, size_t solved) {
    trial *made = drawn((design){size_count, instances, 1, 50, 0, 1, 0, 0}, 1);
    for (size_t k = 0; k < 2 * made->input.cells.count; k++)
        made->input.cells.items[k / 2].halves[k % 2].successes =
            k / 2 % instances < solved ? 25 : 0;
    return analysed(made, "resamples=20000");
}

TEST(p_of_1_is_one_run) {
    trial *made = with_successes(3, 4, 4);
    assert_exactly(made->report.sizes.items->by->tts.value, 4 * 36);
    assert_exactly(made->report.sizes.items->by->tts.low, 4 * 36);
    const qgca_scaling *power = made->report.fits.items->by->laws;
    assert_near(power->exponent.value, 1, 1e-12);
    assert_near(power->prefactor, 4, 1e-10);
    assert_near(power->r_squared, 1, 1e-12);
    assert_exactly(power->p_value, 1);
    assert_string_equal(made->report.sizes.items->by->extend, "vary sweeps");
    discard(made);
}

TEST(p_of_0_is_a_bound_and_is_never_dropped) {
    trial *made = with_successes(3, 1, 0);
    qgca_interval tts = made->report.sizes.items->by->tts;
    assert_true(isinf(tts.value) && isinf(tts.high));
    double likeliest = gsl_cdf_beta_Pinv(0.975, 0.5, 50.5);
    assert_near(tts.low / (4 * 36 * log(0.01) / log1p(-likeliest)), 1, 0.04);
    assert_int_equal(made->report.fits.count, 0);
    discard(made);

    for (size_t solved = 2; solved <= 3; solved++) {
        made = with_successes(1, 5, solved);
        assert_exactly(made->report.sizes.items->by->tts.value, solved == 3 ? 4 * 36 : INFINITY);
        assert_true(made->report.sizes.items->by->tts.high > 100 * 4 * 36);
        discard(made);
    }
}

TEST(one_instance_has_the_beta_interval_and_one_size_no_fit) {
    trial *made = drawn((design){1, 1, 1, 50, 0, 1, 0, 0}, 1);
    for (int half = 0; half < 2; half++) made->input.cells.items->halves[half].successes = 5;
    qgca_interval tts =
        analysed(made, "resamples=20000 confidence=0.9")->report.sizes.items->by->tts;
    const double rates[] = {0.2, gsl_cdf_beta_Pinv(0.975, 10.5, 40.5),
                            gsl_cdf_beta_Pinv(0.025, 10.5, 40.5)};
    const double found[] = {tts.value, tts.low, tts.high};
    for (size_t k = 0; k < COUNT_OF(rates); k++)
        assert_near(found[k] / (4 * 36 * log(0.1) / log1p(-rates[k])), 1, k ? 0.02 : 1e-12);
    assert_int_equal(made->report.fits.count, 0);
    assert_contains(made->report.warnings.items[0],
                    "needs at least 3 sizes with a finite TTS, and has 1");
    discard(made);

    made = analysed(drawn((design){1, 1, 1, 1, 0, 1, 0, 0}, 1), "");
    assert_true(isnan(made->report.sizes.items->by[HELD_OUT].tts.value));
    discard(made);
}

TEST(the_root_law_and_quantiles_are_exact) {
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
        scratch_test(intervals_cover_a_known_exponent),
        scratch_test(pairing_narrows_a_speedup),
        scratch_test(holding_out_removes_the_flattery),
        scratch_test(edges_and_bends_are_flagged),
        scratch_test(p_of_1_is_one_run),
        scratch_test(p_of_0_is_a_bound_and_is_never_dropped),
        scratch_test(one_instance_has_the_beta_interval_and_one_size_no_fit),
        scratch_test(the_root_law_and_quantiles_are_exact),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
