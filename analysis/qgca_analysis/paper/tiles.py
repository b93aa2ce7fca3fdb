"""Claims on planted tiles."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

from ..result import Result
from .estimates import Estimate, NotRunError, mean, out_of_ten
from .rows import Claim, factor, figure, gain, success, tie, where, with_halves

CPU_EXPONENTS = {"sa": "3.13", "nn": "4.4", "nnn": "3.63", "sdp": "2.56", "random": "4.68"}


def budgets(result: Result) -> Iterator[Claim]:
    rate = partial(success, with_halves(result), n=100, sweeps=50)
    samples = partial(where, result.guides, n=100)
    yield gain("Random clusters over SA", lambda: rate(name="random") - rate(name="sa"))
    yield gain("NN over SA", lambda: rate(name="nn") - rate(name="sa"))
    yield gain("NNN over NN", lambda: rate(name="nnn") - rate(name="nn"))
    yield figure("SDP at 11 sweeps, %", "100", lambda: mean(rate(name="sdp", sweeps=11)))
    yield tie("Greedy β_s = 0.1 over NN", lambda: rate(name="greedy", beta_s=0.1) - rate(name="nn"))
    yield tie(
        "The same with the check", lambda: rate(name="greedy-checked", beta_s=0.1) - rate(name="nn")
    )
    cold = partial(rate, beta_s=0.6, sweeps=2)
    yield figure("Greedy β_s = 0.6 at 2 sweeps, %", "100", lambda: mean(cold(name="greedy")))
    yield gain("That over link scale 2", lambda: cold(name="greedy") - cold(name="scale-2"))
    yield figure("Ratio at β_s = 0.1", "0.62", lambda: mean(samples(beta_s=0.1)["mean_ratio"]), 3)
    yield figure("Ratio at β_s = 0.6", "0.96", lambda: mean(samples(beta_s=0.6)["mean_ratio"]), 3)
    yield figure(
        "β_s = 0.6 holds an optimum, of ten",
        "2",
        lambda: out_of_ten(samples(beta_s=0.6)["held_optimum"]),
    )


def _fitted(result: Result, column: str, **values: object) -> Estimate:
    if "fit/fits" not in result:
        raise NotRunError
    row = where(result["fit/fits"], **values).iloc[0]
    return Estimate(row[column], row[f"{column}_low"], row[f"{column}_high"], row["flags"])


def scaling(result: Result) -> Iterator[Claim]:
    for name, exponent in CPU_EXPONENTS.items():
        measure = partial(_fitted, result, "exponent", name=name, cost="seconds")
        yield figure(f"CPU exponent of `{name}`", exponent, measure, digits=2)

    def speedup(name: str, cost: str) -> Estimate:
        if "fit/sizes" not in result:
            raise NotRunError
        row = where(result["fit/sizes"], name=name, cost=cost, n=196).iloc[0]
        return Estimate(row["speedup"], row["speedup_low"], row["speedup_high"])

    def slowdown(name: str) -> Estimate:
        ours = speedup(name, "seconds")
        return Estimate(1 / ours.value, 1 / ours.high, 1 / ours.low)

    yield factor("n = 196: seconds of SA / `sdp`", partial(speedup, "sdp", "seconds"))
    for name in ("nn", "nnn"):
        yield factor(f"n = 196: seconds of `{name}` / SA", partial(slowdown, name))
        yield factor(f"n = 196: iterations of SA / `{name}`", partial(speedup, name, "iterations"))


def rounding(result: Result) -> Iterator[Claim]:
    def held(least: int, most: float) -> Estimate:
        points = result.points
        points = where(points[points["n"].between(least, most)], mutations=1)
        return out_of_ten(points["timed_held_optimum"])

    yield figure("n = 100: rounding finds an optimum, of ten", "7", partial(held, 100, 100))
    yield figure("n ≥ 196: the same", "0", partial(held, 196, float("inf")))
