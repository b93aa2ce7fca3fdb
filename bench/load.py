#!/usr/bin/env python3
"""Time the reading of files with 2 and 20 million edges. docs/performance.md has the figures."""

import argparse
import statistics
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

from programs import parse_with_common_options, peak_kibibytes

MOST_SECONDS, MOST_GROWTH = 1.5, 13


def write_graph(path: Path, n: int, is_sorted: bool) -> None:
    """Degree 4 and weights of +-1. Unsorted, its nodes are renamed at random too."""
    rng = np.random.default_rng(1)
    nodes = np.repeat(np.arange(n), 2)
    ends = np.column_stack([nodes, (nodes + np.tile([1, 1000], n)) % n])
    ends = np.sort(ends, axis=1) if is_sorted else rng.permutation(rng.permutation(n)[ends])
    if is_sorted:
        ends = ends[np.lexsort(ends.T[::-1])]
    rows = np.column_stack([ends + 1, rng.choice([-1, 1], 2 * n)])
    with path.open("w") as file:
        file.write(f"{n} {2 * n}\n")
        for block in np.array_split(rows, 100):
            file.write("%d %d %d\n" * len(block) % tuple(block.ravel().tolist()))


def measured(*command: object) -> tuple[float, float]:
    started = time.perf_counter()
    peak = peak_kibibytes(*command)
    return time.perf_counter() - started, peak / 1024


def main() -> int:
    arguments = parse_with_common_options(argparse.ArgumentParser(description=__doc__), rounds=3)
    print("| rows | nodes | edges | s | peak memory, MiB |\n|---|---|---|---|---|")
    is_met = True
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "graph.txt")
        command = (arguments.qgca, "solve", path, "--order=random", "--sweeps=0", "--mutations=1")
        for order in ("sorted", "shuffled"):
            figures = []
            for n in (10**6, 10**7):
                write_graph(path, n, order == "sorted")
                runs = [measured(*command) for _ in range(arguments.rounds)]
                seconds, mebibytes = map(statistics.median, zip(*runs, strict=True))
                print(f"| {order} | {n:,} | {2 * n:,} | {seconds:.2f} | {mebibytes:,.0f} |")
                figures.append(np.array([seconds, mebibytes]))
            is_met &= figures[0][0] <= MOST_SECONDS and max(figures[1] / figures[0]) <= MOST_GROWTH
    return 0 if is_met else 1


if __name__ == "__main__":
    sys.exit(main())
