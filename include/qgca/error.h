/* How the library reports failure. It never prints or exits. */
#ifndef QGCA_ERROR_H
#define QGCA_ERROR_H

#include "qgca/api.h"

typedef enum {
    QGCA_OK = 0,
    QGCA_BAD_INPUT,      /* a file or a parameter is wrong, and the user can mend it */
    QGCA_NO_MEMORY,      /* any function that returns a status may return this */
    QGCA_SYSTEM_ERROR,   /* the operating system or a library failed */
    QGCA_INTERNAL_ERROR, /* a self-check failed: do not trust the result */
    QGCA_STOPPED,        /* the caller asked for an early end */
} qgca_status;

/* Filled when a function fails, as "file:line: cause" where there is a file. Never NULL. */
typedef struct {
    char message[1024];
} qgca_error;

#endif
