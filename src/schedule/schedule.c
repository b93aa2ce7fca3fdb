#include "schedule/schedule.h"

#include <math.h>

#include "anneal/method.h"
#include "sample/sampler.h"

/* Ranks end within about a task of each other, and a stop loses half a task on each. With thousands
 * of ranks, tasks grow so that the lead keeps up. */
enum { TASKS_PER_RANK = 32, USUAL_TASK_SECONDS = 10, MOST_TASKS_PER_SECOND = 100 };

/* The last tasks are shorter, to fill the gaps that the others leave. */
enum { ROUNDS_IN_TAPER = 2, SHORTENING = 4 };

/* Keeps messages small where mutations are many and short, or instances or traces are large. */
enum { MOST_BULK = 1 << 14, BYTES_PER_BULK = 1 << 12, EDGES_PER_BULK = 1 << 4 };

static grain chain_grain(const qgca_params *params, const qgca_instance *instance) {
    double points = (double)params->sweeps * instance->n;
    if (!qgca_trace_is_full(params)) points = fmin(points, (double)params->trace_points);
    double bytes =
        sizeof(qgca_chain) + 2.0 * instance->n * sizeof(qgca_bin) + points * sizeof(qgca_trace_run);
    return (grain){1, qgca_chain_cost(params, instance), bytes / BYTES_PER_BULK};
}

qgca_status qgca_point_grain(study_point point, grain *unit, qgca_error *error) {
    const qgca_params *params = &point.setting->params;
    if (point.setting->samples) {
        *unit = chain_grain(params, point.subject->instance);
        return QGCA_OK;
    }
    const qgca_entry *entry = NULL;
    TRY(qgca_registry_find(&qgca_methods, params, &entry, error));
    const qgca_method *method = (const qgca_method *)entry;
    *unit = (grain){method_grain(method, params, point.subject->instance),
                    qgca_grain_cost(method, params, point.subject->instance), 1};
    return QGCA_OK;
}

qgca_status qgca_add_point_cost(study_point point, double *sum, qgca_error *error) {
    grain unit;
    TRY(qgca_point_grain(point, &unit, error));
    *sum += (double)grains_in(point.setting->params.mutations, unit) * unit.cost;
    return QGCA_OK;
}

typedef struct {
    schedule *plan;
    double target_cost, short_cost;
    double taper_cost, cost_left; /* tasks are short once no more than the first is left */
    double width;                 /* grains that a task needs at once to occupy its threads */

    task open;
    int64_t grains;
    double bulk, longest_grain;
} packer;

/* A task is filled to whole rounds of its longest grain, so that its threads end together. */
static int64_t room_for(const packer *packing, grain unit) {
    const double rounding = 1e-6;
    double round = packing->width * fmax(packing->longest_grain, unit.cost);
    double target =
        packing->cost_left > packing->taper_cost ? packing->target_cost : packing->short_cost;
    double full = round * fmax(1, floor(target / round));
    double room = ceil((full - packing->open.cost) / unit.cost - rounding);
    double carried = floor((MOST_BULK - packing->bulk) / unit.bulk);
    return (int64_t)fmin(room, fmax(carried, packing->width - (double)packing->grains));
}

static qgca_status close_task(packer *packing, qgca_error *error) {
    if (packing->open.count > 0) TRY(PUSH(packing->plan->tasks, packing->open, error));
    packing->cost_left -= packing->open.cost;
    packing->open = (task){.kind = packing->open.kind, .first = packing->plan->slices.count};
    packing->grains = 0;
    packing->bulk = packing->longest_grain = 0;
    return QGCA_OK;
}

static qgca_status pack(packer *packing, slice rest, grain unit, qgca_error *error) {
    if (room_for(packing, unit) <= 0) TRY(close_task(packing, error));
    while (rest.count > 0) {
        int64_t grains = MIN(room_for(packing, unit), grains_in(rest.count, unit));
        slice taken = {rest.point, rest.first, MIN(grains * unit.mutations, rest.count)};
        TRY(PUSH(packing->plan->slices, taken, error));
        packing->open.count++;
        packing->open.cost += (double)grains * unit.cost;
        packing->grains += grains;
        packing->bulk += (double)grains * unit.bulk;
        packing->longest_grain = fmax(packing->longest_grain, unit.cost);
        rest.first += taken.count;
        rest.count -= taken.count;
        if (room_for(packing, unit) <= 0) TRY(close_task(packing, error));
    }
    return QGCA_OK;
}

static qgca_status pack_kind(packer *packing, const qgca_study *study, const slice_list *wanted,
                             task_kind kind, qgca_error *error) {
    const study_instance *before = NULL;
    packing->open.kind = kind;
    for (size_t k = 0; k < wanted->count; k++) {
        study_point point = qgca_study_point(study, wanted->items[k].point);
        if (point.setting->samples != (kind == TASK_CHAINS)) continue;
        grain unit;
        TRY(qgca_point_grain(point, &unit, error));
        if (point.subject != before)
            packing->bulk += (double)point.subject->instance->m / EDGES_PER_BULK;
        before = point.subject;
        TRY(pack(packing, wanted->items[k], unit, error));
    }
    return close_task(packing, error);
}

/* Such an errand has a rank's threads, and its share of the memory, to itself. */
static bool goes_alone(const errand *wanted) {
    const double shared_bytes = 0x1p28;
    return wanted->needs.uses_threads || wanted->needs.bytes > shared_bytes;
}

static int costliest_errand_first(const void *first, const void *second) {
    const errand *a = first;
    const errand *b = second;
    if (goes_alone(a) != goes_alone(b)) return COMPARE(goes_alone(b), goes_alone(a));
    if (a->needs.seconds != b->needs.seconds) return COMPARE(b->needs.seconds, a->needs.seconds);
    return a->instance != b->instance ? COMPARE(a->instance, b->instance)
                                      : COMPARE(a->guide, b->guide);
}

/* Errands of similar length share a task, in whole rounds of the threads. */
static qgca_status pack_errands(const qgca_study *study, schedule *plan, int ranks, int threads,
                                double target_cost, qgca_error *error) {
    enum { BULK_OF_ERRAND = 1 << 4 };
    errand_list *errands = &plan->errands;
    if (errands->count == 0) return QGCA_OK;
    qsort(errands->items, errands->count, sizeof *errands->items, costliest_errand_first);
    size_t width = MIN((size_t)threads, (errands->count - 1) / (size_t)ranks + 1);
    task open = {.kind = TASK_ERRANDS};
    int64_t bulk = 0;
    for (size_t k = 0; k < errands->count; k++) {
        open.count++;
        open.cost += errands->items[k].needs.seconds;
        bulk += BULK_OF_ERRAND +
                study->instances.items[errands->items[k].instance].instance->m / EDGES_PER_BULK;
        bool is_full = open.count % width == 0 && (open.cost >= target_cost || bulk >= MOST_BULK);
        if (!is_full && !goes_alone(&errands->items[k]) && k + 1 < errands->count) continue;
        TRY(PUSH(plan->tasks, open, error));
        open = (task){.kind = TASK_ERRANDS, .first = k + 1};
        bulk = 0;
    }
    return QGCA_OK;
}

static int longest_first(const void *first, const void *second) {
    const task *a = first;
    const task *b = second;
    int errands_first = COMPARE(b->kind == TASK_ERRANDS, a->kind == TASK_ERRANDS);
    if (errands_first != 0) return errands_first;
    return a->cost != b->cost ? COMPARE(b->cost, a->cost) : COMPARE(a->first, b->first);
}

qgca_status qgca_schedule_plan(const qgca_study *study, const slice_list *wanted, int ranks,
                               int threads, schedule *plan, qgca_error *error) {
    *plan = (schedule){0};
    TRY(qgca_errands_list(study, wanted->count == 0, &plan->errands, error));
    for (size_t k = 0; k < plan->errands.count; k++)
        plan->cost += plan->errands.items[k].needs.seconds;
    grain unit;
    double grains = 0;
    double run_cost = 0;
    for (size_t k = 0; k < wanted->count; k++) {
        TRY(qgca_point_grain(qgca_study_point(study, wanted->items[k].point), &unit, error));
        double count = (double)grains_in(wanted->items[k].count, unit);
        grains += count;
        run_cost += count * unit.cost;
    }
    plan->cost += run_cost;
    double lead_bound = (double)ranks / MOST_TASKS_PER_SECOND * threads;
    double target =
        fmin(plan->cost / ranks / TASKS_PER_RANK, fmax(USUAL_TASK_SECONDS * threads, lead_bound));
    packer packing = {
        .plan = plan,
        .target_cost = target,
        .short_cost = fmax(target / SHORTENING, fmin(target, lead_bound)),
        .taper_cost = ROUNDS_IN_TAPER * (ranks - 1) * target,
        .cost_left = run_cost,
        .width = fmin(threads, ceil(grains / ranks)),
    };
    TRY(pack_kind(&packing, study, wanted, TASK_MUTATIONS, error));
    TRY(pack_kind(&packing, study, wanted, TASK_CHAINS, error));
    TRY(pack_errands(study, plan, ranks, threads, target, error));
    if (plan->tasks.count > 0)
        qsort(plan->tasks.items, plan->tasks.count, sizeof *plan->tasks.items, longest_first);
    return QGCA_OK;
}

void qgca_schedule_free(schedule *plan) {
    free(plan->slices.items);
    free(plan->errands.items);
    free(plan->tasks.items);
}
