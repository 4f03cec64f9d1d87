"""Béziers of any degree, .bezier drawings, and polynomials."""
import itertools

import numpy as np
import pytest
from scipy.stats import binom

import geometry
from support import error, figure, odfmp, refusal, values, write

# The worked example of the paper on Bézier curves as polynomials.
PAPER = [[394.6955, 256.6955], [305, 328], [504, 341], [625.5372, 179.7772], [370.4139, 177.0606],
         [251.6408, 326], [447.1015, 324.203], [576, 328], [703.3859, 228.1298],
         [555.0546, 228.4278], [378.7305, 187.3664], [398.0841, 378.5589]]
KINDS = {"overlapping": [[0, 0], [0, 0], [30, 40], [30, 40]],
         "collinear": [[0, 0], [40, 20], [10, 5], [60, 30]],
         "crossing": [[0, 0], [90, 50], [-30, 50], [60, 0]]}


def bernstein(points):
    degree = len(points) - 1
    return lambda t: binom.pmf(np.arange(degree + 1), degree, t[:, None]) @ np.asarray(points, float)


def powers(poly):
    return lambda t: np.stack([np.polyval(poly["x"], t), np.polyval(poly["y"], t)], 1)


def apart(first, second):
    a, b = (f(np.linspace(0, 1, 20001)) for f in (first, second))
    return max(geometry.farthest(a, b), geometry.farthest(b, a))


def reduced(points, **poly):
    return figure({"curves": [{"bezier": points, "poly": poly}]})["curves"][0]["poly"]["reduced"]


@pytest.mark.parametrize("degree", [4, 11, 50])
@pytest.mark.parametrize("method", ["odf", "polyline"])
def test_any_degree_is_refitted(degree, method):
    points = np.random.default_rng(degree).uniform(0, 1, (degree + 1, 2)).tolist()
    result = figure({"curves": [{"bezier": points}], "fit": {"method": method}})
    assert error(result, [(bernstein(points), 0, 1)]) <= 1
    assert method == "polyline" or result["curves"][0]["segments"] <= 3 + degree / 2


@pytest.mark.parametrize("points, cubic", [
    ([[0, 0], [3, 3]], [[0, 0], [1, 1], [2, 2], [3, 3]]),
    ([[0, 0], [3, 3], [6, 0]], [[0, 0], [2, 2], [4, 2], [6, 0]]),
    ([[0, 0], [1, 1], [0, 1], [1, 0]],) * 2])
def test_degree_3_and_below_pass_through(points, cubic):
    result = figure({"curves": [{"bezier": points}]})
    assert np.allclose(values(result["curves"][0]["paths"], result), [cubic], atol=1e-4)


def test_the_papers_example():
    poly = reduced(PAPER, samples=[0.25, 0.5, 0.75, 1])
    assert poly["x"] == pytest.approx([-3669.350, 6316.517, -3156.629, 907.546], abs=2e-3)
    assert poly["y"] == pytest.approx([1989.254, -3299.464, 1666.535, 22.235], abs=2e-3)
    assert poly["error"] == pytest.approx(431, abs=0.5)
    assert poly["x_turns"] == pytest.approx(sorted(np.roots(np.polyder(poly["x"]))))
    assert "note: the polynomial of degree 3 lies within 430.9" in odfmp("plot.yaml").stderr


def test_default_samples_include_both_ends_and_beat_even_ones():
    poly = reduced(PAPER, degree=3)
    assert poly["samples"][::3] == [0, 1]
    assert poly["error"] == pytest.approx(apart(powers(poly), bernstein(PAPER)), rel=0.01)
    assert poly["error"] < reduced(PAPER, samples=[0, "1/3", "2/3", 1])["error"]


def test_the_degree_rises_until_the_error_holds():
    poly = reduced(PAPER, error=0.5)
    assert apart(powers(poly), bernstein(PAPER)) <= 0.5
    assert reduced(PAPER, degree=len(poly["x"]) - 2)["error"] > 0.5


def test_a_degree_too_high_is_refused():
    assert "too high for the power basis" in refusal(
        {"curves": [{"bezier": PAPER, "poly": {"degree": 40}}]})
    write({"curves": [{"bezier": [[i, i * i % 7] for i in range(41)]}]})
    assert "floats cannot hold" in odfmp("-f", "poly", "plot.yaml").stderr


@pytest.mark.parametrize("first, second", itertools.product(KINDS, repeat=2))
def test_pairings_of_degenerate_control_points(first, second):
    points = KINDS[first] + (np.array(KINDS[second]) + KINDS[first][-1]).tolist()
    result = figure({"curves": [{"bezier": points, "poly": {"error": 0.5}}]})
    poly = result["curves"][0]["poly"]
    assert error(result, [(bernstein(points), 0, 1)]) <= 1
    assert apart(powers(poly["exact"]), bernstein(points)) < 1e-9
    assert apart(powers(poly["reduced"]), bernstein(points)) <= 0.5 + 0.02


@pytest.mark.parametrize("scale", ["linear", "log"])
def test_polynomials_paste_back_into_a_spec(scale):
    axes = {"xaxis": {"range": [0, 4]}, "yaxis": {"range": [0.5, 4], "scale": scale}}
    original = figure({"curves": ["2 + sin(3*x)"], **axes})
    odfmp("-f", "poly", "plot.yaml")
    text = open("plot.poly").read()
    again = figure(text + "".join(f"{key}: {value}\n" for key, value in axes.items()), name="again.yaml")
    assert "# Y turns at t = " in text
    assert len(again["curves"]) == original["curves"][0]["segments"]
    a, b = (geometry.ink([p for c in r["curves"] for p in c["paths"]], 0.01) for r in (original, again))
    assert max(geometry.farthest(a, b), geometry.farthest(b, a)) < 0.02


DRAWING = "# a sketch\n200 100\n[10,10] [50, 90]  [90,10] // arch\n\n5 [0,0] [200,100]\n"


@pytest.mark.parametrize("text", [DRAWING, DRAWING.replace("\n", "\r\n").encode("utf-16")])
def test_a_drawing_has_its_canvas_and_y_points_down(text):
    result = figure(text, name="art.bezier")
    assert result["size"] == [200, 100]
    assert result["curves"][0]["paths"] == [[[10, 90], [36.667, 36.667], [63.333, 36.667], [90, 90]]]
    mp = odfmp("-o", "-", "art.bezier").stdout
    assert "curve1 ink((0,0,0), 3)" in mp and "curve2 ink((0,0,0), 5)" in mp and "btex" not in mp


@pytest.mark.parametrize("text, message", [
    ("", "1:1: error: expected the canvas size"),
    ("100\n[0,0]", "1:4: error: expected the canvas's height"),
    ("9 9\n[1,2] [3 4]", "2:10: error: expected , between x and y"),
    ("9 9\n[1,2] [3,x]", "2:10: error: expected the point's y"),
    ("9 9\n2 [1,2] [3,4", "2:13: error: expected ] to close"),
    ("9 9\n3\n", "2:2: error: expected [ to open")])
def test_malformed_drawings(text, message):
    assert "art.bezier:" + message in refusal(text, name="art.bezier")
