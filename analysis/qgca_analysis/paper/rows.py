"""A row of the table, and picking its data from a result."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import pandas as pd

from ..result import Result
from .estimates import Estimate, NotRunError, mean

TIE_POINTS = 5


@dataclass(frozen=True)
class Claim:
    text: str
    paper: str
    measure: Callable[[], Estimate]
    verdict: Callable[[Estimate], str]
    digits: int = 1


def figure(text: str, paper: str, measure: Callable[[], Estimate], digits: int = 1) -> Claim:
    """The paper prints a number, which is rounded."""
    rounding = 0.5 * 10 ** -len(paper.partition(".")[2])
    return Claim(text, paper, measure, lambda ours: ours.holds(float(paper), rounding), digits)


def at_least(text: str, paper: str, measure: Callable[[], Estimate]) -> Claim:
    return Claim(
        text, f"≥ {paper}", measure, lambda ours: "yes" if ours.high >= float(paper) else "no"
    )


def gain(text: str, measure: Callable[[], pd.Series[float]]) -> Claim:
    """The paper says that the mean of these differences in success is positive."""
    return Claim(f"{text}, points", "> 0", lambda: mean(measure()), lambda ours: ours.exceeds(0))


def tie(text: str, measure: Callable[[], pd.Series[float]]) -> Claim:
    return Claim(
        f"{text}, points", "≈ 0", lambda: mean(measure()), lambda ours: ours.is_within(TIE_POINTS)
    )


def factor(text: str, measure: Callable[[], Estimate]) -> Claim:
    return Claim(text, "> 1", measure, lambda ours: ours.exceeds(1), digits=2)


def where(table: pd.DataFrame, **values: object) -> pd.DataFrame:
    for name, value in values.items():
        table = table[table[name] == value]
    if table.empty:
        raise NotRunError
    return table


def with_halves(result: Result) -> pd.DataFrame:
    """The points, with the success rates of their even and of their odd mutations."""
    points, runs = result.points, result["mutations"]
    owners = runs["point"].to_numpy()
    reference = points["reference_energy"].to_numpy()[owners]
    reached = runs["best_energy"] <= reference + 1e-9 * np.abs(reference)
    is_odd = (np.arange(len(runs)) - points["first_mutation"].to_numpy()[owners]) % 2 == 1
    return points.assign(
        even=reached[~is_odd].groupby(owners[~is_odd]).mean(),
        odd=reached[is_odd].groupby(owners[is_odd]).mean(),
    )


def _by_setting(points: pd.DataFrame, values: pd.Series[float]) -> pd.DataFrame:
    return values.set_axis(pd.MultiIndex.from_frame(points[["instance", "setting"]])).unstack()


def success(points: pd.DataFrame, **values: object) -> pd.Series[float]:
    """Per cent on each instance. Each half of the mutations picks the setting for the other, or a
    method with more settings would gain by luck."""
    chosen = where(points, **values)
    even, odd = (_by_setting(chosen, chosen[half]) for half in ("even", "odd"))
    return pd.Series(50 * (odd[even.mean().idxmax()] + even[odd.mean().idxmax()]).to_numpy())


def iterations(result: Result, **values: object) -> pd.Series[float]:
    """The TTS of each instance likewise, as the geometric mean over the halves."""
    if "fit/points" not in result or "odd_tts_iterations" not in result["fit/points"]:
        raise NotRunError
    fitted = where(result["fit/points"], file=0).set_index("point")
    chosen = where(result.points, **values)
    even, odd = (
        _by_setting(chosen, fitted[f"{half}_tts_iterations"][chosen.index])
        for half in ("even", "odd")
    )
    return pd.Series(
        np.sqrt((odd[even.median().idxmin()] * even[odd.median().idxmin()]).to_numpy())
    )
