/* The cap decides only how far each curve gets, and never what it finds. */
#include "planner/tuner.h"

#include <inttypes.h>

#include "journal/coverage.h"

enum { HOUR = 3600 };

/* A search that has solved its size goes on for about this many times as long as its last trial. */
enum { TRIALS_IN_A_SEARCH = 64, PATIENCE_WITHOUT_CAP = 30 };

static double spent_by(const tuned_curve *curve) {
    return curve->seconds + curve->size.seconds;
}

static double seconds_of_ranks(const journal *log) {
    double busy = 0;
    for (size_t k = 0; k < log->ranks.count; k++)
        busy += (double)log->ranks.items[k].threads * log->ranks.items[k].busy_seconds;
    return busy;
}

/* Open curves have equal shares of what the others, the grid and the references leave. */
static double allowance(const tuner *self, const journal *log) {
    double open_seconds = 0;
    double open_curves = 0;
    double all_seconds = 0;
    for (size_t k = 0; k < self->curves.count; k++) {
        const tuned_curve *curve = &self->curves.items[k];
        all_seconds += spent_by(curve);
        if (curve_is_finished(curve)) continue;
        open_seconds += spent_by(curve);
        open_curves++;
    }
    return (HOUR * log->study->tuning.core_hours - fmax(seconds_of_ranks(log), all_seconds) +
            open_seconds) /
           fmax(open_curves, 1);
}

/* Seconds for the trials that are not done, with the model corrected by those that are. */
static double outstanding(const trial_account *size) {
    return (size->running + size->wanted) *
           (size->modelled > 0 ? size->seconds / size->modelled : 1);
}

/* A size is begun only if all of it should fit, and its search leaves room for the scoring. */
static bool can_afford(const tuned_curve *curve, double seconds) {
    const double share_for_search = 0.9;
    const trial_account *size = &curve->size;
    double left = seconds - curve->seconds;
    if (size->modelled + size->running == 0 && qgca_curve_forecast(curve, curve->done) > left)
        return false;
    return size->seconds + outstanding(size) <= (curve->is_scoring ? 1 : share_for_search) * left;
}

static qgca_status plan(void *context, journal *log, planned_round *next, qgca_error *error) {
    tuner *self = context;
    TRY(qgca_journal_sort(log, error));
    for (size_t k = 0; k < self->curves.count; k++)
        TRY(qgca_curve_advance(&self->curves.items[k], log, &self->cache, &next->news, error));
    double each = allowance(self, log);
    for (size_t k = 0; k < self->curves.count; k++) {
        const tuned_curve *curve = &self->curves.items[k];
        if (curve->size.missing.count > 0 && can_afford(curve, each))
            TRY(qgca_journal_add_points(log, curve->size.missing.items, curve->size.missing.count,
                                        error));
    }
    TRY(qgca_plan_missing(NULL, log, next, error));
    next->title = NULL;
    return QGCA_OK;
}

static qgca_status tell_what_is_left(const tuned_curve *curve, double spent, qgca_strings *warnings,
                                     qgca_error *error) {
    qgca_error sizes = {""};
    double seconds = 0;
    for (size_t k = curve->done; k < curve->pool_count; k++) {
        qgca_error_append(&sizes, "%s%" PRId64, k > curve->done ? ", " : "", curve->pools[k].n);
        seconds += qgca_curve_forecast(curve, k);
    }
    if (curve->has_given_up)
        return qgca_strings_add(
            warnings, NULL, error,
            "%s on %s: n = %" PRId64
            " was not solved, and is a bound%s%s; a larger core_hours lets it search longer",
            curve->name, curve->pools->family, curve->pools[curve->done - 1].n,
            *sizes.message ? "; these sizes were not tried: " : "", sizes.message);
    if (curve_is_finished(curve)) return QGCA_OK;
    double least = curve->size.seconds + outstanding(&curve->size);
    return qgca_strings_add(warnings, NULL, error,
                            "%s on %s: n = %s did not fit in core_hours, and would take %s %.2g "
                            "for this name alone, beyond the %.2g that the study has used; raise "
                            "it and run again to go on",
                            curve->name, curve->pools->family, sizes.message,
                            seconds > least ? "about" : "over", fmax(seconds, least) / HOUR,
                            spent / HOUR);
}

static qgca_status finish(void *context, journal *log, qgca_strings *warnings, qgca_error *error) {
    const tuner *self = context;
    TRY(qgca_drop_earlier_winners(NULL, log, warnings, error));
    for (const tuned_curve *curve = self->curves.items;
         curve < self->curves.items + self->curves.count; curve++) {
        for (size_t k = 0; k < curve->chosen.count; k++)
            log->study->settings.items[curve->chosen.items[k].setting].origin =
                curve->chosen.items[k].origin;
        TRY(tell_what_is_left(curve, seconds_of_ranks(log), warnings, error));
    }
    return qgca_journal_order_added(log, error);
}

static bool is_first_of_name(const qgca_study *study, size_t index) {
    for (size_t k = 0; k < index; k++)
        if (strcmp(study->tuned.items[k].name, study->tuned.items[index].name) == 0) return false;
    return true;
}

static qgca_status add_curve(const qgca_study *study, tuner *self, tuned_curve curve,
                             qgca_error *error) {
    TRY(PUSH(self->curves, curve, error));
    tuned_curve *added = &self->curves.items[self->curves.count - 1];
    for (const tuned_entry *entry = study->tuned.items;
         entry < study->tuned.items + study->tuned.count; entry++)
        if (strcmp(entry->name, curve.name) == 0)
            TRY(PUSH(added->contenders, (contender){.entry = entry}, error));
    return QGCA_OK;
}

qgca_status qgca_tuner_start(const qgca_study *study, tuner *made, planner *plans,
                             qgca_error *error) {
    *made = (tuner){0};
    *plans = (planner){plan, finish, made, .overlaps = true};
    TRY(qgca_pools_make(study, &made->sizes, error));
    const instance_pool *end = made->sizes.pools.items + made->sizes.pools.count;
    for (const instance_pool *first = made->sizes.pools.items, *next = first; first < end;
         first = next) {
        while (next < end && next->family == first->family) next++;
        for (size_t k = 0; k < study->tuned.count; k++)
            if (is_first_of_name(study, k))
                TRY(add_curve(study, made,
                              (tuned_curve){study->tuned.items[k].name, first,
                                            .pool_count = (size_t)(next - first)},
                              error));
    }
    double share = HOUR * study->tuning.core_hours / (double)made->curves.count;
    for (size_t k = 0; k < made->curves.count; k++)
        made->curves.items[k].patience =
            isinf(share) ? PATIENCE_WITHOUT_CAP : share / TRIALS_IN_A_SEARCH;
    return QGCA_OK;
}

void qgca_tuner_free(tuner *made) {
    for (size_t k = 0; k < made->curves.count; k++) qgca_tuned_curve_free(&made->curves.items[k]);
    free(made->curves.items);
    qgca_trial_cache_free(&made->cache);
    qgca_pools_free(&made->sizes);
}
