/* A Markov chain between two steps. Energies and beta are in the instance's units. */
#ifndef QGCA_SAMPLE_STATE_H
#define QGCA_SAMPLE_STATE_H

#include "base/rng.h"
#include "model/instance.h"
#include "qgca/sample.h"

/* An arc as a growing cluster sees it. */
typedef struct {
    int64_t threshold; /* its link probability in 2^63ths, with the sign of Z */
    double strength;   /* c Z */
} link_arc;

typedef struct {
    const qgca_instance *instance;
    double beta;
    double p_global, p_local; /* p_local is that of a global or a single flip */
    link_arc *links;          /* NULL for a method that has none */

    qgca_rng rng;
    int8_t *spins;
    double *fields; /* kept up to date only by methods that flip single spins */
    double energy;
    int32_t magnetization; /* the sum of `spins` */

    /* The state is `spins` times this. No move can tell the two apart, so a global flip is O(1). */
    int32_t orientation;

    int32_t *members; /* scratch: n + 1 nodes, and their spins */
    int8_t *member_spins;

    int64_t spent;
    qgca_trials moves[QGCA_MOVE_KINDS];
    qgca_trials *of_size; /* n + 1 */
} chain_state;

/* The states after consecutive steps. Short enough to stay in the first cache. */
enum { STEPS_PER_BLOCK = 512 };

typedef struct {
    size_t count;
    double energies[STEPS_PER_BLOCK];
    int32_t magnetizations[STEPS_PER_BLOCK];
} step_block;

/* Draws a random state for chain `number` of a job whose parameters are accepted. Free it even if
 * this fails. */
qgca_status qgca_state_start(const qgca_sample_job *job, int64_t number, chain_state *state,
                             qgca_error *error);
void qgca_state_free(chain_state *state);

/* Recomputes the energy and the fields, so that rounding does not gather, and checks what was
 * tracked. O(n + m). */
qgca_status qgca_state_refresh(chain_state *state, qgca_error *error);

void qgca_state_reset_counts(chain_state *state);

#endif
