/* A study in packets, so that it can be had again without its files. The snapshot has the settings
 * and the instances' names. Each instance follows, with its graph and the guides it came with. */
#ifndef QGCA_JOURNAL_SNAPSHOT_H
#define QGCA_JOURNAL_SNAPSHOT_H

#include "study/study.h"
#include "tasks/packet.h"

/* Starts a snapshot. */
typedef struct {
    uint64_t key;
    shard part;
} snapshot_head;

/* Refuses the work of another shard, or of a part of another study, whose cuts lie elsewhere. */
qgca_status qgca_snapshot_check_part(const qgca_study *study, snapshot_head head,
                                     qgca_error *error);

/* The second needs the setting's `samples`, and gives its text to the study. */
void qgca_put_setting(packet *out, const study_setting *setting);
qgca_status qgca_get_setting(packet_reader *in, qgca_study *study, study_setting *setting,
                             qgca_error *error);

/* Of the grid alone. */
void qgca_put_snapshot(packet *out, const qgca_study *study);

/* Its instances are all elsewhere until they are got. `output` is as for
 * qgca_study_read. Free the study even if this fails. */
qgca_status qgca_get_snapshot(packet_reader in, const char *output, qgca_study *study,
                              qgca_error *error);

void qgca_put_study_instance(packet *out, const qgca_study *study, size_t index);

/* Passes over one that the study already has. */
qgca_status qgca_get_study_instance(packet_reader *in, qgca_study *study, qgca_error *error);

#endif
