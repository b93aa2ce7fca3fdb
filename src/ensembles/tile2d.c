/* Tile planting on the square lattice: Perera, Hamze, Raymond, Weigel and Katzgraber (2020). */
#include <gsl/gsl_randist.h>

#include "base/memory.h"
#include "ensembles/tiles.h"

enum { CORNERS = 4 };

static qgca_status measure(const qgca_params *params, instance_size *size, qgca_error *error) {
    size->n = params->side * params->side;
    size->m = 2 * size->n;
    return qgca_check_tiling(params->side, "p1 + p2 + p3 (p1 is 1 unless given)",
                             params->p1 + params->p2 + params->p3, error);
}

static qgca_status draw(const qgca_params *params, gsl_rng *rng, qgca_edge *edges,
                        qgca_error *error) {
    (void)error;
    const double probabilities[] = {params->p1, params->p2, params->p3};
    int32_t side = (int32_t)params->side;
    for (int32_t y = 0; y < side; y++) {
        for (int32_t x = y % 2; x < side; x += 2) {
            int32_t right = (x + 1) % side;
            int32_t above = (y + 1) % side;
            int32_t ring[CORNERS] = {x + side * y, right + side * y, right + side * above,
                                     x + side * above};
            /* Class Ck has one J = -1, k - 1 of +1, and the rest of +2. */
            int ones = qgca_pick_class(rng, probabilities, COUNT_OF(probabilities));
            double couplings[CORNERS] = {-1, 2, 2, 2};
            for (int k = 1; k <= ones; k++) couplings[k] = 1;
            gsl_ran_shuffle(rng, couplings, CORNERS, sizeof *couplings);
            for (int k = 0; k < CORNERS; k++)
                *edges++ = (qgca_edge){ring[k], ring[(k + 1) % CORNERS], -couplings[k]};
        }
    }
    return QGCA_OK;
}

const qgca_ensemble qgca_ensemble_tile2d = {
    .entry = {"tile2d", "tile planting on a square lattice",
              .takes = {.side = true, .p1 = true, .p2 = true, .p3 = true, .gauge = true}},
    .measure = measure,
    .draw = draw,
    .dimension = 2,
};
