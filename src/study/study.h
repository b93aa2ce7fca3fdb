/* A study: instances x settings, read from YAML and checked whole. See docs/study.md. */
#ifndef QGCA_STUDY_STUDY_H
#define QGCA_STUDY_STUDY_H

#include "config/document.h"
#include "qgca/formats.h"
#include "study/extremes.h"
#include "study/spill_file.h"

enum { MOST_INSTANCES = 1000000, MOST_SETTINGS = 1000000, MOST_POINTS = 10000000 };

/* The journal stores these numbers. */
typedef enum {
    GUIDE_NONE, /* the couplings, or a method that takes no guide */
    GUIDE_WANTED,
    GUIDE_COMPUTED,
    GUIDE_READ,
    GUIDE_REUSED,
} guide_origin;

/* One instance's guide. */
typedef struct {
    guide_origin origin;
    uint64_t key;
    qgca_guidance made;

    /* By a setting's `timed_index`: */
    double *annealed_seconds;
    qgca_timed_rounding *rounded;
    bool is_rounded;

    bool is_elsewhere; /* no point of this shard has it */
} study_guide;

typedef struct {
    const char *name;
    const char *group;    /* its ensemble, or the pattern that matched its file */
    const char *file;     /* as the study wrote it; NULL if generated */
    qgca_params params;   /* of its ensemble, if it has one, and for finding its reference */
    qgca_instance *graph; /* to read its arrays, go through study_visit */
    uint64_t fingerprint;
    qgca_variables variables; /* of its file; zeroed if generated */
    qgca_reference known;
    extremes found;
    bool is_searched;    /* for its extremes */
    bool is_elsewhere;   /* no point of this shard has it */
    study_guide *guides; /* by a setting's `guide_index` */
} study_instance;

typedef struct {
    const char *name;
    bool samples; /* rather than anneals. Its "mutations" are then chains */
    qgca_params params;
    uint64_t key; /* of all that shapes a mutation */
    size_t guide_index;
    size_t timed_index; /* among its guide's settings that have `timed_rounding` */
    const yaml_node_t *entry;
} study_setting;

/* A guide's parameters, which settings may share. */
typedef struct {
    const qgca_guide *kind; /* NULL for the methods that take none */
    const study_setting *first_user;
    uint64_t key;
    size_t timed_count;
    uint64_t timed_key; /* of those settings, in their order */
} guide_setting;

/* Consecutive mutations, or chains, of one point. */
typedef struct {
    size_t point;
    int64_t first, count;
} slice;

typedef ARRAY(slice) slice_list;

/* The part of a study that one job of an array runs, from 1. */
typedef struct {
    int64_t index, count;
} shard;

#define WHOLE_STUDY ((shard){1, 1})

/* Points are numbered instance by instance, with the setting varying fastest. */
typedef struct {
    document file;
    ARRAY(study_instance) instances;
    ARRAY(study_setting) settings;
    size_t optimiser_count; /* these settings come first, and the samplers follow */
    ARRAY(guide_setting) guides;
    const yaml_node_t *reuse_guides; /* NULL, or the earlier results that it names */
    uint64_t key;                    /* of all that shapes the result */
    shard part;
    slice_list share; /* of that part, by point, unless it is the whole */
    spill_file *store;
    qgca_strings warnings;
    qgca_strings strings;
} qgca_study;

/* Reads or makes every instance, and reads the guides that are files. The others are left wanted.
 * A large study keeps them in a file beside `output`. That and the `overrides` may be NULL. Free
 * the study even if this fails. */
qgca_status qgca_study_read(const char *path, const char *const *overrides, const char *output,
                            qgca_study *study, qgca_error *error);
void qgca_study_free(qgca_study *study);

static inline const qgca_instance *study_visit(const qgca_study *study,
                                               const study_instance *instance) {
    qgca_spill_visit(study->store, instance->graph);
    return instance->graph;
}

/* Call it once a guide's `made` is filled. */
qgca_status qgca_study_keep_guide(qgca_study *study, const study_instance *instance,
                                  study_guide *guide, guide_origin origin, qgca_error *error);

typedef struct {
    const study_instance *instance;
    const study_setting *setting;
    const study_guide *source;
    const qgca_correlations *guide; /* NULL where Z = J, and while it is wanted */
} study_point;

static inline size_t study_point_count(const qgca_study *study) {
    return study->instances.count * study->settings.count;
}

study_point qgca_study_point(const qgca_study *study, size_t index);

/* Adds a note for each guide of the `origin` that has a caveat on some instance. */
qgca_status qgca_study_caveats(const qgca_study *study, guide_origin origin, qgca_strings *notes,
                               qgca_error *error);

/* Equal where two points' mutations are. Journals store it. */
uint64_t qgca_point_key(study_point point);

#endif
