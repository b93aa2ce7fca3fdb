/* One name on one family of instances, tuned size by size. */
#ifndef QGCA_PLANNER_TUNED_CURVE_H
#define QGCA_PLANNER_TUNED_CURVE_H

#include "planner/pools.h"
#include "planner/search.h"
#include "planner/trials.h"

/* One of the name's entries, whose search starts from its own best at the size before. */
typedef struct {
    const tuned_entry *entry;
    search_result last, current;
} contender;

typedef struct {
    size_t setting;
    setting_origin origin;
} chosen_setting;

/* Set the first five, and zero the rest. All of it follows from the journal. */
typedef struct {
    const char *name;
    const instance_pool *pools;
    size_t pool_count;
    double patience; /* see search_goal */
    ARRAY(contender) contenders;

    size_t done;                             /* sizes */
    ARRAY(chosen_setting) chosen;            /* for those */
    bool has_given_up;                       /* on the last of those */
    double seconds;                          /* that they took */
    double last_seconds, last_tts, exponent; /* for forecasts */
    trial_account size;                      /* of the one at hand */
    bool is_scoring;                         /* its search is over */
    qgca_strings strings;
} tuned_curve;

static inline bool curve_is_finished(const tuned_curve *curve) {
    return curve->has_given_up || curve->done == curve->pool_count;
}

/* Goes as far as the journal's trials let it, and leaves in `size` what it needs next. Adds a line
 * to `news` for each size that it finishes. */
qgca_status qgca_curve_advance(tuned_curve *curve, const journal *log, trial_cache *cache,
                               qgca_strings *news, qgca_error *error);

/* Seconds that a size still to come would take, from those before it; NAN if there are none. */
double qgca_curve_forecast(const tuned_curve *curve, size_t size);

void qgca_tuned_curve_free(tuned_curve *curve);

#endif
