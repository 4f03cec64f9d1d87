"""TikZ over a figure: its points are found in the PDF on the ink that odfmp drew there."""
import re
from pathlib import Path

import numpy as np
import pytest
from scipy import ndimage

from support import graph, odfmp, pixels, refusal, text_of, write
from test_documents import ENGINES, compiled

RED = {"color": "#ff0000", "draw": "markers", "marker": "dot", "marker_size": "7pt"}
DOT = {key: RED[key] for key in ("color", "marker_size")}
TABLE = "day,v,city\n2023-12-30,1,Köln\n2024-03-01T18:00,3,New York\n2024-03-09,2,Rom\n"

# A plot whose red dots are at these points.
PLOTS = [
    ({"xaxis": {"scale": "log", "range": [1e-9, 1e12]}, "yaxis": {"range": [5e6, -1e6], "label": "y"},
      "curves": [{"points": [[1e-3, 4e6], [1e9, 0]], **RED}]}, ["1e-3,4e6", "10^9,0"]),
    ({"curves": [{"data": "t.csv", "columns": ["day", "v"], **RED}]},
     ["2023-12-30,1", "2024-03-01 18:00,3", "2024-03-09,2"]),
    ({"curves": [{"data": "t.csv", "columns": ["city", "v"], **RED}]}, ["Köln,1", "New York,3", "3,2"]),
    ({"axes": "polar", "raxis": {"range": [-40, 0]}, "angles": {"zero": "top", "clockwise": True},
      "curves": [{"polar": "degrees", "points": [[120, -10]], **RED}]}, ["120:-10"]),
    ({"y2axis": {"range": [0, 900]}, "curves": ["x", {"points": [[2, 200]], "axis": "y2", **RED}]},
     ["2,200,axis=y2"]),
    ({"zaxis": {"scale": "log"}, "curves": [{"points": [[0, 0, 1], [1, 3, 100]], **RED}]},
     ["0,0,1", "1,3,100"])]


def assert_blue_on_red(count):
    """Small blue dots lie in the middle of larger red ones, to a third of a bp."""
    red, green, blue = np.moveaxis(pixels("doc.pdf", 3), 2, 0)
    dots = (green < 0.1) & (red + blue > 0.9)
    regions, found = ndimage.label(dots)
    assert found == count
    outer, inner = (ndimage.center_of_mass(part, regions, range(1, count + 1))
                    for part in (dots, dots * blue))
    assert np.allclose(outer, inner, atol=1)


def over(points, options=""):
    fills = "".join(rf"\fill[blue] ({point}) circle (1.5pt);" for point in points)
    return rf"\noindent\begin{{odfmpfigure}}[{options}]{{plot}}{fills}\end{{odfmpfigure}}"


@pytest.mark.parametrize("engine", ENGINES)
def test_points_on_every_scale_and_panel_fitted_and_stretched(engine):
    write(TABLE, "t.csv")
    write({"columns": 2, "size": [4, 3], "panels": [plot for plot, _ in PLOTS]})
    points = [f"odfmp cs:{point},panel={i + 1}" for i, (_, own) in enumerate(PLOTS) for point in own]
    log = compiled(r"\small" + over(points, "width=12cm"), "-shell-escape", engine=engine)
    assert "odfmp Warning" not in log
    assert_blue_on_red(len(points))
    assert "stretched" in compiled(r"\ttfamily" + over(points, "width=10.5cm"), engine=engine)
    assert_blue_on_red(len(points))


def test_named_marks_in_the_plane_and_in_space():
    odfmp(write({"panels": [
        {"curves": [{"y": "x^2 - 4", "name": "f"}],
         "marks": [{"roots": "f", "name": "root", **DOT},
                   {"point": ["n", 9], "for": {"n": [0, 3]}, "name": "p ${n}", **DOT}],
         "insets": [{"at": [["35%", "60%"], ["65%", "95%"]], "curves": ["x"],
                     "marks": [{"point": [3, -3], "name": "inner", **DOT}]}]},
        {"curves": [{"points": [[0, 0, 0], [2, 2, 2]]}],
         "marks": [{"point": [2, 0, 1], "name": "é_1", **DOT}]}]}))
    compiled(over(["root", "root-2", "p 0", "p 3", "é_1", "inner"]))
    assert_blue_on_red(6)
    assert "TikZ cannot name" in refusal({**graph("x"), "marks": [{"point": [0, 0], "name": "a.b"}]})


def test_a_point_that_the_plot_cannot_have_is_an_error_with_its_cause():
    write(TABLE, "t.csv")
    odfmp(write({"yaxis": {"scale": "log"}, "curves": [{"data": "t.csv", "columns": ["city", "v"]}]}))
    points = "1,0", "Paris,1", "1,1,1", "1,1,panel=2"
    log = compiled(over(f"odfmp cs:{point}" for point in points), status=1)
    assert len(re.findall("^!", log, re.M)) == 4
    assert all(cause in log for cause in ("no place for 0", "no place Paris", "has 2 numbers", "no panel 2"))


def test_tikz_never_stops_a_document_whose_figure_is_missing_or_old():
    body = over(["new", "odfmp cs:1,2,panel=2"]).replace(r"\end", r"\node at (0,0) {NOTE};\end")
    write(graph("x"))
    assert "is not built" in compiled(body) and "NOTE" not in text_of()
    odfmp("plot.yaml")
    write(graph("x^2"))
    assert "out of date" in compiled(body) and "NOTE" in text_of()


def test_a_figure_without_coordinates_is_built_again():
    odfmp(write({"curves": [{"points": [[1, 2]], **RED}]}))
    write(Path("plot.tex").read_text().replace(r"\ifdefined\odfmpFact", r"\iffalse"), "plot.tex")
    assert "odfmp Warning" not in compiled(over(["odfmp cs:1,2"]), "-shell-escape")
    assert_blue_on_red(1)


def test_a_figure_within_the_tikz_leaves_the_outer_one_alone():
    write({"curves": [{"points": [[1, 2]], **RED}]})
    write({**graph("x"), "size": [2, 1]}, "small.yaml")
    body = over(["odfmp cs:1,2"], "width=9cm").replace(r"\fill", r"\node at (2,2) {\odfmp{small}};\fill")
    log = compiled(rf"\sbox0{{{body}}}\typeout{{[\the\wd0]}}\box0", "-shell-escape")
    assert "[256.07" in log and Path("small.tex").exists()
    assert_blue_on_red(1)
