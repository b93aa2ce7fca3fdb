/* Tile planting on the cubic lattice: Hamze, Jacob, Ochoa, Perera, Wang and Katzgraber (2018).
 * A cube's corners are numbered dx + 2 dy + 4 dz. */
#include <gsl/gsl_randist.h>

#include "base/memory.h"
#include "ensembles/tiles.h"

enum { AXES = 3, CORNERS = 8 };

/* The edges with J = -1, as pairs of corners; the others have J = +1. (0, 0) is no edge. */
static const int negative_edges[][3][2] = {
    {{0, 1}, {2, 3}},         /* F22 */
    {{0, 1}, {6, 7}},         /* F42 */
    {{0, 1}, {2, 6}, {5, 7}}, /* F6 */
};

static double coupling(int tile_class, int low, int high) {
    for (size_t k = 0; k < COUNT_OF(*negative_edges); k++)
        if (negative_edges[tile_class][k][0] == low && negative_edges[tile_class][k][1] == high)
            return -1;
    return 1;
}

/* Places the corners under one of the 48 symmetries: an order of the axes, and reflections. */
static void place_corners(gsl_rng *rng, int32_t side, const int32_t origin[AXES],
                          int32_t nodes[CORNERS]) {
    int source_axis[AXES] = {0, 1, 2};
    gsl_ran_shuffle(rng, source_axis, AXES, sizeof *source_axis);
    int reflections = (int)gsl_rng_uniform_int(rng, CORNERS);
    for (int corner = 0; corner < CORNERS; corner++) {
        nodes[corner] = 0;
        for (int axis = AXES - 1; axis >= 0; axis--) {
            int offset = (corner ^ reflections) >> source_axis[axis] & 1;
            nodes[corner] = nodes[corner] * side + (origin[axis] + offset) % side;
        }
    }
}

static qgca_edge *draw_cube(const qgca_params *params, gsl_rng *rng, const int32_t origin[AXES],
                            qgca_edge *edges) {
    const double probabilities[] = {params->p_f22, params->p_f42};
    int tile_class = qgca_pick_class(rng, probabilities, COUNT_OF(probabilities));
    int32_t nodes[CORNERS];
    place_corners(rng, (int32_t)params->side, origin, nodes);
    for (int low = 0; low < CORNERS; low++) {
        for (int axis = 0; axis < AXES; axis++) {
            int high = low | 1 << axis;
            if (high != low)
                *edges++ = (qgca_edge){nodes[low], nodes[high], -coupling(tile_class, low, high)};
        }
    }
    return edges;
}

static qgca_status measure(const qgca_params *params, instance_size *size, qgca_error *error) {
    size->n = params->side * params->side * params->side;
    size->m = AXES * size->n;
    return qgca_check_tiling(params->side, "p_f22 + p_f42", params->p_f22 + params->p_f42, error);
}

static qgca_status draw(const qgca_params *params, gsl_rng *rng, qgca_edge *edges,
                        qgca_error *error) {
    (void)error;
    for (int32_t z = 0; z < params->side; z++)
        for (int32_t y = z % 2; y < params->side; y += 2)
            for (int32_t x = z % 2; x < params->side; x += 2)
                edges = draw_cube(params, rng, (int32_t[]){x, y, z}, edges);
    return QGCA_OK;
}

const qgca_ensemble qgca_ensemble_tile3d = {
    .entry = {"tile3d", "tile planting on a cubic lattice",
              .takes = {.side = true, .p_f22 = true, .p_f42 = true, .gauge = true}},
    .measure = measure,
    .draw = draw,
    .dimension = 3,
};
