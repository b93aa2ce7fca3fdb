"""The paper's studies, shrunk, and the table of its claims."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from qgca_analysis import load
from qgca_analysis.paper.cli import STUDIES, main
from qgca_analysis.paper.estimates import mean, median_ratio, out_of_ten
from qgca_analysis.paper.rows import iterations, success, with_halves

ROOT = Path(__file__).resolve().parents[2]
TINY = ("count=2", "mutations=2", "link_scale=6", "e=0.7", "sweeps=50", "thermal_burn_in=1")
SIZES = ("n=12", "degree=3", "depth=1", "side=4,6,10", "reference_sweeps=9")


def test_intervals_match_closed_forms():
    values = pd.Series(np.random.default_rng(0).normal(size=400))
    ours = mean(values)
    assert ours.value == pytest.approx(values.mean())
    assert ours.high - ours.low == pytest.approx(2 * 1.96 * values.sem(), rel=0.06)
    assert (ours.exceeds(-1), ours.exceeds(ours.value), ours.exceeds(1)) == ("yes", "unclear", "no")
    assert (ours.holds(ours.value), ours.holds(1), ours.holds(1, rounding=1.5)) == (
        "yes",
        "no",
        "yes",
    )
    assert out_of_ten(pd.Series([1] * 7 + [0] * 3)).told(2) == "7.00 [3.97, 8.92]"
    unsolved = pd.Series([np.inf] * 3)
    assert median_ratio(unsolved, unsolved).exceeds(1) == "unclear"


def test_the_best_of_equal_settings_gains_nothing(result_of):
    seeds = list(range(40))
    result = load(
        result_of(
            "instances: {generate: regular, n: 12, degree: 5, count: 10}\n"
            f"anneal: {{method: sa, sweeps: 2, mutations: 20, seed: {seeds}}}"
        )
    )
    points = with_halves(result)
    np.testing.assert_allclose((points.even + points.odd) / 2, points.success_rate)
    rates = 100 * points.groupby("seed").success_rate.mean()
    assert abs(success(points).mean() - rates.mean()) < rates.max() - rates.mean()


def test_the_halves_of_a_fit_give_the_tts(qgca, result_of):
    path = result_of(
        "instances: {generate: tile2d, side: 6, count: 4}\n"
        "anneal: {method: sa, sweeps: 10, mutations: 200}"
    )
    qgca("fit", path)
    points = with_halves(load(path))
    even, odd = (360 * np.log(0.01) / np.log(1 - points[half]) for half in ("even", "odd"))
    np.testing.assert_allclose(iterations(load(path)), np.sqrt(even * odd))


def test_every_study_runs_and_gives_its_claims(qgca, tmp_path, capsys):
    studies = sorted((ROOT / "configs/paper").glob("*.yaml"))
    assert set(STUDIES) <= {study.stem for study in studies}
    for study in studies:
        sets = (f"--set={change}" for change in TINY + SIZES)
        qgca("run", study, "-o", tmp_path / f"{study.stem}.h5", *sets)
    qgca("fit", tmp_path / "6-tile-scaling.h5")
    assert main([str(tmp_path)]) == 0
    rows = [line.split(" | ") for line in capsys.readouterr().out.splitlines() if "|" in line]
    ours = {row[1]: row[3] for row in rows[2:]}
    rates = load(tmp_path / "2-qaoa-depth.h5").points.query("name == 'sa'").success_rate
    assert ours["SA's success, %"].startswith(f"{100 * rates.mean():.1f} [")
    assert ours["Degree 20: NNN over NN, points"] == "not run"
    assert sum(row[0].startswith("| `") for row in rows) == len(STUDIES)
