#include "store/frames.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/clock.h"
#include "base/hash.h"

/* What a power cut can lose. A killed process loses nothing that it has appended. */
enum { SECONDS_BETWEEN_SYNCS = 10 };

static const struct file_head {
    char magic[16];
    uint64_t version;
} our_head = {"qgca journal\n", 2};

typedef struct {
    uint32_t kind, rank;
    uint64_t size;
    uint64_t checksum; /* of the fields above and the body */
} frame_head;

static uint64_t checksum(const frame_head *head, const void *body) {
    return hash_bytes(hash_word(head->kind, head->rank), body, head->size);
}

qgca_status qgca_frames_open(const char *path, frame_file *file, qgca_error *error) {
    *file = (frame_file){.path = path, .synced_at = wall_seconds()};
    int descriptor = open(path, O_RDWR | O_CREAT | O_CLOEXEC, 0666);
    if (descriptor < 0) return FAIL_ERRNO(error, QGCA_BAD_INPUT, "%s: cannot write", path);
    /* Other failures mean that the file system has no locks, as some clusters' do not. */
    if (flock(descriptor, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
        close(descriptor);
        return REFUSE(error, "%s: another run is writing to this output", path);
    }
    file->descriptor = descriptor;
    file->is_open = true;
    struct stat about;
    file->size = fstat(descriptor, &about) == 0 ? about.st_size : -1;
    if (file->size < 0) return FAIL_ERRNO(error, QGCA_SYSTEM_ERROR, "%s: cannot read", path);
    return QGCA_OK;
}

void qgca_frames_close(frame_file *file) {
    if (file->is_open) close(file->descriptor);
    file->is_open = false;
}

qgca_status qgca_frames_read_at(const frame_file *file, off_t offset, void *bytes, size_t size,
                                qgca_error *error) {
    for (size_t done = 0; done < size;) {
        ssize_t got =
            pread(file->descriptor, (char *)bytes + done, size - done, offset + (off_t)done);
        if (got == 0) return FAIL(error, QGCA_SYSTEM_ERROR, "%s: the file has shrunk", file->path);
        if (got < 0 && errno != EINTR)
            return FAIL_ERRNO(error, QGCA_SYSTEM_ERROR, "%s: cannot read", file->path);
        done += (size_t)MAX(got, 0);
    }
    return QGCA_OK;
}

static qgca_status write_at_end(frame_file *file, const void *bytes, size_t size,
                                qgca_error *error) {
    for (size_t done = 0; done < size;) {
        ssize_t put = pwrite(file->descriptor, (const char *)bytes + done, size - done,
                             file->end + (off_t)done);
        if (put < 0 && errno != EINTR)
            return FAIL_ERRNO(error, QGCA_SYSTEM_ERROR, "%s: cannot write", file->path);
        done += (size_t)MAX(put, 0);
    }
    file->end += (off_t)size;
    file->size = file->end;
    return QGCA_OK;
}

qgca_status qgca_frames_start(frame_file *file, qgca_error *error) {
    struct file_head head = our_head;
    size_t present = MIN((size_t)file->size, sizeof head);
    TRY(qgca_frames_read_at(file, 0, &head, present, error));
    if (memcmp(head.magic, our_head.magic, sizeof head.magic) != 0)
        return REFUSE(error, "%s is not a qgca journal", file->path);
    if (head.version > our_head.version)
        return REFUSE(error, "%s is a journal of version %" PRIu64 ", which needs a later qgca",
                      file->path, head.version);
    file->end = present == sizeof head ? (off_t)present : 0;
    return QGCA_OK;
}

qgca_status qgca_frames_next(frame_file *file, packet *buffer, frame *next, qgca_error *error) {
    *next = (frame){.body.failed = true};
    frame_head head;
    off_t body_offset = file->end + (off_t)sizeof head;
    if (body_offset > file->size) return QGCA_OK;
    TRY(qgca_frames_read_at(file, file->end, &head, sizeof head, error));
    if (head.size > (uint64_t)(file->size - body_offset)) return QGCA_OK;
    TRY(qgca_packet_resize(buffer, head.size, error));
    TRY(qgca_frames_read_at(file, body_offset, buffer->bytes.items, head.size, error));
    if (head.checksum != checksum(&head, buffer->bytes.items)) return QGCA_OK;
    *next = (frame){head.kind, head.rank, packet_read(buffer), body_offset};
    file->end = body_offset + (off_t)head.size;
    return QGCA_OK;
}

qgca_status qgca_frames_cut(frame_file *file, off_t end, qgca_error *error) {
    if (ftruncate(file->descriptor, end) != 0)
        return FAIL_ERRNO(error, QGCA_SYSTEM_ERROR, "%s: cannot write", file->path);
    file->size = file->end = end;
    return end == 0 ? write_at_end(file, &our_head, sizeof our_head, error) : QGCA_OK;
}

qgca_status qgca_frames_append(frame_file *file, frame *added, qgca_error *error) {
    frame_head head = {added->kind, added->rank, added->body.left, 0};
    head.checksum = checksum(&head, added->body.next);
    TRY(write_at_end(file, &head, sizeof head, error));
    added->body_offset = file->end;
    TRY(write_at_end(file, added->body.next, head.size, error));
    if (wall_seconds() - file->synced_at < SECONDS_BETWEEN_SYNCS) return QGCA_OK;
    if (fdatasync(file->descriptor) != 0)
        return FAIL_ERRNO(error, QGCA_SYSTEM_ERROR, "%s: cannot write", file->path);
    file->synced_at = wall_seconds();
    return QGCA_OK;
}
