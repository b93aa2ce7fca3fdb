/* A study's instances, by family and size. */
#ifndef QGCA_PLANNER_POOLS_H
#define QGCA_PLANNER_POOLS_H

#include "study/study.h"

typedef ARRAY(size_t) instance_numbers;

typedef struct {
    const char *family;
    int64_t n;
    instance_numbers scored,
        searched; /* the second has some of the first, if there are no others */
} instance_pool;

typedef struct {
    ARRAY(instance_pool) pools; /* by family, and then by rising size */
    qgca_strings families;
} pool_list;

/* Free it even if this fails. */
qgca_status qgca_pools_make(const qgca_study *study, pool_list *list, qgca_error *error);
void qgca_pools_free(pool_list *list);

#endif
