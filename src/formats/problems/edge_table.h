/* Finding out how a file without a header "n m" is laid out, from its first rows. */
#ifndef QGCA_FORMATS_PROBLEMS_EDGE_TABLE_H
#define QGCA_FORMATS_PROBLEMS_EDGE_TABLE_H

#include "formats/problems/reader.h"

#define NO_COLUMN SIZE_MAX
#define TAKEN_FOR_TITLE "this row is taken for a title; the format named-edges reads it"

typedef struct {
    enum { TABLE_OF_EDGES, TABLE_WITH_HEADER, TABLE_OF_WEIGHTS } kind;
    size_t heading_rows;
    size_t width;
    size_t ends[2], weight;
    bool columns_are_named, nodes_are_named;
} edge_table;

/* Moves the reader nowhere. */
qgca_status qgca_edge_table_survey(problem_reader *from, edge_table *table, qgca_error *error);

/* What a column or an attribute of weights may be called; ends with NULL. */
extern const char *const qgca_weight_titles[];

/* A whole number of any size, as digits or as a real. */
bool qgca_is_node_number(const char *text);

#endif
