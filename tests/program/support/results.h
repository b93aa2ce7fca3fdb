/* Result files through HDF5's own interface, as a user's script would read them. */
#ifndef QGCA_TESTS_RESULTS_H
#define QGCA_TESTS_RESULTS_H

#include "support/scratch.h"

/* Every kind of work, in a fraction of a second. */
extern const char varied_study[];
enum { VARIED_POINTS = 4 * 12 }; /* that anneal */

/* Lives until the test ends. */
typedef struct {
    const double *at;
    size_t count;
} numbers;

numbers numbers_in(const char *path, const char *dataset);
/* In r.h5. */
double cell(const char *dataset, double row);
const char *text_cell(const char *dataset, size_t row);
qgca_instance *stored_instance(double index);

const char *text_attribute(const char *path, const char *object, const char *name);
int64_t integer_attribute(const char *path, const char *name);

/* A result's CSV starts with the columns of a stored one, and has its cells. Idle lanes may have
 * left the seconds of sa and pt. */
void assert_has_csv(const char *result, const char *stored_csv);

/* Every number but the times and what is timed, in every table but /ranks. */
void assert_same_results(const char *first, const char *second);

#endif
