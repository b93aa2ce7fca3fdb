/* From a YAML file to a study that is checked whole. */
#ifndef QGCA_CONFIG_READ_H
#define QGCA_CONFIG_READ_H

#include "study/study.h"

/* Reads or makes every instance, and reads the guides that are files. The others are left wanted.
 * A large study keeps them in a file beside `output`. That and the `overrides` may be NULL. `path`
 * must outlive the study. Free the study even if this fails. */
qgca_status qgca_study_read(const char *path, const char *const *overrides, const char *output,
                            qgca_study *study, qgca_error *error);

#endif
