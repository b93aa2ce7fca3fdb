#include "anneal/shrink/window.h"

void qgca_level_of_instance(const qgca_instance *instance, const int8_t *spins,
                            level_graph *graph) {
    const qgca_instance local = *instance;
    const level_graph level = *graph;
    for (int32_t node = 0; node < local.n; node++)
        level.degree[node] = local.first_arc[node + 1] - local.first_arc[node];
    for (int32_t node = 0; node < local.n; node++) level.down[node] = spins[node] < 0;
    int32_t m = 0;
    for (const qgca_edge *edge = local.edges; edge < local.edges + local.m; edge++) {
        if (edge->weight != 0) {
            level.edges[m++] = (level_edge){edge->i, edge->j, -edge->weight / local.unit};
            continue;
        }
        level.degree[edge->i]--;
        level.degree[edge->j]--;
    }
    graph->n = local.n;
    graph->m = m;
}

void qgca_level_of_ball(const qgca_instance *instance, const int8_t *spins, int32_t most_nodes,
                        ball *window, level_graph *graph, qgca_rng *rng) {
    int32_t count = 2;
    int32_t m = 0;
    window->nodes[1] = rng_below(rng, instance->n).index;
    window->places[window->nodes[1]] = 1;
    graph->down[0] = 0;
    for (int32_t place = 1; place < count; place++) {
        int32_t node = window->nodes[place];
        graph->down[place] = spins[node] < 0;
        for (int32_t arc = instance->first_arc[node]; arc < instance->first_arc[node + 1]; arc++) {
            int32_t other = instance->neighbour[arc];
            if (window->places[other] == 0 && count <= most_nodes) {
                window->nodes[count] = other;
                window->places[other] = count++;
            }
            if (window->places[other] == 0)
                graph->next_edges[m++] =
                    (level_edge){0, place, instance->coupling[arc] * spins[other]};
            else if (window->places[other] > place)
                graph->next_edges[m++] =
                    (level_edge){place, window->places[other], instance->coupling[arc]};
        }
    }
    window->count = count;
    qgca_level_rebuild(graph, count, m);
}

static int spin_in(const ball *window, const uint8_t *down, const int8_t *spins, int32_t node) {
    int32_t place = window->places[node];
    return place == 0 ? spins[node] : 1 - 2 * (down[place] ^ down[0]);
}

double qgca_ball_apply(const qgca_instance *instance, ball *window, const uint8_t *down,
                       int8_t *spins) {
    double change = 0;
    for (int32_t place = 1; place < window->count; place++) {
        int32_t node = window->nodes[place];
        if (spin_in(window, down, spins, node) == spins[node]) continue;
        for (int32_t arc = instance->first_arc[node]; arc < instance->first_arc[node + 1]; arc++) {
            int32_t other = instance->neighbour[arc];
            if (spin_in(window, down, spins, other) == spins[other])
                change += 2 * instance->coupling[arc] * spins[node] * spins[other];
        }
    }
    for (int32_t place = 1; place < window->count; place++) {
        int32_t node = window->nodes[place];
        if (change <= 0) spins[node] = (int8_t)spin_in(window, down, spins, node);
        window->places[node] = 0;
    }
    return MIN(change, 0);
}
