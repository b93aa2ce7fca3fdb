"""Times to solution, and a search for the setting that gives a solver its shortest."""

import itertools
import math
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from graphs import Graph
from programs import repeats_to_solve
from solvers import Runs, Setting, Solver

seeds = itertools.count(1)

WARM_SECONDS = 0.02  # shorter launches would time the first use of code and memory


@dataclass
class Tally:
    runs: int = 0
    successes: int = 0
    seconds: float = 0
    launches: int = 0
    guide_seconds: float = 0
    lanes: int = 1

    def add(self, more: Runs) -> None:
        self.runs += more.count
        self.successes += more.successes
        self.seconds += more.seconds
        self.launches += 1
        self.guide_seconds += more.guide_seconds
        self.lanes = more.lanes

    @property
    def run_seconds(self) -> float:
        """Each run is charged for a guide of its own, so a poor guide cannot spoil them all."""
        return self.seconds / self.runs + self.guide_seconds / self.launches

    def has(self, successes: int, launches: int) -> bool:
        """A rate near 1 is known by its failures."""
        has_failures = 5 * (self.runs - self.successes) >= successes or self.runs >= 5 * successes
        is_warm = self.seconds > WARM_SECONDS
        return (
            self.successes >= successes and self.launches >= launches and has_failures and is_warm
        )

    def time_with(self, successes: float) -> float:
        repeats = repeats_to_solve(successes / self.runs)
        return self.run_seconds * max(repeats, self.lanes)  # idle lanes cost the same

    @property
    def tts(self) -> float:
        return self.time_with(self.successes)


def measured(
    solver: Solver, graphs: Sequence[Graph], setting: Setting, is_enough: Callable[[Tally], bool]
) -> Tally:
    """The graphs take turns, in ever longer launches."""
    tally = Tally()
    for graph in itertools.cycle(graphs):
        count = 1 + tally.runs // (2 * len(graphs))
        tally.add(
            solver.run(graph, setting, min(count, 8) if tally.guide_seconds else count, next(seeds))
        )
        if is_enough(tally):
            break
    return tally


def settled(solver: Solver, graph: Graph, setting: Setting, seconds: float) -> Tally:
    """With fresh seeds, since the winner of a search was partly lucky."""

    def is_enough(tally: Tally) -> bool:
        return tally.has(200, launches=5) or tally.seconds > seconds

    return measured(solver, [graph], setting, is_enough)


class Search:
    """Steps along each axis in turn, for as long as that helps."""

    def __init__(
        self, solver: Solver, graphs: Sequence[Graph], start: Setting, seconds: float
    ) -> None:
        self.solver, self.graphs = solver, graphs
        self.deadline = time.monotonic() + seconds
        self.trial_seconds = seconds / 10
        self.best, self.best_tts = start, math.inf
        self.tried: set[str] = set()

    def improves(self, setting: Setting) -> bool:
        if str(setting) in self.tried or time.monotonic() > self.deadline:
            return False
        self.tried.add(str(setting))
        end = time.monotonic() + self.trial_seconds

        def is_enough(tally: Tally) -> bool:
            hopeful = tally.successes + 2 * math.sqrt(tally.successes) + 2
            is_known = tally.has(40, launches=len(self.graphs))
            is_worse = tally.time_with(hopeful) > self.best_tts and tally.has(0, launches=1)
            return is_known or is_worse or time.monotonic() > end

        tts = measured(self.solver, self.graphs, setting, is_enough).tts
        if tts >= self.best_tts:
            return False
        self.best, self.best_tts = setting, tts
        return True

    def stepped(self, axis: str, step: int) -> Setting:
        values = self.solver.axes[axis]
        place = min(max(values.index(self.best[axis]) + step, 0), len(values) - 1)
        return {**self.best, axis: values[place]}

    def lengthen_until_solved(self) -> None:
        def is_enough(tally: Tally) -> bool:
            return tally.successes > 0 or tally.seconds > self.trial_seconds / 4

        while True:
            tally = measured(self.solver, self.graphs, self.best, is_enough)
            if tally.successes > 0 or tally.launches <= 2:
                return
            self.best = self.stepped("sweeps", 2)

    def run(self) -> Setting:
        self.lengthen_until_solved()
        self.improves(self.best)
        moves = [("sweeps", 3), ("sweeps", -3)]
        moves += [(axis, step) for axis in self.solver.axes for step in (1, -1)]
        before = None
        while before != self.best:
            before = self.best
            for axis, step in moves:
                while self.improves(self.stepped(axis, step)):
                    pass
        return self.best
