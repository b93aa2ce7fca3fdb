#!/usr/bin/env python3
"""Time recursive shrinking, and `solve --method auto`, on lattices and on Gset.

docs/shrinking.md describes the method.
"""

import argparse
import csv
import gzip
import math
import statistics
import sys
import tempfile
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from graphs import Graph, public_graphs
from programs import Table, built_plain, json_of, output_of, parse_with_common_options, rounded

# Sweeps, the cold end, the share kept, and the window. A window of 0 restarts after each descent.
PlainSetting = tuple[int, int, float, int]
WHOLE = 10**8
PLAIN_SETTINGS: list[PlainSetting] = [
    (sweeps, cold, keep, window)
    for sweeps, cold, keep in (
        *((2, 5, keep) for keep in (0.05, 0.1, 0.2, 0.5)),
        *((4, 4, keep) for keep in (0.1, 0.5, 0.7)),
        (5, 5, 0.6),
        (10, 8, 0.8),
        (20, 8, 0.9),
    )
    for window in (0, WHOLE)
]
PLAIN_ON_GSET: PlainSetting = (20, 8, 0.9, WHOLE)
LATTICES = {
    "tiles C1, n = 4,096": "tile2d --side=64",
    "tiles C2, n = 4,096": "tile2d --side=64 --p1=0 --p2=1",
    "`ea` ±1, n = 2,025": "ea --dimension=2 --side=45",
    "`ea` Gaussian, n = 2,025": "ea --dimension=2 --side=45 --weights=gaussian",
}
TOROIDAL = (11, 12, 13, 32, 33, 34, 57, 62, 65, 66, 67, 72, 77, 81)
AGAINST_SA = ("ising2.5-100_5555", "t3g5_5555", "g05_100.0", "pm1d_100.0", "G1", "G22")
AUTO_SECONDS = 10


@dataclass(frozen=True)
class Bench:
    qgca: Path
    plain: Path | None
    data: Path | None
    folder: Path
    seed: int
    rounds: int

    def solve(self, graph: Graph, **flags: object) -> dict[str, Any]:
        words = [f"--{name.replace('_', '-')}={value}" for name, value in flags.items()]
        return json_of(self.qgca, "solve", graph.path, "--json", "--threads=1", *words)

    def shrink_seconds(self, graph: Graph, runs: int, seed: int) -> float:
        """CPU time for each run that reaches the target. Those that give up are charged too."""
        stop = {"target_energy": graph.target, "stop_at_target": "on"}
        found = self.solve(graph, method="shrink", sweeps=1e7, mutations=runs, seed=seed, **stop)
        return float(found["cpu_seconds"] / found["successes"]) if found["successes"] else math.inf

    def plain_seconds(
        self, graph: Graph, setting: PlainSetting, seconds: float, seed: int
    ) -> float:
        """The same. With no hit this is the time that it had, which flatters it."""
        cut = graph.cut_at(graph.target)
        found = json_of(self.plain, graph.path, cut - 1e-7, seconds, *setting, seed)
        if found["best_cut"] > cut + 1e-6:
            sys.exit(f"the plain program beat the target of {graph.path}")
        return float(found["seconds"] / max(found["hits"], 1))

    def generated(self, words: str, count: int, seed: int) -> list[Graph]:
        """The target is the planted energy, or else the best of two long runs."""
        flags = (*words.split(), f"--count={count}", f"--seed={seed}", "--overwrite")
        paths = output_of(self.qgca, "generate", *flags, "-o", self.folder).splitlines()
        table = self.folder / "ground_energies.tsv"
        rows = table.read_text().splitlines()[1:] if table.exists() else []
        planted = {name: float(energy) for name, energy, _ in map(str.split, rows)}
        graphs = [Graph(Path(path).name, Path(path)) for path in paths]
        return [
            replace(graph, planted_energy=planted.get(graph.name) or self.long_run(graph))
            for graph in graphs
        ]

    def long_run(self, graph: Graph) -> float:
        return float(self.solve(graph, method="shrink", sweeps=1e6, mutations=2)["best_energy"])

    def gset(self) -> dict[int, Graph]:
        if self.data is None:
            return {}
        graphs = {}
        with (self.data / "gset/best_known.tsv").open() as table:
            for name, cut in list(csv.reader(table, delimiter="\t"))[1:]:
                path = self.folder / name.partition(".")[0]
                path.write_bytes(gzip.decompress((self.data / "gset" / name).read_bytes()))
                graphs[int(path.name[1:])] = Graph(path.name, path, best_cut=float(cut))
        return dict(sorted(graphs.items()))


def best_plain_settings(bench: Bench, graphs: Sequence[Graph]) -> list[PlainSetting]:
    def seconds(setting: PlainSetting) -> float:
        return sum(bench.plain_seconds(graph, setting, 0.25, bench.seed) for graph in graphs)

    return sorted(PLAIN_SETTINGS, key=seconds)[:3]


def lattices(bench: Bench) -> list[str]:
    if bench.plain is None:
        return []
    table = Table("Mean ms to the optimum", "instances", "shrink", "plain", "its setting", "ratio")
    for name, words in LATTICES.items():
        settings = best_plain_settings(bench, bench.generated(words, 3, bench.seed + 1))
        ours: list[float] = []
        theirs: dict[PlainSetting, list[float]] = {setting: [] for setting in settings}
        for seed, graph in enumerate(bench.generated(words, 10, bench.seed) * bench.rounds):
            for turn, (setting, times) in enumerate(theirs.items()):
                ours.append(bench.shrink_seconds(graph, 100, len(settings) * seed + turn))
                times.append(bench.plain_seconds(graph, setting, 0.5, seed + 1))
        best = min(theirs, key=lambda setting: sum(theirs[setting]))
        own, other = statistics.mean(ours), statistics.mean(theirs[best])
        told = f"{best[:3]}{', crossed' if best[3] else ''}"
        table.row(name, rounded(1e3 * own), rounded(1e3 * other), told, f"{other / own:.1f}")
        table.expect(name, other / own, at_least=3)
    return table.missed


def toroidal(bench: Bench) -> list[str]:
    table = Table("Mean ms to the record", "graph", "n", "record", "shrink", "plain", "ratio")
    for number, graph in bench.gset().items():
        if number not in TOROIDAL:
            continue
        own = bench.shrink_seconds(graph, 40, bench.seed)
        seconds = 60 if number == TOROIDAL[-1] else 3
        other = bench.plain_seconds(graph, PLAIN_ON_GSET, seconds, 1) if bench.plain else math.nan
        times = rounded(1e3 * own), rounded(1e3 * other), f"{other / own:.1f}"
        table.row(graph.name, f"{graph.n:,}", f"{graph.best_cut:,.0f}", *times)
        table.expect(graph.name, other / own, at_least=3 if number == TOROIDAL[-1] else 0.01)
    return table.missed


def scaling(bench: Bench) -> list[str]:
    sides = {100: 200, 316: 40, 1000: 10}
    table = Table("Mean ms on tiles", "class", *(f"n = {side**2:,}" for side in sides), "exponent")
    for name, words in (("C1", "tile2d"), ("C2", "tile2d --p1=0 --p2=1")):
        graphs = {side: bench.generated(f"{words} --side={side}", 3, bench.seed) for side in sides}
        turns = [
            [bench.shrink_seconds(graphs[side][k % 3], runs, k) for side, runs in sides.items()]
            for k in range(3 * bench.rounds)
        ]
        times = [statistics.mean(of_size) for of_size in zip(*turns, strict=True)]
        exponent = math.log(times[-1] / times[0], 100)
        table.row(name, *(rounded(1e3 * time) for time in times), f"{exponent:.2f}")
        table.expect(f"the exponent of {name}", exponent, at_most=1.2)
    return table.missed


def against_sa(bench: Bench) -> list[str]:
    table = Table("Mean ms to the best known", "graph", "shrink", "sa", "its sweeps", "ratio")
    known = public_graphs(bench.data)
    graphs = [known[name] for name in AGAINST_SA if name in known]
    graphs += [replace(bench.generated("ea --side=8", 1, bench.seed)[0], name="`ea`, 8³, ±1")]
    graphs += [replace(bench.generated("sk --n=200", 1, bench.seed)[0], name="`sk`, n = 200, ±1")]
    for graph in graphs:

        def sa_seconds(sweeps: int, seed: int, graph: Graph = graph) -> tuple[bool, float]:
            """Whether it never succeeded, and the time for each success, or else in all."""
            runs = 512 * max(1, 4_000_000 // (sweeps * graph.n))
            flags = {"sweeps": sweeps, "mutations": runs, "target_energy": graph.target}
            found = bench.solve(graph, seed=seed, **flags)
            return not found["successes"], found["cpu_seconds"] / max(found["successes"], 1)

        budgets = (10, 30, 100, 300, 1000, 3000, 10000)
        sweeps = min(budgets, key=lambda sweeps: sa_seconds(sweeps, bench.seed))
        failed, other = sa_seconds(sweeps, bench.seed + 1)
        bound = "> " if failed else ""
        own = bench.shrink_seconds(graph, 20 if graph.n > 1000 else 100, bench.seed)
        times = rounded(1e3 * own), bound + rounded(1e3 * other)
        table.row(graph.name, *times, f"{sweeps:,}", bound + rounded(other / own))
    return table.missed


def automatic(bench: Bench) -> list[str]:
    """It ends early at the record, which none of its choices depend on."""
    table = Table("auto on Gset", "graph", "our cut", "record", "gap", "seconds", "found by")
    graphs = bench.gset()
    reached = 0
    for graph in graphs.values():
        stop = {"target_energy": graph.target, "stop_at_target": "on"}
        found = bench.solve(graph, method="auto", time_limit=AUTO_SECONDS, seed=bench.seed, **stop)
        record = graph.cut_at(graph.target)
        reached += found["best_cut"] >= record
        cuts = (f"{cut:,.0f}" for cut in (found["best_cut"], record, record - found["best_cut"]))
        table.row(graph.name, *cuts, rounded(found["race_seconds"]), found["method"])
    print(f"\n{reached} of {len(graphs)} records")
    if graphs:
        table.expect("records", reached, at_least=52)
    return table.missed


PARTS: dict[str, Callable[[Bench], list[str]]] = {
    "lattices": lattices,
    "toroidal": toroidal,
    "scaling": scaling,
    "sa": against_sa,
    "auto": automatic,
}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("plain", type=Path, nargs="?", help="a plain C program of the same method")
    parser.add_argument("--data", type=Path, help="a folder with gset/ and public/")
    parser.add_argument("--parts", nargs="+", choices=PARTS, default=list(PARTS))
    parser.add_argument("--seed", type=int, default=2027, help="of the instances and the runs")
    arguments = parse_with_common_options(parser, rounds=1)
    with tempfile.TemporaryDirectory() as folder:
        plain = built_plain(arguments.plain, folder) if arguments.plain else None
        own = Path(folder), arguments.seed, arguments.rounds
        bench = Bench(arguments.qgca, plain, arguments.data, *own)
        missed = [miss for part in arguments.parts for miss in PARTS[part](bench)]
    print("", *missed, sep="\n")
    return 1 if missed else 0


if __name__ == "__main__":
    sys.exit(main())
