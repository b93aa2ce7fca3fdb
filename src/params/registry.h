/* What methods, guides and ensembles have in common: they are chosen by name, and each says which
 * parameters it takes. */
#ifndef QGCA_PARAMS_REGISTRY_H
#define QGCA_PARAMS_REGISTRY_H

#include "params/params.h"

/* The first member of every descriptor, so a pointer to it converts to one to the descriptor. */
typedef struct {
    const char *name;
    const char *summary;
    param_set takes;
} qgca_entry;

typedef struct {
    const char *what;
    param_id selector;                /* the parameter that names an entry */
    const qgca_entry *const *entries; /* ends with NULL */
} qgca_registry;

/* NULL if there is none of that name, which may be NULL. */
const qgca_entry *qgca_registry_lookup(const qgca_registry *registry, const char *name);

/* The entry that `params` names. */
qgca_status qgca_registry_find(const qgca_registry *registry, const qgca_params *params,
                               const qgca_entry **entry, qgca_error *error);

#endif
