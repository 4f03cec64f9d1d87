"""Every kind of caller gets the same formula. Random ones, with loops, branches, large integers and
values beyond floats, are held against mpmath in each."""
import itertools
import random

import mpmath as mp
import numpy as np
import pytest
from scipy import stats
from scipy.special import erfcx, gammaln

import geometry
from support import SANITIZED, error, figure, values, write

LUA = """
function fact(n) local p = 1 for k = 2, n do p = p*k end return p end
function fib(n) local a, b = 0, 1 for _ = 1, n do a, b = b, a + b end return a end
function series(x, n) local s = 0 for k = 0, n do s = s + x^k/fact(k) end return s end
function kepler(m, e)
  local u = m
  while true do
    local d = (u - e*sin(u) - m)/(1 - e*cos(u))
    u = u - d
    if abs(d) < 1e-13 then return u end
  end
end
function halved(y)
  local a, b = -9, 9
  for _ = 1, 50 do
    local m = (a + b)/2
    if m^3 + m < y then a = m else b = m end
  end
  return a
end
"""
PLACES = [0.25, 0.75, 1.25, 1.75]


def term(r):
    """A smooth function of x in [0, 2] of moderate size, as Lua and for mpmath."""
    n, k, c = r.randint(22, 60), r.randint(400, 900), r.choice([0.3, 0.7, 0.9])
    big = r.randint(10**10, 10**11)
    return r.choice([
        (f"x*fact({n})/fact({n - 1})/{n}", lambda x: x),
        (f"sin(x)*fib({n + 80})/fib({n + 79})", lambda x: mp.sin(x) * mp.fib(n + 80) / mp.fib(n + 79)),
        (f"x*({big}*{big}*{big} % 1009)/1009", lambda x: x * (big**3 % 1009) / 1009),
        (f"series({c}*x, {n})", lambda x: mp.exp(c * x)),
        (f"series(x/2, {n} + floor(x))", lambda x: mp.exp(x / 2)),
        (f"exp({k}*x + x)/(exp({k}*x) + exp({k}*x - 1))", lambda x: mp.exp(x) / (1 + mp.exp(-1))),
        (f"log(cosh({k}*(x + 1)))/{k}", lambda x: mp.log(mp.cosh(k * (x + 1))) / k),
        (f"(x + {k})^200/fact(200)*fact(199)/{k}^200*200", lambda x: (1 + x / k) ** 200),
        (f"x*((1e17 + {c}) - 1e17)", lambda x: c * x),
        (f"({c} + 1e{n}*x) - 1e{n}*x", lambda x: c),
        (f"1e24*(1 - cos(1e-12*(x + {c})))", lambda x: (x + c) ** 2 / 2),
        (f"kepler(x, {c}/2)", lambda x: mp.findroot(lambda u: u - c / 2 * mp.sin(u) - x, x)),
        (f"halved({n}*x/9)", lambda x: mp.findroot(lambda u: u**3 + u - n * x / 9, 1)),
        (f"sum(function(j) return cos(j*x)/j^4 end, 1, {n})",
         lambda x: mp.fsum(mp.cos(j * x) / j**4 for j in range(1, n + 1))),
        (f"abs((1 + i*x)^3/({c} + i))", lambda x: abs((1 + 1j * x) ** 3 / (c + 1j))),
    ])


def formula(seed):
    r = random.Random(seed)
    (first, f), (second, g) = term(r), term(r)
    sign, join = r.choice([("+", mp.fadd), ("-", mp.fsub), ("*", mp.fmul)])
    return f"({first}) {sign} ({second})", lambda x: join(f(mp.mpf(x)), g(mp.mpf(x)))


@pytest.mark.parametrize("seed", range(4 if SANITIZED else 14))
def test_a_random_formula_is_true_for_every_caller(seed):
    text, exact = formula(seed)
    nodes = np.polynomial.chebyshev.chebpts1(60) + 1
    truth = np.polynomial.Chebyshev.fit(nodes, [float(exact(x)) for x in nodes], 59, domain=[0, 2])
    wanted = np.array([float(exact(x)) for x in PLACES])
    low, high = truth(nodes).min() - 1, truth(nodes).max() + 1
    base = {"size": [4, 3], "lua": LUA, "define": {"f(x)": text}, "xaxis": {"range": [0, 2]}}
    window = {**base, "yaxis": {"range": [low, high]}}

    for curve in {"y": text}, {"x": "t", "y": "f(t)", "domain": [0, 2]}, {"implicit": "y = f(x)"}:
        assert error(figure({**window, "curves": [curve]}), [(truth, 0, 2)]) <= 1, curve
    solution = figure({**base, "curves": [{"ode": text, "start": [0, 1], "domain": [0, 2]}]})
    assert error(solution, [(truth.integ(k=1, lbnd=0), 0, 2)]) <= 1

    write("u,v\n" + "".join(f"{x},{3 * y!r}\n" for x, y in zip(PLACES, wanted.tolist())), "t.csv")
    result = figure({**base, "define": {"f(x)": text, "constant": "f(0.25)"},
                     "curves": [{"data": "t.csv", "x": "u", "y": "f(u)"},
                                {"sequence": "f(n/2 + 0.25)", "domain": [0, 2], "draw": "line"},
                                {"data": "t.csv", "name": "d", "y": "v"},
                                {"y": "c*f(x)", "regress": {"to": "d", "start": {"c": 1}}}],
                     "marks": [{"point": [0, "constant"]}] + [{"point": [x, f"f({x})"]} for x in PLACES],
                     "fields": [{"slope": "f(x)"}]})
    marked = [mark["points"][0][1] for mark in result["marks"]]
    assert marked == pytest.approx([wanted[0], *wanted], rel=1e-9, abs=1e-9)
    for curve, points in zip(result["curves"], [zip(PLACES, wanted), enumerate(wanted[:3])]):
        ink = geometry.ink(curve["paths"], 0.02)
        for point in geometry.to_page(np.array(list(points)), result):
            assert np.hypot(*(ink - point).T).min() < 0.15
    assert result["curves"][3]["parameters"]["c"]["value"] == pytest.approx(3, rel=1e-7)
    for path in result["fields"][0]["paths"][::17]:
        (x0, y0), (x1, y1) = values([path[0], path[-1]], result)
        assert (y1 - y0) / (x1 - x0) == pytest.approx(truth((x0 + x1) / 2), rel=0.02, abs=0.02)


CANCELLING = ["(cos(3*x) + 1e20*x) - 1e20*x", "2e20*(sqrt(1 + 1e-20*cos(3*x)) - 1)",
              "cos(3*x) + (1e18*(1 - cos(1e-9*x)) - x^2/2)^2", "cos(3*x)*series(-x - 20, 99)*exp(x + 20)",
              "sum(function(k) return k == 1 and (cos(3*x) + 1e20*x) - 1e20*x or 0 end, 1, 2 + floor(x))"]


@pytest.mark.parametrize("text", CANCELLING)
def test_terms_that_cancel_spoil_no_slope_and_no_column(text):
    base = {"lua": LUA, "define": {"f(x)": text}}
    solution = figure({**base, "curves": [{"ode": "f(x) - y", "start": [0, 0.1], "domain": [0, 2]}]})
    assert error(solution, [(lambda x: (np.cos(3 * x) + 3 * np.sin(3 * x)) / 10, 0, 2)]) <= 1
    write("u\n" + "".join(f"{x}\n" for x in PLACES), "t.csv")
    result = figure({**base, "curves": [{"data": "t.csv", "x": "u", "y": "f(u)"}]})
    ink = geometry.ink(result["curves"][0]["paths"], 0.02)
    for point in geometry.to_page(np.array([(x, np.cos(3 * x)) for x in PLACES]), result):
        assert np.hypot(*(ink - point).T).min() < 0.15


def test_an_energy_that_cancels_is_followed_down_a_logarithmic_axis():
    curve = {"ode": {"a": "-a"}, "start": {"a": 1}, "y": "1 - cos(a)", "domain": [0, 30]}
    result = figure({"yaxis": {"scale": "log", "range": [1e-30, 1]}, "curves": [curve]})
    assert error(result, [(lambda t: 2 * np.sin(np.exp(-t) / 2) ** 2, 0, 30)]) <= 1


@pytest.mark.parametrize("terms", itertools.permutations(["1e18*a", "(-1e18*b)", "(-b)"]))
def test_a_slow_change_is_kept_beside_fast_ones_in_any_order(terms):
    result = figure({"curves": [{"ode": {"a": "1e18*b - 1e18*a", "b": " + ".join(terms)},
                                 "start": {"a": 1, "b": 1}, "y": "a", "domain": [0, 2]}]})
    assert error(result, [(lambda t: np.exp(-t / 2), 0, 2)]) <= 1


def test_a_formula_sees_what_another_has_changed():
    result = figure({"lua": "k = 0 function count() k = k + 1 return k end",
                     "curves": [{"sequence": "count()", "domain": [1, 5], "draw": "line"}]})
    assert error(result, [(lambda x: x, 1, 5)]) <= 1


@pytest.mark.parametrize("y, truth", [
    ("log(1 + exp(900*x))/900", lambda x: np.logaddexp(0, 900 * x) / 900),
    ("log2(1 + 2^(900*x)) - log10(cosh(900*x))", lambda x: np.logaddexp2(0, 900 * x)
     - np.logaddexp(900 * x, -900 * x) / np.log(10) + np.log10(2)),
    ("atan(-sinh(900*(x + 3)), hypot(expm1(901*x + 2700), exp(900*x + 2700)))",
     lambda x: np.arctan2(-0.5, np.hypot(np.exp(x), 1))),
    ("log(sqrt(gamma(x + 900)*abs(-exp(-900*x))))",
     lambda x: (gammaln(x + 900) - 900 * x) / 2),
    ("x + exp(-900*x^2)", lambda x: x + np.exp(-900 * x**2)),
    ("x + exp(-900*x^2)^0.001", lambda x: x + np.exp(-0.9 * x**2)),
    ("x + exp(-300*x^2)*exp(150*x^2)*exp(150*x^2)", lambda x: x + 1),
    ("exp(900*x^2)*erfc(30*abs(x))", lambda x: erfcx(30 * abs(x))),
    ("sum(function(k) return x > k/20 and 0.05*(x - k/20) or 0 end, 1, 39)",
     lambda x: sum(0.05 * np.maximum(x - k / 20, 0) for k in range(1, 40))),
])
def test_enclosures_reach_beyond_floats_and_through_many_branches(y, truth):
    result = figure({"curves": [{"y": y, "domain": [-2, 2]}]})
    assert error(result, [(truth, -2, 2)]) <= 1 and result["curves"][0]["vouched_by"] == "intervals"


@pytest.mark.parametrize("seed", range(12))
def test_a_density_whose_factors_overflow_keeps_its_peak(seed):
    chance = random.Random(seed)
    n = chance.randrange(150, 600)
    end = round(n * chance.uniform(1.1, 2.5))
    result = figure({"curves": [{"y": f"x^{n}*exp(-x)/factorial({n})", "domain": [0, end]}]})
    assert error(result, [(lambda x: stats.gamma.pdf(x, n + 1), 0, end)]) <= 1


def test_a_part_that_cancels_does_not_spoil_a_complex_number_beyond_floats():
    y = "abs(cosh(sqrt(i*x))/sinh(sqrt(i*x)))*x"
    result = figure({"curves": [{"y": y, "domain": [1e6, 1e7]}], "fit": {"tolerance": "1pt"}})
    assert error(result, [(lambda x: x, 1e6, 1e7)]) <= 1
