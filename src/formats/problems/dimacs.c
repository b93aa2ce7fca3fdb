/* Files with comments after "c" and a row "p": DIMACS graphs, and qbsolv's QUBOs. */
#include <string.h>
#include <strings.h>

#include "formats/problems/reader.h"

static bool row_is(const row_reader *rows, const char *letter) {
    return strcasecmp(rows->fields[0], letter) == 0;
}

static qgca_status find_problem_row(row_reader *rows, size_t fields, const char *expected,
                                    qgca_error *error) {
    rows->has_c_comments = true;
    for (int title = 0; title <= MOST_HEADING_ROWS && qgca_rows_next(rows); title++) {
        if (!row_is(rows, "p")) continue;
        return rows->count >= fields ? QGCA_OK : REFUSE_ROW(rows, error, "expected '%s'", expected);
    }
    return REFUSE_ROW(rows, error, "found no row '%s' before the data", expected);
}

qgca_status qgca_read_dimacs(problem_reader *from, qgca_error *error) {
    row_reader *rows = &from->rows;
    int32_t n = 0;
    int32_t m = 0;
    TRY(find_problem_row(rows, 4, "p edge n m", error));
    size_t header_line = rows->line;
    TRY(qgca_rows_integer(rows, 2, "node count", 1, QGCA_MAX_NODES, &n, error));
    TRY(qgca_rows_integer(rows, 3, "edge count", 0, QGCA_MAX_EDGES, &m, error));
    while (qgca_rows_next(rows)) {
        if (row_is(rows, "n")) continue; /* a node's weight, which no cut has */
        if (!row_is(rows, "e"))
            return REFUSE_ROW(rows, error, "expected 'e i j', but found '%.40s'", rows->fields[0]);
        if (from->terms.count == 0) from->lacks_weights = rows->count < 4;
        TRY(qgca_reader_add_row(from, 1, 0, n, error));
    }
    /* Some files list both directions, but count each edge once. */
    size_t rising = 0;
    for (size_t k = 0; k < from->terms.count; k++)
        rising += from->terms.items[k].i < from->terms.items[k].j;
    if (from->terms.count != 2 * (size_t)m || rising != (size_t)m)
        TRY(qgca_reader_check_count(from, m, header_line, error));
    return qgca_reader_number_either_way(from, n, error);
}

qgca_status qgca_read_qbsolv(problem_reader *from, qgca_error *error) {
    row_reader *rows = &from->rows;
    int32_t n = 0;
    int32_t diagonal = 0;
    int32_t couplers = 0;
    TRY(find_problem_row(rows, 6, "p qubo topology variables diagonals couplers", error));
    size_t header_line = rows->line;
    TRY(qgca_rows_integer(rows, 3, "variable count", 1, QGCA_MAX_NODES - 1, &n, error));
    TRY(qgca_rows_integer(rows, 4, "diagonal count", 0, QGCA_MAX_NODES, &diagonal, error));
    TRY(qgca_rows_integer(rows, 5, "coupler count", 0, QGCA_MAX_EDGES, &couplers, error));
    while (qgca_rows_next(rows)) TRY(qgca_reader_add_row(from, 0, 0, n - 1, error));
    qgca_reader_number(from, 0, n);
    return qgca_reader_check_count(from, (int64_t)diagonal + couplers, header_line, error);
}
