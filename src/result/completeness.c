#include "result/completeness.h"

#include "result/table_reader.h"

qgca_status qgca_completeness_write(hid_t file, const result_completeness *completeness,
                                    qgca_error *error) {
#define PUT(name, type)                                                                            \
    TRY(qgca_h5_put_attribute(file, #name, CELL_##type, &completeness->name, error));
    COMPLETENESS_FIELDS(PUT)
    return QGCA_OK;
}

qgca_status qgca_completeness_read(hid_t file, result_completeness *completeness,
                                   qgca_error *error) {
    *completeness = (result_completeness){.shard = 1, .shards = 1};
    htri_t has_key = H5Aexists(file, "study_key");
    htri_t has_archive = H5Lexists(file, "archive", H5P_DEFAULT);
    TRY_H5(MIN(has_key, has_archive), error);
    if (!has_key) return QGCA_OK;
    completeness->has_archive = has_archive;
#define GET(name, type)                                                                            \
    TRY(qgca_h5_get_number(file, #name, CELL_##type, &completeness->name, error));
    COMPLETENESS_FIELDS(GET)
    return QGCA_OK;
}

qgca_status qgca_completeness_of(const char *path, result_completeness *completeness,
                                 qgca_error *error) {
    h5_scope scope = {0};
    hid_t file = H5I_INVALID_HID;
    int64_t version = 0;
    qgca_status status = qgca_result_open(path, &scope, &file, &version, error);
    if (status == QGCA_OK) status = qgca_completeness_read(file, completeness, error);
    return qgca_result_close(path, &scope, status, error);
}
