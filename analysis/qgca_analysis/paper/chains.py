"""Claims on the Markov chains."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

import numpy as np
import pandas as pd

from ..figures.grouping import rows_of
from ..result import Result
from .estimates import Estimate, mean, median_ratio
from .rows import Claim, factor, figure, where

CHAINS: dict[str, dict[str, object]] = {
    "single": {"name": "single"},
    "uniform": {"name": "uniform"},
    "depth 1": {"name": "cluster", "depth": 1},
    "depth 3": {"name": "cluster", "depth": 3},
}
ACCEPTANCES = {3: ("5.15", "5.03", "5.79", "6.07"), 27: ("6.99", "5.17", "7.21", "8.00")}


def _asymmetry(result: Result, points: pd.DataFrame) -> Estimate:
    rows = rows_of(
        result["magnetizations"], points["first_magnetization"], points["magnetizations"]
    )
    owners = np.repeat(np.arange(len(points)), points["magnetizations"].to_numpy(dtype=int))
    excess = (rows["count"] * np.sign(rows["spin_sum"])).groupby(owners).sum()
    return mean(100 * excess / points["steps"].to_numpy())


def sampler(degree: int, result: Result) -> Iterator[Claim]:
    def points(chain: str) -> pd.DataFrame:
        return where(result.sample_points, degree=degree, **CHAINS[chain])

    def acceptance(chain: str) -> Estimate:
        return mean(100 * points(chain)["acceptance"])

    def faster(slow: str, fast: str) -> Estimate:
        """A flagged time is anywhere from the one that was seen to infinity."""
        seen, true = "tau_seen_energy", "tau_energy"
        above, below = points(slow), points(fast)
        return Estimate(
            median_ratio(above[seen], below[seen]).value,
            median_ratio(above[seen], below[true]).low,
            median_ratio(above[true], below[seen]).high,
        )

    at = f"Degree {degree}:"
    for chain, percent in zip(CHAINS, ACCEPTANCES[degree]):
        yield figure(f"{at} acceptance, {chain}, %", percent, partial(acceptance, chain), digits=2)
    for slow, fast in (("single", "depth 1"), ("uniform", "depth 1"), ("depth 1", "depth 3")):
        yield factor(f"{at} τ(E), {slow} / {fast}", partial(faster, slow, fast))
    if degree == 27:
        yield Claim(
            f"{at} m > 0 over m < 0, points",
            "≠ 0",
            lambda: _asymmetry(result, points("depth 1")),
            lambda ours: "no" if ours.holds(0) == "yes" else "yes",
            digits=3,
        )
