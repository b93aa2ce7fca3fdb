/* A study in packets, so that it can be had again without its files. Its outline has the settings
 * and the instances' names, and each subject has an instance with the guides that it came with. */
#ifndef QGCA_JOURNAL_SNAPSHOT_H
#define QGCA_JOURNAL_SNAPSHOT_H

#include "study/study.h"
#include "tasks/packet.h"

/* Starts an outline. */
typedef struct {
    uint64_t key;
    shard part;
} outline_head;

/* Refuses the work of another shard, or of a part of another study, whose cuts lie elsewhere. */
qgca_status qgca_outline_check_part(const qgca_study *study, outline_head head, qgca_error *error);

void qgca_put_outline(packet *out, const qgca_study *study);

/* Its instances are all elsewhere until their subjects are got. `output` is as for
 * qgca_study_read. Free the study even if this fails. */
qgca_status qgca_get_outline(packet_reader in, const char *output, qgca_study *study,
                             qgca_error *error);

void qgca_put_subject(packet *out, const qgca_study *study, size_t index);

/* Passes over one that the study already has. */
qgca_status qgca_get_subject(packet_reader *in, qgca_study *study, qgca_error *error);

#endif
