/* The formats of instance files, and telling them apart. */
#include <string.h>
#include <strings.h>

#include "formats/problems/reader.h"
#include "params/params.h"

static const problem_format formats[] = {
    {"auto", qgca_read_any_table, .kind = QGCA_SIDES},
    {"rudy", qgca_read_rudy, .kind = QGCA_SIDES},
    {"edges", qgca_read_edges, .kind = QGCA_SIDES},
    {"named-edges", qgca_read_edges, .kind = QGCA_SIDES},
    {"matrix", qgca_read_matrix, .kind = QGCA_SIDES},
    {"matrix-market", qgca_read_matrix_market, .kind = QGCA_SIDES},
    {"dimacs", qgca_read_dimacs, .kind = QGCA_SIDES},
    {"qbsolv", qgca_read_qbsolv, .kind = QGCA_BITS},
    {"dimod-spin", qgca_read_edges, .kind = QGCA_SPINS},
    {"dimod-binary", qgca_read_edges, .kind = QGCA_BITS},
    {"biqmac-qubo", qgca_read_rudy, QGCA_BITS, .is_half_matrix = true},
    {"mqlib-qubo", qgca_read_rudy, QGCA_BITS, .is_half_matrix = true, .is_maximised = true},
};

const problem_format *qgca_format_named(const char *name) {
    for (size_t k = 0; k < COUNT_OF(formats); k++)
        if (strcmp(formats[k].name, name) == 0) return &formats[k];
    return NULL;
}

/* Whether the line starts with these words, whatever punctuation stands around them. */
static bool starts_with(const char *line, const char *first, const char *second) {
    static const char gaps[] = " \t,;\"#%=:";
    line += strspn(line, gaps);
    if (strncasecmp(line, first, strlen(first)) != 0) return false;
    line += strlen(first);
    return strspn(line, gaps) > 0 &&
           strncasecmp(line + strspn(line, gaps), second, strlen(second)) == 0;
}

/* A format that marks itself does so before its first row of numbers. */
static const char *marked_format(const char *text) {
    static const struct {
        const char *first, *second, *format;
        bool is_comment;
    } marks[] = {
        {"MatrixMarket", "matrix", "matrix-market", true},
        {"vartype", "SPIN", "dimod-spin", true},
        {"vartype", "BINARY", "dimod-binary", true},
        {"p", "edge", "dimacs", false},
        {"p", "col", "dimacs", false},
        {"p", "qubo", "qbsolv", false},
    };
    for (const char *line = text; *line; line = strchrnul(line, '\n')) {
        line += strspn(line, " \t\n\"");
        if (*line >= '0' && *line <= '9') break;
        for (size_t k = 0; k < COUNT_OF(marks); k++)
            if (marks[k].is_comment == (*line == '#' || *line == '%') &&
                starts_with(line, marks[k].first, marks[k].second))
                return marks[k].format;
    }
    return "auto";
}

static qgca_status read_problem(const char *path, const char *format, problem_reader *from,
                                qgca_error *error) {
    qgca_params params;
    TRY(qgca_param_parse(&params, PARAM_format, format ? format : "auto", error));
    TRY(qgca_rows_open(path, MOST_COLUMNS_NAMED, &from->rows, error));
    bool is_auto = strcmp(params.format, "auto") == 0;
    const char *marked = marked_format(from->rows.text);
    from->format = qgca_format_named(is_auto ? marked : params.format);
    if (strcmp(marked, "auto") != 0 && strcmp(marked, from->format->name) != 0)
        qgca_reader_warn(from, 1, "it is read as %s, but marks itself as %s", params.format,
                         marked);
    TRY(from->format->read(from, error));
    from->problem->format = from->format->name;
    qgca_rows_close(&from->rows);
    TRY(qgca_reader_merge(from, error));
    return qgca_reader_reduce(from, error);
}

qgca_status qgca_problem_read(const char *path, const char *format, qgca_problem *problem,
                              qgca_error *error) {
    *problem = (qgca_problem){0};
    problem_reader from = {.problem = problem};
    qgca_status status = read_problem(path, format, &from, error);
    qgca_rows_close(&from.rows);
    free(from.terms.items);
    return status;
}

void qgca_problem_free(qgca_problem *problem) {
    qgca_instance_free(problem->instance);
    free(problem->variables.names);
    *problem = (qgca_problem){0};
}

qgca_status qgca_instance_read(const char *path, qgca_instance **instance, qgca_error *error) {
    qgca_problem problem;
    qgca_status status = qgca_problem_read(path, NULL, &problem, error);
    if (status == QGCA_OK) {
        *instance = problem.instance;
        problem.instance = NULL;
    }
    qgca_problem_free(&problem);
    return status;
}
