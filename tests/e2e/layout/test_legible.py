"""Labels say what is true, name the right thing, and erase nothing."""
import numpy as np
import pytest

from support import odfmp, refusal, write
from test_annotations import WINDOW, note, page, paths, polygon, scene
from test_placing import pages, touches


def labels(result):
    return [each["label"] for each in result["notes"]]


def length(lines):
    return sum(np.linalg.norm(line[-1] - line[0]) for line in lines)


@pytest.mark.parametrize("top", [1.5, 4])
def test_a_dashed_segment_is_whole_beside_its_label(top):
    result = scene(WINDOW + "marks:\n"
                   f"  - {{segment: [[3, 1], [3, {top}]], dash: dashed, label: e, anchor: right}}")
    assert length(paths(result, "segment")) == pytest.approx(length([page([3, 1, 3, top], result)]), abs=0.1)


def test_a_short_drop_is_whole_beside_a_tick_label():
    result = scene("axes: origin\ncurves: [{y: x^2 - 2, domain: [-3, 3], name: f}]\n"
                   "marks: [{drop: f, at: 1}]")
    legs = [page([1, 0, 1, -1], result), page([0, -1, 1, -1], result)]
    assert length(paths(result, "drop")) == pytest.approx(length(legs), abs=0.1)


def test_a_tick_label_does_not_cross_into_the_row_of_the_other_axis():
    result = scene("axes: origin\nsize: [5, 4]\nxaxis: {range: [-5, 5], ticks: {step: 1}}\n"
                   "yaxis: {range: [-5, 5], ticks: {step: 1}}\ncurves: [x, -x - 1, x^2 - 4, 1/x]")
    x, y = page([0, 0], result)[0]
    assert not [each for each in result["notes"]
                if "-" in each["label"] and each["at"][0] > x and y - 15 < each["at"][1] < y]


def test_the_labels_of_an_overrun_axis_go_to_the_edge():
    spec = {"axes": "origin", "xaxis": {"scale": "log", "range": [0.01, 1]}, "curves": ["sin(4/x)"]}
    ((text, ink, _),) = pages([spec])
    lowest = np.nonzero(ink.any(1))[0][-1]
    assert len(np.unique(text[lowest:])) - 1 >= 3 and not touches(text, ink)


def test_an_inline_label_is_nearest_to_its_own_curve():
    result = scene("legend: inline\n"
                   "curves: [{y: x^n, domain: [0, 1], for: {n: {from: 1, to: 6}}, label: '${n}'}]")
    x = np.linspace(0, 1, 2000)
    assert len(result["notes"]) >= 2
    for each in result["notes"]:
        gaps = [np.linalg.norm(page(np.c_[x, x ** n], result) - each["at"], axis=1).min()
                for n in range(1, 7)]
        assert gaps.pop(int(each["label"]) - 1) < min(gaps) - 1


def test_labels_of_close_upright_lines_stand_over_them():
    result = scene(WINDOW + "marks: [{vline: k, for: {k: [2, 3, 4]}, label: 'at ${k}.0'}]")
    assert note(result, "at 3")["at"][0] == pytest.approx(page([3, 6], result)[0, 0])


def test_secants_are_not_named_at_their_common_point():
    result = scene("curves: [{y: x^2, domain: [0, 2], name: f}]\n"
                   "marks: [{secant: f, at: [1, 1 + h], for: {h: [1, 0.5, 0.25]}, label: '$m=${slope}$'}]")
    assert labels(result) == ["$m=3$", "$m=2.5$", "$m=2.25$"]
    assert min(np.linalg.norm(page([1, 1], result) - each["at"]) for each in result["notes"]) > 40


@pytest.mark.parametrize("ends, at, text", [
    ("2023-01-01, 2023-09-01", "2023-05-17", "17 May 2023"),
    ("2023-01-01, 2023-01-04", "2023-01-02T06:30", "2 Jan 2023 06:30"),
    ("'08:00', '09:00'", "'08:15:20'", "08:15:20")])
def test_a_time_is_printed_as_one(ends, at, text):
    result = scene(f"xaxis: {{scale: time, range: [{ends}]}}\nyaxis: {{range: [0, 2]}}\n"
                   f"marks: [{{point: [{at}, 1], label: 'on ${{x}}'}}]")
    assert "on " + text in labels(result)


@pytest.mark.parametrize("y, mark, text", [
    ("cos(x)", "point: [1, cos(pi/2)]", "0"), ("cos(x)", "point: [1, 1e-16]", "10^{-16}"),
    ("cos(x)", "text: '$${y}$', along: f, at: pi/2", "0"),
    ("sin(x)^2", "text: '$${y}$', along: f, at: pi", "0"),
    ("exp(-9*x^2)", "text: '$${y}$', along: f, at: 2", r"2.32{\times}10^{-16}"),
    ("cos(x)", "tangent: f, at: pi, label: '$${slope}$'", "0")])
def test_rounding_noise_is_zero_but_a_small_number_is_not(y, mark, text):
    mark += ", label: '$${y}$'" if "point" in mark else ""
    result = scene(f"curves: [{{y: {y}, domain: [0, 4], name: f}}]\nmarks: [{{{mark}}}]")
    assert labels(result) == [f"${text}$"]


def test_a_sum_that_cancels_is_zero():
    write("curves: [{y: cos(x), domain: [0, pi], name: f}]\n"
          "fills: [{riemann: f, rule: middle, n: 4, label: '$M=${sum}$'}]")
    assert "$M=0$" in odfmp("-f", "tex", "-o", "-", "plot.yaml").stdout


def test_braces_and_labels_keep_off_tick_labels_and_each_other():
    base = {"xaxis": {"range": [0, 10]}, "yaxis": {"range": [0, 10]}}
    marks = [[{"brace": [[7, 0], [1, 0]], "label": "$T$"}, {"brace": [[0, 2], [0, 6]], "label": "$rise$"}],
             [{"brace": [[1, 3], [1, 7]], "label": "$a+b+c+d$"}],
             [{"point": [0.2, 8], "label": "$start$", "anchor": "left"}],
             [{"text": f"${name}$", "at": side} for side in ("top-left", "bottom") for name in "abc"],
             [{"segment": [[9, 1], [1, 1], [9, 2]]},
              {"angle": [[9, 1], [1, 1], [9, 2]], "label": r"$\beta_1$"}]]
    specs = [{**base, "marks": each} for each in marks]
    specs.append({"y2axis": {"range": [0, 9000]}, "curves": ["x", {"y": "x^2", "axis": "y2"}],
                  "marks": [{"brace": [[5, 8000], [5, 2000]], "axis": "y2", "label": "$gain$"}]})
    assert [touches(text, ink) for text, ink, _ in pages(specs)] == [False] * len(specs)
    assert not odfmp("-f", "pdf", *[f"p{i}.yaml" for i in range(len(specs))]).stderr


@pytest.mark.parametrize("marks, message", [
    ("{text: one, at: [5, 3]}, {text: two, at: [5.1, 3]}", "note: this label overlaps another"),
    ("{hline: 3, dash: solid}, {vline: 5.5, dash: solid}, {point: [5, 3], label: a long one, anchor: right}",
     "note: a line runs through")])
def test_an_overlap_that_remains_gets_a_note(marks, message):
    assert message in odfmp("--strict", "-f", "pdf", write(f"{WINDOW}marks: [{marks}]")).stderr


def test_labels_above_level_lines_share_a_baseline():
    spec = {"axes": "none", "xaxis": {"range": [0, 4]}, "yaxis": {"range": [0, 2]},
            "marks": [{"segment": [[at, 1], [at + 1, 1]], "label": text, "anchor": "above"}
                      for at, text in ((0, "$Ha$"), (2, "$Hp$"))]}
    ((text, _, _),) = pages([spec])
    tops = [np.nonzero((text == number).any(1))[0][0] for number in np.unique(text)[1:]]
    assert abs(tops[0] - tops[1]) <= 2  # half a point


def test_a_trapezoid_on_log_axes_has_the_top_that_its_sum_has():
    result = scene("xaxis: {scale: log, range: [1, 100]}\nyaxis: {scale: log, range: [0.5, 2e4]}\n"
                   "curves: [{y: x^2, name: f}]\nfills: [{riemann: f, n: 1, rule: trapezoid}]")
    outline, x = polygon(np.array(result["fills"][0]["paths"][0])), np.array([1.5, 3, 10, 40])
    for point in page(np.c_[x, 1 + 101 * (x - 1)], result):
        assert np.linalg.norm(outline - point, axis=1).min() < 0.3


@pytest.mark.parametrize("item", ["marks: [{drop: a, at: 1.5}]", "marks: [{secant: a, at: [1, 1.5]}]",
                                  "fills: [{riemann: a, n: 8}]"])
def test_a_sequence_has_no_value_between_its_terms(item):
    spec = "curves: [{sequence: 1/n, domain: [1, 5], name: a}]\n" + item
    assert "at 1.5" in refusal(spec)
    scene(spec.replace("1.5", "2").replace("8", "4"))


def test_a_brace_that_loses_its_label_says_so():
    result = scene(WINDOW + "marks: [{brace: [[1, 2], [30, 2]], label: lost}]", warns=True)
    assert "no cusp and no label" in result["warnings"][0]


def test_the_label_of_a_cut_angle_stays_at_what_shows():
    result = scene(WINDOW + "marks: [{angle: [[1, 0], [0, 0], [-1, 0.2]], label: wide}]")
    assert all(5 < part < 20 for part in note(result, "wide")["at"])


@pytest.mark.parametrize("axis, expected", [
    ("range: [0, 2], ticks: [0, 1, 2]", [0.2, 0.4, 0.6, 0.8, 1.2, 1.4, 1.6, 1.8]),
    ("range: [-1, 1], ticks: [-1, 1]", np.linspace(-0.8, 0.8, 9)),
    ("range: [1, 10], scale: log, ticks: [1, 3, 10]", [2, 4, 5, 6, 7, 8, 9]),
    ("range: [0, 4], ticks: [0, 1, pi]", [])])
def test_listed_ticks_get_a_minor_grid(axis, expected):
    result = scene(f"grid: minor\nxaxis: {{{axis}}}\nyaxis: {{ticks: none}}\ncurves: [x]")
    assert sorted(line[0, 0] for line in paths(result, "minor grid")) == pytest.approx(
        [page([x, 1], result)[0, 0] for x in expected], abs=0.02)


@pytest.mark.parametrize("spec, message", [
    ("curves: [{y: x, label: '$m = ${rate}$'}]", "no variable ${rate}"),
    ("curves: [{y: x, label: '${a}$ costs $5'}]", "a $ is never closed"),
    ("title: путь\ncurves: [x]", "T2A"), ("title: 道\ncurves: [x]", "a package for its script"),
    ("curves: [{y: x, label: why?}, {y: 1, label: [m] x}]", "single quotes"),
    ("curves: [{y: x, label: run #2}]", "a text that holds one"),
    ("curves: [x]\nmarks: [{line: [[0, 0], [1, 1]]}]", "segment: [P, Q]"),
    ("curves: [x]\nmarks: [{arrow: [[0, 0], [1, 1]]}]", "segment: [P, Q], arrow: end"),
    ("curves: [{y: x, dash: dash}]", "did you mean dashed?"),
    ("title: 結果の表\ncurves: [x]".encode("cp932"), "Shift JIS"),
    ("title: 日本語表\ncurves: [x]".encode("cp932"), "error: the file's encoding"),
    ("title: Größe}\ncurves: [x]".encode("cp1252"), "1:10: error: the file's encoding is not UTF-8"),
    ("curves: [x]".encode("utf-16-be"), "UTF-16 without a byte-order mark")])
def test_messages_name_the_cause(spec, message):
    assert message in refusal(spec, "-f", "pdf")


def test_errors_come_in_the_order_of_their_lines():
    message = refusal("curves: [{y: x, name: f}]\nmarks:\n"
                      "  - {brace: [[1, 1], [1, 1]]}\n  - {roots: g}\n  - {drop: f}")
    assert [line.split(":")[1] for line in message.splitlines() if ": error: " in line] == ["3", "4", "5"]
