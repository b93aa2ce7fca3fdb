/* Passes over whole arrays of lanes' bits.
 *
 * Such an array has 1, 2, 4 or 8 words for each site, and is read as rows of ROW_WORDS: so a column
 * belongs to one word of lanes. ALLOCATE pads it to whole rows, with zeros. */
#ifndef QGCA_ANNEAL_LANES_ROWS_H
#define QGCA_ANNEAL_LANES_ROWS_H

#include "anneal/lanes/lanes.h"

enum { ROW_WORDS = CACHE_LINE / sizeof(uint64_t), MOST_LANES = ROW_WORDS * LANES };

typedef struct {
    alignas(CACHE_LINE) uint64_t words[ROW_WORDS];
} lane_row;

/* Counts the set bits of each column, with carry-save adders. Starts zeroed. */
typedef struct {
    struct {
        lane_row sum;
        lane_row waiting; /* for a partner, where `rows` has this digit set */
    } digits[64];
    uint64_t rows;
} bit_counter;

static inline size_t rows_for(int32_t n, int words) {
    return ((size_t)n * (size_t)words + ROW_WORDS - 1) / ROW_WORDS;
}

typedef struct {
    void (*count)(bit_counter *counter, const uint64_t *bits, size_t rows);

    /* Gives each of words * LANES lanes its count. */
    void (*total)(const bit_counter *counter, int words, int64_t *counts);

    /* Copies the bits of the `chosen` lanes. */
    void (*copy)(uint64_t *to, const uint64_t *from, size_t rows, const lane_row *chosen);

    /* Swaps the states of the `chosen` lanes. */
    void (*exchange)(lane_set *first, lane_set *second, uint64_t chosen);

    /* Lowers `best` where the last sweep beat it, and returns those lanes. */
    uint64_t (*note_records)(const lane_set *lanes, double *best);
} row_kernel;

DECLARE_KERNEL(row_kernel, lane_rows);

#endif
