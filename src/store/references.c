#include "store/references.h"

#include <math.h>

verdict qgca_verdict_at(const journal *log, size_t *cursor, int64_t *best_point) {
    const qgca_study *study = log->study;
    size_t instance = log->slices.items[*cursor].part.point / study->settings.count;
    double annealed = INFINITY;
    double sampled = INFINITY;
    *best_point = QGCA_UNSET;
    for (; *cursor < log->slices.count; ++*cursor) {
        const stored_slice *stored = &log->slices.items[*cursor];
        size_t setting = stored->part.point - instance * study->settings.count;
        if (setting >= study->settings.count) break;
        if (setting >= study->optimiser_count) {
            sampled = fmin(sampled, stored->lowest_energy);
        } else if (stored->lowest_energy < annealed) {
            annealed = stored->lowest_energy;
            *best_point = (int64_t)(instance * study->optimiser_count + setting);
        }
    }

    /* A chain's energy carries some rounding, so it must be lower by more than that. */
    const study_instance *subject = &study->instances.items[instance];
    double lowest = qgca_energy_reaches(subject->instance, annealed, sampled) ? annealed : sampled;
    energy_span seen = {lowest, lowest};
    for (size_t g = 0; g < study->guides.count; g++)
        qgca_span_add_guide(&seen, &subject->guides[g].made);
    return qgca_extremes_settle(subject->instance, subject->known, subject->found, seen);
}

/* Timed roundings set no reference, or successes would depend on the clock. */
static qgca_status judge_roundings(const qgca_study *study, const study_instance *subject,
                                   qgca_reference reference, size_t *disproved, qgca_strings *notes,
                                   qgca_error *error) {
    double lowest = INFINITY;
    for (size_t g = 0; g < study->guides.count; g++)
        for (size_t timed = 0; timed < study->guides.items[g].timed_count; timed++)
            lowest = fmin(lowest, subject->guides[g].rounded[timed].timed_best_energy);
    if (qgca_energy_reaches(subject->instance, reference.energy, lowest)) return QGCA_OK;
    *disproved += reference_is_proven(reference);
    return qgca_strings_add(notes, NULL, error,
                            "%s: a timed rounding reached %s, below the reference %s, which stays; "
                            "give that energy in a table",
                            subject->name, qgca_format_real(lowest).text,
                            qgca_format_real(reference.energy).text);
}

qgca_status qgca_judge_references(const journal *log, qgca_strings *notes, qgca_error *error) {
    size_t disproved = 0;
    size_t cursor = 0;
    for (size_t k = 0; k < log->study->instances.count; k++) {
        const study_instance *subject = &log->study->instances.items[k];
        int64_t unused = 0;
        verdict settled = qgca_verdict_at(log, &cursor, &unused);
        disproved += reference_is_proven(settled.beaten);
        TRY(qgca_verdict_notes(subject->name, settled, notes, error));
        TRY(judge_roundings(log->study, subject, settled.lowest, &disproved, notes, error));
    }
    if (disproved == 0) return QGCA_OK;
    return FAIL(error, QGCA_INTERNAL_ERROR,
                "%zu proven reference(s) were beaten, so the table or the instances are wrong; the "
                "result is written all the same",
                disproved);
}
