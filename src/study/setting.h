/* A setting is a method, an optimiser or a sampler, with all that it and its guide take. Studies,
 * `solve` and `sample` share these rules. */
#ifndef QGCA_STUDY_SETTING_H
#define QGCA_STUDY_SETTING_H

#include "params/registry.h"

/* No method, but asks `solve` to choose one. */
#define AUTOMATIC_METHOD "auto"

/* The registry whose entries the parameter names where those `allowed` may be given, or NULL. */
const qgca_registry *qgca_registry_of(param_id id, param_set allowed);

/* As qgca_param_parse, and refuses a name that its registry lacks. */
qgca_status qgca_param_accept(qgca_params *params, param_id id, const char *text, param_set allowed,
                              qgca_error *error);

/* The parameters that shape the results. `group` is GROUP_ANNEAL or GROUP_SAMPLE. */
qgca_status qgca_setting_takes(const qgca_params *params, param_group group, param_set *takes,
                               qgca_error *error);

/* The same for a stored setting. None, where this build lacks its method or its guide. */
param_set qgca_setting_params(const qgca_params *params, param_group group);

/* Checks the setting, resolves what needs no instance, and clears what it does not take. */
qgca_status qgca_setting_accept(qgca_params *params, param_group group, qgca_error *error);

/* Whether an accepted setting has `timed_rounding` on. */
bool qgca_setting_is_timed(const qgca_params *params);

#endif
