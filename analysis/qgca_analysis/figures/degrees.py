"""Differences in success between methods, against the degree of regular graphs."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial

import pandas as pd
from matplotlib.axes import Axes

from ..result import Result
from .annealing import grid_points, telling_budget
from .grouping import Lines, first, labelled, parts
from .layout import Panel, Topic, tick_at

Pair = tuple[pd.DataFrame, pd.DataFrame]


def _best_at_each_degree(part: pd.DataFrame) -> pd.Series[float]:
    means = part.groupby(["degree", "setting"])["percent"].transform("mean")
    best = part.loc[means.groupby(part["degree"]).idxmax(), ["degree", "setting"]]
    return part.merge(best).groupby(["degree", "instance"])["percent"].mean()


def _differences(pairs: list[Pair], lines: Lines, rival: str, axes: Axes) -> None:
    axes.axhline(0, color="k", linewidth=0.6)
    for own, other in pairs:
        gains = (_best_at_each_degree(own) - _best_at_each_degree(other)).groupby(level="degree")
        means = gains.mean()
        axes.errorbar(means.index, means, gains.sem().fillna(0), capsize=2, **lines.look(own))
    tick_at(axes, list(pairs[0][0]["degree"].unique()), most=10)
    axes.set_xlabel("degree")
    axes.set_ylabel(f"gain over {rival} (points)")


def _is_annealer(_: pd.DataFrame, other: pd.DataFrame) -> bool:
    return bool(first(other, "method") == "sa")


def _is_unguided_twin(own: pd.DataFrame, other: pd.DataFrame) -> bool:
    is_twin = first(other, "method") == first(own, "method")
    return bool(is_twin and first(other, "guide") == "couplings" != first(own, "guide"))


def _pairs(
    series: list[pd.DataFrame], is_rival: Callable[[pd.DataFrame, pd.DataFrame], bool]
) -> list[Pair]:
    rivals = [
        (own, next((other for other in series if is_rival(own, other)), own)) for own in series
    ]
    return [(own, other) for own, other in rivals if other is not own]


def _panels(points: pd.DataFrame, lines: Lines) -> Iterator[Panel]:
    # Methods are compared at one budget, which as many of them as possible must have.
    sharing = points.groupby("sweeps")["label"].transform("nunique")
    points = telling_budget(points[sharing == sharing.max()])
    series = list(parts(points, "label"))
    rivals = {
        "SA": _pairs(series, _is_annealer),
        "the couplings": _pairs(series, _is_unguided_twin),
    }
    if not any(rivals.values()):
        rivals = {"the first entry": _pairs(series, lambda _, __: True)}
    title = (
        f"n = {first(points, 'n')}, {first(points, 'weights')}, {first(points, 'sweeps')} sweeps"
    )
    for rival, pairs in rivals.items():
        if pairs:
            yield Panel(title, partial(_differences, pairs, lines, rival))


def topics(result: Result) -> Iterator[Topic]:
    points = labelled(grid_points(result), "label", ["depth"])
    regular = points[points["generate"] == "regular"]
    lines = Lines(points)
    families = [part for part in parts(regular, "n", "weights") if part["degree"].nunique() > 1]
    yield Topic(
        "degree",
        "Gains against degree",
        "Differences in success, in percentage points, between best settings on the same "
        "instances. Bars are standard errors over the instances.",
        [panel for family in families for panel in _panels(family, lines)],
        columns=2,
    )
