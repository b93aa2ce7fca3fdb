/* What a study's results say about its instances' references. */
#ifndef QGCA_JOURNAL_REFERENCES_H
#define QGCA_JOURNAL_REFERENCES_H

#include "journal/coverage.h"

verdict qgca_verdict_of(const qgca_study *study, slice_span of_instance);

/* Adds a note for each reference that was wrong. The journal must be complete and sorted.
 * QGCA_INTERNAL_ERROR: one was called proven. */
qgca_status qgca_judge_references(const journal *log, qgca_strings *notes, qgca_error *error);

#endif
