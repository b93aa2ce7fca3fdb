"""Panels on pages."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from math import ceil
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.layout_engine import ConstrainedLayoutEngine
from matplotlib.ticker import NullLocator

from ..style import plain

PANEL_INCHES = (3.3, 2.7)
LEAST_WIDTH = 4.4
PANELS_PER_PAGE = 6


@dataclass(frozen=True)
class Panel:
    title: str
    draw: Callable[[Axes], None]


@dataclass(frozen=True)
class Topic:
    """One kind of figure, with every panel that the result supports."""

    slug: str
    title: str
    caption: str
    panels: Sequence[Panel]
    columns: int = 3

    def pages(self) -> Iterator[Callable[[], Figure]]:
        for first in range(0, len(self.panels), PANELS_PER_PAGE):
            yield partial(_page, self.panels[first : first + PANELS_PER_PAGE], self.columns)


def _page(panels: Sequence[Panel], most_columns: int) -> Figure:
    rows = ceil(len(panels) / most_columns)
    columns = ceil(len(panels) / rows)
    inches = max(columns * PANEL_INCHES[0], LEAST_WIDTH), rows * PANEL_INCHES[1]
    figure = Figure(inches, layout=ConstrainedLayoutEngine(wspace=0.05, hspace=0.05))
    legend: dict[str, Any] = {}
    for number, panel in enumerate(panels, start=1):
        axes = figure.add_subplot(rows, columns, number)
        axes.set_title("\n".join(plain(line, 40) for line in panel.title.split("\n")))
        panel.draw(axes)
        if not axes.get_legend():
            handles, labels = axes.get_legend_handles_labels()
            legend.update(zip(labels, handles))
    if legend:
        _add_legend(figure, legend)
    return figure


def _add_legend(figure: Figure, legend: dict[str, Any]) -> None:
    widest = max(len(line) for label in legend for line in label.split("\n"))
    columns = max(1, min(len(legend), int(figure.get_figwidth() / (0.75 + 0.07 * widest))))
    lines = ceil(len(legend) / columns) * max(label.count("\n") + 1 for label in legend)
    figure.set_figheight(figure.get_figheight() + 0.1 + 0.18 * lines)
    figure.legend(
        legend.values(), legend, loc="outside lower center", ncols=columns, handlelength=3
    )


def tick_at(axes: Axes, values: Sequence[float], most: int = 7) -> None:
    """Label the x axis at the grid's own values."""
    ticks = sorted(set(values))
    ticks = ticks[:: ceil(len(ticks) / most)]
    axes.set_xticks(ticks, [f"{tick:g}" for tick in ticks])
    axes.xaxis.set_minor_locator(NullLocator())


def say(axes: Axes, text: str) -> None:
    """For a panel that has nothing to draw."""
    axes.text(0.5, 0.5, text, transform=axes.transAxes, ha="center", va="center")
