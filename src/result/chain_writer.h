/* A point of `sample:` in a result file: /sample_points, /chains, and the tables of their
 * autocorrelations, histograms and traces. */
#ifndef QGCA_RESULT_CHAIN_WRITER_H
#define QGCA_RESULT_CHAIN_WRITER_H

#include "journal/coverage.h"
#include "result/table_writer.h"

/* Rows of /instances and /guides. */
typedef struct {
    int64_t instance, guide;
} point_place;

/* From the slices of a whole point. It holds one slice's chains in memory at a time. */
qgca_status qgca_write_sample_point(const journal *log, slice_span slices, point_place place,
                                    table_writer tables[TABLE_COUNT], qgca_error *error);

#endif
