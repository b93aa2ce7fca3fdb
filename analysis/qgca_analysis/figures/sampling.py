"""The Markov chains."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from ..result import Result
from .grouping import GUIDE_PARAMETERS, Lines, first, group_title, labelled, parts, rows_of
from .layout import Panel, Topic, tick_at

OBSERVABLES = {"energy": "$E$", "abs_magnetization": "$|m|$"}
MOST_BINS = 81


def _autocorrelations(
    result: Result, points: pd.DataFrame, lines: Lines, observable: str, axes: Axes
) -> None:
    axes.axhline(0, color="k", linewidth=0.6)
    for place, (part, look) in enumerate(lines.each(points)):
        shared_lags = part["lags"].clip(upper=part["lags"].min())
        rows = rows_of(result["autocorrelations"], part["first_lag"], shared_lags)
        means = rows[rows["lag"] > 0].groupby("lag")[observable].mean()
        axes.plot(means.index, means, markevery=(3 * place % 16, 16), **look)  # staggered
    if points["lags"].max() > 1:
        axes.set_xscale("log")
    axes.set_xlabel("lag (steps)")
    axes.set_ylabel(f"autocorrelation of {OBSERVABLES[observable]}")


def _magnetizations(result: Result, points: pd.DataFrame, lines: Lines, axes: Axes) -> None:
    n = first(points, "n")
    table = result["magnetizations"]
    reach = (
        rows_of(table, points["first_magnetization"], points["magnetizations"])["spin_sum"]
        .abs()
        .max()
    )
    # Sums are two apart. Bins hold equally many of them, and mirror each other.
    per_bin = (reach // MOST_BINS) // 2 * 2 + 1
    half = np.arange(0 if n % 2 else per_bin, reach + 2 * per_bin + 1, 2 * per_bin)
    edges = np.union1d(-half, half)
    for part, look in lines.each(points):
        rows = rows_of(table, part["first_magnetization"], part["magnetizations"])
        steps = np.repeat(part["steps"].to_numpy(), part["magnetizations"].to_numpy())
        shares = np.histogram(rows["spin_sum"], edges, weights=rows["count"] / steps)[0]
        del look["marker"]
        axes.stairs(100 * shares / len(part), edges / n, linewidth=1.2, **look)
    axes.set_xlabel("magnetisation $m$")
    axes.set_ylabel("share of steps (%)")


def _against_size(points: pd.DataFrame, lines: Lines, axes: Axes) -> None:
    for part, look in lines.each(points):
        sweeps = (
            (part["tau_energy"] * part["mean_step_cost"] / part["n"]).groupby(part["n"]).median()
        )
        axes.plot(sweeps.index, sweeps.where(np.isfinite(sweeps)), **look)
    axes.set_xscale("log")
    if (points["status_energy"] == "ok").any():
        axes.set_yscale("log")
    tick_at(axes, list(points["n"].unique()))
    axes.set_xlabel("nodes $n$")
    axes.set_ylabel(r"median $\tau(E)$ (sweeps)")


def sampled_points(result: Result) -> pd.DataFrame:
    varied = [
        "method",
        *GUIDE_PARAMETERS,
        "link_scale",
        "p_single",
        "p_global",
        "sweeps",
        "burn_in",
    ]
    return labelled(result.sample_points, "name", varied)


def topics(result: Result) -> Iterator[Topic]:
    if result.sample_points.empty:
        return
    points = sampled_points(result)
    lines = Lines(points)
    groups = [
        (f"{group_title(group)}, β = {first(group, 'beta'):g}", group)
        for group in parts(points, "group", "n", "beta")
    ]
    yield Topic(
        "mixing",
        "Autocorrelation time against size",
        "The energy's, in units of n iterations. Flagged points count as infinite.",
        [
            Panel(
                f"{group_title(part).rpartition(',')[0]}, β = {first(part, 'beta'):g}",
                partial(_against_size, part, lines),
            )
            for part in parts(points, "generate", "degree", "weights", "beta")
            if part["n"].nunique() > 1
        ],
    )
    yield Topic(
        "autocorrelations",
        "Autocorrelation functions",
        "Means over the instances, each with its chains together. A curve that levels off above 0 "
        "has chains that disagree, or are frozen. Methods' steps differ in cost.",
        [
            Panel(title, partial(_autocorrelations, result, group, lines, observable))
            for title, group in groups
            for observable in OBSERVABLES
        ],
        columns=2,
    )
    yield Topic(
        "magnetizations",
        "Magnetisation histograms",
        "Means over the instances. The exact distribution is symmetric, whatever the method.",
        [Panel(title, partial(_magnetizations, result, group, lines)) for title, group in groups],
    )
