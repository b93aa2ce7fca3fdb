#!/usr/bin/env bash
# Usage: sbatch [SBATCH_OPTION...] jobs/run.sbatch STUDY.yaml OUT.h5 [RUN_OPTION...]
# A study on MPI ranks x OpenMP threads. Warned of its time limit, it saves and requeues itself.
# jobs/submit.sh fills in the options. Submit it from qgca's folder, or set QGCA_ROOT.
#SBATCH --job-name=qgca
#SBATCH --signal=B:USR1@300
#SBATCH --requeue
#SBATCH --open-mode=append
set -euo pipefail
# shellcheck source=jobs/slurm.sh
source "${QGCA_ROOT:-$SLURM_SUBMIT_DIR}/jobs/slurm.sh"

(($# >= 2)) || fail "give STUDY.yaml and OUT.h5"
run_or_requeue "$@"
