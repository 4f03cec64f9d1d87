"""Solutions over many decades or laps, beyond the range of floats, and shared among curves."""
import numpy as np
import pytest
from numpy import cos, exp, log, pi, sin
from scipy import integrate, linalg, optimize

import geometry
from support import TOLERANCE, error, figure, odfmp, pixels, values, write
from test_equations import ROBERTSON, check, over_t, path, plane, plot, robertson, same, solved, xy


def passes(result, points, curve=0):
    ink = geometry.ink(result["curves"][curve]["paths"], 0.02)
    return geometry.farthest(geometry.to_page(np.array(points, float), result), ink) <= 1.02 * TOLERANCE


def test_robertsons_kinetics_run_to_1e22():
    """At last a' = -3e7 b^2, with b = 4e-6 a."""
    result = figure(plot(over_t(ROBERTSON, [1, 0, 0], "a", 1e22), logs="xy"))
    early, late = np.logspace(2, 9, 8), np.logspace(11, 22, 12)
    a = integrate.solve_ivp(lambda t, y: robertson(t, *y), (0, 1e9), [1, 0, 0], "LSODA", early,
                            rtol=1e-10, atol=1e-20).y[0]
    assert passes(result, np.stack([np.r_[early, late], np.r_[a, 1 / (4.8e-4 * late)]], 1))


def test_a_decay_chain_keeps_the_digits_of_its_rarest_member():
    rates, t = np.array([5e-18, 3e-7, 0.01, 4e3]), np.logspace(2, 18, 17)
    chain = {f"n{k}": f"{f'{rates[k - 1]}*n{k - 1}' if k else 0} - {rates[k]}*n{k}" for k in range(4)}
    terms = [np.expm1(-r * t) / np.prod([s - r for s in rates if s != r]) for r in rates]
    bateman = rates[:3].prod() * sum(terms)
    result = figure(plot(over_t(chain, [1, 0, 0, 0], "n3", 1e22), [100, 1e22], [1e-30, 1e-20], "xy"))
    assert passes(result, np.stack([t, bateman], 1))


def test_an_equilibrium_is_kept_for_ever():
    system = {"a": "2e6*b - 1e6*a", "b": "1e6*a - 2e6*b - 1e-3*b + 1e-4*c", "c": "1e-3*b - 1e-4*c"}
    result = figure(plot(over_t(system, [1, 0, 0], "c", 1e22), logs="x"))
    assert passes(result, [(1e8, 10 / 13), (1e22, 10 / 13)])


def test_an_equilibrium_is_kept_where_rounding_does_not_conserve_the_mass():
    system = {"a": "14*c^2 - 9700*a^2 + 3.7e6*b^2", "b": "14*c^2 + 9700*a^2 - 20*b - 3.7e6*b^2",
              "c": "20*b - 28*c^2"}
    c = optimize.brentq(lambda c: ((14 * c**2 + 3.7e6 * (1.4 * c**2)**2) / 9700)**0.5 + 1.4 * c**2
                        + c - 1.5, 0, 1)
    assert passes(figure(plot(over_t(system, [1, 0, 0.5], "c", 1e22), logs="x")), [(1e3, c), (1e22, c)])


def test_a_leak_far_slower_than_an_equilibrium_is_followed():
    system = {"a": "1e4*b - 1e4*a", "b": "1e4*a - 1e4*b - 2e-12*b"}
    t = np.logspace(0, 14, 29)
    result = figure(plot(over_t(system, [1, 0], "a", 1e22), logs="x"))
    assert passes(result, np.stack([t, exp(-1e-12 * t) / 2], 1))


def test_a_stiff_rod_agrees_with_its_matrix_exponential():
    count, t = 20, np.linspace(0, 0.5, 11)
    rod = {f"u{k}": f"900*({f'u{k - 1}' if k else 0} - 2*u{k} + {f'u{k + 1}' if k < count - 1 else 0})"
           for k in range(count)}
    start = np.eye(count)[3]
    result = figure({"curves": [over_t(rod, start.tolist(), f"u{k}", 0.5) for k in range(count)]})
    matrix = 900 * (np.eye(count, k=1) + np.eye(count, k=-1) - 2 * np.eye(count))
    truth = np.array([linalg.expm(matrix * time) @ start for time in t])
    assert all(passes(result, np.stack([t, truth[:, k]], 1), k) for k in range(count))


def test_a_logarithmic_time_axis_begins_where_the_solutions_change():
    result = figure({"xaxis": {"scale": "log"},
                     "curves": [over_t({"u": f"-{rate}*u"}, [1], "u", 1e6) for rate in (0.02, 500)]})
    assert result["xaxis"]["range"] == [1e-5, 1e6]
    t = np.logspace(-5, 6, 12)
    assert passes(result, np.stack([t, exp(-0.02 * t)], 1))
    assert passes(result, np.stack([t, exp(-500 * t)], 1), 1)


def test_a_graph_runs_back_across_its_axis():
    check(plot({"ode": {"u": "v", "v": "-u"}, "start": [0, 1], "y": "u"}, [-5, 5]), [(sin, -5, 5)])


@pytest.mark.parametrize("curve, low, high", [
    (path("8*(y - cos(x)) - sin(x)", [0, 1], 12), -1, 1),
    (over_t({"u": "v", "v": "2*u"}, [1, "-sqrt(2)"], "u", 60), 0, 1),
    (path("(y - exp(-x))^2 - 1 - exp(-x)", [0, 2], 40), 1, 2),
])
def test_the_window_comes_from_what_can_be_trusted(curve, low, high):
    result = figure(plot(curve), warns=True)
    assert "may not be within" in result["warnings"][0]
    assert np.allclose(result["yaxis"]["range"], [low, high], atol=0.25 * (high - low))


@pytest.mark.parametrize("system, start", [
    ({"u": "t/u", "v": 1}, {"t": 1, "u": 1, "v": 0}), ({"v": 1, "u": "v/u"}, {"t": 1, "u": 1, "v": 1}),
    ({"v": "-v", "u": "t/u"}, {"t": 1.5, "u": 1.5, "v": 1})])
def test_a_system_stops_at_zero_over_zero(system, start):
    result = figure(plot({"ode": system, "start": start, "y": "u"}, [-2, 2], [-2, 2]), warns=True)
    assert error(result, [(same, 0, 2)]) <= 1 and "0/0" in result["warnings"][0]


def test_predators_come_back_from_underflow():
    check(plot(over_t({"p": "p*(1 - q)", "q": "q*(p - 1)"}, [900, 1], "p", 1000)),
          solved(lambda t, u, v: (1 - exp(min(v, 9)), exp(min(u, 9)) - 1), [log(900), 0],
                 [0, 1, 900, 920, 1000], lambda u, v: exp(u)))


def test_unknowns_that_underflow_together_come_back_together():
    curve = over_t({"u": "(t < 200 and -5 or 5)*u - v", "v": "u + (t < 200 and -5 or 5)*v"}, [1, 0], "u", 400)
    check(plot(curve, [398, 400], [-1, 1]), [(lambda t: exp(5 * (t - 400)) * cos(t), 398, 400)])


@pytest.mark.parametrize("domain", [[0, 3e5], [-2e5, 1], [1e5, 2e5]])
def test_a_closed_orbit_runs_for_many_laps(domain):
    check(plot({"ode": ["y", "-x"], "start": {"t": 0, "x": 0, "y": 1}, "domain": domain}),
          [(xy(sin, cos), 0, 2 * pi)])


@pytest.mark.parametrize("start", [1e5, -1e5])
def test_the_phase_holds_after_many_laps(start):
    curve = {"ode": {"u": "v", "v": "-u"}, "start": {"t": 0, "u": 0, "v": 1}, "y": "u"}
    check(plot(curve, [start, start + 20], [-1, 1]), [(sin, start, start + 20)])


def test_a_limit_cycle_runs_for_many_laps():
    check(plot(path(["y", "(1 - x^2)*y - x"], [0.5, 0], 1e5)),
          solved(lambda t, x, y: (y, (1 - x * x) * y - x), [0.5, 0], [0, 40], plane))


def test_a_slow_spiral_is_not_taken_for_closed():
    rate, end = 3e-11, 1500
    result = figure(plot(path([f"y + {rate}*x", f"-x + {rate}*y"], [0, 1], end), [-5e-3, 5e-3],
                         [1 - 2e-7, 1 + 2e-7], fit={"tolerance": "2pt"}))
    top = values(geometry.ink(result["curves"][0]["paths"], 0.3), result)[:, 1].max()
    assert top - 1 == pytest.approx(rate * end, rel=0.12)


def test_only_equal_problems_share_a_solution():
    decay = over_t({"u": "-rate()*u"}, [1], "u", 2)
    panels = figure({"panels": [
        {"define": {"rate()": "k"}, "curves": [{**decay, "for": {"k": [1, 2]}}]},
        {"define": {"rate()": "3*k"},
         "curves": [{**decay, "for": {"k": 1}}, {**decay, "start": [2], "for": {"k": 1}}]},
        {"define": {"rate()": "3*k"},
         "curves": [{**decay, "y": "c*u", "for": {"k": 1, "c": [1, 5]}}]}]})["panels"]
    for panel, truths in zip(panels, [(exp(-1), exp(-2)), (exp(-3), 2 * exp(-3)), (exp(-3), 5 * exp(-3))]):
        assert all(passes(panel, [(1, truth)], k) for k, truth in enumerate(truths))


@pytest.mark.parametrize("dash, inked", [("dashed", 4.6 / 7.2), ("dotted", 1 / 2.6)])
def test_laps_near_a_limit_cycle_keep_their_dashes(dash, inked):
    """`inked` is the share of one line that its pattern covers."""
    curve = path(["y + x*(1 - x^2 - y^2)/20", "-x + y*(1 - x^2 - y^2)/20"], [0, 0.8], 150)
    spec = plot({**curve, "dash": dash}, [-1.2, 1.2], [-1.2, 1.2], size=[6, 6], axes="none")
    odfmp("-f", "png", write(spec))
    dark = pixels("plot.png").min(2) < 0.6
    box = np.array([[side.min(), side.max()] for side in np.nonzero(dark)])
    angle, radius = np.linspace(0, 2 * pi, 5000), 0.994 * np.ptp(box[0]) / 2
    rim = np.rint(box.mean(1)[:, None] + radius * np.stack([sin(angle), cos(angle)])).astype(int)
    assert inked - 0.1 < dark[rim[0], rim[1]].mean() < inked + 0.18
