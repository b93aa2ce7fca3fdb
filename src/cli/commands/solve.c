#include <inttypes.h>
#include <math.h>

#include "base/clock.h"
#include "cli/deadline.h"
#include "cli/print/console.h"
#include "cli/print/guide.h"
#include "cli/problem.h"
#include "qgca/qgca.h"
#include "study/setting.h"
#include "study/stop.h"

typedef struct {
    qgca_problem problem;
    guide_report guide;
    timed_run run;
    qgca_outcome outcome;
    int64_t iterations;
    double cpu_seconds;
} solution;

static void sum_up(solution *found) {
    const qgca_anneal_job *job = &found->run.job;
    double best = qgca_energy(job->instance, job->best_spins);
    double target = qgca_unround_energy(job->instance, job->params.target_energy, best);
    found->outcome =
        qgca_outcome_of(job->instance, job->mutations, (size_t)job->params.mutations, target);
    for (int64_t k = 0; k < job->params.mutations; k++) {
        found->iterations += job->mutations[k].iterations;
        found->cpu_seconds += job->mutations[k].cpu_seconds;
    }
}

static qgca_status solve(const arguments *given, solution *found, qgca_error *error) {
    qgca_anneal_job *job = &found->run.job;
    double started = wall_seconds();
    TRY(accept_setting(given, GROUP_ANNEAL, rating_params(given), &job->params, error));
    TRY(read_problem(given, &found->problem, error));
    qgca_resolve_betas(found->problem.instance, &job->params);
    TRY(start_guide_report(given, &job->params, found->problem.instance, &found->guide, error));
    job->instance = found->problem.instance;
    job->guide = found->guide.made.correlations;
    TRY(anneal_in_time(given, started, &found->run, error));
    if (found->run.is_cut_short)
        print_warning("the annealing was cut short, so this is only its best so far");
    sum_up(found);
    if (qgca_setting_is_timed(&job->params) && !found->run.is_cut_short)
        TRY(qgca_round_for(found->problem.instance, &job->params, &found->cpu_seconds, 1,
                           &found->guide.rounded, error));
    arguments rating = *given;
    if (qgca_stop_is_by_signal()) rating.options[OPTION_RATIOS] = NULL; /* they could take long */
    return rate_guide(&rating, found->outcome.best_energy, &found->guide, error);
}

static bool has_tts(const solution *found) {
    return !isnan(found->run.job.params.target_energy) && !found->run.is_cut_short;
}

static void print_json(const solution *found) {
    const qgca_instance *instance = found->problem.instance;
    const qgca_outcome *outcome = &found->outcome;
    json_object out = json_start(instance);
    json_params(&out, &found->run.job.params,
                qgca_params_except(command_params(&command_solve),
                                   qgca_params_in(GROUP_REFERENCE | GROUP_FILE)));
    json_integer(&out, "cut_short", found->run.is_cut_short);
    json_real(&out, "best_energy", outcome->best_energy);
    json_real(&out, "best_cut", qgca_cut_from_energy(instance, outcome->best_energy));
    json_real(&out, "mean_energy", outcome->mean_energy);
    if (has_tts(found)) {
        json_integer(&out, "successes", outcome->successes);
        json_real(&out, "success_rate", outcome->success_rate);
        json_real(&out, "tts_iterations", outcome->tts_iterations);
        json_real(&out, "tts_seconds", outcome->tts_seconds);
        json_real(&out, "tts_total_seconds",
                  outcome->tts_seconds + found->guide.made.report.guide_seconds);
    }
    json_real(&out, "acceptance", outcome->acceptance);
    json_real(&out, "mean_cluster_size", outcome->mean_cluster_size);
    json_integer(&out, "lanes", found->run.lanes);
    json_integer(&out, "iterations", found->iterations);
    json_real(&out, "cpu_seconds", found->cpu_seconds);
    json_real(&out, "wall_seconds", found->run.wall_seconds);
    json_guide_report(&out, &found->guide);
    json_solution(&out, &found->problem, found->run.job.best_spins);
    json_end();
}

static void print_plainly(const solution *found) {
    const qgca_instance *instance = found->problem.instance;
    const qgca_params *params = &found->run.job.params;
    const qgca_outcome *outcome = &found->outcome;
    print_instance_size(instance);
    printf("method       %s, %" PRId64 " mutations of %" PRId64 " sweeps, beta %.3g to %.3g\n",
           params->method, params->mutations, params->sweeps, params->beta_start,
           params->beta_final);
    print_best(&found->problem, outcome->best_energy);
    printf("mean energy  %.10g\n", outcome->mean_energy);
    if (has_tts(found)) {
        printf("successes    %" PRId64 " (%.3g %%)\n", outcome->successes,
               100 * outcome->success_rate);
        printf("TTS at %g %%  %.3g iterations, %.3g s, or %.3g s with the guide\n",
               100 * QGCA_TTS_CONFIDENCE, outcome->tts_iterations, outcome->tts_seconds,
               outcome->tts_seconds + found->guide.made.report.guide_seconds);
    }
    printf("CPU time     %.3g s on the %s kernel\n", found->cpu_seconds, params->kernel);
    print_guide_section(params, &found->guide);
}

static qgca_status run(const arguments *given, qgca_error *error) {
    solution found = {0};
    qgca_status status = solve(given, &found, error);
    if (status == QGCA_OK) (given->options[OPTION_JSON] ? print_json : print_plainly)(&found);
    if (status == QGCA_OK && qgca_stop_is_by_signal()) status = qgca_stop_check(error);
    free(found.run.job.mutations);
    free(found.run.job.best_spins);
    qgca_guidance_free(&found.guide.made);
    qgca_problem_free(&found.problem);
    return status;
}

const command command_solve = {
    .name = "solve",
    .operand = "FILE",
    .summary = "Anneal one instance on this machine's threads",
    .examples = "  qgca solve G1.txt --sweeps 5000 --mutations 128\n"
                "  qgca solve bqp50-1.sparse --format biqmac-qubo --time-limit 1 --json\n"
                "  qgca solve tile.txt --method nnn --link-scale inf --target-energy -250 --json\n"
                "  qgca solve tile.txt --method nn --guide sdp --link-scale 7.5 --sweeps 11\n",
    .options = HAS(JSON) | HAS(RATIOS),
    .groups = GROUP_ANNEAL | GROUP_SOLVE | GROUP_REFERENCE | GROUP_ONE_INSTANCE,
    .run = run,
};
