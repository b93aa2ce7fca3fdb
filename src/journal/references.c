#include "journal/references.h"

#include <math.h>

verdict qgca_verdict_of(const qgca_study *study, slice_span of_instance) {
    double annealed = INFINITY;
    double sampled = INFINITY;
    for (const stored_slice *stored = of_instance.first; stored < of_instance.end; stored++) {
        bool samples = qgca_study_point(study, stored->part.point).setting->samples;
        double *lowest = samples ? &sampled : &annealed;
        *lowest = fmin(*lowest, stored->lowest_energy);
    }

    /* A chain's energy carries some rounding, so it must be lower by more than that. */
    const study_instance *instance = point_of(study, of_instance).instance;
    (void)study_visit(study, instance);
    double lowest = qgca_energy_reaches(instance->graph, annealed, sampled) ? annealed : sampled;
    energy_span seen = {lowest, lowest};
    for (size_t g = 0; g < study->guides.count; g++)
        qgca_span_add_guide(&seen, &instance->guides[g].made);
    return qgca_extremes_settle(instance->graph, instance->known, instance->found, seen);
}

/* Timed roundings set no reference, or successes would depend on the clock. */
static qgca_status judge_roundings(const qgca_study *study, const study_instance *instance,
                                   qgca_reference reference, size_t *disproved, qgca_strings *notes,
                                   qgca_error *error) {
    double lowest = INFINITY;
    for (size_t g = 0; g < study->guides.count; g++)
        for (size_t timed = 0;
             instance->guides[g].rounded && timed < study->guides.items[g].timed_count; timed++)
            lowest = fmin(lowest, instance->guides[g].rounded[timed].timed_best_energy);
    if (qgca_energy_reaches(instance->graph, reference.energy, lowest)) return QGCA_OK;
    *disproved += reference_is_proven(reference);
    return qgca_strings_add(notes, NULL, error,
                            "%s: a timed rounding reached %s, below the reference %s, which stays; "
                            "give that energy in a table",
                            instance->name, qgca_format_real(lowest).text,
                            qgca_format_real(reference.energy).text);
}

qgca_status qgca_judge_references(const journal *log, qgca_strings *notes, qgca_error *error) {
    size_t disproved = 0;
    slice_span of_instance;
    for (slice_span rest = all_slices(log); qgca_next_instance(&rest, &of_instance);) {
        const study_instance *instance = point_of(log->study, of_instance).instance;
        verdict settled = qgca_verdict_of(log->study, of_instance);
        disproved += reference_is_proven(settled.beaten);
        TRY(qgca_verdict_notes(instance->name, settled, notes, error));
        TRY(judge_roundings(log->study, instance, settled.lowest, &disproved, notes, error));
    }
    if (disproved == 0) return QGCA_OK;
    return FAIL(error, QGCA_INTERNAL_ERROR,
                "%zu proven reference(s) were beaten, so the table or the instances are wrong; the "
                "result is written all the same",
                disproved);
}
