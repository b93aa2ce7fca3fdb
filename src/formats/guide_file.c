/* Tells the formats apart, and reads the two that are a few fields to a line. */
#include "formats/guide_file.h"

#include <math.h>
#include <string.h>

#include "formats/triples.h"

qgca_status qgca_content_add_state(guide_content *content, double count, qgca_error *error) {
    size_t n = (size_t)content->instance->n;
    if (content->counts.count % STATES_PER_BATCH == 0) {
        TRY(RESERVE(content->down, n, error));
        memset(content->down.items + content->down.count, 0, n * sizeof *content->down.items);
        content->down.count += n;
    }
    return PUSH(content->counts, count, error);
}

static qgca_status place_on_edges(const row_reader *rows, const triple_list *triples,
                                  const qgca_instance *instance, double *values,
                                  qgca_error *error) {
    int32_t first = triples_first_node(triples);
    for (int64_t k = 0; k < instance->m; k++) values[k] = NAN;
    for (size_t k = 0; k < triples->edges.count; k++) {
        qgca_edge pair = triples->edges.items[k];
        int64_t edge = qgca_instance_find_edge(instance, pair.i - first, pair.j - first);
        if (edge < 0) continue;
        if (!isnan(values[edge]) && values[edge] != pair.weight)
            return REFUSE(error, "%s:%zu: the edge %d %d already has another correlation, %g",
                          rows->path, triples->lines.items[k], pair.i, pair.j, values[edge]);
        values[edge] = pair.weight;
    }
    for (int64_t k = 0; k < instance->m; k++)
        if (isnan(values[k]))
            return REFUSE_ROW(rows, error,
                              "the file ends without a correlation for the edge %d %d; it is "
                              "truncated, or belongs to another instance",
                              instance->edges[k].i + first, instance->edges[k].j + first);
    return QGCA_OK;
}

static qgca_status read_edges(row_reader *rows, guide_content *content, qgca_error *error) {
    triple_list triples = {0};
    qgca_status status = qgca_triples_read(rows, content->instance->n, &triples, error);
    if (status == QGCA_OK)
        status = place_on_edges(rows, &triples, content->instance, content->values, error);
    qgca_triples_free(&triples);
    return status;
}

static bool is_bitstring_row(const row_reader *rows, size_t n) {
    size_t length = strspn(rows->fields[0], "01");
    if (rows->fields[0][length] != '\0') return false;
    return rows->count == 1 || (rows->count == 2 && (length > 1 || n > 2));
}

static qgca_status read_bitstrings(row_reader *rows, bool from_right, guide_content *content,
                                   qgca_error *error) {
    size_t n = (size_t)content->instance->n;
    size_t fields = MIN(rows->count, 2);
    content->format = from_right ? "counts" : "bitstrings";
    do {
        const char *bits = rows->fields[0];
        double count = 1;
        if (strlen(bits) != n || strspn(bits, "01") != n)
            return REFUSE_ROW(rows, error,
                              "expected %zu bits, one for each node, but found '%.40s'%s", n, bits,
                              strlen(bits) < n ? "; were leading zeros lost?" : "");
        if (rows->count != fields)
            return REFUSE_ROW(rows, error, "expected %zu field(s), but found %zu", fields,
                              rows->count);
        if (fields == 2) TRY(qgca_rows_real(rows, 1, "count", QGCA_MAX_WEIGHT, &count, error));
        if (count < 0) return REFUSE_ROW(rows, error, "a count cannot be negative");
        if (count == 0) continue;
        TRY(qgca_content_add_state(content, count, error));
        for (size_t i = 0; i < n; i++)
            if (bits[i] == '1') content_turn_down(content, from_right ? n - 1 - i : i);
    } while (qgca_rows_next(rows));
    return content->counts.count > 0 ? QGCA_OK : REFUSE_ROW(rows, error, "every count is 0");
}

/* Whether a brace comes before any data: "{", "[{" or "Counts({". */
static bool starts_with_brace(const char *text) {
    for (text += strspn(text, " \t\n"); *text == '#' || *text == '/'; text += strspn(text, " \t\n"))
        text = strchrnul(text, '\n');
    return text[strspn(text, "[( \t\nCounters")] == '{';
}

static bool is(const char *format, const char *name) {
    return strcmp(format, name) == 0;
}

static qgca_status read_as(row_reader *rows, const char *format, bool three_is_table,
                           guide_content *content, qgca_error *error) {
    size_t n = (size_t)content->instance->n;
    bool any = is(format, "auto");
    bool from_right = is(format, "counts");
    content->format = "edges";
    if (from_right ? strchr(rows->text, '{') != NULL : any && starts_with_brace(rows->text))
        return qgca_read_counts(rows->path, rows->text, content, error);
    if (content->instance->m == 0) return QGCA_OK;
    TRY(qgca_rows_skip_heading(rows, "'i j Z', a matrix or samples", error));
    if (is(format, "edges") || (any && rows->count == 3 && !three_is_table))
        return read_edges(rows, content, error);
    if (from_right || (!is(format, "matrix") && is_bitstring_row(rows, n)))
        return read_bitstrings(rows, from_right, content, error);
    if (any && rows->count != n && rows->count != n + 1)
        return REFUSE_ROW(
            rows, error,
            "expected 'i j Z', a bitstring, or a value for each of the %zu nodes, but "
            "found %zu fields",
            n, rows->count);
    return qgca_read_table(rows, !is(format, "samples"), !is(format, "matrix"), content, error);
}

static qgca_status read_file(const char *path, const char *format, bool three_is_table,
                             guide_content *content, qgca_error *error) {
    row_reader rows;
    size_t room = MAX((size_t)content->instance->n + 1, MOST_FIELDS);
    qgca_status status = qgca_rows_open(path, room, &rows, error);
    if (status == QGCA_OK) status = read_as(&rows, format, three_is_table, content, error);
    qgca_rows_close(&rows);
    return status;
}

qgca_status qgca_guide_file_read(const char *path, const char *format, guide_content *content,
                                 qgca_error *error) {
    qgca_status status = read_file(path, format, false, content, error);
    if (status != QGCA_BAD_INPUT || content->instance->n != 3) return status;
    /* Three fields may also be one for each node. */
    qgca_error unused;
    content->down.count = content->counts.count = 0;
    return read_file(path, format, true, content, &unused) == QGCA_OK ? QGCA_OK : status;
}
