"""Marks, fills and styles: their geometry against closed forms, and their look in every output."""
import json
import math
import re

import numpy as np
import pytest

import geometry
from support import (TOLERANCE, assert_alike, figure, inked, odfmp, pixels, refusal, run, typeset, values,
                     write)

PT = geometry.BP_PER_PT
DUMP = r"""%@ local function json(v)
%@   if type(v) == "string" then return '"' .. v:gsub("\\", "\\\\") .. '"' end
%@   if type(v) == "number" or type(v) == "boolean" then return tostring(v) end
%@   local parts, list = {}, type(v) ~= "table" or #v > 0 or next(v) == nil
%@   for k, item in (list and ipairs or pairs)(v) do
%@     parts[#parts + 1] = (list and "" or json(k) .. ":") .. json(item)
%@   end
%@   return (list and "[%s]" or "{%s}"):format(table.concat(parts, ","))
%@ end
@{json({ shapes = shapes, notes = notes })}
"""
WINDOW = "xaxis: {range: [0, 10]}\nyaxis: {range: [0, 6]}\n"
FRAMES = {
    "linear": "xaxis: {range: [1, 4]}\nyaxis: {range: [1, 4]}\n",
    "reversed": "xaxis: {range: [4, 1]}\nyaxis: {range: [4, 1]}\n",
    "log": "xaxis: {range: [1, 4], scale: log}\nyaxis: {range: [4, 1], scale: log}\n",
    "polar": "axes: polar\nraxis: {range: [0, 3.5]}\n",
}


def scene(spec, **options):
    """The JSON, with the shapes and notes that a template gets."""
    write(DUMP, "dump.tikz")
    result = figure(spec, **options)
    text = odfmp("-f", "tikz", "-o", "-", write(spec + "\ntemplate: dump.tikz")).stdout
    return {**result, **json.loads(text.splitlines()[-1])}


def shapes(result, about):
    return [shape for shape in result["shapes"] if shape["about"] == about]


def paths(result, about):
    return [np.array(path["points"]) for shape in shapes(result, about) for path in shape["paths"]]


def page(points, result):
    return geometry.to_page(np.array(points, float).reshape(-1, 2), result)


def polygon(path):
    return geometry.path_at(path, np.linspace(0, len(path) // 3, 60 * (len(path) // 3) + 1))


def area(result, index=0):
    """Of a fill whose outlines do not cross themselves, in the plot's units."""
    rings = [values(polygon(path), result).T for path in result["fills"][index]["paths"]]
    return sum(abs(np.sum(x[:-1] * y[1:] - x[1:] * y[:-1])) / 2 for x, y in rings)


def covered(outlines, points):
    inside = np.zeros(len(points), bool)
    for outline in outlines:
        z = polygon(outline) @ [1, 1j] - (points @ [1, 1j])[:, None]
        inside |= np.abs(np.angle(z[:, 1:] / z[:, :-1]).sum(1)) > 1
    return inside


def note(result, text):
    (found,) = [each for each in result["notes"] if text in each["label"]]
    return found


@pytest.mark.parametrize("frame", FRAMES)
def test_all_ink_is_cut_at_the_frame(frame):
    result = scene(FRAMES[frame] + """curves: [{y: x^2/3 + 0.5, name: f, hidden: true}]
fills:
  - {polygon: [[0.1, 0.5], [9, 2], [2, 30]], pattern: crosshatch, outline: true}
  - {rectangle: [[-1, 2], [2, 70]], pattern: dots, outline: true}
  - {yspan: [2, 3], pattern: lines, outline: true}
  - {xspan: [-5, 2]}
  - {riemann: f, domain: [0.5, 6], n: 11, rule: trapezoid}
marks:
  - {segment: [[0.2, 0.3], [50, 60], [2, 0.1]]}
  - {secant: f, at: [1.5, 2.5], domain: [0.01, 100]}
  - {normal: f, at: 2}
  - {brace: [[2, 1.2], [2, 4.3]]}
  - {angle: [[9, 2], [2, 2], [0.1, 3]], radius: 2.2cm, reflex: true}""")
    size = np.array(result["size"])
    for about in ("fill", "pattern", "outline", "segment", "secant", "normal", "brace", "angle"):
        ink = geometry.ink(paths(result, about), 1)
        beyond = (np.hypot(*(ink - size / 2).T) - size[0] / 2 if frame == "polar"
                  else np.maximum(-ink, ink - size).max(1))
        assert beyond.max() < TOLERANCE, about
        assert beyond.max() > -1 or about == "angle", about


@pytest.mark.parametrize("frame", ["linear", "reversed", "log"])
def test_random_polygons_and_their_hatching_cover_what_they_should(frame):
    random = np.random.default_rng(5)
    for _ in range(6):
        corners = random.uniform(0.5, 5.5, (random.integers(4, 8), 2)).round(3)
        result = scene(f"{FRAMES[frame]}fills: [{{polygon: {corners.tolist()}, pattern: lines}}]")
        level = np.log if frame == "log" else np.asarray
        low, high = level(np.transpose([result["xaxis"]["range"], result["yaxis"]["range"]]))
        ring = (level(np.vstack([corners, corners[:1]])) - low) / (high - low) * result["size"]
        truth = np.vstack([np.linspace(a, b, 4)[:3] for a, b in zip(ring, ring[1:])] + [ring[:1]])
        points = random.uniform(0.01, 0.99, (400, 2)) * result["size"]
        edge = geometry.cKDTree(geometry.ink([truth], 0.2))
        points = points[edge.query(points)[0] > 2]
        inside = covered([truth], points)
        assert (covered(result["fills"][0]["paths"], points) == inside).all()
        lines = geometry.cKDTree(geometry.ink(paths(result, "pattern"), 0.1))
        assert ((lines.query(points)[0] < 1.6) == inside).all()


@pytest.mark.parametrize("fill, truth", [
    ("riemann: f, n: 4, domain: [0, 2]", 0.5 * (0 + 0.25 + 1 + 2.25)),
    ("riemann: f, n: 4, domain: [0, 2], rule: right", 0.5 * (0.25 + 1 + 2.25 + 4)),
    ("riemann: f, n: 4, domain: [0, 2], rule: middle", 8 / 3 - 2 * 0.25 / 12),
    ("riemann: f, n: 4, domain: [0, 2], rule: trapezoid", 8 / 3 + 2 * 0.25 / 6),
    ("riemann: 1 + x, n: 2, domain: [1, 3]", 5),
    ("riemann: table, n: 2, rule: right", 2 * 2 + 2 * 3),
    ("riemann: f, n: 3, rule: right", 1 + 4 + 6),
    ("between: [f, 2 - x], domain: [0, 1]", 7 / 6),
    ("between: [4, f], domain: [0, 2]", 16 / 3),
    ("between: [f, g], domain: [0, 1]", 1 / 6),
    ("under: exp(-x)", 1 - math.exp(-10)),
    ("under: x, domain: [0, k], for: {k: 2}", 2),
    ("between: [table, 1]", 4),
    ("between: [side, 7], domain: [1, 2]", 1.5),
    ("rectangle: [[10%, 1], [3, 50%]]", 4),
    ("xspan: [8, 20]", 12),
    ("yspan: [1, 50%]", 20),
    ("polygon: [[-2, 0], [2, 0], [-2, 4]]", 2),
])
def test_areas(fill, truth):
    result = figure(WINDOW + f"""define: {{g(x): x}}
curves:
  - {{y: x^2, name: f, domain: [0, 3]}}
  - {{points: [[0, 1], [4, 3]], name: table}}
  - {{x: 4 + y, name: side}}
fills: [{{{fill}}}]""")
    assert area(result) == pytest.approx(truth, abs=0.012)
    assert len(result["curves"]) == 3


@pytest.mark.parametrize("axes", ["corner", "polar"])
@pytest.mark.parametrize("curve, fill, truth", [
    ("3*cos(t)", "between: [c, 1 + cos(t)], domain: [-pi/3, pi/3]", math.pi),
    ("1 + cos(t)", "under: c", 1.5 * math.pi),
    ("1 + cos(t)", "between: [c, 0]", 1.5 * math.pi),
    ("2", "between: [c, 1]", 3 * math.pi),
    ("t", "under: c, domain: [0, pi]", math.pi ** 3 / 6),
    ("2*sqrt(cos(2*t))", "under: c", 4),
])
def test_polar_areas(axes, curve, fill, truth):
    result = figure(f"axes: {axes}\ncurves: [{{r: {curve}, name: c}}]\nfills: [{{{fill}}}]")
    assert area(result) == pytest.approx(truth, rel=5e-3)


def test_a_ring_has_two_edges_and_no_seam():
    result = scene("axes: none\ncurves: [{r: 2, name: c}]\nfills: [{between: [c, 1], outline: true}]")
    radii = np.hypot(*values(geometry.ink(paths(result, "outline"), 0.5), result).T)
    assert set(radii.round(2)) == {1, 2}


def test_radii_of_opposite_signs_get_a_warning():
    result = figure("curves: [{r: 2*sin(t), name: c}]\nfills: [{between: [c, 1]}]", warns=True)
    assert "negative for t in [3.1" in result["warnings"][0]


@pytest.mark.parametrize("fill, length", [
    ("under: 2, domain: [5, 10]", 2 + 5 + 2), ("under: 2, domain: [5, 11]", 2 + 5),
    ("under: 7, domain: [4, 5]", 12), ("xspan: [1, 2]", 12), ("rectangle: [[8, 4], [10, 6]]", 8)])
def test_an_outline_is_on_the_frame_only_where_the_region_ends_there(fill, length):
    result = scene(WINDOW + f"fills: [{{{fill}, outline: true}}]")
    drawn = sum(np.hypot(*np.diff(values(path, result), axis=0).T).sum() for path in paths(result, "outline"))
    assert drawn == pytest.approx(length, abs=0.01)


def test_a_border_that_is_not_drawn_widens_only_the_other_axis():
    result = figure("curves: [{y: sin(x), name: f}]\nfills: [{between: [f, x^3], domain: [1, 2]}]")
    assert result["xaxis"]["range"] == [-5, 5] and 8 <= result["yaxis"]["range"][1] <= 10


def test_the_window_holds_a_sum_that_goes_beyond_its_curve():
    result = figure("curves: [{y: x^2, name: f, domain: [0, 1]}]\n"
                    "fills: [{riemann: f, domain: [0, 2], n: 2, rule: right}]")
    assert area(result) == pytest.approx(5, abs=0.01)


@pytest.mark.parametrize("last", [2, 3, 4, 5, 6, 7, 9, 12])
def test_a_sequence_has_ticks_only_at_whole_numbers(last):
    ticks = figure(f"curves: [{{sequence: 1/n, domain: [1, {last}]}}]")["xaxis"]["ticks"]
    assert len(ticks) > 1 and all(tick["at"] % 1 == 0 for tick in ticks)


def test_a_hidden_curve_has_no_ink_no_entry_and_no_colour():
    result = scene("curves: [{y: x, name: h, hidden: true, label: H, marker: dot}, {y: -x, name: s}]\n"
                   "marks: [{intersections: [h, s]}]")
    assert result["curves"][0]["paths"] == [] and not shapes(result, "h") and result["legend"] == "none"
    assert shapes(result, "s")[0]["color"] == shapes(scene("curves: [-x]"), "curve1")[0]["color"]
    assert result["marks"][0]["points"] == [[0, 0]]


@pytest.mark.parametrize("mark, slope, ends", [
    ("secant: f, at: [1, 2], domain: [0.8, 2.5]", 3, [[0.8, 0.4], [2.5, 5.5]]),
    ("normal: f, at: 1, domain: [0, 50%]", -0.5, [[0, 1.5], [3, 0]]),
    ("tangent: f, at: 20%, domain: [3, 1.5]", 4, [[1.5, 2], [2.5, 6]]),
    ("normal: g, at: 5, domain: [1, 2]", None, [[5, 1], [5, 2]]),
    ("vline: 50%, domain: [1, 2]", None, [[5, 1], [5, 2]]),
    ("hline: 3, domain: [-4, 2]", None, [[0, 3], [2, 3]]),
])
def test_lines(mark, slope, ends):
    result = scene(WINDOW + f"curves: [{{y: x^2, name: f}}, {{y: (x - 5)^2, name: g}}]\nmarks: [{{{mark}}}]")
    (line,) = paths(result, mark.split(":")[0])
    assert np.allclose(values(line[[0, -1]], result), ends, atol=1e-3)
    assert result["marks"][0].get("slope") == pytest.approx(slope)


def test_a_vector_ends_at_its_point_and_has_no_head_where_it_is_cut():
    result = scene(WINDOW + "marks: [{segment: [[1, 1], [4*k, 3]], arrow: end, for: {k: [1, 3]}, "
                   "label: 'v${k}'}]")
    (head,) = paths(result, "arrowheads")
    assert np.allclose(head[0], page([4, 3], result), atol=0.01)
    assert [mark["points"] for mark in result["marks"]] == [[[1, 1], [4, 3]], [[1, 1], [12, 3]]]
    assert math.dist(note(result, "v1")["at"], page([2.5, 2], result)[0]) < 6


@pytest.mark.parametrize("domain, way", [("[0, pi]", -1), ("[pi, 0]", 1)])
def test_a_head_in_the_middle_follows_the_parameter(domain, way):
    result = scene(f"curves: [{{x: cos(t), y: sin(t), domain: {domain}, arrow: middle}}]")
    (head,) = paths(result, "arrowheads")
    top = page([0, 1], result)[0]
    assert np.allclose((head[0] + (head[3] + head[9]) / 2) / 2, top, atol=0.3)
    assert np.sign(head[0][0] - top[0]) == way


@pytest.mark.parametrize("axes, feet", [
    ("axes: box\nyaxis: {range: [-2, 6]}", [[2, -2], [-1, 4]]),
    ("axes: origin\nyaxis: {range: [-2, 6]}", [[2, 0], [0, 4]]),
    ("yaxis: {range: [10, 1], scale: log}", [[2, 10], [-1, 4]]),
])
def test_a_drop_reaches_the_axes_and_names_its_feet(axes, feet):
    result = scene(f"{axes}\nxaxis: {{range: [-1, 3]}}\ncurves: [{{y: x^2, name: f}}]\n"
                   "marks: [{drop: f, at: 2, label: [$a$, 'b = ${y}']}]")
    assert np.allclose([line[0] for line in paths(result, "drop")], page(feet, result), atol=0.01)
    for axis, at, label in (("xaxis", 2, "$a$"), ("yaxis", 4, "b = 4")):
        shown = [tick for tick in result[axis]["ticks"] if tick["at"] == at and not tick.get("hidden")]
        assert [tick["label"] for tick in shown] == [label]


def test_a_drop_on_the_second_axis_goes_right():
    result = scene(WINDOW + "y2axis: {range: [0, 100]}\nmarks: [{drop: [2, 50], axis: y2, to: y, label: B}]")
    (line,) = paths(result, "drop")
    assert np.allclose(line[[0, -1]], page([[10, 3], [2, 3]], result), atol=0.01)
    assert note(result, "B")["at"][0] > result["size"][0]


@pytest.mark.parametrize("points, left", [("[2, 2], [6, 2]", [0, 1]), ("[6, 2], [2, 2]", [0, -1]),
                                          ("[2, 1], [2, 5]", [-1, 0])])
def test_a_brace_lies_on_the_left_with_its_label_beyond(points, left):
    result = scene(WINDOW + f"marks: [{{brace: [{points}], label: L}}]")
    ends = page(json.loads(f"[{points}]"), result)
    ink = geometry.ink(paths(result, "brace"), 0.05) - ends.mean(0)
    out, along = ink @ left, ink @ np.abs(left[::-1])
    assert out.min() > 0 and abs(along[out.argmax()]) < 0.05
    assert np.ptp(along) == pytest.approx(math.dist(*ends), abs=0.01)
    assert (note(result, "L")["at"] - ends.mean(0)) @ left > out.max()


@pytest.mark.parametrize("points, more, degrees", [
    ("[7, 3], [5, 3], [6, 4]", "", 45), ("[6, 4], [5, 3], [7, 3]", "", -45),
    ("[7, 3], [5, 3], [5, 4]", ", reflex: true", -270), ("[7, 3], [5, 3], [1, 3]", "", 180)])
def test_arcs(points, more, degrees):
    result = scene(WINDOW + f"marks: [{{angle: [{points}], radius: 20bp{more}}}]")
    z = (polygon(paths(result, "angle")[0]) - page([5, 3], result)) @ [1, 1j]
    assert np.allclose(abs(z), 20, atol=0.01)
    assert np.angle(z[1:] / z[:-1], deg=True).sum() == pytest.approx(degrees, abs=0.01)


def test_a_right_angle_is_one_in_the_plot_s_units():
    spec = "xaxis: {range: [0, 10]}\nyaxis: {range: [0, 3]}\nmarks: [{angle: [[6, 2], [5, 1], [%s, 2]]}]"
    result = scene(spec % 4)
    a, corner, b = values(paths(result, "angle")[0][::3], result) - [5, 1]
    assert np.allclose(a + b, corner) and a @ b == pytest.approx(0, abs=1e-6)
    z = (polygon(paths(scene(spec % 1), "angle")[0]) - page([5, 1], result)) @ [1, 1j]  # right on the page
    assert np.ptp(abs(z)) < 0.01


@pytest.mark.parametrize("frame", ["linear", "reversed", "log"])
def test_sloped_text_follows_the_curve_on_the_page(frame):
    result = scene(FRAMES[frame] + "curves: [{y: x^2/2, name: f}]\nmarks: [{text: T, along: f, at: 2}]")
    dx, dy = np.diff(page([[x, x * x / 2] for x in (1.9999, 2.0001)], result), axis=0)[0]
    assert note(result, "T")["angle"] == pytest.approx(math.degrees(math.atan(dy / dx)), abs=0.01)


@pytest.mark.parametrize("place", ["", ", at: [8, 5]", ", at: bottom-right"])
def test_a_leader_points_at_its_target(place):
    result = scene(WINDOW + f"curves: [x]\nmarks: [{{text: look, to: [3, 3]{place}}}]")
    (shaft,), (head,) = paths(result, "leader"), paths(result, "arrowheads")
    target = page([3, 3], result)[0]
    assert math.dist(head[0], target) < 3 and math.dist(shaft[0], note(result, "look")["at"]) < 3
    aim, way = ([target, shaft[-1]] - shaft[0]) @ [1, 1j]
    assert np.angle(aim / way) == pytest.approx(0, abs=1e-3)


@pytest.mark.parametrize("frame", ["linear", "reversed", "log"])
def test_shares_and_sides_count_on_the_page(frame):
    result = scene(FRAMES[frame] + "marks: [{text: A, at: [25%, 80%]}, {text: B, at: above right}]")
    assert np.allclose(note(result, "A")["at"], np.multiply(result["size"], [0.25, 0.8]), atol=0.01)
    assert note(result, "B")["align"] == [1, 1]
    assert all(2 < gap < 10 for gap in np.subtract(result["size"], note(result, "B")["at"]))


def test_a_sequence_has_a_marker_at_each_whole_number():
    result = scene("curves: [{sequence: 1/(n - 3), domain: [0.5, 6]}]")
    truth = [[n, 1 / (n - 3)] for n in (1, 2, 4, 5, 6)]
    assert np.allclose(values(shapes(result, "markers")[0]["at"], result), truth, atol=1e-3)
    assert not result["curves"][0]["paths"]
    assert figure("curves: [{sequence: 1/(n - 3), domain: [0, 6], draw: line}]")["curves"][0]["strokes"] == 2


@pytest.mark.parametrize("count", [4, 8])
@pytest.mark.parametrize("log", [False, True])
def test_a_smooth_loop_through_points_of_a_circle_is_that_circle(count, log):
    z = np.exp(2j * np.pi * (np.arange(count + 1) % count + 0.5) / count)
    level, back = (np.log, np.exp) if log else (np.asarray, np.asarray)
    result = figure({"yaxis": {"scale": "log" if log else "linear"},
                     "curves": [{"points": np.c_[z.real, back(z.imag)].tolist(), "draw": "smooth",
                                 "name": "c"}],
                     "marks": [{"extrema": "c"}]})
    (path,) = result["curves"][0]["paths"]
    t = np.linspace(0, 2 * np.pi, 40000)
    truth = page(np.c_[np.cos(t), back(np.sin(t))], result)
    assert geometry.distance(geometry.ink([path], 0.02), truth, result["size"]) < 1.5 * TOLERANCE
    assert sorted(level([y for _, y in result["marks"][0]["points"]])) == pytest.approx([-1, 1], abs=1e-3)


def test_styles():
    result = scene("""define: {thin: 3}
grid: {color: red, dash: dashed, width: ultra thin, minor: true}
xaxis: {arrows: both, tick_labels: false}
curves:
  - {y: x, name: a, width: very thick, opacity: 0.5}
  - {y: -x, name: b, width: thin}
  - {y: 1, name: c, color: none}
marks: [{point: [1, 2], marker_size: 6pt}]""")
    assert shapes(result, "a")[0]["width"] == pytest.approx(1.2 * PT)
    assert shapes(result, "a")[0]["opacity"] == 0.5
    assert shapes(result, "b")[0]["width"] == pytest.approx(3 * PT) and not shapes(result, "c")
    (grid,) = shapes(result, "grid")
    assert grid["color"] == [1, 0, 0] and grid["dash"] and grid["width"] == pytest.approx(0.1 * PT)
    assert shapes(result, "minor grid") and shapes(result, "markers")[0]["width"] == pytest.approx(6 * PT)
    assert len(paths(result, "arrowheads")) == 2
    assert result["xaxis"]["ticks"] and all(tick["hidden"] for tick in result["xaxis"]["ticks"])


@pytest.mark.parametrize("shape, corners", [("square", 4), ("triangle", 3), ("diamond", 4), ("pentagon", 5),
                                            ("star", 10)])
def test_open_markers_have_the_shape_of_closed_ones_on_a_white_ground(shape, corners):
    result = scene(WINDOW + f"marks: [{{point: [1, 1], marker: {shape}}}, "
                   f"{{point: [2, 1], marker: open-{shape}}}]")
    closed, ground, edge = shapes(result, "markers")
    assert closed["paths"] == ground["paths"] == edge["paths"]
    assert len(edge["paths"][0]["points"]) == 3 * corners + 1
    assert closed["filled"] and ground["ground"] and not edge["filled"]


EVERYTHING = WINDOW + r"""axes: box
curves: [{y: 3 + sin(x), name: f, width: 3pt, opacity: 0.5, marker: open-star}]
fills:
  - {under: f, domain: [0, 2], pattern: lines, outline: true}
  - {rectangle: [[3, 0.5], [5, 1.5]], pattern: dots, color: black}
marks:
  - {text: turned, at: [8, 1], rotate: -120, box: true, color: red}
  - {text: upright, at: [6, 0.2], rotate: 90, anchor: top}
  - {text: sloped, along: f, at: 6.3, anchor: top}
  - {text: hides, along: f, at: 9.2, anchor: center}
  - {text: 'two\\lines', at: top-left, box: true, to: [4, 4]}
  - {brace: [[6, 5], [9, 5]], label: $b$}"""


def test_mpost_draws_what_the_direct_writers_do():
    odfmp("-f", "mp,pdf", write(EVERYTHING))
    run("mpost", "plot.mp")
    assert_alike(pixels("plot.svg"), pixels("plot.pdf"))


@pytest.mark.parametrize("engine", ["pdflatex", "lualatex"])
@pytest.mark.parametrize("ending", ["tex", "tikz"])
def test_a_document_draws_what_the_direct_writers_do(engine, ending):
    odfmp("-f", f"{ending},pdf", write(EVERYTHING + "\ntemplate: styled" * (ending == "tikz")))
    body = r"\input plot.tex" if ending == "tex" else r"\begin{tikzpicture}\input plot.tikz \end{tikzpicture}"
    typeset(body, engine, preamble=r"\usepackage{tikz}")
    assert_alike(pixels("doc.pdf"), pixels("plot.pdf"), 4)


@pytest.mark.parametrize("ending", ["svg", "pdf", "png", "tex", "mp"])
def test_a_pale_stroke_lets_another_show_through(ending):
    odfmp("-f", ending, write(WINDOW + "axes: none\ncurves:\n- {y: 3, color: red, width: 20}\n"
                              "- {x: 5, color: blue, width: 20, opacity: 0.5}"))
    if ending == "tex":
        typeset(r"\input plot.tex")
    elif ending == "mp":
        run("mpost", "plot.mp")
    image = inked(pixels({"tex": "doc.pdf", "mp": "plot.svg"}.get(ending, f"plot.{ending}")))
    assert np.allclose(image[image.shape[0] // 2, image.shape[1] // 2], [0.5, 0, 0.5], atol=0.03)


def test_a_turned_label_counts_for_the_size_of_the_box():
    heights = []
    for angle in (0, 90):
        mark = {"text": r"\rule{100pt}{1pt}", "at": [5, 6], "rotate": angle}
        odfmp("-f", "tex", write(WINDOW + f"marks: [{json.dumps(mark)}]"))
        log = typeset(r"\setbox0\hbox{\input plot.tex }\typeout{HEIGHT \the\ht0}x")
        heights.append(float(re.search(r"HEIGHT ([\d.]+)", log)[1]))
    assert 44 < heights[1] - heights[0] < 50


@pytest.mark.parametrize("line, cause", [
    ("marks: [{segment: [[0, 0]]}]", "two or more points"),
    ("marks: [{segment: [[1, 1], [1e30, 2]]}]", "too far outside"),
    ("marks: [{drop: f}]", "needs at:"),
    ("marks: [{drop: f, at: 99}]", "not drawn at 99"),
    ("marks: [{drop: [1, 1], to: x, label: [a, b]}]", "one foot"),
    ("marks: [{point: [1, 1], label: [a, b]}]", "only a drop"),
    ("marks: [{point: [1, 1], domain: [0, 1]}]", "only with vline, hline, tangent, normal or secant"),
    ("marks: [{text: a}]", "needs at:"),
    ("marks: [{text: a, to: x}]", "to: [x, y]"),
    ("marks: [{text: a, along: f, at: [1, 2]}]", "one number"),
    ("marks: [{text: a, along: c, at: 20%}]", "not a graph"),
    ("marks: [{secant: f, at: [1, 1]}]", "two different points"),
    ("marks: [{secant: f, at: 1}]", "at: [a, b]"),
    ("marks: [{brace: [[1, 1], [1, 1]]}]", "two different points"),
    ("marks: [{angle: [[1, 1], [1, 1], [2, 2]]}]", "must differ"),
    ("marks: [{vline: 1, domain: [2, 2]}]", "are equal"),
    ("marks: [{point: [1, 1], marker_size: -1}]", "marker_size must lie"),
    ("marks: [{point: [1, 1], opacity: 2}]", "between 0 and 1"),
    ("marks: [{vline: k, for: {k: {from: 1, to: 2000}}}]", "limit"),
    ("fills: [{under: ff}]", "did you mean f?"),
    ("fills: [{under: x + k}]", "undefined name"),
    ("fills: [{riemann: f, n: 2.5}]", "whole number"),
    ("fills: [{riemann: 1/x, domain: [0, 1]}]", "needs 1/x at 0"),
    ("fills: [{riemann: c}]", "not a graph"),
    ("fills: [{between: [c, f]}]", "f is not a polar curve"),
    ("fills: [{under: f, rule: left}]", "only with riemann"),
    ("fills: [{xspan: [0, 1], pattern: line}]", "did you mean lines?"),
])
def test_mistakes_get_their_line_and_cause(line, cause):
    message = refusal(f"curves: [{{y: x, name: f}}, {{r: 1, name: c}}]\n{line}\nxaxis: {{range: [0, 5]}}")
    assert re.match(r"plot.yaml:2:\d+: error", message) and cause in message


@pytest.mark.parametrize("spec, cause", [
    ("curves: [{sequence: 1/n}]", "needs the key domain"),
    ("curves: [{sequence: 1/n, domain: [0.2, 0.8]}]", "no whole number"),
    ("curves: [{sequence: 1/n, domain: [1, 1e12]}]", "limit"),
    ("curves: [{sequence: n, domain: [1, 5], for: {n: [1, 2]}}]", "another name"),
    ("{curves: [{y: x, name: my curve}], fills: [{under: my curv}]}", "did you mean my curve?"),
    ("marks: [{point: [1, 1]}]", "each axis needs its range"),
    ("{curves: [x], yaxis: {scale: log}, marks: [{segment: [[1, 1], [2, -1]]}]}", "no place for -1"),
])
def test_other_mistakes(spec, cause):
    assert cause in refusal(spec)


@pytest.mark.parametrize("item", ["marks: [{segment: [[-2, 1], [1, 9]]}]", "marks: [{text: a, to: [11, 1]}]",
                                  "marks: [{brace: [[11, 1], [12, 1]]}]", "fills: [{xspan: [11, 12]}]",
                                  "fills: [{polygon: [[-9, 1], [1, 20], [-9, 20]]}]"])
def test_what_lies_outside_the_window_gets_a_warning(item):
    assert "outside the window" in figure(WINDOW + item, warns=True)["warnings"][0]


@pytest.mark.parametrize("pattern, count", [("lines", 8), ("dots", 5), ("crosshatch", 4)])
def test_fills_with_different_labels_are_hatched_differently(pattern, count):
    result = scene(f"{WINDOW}legend: below\nfills: [{{xspan: [1, 3], pattern: {pattern}, label: 'k${{k}}',"
                   f" for: {{k: {list(range(count))}}}}}]")
    assert len({json.dumps(shape["paths"]) for shape in shapes(result, "pattern")}) == count


def test_a_label_keeps_its_hatching_in_all_panels():
    gain, loss = ({"xspan": [k, k + 1], "pattern": "lines", "label": name}
                  for k, name in enumerate(["gain", "loss"]))
    panels = [{"fills": [gain, loss]}, {"fills": [loss]}]
    result = figure({"legend": "below", "curves": ["x"], "panels": panels})
    assert result["figure"]["entries"] == ["gain", "loss"]


def test_a_sequence_with_x_is_a_list_of_points():
    result = scene("curves: [{sequence: (-0.8)^n/(n - 2), x: -4.5*0.5^n, domain: [0, 4]}]")
    truth = [[-4.5 * 0.5**n, (-0.8)**n / (n - 2)] for n in (0, 1, 3, 4)]
    assert np.allclose(values(shapes(result, "markers")[0]["at"], result), truth, atol=1e-3)


@pytest.mark.parametrize("style, count", [("color: gray", 1), ("width: 1pt", 2)])
def test_entries_that_look_alike_are_listed_once(style, count):
    spec = write(f"curves: [{{y: s*x, for: {{s: [1, -1]}}, {style}, label: envelope}}]")
    assert odfmp("-f", "tex", "-o", "-", spec).stdout.count("envelope") == count


def test_a_share_of_a_huge_range_is_not_taken_for_rounding():
    result = figure("yaxis: {range: [0, 4e13]}\ncurves: [1e12*x]\nmarks: [{point: [1, 5%]}]")
    assert np.allclose(result["marks"][0]["points"], [[1, 2e12]])
