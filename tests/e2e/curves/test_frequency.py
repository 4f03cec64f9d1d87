"""Unwrapped angles, parameters that run to infinity and complex curves: Bode and Nyquist plots."""
import numpy as np
import pytest

from support import error, figure, graph, refusal, values, write

WRAPPED = "atan(sin(%s), cos(%s))"


def wrapped(angle):
    return WRAPPED % (angle, angle)


def in_plane(function):
    return lambda t: np.stack([function(t).real, function(t).imag], 1)


def marked(result, index=0):
    return np.array(result["marks"][index]["points"])


@pytest.mark.parametrize("y, period, truth", [
    (wrapped("x^2"), "2*pi", lambda x: x ** 2 - 2 * np.pi * 4),
    ("(100*x) % 360", 360, lambda x: 100 * x + 720),
    ("atan(tan(3*x))", "pi", lambda x: 3 * x + 5 * np.pi),
    ("x % 1 + 0*#tostring(x)", 1, lambda x: x + 5),
])
def test_an_unwrapped_graph_is_one_stroke_from_its_first_value_on(y, period, truth):
    result = figure(graph(y, [-5, 5], unwrap=period))
    assert result["curves"][0]["strokes"] == 1
    assert error(result, [(truth, -5, 5)]) <= 1
    low, high = result["yaxis"]["range"]
    heights = truth(np.linspace(-5, 5, 101))
    assert low <= heights.min() and heights.max() <= high and high - low < 1.5 * np.ptp(heights)


def test_the_phase_of_a_delay_has_many_turns_in_a_column():
    result = figure({"xaxis": {"scale": "log"}, **graph(wrapped("-x"), [0.01, 3000], unwrap="2*pi")})
    assert result["curves"][0]["strokes"] == 1
    assert error(result, [(lambda u: np.stack([np.exp(u), -np.exp(u)], 1), np.log(0.01), np.log(3000))]) <= 1


def test_turns_count_from_the_domain_and_not_from_the_window():
    result = figure({"xaxis": {"range": [7.5, 9.5]}, **graph("x % 1", [0, 10], unwrap=1)})
    assert error(result, [(lambda x: x, 7.5, 9.5)]) <= 1


@pytest.mark.parametrize("step, left", [(180, 180), (-180, -180), (90, 90), (450, 90), (-630, 90)])
def test_a_jump_loses_only_whole_periods(step, left):
    result = figure(graph(f"x < 1 and 0 or {step}", [0, 2], unwrap=360))
    ends = values([path[-1] for path in result["curves"][0]["paths"]], result)
    assert ends[:, 1] == pytest.approx([0, left], abs=0.2)


def test_marks_and_fills_see_the_unwrapped_graph():
    result = figure({"curves": [{"name": "f", "y": wrapped("x"), "unwrap": "2*pi", "domain": [0, 12]},
                                {"name": "g", "y": "3*pi"}],
                     "marks": [{"intersections": ["f", "g"]}, {"roots": "f"}], "fills": [{"under": "f"}]})
    assert marked(result) == pytest.approx(np.array([[3 * np.pi, 3 * np.pi]]))
    assert marked(result, 1) == pytest.approx(np.array([[0, 0]]))
    assert values(result["fills"][0]["paths"][0], result)[:, 1].max() == pytest.approx(12, abs=0.01)


def test_measured_phases_are_unwrapped_like_numpys():
    phases = (np.cumsum(np.random.default_rng(1).uniform(-60, 170, 30)) + 180) % 360 - 180
    write("\n".join(f"{i} {phase!r}" for i, phase in enumerate(phases.tolist())), "phase.dat")
    result = figure({"curves": [{"data": "phase.dat", "unwrap": 360}]})
    truth = np.unwrap(phases, period=360)
    assert error(result, [(lambda x: np.interp(x, range(30), truth), 0, 29)]) <= 1


@pytest.mark.parametrize("scale", [1e-7, 1, 3e9])
def test_a_parameter_runs_to_infinity_in_any_unit(scale):
    circle = {"x": f"1/(1 + (t/{scale})^2)", "y": f"t/{scale}/(1 + (t/{scale})^2)", "name": "c"}
    for domain, start in ([0, "huge"], 0), (["-huge", "huge"], -np.pi), (["huge", scale], np.pi / 2):
        result = figure({"curves": [{**circle, "domain": domain}],
                         "marks": [{"drop": "c", "at": 2 * scale}]})
        assert result["curves"][0]["strokes"] == 1 and result["curves"][0]["vouched_by"] == "intervals"
        assert error(result, [(lambda a: np.stack([1 + np.cos(a), np.sin(a)], 1) / 2, start, np.pi)]) <= 1
        assert marked(result) == pytest.approx(np.array([[0.2, 0.4]]))


@pytest.mark.parametrize("x, y", [("t", "t^2"), ("cosh(t)", "sinh(t)"), ("3*t/(1 + t^3)", "3*t^2/(1 + t^3)")])
def test_a_curve_that_runs_away_is_shown_where_it_bends(x, y):
    result = figure({"curves": [{"x": x, "y": y, "domain": ["-huge", "huge"]}]})
    assert 1 < np.ptp(result["yaxis"]["range"]) < 10


def test_a_spiral_reaches_its_centre():
    result = figure({"curves": [{"r": "exp(-t/5)", "domain": [0, "huge"]}]})
    assert error(result, [(in_plane(lambda t: np.exp((1j - 0.2) * t)), 0, 70)]) <= 1


def test_a_name_of_the_users_is_no_infinity():
    assert figure({"define": {"huge": 3}, **graph("x", [0, "huge"])})["xaxis"]["range"] == [0, 3]


@pytest.mark.parametrize("curve, words", [
    ({"y": "x", "domain": [0, "huge"]}, "only the domain of a parametric, polar or complex curve"),
    ({"r": "t", "domain": ["huge", "huge"]}, "the ends of the domain are equal"),
    ({"y": "x", "unwrap": 0}, "unwrap must be a period above 0"),
    ({"r": "t", "unwrap": 360}, "unwrap"),
])
def test_what_cannot_be_meant_is_refused(curve, words):
    assert words in refusal({"curves": [curve]})


@pytest.mark.parametrize("lua, truth", [
    ("2/(s + 1)^3", lambda s: 2 / (s + 1) ** 3),
    ("exp(-s)/(s^2 + s/2 + 1)", lambda s: np.exp(-s) / (s ** 2 + s / 2 + 1)),
    ("(1 - s)/(1 + s)/sqrt(1 + s)^3", lambda s: (1 - s) / (1 + s) / np.sqrt(1 + s) ** 3),
])
def test_nyquist_and_bode_plots_follow_numpy(lua, truth):
    result = figure({"define": {"H(s)": lua}, "curves": [{"complex": "H(i*t)", "domain": [0, "huge"]}]})
    assert result["curves"][0]["vouched_by"] == "intervals"
    assert error(result, [(in_plane(lambda u: truth(1j * np.sinh(u))), 0, 10)]) <= 1

    result = figure({"define": {"H(s)": lua}, "xaxis": {"scale": "log"},
                     **graph("arg(H(i*x))", [0.01, 30], unwrap="2*pi")})
    logs = np.linspace(np.log(0.01), np.log(30), 100001)
    phases = np.unwrap(np.angle(truth(1j * np.exp(logs))))
    assert result["curves"][0]["strokes"] == 1 and result["curves"][0]["vouched_by"] == "intervals"
    assert error(result, [(lambda u: np.stack([np.exp(u), np.interp(u, logs, phases)], 1),
                           logs[0], logs[-1])]) <= 1


def test_a_real_formula_is_a_complex_curve_too():
    result = figure({"yaxis": {"range": [-1, 1]}, "curves": [{"complex": "t", "domain": [0, 1]}]})
    assert error(result, [(lambda x: 0 * x, 0, 1)]) <= 1
