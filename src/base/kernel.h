/* Hot loops are written once, in the `kernels` folders, and compiled once for each instruction set,
 * with KERNEL_ISA naming it. */
#ifndef QGCA_BASE_KERNEL_H
#define QGCA_BASE_KERNEL_H

#include "base/cpu.h"

#define DECLARE_KERNEL(type, name)                                                                 \
    extern const type qgca_##name##_portable, qgca_##name##_avx2, qgca_##name##_avx512

/* The address of what DECLARE_KERNEL declared, for an instruction set that is available. */
#ifdef __x86_64__
#define KERNEL_FOR(name, isa)                                                                      \
    ((isa) == ISA_AVX512 ? &qgca_##name##_avx512                                                   \
     : (isa) == ISA_AVX2 ? &qgca_##name##_avx2                                                     \
                         : &qgca_##name##_portable)
#else
#define KERNEL_FOR(name, isa) ((void)(isa), &qgca_##name##_portable)
#endif

#define ALWAYS_INLINE static inline __attribute__((always_inline))

/* A short loop that is written out, so that arrays of vectors stay in registers. */
#ifdef __SANITIZE_ADDRESS__
#define UNROLLED_FOR for /* GCC would take minutes over the unrolled checks */
#else
#define UNROLLED_FOR _Pragma("GCC unroll 16") for
#endif

#ifdef KERNEL_ISA
#define KERNEL_NAME(name, isa) qgca_##name##_##isa
#define KERNEL_NAME_EXPANDED(name, isa) KERNEL_NAME(name, isa)
#define KERNEL(name) KERNEL_NAME_EXPANDED(name, KERNEL_ISA)

/* A loop for the compiler to vectorise. */
#define EACH_OF(index, count) _Pragma("omp simd") for (int index = 0; index < (count); index++)
#endif

#endif
