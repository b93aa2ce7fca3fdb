#include "journal/description.h"

#include "journal/added_points.h"
#include "journal/journal.h"
#include "journal/snapshot.h"

static qgca_status describe(const qgca_study *study, frame_sink sink, packet *body,
                            qgca_error *error) {
    qgca_put_snapshot(body, study);
    TRY(qgca_frames_pour(sink, FRAME_SNAPSHOT, 0, body, error));
    for (size_t k = 0; k < study->instances.count; k++) {
        if (!study->instances.items[k].is_elsewhere) qgca_put_study_instance(body, study, k);
        if (body->bytes.count >= USUAL_FRAME_BYTES)
            TRY(qgca_frames_pour(sink, FRAME_INSTANCES, 0, body, error));
    }
    if (body->bytes.count > 0) TRY(qgca_frames_pour(sink, FRAME_INSTANCES, 0, body, error));
    TRY(qgca_put_all_added_points(body, study, error));
    if (study_has_grown(study)) TRY(qgca_frames_pour(sink, FRAME_ADDED_POINTS, 0, body, error));
    return qgca_frames_pour(sink, FRAME_INSTANCES, 0, body, error);
}

qgca_status qgca_describe(const qgca_study *study, frame_sink sink, qgca_error *error) {
    packet body = {0};
    qgca_status status = describe(study, sink, &body, error);
    free(body.bytes.items);
    return status;
}

typedef struct {
    const char *output;
    qgca_study *study;
} study_reader;

/* The parts of an array repeat one snapshot, and each brings some of the instances. */
static qgca_status take_frame(void *reader, frame next, qgca_error *error) {
    qgca_study *study = ((study_reader *)reader)->study;
    packet_reader in = next.body;
    if (next.kind == FRAME_SNAPSHOT && (!study->store || qgca_get_word(&in) != study->key)) {
        qgca_study_free(study);
        return qgca_get_snapshot(next.body, ((study_reader *)reader)->output, study, error);
    }
    while (next.kind == FRAME_INSTANCES && in.left > 0)
        TRY(qgca_get_study_instance(&in, study, error));
    return QGCA_OK;
}

qgca_status qgca_description_read(frame_file *file, off_t start, const char *output,
                                  qgca_study *study, qgca_error *error) {
    TRY(qgca_frames_read(file, start, (frame_sink){take_frame, &(study_reader){output, study}},
                         error));
    if (study->store) return QGCA_OK;
    return REFUSE(error, "%s has no results to show yet; if its run has stopped, resume it",
                  file->path);
}
