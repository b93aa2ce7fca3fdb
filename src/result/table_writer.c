#include "result/table_writer.h"

#include <string.h>

#include "base/memory.h"

/* A column shorter than a chunk is not worth compressing. */
enum { CHUNK_ROWS = 1 << 14, FASTEST_DEFLATE = 1 };

static qgca_status create_column(h5_scope *scope, table_writer *writer, hid_t group, size_t index,
                                 qgca_error *error) {
    const column *declared = &writer->layout.columns[index];
    H5_OPEN(type, qgca_h5_type(declared->type), scope, error);
    bool grows = writer->length == OPEN_ENDED;
    H5_OPEN(space,
            H5Screate_simple(1, &(hsize_t){grows ? 0 : writer->length},
                             &(hsize_t){grows ? H5S_UNLIMITED : writer->length}),
            scope, error);
    H5_OPEN(storage, H5Pcreate(H5P_DATASET_CREATE), scope, error);
    bool compresses = writer->length >= CHUNK_ROWS && declared->type != CELL_TEXT &&
                      H5Zfilter_avail(H5Z_FILTER_DEFLATE) > 0;
    if (grows || compresses) TRY_H5(H5Pset_chunk(storage, 1, &(hsize_t){CHUNK_ROWS}), error);
    if (compresses) {
        TRY_H5(H5Pset_shuffle(storage), error);
        TRY_H5(H5Pset_deflate(storage, FASTEST_DEFLATE), error);
    }
    H5_OPEN(dataset,
            H5Dcreate2(group, declared->name, type, space, H5P_DEFAULT, storage, H5P_DEFAULT),
            &writer->scope, error);
    writer->datasets[index] = dataset;
    TRY(qgca_h5_put_attribute(dataset, "unit", CELL_TEXT, &declared->unit, error));
    return qgca_h5_put_attribute(dataset, "description", CELL_TEXT, &declared->meaning, error);
}

qgca_status qgca_table_create(hid_t parent, table_layout layout, size_t length,
                              table_writer *writer, qgca_error *error) {
    *writer = (table_writer){
        .layout = layout,
        .length = length,
        .chunk_rows = MIN(length, CHUNK_ROWS),
    };
    TRY(ALLOCATE(writer->rows, writer->chunk_rows * writer->layout.row_size, error));
    TRY(ALLOCATE(writer->cells, writer->chunk_rows * sizeof(uint64_t), error));
    H5_OPEN(group, H5Gcreate2(parent, writer->layout.name, H5P_DEFAULT, H5P_DEFAULT, H5P_DEFAULT),
            &writer->scope, error);
    for (size_t k = 0; k < writer->layout.column_count; k++) {
        h5_scope scope = {0};
        TRY(qgca_h5_close(&scope, create_column(&scope, writer, group, k, error), error));
    }
    return QGCA_OK;
}

static const void *gather(table_writer *writer, const column *declared) {
    static const char *const no_text = "";
    size_t size = qgca_cell_size(declared->type);
    if (size == writer->layout.row_size) return writer->rows;
    for (size_t k = 0; k < writer->waiting; k++) {
        const void *cell = writer->rows + k * writer->layout.row_size + declared->offset;
        if (declared->type == CELL_TEXT && !*(const char *const *)cell) cell = &no_text;
        memcpy(writer->cells + k * size, cell, size);
    }
    return writer->cells;
}

static qgca_status write_column(h5_scope *scope, table_writer *writer, size_t index,
                                qgca_error *error) {
    const column *declared = &writer->layout.columns[index];
    hsize_t count = writer->waiting;
    H5_OPEN(type, qgca_h5_type(declared->type), scope, error);
    H5_OPEN(source, H5Screate_simple(1, &count, NULL), scope, error);
    if (writer->length == OPEN_ENDED)
        TRY_H5(H5Dset_extent(writer->datasets[index], &(hsize_t){writer->written + count}), error);
    H5_OPEN(target, H5Dget_space(writer->datasets[index]), scope, error);
    TRY_H5(H5Sselect_hyperslab(target, H5S_SELECT_SET, &writer->written, NULL, &count, NULL),
           error);
    TRY_H5(H5Dwrite(writer->datasets[index], type, source, target, H5P_DEFAULT,
                    gather(writer, declared)),
           error);
    return QGCA_OK;
}

static qgca_status write_waiting(table_writer *writer, qgca_error *error) {
    for (size_t k = 0; k < writer->layout.column_count; k++) {
        h5_scope scope = {0};
        TRY(qgca_h5_close(&scope, write_column(&scope, writer, k, error), error));
    }
    writer->written += writer->waiting;
    writer->waiting = 0;
    return QGCA_OK;
}

static qgca_status miscounted(const table_writer *writer, qgca_error *error) {
    return FAIL(error, QGCA_INTERNAL_ERROR, "internal error: the rows of /%s were miscounted",
                writer->layout.name);
}

qgca_status qgca_table_append(table_writer *writer, const void *rows, size_t count,
                              qgca_error *error) {
    size_t row_size = writer->layout.row_size;
    if (writer->written + writer->waiting + count > writer->length)
        return miscounted(writer, error);
    if (!writer->rows) writer->written += count;
    for (size_t done = 0; writer->rows && done < count;) {
        size_t taken = MIN(count - done, writer->chunk_rows - writer->waiting);
        memcpy(writer->rows + writer->waiting * row_size, (const char *)rows + done * row_size,
               taken * row_size);
        writer->waiting += taken;
        done += taken;
        bool is_full = writer->written + writer->waiting == writer->length;
        if (is_full || writer->waiting == writer->chunk_rows) TRY(write_waiting(writer, error));
    }
    return QGCA_OK;
}

qgca_status qgca_table_close(table_writer *writer, qgca_status status, qgca_error *error) {
    if (status == QGCA_OK && writer->length == OPEN_ENDED)
        status = writer->waiting > 0 ? write_waiting(writer, error) : QGCA_OK;
    else if (status == QGCA_OK && writer->written != writer->length)
        status = miscounted(writer, error);
    free(writer->rows);
    free(writer->cells);
    return qgca_h5_close(&writer->scope, status, error);
}
