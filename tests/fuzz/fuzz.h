/* Targets for libFuzzer; tests/fuzz/run.sh builds and runs them. */
#ifndef QGCA_TESTS_FUZZ_H
#define QGCA_TESTS_FUZZ_H

#include <gsl/gsl_errno.h>
#include <stdint.h>
#include <stdio.h>
#include <sys/mman.h>
#include <unistd.h>

#include "base/files.h"
#include "base/memory.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* The path of a file in memory that holds the bytes, until the next call. */
static inline const char *file_of(const uint8_t *data, size_t size) {
    static int descriptor = -1;
    static char path[32];
    gsl_set_error_handler_off();
    if (descriptor < 0) descriptor = memfd_create("input", 0);
    if (ftruncate(descriptor, 0) != 0 || !qgca_write_at(descriptor, data, size, 0)) abort();
    snprintf(path, sizeof path, "/proc/self/fd/%d", descriptor);
    return path;
}

/* Whatever a text file holds, the fault is never the program's. */
static inline void expect_verdict(qgca_status status) {
    if (status != QGCA_OK && status != QGCA_BAD_INPUT && status != QGCA_STOPPED) abort();
}

#endif
