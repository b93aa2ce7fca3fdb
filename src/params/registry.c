#include "params/registry.h"

#include <assert.h>
#include <string.h>

#include "base/fail.h"
#include "base/names.h"

enum { MOST_ENTRIES = 32 };

const qgca_entry *qgca_registry_lookup(const qgca_registry *registry, const char *name) {
    for (const qgca_entry *const *entry = registry->entries; name && *entry; entry++)
        if (strcmp((*entry)->name, name) == 0) return *entry;
    return NULL;
}

qgca_status qgca_registry_find(const qgca_registry *registry, const qgca_params *params,
                               const qgca_entry **entry, qgca_error *error) {
    const char *names[MOST_ENTRIES + 1] = {0};
    for (size_t k = 0; registry->entries[k]; k++) {
        assert(k < MOST_ENTRIES);
        names[k] = registry->entries[k]->name;
    }
    qgca_number_text unused;
    const char *name = qgca_param_text(params, registry->selector, &unused);
    size_t index = 0;
    TRY(qgca_name_find(registry->what, name, names, &index, error));
    *entry = registry->entries[index];
    return QGCA_OK;
}
