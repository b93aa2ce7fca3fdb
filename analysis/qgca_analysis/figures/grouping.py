"""Cutting tables into panels and lines."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
import pandas as pd

from ..style import Series, looks_of

GUIDE_PARAMETERS = (
    "guide",
    "beta_s",
    "thermal_samples",
    "thermal_burn_in",
    "thermal_spacing",
    "sdp_rank",
    "sdp_sweeps",
    "depth",
    "angles",
    "gammas",
    "betas",
    "guide_file",
)


def parts(table: pd.DataFrame, *keys: str) -> Iterator[pd.DataFrame]:
    """The rows that agree in the keys, in the study's order."""
    if not table.empty:
        yield from (part for _, part in table.groupby(list(keys), sort=False, dropna=False))


def first(table: pd.DataFrame, column: str) -> Any:
    return table[column].iloc[0]


def group_title(table: pd.DataFrame) -> str:
    ensemble, size = first(table, "generate"), f"n = {first(table, 'n')}"
    if not ensemble:
        return f"{first(table, 'group')}, {size}"
    words = re.split("(?<!_p)_", first(table, "group"))  # p_f22 is one word
    told = [word for word in words if not word.startswith(("n=", "side=", "seed="))]
    return f"{' '.join(told)}, {size}"


def labelled(table: pd.DataFrame, stem: str, parameters: Sequence[str]) -> pd.DataFrame:
    """Add a `label`: the stem, and those of the parameters that vary under it."""
    labels = table[stem].astype(object)
    for part in parts(table, stem):
        for name in parameters:
            if name != stem and part[name].nunique(dropna=False) > 1:
                told = {value: _told(name, value) for value in part[name].dropna().unique()}
                labels.loc[part.index] += part[name].map(told).fillna("").astype(object)
    return table.assign(label=labels)


def _told(name: str, value: Any) -> str:
    if not isinstance(value, str):
        return f", {name}={value:g}"
    if name in ("method", "guide"):
        return value and f", {value}"
    return value and f", {name}={value}"


class Lines:
    """Gives each label of a table its look, the same in every panel."""

    def __init__(self, table: pd.DataFrame) -> None:
        looks = looks_of(self._series(part) for part in parts(table, "label"))
        self._by_label = {series.label: look for series, look in looks.items()}

    @staticmethod
    def _series(part: pd.DataFrame) -> Series:
        method = first(part, "method") if "method" in part else ""
        return Series(first(part, "label"), method, first(part, "guide"))

    def look(self, part: pd.DataFrame, **changes: Any) -> dict[str, Any]:
        return {**self._by_label[first(part, "label")], **changes}

    def each(self, table: pd.DataFrame) -> Iterator[tuple[pd.DataFrame, dict[str, Any]]]:
        return ((part, self.look(part)) for part in parts(table, "label"))


def best_over_settings(
    points: pd.DataFrame, keys: Sequence[str], value: str, over_instances: str, pick: str
) -> pd.Series[float]:
    """For each value of the keys, the best setting's mean or median over the instances."""
    of_setting = points.groupby([*keys, "setting"])[value].agg(over_instances)
    best: pd.Series[float] = of_setting.groupby(level=list(keys)).agg(pick)
    return best


def rows_of(table: pd.DataFrame, firsts: pd.Series[Any], counts: pd.Series[Any]) -> pd.DataFrame:
    """The runs of rows that another table points to, one after another."""
    runs = [np.arange(int(start), int(start + count)) for start, count in zip(firsts, counts)]
    return table.iloc[np.concatenate(runs)].reset_index(drop=True)
