"""Print the paper's claims beside what the studies of configs/paper found, as Markdown."""

from __future__ import annotations

import argparse
import sys
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from pathlib import Path

from ..cli import BAD_INPUT
from ..result import Result, ResultError, load
from . import chains, regular, tiles
from .estimates import NotRunError
from .rows import Claim

STUDIES: dict[str, Callable[[Result], Iterator[Claim]]] = {
    "1-classical-guides": regular.classical_guides,
    "2-qaoa-depth": regular.qaoa_depth,
    "3-degree": regular.degrees,
    "4-sample-temperature": regular.sample_temperature,
    "5-tiles": tiles.budgets,
    "6-tile-scaling": tiles.scaling,
    "6-rounding": tiles.rounding,
    "7-pareto": regular.pareto,
    "8-sampler-degree-3": partial(chains.sampler, 3),
    "8-sampler-degree-27": partial(chains.sampler, 27),
}


def _rows(folder: Path, notes: list[str]) -> Iterator[tuple[str, ...]]:
    for study, claims_of in STUDIES.items():
        path = folder / f"{study}.h5"
        result = load(path) if path.exists() else None
        if result is None or not result.is_whole:
            print(f"qgca-claims: warning: {path} is missing or unfinished", file=sys.stderr)
            continue
        lines = result.attributes["config"].splitlines()
        changes = [line[2:] for line in lines if line.startswith("# --set ")]
        if changes:
            notes.append(f"- `{study}` ran with `{' '.join(changes)}`")
        for place, claim in enumerate(claims_of(result)):
            try:
                ours = claim.measure()
                found = ours.told(claim.digits), claim.verdict(ours)
            except NotRunError:
                found = "not run", ""
            yield f"`{study}`" if place == 0 else "", claim.text, claim.paper, *found


def main(words: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(prog="qgca-claims", description=__doc__)
    parser.add_argument("folder", type=Path, help="where jobs/paper.sh put its results")
    folder = parser.parse_args(words).folder
    if not folder.is_dir():
        parser.error(f"{folder} is no folder")
    notes: list[str] = []
    try:
        rows = list(_rows(folder, notes))
    except (ResultError, OSError) as error:
        print(f"qgca-claims: error: {error}", file=sys.stderr)
        return BAD_INPUT
    print("| study | claim | paper | ours | agree |\n|---|---|---|---|---|")
    for row in rows:
        print("|", " | ".join(row), "|")
    if notes:
        print("", *notes, sep="\n")
    return 0
