/* Studies that grow, and studies in parts. */
#include "config/read.h"
#include "program/support/results.h"
#include "schedule/shard.h"

static const char *study_of(const char *sides, const char *sweeps, int mutations) {
    return write_file("s.yaml",
                      text_of("instances: {generate: tile2d, side: %s, count: 2}\n"
                              "sweeps: %s\nmutations: %d\n"
                              "anneal:\n"
                              "  - {method: [sa, nnn]}\n"
                              "  - {name: twin, method: nnn}\n"
                              "  - {method: nn, guide: sdp, roundings: 8, timed_rounding: on}\n"
                              "sample: {method: cluster, guide: sdp, beta: 0.3, sweeps: 20}\n",
                              sides, sweeps, mutations));
}

/* No two runs of a mutation or a guide take the very same time. */
static void assert_times_are_kept(const char *earlier, const char *dataset) {
    numbers then = numbers_in(earlier, dataset);
    numbers now = numbers_in("r.h5", dataset);
    for (size_t k = 0; k < then.count; k++)
        require(memmem(now.at, now.count * sizeof *now.at, &then.at[k], sizeof *then.at),
                "row %zu of %s ran again", k, dataset);
}

static void assert_widens(const char *earlier) {
    output_of("qgca run s.yaml -o clean.h5 --overwrite");
    output_of("qgca run s.yaml -o r.h5");
    assert_same_results("clean.h5", "r.h5");
    assert_times_are_kept(earlier, "/mutations/cpu_seconds");
    assert_times_are_kept(earlier, "/guides/guide_seconds");
    assert_times_are_kept(earlier, "/chains/cpu_seconds");
    numbers timed = numbers_in("r.h5", "/points/timed_roundings");
    assert_true(timed.at[timed.count - 1] > 0);
}

TEST(a_finished_study_computes_only_what_is_new) {
    study_of("6", "4", 5);
    output_of("qgca run s.yaml -o r.h5; cp r.h5 first.h5");
    assert_contains(shell("qgca run s.yaml -o r.h5").err, "has all of this work");
    output_of("cmp r.h5 first.h5");
    study_of("[4, 6]", "4", 5);
    assert_widens("first.h5");
    assert_exactly(cell("/points/timed_roundings", 15),
                   numbers_in("first.h5", "/points/timed_roundings").at[7]);
    study_of("[4, 6]", "[2, 4]", 70);
    output_of("cp r.h5 second.h5");
    assert_widens("second.h5");
    assert_string_equal(output_of("ls r.*"), "r.h5\n");
}

TEST(a_journal_is_widened_again_and_again) {
    static const char *const sides[] = {"6", "[4, 6]", "[8, 4, 6]"};
    output_of("mkdir r.h5.draft"); /* so that no result can be written */
    for (size_t k = 0; k < COUNT_OF(sides); k++) {
        study_of(sides[k], k ? "[3, 4]" : "4", 3 + (int)k);
        outcome ran = shell("qgca run s.yaml -o r.h5");
        assert_int_equal(ran.status, 1);
        if (k == 1) assert_contains(ran.err, "Resuming, with 30 mutation(s) done");
        if (k == 2) assert_contains(ran.err, "Resuming, with 144 mutation(s) done");
    }
    output_of("rmdir r.h5.draft; qgca run s.yaml -o r.h5; qgca run s.yaml -o clean.h5");
    assert_same_results("clean.h5", "r.h5");
}

TEST(timed_roundings_stay_with_their_points) {
    const char *rest =
        "instances: {generate: tile2d, side: 4}\n"
        "anneal: {method: nn, guide: sdp, timed_rounding: on, sweeps: 50, mutations:";
    write_file("s.yaml", text_of("%s [1, 900]}", rest));
    output_of("qgca run s.yaml -o r.h5");
    write_file("s.yaml", text_of("%s [900, 1], name: renamed}", rest));
    assert_contains(shell("qgca run s.yaml -o r.h5").err, "with 901 mutation(s) done");
    assert_true(cell("/points/timed_roundings", 0) > cell("/points/timed_roundings", 1));
}

TEST(a_result_yields_neither_to_a_damaged_journal_nor_to_a_narrower_study) {
    output_of("v=\"%s/formats/version_3\"; cp \"$v.yaml\" s.yaml; cp \"$v.h5\" r.h5;"
              "head -c -2000 \"$v.journal\" > r.h5.journal; cp r.h5.journal cut",
              DATA_FOLDER);
    const char *kept =
        text_of("with %d mutation", (int)integer_attribute("r.h5", "mutations_done"));
    assert_contains(shell("qgca run s.yaml -o r.h5").err, kept);
    output_of("cp cut r.h5.journal; sed -i 's/sweeps: .2, 3./sweeps: 2/' s.yaml");
    expect_refusal(shell("qgca run s.yaml -o r.h5"), "a setting of 'sa' is gone");
    assert_contains(shell("qgca run s.yaml -o r.h5 --dry-run").err, "a setting of 'sa' is gone");
}

TEST(what_has_changed_is_named_and_never_mixed_in) {
    static const char *const changes[][2] = {
        {"sed -i '2s/[^ ]*$/7/' tile100_1.txt", "the instance tile100_1.txt has changed"},
        {"rm tile100_0.txt", "the instance tile100_0.txt has changed or is gone"},
        {"sed -i '$s/[^ ]*$/0.125/' tile100_1.sdp", "or their guide has changed"},
        {"echo 'seed: 2' >> s.yaml", "another seed"},
        {"sed -i 's/mutations: 8/mutations: 7/' s.yaml", "fewer mutations"},
    };
    for (size_t k = 0; k < (SANITIZED ? 2 : 2 * COUNT_OF(changes)); k++) {
        output_of("rm -rf r.h5*; cp \"%s\"/calibration/tile100_[01].* .", DATA_FOLDER);
        write_file("s.yaml",
                   "instances: {files: '*.txt'}\nmutations: 8\n"
                   "anneal: {method: nn, sweeps: 2, guide: file, guide_file: '{stem}.sdp'}\n");
        shell("%s qgca run s.yaml -o r.h5; rm -rf r.h5.draft", k % 2 ? "mkdir r.h5.draft;" : "");
        const char *before = output_of("cksum r.h5*");
        expect_refusal(shell("%s; qgca run s.yaml -o r.h5", changes[k / 2][0]), changes[k / 2][1]);
        assert_string_equal(output_of("cksum r.h5*"), before);
    }
}

static void run_parts(int first, int count) {
    for (int k = first; k < first + count; k++)
        output_of("qgca run s.yaml --shard %d/%d -o part%d.h5 --threads %d", k, count, k,
                  1 + k % 2);
}

TEST(parts_merge_into_a_direct_run_without_its_files) {
    write_file("s.yaml", varied_study);
    output_of("qgca run s.yaml -o clean.h5");
    for (int count = SANITIZED ? 4 : 1; count <= (SANITIZED ? 4 : 16); count *= 4) {
        run_parts(count == 4 ? 0 : 1, count);
        output_of("mv s.yaml kept; qgca merge $(ls -r part*) -o r.h5 --overwrite; rm part*");
        output_of("mv kept s.yaml");
        assert_same_results("clean.h5", "r.h5");
        assert_string_equal(text_attribute("r.h5", "/", "config"), varied_study);
        assert_int_equal(numbers_in("r.h5", "/ranks/launch").count, count);
    }
    assert_contains(shell("qgca run s.yaml -o r.h5").err, "has all of this work");
}

TEST(a_merged_result_is_widened) {
    study_of("6", "4", 5);
    run_parts(1, 3);
    output_of("qgca merge part* -o r.h5; cp r.h5 merged.h5");
    study_of("6", "[4, 5]", 6);
    assert_widens("merged.h5");
    expect_refusal(shell("qgca run s.yaml --shard 1/3 -o part1.h5"), "only a whole one");
}

/* One method, whose modelled cost is nearly in proportion to its iterations. */
TEST(parts_cost_the_same_even_of_one_point) {
    static const char *const grids[] = {"side: 6}\nmutations: 500\nsweeps: 20",
                                        "side: [4, 12], count: 3}\nsweeps: [20, 100]"};
    for (size_t k = 0; k < COUNT_OF(grids); k++) {
        write_file("s.yaml",
                   text_of("instances: {generate: tile2d, %s\nanneal: {method: nn}\n", grids[k]));
        const double whole = k == 0 ? 500 * 20 * 36 : 64 * 120 * 3 * (16 + 144);
        for (int64_t part = 1; part <= 7; part++) {
            qgca_study study;
            assert_ok(qgca_study_read("s.yaml", NULL, NULL, &study, &last_error));
            assert_ok(qgca_study_take_shard(&study, (shard){part, 7}, &last_error));
            int64_t iterations = 0;
            for (size_t s = 0; s < study.share.count; s++) {
                study_point point = qgca_study_point(&study, study.share.items[s].point);
                iterations += study.share.items[s].count * point.setting->params.sweeps *
                              point.instance->graph->n;
            }
            assert_near((double)iterations * 7 / whole, 1, 0.08);
            qgca_study_free(&study);
        }
    }
}

TEST(merge_refuses_parts_that_do_not_make_a_whole) {
    study_of("4", "4", 2);
    run_parts(1, 3);
    output_of("qgca run s.yaml --shard 2/2 -o half.h5; cp part1.h5 copy.h5; head -c 9000 part3.h5 "
              "> cut.h5");
    output_of("sed s/0.3/0.4/ s.yaml > t.yaml; qgca run t.yaml --shard 3/3 -o foreign.h5");
    output_of("cp \"%s/formats/version_1.h5\" old.h5", DATA_FOLDER);
    static const char *const cases[][2] = {
        {"merge part2.h5 -o r.h5", "2 part(s) missing: 1/3, 3/3"},
        {"merge part?.h5 copy.h5 -o r.h5", "1/3 is repeated: it is in both part1.h5 and copy.h5"},
        {"merge part[12].h5 foreign.h5 -o r.h5", "foreign.h5 is of a different study than part1"},
        {"merge part1.h5 half.h5 -o r.h5", "half.h5 is one of 2 part(s)"},
        {"merge part[12].h5 cut.h5 -o r.h5", "cut.h5: cannot be read"},
        {"merge old.h5 -o r.h5", "old.h5 is no part"},
        {"merge part?.h5 -o copy.h5", "copy.h5 exists"},
        {"merge part?.h5 -o part1.h5 --overwrite", "both a part and the output"},
        {"merge part?.h5", "add -o"},
        {"run s.yaml -o part1.h5", "it was run with --shard 1/3"},
        {"run s.yaml -o old.h5", "old.h5 exists"},
        {"run s.yaml -o r.h5 --shard 4/3", "--shard must be I/N"},
        {"run s.yaml -o r.h5 --shard 3", "--shard must be I/N"},
    };
    for (size_t k = 0; k < COUNT_OF(cases); k += SANITIZED ? 4 : 1)
        expect_refusal(shell("qgca %s", cases[k][0]), cases[k][1]);
    assert_contains(shell("qgca summary part2.h5").err, "part2.h5 is part 2/3");
    assert_string_equal(output_of("ls | grep -c '^r\\|journal' || true"), "0\n");

    write_file("s.yaml",
               "instances: {generate: tile2d, side: 4}\nanneal: {method: sa, sweeps: 1e10}");
    assert_int_equal(shell("qgca run s.yaml --shard 1/1 -o late.h5 --time-limit 0.3").status, 75);
    expect_refusal(shell("qgca merge late.h5 -o r.h5"), "late.h5 is not finished");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        scratch_test(a_finished_study_computes_only_what_is_new),
        scratch_test(a_journal_is_widened_again_and_again),
        scratch_test(timed_roundings_stay_with_their_points),
        scratch_test(a_result_yields_neither_to_a_damaged_journal_nor_to_a_narrower_study),
        scratch_test(what_has_changed_is_named_and_never_mixed_in),
        scratch_test(parts_merge_into_a_direct_run_without_its_files),
        scratch_test(a_merged_result_is_widened),
        scratch_test(parts_cost_the_same_even_of_one_point),
        scratch_test(merge_refuses_parts_that_do_not_make_a_whole),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
