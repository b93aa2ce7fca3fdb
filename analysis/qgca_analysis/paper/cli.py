"""Print the paper's findings beside what the studies of configs/paper found, as Markdown."""

from __future__ import annotations

import argparse
import sys
from collections.abc import Iterator, Sequence
from pathlib import Path

from ..cli import BAD_INPUT
from ..result import ResultError, load
from .estimates import NotRunError
from .findings import STUDIES, Finding


def _cells(finding: Finding) -> tuple[str, ...]:
    try:
        ours = finding.measure()
    except NotRunError:
        return "", "not run", "", "", ""
    value, low, high, least, most = (
        f"{round(number, finding.digits) + 0.0:.{finding.digits}f}".replace("-", "\N{MINUS SIGN}")
        for number in (ours.value, ours.low, ours.high, *ours.range_of_paper())
    )
    paper = f"> {int(ours.is_ratio)}" if finding.figure is None else f"{finding.figure:g}"
    told = f"{value} [{low}, {high}]", str(ours.instances), f"{least} to {most}"
    return paper, *told, finding.verdict(ours)


def _rows(folder: Path, notes: list[str]) -> Iterator[tuple[str, ...]]:
    for study, findings_of in STUDIES.items():
        path = folder / f"{study}.h5"
        result = load(path) if path.exists() else None
        if result is None or not result.is_whole:
            print(f"qgca-claims: warning: {path} is missing or unfinished", file=sys.stderr)
            continue
        lines = result.attributes["config"].splitlines()
        changes = [line[2:] for line in lines if line.startswith("# --set ")]
        if changes:
            notes.append(f"- `{study}` ran with `{' '.join(changes)}`")
        for finding in findings_of(result):
            yield study.partition("-")[0], finding.text, *_cells(finding)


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
    print("| study | finding | paper | ours | instances | ten would give | verdict |")
    print("|---" * 7 + "|")
    for row in rows:
        print("|", " | ".join(row), "|")
    if notes:
        print("", *notes, sep="\n")
    return 0
