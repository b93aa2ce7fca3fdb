/* The energy that counts as success, and how far it can be trusted. */
#ifndef QGCA_MODEL_REFERENCE_H
#define QGCA_MODEL_REFERENCE_H

#include <stdbool.h>

#include "qgca/instance.h"

typedef enum {
    REFERENCE_STUDY_BEST, /* nothing is known but what the study finds */
    REFERENCE_ANNEALED,   /* by a long run of our own */
    REFERENCE_BEST_KNOWN, /* a table may give this kind, and those below */
    REFERENCE_PROVEN,
    REFERENCE_PLANTED,
    REFERENCE_EXACT,
} reference_kind;

/* Zeroed, it knows nothing. */
typedef struct {
    reference_kind kind;
    double energy;
} qgca_reference;

/* By kind; ends with NULL. */
extern const char *const qgca_reference_kinds[];

static inline bool reference_is_proven(qgca_reference reference) {
    return reference.kind >= REFERENCE_PROVEN;
}

/* Whether `energy` is `level` or lower, to within the rounding of sums. */
bool qgca_energy_reaches(const qgca_instance *instance, double energy, double level);

/* A printed energy is rounded, as are the real weights beside it. Returns `found` if `printed`
 * stands for it, and otherwise `printed`. */
double qgca_unround_energy(const qgca_instance *instance, double printed, double found);

/* How far the two may differ for that. */
double qgca_printing_slack(const qgca_instance *instance, double printed);

/* What a search for the extreme energies found; zeroed, nothing. */
typedef struct {
    qgca_reference lowest;
    qgca_reference highest;
    bool is_bipartite; /* the highest is then minus the lowest, and is not looked for */
} extremes;

/* The least and the most that the states of a study had. */
typedef struct {
    double lowest, highest;
} energy_span;

typedef struct {
    qgca_reference lowest;
    double highest; /* NAN if it was not looked for */
    bool highest_proven;
    qgca_reference beaten; /* a table's, or a proven one, that `lowest` replaced */
    bool unreachable;      /* the table's is below the exact ground energy */
    bool too_few_digits;   /* the table's may be a rounding of the lowest that was found */
} verdict;

/* Weighs what was given, what was found, and what was seen. */
verdict qgca_extremes_settle(const qgca_instance *instance, qgca_reference given, extremes found,
                             energy_span seen);

#endif
