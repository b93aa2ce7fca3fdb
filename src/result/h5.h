/* HDF5 calls with errors returned and handles closed. */
#ifndef QGCA_RESULT_H5_H
#define QGCA_RESULT_H5_H

#include <hdf5.h>
#include <stdbool.h>

#include "base/fail.h"
#include "result/tables.h"

/* Describes the HDF5 call that has just failed. */
void qgca_h5_explain(qgca_error *error);

#define TRY_H5(call, error)                                                                        \
    do {                                                                                           \
        if ((call) < 0) return qgca_h5_explain(error), QGCA_SYSTEM_ERROR;                          \
    } while (0)

/* Handles that are closed together. Starts empty when zeroed. */
typedef struct {
    hid_t handles[MOST_COLUMNS + 8];
    size_t count;
} h5_scope;

/* Returns `handle`, and adds it to the scope unless it is a failure. */
hid_t qgca_h5_keep(h5_scope *scope, hid_t handle);

/* Declares `name` as the handle that `call` opens, or returns from the calling function. */
#define H5_OPEN(name, call, scope, error)                                                          \
    const hid_t name = qgca_h5_keep(scope, call);                                                  \
    TRY_H5(name, error)

/* Closes the handles, newest first. Returns `status` if that is a failure, and otherwise its own.
 */
qgca_status qgca_h5_close(h5_scope *scope, qgca_status status, qgca_error *error);

typedef enum { H5_READ, H5_AMEND, H5_CREATE } h5_mode;

qgca_status qgca_h5_open_file(const char *path, h5_mode mode, h5_scope *scope, hid_t *file,
                              qgca_error *error);

/* A new handle, for memory and for files alike. */
hid_t qgca_h5_type(cell_type type);

/* `value` points to a cell: for text, to a `const char *`. */
qgca_status qgca_h5_put_attribute(hid_t owner, const char *name, cell_type type, const void *value,
                                  qgca_error *error);

qgca_status qgca_h5_get_number(hid_t owner, const char *name, cell_type type, void *value,
                               qgca_error *error);

#endif
