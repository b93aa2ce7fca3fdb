#include "config/read.h"
#include "fuzz/fuzz.h"
#include "study/stop.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    /* A path could name anything on this machine. */
    for (size_t k = 0; k < size; k++)
        if (data[k] == '/' || data[k] == '\\') return 0;
    qgca_study study = {0};
    qgca_error error;
    const char *path = file_of(data, size);
    char link[] = "study.yaml"; /* so that its patterns look in the working folder */
    if (access(link, F_OK) != 0 && symlink(path, link) != 0) abort();
    if (qgca_stop_watch(0.02, &error) != QGCA_OK) abort(); /* a valid study may be vast */
    expect_verdict(qgca_study_read(link, NULL, NULL, &study, &error));
    qgca_study_free(&study);
    return 0;
}
