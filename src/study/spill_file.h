/* Keeps a study's instances and guides from filling the lead's memory. Past an allowance, their
 * arrays move to a nameless file that is mapped, so they are read as ever, but paged in on use. */
#ifndef QGCA_STUDY_SPILL_FILE_H
#define QGCA_STUDY_SPILL_FILE_H

#include "model/instance.h"
#include "qgca/guides.h"

typedef struct spill_file spill_file;

/* The file, if it comes to one, is made beside `output`, which must outlive it; or, if that
 * is NULL, in the temporary folder. */
qgca_status qgca_spill_create(const char *output, spill_file **made, qgca_error *error);
void qgca_spill_free(spill_file *store);

/* Their arrays are read-only from then on. */
qgca_status qgca_spill_instance(spill_file *store, qgca_instance *instance, qgca_error *error);
qgca_status qgca_spill_guidance(spill_file *store, const qgca_instance *instance,
                                qgca_guidance *guidance, qgca_error *error);

/* These take the place of the usual frees. */
void qgca_spill_free_instance(const spill_file *store, qgca_instance *instance);
void qgca_spill_free_guidance(const spill_file *store, qgca_guidance *guidance);

/* Tells that an instance, or one of its guides, is about to be read. Now and then this lets go of
 * all that was paged in. */
void qgca_spill_visit(spill_file *store, const qgca_instance *instance);

#endif
