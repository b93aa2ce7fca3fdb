#include "support/transcription.h"

#include "support/models.h"

static bool is(const char *value, const char *wanted) {
    return strcmp(value, wanted) == 0;
}

void transcribe(const qgca_anneal_job *job, transcription *slow) {
    const qgca_params *params = &job->params;
    memset(slow, 0, sizeof *slow);
    slow->instance = job->instance;
    slow->n = qgca_instance_n(job->instance);
    slow->params = *params;
    slow->budget = params->sweeps * slow->n;
    slow->is_sa = is(params->method, "sa");
    slow->is_random = is(params->method, "random");
    slow->looks_ahead = is(params->method, "nnn");
    slow->checks =
        is(params->coupling_check, "auto") ? slow->looks_ahead : is(params->coupling_check, "on");
    slow->charges_tests = slow->looks_ahead && is(params->cost_model, "tested");
    double degree[MOST_NODES] = {0};
    double magnitude = 0;
    double non_zero = 0;
    for (int64_t k = 0; k < qgca_instance_m(job->instance); k++) {
        qgca_edge edge = qgca_instance_edges(job->instance)[k];
        double z = job->guide ? qgca_correlations_values(job->guide)[k] : -edge.weight;
        slow->J[edge.i][edge.j] = slow->J[edge.j][edge.i] = -edge.weight;
        slow->Z[edge.i][edge.j] = slow->Z[edge.j][edge.i] = z;
        slow->is_edge[edge.i][edge.j] = slow->is_edge[edge.j][edge.i] = true;
        degree[edge.i]++;
        degree[edge.j]++;
        magnitude += fabs(z);
        non_zero += z != 0;
    }
    double first = 0;
    double second = 0;
    for (int i = 0; i < slow->n; i++) {
        first += degree[i];
        second += degree[i] * degree[i];
    }
    double mean = slow->is_random ? 1 : magnitude / non_zero;
    slow->link_factor = job->params.link_scale * first / (2 * mean * (second - first));
}

static double score(const transcription *slow, const double *row, double live, int j) {
    double e = slow->looks_ahead ? slow->params.e : 1;
    double neighbourhood = live;
    for (int k = 0; k < slow->n; k++)
        if (!slow->member[k]) neighbourhood += slow->x[k] * row[k];
    return slow->x[j] * (e * live - (1 - e) * neighbourhood);
}

static bool links(const transcription *slow, int j, double uniform) {
    const double zero = 1e-10;
    if (slow->is_random) return uniform <= slow->link_factor;
    double by_couplings = score(slow, slow->J[j], slow->live_J[j], j);
    if (slow->checks && by_couplings < zero) return by_couplings > -zero;
    double by_guide = score(slow, slow->Z[j], slow->live_Z[j], j);
    return by_guide > zero && uniform < slow->link_factor * by_guide;
}

/* Returns the distinct nodes tested, plus the seed. */
static int grow(transcription *slow, int seed, qgca_rng *rng) {
    int candidates[MOST_NODES];
    bool waits[MOST_NODES] = {0};
    bool tested[MOST_NODES] = {0};
    int waiting = 0;
    int considered = 1;
    for (int joiner = seed; joiner >= 0;) {
        slow->member[joiner] = true;
        for (int j = 0; j < slow->n; j++) {
            if (!slow->is_edge[joiner][j] || slow->member[j]) continue;
            if (!waits[j]) {
                slow->live_J[j] = slow->live_Z[j] = 0;
                candidates[waiting++] = j;
                waits[j] = true;
            }
            slow->live_J[j] += slow->x[joiner] * slow->J[joiner][j];
            slow->live_Z[j] += slow->x[joiner] * slow->Z[joiner][j];
        }
        for (joiner = -1; joiner < 0 && waiting > 0;) {
            rng_pick pick = rng_below(rng, waiting);
            int j = candidates[pick.index];
            candidates[pick.index] = candidates[--waiting];
            waits[j] = false;
            considered += !tested[j];
            tested[j] = true;
            if (links(slow, j, unit_interval(pick.spare_bits))) joiner = j;
        }
    }
    return considered;
}

static int flip_members(transcription *slow) {
    int size = 0;
    for (int i = 0; i < slow->n; i++) {
        if (slow->member[i]) slow->x[i] = (int8_t)-slow->x[i];
        size += slow->member[i];
    }
    return size;
}

double transcribed_beta(const transcription *slow, int64_t spent) {
    const qgca_params *params = &slow->params;
    return params->beta_start + (params->beta_final - params->beta_start) * (double)spent /
                                    (double)MAX(slow->budget - 1, 1);
}

qgca_mutation transcribed_run(transcription *slow, move_draws draws, qgca_rng *growth) {
    memcpy(slow->best, slow->x, sizeof slow->x);
    double energy = plain_energy(slow->instance, slow->x);
    qgca_mutation record = {.best_energy = energy};
    int moves = 0;
    for (; record.iterations < slow->budget; moves++) {
        int64_t spent = record.iterations;
        int seed = draws.site(draws.context, spent);
        memset(slow->member, 0, sizeof slow->member);
        slow->member[seed] = true;
        int considered = slow->is_sa ? 1 : grow(slow, seed, growth);
        int size = flip_members(slow);
        record.iterations += slow->charges_tests ? considered : size;
        record.mean_cluster_size += size;

        double proposed = plain_energy(slow->instance, slow->x);
        double cost = transcribed_beta(slow, spent) * (proposed - energy);
        if (draws.uniform(draws.context, spent, cost) > exp(-cost)) {
            flip_members(slow);
            continue;
        }
        record.acceptance++;
        energy = proposed;
        if (energy >= record.best_energy - 1e-9) continue;
        record.best_energy = energy;
        record.best_iteration = record.iterations;
        memcpy(slow->best, slow->x, sizeof slow->x);
    }
    record.acceptance /= moves;
    record.mean_cluster_size /= moves;
    return record;
}

typedef struct {
    qgca_rng rng;
    int n;
    rng_pick last;
} picks;

static int pick_site(void *context, int64_t spent) {
    picks *from = context;
    from->last = rng_below(&from->rng, from->n);
    return (void)spent, from->last.index;
}

static double rest_of_pick(void *context, int64_t spent, double cost) {
    return (void)spent, (void)cost, unit_interval(((picks *)context)->last.spare_bits);
}

qgca_mutation transcribed_walk(transcription *slow, qgca_rng rng) {
    picks from = {.rng = rng, .n = slow->n};
    for (int i = 0; i < slow->n; i++) slow->x[i] = rng_spin(&from.rng);
    return transcribed_run(slow, (move_draws){pick_site, rest_of_pick, &from}, &from.rng);
}
