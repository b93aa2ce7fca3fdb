/* A slow transcription of docs/algorithms.md: dense matrices, nothing cached, exp() at every move.
 */
#ifndef QGCA_TESTS_TRANSCRIPTION_H
#define QGCA_TESTS_TRANSCRIPTION_H

#include "base/rng.h"
#include "support/check.h"

enum { MOST_NODES = 300 };

typedef double matrix[MOST_NODES][MOST_NODES];

typedef struct {
    const qgca_instance *instance;
    int n;
    matrix J, Z;
    bool is_edge[MOST_NODES][MOST_NODES];
    qgca_params params;
    int64_t budget;
    double link_factor;
    bool is_sa, is_random, looks_ahead, checks, charges_tests;

    int8_t x[MOST_NODES], best[MOST_NODES];
    bool member[MOST_NODES];
    double live_J[MOST_NODES], live_Z[MOST_NODES];
} transcription;

/* Where the seed of a move and its Metropolis number come from. */
typedef struct {
    int (*site)(void *context, int64_t spent);
    double (*uniform)(void *context, int64_t spent, double cost);
    void *context;
} move_draws;

/* The job's betas must be resolved. */
void transcribe(const qgca_anneal_job *job, transcription *slow);

double transcribed_beta(const transcription *slow, int64_t spent);

/* One mutation from the state `x`. Clusters grow by `growth`. */
qgca_mutation transcribed_run(transcription *slow, move_draws draws, qgca_rng *growth);

/* The same from a random state, at random sites. */
qgca_mutation transcribed_walk(transcription *slow, qgca_rng rng);

#endif
