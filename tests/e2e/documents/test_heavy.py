"""Figures with more ink than TeX's memory holds."""
import re
from pathlib import Path

import numpy as np
import pytest
from scipy.spatial import cKDTree

from support import assert_alike, odfmp, pixels, refusal, run, typeset, write

WINDOW = {"xaxis": {"range": [-4, 4]}, "yaxis": {"range": [-4, 4]}}


def scatter(count, **style):
    np.savetxt("cloud.csv", np.random.default_rng(count).normal(size=(count, 2)), "%.4f", ",")
    return {"data": "cloud.csv", "draw": "markers", **style}


@pytest.mark.parametrize("engine", ["pdflatex", "lualatex", "xelatex", "dvisvgm"])
def test_ink_in_forms_is_the_ink_of_the_picture(engine):
    crosses = {"points": [[k / 10 - 3, -3.5] for k in range(60)], "draw": "markers", "marker": "cross",
               "marker_size": "1pt"}
    curves = [scatter(1500, marker="circle", opacity=0.5, color="red"), crosses,
              {"y": "3*sin(x)", "dash": "dashed"}]
    fills = [{"under": "3*sin(x)", "pattern": "lines"}]
    odfmp("-f", "tex,svg,pdf", write({**WINDOW, "curves": curves, "fills": fills}))
    assert r"\odfmpPartDone" in Path("plot.tex").read_text()
    if engine == "dvisvgm":
        typeset(r"\input{plot.tex}", "latex",
                preamble=r"\def\pgfsysdriver{pgfsys-dvisvgm.def}\usepackage{pgf}")
        run("dvisvgm", "--no-fonts", "doc.dvi")
    else:
        typeset(r"\input{plot.tex}", engine)
    ending = ".svg" if engine == "dvisvgm" else ".pdf"
    drawn, wanted = pixels("doc" + ending), pixels("plot" + ending)
    assert_alike(drawn, wanted)
    assert (1 - drawn).sum((0, 1)) == pytest.approx((1 - wanted).sum((0, 1)), rel=0.03)


def test_a_page_of_large_figures_takes_no_more_memory_than_an_empty_one():
    def words(body):
        return int(re.search(r"(\d+) words of memory", typeset(body))[1])

    steps = np.random.default_rng(1).normal(size=(9000, 2))
    np.savetxt("walk.csv", steps, "%.4f", ",")
    curves = [scatter(60000, marker="open-star", opacity=0.2), *[{"data": "walk.csv"}] * 3]
    odfmp("-f", "tex", write({**WINDOW, "size": [3, 3], "curves": curves}))
    assert words(r"\input{plot.tex}" * 4) < words("empty") + 200000


def test_an_outlined_marker_takes_the_bytes_of_a_dot():
    sizes = []
    for marker in ("dot", "open-star"):
        odfmp("-f", "tex", write({**WINDOW, "curves": [scatter(5000, marker=marker, opacity=0.5)]}))
        sizes.append(Path("plot.tex").stat().st_size)
    assert sizes[1] < 1.02 * sizes[0] < 25 * 5000


def test_a_figure_that_is_only_measured_leaves_nothing_in_the_pdf():
    odfmp("-f", "tex", write({**WINDOW, "curves": [scatter(20000, opacity=0.5)]}))
    typeset(r"\input{plot.tex}")
    once = Path("doc.pdf").stat().st_size
    log = typeset(r"\setbox0\hbox{\def\odfmpTrial{}\input{plot.tex}}\setbox2\hbox{\input{plot.tex}}"
                  r"\typeout{[\the\dimexpr\wd0-\wd2]}\box2")
    assert "[0.0pt]" in log and Path("doc.pdf").stat().st_size < 1.05 * once


def test_translucent_markers_are_dropped_only_where_the_ink_is_full():
    spec = {**WINDOW, "axes": "none", "size": [3, 3], "curves": [scatter(120000, opacity=0.4, color="black")]}
    odfmp("-f", "tex", write(spec))
    kept = np.array(re.findall(r"\\P([\d.-]+) ([\d.-]+) ", Path("plot.tex").read_text()), float)
    every = (np.loadtxt("cloud.csv", delimiter=",") + 4) / 8 * 3 * 72 / 2.54
    probes = np.random.default_rng(0).uniform(2, 83, (3000, 2))
    radius = float(re.findall(r"\\odfmpWidth\{([\d.]+)bp", Path("plot.tex").read_text())[-1]) / 2

    def light(points, reach):
        return 0.6 ** cKDTree(points).query_ball_point(probes, reach, return_length=True)

    assert len(kept) < 20000
    assert (light(kept, radius + 0.1) <= light(every, radius - 0.1) + 1 / 255).all()


@pytest.mark.parametrize("spec", [
    {"curves": ["x"], "title": "word " * 790},
    {"legend": {"at": "outside", "columns": 1},
     "curves": [{"y": "k", "label": "${k}", "for": {"k": {"from": first, "to": first + 699}}}
                for first in (1, 701)]}])
def test_a_figure_that_is_too_large_for_tex_is_refused(spec):
    assert "beyond TeX's limit" in refusal(spec, "-f", "tex")


def test_a_band_that_is_filled_in_strips_keeps_its_area():
    x = np.arange(60000)
    error = 0.2 + np.random.default_rng(3).random(len(x))
    np.savetxt("band.csv", np.c_[x, 0 * x, error], "%.4f", ",", header="x,y,e", comments="")
    spec = {"size": [130, 5], "axes": "none", "fit": {"tolerance": "0.01pt"}, "yaxis": {"range": [-2, 2]},
            "curves": [{"data": "band.csv", "y": "y", "band": "e"}]}
    odfmp("-f", "tex", write(spec))
    strips = [np.array(re.findall(r"\\[ML]([\d.-]+) ([\d.-]+) ", text), float)
              for text in re.findall(r"\\odfmpInk\{([^}]*)\\F", Path("plot.tex").read_text())]
    area = sum(abs(np.cross(corners, np.roll(corners, 1, 0)).sum()) / 2 for corners in strips)
    assert len(strips) > 1 and max(map(len, strips)) < 41000
    assert area == pytest.approx(2 * error.mean() / 4 * 130 * 5 * (72 / 2.54) ** 2, rel=0.01)
