"""Loading results, and their figures and report."""

import csv
import io
from html.parser import HTMLParser

import h5py
import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure

from qgca_analysis import ResultError, load
from qgca_analysis.cli import main
from qgca_analysis.figures import topics_of

HOSTILE = "=<script>$\\frac{$</script>"
EVERYTHING = f"""
instances: {{generate: regular, n: 10, degree: [3, 4], count: 3}}
sweeps: [1, 4]
mutations: 30
anneal:
  - {{method: sa}}
  - {{name: _nnn, method: nnn, link_scale: [1, inf], e: [0.6, 0.8]}}
  - {{name: '{HOSTILE}', method: nn, guide: thermal, beta_s: [0.2, 0.6]}}
  - {{name: qaoa, method: nnn, guide: qaoa, depth: [1, 2]}}
sample: {{name: '{HOSTILE}', method: [single, wolff], beta: 0.5, sweeps: 300, mutations: 2}}
"""
SIZES = f"""
instances: {{generate: tile2d, side: [4, 6, 8], count: 3}}
sweeps: [1, 8]
anneal: [{{name: '{HOSTILE}', method: sa}}, {{name: _nnn, method: nnn}}]
"""


@pytest.fixture(scope="module")
def everything(result_of):
    return load(result_of(EVERYTHING))


def first_panel(result, slug):
    topic = next(topic for topic in topics_of(result) if topic.slug == slug)
    axes = Figure().add_subplot()
    topic.panels[0].draw(axes)
    return axes


def line(axes, label):
    return next(line for line in axes.lines if line.get_label().strip() == label)


def test_joined_tables_agree_with_the_programs_csv(qgca, everything):
    theirs = pd.read_csv(io.StringIO(qgca("summary", everything.path, "--csv").stdout))
    ours = pd.concat([everything.points, everything.sample_points], ignore_index=True)
    for column in (
        "n",
        "degree",
        "depth",
        "link_scale",
        "beta_final",
        "tts_iterations",
        "tau_energy",
    ):
        np.testing.assert_allclose(ours[column], theirs[column])
    assert list(ours.instance_name) == list(theirs.instance)
    assert everything.rows("mutations", 31, 2).point.tolist() == [1, 1]


def test_every_topic_is_there_with_labelled_axes(everything):
    slugs = {topic.slug for topic in topics_of(everything)}
    assert slugs == {
        *("success", "energy", "heat-map", "pareto", "beta-s", "degree", "correlations"),
        *("depth", "sample-quality", "autocorrelations", "magnetizations"),
    }
    for slug in slugs:
        axes = first_panel(everything, slug)
        assert axes.get_xlabel() and axes.get_ylabel() and axes.has_data()


def test_figures_show_the_stored_numbers(everything):
    points = everything.points.query("degree == 3")
    nnn = points.query("name == '_nnn'").groupby(["sweeps", "e", "link_scale"]).success_rate.mean()
    drawn = line(first_panel(everything, "success"), "_nnn")
    np.testing.assert_allclose(drawn.get_ydata(), [100 * nnn[1].max(), 100 * nnn[4].max()])
    assert drawn.get_color() == line(first_panel(everything, "energy"), "_nnn").get_color()

    shades = first_panel(everything, "heat-map").images[0].get_array().ravel()
    assert any(np.allclose(shades, 100 * nnn[sweeps]) for sweeps in (1, 4))

    # Without frustration to speak of, a warm guide agrees with the couplings.
    for patch in first_panel(everything, "correlations").patches:
        shares, edges, _ = patch.get_data()
        assert shares.sum() == pytest.approx(100)
        assert (shares @ edges[1:] > 0) == (">" in patch.get_label())

    for patch in first_panel(everything, "magnetizations").patches:
        shares, edges, _ = patch.get_data()
        assert shares.sum() == pytest.approx(100)
        np.testing.assert_allclose(edges, -edges[::-1])


def test_figures_against_size_show_the_stored_numbers(result_of):
    result = load(
        result_of(
            "instances: {generate: tile2d, side: [4, 6], count: 3}\n"
            "anneal: {method: nn, guide: sdp, timed_rounding: on, sweeps: 1, mutations: 1}\n"
            "sample: {method: single, beta: 0.1, sweeps: 2000, mutations: 2}"
        )
    )
    held = 100 * result.points.groupby("n").timed_held_optimum.mean()
    np.testing.assert_allclose(
        line(first_panel(result, "rounding"), "nn: rounding").get_ydata(), held
    )
    points = result.sample_points
    sweeps = (1 / points.ess_per_iteration_energy / points.n).groupby(points.n).median()
    np.testing.assert_allclose(line(first_panel(result, "mixing"), "single").get_ydata(), sweeps)


def test_gains_against_degree_are_differences_of_success(result_of):
    result = load(
        result_of(
            "instances: {generate: regular, n: 12, degree: [3, 7], count: 3}\n"
            "anneal: {method: [sa, nn], sweeps: 2}"
        )
    )
    rates = 100 * result.points.groupby(["name", "degree"]).success_rate.mean()
    drawn = first_panel(result, "degree").containers[0].lines[0].get_ydata()
    np.testing.assert_allclose(np.asarray(drawn, dtype=float), rates["nn"] - rates["sa"])


class Page(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.tags, self.links, self.text = set(), [], ""
        self.feed(path.read_text(encoding="utf-8"))

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)
        self.links += [value for name, value in attributes if name in ("src", "href")]

    def handle_data(self, data):
        self.text += data


def test_the_report_is_self_contained_and_names_stay_text(qgca, result_of, capsys):
    path = result_of(SIZES)
    qgca("fit", path)
    assert main([str(path)]) == 0
    assert capsys.readouterr().err == ""
    folder = path.with_name("r-report")
    page = Page(folder / "report.html")
    assert "script" not in page.tags and HOSTILE in page.text
    assert all(link.startswith(("#", "data:image/png")) for link in page.links)
    for slug in ("scaling", "speed-up", "success", "energy"):
        assert (folder / f"{slug}.png").read_bytes().startswith(b"\x89PNG")
        assert (folder / f"{slug}.pdf").read_bytes().startswith(b"%PDF")
    with (folder / "sizes.csv").open(encoding="utf-8") as file:
        assert {row["name"] for row in csv.DictReader(file)} == {"'" + HOSTILE, "_nnn"}
    fit = load(path)["fit/fits"].query("name == '_nnn'").iloc[0]
    legend = [text.get_text() for text in first_panel(load(path), "scaling").get_legend().texts]
    assert len(legend) == 2 and f"_nnn: {fit.exponent:.2f} [" in legend[1]


@pytest.mark.parametrize(
    "study",
    [
        "instances: {generate: tile2d, side: [20, 22]}\nmutations: 1\nsweeps: [0, 1]\n"
        "anneal: {method: nn, guide: thermal, beta_s: [0, 0.01], thermal_burn_in: 1}",
        "instances: {generate: regular, n: 3, degree: 0}\nfind_reference: off\nsweeps: 1\n"
        "anneal: {method: nn, guide: sdp}\nsample: {method: wolff, beta: 1}",
    ],
    ids=["nothing solved", "no edges"],
)
def test_degenerate_results_can_be_drawn(qgca, result_of, study):
    path = result_of(study)
    unfitted = [topic for topic in topics_of(load(path)) if topic.slug == "scaling"]
    qgca("fit", path)
    for topic in unfitted + topics_of(load(path)):
        figure = next(topic.pages())()
        figure.set_layout_engine("none")
        figure.draw_without_rendering()
        assert all(np.isfinite(axes.get_ylim()).all() for axes in figure.axes)


def test_every_stored_format_opens(stored):
    assert len(load(stored / "version_1.h5").points) == 12
    assert len(load(stored / "version_2.h5").sample_points) == 2
    fitted = load(stored / "fit_1.h5")
    assert [len(fitted[name]) for name in ("fit/fits", "fit/sizes")] == [3, 9]
    assert first_panel(fitted, "scaling").collections


def test_a_part_and_an_empty_result_are_drawn_with_a_warning(result_of, stored, tmp_path):
    study = (stored / "version_3.yaml").read_text()
    paths = [stored / "version_3.h5", result_of(study, "--shard", "1/1000")]
    assert [len(load(path).points) for path in paths] == [4, 0]
    for path in paths:
        assert main([str(path), "-o", str(tmp_path)]) == 0
        assert "only some of its study" in (tmp_path / "report.html").read_text()


def test_other_files_are_refused(tmp_path, capsys):
    (tmp_path / "text.h5").write_text("text")
    (tmp_path / "running.h5.journal").touch()
    h5py.File(tmp_path / "other.h5", "w").close()
    with h5py.File(tmp_path / "later.h5", "w") as file:
        file.attrs.update(format="qgca", format_version=99)
    causes = {"text": "as HDF5", "running": "not finished", "other": "not a qgca", "later": "later"}
    for name, cause in causes.items():
        with pytest.raises(ResultError, match=cause):
            load(tmp_path / f"{name}.h5")
    assert main([str(tmp_path / "none.h5")]) == 2
    assert "none.h5 does not exist" in capsys.readouterr().err
