/* Cutting a study into parts of equal cost, for the jobs of an array. */
#ifndef QGCA_SCHEDULE_SHARD_H
#define QGCA_SCHEDULE_SHARD_H

#include "study/study.h"

enum { MOST_SHARDS = 1000000 };

/* "I/N". Arrays count from 0 or from 1, so 0 is another name for N. */
qgca_status qgca_shard_parse(const char *text, shard *parsed, qgca_error *error);

/* Narrows a study that has no results yet to one part. Every job finds the same cuts. */
qgca_status qgca_study_take_shard(qgca_study *study, shard part, qgca_error *error);

#endif
