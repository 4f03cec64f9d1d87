"""Equations in x and y, against parametric forms and against NumPy."""
import random
import re
from pathlib import Path

import numpy as np
import pytest
from numpy import cos, exp, pi, sin, sqrt
from scipy import ndimage
from scipy.special import erf, gamma

import geometry
from support import TOLERANCE, error, figure, odfmp, pixels, refusal, run, turns, typeset, values, write


def window(x, y=None, size=5, **more):
    return {"size": [size, size], "xaxis": {"range": x}, "yaxis": {"range": y or x}, **more}


def implicit(equation, x=(-2, 2.1), y=None, **more):
    return window(x, y, curves=[{"implicit": equation, "name": "E"}], **more)


def path(x, y, low=0, high=2 * pi):
    return lambda t: np.stack([x(t) + 0 * t, y(t) + 0 * t], 1), low, high


def polar(r, low=0, high=2 * pi):
    return path(lambda t: r(t) * cos(t), lambda t: r(t) * sin(t), low, high)


def circle(radius=1, x=0, y=0):
    return path(lambda t: x + radius * cos(t), lambda t: y + radius * sin(t))


def upright(x, low=-3, high=3):
    return path(lambda t: x, lambda t: t, low, high)


def corners(curve):
    return sum(int((turns(points) > 1).sum()) for points in curve["paths"])


DIAGONALS = [(lambda t: t, -3, 3), (lambda t: -t, -3, 3)]

# The equation, its true pieces, its strokes, and its corners apart from a seam.
CURVES = {
    "node": ("y^2 = x^2*(x + 1)", [path(lambda t: t * t - 1, lambda t: t**3 - t, -2, 2)], 1, 0),
    "triple point": ("(x^2 + y^2)^2 = 2*x^3 - 6*x*y^2", [polar(lambda t: 2 * cos(3 * t), 0, pi)], 1, 0),
    "rose": ("(x^2 + y^2)^3 = 9*x^2*y^2", [polar(lambda t: 1.5 * sin(2 * t))], 1, 0),
    "touching circles": ("(x^2 + y^2)^2 = 3.24*x^2", [circle(0.9, 0.9), circle(0.9, -0.9)], 2, 0),
    "flat cusp": ("y^2 - y + 0.25 = x^5", [path(lambda t: t * t, lambda t: t**5 + 0.5, -1.5, 1.5)], 1, 1),
    "astroid": ("(x^2 + y^2 - 1)^3 + 27*x^2*y^2", [path(lambda t: cos(t)**3, lambda t: sin(t)**3)], 1, 3),
    "square": ("max(abs(x), abs(y)) = 1", [upright(1, -1, 1), upright(-1, -1, 1), (lambda t: 1, -1, 1),
                                           (lambda t: -1, -1, 1)], 1, 3),
    "symmetric corners": ("abs(x) - abs(y) = 1",
                          [path(lambda t, k=k: k * (1 + abs(t)), lambda t: t, -2, 2) for k in (1, -1)], 2, 2),
    "no corner": ("y^3 = x^4", [(lambda t: abs(t)**(4 / 3), -3, 3)], 1, 0),
    "crossing at a kink": ("abs(x) = abs(y)", DIAGONALS, 2, 0),
    "double root, multiplied out": ("x^4 + 2*x^2*y^2 + y^4 + 1 = 2*x^2 + 2*y^2", [circle()], 1, 0),
    "double roots that cross": ("x^4 - 2*x^2*y^2 + y^4", DIAGONALS, 2, 0),
    "triple root, multiplied out": ("x^3 - 3*x^2*y + 3*x*y^2 - y^3", DIAGONALS[:1], 1, 0),
    "crests": ("cos(3*x) = 1", [upright(0), upright(2 * pi / 3)], 2, 0),
    "on the edge of the domain": ("sqrt(1 - x^2 - y^2)*(3 + x)", [circle()], 1, 0),
    "beside the edge of the domain": ("y = log(x + 1)/30",
                                      [path(lambda t: exp(30 * t) - 1, lambda t: t, -3, 0.1)], 1, 0),
    "beside a pole": ("y = 1e-7/x", [path(lambda t: 1e-7 / exp(t), exp, -18, 1),
                                     path(lambda t: -1e-7 / exp(t), lambda t: -exp(t), -18, 1)], 2, None),
    "a removable line": ("(x^2 - y^2)/(x - y)", DIAGONALS[1:], 1, 0),
    "noise at a hole": ("y = (1 - cos(x))/x^2", [(lambda t: np.sinc(t / 2 / pi)**2 / 2, -3, 3)], 1, 0),
    "a jump without a value": ("y = abs(x)/x", [(lambda t: -1, -3, 0), (lambda t: 1, 0, 3)], 2, 0),
    "one side of a jump": ("(x + 0.5) % 1", [upright(k - 0.5) for k in range(-1, 3)], 4, 0),
    "a remainder": ("(x + y/2) % 1.5", [path(lambda t, k=k: 1.5 * k - t / 2, lambda t: t, -3, 3)
                                        for k in range(-2, 3)], None, 0),
    "a minimum of remainders": ("min(x % 3, (x + 1) % 3)", [upright(k) for k in (-1, 0, 2)], 3, 0),
    "branches": ("y = (x < 1 and x^2 or 2 - x)", [(lambda t: t * t, -3, 1), (lambda t: 2 - t, 1, 3)], 1, 1),
    "a cut": ("hypot(x, y) = atan2(y, x)/2", [polar(lambda t: t / 2, 0, pi)], 1, 0),
    "a needle": ("y = exp(-1e12*(x - 1.37)^2)", [(lambda t: 0, -3, 3), upright(1.37, 0, 1)], None, None),
    "a thin needle": ("y = abs(x)^0.01", [path(lambda t, k=k: k * t**100, lambda t: t, 0, 1.01)
                                          for k in (1, -1)], None, None),
    "a shared factor": ("x*sin(x)", [upright(0)], 1, 0),
    "underflow": ("(x - 1)*exp(-900*x^2)", [upright(1)], 1, 0),
    "close circles": ("(x^2 + y^2)^2 - 2.01*(x^2 + y^2) + 1.01", [circle(), circle(sqrt(1.01))], 2, 0),
    "a derivative": ("y = derivative(function(t) return sin(t) + y*t/2 end, x)",
                     [(lambda t: 2 * cos(t), -3, 3)], 1, 0),
}


@pytest.mark.parametrize("name", CURVES)
def test_a_curve_is_true_and_drawn_as_by_hand(name):
    equation, pieces, strokes, kinks = CURVES[name]
    result = figure(implicit(equation))
    curve = result["curves"][0]
    assert error(result, pieces) <= 1
    assert (curve["dots"], curve["vouched_by"]) == ([], "intervals")
    assert strokes is None or curve["strokes"] == strokes
    assert kinks is None or corners(curve) == kinks


def random_factor(rng):
    """A line, an ellipse, a parabola or a hyperbola: its polynomial in u and v, and its pieces."""
    a, b, turn = rng.uniform(0.2, 1.4), rng.uniform(0.2, 1.4), rng.uniform(0, pi)
    centre, c, s = np.array([rng.uniform(-1, 1), rng.uniform(-1, 1)]), cos(turn), sin(turn)
    u, v = np.zeros((2, 2)), np.zeros((2, 2))
    u[1, 0], u[0, 1], u[0, 0] = c, s, -centre @ (c, s)
    v[1, 0], v[0, 1], v[0, 0] = -s, c, -centre @ (-s, c)
    uu, vv, one, plain = times(u, u) / a**2, times(v, v) / b**2, np.pad([[1]], (0, 2)), np.pad(v, (0, 1))
    terms, pieces = rng.choice([
        (plain, [path(lambda t: t, lambda t: 0, -6, 6)]),
        (uu + vv - one, [path(lambda t: a * cos(t), lambda t: b * sin(t))]),
        (uu - plain, [path(lambda t: a * t, lambda t: t * t, -3, 3)]),
        (uu - vv - one, [path(lambda t, k=k: k * a * np.cosh(t), lambda t: b * np.sinh(t), -4, 4)
                         for k in (1, -1)])])
    return terms, [(lambda t, f=f: f(t) @ [[c, s], [-s, c]] + centre, low, high) for f, low, high in pieces]


def times(p, q):
    product = np.zeros(np.add(p.shape, q.shape) - 1)
    for (i, k), value in np.ndenumerate(p):
        product[i:i + len(q), k:k + len(q)] += value * q
    return product


def spelt(terms):
    return " + ".join(f"({float(value)!r})*x^{i}*y^{k}" for (i, k), value in np.ndenumerate(terms) if value)


@pytest.mark.parametrize("seed", range(16))
def test_products_of_random_conics_and_lines(seed):
    """Multiplied out, except in every fourth, so that the crossings have to be found."""
    rng = random.Random(seed)
    factors = [random_factor(rng) for _ in range(2 + seed % 3)]
    whole = np.ones((1, 1))
    for terms, _ in factors:
        whole = times(whole, terms)
    result = figure(implicit(spelt(whole)
                             if seed % 4 else "*".join(f"({spelt(terms)})" for terms, _ in factors)))
    apart = figure(window((-2, 2.1), curves=[{"implicit": spelt(terms)} for terms, _ in factors]))
    curve = result["curves"][0]
    assert error(result, [piece for _, pieces in factors for piece in pieces]) <= 1
    assert (corners(curve), curve["dots"]) == (0, [])
    assert curve["strokes"] == sum(part["strokes"] for part in apart["curves"])


@pytest.mark.parametrize("equation, dots", [
    ("x^2 - 2*x + 1 + y^2", [(1, 0)]), ("y^2 = (x + 1)^2*(x - 1)", [(-1, 0)]),
    ("sqrt(x) + sqrt(y)", [(0, 0)]),
    ("abs(x - 0.3) + abs(y - e/2)", [(0.3, np.e / 2)]), ("y = sign(x)", [(0, 0)]),
    ("(x^2 + y^2)*(x - y)", []),
    ("(x^2 + y^2 + 1e-12)*(x - 1)", []), ("sin(x - y)/(x - y) = 0.5", []),
    ("sqrt(x*y) = sqrt(x)*sqrt(y)", []),
    ("cos(4*x) + cos(4*y) = 2", [(i * pi / 2, k * pi / 2) for i in (-1, 0, 1) for k in (-1, 0, 1)])])
def test_a_lone_solution_is_a_dot(equation, dots):
    found = [dot["at"] for dot in figure(implicit(equation))["curves"][0]["dots"]]
    assert len(found) == len(dots)
    assert not dots or geometry.farthest(np.array(dots), np.array(found)) < 1e-6


def test_units_and_scales_do_not_matter():
    result = figure(implicit("((x - 1e9)/1e3)^2 + (y*1e200)^2 = 1", (1e9 + 2e3, 1e9 - 2e3),
                             (-2e-200, 2e-200)))
    assert error(result, [path(lambda t: 1e9 + 1e3 * cos(t), lambda t: 1e-200 * sin(t))]) <= 1
    spec = implicit("x + y = 1", (1e-30, 10))
    spec["xaxis"]["scale"] = spec["yaxis"]["scale"] = "log"
    assert error(figure(spec), [path(lambda t: 1 / (1 + exp(t)), lambda t: 1 / (1 + exp(-t)), -75, 75)]) <= 1


def test_code_that_needs_numbers_is_scanned():
    result = figure(implicit("y^2 = tonumber(string.format('%.17g', erf(x)))"))
    assert result["curves"][0]["vouched_by"] == "scan"
    assert error(result, [path(lambda t: t * t, lambda t: np.sign(t) * sqrt(erf(t * t)), -2, 2)]) <= 1


@pytest.mark.parametrize("formula, pieces", [
    ("integral(function(t) return 2*t*(x^2 + y^2) end, 0, 1)", [circle(), circle(sqrt(2))]),
    ("tonumber(string.format('%.17g', abs(x) + y))", [(lambda t, k=k: k - abs(t), -3, 3) for k in (1, 2)])])
def test_a_scanned_surface_has_true_levels(formula, pieces):
    spec = window((-2, 2.1), curves=[{"contours": formula, "levels": [1, 2], "level_labels": False}])
    assert error(figure(spec), pieces) <= 1


@pytest.mark.parametrize("middle", [0.01, 0.023, 0.036, 0.049, 0.062])
def test_a_scan_finds_a_strip_of_half_a_cell(middle):
    strip = f"tonumber(string.format('%.17g', abs(x - {middle}))) < 0.015 and x - {middle} or 1"
    assert error(figure(implicit(strip)), [upright(middle)]) <= 1


def winding(paths, points, chords=60):
    """Each path is filled by itself, where it winds round a point."""
    total = np.zeros(len(points), int)
    for outline in paths:
        a = geometry.path_at(outline, np.linspace(0, len(outline) // 3, chords * (len(outline) // 3) + 1))
        p, q = a[:-1], a[1:]
        for i in np.nonzero(((points >= a.min(0)) & (points <= a.max(0))).all(1))[0]:
            x, y = points[i]
            side = (q[:, 0] - p[:, 0]) * (y - p[:, 1]) - (q[:, 1] - p[:, 1]) * (x - p[:, 0])
            rise = (q[:, 1] > y).astype(int) - (p[:, 1] > y)
            total[i] += rise[rise * side > 0].sum() != 0
    return total


def assert_fills(result, paths, inside):
    """Once where the condition holds and not elsewhere, at points that are clear of its edge."""
    page = np.random.default_rng(1).uniform(0, 1, (3000, 2)) * result["size"]
    with np.errstate(all="ignore"):
        around = np.array([inside(*values(page + 1.5 * TOLERANCE * np.array([cos(k), sin(k)]), result).T)
                           for k in range(13)])
    sure = around.all(0) | ~around.any(0)
    assert around[0][sure].any()
    assert (winding(paths, page[sure]) == around[0][sure]).all()


REGIONS = {
    "x^2 + y^2 > 1": lambda x, y: x * x + y * y > 1,
    "x < 5": lambda x, y: x < 5,
    "cos(9*hypot(x, y)) > 0": lambda x, y: cos(9 * np.hypot(x, y)) > 0,
    "sin(3*x)*sin(3*y) <= 0": lambda x, y: sin(3 * x) * sin(3 * y) <= 0,
    "cos(5*x) + cos(5*y) < 1": lambda x, y: cos(5 * x) + cos(5 * y) < 1,
    "y < 1/x": lambda x, y: y < 1 / x,
    "y > floor(x) and y^2 < x^3 + 1": lambda x, y: (y > np.floor(x)) & (y * y < x**3 + 1),
    "(floor(x) + floor(y)) % 2 == 0": lambda x, y: (np.floor(x) + np.floor(y)) % 2 == 0,
    "not (sqrt(x) > y) or y < -1": lambda x, y: (sqrt(x) <= y) | (y < -1),
    "x > 1 and log(x - 1) < y": lambda x, y: np.log(x - 1) < y,
    "floor(x) == 0 or x^2 + y^2 < 1": lambda x, y: (np.floor(x) == 0) | (x * x + y * y < 1),
    "floor(x) ~= floor(y)": lambda x, y: np.floor(x) != np.floor(y),
    "floor(x^2 + y^2) == 2": lambda x, y: np.floor(x * x + y * y) == 2,
    "ceil(x) >= 1 and ceil(x) <= 1": lambda x, y: np.ceil(x) == 1,
    "sqrt(y - x^2) > 0": lambda x, y: y > x * x,
    "max(abs(x), 1) > 1": lambda x, y: abs(x) > 1,
    "min(x^2 + y^2, 2) == 2": lambda x, y: x * x + y * y > 2,
    "abs(x) <= x and y > 0": lambda x, y: (x > 0) & (y > 0),
    "max(x, y) == x": lambda x, y: x > y,
    "abs(x) + abs(y) <= abs(x + y)": lambda x, y: x * y > 0,
    "sign(x*y) > 0": lambda x, y: x * y > 0,
    "(x - y)^2 > 0 and x > -2": lambda x, y: x > -2,
    "tostring(x^2 + y^2 < 2) == 'true' and tonumber(tostring(x)) > y": lambda x,
    y: (x * x + y * y < 2) & (x > y),
}


@pytest.mark.parametrize("condition", REGIONS)
@pytest.mark.parametrize("x", [(-2, 2.1), (2, -2)])
def test_a_region_is_where_its_condition_holds(condition, x):
    result = figure(window(x, (-2, 2), fills=[{"where": condition}]))
    assert_fills(result, result["fills"][0]["paths"], REGIONS[condition])


@pytest.mark.parametrize("equation, inside", [
    ("floor(x) = floor(y)", lambda x, y: np.floor(x) == np.floor(y)),
    ("abs(x) + abs(y) = abs(x + y)", lambda x, y: x * y > 0),
    ("sin(x)^2 + cos(x)^2 = 1", lambda x, y: x < 9),
    ("max(x^2 + y^2, 1) = 1", lambda x, y: x * x + y * y < 1)])
def test_an_equation_that_holds_on_an_area_fills_it(equation, inside):
    result = figure(implicit(equation))
    assert_fills(result, result["curves"][0]["bands"], inside)


@pytest.mark.parametrize("equation, inside", [
    ("1 = x^2/9 + y^2", lambda x, y: x * x / 9 + y * y < 1),
    ("(x^2 + y^2 - 1)*(x^2 + y^2 - 3)", lambda x, y: abs(x * x + y * y - 2) < 1),
    ("(x^2 + y^2 - 1)^2", lambda x, y: x * x + y * y < 1),
    ("x^3 + y^3 = 3*x*y", lambda x, y: (x**3 + y**3 < 3 * x * y) & (x > 0) & (y > 0))])
def test_inside_is_what_the_curve_encloses(equation, inside):
    result = figure(implicit(equation, fills=[{"inside": "E"}]))
    assert_fills(result, result["fills"][0]["paths"], inside)


def test_a_strict_edge_is_dashed():
    odfmp("-f", "png", write(window((-2, 2), axes="none", fills=[
        {"where": "y < 1 and y >= -1", "outline": True, "color": "black", "width": 1, "opacity": 0.05}])))
    dark = pixels("plot.png").min(2) < 0.5
    half = len(dark) // 2
    assert ndimage.label(dark[:half])[1] > 10 and ndimage.label(dark[half:])[1] == 1


def outline_pieces(condition):
    """How many pieces of ink the outline has."""
    odfmp("-f", "png", write(window((-2, 2), axes="none", fills=[
        {"where": condition, "outline": True, "color": "black", "width": 1, "opacity": 0.05}])))
    return ndimage.label(pixels("plot.png").min(2) < 0.5)[1]


@pytest.mark.parametrize("condition, plain", [
    ("log(x) <= 1", "x > 0"), ("1/sqrt(1 - x^2 - y^2) >= 0", "x^2 + y^2 < 1"), ("sqrt(x) >= 0", "x >= 0"),
    ("sqrt(x) > 0", "x > 0"), ("sign(x) < 0", "x < 0"), ("x ~= 1", "x > 1"), ("1/x^2 > 0", "x > 0"),
    ("tan(x/2 + 1)^2 > -1", "x > 1"),
    ("abs(x - y) > 0", "x > y"), ("x^2 + y^2 < 1 or x^2 + y^2 > 1", "x^2 + y^2 < 1")])
def test_a_line_that_is_left_out_is_dashed(condition, plain):
    assert outline_pieces(condition) == pytest.approx(outline_pieces(plain), rel=0.1)


def test_slits_and_punctures_are_where_they_belong():
    assert outline_pieces("y ~= 0 or x > 0") == pytest.approx(outline_pieces("y > 0") / 2, abs=1)
    assert (outline_pieces("x^2 + y^2 > 0"), outline_pieces("x >= 0 or x < 0")) == (1, 0)
    assert outline_pieces("x ~= 1 or y ~= 1") == 1


def test_a_needle_thinner_than_floats_is_named():
    result = figure(implicit("y = log(abs(x - 1))", (-2, 2), (-60, 2)), warns=True)
    assert "x in [1, 1]" in result["warnings"][0] and not result["curves"][0]["dots"]


def test_crossings_with_itself_are_declined():
    result = figure(implicit("x^2 = y^2", marks=[{"intersections": ["E", "E"]}]), warns=True)
    assert ["with itself are not marked" in warning for warning in result["warnings"]] == [True]


def test_a_faulty_condition_is_the_only_error():
    spec = "xaxis: {range: [0, 1]}\nyaxis: {range: [0, 1]}\nfills: [{where: 0 < x < 1}]"
    assert refusal(spec).count("error:") == 1


def test_no_label_cuts_a_crowd_of_lines():
    odfmp("-f", "png", write(window((-2, 2), axes="none", curves=[{"contours": "x", "levels": 80}])))
    ink = 1 - pixels("plot.png").min(2)
    middle = ink[len(ink) // 10:-len(ink) // 10]
    assert middle.max() > 0.5 and np.ptp(middle, axis=0).max() < 0.1


def test_no_line_is_as_pale_as_the_page():
    odfmp("-f", "png", write(window((-2, 2), axes="none", curves=[
        {"contours": "x", "levels": [-1, 0, 1], "colormap": "gray", "level_labels": False, "width": 2}])))
    assert ndimage.label(pixels("plot.png").min(2) < 0.75)[1] == 3


@pytest.mark.parametrize("equation, x, y, pieces", [
    ("exp(x) = exp(y)", (0, 1000), None, [(lambda t: t, -9, 1009)]),
    ("exp(-x^2) = exp(-y^2)", (1, 90), None, [(lambda t: t, 0, 99)]),
    ("y*cosh(x) = sinh(x)", (-2000, 1500), (-2, 2), [(np.tanh, -2100, 1600)]),
    ("y = log(1 + 2^x)", (-900, 3000), None, [(lambda t: np.logaddexp(0, t * np.log(2)), -999, 3100)]),
    ("gamma(x) = gamma(y)", (3, 400), None, [(lambda t: t, 2, 410)]),
    ("x^301 = 2*y^301", (-90, 100), None, [(lambda t: t / 2**(1 / 301), -99, 109)]),
    ("x^y = y^x", (4, 900), None, [(lambda t: t, 3, 910)])])
def test_an_equation_holds_beyond_the_range_of_floats(equation, x, y, pieces):
    assert error(figure(implicit(equation, x, y)), pieces) <= 1


def test_a_long_polynomial_that_cancels_is_a_quiet_region():
    series = """function size(x, y, n)
        local re, im, p, q = 1, 0, 1, 0
        for k = 1, n do p, q = (p*x - q*y)/k, (p*y + q*x)/k; re, im = re + p, im + q end
        return hypot(re, im) end"""
    result = figure(window((-9, 9), lua=series, fills=[{"where": "size(x, y, 18) < 1"}]))
    assert_fills(result, result["fills"][0]["paths"],
                 lambda x, y: abs(sum((x + 1j * y)**k / gamma(k + 1) for k in range(19))) < 1)


def test_a_polynomial_of_degree_24_is_a_quiet_region():
    series = """function square(x, y, n)
        local re, im, p, q = 1, 0, 1, 0
        for k = 1, n do p, q = (p*x - q*y)/k, (p*y + q*x)/k; re, im = re + p, im + q end
        return re*re + im*im end"""
    result = figure(window((-13, 13), lua=series, fills=[{"where": "square(x, y, 24) < 1"}]))
    assert_fills(result, result["fills"][0]["paths"],
                 lambda x, y: abs(sum((x + 1j * y)**k / gamma(k + 1) for k in range(25))) < 1)


def test_max_segments_has_a_ceiling():
    assert "from 1 to 1000000" in refusal(implicit("sin(99*x*y)", fit={"max_segments": 10**9}))


def test_a_region_holds_beyond_the_range_of_floats():
    result = figure(window((-900, 1000), fills=[{"where": "exp(x) < exp(2*y) + exp(-y)"}]))
    assert_fills(result, result["fills"][0]["paths"], lambda x, y: x < np.logaddexp(2 * y, -y))


def test_levels_are_the_same_on_any_number_of_cores():
    for most in 150, 10000:
        spec = window((-3, 3), fit={"max_segments": most}, curves=[
            {"contours": "sin(2*x)*cos(y^2) + x/9", "levels": 20, "filled": True, "color": "red"}])
        alone, shared = (figure(spec, "-j", jobs, warns=most < 999) for jobs in (1, 4))
        assert alone == shared


@pytest.mark.parametrize("equation", ["erf(x) = erf(y)", "tanh(5*x) = tanh(5*y)"])
def test_saturated_corners_leave_the_rest_of_the_curve(equation):
    result = figure(implicit(equation, (-6, 6)), warns=True)
    x, y = values(np.concatenate(result["curves"][0]["paths"]), result).T
    assert x.min() < -2 and x.max() > 2 and (abs(x - y)[abs(x) < 2.5] < 0.01).all()


@pytest.mark.parametrize("formula, top", [("normpdf(x, 1, 0.02)*normpdf(y, 1, 0.02)", 398),
                                          ("exp(-1000*(x^2 + y^2)) + 0.1*x", 1)])
def test_levels_reach_a_narrow_peak(formula, top):
    result = figure(window((-3, 3), curves=[{"contours": formula}]))
    assert 0.7 * top < result["curves"][0]["levels"][-1] <= 1.001 * top


def test_a_level_on_a_plateau_is_its_edge():
    result = figure(window((-2, 2), curves=[{"contours": "max(x^2 + y^2, 1)", "levels": [1]}]))
    assert error(result, [circle()]) <= 1 and not result["curves"][0]["bands"]


@pytest.mark.parametrize("route", ["png", "svg", "pdf", "mp", "tex"])
def test_neither_bands_nor_keyholes_show_seams(route):
    """No pixel is lighter than the lightest colour, in a picture that is all ink."""
    write(window((-2, 2), axes="none",
                 curves=[{"contours": "cos(3*x)*cos(3*y)", "filled": True, "colorbar": False,
                          "level_labels": False, "colormap": ["#000000", "#606060"]}]))
    odfmp(*(["-f", route] if route in ("png", "svg", "pdf") else []), "plot.yaml")
    if route == "mp":
        run("mpost", "plot.mp")
    if route == "tex":
        typeset(r"\input{plot.tex}")
    image = pixels({"mp": "plot.svg", "tex": "doc.pdf"}.get(route, f"plot.{route}"), 4).max(2)
    rows, columns = np.nonzero(image < 0.5)
    inner = image[rows.min() + 2:rows.max() - 1, columns.min() + 2:columns.max() - 1]
    assert inner.min() < 0.05 and 0.3 < inner.max() < 0.39


def test_bands_lie_between_their_levels():
    result = figure(window((-2, 2), curves=[{"contours": "sqrt(3 - x*y)", "levels": [2, 1], "filled": True}]))
    for fill, level in zip(result["fills"], (0, 1, 2), strict=True):
        assert_fills(result, fill["paths"], lambda x, y: sqrt(3 - x * y) >= level)


@pytest.mark.parametrize("formula, count, levels", [
    ("x + y", 7, [-3, -2, -1, 0, 1, 2, 3]), ("exp(-90*(x^2 + y^2))", 4, [0.2, 0.4, 0.6, 0.8]),
    ("1/hypot(x, y)", 4, [0.5, 1, 1.5, 2, 2.5]), ("1e-9*x", 3, [-1e-9, 0, 1e-9])])
def test_levels_are_round_and_see_past_poles(formula, count, levels):
    found = figure(window((-2, 2), curves=[{"contours": formula, "levels": count}]))["curves"][0]["levels"]
    assert set(found) <= set(levels) and abs(len(found) - count) <= 1


@pytest.mark.parametrize("x", [(-3, 3), (0, 3), (-1, 3)])
@pytest.mark.parametrize("formula, truth", [
    ("y/x", lambda x, y: y / x), ("1/(x - y)", lambda x, y: 1 / (x - y)),
    ("log(x^2 + y^2)", lambda x, y: np.log(x * x + y * y)),
    ("1/hypot(x, y)", lambda x, y: 1 / np.hypot(x, y)),
    ("y*(1 - 1/(x^2 + y^2))", lambda x, y: y - y / (x * x + y * y))])
def test_levels_ignore_a_pole_that_a_probe_lands_on(formula, truth, x):
    levels = figure(window(x, (-3, 3), curves=[{"contours": formula}]))["curves"][0]["levels"]
    taken = truth(*np.random.default_rng(1).uniform([x[0], -3], [x[1], 3], (100000, 2)).T)
    assert len(levels) > 4 and np.quantile(taken, 0.001) < levels[0] < levels[-1] < np.quantile(taken, 0.999)


def test_a_level_stands_in_a_gap_of_its_own_line():
    write(window((-3, 3), size=8, axes="none", curves=[{"contours": "hypot(x, y)", "levels": [1, 1.5, 2.5]}]))
    odfmp("plot.yaml")
    assert re.findall(r"scriptstyle ([\d.]+)", Path("plot.tex").read_text()) == ["1", "1.5", "2.5", "2.5"]
    odfmp("-f", "png", "plot.yaml")
    parts, _ = ndimage.label(pixels("plot.png").min(2) < 0.8, np.ones((3, 3)))
    sizes = [max(r.stop - r.start, c.stop - c.start) / len(parts) for r, c in ndimage.find_objects(parts)]
    assert (sum(size > 0.2 for size in sizes), sum(size < 0.05 for size in sizes)) == (4, 10)  # arcs, signs


def marked(spec):
    return np.array(figure(spec)["marks"][0]["points"])


@pytest.mark.parametrize("other, points", [
    ({"y": "x"}, [(-sqrt(0.5),) * 2, (sqrt(0.5),) * 2]), ({"y": "1"}, [(0, 1)]),
    ({"implicit": "(x - 1)^2 + y^2 = 1"}, [(0.5, -sqrt(0.75)), (0.5, sqrt(0.75))]),
    ({"implicit": "x + y = sqrt(2)"}, [(sqrt(0.5),) * 2]), ({"points": [[0, 0], [0, 2]]}, [(0, 1)]),
    ({"implicit": "x^2 + (y - 0.5)^2 = 0.25"}, [(0, 1)]),
    ({"r": "2*cos(t)"}, [(0.5, -sqrt(0.75)), (0.5, sqrt(0.75))])])
def test_intersections(other, points):
    for names in (["E", "F"], ["F", "E"]):
        spec = implicit("x^2 + y^2 = 1", marks=[{"intersections": names}])
        spec["curves"].append({**other, "name": "F"})
        assert marked(spec) == pytest.approx(np.array(points), abs=1e-6)


def test_roots_and_tangents():
    assert marked(implicit("y^2 = x^3 - x",
                           marks=[{"roots": "E"}])) == pytest.approx(np.array([[-1, 0], [0, 0], [1, 0]]))
    mark = figure(implicit("x^2 + y^2 = 1", marks=[{"tangent": "E", "at": [3, 4]}]))["marks"][0]
    assert (*mark["points"][0], mark["slope"]) == pytest.approx((0.6, 0.8, -0.75))
    assert "a corner or a crossing at (0, 0)" in refusal(implicit("y^2 = x^2*(x + 1)",
                                                                  marks=[{"tangent": "E", "at": [0, 0]}]))


@pytest.mark.parametrize("equation, x, y", [
    ("(x - 40)^2 + y^2 = 4", (38, 42), (-2, 2)), ("x^2 + y^2 = 1e-16", (-1e-8, 1e-8), (-1e-8, 1e-8)),
    ("x^2 + y^2 = 6371000^2", (-6371e3, 6371e3), (-6371e3, 6371e3)),
    ("abs(x - 1000) + abs(y) = 500", (500, 1500), (-500, 500)),
    ("sqrt(x) + sqrt(y) = 3", (0, 9), (0, 9))])
def test_the_window_holds_a_bounded_curve(equation, x, y):
    result = figure({"curves": [{"implicit": equation}]})
    (left, right), (bottom, top) = result["xaxis"]["range"], result["yaxis"]["range"]
    assert left <= x[0] and right >= x[1] and bottom <= y[0] and top >= y[1]
    assert top - bottom < 1.6 * (y[1] - y[0])
    width, height = result["size"]
    assert (right - left) / width == pytest.approx((top - bottom) / height, rel=1e-4)


@pytest.mark.parametrize("equation", ["x*y = 1", "sin(x) = sin(y)", "y = exp(x)", "y^2 = x^3 - x"])
def test_an_unbounded_curve_gets_the_default_window(equation):
    result = figure({"curves": [{"implicit": equation}]})
    assert result["xaxis"]["range"] == result["yaxis"]["range"] == [-5, 5] and len(set(result["size"])) == 1


@pytest.mark.parametrize("equation, inside", [
    ("sin(1e6*x*y)", lambda x, y: x < 9),
    ("y - x = 0.3*cos(exp(5*(x + y)))", lambda x, y: abs(y - x) < 0.3),
    ("x^2 + y^2 = 4 + sin(1e4*x*y)^2", lambda x, y: abs(x * x + y * y - 4.5) < 0.5),
    ("y - 1.2 = x*((1e4*x) % 0.3)", lambda x, y: (y > 1.2) & (y < 1.2 + 0.3 * x))])
def test_a_crowd_of_lines_is_a_band_with_its_true_edge(equation, inside):
    result = figure(implicit(equation, (1, 2)))
    assert_fills(result, result["curves"][0]["bands"], inside)


def test_a_crowd_without_a_width_is_a_line():
    assert error(figure(implicit("y = x^2 + 1e-5*sin(1e6*x)")), [(lambda t: t * t, -3, 3)]) <= 1.01


def test_what_is_too_dense_is_a_band_with_a_warning():
    result = figure(implicit("sin(1e6*x*y) = sin(1e6*x/y)", (1, 2)), warns=True)
    assert "for x in [1, 2] and y in [1, 2]" in result["warnings"][0]
    assert_fills(result, result["curves"][0]["bands"], lambda x, y: x < 9)


def test_a_region_is_true_away_from_what_is_too_dense():
    result = figure(window((-1, 1), fills=[{"where": "sin(1/(x*y)) > 0"}]), warns=True)
    page = np.random.default_rng(1).uniform(0, 1, (400, 2)) * result["size"]
    x, y = values(page, result).T
    clear = (abs(x * y) > 0.06) & (abs(sin(1 / (x * y))) > 0.5)
    assert (winding(result["fills"][0]["paths"], page[clear], 8) == (sin(1 / (x * y)) > 0)[clear]).all()


@pytest.mark.parametrize("spec, message", [
    (implicit("x^2 + y^2 = -1"), "it has no solutions for x in [-2, 2.1]"),
    (implicit("frac(x) = 1"), "it has no solutions"), (implicit("log(-1 - x^2) = y"), "it is undefined"),
    (implicit("x^2 + y^2 == 1"), "write implicit: x^2 + y^2 = 1"),
    (implicit("x = y = 1"), "an equation has one ="),
    (implicit("x < y"), "where:"), (implicit("x = "), "an expression is missing"),
    (implicit("xy = 1"), "x*y"), (window((0, 1), fills=[{"where": "x =< 1"}]), "write <="),
    (window((0, 1), fills=[{"where": "y > 0 AND x > 0"}]), "lower case"),
    (window((0, 1), fills=[{"where": "not x > 1"}]), "not (x > a)"),
    (implicit("x = q*y"), "undefined name 'q'"),
    ({"curves": [{"y": "x^2 + y^2 = 1"}]}, "implicit: x^2 + y^2 = 1"),
    ({"curves": ["x^2 + y^2 == 1"]}, "implicit:"),
    ({"curves": [{"contours": "x = y"}]}, "not an equation"),
    ({"curves": [{"contours": "x", "levels": 0.5}]}, "a list such as"),
    ({"curves": [{"contours": "x", "levels": [99]}]}, "meets none of its levels"),
    ({"curves": [{"y": "x", "levels": 3}]}, "with contours"),
    ({"curves": [{"implicit": "x", "domain": [0, 1]}]}, "a parameter"),
    (window((0, 1), fills=[{"where": "x + y"}]), "a condition such as"),
    (window((0, 1), fills=[{"where": "x = y"}]), "inequality"),
    (implicit("x = y", fills=[{"under": "E"}]), "E has no parameter"),
    (implicit("x = y", marks=[{"tangent": "E", "at": 1}]), "at: [x, y]")])
def test_mistakes_are_named(spec, message):
    assert message in refusal(spec)
