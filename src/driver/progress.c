#include "driver/progress.h"

#include <math.h>
#include <stdio.h>
#include <unistd.h>

#include "base/clock.h"

/* A log's lines thin out as the run goes on, so that a week's job still has few. */
static double interval(const progress *meter, double elapsed) {
    const double on_terminal = 0.2;
    const double shortest = 2;
    const double longest = 600;
    return meter->on_terminal ? on_terminal : fmin(fmax(elapsed / 4, shortest), longest);
}

progress qgca_progress_start(double total_cost, bool quiet) {
    progress meter = {
        .quiet = quiet,
        .on_terminal = isatty(STDERR_FILENO),
        .started = wall_seconds(),
        .total_cost = total_cost,
        .expected_end = NAN,
    };
    meter.next_report = meter.started + interval(&meter, 0);
    return meter;
}

void qgca_progress_advance(progress *meter, double cost) {
    meter->done_cost += cost;
    meter->expected_end =
        meter->started + (wall_seconds() - meter->started) * meter->total_cost / meter->done_cost;
}

void qgca_progress_tick(progress *meter) {
    double now = wall_seconds();
    if (meter->quiet || now < meter->next_report) return;
    double elapsed = now - meter->started;
    meter->next_report = now + interval(meter, elapsed);
    if (meter->on_terminal) fputs("\r\033[K", stderr);
    if (isnan(meter->total_cost))
        fputs("Searching", stderr);
    else
        fprintf(stderr, "%3.0f %%", floor(100 * meter->done_cost / meter->total_cost));
    fprintf(stderr, " after %s", qgca_format_duration(elapsed).text);
    if (!isnan(meter->expected_end))
        fprintf(stderr, ", about %s left",
                qgca_format_duration(fmax(meter->expected_end - now, 0)).text);
    if (!meter->on_terminal) fputc('\n', stderr);
    fflush(stderr);
    meter->line_is_open = meter->on_terminal;
}

void qgca_progress_end(progress *meter) {
    if (meter->line_is_open) fputs("\r\033[K", stderr);
    meter->line_is_open = false;
}

duration_text qgca_format_duration(double seconds) {
    duration_text out;
    double minutes = floor(seconds / 60);
    if (minutes < 1)
        snprintf(out.text, sizeof out.text, "%.1f s", seconds);
    else if (minutes < 60)
        snprintf(out.text, sizeof out.text, "%.0f min %02.0f s", minutes, floor(fmod(seconds, 60)));
    else
        snprintf(out.text, sizeof out.text, "%.0f h %02.0f min", floor(minutes / 60),
                 fmod(minutes, 60));
    return out;
}
