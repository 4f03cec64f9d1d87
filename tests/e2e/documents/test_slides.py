"""`overlay`: each slide is compared with a figure that has just what the slide should show."""
import numpy as np
import pytest
from PIL import Image

from support import graph, refusal, run, tex_environment, text_of, write
from test_documents import ENGINES, PACKAGE, compiled

FIXED = {"size": [6, 4], "xaxis": {"range": [-1, 1]}, "yaxis": {"range": [-1, 1]}}


def slides(*names, engine="pdflatex", options=""):
    body = "".join(rf"\begin{{frame}}\odfmp{{{name}}}\end{{frame}}" for name in names)
    write(rf"\documentclass[{options}]{{beamer}}{PACKAGE}\beamertemplatenavigationsymbolsempty"
          rf"\begin{{document}}{body}\end{{document}}", "doc.tex")
    run(engine, "-interaction=nonstopmode", "-shell-escape", "doc", env=tex_environment())
    run("pdftoppm", "-png", "-r", 100, "doc.pdf", "slide")
    count = text_of().count("\f")
    return [np.asarray(Image.open(f"slide-{i + 1}.png").convert("RGB")).astype(int) for i in range(count)]


def differ(first, second):
    return np.count_nonzero(abs(first - second).max(2) > 40)


@pytest.mark.parametrize("engine", ENGINES)
def test_all_that_belongs_to_a_curve_fill_or_mark_comes_with_it(engine):
    late = {"overlay": "2,4"}
    write({**FIXED, "curves": ["x"]}, "bare.yaml")
    write({**FIXED, "legend": {"at": "top-left", "box": False},
           "curves": ["x", {"y": "x^2 - 1", "label": "CURVE", "marker": "circle", "arrow": "end", **late},
                      {"contours": "x^2 + y^2", "levels": [0.2], "level_labels": True, **late}],
           "fills": [{"xspan": [0.6, 0.8], "label": "FILL", **late}],
           "marks": [{"text": "TEXT", "at": [0.3, -0.8], "to": [0, 0], "box": True, "rotate": 20, **late},
                     {"point": [0.5, 0], "label": "POINT", **late}]})
    first, second, third, fourth, bare = slides("plot", "bare", engine=engine)
    assert differ(first, second) > 2000
    assert differ(first, third) == differ(second, fourth) == differ(first, bare) == 0
    assert ["CURVE" in page for page in text_of().split("\f")[:4]] == [False, True, False, True]


def test_a_family_comes_one_by_one_and_elsewhere_all_is_shown():
    write({"curves": [{"y": "x^n", "for": {"n": [1, 2, 3]}, "label": "N${n}", "overlay": "<${n}->"}]})
    slides("plot")
    assert [page.count("N") for page in text_of().split("\f")[:-1]] == [1, 2, 3]
    assert len(slides("plot", options="handout")) == 1 and text_of().count("N") == 3
    compiled(r"\odfmp{plot}")
    assert text_of().count("N") == 3


def test_a_surface_hides_nothing_before_it_comes():
    box = {**FIXED, "zaxis": {"range": [-1, 1]},
           "curves": [{"points": [[0, 0, -1], [0, 0, 1]], "color": "red"}]}
    floor = {"z": "x*y/3 - 0.5", "color": "green"}
    roof = {"z": "0.5", "color": "blue"}
    write({**box, "surfaces": [floor, {**roof, "overlay": "2-"}]})
    write({**box, "surfaces": [floor]}, "one.yaml")
    write({**box, "surfaces": [floor, roof]}, "both.yaml")
    first, second, one, both = slides("plot", "one", "both")
    assert differ(first, second) > 2000 and differ(first, one) < 10 and differ(second, both) == 0
    assert differ(slides("plot", options="handout")[0], both) == 0


@pytest.mark.parametrize("overlay", ["+-", "0", "3-2", "2,", "64", "<2", "9" * 30, r"2>\relax"])
def test_what_names_no_slides_is_refused(overlay):
    assert "overlay takes the numbers of slides" in refusal(graph("x", overlay=overlay))


def test_no_piece_of_a_line_in_space_comes_early():
    box = {**FIXED, "zaxis": {"range": [-1, 1]}, "view": {"azimuth": 0, "elevation": 10}}
    back = {"points": [[-1, -1, 0], [-1, 1, 0]], "color": "blue", "width": "3pt"}
    front = {"points": [[1, 0, -1], [1, 0, 1]], "color": "red", "width": "3pt", "overlay": 2}
    write({**box, "curves": [front, back]})
    write({**box, "curves": [back]}, "one.yaml")
    first, second, one = slides("plot", "one")
    assert differ(first, one) == 0 < differ(first, second)


def test_an_entry_that_panels_share_comes_with_the_first_of_them():
    write({"size": [3, 2], "legend": "below",
           "panels": [graph("x", label="SAME", overlay=overlay) for overlay in ("3", "2-")]})
    slides("plot")
    assert [page.count("SAME") for page in text_of().split("\f")[:-1]] == [0, 1, 1]
