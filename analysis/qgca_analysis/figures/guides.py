"""The guides' correlations and samples."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from ..result import Result
from ..style import BLUE, GREY, VERMILION, plain
from .annealing import grid_points
from .grouping import GUIDE_PARAMETERS, Lines, first, group_title, labelled, parts, rows_of
from .layout import Panel, Topic

BINS = 40


def _correlations(result: Result, guides: pd.DataFrame, axes: Axes) -> None:
    z = rows_of(result["correlations"], guides["first_correlation"], guides["m"])["z"].to_numpy()
    weights = rows_of(result["edges"], guides["first_edge"], guides["m"])["weight"].to_numpy()
    reach = max(1, np.abs(z).max(initial=0))
    edges = np.linspace(-reach, reach, BINS + 1)
    # J = -weight.
    for chosen, label, colour in (
        (weights < 0, "$J > 0$", BLUE),
        (weights > 0, "$J < 0$", VERMILION),
    ):
        if chosen.any():
            shares = 100 * np.histogram(z[chosen], edges)[0] / chosen.sum()
            axes.stairs(shares, edges, fill=True, alpha=0.55, color=colour, label=label)
    axes.set_xlabel("correlation $Z_{ij}$")
    axes.set_ylabel("share of those edges (%)")


def _samples(result: Result, guides: pd.DataFrame, lines: Lines, axes: Axes) -> None:
    has_ratios = guides["mean_ratio"].notna().all()
    column = "ratio" if has_ratios else "energy"
    values = rows_of(result["levels"], guides["first_level"], guides["levels"])[column]
    for part, look in lines.each(guides):
        levels = rows_of(result["levels"], part["first_level"], part["levels"])
        shares = levels["count"] / levels.groupby("guide")["count"].transform("sum") / len(part)
        # Energies come in levels, which bins would split unevenly.
        at_least = (
            shares.groupby(levels[column]).sum().sort_index(ascending=not has_ratios).cumsum()
        )
        worst = values.min() if has_ratios else values.max()
        x, y = [at_least.index[0], *at_least.index, worst], [0, *(100 * at_least), 100]
        axes.step(x, y, where="post", **{**look, "marker": ""})
    axes.set_xlabel("approximation ratio" if has_ratios else "energy")
    axes.set_ylabel("samples at least that good (%)")


def _held_optimum(guides: pd.DataFrame, lines: Lines, axes: Axes) -> None:
    labels = []
    for place, (part, look) in enumerate(lines.each(guides)):
        bar = axes.barh(place, 100 * part["held_optimum"].mean(), 0.6, color=look["color"])
        axes.bar_label(bar, [f"{part['held_optimum'].sum():.0f}/{len(part)}"], padding=2, size=7)
        labels.append(plain(first(part, "label"), 20))
    axes.set_yticks(range(len(labels)), labels, size=7)
    axes.invert_yaxis()
    axes.grid(visible=False, axis="y")
    axes.set_xlim(0, 120)
    axes.set_xticks([0, 50, 100])
    axes.set_xlabel("held an optimum (%)")
    axes.set_ylabel("guide")


def _timed_rounding(points: pd.DataFrame, lines: Lines, axes: Axes) -> None:
    for part, look in lines.each(points):
        solved = part.assign(annealed=part["successes"] > 0).groupby("n")
        for column, how, colour in (
            ("annealed", "mutations", look["color"]),
            ("timed_held_optimum", "rounding", GREY),
        ):
            shares = 100 * solved[column].mean()
            changed = {"label": f"{look['label']}: {how}", "color": colour}
            axes.plot(shares.index, shares, clip_on=False, in_layout=False, **{**look, **changed})
    axes.set_ylim(0, 100)
    axes.set_xlabel("nodes $n$")
    axes.set_ylabel("instances solved (%)")


def _timed_topic(result: Result) -> Topic:
    points = labelled(
        result.points.dropna(subset="timed_held_optimum"),
        "name",
        ["mutations", "sweeps", "link_scale"],
    )
    return Topic(
        "rounding",
        "Rounding at equal time",
        "Instances on which a point's mutations reached the reference, and on which "
        "Goemans-Williamson rounding did in the same CPU time.",
        [
            Panel(
                first(family, "generate") or "files",
                partial(_timed_rounding, family, Lines(points)),
            )
            for family in parts(points, "generate", "degree")
        ],
    )


def topics(result: Result) -> Iterator[Topic]:
    tuned = set(result.points["guide_row"].dropna()) - set(grid_points(result)["guide_row"])
    guides = labelled(
        result.guides.drop(index=[int(row) for row in tuned]), "guide", GUIDE_PARAMETERS
    )
    lines = Lines(guides)
    yield _timed_topic(result)
    yield Topic(
        "correlations",
        "Correlations by the sign of the coupling",
        "Over all the edges of a group's instances. A correlation whose sign opposes its "
        "coupling's marks an edge that the guide expects to be frustrated.",
        [
            Panel(
                f"{group_title(part)}\n{first(part, 'label')}", partial(_correlations, result, part)
            )
            for part in parts(guides, "group", "n", "label")
        ],
    )
    panels = []
    for group in parts(guides[guides["levels"] > 0], "group", "n"):
        panels.append(Panel(group_title(group), partial(_samples, result, group, lines)))
        panels.append(Panel(group_title(group), partial(_held_optimum, group, lines)))
    yield Topic(
        "sample-quality",
        "Quality of the guides' samples",
        "Thermal states, roundings of the SDP or a file's states, with each instance weighted "
        "equally; and the instances for which they reached the reference energy.",
        panels,
        columns=2,
    )
