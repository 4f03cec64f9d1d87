"""The numbers that marks print."""
import pytest

from support import figure, odfmp, write

SQUARE = "curves: [{y: x^2, name: f, domain: [0, 3]}]\n"
CIRCLE = "curves: [{ode: [y, -x], start: [1, 0], name: f}]\n"
PAIR = "label: 'at ${x}; ${y}.'"


@pytest.mark.parametrize("spec, mark, text", [
    (SQUARE, f"tangent: f, at: 1.5, {PAIR}", "at 1.5; 2.25."),
    (SQUARE, f"normal: f, at: 2, {PAIR}", "at 2; 4."),
    (SQUARE, f"secant: f, at: [0.5, 2], {PAIR}", "at 0.5; 0.25."),
    (SQUARE, f"segment: [[0, 0], [2, 2]], arrow: end, {PAIR}", "at 1; 1."),
    (SQUARE, f"point: [1/3, 20/3], {PAIR}", "at 0.333; 6.67."),
    (SQUARE + "yaxis: {decimal_comma: true}\n", f"point: [1.5, 2.5], {PAIR}", "at 1.5; 2,5."),
    (SQUARE + "xaxis: {decimal_comma: true}\n", "point: [1.5, 2], label: '$a=${x}$'", "$a=1{,}5$"),
    ("curves: [{y: 1000 - (x - 2020.75)^2 + 0.5, name: f, domain: [2020, 2022]}]\n", f"extrema: f, {PAIR}",
     "at 2020.75; 1000.5."),
    (CIRCLE, f"tangent: f, at: pi/2, {PAIR}", "at 0; "),
    (CIRCLE, "tangent: f, at: pi/2, label: 'm ${slope}.'", "m 0."),
    (CIRCLE, "tangent: f, at: pi, label: 'm ${slope}.'", r"\infty"),
])
def test_a_label_gives_the_point_of_its_mark(spec, mark, text):
    assert text in odfmp("-o", "-", write(f"{spec}marks: [{{{mark}}}]")).stdout


@pytest.mark.parametrize("factor, axis, label", [
    (4e7, {}, "$2.4$"),
    (4e-7, {}, "$2.4$"),
    (4e4, {}, r"$24\,000$"),
    (1 / 9, {}, "$0.0667$"),
    (0.04, {"format": "percent", "decimal_comma": True}, r"$2{,}4\%$"),
    ("pi/1.2", {"ticks": "pi"}, r"$\pi/2$"),
    (1, {"range": [0.5999, 0.6002]}, "$0.6$"),
])
def test_the_foot_of_a_drop_reads_like_the_ticks_beside_it(factor, axis, label):
    result = figure({"curves": [{"y": f"{factor}*x", "name": "f", "domain": [0, 1]}], "yaxis": axis,
                     "marks": [{"drop": "f", "at": 0.6, "label": ["", "${y}"]}]})
    height = result["marks"][0]["points"][0][1]
    assert label in [tick["label"] for tick in result["yaxis"]["ticks"]
                     if tick["at"] == pytest.approx(height, rel=1e-6)]
