"""The special functions and distributions, each against SciPy."""
import numpy as np
import pytest
from scipy import special, stats

from support import error, figure, graph, refusal

# The formula, its truth, and a domain on which it is smooth.
SMOOTH = [
    ("besselj(0.5, x)", lambda x: special.jv(0.5, x), 0, 30),
    ("besselj(-2.3, x)", lambda x: special.jv(-2.3, x), 1.5, 30),
    ("besselj(3, x)", lambda x: special.jv(3, x), -12, 12),
    ("besselj(200.5, x)", lambda x: special.jv(200.5, x), 180, 215),
    ("bessely(1.5, x)", lambda x: special.yv(1.5, x), 1, 40),
    ("besseli(1, x)", lambda x: special.iv(1, x), -3, 3),
    ("besseli(-0.7, x)", lambda x: special.iv(-0.7, x), 0.1, 3),
    ("besselk(2.5, x)", lambda x: special.kv(2.5, x), 1, 5),
    ("airyai(x)", lambda x: special.airy(x)[0], -15, 5),
    ("airybi(x)", lambda x: special.airy(x)[2], -15, 2),
    ("ellipk(x)", special.ellipk, -3, 0.99),
    ("ellipe(x)", special.ellipe, -3, 1),
    ("expint(x)", special.expi, 0.05, 3),
    ("sinint(x)", lambda x: special.sici(x)[0], -20, 20),
    ("cosint(x)", lambda x: special.sici(x)[1], 0.2, 20),
    ("lambertw(x)", lambda x: special.lambertw(x).real, -0.36, 5),
    ("lambertw(x, -1)", lambda x: special.lambertw(x, -1).real, -0.36, -0.01),
    ("digamma(x)", special.psi, -1.9, -1.1),
    ("zeta(x)", special.zeta, -14, 0.3),
    ("zeta(x)", special.zeta, 1.2, 8),
    ("gammainc(2.5, x)", lambda x: special.gammainc(2.5, x), 0, 10),
    ("betainc(0.5, 3, x)", lambda x: special.betainc(0.5, 3, x), 0, 1),
    ("legendre(7, x)", lambda x: special.eval_legendre(7, x), -1, 1),
    ("chebyshev(12, x)", lambda x: special.eval_chebyt(12, x), -1, 1),
    ("hermite(5, x)", lambda x: special.eval_hermite(5, x), -2.2, 2.2),
    ("laguerre(6, x)", lambda x: special.eval_laguerre(6, x), -0.5, 11),
    ("norminv(x)", special.ndtri, 0.001, 0.999),
    ("norminv(x, 170, 7)", stats.norm(170, 7).ppf, 0.001, 0.999),
    ("product(function(k) return 1 - (x/k)^2 end, 1, 2)", lambda x: (1 - x * x) * (1 - x * x / 4), -2, 2),
    ("poissonpdf(3, x)", lambda x: stats.poisson.pmf(3, x), 0, 12),
    ("poissoncdf(3, x)", lambda x: stats.poisson.cdf(3, x), 0, 12),
    ("binomialpdf(7, 20, x)", lambda x: stats.binom.pmf(7, 20, x), 0, 1),
    ("binomialcdf(7, 20, x)", lambda x: stats.binom.cdf(7, 20, x), 0, 1),
] + [
    (f"{name}{kind}({arguments})", getattr(law, kind), low, high)
    for name, arguments, law, low, high in [
        ("t", "x, 2.5", stats.t(2.5), -6, 6),
        ("t", "x, 1e15", stats.norm(), -4, 4),
        ("chi2", "x, 3", stats.chi2(3), -1, 12),
        ("chi2", "x, 2e6", stats.chi2(2e6), 1.99e6, 2.01e6),
        ("f", "x, 5, 8", stats.f(5, 8), -1, 5),
        ("gamma", "x, 2", stats.gamma(2), -1, 8),
        ("gamma", "x, 7.5, 0.5", stats.gamma(7.5, scale=0.5), 0, 10),
        ("beta", "x, 2, 5", stats.beta(2, 5), -0.2, 1.2),
        ("beta", "x, 3e6, 1e6", stats.beta(3e6, 1e6), 0.749, 0.751),
        ("exp", "x, 2", stats.expon(scale=2), 0, 8),
    ] for kind in ("pdf", "cdf")
]

SCANNED = [
    ("besselj(x, 5)", lambda x: special.jv(x, 5), -6, 10),
    ("gammainc(x, 3)", lambda x: special.gammainc(x, 3), 0, 10),
    ("legendre(2.5, x)", lambda x: special.eval_legendre(2.5, x), -0.95, 1.3),
    ("chebyshev(2.5, x)", lambda x: special.eval_chebyt(2.5, x), -0.95, 1.3),
    ("laguerre(2.5, x)", lambda x: special.eval_laguerre(2.5, x), -1, 8),
]


def cases(table):
    return pytest.mark.parametrize("formula, truth, low, high", table, ids=[row[0] for row in table])


@cases(SMOOTH)
def test_a_function_is_drawn_true_and_vouched_for(formula, truth, low, high):
    result = figure(graph(formula, [low, high]))
    assert result["curves"][0]["vouched_by"] == "intervals"
    assert error(result, [(truth, low, high)]) <= 1


@cases(SCANNED)
def test_a_function_without_enclosures_is_drawn_true(formula, truth, low, high):
    assert error(figure(graph(formula, [low, high])), [(truth, low, high)]) <= 1


@cases(SMOOTH + SCANNED)
def test_a_derivative_is_drawn_true(formula, truth, low, high):
    step = (high - low) * 1e-5
    low, high = 0.75 * low + 0.25 * high, 0.1 * low + 0.9 * high
    result = figure(graph(f"derivative(function(x) return {formula} end, x)", [low, high]))
    assert error(result, [(lambda x: (truth(x + step) - truth(x - step)) / (2 * step), low, high)]) <= 1


@pytest.mark.parametrize("formula, law", [("poissoncdf(x, 2.5)", stats.poisson(2.5)),
                                          ("binomialcdf(x, 6, 0.4)", stats.binom(6, 0.4))])
def test_a_discrete_cdf_is_a_staircase(formula, law):
    result = figure(graph(formula, [-1, 5.5]))
    assert result["curves"][0]["strokes"] == 7
    assert error(result, [(lambda x, k=k: law.cdf(k), k, min(k + 1, 5.5)) for k in range(-1, 6)]) <= 1


def test_a_fractional_order_keeps_its_digits_on_a_log_axis():
    result = figure({"yaxis": {"scale": "log"}, **graph("besselj(10.5, x)", [0.1, 10])})
    assert error(result, [(lambda x: special.jv(10.5, x), 0.1, 10)]) <= 1


def hermite_function(x):
    """Of degree 200, by the recurrence of the normalised functions, which stay small."""
    value, before = np.exp(-x * x / 2), 0
    for k in range(200):
        value, before = np.sqrt(2 / (k + 1)) * x * value - np.sqrt(k / (k + 1)) * before, value
    return value


@cases([
    ("besseli(0, x)*exp(-x)", special.i0e, 100, 2000),
    ("besselk(1.5, x)*exp(x)", lambda x: special.kve(1.5, x), 100, 2000),
    ("expint(x)*exp(-x)", lambda x: 1 / x + 1 / x ** 2 + 2 / x ** 3, 300, 2000),
    ("lambertw(exp(x))", lambda x: special.wrightomega(x).real, -100, 2000),
    ("hermite(200, x)*exp(-x^2/2)/sqrt(2^200*factorial(200))", hermite_function, 18, 22),
])
def test_a_factor_may_be_beyond_floats(formula, truth, low, high):
    assert error(figure(graph(formula, [low, high])), [(truth, low, high)]) <= 1


@cases([
    ("1 - chi2cdf(x, 3)", stats.chi2(3).sf, 0, 200),
    ("1 - tcdf(x, 50)", stats.t(50).sf, 0, 40),
    ("1 - fcdf(x, 8, 60)", stats.f(8, 60).sf, 0, 100),
    ("1 - poissoncdf(20, x)", lambda x: stats.poisson.sf(20, x), 0.5, 30),
    ("1 - normcdf(x)", stats.norm.sf, 0, 15),
    ("1 - expcdf(x)", stats.expon.sf, 0, 90),
    ("1 - betacdf(x, 2, 60)", stats.beta(2, 60).sf, 0, 0.9),
    ("1 - betacdf(x/1e4, 2, 1e5)", lambda x: stats.beta(2, 1e5).sf(x / 1e4), 0, 9),
    ("1 - fcdf(x, 2, 1e6)", stats.f(2, 1e6).sf, 0, 90),
])
def test_a_tail_keeps_its_digits(formula, truth, low, high):
    result = figure({"yaxis": {"scale": "log"}, **graph(formula, [low, high])})
    assert error(result, [(truth, low, high)]) <= 1


@pytest.mark.parametrize("formula, tail", [
    ("1 - poissoncdf(x, 3)", stats.poisson(3).sf), ("1 - binomialcdf(x, 60, 0.1)", stats.binom(60, 0.1).sf),
    ("1 - binomialcdf(x, 1e6, 1e-6)", stats.binom(10**6, 1e-6).sf),
    ("1 - normcdf(floor(x)/3)", lambda k: stats.norm.sf(k / 3)), ("1 - (1 - 0.1^(x//1))", lambda k: 0.1**k)])
def test_a_discrete_tail_keeps_its_digits(formula, tail):
    axes = {"yaxis": {"scale": "log", "range": [1e-55, 10]}}
    result = figure({**axes, **graph(formula, [0, 39.5])})
    assert error(result, [(lambda x, k=k: tail(k), k, min(k + 1, 39.5)) for k in range(40)]) <= 1
    result = figure({**axes, "curves": [{"sequence": formula, "domain": [0, 39], "draw": "line"}]})
    heights = np.log(tail(np.arange(40)))
    assert error(result, [(lambda x: np.exp(np.interp(x, np.arange(40), heights)), 0, 39)]) <= 1


def test_an_integrand_may_be_beyond_floats():
    result = figure(graph("exp(-x^2)*integral(function(t) return exp(t^2) end, 0, x)", [-40, 40]))
    assert error(result, [(special.dawsn, -40, 40)]) <= 1


def test_poles_are_found():
    result = figure(graph("digamma(x)", [-2.5, 3], [-8, 8], asymptotes=True))
    assert result["curves"][0]["poles"] == pytest.approx([-2, -1, 0], abs=1e-9)


@pytest.mark.parametrize("formula, words", [
    ("besselk(20000, x)", "order must be between -10000 and 10000"),
    ("legendre(5000, x)", "degree must be between -2000 and 2000"),
    ("hermite(1.5, x)", "whole number"),
    ("lambertw(x, 2)", "branch must be 0 or -1"),
])
def test_a_limit_has_its_own_message(formula, words):
    assert words in refusal(graph(formula))
