"""Several plots in one figure."""
import json
import re
from pathlib import Path

import numpy as np
import pytest
from scipy import ndimage

from support import assert_alike, error, figure, inked, odfmp, pixels, refusal, run, typeset, write

CM = 72 / 2.54
ZOOM = 4


def dot(x, y, **more):
    return {"curves": [{"points": [[x, y]], "draw": "markers"}], **more}


def shown(axis):
    return [tick["label"] for tick in axis["ticks"] if not tick.get("hidden")]


# Its labels differ in width and height, and several overhang their panel.
UNEVEN = {"axes": "box", "aspect": "free", "size": [2.4, 1.6], "columns": 2, "tags": True, "panels": [
    dot(1, 1, xaxis={"range": [-10000, 10000], "ticks": [-10000, 10000], "label": r"$\frac{a}{b}$"}),
    dot(1, -0.00125, yaxis={"label": "tall"}, title="Title"),
    dot(1, 1, y2axis={"range": [-25000, 25000], "label": "right"},
        yaxis={"label": "left", "range": [0, 2]}),
    dot(1, 1, xaxis={"ticks": [{"at": 1, "label": r"\textbf{a wide tick label}"}]})]}


def draw(route):
    if route == "mpost":
        odfmp("--strict", "plot.yaml")
        run("mpost", "plot.mp")
    elif route in ("svg", "pdf"):
        odfmp("-f", route, "plot.yaml")
    else:
        odfmp("--strict", "plot.yaml")
        kind, _, size = route.partition(" ")
        frame = r"\begin{frame}\input{plot}\end{frame}" if kind == "beamer" else r"\input{plot}"
        setup = r"\setbeamertemplate{navigation symbols}{}" if kind == "beamer" else ""
        write(rf"\documentclass[{size}]{{{kind}}}\usepackage{{pgf}}\pagestyle{{empty}}{setup}"
              rf"\begin{{document}}{frame}\end{{document}}", "doc.tex")
        run("pdflatex", "-interaction=nonstopmode", "doc.tex")
    return inked(pixels({"mpost": "plot.svg", "svg": "plot.svg", "pdf": "plot.pdf"}.get(route, "doc.pdf"),
                        ZOOM))


def plot_areas(image):
    """Top, bottom, left and right of each large enclosed region, row by row."""
    regions, _ = ndimage.label(np.pad(image.min(2) > 0.6, 1, constant_values=True))
    boxes = [(y.start, y.stop, x.start, x.stop) for y, x in ndimage.find_objects(regions)[1:]]
    large = [box for box in boxes if box[1] - box[0] > CM * ZOOM]
    return np.array(sorted(large, key=lambda box: (box[0] > image.shape[0] / 3, box[2]))) - 1


@pytest.mark.parametrize("route", ["mpost", "svg", "pdf", "article 10pt", "article 12pt", "beamer 11pt"])
def test_plot_areas_line_up_and_neighbours_keep_apart(route):
    write(UNEVEN)
    image = draw(route)
    a, b, c, d = areas = plot_areas(image)
    assert np.allclose(np.diff(areas)[:, ::2], np.array([1.6, 2.4]) * CM * ZOOM, atol=3)
    assert (a[:2] == b[:2]).all() and (c[:2] == d[:2]).all()
    assert (a[2:] == c[2:]).all() and (b[2:] == d[2:]).all()
    for blank in (image[:, a[3]:b[2]].min((0, 2)) > 0.9, image[a[1]:c[0]].min((1, 2)) > 0.9):
        assert ndimage.binary_erosion(blank, np.ones(6 * ZOOM)).any()


@pytest.mark.parametrize("legend", ["above", "below", "left", "outside", "top-right"])
def test_all_routes_draw_the_same(legend):
    curves = [{"y": "k*x", "for": {"k": [1, 2, 3, 4, 5]}, "label": "slope ${k}"}]
    write({"size": [3, 2], "columns": 2, "legend": legend, "title": "All", "yaxis": {"label": "$y$"},
           "panels": [{"curves": curves, "title": "Steady"}, {"axes": "polar", "curves": [{"r": "t"}]},
                      {"curves": ["x/900"], "title": "A title that is wider than its panel"}]})
    direct = draw("svg")
    assert_alike(direct, draw("mpost"), 6)
    assert_alike(direct, draw("article 10pt"), 8)


def test_titles_share_a_baseline_and_y_labels_a_line():
    write({"size": [3, 2], "columns": 2, "curves": ["x"], "panels": [
        {"title": "Level", "yaxis": {"label": "first"}}, {"title": "gyp", "axes": "origin"},
        {"yaxis": {"label": "fourth"}, "curves": ["-1000*x"]}]})
    draw("article 12pt")
    words = {word: [float(side) for side in sides] for *sides, word in re.findall(
        r'xMin="(.*?)" yMin="(.*?)".*>(\w+)<', run("pdftotext", "-bbox", "doc.pdf", "-").stdout)}
    assert words["Level"][1] == pytest.approx(words["gyp"][1], abs=0.01)
    assert words["first"][0] == pytest.approx(words["fourth"][0], abs=0.01)


def test_a_panel_is_the_plot_that_its_keys_and_the_defaults_make():
    defaults = {"size": [5, 3], "define": {"k": 1, "f(x)": "sin(k*x)"}, "curves": ["f"],
                "xaxis": {"range": [0, 4], "ticks": "pi"}}
    result = figure({**defaults, "panels": [{}, {"define": {"k": 3}, "xaxis": {"range": [0, 2]}}]})
    second = figure({**defaults, "curves": [{"y": "sin(3*x)", "name": "f"}],
                     "xaxis": {"range": [0, 2], "ticks": "pi"}})
    for key in ("size", "xaxis", "yaxis", "curves"):
        assert result[key] == result["panels"][0][key] and second[key] == result["panels"][1][key]
    assert error(result, [(np.sin, 0, 4)]) <= 1


def test_whole_specs_stand_side_by_side():
    write("{font_size: 8pt, title: One, curves: [{data: d.csv}]}", "one/a.yaml")
    write("0,1\n1,3\n", "one/d.csv")
    result = figure("{columns: 2, panels: [{extends: one/a.yaml}, {curves: [x]}]}")
    assert result["xaxis"]["range"] == [0, 1]
    first, second = (panel["origin"] for panel in result["panels"])
    assert first == [0, 0] and second[1] == 0 and 10 * CM < second[0] < 12 * CM


def test_shared_axes_have_one_range_and_outer_labels():
    panels = [{"curves": [{"y": f"{k}*x", "domain": [0, k]}]} for k in (1, 2, 3, 4)] + [{"curves": ["1"]}]
    write({"size": [3, 2], "columns": 3, "share": "both", "panels": panels,
           "xaxis": {"label": "abscissa"}, "yaxis": {"label": "ordinate"}})
    result = json.loads(odfmp("-f", "json", "-o", "-", "plot.yaml").stdout)["panels"]
    assert all(panel["xaxis"]["range"] == [0, 4] for panel in result)
    assert len({tuple(panel["yaxis"]["range"]) for panel in result}) == 1
    assert result[0]["yaxis"]["range"][1] >= 16
    assert [bool(shown(panel["xaxis"])) for panel in result] == [False, False, True, True, True]
    assert [bool(shown(panel["yaxis"])) for panel in result] == [True, False, False, True, False]
    draw("article 10pt")
    text = run("pdftotext", "doc.pdf", "-").stdout
    assert (text.count("abscissa"), text.count("ordinate")) == (3, 2)


def test_a_shared_axis_takes_what_one_panel_gives_and_keeps_labels_that_differ():
    first, second, third = figure({"share": "x", "curves": ["x"], "panels": [
        {"xaxis": {"ticks": [1, 2]}}, {"xaxis": {"range": [7, 0]}}, {}]})["panels"]
    assert first["xaxis"]["range"] == [7, 0] and shown(third["xaxis"]) == ["$1$", "$2$"]
    assert not shown(first["xaxis"]) and not shown(second["xaxis"])
    first, _ = figure({"share": "x", "curves": ["x"], "panels": [
        {"xaxis": {"ticks": [1, 2]}}, {"xaxis": {"ticks": [3, 4]}}]})["panels"]
    assert shown(first["xaxis"]) == ["$1$", "$2$"]


def test_labels_stay_where_the_neighbour_has_none_or_a_second_axis():
    panels = figure({"columns": 2, "share": "y", "y2axis": {}, "panels": [
        {"curves": ["x", {"y": "3*x", "axis": "y2"}]}, {"curves": ["7*x"]}]})["panels"]
    assert shown(panels[1]["yaxis"]) == shown(panels[0]["yaxis"]) != []
    bare = figure({"share": "x", "curves": ["x"], "panels": [{}, {"xaxis": {"tick_labels": False}}]})
    assert shown(bare["xaxis"])


def test_polar_panels_share_their_radius():
    spec = {"axes": "polar", "share": "both", "panels": [{"curves": [{"r": r}]} for r in ("2", "5*sin(2*t)")]}
    first, second = (panel["raxis"]["range"] for panel in figure(spec)["panels"])
    assert first == second and first[1] >= 5
    spec["panels"][1]["raxis"] = {"range": [-5, 5]}
    assert "a shared axis has one range" in refusal(spec)


def test_size_and_legend_are_the_figure_s_to_say():
    write({"size": [9, 9], "legend": "top-left", "curves": [{"y": "x", "label": "a"}]}, "a.yml")
    result = figure({"size": [3, 2], "legend": "below",
                     "panels": [{"extends": "a.yml"}, {"extends": "a.yml", "size": [4, 2]}]})
    assert [panel["size"][0] / CM for panel in result["panels"]] == pytest.approx([3, 4])
    assert result["figure"]["entries"] == ["a"]


def test_tags_and_long_labels_leave_the_grid_even():
    spec = {"columns": 5, "size": [2, 2], "share": "both", "axes": "box", "tags": True, "curves": ["x"]}
    origins = [panel["origin"][0] for panel in figure({**spec, "panels": [{}] * 5})["panels"]]
    assert np.ptp(np.diff(origins)) < 0.01
    titled = figure({**spec, "title": "All", "panels": [{"title": "a title far wider than its panel"}] * 2})
    assert titled["panels"][1]["origin"][0] < 3.5 * CM


@pytest.mark.parametrize("width", [190, 229.5, 260])
def test_a_width_is_kept_though_ticks_change_with_it(width):
    odfmp("--strict", "--width", f"{width}bp", "-f", "svg", write({
        "size": [3, 2.5], "columns": 3, "share": "y", "xaxis": {"range": [-1000, 1000]},
        "curves": ["x/1000"], "panels": [{}] * 3}))
    assert 0.75 * width < inked(pixels("plot.svg", 1)).shape[1] < 1.03 * width


def test_an_error_in_the_defaults_names_its_panel():
    assert "in the panel at plot.yaml:4:3" in refusal(
        "curves: [log(k)*x]\npanels:\n- define: {k: 1}\n- define: {k: -1}")


@pytest.mark.parametrize("share", ["x", "y", "both"])
def test_circles_stay_round_on_shared_axes(share):
    panels = figure({"share": share, "panels": [{"curves": [{"r": r}]} for r in ("1", "3")]})["panels"]
    for panel in panels:
        x, y = (np.ptp(panel[axis]["range"]) for axis in ("xaxis", "yaxis"))
        assert panel["size"] == pytest.approx([10 * CM, 6 * CM]) and x / y == pytest.approx(10 / 6)
    for axis in {"x", "y"} & set(share.replace("both", "xy")):
        assert panels[0][f"{axis}axis"]["range"] == panels[1][f"{axis}axis"]["range"]


def test_one_legend_gives_each_label_one_colour():
    write("%@ for _, p in ipairs(panels) do for _, c in ipairs(p.curves) do\n"
          "@{c.label or '-'} @{table.concat(c.color, ',')}\n%@ end end\n", "colors.tikz")
    result = figure({"legend": "above", "template": "colors.tikz", "panels": [
        {"curves": [{"y": "x", "label": label} for label in labels] + ["1"]} for labels in ("ab", "cb")]})
    assert result["figure"]["entries"] == ["a", "b", "c"] and result["legend"] == "none"
    lines = odfmp("-f", "tikz", "-o", "-", "plot.yaml").stdout.splitlines()[1:]
    drawn = {tuple(line.split()) for line in lines}
    assert len(drawn) == len({color for _, color in drawn}) == 4


def test_entries_that_only_share_their_words_are_both_listed():
    panels = [{"curves": [{"y": "x", "label": "a", "dash": dash}]} for dash in ("solid", "dashed", "solid")]
    assert figure({"legend": "below", "panels": panels})["figure"]["entries"] == ["a", "a"]
    assert "none" not in [panel["legend"] for panel in figure({"panels": panels})["panels"]]


def test_tags_go_on_beyond_the_alphabet():
    result = figure({"size": [1, 1], "columns": 6, "tags": True, "curves": ["x"], "panels": [{}] * 28})
    assert [panel["tag"] for panel in result["panels"]][::13] == ["(a)", "(n)", "(aa)"]


def test_width_is_that_of_the_whole_figure():
    odfmp("--width", "14cm", "-f", "svg", write(UNEVEN))
    assert inked(pixels("plot.svg", 1)).shape[1] == pytest.approx(14 * CM, rel=0.04)
    log = typeset(r"\odfmp[width=12cm]{plot}\setbox0\hbox{\input{plot-341pt}}\typeout{wide \the\wd0.}",
                  "pdflatex", "-shell-escape", preamble=r"\usepackage{odfmp}\large")
    assert float(log.split("wide ")[-1].split("pt")[0]) == pytest.approx(12 * CM * 72.27 / 72, abs=0.2)
    assert "wider than --width" in odfmp("--width", "2cm", "plot.yaml").stderr


def test_a_polar_plot_fills_the_width_of_a_document():
    write({"axes": "polar", "curves": [{"r": "1 + cos(t)"}]})
    log = typeset(r"\odfmp[width=250pt]{plot}\setbox0\hbox{\input{plot-250pt}}\typeout{wide \the\wd0.}",
                  "pdflatex", "-shell-escape", preamble=r"\usepackage{odfmp}")
    assert float(log.split("wide ")[-1].split("pt")[0]) == pytest.approx(250, abs=0.2)


def test_a_document_hears_only_of_the_last_try_at_a_width():
    write({"columns": 4, "size": [3, 2], "yaxis": {"label": "y"}, "curves": ["x"], "panels": [{}] * 4})
    log = typeset(r"\odfmp[width=150pt]{plot}", "pdflatex", "-shell-escape", preamble=r"\usepackage{odfmp}")
    assert log.count("warning: with their labels") == 1 and "too wide" in log


def test_every_format_holds_every_panel():
    write("{template: bare, panels: [{curves: [{y: x, name: one}]}, {curves: [{y: x^2, name: two}]}]}")
    stats = odfmp("--strict", "--stats", "-f", "mp,tikz,poly", "plot.yaml")
    for text in (stats.stdout + stats.stderr, Path("plot.tikz").read_text(), Path("plot.poly").read_text()):
        assert "one" in text and "two" in text
    write("input plot; show round xpart point 1 of panel2curve[1][1]; end.", "use.mp")
    assert ">> 283" in run("mpost", "-interaction=nonstopmode", "use.mp").stdout


@pytest.mark.parametrize("text, message", [
    ("panels:\n- panels: [{}]", "3:3: error: a panel cannot have panels"),
    ("panels:\n- columns: 2", "3:3: error: columns has a meaning only at the top level"),
    ("share: x", "2:1: error: share has a meaning only beside panels"),
    ("panels: []", "2:9: error: panels takes a list of plots"),
    ("panels: [{}]\ncolumns: 1.5", "3:10: error: columns must be a whole number"),
    ("panels:\n- curves: []", "3:3: error: this panel has no curves"),
    ("share: x\npanels:\n- {}\n- xaxis: {scale: log}", "5:3: error: a shared axis has one scale"),
    ("share: y\npanels:\n- yaxis: {range: [0, 1]}\n- yaxis: {range: [0, 2]}",
     "5:3: error: a shared axis has one range"),
    ("share: x\npanels:\n- curves: [{points: [[1, 1]]}]\n- curves: [{points: [[2024-01-01, 1]]}]",
     "4:12: error: curve1 has numbers where curve1 (plot.yaml:5:12) has dates"),
    ("panels:\n- font_size: 8\n- font_size: 9", "4:3: error: all panels have one font_size"),
    ("panels: [" + "{}, " * 201 + "]", "2:1: error: there are more than the limit of 200 panels"),
    ("panels: [" + "{}, " * 90 + "]", "2:1: error: the panels would take 11cm by 667cm"),
    ("panels:\n- {}\n- curves: [nothing(x)]", "4:12: error"),
])
def test_mistakes(text, message):
    assert refusal("curves: [x]\n" + text).startswith("plot.yaml:" + message)
