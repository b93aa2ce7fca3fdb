/* The finished work of a study, kept on disk as it arrives. Of mutations and chains, only an index
 * stays in memory. What errands found goes into the study. */
#ifndef QGCA_STORE_JOURNAL_H
#define QGCA_STORE_JOURNAL_H

#include "store/frames.h"
#include "store/tables.h"
#include "study/slices.h"

typedef struct {
    slice part;
    off_t offset; /* of its chains, or of its mutations, which its best spins follow */
    size_t size;  /* in bytes from there */
    double lowest_energy;
} stored_slice;

typedef struct {
    frame_file file;
    qgca_study *study;
    ARRAY(rank_row) ranks;
    ARRAY(stored_slice) slices;
    qgca_strings strings;
    bool holds_work;
    bool is_ours; /* rather than one that was found and refused */
} journal;

/* Takes up what an unfinished run of the study left; a damaged tail is dropped. Another study's
 * journal is emptied if `may_discard`, and otherwise refused. Close it even if this fails. */
qgca_status qgca_journal_open(const char *path, qgca_study *study, bool may_discard, journal *log,
                              qgca_error *error);

/* Removes the file if its work is `delivered`, or if it holds none. */
qgca_status qgca_journal_close(journal *log, bool delivered, qgca_error *error);

/* A rank describes itself with this. Its launch and its totals are the journal's to fill in. */
void qgca_put_rank(packet *out, const rank_row *rank);

qgca_status qgca_journal_add_rank(journal *log, packet_reader description, qgca_error *error);

/* `results` is a task's reply after its status, and `rank` a row of `ranks`. */
qgca_status qgca_journal_add_results(journal *log, size_t rank, task_kind kind,
                                     packet_reader results, qgca_error *error);

/* Sorts `slices` by point and mutation, and adds to `missing` what they leave out. */
qgca_status qgca_journal_missing(journal *log, slice_list *missing, qgca_error *error);

/* Either output may be NULL. */
qgca_status qgca_journal_load(const journal *log, const stored_slice *stored,
                              qgca_mutation *mutations, int8_t *best_spins, qgca_error *error);

/* Fills `chains` with a slice's, for qgca_view_chain. */
qgca_status qgca_journal_load_chains(const journal *log, const stored_slice *stored, packet *chains,
                                     qgca_error *error);

#endif
