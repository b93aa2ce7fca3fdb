/* A full square table of weights, with or without labels, as NumPy, pandas and spreadsheets save
 * it.
 */
#include <string.h>

#include "formats/problems/reader.h"

typedef struct {
    size_t width;
    size_t first_field; /* 1 where rows start with a label */
    bool has_heading;
} table_shape;

static qgca_status find_shape(row_reader *rows, table_shape *shape, qgca_error *error) {
    row_preview ahead;
    qgca_status status = qgca_rows_preview(rows, &ahead, error);
    size_t title = 0;
    if (status == QGCA_OK) {
        for (size_t k = 0; k < ahead.count; k++)
            if (k + 1 == ahead.count || k <= MOST_HEADING_ROWS)
                shape->width = MAX(shape->width, ahead.rows[k].count);
        while (ahead.rows[title].count != shape->width) title++;
        const row_reader *first = &ahead.rows[title];
        bool is_labelled =
            !*first->fields[0] || !qgca_rows_is_number(&ahead.rows[ahead.count - 1], 0);
        shape->first_field = is_labelled && shape->width > 1;
        size_t n = shape->width - shape->first_field;
        shape->has_heading = !*first->fields[0] ||
                             !qgca_rows_is_number(first, shape->first_field) ||
                             qgca_rows_left(rows) == title + n + 1;
    }
    qgca_rows_close(&ahead.copy);
    for (; title > 0; title--) qgca_rows_next(rows);
    return status;
}

static qgca_status take_names(problem_reader *from, size_t first_field, qgca_error *error) {
    const row_reader *rows = &from->rows;
    qgca_variables *variables = &from->problem->variables;
    for (size_t k = first_field; k < rows->count; k++)
        variables->names_size += strlen(rows->fields[k]) + 1;
    TRY(ALLOCATE(variables->names, variables->names_size, error));
    char *next = variables->names;
    for (size_t k = first_field; k < rows->count; k++) next = stpcpy(next, rows->fields[k]) + 1;
    return QGCA_OK;
}

static qgca_status read_row(problem_reader *from, table_shape shape, int32_t i, const char **name,
                            qgca_error *error) {
    const row_reader *rows = &from->rows;
    TRY(qgca_rows_expect(rows, shape.width, "a row of the matrix", error));
    if (*name && shape.first_field && strcmp(*name, rows->fields[0]) != 0)
        return REFUSE_ROW(rows, error, "row '%.40s' stands where the columns have '%.40s'",
                          rows->fields[0], *name);
    if (*name) *name += strlen(*name) + 1;
    for (size_t field = shape.first_field; field < shape.width; field++) {
        double weight = 0;
        TRY(qgca_rows_real(rows, field, "weight", QGCA_MAX_WEIGHT, &weight, error));
        if (weight != 0)
            TRY(qgca_reader_add(from, i, (int32_t)(field - shape.first_field), weight, error));
    }
    return QGCA_OK;
}

qgca_status qgca_read_matrix(problem_reader *from, qgca_error *error) {
    row_reader *rows = &from->rows;
    table_shape shape = {0};
    TRY(find_shape(rows, &shape, error));
    size_t n = shape.width - shape.first_field;
    if (n > QGCA_MAX_NODES) return REFUSE_ROW(rows, error, "more than %d nodes", QGCA_MAX_NODES);
    TRY(qgca_rows_make_room(rows, shape.width, error));
    from->is_matrix = true;
    if (shape.has_heading && qgca_rows_next(rows)) TRY(take_names(from, shape.first_field, error));
    const char *name = from->problem->variables.names;
    size_t found = 0;
    for (; qgca_rows_next(rows) && found < n; found++)
        TRY(read_row(from, shape, (int32_t)found, &name, error));
    if (found < n || rows->count > 0)
        return REFUSE_ROW(rows, error,
                          "a matrix of %zu columns has as many rows, not %zu%s; if this is an edge "
                          "list, head its columns source, target and weight",
                          n, found, rows->count > 0 ? " and more" : "");
    qgca_reader_number(from, 0, (int32_t)n);
    return QGCA_OK;
}
