#include "fuzz/fuzz.h"
#include "params/params.h"
#include "qgca/formats.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    const char *path = file_of(data, size);
    for (const char *const *format = qgca_param_table[PARAM_format].choices; *format; format++) {
        qgca_problem problem;
        qgca_error error;
        expect_verdict(qgca_problem_read(path, *format, &problem, &error));
        size_t names = 0;
        for (size_t k = 0; problem.instance && k < problem.variables.names_size; k++)
            names += problem.variables.names[k] == '\0';
        if (names > 0 && names != (size_t)problem.variables.count) abort();
        qgca_problem_free(&problem);
    }
    return 0;
}
