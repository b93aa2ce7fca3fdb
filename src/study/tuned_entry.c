#include "study/tuned_entry.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "model/instance.h"

static bool is_integer(param_id id) {
    return qgca_param_table[id].type == TYPE_INTEGER;
}

static bool is_share(param_id id) {
    return qgca_param_table[id].max <= 1;
}

/* These say how much is run or reported, and not how. */
bool qgca_param_is_tunable(param_id id) {
    const param_set amounts = {
        .mutations = true, .guide_draws = true, .guide_cost = true, .roundings = true};
    return (qgca_param_table[id].groups & GROUP_ANNEAL) && !amounts.has[id] &&
           (is_integer(id) || qgca_param_table[id].type == TYPE_REAL);
}

static double natural_low(param_id id) {
    return fmax(qgca_param_table[id].min, is_integer(id));
}

void qgca_axis_add(tuned_axes *axes, param_id id, double low, double high) {
    axes->params.has[id] = true;
    axes->low[id] = fmax(low, natural_low(id));
    axes->high[id] = fmax(fmin(high, qgca_param_table[id].max), axes->low[id]);
}

/* To three digits, so that a reader can type it. */
static void place(const tuned_axes *axes, param_id id, double value, qgca_params *params) {
    qgca_number_text text;
    snprintf(text.text, sizeof text.text, "%.3g", is_integer(id) ? round(value) : value);
    qgca_param_assign(params, id,
                      fmin(fmax(strtod(text.text, NULL), axes->low[id]), axes->high[id]));
}

/* Cheap, since a budget that is too short is soon found out. */
static double first_value(param_id id, double field) {
    const double budget = 16;
    const double count = 8;
    const qgca_params usual = qgca_params_default();
    const char *unit = qgca_param_table[id].unit;
    if (id == PARAM_sweeps) return budget;
    if (unit && strcmp(unit, "1/energy") == 0)
        return (id == PARAM_beta_start ? 0.8 : id == PARAM_beta_final ? 4 : 1.5) / field;
    double given = qgca_param_number(&usual, id);
    if (given > 0 && isfinite(given)) return given;
    if (id == PARAM_depth) return 1;
    return is_share(id) ? 0.75 : count;
}

void qgca_axes_start(const tuned_axes *axes, const qgca_instance *instance, qgca_params *params) {
    double field =
        instance && instance->typical_field > 0 ? instance->typical_field * instance->unit : 1;
    QGCA_EACH_PARAM (id, axes->params) place(axes, id, first_value(id, field), params);
    if (axes->params.beta_start && params->beta_start > params->beta_final)
        place(axes, PARAM_beta_start, params->beta_final / 2, params);
    if (axes->params.beta_final && params->beta_start > params->beta_final)
        place(axes, PARAM_beta_final, 2 * params->beta_start, params);
}

bool qgca_axis_move(const tuned_axes *axes, param_id id, double doublings, qgca_params *params) {
    double before = qgca_param_number(params, id);
    double value = is_share(id) ? before + 0.1 * doublings : before * exp2(doublings);
    if (is_integer(id) && round(value) == before) value = before + copysign(1, doublings);
    place(axes, id, value, params);
    return qgca_param_number(params, id) != before;
}

bool qgca_axis_is_held(const tuned_axes *axes, param_id id, bool at_top,
                       const qgca_params *params) {
    double bound = at_top ? axes->high[id] : axes->low[id];
    return qgca_param_number(params, id) == bound &&
           bound != (at_top ? qgca_param_table[id].max : natural_low(id));
}
