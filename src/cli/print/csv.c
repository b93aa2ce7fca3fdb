#include "cli/print/csv.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

/* A point's row joins four tables. */
enum { OF_INSTANCE, OF_SETTING, OF_POINT, OF_GUIDE, JOINED };
enum { ANNEALED, SAMPLED, POINT_KINDS };

static const table_id joined[POINT_KINDS][JOINED] = {
    [ANNEALED] = {TABLE_INSTANCES, TABLE_SETTINGS, TABLE_POINTS, TABLE_GUIDES},
    [SAMPLED] = {TABLE_INSTANCES, TABLE_SAMPLE_SETTINGS, TABLE_SAMPLE_POINTS, TABLE_GUIDES},
};

/* Besides row numbers: counts of rows, and what another table has under the same name. An
 * instance's group has its seed. */
static const char *const left_out[JOINED][5] = {
    [OF_INSTANCE] = {"seed"},
    [OF_SETTING] = {"beta_start", "beta_final"},
    [OF_POINT] = {"lags", "magnetizations", "cluster_sizes"},
    [OF_GUIDE] = {"key", "levels", "layers", "guide_seconds"},
};

/* Both kinds of point share a column that they have under one name. */
typedef struct {
    const char *name;
    struct {
        size_t part;
        column declared; /* its name is NULL if this kind lacks it */
    } source[POINT_KINDS];
} csv_column;

typedef struct {
    csv_column columns[POINT_KINDS * JOINED * MOST_COLUMNS];
    size_t count;
} csv_layout;

static bool is_printed(size_t part, const column *declared) {
    for (const char *const *name = left_out[part]; *name; name++)
        if (strcmp(*name, declared->name) == 0) return false;
    bool is_of_setting = part == OF_GUIDE && declared->offset >= offsetof(guide_row, params);
    return !is_of_setting && strcmp(declared->unit, "row") != 0;
}

static void add_columns(csv_layout *layout, size_t kind, size_t part) {
    table_layout table = qgca_table_layout(joined[kind][part]);
    for (size_t k = 0; k < table.column_count - table.later_columns; k++) {
        if (!is_printed(part, &table.columns[k])) continue;
        /* "name" is the setting's. */
        const char *name = part == OF_INSTANCE && k == 0 ? "instance" : table.columns[k].name;
        csv_column *place = layout->columns;
        while (place->name && strcmp(place->name, name) != 0) place++;
        layout->count += !place->name;
        place->name = name;
        place->source[kind].part = part;
        place->source[kind].declared = table.columns[k];
    }
}

static bool has_objective(const study_result *result) {
    for (size_t k = 0; k < result->lengths[TABLE_INSTANCES]; k++)
        if (result->instances[k].objective_sign != 0) return true;
    return false;
}

static bool has_tempering(const study_result *result) {
    for (size_t k = 0; k < result->lengths[TABLE_SETTINGS]; k++)
        if (*result->settings[k].params.houdayer) return true;
    return false;
}

/* They come last, and only where they apply, so that other columns keep their places. */
static void add_later_columns(csv_layout *layout, size_t part) {
    table_layout table = qgca_table_layout(joined[ANNEALED][part]);
    for (size_t k = table.column_count - table.later_columns; k < table.column_count; k++)
        layout->columns[layout->count++] =
            (csv_column){table.columns[k].name, {[ANNEALED] = {part, table.columns[k]}}};
}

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

static void print_cell(const column *declared, const void *row) {
    const void *cell = (const char *)row + declared->offset;
    if (declared->type == CELL_TEXT)
        print_text_cell(*(const char *const *)cell);
    else if (declared->type == CELL_SEED)
        printf("%" PRIu64, *(const uint64_t *)cell);
    else if (declared->type == CELL_INTEGER && *(const int64_t *)cell != QGCA_UNSET)
        printf("%" PRId64, *(const int64_t *)cell);
    else if (declared->type == CELL_REAL && !isnan(*(const double *)cell))
        fputs(qgca_format_real(*(const double *)cell).text, stdout);
}

static void print_row(const csv_layout *layout, size_t kind, const void *const rows[JOINED]) {
    for (const csv_column *next = layout->columns; next < layout->columns + layout->count; next++) {
        const column *declared = &next->source[kind].declared;
        const void *row = rows[next->source[kind].part];
        if (next > layout->columns) putchar(',');
        if (declared->name && row) print_cell(declared, row);
    }
    putchar('\n');
}

static const guide_row *guide_at(const study_result *result, int64_t row) {
    return row == QGCA_UNSET ? NULL : &result->guides[row];
}

void print_csv(const study_result *result) {
    csv_layout layout = {0};
    size_t kinds = result->lengths[TABLE_SAMPLE_POINTS] > 0 ? POINT_KINDS : SAMPLED;
    for (size_t kind = 0; kind < kinds; kind++)
        for (size_t part = 0; part < JOINED; part++) add_columns(&layout, kind, part);
    if (has_objective(result)) add_later_columns(&layout, OF_POINT);
    if (has_tempering(result)) add_later_columns(&layout, OF_SETTING);
    for (size_t k = 0; k < layout.count; k++)
        printf("%s%c", layout.columns[k].name, k + 1 < layout.count ? ',' : '\n');

    for (size_t k = 0; k < result->lengths[TABLE_POINTS]; k++) {
        const point_row *point = &result->points[k];
        print_row(&layout, ANNEALED,
                  (const void *[]){&result->instances[point->instance],
                                   &result->settings[point->setting], point,
                                   guide_at(result, point->guide)});
    }
    for (size_t k = 0; k < result->lengths[TABLE_SAMPLE_POINTS]; k++) {
        const sample_point_row *point = &result->sample_points[k];
        print_row(&layout, SAMPLED,
                  (const void *[]){&result->instances[point->instance],
                                   &result->sample_settings[point->setting], point,
                                   guide_at(result, point->guide)});
    }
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
