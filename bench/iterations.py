"""The time of an iteration: against the peers, and against the size.

The programs take turns and each round gives one ratio, so drift in the machine's speed cancels.
"""

import statistics
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from graphs import Graph
from programs import E, Table, output_of, peak_kibibytes, plain_nanoseconds, rounded, spread_of
from solvers import Solver, solved

SWEEPS = 1000
COLD = 8  # the plain program's schedule is from 0 to this
LINK_SCALES = {"sa": "1", "nn": "1", "nnn": "inf"}


@dataclass(frozen=True)
class Case:
    graph: Graph
    method: str
    mutations: int
    yardstick: str
    target: float


def qgca_nanoseconds(qgca: Path, graph: Graph, method: str, **flags: object) -> float:
    flags |= {"link_scale": LINK_SCALES[method], "e": E, "beta_start": 0, "beta_final": COLD}
    result = solved(qgca, graph, method=method, **flags)
    return float(1e9 * result["cpu_seconds"] / result["iterations"])


def peer_nanoseconds(peer: Solver, graph: Graph, count: int) -> float:
    setting = {
        **peer.start,
        "sweeps": SWEEPS,
        "hot": 0,
        "cold": COLD * graph.typical_field,
        "quench": 0,
    }
    return 1e9 * peer.run(graph, setting, count, 1).seconds / (count * SWEEPS * graph.n)


def timers_of(
    case: Case, qgca: Path, plain: Path | None, peers: Mapping[str, Solver]
) -> dict[str, Callable[[], float]]:
    graph = case.graph
    runs = 1 + 2000 // graph.n
    timers: dict[str, Callable[[], float]] = {}
    if plain:
        timers["plain"] = partial(
            plain_nanoseconds,
            plain,
            str(graph.path),
            case.method,
            SWEEPS,
            runs,
            LINK_SCALES[case.method],
        )
    for name, peer in peers.items():
        if case.method == "sa" and peer.is_annealing_peer:
            timers[name] = partial(peer_nanoseconds, peer, graph, 2 * runs)
    for kernel in kernels_of(qgca):
        timers[kernel] = partial(
            qgca_nanoseconds,
            qgca,
            graph,
            case.method,
            sweeps=SWEEPS,
            mutations=case.mutations,
            kernel=kernel,
        )
    return timers


def kernels_of(qgca: Path) -> list[str]:
    """The fastest is last."""
    return output_of(qgca, "--version").partition("kernels on this CPU:")[2].split()


def against_peers(
    cases: Sequence[Case], qgca: Path, plain: Path | None, peers: Mapping[str, Solver], rounds: int
) -> list[str]:
    kernels = kernels_of(qgca)
    columns = ["plain", "dwave SA", "OpenJij", *kernels]
    table = Table(
        "An iteration, ns",
        "method",
        "graph",
        "mutations",
        *columns,
        f"{kernels[-1]}: ratio",
        "to",
        "target",
    )
    for case in cases:
        timers = timers_of(case, qgca, plain, peers)
        turns = [{name: timer() for name, timer in timers.items()} for _ in range(rounds)]
        medians = {
            name: rounded(statistics.median(turn[name] for turn in turns)) for name in timers
        }
        ratios = [
            turn[case.yardstick] / turn[kernels[-1]] for turn in turns if case.yardstick in turn
        ]
        times = [medians.get(name, "") for name in columns]
        spread = spread_of(ratios) if ratios else ""
        table.row(
            case.method,
            case.graph.name,
            case.mutations,
            *times,
            spread,
            case.yardstick,
            case.target,
        )
        if ratios:
            table.expect(
                f"{case.method} on {case.graph.name}",
                statistics.median(ratios),
                at_least=case.target,
            )
    return table.missed


def against_size(qgca: Path, graphs: Sequence[Graph], rounds: int) -> list[str]:
    """Every size has the same sweeps, and so the same share of hot ones."""
    sweeps, limits = 30, (2, 4)
    names = [graph.name for graph in graphs]
    table = Table(
        "An iteration against the size",
        "method",
        f"{names[0]}: ns",
        *(f"{name}: times that" for name in names[1:]),
        "peak MiB",
    )
    for method, order in (("sa", "sweep"), ("sa", "random"), ("nn", "sweep"), ("nnn", "sweep")):
        label = method + ", random order" * (order == "random")
        lanes = 64 if label == "sa" else 1
        timer = partial(qgca_nanoseconds, qgca, method=method, order=order, sweeps=sweeps)
        turns = [
            [timer(graph, mutations=lanes * (1 + 100_000 // graph.n)) for graph in graphs]
            for _ in range(rounds)
        ]
        growths = [[turn[k] / turn[0] for turn in turns] for k in range(1, len(graphs))]
        flags = [f"--method={method}", f"--mutations={lanes}", "--sweeps=1"]
        flags += [f"--order={order}"] * (method == "sa")
        peak = peak_kibibytes(qgca, "solve", graphs[-1].path, "--threads=1", *flags)
        smallest = statistics.median(turn[0] for turn in turns)
        table.row(label, rounded(smallest), *map(spread_of, growths), peak // 1024)
        for name, growth, limit in zip(names[1:], growths, limits, strict=True):
            table.expect(f"{label} on {name}", statistics.median(growth), at_most=limit)
    return table.missed
