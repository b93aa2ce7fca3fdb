"""The paper's main findings, and how each is measured. docs/results.md has the rules."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial

import pandas as pd

from ..result import Result
from .estimates import Estimate, mean
from .measures import autocorrelation, fitted, success, with_halves

Rates = Callable[[int], "pd.Series[float]"]


@dataclass(frozen=True)
class Finding:
    text: str
    measure: Callable[[], Estimate]
    figure: float | None = None  # that the paper gives; without one, it reports a gain
    rounding: float = 0
    digits: int = 1

    def verdict(self, ours: Estimate) -> str:
        if self.figure is None:
            return ours.against_gain()
        return ours.against_figure(self.figure, self.rounding)


def _classical_guides(result: Result) -> Iterator[Finding]:
    points = with_halves(result)

    def rate(degree: int, name: str = "nnn", **values: object) -> pd.Series[float]:
        return success(points, degree=degree, name=name, sweeps=50, **values)

    def gain(degrees: tuple[int, ...], better: Rates, worse: Rates) -> Estimate:
        return mean(pd.concat([better(d) - worse(d) for d in degrees], axis=1).mean(axis=1))

    def thermal(degree: int) -> pd.Series[float]:
        return rate(degree, beta_s={20: 0.3, 40: 0.25}[degree])

    couplings, sdp = partial(rate, guide="couplings"), partial(rate, guide="sdp")
    yield Finding(
        "n = 100: `nnn` beats `nn`, points",
        partial(gain, (3, 20, 40), couplings, partial(couplings, name="nn")),
    )
    yield Finding(
        "Degrees 20 and 40: the SDP beats the couplings, points",
        partial(gain, (20, 40), sdp, couplings),
    )
    yield Finding(
        "There, thermal samples beat the SDP, points", partial(gain, (20, 40), thermal, sdp)
    )


def _qaoa_depth(result: Result) -> Iterator[Finding]:
    rate = partial(success, with_halves(result), sweeps=50)
    checked = partial(rate, name="nnn-checked")
    yield Finding("Complete, n = 28: SA's success, %", lambda: mean(rate(name="sa")), 28.3, 0.05)
    yield Finding(
        "There, QAOA of depth 10 beats depth 1, points",
        lambda: mean(checked(depth=10) - checked(depth=1)),
    )


def _degree(result: Result) -> Iterator[Finding]:
    rate = partial(success, with_halves(result), name="nnn", sweeps=50)

    def gain(degree: int) -> pd.Series[float]:
        return rate(guide="qaoa", degree=degree) - rate(guide="couplings", degree=degree)

    yield Finding(
        "QAOA gains more at degree 27 than at 3, points", lambda: mean(gain(27) - gain(3))
    )


def _slowdown(result: Result, **values: object) -> Estimate:
    ours = fitted(result, "fit/sizes", "held_out_speedup", baseline="sa", **values)
    return Estimate(1 / ours.value, 1 / ours.high, 1 / ours.low, ours.instances, is_ratio=True)


def _sample_temperature(result: Result) -> Iterator[Finding]:
    yield Finding(
        "Degree 20: SA beats `nnn` with the couplings, in iterations",
        partial(_slowdown, result, name="nnn", cost="iterations", family="regular_degree=20"),
        digits=2,
    )


def _tiles(result: Result) -> Iterator[Finding]:
    rate = partial(success, with_halves(result), n=100)
    greedy = partial(rate, name="greedy")
    yield Finding(
        "Tiles: the SDP guide's success at 11 sweeps, %",
        lambda: mean(rate(name="sdp", sweeps=11)),
        100,
        0.5,
    )
    yield Finding(
        "Samples at β_s = 0.6: success at 2 sweeps, %",
        lambda: mean(greedy(beta_s=0.6, sweeps=2)),
        100,
        0.5,
    )
    yield Finding(
        "Samples at β_s = 0.1 match the couplings, points",
        lambda: mean(greedy(beta_s=0.1, sweeps=50) - rate(name="nn", sweeps=50)),
        0,
        5,
    )


def _tile_scaling(result: Result) -> Iterator[Finding]:
    gain = partial(fitted, result, "fit/fits", "exponent_gain", baseline="sa", cost="seconds")
    yield Finding(
        "The SDP guide has a lower CPU exponent than SA", partial(gain, name="sdp"), digits=2
    )
    yield Finding(
        "n = 196: SA beats `nnn`, in seconds",
        partial(_slowdown, result, name="nnn", cost="seconds", n=196),
        digits=3,
    )


def _sampler(degree: int, result: Result) -> Iterator[Finding]:
    left = partial(autocorrelation, result, 1024, degree=degree)
    yield Finding(
        f"Degree {degree}: the guided chain decorrelates faster than single flips",
        lambda: mean(left(name="single") - left(name="cluster", depth=1)),
        digits=3,
    )


STUDIES: dict[str, Callable[[Result], Iterator[Finding]]] = {
    "1-classical-guides": _classical_guides,
    "2-qaoa-depth": _qaoa_depth,
    "3-degree": _degree,
    "4-sample-temperature": _sample_temperature,
    "5-tiles": _tiles,
    "6-tile-scaling": _tile_scaling,
    "8-sampler-degree-3": partial(_sampler, 3),
    "8-sampler-degree-27": partial(_sampler, 27),
}
