/* The study is laid along a line by cost, and cut evenly. Its order is shuffled, so that the cost
 * model's errors even out, but an instance's points stay together, and few guides are repeated. */
#include "schedule/shard.h"

#include <math.h>
#include <stdio.h>

#include "base/hash.h"
#include "schedule/schedule.h"

qgca_status qgca_shard_parse(const char *text, shard *parsed, qgca_error *error) {
    char index[24];
    size_t length = strcspn(text, "/");
    snprintf(index, sizeof index, "%.*s", (int)length, text);
    if (!text[length] || !qgca_parse_integer(index, &parsed->index) ||
        !qgca_parse_integer(text + length + 1, &parsed->count) || parsed->count < 1 ||
        parsed->count > MOST_SHARDS || parsed->index < 0 || parsed->index > parsed->count)
        return REFUSE(error,
                      "--shard must be I/N, with I from 1 to N (or from 0 to N - 1) and N up to "
                      "%d, not '%.80s'",
                      MOST_SHARDS, text);
    if (parsed->index == 0) parsed->index = parsed->count;
    return QGCA_OK;
}

typedef struct {
    size_t index, group;
    uint64_t lot;
} place;

typedef struct {
    qgca_study *study;
    place *instances, *settings;
    errand_list errands;
    double *errand_costs; /* by instance and guide */
    double position;
    double start, end; /* of the shard */
} cutter;

static int by_group_and_lot(const void *first, const void *second) {
    const place *a = first;
    const place *b = second;
    return a->group != b->group ? COMPARE(a->group, b->group) : COMPARE(a->lot, b->lot);
}

static qgca_status shuffle(cutter *line, qgca_error *error) {
    const qgca_study *study = line->study;
    TRY(ALLOCATE(line->instances, study->instances.count, error));
    TRY(ALLOCATE(line->settings, study->settings.count, error));
    for (size_t k = 0; k < study->instances.count; k++)
        line->instances[k] = (place){k, 0, hash_word(0, k)};
    for (size_t k = 0; k < study->settings.count; k++)
        line->settings[k] = (place){k, study->settings.items[k].guide_index, hash_word(0, k)};
    qsort(line->instances, study->instances.count, sizeof(place), by_group_and_lot);
    qsort(line->settings, study->settings.count, sizeof(place), by_group_and_lot);
    return QGCA_OK;
}

static qgca_status weigh_errands(cutter *line, qgca_error *error) {
    const qgca_study *study = line->study;
    TRY(ALLOCATE(line->errand_costs, study->instances.count * study->guides.count, error));
    TRY(qgca_errands_list(study, false, &line->errands, error));
    for (const errand *next = line->errands.items; next < line->errands.items + line->errands.count;
         next++)
        line->errand_costs[next->instance * study->guides.count + next->guide] +=
            next->needs.seconds;
    return QGCA_OK;
}

/* How many of the `grains` that start at `position` have their middle before `cut`. */
static int64_t grains_before(double cut, double position, double each, int64_t grains) {
    return (int64_t)fmin(fmax(ceil((cut - position) / each - 0.5), 0), (double)grains);
}

/* The points of one instance and guide, whose settings are from `first` to `end`. */
static qgca_status cut_group(cutter *line, size_t instance, const place *first, const place *end,
                             qgca_error *error) {
    qgca_study *study = line->study;
    size_t first_point = instance * study->settings.count;
    double runs = 0;
    for (const place *setting = first; setting < end; setting++)
        TRY(qgca_add_point_cost(qgca_study_point(study, first_point + setting->index), &runs,
                                error));
    double errands = line->errand_costs[instance * study->guides.count + first->group];
    /* A timed rounding needs all its guide's times, and a dear guide is not worth repeating. */
    bool is_whole = errands > runs || study->guides.items[first->group].timed_count > 0;
    double middle = line->position + (runs + errands) / 2;
    study_instance *subject = &study->instances.items[instance];
    for (const place *setting = first; setting < end; setting++) {
        study_point point = qgca_study_point(study, first_point + setting->index);
        grain unit;
        TRY(qgca_point_grain(point, &unit, error));
        int64_t mutations = point.setting->params.mutations;
        int64_t grains = grains_in(mutations, unit);
        double each = unit.cost * (1 + errands / runs);
        int64_t from = is_whole ? grains * (middle < line->start)
                                : grains_before(line->start, line->position, each, grains);
        int64_t to = is_whole ? grains * (middle < line->end)
                              : grains_before(line->end, line->position, each, grains);
        line->position += (double)grains * each;
        if (from == to) continue;
        slice own = {first_point + setting->index, from * unit.mutations,
                     MIN(to * unit.mutations, mutations) - from * unit.mutations};
        TRY(PUSH(study->share, own, error));
        subject->is_elsewhere = subject->guides[first->group].is_elsewhere = false;
    }
    return QGCA_OK;
}

static qgca_status walk(cutter *line, qgca_error *error) {
    const qgca_study *study = line->study;
    const place *last = line->settings + study->settings.count;
    line->position = 0;
    for (const place *instance = line->instances;
         instance < line->instances + study->instances.count; instance++) {
        study_instance *subject = &study->instances.items[instance->index];
        subject->is_elsewhere = true;
        for (const place *first = line->settings, *end = first; first < last; first = end) {
            while (end < last && end->group == first->group) end++;
            subject->guides[first->group].is_elsewhere = true;
            TRY(cut_group(line, instance->index, first, end, error));
        }
    }
    return QGCA_OK;
}

static int by_point(const void *first, const void *second) {
    return COMPARE(((const slice *)first)->point, ((const slice *)second)->point);
}

static qgca_status cut(cutter *line, shard part, qgca_error *error) {
    TRY(shuffle(line, error));
    TRY(weigh_errands(line, error));
    TRY(walk(line, error)); /* with an empty shard, to find the length */
    double each = line->position / (double)part.count;
    line->start = each * (double)(part.index - 1);
    line->end = part.index == part.count ? INFINITY : each * (double)part.index;
    TRY(walk(line, error));
    slice_list *share = &line->study->share;
    if (share->count > 0) qsort(share->items, share->count, sizeof *share->items, by_point);
    return QGCA_OK;
}

qgca_status qgca_study_take_shard(qgca_study *study, shard part, qgca_error *error) {
    study->part = part;
    if (part.count == 1) return QGCA_OK;
    cutter line = {.study = study};
    qgca_status status = cut(&line, part, error);
    free(line.instances);
    free(line.settings);
    free(line.errands.items);
    free(line.errand_costs);
    return status;
}
