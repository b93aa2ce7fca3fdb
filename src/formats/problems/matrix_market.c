/* Matrix Market (Boisvert, Pozo and Remington, 1996): real matrices, as coordinates or as arrays.
 */
#include <stdio.h>
#include <string.h>

#include "formats/problems/reader.h"

typedef struct {
    char text[128];
} banner;

static banner banner_of(const char *text) {
    banner found = {""};
    const char *start = strcasestr(text, "MatrixMarket");
    if (start) snprintf(found.text, sizeof found.text, "%.*s", (int)strcspn(start, "\n"), start);
    return found;
}

/* By columns, and of a symmetric one only the lower triangle. */
static qgca_status read_array(problem_reader *from, int32_t n, bool is_symmetric,
                              qgca_error *error) {
    row_reader *rows = &from->rows;
    for (int32_t j = 0; j < n; j++) {
        for (int32_t i = is_symmetric ? j : 0; i < n; i++) {
            double weight = 0;
            if (!qgca_rows_next(rows))
                return REFUSE_ROW(rows, error, "the file is truncated: it ends in column %d of %d",
                                  j + 1, n);
            TRY(qgca_rows_expect(rows, 1, "a weight", error));
            TRY(qgca_rows_real(rows, 0, "weight", QGCA_MAX_WEIGHT, &weight, error));
            if (weight != 0) TRY(qgca_reader_add(from, i + 1, j + 1, weight, error));
        }
    }
    return qgca_rows_next(rows) ? REFUSE_ROW(rows, error, "more entries than the matrix has")
                                : QGCA_OK;
}

static qgca_status read_coordinates(problem_reader *from, int32_t n, qgca_error *error) {
    row_reader *rows = &from->rows;
    size_t header_line = rows->line;
    int32_t entries = 0;
    TRY(qgca_rows_integer(rows, 2, "entry count", 0, QGCA_MAX_EDGES, &entries, error));
    while (qgca_rows_next(rows)) TRY(qgca_reader_add_row(from, 0, 1, n, error));
    return qgca_reader_check_count(from, entries, header_line, error);
}

qgca_status qgca_read_matrix_market(problem_reader *from, qgca_error *error) {
    static const char *const unfit[] = {"complex", "hermitian", "skew"};
    row_reader *rows = &from->rows;
    banner head = banner_of(rows->text);
    for (size_t k = 0; k < COUNT_OF(unfit); k++)
        if (strcasestr(head.text, unfit[k]))
            return REFUSE(error, "%s:1: the matrix is %s, but weights are real and symmetric",
                          rows->path, unfit[k]);
    bool is_array = strcasestr(head.text, "array");
    bool is_symmetric = strcasestr(head.text, "symmetric");
    from->lacks_weights = strcasestr(head.text, "pattern");
    from->is_matrix = !is_symmetric;

    const char *expected = is_array ? "'rows columns'" : "'rows columns entries'";
    int32_t n = 0;
    int32_t columns = 0;
    TRY(qgca_rows_skip_heading(rows, expected, error));
    if (rows->count < 3U - is_array) return REFUSE_ROW(rows, error, "expected %s", expected);
    TRY(qgca_rows_integer(rows, 0, "row count", 1, QGCA_MAX_NODES, &n, error));
    TRY(qgca_rows_integer(rows, 1, "column count", 1, QGCA_MAX_NODES, &columns, error));
    if (columns != n)
        return REFUSE_ROW(rows, error, "the matrix is %d x %d, not square", n, columns);
    TRY(is_array ? read_array(from, n, is_symmetric, error) : read_coordinates(from, n, error));
    qgca_reader_number(from, 1, n);
    return QGCA_OK;
}
