#!/usr/bin/env python3
"""Run qgca and its peers side by side, on one thread each. docs/performance.md has the method.

The peers are those of bench/requirements.txt that are installed. It exits with 1 if a target is
missed.
"""

import argparse
import os
import sys
import tempfile
from pathlib import Path

import iterations
import race
from graphs import Graph, public_graphs, tiles
from programs import built_plain, parse_with_common_options
from solvers import ours, peers

PARTS = ("iterations", "sizes", "tiles", "files", "cuts")
K28 = Graph("k28", Path(__file__).parent / "../tests/data/calibration/k28_0.txt")

# The method, the graphs, the mutations, and the least ratio to a yardstick.
TARGETS = (
    ("sa", ("tiles", "G22"), 64, "plain", 100),
    ("sa", ("G1", "pm1d_100.0"), 64, "dwave SA", 10),
    ("sa", ("G11", "G32"), 512, "dwave SA", 130),
    ("nn", ("tiles",), 4, "plain", 4),
    ("nnn", ("tiles",), 16, "plain", 4),
    ("nn", ("pm1d_100.0", "k28"), 32, "plain", 10),
    ("nnn", ("pm1d_100.0", "k28"), 128, "plain", 10),
)


def run_part(part: str, given: argparse.Namespace, folder: str) -> list[str]:
    """Prints a table, and returns the targets that were missed."""
    qgca, public, methods = given.qgca, public_graphs(given.data), ours(given.qgca)
    if part == "iterations":
        graphs = public | {"tiles": tiles(qgca, folder, 32)[0], "k28": K28}
        cases = [
            iterations.Case(graphs[name], method, mutations, yardstick, ratio)
            for method, names, mutations, yardstick, ratio in TARGETS
            for name in names
            if name in graphs
        ]
        plain = given.plain and built_plain(given.plain, folder)
        return iterations.against_peers(cases, qgca, plain, peers(), given.rounds)
    if part == "sizes":
        sizes = [tiles(qgca, folder, side)[0] for side in (32, 100, 1000)]
        return iterations.against_size(qgca, sizes, given.rounds)
    if part == "tiles":
        families = [tiles(qgca, folder, side, count=10) for side in (32, 64)]
        return race.race_on_tiles(methods, peers(), families, given.seconds)
    if part == "files":
        files = [
            graph
            for name, graph in public.items()
            if name in ("G1", "G11", "G22") or graph.path.parent.name == "biqmac"
        ]
        entered = {name: methods[name] for name in ("sa", "pt")}
        return race.race_on_files(entered, peers(), files, given.seconds)
    hard = [public[name] for name in ("G14", "G32", "G55", "G81") if name in public]
    annealers = {name: peer for name, peer in peers().items() if peer.is_annealing_peer}
    return race.best_cuts({"sa": methods["sa"], **annealers}, hard, given.seconds)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("plain", type=Path, nargs="?", help="the plain annealer's C source")
    parser.add_argument(
        "--data", type=Path, help="a folder with public/INDEX.tsv, as for the tests"
    )
    parser.add_argument("--parts", nargs="+", choices=PARTS, default=PARTS)
    parser.add_argument("--seconds", type=float, default=60, help="scales the last three parts")
    given = parse_with_common_options(parser, rounds=9)
    if given.data and not (given.data / "public/INDEX.tsv").is_file():
        parser.error(f"{given.data} has no public/INDEX.tsv")
    os.sched_setaffinity(0, [max(os.sched_getaffinity(0))])  # whatever threads a peer starts
    os.environ["OMP_NUM_THREADS"] = "1"
    print("Peers:", ", ".join(peers()) or "none is installed")
    with tempfile.TemporaryDirectory() as folder:
        missed = [miss for part in given.parts for miss in run_part(part, given, folder)]
    print("\n" + ("\n".join(missed) or "Every target that was measured is met."))
    return 1 if missed else 0


if __name__ == "__main__":
    sys.exit(main())
