"""Picking a finding's data from a result."""

from __future__ import annotations

import numpy as np
import pandas as pd

from ..figures.grouping import rows_of
from ..result import Result
from .estimates import Estimate, NotRunError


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


def fitted(result: Result, table: str, column: str, **values: object) -> Estimate:
    """A figure of the stored fit. One that is only a bound counts as not run."""
    if table not in result:
        raise NotRunError
    row = where(result[table], quantile=0.5, **values).iloc[0]
    value, low, high = (row[column + end] for end in ("", "_low", "_high"))
    is_ratio = column.endswith("speedup")
    if not np.isfinite(value) or (is_ratio and value == 0):
        raise NotRunError
    instances = where(result["fit/sizes"], **values)["instances"].min()
    return Estimate(value, low, high, instances, is_ratio)


def autocorrelation(result: Result, lag: int, **values: object) -> pd.Series[float]:
    """Of the energy, on each instance."""
    points = where(result.sample_points, **values)
    rows = rows_of(result["autocorrelations"], points["first_lag"], points["lags"])
    return pd.Series(where(rows, lag=lag)["energy"].to_numpy())
