#!/usr/bin/env python3
"""Time `fit` and `summary` on results of 10^5 and 10^6 grid points, of 50 mutations each.

docs/performance.md describes the method. The larger result takes about 3 GiB of disk to make.
"""

import argparse
import statistics
import sys
import tempfile
import time
from pathlib import Path

from programs import output_of, parse_with_common_options

MOST_SECONDS = 10
MOST_GROWTH = 15
SHAPES = ((1000, 100), (10000, 100), (20, 5000), (50000, 2))  # instances, settings


def made_result(qgca: Path, folder: Path, instances: int, settings: int) -> Path:
    """Two names on four sizes of tiny instances, so that making it takes minutes and not days."""
    study, result = folder / "study.yaml", folder / "result.h5"
    betas = [1 + k / settings for k in range(settings // 2)]
    study.write_text(
        "instances: {generate: regular, n: [8, 10, 12, 14], degree: 3, weights: gaussian,"
        f" count: {instances // 4}}}\n"
        f"anneal: {{method: [sa, nn], order: random, sweeps: 2, beta_final: {betas}}}\n"
        "mutations: 50\n"
    )
    output_of(qgca, "run", study, "-o", result, "--overwrite")
    return result


def seconds_of(rounds: int, *command: object) -> float:
    times = []
    for _ in range(rounds):
        started = time.perf_counter()
        output_of(*command)
        times.append(time.perf_counter() - started)
    return statistics.median(times)


def main() -> int:
    arguments = parse_with_common_options(argparse.ArgumentParser(description=__doc__), rounds=3)
    qgca = arguments.qgca
    rows = []
    print("| instances | settings | result, MiB | `fit`, s | `summary`, s | `summary --csv`, s |")
    print("|---|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        for instances, settings in SHAPES:
            result = made_result(qgca, Path(folder), instances, settings)
            commands = (["fit"], ["summary"], ["summary", "--csv"])
            rows.append([seconds_of(arguments.rounds, qgca, *words, result) for words in commands])
            times = " | ".join(f"{seconds:.2f}" for seconds in rows[-1])
            size = result.stat().st_size >> 20
            print(f"| {instances:,} | {settings:,} | {size:,} | {times} |", flush=True)
    growth = max(large / small for small, large in zip(rows[0], rows[1], strict=True))
    slowest = max(max(row) for row in rows if row is not rows[1])
    print(
        f"\n10^5 points take up to {slowest:.1f} s; ten times as many, {growth:.1f} times as long."
    )
    return 1 if slowest > MOST_SECONDS or growth > MOST_GROWTH else 0


if __name__ == "__main__":
    sys.exit(main())
