"""Times to solution of tuned solvers, and the best cuts in a minute."""

import math
import statistics
import sys
from collections.abc import Mapping, Sequence

from graphs import Graph
from programs import Table, rounded
from solvers import Setting, Solver
from tuning import Search, seeds, settled

GUIDED = ("nnn", "nn, SDP")


def tuned_times(
    solvers: Mapping[str, Solver],
    graphs: Sequence[Graph],
    seconds: float,
    tuned: dict[str, Setting],
) -> dict[str, float]:
    """Each solver's median over the graphs. It has `seconds` to tune, and again to be timed.

    It starts from its setting in `tuned`, if it has one, and leaves the new one there.
    """
    times: dict[str, float] = {}
    for name, solver in solvers.items():
        start = tuned.get(name, solver.start)
        if solver.is_annealing_peer and name not in tuned:  # a faster annealer has a head start
            learnt = tuned.get("dwave SA", tuned["sa"])
            start = {key: learnt.get(key, value) for key, value in start.items()}
        tuned[name] = Search(solver, graphs, start, seconds).run()
        tallies = [settled(solver, graph, tuned[name], seconds / len(graphs)) for graph in graphs]
        times[name] = statistics.median(tally.tts for tally in tallies)
        if math.isinf(times[name]):  # a negative time is a bound, from the rule of three
            times[name] = -statistics.median(
                tally.time_with(tally.successes + 3) for tally in tallies
            )
        counts = f"{sum(t.successes for t in tallies)} of {sum(t.runs for t in tallies)}"
        print(f"{graphs[0].name}, {name}: {counts} with {tuned[name]}", file=sys.stderr)
    return times


def milliseconds(seconds: float) -> str:
    return "> " * (seconds < 0) + rounded(1000 * abs(seconds))


def lead(times: Mapping[str, float], ours: Sequence[str], theirs: Sequence[str]) -> float:
    """Of our fastest over theirs. A bound counts for them, and not for us."""
    fastest = min((times[name] for name in ours if times[name] > 0), default=math.inf)
    return min((abs(times[name]) for name in theirs if name in times), default=math.nan) / fastest


def race_on_tiles(
    ours: Mapping[str, Solver],
    peers: Mapping[str, Solver],
    sizes: Sequence[Sequence[Graph]],
    seconds: float,
) -> list[str]:
    solvers = {**ours, **{name: peer for name, peer in peers.items() if peer.is_annealing_peer}}
    table = Table("Time to solution on tiles, ms", "instances", *solvers, "guided against dwave SA")
    tuned: dict[str, Setting] = {}
    for graphs in sizes:
        times = tuned_times(solvers, graphs, seconds / 2, tuned)
        ratio = lead(times, GUIDED, ["dwave SA"])
        table.row(graphs[0].name, *map(milliseconds, times.values()), f"{ratio:.0f}")
        if graphs is sizes[0]:
            table.expect(graphs[0].name, ratio, at_least=30)
    return table.missed


def race_on_files(
    ours: Mapping[str, Solver], peers: Mapping[str, Solver], graphs: Sequence[Graph], seconds: float
) -> list[str]:
    solvers = {**ours, **peers}
    table = Table("Time to solution, ms", "graph", *solvers, "against the fastest peer")
    for graph in graphs:
        times = tuned_times(solvers, [graph], seconds * graph.n / 3600, tuned={})
        ratio = lead(times, list(ours), list(peers))
        is_bound = min((times[name] for name in peers), key=abs, default=0) < 0
        table.row(graph.name, *map(milliseconds, times.values()), "> " * is_bound + f"{ratio:.1f}")
        table.expect(graph.name, ratio, at_least=10)
    return table.missed


def lasting(solver: Solver, graph: Graph, setting: Setting, seconds: float) -> Setting:
    """The setting, with as many sweeps as fill that time."""
    setting = {**setting, "sweeps": 64}
    while True:
        taken = solver.run(graph, setting, 1, next(seeds)).seconds
        if taken > seconds / 20:
            return {**setting, "sweeps": max(1, int(setting["sweeps"] * seconds / taken))}
        setting = {**setting, "sweeps": 4 * setting["sweeps"]}


def best_schedule(annealer: Solver, graph: Graph, seconds: float) -> Setting:
    """By the mean energy of short runs."""
    ends = [{"hot": hot, "cold": cold} for hot in (0.6, 1.2, 2.2) for cold in (6, 8.5, 12, 17)]
    short = lasting(annealer, graph, annealer.start, seconds / len(ends))
    return min(
        ends, key=lambda end: annealer.run(graph, {**short, **end}, 1, next(seeds)).mean_energy
    )


def best_cuts(solvers: Mapping[str, Solver], graphs: Sequence[Graph], seconds: float) -> list[str]:
    table = Table(
        f"Best cut of one run of about {seconds:g} s (seconds taken)",
        "graph",
        "best known",
        *solvers,
    )
    for graph in graphs:
        ends = best_schedule(solvers["sa"], graph, seconds / 3)
        cells = []
        for solver in solvers.values():
            runs = solver.run(
                graph, lasting(solver, graph, {**solver.start, **ends}, seconds), 1, next(seeds)
            )
            cells.append(f"{graph.cut_at(runs.best_energy):,.0f} ({runs.seconds:.0f})")
        table.row(graph.name, f"{graph.best_cut:,.0f}", *cells)
    return table.missed
