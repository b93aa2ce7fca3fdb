#!/usr/bin/env bash
# Usage: tests/extension.sh BUILD_FOLDER
# Adds the method of docs/extending.md to a copy of the source, and follows its parameter.
set -euo pipefail
source_folder=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
unextended=$1/qgca
cd "$scratch"
cp -r "$source_folder"/{CMakeLists.txt,cmake,include,src,bench} "$source_folder"/tests/data/release/* .
sed -i '/Install.cmake/d' CMakeLists.txt

# Usage: example NUMBER
example() {
    awk -v wanted="$1" '/^```/ { inside = $0 == "```c" && ++count == wanted; next } inside' \
        "$source_folder/docs/extending.md"
}

example 1 >declarations
example 2 >src/anneal/methods/threshold.c
sed -i 's/^#define METHODS(X)/& X(threshold)/' src/anneal/method.h
# Beyond the example: more parameters than any word has bits, and one for a method that exists.
printf 'X(spare_%d, INTEGER, ANNEAL, "7", "unused", RANGE(0, 9)) \\\n' {1..100} >>declarations
sed -i '/^    X(houdayer,/r declarations' include/qgca/params.h
sed -i 's/\.houdayer = true/&, .spare_100 = true/' src/anneal/methods/pt.c
cmake -S . -B build -DCMAKE_BUILD_TYPE=None -DQGCA_SHARED=OFF -DQGCA_WERROR=ON >/dev/null
cmake --build build --target qgca --parallel 2 >/dev/null
qgca=$scratch/build/qgca

# Usage: has PATTERN COMMAND...
has() {
    "${@:2}" >printed
    grep -qE -- "$1" printed || { echo "'$1' is not in the output of ${*:2}" && exit 1; }
}

printf '1 2 1\n2 3 1\n3 4 1\n4 5 1\n1 5 1\n' >pentagon
has '--threshold X +the most that a flip may cost at first \[2\]' "$qgca" solve --help
has '"threshold": 3.5' "$qgca" solve pentagon --method threshold --threshold 3.5 --json
grep -q '"best_cut": 4' printed

printf 'instances: {files: pentagon}\nanneal: [{method: threshold, threshold: [1, 2.5]}]\n' >s.yaml
"$qgca" run s.yaml -o r.h5 --quiet
has '^threshold 1 2.5$' bash -c "'$qgca' summary r.h5 --csv | sed 's/.*,//' | xargs" # read from HDF5
has 'threshold=' "$qgca" summary r.h5

# A result from before these were declared has their defaults, and is whole, and so are its runs.
has '^spare_100 7 7$' bash -c "'$qgca' summary result.h5 --csv | sed 's/.*,//' | xargs"
has 'has all of this work' bash -c "'$qgca' run study.yaml -o result.h5 2>&1"
diff <("$qgca" solve pentagon --method pt --sweeps 2 --json | grep -E 'mean_energy|acceptance') \
    <("$unextended" solve pentagon --method pt --sweeps 2 --json | grep -E 'mean_energy|acceptance')
