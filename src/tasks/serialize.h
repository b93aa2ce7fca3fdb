/* The library's objects in packets. The journal stores guidance and chains in this form. */
#ifndef QGCA_TASKS_SERIALIZE_H
#define QGCA_TASKS_SERIALIZE_H

#include "model/reference.h"
#include "params/params.h"
#include "qgca/guides.h"
#include "qgca/sample.h"
#include "tasks/packet.h"

void qgca_put_instance(packet *out, const qgca_instance *instance);
qgca_status qgca_get_instance(packet_reader *in, qgca_instance **instance, qgca_error *error);

/* Text that is got points into the packet. */
void qgca_put_params(packet *out, const qgca_params *params, param_set which);
qgca_status qgca_get_params(packet_reader *in, qgca_params *params, param_set which,
                            qgca_error *error);

void qgca_put_correlations(packet *out, const qgca_instance *instance,
                           const qgca_correlations *correlations);
qgca_status qgca_get_correlations(packet_reader *in, const qgca_instance *instance,
                                  qgca_correlations **correlations, qgca_error *error);

/* Free what is got even if that fails. */
void qgca_put_guidance(packet *out, const qgca_instance *instance, const qgca_guidance *guidance);
qgca_status qgca_get_guidance(packet_reader *in, const qgca_instance *instance,
                              qgca_guidance *guidance, qgca_error *error);

void qgca_put_reference(packet *out, qgca_reference reference);
qgca_reference qgca_get_reference(packet_reader *in);

void qgca_put_extremes(packet *out, extremes found);
extremes qgca_get_extremes(packet_reader *in);

void qgca_put_chain(packet *out, const qgca_chain *chain);

/* Its histograms and its trace point into the packet: do not free it. */
qgca_chain qgca_view_chain(packet_reader *in);

#endif
