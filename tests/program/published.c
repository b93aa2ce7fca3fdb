/* Published optima, on the public instances in $QGCA_TEST_DATA/public, which INDEX.tsv lists. */
#include "support/scratch.h"

enum { SKIPPED = 77 };

typedef struct {
    char path[256], format[32], objective[32], status[32];
    double reference;
} listing;

static const char *public_path(const char *name) {
    return text_of("%s/public/%s", getenv("QGCA_TEST_DATA"), name);
}

/* Moves `*line` on to the next row that has a reference. */
static bool next_listing(const char **line, listing *entry) {
    char reference[32];
    while ((*line = strchr(*line + 1, '\n'))) {
        if (sscanf(*line, " %255[^\t] %31[^\t] %*d %*d %31s %31s %31s", entry->path, entry->format,
                   entry->objective, reference, entry->status) != 5)
            continue;
        entry->reference = strtod(reference, NULL);
        return true;
    }
    return false;
}

static double solved(const listing *entry, const char *options, const char *key) {
    return json_number(output_of("qgca solve \"%s\" --sweeps 5000 --mutations 512 --json %s",
                                 public_path(entry->path), options),
                       key);
}

TEST(the_defaults_reach_the_best_cuts) {
    static const listing records[] = {{"gset/G1.txt", .reference = 11624},
                                      {"gset/G11.txt", .reference = 564}};
    for (const listing *entry = records; entry < records + COUNT_OF(records); entry++)
        assert_exactly(solved(entry, "", "best_cut"), entry->reference);
}

TEST(every_file_is_read_and_reaches_its_proven_optimum) {
    int files = 0;
    listing entry;
    for (const char *line = read_file(public_path("INDEX.tsv")); next_listing(&line, &entry);
         files++) {
        const char *format = strcmp(entry.format, "biqmac-sparse") == 0 ? "biqmac-qubo"
                             : strcmp(entry.format, "mqlib-qubo") == 0  ? entry.format
                                                                        : "auto";
        const char *key = strstr(entry.objective, "qubo")    ? "best_objective"
                          : strstr(entry.objective, "ising") ? "best_energy"
                                                             : "best_cut";
        const char *path = public_path(entry.path);
        if (strcmp(entry.status, "NA") == 0)
            expect_refusal(shell("qgca solve \"%s\"", path), "not symmetric");
        else if (strcmp(entry.status, "best-known") == 0)
            output_of("qgca solve \"%s\" --sweeps 1", path);
        else
            assert_near(solved(&entry, text_of("--format %s", format), key), entry.reference, 1e-6);
    }
    assert_true(files > 0);
}

TEST(the_sdp_reaches_the_published_optima) {
    static const listing optima[] = {{"gset/G1.txt", .reference = 12083.20},
                                     {"gset/G11.txt", .reference = 629.16},
                                     {"gset/G14.txt", .reference = 3191.57},
                                     {"gset/G22.txt", .reference = 14135.95}};
    for (const listing *entry = optima; entry < optima + COUNT_OF(optima); entry++) {
        const char *json =
            output_of("qgca guide \"%s\" --guide sdp --json", public_path(entry->path));
        assert_near(json_number(json, "relaxed_cut"), entry->reference, 1e-5 * entry->reference);
    }
}

TEST(exact_proves_the_published_cuts) {
    static const listing optima[] = {{"gset/G11.txt", .reference = 564},
                                     {"biqmac/t2g10_5555", .reference = 6049461}};
    for (const listing *entry = optima; entry < optima + COUNT_OF(optima); entry++) {
        const char *json = output_of("qgca exact \"%s\" --json", public_path(entry->path));
        assert_exactly(json_number(json, "best_cut"), entry->reference);
    }
}

int main(void) {
    if (SANITIZED || !getenv("QGCA_TEST_DATA")) {
        puts(SANITIZED ? "Skipped: too slow under sanitizers."
                       : "Skipped: QGCA_TEST_DATA does not name a folder of public instances.");
        return SKIPPED;
    }
    const struct CMUnitTest tests[] = {
        scratch_test(the_defaults_reach_the_best_cuts),
        scratch_test(every_file_is_read_and_reaches_its_proven_optimum),
        scratch_test(the_sdp_reaches_the_published_optima),
        scratch_test(exact_proves_the_published_cuts),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
