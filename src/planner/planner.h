/* What to run next. The driver runs the work that a planner names, and asks again until there is
 * none. See docs/extending.md. */
#ifndef QGCA_PLANNER_PLANNER_H
#define QGCA_PLANNER_PLANNER_H

#include "journal/journal.h"

typedef struct {
    work_list work;
    const char *title; /* for the progress report; may be NULL */
    qgca_strings news; /* lines for it */
} planned_round;

typedef struct {
    /* Fills a zeroed round from what the journal holds, and may first add points to it. A resumed
     * run has only the journal, so that is all that the answer may depend on. */
    qgca_status (*plan)(void *context, journal *log, planned_round *next, qgca_error *error);

    /* Comes after the last round, before the result is written. May be NULL. */
    qgca_status (*finish)(void *context, journal *log, qgca_strings *warnings, qgca_error *error);
    void *context;

    /* It is asked whenever a rank is idle, not only when all are. What is still running is taken
     * out of its answer. */
    bool overlaps;
} planner;

/* Plans all that the study's points lack, and once they have it, their timed roundings. */
qgca_status qgca_plan_missing(void *unused, journal *log, planned_round *next, qgca_error *error);

/* What an earlier version of the study had tuned stays as trials, and does not count. */
qgca_status qgca_drop_earlier_winners(void *unused, journal *log, qgca_strings *warnings,
                                      qgca_error *error);

#define GRID_PLANNER ((planner){qgca_plan_missing, .finish = qgca_drop_earlier_winners})

static inline bool round_is_empty(const planned_round *next) {
    return next->work.slices.count == 0 && next->work.instance_tasks.count == 0;
}

#endif
