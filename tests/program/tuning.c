/* Studies with `tune`, through the program. */
#include "base/rng.h"
#include "program/support/results.h"

static const char study[] =
    "instances:\n  - {generate: tile2d, side: [4, 6], count: 3}\n"
    "  - {generate: regular, n: 20, degree: 3, count: 2}\n"
    "tune_by: iterations\nsweeps: tune\nanneal:\n  - {name: given, method: nn, guide: qaoa, "
    "sweeps: 3}\n"
    "  - {name: x, method: [sa, nnn], beta_final: tune}\n"
    "  - {method: nn, guide: sdp, sdp_sweeps: 5, guide_draws: 2, link_scale: {tune: [1, 50]}}\n";

static void run_undisturbed(void) {
    write_file("s.yaml", study);
    output_of("qgca run s.yaml -o clean.h5 --threads 1");
}

/* The tuned rows, less their times. */
static const char *tuned_rows(const char *path) {
    return output_of(
        "qgca summary %s --csv | tail -n +2 | grep ,tuned, | cut -d, -f1,26-51,56-59 | sort", path);
}

TEST(any_layout_gives_the_same_result) {
    run_undisturbed();
    output_of("on_ranks 3 qgca run s.yaml -o r.h5 --threads 2 --kernel portable");
    assert_same_results("clean.h5", "r.h5");
    assert_contains(shell("qgca run s.yaml -o r.h5").err, "has all of this work");
}

TEST(only_fresh_runs_on_the_studys_instances_count) {
    run_undisturbed();
    const char *csv = "qgca summary clean.h5 --csv | tail -n +2";
    assert_string_equal(output_of("%s | grep ,search, | grep -vc _search_ || true", csv), "0\n");
    assert_string_equal(output_of("%s | grep -c ,tuned,", csv), "24\n"); /* 8 x (1 + 2 draws) */
    assert_string_equal(output_of("%s | grep _search_ | grep -vc ,search, || true", csv), "0\n");
    output_of("cp clean.h5 r.h5; qgca fit r.h5");
    const size_t second_name = 4 * 2;
    assert_string_equal(text_cell("/fit/sizes/name", second_name), "x");
    assert_exactly(cell("/fit/sizes/instances", second_name), 3);
    assert_exactly(cell("/fit/sizes/settings", second_name), 1);
    assert_contains(text_cell("/fit/sizes/setting", second_name), " beta_final=");
    assert_string_equal(text_cell("/fit/sizes/extend", second_name), "");
}

/* Each is a SIGKILL, once the journal has grown to a seeded size. */
TEST(twenty_kills_change_nothing) {
    run_undisturbed();
    const char *whole =
        output_of("mkdir w.h5.draft; qgca run s.yaml -o w.h5; stat -c %%s w.h5.journal");
    qgca_rng rng = rng_stream(1, 0);
    int kills = SANITIZED ? 3 : 20;
    for (int kill = 0; kill < kills; kill++) {
        double size = strtod(whole, NULL) * 0.8 * (kill + unit_interval(rng_next(&rng))) / kills;
        outcome ran =
            shell("\"$QGCA\" run s.yaml -o r.h5 --threads %d & until [ $(stat -c %%s r.h5.journal "
                  "|| echo -1) -gt %.0f ] || [ -e r.h5 ]; do :; done; kill -9 $!; wait $!",
                  1 + kill % 2, size);
        assert_int_equal(ran.status, 128 + 9);
    }
    assert_contains(output_of("qgca summary r.h5"), "given");
    output_of("qgca run s.yaml -o r.h5");
    assert_same_results("clean.h5", "r.h5");
}

TEST(a_stopped_search_goes_on_from_its_partial_result) {
    run_undisturbed();
    assert_int_equal(shell("qgca run s.yaml -o r.h5 --time-limit 0.15").status, 75);
    output_of("rm -f r.h5.journal; qgca run s.yaml -o r.h5");
    assert_same_results("clean.h5", "r.h5");
}

TEST(a_raised_cap_goes_on_to_the_same_answer) {
    run_undisturbed();
    outcome ran = shell("qgca run s.yaml -o r.h5 --set core_hours=5e-5");
    expect_success(ran);
    assert_contains(ran.err, "did not fit in core_hours, and would take");
    assert_contains(shell("qgca run s.yaml -o r.h5").err, "Resuming");
    assert_string_equal(tuned_rows("r.h5"), tuned_rows("clean.h5"));
}

TEST(a_changed_study_reports_only_its_own_winners) {
    const char *head =
        "instances: {generate: tile2d, side: 6, count: 3}\ntune_by: iterations\nanneal: ";
    static const char *const entries[] = {"sweeps: tune", "sweeps: {tune: [1, 4]}", "sweeps: tune"};
    for (size_t k = 0; k < COUNT_OF(entries); k++) {
        write_file("s.yaml", text_of("%s{method: sa, %s}\n", head, entries[k]));
        output_of("qgca run s.yaml -o r.h5 && qgca run s.yaml -o fresh.h5 --overwrite");
        assert_string_equal(output_of("qgca fit r.h5 --csv | grep ,iterations,"),
                            output_of("qgca fit fresh.h5 --csv | grep ,iterations,"));
    }
}

TEST(a_size_that_is_not_solved_is_a_bound_and_the_last) {
    write_file(
        "s.yaml",
        "instances: {generate: tile2d, side: [20, 22], count: 2}\ncore_hours: 0.002\n"
        "anneal: {method: sa, order: random, beta_final: 0.2, beta_start: 0.1, sweeps: tune}\n");
    outcome ran = shell("qgca run s.yaml -o r.h5");
    assert_contains(ran.err,
                    "n = 400 was not solved, and is a bound; these sizes were not tried: 484");
    output_of("qgca fit r.h5");
    assert_exactly(cell("/fit/sizes/tts", 0), INFINITY);
    assert_int_equal(numbers_in("r.h5", "/fit/sizes/n").count, 4);
}

TEST(a_file_and_its_guide_tune_and_a_bound_is_an_edge) {
    output_of("mv $(qgca generate tile2d --side 8 -o .) tile; qgca guide tile --guide sdp > z");
    write_file("s.yaml", "instances: {files: tile}\ntune_by: iterations\nanneal:\n"
                         "  - {method: nn, guide: file, guide_file: z, sweeps: tune, link_scale: "
                         "{tune: [0.1, 2]}}\n");
    output_of("qgca run s.yaml -o r.h5; qgca fit r.h5");
    assert_string_equal(text_cell("/fit/sizes/extend", 0), "raise link_scale");
}

TEST(the_stored_files_of_a_tuned_study_open_and_resume) {
    output_of("cp \"%s\"/formats/version_4_tuned.* . && mv version_4_tuned.journal r.h5.journal",
              DATA_FOLDER);
    assert_has_csv("version_4_tuned.h5", "version_4_tuned.csv");
    assert_contains(shell("qgca run version_4_tuned.yaml -o r.h5").err, "Resuming");
    assert_same_results("version_4_tuned.h5", "r.h5");
    assert_contains(
        shell("qgca run version_4_tuned.yaml -o version_4_tuned.h5 --set core_hours=1").err,
        "Resuming");
}

TEST(impossible_combinations_are_skipped) {
    write_file("s.yaml", "instances: {generate: regular, n: [7, 8], degree: 3}\nsweeps: 1\n"
                         "anneal: {method: sa, beta_start: [1, 3], beta_final: [2, 4]}\n");
    outcome ran = shell("qgca run s.yaml --dry-run");
    assert_contains(expect_success(ran), "grid points  3\n");
    assert_contains(ran.err, "s.yaml:3: 1 of 4 combinations are impossible, and are skipped");
    assert_contains(ran.err, "n * degree must be even");
}

TEST(refuses_what_cannot_be_tuned) {
    static const char *const cases[][2] = {
        {"anneal: {method: sa, mutations: tune}", "s.yaml:2: mutations must be a whole number"},
        {"anneal: {method: sa, sweeps: {tune: [9, 3]}}",
         "s.yaml:2: sweeps needs a lower and a higher"},
        {"anneal: {method: sa, sweeps: {tune: 3}}", "sweeps needs a lower and a higher"},
        {"anneal: {method: nnn, e: {tune: [0, 2]}}", "e must be a number from 0 to 1"},
        {"anneal: {method: nn, guide: [couplings, thermal]}", "beta_s must be given"},
        {"sweeps: tune\nsample: {method: single, beta: 1}", "s.yaml:3: a sampler cannot tune"},
        {"quantile: 2\nanneal: {method: sa, sweeps: tune}",
         "s.yaml:2: quantile must be one number"},
        {"find_reference: off\nanneal: {method: sa, sweeps: tune}", "tune needs a reference"},
    };
    for (size_t k = 0; k < COUNT_OF(cases); k++) {
        write_file("s.yaml", text_of("instances: {generate: sk, n: 8}\n%s\n", cases[k][0]));
        expect_refusal(shell("qgca run s.yaml --dry-run"), cases[k][1]);
    }
    write_file("s.yaml", study);
    expect_refusal(shell("qgca run s.yaml -o r.h5 --shard 1/2"), "cannot be cut into parts");
    assert_contains(output_of("qgca run s.yaml --dry-run --set given.sweeps=tune"),
                    "tuning       4 entries");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        scratch_test(any_layout_gives_the_same_result),
        scratch_test(only_fresh_runs_on_the_studys_instances_count),
        scratch_test(twenty_kills_change_nothing),
        scratch_test(a_stopped_search_goes_on_from_its_partial_result),
        scratch_test(a_raised_cap_goes_on_to_the_same_answer),
        scratch_test(a_changed_study_reports_only_its_own_winners),
        scratch_test(a_size_that_is_not_solved_is_a_bound_and_the_last),
        scratch_test(a_file_and_its_guide_tune_and_a_bound_is_an_edge),
        scratch_test(the_stored_files_of_a_tuned_study_open_and_resume),
        scratch_test(impossible_combinations_are_skipped),
        scratch_test(refuses_what_cannot_be_tuned),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
