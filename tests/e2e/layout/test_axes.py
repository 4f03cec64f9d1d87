"""The second y axis, and polar axes."""
import json
import re
from pathlib import Path

import numpy as np
import pytest

import geometry
from support import TOLERANCE, error, figure, odfmp, refusal, values, write


def on_second(result, curve=1):
    return {**result, "yaxis": result["y2axis"], "curves": result["curves"][curve:]}


def heights(axis):
    """Of the ticks, as shares of the axis."""
    level = np.log if axis["scale"] == "log" else np.array
    low, high = level(axis["range"])
    return np.sort((level([tick["at"] for tick in axis["ticks"]]) - low) / (high - low))


def two(first, second, **more):
    return {"xaxis": {"range": [0, 3]}, "y2axis": {},
            "curves": [first, {"y": second, "axis": "y2", "name": "g"}], **more}


def test_curves_fills_and_marks_keep_to_their_own_axis():
    result = figure(two("sin(x)", "500 + 400*sin(2*x)", fills=[{"under": "g"}],
                        marks=[{"extrema": "g"}, {"hline": 2000, "axis": "y2"}, {"tangent": "g", "at": 1}]))
    second = on_second(result)
    assert error(result, [(np.sin, 0, 3)]) <= 1
    assert error(second, [(lambda x: 500 + 400 * np.sin(2 * x), 0, 3)]) <= 1
    assert result["yaxis"]["range"][1] < 2 and result["y2axis"]["range"][1] > 2000
    assert np.allclose(result["marks"][0]["points"], [[np.pi / 4, 900], [3 * np.pi / 4, 100]])
    assert result["marks"][2]["slope"] == pytest.approx(800 * np.cos(2))
    outline = geometry.ink(result["fills"][0]["paths"], 1)
    assert values(outline, second)[:, 1].min() == pytest.approx(0, abs=1)
    assert result["curves"][1]["poly"]["segments"][0]["y"][-1] == pytest.approx(500, abs=1)


def test_ticks_are_level_and_both_curves_fill_the_height():
    random = np.random.default_rng(12)
    level = 0
    for _ in range(40):
        (a, b), (c, d) = 10 ** random.uniform(-3, 5, (2, 1)) * random.uniform([-2, 0.3], [2, 1], (2, 2))
        result = figure(two(f"{a} + {b}*x", f"{c} + {d}*x"))
        first, second = heights(result["yaxis"]), heights(result["y2axis"])
        level += len(first) == len(second) and np.allclose(first, second)
        low, high = result["y2axis"]["range"]
        assert low <= c and c + 3 * d <= high and 3 * d >= 0.47 * (high - low)
    assert level >= 38


@pytest.mark.parametrize("spec", [
    two("x", "7*x", y2axis={"range": [0, 25]}),
    two("x", "7*x", yaxis={"range": [4, 0]}),
    two("x", "40*x", yaxis={"range": [0, 10]}, y2axis={"range": [0, 250]}),
    two("x", "3 + 7*x", y2axis={"range": [0, "auto"]}, yaxis={"range": [0, "auto"]}),
    two("exp(3*x)", "20*x", yaxis={"scale": "log"}),
])
def test_ticks_are_level_around_what_is_given(spec):
    result = figure(spec)
    assert np.allclose(heights(result["yaxis"]), heights(result["y2axis"]))
    for axis in ("yaxis", "y2axis"):
        for given, end in zip(spec.get(axis, {}).get("range", []), result[axis]["range"]):
            assert given in ("auto", end)


SCALES = {"yaxis": {"range": [0, 100]}, "y2axis": {"range": [32, 212]}, "curves": ["10*x"]}


def test_a_second_scale_is_inherited_while_it_is_true():
    def scaled(spec):
        return ["y2axis" in panel for panel in figure(spec)["panels"]]
    write(SCALES, "scales.yml")
    assert figure({"extends": "scales.yml"})["y2axis"]["range"] == [32, 212]
    assert scaled({**SCALES, "panels": [{}, {"yaxis": {"range": [0, 100]}}]}) == [True, True]
    assert scaled({"panels": [{"extends": "scales.yml"}, {"curves": ["x"]}]}) == [True, False]
    assert scaled({**SCALES, "panels": [{}, {"curves": ["x", {"y": "50", "axis": "y2"}]}]}) == [False, True]
    for more in ({}, {"y2axis": {"label": "F"}}):
        changed = {"extends": "scales.yml", "yaxis": {"range": [0, 50]}, **more}
        assert "y2axis" not in figure(changed, warns=True)
    assert figure({**changed, "y2axis": {"range": [32, 122]}})["y2axis"]["range"] == [32, 122]


def test_an_axis_without_a_curve_shows_no_invented_scale():
    assert "no true second scale" in odfmp(write("{y2axis: {range: [32, 212]}, curves: [x]}")).stderr
    lone = {"y2axis": {}, "curves": [{"y": "x", "axis": "y2"}]}
    assert "no true second scale" in odfmp(write({**lone, "yaxis": {"range": [0, 1]}})).stderr
    result = figure(lone)
    assert result["y2axis"]["ticks"] and not result["yaxis"]["ticks"]


def test_level_ticks_do_not_miss_the_round_numbers():
    result = figure(two("1 + x/30", "10*x/3", y2axis={"range": [0, 10]}))
    assert 1 in [tick["at"] for tick in result["yaxis"]["ticks"]]


@pytest.mark.parametrize("first, second", [([50, -30], [1, 3]), ([1, 3], [50, -30]), ([9, -1], [20, -70]),
                                           ([1, 3], [-4, -9])])
def test_bars_on_both_axes_have_one_baseline(first, second):
    result = figure({"y2axis": {}, "curves": [
        {"points": [[1, a], [2, b]], "draw": "bars", "axis": axis}
        for (a, b), axis in ((first, "y"), (second, "y2"))]})
    (a, b), (c, d) = result["yaxis"]["range"], result["y2axis"]["range"]
    assert a / (b - a) == pytest.approx(c / (d - c))


def test_a_second_scale_needs_no_curve_and_a_default_one_needs_a_use():
    assert figure(SCALES)["y2axis"]["range"] == [32, 212]
    panels = figure("{y2axis: {label: b}, panels: [{curves: [x]}, {curves: [{y: x, axis: y2}]}]}")["panels"]
    assert ["y2axis" in panel for panel in panels] == [False, True]


def test_a_crowded_logarithmic_axis_has_no_tick_at_zero():
    axis = figure("{size: [1, 9], xaxis: {scale: log, range: [0.01, 1e300]}, curves: [1]}")["xaxis"]
    assert all(tick["at"] > 0 for tick in axis["ticks"])


def polar(r, **more):
    return {"axes": "polar", "curves": [{"r": r, "name": "c"}], **more}


def ink(result):
    """From the centre, in bp."""
    return geometry.ink(result["curves"][0]["paths"], TOLERANCE / 8) - np.array(result["size"]) / 2


def distance(result, radius, negative=False):
    """From the true curve, which is cut here, in tolerances."""
    low, high = result["raxis"]["range"]
    t = np.linspace(0, 2 * np.pi, 400001)
    with np.errstate(all="ignore"):
        r = (radius(t) - low) / (high - low)
    kept = (r <= 1) & (r >= -negative)
    truth = (r * np.array([np.cos(t), np.sin(t)])).T[kept] * result["size"][0] / 2
    return max(geometry.farthest(truth, ink(result)), geometry.farthest(ink(result), truth)) / TOLERANCE


@pytest.mark.parametrize("formula, radius, span", [
    ("t", lambda t: t, [0, 4]),
    ("1 + cos(7*t)/2", lambda t: 1 + np.cos(7 * t) / 2, [0, 1.2]),
    ("1/(1 + 1.3*cos(t))", lambda t: 1 / (1 + 1.3 * np.cos(t)), [0, 5]),
    ("0.99/cos(t)", lambda t: 0.99 / np.cos(t), [0, 1]),
    ("20*log10(abs(cos(2*t)))", lambda t: 20 * np.log10(abs(np.cos(2 * t))), [-25, -2]),
    ("2 + sin(3*t)", lambda t: 2 + np.sin(3 * t), [1.5, 3]),
])
def test_polar_curves_are_true_and_cut_at_the_circle(formula, radius, span):
    result = figure(polar(formula, raxis={"range": span}, size=[9, 5]))
    assert result["size"] == pytest.approx([5 * 72 / 2.54] * 2)
    assert np.hypot(*ink(result).T).max() <= result["size"][0] / 2 + 2 * TOLERANCE
    assert distance(result, radius, negative=span[0] == 0) <= 1.1


@pytest.mark.parametrize("spec, largest", [
    (polar("cos(3*t)"), 1), (polar("-730*sin(t)"), 730), (polar("1 + 9*exp(-1e6*(t - 2)^2)"), 10),
    (polar("1", marks=[{"point": [3, -4]}]), 5),
    ({"axes": "polar", "curves": [{"points": [[0, 0], [5, 12]]}]}, 13),
    (polar("10*log10(2 + cos(t))", raxis={"range": [-10, "auto"]}), 10 * np.log10(3)),
])
def test_the_outer_circle_holds_everything_and_has_a_tick(spec, largest):
    axis = figure(spec)["raxis"]
    low, high = axis["range"]
    assert largest - 1e-9 <= high < low + 1.55 * (largest - low) and axis["ticks"][-1]["at"] == high


def test_fills_and_lines_end_at_the_circle():
    result = figure(polar("1 + cos(t)", raxis={"range": [0, 1]}, fills=[{"inside": "c"}]))
    radius = result["size"][0] / 2
    x, y = (geometry.ink(result["fills"][0]["paths"], 0.05) / radius - 1).T
    area = abs(np.dot(x, np.roll(y, 1)) - np.dot(y, np.roll(x, 1))) / 2
    assert area == pytest.approx(np.pi / 2 + 3 * np.pi / 4 - 2, abs=6 * TOLERANCE / radius)
    assert len(result["fills"][0]["paths"][0]) < 60
    corner = figure(polar("1", raxis={"range": [0, 1]}, marks=[{"point": [0.9, 0.9]}]), warns=True)
    assert not corner["marks"][0]["points"]


@pytest.mark.parametrize("unit, turn", [("degrees", 360), ("radians", 2 * np.pi)])
def test_measured_angles_and_radii(unit, turn):
    shares = np.linspace(0, 1, 37)
    gains = -12 + 9 * np.cos(2 * np.pi * shares) + 2 * np.sin(4 * np.pi * shares)
    write("gain,angle\n" + "".join(f"{g:.12f},{s * turn:.17g}\n" for g, s in zip(gains, shares)), "d.csv")
    curve = {"data": "d.csv", "columns": ["angle", "gain"], "polar": unit}
    spec = {"axes": "polar", "raxis": {"range": [-30, 0]}}
    result = figure({**spec, "curves": [{**curve, "draw": "smooth"}]})
    assert distance(result, lambda t: -12 + 9 * np.cos(t) + 2 * np.sin(2 * t)) < 4
    upper = ink(figure({**spec, "curves": [{**curve, "domain": [0, turn / 2]}]}))
    assert upper[:, 1].min() > -0.1
    assert np.ptp(upper[:, 0]) == pytest.approx(36 / 60 * result["size"][0], 0.01)


def test_a_radius_below_the_centre_does_not_come_out_on_the_other_side():
    result = figure({"axes": "polar", "raxis": {"range": [-30, 0]},
                     "curves": [{"points": [[0, 0], [45, -70], [90, -15]], "polar": "degrees"}]})
    line = ink(result) / result["size"][0] * 2
    assert np.allclose([line.min(0), line.max(0)], [[0, 0], [1, 0.5]], atol=0.002)
    assert abs(line.prod(1)).max() < 0.002


@pytest.mark.parametrize("curve, words", [
    ({"r": "20*log10(abs(cos(t)))"}, "is negative"), ({"r": "10*log10(1.64*cos(t)^2)"}, "is negative"),
    ({"data": "d.csv", "polar": "degrees"}, "is negative"), ({"data": "d.csv"}, "taken as x and y")])
def test_likely_misreadings_get_a_warning(curve, words):
    write("0,-3\n90,-5\n", "d.csv")
    assert words in odfmp(write({"axes": "polar", "curves": [curve]})).stderr
    figure({"axes": "polar", "raxis": {"range": [0, "auto"]},
            "curves": [{"polar": False, **curve} if "data" in curve else curve]})


def test_a_mark_names_its_radius_and_angle():
    odfmp(write({"axes": "polar", "raxis": {"range": [-30, 0]},
                 "curves": [{"r": "-12 + 10*cos(t)", "name": "a"}, {"r": "-7", "name": "b"}],
                 "marks": [{"intersections": ["a", "b"], "label": "at $${r}$ and ${angle}"}]}))
    assert set(re.findall(r"at \$(.*?)\$ and (\d+)", Path("plot.tex").read_text())) == {
        ("-7", "60"), ("-7", "300")}


@pytest.mark.parametrize("spec", [
    polar("-10 + 5*cos(t)", raxis={"range": [-30, 0]}, size=[4, 4]),
    polar("20*log10(abs(cos(9*t)))", raxis={"range": [-40, 0]}), polar("6*sin(40*t)")])
def test_every_circle_keeps_its_label(spec):
    assert not any(tick.get("hidden") for tick in figure(spec)["raxis"]["ticks"][1:])


def test_a_legend_in_the_corner_covers_nothing():
    figure({"axes": "polar", "legend": "top-right",
            "curves": [{"r": "n*(1 + cos(t))", "for": {"n": [1, 2, 3]}, "label": "antenna ${n}"}]})


def test_width_is_the_diameter():
    odfmp("--width", "100bp", "-f", "json", write(polar("1")))
    assert json.loads(Path("plot.json").read_text())["size"] == pytest.approx([100, 100])


@pytest.mark.parametrize("text, message", [
    ("y2axis: {}\ncurves:\n- {points: [[1, 1]], draw: bars}\n"
     "- {points: [[1, 1]], draw: bars, axis: y2, stack: true}", "4:3: error: curve2 cannot stack"),
    ("curves: [{data: d.csv, r: gain}]", "1:24: error: a curve cannot have both r and data"),
    ("curves: [{y: x, polar: degrees}]", "1:17: error: polar has a meaning only with data or points"),
    ("curves: [{points: [[0, 1]], polar: degrees, xerror: 1}]", "1:10: error: polar points cannot show"),
    ("curves:\n- {y: x, axis: y2}", "2:16: error: there is no second y axis"),
    ("curves: [x]\nmarks: [{hline: 1, axis: y2}]", "2:26: error: there is no second y axis"),
    ("curves: [x]\ny2axis: {label: b}", "2:1: error: nothing is on y2axis"),
    ("curves: [{y: x, axis: y2}]\ny2axis: {}\naxes: origin", "2:1: error: a second y axis needs"),
    ("curves: [sin, {y: cos, axis: y2}]\ny2axis: {}\nfills: [{between: [sin, cos]}]",
     "3:25: error: cos is on y2axis, but sin is on yaxis"),
    ("curves: [x]\nraxis: {label: r}", "2:1: error: raxis has a meaning only with axes: polar"),
    ("axes: polar\ncurves: [{r: 1}]\nxaxis: {label: x}", "3:1: error: xaxis has a meaning only without"),
    ("axes: polar\ncurves: [{r: 1}]\nraxis: {range: [2, 0]}", "3:1: error: the range of raxis must rise"),
    ("axes: polar\ncurves: [{r: -50}]\nraxis: {range: [-40, 0]}",
     "2:10: error: curve1 has nothing to draw: its radius is nowhere between -40 and 0"),
])
def test_mistakes(text, message):
    assert refusal(text).startswith("plot.yaml:" + message)
