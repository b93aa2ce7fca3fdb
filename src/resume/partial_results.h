/* The results so far of a run that may still be going. */
#ifndef QGCA_RESUME_PARTIAL_RESULTS_H
#define QGCA_RESUME_PARTIAL_RESULTS_H

#include "result/result_reader.h"

/* Reads a result; or its journal, where that is named, or the result is absent or partial. It takes
 * no lock, and changes nothing. Free the result even if this fails. */
qgca_status qgca_latest_results(const char *path, study_result *result, qgca_strings *warnings,
                                qgca_error *error);

#endif
