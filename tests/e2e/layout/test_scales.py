"""Second scales, insets, and polar angles and errors, against closed forms."""
import numpy as np
import pytest
from support import TOLERANCE, error, figure, odfmp, refusal, text_of, typeset, values, write


def ticks(axis, key="at"):
    return np.array([tick[key] for tick in axis["ticks"]])


@pytest.mark.parametrize("first, formula, inverse", [
    ("{range: [400, 800]}", "1240/x", lambda v: (1240 / v - 400) / 400),
    ("{range: [2500, 300]}", "1240/x", lambda v: (2500 - 1240 / v) / 2200),
    ("{range: [0, 10]}", "1000/x", lambda v: 100 / v),
    ("{range: [0, 3]}", "exp(5*x)", lambda v: np.log(v) / 15),
    ("{range: [0, 100]}", "sqrt(x)", lambda v: v * v / 100),
    ("{range: [1, 1e4], scale: log}", "2*pi*x", lambda v: np.log10(v / 2 / np.pi) / 4),
    ("{range: [1, 1e4], scale: log}", "10*log10(x)", lambda v: v / 40)])
def test_a_second_scale_has_round_ticks_at_their_true_places(first, formula, inverse):
    result = figure(f"{{xaxis: {first}, x2axis: {{of: {formula}}}, curves: [x]}}")
    at, positions = ticks(result["x2axis"]), ticks(result["x2axis"], "position")
    assert len(at) >= 4 and all(value == float(f"{value:.2g}") for value in at)
    assert np.allclose(positions, inverse(at) * result["size"][0], atol=0.01)
    assert np.abs(np.diff(positions)).min() > 12


def test_a_second_scale_follows_an_automatic_range():
    result = figure("{y2axis: {of: 9/5*y + 32}, curves: [x^2]}")
    assert np.allclose(result["y2axis"]["range"], 1.8 * np.array(result["yaxis"]["range"]) + 32)


@pytest.mark.parametrize("keys, words", [
    ("x2axis: {of: x^2}", "turns back near x = "), ("x2axis: {of: sqrt(x)}", "no value at x = -5"),
    ("x2axis: {of: 3}", "stays the same"), ("x2axis: {label: a}", "needs the key of"),
    ("xaxis: {of: x}", "only in x2axis and y2axis"), ("xaxis: {base: 2}", "only with scale: log"),
    ("axes: origin, x2axis: {of: x}", "needs axes: corner or box"),
    ("insets: [{xaxis: {range: [0, 1]}}]", "needs the key at"),
    ("insets: [{at: [[60, 60], [90, 90]]}]", "far outside"),
    ("insets: [{at: [[0, 0], [1, 1]], insets: []}]", "only outside an inset")])
def test_what_makes_no_scale_or_inset_is_refused(keys, words):
    assert words in refusal(f"{{{keys}, curves: [x]}}")


def test_base_two():
    result = figure("{xaxis: {scale: log, base: 2, range: [1, 32]}, yaxis: {scale: log, base: 2},"
                    " curves: [x^4]}")
    assert list(ticks(result["xaxis"], "label")) == [f"${2 ** k}$" for k in range(6)]
    assert all(tick["label"] == f"$2^{{{np.log2(tick['at']):.0f}}}$" for tick in result["yaxis"]["ticks"])


def test_an_inset_is_fitted_again():
    result = figure("""
        define: {k: 1}
        curves: [{y: sin(k/x), domain: [0.01, 1]}, {y: x, domain: [0.5, 1]}]
        insets: [{at: [[60%, 10%], [95%, 50%]], xaxis: {range: [0.02, 0.025]}}]""")
    inset, = result["insets"]
    assert np.allclose(inset["origin"], np.multiply(result["size"], [0.6, 0.1]))
    assert np.allclose(inset["size"], np.multiply(result["size"], [0.35, 0.4]))
    assert error(inset, [(lambda x: np.sin(1 / x), 0.02, 0.025)]) <= 1


def test_the_legend_keeps_off_an_inset():
    spec = {"xaxis": {"range": [0, 1]}, "yaxis": {"range": [0, 1]}, "curves": [{"y": "0.01", "label": "f"}]}
    assert figure(spec)["legend"] == "top-right"
    spec["insets"] = [{"at": [["60%", "55%"], ["97%", "97%"]], "curves": ["x"]}]
    assert figure(spec)["legend"] == "top-left"


def test_an_inset_keeps_the_colours_of_its_plot():
    result = figure("""{curves: [{heatmap: x*y}],
        insets: [{at: [[10%, 60%], [40%, 90%]], xaxis: {range: [1, 2]}, yaxis: {range: [1, 2]}}]}""")
    assert result["insets"][0]["coloraxis"]["range"] == result["coloraxis"]["range"]


def test_insets_and_second_scales_in_a_document():
    odfmp("-f", "tex", write("""{x2axis: {of: 2*x, label: ABOVE, font_size: small}, curves: [x],
        insets: [{at: [[10%, 60%], [40%, 90%]], title: WITHIN, curves: [x^2]}]}"""))
    typeset(r"\input{plot}")
    assert "ABOVE" in text_of() and "WITHIN" in text_of()


@pytest.mark.parametrize("angles, turn", [
    ("{zero: top, clockwise: true}", lambda t: np.pi / 2 - t), ("{zero: left}", lambda t: np.pi + t),
    ("{zero: bottom, clockwise: true, unit: pi}", lambda t: -np.pi / 2 - t)])
def test_angles_start_and_run_as_asked(angles, turn):
    result = figure(f"""{{axes: polar, angles: {angles}, curves: [{{r: 1 + t, domain: [0, 4]}},
        {{polar: radians, points: [[1, 3], [2, 4]], error: [1, 2]}}]}}""")
    spiral = (lambda t: np.stack([(1 + t) * np.cos(turn(t)), (1 + t) * np.sin(turn(t))], -1), 0, 4)
    assert error(result, [spiral]) <= 1
    ends = values(np.array(result["curves"][1]["error_bars"])[:, [0, -1]], result) @ [1, 1j]
    assert np.allclose(ends, np.array([[2, 5], [3, 6]]) * np.exp(1j * turn(np.array([[1], [2]]))), atol=0.01)
    assert result["raxis"]["range"][1] >= 6


def test_a_polar_band_lies_between_two_radii():
    result = figure({"axes": "polar", "curves": [
        {"polar": "degrees", "points": [[a, 3] for a in range(0, 361, 30)],
         "band": [1, 2], "draw": "smooth"}]})
    knots = np.array(result["curves"][0]["bands"][0])[::3]
    radii = np.hypot(*values(knots, result).T)
    assert np.minimum(abs(radii - 2), abs(radii - 5)).max() < TOLERANCE
    assert radii.min() < 2.1 < 4.9 < radii.max() <= result["raxis"]["range"][1] + 0.01
