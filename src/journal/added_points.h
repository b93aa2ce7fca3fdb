/* The body of a frame of points that a planner added: settings, each with its instances. */
#ifndef QGCA_JOURNAL_ADDED_POINTS_H
#define QGCA_JOURNAL_ADDED_POINTS_H

#include "study/renumbering.h"
#include "tasks/packet.h"

void qgca_put_added_points(packet *out, const study_setting *setting, const size_t *instances,
                           size_t count);

/* Puts all that the study has gained, in its order. */
qgca_status qgca_put_all_added_points(packet *out, const qgca_study *study, qgca_error *error);

/* Adds them to the study. `numbers` translates their instances, unless it is NULL. */
qgca_status qgca_get_added_points(packet_reader in, const renumbering *numbers, qgca_study *study,
                                  qgca_error *error);

#endif
