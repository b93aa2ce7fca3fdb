#include "result/h5.h"

#include <assert.h>
#include <string.h>

#include "base/memory.h"

/* The innermost entry has the cause. A failed system call's is a long list, worth one item. */
static herr_t take_innermost(unsigned depth, const H5E_error2_t *entry, void *error) {
    static const char mark[] = "error message = '";
    if (depth > 0 || !entry->desc) return 0;
    const char *system = strstr(entry->desc, mark);
    if (system)
        qgca_error_set(error, "%.*s", (int)strcspn(system + strlen(mark), "'"),
                       system + strlen(mark));
    else
        qgca_error_set(error, "%s", entry->desc);
    return 0;
}

void qgca_h5_explain(qgca_error *error) {
    qgca_error_set(error, "HDF5 failed");
    if (H5Ewalk2(H5E_DEFAULT, H5E_WALK_UPWARD, take_innermost, error) < 0)
        qgca_error_append(error, ", and cannot say why");
}

hid_t qgca_h5_keep(h5_scope *scope, hid_t handle) {
    assert(scope->count < COUNT_OF(scope->handles));
    if (handle >= 0) scope->handles[scope->count++] = handle;
    return handle;
}

qgca_status qgca_h5_close(h5_scope *scope, qgca_status status, qgca_error *error) {
    while (scope->count > 0) {
        if (H5Idec_ref(scope->handles[--scope->count]) >= 0 || status != QGCA_OK) continue;
        qgca_h5_explain(error);
        status = QGCA_SYSTEM_ERROR;
    }
    return status;
}

qgca_status qgca_h5_open_file(const char *path, h5_mode mode, h5_scope *scope, hid_t *file,
                              qgca_error *error) {
    /* HDF5's exit handler crashes on a file that it could not close. A second call fails, idly. */
    (void)H5dont_atexit();
    TRY_H5(H5Eset_auto2(H5E_DEFAULT, NULL, NULL), error);
    H5_OPEN(access, H5Pcreate(H5P_FILE_ACCESS), scope, error);
#if H5_VERSION_GE(1, 12, 1) || (H5_VERSION_GE(1, 10, 7) && !H5_VERSION_GE(1, 11, 0))
    /* Only drafts are ever changed, and not every cluster's file system has locks. */
    TRY_H5(H5Pset_file_locking(access, false, true), error);
#endif
    unsigned intent = mode == H5_AMEND ? H5F_ACC_RDWR : H5F_ACC_RDONLY;
    *file =
        qgca_h5_keep(scope, mode == H5_CREATE ? H5Fcreate(path, H5F_ACC_TRUNC, H5P_DEFAULT, access)
                                              : H5Fopen(path, intent, access));
    TRY_H5(*file, error);
    return QGCA_OK;
}

hid_t qgca_h5_type(cell_type type) {
    const hid_t native[] = {
        [CELL_TEXT] = H5T_C_S1,          [CELL_INTEGER] = H5T_NATIVE_INT64,
        [CELL_SEED] = H5T_NATIVE_UINT64, [CELL_REAL] = H5T_NATIVE_DOUBLE,
        [CELL_INT32] = H5T_NATIVE_INT32, [CELL_SPIN] = H5T_NATIVE_INT8,
    };
    hid_t copy = H5Tcopy(native[type]);
    if (copy < 0 || type != CELL_TEXT) return copy;
    if (H5Tset_size(copy, H5T_VARIABLE) >= 0 && H5Tset_cset(copy, H5T_CSET_UTF8) >= 0) return copy;
    (void)H5Tclose(copy);
    return H5I_INVALID_HID;
}

static qgca_status put_attribute(h5_scope *scope, hid_t owner, const char *name, cell_type cell,
                                 const void *value, qgca_error *error) {
    H5_OPEN(type, qgca_h5_type(cell), scope, error);
    H5_OPEN(space, H5Screate(H5S_SCALAR), scope, error);
    H5_OPEN(attribute, H5Acreate2(owner, name, type, space, H5P_DEFAULT, H5P_DEFAULT), scope,
            error);
    TRY_H5(H5Awrite(attribute, type, value), error);
    return QGCA_OK;
}

qgca_status qgca_h5_put_attribute(hid_t owner, const char *name, cell_type type, const void *value,
                                  qgca_error *error) {
    h5_scope scope = {0};
    return qgca_h5_close(&scope, put_attribute(&scope, owner, name, type, value, error), error);
}

static qgca_status get_number(h5_scope *scope, hid_t owner, const char *name, cell_type cell,
                              void *value, qgca_error *error) {
    H5_OPEN(attribute, H5Aopen(owner, name, H5P_DEFAULT), scope, error);
    H5_OPEN(space, H5Aget_space(attribute), scope, error);
    if (H5Sget_simple_extent_npoints(space) != 1) return REFUSE(error, "%s is not a number", name);
    H5_OPEN(type, qgca_h5_type(cell), scope, error);
    TRY_H5(H5Aread(attribute, type, value), error);
    return QGCA_OK;
}

qgca_status qgca_h5_get_number(hid_t owner, const char *name, cell_type type, void *value,
                               qgca_error *error) {
    h5_scope scope = {0};
    return qgca_h5_close(&scope, get_number(&scope, owner, name, type, value, error), error);
}
