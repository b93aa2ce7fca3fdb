/* Simulates a run on many ranks of one thread, for bench/scale.py. The study is read, planned and
 * queued by the program's own code, and every request is really built. Tasks take the times of a
 * pilot run, which has one instance of each size and the same settings. */
#include <gsl/gsl_errno.h>
#include <math.h>
#include <stdio.h>

#include "base/clock.h"
#include "base/number.h"
#include "config/read.h"
#include "result/result_reader.h"
#include "schedule/queue.h"
#include "tasks/task.h"

typedef struct {
    double ranks;
    double per_task, per_byte_sent, per_byte_stored; /* the lead's seconds */
} measurements;

typedef struct {
    double time;
    const task *done;
} ending;

typedef struct {
    measurements given;
    qgca_study study;
    study_result pilot;
    work_list wanted;
    schedule plan;
    task_queue queue;
    packet request;
    ending *endings; /* a heap, earliest first */
    size_t running;
    double now; /* for the lead */
    double busy, dispatching;
} simulation;

static void push(simulation *run, ending added) {
    size_t k = run->running++;
    for (; k > 0 && run->endings[(k - 1) / 2].time > added.time; k = (k - 1) / 2)
        run->endings[k] = run->endings[(k - 1) / 2];
    run->endings[k] = added;
}

static ending pop(simulation *run) {
    ending *heap = run->endings;
    ending first = heap[0];
    ending last = heap[--run->running];
    size_t k = 0;
    for (size_t child = 1; child < run->running; k = child, child = 2 * k + 1) {
        child += child + 1 < run->running && heap[child + 1].time < heap[child].time;
        if (heap[child].time >= last.time) break;
        heap[k] = heap[child];
    }
    heap[k] = last;
    return first;
}

static const point_row *pilot_point(const simulation *run, size_t instance, size_t setting) {
    size_t row = 0;
    while (row + 1 < run->pilot.lengths[TABLE_INSTANCES] &&
           run->pilot.instances[row].n != run->study.instances.items[instance].graph->n)
        row++;
    return &run->pilot.points[row * run->study.settings.count + setting];
}

/* Adds the size of its reply to `bytes`. */
static double seconds_of(const simulation *run, const task *next, double *bytes) {
    const qgca_study *study = &run->study;
    double seconds = 0;
    for (size_t k = next->first; k < next->first + next->count; k++) {
        if (next->kind == TASK_INSTANCES) {
            const instance_task *wanted = &run->plan.work.instance_tasks.items[k];
            if (wanted->kind != COMPUTE_GUIDE) continue; /* tiles need no search */
            size_t user = study->guides.items[wanted->guide].first_user;
            const guide_row *ran =
                &run->pilot.guides[pilot_point(run, wanted->instance, user)->guide];
            seconds += ran->report.guide_seconds + fmax(ran->report.rounding_seconds, 0);
            *bytes += sizeof(double) * (double)study->instances.items[wanted->instance].graph->m;
            continue;
        }
        slice part = run->plan.work.slices.items[k];
        const point_row *ran = pilot_point(run, part.point.instance, part.point.setting);
        seconds += (double)part.count * ran->outcome.mean_cpu_seconds;
        *bytes += (double)part.count * sizeof(qgca_mutation) +
                  qgca_study_point(study, part.point).instance->graph->n;
    }
    return seconds;
}

static void spend(simulation *run, double seconds) {
    run->now += seconds;
    run->dispatching += seconds;
}

static qgca_status assign_free_ranks(simulation *run, qgca_error *error) {
    while ((double)run->running < run->given.ranks) {
        const task *next = qgca_queue_take(&run->queue);
        if (!next) break;
        double started = wall_seconds();
        TRY(qgca_task_request(&run->study, &run->plan.work, next, &run->request, error));
        spend(run, wall_seconds() - started + run->given.per_task +
                       run->given.per_byte_sent * (double)run->request.bytes.count);
        double seconds = seconds_of(run, next, &(double){0});
        run->busy += seconds;
        push(run, (ending){run->now + seconds, next});
    }
    return QGCA_OK;
}

/* Any values will do, since they are only sent. */
static qgca_status stand_in_for_guides(simulation *run, const task *done, qgca_error *error) {
    for (size_t k = 0; k < done->count && done->kind == TASK_INSTANCES; k++) {
        const instance_task *ran = &run->plan.work.instance_tasks.items[done->first + k];
        if (ran->kind != COMPUTE_GUIDE) continue;
        const study_instance *instance = &run->study.instances.items[ran->instance];
        study_guide *guide = &instance->guides[ran->guide];
        TRY(qgca_correlations_create(study_visit(&run->study, instance), instance->graph->coupling,
                                     &guide->made.correlations, error));
        TRY(qgca_study_keep_guide(&run->study, instance, guide, GUIDE_COMPUTED, error));
    }
    return QGCA_OK;
}

static qgca_status start(simulation *run, const char *path, qgca_error *error) {
    const qgca_study *study = &run->study;
    double started = wall_seconds();
    TRY(qgca_study_read(path, NULL, NULL, &run->study, error));
    if (run->pilot.lengths[TABLE_POINTS] !=
        run->pilot.lengths[TABLE_INSTANCES] * study->settings.count)
        return REFUSE(error, "the pilot has other settings than %s", path);
    for (size_t k = 0; k < study->points.count; k++) {
        point_id point = study->points.items[k];
        TRY(PUSH(run->wanted.slices,
                 ((slice){point, 0, study->settings.items[point.setting].params.mutations}),
                 error));
    }
    TRY(qgca_instance_tasks_list(study, false, &run->wanted.instance_tasks, error));
    TRY(qgca_schedule_plan(study, &run->wanted, (int)run->given.ranks, 1, &run->plan, error));
    TRY(qgca_queue_start(study, &run->plan, &run->queue, error));
    double edge_bytes = 0;
    for (size_t k = 0; k < study->instances.count; k++)
        edge_bytes += sizeof(qgca_edge) * (double)study->instances.items[k].graph->m;
    run->now = wall_seconds() - started + run->given.per_byte_sent * edge_bytes;
    return ALLOCATE(run->endings, run->given.ranks, error);
}

/* Edges and correlations are in their tables, and in /archive too. */
static double result_bytes(const qgca_study *study) {
    double bytes = 0;
    for (size_t k = 0; k < study->points.count; k++) {
        study_point point = qgca_study_point(study, study->points.items[k]);
        const qgca_instance *instance = point.instance->graph;
        bytes += (double)point.setting->params.mutations * sizeof(qgca_mutation) + instance->n;
        if (point.setting == study->settings.items)
            bytes += 2 * (double)instance->m * sizeof(qgca_edge);
        if (point.guide && point.setting == first_user(study, point.setting->guide_index))
            bytes += 2 * (double)instance->m * sizeof(double);
    }
    return bytes;
}

static qgca_status simulate(simulation *run, char **words, qgca_error *error) {
    double *numbers[] = {&run->given.ranks, &run->given.per_task, &run->given.per_byte_sent,
                         &run->given.per_byte_stored};
    for (size_t k = 0; k < COUNT_OF(numbers); k++)
        if (!qgca_parse_real(words[3 + k], numbers[k]) || !(*numbers[k] >= (k == 0)))
            return REFUSE(error, "'%s' is out of range", words[3 + k]);
    TRY(qgca_result_read(words[2], &run->pilot, error));
    TRY(start(run, words[1], error));
    double starting = run->now;
    TRY(assign_free_ranks(run, error));
    while (run->running > 0) {
        ending next = pop(run);
        double bytes = 0;
        (void)seconds_of(run, next.done, &bytes);
        run->now = fmax(run->now, next.time);
        double started = wall_seconds();
        TRY(stand_in_for_guides(run, next.done, error));
        qgca_queue_finish(&run->queue, next.done);
        spend(run, wall_seconds() - started + run->given.per_byte_sent * bytes);
        TRY(assign_free_ranks(run, error));
    }
    double writing = run->given.per_byte_stored * result_bytes(&run->study);
    double wall = run->now + writing;
    printf("{\"tasks\": %zu, \"wall\": %g, \"starting\": %g, \"dispatching\": %g, \"writing\": %g, "
           "\"efficiency\": %g}\n",
           run->plan.tasks.count, wall, starting, run->dispatching, writing,
           run->busy / (wall * run->given.ranks));
    return QGCA_OK;
}

int main(int count, char **words) {
    gsl_set_error_handler_off();
    simulation run = {0};
    qgca_error error = {"give STUDY.yaml PILOT.h5 RANKS, and the lead's seconds for a task, for a "
                        "byte sent and for a byte stored"};
    qgca_status status = count == 7 ? simulate(&run, words, &error) : QGCA_BAD_INPUT;
    if (status != QGCA_OK) fprintf(stderr, "replay: %s\n", error.message);
    qgca_queue_free(&run.queue);
    qgca_schedule_free(&run.plan);
    qgca_study_free(&run.study);
    qgca_result_free(&run.pilot);
    work_free(&run.wanted);
    free(run.request.bytes.items);
    free(run.endings);
    return status == QGCA_OK && fflush(stdout) == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
