#include "cli/problem.h"

#include <string.h>

#include "cli/print/console.h"

qgca_status read_problem(const arguments *given, qgca_problem *problem, qgca_error *error) {
    TRY(qgca_problem_read(given->operand, given->params.format, problem, error));
    for (size_t k = 0; k < problem->warning_count; k++) print_warning(problem->warnings[k].message);
    return QGCA_OK;
}

void json_solution(json_object *out, const qgca_problem *problem, const int8_t *spins) {
    const qgca_variables *variables = &problem->variables;
    json_text(out, "format", problem->format);
    if (variables->kind != QGCA_SIDES) {
        json_real(
            out, "best_objective",
            qgca_objective(problem->instance, variables, qgca_energy(problem->instance, spins)));
        json_real(out, "objective_offset", variables->offset);
        json_real(out, "objective_sign", variables->sign);
    }
    const char *name = variables->names;
    for (int32_t k = 0; k < variables->count; k++) {
        qgca_number_text number = qgca_format_real(name ? 0 : variables->first_number + k);
        json_pair(out, "solution", k, variables->count, name ? name : number.text,
                  qgca_problem_value(problem, spins, k));
        if (name) name += strlen(name) + 1;
    }
    json_spins(out, "spins", spins, qgca_instance_n(problem->instance));
}

void print_objective(const qgca_problem *problem, double energy, const char *prefix) {
    int width = 12 - (int)strlen(prefix);
    const qgca_variables *variables = &problem->variables;
    qgca_number_text value = qgca_format_real(qgca_objective(problem->instance, variables, energy));
    if (variables->kind == QGCA_SIDES)
        printf("%s%-*s %s\n", prefix, width, "cut", value.text);
    else
        printf("objective    %s, %s over %d %s\n", value.text,
               variables->sign > 0 ? "minimised" : "maximised", variables->count,
               variables->kind == QGCA_BITS ? "bits" : "spins");
    printf("%s%-*s %s\n", prefix, width, "energy", qgca_format_real(energy).text);
}
