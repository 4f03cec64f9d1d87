"""Least squares, against MINPACK with exact derivatives, started at the truth."""
import numpy as np
import pytest
from scipy.optimize import least_squares

from support import error, figure, odfmp, refusal, write

# The model, x, the noise, the true parameters, and where odfmp starts.
PROBLEMS = {
    "nanoseconds": ("a*exp(-x/b) + c", (0, 5e-9), 1e5, [3e7, 1e-9, 2e6], [1, 3e-9, 0]),
    "saturation": ("a*(1 - exp(-b*x))", (1, 12), 9, [300, 0.4], [1, 2]),
    "two decays": ("a*exp(-b*x) + c*exp(-d*x)", (0, 900), 1e-7, [2e-4, 2e-3, 7e-4, 0.02],
                   [1e-3, 1e-4, 1, 0.1]),
    "activation": ("a*exp(b/(x + c))", (40, 130), 3, [0.01, 5000, 300], [1, 1e5, 1e4]),
    "rational": ("(a + b*x + c*x^2)/(1 + d*x^2)", (0, 8e3), 0.05, [2, -4e-3, 6e-6, 3e-7],
                 [9, -1, 1e-3, 1e-5]),
    "a far peak": ("a/(1 + ((x - b)/c)^2) + d", (6.8e9 - 60, 6.8e9 + 60), 1e-14,
                   [1e-12, 6.8e9 + 4, 8, 2e-13], [1e-13, 6.8e9 - 9, 3, 0]),
    "a missed peak": ("a*exp(-((x - b)/c)^2)", (600, 700), 0.01, [0.5, 648, 6], [0.1, 690, 25]),
    "a line over dates": ("a + b*x", (1.7e9, 1.7e9 + 1e5), 1, [-1.7e6, 1e-3], [0, 0]),
}
LINE = "{points: [[0, 1], [1, 3], [2, 4], [3, 8]], name: d}"


@pytest.mark.parametrize("weighted", [False, True])
@pytest.mark.parametrize("name", PROBLEMS)
def test_parameters_and_errors_agree_with_minpack(name, weighted):
    model, ends, noise, truth, start = PROBLEMS[name]
    generator, x, truth = np.random.default_rng(7), np.linspace(*ends, 45), np.array(truth, float)
    sigma = noise * (generator.uniform(0.5, 2, len(x)) if weighted else np.ones(len(x)))

    def at(parameters, x=x):
        return eval(model.replace("^", "**"), {"exp": np.exp, "x": x, **dict(zip("abcd", parameters))})

    def jacobian(parameters):
        return np.array([at(parameters + 1j * step).imag / step.sum() / sigma
                         for step in np.diag(1e-30 * truth)]).T

    y = at(truth) + generator.normal(0, sigma)
    best = least_squares(lambda p: (at(p) - y) / sigma, truth, jacobian, method="lm", x_scale="jac",
                         xtol=1e-15, ftol=1e-15, gtol=1e-15)
    lengths = np.linalg.norm(best.jac, axis=0)
    errors = (np.linalg.norm(np.linalg.pinv(best.jac / lengths), axis=1) / lengths
              * np.sqrt(2 * best.cost / (len(x) - len(truth))))
    np.savetxt("t.csv", np.stack([x, y, sigma], 1), "%.17g", ",")
    result = figure({"xaxis": {"range": ends}, "curves": [
        {"y": model, "regress": {"to": "d", "start": dict(zip("abcd", start)), "errors": "relative"}},
        {"data": "t.csv", "name": "d", "draw": "markers", **({"error": "column(3)"} if weighted else {})}]})
    found = result["curves"][0]["parameters"].values()
    assert np.allclose([abs(p["value"]) for p in found], abs(best.x), rtol=1e-6, atol=0)
    assert np.allclose([p["error"] for p in found], errors, rtol=1e-4, atol=0)
    assert error(result, [(lambda x: at(best.x, x), *ends)]) <= 1


def test_defined_functions_and_families_see_the_parameters():
    result = figure("""define: {f(x): a*x^n}
curves:
  - {y: f, for: {n: [1, 2]}, regress: {to: 'd${n}', start: {a: 1}}, label: '${n}: ${a}'}
  - {points: [[1, 3*n], [2, 3*n*2^n], [9, 0]], domain: [0, 5], for: {n: [1, 2]}, name: 'd${n}'}""")
    assert [curve["label"] for curve in result["curves"][:2]] == ["1: $3$", "2: $6$"]


@pytest.mark.parametrize("scale, label, printed", [
    (1, "$b = ${b} \\pm ${b.error}$", "$b = 2.2 \\pm 0.4$"),
    (0.5, "${b} (${b.error})", "$1.10$ ($0.21$)"),
    (100, "$${b} ${b.error}$", "$220 40$"),
    (-1, "$y = ${a} + ${b}x$", "$y = -0.7 - 2.2x$"),
    (1e-9, "$${b}$", "$2.2\\times10^{-9}$"),
    (-1e-9, {"text": "${b} $"}, "-2.2e-9 $"),
])
def test_labels_are_rounded_as_the_error_warrants(scale, label, printed):
    points = [[x, scale * y] for x, y in enumerate([1, 3, 4, 8])]
    fit = {"y": "a + b*x", "regress": {"to": "d", "start": {"a": 0, "b": 1}}, "label": label}
    assert figure({"curves": [fit, {"points": points, "name": "d"}]})["curves"][0]["label"] == printed


def test_marks_titles_and_stats_have_the_parameters():
    done = odfmp("--stats", "-o", "-", write(f"""title: slope ${{b}}
marks: [{{text: 'offset ${{a}}', at: [1, 6]}}]
curves: [{LINE}, {{y: a + b*x, regress: {{to: d, start: {{a: 0, b: 1}}}}}}]"""))
    assert "slope $2.2$" in done.stdout and "offset $0.7$" in done.stdout
    assert "b = 2.2 +- 0.4243" in done.stderr


@pytest.mark.parametrize("model, start, message, open_ones", [
    ("a*b*x + c", "a: 1, b: 2, c: 0", "does not determine a, b", "ab"),
    ("a*x", "a: 1, b: 2", "does not determine b", "b"),
    ("a*exp(-(x - b)^2)", "a: 1, b: 500", "does not determine a, b", "ab"),
    ("a + b*x + c*x^2 + d*x^3", "a: 0, b: 0, c: 0, d: 0", "as many parameters", "abcd"),
])
def test_what_the_data_leaves_open_is_said(model, start, message, open_ones):
    result = figure(f"curves:\n- y: {model}\n  regress: {{to: d, start: {{{start}}}}}\n- {LINE}", warns=True)
    assert message in result["warnings"][0]
    assert "".join(k for k, p in result["curves"][0]["parameters"].items() if p["error"] is None) == open_ones


@pytest.mark.parametrize("model, start, data, message", [
    ("log(a*x)", "a: 1", LINE, "undefined or overflows at x = 0"),
    ("sqrt(a) + 9", "a: 1", LINE, "has not converged"),
    ("a*x + k", "a: 1", LINE, "undefined name 'k'"),
    ("a*x", "a: 1", "{y: x, name: d}", "d is a formula"),
    ("a*x + b", "a: 1, b: 1", "{points: [[1, 1]], name: d}", "2 parameters need as many points"),
    ("a*x", "a: 1", "{points: [[0, 0], [1, 1]], error: y, name: d}", "the error is zero at x = 0"),
    ("a*x", "", LINE, "needs its parameters"),
])
def test_refusals(model, start, data, message):
    assert message in refusal(f"curves:\n- y: {model}\n  regress: {{to: d, start: {{{start}}}}}\n- {data}")


def test_a_fit_that_explains_nothing_is_reported():
    x = np.linspace(0, 10, 40)
    points = np.stack([x, 3 * np.sin(7 * x + 1)], 1).tolist()
    result = figure({"curves": [{"points": points, "name": "d"},
                                {"y": "a + b*x + c*x^2",
                                 "regress": {"to": "d", "start": {"a": 1, "b": 1, "c": 0}}}]}, warns=True)
    assert "every error exceeds its value" in result["warnings"][0]


def polynomial(x, degree):
    u = (x - x[0]) / (x[-1] - x[0])
    y = 350 + 40 * u + 20 * u**2 - 9 * u**3 + np.random.default_rng(2).normal(0, 0.3, len(x))
    names = "abcd"[:degree + 1]
    fit = {"y": " + ".join(f"{name}*x^{k}" for k, name in enumerate(names)),
           "regress": {"to": "d", "start": dict.fromkeys(names, 0)},
           "label": {"text": " ".join(f"${{{name}}}" for name in names)}}
    return ({"curves": [fit, {"points": np.stack([x, y], 1).tolist(), "name": "d", "draw": "markers"}]},
            np.polynomial.Polynomial.fit(x, y, degree))


@pytest.mark.parametrize("x, degree", [(np.arange(1990., 2025), 2), (np.arange(1990., 2025), 3),
                                       (1.7e9 + 120 * np.arange(30), 2)])
def test_a_polynomial_far_from_zero_and_its_label_give_the_curve(x, degree):
    spec, truth = polynomial(x, degree)
    curve = figure(spec)["curves"][0]
    found = [parameter["value"] for parameter in curve["parameters"].values()]
    assert np.allclose(np.polyval(found[::-1], x), truth(x), rtol=0, atol=0.02)
    printed = np.array(curve["label"].split(), float)
    assert np.allclose(np.polyval(printed[::-1], x), truth(x), rtol=0, atol=0.2)


def test_what_floats_cannot_hold_gets_a_hint():
    spec, _ = polynomial(1.7e9 + 120 * np.arange(30), 3)
    assert "(x - 1700000000)" in odfmp("-f", "json", write(spec), status=None).stderr
