"""The paper's studies, shrunk, and the table of its findings."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from qgca_analysis import load
from qgca_analysis.figures.annealing import annealed_points
from qgca_analysis.paper.cli import main
from qgca_analysis.paper.estimates import AGREES, CHANCE, DIFFERS, Estimate, mean
from qgca_analysis.paper.findings import STUDIES
from qgca_analysis.paper.measures import success, with_halves

ROOT = Path(__file__).resolve().parents[2]
TINY = ("count=2", "mutations=2", "link_scale=6", "e=0.7", "sweeps=50", "thermal_burn_in=1")
SIZES = ("n=12", "degree=3", "depth=1", "side=4,6,10", "reference_sweeps=9", "core_hours=3e-4")


@pytest.mark.parametrize("instances", [10, 100])
def test_an_exact_replicate_differs_one_time_in_twenty(instances):
    rng = np.random.default_rng(instances)
    covered, differing, denied = [], [], []
    for _ in range(3000):
        ours = mean(pd.Series(rng.normal(size=instances)))
        covered.append(ours.low <= 0 <= ours.high)
        differing.append(ours.against_figure(rng.normal(size=10).mean(), 0) == DIFFERS)
        denied.append(ours.against_gain() == DIFFERS)
    assert np.mean(covered) == pytest.approx(0.95, abs=0.012)
    assert np.mean(differing) == pytest.approx(0.05, abs=0.012)
    assert np.mean(denied) < 0.01


def test_verdicts_allow_for_rounding_and_for_the_papers_size():
    ours = Estimate(0.626, 0.6257, 0.6263, instances=80)
    assert ours.range_of_paper() == pytest.approx((0.6251, 0.6269))
    assert (ours.against_figure(0.63, 0.005), ours.against_figure(0.64, 0.005)) == (AGREES, DIFFERS)
    verdicts = [Estimate(x, x / 1.1, x * 1.1, 30, True).against_gain() for x in (1.2, 0.9, 0.8)]
    assert verdicts == [AGREES, CHANCE, DIFFERS]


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
    assert annealed_points(result).setting.nunique() == 1


def test_every_study_runs_and_gives_its_findings(qgca, tmp_path, capsys):
    studies = sorted((ROOT / "configs/paper").glob("*.yaml"))
    assert set(STUDIES) == {study.stem for study in studies if "# findings:" in study.read_text()}
    for study in studies:
        sets = (f"--set={change}" for change in TINY + SIZES)
        qgca("run", study, "-o", tmp_path / f"{study.stem}.h5", *sets)
    qgca("fit", tmp_path / "6-tile-scaling.h5")
    assert main([str(tmp_path)]) == 0
    rows = [line.split(" | ") for line in capsys.readouterr().out.splitlines() if "|" in line]
    ours = {row[1]: row[3] for row in rows[2:]}
    rates = load(tmp_path / "2-qaoa-depth.h5").points.query("name == 'sa'").success_rate
    assert ours["Complete, n = 28: SA's success, %"].startswith(f"{100 * rates.mean():.1f} [")
    assert ours["n = 100: `nnn` beats `nn`, points"] == "not run"
    assert len(ours) == 14
