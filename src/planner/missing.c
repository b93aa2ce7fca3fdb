#include "journal/coverage.h"
#include "planner/planner.h"

qgca_status qgca_plan_missing(void *unused, journal *log, planned_round *next, qgca_error *error) {
    (void)unused;
    TRY(qgca_journal_missing(log, &next->work.slices, error));
    bool is_annealed = next->work.slices.count == 0;
    next->title = is_annealed ? "Timed rounding" : "More points";
    return qgca_instance_tasks_list(log->study, is_annealed, &next->work.instance_tasks, error);
}

qgca_status qgca_drop_earlier_winners(void *unused, journal *log, qgca_strings *warnings,
                                      qgca_error *error) {
    (void)unused, (void)warnings, (void)error;
    for (size_t k = 0; k < log->study->settings.count; k++) {
        setting_origin *origin = &log->study->settings.items[k].origin;
        if (origin->stage == STAGE_TUNED) *origin = (setting_origin){.stage = STAGE_SEARCH};
    }
    return QGCA_OK;
}
