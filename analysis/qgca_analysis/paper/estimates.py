"""Our figures with their 95 % intervals, and the rules that set them against the paper's."""

from __future__ import annotations

import math
from dataclasses import dataclass

import pandas as pd

PAPER_INSTANCES = 10
AGREES, DIFFERS, CHANCE = "agrees", "differs", "could be chance"


class NotRunError(Exception):
    """The study was run without what a finding needs."""


@dataclass(frozen=True)
class Estimate:
    value: float
    low: float
    high: float
    instances: int
    is_ratio: bool = False

    def range_of_paper(self) -> tuple[float, float]:
        """Where 95 % of studies of the paper's size would fall, allowing for our own error too."""
        factor = math.sqrt(1 + self.instances / PAPER_INSTANCES)
        low, high = (
            self.value * (end / self.value) ** factor
            if self.is_ratio
            else self.value + factor * (end - self.value)
            for end in (self.low, self.high)
        )
        return low, high

    def against_figure(self, figure: float, rounding: float) -> str:
        low, high = self.range_of_paper()
        return AGREES if low - rounding <= figure <= high + rounding else DIFFERS

    def against_gain(self) -> str:
        """The paper says that a difference is positive, or that a ratio is above 1."""
        none = 1 if self.is_ratio else 0
        if self.low > none:
            return AGREES
        return DIFFERS if self.range_of_paper()[1] <= none else CHANCE


def _students_t(freedom: int) -> float:
    """Its 97.5 % point, by Abramowitz and Stegun's 26.7.5."""
    return 1.95996 + 2.3723 / freedom + 2.8225 / freedom**2 + 2.5558 / freedom**3


def mean(values: pd.Series[float]) -> Estimate:
    """Of a value for each instance."""
    if len(values) < 2 or values.isna().any():
        raise NotRunError
    centre = values.mean()
    reach = _students_t(len(values) - 1) * values.std() / math.sqrt(len(values))
    return Estimate(centre, centre - reach, centre + reach, len(values))
