"""Figures with 95 % intervals, and the rules that turn them into verdicts."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

RESAMPLES = 2000
Z = 1.96


class NotRunError(Exception):
    """The study was run without what a claim needs."""


@dataclass(frozen=True)
class Estimate:
    value: float
    low: float
    high: float
    flags: str = ""

    def told(self, digits: int) -> str:
        value, low, high = (
            f"{round(number, digits) + 0.0:.{digits}f}".replace("-", "\N{MINUS SIGN}").replace(
                "inf", "∞"
            )
            for number in (self.value, self.low, self.high)
        )
        return f"{value} [{low}, {high}] {self.flags}".strip()

    def holds(self, figure: float, rounding: float = 0) -> str:
        if not self.low - rounding <= figure <= self.high + rounding:
            return "no"
        return "yes" if np.isfinite(self.high - self.low) else "unclear"

    def is_within(self, margin: float) -> str:
        if self.low > margin or self.high < -margin:
            return "no"
        return "yes" if max(-self.low, self.high) <= margin else "unclear"

    def exceeds(self, figure: float) -> str:
        return "yes" if self.low > figure else "no" if self.high <= figure else "unclear"


def resampled(statistic: Callable[..., Any], *columns: pd.Series[float]) -> Estimate:
    """A bootstrap over instances. The columns have a value for each, in the same order."""
    arrays = [column.to_numpy() for column in columns]
    if any(column.isna().any() for column in columns):
        raise NotRunError
    picks = np.random.default_rng(1).integers(len(arrays[0]), size=(RESAMPLES, len(arrays[0])))
    with np.errstate(invalid="ignore"):
        values = np.array([statistic(*(array[pick] for array in arrays)) for pick in picks])
        value = statistic(*arrays)
    # A ratio of two infinite times could be anything.
    low = np.quantile(np.where(np.isnan(values), 0, values), 0.025, method="lower")
    high = np.quantile(np.where(np.isnan(values), np.inf, values), 0.975, method="higher")
    return Estimate(value, low, high)


def mean(values: pd.Series[float]) -> Estimate:
    return resampled(np.mean, values)


def median_ratio(above: pd.Series[float], below: pd.Series[float]) -> Estimate:
    return resampled(lambda a, b: np.median(a) / np.median(b), above, below)


def out_of_ten(happened: pd.Series[float]) -> Estimate:
    """Wilson's interval."""
    if happened.isna().any():
        raise NotRunError
    count, share = len(happened), float(happened.mean())
    centre = (count * share + Z**2 / 2) / (count + Z**2)
    reach = Z * (count * share * (1 - share) + Z**2 / 4) ** 0.5 / (count + Z**2)
    return Estimate(10 * share, 10 * max(centre - reach, 0), 10 * min(centre + reach, 1))
