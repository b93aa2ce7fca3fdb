/* Joining the parts of an array into the result of a whole run. */
#ifndef QGCA_RESUME_MERGE_H
#define QGCA_RESUME_MERGE_H

#include "result/output.h"

/* Refuses parts that are missing, repeated, unfinished or of another study. It reads no other file.
 * Adds to `warnings`, even if it fails. */
qgca_status qgca_merge(char *const *parts, size_t count, const output_request *output,
                       qgca_strings *warnings, qgca_error *error);

#endif
