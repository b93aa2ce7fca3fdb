#include "formats/reference_table.h"
#include "formats/text.h"
#include "support/models.h"
#include "support/scratch.h"

static const qgca_edge triangle[] = {{0, 1, 1}, {0, 2, -2.5}, {1, 2, 3}};

static qgca_instance *read_instance(const char *path) {
    qgca_instance *instance = NULL;
    assert_ok(qgca_instance_read(path, &instance, &last_error));
    return instance;
}

static void assert_is_triangle(const char *path) {
    qgca_instance *instance = read_instance(path);
    assert_int_equal(qgca_instance_n(instance), 3);
    assert_int_equal(qgca_instance_m(instance), 3);
    assert_memory_equal(qgca_instance_edges(instance), triangle, sizeof triangle);
    qgca_instance_free(instance);
}

TEST(reads_an_instance_however_it_was_saved) {
    static const char *const files[] = {
        "3 3\n1 2 1\n1 3 -2.5\n2 3 3\n",
        "3 3 \r\n2 1 1\r\n3 2 3\r\n1 3 -2.5",
        "\xef\xbb\xbf"
        "3 3\r1 2 1\r1 3 -2.5\r2 3 3\r",
        "0\t1\t1.0\n0\t2\t-2.5e0\n1\t2\t+3\n",
        "# caf\xc3\xa9\n\n 1  2\t1 # first\n% more\n1 3 \xe2\x88\x92"
        "2.5\n2 3 3\n\n",
        "A triangle\nsource,target,weight\n1,2,1\n\"1\",\"3\",\"-2.5\"\n2,3,3\n,,\n",
        "3;3;\n1;2;1\n1;3;-2,5\n2;3;3\n",
        "1.0e+00 2.0e+00 1\n1.0e+00 3.0e+00 -2.5\n2.0e+00 3.0e+00 3\n",
    };
    for (size_t k = 0; k < COUNT_OF(files); k++) assert_is_triangle(write_file("g", files[k]));
    assert_is_triangle(write_file("g", text_of("# caf\xe9\n%s", files[0])));

    char wide[128] = "\xff\xfe";
    for (size_t k = 0; files[1][k]; k++) wide[2 + 2 * k] = files[1][k];
    assert_is_triangle(write_bytes("g", wide, 2 + 2 * strlen(files[1])));
}

TEST(refuses_a_bad_instance_with_its_line) {
    static const char *const cases[][2] = {
        {"", "g:1: the file has no data"},
        {"3 3\n1 2 1\n1 3 1\n", "g:3: the file is truncated"},
        {"3 3\n1 2 1\n1 3 1\n2 3", "g:4: expected 3 fields"},
        {"3 1\n1 2 1\n1 3 1\n", "g:3: more edges than the 1"},
        {"3 1\n1 4 1\n", "g:2: the node '4' is not a whole number from 0 to 3"},
        {"3 2\n0 1 1\n1 3 1\n", "g:3: both node 0 and node 3"},
        {"3 1\n1 2 nan\n", "g:2: the weight 'nan' is not a finite number"},
        {"3 1\n1 2 1x\n", "g:2: the weight '1x' is not a number"},
        {"3 1\n1 2.5 1\n", "g:2: the node '2.5'"},
        {"0 1 n/a\n1 2 1\n", "read as 'n m', since 'n/a' is no weight"},
        {"1;2;1,234\n", "g:1: the comma in '1,234'"},
        {"999999999999 1\n", "g:1: the node count"},
        {"<html>\n<head>\n<title>404</title>\n</head>\n</html>\n", "g:1: this is HTML"},
    };
    qgca_instance *instance = NULL;
    for (size_t k = 0; k < COUNT_OF(cases); k++)
        assert_refused(qgca_instance_read(write_file("g", cases[k][0]), &instance, &last_error),
                       cases[k][1]);
    assert_refused(qgca_instance_read("none", &instance, &last_error), "none: cannot open");
    assert_refused(qgca_instance_read(".", &instance, &last_error), "Is a directory");
    assert_refused(qgca_instance_read(write_bytes("g", "3 1\n1 2\0 1", 10), &instance, &last_error),
                   "g:2: a zero byte");
}

TEST(a_stray_byte_spoils_no_other_character) {
    char *text = NULL;
    assert_ok(qgca_text_read(write_file("t", "\xc3\xa9 \xe9 \x81"), MOST_TABLE_BYTES, &text,
                             &last_error));
    assert_string_equal(kept_for_test(text), "\xc3\xa9 \xc3\xa9 ?");
}

TEST(a_full_disk_is_an_error) {
    qgca_instance *written = generated("generate=wishart n=15", 0);
    assert_int_equal(qgca_instance_write("/dev/full", written, &last_error), QGCA_SYSTEM_ERROR);
    qgca_instance_free(written);
}

TEST(references_are_energies_or_cuts) {
    static const struct {
        const char *text;
        reference_kind kind;
    } cases[] = {
        {"other\t-7\nmy graph\t-1\n", REFERENCE_BEST_KNOWN},
        {"instance,energy,kind\r\nsome/folder/my graph,-1.0,proven", REFERENCE_PROVEN},
        {"Best cut of each graph\nkind,notes,cut,file\nproven,by hand,2,my graph",
         REFERENCE_PROVEN},
        {"name;best cut\nmy graph;2\n", REFERENCE_BEST_KNOWN},
    };
    qgca_instance *unit = read_instance(write_file("g", "1 2 1\n1 3 1\n2 3 1\n"));
    reference_table table;
    for (size_t k = 0; k < COUNT_OF(cases); k++) {
        qgca_reference found;
        assert_ok(qgca_reference_table_read(write_file("r", cases[k].text), &table, &last_error));
        assert_false(qgca_reference_table_find(&table, "my", unit, NULL, &found));
        assert_true(qgca_reference_table_find(&table, "my graph", unit, NULL, &found));
        assert_exactly(found.energy, -1);
        assert_int_equal(found.kind, cases[k].kind);
        qgca_reference_table_free(&table);
    }
    static const char *const bad[][2] = {
        {"a -1\nb 564\n", "r:2: a ground energy cannot be positive"},
        {"a -1\na -2\n", "r:2: line 1 gives 'a' another reference"},
        {"instance energy\na n/a\nb -1\n", "r:2: the energy 'n/a' is not a number"},
        {"a -1 optimal\n", "choose from best-known, proven, planted"},
    };
    for (size_t k = 0; k < COUNT_OF(bad); k++) {
        assert_refused(qgca_reference_table_read(write_file("r", bad[k][0]), &table, &last_error),
                       bad[k][1]);
        qgca_reference_table_free(&table);
    }
    qgca_instance_free(unit);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        scratch_test(reads_an_instance_however_it_was_saved),
        scratch_test(refuses_a_bad_instance_with_its_line),
        scratch_test(a_stray_byte_spoils_no_other_character),
        scratch_test(a_full_disk_is_an_error),
        scratch_test(references_are_energies_or_cuts),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
