/* What the commands for one instance share: its file, and answers in the file's own terms. */
#ifndef QGCA_CLI_PROBLEM_H
#define QGCA_CLI_PROBLEM_H

#include "cli/command.h"
#include "cli/print/json.h"
#include "qgca/formats.h"

/* Prints its warnings. Free it even if this fails. */
qgca_status read_problem(const arguments *given, qgca_problem *problem, qgca_error *error);

/* `spins` comes last. */
void json_solution(json_object *out, const qgca_problem *problem, const int8_t *spins);

/* The cut, or the objective, and the energy. `prefix` goes before their names. */
void print_objective(const qgca_problem *problem, double energy, const char *prefix);

#endif
