#include "config/section.h"

#include "config/override.h"
#include "study/setting.h"
#include "study/study.h"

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

typedef struct {
    section *entry, *defaults;
    const grid_visitor *visitor;
    qgca_error *error;
} expansion;

/* Parameters before `id` are chosen. A selector is declared before all that it selects. */
static qgca_status expand_from(const expansion *grid, qgca_params params, param_id id) {
    const document *file = grid->entry->file;
    param_set takes = NO_PARAMS;
    TRY(grid->visitor->takes(grid->visitor->context, &params, &takes, grid->error));
    for (; id < PARAM_COUNT; id++) {
        section *source = grid->entry->axes[id] ? grid->entry : grid->defaults;
        const yaml_node_t *axis = source->axes[id];
        if (!axis || !takes.has[id]) continue;
        source->used.has[id] = true;
        for (size_t k = 0; k < qgca_node_count(axis); k++) {
            const char *text = (const char *)qgca_node_item(file, axis, k)->data.scalar.value;
            TRY(qgca_param_parse(&params, id, text, grid->error));
            TRY(expand_from(grid, params, id + 1));
        }
        return QGCA_OK;
    }
    return grid->visitor->visit(grid->visitor->context, &params, grid->error);
}

typedef struct {
    const grid_visitor *visitor;
    size_t combinations;
} counter;

static qgca_status counted_takes(void *context, const qgca_params *params, param_set *takes,
                                 qgca_error *error) {
    const grid_visitor *visitor = ((counter *)context)->visitor;
    return visitor->takes(visitor->context, params, takes, error);
}

static qgca_status count(void *context, const qgca_params *params, qgca_error *error) {
    (void)params;
    if (++((counter *)context)->combinations <= MOST_SETTINGS) return QGCA_OK;
    return REFUSE(error, "the grid has more than %d settings", MOST_SETTINGS);
}

qgca_status qgca_section_expand(section *entry, section *defaults, const grid_visitor *visitor,
                                qgca_error *error) {
    expansion grid = {entry, defaults, visitor, error};
    qgca_params params = qgca_params_default();
    params.method = NULL; /* a study names its own */
    /* A first pass only counts, so that a grid past the limit takes no memory. */
    counter tally = {visitor, 0};
    expansion counting = {entry, defaults, &(grid_visitor){counted_takes, count, &tally}, error};
    TRY_AT_NODE(expand_from(&counting, params, 0), entry->file, entry->node, error);
    TRY_AT_NODE(expand_from(&grid, params, 0), entry->file, entry->node, error);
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
