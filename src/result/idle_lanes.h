/* Work that was stored without its number of lanes shared each vector's time among the mutations
 * that were asked for. These functions take the idle lanes out of such seconds. */
#ifndef QGCA_RESULT_IDLE_LANES_H
#define QGCA_RESULT_IDLE_LANES_H

#include "journal/coverage.h"
#include "result/h5.h"
#include "result/result_reader.h"

/* The mean over the point's mutations. Where it was not stored, the ranks' kernel tells. */
double qgca_point_lanes(const journal *log, slice_span of_point);

/* `mutations` are the slice's own. */
void qgca_discount_slice(const journal *log, const stored_slice *stored, qgca_mutation *mutations);

/* Corrects and completes the points of a result that lacks `vector_seconds`. */
qgca_status qgca_discount_points(hid_t file, study_result *result, qgca_error *error);

#endif
