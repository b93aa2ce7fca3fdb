/* What `run` writes, and what `summary` makes of it. */
#include "program/support/results.h"

#include "support/models.h"

static const char study[] = "instances:\n"
                            "  - {generate: tile2d, side: 4, count: 2}\n"
                            "  - {generate: regular, n: 14, degree: 5, weights: gaussian}\n"
                            "mutations: 3000\n"
                            "sweeps: [1, 6]\n"
                            "anneal: [{method: sa}, {method: nnn, mutations: 70}]\n";

static void run(const char *text) {
    write_file("s.yaml", text);
    output_of("qgca run s.yaml -o r.h5");
}

static void check_point(int point, const qgca_instance *instance, double ground) {
    const double *energies = numbers_in("r.h5", "/mutations/best_energy").at +
                             (int)cell("/points/first_mutation", point);
    double count = cell("/settings/mutations", cell("/points/setting", point));
    double successes = 0;
    double lowest = INFINITY;
    for (int k = 0; k < count; k++) {
        successes += energies[k] < ground + 1e-9;
        lowest = fmin(lowest, energies[k]);
    }
    assert_exactly(cell("/points/successes", point), successes);
    assert_exactly(cell("/points/best_energy", point), lowest);
    double runs = successes > 0 ? fmax(1, log(0.01) / log(1 - successes / count)) : INFINITY;
    assert_near(cell("/points/tts_iterations", point),
                runs * cell("/points/mean_iterations", point), 1e-6);
    assert_near(cell("/points/tts_seconds", point), runs * cell("/points/mean_cpu_seconds", point),
                1e-9);

    int8_t spins[16];
    for (int i = 0; i < qgca_instance_n(instance); i++)
        spins[i] = (int8_t)cell("/states/spin", cell("/points/first_spin", point) + i);
    assert_near(plain_energy(instance, spins), lowest, 1e-12);
    assert_near(cell("/points/best_cut", point), qgca_cut_from_energy(instance, lowest), 1e-12);
}

TEST(the_file_bears_out_its_own_figures) {
    run(study);
    assert_int_equal(numbers_in("r.h5", "/mutations/cpu_seconds").count, 3 * 2 * 3070);
    for (int index = 0; index < 3; index++) {
        qgca_instance *instance = stored_instance(index);
        double ground = enumerated_ground_energy(instance);
        assert_near(cell("/instances/reference_energy", index), ground, 1e-12);
        assert_exactly(cell("/instances/reference_proven", index), 1);
        assert_near(cell("/points/best_energy", cell("/instances/best_point", index)), ground,
                    1e-12);
        for (int point = 4 * index; point < 4 * index + 4; point++) {
            assert_exactly(cell("/points/instance", point), index);
            check_point(point, instance, ground);
        }
        qgca_instance_free(instance);
    }
    assert_string_equal(text_attribute("r.h5", "/", "config"), study);
    assert_string_equal(text_attribute("r.h5", "/", "commit"), qgca_commit());
    assert_string_equal(text_attribute("r.h5", "/points/tts_seconds", "unit"), "s");
    assert_string_equal(output_of("ls"), "r.h5\ns.yaml\n");
}

TEST(a_point_ignores_the_rest_of_the_grid) {
    run(study);
    qgca_instance *instance = generated("generate=tile2d side=4", 1);
    qgca_anneal_job alone = {.instance = instance, .params = params_from("method=nnn sweeps=6")};
    alone = annealed(alone, 1);
    double first = cell("/points/first_mutation", 7);
    for (int k = 0; k < alone.params.mutations; k++) {
        assert_exactly(cell("/mutations/acceptance", first + k), alone.mutations[k].acceptance);
        assert_exactly(cell("/mutations/best_iteration", first + k),
                       alone.mutations[k].best_iteration);
    }
    free_job(&alone);
    qgca_instance_free(instance);
}

/* The first instance alone fills the memory that the lead may keep instances in. */
TEST(instances_and_guides_may_wait_on_disk) {
    const char *rest = "{generate: regular, n: 30, degree: 5, count: 2}]\n"
                       "anneal: {method: nn, guide: [couplings, sdp], sweeps: 1, mutations: 2,\n"
                       "         sdp_rank: 2, sdp_sweeps: 1, roundings: 1}\n"
                       "find_reference: off\n";
    if (SANITIZED) skip();
    write_file("small.yaml", text_of("instances: [%s", rest));
    write_file("s.yaml", text_of("instances: [{generate: tile2d, side: 650}, %s", rest));
    output_of("qgca run small.yaml -o small.h5; qgca run s.yaml -o r.h5");
    static const char *const datasets[] = {"/edges/weight", "/correlations/z", "/levels/energy",
                                           "/states/spin", "/mutations/best_energy"};
    for (size_t k = 0; k < COUNT_OF(datasets); k++) {
        numbers small = numbers_in("small.h5", datasets[k]);
        numbers all = numbers_in("r.h5", datasets[k]);
        assert_memory_equal(all.at + all.count - small.count, small.at,
                            small.count * sizeof *all.at);
    }
    assert_string_equal(output_of("ls r.*"), "r.h5\n");
}

TEST(csv_has_every_point_and_keeps_text_as_text) {
    run("instances: {generate: tile2d, side: 4, count: 2}\n"
        "anneal: {name: \"=a,\\\"b\\\"\\e[2J\", method: nn, link_scale: [2, inf], sweeps: 9}\n");
    const char *csv = output_of("qgca summary r.h5 --csv");
    assert_int_equal(occurrences(csv, "\n"), 1 + 4);
    assert_int_equal(occurrences(csv, ",\"'=a,\"\"b\"\"\033[2J\",nn,,couplings,"), 4);
    assert_int_equal(occurrences(csv, ",inf,,off,,9,64,1,"), 2);
    assert_string_equal(
        output_of("qgca summary r.h5 --csv | head -1 | tr , '\\n' | sort | uniq -d"), "");
    assert_contains(output_of("qgca summary r.h5"), "=a,\"b\"?[2J");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        scratch_test(the_file_bears_out_its_own_figures),
        scratch_test(a_point_ignores_the_rest_of_the_grid),

        scratch_test(instances_and_guides_may_wait_on_disk),
        scratch_test(csv_has_every_point_and_keeps_text_as_text),

    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
