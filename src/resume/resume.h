/* Taking up what is already at a run's output: its journal, or else its result. */
#ifndef QGCA_RESUME_RESUME_H
#define QGCA_RESUME_RESUME_H

#include "journal/journal.h"

/* As qgca_output_check, but passes a result that the study may turn out to carry on. */
qgca_status qgca_resume_check(const char *output, bool overwrite, qgca_error *error);

/* The same, and refuses a result that the study cannot carry on, as far as its snapshot tells. */
qgca_status qgca_resume_foresee(const char *output, bool overwrite, const qgca_study *study,
                                qgca_error *error);

typedef enum {
    OUTPUT_FREE,
    OUTPUT_PARTIAL,
    OUTPUT_PRECIOUS, /* only a finished result may take its place */
    OUTPUT_DONE,     /* it is the finished result */
} output_state;

/* `log` is the output's journal, just opened. Unless `overwrite`, this refuses a result with work
 * that the study lacks. */
qgca_status qgca_resume(const char *output, bool overwrite, journal *log, output_state *state,
                        qgca_error *error);

#endif
