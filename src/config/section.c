#include "config/section.h"

#include <strings.h>

#include "config/override.h"
#include "study/setting.h"
#include "study/study.h"

static bool is_tune_word(const yaml_node_t *node) {
    return node->type == YAML_SCALAR_NODE &&
           strcasecmp((const char *)node->data.scalar.value, TUNE_WORD) == 0;
}

static qgca_status read_bounds(const document *file, const yaml_node_t *value, param_id id,
                               double bounds[2], qgca_error *error) {
    const char *name = qgca_param_table[id].name;
    const yaml_node_t *list[1] = {NULL};
    TRY(qgca_node_fields(file, value, (const char *[]){TUNE_WORD, NULL}, list, error));
    bool is_pair = *list && qgca_node_count(*list) == 2;
    for (size_t k = 0; is_pair && k < 2; k++) {
        const char *text = NULL;
        qgca_params parsed = {0};
        TRY(qgca_node_text(file, qgca_node_item(file, *list, k), name, &text, error));
        TRY_AT_NODE(qgca_param_parse(&parsed, id, text, error), file, value, error);
        bounds[k] = qgca_param_number(&parsed, id);
    }
    if (is_pair && bounds[0] < bounds[1]) return QGCA_OK;
    return REFUSE_NODE(file, value, error,
                       "%s needs a lower and a higher bound, as in {tune: [1, 50]}", name);
}

qgca_status qgca_section_take_tuned(const document *file, const yaml_node_t *value, param_id id,
                                    tuned_axes *axes, qgca_error *error) {
    bool has_bounds = value->type == YAML_MAPPING_NODE;
    if (!qgca_param_is_tunable(id) || !(has_bounds || is_tune_word(value))) return QGCA_OK;
    double bounds[] = {0, INFINITY};
    if (has_bounds) TRY(read_bounds(file, value, id, bounds, error));
    qgca_axis_add(axes, id, bounds[0], bounds[1]);
    return QGCA_OK;
}

static qgca_status check_axis(const section *entry, param_id id, param_set allowed,
                              qgca_error *error) {
    const document *file = entry->file;
    const char *name = qgca_param_table[id].name;
    TRY(qgca_node_require(file, entry->axes[id], name, error));
    /* A list of layers would pass for an axis of circuits with one layer each. */
    if ((id == PARAM_gammas || id == PARAM_betas) && qgca_node_count(entry->axes[id]) > 1)
        return REFUSE_NODE(file, entry->axes[id], error,
                           "%s cannot be a list; write the layers as one text, such as \"0.2,0.4\"",
                           name);
    for (size_t k = 0; k < qgca_node_count(entry->axes[id]); k++) {
        const yaml_node_t *value = qgca_node_item(file, entry->axes[id], k);
        const char *text = NULL;
        qgca_params scratch = {0};
        tuned_axes tuned = {0};
        TRY(qgca_section_take_tuned(file, value, id, &tuned, error));
        if (tuned.params.has[id]) continue;
        TRY(qgca_node_text(file, value, name, &text, error));
        TRY_AT_NODE(qgca_param_accept(&scratch, id, text, allowed, error), file, value, error);
    }
    return QGCA_OK;
}

qgca_status qgca_section_read(const document *file, const yaml_node_t *node,
                              const char *const own_keys[MOST_OWN_KEYS], param_set allowed,
                              section *entry, qgca_error *error) {
    const char *keys[MOST_OWN_KEYS + PARAM_COUNT + 1] = {0};
    const yaml_node_t *values[COUNT_OF(keys)] = {0};
    size_t own_count = 0;
    for (; own_count < MOST_OWN_KEYS && own_keys[own_count]; own_count++)
        keys[own_count] = own_keys[own_count];
    size_t next = own_count;
    QGCA_EACH_PARAM (id, allowed) keys[next++] = qgca_param_table[id].name;
    TRY(qgca_node_fields(file, node, keys, values, error));

    *entry = (section){.file = file, .node = node};
    for (next = 0; next < own_count; next++) entry->own[next] = values[next];
    QGCA_EACH_PARAM (id, allowed) entry->axes[id] = values[next++];
    bool is_named = strcmp(own_keys[0], "name") == 0 && entry->own[0];
    qgca_overrides_apply(file, node == file->root,
                         is_named ? entry->own[0] : entry->axes[PARAM_method], allowed,
                         entry->axes);
    QGCA_EACH_PARAM (id, allowed) {
        if (entry->axes[id]) TRY(check_axis(entry, id, allowed, error));
    }
    return QGCA_OK;
}

qgca_status qgca_section_take_single(section *entry, section *defaults, param_set which,
                                     qgca_params *params, qgca_error *error) {
    QGCA_EACH_PARAM (id, which) {
        section *source = entry->axes[id] ? entry : defaults;
        const char *text = qgca_param_table[id].fallback;
        if (source->axes[id])
            TRY(qgca_node_text(entry->file, source->axes[id], qgca_param_table[id].name, &text,
                               error));
        source->used.has[id] = true;
        TRY(qgca_param_parse(params, id, text, error));
    }
    return QGCA_OK;
}

qgca_status qgca_section_warn_unused(const section *entry, qgca_strings *warnings,
                                     qgca_error *error) {
    QGCA_EACH_PARAM (id, ALL_PARAMS) {
        struct override *change = qgca_override_of(entry->file, entry->axes[id]);
        bool is_used = entry->used.has[id];
        if (change) change->is_used |= is_used;
        if (change || is_used || !entry->axes[id]) continue;
        TRY(qgca_strings_add(warnings, NULL, error, "%s:%zu: %s has no effect here",
                             entry->file->path, node_line(entry->axes[id]),
                             qgca_param_table[id].name));
    }
    return QGCA_OK;
}
