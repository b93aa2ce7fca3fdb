#include "anneal/shrink/graph.h"

#include <string.h>

void qgca_level_lay_out(int32_t n, int64_t m, arena *memory, level_graph *graph) {
    TAKE(memory, graph->edges, m + 1);
    TAKE(memory, graph->next_edges, m + 2);
    TAKE(memory, graph->degree, n + 1);
    TAKE(memory, graph->down, n + 1);
    TAKE(memory, graph->starts, n + 1);
    TAKE(memory, graph->parents, n + 1);
    TAKE(memory, graph->order, m + 1);
    TAKE(memory, graph->spare_order, m + 1);
    TAKE(memory, graph->marks, MAX(n, m) + 1);
}

static void sort_by_first_end(const level_edge *from, int32_t m, int32_t n, int32_t *starts,
                              level_edge *to) {
    memset(starts, 0, ((size_t)n + 1) * sizeof *starts);
    for (int32_t k = 0; k < m; k++) starts[from[k].a + 1]++;
    for (int32_t node = 0; node < n; node++) starts[node + 1] += starts[node];
    for (int32_t k = 0; k < m; k++) to[starts[from[k].a]++] = from[k];
}

/* Fills `to` from 1 on, and returns its end. `last` has the place of the last edge to each node. */
static int32_t sum_parallel(const level_edge *from, int32_t m, int32_t *last, level_edge *to) {
    int32_t end = 1;
    to[0].a = -1;
    for (int32_t k = 0; k < m; k++) {
        level_edge edge = from[k];
        int32_t place = last[edge.b];
        int32_t is_new = to[place].a != edge.a;
        to[end] = (level_edge){edge.a, edge.b, 0};
        place += (end - place) & -is_new;
        to[place].coupling += edge.coupling;
        last[edge.b] = place;
        end += is_new;
    }
    return end;
}

void qgca_level_rebuild(level_graph *graph, int32_t n, int32_t m) {
    level_edge *edges = graph->edges;
    const level_edge *summed = graph->next_edges;
    int32_t *degree = graph->degree;
    sort_by_first_end(graph->next_edges, m, n, graph->starts, edges);
    memset(graph->starts, 0, (size_t)n * sizeof *graph->starts);
    int32_t end = sum_parallel(edges, m, graph->starts, graph->next_edges);
    memset(degree, 0, (size_t)n * sizeof *degree);
    m = 0;
    for (int32_t k = 1; k < end; k++) {
        level_edge edge = summed[k];
        int32_t stays = edge.coupling != 0;
        edges[m] = edge;
        m += stays;
        degree[edge.a] += stays;
        degree[edge.b] += stays;
    }
    graph->n = n;
    graph->m = m;
}

int32_t qgca_groups_number(const int32_t *parents, int32_t n, int32_t *labels) {
    int32_t count = 0;
    for (int32_t node = 0; node < n; node++) {
        int32_t parent = parents[node];
        labels[node] = 2 * count;
        labels[node] = labels[parent >> 1] ^ (parent & 1);
        count += parent == 2 * node;
    }
    return count;
}
