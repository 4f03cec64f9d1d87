"""Ticks, legends, families, fills and marks."""
import re

import numpy as np
import pytest
import scipy.special

import geometry
from support import error, figure, graph, odfmp, refusal, values, write


def axis(**keys):
    return figure({"curves": ["0.5"], "xaxis": keys})["xaxis"]


def labels(**keys):
    return [tick["label"].strip("$") for tick in axis(**keys)["ticks"] if "hidden" not in tick]


@pytest.mark.parametrize("keys, expected", [
    ({"range": [0, 5]}, "0 1 2 3 4 5"),
    ({"range": [-0.3, 0.3]}, "-0.3 -0.2 -0.1 0 0.1 0.2 0.3"),
    ({"range": [999.998, 1000.001]}, "999.998 999.999 1000.000 1000.001"),
    ({"range": ["-3*pi/2", "pi/2"], "ticks": "pi"}, r"-3\pi/2 -\pi -\pi/2 0 \pi/2"),
    ({"range": [0, 3.2], "ticks": {"step": "pi/3"}}, r"0 \pi/3 2\pi/3 \pi"),
    ({"range": [0, 1], "ticks": {"step": "1/3"}}, "0 0.333 0.667 1.000"),
    ({"range": [0, 4], "ticks": [3, 0.25, 9, {"at": 1, "label": "$a$"}]}, "0.25 a 3"),
    ({"range": [0.4, 6], "scale": "log"}, "0.5 1 2 5"),
    ({"range": [1e-20, 1e20], "scale": "log"},
     " ".join(f"10^{{{power}}}" for power in range(-20, 21, 5))),
    ({"range": [1, 1e4], "scale": "log", "format": "fixed"}, r"1 10 100 1000 10\,000"),
    ({"range": [0, 1], "format": "percent"}, r"0\% 20\% 40\% 60\% 80\% 100\%"),
    ({"range": [0, 1], "format": "fixed"}, "0.0 0.2 0.4 0.6 0.8 1.0"),
    ({"range": [0, 1], "format": {"decimals": 2}, "decimal_comma": True},
     "0{,}00 0{,}20 0{,}40 0{,}60 0{,}80 1{,}00"),
    ({"range": [0, 3e4], "ticks": {"step": 1.5e4}, "format": "scientific"},
     r"0 1.5{\times}10^{4} 3{\times}10^{4}"),
    ({"range": [0, 3e4], "ticks": {"step": 1.5e4}, "format": "engineering"},
     r"0 15{\times}10^{3} 30{\times}10^{3}"),
    ({"range": [0, 1], "ticks": "none"}, ""),
])
def test_tick_labels(keys, expected):
    assert labels(**keys) == expected.split()


@pytest.mark.parametrize("power", [-30, 55])
def test_extreme_ticks_share_a_power_of_ten(power):
    result = axis(range=[0, f"5e{power}"])
    assert result["power"] == power
    ticks = [(tick["at"], tick["label"]) for tick in result["ticks"] if "hidden" not in tick]
    assert ticks == [(float(f"{k}e{power}"), f"${k}$") for k in range(6)]


@pytest.mark.parametrize("seed", range(30))
def test_random_ranges_get_labels_that_are_true_and_have_room(seed):
    random = np.random.default_rng(seed)
    width, cm = 10 ** random.uniform(-8, 8), random.uniform(3, 16)
    low = width * random.choice([random.uniform(-1, 0), random.uniform(-3000, 3000)])
    result = figure({"curves": ["1"], "size": [cm, 3], "xaxis": {"range": [low, low + width]}})
    ticks = [tick for tick in result["xaxis"]["ticks"] if "hidden" not in tick]
    texts = [re.sub(r"\$|\\,", "", tick["label"]) for tick in ticks]
    assert 1 + (cm > 6) <= len(ticks) <= 3 + cm
    for tick, text in zip(ticks, texts):
        assert not re.fullmatch(r"-0[.0]*", text)
        assert float(text) * 10.0 ** result["xaxis"]["power"] == pytest.approx(tick["at"], rel=1e-12)
    # Computer Modern at 10pt: a digit is 5pt wide, a point 2.8pt and a minus 7.8pt.
    widths = np.array([5 * len(t) - 2.2 * t.count(".") + 2.8 * t.count("-") for t in texts])
    gaps = np.diff([tick["at"] for tick in ticks]) / width * result["size"][0]
    assert (gaps > (widths[1:] + widths[:-1]) / 2 + 3).all()


def test_minor_ticks():
    assert axis(range=[1, 100], scale="log", ticks={"step": 1})["minor_ticks"] == [
        *range(2, 10), *range(20, 100, 10)]
    assert axis(range=[0, 1], ticks={"step": 0.5})["minor_ticks"] == [
        0.1, 0.2, 0.3, 0.4, 0.6, 0.7, 0.8, 0.9]


def test_crossing_axes_share_one_zero():
    result = figure({**graph("sin(x) + 0.5"), "axes": "origin"})
    for name in ("xaxis", "yaxis"):
        assert [(tick["at"], tick["label"]) for tick in result[name]["ticks"] if tick.get("hidden")] == [
            (0, "$0$")]
    assert odfmp("-o", "-", "plot.yaml").stdout.count("btex $0$ etex") == 1


@pytest.mark.parametrize("spec", [{}, {"aspect": "equal", "xaxis": {"range": [-4, 4]}},
                                  {"aspect": "equal", "xaxis": {"range": [-1, 1]},
                                   "yaxis": {"range": [-3, 3]}}])
def test_a_circle_is_round(spec):
    points = geometry.ink(figure({"curves": [{"r": 1}], **spec})["curves"][0]["paths"], 0.1)
    assert np.ptp(points[:, 0]) == pytest.approx(np.ptp(points[:, 1]), abs=0.3)


@pytest.mark.parametrize("y, place", [("-x", "top-right"), ("x", "top-left"),
                                      ("sin(30*x)", "outside")])
def test_the_legend_goes_where_it_hides_least(y, place):
    assert figure(graph(y, label="a label"))["legend"] == place


def test_families():
    result = figure({"define": {"f(x)": "a*x^n"}, "xaxis": {"range": [0, 1]}, "curves": [
        {"y": "f", "for": {"a": [-0.5], "n": {"from": 9, "to": 10}}, "label": "$${a} x^${n}$",
         "name": "f${n}"}]})
    assert [(c["name"], c["label"]) for c in result["curves"]] == [
        ("f9", "$-0.5 x^{9}$"), ("f10", "$-0.5 x^{10}$")]
    assert error(result, [(lambda x: -0.5 * x ** 9, 0, 1)]) <= 1


@pytest.mark.parametrize("name, rgb", [
    ("red", "1,0,0"), ("green", "0,1,0"), ("Green", "0,0.502,0"), ("#36c", "0.2,0.4,0.8"),
    ("rebeccapurple", "0.4,0.2,0.6"), ("Dandelion", "1,0.7098,0.1608"), ("blue!20", "0.8,0.8,1"),
    ("red!50!black", "0.5,0,0")])
def test_colours(name, rgb):
    assert f"draw curve1 ink(({rgb})" in odfmp("-o", "-", write(graph("x", color=name))).stdout


def area(result):
    """Of the first fill, by the crossings of vertical lines, so that each lobe counts."""
    total, step = 0, 0.01
    for path in result["fills"][0]["paths"]:
        assert path[0] == path[-1]
        points = geometry.ink([path], step / 2)
        columns = np.floor(points[:, 0] / step + 0.37)
        crossing = np.nonzero(np.diff(columns))[0]
        column = np.maximum(columns[crossing], columns[crossing + 1])
        heights = points[crossing, 1][np.lexsort((points[crossing, 1], column))]
        total += (heights[1::2] - heights[::2]).sum() * step
    unit = values([[0, 0], [1, 1]], result)
    return total * abs(np.prod(unit[1] - unit[0]))


@pytest.mark.parametrize("spec, fill, integral", [
    (graph("normpdf(x)", name="f"), {"under": "f", "domain": [1, 2]},
     scipy.special.ndtr(2) - scipy.special.ndtr(1)),
    ({"curves": ["sin", "cos"], "xaxis": {"range": [0, "2*pi"]}}, {"between": ["sin", "cos"]},
     4 * np.sqrt(2)),
    (graph("1/x", [-2, 2], [-4, 4], name="f"), {"under": "f"}, 2 * (1 + np.log(8))),
    (graph("sqrt(1 - x^2)", [-2, 2], name="f"), {"under": "f"}, np.pi / 2),
    (graph("floor(x)", [0, 4], name="f"), {"under": "f", "domain": [0.5, 3.5]}, 4.5),
    ({"curves": [{"r": "1 + cos(t)", "name": "f"}]}, {"inside": "f"}, 1.5 * np.pi),
    ({"curves": [{"r": 1, "name": "f"}], "xaxis": {"range": [0, 2]}}, {"inside": "f"}, np.pi / 2),
    ({"curves": [{"r": 1, "name": "f"}]}, {"inside": "f", "domain": [0, 2]}, 1),
    ({"curves": [{"x": "y^2", "domain": [0, 1], "name": "f"}]}, {"under": "f"}, 1 / 3),
    ({"curves": [{"points": [[2, 0], [1, 2], [0, 1]], "name": "f"}]}, {"under": "f"}, 2.5),
])
def test_fill_areas_match_their_integrals(spec, fill, integral):
    assert area(figure({**spec, "fills": [fill]})) == pytest.approx(integral, rel=3e-3)


def test_a_fill_ends_exactly_at_its_limits():
    result = figure({**graph("exp"), "fills": [{"under": "exp", "domain": [1, "pi"]}]})
    knots = values(result["fills"][0]["paths"][0][::3], result)
    assert np.allclose(knots[[0, -4, -3, -2]], [[1, np.e], [np.pi, np.exp(np.pi)], [np.pi, 0], [1, 0]],
                       atol=1e-3)


def marked(curves, mark, **more):
    """At a coarse tolerance, where the fit is far from the function."""
    return figure({"curves": curves, "marks": [mark], "fit": {"tolerance": "1pt"}, **more})["marks"][0]


@pytest.mark.parametrize("y, roots", [
    ("sin(x)", [-np.pi, 0, np.pi]), ("(x - 1.3)^2", [1.3]), ("(x - 1)^2 - 1e-4", [0.99, 1.01]),
    ("tan(x/2)", [0]), ("sqrt(4 - x^2)", [-2, 2]), ("abs(x - 0.7)", [0.7]),
    ("besselj(0, x)", scipy.special.jn_zeros(0, 1)[0] * np.array([-1, 1]))])
def test_roots(y, roots):
    assert np.allclose(marked([{"y": y, "name": "f"}], {"roots": "f"})["points"],
                       [[x, 0] for x in roots], rtol=0, atol=1e-7)


def test_extrema():
    assert np.allclose(marked([{"y": "x*exp(-x^2/2)", "name": "f"}], {"extrema": "f"})["points"],
                       [[-1, -np.exp(-0.5)], [1, np.exp(-0.5)]], rtol=0, atol=1e-7)


@pytest.mark.parametrize("f, g, points", [
    ({"y": "cos(x)"}, {"y": "x"}, [[0.7390851332151607] * 2]),
    ({"y": "exp(x)"}, {"y": "x + 1"}, [[0, 1]]),
    ({"r": 1}, {"y": "x"}, np.sqrt(0.5) * np.array([[-1, -1], [1, 1]])),
    ({"points": [[0, 0], [2, 2]]}, {"y": "2 - x^2"}, [[1, 1]])])
def test_intersections(f, g, points):
    found = marked([{**f, "name": "f"}, {**g, "name": "g"}], {"intersections": ["f", "g"]})
    assert np.allclose(found["points"], points, rtol=0, atol=1e-7)


def test_tangents():
    mark = marked(["sin"], {"tangent": "sin", "at": 1})
    assert mark["slope"] == pytest.approx(np.cos(1), abs=1e-8)
    assert np.allclose(mark["points"], [[1, np.sin(1)]])
    assert "corner" in refusal({"curves": ["abs"], "marks": [{"tangent": "abs", "at": 0}]})


def test_a_mark_outside_the_window_is_reported():
    spec = {**graph("x", None, [0, 1]), "marks": [{"point": [0, 2]}, {"hline": 0.5}]}
    result = figure(spec, warns=True)
    assert "outside the window" in result["warnings"][0]
    assert result["marks"][1]["points"][0][1] == 0.5


DUMP = """%@ for _, shape in ipairs(shapes) do if shape.role == "marker" or shape.role == "guide" then
%@ for _, point in ipairs(shape.at or {}) do
@{shape.about} @{#shape.paths[1].points} @{shape.color[3]} @{xy(point, " ")}
%@ end
%@ for _, path in ipairs(shape.at and {} or shape.paths) do
@{shape.about} 0 0 @{xy(path.points[1], " ")}
%@ end end end
"""


def decorations(spec):
    """Rows of: kind, points of the marker's outline, its blue, and its place in the plot's units."""
    result = figure({**spec, "template": write(DUMP, "dump.mp")})
    rows = [line.split() for line in odfmp("-o", "-", "plot.yaml").stdout.splitlines()[1:]]
    return [(kind, int(size), float(blue), *values([float(x), float(y)], result).round(3))
            for kind, size, blue, x, y in rows]


def test_dots_are_closed_where_the_function_takes_its_value():
    rows = decorations(graph("x <= 1/3 and 0 or (x^2 - 4)/(x - 2)", [0, 3], jumps="dots", color="black"))
    assert [row[3:] for row in rows if row[1] == 13] == [(0.333, 2.333), (2, 4)]
    assert [row[3:] for row in rows if row[1:3] == (4, 0)] == [(0.333, 0)]


def test_asymptotes_and_arrows():
    rows = decorations(graph("tan(x)", [-2, 3], [-4, 4], asymptotes=True, arrow="end"))
    assert [row[3] for row in rows if row[0] == "asymptotes"] == [-1.571, 1.571]
    assert np.allclose([row[3:] for row in rows if row[0] == "arrowheads"], [[3, np.tan(3)]], atol=0.05)
