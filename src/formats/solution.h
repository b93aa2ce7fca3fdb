/* A state of a problem's own variables, as a text file. See docs/instances.md. */
#ifndef QGCA_FORMATS_SOLUTION_H
#define QGCA_FORMATS_SOLUTION_H

#include "qgca/formats.h"

/* Fills a spin for each node of the problem's instance. */
qgca_status qgca_solution_read(const char *path, const qgca_problem *problem, int8_t *spins,
                               qgca_error *error);

/* Replaces `path`. */
qgca_status qgca_solution_write(const char *path, const qgca_problem *problem, const int8_t *spins,
                                qgca_error *error);

#endif
