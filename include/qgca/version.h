/* What this build is. The strings are static. */
#ifndef QGCA_VERSION_H
#define QGCA_VERSION_H

#include "qgca/error.h"

QGCA_BEGIN_API

const char *qgca_version(void);

/* The git commit, with "-dirty" after local edits; "unknown" outside a checkout. */
const char *qgca_commit(void);

const char *qgca_compiler(void);

QGCA_END_API

#endif
