"""The curve is the function that was written, where floats or intervals would draw another."""
import mpmath
import numpy as np
import pytest
import scipy.special as sp

import geometry
from support import error, figure, graph, odfmp, refusal, values, write

FACTORIAL = "function fac(n) local p = 1 for i = 2, n do p = p*i end return p end"


def steps(*levels, start=0):
    return [(lambda x, level=level: level, start + i, start + i + 1) for i, level in enumerate(levels)]


@pytest.mark.parametrize("y, lua, pieces", [
    ("({2, 7, 1})[x - frac(x)] or 0", "", steps(0, 2, 7, 1, 0)),
    ("(x - fmod(x, 1)) % 3 ~= 1 and 1 or -1", "", steps(1, -1, 1) + steps(1, -1, start=3)),
    ("(-1)^(x - x % 1)", "", steps(1, -1, 1, -1, 1)),
    ("f", "function f(x) local v = log(abs(x - 2.5) - 0.5) return v == v and 1 or 2 end",
     [(lambda x: 1, 0, 2), (lambda x: 2, 2, 3), (lambda x: 1, 3, 5)]),
    ("f", "f = load('return min(..., 2) == 2 and 1 or 0')", [(lambda x: 0, 0, 2), (lambda x: 1, 2, 5)]),
    ("named['n' .. ceil(x)] or 0", "named = {n1 = 4, n2 = 2, n4 = 3}", steps(4, 2, 0, 3, 0)),
    ("#tostring(abs(max(floor(x) - 3, -2)))", "", [(lambda x: 1, 0, 5)]),
    ("7 % floor(x)", "", steps(0, 1, 1, 3, start=1)),
    ("floor(tanh(10*x)) + x/5", "", [(lambda x: x / 5, 0, 5)]),
    ("exp(-100*x^2) > 0 and x or 0", "", [(lambda x: x, 0, 5)]),
])
def test_branches_are_taken_as_on_numbers(y, lua, pieces):
    assert error(figure({**graph(y, [0, 4.999]), "lua": lua}), pieces) <= 1


@pytest.mark.parametrize("y, domain, truth", [
    ("exp(-30*x)/(1 + exp(-30*x))^2", [-40, 3], lambda x: sp.expit(30 * x) * sp.expit(-30 * x)),
    ("log(1 + exp(x))", [-900, 900], lambda x: np.logaddexp(0, x)),
    ("400^x/factorial(x)/exp(400)", [330, 470], lambda x: np.exp(x * np.log(400) - 400 - sp.gammaln(x + 1))),
    ("binomial(1500, x)*0.3^x*0.7^(1500 - x)", [380, 520], lambda x: np.exp(
        x * np.log(0.3) + (1500 - x) * np.log(0.7) - np.log(1501) - sp.betaln(x + 1, 1501 - x))),
    ("exp(x^2)*erfc(x)", [0, 60], sp.erfcx),
    ("sinh(x)/cosh(x - 1)", [600, 800], lambda x: np.e),
    ("x*1e200/sqrt(factorial(200))", [0, 1], lambda x: x * np.exp(200 * np.log(10) - sp.gammaln(201) / 2)),
    ("x*(exp(-800)*exp(400)*exp(400)) + x", [0, 1], lambda x: 2 * x),
    ("(1e15 + sin(x)) - 1e15", [-5, 5], np.sin),
    ("x*((1e16 + 0.5) - 1e16)", [-5, 5], lambda x: x / 2),
    ("(x - sin(x))/x^3 + 1e5*x", [-1e-6, 1e-6], lambda x: 1 / 6 + 1e5 * x),
    ("x^2/(1 - cos(x)) + 1e9*x", [-1e-9, 1e-9], lambda x: 2 + 1e9 * x),
    ("x^6 - 12*x^5 + 60*x^4 - 160*x^3 + 240*x^2 - 192*x + 64", [1.999, 2.001], lambda x: (x - 2) ** 6),
    ("x^25/fac(25)", [0, 12], lambda x: x ** 25 / sp.gamma(26)),
    ("sum(function(k) return (-x)^k/fac(k) end, 0, 60)", [0, 12], lambda x: np.exp(-x)),
    ("sum(function(k) return (-1)^k*x^(2*k + 1)/factorial(2*k + 1) end, 0, 150)", [0, 60], np.sin),
    ("(2*sin(x/2)/x)^2", [-10, 10], lambda x: np.sinc(x / 2 / np.pi) ** 2),
])
def test_what_floats_lose_is_computed_on_wide_numbers(y, domain, truth):
    result = figure({**graph(y, domain), **({"lua": FACTORIAL} if "fac(" in y else {})})
    assert result["curves"][0]["strokes"] == 1 and error(result, [(truth, *domain)]) <= 1
    low, high = result["yaxis"]["range"]
    seen = truth(np.linspace(*domain, 2000))
    assert np.ptp(seen) == 0 or (high - low) < 2 * np.ptp(seen)


def test_a_limit_is_reached_on_a_logarithmic_axis():
    def at(u):
        return np.stack([np.exp(u), np.exp(np.exp(u) * np.log1p(np.exp(-u)))], 1)

    result = figure({**graph("(1 + 1/x)^x", [1, 1e18]), "xaxis": {"scale": "log"}})
    assert error(result, [(at, 0, np.log(1e18))]) <= 1


def test_constants_and_families_are_wide_too():
    spec = {"define": {"big": "factorial(300)", "c": "factorial(200)/factorial(199)"},
            "curves": [{"y": "a*x*big/factorial(299)", "domain": [0, "c"], "for": {"a": [0.1]}}]}
    assert error(figure(spec), [(lambda x: 30 * x, 0, 200)]) <= 1


def test_integers_that_are_meant_to_wrap_round_do():
    lua = "function hash(n) return (n*6364136223846793005 + 1442695040888963407) >> 60 end"
    levels = [(n * 6364136223846793005 + 1442695040888963407) % 2 ** 64 >> 60 for n in range(5)]
    assert error(figure({**graph("hash(floor(x))", [0, 4.999]), "lua": lua}), steps(*levels)) <= 1


@pytest.mark.parametrize("head, term, truth", [
    ("for k = 1, n do", "k*999999999*999999999*99", lambda n: 999999999 ** 2 * 99 * n * (n + 1) / 2),
    ("for k = 999999999*999999999, 999999999*999999999 + n - 1 do", "k*99",
     lambda n: 99 * 999999999 ** 2 * n),
    ("for k = 0, n*10^18, 1000000000000000000 do", "k + k + k + k", lambda n: 2e18 * n * (n + 1)),
    ("for k = 1, n do k = 1000000000000000000", "k*99", lambda n: 99e18 * n),
])
def test_a_counter_of_a_loop_does_not_wrap_round(head, term, truth):
    lua = f"function f(n) local s = 0.0 n = floor(n) {head} s = s + ({term}) end return s end"
    result = figure({"lua": lua, "curves": [{"sequence": "f(n)/1e20", "domain": [1, 4], "draw": "line"}]})
    heights = values(np.array(result["curves"][0]["paths"][0])[[0, -1]], result)[:, 1]
    assert heights == pytest.approx([truth(1) / 1e20, truth(4) / 1e20], rel=1e-3)


@pytest.mark.parametrize("code", [
    "::again:: goto again", "repeat until false", "for _ in type do end", "sum(sin, 1, 1e18)",
    "while true do load('') end", "while true do odfmp__ = {left = 1e9} end",
    "load('while true do end --\\0')()", "local function f() pcall(f) pcall(f) end f()",
])
def test_every_way_to_repeat_meets_the_time_limit(code):
    assert "Lua ran longer than the limit" in refusal({**graph("x"), "lua": code}, "--time-limit", 0.1)


def test_an_integer_does_not_wrap_round_where_wide_numbers_cannot_run():
    spec = {**graph("x*fac(25)/1e25 + 0*#tostring(pi)", [0, 1]), "lua": FACTORIAL}
    assert error(figure(spec), [(lambda x: x * sp.factorial(25) / 1e25, 0, 1)]) <= 1


@pytest.mark.parametrize("spec, words", [
    (graph("exp(exp(exp(x)))/exp(exp(exp(x)) - 1)", [0, 6]), "6]: overflow or rounding"),
    (graph("x^(x/2)", [-3, 2]), "is not drawn for x in [-3, "),
    (graph("integral(function(t) return 1/t^2 end, -1, x)", [-2, 3]), "[0, 3]: an integral does not conv"),
    (graph("sin(x) + (x > 4.98 and (1e17 + x) - 1e17 + 0*#tostring(pi) or 0)"), "5]: part of it is not"),
    (graph("floor(tanh(x))", [0, 2000]), "overflow or rounding"),
    (graph("floor(1/x) % 2", [0, 1]), "is not within 0.1pt for x in ["),
    (graph("floor(log(x)*max(x, 0.1))", [0, 4]), "is not within 0.1pt for x in [0, "),
])
def test_what_cannot_be_drawn_is_named_with_its_interval(spec, words):
    assert words in "".join(figure(spec, warns=True)["warnings"])


@pytest.mark.parametrize("y, domain, tips, strokes", [
    ("(1 - x^12)^(1/12)", [-1, 1], [(-1, 0), (1, 0)], 1),
    ("(2 - x^2)^0.05", [-3, 3], [(-2 ** 0.5, 0), (2 ** 0.5, 0)], 1),
    ("abs(x^2 - 2)^0.1", [0, 3], [(2 ** 0.5, 0)], 1),
    ("root(x - 1/3, 11)", [0, 1], [(1 / 3, 0)], 1),
    ("-1/log(x)", [0, 0.1], [(0, 0)], 1),
    ("abs(sin(x))^0.1", [1, 7], [(np.pi, 0), (2 * np.pi, 0)], 1),
])
def test_steep_ends_and_cusps_reach_their_limit(y, domain, tips, strokes):
    result = figure(graph(y, domain))
    curve = result["curves"][0]
    assert curve["strokes"] == strokes
    assert geometry.farthest(geometry.to_page(np.array(tips, float), result),
                             geometry.ink(curve["paths"], 0.02)) < 0.1


def test_steps_narrower_than_the_pen_are_each_drawn():
    result = figure(graph("ceil(log(x, 10))", [0, 1], [-15.5, 1]))
    heights = values(geometry.ink(result["curves"][0]["paths"], 1), result)[:, 1]
    assert set(np.round(heights, 3)) == set(range(-15, 1))


@pytest.mark.parametrize("y, strokes", [("floor(sin(x))", 4), ("ceil(frac(exp(x/99)))", 1),
                                        ("1/(x^3 - 3*x^2 + 3*x - 1)", 2)])
def test_rounding_adds_no_stroke(y, strokes):
    assert figure(graph(y, [0, 10]))["curves"][0]["strokes"] == strokes


def test_a_factor_that_underflows_costs_few_evaluations():
    stats = odfmp("--stats", "--check", write(graph("sin(x) + exp(-1e10*(x - 1)^2)")))
    (row,) = [line.split() for line in (stats.stdout + stats.stderr).splitlines() if "curve1" in line]
    assert int(row[4]) < 10000 and row[-1] == "intervals"


def test_a_hole_costs_no_segment():
    assert figure(graph("(x^2 - 2*x - 8)/(x - 4)"))["curves"][0]["segments"] == 1


def integral(body, limits):
    return f"integral(function(t) return {body} end, {limits})"


@pytest.mark.parametrize("y, domain, truth, proved", [
    (integral("cos(t^2)", "0, x"), [0, 8],
     lambda x: np.sqrt(np.pi / 2) * sp.fresnel(x * np.sqrt(2 / np.pi))[1], True),
    (integral("normpdf(t, 900, 3)", "x, huge"), [0, 1000], lambda x: sp.ndtr((900 - x) / 3), True),
    (integral("sign(sin(t))", "0, x"), [-9, 9], lambda x: np.arccos(np.cos(x)), True),
    (integral("sin(t)/t", "0, x"), [-20, 20], lambda x: sp.sici(x)[0], True),
    (integral("1/sqrt(1 - t^2)", "0, x"), [-1, 1], np.arcsin, True),
    (integral("t^(x - 1)*exp(-t)", "0, huge"), [0.3, 4], sp.gamma, False),
    (integral("step(1 - abs(t))*step(0.5 - abs(x - t))", "-5, 5"), [-3, 3],
     lambda x: np.clip(1.5 - abs(x), 0, 1), False),
    ("derivative(sinc, x)", [-9, 9], lambda x: -sp.spherical_jn(1, abs(x)) * np.sign(x), True),
    ("derivative(function(t) return tanh(t/2e-9) end, x, 2)", [-1e-8, 1e-8],
     lambda x: -2 * np.tanh(x / 2e-9) / np.cosh(x / 2e-9) ** 2 / 4e-18, True),
    ("derivative(log, x)", [-1, 2], None, True),
    ("derivative(function(n) return besselj(n, 2) end, x)", [0, 3],
     lambda x: (sp.jv(x + 1e-5, 2) - sp.jv(x - 1e-5, 2)) / 2e-5, False),
])
def test_calculus(y, domain, truth, proved):
    result = figure(graph(y, domain))
    assert result["curves"][0]["vouched_by"] == ("intervals" if proved else "scan")
    assert error(result, [(truth, *domain) if truth else (lambda x: 1 / x, 1e-3, 2)]) <= 1


def test_the_heat_capacity_of_a_solid_although_its_integrand_overflows():
    places = np.linspace(0.001, 1, 60)
    truth = [float(3 * x ** 3 * mpmath.quad(lambda t: t ** 4 * mpmath.exp(-t) / mpmath.expm1(-t) ** 2,
                                            [0, min(1 / x, 80)])) for x in places]
    result = figure(graph("3*x^3*" + integral("t^4*exp(t)/(exp(t) - 1)^2", "0, 1/x"), [0, 1]))
    assert geometry.farthest(geometry.to_page(np.stack([places, truth], 1), result),
                             geometry.ink(result["curves"][0]["paths"], 0.01)) < 0.101


@pytest.mark.parametrize("spec, words", [
    ({"define": {"k": integral("1/t", "0, 1")}, "curves": ["k"]}, "the integral does not converge"),
    (graph("derivative(sin, x, 9)"), "a whole number from 0 to 8"),
    (graph("zeta(x, 2)"), "zeta takes 1 argument"),
    ({"lua": "function f(t)\n  return t + nil\nend", "curves": ["integral(f, 0, x)"]}, "on a nil value"),
])
def test_errors_in_calculus(spec, words):
    assert words in refusal(spec)


def test_a_users_name_wins_over_the_librarys():
    spec = {"define": {"k": "zeta*2"}, "lua": "zeta = zeta or 0.25", "curves": ["k*x + legendre(0, x)"]}
    assert error(figure(spec), [(lambda x: x / 2 + 1, -5, 5)]) <= 1


def test_the_window_holds_a_lone_value_that_gets_a_dot():
    result = figure(graph("x == 1 and -7 or 2", [0, 3], jumps="dots"))
    assert {"at": [1, -7], "open": False} in result["curves"][0]["dots"]


def test_a_tangent_touches_where_floats_fail():
    edge = figure({**graph("sqrt(2 - x^2)"), "marks": [{"tangent": "curve1", "at": "sqrt(2)"}]})
    assert np.allclose(np.array(edge["marks"][0]["points"])[0], [2 ** 0.5, 0], atol=1e-6)
    hole = figure({**graph("(1 - cos(x))/x^2"), "marks": [{"tangent": "curve1", "at": 1e-7}]})
    assert hole["marks"][0]["points"][0][1] == pytest.approx(0.5, abs=1e-6)


@pytest.mark.parametrize("y, truth", [
    ("x/(exp(x) - 1)", lambda t: t / mpmath.expm1(t)), ("(exp(x) - 1)/x", lambda t: mpmath.expm1(t) / t)])
def test_a_second_derivative_crosses_a_hole(y, truth):
    result = figure(graph(f"derivative(function(x) return {y} end, x, 2)", [-3, 3]))
    places = np.linspace(-3, 3, 40)
    points = np.stack([places, [float(mpmath.diff(truth, x, 2)) for x in places]], 1)
    (path,) = result["curves"][0]["paths"]
    assert np.ptp(result["yaxis"]["range"]) < 2 * np.ptp(points[:, 1]) and len(path) < 20
    assert geometry.farthest(geometry.to_page(points, result), geometry.ink([path], 0.01)) < 0.101


@pytest.mark.parametrize("y, domain, truth", [
    ("norminv(1 - exp(-x))", [1, 60], lambda x: -sp.ndtri(np.exp(-x))),
    ("ellipk(tanh(x)^2)", [0, 30], lambda x: sp.ellipkm1(np.cosh(x) ** -2)),
    ("csc(x)^2 - cot(x)^2", [-10, 10], lambda x: 1),
])
def test_an_argument_may_be_nearer_to_a_pole_than_any_float(y, domain, truth):
    assert error(figure(graph(y, domain)), [(truth, *domain)]) <= 1


def test_next_goes_in_the_order_of_the_keys():
    lua = ("t = {e = 5, b = 2, [true] = 7, a = 1, d = 4, [false] = 6, c = 3, 8} s = 0 "
           "for k, v in next, t do s = 10*s + v t[k] = nil end")
    assert error(figure({**graph("s - 67812345 + x", [0, 1]), "lua": lua}), [(lambda x: x, 0, 1)]) <= 1


@pytest.mark.parametrize("start, end", [("", ""), (">", ""), ("'", "'"), ('"', '"')])
def test_code_that_yaml_folds_into_a_comment_is_refused(start, end):
    message = refusal(f"curves: [{{y: k}}]\nlua: {start}\n  k = 1 -- one\n  -- more\n  k = 5{end}\n")
    assert "plot.yaml:3" in message and "lua: |" in message


def test_a_comment_at_the_end_of_a_folded_chunk_is_harmless():
    result = figure("curves: [{y: k*x, domain: [0, 1]}]\nlua:\n  s = '--'\n  k = 2 -- two\n  -- more\n")
    assert error(result, [(lambda x: 2 * x, 0, 1)]) <= 1
