#!/usr/bin/env bash
# Sets up, builds, runs a study under MPI on this machine's cores, prints its summary and fits,
# and writes its report.
set -euo pipefail
# shellcheck source=jobs/setup.sh
source "$(dirname "${BASH_SOURCE[0]}")/setup.sh"

usage="Usage: $0 STUDY.yaml [-o OUT.h5] [other options of 'qgca run']

The result goes to the first free name of results/STUDY.h5, results/STUDY-2.h5, ...
QGCA_RANKS sets the number of ranks (one for each core), QGCA_BUILD_DIR where to build, and
QGCA_VENV where to set up Python for the report."

case ${1:-} in
-h | --help) echo "$usage" && exit 0 ;;
'' | -*) echo "$usage" >&2 && exit 2 ;;
esac
study=$1
shift

output=
summarise=true
options=()
while (($# > 0)); do
    case $1 in
    -o | --output) output=${2:?$1 needs a value} && shift ;;
    --output=*) output=${1#*=} ;;
    --dry-run | -h | --help) summarise=false && options+=("$1") ;;
    *) options+=("$1") ;;
    esac
    shift
done

build_in "$build"

if [[ -z $output ]]; then
    mkdir -p results
    name=${study##*/}
    stem=results/${name%.*}
    output=$stem.h5
    for ((number = 2; ; number++)); do
        [[ -e $output ]] || break
        output=$stem-$number.h5
    done
fi

"$root/jobs/mpirun-local.sh" "${QGCA_RANKS:-$(cores)}" \
    "$build/qgca" run "$study" --output="$output" ${options[@]+"${options[@]}"}
$summarise || exit 0

summary=$("$build/qgca" summary -- "$output")
printf '\n%s\n' "$summary"
if [[ $summary == *'TTS iterations'* ]]; then # samplers alone have nothing to fit
    echo
    "$build/qgca" fit -- "$output" || echo "$0: the report will have no fits" >&2
fi
echo "The result is in $output"
# shellcheck disable=SC2119 # it needs no other package
if ! (install_analysis); then
    echo "$0: Python could not be set up, so there is no report; docs/report.md has the steps" >&2
    exit 0
fi
report=$("$venv/bin/qgca-report" -- "$output")
echo "The report is in $report"
