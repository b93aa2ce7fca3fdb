/* What a finished study says about its instances' references. Both functions need a journal that is
 * complete and sorted, as qgca_result_write leaves it. */
#ifndef QGCA_STORE_REFERENCES_H
#define QGCA_STORE_REFERENCES_H

#include "store/journal.h"

/* Of the instance whose slices start at `*cursor`, which moves on to the next instance's.
 * `*best_point` is the first row of /points with its lowest mutation, or QGCA_UNSET. */
verdict qgca_verdict_at(const journal *log, size_t *cursor, int64_t *best_point);

/* Adds a note for each reference that was wrong. QGCA_INTERNAL_ERROR: one was called proven. */
qgca_status qgca_judge_references(const journal *log, qgca_strings *notes, qgca_error *error);

#endif
