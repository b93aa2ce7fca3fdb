"""One self-contained HTML page, with its figures as PDF and PNG and its tables as CSV beside it."""

from __future__ import annotations

import base64
from html import escape
from itertools import islice
from pathlib import Path

import matplotlib.style

from .figures import topics_of
from .figures.layout import PANELS_PER_PAGE, Topic
from .result import Result
from .style import SETTINGS
from .tables import Table, tables_of, write_csv

MOST_ROWS = 200
SCREEN_PIXELS_PER_INCH = 110

STYLE = """
body { font: 15px/1.5 system-ui, sans-serif; color: #1a1a1a; background: #fff;
       max-width: 1100px; margin: 2em auto; padding: 0 1em; overflow-wrap: anywhere }
h2 { margin-top: 2em; border-bottom: 1px solid #ddd }
nav a { margin-right: 1em; white-space: nowrap }
figure { margin: 1em 0 } img { max-width: 100% }
figcaption, .note { color: #555; font-size: 13px }
.warnings { background: #fff6e0; border-left: 4px solid #e69f00; padding: .6em 2em }
.scrolls, pre { overflow-x: auto } pre { background: #f5f5f5; padding: 1em }
table { border-collapse: collapse; font-size: 13px; overflow-wrap: normal }
th, td { text-align: left; padding: .2em .6em; border: 0; border-bottom: 1px solid #e6e6e6 }
td { white-space: nowrap }
"""


def _figures(topic: Topic, folder: Path, most_pages: int) -> str:
    html = [f"<p>{escape(topic.caption)}</p>"]
    for number, draw in enumerate(islice(topic.pages(), most_pages), start=1):
        stem = topic.slug if number == 1 else f"{topic.slug}-{number}"
        with matplotlib.style.context(["default", SETTINGS]):
            figure = draw()
            figure.savefig(folder / f"{stem}.png")
            figure.set_layout_engine("none")  # it is done, and is most of the work
            figure.savefig(folder / f"{stem}.pdf", metadata={"CreationDate": None})
        pixels = base64.b64encode((folder / f"{stem}.png").read_bytes()).decode()
        width = round(figure.get_figwidth() * SCREEN_PIXELS_PER_INCH)
        html.append(
            f'<figure><img alt="{escape(topic.title)}" width="{width}" '
            f'src="data:image/png;base64,{pixels}">'
            f"<figcaption>{stem}.pdf, {stem}.png</figcaption></figure>"
        )
    left_out = len(topic.panels) - most_pages * PANELS_PER_PAGE
    if left_out > 0:
        html.append(f'<p class="note">{left_out} more panel(s) need a higher --pages.</p>')
    return "\n".join(html)


def _table(table: Table, folder: Path) -> str:
    write_csv(table.whole, folder / f"{table.slug}.csv")
    rows = table.shown.to_html(
        index=False, border=0, max_rows=MOST_ROWS, na_rep="", float_format="{:.3g}".format
    )
    return f'<div class="scrolls">{rows}</div><p class="note">{table.slug}.csv has it all.</p>'


def _warnings(result: Result) -> str:
    texts = list(result["fit/warnings"]["text"]) if "fit/warnings" in result else []
    if not result.is_whole:
        texts.insert(0, "this result has only some of its study's points, and will change")
    unproven = result.scored_points.query("reference_proven == 0")["instance"].nunique()
    if unproven:
        texts.append(f"{unproven} instance(s) have no proven optimum, so success may be overrated")
    is_fitted_since = "fit/sizes" in result and "caveats" in result["fit/sizes"]
    if "vector_seconds" not in result["points"] and not is_fitted_since:
        texts.append("the seconds of sa and pt may include idle lanes; qgca fit corrects them")
    working = result["ranks"].query("tasks > 0")
    if len(working.drop_duplicates(["cpu", "kernel"])) > 1:
        texts.append("the seconds mix different CPUs or kernels")
    items = "".join(f"<li>{escape(text)}</li>" for text in texts[:MOST_ROWS])
    return f'<ul class="warnings">{items}</ul>' if texts else ""


def _provenance(result: Result) -> str:
    names = ("created", "command", "qgca_version", "commit", "compiler", "mpi_ranks")
    facts = {name: result.attributes[name] for name in names}
    facts["cpu"] = ", ".join(result["ranks"]["cpu"].unique())
    if result.fit_attributes:
        facts["fit of"] = ", ".join(result["fit/files"]["path"])
        facts["fit with"] = " ".join(f"{k}={v}" for k, v in result.fit_attributes.items())
    rows = "".join(f"<tr><th>{k}</th><td>{escape(str(v))}</td></tr>" for k, v in facts.items())
    config = escape(result.attributes["config"])
    return f'<div class="scrolls"><table>{rows}</table></div><pre>{config}</pre>'


def write_report(result: Result, folder: Path, most_pages: int = 4) -> Path:
    """Write the report into the folder, replacing files of its names, and return the page."""
    folder.mkdir(parents=True, exist_ok=True)
    sections = [(t.slug, t.title, _figures(t, folder, most_pages)) for t in topics_of(result)]
    sections += [(table.slug, table.title, _table(table, folder)) for table in tables_of(result)]
    sections.append(("study", "The study", _provenance(result)))
    title = escape(result.path.name)
    links = " ".join(f'<a href="#{slug}">{escape(name)}</a>' for slug, name, _ in sections)
    body = "\n".join(
        f'<h2 id="{slug}">{escape(name)}</h2>\n{html}' for slug, name, html in sections
    )
    page = folder / "report.html"
    page.write_text(
        '<!doctype html>\n<html lang="en"><head><meta charset="utf-8">'
        '<meta name="viewport" content="width=device-width">'
        f"<title>{title}</title><style>{STYLE}</style></head>\n"
        f"<body><h1>{title}</h1><nav>{links}</nav>\n{_warnings(result)}\n{body}\n</body></html>\n",
        encoding="utf-8",
        errors="replace",
    )
    return page
