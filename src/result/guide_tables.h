/* Guides in a result file: /guides, /correlations, /levels and /layers. */
#ifndef QGCA_RESULT_GUIDE_TABLES_H
#define QGCA_RESULT_GUIDE_TABLES_H

#include "result/table_writer.h"
#include "study/study.h"

/* Adds the rows that the instance's guides take to `lengths`. */
void qgca_count_guide_rows(const qgca_study *study, const study_instance *instance,
                           size_t lengths[TABLE_COUNT]);

/* Comes before the instance's own row. rows[g] becomes the row of its guide number g, or QGCA_UNSET
 * if that is none. */
qgca_status qgca_write_guides(const qgca_study *study, const study_instance *instance,
                              verdict settled, table_writer tables[TABLE_COUNT], int64_t *rows,
                              qgca_error *error);

/* Takes the wanted guides that the results under `reuse_guides` have, and adds to the study's
 * warnings if one has none. */
qgca_status qgca_reuse_guides(qgca_study *study, qgca_error *error);

#endif
