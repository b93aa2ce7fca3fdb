/* How much of which study a result holds, as its attributes tell. */
#ifndef QGCA_RESULT_COMPLETENESS_H
#define QGCA_RESULT_COMPLETENESS_H

#include "result/h5.h"

#define EXTENT_FIELDS(X)                                                                           \
    X(study_key, SEED)                                                                             \
    X(study_points, INTEGER)                                                                       \
    X(mutations_done, INTEGER)                                                                     \
    X(partial, INTEGER)                                                                            \
    X(shard, INTEGER)                                                                              \
    X(shards, INTEGER)

#define EXTENT_FIELD(name, type) qgca_param_##type name;

/* A result without these attributes is whole, and has no archive. */
typedef struct {
    EXTENT_FIELDS(EXTENT_FIELD)
    bool has_archive;
} result_extent;

static inline bool extent_is_whole(result_extent extent) {
    return !extent.partial && extent.shards == 1;
}

qgca_status qgca_extent_write(hid_t file, const result_extent *extent, qgca_error *error);
qgca_status qgca_extent_read(hid_t file, result_extent *extent, qgca_error *error);
qgca_status qgca_extent_of(const char *path, result_extent *extent, qgca_error *error);

#endif
