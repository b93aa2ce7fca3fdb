/* From evidence to the report's sizes, fits and warnings. */
#ifndef QGCA_FIT_ANALYSIS_H
#define QGCA_FIT_ANALYSIS_H

#include "fit/evidence.h"
#include "fit/request.h"

/* The evidence must be merged, and must outlive the report, which borrows its text. The report does
 * not depend on `threads`. */
qgca_status qgca_fit_analyse(const fit_evidence *evidence, const fit_request *request,
                             fit_report *report, qgca_error *error);

#endif
