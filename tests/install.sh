#!/usr/bin/env bash
# Usage: tests/install.sh BUILD_FOLDER
# Installs, moves the tree, and uses it as docs/install.md and docs/library.md say.
set -euo pipefail
source_folder=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cmake --install "$1" --prefix "$scratch/first" >/dev/null
cd "$scratch"
mv first prefix

# Usage: example LANGUAGE
example() {
    awk -v start="\`\`\`$1" '/^```/ { inside = $0 == start; next } inside' "$source_folder/docs/library.md"
}

example c >solve.c
example cmake >CMakeLists.txt
printf '1 2 1\n2 3 1\n1 3 1\n' >triangle
cmake -S . -B build -DCMAKE_PREFIX_PATH="$scratch/prefix" -DCMAKE_C_FLAGS='-Wall -Wextra -Werror' >/dev/null
cmake --build build >/dev/null
[[ $(build/solve triangle) == 2 ]]

libraries=$(dirname "$(find prefix -name libqgca.so)")
if command -v pkg-config >/dev/null; then
    read -ra flags < <(PKG_CONFIG_PATH=$libraries/pkgconfig pkg-config --cflags --libs qgca)
    cc solve.c "${flags[@]}"
    [[ $(LD_LIBRARY_PATH=$libraries ./a.out triangle) == 2 ]]
fi

# A program written against release 0.1.
cc -x c "$source_folder/tests/data/release/program.c.txt" -Iprefix/include -L"$libraries" -lqgca -lm \
    -Wall -Wextra -Wfloat-conversion -Wno-missing-braces -Werror -o released
LD_LIBRARY_PATH=$libraries ./released

# It exports what its headers declare, and nothing else.
diff <(nm -D --defined-only "$libraries/libqgca.so" | awk '$3 ~ /^qgca_/ { print $3 }' | sort) \
    <(cc -E -Iprefix/include prefix/include/qgca/qgca.h |
        grep -oE '\bqgca_[a-z_0-9]+\(' | tr -d '(' | sort -u)

grep -q 'QGCA MERGE' prefix/share/man/man1/qgca.1
printf 'instances: {files: triangle}\nanneal: {method: sa}\n' >s.yaml
QGCA_VENV=/dev/null/none QGCA_RANKS=2 prefix/share/qgca/jobs/local.sh s.yaml >summary
grep -q '100.0 %' summary
[[ -e prefix/share/qgca/analysis/pyproject.toml && ! -e prefix/share/qgca/build ]]

prefix/share/qgca/jobs/paper.sh 6-tile --reduced --set side=4 --set=count=1 --dry-run >sizes
grep -qx 'grid points  40' sizes
