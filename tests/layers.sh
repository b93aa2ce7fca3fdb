#!/usr/bin/env bash
# A folder of src/ includes only from those above it in the table of docs/architecture.md.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/../src"
mapfile -t folders < <(sed -n '/^## Layout/,/^## Declared/s/^| .\([a-z]*\). |.*/\1/p' ../docs/architecture.md |
    tail -n +2)
diff <(printf '%s\n' "${folders[@]}" | sort) <(printf '%s\n' * | sort)
allowed=qgca
for folder in "${folders[@]}"; do
    allowed+="|$folder"
    if grep -rE '^#include "[a-z]+/' "$folder" | grep -vE "\"($allowed)/"; then
        exit 1
    fi
done
