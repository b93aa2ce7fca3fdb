/* Writes a table row by row, as a group with a dataset for each column. */
#ifndef QGCA_RESULT_TABLE_WRITER_H
#define QGCA_RESULT_TABLE_WRITER_H

#include "result/h5.h"

typedef struct {
    table_layout layout;
    h5_scope scope;
    hid_t datasets[MOST_COLUMNS];
    hsize_t length, written;
    size_t chunk_rows, waiting;
    unsigned char *rows;  /* those waiting */
    unsigned char *cells; /* one column of them */
} table_writer;

/* For a table that is as long as its rows turn out to be. */
#define OPEN_ENDED SIZE_MAX

/* Close it even if this fails. */
qgca_status qgca_table_create(hid_t parent, table_layout layout, size_t length,
                              table_writer *writer, qgca_error *error);

/* Counts the rows that it is given, and writes nothing. */
#define NO_TABLE ((table_writer){.length = OPEN_ENDED})

/* The rows' text must live until the table is full or closed. */
qgca_status qgca_table_append(table_writer *writer, const void *rows, size_t count,
                              qgca_error *error);

static inline int64_t table_next_row(const table_writer *writer) {
    return (int64_t)(writer->written + writer->waiting);
}

/* Returns `status` if that is a failure, and otherwise its own. Accepts a zeroed writer. */
qgca_status qgca_table_close(table_writer *writer, qgca_status status, qgca_error *error);

#endif
