"""Scales, standard errors, statistics, bands and residuals of regressions, against their formulas."""
import numpy as np
import pytest
from scipy import optimize, special, stats

import geometry
from support import TOLERANCE, figure, refusal, values

X = np.array([0.5, 1, 2, 3, 4, 5.5, 7, 8])
NOISE = np.random.default_rng(3).normal(0, 1, len(X))
SIGMA = np.linspace(0.1, 0.3, len(X))
LOG = {"yaxis": {"scale": "log"}}


def fitted(y, model, start, error=None, regress=None, **more):
    data = {"points": np.stack([X, y], 1).tolist(), "name": "d", "draw": "markers"}
    return [{**data, **({"error": error} if error else {})},
            {"y": model, "name": "f", "regress": {"to": "d", "start": start, **(regress or {})}, **more}]


def estimates(curve, key="value"):
    return np.array([parameter[key] for parameter in curve["parameters"].values()])


def line(y, sigma):
    """The parameters, their unscaled covariance, and chi squared."""
    terms = np.stack([np.ones(len(X)), X], 1) / sigma[:, None]
    best, (chi2,), *_ = np.linalg.lstsq(terms, y / sigma, rcond=None)
    return best, np.linalg.inv(terms.T @ terms), chi2


@pytest.mark.parametrize("scatter", [0.3, 3])
@pytest.mark.parametrize("errors", ["auto", "absolute", "relative", None])
def test_errors_statistics_and_band_of_a_line(errors, scatter):
    y, sigma = 1 + X / 2 + scatter * SIGMA * NOISE, SIGMA if errors else np.ones(len(X))
    result = figure({"curves": fitted(y, "a + b*x", {"a": 0, "b": 0}, errors and "0.1 + 0.2*(row - 1)/7",
                                      errors and {"errors": errors}, band="ci95")})
    curve, (best, covariance, chi2), dof = result["curves"][1], line(y, sigma), len(X) - 2
    s, z, t = np.sqrt(chi2 / dof), stats.norm.ppf(0.975), stats.t.ppf(0.975, dof)
    scale, quantile = {"auto": (max(s, 1), max(z, s * t)), "absolute": (1, z)}.get(errors, (s, s * t))
    assert estimates(curve) == pytest.approx(best)
    assert estimates(curve, "error") == pytest.approx(scale * np.sqrt(np.diag(covariance)))
    total = (((y - np.average(y, weights=sigma**-2)) / sigma)**2).sum()
    assert [curve["chi2"], curve["dof"], curve["r2"]] == pytest.approx([chi2, dof, 1 - chi2 / total])
    check_band(result, lambda x: best[0] + best[1] * x, lambda x: np.stack([x**0, x]),
               quantile**2 * covariance)


def check_band(result, level, gradient, covariance, value=lambda y: y):
    """Both edges keep the tolerance, and show wherever there are points."""
    def edge(x, side):
        half = np.sqrt(np.einsum("ix,ij,jx->x", gradient(x), covariance, gradient(x)))
        return geometry.to_page(np.stack([x, value(level(x) + side * half)], 1), result)

    ink = geometry.ink(result["curves"][1]["bands"], 0.02)
    inner = ink[((ink > 0.2) & (ink < np.array(result["size"]) - 0.2)).all(1)]
    whole = np.vstack([edge(np.linspace(*result["xaxis"]["range"], 30000), side) for side in (-1, 1)])
    assert geometry.farthest(inner, whole) <= 1.02 * TOLERANCE
    assert geometry.farthest(np.vstack([edge(X, -1), edge(X, 1)]), ink) <= 1.02 * TOLERANCE


@pytest.mark.parametrize("model, more", [("a*exp(-x/b)", {}), ("g", {"define": {"g(x)": "a*exp(-x/b)"}})])
def test_the_band_of_a_nonlinear_model(model, more):
    y = 4 * np.exp(-X / 3) + 0.2 * NOISE
    (a, b), covariance = optimize.curve_fit(lambda x, a, b: a * np.exp(-x / b), X, y, [4, 3], xtol=1e-14)
    result = figure({"curves": fitted(y, model, {"a": 1, "b": 1}, band="ci95"), **more})
    check_band(result, lambda x: a * np.exp(-x / b),
               lambda x: np.exp(-x / b) * np.stack([x**0, a * x / b**2]),
               stats.t.ppf(0.975, len(X) - 2)**2 * covariance)


@pytest.mark.parametrize("start", [{"a": 1, "b": -1}, {"a": 0, "b": 0}, {"a": -1, "b": 1}])
def test_a_log_axis_fits_logarithms(start):
    y = 50 * np.exp(-1.5 * X + 0.4 * NOISE)
    best, covariance, chi2 = line(np.log(y), np.ones(len(X)))
    result = figure({"curves": fitted(y, "a*exp(b*x)", start, band="ci95"), **LOG})
    assert estimates(result["curves"][1]) == pytest.approx([np.exp(best[0]), best[1]])
    check_band(result, lambda x: best[0] + best[1] * x, lambda x: np.stack([x**0, x]),
               stats.t.ppf(0.975, 6)**2 * chi2 / 6 * covariance, np.exp)


@pytest.mark.parametrize("axes, error, scale, logarithms", [
    (LOG, None, "linear", False), ({}, None, "log", True), (LOG, "y/9", None, False),
    ({}, "y/9", "log", True)])
def test_the_scale_and_given_errors_override_the_axis(axes, error, scale, logarithms):
    y = 3 * X * np.exp(0.3 * NOISE)
    weights = y**-2 if error else 1
    truth = np.exp(np.log(y / X).mean()) if logarithms else (weights * X * y).sum() / (weights * X * X).sum()
    result = figure({"curves": fitted(y, "a*x", {"a": 1}, error, scale and {"scale": scale}, domain=[1, 8]),
                     **axes})
    assert estimates(result["curves"][1]) == pytest.approx([truth])


def test_points_without_a_logarithm_are_left_out_and_said():
    curves = fitted(np.r_[0, 2 * X[1:]], "a*x", {"a": 1}, None, {"scale": "log"})
    result = figure({"curves": curves}, warns=True)
    assert "leaves out 1 point of d" in result["warnings"][0] and result["curves"][1]["dof"] == 6


def test_labels_have_the_statistics():
    y = 1 + X / 2 + 0.1 * NOISE
    curve = figure({"curves": fitted(y, "a + b*x", {"a": 0, "b": 0}, 0.1,
                                     label={"text": "${chi2} ${dof} ${r2}"})})["curves"][1]
    chi2 = line(y, 0.1 + 0 * X)[2]
    r2 = 1 - chi2 / (y.var() * len(X) / 0.01)
    assert curve["label"] == f"{chi2:.3g} 6 {r2:.3f}"


@pytest.mark.parametrize("scale", ["linear", "log"])
def test_residuals_have_their_error_bars_in_a_later_panel(scale):
    y = 3 * X + 0.2 * NOISE + 0.5
    upper, lower = figure({"share": "x", "panels": [
        {"curves": fitted(y, "a*x", {"a": 1}, 0.2, {"scale": scale})},
        {"curves": [{"residuals": "f"}]}]})["panels"]
    model = estimates(upper["curves"][1]) * X
    left, bar = (np.log(y / model), 0.2 / y) if scale == "log" else (y - model, 0.2)
    ends = np.array([values([path[0], path[-1]], lower) for path in lower["curves"][0]["error_bars"]])
    assert ends[:, :, 1] == pytest.approx(np.stack([left - bar, left + bar], 1), abs=1e-3)
    assert ends[:, 0, 0] == pytest.approx(X, abs=1e-3)
    assert sum(lower["yaxis"]["range"]) == pytest.approx(0)


def test_residuals_do_not_take_the_logarithmic_axis_of_their_data():
    y = 4 * np.exp(-X / 3 + 0.1 * NOISE)
    panels = [{"curves": fitted(y, "a*exp(-x/tau)", {"a": 1, "tau": 1})}, {"curves": [{"residuals": "f"}]}]
    axis = {"scale": "log", "range": [0.1, 10], "label": "counts"}
    result = figure({"share": "x", "yaxis": axis, "panels": panels})["panels"]
    assert result[0]["yaxis"]["range"] == [0.1, 10]
    left = np.log(y) - np.polyval(np.polyfit(X, np.log(y), 1), X)
    low, high = result[1]["yaxis"]["range"]
    assert low == -high and np.abs(left).max() < high < 2 * np.abs(left).max()


def test_a_later_panel_has_the_curves_and_parameters_of_an_earlier_one():
    y = 4 * np.exp(-X / 3)
    panels = figure({"panels": [
        {"curves": fitted(y, "a*exp(-x/tau)", {"a": 1, "tau": 1})},
        {"curves": [{"y": "c", "regress": {"to": "d", "start": {"c": 1}}, "label": "${tau}",
                     "domain": [0, 8]}],
         "yaxis": {"range": [0, 5]},
         "marks": [{"point": ["tau", "a"]}, {"tangent": "f", "at": 3}]}]})["panels"]
    assert estimates(panels[1]["curves"][0]) == pytest.approx([y.mean()])
    assert panels[1]["curves"][0]["label"] == "$3$" and len(panels[1]["curves"]) == 1
    assert panels[1]["marks"][0]["points"][0] == pytest.approx([3, 4])
    assert panels[1]["marks"][1]["slope"] == pytest.approx(-4 / 3 / np.e)


def test_parameters_that_would_be_ambiguous_are_not_handed_on():
    assert "undefined name 'a'" in refusal({"panels": [
        {"curves": fitted(X, "a + e*x", {"a": 1, "e": 1})}, {"curves": ["a + e*x"]}]})


def test_a_linear_model_of_many_rows_needs_no_start():
    x = np.linspace(1, 3, 5000)
    y = np.log(x) - 2 * np.sin(3 * x) + np.random.default_rng(1).normal(0, 0.1, len(x))
    np.savetxt("t.csv", np.stack([x, y], 1), "%.17g", ",")
    curve = figure({"curves": [{"data": "t.csv", "name": "d"}, {
        "y": "a + b*log(x) + c*sin(3*x) + x", "domain": [1, 3],
        "regress": {"to": "d", "start": {"a": 1e200, "b": 0, "c": -1e-200}}}]})["curves"][1]
    terms = np.stack([x**0, np.log(x), np.sin(3 * x)], 1)
    assert estimates(curve) == pytest.approx(np.linalg.lstsq(terms, y - x, rcond=None)[0], rel=1e-9)


def test_many_peaks_agree_with_minpack():
    def peaks(x, *p):
        return sum(a * np.exp(-((x - m) / s)**2) for a, m, s in np.reshape(p, (-1, 3)))

    x, truth = np.linspace(0, 7, 600), [value for k in range(6) for value in (1 + k / 3, k + 1, 0.3)]
    y = peaks(x, *truth) + np.random.default_rng(1).normal(0, 0.03, len(x))
    np.savetxt("t.csv", np.stack([x, y], 1), "%.17g", ",")
    start = {f"{name}{k}": value for k in range(6) for name, value in zip("ams", (1, k + 0.9, 0.4))}
    curve = figure({"curves": [{"data": "t.csv", "name": "d"}, {
        "y": " + ".join(f"a{k}*exp(-((x - m{k})/s{k})^2)" for k in range(6)),
        "regress": {"to": "d", "start": start}}]})["curves"][1]
    best, covariance = optimize.curve_fit(peaks, x, y, truth, xtol=1e-14, ftol=1e-14)
    assert estimates(curve) == pytest.approx(best, rel=1e-6)
    assert estimates(curve, "error") == pytest.approx(np.sqrt(np.diag(covariance)), rel=1e-4)


@pytest.mark.parametrize("rows", [40, 6000])
@pytest.mark.parametrize("model, lua, truth", [
    ("a*x^b", "", lambda x, a, b: a * x**b),
    ("a*normpdf(x, 2, b)", "", lambda x, a, b: a * stats.norm.pdf(x, 2, b)),
    ("a*besselj(1, b*x) + atan(x, a)", "", lambda x, a, b: a * special.j1(b * x) + np.arctan2(x, a)),
    ("x < 2 and a*sin(b*x) or max(a, x)/b", "",
     lambda x, a, b: np.where(x < 2, a * np.sin(b * x), np.maximum(a, x) / b)),
    ("a/(1 + exp(400*b*(x - 0.5))) + b*x", "",
     lambda x, a, b: a * special.expit(400 * b * (0.5 - x)) + b * x),
    ("g(x, a, b)", "function g(x, a, b) return a*exp(-b*x) end", lambda x, a, b: a * np.exp(-b * x)),
    ("g(x, a)", "function g(x, a) return a*exp(-b*x) end", lambda x, a, b: a * np.exp(-b * x)),
    ("g(x, a) + b*x", "function g(x, a) return a > 2 and a*b or a end", lambda x, a, b: a * b + b * x),
])
def test_models_of_every_kind_have_their_slopes(model, lua, truth, rows):
    x = np.linspace(0, 5, rows)
    y = truth(x, 3, 0.8) + np.random.default_rng(5).normal(0, 0.02, rows)
    np.savetxt("t.csv", np.stack([x, y], 1), "%.17g", ",")
    curve = figure({"lua": lua or "-- none", "curves": [{"data": "t.csv", "name": "d"}, {
        "y": model, "regress": {"to": "d", "start": {"a": 1.9, "b": 0.9}}}]})["curves"][1]
    best, covariance = optimize.curve_fit(truth, x, y, [3, 0.8], xtol=1e-14, ftol=1e-14)
    assert estimates(curve) == pytest.approx(best, rel=1e-6)
    assert estimates(curve, "error") == pytest.approx(np.sqrt(np.diag(covariance)), rel=1e-4)


@pytest.mark.parametrize("curves, message", [
    (fitted(X, "a*x", {"a": 1}, None, {"errors": "absolute"}), "d has no error"),
    (fitted(X, "a*x", {"a": 1}, band=0.5), "is ci95"),
    ([{"y": "x", "band": "ci95"}], "band has a meaning only"),
    (fitted(X, "a*x", {"a": 1}) + [{"residuals": "d"}], "name the fitted curve"),
    (fitted(X, "a*x", {"a": 1}) + [{"residuals": "nothing"}], "no curve is named"),
    (fitted(X, "a*x", {"a": 1}, None, {"to": "r"}) + [{"residuals": "f", "name": "r"}], "but r has 0"),
    (fitted(X, "-a^2*x", {"a": 1}, None, {"scale": "log"}), "has no logarithm"),
])
def test_refusals(curves, message):
    assert message in refusal({"curves": curves})
