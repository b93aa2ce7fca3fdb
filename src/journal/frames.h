/* An append-only file of checksummed frames, held by one process at a time. */
#ifndef QGCA_JOURNAL_FRAMES_H
#define QGCA_JOURNAL_FRAMES_H

#include <sys/types.h>

#include "tasks/packet.h"

typedef struct {
    const char *path;
    bool is_open;
    int descriptor;
    off_t size;
    off_t end; /* of the sound frames so far */
    double synced_at;
} frame_file;

typedef struct {
    uint32_t kind;
    uint32_t rank;
    packet_reader body;
    off_t body_offset;
} frame;

typedef struct {
    qgca_status (*take)(void *context, frame next, qgca_error *error);
    void *context;
} frame_sink;

/* What is gathered for one frame, where there is a choice. */
enum { USUAL_FRAME_BYTES = 1 << 20 };

/* Gives `body` to the sink as a frame, and empties it. */
qgca_status qgca_frames_pour(frame_sink sink, uint32_t kind, uint32_t rank, packet *body,
                             qgca_error *error);

/* The first opens or creates the file, and locks it. The second only reads what it has by now.
 * Close it even if they fail. */
qgca_status qgca_frames_open(const char *path, frame_file *file, qgca_error *error);
qgca_status qgca_frames_watch(const char *path, frame_file *file, qgca_error *error);
void qgca_frames_close(frame_file *file);

/* Puts `end` at the first frame, or at 0 if the file was never sealed. QGCA_BAD_INPUT: it is
 * something else, or of a later version. */
qgca_status qgca_frames_start(frame_file *file, qgca_error *error);

/* Gives the sink the sound frames from `start` on, and leaves `end` after them. */
qgca_status qgca_frames_read(frame_file *file, off_t start, frame_sink sink, qgca_error *error);

/* Cuts the file off at `end`, which readies it for appending. */
qgca_status qgca_frames_cut(frame_file *file, off_t end, qgca_error *error);

/* A file that was cut to 0 counts as empty until this, whatever was appended. */
qgca_status qgca_frames_seal(frame_file *file, qgca_error *error);
qgca_status qgca_frames_sync(frame_file *file, qgca_error *error);

/* Sets the frame's `body_offset`. QGCA_BAD_INPUT: another process has taken the file over. */
qgca_status qgca_frames_append(frame_file *file, frame *added, qgca_error *error);

qgca_status qgca_frames_read_at(const frame_file *file, off_t offset, void *bytes, size_t size,
                                qgca_error *error);

#endif
