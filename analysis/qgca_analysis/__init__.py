"""qgca's results as pandas tables. `qgca-report` draws them."""

from .result import Result, ResultError, load

__all__ = ["Result", "ResultError", "load"]
