"""The fragment on dark, covered and SVG pages."""
import re
import xml.etree.ElementTree as ET

import numpy as np
import pytest

from support import assert_alike, odfmp, pixels, run, typeset, write

FIGURE = {"size": [7, 4], "grid": True, "legend": "top-right", "yaxis": {"label": "height"},
          "curves": [{"y": "sin(x)", "label": "WAVES", "color": "#ff0000", "marker": "circle"}],
          "fills": [{"under": "sin"}], "marks": [{"point": [1, -0.5], "label": "P"}]}


def word_in_picture(word, zoom=4):
    found = re.search(r'xMin="(\S+)" yMin="(\S+)" xMax="(\S+)" yMax="(\S+)">' + word,
                      run("pdftotext", "-bbox", "doc.pdf", "-").stdout)
    left, top, right, bottom = (round(zoom * float(number)) for number in found.groups())
    return pixels("doc.pdf", zoom)[top:bottom, left:right]


@pytest.mark.parametrize("kind, colors, ground", [
    ("beamer", r"\setbeamercolor{normal text}{fg=white,bg=black!80}", [0.2, 0.2, 0.2]),
    ("beamer", r"\setbeamercolor{background canvas}{bg=blue!40!black}"
               r"\setbeamercolor{normal text}{fg=white}", [0, 0, 0.4]),
    ("article", r"\usepackage{pgf}\pagecolor{black}\AtBeginDocument{\color{white}}", [0, 0, 0])])
def test_on_a_dark_page_legend_and_marks_are_light_on_its_colour(kind, colors, ground):
    odfmp(write(FIGURE))
    body = r"\input{plot.tex}"
    typeset(rf"\begin{{frame}}{body}\end{{frame}}" if kind == "beamer" else body,
            preamble=colors, kind=kind)
    for word in ("WAVES", "P<"):
        seen = word_in_picture(word).reshape(-1, 3)
        assert np.allclose(np.median(seen, 0), ground, atol=0.02) and seen.min(1).max() > 0.9


def test_a_covered_figure_fades_as_its_text_does():
    odfmp(write(FIGURE))
    typeset(r"\begin{frame}<1>\uncover<2>{\input{plot.tex}}\end{frame}", kind="beamer",
            preamble=r"\setbeamercovered{transparent=20}\setbeamertemplate{navigation symbols}{}")
    page = pixels("doc.pdf", 4)
    assert page.min() == pytest.approx(0.8, abs=0.02)
    assert (np.abs(page - [1, 0.8, 0.8]).max(2) < 0.02).sum() > 1000


@pytest.mark.parametrize("spec", [FIGURE, {"axes": "none", "curves": [
    {"points": [[0, 0], [1, 2], [3, 1]], "draw": "markers", "width": "3pt"}]}], ids=["whole", "dots"])
def test_dvisvgm_gives_the_true_box_and_all_the_ink(spec):
    odfmp(write(spec))
    body = r"\setbox0\hbox{\input{plot.tex}}\typeout{[\the\wd0 \the\ht0]}\box0"
    typeset(body)
    log = typeset(body, "latex", preamble=r"\def\pgfsysdriver{pgfsys-dvisvgm.def}\usepackage{pgf}")
    run("dvisvgm", "--no-fonts", "doc.dvi")
    size = [float(ET.parse("doc.svg").getroot().get(side)[:-2]) for side in ("width", "height")]
    wanted = np.array(re.search(r"\[([\d.]+)pt([\d.]+)pt\]", log).groups(), float)
    assert size == pytest.approx(wanted * 72 / 72.27, abs=0.1)
    assert_alike(pixels("doc.svg"), pixels("doc.pdf"))
