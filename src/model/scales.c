/* The scales of an instance: what kernels, tolerances and automatic schedules go by. */
#include <math.h>

#include "base/memory.h"
#include "model/energy.h"
#include "model/instance.h"

/* Sums of this many units, and their doubles, are exact in a double. */
#define MOST_UNITS 0x1p51

/* Well above the rounding that a long run gathers, relative to the sum of |J|. */
#define RELATIVE_RESOLUTION 1e-12

/* The weights' greatest common divisor, or 0 where it is too fine to count in. fmod is exact. */
static double common_unit(const qgca_instance *instance) {
    double unit = 0;
    double total = 0;
    for (int64_t k = 0; k < instance->m; k++) {
        double rest = fabs(instance->edges[k].weight);
        total += rest;
        while (rest != 0 && rest != unit) {
            double remainder = fmod(unit, rest);
            unit = rest;
            rest = remainder;
        }
        if (total > MOST_UNITS * unit) return 0;
    }
    return total > 0 ? unit : 1;
}

double qgca_mean_magnitude(const double *values, size_t count) {
    double sum = 0;
    double non_zero = 0;
    for (size_t k = 0; k < count; k++) {
        sum += fabs(values[k]);
        non_zero += values[k] != 0;
    }
    return non_zero > 0 ? sum / non_zero : 1;
}

static void measure_fields(qgca_instance *instance) {
    double spread_sum = 0;
    double coupled_nodes = 0;
    bool are_even = instance->integral; /* a field is even if the sum of its |J| is */
    for (int32_t i = 0; i < instance->n; i++) {
        double bound = 0;
        double squares = 0;
        for (int32_t arc = instance->first_arc[i]; arc < instance->first_arc[i + 1]; arc++) {
            double relative = instance->coupling[arc] / instance->mean_magnitude;
            squares += relative * relative;
            bound += fabs(instance->coupling[arc]);
        }
        int32_t degree = instance->first_arc[i + 1] - instance->first_arc[i];
        instance->largest_degree = MAX(instance->largest_degree, degree);
        instance->largest_field = fmax(instance->largest_field, bound);
        spread_sum += sqrt(squares) * instance->mean_magnitude;
        coupled_nodes += bound > 0;
        are_even = are_even && (int64_t)bound % 2 == 0;
    }
    instance->least_rise = are_even ? 2 : instance->integral;
    instance->typical_field = spread_sum > 0 ? spread_sum / coupled_nodes : 1;
}

static double percolation_base(const qgca_instance *instance) {
    double meeting_pairs = 0;
    for (int32_t i = 0; i < instance->n; i++) {
        double degree = instance->first_arc[i + 1] - instance->first_arc[i];
        meeting_pairs += degree * (degree - 1);
    }
    return meeting_pairs > 0 ? (double)instance->m / meeting_pairs : INFINITY;
}

void qgca_instance_measure(qgca_instance *instance) {
    double unit = common_unit(instance);
    instance->integral = unit > 0;
    instance->unit = instance->integral ? unit : 1;
    for (int64_t arc = 0; arc < 2 * instance->m; arc++) instance->coupling[arc] /= instance->unit;

    double lost = 0;
    for (int64_t k = 0; k < instance->m; k++) {
        double coupling = -instance->edges[k].weight / instance->unit;
        add_compensated(&instance->coupling_sum, &lost, coupling);
        instance->magnitude_sum += fabs(coupling);
    }
    instance->resolution = RELATIVE_RESOLUTION * instance->magnitude_sum;
    if (instance->integral) instance->resolution = fmin(instance->resolution, 0.5);
    instance->mean_magnitude = qgca_mean_magnitude(instance->coupling, 2 * (size_t)instance->m);
    instance->percolation_base = percolation_base(instance);
    measure_fields(instance);
}
