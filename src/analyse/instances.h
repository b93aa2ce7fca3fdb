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
} fit_instance;

typedef struct {
    key_index index;
    fit_instance *distinct;
    ARRAY(size_t) of_row; /* for each row of each result's /instances in turn */
} fit_instances;

/* `rows` counts those of all the results. Free the list even if this fails. */
qgca_status qgca_fit_instances_start(size_t rows, fit_instances *instances, qgca_error *error);
void qgca_fit_instances_free(fit_instances *instances);

/* Without `edges`, each row is an instance of its own. */
qgca_status qgca_fit_instances_add(fit_instances *instances, const study_result *result,
                                   table_window *edges, qgca_error *error);

/* Sets each distinct's family, and names them. */
qgca_status qgca_fit_instances_sort_out(fit_instances *instances, qgca_strings *families,
                                        qgca_error *error);

#endif
