#include "support/scratch.h"

#include <ftw.h>
#include <sys/wait.h>
#include <unistd.h>

#include "formats/text.h"

qgca_error last_error;

static qgca_strings kept;
static const char *folder;

void *kept_for_test(void *memory) {
    require(memory, "out of memory");
    assert_ok(PUSH(kept, memory, &last_error));
    return memory;
}

#define FORMAT(text, format)                                                                       \
    do {                                                                                           \
        va_list arguments;                                                                         \
        va_start(arguments, format);                                                               \
        int length = vasprintf(&(text), format, arguments);                                        \
        va_end(arguments);                                                                         \
        require(length >= 0, "out of memory");                                                     \
    } while (0)

const char *text_of(const char *format, ...) {
    char *text = NULL;
    FORMAT(text, format);
    return kept_for_test(text);
}

int enter_scratch(void **state) {
    (void)state;
    const char *parent = getenv("TMPDIR");
    folder = mkdtemp((char *)text_of("%s/qgca-test-XXXXXX", parent ? parent : "/tmp"));
    return folder ? chdir(folder) : -1;
}

static int remove_entry(const char *path, const struct stat *about, int kind, struct FTW *place) {
    (void)about, (void)kind, (void)place;
    return remove(path);
}

int leave_scratch(void **state) {
    (void)state;
    int failed = chdir("/") != 0 || nftw(folder, remove_entry, 8, FTW_DEPTH | FTW_PHYS) != 0;
    qgca_strings_free(&kept);
    return failed;
}

const char *write_bytes(const char *path, const void *bytes, size_t size) {
    FILE *file = fopen(path, "wb");
    require(file && fwrite(bytes, 1, size, file) == size && fclose(file) == 0, "%s", path);
    return path;
}

const char *write_file(const char *path, const char *text) {
    return write_bytes(path, text, strlen(text));
}

const char *read_file(const char *path) {
    char *text = NULL;
    assert_ok(qgca_text_read(path, MOST_TABLE_BYTES, &text, &last_error));
    return kept_for_test(text);
}

bool file_exists(const char *path) {
    return access(path, F_OK) == 0;
}

size_t occurrences(const char *text, const char *part) {
    size_t count = 0;
    for (text = strstr(text, part); text; text = strstr(text + 1, part)) count++;
    return count;
}

outcome shell(const char *format, ...) {
    char *command = NULL;
    FORMAT(command, format);
    require(getenv("QGCA") && getenv("ON_RANKS"), "run this test through ctest");
    /* MPI libraries leak by design, so leaks are sought only in runs without them. */
    write_file(".command",
               text_of("qgca() { \"$QGCA\" \"$@\"; }\n"
                       "on_ranks() { ranks=$1; shift 2\n"
                       "  ASAN_OPTIONS=detect_leaks=0 \"$ON_RANKS\" $ranks \"$QGCA\" \"$@\"; }\n"
                       "%s\n",
                       (char *)kept_for_test(command)));
    int ended =
        system("timeout 120 sh .command </dev/null >.out 2>.err"); /* NOLINT(cert-env33-c) */
    require(WIFEXITED(ended), "the shell did not run");
    return (outcome){WEXITSTATUS(ended), read_file(".out"), read_file(".err")};
}

const char *expect_success(outcome ran) {
    require(ran.status == 0, "exit status %d: %s", ran.status, ran.err);
    return ran.out;
}

void expect_refusal(outcome ran, const char *part) {
    require(ran.status == 2, "exit status %d, where '%s' was due: %s", ran.status, part, ran.err);
    assert_string_equal(ran.out, "");
    assert_int_equal(occurrences(ran.err, "qgca: error: "), 1);
    assert_contains(ran.err, part);
}

double json_number(const char *json, const char *key) {
    const char *start = text_of("\"%s\": ", key);
    const char *found = strstr(json, start);
    require(found, "no %s in: %s", key, json);
    return strtod(found + strlen(start), NULL);
}
