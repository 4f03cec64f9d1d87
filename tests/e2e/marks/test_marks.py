"""Roots, extrema, intersections, tangents, dots and fills, against values known in closed form."""
import json

import numpy as np
import pytest
from numpy import arange, e, exp, pi, sqrt
from scipy import optimize, special

import geometry
from support import figure, graph, odfmp, refusal, write

LOG = {"scale": "log"}
# Packing needs a real number, so this hides a formula from intervals.
OPAQUE = "function opaque(x) return string.unpack('d', string.pack('d', x)) + 0.0 end"


def solve(spec, mark):
    """The points of one mark, and its warnings."""
    done = odfmp("-f", "json", "-o", "-", "--time-limit", 300, write({**spec, "marks": [mark]}))
    result = json.loads(done.stdout)
    return np.reshape(result["marks"][0]["points"], (-1, 2)), "\n".join(result["warnings"])


def curve(y, domain, scanned=False, **more):
    spec = graph("g(opaque(x))" if scanned else "g(x)", domain, name="f", **more)
    return {**spec, "define": {"g(x)": y}, "lua": OPAQUE}


def assert_points(found, wanted, within=1e-7):
    """In any order; `wanted` are points, or their x."""
    wanted = np.array(wanted, float).reshape(len(wanted), -1 if len(wanted) else 1)
    assert len(found) == len(wanted), found
    for point in wanted:
        assert np.isclose(found[:, :len(point)], point, rtol=within, atol=within).all(1).any(), (point, found)


def assert_sure(said):
    assert "coincides" not in said and "may not be marked" not in said


def zeros(function, low, high, count=20001):
    x = np.linspace(low, high, count)
    return [optimize.brentq(function, x[i], x[i + 1], xtol=1e-14)
            for i in np.flatnonzero(function(x[:-1]) * function(x[1:]) < 0)]


ROOTS = [
    ("exp(-x)*sin(x)", [0, 100], pi * arange(32)),
    ("exp(-x^2)*cos(5*x)", [-6, 6], pi / 5 * arange(-9.5, 10)),
    ("1e-200*(x - 1)*(x - 2)", [0, 3], [1, 2]),
    ("exp(x) - 2", [-50, 50], [np.log(2)]),
    ("sin(x)", [0, "2*pi"], [0, pi, 2 * pi]),
    ("sin(x)^2", [0, "3*pi"], pi * arange(4)),
    ("1 + cos(x)", [0, 10], [pi, 3 * pi]),
    ("abs(sin(x))", [1, 7], [pi, 2 * pi]),
    ("x^2 - 0.2*x + 0.01", [-1, 2], [0.1]),
    ("(x^2 - 2)^2", [-2, 3], [-sqrt(2), sqrt(2)]),
    ("(x - 1)^2 + 1e-9", [0, 3], []),
    ("(x - 1)^2 - 1e-10", [0, 3], [1 - 1e-5, 1 + 1e-5]),
    ("(x - 0.7)^8", [0, 3], [0.7]),
    ("x^3 - 3*x^2 + 3*x - 1", [0, 2.3], [1]),
    ("x^100", [-1, 1.1], [0]),
    ("x - sin(x)", [-1, 2], [0]),
    ("sqrt(sin(x))", [-1, 10], pi * arange(4)),
    ("sqrt(0.01 - x^2)", [-1, 1], [-0.1, 0.1]),
    ("sqrt(x^2 - 3)", [-3, 4], [-sqrt(3), sqrt(3)]),
    ("(1 - x^10)^0.1", [0, 2], [1]),
    ("acos(x)", [-2, 2], [1]),
    ("cbrt(x^2 - 2)", [0, 3], [sqrt(2)]),
    ("sqrt(abs(x^2 - 2))", [0, 3], [sqrt(2)]),
    ("x*log(x)", [-1, 2], [1]),
    ("log(abs(x))", [-2, 3], [-1, 1]),
    ("tan(x)", [-5, 5], [-pi, 0, pi]),
    ("1/(x^2 - 2)", [-3, 3], []),
    ("1/(x^2 - 2*x + 1)", [-3, 3], []),
    ("1/sin(x)^2", [-4, 7], []),
    ("(x^2 - 1)/(x - 1)", [-3, 3], [-1]),
    ("(1 - cos(x))/x^2", [-3, 7], [2 * pi]),
    ("sin(x)/x", [-7, 7], [-2 * pi, -pi, pi, 2 * pi]),
    ("x < 1 and -1 or 1", [0, 3], []),
    ("x < 1 and 1 - x or 2", [0, 3], []),
    ("x <= 1 and 1 - x or 2", [0, 3], [1]),
    ("x % 1", [0.5, 3.5], [1, 2, 3]),
    ("x % 1 - 0.5", [0, 3], [0.5, 1.5, 2.5]),
    ("cosh(x)", [-300, 300], []),
    ("exp(-x^2)", [-40, 50], []),
    ("x*exp(-x^2)", [-40, 50], [0]),
    ("exp(-x^2) + exp(-(x - 100)^2)", [-5, 105], []),
    ("sin(1/x)", [0.005, 1], 1 / (pi * arange(1, 64))),
    ("sin(200*x)", [0, 10], pi / 200 * arange(637)),
]


@pytest.mark.parametrize("scanned", [False, True])
@pytest.mark.parametrize("y, domain, roots", ROOTS)
def test_roots(y, domain, roots, scanned):
    found, said = solve(curve(y, domain, scanned), {"roots": "f"})
    assert_points(found, [(x, 0) for x in roots])
    assert_sure(said)


@pytest.mark.parametrize("y, domain, roots", [
    ("1 - 2*exp(-1e12*(x - 1.37)^2)", [0, 3], 1.37 + sqrt(np.log(2) / 1e12) * np.array([-1, 1])),
    ("(x - 1e-6)*(x - 2e-6)*(x - 3e-6)", [0, 1000], [1e-6, 2e-6, 3e-6]),
    ("x^5 - 5*x^4 + 10*x^3 - 10*x^2 + 5*x - 1", [0, 2.3], [1]),
    ("x^4 - 4*x^2 + 4", [0, 2.3], [sqrt(2)]),
    ("exp(x) - 1 - x - x^2/2 - x^3/6", [-1, 2], [0]),
    ("sign(x)", [-1, 2], [0]),
    ("sign(sin(x))", [1, 7], [pi, 2 * pi]),
    ("x % 0.1", [0, 1], arange(11) / 10),
    ("x % 0.1", [0.3, 0.7], arange(3, 8) / 10),
    ("x % (pi/3)", [1, 20], pi / 3 * arange(1, 20)),
    ("x/0.7 - floor(x/0.7)", [0, 7], 0.7 * arange(11)),
    ("0.1 - x % 0.1", [0, 1], []),
    ("exp(-1/x)", [0, 10], []),
    ("x^(1/x)", [0, 10], []),
    ("1/tan(x)", [0, "pi/2"], [pi / 2]),
    ("1/log(x)", [0, 0.5], []),
    ("atan(1/x) - pi/2", [0, 2], []),
    ("x > 0 and exp(-1/x) or 0", [0, 10], [0]),
    ("x == 1 and 0 or 2", [0, 3], [1]),
    ("x == 1 and 2 or x - 1", [0, 3], []),
    ("x^7 - 7*x^6 + 21*x^5 - 35*x^4 + 35*x^3 - 21*x^2 + 7*x - 1", [0.988, 1.013], [1]),
    ("(1 + 1e-20*sin(x)) - 1", [1, 7], [pi, 2 * pi]),
    ("1 - tanh(x)", [0, 40], []),
    ("sin(x)", [1e9, 1e9 + 10], pi * arange(318309887, 318309890)),
    ("besselj(0, x)", [0, 30], special.jn_zeros(0, 9)),
    ("integral(cos, 0, x)", [1, 7], [pi, 2 * pi])])
def test_roots_that_samples_would_miss(y, domain, roots):
    found, said = solve(curve(y, domain, ranges=[-3, 3]), {"roots": "f"})
    assert found[:, 0] == pytest.approx(roots, rel=1e-9, abs=1e-12)
    assert_sure(said)


@pytest.mark.parametrize("names", [["f", "g"], ["g", "f"]])
def test_curves_meet_at_steps_that_no_float_lies_on(names):
    curves = [{"name": "f", "y": "1 + x % 0.1", "domain": [0, 1]}, {"name": "g", "y": "1"}]
    assert_points(solve({"curves": curves}, {"intersections": names})[0], [(k / 10, 1) for k in range(11)])


@pytest.mark.parametrize("y, end", [("gammapdf(x, 3)/(1 - gammacdf(x, 3))", 60),
                                    ("chi2pdf(x, 5)/(1 - chi2cdf(x, 5))", 110)])
def test_a_rising_hazard_has_no_extrema(y, end):
    assert_points(solve(curve(y, [0, end]), {"extrema": "f"})[0], [])


def test_roots_on_a_logarithmic_axis():
    found, _ = solve({**curve("sin(log(x))", [1e-20, 1e20]), "xaxis": LOG}, {"roots": "f"})
    assert found[:, 0] == pytest.approx(exp(pi * arange(-14, 15)), rel=1e-9, abs=0)


@pytest.mark.parametrize("shape, mark, points", [
    ({"r": 1}, "roots", [(-1, 0), (1, 0)]),
    ({"r": "cos(2*t)"}, "roots", [(-1, 0), (0, 0), (1, 0)]),
    ({"r": "1/(1 + cos(t))"}, "roots", [(0.5, 0)]),
    ({"r": "1/(2 + 4*cos(t))"}, "roots", [(1 / 6, 0), (0.5, 0)]),
    ({"r": "tan(t)"}, "roots", [(0, 0)]),
    ({"x": "y^2 - 1"}, "roots", [(0, -1), (0, 1)]),
    ({"x": "t - sin(t)", "y": "1 - cos(t)", "domain": [0, "4*pi"]}, "roots", [0, 2 * pi, 4 * pi]),
    ({"points": [[0, 1], [1, 0], [2, 1], [3, -1], [4, -1e-30], [5, -1], [6, 0]]}, "roots", [1, 2.5, 6]),
    ({"bezier": [[0, 1], [1, -1], [2, 1]]}, "roots", [(1, 0)]),
    ({"x": "sin(t)", "y": "cos(t)"}, "extrema", [(0, 1), (0, -1)]),
    ({"r": 1, "domain": [0, "6*pi"]}, "extrema", [(0, 1), (0, -1)]),
    ({"bezier": [[0, 0], [1, 3], [3, 0]]}, "extrema", [(1.25, 1.5)]),
    ({"points": [[0, 0], [1, 2], [2, 2], [4, 2], [5, 1], [6, 3], [7, 3]]}, "extrema", [(2, 2), (5, 1)]),
    ({"points": [[0, 0], [1, 2], [3, 1], [4, 3]], "draw": "smooth"}, "extrema", [(1, 2), (3, 1)])])
def test_other_kinds_of_curve(shape, mark, points):
    found, said = solve({"curves": [{**shape, "name": "f"}]}, {mark: "f"})
    assert_points(found, points)
    assert not said


EXTREMA = [
    ("exp(-x)*sin(x)", [0, 60], pi / 4 + pi * arange(19)),
    ("x^3", [-1, 2], []),
    ("x + sin(x)", [0, 20], []),
    ("x^3 - 1e-4*x", [-2, 3], sqrt(1e-4 / 3) * np.array([-1, 1])),
    ("x^4 + 1", [-1, 2], [(0, 1)]),
    ("(x - 1)^10", [0, 2.3], [(1, 0)]),
    ("cos(x)", [0, "2*pi"], [(pi, -1)]),
    ("abs(x^2 - 2)", [-1, 2], [(0, 2), (sqrt(2), 0)]),
    ("sqrt(abs(x - 0.7))", [0, 2], [(0.7, 0)]),
    ("x < 1 and x or 2 - x", [0, 3], [(1, 1)]),
    ("max(0.5, abs(x - 1))", [-2, 3], [(1, 0.5)]),
    ("max(-0.5, min(0.5, sin(x)))", [0, 7], [(pi / 2, 0.5), (3 * pi / 2, -0.5)]),
    ("max(0, min(1, x))", [-1, 3], []),
    ("x < 0 and x or x < 1 and 0 or x - 1", [-1, 3], []),
    ("floor(x)", [0, 5], []),
    ("x % 1", [0, 5], []),
    ("sin(x)^2 + cos(x)^2", [0, 10], []),
    ("(x + 1)^2 - x^2 - 2*x", [0, 10], []),
    ("tanh(x)", [-40, 40], []),
    ("exp(-x^2)", [-40, 50], [(0, 1)]),
    ("tan(x)", [-5, 5], []),
    ("max(1/x, -1)", [-0.5, 2], []),
    ("tan(exp(x) - x) - 5", [0.8, 1], []),
    ("1/(x^2 - 2)^2", [-1, 3], [(0, 0.25)]),
    ("1/(x^2 - 2*x + 1)", [-3, 3], []),
    ("log(abs(x^2 - 2))", [1, 3], []),
    ("1/cos(x)", [-2, 4], [(0, 1), (pi, -1)]),
    ("abs(tan(x))", [-3, 4], [(0, 0), (pi, 0)]),
    ("x^x", [-1, 2], [(1 / e, exp(-1 / e))]),
    ("sin(x)/x", [-5, 6], [-4.493409457909064, 0, 4.493409457909064]),
    ("(1 - cos(x))/x^2", [-3, 4], [(0, 0.5)]),
    ("(1 - cos(x - 1))/(x - 1)^2", [-3, 4], [(1, 0.5)]),
    ("(x - sin(x))/x^3", [-3, 4], [(0, 1 / 6)]),
    ("(exp(x) - 1 - x)/x^2", [-3, 4], []),
    ("x/(exp(x) - 1)", [-3, 4], []),
]


@pytest.mark.parametrize("scanned", [False, True])
@pytest.mark.parametrize("y, domain, points", EXTREMA)
def test_extrema(y, domain, points, scanned):
    found, said = solve(curve(y, domain, scanned), {"extrema": "f"})
    assert_points(found, points, 1e-6)
    if not (scanned and "exp(x) - 1" in y):  # samples cannot tell these steps of rounding from jumps
        assert_sure(said)


@pytest.mark.parametrize("y, domain, points", [
    ("1 + exp(-x)*sin(x)", [0, 60], pi / 4 + pi * arange(19)),
    ("1e12 + cos(x)", [1, 7], [pi, 2 * pi]),
    ("exp(-1e12*(x - 1.37)^2)", [0, 3], [(1.37, 1)]),
    ("x^6 - 6*x^5 + 15*x^4 - 20*x^3 + 15*x^2 - 6*x + 1", [0, 2.3], [(1, 0)]),
    ("gamma(x)", [0.1, 4], [1.4616321449683623])])
def test_extrema_that_values_would_not_show(y, domain, points):
    found, said = solve(curve(y, domain), {"extrema": "f"})
    assert_points(found, points, 1e-9)
    assert_sure(said)


def ellipse(x, y, a=1, b=None, phase=0):
    return {"x": f"{x} + {a}*cos(t + {phase})", "y": f"{y} + {b or a}*sin(t + {phase})"}


def over(y, low=-3, high=3):
    return {"y": y, "domain": [low, high]}


H = sqrt(0.5)
SQUARE = {"points": [[-1, -1], [1, -1], [1, 1], [-1, 1], [-1, -1]]}


def meet(f, g, **more):
    spec = {"curves": [{**f, "name": "f"}, {**g, "name": "g"}], **more}
    found, said = solve(spec, {"intersections": ["f", "g"]})
    assert np.array_equal(found, solve(spec, {"intersections": ["g", "f"]})[0])
    return found, said


@pytest.mark.parametrize("f, g, points", [
    (over("x^3"), over("sqrt(x)"), [(0, 0), (1, 1)]),
    (over("sqrt(2 - x^2)"), over("-sqrt(2 - x^2)"), [(-sqrt(2), 0), (sqrt(2), 0)]),
    (over("x", 0, 1), over("2 - x", 1, 2), [(1, 1)]),
    (over("x", 0, 1), over("x^2", 1, 2), [(1, 1)]),
    (over("x", 0, 1), over("x", 2, 3), []),
    (over("exp(-x)", 0, 40), over("exp(-x)*sin(x)", 0, 40), pi / 2 + 2 * pi * arange(7)),
    (over("sin(x)"), over("x"), [(0, 0)]),
    (over("sqrt(2 - x^2)"), over("sqrt(x^2 - 2)"), [(-sqrt(2), 0), (sqrt(2), 0)]),
    (over("sqrt(0.01 - x^2)"), over("sqrt(0.01 - (x - 0.2)^2)"), [(0.1, 0)]),
    (over("x", 0, 0.3), over("0.6 - x", "0.1 + 0.2", 1), [(0.3, 0.3)]),
    (over("tan(x)", -5, 5), over("1/cos(x)", -5, 5), []),
    (over("floor(x)"), {"x": "1", "domain": [-2, 2]}, [(1, 1)]),
    (over("x - x^3/6", -1, 1), {"x": "t", "y": "sin(t)", "domain": [-1, 1.2]}, [(0, 0)]),
    ({"r": "1/(1 + cos(t))"}, {"r": 0.5}, [(0.5, 0)]),
    ({"r": "1/(1 + cos(t))"}, {"r": 1}, [(0, 1), (0, -1)]),
    (over("cos(x)"), over("1 - x^2/2 + x^4/24"), [(0, 1)]),
    (over("1 + x^20", -1, 1.1), over("1"), [(0, 1)]),
    (over("tanh(x)", 0, 40), over("1", 0, 40), []),
    (over("2^x", -2, 5), over("x^2", -2, 5), [-0.766664695962123, 2, 4]),
    (over("log(x)", 0, 5), over("x/e", 0, 5), [(e, 1)]),
    (over("tan(x)", -5, 5), over("x", -5, 5), [-4.493409457909064, 0, 4.493409457909064]),
    (over("floor(x)"), over("x - 0.5"), arange(-2.5, 3)),
    (over("sign(x)"), over("0.5"), []),
    (ellipse(0, 0), ellipse(1, 0), [(0.5, sqrt(0.75)), (0.5, -sqrt(0.75))]),
    (ellipse(0, 0), ellipse(0, 2), [(0, 1)]),
    (ellipse(0, 0), ellipse(3, 4, 4), [(0.6, 0.8)]),
    (ellipse(0, 0, 2), ellipse(1, 0, phase=1), [(2, 0)]),
    (ellipse(0, 0, 6), ellipse(3, 4), [(3.6, 4.8)]),
    (ellipse(0, 0), ellipse(2.000001, 0), []),
    (ellipse(0, 0), ellipse(1.99999999, 0), [(1, 1e-4), (1, -1e-4)]),
    (ellipse(0, 0), ellipse(0, 0, 1.00001), []),
    (ellipse(0, 0), ellipse(0, 0, 2, 1), [(0, 1), (0, -1)]),
    (ellipse(0, 0, 2, 1), ellipse(1.5, 0, 0.5), [(2, 0)]),
    (ellipse(0, 1), over("1 - cos(x)"), [(0, 0)]),
    (ellipse(-4, 3.5, 125 ** 0.5 / 2), over("x^2", -4, 4), [(1, 1), (-3, 9)]),
    (ellipse(0, 0), over("1"), [(0, 1)]),
    (ellipse(0, 0), over("0"), [(1, 0), (-1, 0)]),
    (ellipse(0, 0), over("sqrt(2) - x"), [(H, H)]),
    (ellipse(0, 0), over("abs(x) - 1"), [(0, -1), (1, 0), (-1, 0)]),
    (ellipse(0, 0), {"x": "1", "domain": [-2, 2]}, [(1, 0)]),
    (ellipse(0, 0, 1e-9), over("x", -2e-9, 2e-9), [(H * 1e-9,) * 2, (-H * 1e-9,) * 2]),
    (ellipse(0, 0, sqrt(2)), over("1/x"), [(1, 1), (-1, -1)]),
    (ellipse(0, 0, 3), over("tan(x)"), zeros(lambda x: (x * x - 9) * np.cos(x) ** 2 + np.sin(x) ** 2, -3, 3)),
    (over("x^2"), {"x": "y^2", "domain": [-2, 2]}, [(0, 0), (1, 1)]),
    (over("1 + x^8", -1, 1.1), {"x": "t", "y": "1", "domain": [-2, 2]}, [(0, 1)]),
    (over("sin(x)/x"), {"x": "t", "y": "1", "domain": [-2, 2]}, [(0, 1)]),
    (over("exp(-x)*sin(x)", 0, 40), {"x": "t", "y": "0", "domain": [0, 40]}, pi * arange(13)),
    (over("exp(-x)", 0, 40), {"x": "t", "y": "exp(-t)*sin(t)", "domain": [0, 40]},
     pi / 2 + 2 * pi * arange(7)),
    ({"r": "1 + cos(t)"}, {"r": "1 - cos(t)"}, [(0, 0), (0, 1), (0, -1)]),
    ({"r": "cos(2*t)"}, {"r": 1}, [(1, 0), (0, 1), (-1, 0), (0, -1)]),
    ({"r": "t", "domain": [0, 20]}, over("0", -30, 30), pi * arange(7) * (-1) ** arange(7)),
    ({"x": "cos(t)^3", "y": "sin(t)^3"}, {"r": 1}, [(1, 0), (0, 1), (-1, 0), (0, -1)]),
    ({"x": "cos(t)^3", "y": "sin(t)^3"}, {"r": 0.5}, [(a * H, b * H) for a in (-.5, .5) for b in (-.5, .5)]),
    (SQUARE, {"r": 1}, [(1, 0), (0, 1), (-1, 0), (0, -1)]),
    (SQUARE, {"r": "sqrt(2)"}, [(1, 1), (-1, 1), (-1, -1), (1, -1)]),
    (SQUARE, {"points": [[-2, -2], [0, 0], [0, 3]]}, [(-1, -1), (0, 1)]),
    ({"points": [[0, 0], [50, 50]]}, over("x + 0.5*sin(x)", 0, 50), pi * arange(16)),
    ({"points": [[-2, 1], [2, -0.5]]}, over("max(-x, 0)", -1, 3), [(-0.4, 0.4), (2 / 3, 0)]),
    ({"points": [[-3, 0], [3, 0]]}, over("min(tan(x), 5) - 1"), [pi / 4, -3 * pi / 4]),
    (ellipse(-0.3, 0, sqrt(2)), over("1/(x + 0.3)"), [(0.7, 1), (-1.3, -1)]),
    ({"bezier": [[-1, 1], [0, -1], [1, 1]]}, over("x - 0.25"), [(0.5, 0.25)])])
def test_intersections(f, g, points):
    found, said = meet(f, g)
    assert_points(found, points, 1e-6)
    assert_sure(said)


def test_intersections_on_logarithmic_axes():
    table = {"points": [[1e-12, 1e-24], [1e12, 1e24]]}
    found, _ = meet(table, over("x^2*2^sin(log(x))", 1e-12, 1e12), xaxis=LOG, yaxis=LOG)
    assert found[:, 0] == pytest.approx(exp(pi * arange(-8, 9)), rel=1e-7, abs=0)


@pytest.mark.parametrize("f, g, points", [
    (over("sin(2*x)"), over("2*sin(x)*cos(x)"), []),
    (over("sin(x)^2 + cos(x)^2"), over("1"), []),
    (over("abs(x)"), over("x"), []),
    (over("max(x, x^2 - 2)", -3, 1), over("max(x, 1)*x/max(x, 1)", -3, 1), []),
    (over("max(0, x^2 - 1)*(2 - x)"), over("0"), [(2, 0)]),
    (ellipse(0, 0), ellipse(0, 0, phase=1), []),
    (ellipse(0, 0), over("sqrt(1 - x^2)"), []),
    (over("x^3", -1, 1), {"x": "cbrt(y)", "domain": [-1, 1]}, []),
    (over("x"), {"points": [[0, 0], [1, 1], [2, 0], [3, 4]]}, [(8 / 3, 8 / 3)]),
    (SQUARE, {"points": [[1, 0], [1, 3]]}, []),
    (SQUARE, over("1"), [])])
def test_curves_that_coincide_get_a_warning(f, g, points):
    found, said = meet(f, g)
    assert_points(found, points)
    assert "f coincides with g" in said and "may not be marked" not in said


def test_roots_that_crowd_toward_zero_get_a_warning():
    found, said = solve(curve("cos(log(x))", [0, 2]), {"roots": "f"})
    assert "may not be marked" in said and np.abs(np.cos(np.log(found[:, 0]))).max() < 1e-6


def test_a_stretch_of_roots_is_named():
    found, said = solve(curve("max(0, x - 1)*(x - 2)", [0, 3]), {"roots": "f"})
    assert_points(found, [2])
    assert "f coincides with the axis" in said and "x in [0, 1]" in said


@pytest.mark.parametrize("y", ["sin(1/x)", "sin(1e6*x)"])
def test_roots_beyond_counting_get_a_warning(y):
    found, said = solve(curve(y, [0, 1]), {"roots": "f"})
    phase = 1 / found[:, 0] if "/" in y else 1e6 * found[:, 0]
    assert "may not be marked" in said and np.abs(np.sin(phase)).max(initial=0) < 1e-6


@pytest.mark.parametrize("shape, points", [
    ({"r": 1}, []), (over("sin(x)"), []), ({"r": "1 + cos(t)"}, []), (SQUARE, []),
    ({"x": "sin(t)", "y": "sin(2*t)"}, [(0, 0)]), ({"r": "1 + 2*cos(t)"}, [(0, 0)]),
    ({"x": "t^2", "y": "t^3 - 3*t", "domain": [-2, 2]}, [(3, 0)]),
    ({"points": [[0, 0], [2, 2], [2, 0], [0, 2]]}, [(1, 1)])])
def test_a_curve_crosses_itself(shape, points):
    found, said = solve({"curves": [{**shape, "name": "f"}]}, {"intersections": ["f", "f"]})
    assert_points(found, points)
    assert_sure(said)


@pytest.mark.parametrize("seed", range(40))
def test_planted_roots_are_found_whatever_the_scale(seed):
    random = np.random.default_rng(seed)
    unit = 10.0 ** random.integers(-9, 9)
    roots = np.cumsum(10 ** random.uniform(-4, 0, random.integers(1, 7))) - 1
    factors = [random.choice(["(%s)", "(%s)^2", "(%s)^3", "abs(%s)", "tanh(%s)", "cbrt(%s)", "(exp(%s) - 1)"])
               % f"x/{unit!r} - {float(root)!r}".replace("- -", "+ ") for root in roots]
    envelope = random.choice(["1", f"exp(-9*x/{unit})", f"(2 + sin(7*x/{unit}))", f"1/(x/{unit} + 1.2345)"])
    y = "*".join([f"{10.0 ** random.integers(-30, 30)!r}", envelope, *factors])
    found, said = solve(curve(y, [-2 * unit, 6 * unit]), {"roots": "f"})
    assert found[:, 0] / unit == pytest.approx(roots, abs=1e-9), y
    assert_sure(said)


@pytest.mark.parametrize("seed", range(20))
def test_extrema_of_random_waves(seed):
    size, rate, phase = np.random.default_rng(seed).uniform([[0], [1], [0]], [[1], [20], [6]], (3, 4))
    y = " + ".join(f"{a:.17g}*sin({b:.17g}*x + {c:.17g})" for a, b, c in zip(size, rate, phase))
    wanted = zeros(lambda x: np.cos(np.multiply.outer(x, rate) + phase) @ (size * rate), 0, 10)
    assert solve(curve(y, [0, 10], seed % 2), {"extrema": "f"})[0][:, 0] == pytest.approx(wanted, abs=1e-6)


@pytest.mark.parametrize("seed", range(20))
def test_random_circles_touch_once_and_cross_twice(seed):
    random = np.random.default_rng(seed)
    x, y, turn, phase = map(float, random.uniform(0, 6, 4))
    a, b = float(random.uniform(1, 2)), float(random.uniform(0.1, 0.9))
    heading = np.array([np.cos(turn), np.sin(turn)])
    for apart in (a + b, a - b, a):
        along = (apart ** 2 + a * a - b * b) / (2 * apart)
        aside = sqrt(a * a - along ** 2) * np.array([-1, 1]) if apart == a else [0]
        other = ellipse(f"{x} + {apart}*cos({turn})", f"{y} + {apart}*sin({turn})", b, phase=phase)
        assert_points(meet(ellipse(x, y, a), other)[0],
                      [[x, y] + along * heading + s * heading[::-1] * [-1, 1] for s in aside], 1e-6)


@pytest.mark.parametrize("scanned", [False, True])
@pytest.mark.parametrize("y, at, slope", [
    ("exp(x)", 1, e), ("abs(x)^(4/3)", 0, 0), ("1 + x + abs(x - 1)^1.5", 1, 1), ("abs(x)^1.1", 0, 0),
    ("x*abs(x)", 0, 0), ("sin(100*x)", 0, 100), ("x < 1 and x^2 or 2*x - 1", 1, 2), ("x^1.5", 0, 0),
    ("x^2", 2, 4), ("abs(x)", 1e-4, 1), ("cbrt(x)", 0, None), ("sqrt(1 - x^2)", 1, None), ("3", 1, 0),
    ("x == 0 and 0 or x^2*sin(1/x)", 1 / pi, 1), ("x == 0 and 0 or x + x^2*sin(1/x)", 0, 1)])
def test_tangents(y, at, slope, scanned):
    mark = figure({**curve(y, [-2, 2], scanned), "marks": [{"tangent": "f", "at": at}]})["marks"][0]
    within = 1e-4 if scanned else 1e-6
    assert mark["slope"] == (None if slope is None else pytest.approx(slope, rel=within, abs=1e-5))


@pytest.mark.parametrize("scanned", [False, True])
@pytest.mark.parametrize("y, at", [
    ("abs(x)", 0), ("x + 1e-3*abs(x)", 0), ("1e-9*abs(x - 1)", 1), ("floor(x)", 1),
    ("sqrt(abs(x))", 0), ("abs(sin(x))", "pi"), ("x + sign(x)", 0)])
def test_corners_and_jumps_have_no_tangent(y, at, scanned):
    assert "no tangent" in refusal({**curve(y, [-4, 4], scanned), "marks": [{"tangent": "f", "at": at}]})


@pytest.mark.parametrize("shape, at, slope", [
    ({"r": 1}, "-pi/4", 1), ({"r": 1}, "pi", None), ({"x": "t^3", "y": "2*t^3", "domain": [-1, 1]}, 0, 2),
    ({"bezier": [[0, 0], [1, 3], [3, 0]]}, 0.25, 1.2), ({"points": [[0, 0], [2, 1], [3, 5]]}, 2.5, 4)])
def test_tangents_of_other_kinds_of_curve(shape, at, slope):
    mark = figure({"curves": [{**shape, "name": "f"}], "marks": [{"tangent": "f", "at": at}]})["marks"][0]
    assert mark["slope"] == (None if slope is None else pytest.approx(slope, rel=1e-6))


@pytest.mark.parametrize("y, closed, hollow", [
    ("x > 1 and x <= 3 and x or nil", [(3, 3)], [(1, 1)]),
    ("x > 0.1 and x < 0.7 and 2 or nil", [], [(0.1, 2), (0.7, 2)]),
    ("x > sqrt(2) and x <= e and 1 or nil", [(e, 1)], [(sqrt(2), 1)]),
    ("x <= 1 and 1 or x > 2 and 2 or nil", [(1, 1)], [(2, 2)]),
    ("x == 1 and 3 or x", [(1, 3)], [(1, 1)]),
    ("x == 1/3 and 3 or x", [(1 / 3, 3)], [(1 / 3, 1 / 3)]),
    ("x ~= 1 and x or nil", [], [(1, 1)]),
    ("x >= 3 and x <= 3 and 1 or x < 2 and x or nil", [(3, 1)], [(2, 2)]),
    ("x == 2 and 1 or (x^2 - 4)/(x - 2)", [(2, 1)], [(2, 4)]),
    ("x == 2 and 4 or (x^2 - 4)/(x - 2)", [], []),
    ("(x^2 - 4)/(x - 2)", [], [(2, 4)]),
    ("(1 - cos(x - 1))/(x - 1)^2", [], [(1, 0.5)]),
    ("sin(x)/x", [], [(0, 1)]),
    ("sign(x - 1)", [(1, 0)], [(1, -1), (1, 1)]),
    ("abs(x - 1)/(x - 1)", [], [(1, -1), (1, 1)]),
    ("floor(x/2)", [(2, 1), (4, 2)], [(2, 0), (4, 1)]),
    ("ceil(x/2)", [(0, 0), (2, 1)], [(0, 1), (2, 2)]),
    ("sqrt(2 - x^2)", [(sqrt(2), 0)], []),
    ("sqrt(0.01 - (x - 1)^2)", [(0.9, 0), (1.1, 0)], []),
    ("x > 1 and sqrt(x - 1) or nil", [], [(1, 0)]),
    ("(x - 1)*log(x - 1)", [], [(1, 0)]),
    ("x <= 1 and x or 1/(x - 1)", [(1, 1)], []),
    ("exp(1/(x - 1))", [], [(1, 0)]),
    ("log(abs(x - 1))", [], []), ("tan(x)", [], []), ("abs(x - 1)", [], []), ("x < 1 and x or x^2", [], []),
    # Ties that no float hits.
    ("sign(sin(x))", [(0, 0), (pi, 0)], [(0, 1), (pi, 1), (pi, -1)]),
    ("sin(2*x) >= 0 and 1 or -1", [(pi / 2, 1), (pi, 1)], [(pi / 2, -1), (pi, -1)]),
    ("floor(sin(x))", [(pi / 2, 1), (pi, 0)], [(pi / 2, 0), (pi, -1)]),
    ("cos(x) == 0 and 2 or 1", [(pi / 2, 2)], [(pi / 2, 1)]),
    ("x < sqrt(0.5) and 1 or 2", [(sqrt(0.5), 2)], [(sqrt(0.5), 1)]),
    ("x % sqrt(3)", [(sqrt(3), 0), (sqrt(12), 0)], [(sqrt(3), sqrt(3)), (sqrt(12), sqrt(3))]),
    ("floor(tanh(20*x + 1)) + sign(x - 3)", [(3, 0)], [(3, -1), (3, 1)]),
    # A division by zero gives no value.
    ("atan(1/(x - 1))", [], [(1, -pi / 2), (1, pi / 2)]),
    ("acot(x - 1)", [(1, pi / 2)], [(1, -pi / 2)]),
    ("atan(tan(x))", [], [(pi / 2, -pi / 2), (pi / 2, pi / 2)]),
    ("atan(cot(x))", [], [(0, pi / 2), (pi, -pi / 2), (pi, pi / 2)]),
    ("abs(cos(x))/cos(x)", [], [(pi / 2, -1), (pi / 2, 1)]),
    ("exp(-(x - 1)^-2)", [], [(1, 0)]),
    ("sin(x)/(x - pi)", [], [(pi, -1)]),
    ("tan(x)*cos(x)", [], [(pi / 2, 1)])])
def test_dots(y, closed, hollow):
    dots = figure(graph(y, [0, 4], [-5, 7], jumps="dots"))["curves"][0]["dots"]
    for wanted, is_open in ((closed, False), (hollow, True)):
        found = [dot["at"] for dot in dots if dot["open"] == is_open]
        assert_points(np.reshape(found, (-1, 2)), wanted, 1e-6)


@pytest.mark.parametrize("seed", range(8))
def test_stairs_are_closed_on_their_own_side(seed):
    a, b = np.random.default_rng(seed).uniform(0.3, 2, 2)
    for stairs, closed_above in (("floor", True), ("ceil", False)):
        dots = figure(graph(f"{stairs}({a}*x^2 + {b}*x)", [0.1, 3], jumps="dots"))["curves"][0]["dots"]
        assert len(dots) == 2 * int(9 * a + 3 * b)
        for dot in dots:
            x, y = dot["at"]
            assert y == round(a * x * x + b * x) + dot["open"] * (-1 if closed_above else 1)


@pytest.mark.parametrize("domain", [[1, 8], [5, 7], [6, 6.5], [0.5, 12]])
def test_a_hole_among_floats_that_all_divide_by_zero(domain):
    dots = figure(graph("sin(x)^2/(1 - cos(x))", domain, jumps="dots"))["curves"][0]["dots"]
    assert dots == [{"at": pytest.approx([2 * pi, 2], rel=1e-5), "open": True}]


def test_the_window_holds_a_lone_value_that_no_float_takes():
    result = figure(graph("floor(sin(x))", [1, 7], jumps="dots"))
    assert {"at": [pi / 2, 1], "open": False} in result["curves"][0]["dots"]


@pytest.mark.parametrize("y, at, slope", [
    ("x == 1 and 3 or (x^3 - 1)/(x - 1)", 1, 3), ("x == 0 and 1 or x/(exp(x) - 1)", 0, -0.5),
    ("x == 0 and 0.5 or (1 - cos(x))/x^2", 0, 0), ("x == 1 and 3.01 or (x^3 - 1)/(x - 1)", 1, None),
    ("x == 0 and 1 or (exp(abs(x)) - 1)/abs(x)", 0, None)])
def test_a_filled_hole_has_a_tangent_if_it_is_smooth(y, at, slope):
    spec = {**curve(y, [-2, 2]), "marks": [{"tangent": "f", "at": at}]}
    if slope is None:
        assert "no tangent" in refusal(spec)
    else:
        assert figure(spec)["marks"][0]["slope"] == pytest.approx(slope, abs=1e-6)


@pytest.mark.parametrize("level, end", [(0.01, 60), (0.0212, 40), (0.015, 30)])
def test_roots_where_a_factor_underflows(level, end):
    found, said = solve(curve(f"exp(x^2)*erfc(x) - {level}", [0, end]), {"roots": "f"})
    assert_points(found, zeros(lambda x: special.erfcx(x) - level, 0, end))
    assert_sure(said)


def test_roots_among_many_decades():
    found, said = solve({**curve("log(x) + 100", [1e-60, 1]), "xaxis": LOG}, {"roots": "f"})
    assert found[:, 0] / exp(-100) == pytest.approx([1]) and not said


def covers(result, x, y):
    """By the even-odd rule."""
    x, y = geometry.to_page(np.array([[x, y]], float), result)[0]
    crossings = 0
    for path in result["fills"][0]["paths"]:
        a = geometry.ink([path], 0.1)
        crossings += (((a[:, 0] <= x) != (np.roll(a[:, 0], -1) <= x)) & (a[:, 1] > y)).sum()
    return crossings % 2 == 1


@pytest.mark.parametrize("f, fill, more, inside, outside", [
    (over("sin(x)", 0, 9), {"between": ["f", "g"]}, {"yaxis": {**LOG, "range": [0.01, 10]}},
     [(4.5, 0.02), (1.5, 1.5)], [(1.5, 0.5), (4.5, 3)]),
    (over("sqrt(x - 3) - 1", 0, 9), {"between": ["g", "f"]}, {"yaxis": {**LOG, "range": [0.01, 10]}},
     [(3.5, 0.1)], [(2, 0.1), (8, 0.5)]),
    (ellipse(0, 0.5), {"inside": "f"}, {"yaxis": {**LOG, "range": [0.01, 10]}},
     [(0, 0.02), (0, 1)], [(0, 1.7)]),
    ({"r": "cos(3*t)", "domain": [0, "pi"]}, {"inside": "f", "domain": ["-pi/6", "pi/6"]}, {},
     [(0.6, 0.1), (0.6, -0.1)], [(-0.3, 0.52)])])
def test_fills_follow_the_function(f, fill, more, inside, outside):
    result = figure({"curves": [{**f, "name": "f"}, {"y": 2, "name": "g"}], "fills": [fill], **more})
    assert all(covers(result, *point) for point in inside)
    assert not any(covers(result, *point) for point in outside)
