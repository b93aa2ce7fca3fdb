#include "result/table_reader.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

typedef struct {
    table_layout layout;
    hid_t group;
    unsigned char *rows; /* allocated at the first column */
    size_t length;       /* of the whole table */
    row_range range;
    size_t ahead;          /* rows to read past the range, where the table has them */
    bool may_lack_columns; /* but for the first, which gives the length */
    qgca_strings *strings;
} table_reader;

/* Replaces the text that HDF5 allocated with copies that `strings` owns. */
static qgca_status adopt_text(table_reader *table, const column *declared, qgca_error *error) {
    qgca_status status = QGCA_OK;
    for (size_t k = 0; k < table->range.count; k++) {
        void *cell = table->rows + k * table->layout.row_size + declared->offset;
        char *text = *(char **)cell;
        if (status == QGCA_OK)
            status = qgca_strings_add(table->strings, cell, error, "%s", text ? text : "");
        TRY_H5(H5free_memory(text), error);
    }
    return status;
}

static qgca_status read_cells(h5_scope *scope, table_reader *table, const column *declared,
                              hid_t dataset, hid_t source, unsigned char *cells,
                              qgca_error *error) {
    size_t size = qgca_cell_size(declared->type);
    hsize_t first = table->range.first;
    hsize_t count = table->range.count;
    H5_OPEN(type, qgca_h5_type(declared->type), scope, error);
    H5_OPEN(target, H5Screate_simple(1, &count, NULL), scope, error);
    TRY_H5(H5Sselect_hyperslab(source, H5S_SELECT_SET, &first, NULL, &count, NULL), error);
    TRY_H5(H5Dread(dataset, type, target, source, H5P_DEFAULT, cells), error);
    for (size_t k = 0; k < table->range.count; k++)
        memcpy(table->rows + k * table->layout.row_size + declared->offset, cells + k * size, size);
    return declared->type == CELL_TEXT ? adopt_text(table, declared, error) : QGCA_OK;
}

static qgca_status allocate_rows(table_reader *table, size_t length, qgca_error *error) {
    row_range *range = &table->range;
    table->length = length;
    if (range->count == ALL_ROWS.count) range->count = length;
    if (range->first > length || range->count > length - range->first)
        return REFUSE(error, "it lacks rows that another table refers to");
    range->count += MIN(table->ahead, length - range->first - range->count);
    table->rows = qgca_allocate(range->count, table->layout.row_size);
    return table->rows ? QGCA_OK : OUT_OF_MEMORY(error);
}

static qgca_status read_column(h5_scope *scope, table_reader *table, const column *declared,
                               qgca_error *error) {
    H5_OPEN(dataset, H5Dopen2(table->group, declared->name, H5P_DEFAULT), scope, error);
    H5_OPEN(space, H5Dget_space(dataset), scope, error);
    hsize_t length = 0;
    if (H5Sget_simple_extent_ndims(space) != 1) return REFUSE(error, "it is no column");
    TRY_H5(H5Sget_simple_extent_dims(space, &length, NULL), error);
    if (!table->rows) TRY(allocate_rows(table, length, error));
    if (length != table->length) return REFUSE(error, "its length differs from the others'");
    if (table->range.count == 0) return QGCA_OK;
    unsigned char *cells = NULL;
    TRY(ALLOCATE(cells, table->range.count * qgca_cell_size(declared->type), error));
    qgca_status status = read_cells(scope, table, declared, dataset, space, cells, error);
    free(cells);
    return status;
}

static void blank_column(const table_reader *table, const column *declared) {
    for (size_t k = 0; k < table->range.count; k++) {
        void *cell = table->rows + k * table->layout.row_size + declared->offset;
        if (declared->type == CELL_TEXT) *(const char **)cell = BLANK_TEXT;
        if (declared->type == CELL_INTEGER) *(int64_t *)cell = BLANK_INTEGER;
        if (declared->type == CELL_REAL) *(double *)cell = BLANK_REAL;
    }
}

static qgca_status read_columns(h5_scope *outer, hid_t file, table_reader *table,
                                qgca_error *error) {
    H5_OPEN(group, H5Gopen2(file, table->layout.name, H5P_DEFAULT), outer, error);
    table->group = group;
    for (size_t k = 0; k < table->layout.column_count; k++) {
        const column *declared = &table->layout.columns[k];
        htri_t exists = H5Lexists(group, declared->name, H5P_DEFAULT);
        TRY_H5(exists, error);
        if (!exists && table->rows && table->may_lack_columns) {
            blank_column(table, declared);
            continue;
        }
        h5_scope scope = {0};
        TRY_AT(qgca_h5_close(&scope, read_column(&scope, table, declared, error), error), error,
               "/%s/%s", table->layout.name, declared->name);
    }
    return QGCA_OK;
}

void *qgca_table_read(hid_t file, table_id table, row_range *range, qgca_strings *strings,
                      qgca_status *status, qgca_error *error) {
    if (*status != QGCA_OK) return NULL;
    table_reader reader = {.layout = qgca_table_layout(table), .range = *range, .strings = strings};
    reader.may_lack_columns = true;
    h5_scope scope = {0};
    if (range->count > 0)
        *status = qgca_h5_close(&scope, read_columns(&scope, file, &reader, error), error);
    *range = reader.range;
    return reader.rows;
}

qgca_status qgca_window_view(table_window *window, row_range wanted, const void **rows,
                             qgca_error *error) {
    enum { ROWS_AHEAD = 1 << 17 };
    row_range *held = &window->held;
    if (wanted.count == ALL_ROWS.count) return REFUSE(error, "a count of rows is negative");
    if (!window->rows || wanted.first < held->first || wanted.count > held->count ||
        wanted.first - held->first > held->count - wanted.count) {
        table_reader reader = {.layout = window->layout, .range = wanted, .ahead = ROWS_AHEAD};
        h5_scope scope = {0};
        free(window->rows);
        qgca_status status = read_columns(&scope, window->file, &reader, error);
        window->rows = reader.rows;
        window->length = reader.length;
        *held = reader.range;
        TRY(qgca_h5_close(&scope, status, error));
    }
    *rows = window->rows + (wanted.first - held->first) * window->layout.row_size;
    return QGCA_OK;
}

qgca_status qgca_instance_of_row(const instance_row *row, table_window *edges,
                                 qgca_instance **instance, qgca_error *error) {
    const void *listed = NULL;
    TRY(qgca_window_view(edges, (row_range){(size_t)row->first_edge, (size_t)row->m}, &listed,
                         error));
    return qgca_instance_create((int32_t)row->n, listed, row->m, instance, error);
}

qgca_status qgca_result_open(const char *path, h5_scope *scope, hid_t *file, int64_t *version,
                             qgca_error *error) {
    TRY_AT(qgca_h5_open_file(path, H5_READ, scope, file, error), error, "cannot be read as HDF5");
    TRY_AT(qgca_h5_get_number(*file, "format_version", CELL_INTEGER, version, error), error,
           "not a qgca result");
    if (*version <= LATEST_FORMAT) return QGCA_OK;
    return REFUSE(error, "its format is version %" PRId64 ", which needs a later qgca", *version);
}

qgca_status qgca_result_close(const char *path, h5_scope *scope, qgca_status status,
                              qgca_error *error) {
    status = qgca_h5_close(scope, status, error);
    TRY_AT(status == QGCA_SYSTEM_ERROR ? QGCA_BAD_INPUT : status, error, "%s", path);
    return QGCA_OK;
}
