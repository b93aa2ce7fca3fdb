/* Reads rows of a result file's tables. */
#ifndef QGCA_RESULT_TABLE_READER_H
#define QGCA_RESULT_TABLE_READER_H

#include "base/memory.h"
#include "result/h5.h"

/* Refuses what is no result, or is one of a later format. Close the scope even if this fails. */
qgca_status qgca_result_open(const char *path, h5_scope *scope, hid_t *file, int64_t *version,
                             qgca_error *error);

/* Passes on `status` with the path. What HDF5 could not read is bad input. */
qgca_status qgca_result_close(const char *path, h5_scope *scope, qgca_status status,
                              qgca_error *error);

typedef struct {
    size_t first, count;
} row_range;

/* Reading it sets its count. */
#define ALL_ROWS ((row_range){0, SIZE_MAX})

/* Returns the rows, for the caller to free even if this fails; `strings` owns their text. A
 * column that the file lacks is blank. Does nothing if `*status` is a failure already. */
void *qgca_table_read(hid_t file, table_id table, row_range *range, qgca_strings *strings,
                      qgca_status *status, qgca_error *error);

/* For going through a long table without text. Set the first two; the owner frees `rows`. */
typedef struct {
    hid_t file;
    table_layout layout;
    unsigned char *rows;
    row_range held;
    size_t length; /* of the table, once it was viewed */
} table_window;

/* The rows last until the next call. */
qgca_status qgca_window_view(table_window *window, row_range wanted, const void **rows,
                             qgca_error *error);

/* `edges` is a window on /edges. */
qgca_status qgca_instance_of_row(const instance_row *row, table_window *edges,
                                 qgca_instance **instance, qgca_error *error);

#endif
