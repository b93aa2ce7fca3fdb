/* The instances of several results: which are the same, their best references, and their families.
 */
#ifndef QGCA_ANALYSE_INSTANCES_H
#define QGCA_ANALYSE_INSTANCES_H

#include "base/key_index.h"
#include "result/result_reader.h"
#include "result/table_reader.h"

typedef struct {
    const instance_row *row; /* its first */
    double reference;        /* the lowest that any of the results has */
    bool is_proven;
    double tolerance; /* energies this close are the same */
    size_t family;
} fit_subject;

typedef struct {
    key_index index;
    fit_subject *distinct;
    ARRAY(size_t) of_row; /* for each row of each result's /instances in turn */
} subject_list;

/* `rows` counts those of all the results. Free the list even if this fails. */
qgca_status qgca_subjects_start(size_t rows, subject_list *subjects, qgca_error *error);
void qgca_subjects_free(subject_list *subjects);

qgca_status qgca_subjects_add(subject_list *subjects, const study_result *result,
                              table_window *edges, qgca_error *error);

/* Sets each subject's family, and names them. */
qgca_status qgca_subjects_sort_out(subject_list *subjects, qgca_strings *families,
                                   qgca_error *error);

#endif
