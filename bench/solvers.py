"""qgca and its peers behind one interface, each on one thread.

Only the solver's own work is timed: never reading a file, or building a Python model.
"""

import importlib.util
import math
import time
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cache, partial
from pathlib import Path
from typing import Any

import numpy as np

from graphs import Graph
from programs import json_of

# `hot` and `cold` are the ends of the schedule, as beta times the graph's typical field.
Setting = Mapping[str, Any]


@dataclass(frozen=True)
class Runs:
    count: int
    successes: int
    best_energy: float
    mean_energy: float
    seconds: float  # of all the runs
    guide_seconds: float = 0
    lanes: int = 1  # runs that cost no more than one


@dataclass(frozen=True)
class Solver:
    name: str
    run: Callable[[Graph, Setting, int, int], Runs]  # with a count of runs, and a seed
    axes: Mapping[str, Sequence[Any]]  # the values to tune over, in order
    start: Setting

    @property
    def is_annealing_peer(self) -> bool:
        return "quench" in self.axes


SWEEPS = sorted({round(2 ** (k / 2)) for k in range(50)})
SCHEDULE = {
    "sweeps": SWEEPS,
    "hot": (0, 0.3, 0.6, 0.9, 1.2, 1.6, 2.2, 3),
    "cold": (1.6, 2.2, 3, 4.2, 6, 8.5, 12, 17, 24, 34, 48),
}
USUAL = {"sweeps": 32, "hot": 0.6, "cold": 6}


def betas_of(graph: Graph, setting: Setting) -> tuple[float, float]:
    hot, cold = sorted(setting[end] / graph.typical_field for end in ("hot", "cold"))
    return hot, cold


def solved(qgca: Path, graph: Graph, **flags: object) -> dict[str, Any]:
    words = [f"--{name.replace('_', '-')}={value}" for name, value in flags.items()]
    return json_of(qgca, "solve", graph.path, "--json", "--threads=1", *words)


def run_qgca(qgca: Path, graph: Graph, setting: Setting, count: int, seed: int) -> Runs:
    flags = {name: value for name, value in setting.items() if name not in ("hot", "cold")}
    flags["beta_start"], flags["beta_final"] = betas_of(graph, setting)
    lanes = lanes_of(qgca, graph, setting["method"])
    count += -count % lanes
    found = solved(qgca, graph, mutations=count, seed=seed, target_energy=graph.target, **flags)
    keys = ("successes", "best_energy", "mean_energy", "cpu_seconds")
    successes, best, mean, seconds = (found[key] for key in keys)
    return Runs(count, successes, best, mean, seconds, found.get("guide_seconds", 0), lanes)


@cache
def lanes_of(qgca: Path, graph: Graph, method: str) -> int:
    return int(solved(qgca, graph, method=method, sweeps=0, mutations=1)["lanes"])


def ours(qgca: Path) -> dict[str, Solver]:
    sdp_axes = {"sdp_sweeps": SWEEPS[4:20:2], "sdp_rank": (4, 8, 16, 32)}
    sdp = {"guide": "sdp", "roundings": 0, "sdp_sweeps": 23, "sdp_rank": 16}
    scales = {"link_scale": (1, 2, 3.5, 5, 7.5, 11, 16, 32, "inf")}
    variants: dict[str, tuple[Mapping[str, Sequence[Any]], Setting]] = {
        "sa": ({}, {"method": "sa"}),
        "pt": ({"temperatures": SWEEPS[1:12]}, {"method": "pt", "temperatures": 8}),
        "pt, Houdayer": (
            {"temperatures": SWEEPS[:12]},
            {"method": "pt", "houdayer": "on", "temperatures": 4},
        ),
        "nnn": ({"e": (0.5, 0.6, 0.7, 0.8, 0.9)}, {"method": "nnn", "e": 0.7}),
        "nn, SDP": (scales | sdp_axes, {"method": "nn", "link_scale": 7.5} | sdp),
    }
    return {
        name: Solver(name, partial(run_qgca, qgca), {**SCHEDULE, **axes}, {**USUAL, **start})
        for name, (axes, start) in variants.items()
    }


@cache
def model_of(graph: Graph) -> Any:
    import dimod

    return dimod.BQM.from_ising(dict.fromkeys(range(graph.n), 0), graph.weights)


def runs_of(graph: Graph, energies: Sequence[float], seconds: float) -> Runs:
    successes = sum(energy <= graph.target + 1e-6 for energy in energies)
    mean = sum(energies) / len(energies)
    return Runs(len(energies), int(successes), float(min(energies)), float(mean), float(seconds))


def schedule_of(graph: Graph, setting: Setting) -> Any:
    """A beta for each sweep. A peer returns its last state, not its best, so it gets a quench."""
    hot, cold = betas_of(graph, setting)
    quenched = math.ceil(setting["quench"] * setting["sweeps"])
    slow = setting["sweeps"] - quenched
    if setting["shape"] == "geometric":
        betas = np.geomspace(hot or 0.1 / graph.typical_field, cold, slow)
    else:
        betas = np.linspace(hot, cold, slow)
    return np.append(betas, np.geomspace(30 * cold, cold, quenched, endpoint=False)[::-1])


def run_dwave(graph: Graph, setting: Setting, count: int, seed: int) -> Runs:
    from dwave.samplers import SimulatedAnnealingSampler

    found = SimulatedAnnealingSampler().sample(
        model_of(graph),
        num_reads=count,
        beta_schedule=schedule_of(graph, setting),
        beta_schedule_type="custom",
        seed=seed,
    )
    return runs_of(graph, found.record.energy, found.info["timing"]["sampling_ns"] / 1e9)


def run_openjij(graph: Graph, setting: Setting, count: int, seed: int) -> Runs:
    from openjij import SASampler

    betas = schedule_of(graph, setting)
    steps = np.array_split(betas, min(len(betas), 1000))
    schedule = [[float(step[-1]), len(step)] for step in steps]
    found = SASampler().sample(
        model_of(graph), schedule=schedule, num_reads=count, sparse=True, seed=seed
    )
    return runs_of(graph, found.record.energy, found.info["execution_time"] * count / 1e6)


@cache
def qubo_of(graph: Graph) -> Any:
    weights = np.zeros((graph.n, graph.n))
    for (i, j), weight in graph.weights.items():
        weights[i, j] = weights[j, i] = weight
    return 2 * (weights - np.diag(weights.sum(axis=0)))


def run_tabu(graph: Graph, setting: Setting, count: int, seed: int) -> Runs:
    """Palubeckis's multistart tabu search. A sweep is a step, which looks at every variable."""
    from dwave.samplers.tabu import TabuSearch

    rng = np.random.default_rng(seed)
    qubo, offset = qubo_of(graph), sum(graph.weights.values())
    steps = min(setting["sweeps"], setting["restart"])
    limits = {
        "tenure": min(setting["tenure"], graph.n - 1),
        "timeout": -1,
        "numRestarts": setting["sweeps"] // steps - 1,
        "coeffZFirst": steps,
        "coeffZRestart": steps,
        "lowerBoundZ": 0,
    }
    energies, seconds = [], 0.0
    for _ in range(count):
        start, own_seed = rng.integers(2, size=graph.n), rng.integers(2**32, dtype=np.uint32)
        started = time.thread_time()
        search = TabuSearch(qubo, start, seed=own_seed, **limits)
        seconds += time.thread_time() - started
        bits = np.array(search.bestSolution())
        energies.append(offset + bits @ qubo @ bits)
    return runs_of(graph, energies, seconds)


def peers() -> dict[str, Solver]:
    """Those that are installed."""
    shaped = {**SCHEDULE, "shape": ("linear", "geometric"), "quench": (0, 0.01, 0.03, 0.1, 0.25)}
    linear = {**USUAL, "shape": "linear", "quench": 0.03}
    tabu_axes = {"sweeps": SWEEPS, "tenure": SWEEPS[3:16], "restart": SWEEPS[12::4]}
    tabu_start = {"sweeps": 256, "tenure": 16, "restart": SWEEPS[24]}
    known = (
        ("dwave", Solver("dwave SA", run_dwave, shaped, linear)),
        ("openjij", Solver("OpenJij", run_openjij, shaped, linear)),
        ("dwave", Solver("dwave tabu", run_tabu, tabu_axes, tabu_start)),
    )
    return {solver.name: solver for module, solver in known if importlib.util.find_spec(module)}
