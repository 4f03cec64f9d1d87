"""House colours, themes, dashes, markers, and the look of axes and legends."""
import re
from pathlib import Path

import numpy as np
import pytest
from support import figure, odfmp, pixels, refusal, run, typeset, write


def output(spec, ending):
    odfmp("-f", ending, write(spec))
    return Path(f"plot.{ending}").read_text(errors="replace")


def has_color(image, color):
    return (np.abs(image - color).max(2) < 0.03).any()


def lines_of(spec, about):
    """The corners of the shapes with that comment in the MetaPost file."""
    blocks = re.findall(rf"  % {about}\n(.*?)(?:\n\n|keep\()", output(spec, "mp"), re.S)
    return np.array(re.findall(r"\((-?[\d.]+), ?(-?[\d.]+)\)", "".join(blocks)), float).reshape(-1, 2)


def test_curves_take_the_palette_and_its_names_in_turn():
    svg = output('{colors: {brand: "#8c1515"}, palette: [brand, brand!0!blue], curves: [x, 2*x, 3*x]}', "svg")
    assert re.findall(r'stroke="(#\w+)"', svg)[-3:] == ["#8c1515", "#00f", "#8c1515"]
    assert "did you mean brand?" in refusal("{colors: {brand: red}, curves: [{y: x, color: brnad}]}")


@pytest.mark.parametrize("own, color", [
    ("", (1, 0.5, 0.5)), (r"\definecolor{brand}{rgb}{0,0,1}", (0.5, 0.5, 1))])
def test_a_documents_colour_wins(own, color):
    output("{colors: {brand: red}, curves: [{y: x, color: brand!50, width: 5}]}", "tex")
    typeset(own + r"\input{plot}")
    assert has_color(pixels("doc.pdf"), color)


def test_the_dark_theme_keeps_the_colours_of_values_in_every_output():
    write("""{theme: dark, xaxis: {label: x}, coloraxis: {colormap: [navy, navy]}, curves: [
        {points: [[0, 1], [1, 2]], color_by: y, width: 6},
        {points: [[0, 2], [1, 1]], color: black, width: 6}]}""")
    odfmp("-f", "pdf,svg,tex,mp", "plot.yaml")
    typeset(r"\input{plot}")
    run("mpost", "-s", 'outputformat="svg"', "-s", 'outputtemplate="own.svg"', "plot.mp")
    for name in ("plot.pdf", "plot.svg", "doc.pdf", "own.svg"):
        image = pixels(name)
        assert (np.abs(image - 24 / 255).max(2) < 0.01).sum() > 150000, name
        assert has_color(image, (0, 0, 0.5)) and not has_color(image, (0, 0, 0)), name


def test_the_automatic_theme_is_light_without_a_page():
    spec = "{theme: %s, grid: true, curves: [{y: x, label: f}]}"
    assert "currentColor" not in output(spec % "light", "svg")
    light = pixels("plot.svg")
    assert 'stroke="currentColor"' in output(spec % "auto", "svg")
    assert np.abs(pixels("plot.svg") - light).max() < 0.02


def test_alt_describes_the_pictures():
    spec = "{alt: 'A line <rising> by 5°', title: T, curves: [x]}"
    assert "<title>A line &lt;rising&gt; by 5°</title>" in output(spec, "svg")
    output(spec, "pdf")
    assert "Figure" in run("pdfinfo", "-struct", "plot.pdf").stdout
    assert "A line <rising> by 5°".encode("utf-16-be").hex().upper().encode() in Path("plot.pdf").read_bytes()


def test_dashes_have_the_given_lengths_with_their_round_caps():
    svg = output("curves: [{y: x, width: 1bp, dash: [4bp, 2bp, 1.5bp, 2bp]}]", "svg")
    assert 'stroke-dasharray="3 3 .5 3"' in svg
    assert "pairs of lengths" in refusal("curves: [{y: x, dash: [1, 2, 3]}]")


def test_a_marker_has_its_fill_inside_its_outline():
    output("curves: [{points: [[0, 0], [1, 1]], draw: markers, marker: triangle-down, marker_size: 20,"
           " width: 3, color: blue, marker_fill: red}]", "svg")
    image = pixels("plot.svg")
    rows = (np.abs(image - (1, 0, 0)).max(2) < 0.03).sum(1)
    rows = rows[rows > 0]
    assert has_color(image, (0, 0, 1)) and rows[1] > 5 * rows[-1]


@pytest.mark.parametrize("side, below, above", [
    ("out", True, False), ("in", False, True), ("both", True, True)])
def test_ticks_point_to_their_side_and_an_invisible_axis_has_none(side, below, above):
    spec = f"{{xaxis: {{tick_side: {side}}}, yaxis: {{visible: false}}, curves: [x]}}"
    heights = lines_of(spec, "ticks")[:, 1]
    assert (heights.min() < 0, heights.max() > 0) == (below, above) and heights.max() < 4
    assert not lines_of(spec, "axes")[:, 1].any()


def test_a_bent_segment_is_an_arc():
    points = lines_of("""{size: [100bp, 100bp], xaxis: {range: [0, 100]}, yaxis: {range: [0, 100]},
        marks: [{segment: [[10, 50], [90, 50]], bend: 60}]}""", "segment")
    assert np.allclose([1, 3, 3, 1] @ points / 8, [50, 50 + 40 * np.tan(np.pi / 6)], atol=0.01)


def size_of(spec):
    return np.array(re.search(r'viewBox="0 0 (\d+) (\d+)', output(spec, "svg")).groups(), int)


def test_labels_take_their_size_and_angle():
    spec = "{yaxis: {label: a very long label, %s}, curves: [x]}"
    widths = [size_of(spec % keys)[0] for keys in (
        "", "label_rotate: 0, font_size: tiny", "label_rotate: 0", "label_rotate: 0, font_size: large",
        "label_rotate: 0, font_size: Large")]
    assert (np.diff(widths) > 5).all()


def test_a_legend_stands_at_a_point():
    spec = "{legend: {at: [%s, 95%%]}, curves: [{y: x, label: a long label}]}"
    assert size_of(spec % "105%")[0] > size_of(spec % "5%")[0] + 70


def test_own_entries_keep_their_places_and_captions_stand_below():
    spec = """{legend: below, tags: below, panels: [{title: HEAD, curves: [
        {label: first, dash: dotted}, {y: x, label: second}, {label: third, marker: bar}]}]}"""
    result = figure(spec)
    assert result["figure"]["entries"] == ["first", "second", "third"] and len(result["curves"]) == 1
    output(spec, "tex")
    typeset(r"\input{plot}")
    text = run("pdftotext", "-layout", "doc.pdf", "-").stdout
    assert text.rindex("4") < text.index("(a) HEAD") < text.index("second")


@pytest.mark.parametrize("curve, words", [
    ("{y: x, line_color: red}", "the nearest keys here are color, "),
    ("{y: x, pattern: dots}", "pattern belongs in fills"),
    ("{slope: x - y}", "slope belongs in fields"),
    ("{y: x, levels: 3}", "levels has a meaning only with contours"),
    ("{y: abs(1/(1 + 1j*x)), label: gain}", "the imaginary unit is i"),
    ("{y: x, for: {i: [1, 2]}, label: '${M[i]}'}", "${M[i]} holds a formula")])
def test_messages_name_the_true_cause_in_a_short_line(curve, words):
    message = refusal(f"curves: [{curve}]")
    assert "no curves" not in message and words in message and max(map(len, message.splitlines())) < 130
