/* Cutting a study into tasks of similar length. How it is cut never shows in the results. */
#ifndef QGCA_SCHEDULE_SCHEDULE_H
#define QGCA_SCHEDULE_SCHEDULE_H

#include "tasks/instance_task.h"

/* The journal stores these numbers. */
typedef enum { TASK_MUTATIONS = 2, TASK_INSTANCES = 3, TASK_CHAINS = 4 } task_kind;

/* What one rank runs at a time: some of the slices, or of the instance tasks. Costs are rough
 * seconds on one thread. */
typedef struct {
    task_kind kind;
    size_t first, count;
    double cost;
} task;

typedef struct {
    slice_list slices;
    instance_task_list instance_tasks;
    ARRAY(task) tasks; /* instance tasks before slices, and each longest first */
    double cost;
} schedule;

/* The mutations that a thread runs together, and their cost. */
typedef struct {
    int64_t mutations;
    double cost;
    double bulk; /* of their results, where a batch of the optimisers' has 1 */
} batch_cost;

qgca_status qgca_point_batch(study_point point, batch_cost *unit, qgca_error *error);

static inline int64_t batches_in(int64_t mutations, batch_cost unit) {
    return (mutations + unit.mutations - 1) / unit.mutations;
}

qgca_status qgca_add_point_cost(study_point point, double *sum, qgca_error *error);

/* Plans `wanted`, and the instance tasks that can be run, for ranks of `threads` threads. Free the
 * schedule even if this fails. */
qgca_status qgca_schedule_plan(const qgca_study *study, const slice_list *wanted, int ranks,
                               int threads, schedule *plan, qgca_error *error);
void qgca_schedule_free(schedule *plan);

#endif
