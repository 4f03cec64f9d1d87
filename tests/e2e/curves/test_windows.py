"""Automatic windows, and polylines whose rows share a coordinate."""
import json

import numpy as np
import pytest

import geometry
from support import TOLERANCE, figure, graph, odfmp, write


def units(result):
    return [side / np.ptp(result[axis]["range"]) for side, axis in zip(result["size"], ("xaxis", "yaxis"))]


@pytest.mark.parametrize("points, equal", [
    ([[0, 0], [4, 0], [0, 3], [0, 0]], True),
    ([[0, 0], [1, 0], [1, 1], [0, 1], [0, 0]], True),
    ([[0, 0], [10, 0], [5, 2]], True),
    ([[0, 0], [10, 0], [5, 1]], False),
    ([[1, 200], [2, 900], [3, 400]], False),
    ([[1990, 0.1], [2000, 0.4], [2010, 0.3]], False),
    ([[1, 7], [2, 7]], False),
])
def test_points_keep_equal_units_only_as_a_shape(points, equal):
    across, up = units(figure({"curves": [{"points": points}]}))
    assert (across == pytest.approx(up)) == equal


def test_equal_units_stay_for_a_curve_or_on_request():
    flat = {"points": [[-10, 0], [10, 0.5]]}
    for spec in ({"curves": [flat], "aspect": "equal"},
                 {"curves": [flat, {"x": "10*cos(t)", "y": "sin(t)"}]}):
        across, up = units(figure(spec))
        assert across == pytest.approx(up)


def polyline(points):
    """Points along it, an eighth of the tolerance apart."""
    along = np.r_[0, np.cumsum(np.hypot(*np.diff(points, axis=0).T))]
    at = np.union1d(np.arange(0, along[-1], TOLERANCE / 8), along)
    return np.stack([np.interp(at, along, column) for column in points.T], 1)


@pytest.mark.parametrize("seed", range(12))
def test_rows_that_share_a_coordinate_keep_their_order(seed):
    random = np.random.default_rng(seed)
    places = np.repeat(np.arange(1 + seed % 6), random.integers(4, 30, 1 + seed % 6))
    places = places + [0, 0, 1e-6][seed % 3] * np.arange(len(places))
    rows = np.stack([places * [1, -1][seed % 4 // 2], random.normal(size=len(places))], 1)
    rows = rows[:, ::-1] if seed > 7 else rows
    write("\n".join(f"{x!r} {y!r}" for x, y in rows.tolist()), "rows.dat")
    result = figure({"curves": [{"data": "rows.dat"} if seed % 2 else {"points": rows.tolist()}],
                     "size": [4, 3]})
    paths, truth = result["curves"][0]["paths"], geometry.to_page(rows, result)
    assert len(paths) == 1
    assert np.allclose([paths[0][0], paths[0][-1]], truth[[0, -1]], atol=TOLERANCE)
    drawn = geometry.ink(paths, TOLERANCE / 8)
    assert geometry.distance(drawn, polyline(truth), result["size"]) <= 1.01 * TOLERANCE


@pytest.mark.parametrize("places", [1, 20, 1000, 6000])
def test_many_rows_with_few_places_stay_small(places):
    random = np.random.default_rng(places)
    rows = np.stack([np.repeat(np.arange(places), 60000 // places), random.uniform(size=60000)], 1)
    np.savetxt("rows.dat", rows, "%.6g")
    assert figure({"curves": [{"data": "rows.dat"}]})["curves"][0]["segments"] <= 4 * places


def test_rounding_a_cut_end_hides_no_other_curve():
    pole = {"y": "1/x", "domain": [-5, 5]}
    top = figure({"curves": [pole]})["yaxis"]["range"][1]
    for height in top * np.linspace(0.98, 1.1, 13):
        result = figure({"curves": [pole, {"y": f"{height}*exp(-x^2)"}]})
        assert result["yaxis"]["range"][1] > height


def test_a_pole_gives_way_to_a_bounded_curve():
    planck, rayleigh = "1/x^5/(exp(2.88/x) - 1)", "1/(2.88*x^4)"
    result = figure({"curves": [{"y": y, "domain": [0, 3]} for y in (planck, rayleigh)]})
    x = np.linspace(0.1, 3, 1000)
    peak = np.max(1 / x**5 / np.expm1(2.88 / x))
    assert peak < result["yaxis"]["range"][1] < 2 * peak
    for other in ("sin(x)", "1e-6*sin(x)", "1"):
        assert (figure({"curves": ["tan(x)", other]})["yaxis"]["range"]
                == figure({"curves": ["tan(x)"]})["yaxis"]["range"])


def shows(result, axis, low, high, at_most):
    """The range holds [low, high], and is at most that many times as long."""
    level = np.log if result[axis + "axis"]["scale"] == "log" else np.asarray
    first, last = result[axis + "axis"]["range"]
    ratio = np.ptp(level([first, last])) / np.ptp(level([low, high]))
    return first <= low and high <= last and ratio <= at_most


@pytest.mark.parametrize("y, domain, low, high", [
    # A pole on the domain's end, as nearly as floats can say, or dodged by a hair.
    ("cot(x)", [0, "pi"], -2, 2),
    ("tan(x*pi/180)", [0, 90], 0, 3),
    ("tan(x + pi/2)", [0, "pi"], -2, 2),
    ("tan(x)", ["99.5*pi", "100.5*pi"], -2, 2),
    ("sec(x)", [-1.5707, 1.5707], 1, 4),
    ("log(cos(x))", ["-pi/2", "pi/2"], -1, 0),
    ("1/x", [0.001, 5], 0.2, 1),
    ("sqrt(-log(x))", [0, 1], 0, 1.5),
    # A pole beside a gap, behind overflow, or in rounding noise.
    ("bessely(0, x)", [-2, 25], -0.35, 0.52),
    ("bessely(12, x)", [-3, 40], -0.3, 0.22),
    ("exp(1/x)", [-1, 1], 0.01, 3),
    ("1/(1 - cos(x))", [-5, 5], 0.5, 4),
    ("1/(x^2 - 4*x + 4)", [-3, 7], 0.04, 2),
    # Wells.
    *[("4*(x^-12 - x^-6)", domain, -1, 0.4) for domain in ([0, 1.7], [0, 4], [0, 40], [0.5, 3], [0.8, 3])],
    ("4e-21*((3e-10/x)^12 - (3e-10/x)^6)", [0, 1e-9], -1e-21, 4e-22),
    ("1/x^2 - 2/x", [0, 100], -1, 0.4),
    ("x^-12 + x^2", [0, 3], 1.6, 9),
    ("gamma(x)", [-5, 8], -4, 4),
    # Branches, but not the stub that the domain leaves of one.
    ("x^2/(x^2 - 4)", [-40, 40], -0.2, 1.5),
    ("1/(x^3 - x)", [-10, 10], -3, 3),
    ("1/(1 - x^2)", [0, 60], -0.2, 1.1),
    ("x/log(x)", [0, 20], -0.5, 6.6),
    ("tan(x)", [0, 11], -2, 2),
    # Poles that crowd, and stairs that lead to one.
    ("tan(1/x)", [-1, 1], -5, 5),
    ("sin(1/x)/x", [0, 1], -3, 2),
    ("sin(1/x)/x", [-5, 5], 0, 1.8),
    ("sin(1/x)/x", [-20, 20], 0, 1.8),
    ("floor(1/x)", [-5, 5], -2, 2),
    # Poles that the curve does not reach.
    ("norminv(x)", [0, 1], -1.5, 1.5),
    ("integral(function(t) return t^(x - 1)*exp(-t) end, 0, huge)", [0, 5], 0.88, 24),
])
def test_a_graph_with_poles_shows_what_it_is_about(y, domain, low, high):
    result = json.loads(odfmp("-f", "json", "-o", "-", write(graph(y, domain))).stdout)
    assert shows(result, "y", low, high, 4), result["yaxis"]["range"]


@pytest.mark.parametrize("y, domain, low, high", [
    ("exp(x)", [0, 50], 1, np.exp(50)),
    ("exp(x^2)", [-3, 3], 1, np.exp(9)),
    ("exp(-x^2)", [2, 900], 0, np.exp(-4)),
    ("x^10 - x", [-5, 5], -0.6, 5**10 + 5),
    ("x^0.01", [0, 1], 0, 1),
    ("x^-2", [1, 100], 1e-4, 1),
    ("log(x)", [1, 1e7], 0, np.log(1e7)),
    ("x/(1 + x)", [0, 1e7], 0, 0.999),
    ("1/(1e-4 + (x - 1)^2)", [1, 20], 0.003, 1e4),
    ("x > 1 and 1/(1e-4 + (x - 1)^2) or 0", [-20, 20], 0, 1e4),
    ("1/sqrt((1 - x^2)^2 + 1e-12*x^2)", [0, 3], 0.125, 1e6),
    ("1/(x^2 - 2*x + 1.0001)", [-5, 5], 0.03, 1e4),
])
def test_what_is_only_steep_is_shown_whole(y, domain, low, high):
    assert shows(figure(graph(y, domain)), "y", low, high, 1.3)


@pytest.mark.parametrize("y, domain, low, high", [
    ("sin(x)/x", [-1e5, 2e5], -0.217, 1),
    ("sinc(x)", [-1e7, 1e7], -0.217, 1),
    ("sin(x)/sqrt(1 + x^2)", [-1e5, 1e5], -0.6, 0.6),
])
def test_the_peak_of_a_crowded_oscillation_is_shown(y, domain, low, high):
    result = json.loads(odfmp("-f", "json", "-o", "-", write(graph(y, domain))).stdout)
    assert shows(result, "y", low, high, 1.4)


def test_a_tight_range_holds_a_steep_end():
    ends = figure(graph("tan(x)", [-1.57, 1.57], "tight"))["yaxis"]["range"]
    assert ends == pytest.approx(np.tan([-1.57, 1.57]))


@pytest.mark.parametrize("y, domain, low, high", [
    ("1 + 3*sin(2*x)/x", [1, 12], 0.5, 3.7),
    ("cos(x)", ["-pi/2", "pi/2"], 0.1, 1),
    ("x^2 - 2*x + 1", [0, 3], 0.05, 4),
    ("x^3 - 3*x + 2", [-3, 3], 0.5, 20),
    ("exp(x) - 1 - x", [-2, 2], 0.05, 4.3),
    ("(2*besselj(1, x)/x)^2", [0, 20], 2e-4, 0.99),
    ("abs(1 - x^2)/sqrt((1 - x^2)^2 + 1e-4*x^2)", [0, 10], 0.2, 0.99),
    ("x^2 - 2*x + 1.000001", [0, 3], 1e-6, 4),
    ("1.5 + atan(20*(x - 2)) + 0.111*sin(58*x)", [0.01, 4], 0.02, 3.1),
])
def test_a_zero_on_a_logarithmic_axis(y, domain, low, high):
    assert shows(figure({**graph(y, domain), "yaxis": {"scale": "log"}}), "y", low, high, 3)


@pytest.mark.parametrize("y, domain, low, high", [
    ("exp(x)", [0, 720], 1, 1e290), ("gamma(x)", [1, 200], 1, 1e290),
    ("exp(-1/x)", [0, 1], 1e-4, 0.36), ("1/x^5/(exp(1/x) - 1)", [0, 3], 0.01, 21)])
def test_leaving_the_floats_on_a_logarithmic_axis(y, domain, low, high):
    result = figure({**graph(y, domain), "yaxis": {"scale": "log"}})
    assert shows(result, "y", low, high, 2.5) and not result["curves"][0]["poles"]


def test_only_a_pole_behind_overflow_is_reported():
    for y, domain, poles in (("exp(x)", [0, 720], []), ("exp(1/x)", [-1, 1], [0]),
                             ("x^-2.5", [-1, 1], [0])):
        assert figure(graph(y, domain))["curves"][0]["poles"] == poles


def test_a_parametric_curve_may_lie_in_a_sliver_of_its_domain():
    result = figure({"curves": [{"x": "(1 - t^2)/(1 + t^2)", "y": "2*t/(1 + t^2)", "domain": [-1e9, 1e9]}]})
    angles = np.linspace(0, 2 * np.pi, 2000)
    circle = geometry.to_page(np.stack([np.cos(angles), np.sin(angles)], 1), result)
    drawn = geometry.ink(result["curves"][0]["paths"], TOLERANCE / 8)
    assert geometry.distance(drawn, polyline(circle), result["size"]) <= 1.01 * TOLERANCE


@pytest.mark.parametrize("curve, x, y", [
    ({"r": "2/(1 - sin(t))"}, (-4, 4), (-1, 3)),
    ({"r": "1e-6/(1 + cos(t))", "domain": ["-pi", "pi"]}, (-4e-6, 5e-7), (-2e-6, 2e-6)),
    ({"r": "1/(1 + cos(t))", "domain": [-3.14, 3.14]}, (-4, 0.5), (-2, 2)),
    ({"r": "1/(1 + 1.1*cos(t))"}, (-1, 11), (-3, 3)),
    ({"r": "cos(2*t)/cos(t)"}, (-0.9, 1), (-1, 1)),
    ({"r": "sin(t)*tan(t)", "domain": ["-pi/2", "pi/2"]}, (-0.5, 1), (-1, 1)),
    ({"x": "3*t/(1 + t^3)", "y": "3*t^2/(1 + t^3)", "domain": [-300, 300]}, (-0.5, 1.6), (-0.5, 1.6)),
    ({"x": "t/(1 - t^2)", "y": "t^2/(1 - t^2)", "domain": [-30, 30]}, (-1, 1), (-1.3, 0.3)),
    ({"x": "cos(t) + log(tan(t/2))", "y": "sin(t)", "domain": [0, "pi"]}, (-1, 1), (0, 1)),
])
def test_an_open_curve_shows_where_it_bends(curve, x, y):
    result = figure({"curves": [curve]})
    assert shows(result, "x", *x, 4) and shows(result, "y", *y, 4)


@pytest.mark.parametrize("seed", range(40))
def test_a_rational_function_shows_every_branch_and_turn(seed):
    random = np.random.default_rng(seed)
    poles = np.sort(random.choice(np.arange(-4, 5), random.integers(1, 4), replace=False))
    orders = random.integers(1, 3, len(poles))
    zeros = random.uniform(-4, 4, random.integers(0, 4)).round(1) + 0.05
    reach = int(random.choice([5, 10, 20, 50]))
    y = "1" + "".join(f"*(x - ({zero}))" for zero in zeros)
    y += "".join(f"/(x - ({pole}))^{order}" for pole, order in zip(poles, orders))
    low, high = figure(graph(y, [-reach, reach]))["yaxis"]["range"]
    seen = 0
    for left, right in zip([-reach, *poles], [*poles, reach]):
        x = np.linspace(left, right, 4001)[1:-1, None]
        values = np.prod(x - zeros, 1) / np.prod((x - poles) ** orders, 1)
        inside = (low < values) & (values < high)
        turns = np.diff(values)[1:] * np.diff(values)[:-1] < 0
        assert inside.any() and inside[1:-1][turns].all(), y
        seen += inside.mean() * (right - left)
    assert seen > reach, y
