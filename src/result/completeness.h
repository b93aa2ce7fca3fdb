/* How much of which study a result holds, as its attributes tell. */
#ifndef QGCA_RESULT_COMPLETENESS_H
#define QGCA_RESULT_COMPLETENESS_H

#include "result/h5.h"

#define COMPLETENESS_FIELDS(X)                                                                     \
    X(study_key, SEED)                                                                             \
    X(study_points, INTEGER)                                                                       \
    X(mutations_done, INTEGER)                                                                     \
    X(partial, INTEGER)                                                                            \
    X(shard, INTEGER)                                                                              \
    X(shards, INTEGER)

#define COMPLETENESS_FIELD(name, type) qgca_param_##type name;

/* A result without these attributes is whole, and has no archive. */
typedef struct {
    COMPLETENESS_FIELDS(COMPLETENESS_FIELD)
    bool has_archive;
} result_completeness;

static inline bool is_whole_study(result_completeness completeness) {
    return !completeness.partial && completeness.shards == 1;
}

qgca_status qgca_completeness_write(hid_t file, const result_completeness *completeness,
                                    qgca_error *error);
qgca_status qgca_completeness_read(hid_t file, result_completeness *completeness,
                                   qgca_error *error);
qgca_status qgca_completeness_of(const char *path, result_completeness *completeness,
                                 qgca_error *error);

#endif
