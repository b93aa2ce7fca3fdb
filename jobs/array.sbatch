#!/usr/bin/env bash
# Usage: sbatch --array=1-N [SBATCH_OPTION...] jobs/array.sbatch STUDY.yaml OUT.h5 N [RUN_OPTION...]
# As run.sbatch, for one of N parts of a study. It goes into OUT-parts/, for finish.sbatch to merge.
#SBATCH --job-name=qgca
#SBATCH --signal=B:USR1@300
#SBATCH --requeue
#SBATCH --open-mode=append
set -euo pipefail
# shellcheck source=jobs/slurm.sh
source "${QGCA_ROOT:-$SLURM_SUBMIT_DIR}/jobs/slurm.sh"

(($# >= 3)) || fail "give STUDY.yaml, OUT.h5 and the number of parts"
part=${SLURM_ARRAY_TASK_ID:?submit this with --array=1-N}
((part > 0)) || part=$3
run_or_requeue "$1" "$(part_path "$2" "$part" "$3")" --shard "$part/$3" "${@:4}"
