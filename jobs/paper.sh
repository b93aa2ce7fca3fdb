#!/usr/bin/env bash
# Runs the studies of configs/paper, with their fits and figures, here or through SLURM.
set -euo pipefail
# shellcheck source=jobs/setup.sh
source "$(dirname "${BASH_SOURCE[0]}")/setup.sh"

usage="Usage: $0 [STUDY...] [options] [--slurm [OPTION of jobs/submit.sh...]]

  STUDY             the start of a name in configs/paper, such as 5 or fair [all]
  --reduced         shrink the long studies, as their '# reduced:' lines say
  --findings        only what the table of findings needs, on more instances, as '# findings:' says
  --set KEY=X,X     replaces values of each study, as in 'qgca run'
  --dry-run         only print each study's size and core-hours
  -o FOLDER         [results/paper, or with -reduced or -findings]; a second run resumes

It ends with the table of the paper's findings. After SLURM's jobs, 'qgca-claims FOLDER' prints that."

folder='' variant='' mode=local studies=() sets=()
while (($# > 0)); do
    [[ $1 != --*=* ]] || set -- "${1%%=*}" "${1#*=}" "${@:2}"
    case $1 in
    -h | --help) echo "$usage" && exit 0 ;;
    --slurm) [[ $mode == dry ]] || mode=slurm && shift && break ;;
    --reduced | --findings) variant=${1#--} ;;
    --dry-run) mode=dry ;;
    --set) sets+=(--set "${2:?--set needs a value}") && shift ;;
    -o | --output) folder=${2:?$1 needs a value} && shift ;;
    -*) refuse "unknown option '$1'" ;;
    *)
        stem=$root/configs/paper/${1%.yaml}
        if [[ -e $stem.yaml ]]; then studies+=("$stem.yaml"); else studies+=("$stem"*.yaml); fi
        [[ -e ${studies[*]: -1} ]] || refuse "no study in configs/paper starts with '$1'"
        ;;
    esac
    shift
done
((${#studies[@]} > 0)) || studies=("$root"/configs/paper/*.yaml)
for word in "$@"; do
    [[ $word != -o && $word != --output* ]] || refuse "$word must come before --slurm"
done
[[ -n $folder ]] || folder=results/paper${variant:+-$variant}

build_program
[[ $mode == dry ]] || mkdir -p -- "$folder"
for study in "${studies[@]}"; do
    name=$(basename "$study" .yaml)
    options=()
    [[ $variant != findings ]] || grep -q '^# findings: ' "$study" || continue
    [[ -z $variant ]] || read -ra options <<<"$(sed -n "s/^# $variant: //p" "$study" | tr -d '\r')"
    options+=(${sets[@]+"${sets[@]}"})
    echo "== $name"
    case $mode in
    dry) "$program" run --dry-run ${options[@]+"${options[@]}"} -- "$study" ;;
    local) "$root/jobs/local.sh" "$study" -o "$folder/$name.h5" ${options[@]+"${options[@]}"} ;;
    slurm) "$root/jobs/submit.sh" "$study" -o "$folder/$name.h5" ${options[@]+"${options[@]}"} "$@" ;;
    esac
done
if [[ $mode == local && -x $venv/bin/qgca-claims ]]; then "$venv/bin/qgca-claims" -- "$folder"; fi
