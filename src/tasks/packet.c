#include "tasks/packet.h"

#include <string.h>

static size_t padded(size_t size) {
    return (size + WORD_BYTES - 1) / WORD_BYTES * WORD_BYTES;
}

qgca_status qgca_packet_resize(packet *out, size_t size, qgca_error *error) {
    packet_clear(out);
    TRY(RESERVE(out->bytes, size, error));
    out->bytes.count = size;
    return QGCA_OK;
}

void qgca_put_bytes(packet *out, const void *bytes, size_t size) {
    qgca_error unused;
    if (out->failed || RESERVE(out->bytes, padded(size), &unused) != QGCA_OK) {
        out->failed = true;
        return;
    }
    unsigned char *end = out->bytes.items + out->bytes.count;
    memcpy(end, bytes, size);
    memset(end + size, 0, padded(size) - size);
    out->bytes.count += padded(size);
}

void qgca_put_word(packet *out, uint64_t word) {
    qgca_put_bytes(out, &word, sizeof word);
}

void qgca_put_real(packet *out, double value) {
    qgca_put_bytes(out, &value, sizeof value);
}

void qgca_put_list(packet *out, const void *items, size_t count, size_t size) {
    qgca_put_word(out, count);
    if (count > 0) qgca_put_bytes(out, items, count * size);
}

void qgca_put_text(packet *out, const char *text) {
    qgca_put_list(out, text, strlen(text) + 1, 1);
}

size_t qgca_put_open_list(packet *out) {
    qgca_put_word(out, 0);
    return out->bytes.count;
}

void qgca_put_close_list(packet *out, size_t start) {
    uint64_t size = out->bytes.count - start;
    if (!out->failed) memcpy(out->bytes.items + start - sizeof size, &size, sizeof size);
}

void qgca_put_failure(packet *out, qgca_status status, const qgca_error *cause) {
    packet_clear(out);
    qgca_put_word(out, status);
    qgca_put_text(out, cause->message);
}

const void *qgca_get_array(packet_reader *in, uint64_t count, size_t size) {
    if (count > in->left / size || padded(count * size) > in->left) in->failed = true;
    if (in->failed) return NULL;
    const void *items = in->next;
    in->next += padded(count * size);
    in->left -= padded(count * size);
    return items;
}

void qgca_get_bytes(packet_reader *in, void *bytes, size_t size) {
    const void *stored = qgca_get_array(in, size, 1);
    if (stored) memcpy(bytes, stored, size);
}

uint64_t qgca_get_word(packet_reader *in) {
    const uint64_t *word = qgca_get_array(in, 1, sizeof *word);
    return word ? *word : 0;
}

double qgca_get_real(packet_reader *in) {
    const double *value = qgca_get_array(in, 1, sizeof *value);
    return value ? *value : 0;
}

const void *qgca_get_list(packet_reader *in, size_t *count, size_t size) {
    *count = qgca_get_word(in);
    return qgca_get_array(in, *count, size);
}

const char *qgca_get_text(packet_reader *in) {
    size_t size = 0;
    const char *text = qgca_get_list(in, &size, 1);
    if (text && size > 0 && text[size - 1] == '\0') return text;
    in->failed = true;
    return "";
}

qgca_status qgca_get_status(packet_reader *in, qgca_error *error) {
    qgca_status status = (qgca_status)qgca_get_word(in);
    if (status != QGCA_OK) return FAIL(error, status, "%s", qgca_get_text(in));
    return reader_status(in, error);
}
