/* What a journal keeps of each rank of each launch, and /ranks shows. */
#ifndef QGCA_JOURNAL_RANK_ROW_H
#define QGCA_JOURNAL_RANK_ROW_H

#include "qgca/params.h"

/* X(name, type, unit, meaning) */
#define RANK_FIELDS(X)                                                                             \
    X(launch, INTEGER, "", "from 0; a study that was resumed has several")                         \
    X(rank, INTEGER, "", "in that launch")                                                         \
    X(threads, INTEGER, "", "OpenMP threads")                                                      \
    X(host, TEXT, "", "the node's name")                                                           \
    X(cpu, TEXT, "", "the processor's model")                                                      \
    X(kernel, TEXT, "", "the instruction set")                                                     \
    X(commit, TEXT, "", "of the program that it ran")                                              \
    X(tasks, INTEGER, "", "finished")                                                              \
    X(busy_seconds, REAL, "s", "wall time spent in them")                                          \
    X(wall_seconds, REAL, "s", "of its launch, from reading the study to writing the result")      \
    X(dispatch_seconds, REAL, "s", "that rank 0 spent sending tasks and saving their results")

typedef struct {
    RANK_FIELDS(QGCA_FIELD)
} rank_row;

#endif
