#!/usr/bin/env python3
"""Time qgca's kernels against a plain C annealer, on one thread, in the same run.

The two programs take turns, and each round gives one ratio, so drift in the machine's speed
cancels. docs/performance.md describes the method and the plain program's interface.
"""

import argparse
import statistics
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

from programs import (
    E,
    built_plain,
    json_of,
    output_of,
    parse_with_common_options,
    plain_nanoseconds,
    spread_of,
)

SWEEPS = 200


@dataclass(frozen=True)
class Case:
    """One setting, with enough mutations for each program to run about half a second."""

    label: str
    method: str
    mutations: int
    plain_mutations: int
    link_scale: str = "1"
    order: str = "sweep"
    target_ratio: float | None = None


CASES = (
    Case("sa", "sa", 2560, 64, target_ratio=40),
    Case("sa, random order", "sa", 384, 64, order="random"),
    Case("nn, link_scale 1", "nn", 40, 12, target_ratio=2),
    Case("nnn, link_scale inf, e 0.7", "nnn", 128, 40, link_scale="inf", target_ratio=2),
)


def qgca_nanoseconds(qgca: Path, instance: str, case: Case, kernel: str) -> float:
    flags = {
        "method": case.method,
        "order": case.order,
        "link-scale": case.link_scale,
        "e": E,
        "sweeps": SWEEPS,
        "mutations": case.mutations,
        "beta-start": 0,  # the plain program's fixed schedule
        "beta-final": 8,
        "threads": 1,
        "kernel": kernel,
    }
    words = [f"--{name}={value}" for name, value in flags.items()]
    result = json_of(qgca, "solve", instance, "--json", *words)
    return float(1e9 * result["cpu_seconds"] / result["iterations"])


def report(qgca: Path, plain: Path, instance: str, case: Case, kernel: str, rounds: int) -> float:
    """Print a row of the table, and return its median ratio."""
    theirs, ours = [], []
    for _ in range(rounds):
        theirs.append(
            plain_nanoseconds(
                plain, instance, case.method, SWEEPS, case.plain_mutations, case.link_scale
            )
        )
        ours.append(qgca_nanoseconds(qgca, instance, case, kernel))
    ratios = [slow / fast for slow, fast in zip(theirs, ours, strict=True)]
    times = f"{statistics.median(theirs):.1f} | {statistics.median(ours):.2f}"
    print(f"| {case.label} | {kernel} | {times} | {spread_of(ratios)} |", flush=True)
    return statistics.median(ratios)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("plain", type=Path, help="the plain annealer's C source")
    arguments = parse_with_common_options(parser, rounds=9)
    qgca = arguments.qgca
    kernels = output_of(qgca, "--version").partition("kernels on this CPU:")[2].split()
    missed = []
    with tempfile.TemporaryDirectory() as folder:
        plain = built_plain(arguments.plain, folder)
        instance = output_of(qgca, "generate", "tile2d", "--side=32", "-o", folder).strip()
        print("| method | kernel | plain, ns | qgca, ns | ratio: median (range) |")
        print("|---|---|---|---|---|")
        for case in CASES:
            for kernel in reversed(kernels):
                ratio = report(qgca, plain, instance, case, kernel, arguments.rounds)
                if kernel == kernels[-1] and case.target_ratio and ratio < case.target_ratio:
                    missed.append(f"{case.label} is below its target of {case.target_ratio}x")
    print("\n" + ("\n".join(missed) or f"The {kernels[-1]} kernel meets every target."))
    return 1 if missed else 0


if __name__ == "__main__":
    sys.exit(main())
