/* The whole of libqgca. */
#ifndef QGCA_H
#define QGCA_H

#include "qgca/anneal.h"
#include "qgca/correlations.h"
#include "qgca/ensembles.h"
#include "qgca/error.h"
#include "qgca/exact.h"
#include "qgca/formats.h"
#include "qgca/guides.h"
#include "qgca/instance.h"
#include "qgca/mixing.h"
#include "qgca/params.h"
#include "qgca/sample.h"
#include "qgca/scaling.h"
#include "qgca/series.h"
#include "qgca/stats.h"
#include "qgca/version.h"

#endif
