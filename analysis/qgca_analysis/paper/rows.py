"""A row of the table, and picking its data from a result."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import pandas as pd

from .estimates import Estimate, mean


class NotRunError(Exception):
    """The study was run without what a claim needs."""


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


def gain(text: str, measure: Callable[[], pd.Series[float]]) -> Claim:
    """The paper says that the mean of these differences in success is positive."""
    return Claim(f"{text}, points", "> 0", lambda: mean(measure()), lambda ours: ours.exceeds(0))


def tie(text: str, measure: Callable[[], pd.Series[float]]) -> Claim:
    return Claim(f"{text}, points", "≈ 0", lambda: mean(measure()), lambda ours: ours.holds(0, 1))


def factor(text: str, measure: Callable[[], Estimate]) -> Claim:
    return Claim(text, "> 1", measure, lambda ours: ours.exceeds(1), digits=2)


def where(table: pd.DataFrame, **values: object) -> pd.DataFrame:
    for name, value in values.items():
        table = table[table[name] == value]
    if table.empty:
        raise NotRunError
    return table


def success(points: pd.DataFrame, **values: object) -> pd.Series[float]:
    """Per cent on each instance, at the setting with the best mean."""
    rates = where(points, **values).pivot_table("success_rate", "instance", "setting")
    return pd.Series(100 * rates[rates.mean().idxmax()].to_numpy())


def iterations(points: pd.DataFrame, **values: object) -> pd.Series[float]:
    """The TTS of each instance, at the setting with the best median."""
    chosen = where(points, **values)
    best = chosen.groupby("setting")["tts_iterations"].median().idxmin()
    return where(chosen, setting=best)["tts_iterations"]
