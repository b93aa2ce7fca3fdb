/* The SDP's hot loops, on a unit vector for each node. */
#ifndef QGCA_GUIDES_KERNELS_SPHERES_H
#define QGCA_GUIDES_KERNELS_SPHERES_H

#include "guides/kernels/batch.h"
#include "model/instance.h"

/* Sums go by pieces of this length with every instruction set, and so round alike. */
enum { PIECE = 16 };

typedef struct {
    const qgca_instance *instance;
    int rank, stride; /* the stride is whole pieces, and is padded with zeros */
    float *vectors;
    float *pulls;   /* J of each arc, over the largest |J| at its node */
    int32_t *order; /* has the effect of 0, 1, 2, ... */
    float *scratch; /* a vector */
} sphere_set;

typedef struct {
    /* Turns each vector in order towards its neighbours' pull, `relaxation` times the way. */
    void (*sweep)(const sphere_set *spheres, float relaxation);

    /* v_i . v_j of each edge. */
    void (*correlate)(const sphere_set *spheres, double *values);

    /* Bit b of down[i] is set where v_i is below plane b, whose normal is column b of `normals`. */
    void (*cut)(const sphere_set *spheres, const float *normals, uint64_t *down);
} sphere_kernels;

DECLARE_KERNEL(sphere_kernels, spheres);

#endif
