#include "cli/print/csv.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

/* A spreadsheet would run text that starts like a formula, unless an apostrophe comes first. */
static void print_text_cell(const char *text) {
    bool like_formula = *text && strchr("=+-@\t\r", *text);
    bool quoted = like_formula || strpbrk(text, "\",;\t\r\n");
    if (quoted) putchar('"');
    if (like_formula) putchar('\'');
    for (; *text; text++) {
        if (*text == '"') putchar('"');
        putchar(*text);
    }
    if (quoted) putchar('"');
}

bool has_value(const column *declared, const void *row) {
    if (!declared->name || !row) return false;
    const void *cell = (const char *)row + declared->offset;
    if (declared->type == CELL_TEXT) return **(const char *const *)cell;
    if (declared->type == CELL_INTEGER) return *(const int64_t *)cell != QGCA_UNSET;
    return declared->type != CELL_REAL || !isnan(*(const double *)cell);
}

void print_cell(const column *declared, const void *row) {
    if (!has_value(declared, row)) return;
    const void *cell = (const char *)row + declared->offset;
    if (declared->type == CELL_TEXT) print_text_cell(*(const char *const *)cell);
    if (declared->type == CELL_SEED) printf("%" PRIu64, *(const uint64_t *)cell);
    if (declared->type == CELL_INTEGER) printf("%" PRId64, *(const int64_t *)cell);
    if (declared->type == CELL_REAL) fputs(qgca_format_real(*(const double *)cell).text, stdout);
}

void print_table_csv(table_layout layout, const void *rows, size_t count) {
    for (size_t row = 0; row <= count; row++) {
        for (size_t k = 0; k < layout.column_count; k++) {
            if (row == 0)
                fputs(layout.columns[k].name, stdout);
            else
                print_cell(&layout.columns[k], (const char *)rows + (row - 1) * layout.row_size);
            putchar(k + 1 < layout.column_count ? ',' : '\n');
        }
    }
}
