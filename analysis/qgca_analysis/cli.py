"""Turn a qgca result into an HTML report, with its figures as PDF and PNG."""

from __future__ import annotations

import argparse
import sys
import warnings
from collections.abc import Sequence
from pathlib import Path

from .report import write_report
from .result import ResultError, load

BAD_INPUT, FAILURE = 2, 1


def main(words: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(prog="qgca-report", description=__doc__)
    parser.add_argument("result", type=Path, help="a file that qgca run wrote")
    parser.add_argument("-o", "--output", type=Path, help="the folder [RESULT-report]")
    parser.add_argument("--pages", type=int, default=4, help="most figures of each kind [4]")
    arguments = parser.parse_args(words)
    if arguments.pages < 1:
        parser.error("--pages must be at least 1")
    try:
        result = load(arguments.result)
        folder = arguments.output or result.path.with_name(f"{result.path.stem}-report")
        with warnings.catch_warnings(record=True) as caught:
            print(write_report(result, folder, arguments.pages))
    except (ResultError, OSError) as error:
        print(f"qgca-report: error: {error}", file=sys.stderr)
        return BAD_INPUT if isinstance(error, ResultError) else FAILURE
    lacks_glyphs = "the figures' font lacks some characters of the names"
    texts = (str(warning.message) for warning in caught)
    for text in dict.fromkeys(lacks_glyphs if text.startswith("Glyph") else text for text in texts):
        print(f"qgca-report: warning: {text}", file=sys.stderr)
    return 0
