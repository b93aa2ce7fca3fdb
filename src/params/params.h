/* The table behind QGCA_PARAMETERS, and what can be done to any parameter through it. */
#ifndef QGCA_PARAMS_PARAMS_H
#define QGCA_PARAMS_PARAMS_H

#include <stdbool.h>
#include <stddef.h>
#include <string.h>

#include "base/number.h"
#include "qgca/params.h"

typedef enum {
#define PARAM_ID(name, ...) PARAM_##name,
    QGCA_PARAMETERS(PARAM_ID)
#undef PARAM_ID
        PARAM_COUNT
} param_id;

#define PARAM_FLAG(name, ...) bool name;

/* Some of the parameters, by name or by number: `takes.sweeps` is `takes.has[PARAM_sweeps]`. */
typedef union {
    struct {
        QGCA_PARAMETERS(PARAM_FLAG)
    };
    bool has[PARAM_COUNT];
} param_set;

#define PARAMS(...) ((param_set){__VA_ARGS__})
#define NO_PARAMS ((param_set){.has = {false}})
#define ALL_PARAMS qgca_params_in(GROUP_ANY)

#define QGCA_EACH_PARAM(id, set)                                                                   \
    for (param_set id##_set = (set), *id##_once = &id##_set; id##_once; id##_once = NULL)          \
        for (param_id id = 0; (id) < PARAM_COUNT; (id)++)                                          \
            if (id##_set.has[id])

/* The value of a field that does not apply, by its type. */
#define BLANK_REAL NAN
#define BLANK_INTEGER QGCA_UNSET
#define BLANK_TEXT ""
#define BLANK_FIELD(name, type, ...) .name = BLANK_##type,

typedef enum { TYPE_TEXT, TYPE_CHOICE, TYPE_INTEGER, TYPE_SEED, TYPE_REAL } value_type;

typedef enum {
    GROUP_ANNEAL = 1,
    GROUP_ENSEMBLE = 2,
    GROUP_SOLVE = 4,      /* only the commands for one instance */
    GROUP_MACHINE = 8,    /* changes times, never results */
    GROUP_SHAPING_Z = 16, /* all that a guide can depend on */
    GROUP_REFERENCE = 32,
    GROUP_SAMPLE = 64,
    GROUP_FIT = 128,
    GROUP_LIMIT = 256,
    GROUP_FILE = 512,
    GROUP_SUMMARY = 1024,
    GROUP_STUDY = 2048, /* only the top level of a study file */
    GROUP_QUANTILE = GROUP_FIT | GROUP_STUDY,
    GROUP_RANKING = GROUP_FIT | GROUP_SUMMARY,
    GROUP_ONE_INSTANCE = GROUP_FILE | GROUP_LIMIT | GROUP_MACHINE, /* all such commands take */
    GROUP_RUN = GROUP_ANNEAL | GROUP_SAMPLE,
    GROUP_GUIDE = GROUP_RUN | GROUP_SHAPING_Z,
    GROUP_SHARED = GROUP_GUIDE | GROUP_ENSEMBLE | GROUP_FIT,
    GROUP_ANY = 0xffff,
} param_group;

typedef struct {
    const char *name;
    value_type type;
    param_group groups;
    size_t offset;
    const char *fallback; /* the default; NULL where there is none */
    const char *help;
    const char *label; /* stands for the value in --help */
    const char *unit;  /* NULL where there is none */
    double min, max;
    const char *const *choices; /* ends with NULL */
} param_info;

extern const param_info qgca_param_table[PARAM_COUNT];

param_set qgca_params_in(param_group groups);
param_set qgca_params_union(param_set a, param_set b);
param_set qgca_params_common(param_set a, param_set b);
param_set qgca_params_except(param_set a, param_set b);

static inline bool params_are_none(param_set set) {
    return !memchr(set.has, true, sizeof set.has);
}

qgca_status qgca_param_parse(qgca_params *params, param_id id, const char *text, qgca_error *error);

/* Refuses a value that is out of bounds, or that is not set and has no default. */
qgca_status qgca_params_check(const qgca_params *params, param_set which, qgca_error *error);

/* Marks parameters as not set. A seed, which has no spare value, becomes 0. */
void qgca_params_clear(qgca_params *params, param_set which);

/* Gives their defaults to those that are not set, as in a file from before they were declared. */
void qgca_params_complete(qgca_params *params, param_set which);

/* The value as it would be typed; NULL if it is not set. `storage` holds the text of a number. */
const char *qgca_param_text(const qgca_params *params, param_id id, qgca_number_text *storage);

/* NAN if it is not set, or is neither REAL nor INTEGER. */
double qgca_param_number(const qgca_params *params, param_id id);

/* Of a REAL or INTEGER parameter, unchecked. */
void qgca_param_assign(qgca_params *params, param_id id, double value);

/* Those of `which` that are not the same in both. */
param_set qgca_params_differing(const qgca_params *a, const qgca_params *b, param_set which);

/* Goes by names and values. A new parameter counts only away from its default, so declaring one
 * changes no hash, and so no random stream and no stored key. */
uint64_t qgca_params_hash(const qgca_params *params, param_set which);

#endif
