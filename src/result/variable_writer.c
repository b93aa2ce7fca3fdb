#include "result/variable_writer.h"

#include <string.h>

qgca_status qgca_write_variables(hid_t file, table_writer *names, const qgca_variables *variables,
                                 instance_row *row, qgca_error *error) {
    static const table_layout layout = {
        "names", sizeof(char *), .column_count = 1,
        .columns = {{"name", CELL_TEXT, 0, "", "of a variable, as its file has it"}}};
    row->variables = variables->count > 0 ? variables->count : row->n;
    row->variables_are_bits = variables->kind == QGCA_BITS;
    row->objective_sign = variables->sign;
    row->objective_offset = variables->offset;
    row->first_number = variables->names ? QGCA_UNSET : variables->first_number;
    row->first_name = variables->names ? table_next_row(names) : QGCA_UNSET;
    if (!variables->names) return QGCA_OK;
    if (!names->rows) TRY(qgca_table_create(file, layout, OPEN_ENDED, names, error));
    const char *end = variables->names + variables->names_size;
    for (const char *name = variables->names; name < end; name += strlen(name) + 1)
        TRY(qgca_table_append(names, &name, 1, error));
    return QGCA_OK;
}
