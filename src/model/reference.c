#include "model/reference.h"

#include <float.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "model/instance.h"

/* Chook prints eight significant digits. */
#define PRINTED_PRECISION 1e-7

const char *const qgca_reference_kinds[] = {
    [REFERENCE_STUDY_BEST] = "study-best",
    [REFERENCE_ANNEALED] = "annealed",
    [REFERENCE_BEST_KNOWN] = "best-known",
    [REFERENCE_PROVEN] = "proven",
    [REFERENCE_PLANTED] = "planted",
    [REFERENCE_EXACT] = "exact",
    NULL,
};

bool qgca_energy_reaches(const qgca_instance *instance, double energy, double level) {
    return energy <= level + instance->resolution * instance->unit;
}

/* Real weights can have a unit too, such as those of single precision, but far finer than print. */
static bool is_printed_exactly(const qgca_instance *instance, double printed) {
    return instance->integral && fmod(printed, instance->unit) == 0;
}

/* Whether `found` gives `printed`, if it is rounded to as few digits. */
static bool rounds_to(double found, double printed) {
    for (int digits = 1; digits < DBL_DIG; digits++) {
        char texts[2][32];
        snprintf(texts[0], sizeof texts[0], "%.*g", digits, printed);
        snprintf(texts[1], sizeof texts[1], "%.*g", digits, found);
        if (strtod(texts[0], NULL) == printed) return strcmp(texts[0], texts[1]) == 0;
    }
    return false;
}

double qgca_printing_slack(const qgca_instance *instance, double printed) {
    double slack = PRINTED_PRECISION * fabs(printed);
    return is_printed_exactly(instance, printed) ? fmin(slack, instance->unit / 2) : slack;
}

double qgca_unround_energy(const qgca_instance *instance, double printed, double found) {
    return fabs(found - printed) <= qgca_printing_slack(instance, printed) ? found : printed;
}

static bool is_beaten(const qgca_instance *instance, qgca_reference known, double found) {
    return known.kind != REFERENCE_STUDY_BEST &&
           !qgca_energy_reaches(instance, known.energy, found);
}

verdict qgca_extremes_settle(const qgca_instance *instance, qgca_reference given, extremes found,
                             energy_span seen) {
    qgca_reference lowest = {REFERENCE_STUDY_BEST, seen.lowest};
    verdict settled = {.highest = NAN};
    if (found.lowest.kind != REFERENCE_STUDY_BEST &&
        !is_beaten(instance, found.lowest, seen.lowest))
        lowest = found.lowest;

    /* The generator's own energy is not rounded. */
    if (given.energy != instance->planted_energy)
        given.energy = qgca_unround_energy(instance, given.energy, lowest.energy);
    bool is_given = given.kind != REFERENCE_STUDY_BEST;
    settled.too_few_digits = is_given && given.energy != lowest.energy &&
                             !is_printed_exactly(instance, given.energy) &&
                             rounds_to(lowest.energy, given.energy);
    if (is_beaten(instance, given, lowest.energy))
        settled.beaten = given;
    else if (lowest.kind == REFERENCE_EXACT)
        settled.unreachable = is_given && is_beaten(instance, lowest, given.energy);
    else if (is_given)
        lowest = given;
    if (found.lowest.kind == REFERENCE_EXACT && lowest.kind != REFERENCE_EXACT)
        settled.beaten = found.lowest;
    settled.lowest = lowest;

    if (found.is_bipartite) found.highest = (qgca_reference){lowest.kind, -lowest.energy};
    if (found.is_bipartite || found.highest.kind != REFERENCE_STUDY_BEST)
        settled.highest = fmax(found.highest.energy, seen.highest);
    settled.highest_proven = reference_is_proven(found.highest);
    return settled;
}
