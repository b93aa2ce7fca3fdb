/* Values packed into whole 64-bit words, for messages between ranks and for the journal.
 * Failure is sticky, so a run of puts or gets is checked once, at its end. */
#ifndef QGCA_TASKS_PACKET_H
#define QGCA_TASKS_PACKET_H

#include <stdbool.h>
#include <stdint.h>

#include "base/memory.h"

enum { WORD_BYTES = sizeof(uint64_t) };

/* Starts empty when zeroed; the owner frees `bytes.items`. */
typedef struct {
    ARRAY(unsigned char) bytes;
    bool failed;
} packet;

static inline void packet_clear(packet *out) {
    out->bytes.count = 0;
    out->failed = false;
}

/* Makes it `size` bytes long, to be filled from outside. */
qgca_status qgca_packet_resize(packet *out, size_t size, qgca_error *error);

void qgca_put_bytes(packet *out, const void *bytes, size_t size);
void qgca_put_word(packet *out, uint64_t word);
void qgca_put_real(packet *out, double value);
void qgca_put_list(packet *out, const void *items, size_t count, size_t size);
void qgca_put_text(packet *out, const char *text);

/* What is put between these two is a list of bytes. The second takes what the first returns. */
size_t qgca_put_open_list(packet *out);
void qgca_put_close_list(packet *out, size_t start);

static inline qgca_status packet_status(const packet *out, qgca_error *error) {
    return out->failed ? OUT_OF_MEMORY(error) : QGCA_OK;
}

/* A reply starts with QGCA_OK. This replaces it with one that tells of a failure. */
void qgca_put_failure(packet *out, qgca_status status, const qgca_error *cause);

typedef struct {
    const unsigned char *next;
    size_t left;
    bool failed; /* a get ran past the end, and gave NULL, 0 or "" */
} packet_reader;

static inline packet_reader packet_read(const packet *in) {
    return (packet_reader){in->bytes.items, in->bytes.count, false};
}

/* Leaves `bytes` as they were if it fails. */
void qgca_get_bytes(packet_reader *in, void *bytes, size_t size);

/* Arrays and text point into the packet. */
const void *qgca_get_array(packet_reader *in, uint64_t count, size_t size);
const void *qgca_get_list(packet_reader *in, size_t *count, size_t size);
uint64_t qgca_get_word(packet_reader *in);
double qgca_get_real(packet_reader *in);
const char *qgca_get_text(packet_reader *in);

/* Reads the start of a reply, and passes on the failure that it tells of. */
qgca_status qgca_get_status(packet_reader *in, qgca_error *error);

static inline qgca_status reader_status(const packet_reader *in, qgca_error *error) {
    if (!in->failed) return QGCA_OK;
    return FAIL(error, QGCA_INTERNAL_ERROR, "internal error: a record is cut short");
}

#endif
