/* `solve` for someone who wants the best cut, `check`, and `shrink` in a study. */
#include "program/support/results.h"

#define TILES "qgca generate tile2d --side 32 --p1 0 --p2 1 -o . >/dev/null; mv tile2d*.txt tiles; "

/* Of class C2, with -4 for each of 512 tiles. */
enum { TILES_GROUND = -2048 };

TEST(auto_finds_what_annealing_cannot_and_check_confirms_it) {
    const char *json =
        output_of(TILES "qgca solve tiles --method auto --time-limit 2 --threads 2 -o best --json");
    assert_exactly(json_number(json, "best_energy"), TILES_GROUND);
    assert_contains(json, "\"chosen_method\": \"shrink\"");
    assert_exactly(json_number(json, "cut_short"), 0);
    const char *checked = output_of("qgca check tiles best --json");
    assert_exactly(json_number(checked, "energy"), TILES_GROUND);
    const char *cut = output_of("awk 'NR == FNR { x[NR] = $1; next } FNR > 1 && x[$1] != x[$2] { "
                                "cut += $3 } END { print cut }' best tiles");
    assert_exactly(json_number(checked, "cut"), strtod(cut, NULL));
    assert_contains(output_of("qgca solve tiles --method auto --time-limit 0.2"),
                    "auto         chose ");
}

/* None of these budgets could be waited for. */
TEST(a_target_a_limit_or_a_signal_ends_the_search) {
    const char *stop = text_of("--target-energy %d --stop-at-target on --json", TILES_GROUND);
    const char *json =
        output_of(TILES "qgca solve tiles --method shrink --sweeps 1e10 --mutations 4 %s", stop);
    assert_exactly(json_number(json, "successes"), 4);
    assert_exactly(
        json_number(output_of("qgca solve tiles --method auto --time-limit 1e5 %s", stop),
                    "best_energy"),
        TILES_GROUND);
    json = output_of("qgca solve tiles --method shrink --level-sweeps 1e9 --time-limit 0.2 --json");
    assert_true(json_number(json, "best_energy") < 0.5 * TILES_GROUND);
    outcome ran =
        shell("timeout --foreground --preserve-status -s INT 1 \"$QGCA\" solve tiles --method auto "
              "--time-limit 1e5 --json");
    assert_int_equal(ran.status, 75);
    assert_exactly(json_number(ran.out, "best_energy"), TILES_GROUND);
}

/* 2 x0 - 3 x5 - x9 + 4 x5 x9 - 3 x0 x5. */
TEST(solutions_are_in_the_users_variables) {
    write_file("q", "# vartype=BINARY\n0 0 2\n5 5 -3\n9 9 -1\n5 9 4\n0 5 -3\n");
    output_of("qgca solve q --method shrink -o best");
    assert_string_equal(read_file("best"), "1\n1\n0\n");
    static const char *const spellings[] = {"1\n0\n1\n", "1 -1 +1", "x\r\n1.0,0,1\r\n", "101\n"};
    for (size_t k = 0; k < COUNT_OF(spellings); k++) {
        write_file("other", spellings[k]);
        assert_exactly(json_number(output_of("qgca check q other --json"), "objective"), 1);
    }
}

TEST(bad_solutions_and_flags_are_refused) {
    write_file("g", "1 2 1\n2 3 1\n1 3 1\n");
    static const char *const files[][2] = {
        {"1\n-1\n", "only 2 values"},     {"1 1\n1 1\n", "s:2: more values than the problem's 3"},
        {"1\n2\n1\n", "s:2: '2' is not"}, {"1\n0\n-1\n", "s:3: it has both 0 and -1"},
        {"01 0 1\n", "s:1: '01' is not"},
    };
    for (size_t k = 0; k < COUNT_OF(files); k++) {
        write_file("s", files[k][0]);
        expect_refusal(shell("qgca check g s"), files[k][1]);
    }
    write_file("s.yaml", "instances: {files: g}\nanneal: {method: auto}\n");
    static const char *const commands[][2] = {
        {"check g", "two files"},
        {"solve g -o s", "s exists"},
        {"solve g -o g --overwrite", "both the instance and the output"},
        {"solve g --method auto", "needs a --time-limit"},
        {"solve g --method auto --time-limit 1 --sweeps 5", "its own sweeps"},
        {"solve g --stop-at-target on", "needs a target_energy"},
        {"run s.yaml -o r.h5", "s.yaml:2: the method auto is only for 'solve"},
    };
    for (size_t k = 0; k < COUNT_OF(commands); k++)
        expect_refusal(shell("qgca %s", commands[k][0]), commands[k][1]);
}

/* Instances of several sizes take turns in each thread's memory. */
TEST(a_study_of_shrink_ignores_the_layout) {
    write_file(
        "s.yaml",
        "instances: [{generate: ea, dimension: [2, 3], side: [4, 7]}, {generate: sk, n: 30}]\n"
        "find_reference: off\nmutations: 5\nsweeps: [0, 3000]\n"
        "anneal: {method: shrink, guide: [couplings, sdp], window: [auto, 20]}\n");
    output_of("qgca run s.yaml -o a.h5 --threads 1 --kernel portable");
    output_of("on_ranks 2 qgca run s.yaml -o r.h5 --threads 2");
    assert_same_results("a.h5", "r.h5");
    assert_contains(output_of("qgca summary r.h5 --csv"), ",level_sweeps,keep,window\n");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        scratch_test(auto_finds_what_annealing_cannot_and_check_confirms_it),
        scratch_test(a_target_a_limit_or_a_signal_ends_the_search),
        scratch_test(solutions_are_in_the_users_variables),
        scratch_test(bad_solutions_and_flags_are_refused),
        scratch_test(a_study_of_shrink_ignores_the_layout),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
