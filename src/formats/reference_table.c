#include "formats/reference_table.h"

#include <ctype.h>
#include <float.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "base/names.h"
#include "base/number.h"
#include "base/paths.h"

static int compare_names(const void *first, const void *second) {
    return strcmp(((const reference_row *)first)->name, ((const reference_row *)second)->name);
}

static const reference_columns usual_columns = {.name = 0, .value = 1, .kind = 2, .count = 3};

static const char *const value_names[] = {"energy", "cut", "objective", NULL};

/* Chook plants the energies that it lists. */
static reference_kind usual_kind(const char *path) {
    bool from_chook = strcmp(qgca_path_name(path), "gs_energies.txt") == 0;
    return from_chook ? REFERENCE_PLANTED : REFERENCE_BEST_KNOWN;
}

static qgca_status read_kind(const row_reader *file, size_t field, reference_kind *kind,
                             qgca_error *error) {
    *kind = usual_kind(file->path);
    if (field >= MIN(file->count, MOST_FIELDS) || !*file->fields[field]) return QGCA_OK;
    size_t index = 0;
    const char *const *kinds = &qgca_reference_kinds[REFERENCE_BEST_KNOWN];
    TRY_AT(qgca_name_find("kind of reference", file->fields[field], kinds, &index, error), error,
           "%s:%zu", file->path, file->line);
    *kind = (reference_kind)(REFERENCE_BEST_KNOWN + index);
    return QGCA_OK;
}

static qgca_status read_row(reference_table *table, qgca_error *error) {
    const row_reader *file = &table->file;
    reference_columns at = table->columns;
    const char *what = value_names[table->values];
    if (file->count <= MAX(at.name, at.value) || file->count > at.count)
        return REFUSE_ROW(file, error, "expected 'instance %s [kind]', but found %zu fields", what,
                          file->count);
    reference_row row = {.name = qgca_path_name(file->fields[at.name]), .line = file->line};
    TRY(qgca_rows_real(file, at.value, what, DBL_MAX, &row.value, error));
    TRY(read_kind(file, at.kind, &row.kind, error));
    /* H averages to 0 over all states, so its minimum is never positive. */
    if (table->values == OF_ENERGIES && row.value > 0)
        return REFUSE_ROW(file, error,
                          "a ground energy cannot be positive; if these are cuts, start the table "
                          "with the row 'instance cut'");
    if (table->values == OF_CUTS && row.value < 0)
        return REFUSE_ROW(file, error, "a best cut cannot be negative; are these energies?");
    return PUSH(table->rows, row, error);
}

/* A title or the column names: no field of it looks like a number. */
static bool is_heading(const row_reader *file) {
    for (size_t k = 1; k < MIN(file->count, MOST_FIELDS); k++)
        if (strspn(file->fields[k], "+-.0123456789") > 0) return file->count > usual_columns.count;
    return true;
}

/* The first field with one of the words in it, or MOST_FIELDS. "Cuts" goes before "execution". */
static size_t find_column(const row_reader *file, const char *const *words) {
    size_t inside_a_word = MOST_FIELDS;
    for (; *words; words++) {
        for (size_t k = 0; k < MIN(file->count, MOST_FIELDS); k++) {
            const char *found = strcasestr(file->fields[k], *words);
            if (!found) continue;
            bool is_inside = found > file->fields[k] && isalpha((unsigned char)found[-1]) &&
                             isalpha((unsigned char)found[strlen(*words)]);
            if (!is_inside) return k;
            if (inside_a_word == MOST_FIELDS) inside_a_word = k;
        }
    }
    return inside_a_word;
}

static void take_kind_of_values(reference_table *table, const char *title) {
    table->values = strcasestr(title, value_names[OF_CUTS])         ? OF_CUTS
                    : strcasestr(title, value_names[OF_OBJECTIVES]) ? OF_OBJECTIVES
                                                                    : OF_ENERGIES;
}

/* Whether the row names the columns. */
static bool take_column_names(reference_table *table) {
    const row_reader *file = &table->file;
    reference_columns named = {
        .name = find_column(file, (const char *[]){"instance", "file", "name", "graph", NULL}),
        .value = find_column(file, value_names),
        .kind = find_column(file, (const char *[]){"kind", NULL}),
        .count = MAX(file->count, usual_columns.count),
    };
    if (MAX(named.name, named.value) == MOST_FIELDS || named.name == named.value) return false;
    if (file->count == 2) named.kind = usual_columns.kind;
    table->columns = named;
    take_kind_of_values(table, file->fields[named.value]);
    return true;
}

/* Below the column names all is data. Only a title has words between spaces to pass for them. */
static void skip_heading(reference_table *table) {
    row_reader *file = &table->file;
    bool named = false;
    while (!named && qgca_rows_next(file) && is_heading(file)) {
        take_kind_of_values(table, file->count > 1 ? file->fields[1] : "");
        named = (file->separator != ' ' || file->count <= usual_columns.count) &&
                take_column_names(table);
    }
    if (named) qgca_rows_next(file);
}

qgca_status qgca_reference_table_read(const char *path, reference_table *table, qgca_error *error) {
    *table = (reference_table){.columns = usual_columns};
    row_reader *file = &table->file;
    TRY(qgca_rows_open(path, MOST_FIELDS, file, error));
    skip_heading(table);
    if (file->count == 0) return REFUSE(error, "%s:1: no rows 'instance energy' found", path);
    do TRY(read_row(table, error));
    while (qgca_rows_next(file));

    qsort(table->rows.items, table->rows.count, sizeof *table->rows.items, compare_names);
    for (size_t k = 1; k < table->rows.count; k++) {
        const reference_row *a = &table->rows.items[k - 1];
        const reference_row *b = a + 1;
        if (compare_names(a, b) == 0 && (a->value != b->value || a->kind != b->kind))
            return REFUSE(error, "%s:%zu: line %zu gives '%s' another reference", path,
                          MAX(a->line, b->line), MIN(a->line, b->line), a->name);
    }
    return QGCA_OK;
}

void qgca_reference_table_free(reference_table *table) {
    qgca_rows_close(&table->file);
    free(table->rows.items);
}

bool qgca_reference_table_find(const reference_table *table, const char *name,
                               const qgca_instance *instance, const qgca_variables *variables,
                               qgca_reference *reference) {
    if (table->rows.count == 0) return false;
    reference_row wanted = {.name = name};
    const reference_row *row =
        bsearch(&wanted, table->rows.items, table->rows.count, sizeof wanted, compare_names);
    if (!row) return false;
    reference->kind = row->kind;
    if (table->values == OF_ENERGIES)
        reference->energy = row->value;
    else if (table->values == OF_OBJECTIVES && variables && variables->kind != QGCA_SIDES)
        reference->energy = variables->sign * (row->value - variables->offset);
    else
        reference->energy = qgca_energy_from_cut(instance, row->value);
    return true;
}

/* What must come before a new row: a header, or the line end that an editor left off. */
static const char *lead_in(FILE *file) {
    if (fseek(file, -1, SEEK_END) != 0) return "instance\tenergy\tkind\n";
    return fgetc(file) == '\n' ? "" : "\n";
}

qgca_status qgca_reference_table_append(const reference_table *existing, const char *path,
                                        const char *name, const qgca_instance *instance,
                                        qgca_error *error) {
    if (existing->rows.count > 0 &&
        memcmp(&existing->columns, &usual_columns, sizeof usual_columns) != 0)
        return REFUSE(error, "%s: cannot add to it, since its columns were changed", path);
    double value = qgca_instance_planted_energy(instance);
    if (existing->values != OF_ENERGIES) value = qgca_cut_from_energy(instance, value);
    FILE *file = fopen(path, "a+");
    if (!file) return FAIL_ERRNO(error, QGCA_BAD_INPUT, "%s: cannot write", path);
    const char *before = lead_in(file);
    bool written = fseek(file, 0, SEEK_END) == 0 &&
                   fprintf(file, "%s%s\t%s\t%s\n", before, name, qgca_format_real(value).text,
                           qgca_reference_kinds[REFERENCE_PLANTED]) > 0;
    if (fclose(file) != 0 || !written)
        return FAIL_ERRNO(error, QGCA_SYSTEM_ERROR, "%s: cannot write", path);
    return QGCA_OK;
}
