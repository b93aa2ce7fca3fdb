/* A task on its way out and back. A request carries its instances and guides, so the rank that runs
 * it needs no file and keeps no state. */
#ifndef QGCA_TASKS_TASK_H
#define QGCA_TASKS_TASK_H

#include "schedule/schedule.h"
#include "tasks/packet.h"

/* The task must be ready. */
qgca_status qgca_task_request(const qgca_study *study, const schedule *plan, const task *wanted,
                              packet *request, qgca_error *error);

/* Runs a request with `machine`'s threads and kernel. The reply is a failure, or else QGCA_OK, the
 * wall seconds taken, and the results of its slices or instance tasks up to its end. */
void qgca_task_run(const packet *request, const qgca_params *machine, packet *reply);

#endif
