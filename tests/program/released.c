/* What release 0.1 offered is still there. That release made the files of data/release/. */
#include <ctype.h>

#include "program/support/results.h"

static void copy_release(void) {
    output_of("cp \"%s\"/release/* .", DATA_FOLDER);
}

static bool is_in_word(char letter) {
    return isalnum((unsigned char)letter) || letter == '_' || letter == '-';
}

static bool has_word(const char *text, const char *word) {
    for (const char *at = strstr(text, word); at; at = strstr(at + 1, word))
        if ((at == text || !is_in_word(at[-1])) && !is_in_word(at[strlen(word)])) return true;
    return false;
}

/* In commands.txt, each command is followed by the flags, keys or columns that it printed. */
TEST(every_flag_key_and_column_is_still_printed) {
    copy_release();
    output_of("qgca run sizes.yaml -o sizes.h5");
    const char *command = "";
    const char *printed = "";
    char *lines = NULL;
    for (char *line = strtok_r(kept_for_test(strdup(read_file("commands.txt"))), "\n", &lines);
         line; line = strtok_r(NULL, "\n", &lines)) {
        if (line[0] == '$') {
            command = line + 2;
            printed = output_of("%s", command);
            continue;
        }
        char *words = NULL;
        for (char *word = strtok_r(line, " ", &words); word; word = strtok_r(NULL, " ", &words))
            require(has_word(printed, word), "`%s` lacks %s", command, word);
    }
    assert_contains(command, "summary");
}

TEST(stored_results_give_the_same_table) {
    copy_release();
    assert_has_csv("result.h5", "result.csv");
    assert_has_csv("partial.h5", "partial.csv");
}

TEST(a_stored_journal_and_a_partial_result_resume) {
    copy_release();
    output_of("cp partial.journal a.h5.journal; cp partial.h5 b.h5");
    for (const char *name = "ab"; *name; name++) {
        outcome ran = shell("qgca run study.yaml -o %c.h5", *name);
        expect_success(ran);
        assert_contains(ran.err, "Resuming");
        assert_same_results("result.h5", text_of("%c.h5", *name));
    }
}

TEST(a_stored_result_widens) {
    copy_release();
    output_of("sed -i 's/^sweeps: 3/sweeps: [2, 3]/; s/^mutations: 4/mutations: 6/' study.yaml");
    output_of("qgca run study.yaml -o fresh.h5; qgca run study.yaml -o result.h5");
    assert_same_results("fresh.h5", "result.h5");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        scratch_test(every_flag_key_and_column_is_still_printed),
        scratch_test(stored_results_give_the_same_table),
        scratch_test(a_stored_journal_and_a_partial_result_resume),
        scratch_test(a_stored_result_widens),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
