#include "study/stop.h"

#include <signal.h>
#include <stdatomic.h>

#include "base/clock.h"
#include "base/memory.h"

static const struct {
    int number;
    const char *name;
} signals[] = {{SIGUSR1, "SIGUSR1"}, {SIGTERM, "SIGTERM"}, {SIGINT, "SIGINT"}};

static atomic_int received; /* any thread may run the handler */
static double deadline = INFINITY;

static void note(int number) {
    atomic_store(&received, number);
}

qgca_status qgca_stop_watch(double seconds, qgca_error *error) {
    deadline = wall_seconds() + seconds;
    for (size_t k = 0; k < COUNT_OF(signals); k++) {
        struct sigaction action = {.sa_handler = note, .sa_flags = SA_RESTART};
        if (signals[k].number == SIGINT) action.sa_flags |= (int)SA_RESETHAND;
        if (sigaction(signals[k].number, &action, NULL) != 0)
            return FAIL_ERRNO(error, QGCA_SYSTEM_ERROR, "cannot catch %s", signals[k].name);
    }
    return QGCA_OK;
}

bool qgca_stop_is_by_signal(void) {
    return atomic_load(&received) != 0;
}

bool qgca_stop_is_due(void) {
    return qgca_stop_is_by_signal() || (deadline < INFINITY && wall_seconds() >= deadline);
}

qgca_status qgca_stop_check(qgca_error *error) {
    for (size_t k = 0; k < COUNT_OF(signals); k++)
        if (atomic_load(&received) == signals[k].number)
            return FAIL(error, QGCA_STOPPED, "%s came", signals[k].name);
    return wall_seconds() < deadline ? QGCA_OK : FAIL(error, QGCA_STOPPED, "the time limit came");
}
