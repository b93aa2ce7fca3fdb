/* /names: what the instances' files call their nodes. */
#ifndef QGCA_RESULT_VARIABLE_WRITER_H
#define QGCA_RESULT_VARIABLE_WRITER_H

#include "qgca/formats.h"
#include "result/table_writer.h"

/* Adds the names, if there are any, and fills in the instance's row. The table starts zeroed, and
 * is created on first use. */
qgca_status qgca_write_variables(hid_t file, table_writer *names, const qgca_variables *variables,
                                 instance_row *row, qgca_error *error);

#endif
