/* A point of `sample:` in a result file: /sample_points, /chains, and the tables of their
 * autocorrelations, histograms and traces. */
#ifndef QGCA_STORE_CHAIN_WRITER_H
#define QGCA_STORE_CHAIN_WRITER_H

#include "store/journal.h"
#include "store/table_writer.h"

/* Writes the point of the sorted journal's slice `*cursor`, and moves past its slices. It holds one
 * slice's chains in memory at a time. */
qgca_status qgca_write_sample_point(const journal *log, size_t *cursor, int64_t guide,
                                    table_writer tables[TABLE_COUNT], qgca_error *error);

#endif
