#include "formats/problems/reader.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>

void qgca_reader_warn(problem_reader *from, size_t line, const char *format, ...) {
    qgca_problem *problem = from->problem;
    if (problem->warning_count == QGCA_MOST_WARNINGS) return;
    qgca_error *warning = &problem->warnings[problem->warning_count++];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(warning->message, sizeof warning->message, format, arguments);
    va_end(arguments);
    qgca_error_locate(warning, "%s:%zu", from->rows.path, line);
}

qgca_status qgca_reader_add(problem_reader *from, int32_t i, int32_t j, double weight,
                            qgca_error *error) {
    if (from->terms.count == QGCA_MAX_EDGES)
        return REFUSE_ROW(&from->rows, error, "more than %d edges", QGCA_MAX_EDGES);
    return PUSH(from->terms, ((term){i, j, weight, from->rows.line}), error);
}

qgca_status qgca_reader_add_row(problem_reader *from, size_t first, int32_t lowest, int32_t highest,
                                qgca_error *error) {
    const row_reader *rows = &from->rows;
    int32_t ends[2];
    double weight = 1;
    TRY(qgca_rows_expect(rows, first + 3 - from->lacks_weights,
                         from->lacks_weights ? "node, node" : "node, node, weight", error));
    for (size_t k = 0; k < 2; k++)
        TRY(qgca_rows_integer(rows, first + k, "node", lowest, highest, &ends[k], error));
    if (!from->lacks_weights)
        TRY(qgca_rows_real(rows, first + 2, "weight", QGCA_MAX_WEIGHT, &weight, error));
    return qgca_reader_add(from, ends[0], ends[1], weight, error);
}

qgca_status qgca_reader_check_count(const problem_reader *from, int64_t announced, size_t line,
                                    qgca_error *error) {
    size_t found = from->terms.count;
    if (found < (size_t)announced)
        return REFUSE_ROW(&from->rows, error,
                          "the file is truncated: it ends after %zu of the %" PRId64
                          " edges that line %zu announces",
                          found, announced, line);
    if (found == (size_t)announced) return QGCA_OK;
    return REFUSE(error, "%s:%zu: more edges than the %" PRId64 " that line %zu announces",
                  from->rows.path, from->terms.items[announced].line, announced, line);
}

void qgca_reader_number(problem_reader *from, int32_t first, int32_t count) {
    for (size_t k = 0; k < from->terms.count; k++) {
        from->terms.items[k].i -= first;
        from->terms.items[k].j -= first;
    }
    from->problem->variables.first_number = first;
    from->problem->variables.count = count;
}

qgca_status qgca_reader_number_either_way(problem_reader *from, int32_t n, qgca_error *error) {
    const term *terms = from->terms.items;
    int32_t first = 1;
    for (size_t k = 0; k < from->terms.count; k++) first = MIN(first, MIN(terms[k].i, terms[k].j));
    for (size_t k = 0; first == 0 && k < from->terms.count; k++)
        if (MAX(terms[k].i, terms[k].j) == n)
            return REFUSE(error, "%s:%zu: both node 0 and node %d appear, but there are %d nodes",
                          from->rows.path, terms[k].line, n, n);
    qgca_reader_number(from, first, n);
    return QGCA_OK;
}
