"""Claims on random regular graphs."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

import pandas as pd

from ..result import Result
from .estimates import Estimate, mean, median_ratio, out_of_ten
from .rows import (
    Claim,
    at_least,
    factor,
    figure,
    gain,
    iterations,
    success,
    tie,
    where,
    with_halves,
)

COUPLINGS = {"name": "nnn", "guide": "couplings"}


def _classical_at(result: Result, degree: int) -> Iterator[Claim]:
    rate = partial(success, with_halves(result), degree=degree, sweeps=50)
    nnn = partial(rate, name="nnn")
    at = f"Degree {degree}:"
    yield gain(f"{at} NNN over NN", lambda: rate(**COUPLINGS) - rate(name="nn", guide="couplings"))
    yield (tie if degree == 3 else gain)(
        f"{at} SDP over couplings", lambda: nnn(guide="sdp") - rate(**COUPLINGS)
    )
    beta_s = {20: 0.3, 40: 0.25}.get(degree)
    if beta_s:
        yield gain(f"{at} β_s = {beta_s} over SDP", lambda: nnn(beta_s=beta_s) - nnn(guide="sdp"))
        samples = partial(where, result.guides, degree=degree, beta_s=beta_s)
        yield figure(f"{at} those samples' ratio", "0.93", lambda: mean(samples()["mean_ratio"]), 3)


def classical_guides(result: Result) -> Iterator[Claim]:
    for degree in (3, 20, 40):
        yield from _classical_at(result, degree)


def qaoa_depth(result: Result) -> Iterator[Claim]:
    rate = partial(success, with_halves(result))
    deepest = result.points["depth"].max()

    def by_depth(name: str) -> pd.Series[float]:
        return rate(name=name, depth=deepest) - rate(name=name, depth=1)

    def by_neighbours() -> pd.Series[float]:
        depths = where(result.points, guide="qaoa")["depth"].unique()
        gains = [
            rate(name="nnn-checked", depth=p) - rate(name="nn-checked", depth=p) for p in depths
        ]
        return min(gains, key=lambda of_depth: of_depth.mean())

    yield figure("SA's success, %", "28.3", lambda: mean(rate(name="sa")))
    for method in ("nn", "nnn"):
        told = f"{method.upper()} at depth {deepest:g}"
        yield gain(f"Checked, {told} over depth 1", partial(by_depth, f"{method}-checked"))
    yield gain(f"Unchecked, NNN at depth 1 over depth {deepest:g}", lambda: -by_depth("nnn"))
    yield gain("Checked, NNN over NN at its worst depth", by_neighbours)


def degrees(result: Result) -> Iterator[Claim]:
    rate = partial(success, with_halves(result))

    def growth(name: str) -> pd.Series[float]:
        dense, sparse = (
            rate(name=name, guide="qaoa", degree=d) - rate(name=name, guide="couplings", degree=d)
            for d in (27, 3)
        )
        return dense - sparse

    def over_sa(name: str) -> pd.Series[float]:
        gains = [
            rate(name=name, guide="couplings", degree=d) - rate(name="sa", degree=d)
            for d in result.points["degree"].unique()
        ]
        return min(gains, key=lambda of_degree: of_degree.mean())

    for name, told in (("nn", "Checked NN"), ("nn-unchecked", "Unchecked NN"), ("nnn", "NNN")):
        yield gain(f"{told}: QAOA's gain, degree 27 over 3", partial(growth, name))
        yield gain(f"{told}: couplings over SA at their worst degree", partial(over_sa, name))


def sample_temperature(result: Result) -> Iterator[Claim]:
    def ratio(degree: int, slower: dict[str, object], faster: dict[str, object]) -> Estimate:
        tts = partial(iterations, result, degree=degree)
        return median_ratio(tts(**slower), tts(**faster))

    def held(degree: int, beta_s: float) -> Estimate:
        return out_of_ten(where(result.guides, degree=degree, beta_s=beta_s)["held_optimum"])

    sa: dict[str, object] = {"name": "sa"}
    couplings: dict[str, object] = dict(COUPLINGS)
    yield factor("Degree 3: TTS of SA / couplings", partial(ratio, 3, sa, couplings))
    for degree, beta_s in ((20, 0.4), (40, 0.3)):
        at = f"Degree {degree}: TTS of couplings /"
        yield factor(f"{at} SA", partial(ratio, degree, couplings, sa))
        yield factor(f"{at} β_s = {beta_s}", partial(ratio, degree, couplings, {"beta_s": beta_s}))
    for degree, beta_s, count in ((3, 1.1, "10"), (20, 0.4, "3")):
        text = f"Degree {degree}: β_s = {beta_s} holds an optimum, of ten"
        yield figure(text, count, partial(held, degree, beta_s))


def pareto(result: Result) -> Iterator[Claim]:
    points = with_halves(result)

    def rate(degree: int, depth: int, sweeps: int) -> Estimate:
        return mean(success(points, degree=degree, depth=depth, sweeps=sweeps))

    for degree, depth, sweeps, percent in (
        (10, 1, 125, "99.9"),
        (10, 10, 125, "99.9"),
        (27, 3, 2000, "99"),
        (27, 10, 750, "99"),
    ):
        text = f"Degree {degree}: depth {depth} at {sweeps} sweeps, %"
        yield at_least(text, percent, partial(rate, degree, depth, sweeps))
