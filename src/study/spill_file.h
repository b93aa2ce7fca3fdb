/* Keeps a study's instances and guides from filling the lead's memory. Past an allowance, their
 * arrays move to a nameless file that is mapped, so they are read as ever, but paged in on use. */
#ifndef QGCA_STUDY_SPILL_FILE_H
#define QGCA_STUDY_SPILL_FILE_H

#include "model/instance.h"
#include "qgca/guides.h"

typedef struct shelf shelf;

/* The file, if it comes to one, is made beside `output`, which must outlive the shelf; or, if that
 * is NULL, in the temporary folder. */
qgca_status qgca_shelf_create(const char *output, shelf **made, qgca_error *error);
void qgca_shelf_free(shelf *store);

/* Their arrays are read-only from then on. */
qgca_status qgca_shelve_instance(shelf *store, qgca_instance *instance, qgca_error *error);
qgca_status qgca_shelve_guidance(shelf *store, const qgca_instance *instance,
                                 qgca_guidance *guidance, qgca_error *error);

/* These take the place of the usual frees. */
void qgca_shelf_free_instance(const shelf *store, qgca_instance *instance);
void qgca_shelf_free_guidance(const shelf *store, qgca_guidance *guidance);

/* Tells that an instance, or one of its guides, is about to be read. Now and then this lets go of
 * all that was paged in. */
void qgca_shelf_visit(shelf *store, const qgca_instance *instance);

#endif
