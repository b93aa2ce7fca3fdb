/* Which instruction sets this CPU runs. */
#ifndef QGCA_BASE_CPU_H
#define QGCA_BASE_CPU_H

#include <stdbool.h>
#include <stddef.h>

#include "qgca/error.h"

/* Slowest first. */
typedef enum { ISA_PORTABLE, ISA_AVX2, ISA_AVX512, ISA_COUNT, ISA_WIDEST = ISA_AVX512 } qgca_isa;

const char *qgca_isa_name(qgca_isa isa);
bool qgca_isa_available(qgca_isa isa);

/* Takes a value of the parameter `kernel`; "auto" is the fastest available. */
qgca_status qgca_isa_choose(const char *name, qgca_isa *isa, qgca_error *error);

/* The processor's name, or failing that its architecture's. */
void qgca_cpu_model(char *model, size_t size);

#endif
