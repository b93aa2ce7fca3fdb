/* Parallel tempering: Hukushima and Nemoto (1996). */
#include "anneal/lanes/tempering.h"
#include "anneal/method.h"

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

static int lanes(const qgca_params *params, const qgca_instance *instance, qgca_isa isa) {
    (void)params, (void)instance, (void)isa;
    return LANES;
}

static double nanoseconds(const qgca_params *params, const qgca_instance *instance) {
    return (moves_domains(params) ? 2.5 : 1.7) * qgca_lane_nanoseconds(instance);
}

const qgca_method qgca_method_pt = {
    .entry = {"pt", "parallel tempering", .takes = {.temperatures = true, .houdayer = true}},
    .run = run,
    .lanes = lanes,
    .caveat = qgca_lane_caveat,
    .nanoseconds = nanoseconds,
};
