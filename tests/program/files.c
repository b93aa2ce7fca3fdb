/* Users' files through the commands and studies, and answers in their own terms. */
#include "program/support/results.h"

/* 2 x0 - 3 x5 - x9 + 4 x5 x9 - 3 x0 x5 is least, at -4, for x = (1, 1, 0). */
static const char qubo[] = "# vartype=BINARY\n0 0 2\n5 5 -3\n9 9 -1\n5 9 4\n0 5 -3\n";

TEST(answers_are_in_the_users_variables) {
    write_file("q", qubo);
    static const char *const commands[] = {"solve", "exact"};
    for (size_t k = 0; k < COUNT_OF(commands); k++) {
        const char *json = output_of("qgca %s q --json", commands[k]);
        assert_exactly(json_number(json, "best_objective"), -4);
        assert_contains(json, "\"solution\": {\"0\": 1, \"5\": 1, \"9\": 0}");
        assert_contains(output_of("qgca %s q", commands[k]), "-4, minimised over 3 bits");
    }
    write_file("g", "from,to\n\"say \"\"a\"\"\",b\nb,=c\n");
    const char *json = output_of("gzip < g | qgca exact /dev/stdin --json");
    assert_exactly(json_number(json, "say \\\"a\\\""), -json_number(json, "b"));
    assert_exactly(json_number(json, "=c"), -json_number(json, "b"));
    assert_contains(shell("tail -n +2 q > r; qgca solve r").err, "biqmac-qubo");
    assert_contains(output_of("qgca solve r --format dimod-binary"), "objective    -4");
}

TEST(a_study_keeps_objectives_and_names) {
    output_of("printf '%s' | tail -n +2 | gzip > q.coo.gz", qubo);
    write_file("best.csv", "file,objective,kind\nq,-4,proven\n");
    write_file("s.yaml",
               "anneal:\n  - &usual {method: sa, sweeps: 50}\n  - {<<: *usual, method: nn}\n"
               "instances:\n  - {generate: tile2d, side: 4}\n"
               "  - {files: q.coo.gz, format: dimod-binary, references: best.csv}\n");
    output_of(
        "for k in 1 2; do qgca run s.yaml --shard $k/2 -o $k.h5; done; qgca merge ?.h5 -o r.h5");
    assert_exactly(cell("/settings/sweeps", 1), 50);
    assert_exactly(cell("/points/best_objective", 0), cell("/points/best_cut", 0));
    assert_exactly(cell("/points/best_objective", 3), -4);
    assert_exactly(cell("/instances/given_energy", 1), cell("/points/best_energy", 3));
    assert_exactly(cell("/instances/variables", 1), 3);
    assert_string_equal(text_cell("/names/name", (size_t)cell("/instances/first_name", 1) + 2),
                        "9");
    assert_contains(output_of("qgca summary r.h5 --csv | tail -1"), ",-4,");
}

TEST(a_folder_brings_its_ground_energies) {
    output_of("qgca generate tile2d --side 4 --count 2 -o sets/ours; mkdir sets/chook");
    write_file("sets/chook/a_inst_1.txt", "0\t1\t-2\r\n1\t2\t1\r\n");
    write_file("sets/chook/gs_energies.txt", "a_inst_1.txt\t-3.0e+00\r\n");
    static const char *const patterns[] = {"[sets/chook, sets/ours/]", "sets/*/*", "sets/*/"};
    for (size_t k = 0; k < COUNT_OF(patterns); k++) {
        write_file("s.yaml", text_of("instances:\n  files: %s\nanneal: {method: sa}", patterns[k]));
        output_of("qgca run s.yaml -o r.h5 --overwrite");
        assert_int_equal(numbers_in("r.h5", "/instances/n").count, 3);
        assert_exactly(cell("/instances/given_energy", 0), -3);
        assert_exactly(cell("/instances/given_energy", 2), -40);
        assert_string_equal(text_cell("/instances/reference_kind", 0), "planted");
    }
}

TEST(studies_past_the_limits_are_refused) {
    static const char *const cases[][2] = {
        {"printf 'anneal: '; printf '[%.0s' $(seq 5000)", "s.yaml:1: nested more than 32 deep"},
        {"printf 'seed: &s 1\\ne: ['; printf '*s,%.0s' $(seq 10001)", "s.yaml:2: more than 10000"},
        {"echo 'anneal: &a {<<: [*a, *a]}'", "s.yaml:1: '<<' merges more than 32"},
        {"v=$(seq -s, 1001); echo \"anneal: {method: sa, sweeps: [$v], seed: [$v]}\"",
         "s.yaml:1: the grid has more than 1000000 settings"},
        {"head -c 17000000 /dev/zero | gzip -1", "s.yaml: it is larger than the limit of 16 MiB"},
    };
    for (size_t k = 0; k < COUNT_OF(cases) - SANITIZED * 2; k++)
        expect_refusal(shell("(%s) > s.yaml; qgca run s.yaml --dry-run", cases[k][0]), cases[k][1]);
}

TEST(solve_gives_its_best_at_a_limit_or_a_signal) {
    output_of("qgca generate tile2d --side 8 -o .; mv tile2d* g");
    static const char *const methods[] = {"sa", "sa --order random", "nnn"};
    for (size_t k = 0; k < COUNT_OF(methods); k++) {
        const char *json = output_of("qgca solve g --method %s --sweeps 1e10 --mutations 1000 "
                                     "--time-limit 0.1 --target-energy -160 --json",
                                     methods[k]);
        assert_exactly(json_number(json, "cut_short"), 1);
        assert_in_range(json_number(json, "mutations"), 1, 999);
        assert_true(json_number(json, "best_energy") < -60);
        assert_null(strstr(json, "tts"));
    }
    write_file("q", qubo);
    const char *filled = output_of("qgca solve q --time-limit 1 --threads 1 --json");
    assert_exactly(json_number(filled, "best_objective"), -4);
    assert_true(json_number(filled, "sweeps") > 1);

    /* The mask of caught signals tells when the annealing has begun. */
    outcome ran = shell("\"$QGCA\" solve g --sweeps 1e10 & p=$!\n"
                        "until grep -q 'SigCgt:.*4..2$' /proc/$p/status; do sleep 0.01; done\n"
                        "kill -INT $p; wait $p");
    assert_int_equal(ran.status, 75);
    assert_contains(ran.out, "best energy  -");
    assert_int_equal(shell("qgca sample g --beta 1 --sweeps 1e10 --time-limit 0.1").status, 75);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        scratch_test(answers_are_in_the_users_variables),
        scratch_test(a_study_keeps_objectives_and_names),
        scratch_test(a_folder_brings_its_ground_energies),
        scratch_test(studies_past_the_limits_are_refused),
        scratch_test(solve_gives_its_best_at_a_limit_or_a_signal),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
