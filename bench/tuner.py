#!/usr/bin/env python3
"""Set `tune` against a wide grid, on tiles. docs/tuning.md describes the method."""

import argparse
import resource
import sys
import tempfile
from pathlib import Path
from typing import Any

from programs import Table, json_of, output_of, parse_with_common_options, rounded

INSTANCES = "instances: {generate: tile2d, side: [8, 12, 16, 20], count: 10}\n"
BUDGETS = [2**k for k in range(1, 12)]
GRID = f"""
beta_start: [0.05, 0.1, 0.2, 0.4, 0.7]
beta_final: [0.7, 1, 2, 4, 8]
anneal: [{{method: sa, sweeps: {BUDGETS}}}, {{method: nnn, sweeps: {BUDGETS[:8]}}}]
"""
TUNED = "{sweeps: tune, beta_start: tune, beta_final: tune, method: [sa, nnn]}"


def fitted(qgca: Path, study: str, path: Path, cost: str) -> tuple[float, list[dict[str, Any]]]:
    """The CPU seconds of the whole run, and its sizes."""
    path.write_text(study)
    before = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
    result = path.with_suffix(".h5")
    output_of(qgca, "run", path, "-o", result, "--overwrite", "--threads=1", "--quiet")
    seconds = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before
    sizes = json_of(qgca, "fit", result, "--json", "--no-store")["sizes"]
    return seconds, [row for row in sizes if row["cost"] == cost]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, default=2028)
    parser.add_argument("--cost", default="iterations", help="to tune by, and to compare")
    arguments = parse_with_common_options(parser, rounds=1)
    head = f"seed: {arguments.seed}\n{INSTANCES}"
    with tempfile.TemporaryDirectory() as folder:
        (grid_seconds, grid), (tuned_seconds, tuned) = (
            fitted(arguments.qgca, head + rest, Path(folder) / "study.yaml", arguments.cost)
            for rest in (GRID, f"tune_by: {arguments.cost}\nanneal: {TUNED}")
        )
    table = Table("TTS", "name", "n", "grid, held out", "tuned", "ratio", "edge")
    for theirs, ours in zip(grid, tuned, strict=True):
        times = theirs["held_out_tts"], ours["tts"]
        ratio = times[1] / times[0]
        table.row(ours["name"], ours["n"], *map(rounded, times), f"{ratio:.2f}", ours["extend"])
        table.expect(f"{ours['name']} at n = {ours['n']}", ratio, at_most=1.2)
    print(f"\nCPU seconds: {grid_seconds:.1f} for the grid, and {tuned_seconds:.1f} for tune")
    table.expect("the grid's time over the search's", grid_seconds / tuned_seconds, at_least=10)
    print("", *table.missed, sep="\n")
    return 1 if table.missed else 0


if __name__ == "__main__":
    sys.exit(main())
