"""`qgca fit`, against NumPy on the stored mutations."""

import json

import h5py
import numpy as np
import pandas as pd
import pytest

from qgca_analysis import load

STUDY = """
instances: {{generate: tile2d, side: {sides}, count: 5}}
sweeps: {sweeps}
mutations: {mutations}
anneal:
  - {{name: sa, method: sa, order: random, seed: {seed}}}
  - {{name: sdp, method: nn, guide: sdp, link_scale: [2, 8], seed: {seed}}}
"""


def study(sides=(4, 6, 8), sweeps=(1, 4, 16), mutations=40, seed=1):
    return STUDY.format(sides=list(sides), sweeps=list(sweeps), mutations=mutations, seed=seed)


@pytest.fixture(scope="module")
def whole(result_of):
    return result_of(study())


def fitted(qgca, *words, table="sizes"):
    rows = pd.DataFrame(json.loads(qgca("fit", *words, "--json", "--no-store").stdout)[table])
    return rows.query("cost == 'iterations'").reset_index(drop=True)


def times(result, confidence, gap, keep=lambda number: number >= 0, cautious=True):
    """Each point's TTS in each cost."""
    points, mutations = result.points, result["mutations"]
    mutations = mutations[keep(mutations.groupby("point").cumcount())]
    targets = (points.reference_energy * (1 - gap)).to_numpy()[mutations.point]
    of_point = mutations.assign(p=mutations.best_energy <= targets).groupby("point")
    means, count = of_point.mean(), of_point.size()
    rates = np.minimum(means.p, (count + 1) / (count + 2)) if cautious else means.p
    with np.errstate(divide="ignore"):
        runs = np.maximum(1, np.abs(np.log(1 - confidence) / np.log(1 - rates)))
    seconds = runs * means.cpu_seconds
    return points.assign(
        iterations=runs * means.iterations,
        seconds=seconds,
        total_seconds=seconds + points.guide_seconds,
        latency_seconds=np.maximum(seconds, points.vector_seconds) + points.guide_seconds,
    )


def quantiles(points, cost, quantile):
    """The quantiles asked for fall on one of the five instances, so nothing is interpolated."""
    by_setting = points.groupby(["name", "n", "setting"])[cost]
    return by_setting.agg(lambda values: np.sort(values)[round(4 * quantile)])


@pytest.mark.parametrize("confidence, gap, quantile", [(0.99, 0, 0.5), (0.9, 0.125, 0.75)])
def test_sizes_and_exponents_follow_from_the_mutations(qgca, whole, confidence, gap, quantile):
    qgca("fit", whole, "--confidence", confidence, "--gap", gap, "--quantile", quantile)
    result = load(whole)
    expected = times(result, confidence, gap)
    stored = times(result, confidence, gap, cautious=False)
    assert len(result["fit/fits"]) == 2 * 4
    for fit in result["fit/fits"].itertuples():
        np.testing.assert_allclose(result["fit/points"][f"tts_{fit.cost}"], stored[fit.cost])
        best = quantiles(expected, fit.cost, quantile)[fit.name].groupby("n").min()
        sizes = result["fit/sizes"].query(f"name == '{fit.name}' and cost == '{fit.cost}'")
        np.testing.assert_allclose(sizes.tts, best)
        slope, intercept = np.polyfit(np.log(best.index), np.log(best), 1)
        assert (fit.exponent, fit.prefactor) == pytest.approx((slope, np.exp(intercept)))
        assert fit.r_squared == pytest.approx(
            np.corrcoef(np.log(best.index), np.log(best))[0, 1] ** 2
        )
        assert fit.root_exponent == pytest.approx(np.polyfit(best.index**0.5, np.log10(best), 1)[0])
        assert fit.exponent_low < fit.exponent < fit.exponent_high


def test_held_out_is_chosen_on_even_mutations_and_scored_on_odd(qgca, whole):
    result = load(whole)
    even, odd = (
        quantiles(times(result, 0.99, 0, lambda k, half=half: k % 2 == half), "iterations", 0.5)
        for half in (0, 1)
    )
    for row in fitted(qgca, whole).itertuples():
        choice = even[row.name, row.n]
        scores = odd[row.name, row.n][choice == choice.min()]
        assert np.isclose(np.inf if pd.isna(row.held_out_tts) else row.held_out_tts, scores).any()


def test_speedups_are_over_the_baseline(qgca, whole):
    rows = fitted(qgca, whole, "--baseline", "sdp")
    own, baseline = (rows[rows.name == name] for name in ("sa", "sdp"))
    np.testing.assert_allclose(own.speedup, baseline.tts.to_numpy() / own.tts)
    assert baseline.speedup.isna().all()


def test_parts_and_repeats_fit_like_the_whole(qgca, result_of, whole):
    parts = [
        result_of(study(sides=(4, 6), sweeps=(1, 4))),
        result_of(study(sides=(4, 6), sweeps=(4, 16))),
        result_of(study(sides=(8,), mutations=10)),
        result_of(study(sides=(8,))),
    ]
    for table in ("sizes", "fits"):
        pd.testing.assert_frame_equal(
            fitted(qgca, *parts, table=table), fitted(qgca, whole, table=table)
        )


def test_other_seeds_are_pooled_and_not_picked_from(qgca, result_of):
    files = [result_of(study(sides=(6,), sweeps=(4,), seed=seed)) for seed in (1, 2)]
    rates = sum(load(file).points.query("name == 'sa'").success_rate for file in files) / 2
    expected = 4 * 36 * np.log(0.01) / np.log(1 - rates.median())
    assert fitted(qgca, *files).tts[0] == pytest.approx(expected)


def test_a_better_reference_in_one_file_counts_for_all(qgca, result_of):
    head = "instances: {generate: regular, n: 60, degree: 5}\nfind_reference: off\nanneal: "
    weak = result_of(head + "{name: weak, method: sa, sweeps: 1}")
    strong = result_of(head + "{name: strong, method: sa, sweeps: 300}")
    assert fitted(qgca, weak).solved[0] == 1
    assert list(fitted(qgca, weak, strong).solved) == [0, 1]


def test_times_of_different_cpus_are_not_mixed_silently(qgca, result_of, whole):
    other = result_of(study(sides=(10,)))
    with h5py.File(other, "r+") as file:
        file["ranks/cpu"][0] = "Another CPU"
    for flags, costs in (((), 1), (("--mix-cpus", "on"), 4)):
        done = qgca("fit", whole, other, "--json", "--no-store", *flags)
        assert "Another CPU" in done.stderr
        assert len({fit["cost"] for fit in json.loads(done.stdout)["fits"]}) == costs
