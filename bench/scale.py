#!/usr/bin/env python3
"""Measure the driver on two cores, and simulate it on thousands.

docs/performance.md describes the method. It takes about twenty minutes and 5 GiB of disk.
"""

import argparse
import os
import statistics
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import h5py

from programs import json_of, output_of, parse_with_common_options, spread_of

ON_RANKS = Path(__file__).parent / "../jobs/mpirun-local.sh"
OVER_TCP = ("--mca", "btl", "self,tcp", "--mca", "btl_tcp_if_include", "lo")
LEAST_SPEEDUP, MOST_OVERHEAD, MOST_MEBIBYTES, LEAST_EFFICIENCY = 1.85, 0.03, 500, 0.9
LONGEST_NAP = 1e-3  # of a rank that waits for a task, which a long send must sit out
MUTATION_BYTES = 48
HOUR = 3600

MINUTE_STUDY = """
instances:
  - {generate: tile2d, side: [6, 8, 10, 12, 14], count: 20}

mutations: 100
beta_start: 0
beta_final: 8

anneal:
  - name: sa
    method: sa
    order: random
    sweeps: [4, 8, 16, 32, 64, 128, 256, 512, 1024, 2048, 4096]
  - {name: nnn, method: nnn, link_scale: inf, e: 0.7, sweeps: [4, 8, 16, 32, 64, 128]}
"""
SMALL_STUDY = "instances: {generate: tile2d, side: 4}\nanneal: {method: nn, mutations: 640}\n"
BULKY_STUDY = """
instances: {generate: regular, n: 12, degree: 3, weights: gaussian, count: 100}
anneal: {method: nn, sweeps: 4, mutations: 50000}
"""


def million_points(side: int, instances: int) -> str:
    betas = [1 + k / 1000 for k in range(10**6 // instances)]
    return f"""
instances: {{generate: tile2d, side: {side}, count: {instances}}}
anneal: {{method: nn, guide: sdp, sdp_rank: 2, sdp_sweeps: 1, roundings: 1, beta_final: {betas}}}
sweeps: 1
mutations: 2
"""


def scaling_study(instances: int, mutations: int) -> str:
    return f"""
instances: {{generate: tile2d, side: [16, 22, 32, 46, 64, 90, 128], count: {instances}}}
mutations: {mutations}
sweeps: {[2**k for k in range(5, 15)]}
anneal:
  - {{method: sa, order: random}}
  - {{method: nnn}}
  - {{method: nn, guide: sdp, sdp_rank: 16, sdp_sweeps: 20, link_scale: 7.5}}
"""


@dataclass
class Run:
    seconds: float
    mebibytes: float
    ranks: dict[str, Any]
    mutations: int
    cpu_seconds: float


@dataclass
class Bench:
    qgca: Path
    folder: Path

    def run(self, study: str, ranks: int = 1, threads: int = 1, *mpi_options: str) -> Run:
        """The result stays in result.h5. Memory is that of the largest process."""
        path, result = self.folder / "study.yaml", self.folder / "result.h5"
        path.write_text(study)
        launcher = [ON_RANKS, ranks, *mpi_options] if ranks > 1 else []
        words = [*launcher, self.qgca, "run", path, "-o", result, "--threads", threads]
        started = time.perf_counter()
        child = subprocess.Popen([*map(str, words), "--overwrite", "--quiet"])
        _, status, usage = os.wait4(child.pid, 0)
        seconds = time.perf_counter() - started
        if status != 0:
            sys.exit("qgca failed")
        with h5py.File(result) as file:
            table = {name: column[:] for name, column in file["ranks"].items()}
            times = file["mutations/cpu_seconds"]
            return Run(seconds, usage.ru_maxrss / 1024, table, len(times), times[:].sum())


def speedups(bench: Bench, rounds: int) -> bool:
    study = MINUTE_STUDY.replace("mutations: 100", "mutations: 260")
    layouts = ((1, 1), (2, 1), (1, 2))
    runs = [[bench.run(study, *layout) for layout in layouts] for _ in range(rounds)]
    print("| ranks x threads | s | speed-up: median (range) | time outside the mutations |")
    print("|---|---|---|---|")
    is_met = True
    for (ranks, threads), own in zip(layouts, zip(*runs, strict=True), strict=True):
        cores = ranks * threads
        ratios = [row[0].seconds / run.seconds for row, run in zip(runs, own, strict=True)]
        outside = statistics.median(1 - run.cpu_seconds / run.seconds / cores for run in own)
        seconds = statistics.median(run.seconds for run in own)
        print(f"| {ranks} x {threads} | {seconds:.1f} | {spread_of(ratios, 2)} | {outside:.1%} |")
        is_met &= outside <= MOST_OVERHEAD
        is_met &= cores == 1 or statistics.median(ratios) >= LEAST_SPEEDUP
    return is_met


def memory(bench: Bench, _rounds: int) -> bool:
    print("| instances | n | settings | rank 0's peak, MiB |\n|---|---|---|---|")
    peaks = []
    for side, instances in ((10, 1000), (32, 10000), (4, 100000)):
        peaks.append(bench.run(million_points(side, instances), 2).mebibytes)
        print(f"| {instances:,} | {side**2:,} | {10**6 // instances:,} | {peaks[-1]:.0f} |")
    return max(peaks) < MOST_MEBIBYTES


def lead_costs(bench: Bench) -> tuple[float, float, float]:
    """Seconds for a task, a byte sent and a byte stored. The second rank is charged for both."""
    small = bench.run(SMALL_STUDY, 2, 1, *OVER_TCP).ranks
    bulky = bench.run(BULKY_STUDY, 2, 1, *OVER_TCP)
    ranks, size = bulky.ranks, bulky.mutations * MUTATION_BYTES
    sent = size * ranks["tasks"][1] / ranks["tasks"].sum()
    return (
        small["dispatch_seconds"][0] / small["tasks"][1] + LONGEST_NAP,
        ranks["dispatch_seconds"][0] / sent,
        (ranks["wall_seconds"][0] - ranks["busy_seconds"].max()) / size,
    )


def replay(bench: Bench, _rounds: int) -> bool:
    mutations = 1000
    output_of("cmake", "--build", bench.qgca.parent, "--target", "replay")
    costs = lead_costs(bench)
    print(f"A task costs the lead {costs[0] * 1e3:.2f} ms, a byte sent {costs[1] * 1e9:.1f} ns,")
    print(f"and a byte stored {costs[2] * 1e9:.1f} ns.\n")
    pilot = bench.run(scaling_study(1, 1), 2)
    print("| ranks | instances a size | tasks | wall, s | start | dispatch | write | efficiency |")
    print("|---|---|---|---|---|---|---|---|")
    efficiencies = []
    for ranks in (1024, 10000):
        instances = round(ranks * HOUR / (pilot.cpu_seconds * mutations))
        study = bench.folder / "large.yaml"
        study.write_text(scaling_study(instances, mutations))
        told = json_of(
            bench.qgca.parent / "replay", study, bench.folder / "result.h5", ranks, *costs
        )
        times = " | ".join(
            f"{told[key]:,.0f}" for key in ("tasks", "wall", "starting", "dispatching", "writing")
        )
        print(f"| {ranks:,} | {instances} | {times} | {told['efficiency']:.1%} |")
        efficiencies.append(told["efficiency"])
    return bool(min(efficiencies) >= LEAST_EFFICIENCY)


def main() -> int:
    parts = {part.__name__: part for part in (speedups, memory, replay)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=parts)
    arguments = parse_with_common_options(parser, rounds=3)
    is_met = True
    with tempfile.TemporaryDirectory() as folder:
        for name in [arguments.only] if arguments.only else parts:
            is_met &= parts[name](Bench(arguments.qgca, Path(folder)), arguments.rounds)
            print(flush=True)
    return 0 if is_met else 1


if __name__ == "__main__":
    sys.exit(main())
