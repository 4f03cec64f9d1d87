"""Poles, jumps, corners, edges, needles and noise, with no hints."""
import numpy as np
import pytest
import scipy.special

import geometry
from support import TOLERANCE, error, figure, graph, odfmp, refusal, turns, values


def planted(seed):
    random = np.random.default_rng(seed)
    return (float(random.uniform(-4, 4)), float(random.choice([-1, 1]) * random.uniform(0.3, 1.5)),
            random)


def ends(result):
    return values([[path[0], path[-1]] for path in result["curves"][0]["paths"]], result)


@pytest.mark.parametrize("seed", range(12))
def test_a_planted_pole_is_found(seed):
    at, size, _ = planted(seed)
    lua, f = [("1/(%s)", lambda d: 1 / d), ("1e-4/(%s)^2", lambda d: 1e-4 / d ** 2),
              ("abs(%s)^-0.25", lambda d: abs(d) ** -0.25),
              ("log(abs(%s))", lambda d: np.log(abs(d)))][seed % 4]
    result = figure(graph(f"sin(x) + ({size!r})*" + lua % f"x - ({at!r})", None, [-6, 6],
                          asymptotes=True))
    assert result["curves"][0]["poles"] == pytest.approx([at], abs=1e-12)
    assert result["curves"][0]["strokes"] == 2

    def branch(side):
        def points(u):
            x = at + side * np.exp(u)
            return np.stack([x, np.sin(x) + size * f(side * np.exp(u))], 1)
        return points, -40, np.log(5 - side * at)

    assert error(result, [branch(-1), branch(1)]) <= 1


@pytest.mark.parametrize("seed", range(12))
def test_a_planted_jump_is_found(seed):
    at, size, _ = planted(seed)
    step = ["(x < %r and 0 or 1)", "step(x - (%r))", "(sign(x - (%r)) + 1)/2",
            "#string.rep('a', x < %r and 0 or 1) + 0*#tostring(x)"][seed % 4] % at
    size /= 10 if seed > 7 else 1
    result = figure(graph(f"cos(x) + ({size!r})*({step})"))
    assert result["curves"][0]["vouched_by"] == ("scan" if seed % 4 == 3 else "intervals")
    assert np.allclose(ends(result).reshape(4, 2)[1:3],
                       [[at, np.cos(at)], [at, np.cos(at) + size]], atol=1e-4)
    assert error(result, [(np.cos, -5, at), (lambda x: np.cos(x) + size, at, 5)]) <= 1


@pytest.mark.parametrize("seed", range(12))
def test_a_planted_corner_is_found(seed):
    at, size, _ = planted(seed)
    power = [1, 0.5, 2 / 3][seed % 3]
    result = figure(graph(f"sin(x) + ({size!r})*abs(x - ({at!r}))^{power!r}"
                          + " + 0*#tostring(x)" * (seed > 8)))
    (path,) = result["curves"][0]["paths"]
    (corner,) = np.nonzero(turns(path) > 1)[0]
    assert np.allclose(values(path[3 + 3 * corner], result), [at, np.sin(at)], atol=2e-4)

    def f(x):
        return np.sin(x) + size * abs(x - at) ** power

    assert error(result, [(f, -5, at), (f, at, 5)]) <= 1


@pytest.mark.parametrize("seed", range(12))
def test_a_planted_needle_is_found_and_shown_whole(seed):
    at, size, random = planted(seed)
    width = 10 ** random.uniform(-9, -3)
    shape = ["exp(-u^2)", "1/(1 + u^2)", "max(0, 1 - abs(u))"][seed % 3]
    result = figure(graph(f"sin(x)/4 + ({size!r})*" + shape.replace("u", f"((x - ({at!r}))/{width!r})")))
    heights = values(geometry.ink(result["curves"][0]["paths"], 0.01), result)
    near = heights[abs(heights[:, 0] - at) < 0.01, 1]
    tip = near.max() if size > 0 else near.min()
    unit = np.ptp(result["yaxis"]["range"]) / result["size"][1]
    assert tip == pytest.approx(np.sin(at) / 4 + size, abs=TOLERANCE * unit)


def circle(t):
    return np.stack([np.cos(t), np.sin(t)], 1)


TRUTHS = {
    "sin(x)/x": (1, [(lambda x: np.sinc(x / np.pi), -5, 5)]),
    "(1 - cos(x))/x^2": (1, [(lambda x: np.sinc(x / 2 / np.pi) ** 2 / 2, -5, 5)]),
    "(exp(x) - 1)/x": (1, [(scipy.special.exprel, -5, 5)]),
    "(x^3 - 8)/(x - 2)": (1, [(lambda x: x * x + 2 * x + 4, -5, 5)]),
    "tanh(1e4*(x - 0.3))": (1, [(lambda x: np.tanh(1e4 * (x - 0.3)), -5, 5)]),
    "sqrt(1 - x^2)": (1, [(circle, 0, np.pi)]),
    "cbrt(x)": (1, [(lambda t: np.stack([t ** 3, t], 1), -np.cbrt(5), np.cbrt(5))]),
    "x > 1 and log(x) or nil": (1, [(np.log, 1, 5)]),
    "floor(x) == 2 and 1 or 0": (3, [(lambda x: 0, -5, 2), (lambda x: 1, 2, 3),
                                     (lambda x: 0, 3, 5)]),
    "({3, 1})[floor(x)]": (2, [(lambda x: 3, 1, 2), (lambda x: 1, 2, 3)]),
    "x % 4": (4, [(lambda x, k=k: x - k, max(k, -5), min(k + 4, 5)) for k in (-8, -4, 0, 4)]),
    "integral(function(u) return exp(-u^2) end, 0, x)":
        (1, [(lambda x: scipy.special.erf(x) * np.sqrt(np.pi) / 2, -5, 5)]),
    "derivative(sin, x)": (1, [(np.cos, -5, 5)]),
}


@pytest.mark.parametrize("y", TRUTHS)
def test_awkward_functions_are_drawn_truly(y):
    strokes, pieces = TRUTHS[y]
    result = figure(graph(y))
    assert result["curves"][0]["strokes"] == strokes
    assert not result["curves"][0]["poles"]
    assert error(result, pieces) <= 1


def test_a_weak_pole_runs_on_beyond_the_last_float():
    result = figure(graph("log(abs(x - 0.7))", [0, 2], [-100, 2]))
    assert np.allclose(ends(result).reshape(4, 2)[1:3], [[0.7, -100]] * 2, atol=1e-3)


def test_logarithmic_axes_are_sampled_in_the_logarithm():
    spec = {**graph("1/sqrt((1 - x^2)^2 + (0.001*x)^2)", [1e-20, 1e20]),
            "xaxis": {"scale": "log"}, "yaxis": {"scale": "log"}}

    def at(u):
        x = np.exp(u)
        return np.stack([x, 1 / np.hypot(1 - x * x, 0.001 * x)], 1)

    assert turns(figure(spec)["curves"][0]["paths"][0]).max() < 1
    assert error(figure(spec), [(at, -20 * np.log(10), 20 * np.log(10))]) <= 1


@pytest.mark.parametrize("y", ["sin(x)^2 + cos(x)^2", "(1e12 + x) - 1e12", "x + 1e-5*sin(1e7*x)"])
def test_noise_below_the_tolerance_is_not_chased(y):
    assert figure(graph(y))["curves"][0]["segments"] == 1


def test_noise_that_wide_numbers_cannot_mend_is_reported():
    y = "(1e15 + sin(x)) - 1e15 + 0*#tostring(sqrt(2))"
    assert "rounding" in figure(graph(y), warns=True)["warnings"][0]


def test_fast_oscillation_is_a_band_along_its_envelope():
    result = figure(graph("(2 + sin(x))*sin(1e6*x)"))
    (band,) = result["curves"][0]["bands"]
    assert result["curves"][0]["segments"] < 400
    outline = geometry.ink([band], 0.02)
    edges = [geometry.follow(lambda x: geometry.to_page(np.stack([x, side * (2 + np.sin(x))], 1),
                                                        result), -5, 5, 0.02) for side in (-1, 1)]
    assert geometry.farthest(np.vstack(edges), outline) <= TOLERANCE
    inner = outline[(outline[:, 0] > 0.2) & (outline[:, 0] < result["size"][0] - 0.2)]
    assert geometry.farthest(inner, np.vstack(edges)) <= TOLERANCE


def test_a_band_stays_between_the_functions_bounds():
    result = figure(graph("exp(cos(1/x))", [-1, 1]))
    curve = result["curves"][0]
    assert len(curve["bands"]) == 1 and curve["segments"] < 200
    heights = values(geometry.ink(curve["paths"] + curve["bands"], 0.05), result)[:, 1]
    assert [heights.min(), heights.max()] == pytest.approx([1 / np.e, np.e], abs=2e-3)


def test_what_cannot_be_resolved_is_reported():
    spec = {**graph("sign(sin(1e6*x))", [0, 1], name="buzz"), "size": [2, 2]}
    assert "buzz is not within 0.1pt for x in" in figure(spec, warns=True)["warnings"][0]


def test_breaks_lead_a_scan_to_a_needle():
    y = "exp(-1e14*(x - 1.234)^2) + 0*#tostring(x)"
    assert figure(graph(y, breaks=[1.234]))["yaxis"]["range"] == [0, 1.05]


def test_jumps_can_be_connected():
    result = figure(graph("floor(x)", [-0.5, 1.5], jumps="connect"))
    assert np.allclose(values(result["curves"][0]["paths"][0][::3], result),
                       [[-0.5, -1], [0, -1], [0, 0], [1, 0], [1, 1], [1.5, 1]], atol=1e-4)


@pytest.mark.parametrize("y, low, high", [
    ("tan(x)", (-10, -3), (3, 10)),
    ("sin(x)", (-1.2, -1.01), (1.01, 1.2)),
    ("exp(2*x + 10)", (0, 0), (4.86e8, 6e8)),
    ("1/(1e-8 + (x - 1.234)^2)", (0, 0), (1e8, 1.2e8)),
    ("sin(x)^2 + cos(x)^2", (0, 0.9), (1.1, 2)),
    ("sin(x)^2 + cos(x)^2 - 1", (-1, -0.1), (0.1, 1)),
    ("1000 + 0.001*sin(x)", (999.998, 999.999), (1000.001, 1000.002)),
    ("1/x^2", (0, 0), (1, 20)),
    ("1/(x - 1) + 100*exp(-1e4*(x + 2)^2)", (-25, -1), (99.7, 120)),
])
def test_automatic_ranges(y, low, high):
    bottom, top = figure(graph(y))["yaxis"]["range"]
    assert low[0] <= bottom <= low[1] and high[0] <= top <= high[1]


def test_a_logarithmic_range_is_not_wrecked_by_a_zero():
    bottom, top = figure({**graph("x^3"), "yaxis": {"scale": "log"}})["yaxis"]["range"]
    assert 1e-5 <= bottom < 1 and 125 < top <= 1000


def test_tight_half_given_and_reversed_ranges():
    tight = figure(graph("x*exp(-x)", [0, 5], "tight"))
    assert tight["yaxis"]["range"] == pytest.approx([0, 1 / np.e], abs=1e-12)
    low, high = figure(graph("sin(x)", None, [-3, "auto"]))["yaxis"]["range"]
    assert low == -3 and 1 < high <= 1.5
    result = figure({**graph("sin(x)", None, [2, -2]), "xaxis": {"range": [3, 0]}})
    assert result["xaxis"]["range"] == [3, 0]
    assert error(result, [(np.sin, 0, 3)]) <= 1


def test_a_curve_with_nothing_to_draw_says_why():
    assert "undefined everywhere for x in [-5, 5]" in refusal(graph("sqrt(-1 - x^2)"))
    assert "outside the window, with x in [-5, 5] and y in [95, 105]" in refusal(
        graph("x + 100", None, [0, 1]))
    assert "not above zero" in refusal({**graph("-1 - x^2"), "yaxis": {"scale": "log"}})
    assert "curve2 has nothing" in figure({"curves": ["x", "0/0"]}, warns=True)["warnings"][0]


def test_an_odd_root_draws_the_right_half_and_suggests_cbrt():
    assert error(figure(graph("x^(1/3)"), warns=True),
                 [(lambda t: np.stack([t ** 3, t], 1), 0, np.cbrt(5))]) <= 1
    assert "cbrt(x)" in odfmp("--check", "plot.yaml").stderr


@pytest.mark.parametrize("domain", [[-0.3, 0.3], [-1, 1], [0, 0.1]])
def test_a_crowding_curve_is_vouched_for_at_a_fine_tolerance(domain):
    assert figure(graph("x*sin(1/x)", domain, fit={"tolerance": "0.005pt"}))["curves"][0]["bands"]


def test_the_crowded_laps_of_a_spiral_are_thinned_within_the_tolerance():
    result = figure({"size": [2, 2], "curves": [{"r": "1/sqrt(t)", "domain": [1, 12000]}]})
    assert result["curves"][0]["segments"] < 600
    # Laps that are 0.01 tolerances apart stand for all between them.
    laps = [(1, 1500), *((t, t + 7) for t in np.geomspace(1500, 11993, 60))]
    assert error(result, [(lambda t: np.stack([np.cos(t), np.sin(t)], 1) / np.sqrt(t)[:, None], *lap)
                          for lap in laps]) <= 1


@pytest.mark.parametrize("y, domain, truth", [
    ("integral(function(t) return cos(t - x*sin(t)) end, 0, pi)/pi", [0, 150], scipy.special.j1),
    ("1e6 + integral(function(t) return cos(x*t) end, 0, 1)", [1, 30], lambda x: 1e6 + np.sin(x) / x),
    ("integral(function(t) return abs(t) < 1 and abs(x - t) < 1 and 1 or 0 end, -2, 2)", [-3, 3.1],
     lambda x: np.maximum(2 - abs(x), 0)),
    ("integral(function(t) return t*exp(-(300*(x - 0.4))^2) + x end, 0, 1)", [0, 1],
     lambda x: np.exp(-(300 * (x - 0.4)) ** 2) / 2 + x),
])
def test_an_integral_with_a_parameter_keeps_its_waves_corners_and_peaks(y, domain, truth):
    assert error(figure(graph(y, domain)), [(truth, *domain)]) <= 1


@pytest.mark.parametrize("start", [680, 690])
def test_values_near_the_least_float_have_a_window_and_roots(start):
    result = figure({**graph("exp(-x)*sin(x)", [start, start + 10], name="f"), "marks": [{"roots": "f"}]})
    roots = np.pi * (np.ceil(start / np.pi) + [0, 1, 2])
    assert [x for x, _ in result["marks"][0]["points"]] == pytest.approx(roots)
    assert error(result, [(lambda x: np.exp(-x) * np.sin(x), start, start + 10)]) <= 1


def test_an_iteration_is_not_mistaken_for_noise():
    def iterate(r):
        value = 0.5 + 0 * r
        for _ in range(24):
            value = r * value * (1 - value)
        return value

    result = figure({"lua": "function it(r) local v = 0.5 for i = 1, 24 do v = r*v*(1 - v) end return v end",
                     **graph("it(x)", [2.8, 3.66])})
    assert error(result, [(iterate, 2.8, 3.66)]) <= 1
