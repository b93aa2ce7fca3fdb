/* Parallel tempering: Hukushima and Nemoto (1996). */
#include "anneal/lanes/tempering.h"
#include "anneal/method.h"

static bool moves_domains(const qgca_params *params) {
    return strcmp(params->houdayer, "on") == 0;
}

static void prepare(anneal_plan *plan, const qgca_params *params, const qgca_correlations *guide) {
    (void)guide;
    plan->side_by_side = LANES;
    plan->ladder = (ladder_plan){(int)params->temperatures, moves_domains(params)};
    if (params->temperatures != QGCA_UNSET) return;
    /* A budget that ended within the first rounds would leave the cold rungs all but random. */
    const int64_t least_rounds = 8;
    int64_t affordable = params->sweeps / least_rounds / (plan->ladder.houdayer ? 4 : 1);
    int wanted = qgca_automatic_rungs(plan->instance, plan->beta_start, plan->beta_final);
    plan->ladder.rungs = (int)MIN(wanted, MAX(affordable, 1));
}

static qgca_status run(const anneal_plan *plan, anneal_batch *batch, qgca_error *error) {
    tempering ladder = {0};
    qgca_status status = qgca_tempering_open(plan, batch, &ladder, error);
    if (status == QGCA_OK) {
        while (qgca_tempering_round(&ladder)) continue;
        status = qgca_keeper_finish(&ladder.keeper, ladder.replicas, batch, error);
    }
    qgca_tempering_close(&ladder);
    return status;
}

static int lanes(const qgca_params *params, const qgca_instance *instance) {
    (void)params, (void)instance;
    return LANES;
}

static double nanoseconds(const qgca_params *params, const qgca_instance *instance) {
    return (moves_domains(params) ? 2.5 : 1.7) * qgca_lane_nanoseconds(instance);
}

const qgca_method qgca_method_pt = {
    .entry = {"pt", "parallel tempering", TAKES(temperatures) | TAKES(houdayer)},
    .prepare = prepare,
    .run = run,
    .lanes = lanes,
    .nanoseconds = nanoseconds,
};
