/* Tables of known energies: rows "instance energy [kind]", as in docs/instances.md. */
#ifndef QGCA_FORMATS_REFERENCE_TABLE_H
#define QGCA_FORMATS_REFERENCE_TABLE_H

#include "base/memory.h"
#include "formats/rows.h"
#include "model/reference.h"
#include "qgca/formats.h"

typedef struct {
    const char *name;
    size_t line;
    double value;
    reference_kind kind;
} reference_row;

/* Where a row has its fields. */
typedef struct {
    size_t name, value, kind;
    size_t count;
} reference_columns;

typedef struct {
    row_reader file;
    reference_columns columns;
    enum { OF_ENERGIES, OF_CUTS, OF_OBJECTIVES } values;
    ARRAY(reference_row) rows; /* sorted by name */
} reference_table;

/* Free the table even if this fails. `path` must outlive it. */
qgca_status qgca_reference_table_read(const char *path, reference_table *table, qgca_error *error);
void qgca_reference_table_free(reference_table *table);

/* Looks up an instance by its file's name. False if the table has no such row. `variables` is
 * NULL for a plain graph. */
bool qgca_reference_table_find(const reference_table *table, const char *name,
                               const qgca_instance *instance, const qgca_variables *variables,
                               qgca_reference *reference);

/* Adds a row for a planted instance, making the file if need be. `existing` is what the file holds,
 * or zeroed. `name` holds no tab, quote or line end. */
qgca_status qgca_reference_table_append(const reference_table *existing, const char *path,
                                        const char *name, const qgca_instance *instance,
                                        qgca_error *error);

#endif
