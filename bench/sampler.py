#!/usr/bin/env python3
"""Time the samplers against a plain C annealer, and watch their memory as chains grow.

docs/performance.md describes the method.
"""

import argparse
import statistics
import sys
import tempfile
from pathlib import Path

from programs import (
    built_plain,
    json_of,
    output_of,
    parse_with_common_options,
    peak_kibibytes,
    plain_nanoseconds,
    spread_of,
)

GRAPHS = 10
SWEEPS = 100_000
PAPER_SWEEPS = 3_000_000
MOST_TIME_RATIO = 1.5
MOST_GROWTH = 1.05
METHODS = ("cluster", "single", "uniform", "wolff", "swendsen-wang")


def sampler_nanoseconds(qgca: Path, instance: str, method: str) -> float:
    guide = ["--guide=qaoa"] if method == "cluster" else []
    flags = [f"--method={method}", f"--sweeps={SWEEPS}", "--beta=3", "--mutations=1", "--threads=1"]
    result = json_of(qgca, "sample", instance, "--json", *flags, *guide)
    return float(1e9 * result["cpu_seconds"] / result["iterations"])


def report_time(qgca: Path, plain: Path, instances: list[str], method: str, rounds: int) -> float:
    """Print a row of the table, and return its median ratio."""
    theirs, ours = [], []
    for instance in instances * rounds:
        theirs.append(plain_nanoseconds(plain, instance, "sa", SWEEPS, 1))
        ours.append(sampler_nanoseconds(qgca, instance, method))
    ratios = [own / other for own, other in zip(ours, theirs, strict=True)]
    times = f"{statistics.median(theirs):.1f} | {statistics.median(ours):.1f}"
    print(f"| {method} | {times} | {spread_of(ratios, digits=2)} |", flush=True)
    return statistics.median(ratios)


def report_size(qgca: Path, folder: Path, sweeps: int) -> tuple[int, int]:
    """Print a row of the table, and return the peak memory and the size of the result."""
    study, result = folder / f"{sweeps}.yaml", folder / f"{sweeps}.h5"
    study.write_text(
        "instances: {generate: regular, n: 28, degree: 3}\nfind_reference: off\n"
        f"sample: {{method: cluster, guide: qaoa, beta: 3, mutations: 2, sweeps: {sweeps}}}\n"
    )
    peak = peak_kibibytes(qgca, "run", study, "-o", result, "--quiet")
    size = result.stat().st_size // 1024
    print(f"| {sweeps:,} | {peak:,} | {size:,} |", flush=True)
    return peak, size


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("plain", type=Path, help="the plain annealer's C source")
    arguments = parse_with_common_options(parser, rounds=3)
    qgca = arguments.qgca
    missed = []
    with tempfile.TemporaryDirectory() as folder:
        plain = built_plain(arguments.plain, folder)
        graphs = ["regular", "--n=28", "--degree=3", f"--count={GRAPHS}"]
        instances = output_of(qgca, "generate", *graphs, "-o", folder).splitlines()
        print("| method | plain `sa`, ns | qgca, ns | share of plain's time: median (range) |")
        print("|---|---|---|---|")
        for method in METHODS:
            ratio = report_time(qgca, plain, instances, method, arguments.rounds)
            if method == "cluster" and ratio > MOST_TIME_RATIO:
                missed.append(f"cluster takes more than {MOST_TIME_RATIO} times the plain time")
        print("\n| sweeps | peak memory, KiB | result, KiB |\n|---|---|---|")
        short, long = (report_size(qgca, Path(folder), PAPER_SWEEPS * k) for k in (1, 10))
        if any(after > MOST_GROWTH * before for before, after in zip(short, long, strict=True)):
            missed.append("the memory or the result grows with the length")
    print("\n" + ("\n".join(missed) or "Every target is met."))
    return 1 if missed else 0


if __name__ == "__main__":
    sys.exit(main())
