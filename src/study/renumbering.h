/* Where the instances, settings and guides of an earlier study are in a widened one. */
#ifndef QGCA_STUDY_RENUMBERING_H
#define QGCA_STUDY_RENUMBERING_H

#include "study/study.h"

typedef struct {
    const qgca_study *from, *to; /* the same study, where nothing has moved */
    size_t *instances, *settings;
} renumbering;

static inline renumbering same_numbering(const qgca_study *study) {
    return (renumbering){.from = study, .to = study};
}

/* `from` may be a snapshot alone. Free the numbering even if this fails. */
qgca_status qgca_renumbering_make(const qgca_study *from, const qgca_study *to, renumbering *made,
                                  qgca_error *error);
void qgca_renumbering_free(renumbering *numbers);

/* Each replaces a number, or refuses and tells what the later study lacks. */
qgca_status qgca_renumber_instance(const renumbering *numbers, size_t *instance, qgca_error *error);
qgca_status qgca_renumber_guide(const renumbering *numbers, size_t *guide, qgca_error *error);

/* How a journal knows a point. The grid's are numbered instance by instance, and any others follow
 * setting by setting, so that no addition changes a number. */
uint64_t qgca_point_number(const qgca_study *study, point_id point);

/* From a number in the earlier study. */
qgca_status qgca_renumber_point(const renumbering *numbers, uint64_t number, point_id *point,
                                qgca_error *error);

/* Refuses unless the later study has all of the earlier. */
qgca_status qgca_renumbering_check(const renumbering *numbers, qgca_error *error);

#endif
