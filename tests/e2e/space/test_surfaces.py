"""The kinds of surface, curve and mark in space, their ranges and axes, and what is refused."""
import json
import re

import numpy as np
import pytest
from scipy.integrate import solve_ivp

import geometry
from rays import FLAT, ZOOM, cube, project, rendered
from support import TOLERANCE, figure, odfmp, refusal, write
from test_annotations import paths as paths_about, scene

T = np.linspace(0, 1, 20001)


def ranges(result):
    return np.array([result[axis + "axis"]["range"] for axis in "xyz"])


def strays(paths, *lines, result):
    """The farthest that the paths lie from the lines, and the lines from them, in tolerances."""
    truth = np.vstack([project(np.stack(np.broadcast_arrays(*line), 1), result) for line in lines])
    drawn = geometry.ink(paths, TOLERANCE / 8)
    return max(geometry.farthest(drawn, truth), geometry.farthest(truth, drawn)) / TOLERANCE


def outline_of(surface, view=(35, 70)):
    result = figure(cube([surface], view))
    return result["surfaces"][0]["outline"], result


def test_the_edge_of_a_domain_is_smooth():
    paths, result = outline_of({"z": "x*y/2", "where": "x^2 + y^2 < 0.81"})
    x, y = 0.9 * np.cos(2 * np.pi * T), 0.9 * np.sin(2 * np.pi * T)
    assert strays(paths, (x, y, x * y / 2), result=result) < 1
    assert sum(len(path) // 3 for path in paths) <= 8


def test_a_jump_leaves_a_gap_and_a_crease_gets_a_line():
    s = 2 * T - 1
    paths, result = outline_of({"z": "x < 0.3 and 0.3 or 0"}, (0, 50))
    back, front = -1 + 1.3 * T, 0.3 + 0.7 * T
    assert strays(paths, (-1, s, 0.3), (0.3, s, 0.3), (0.3, s, 0), (1, s, 0), (back, -1, 0.3), (back, 1, 0.3),
                  (front, -1, 0), (front, 1, 0), result=result) < 1
    paths, result = outline_of({"z": "abs(y - 0.3)/2"})
    z = np.abs(s - 0.3) / 2
    assert strays(paths, (s, 0.3, 0), (s, -1, 0.65), (s, 1, 0.35), (-1, s, z), (1, s, z), result=result) < 1


@pytest.mark.parametrize("end", [1.999, 2])
def test_steps_are_bare_tiles(end):
    result = figure({"view": {"azimuth": 215, "elevation": 30},
                     "surfaces": [{"z": "floor(x) + floor(y)", "domain": [[-1, end], [-1, end]]}]})
    s = T[::5]
    rims = [np.stack(np.broadcast_arrays(i + a, k + b, i + k), 1) for i in (-1, 0, 1) for k in (-1, 0, 1)
            for a, b in [(s, 0), (s, 1), (0, s), (1, s)]]
    drawn = geometry.ink(result["surfaces"][0]["outline"], 0.1)
    assert geometry.farthest(drawn, project(np.vstack(rims), result)) < 0.2


def test_a_thin_ridge_has_no_scratches():
    result = figure({"surfaces": [{"z": "x^2*y/(x^4 + y^2)", "domain": [[-1, 1], [-1, 1]]}]})
    drawn = geometry.ink(result["surfaces"][0]["outline"], 0.05)
    x = (2 * T - 1) / 10
    for z in (-0.5, 0.5):
        off = np.abs(drawn - project([0, 0, z], result))
        beside = drawn[(off[:, 0] > 0.3) & (off[:, 0] < 3) & (off[:, 1] < 8)]
        assert geometry.farthest(beside, project(np.stack([x, 2 * z * x * x, z + 0 * x], 1), result)) < 1


def test_a_needle_is_not_missed():
    result = figure({"surfaces": [{"z": "exp(-1e5*((x - 1.234)^2 + (y + 0.77)^2))"}]})
    assert ranges(result)[2].tolist() == [0, 1]
    drawn = geometry.ink(result["surfaces"][0]["outline"], 0.02)
    assert geometry.farthest(project([[1.234, -0.77, 1]], result), drawn) < 1


@pytest.mark.parametrize("surface, height", [
    ({"z": 0, "where": "(x - 0.33)^2 + (y - 0.27)^2 > 1e-4"}, 0),
    ({"z": 0, "where": "(x - 0.33)^2 + (y - 0.27)^2 < 1e-4"}, 0),
    ({"z": "(x - 0.33)^2 + (y - 0.27)^2 < 1e-4 and 0.5 or 0"}, 0.5)])
def test_a_small_hole_island_or_step_is_not_missed(surface, height):
    paths, result = outline_of(surface)
    rim = np.stack([0.33 + 0.01 * np.cos(7 * T), 0.27 + 0.01 * np.sin(7 * T), height + 0 * T], 1)
    assert geometry.farthest(project(rim, result), geometry.ink(paths, 0.01)) < TOLERANCE


def test_an_implicit_surface_ends_smoothly_where_its_formula_does():
    paths, result = outline_of({"implicit": "z = sqrt(0.64 - x^2 - y^2)^3/2"})
    assert strays(paths, (0.8 * np.cos(7 * T), 0.8 * np.sin(7 * T), 0), result=result) < 1


def test_where_limits_an_implicit_surface():
    paths, result = outline_of({"implicit": "z = x/4", "where": "x^2 + y^2 < 0.64"})
    assert strays(paths, (0.8 * np.cos(7 * T), 0.8 * np.sin(7 * T), 0.2 * np.cos(7 * T)), result=result) < 1


def test_the_crease_of_an_implicit_surface_has_a_line():
    paths, result = outline_of({"implicit": "z = 0.5 - abs(x)"})
    ridge = project(np.stack([0 * T, 2 * T - 1, 0.5 + 0 * T], 1), result)
    assert geometry.farthest(ridge, geometry.ink(paths, 0.02)) < TOLERANCE


def test_a_concave_polygon():
    corners = np.array([[-1, -1, 0], [1, -1, 0], [1, 1, 0], [0, -0.5, 0], [-1, 1, 0]])
    paths, result = outline_of({"polygon": corners.tolist()})
    sides = [(a + T[:, None] * (b - a)).T for a, b in zip(corners, np.roll(corners, 1, 0))]
    assert strays(paths, *sides, result=result) < 1


@pytest.mark.parametrize("surface, held, most", [
    ({"z": "x^2 - y^2"}, [[-5, 5], [-5, 5], [-25, 25]], 1.3),
    ({"z": "x + y", "domain": [[0, 1], [2, 4]]}, [[0, 1], [2, 4], [2, 5]], 1.1),
    ({"z": "sqrt(4 - x^2 - y^2)"}, [[-2, 2], [-2, 2], [0, 2]], 1.1),
    ({"z": "x", "where": "abs(x - 10) + abs(y) < 2"}, [[8, 12], [-2, 2], [8, 12]], 1.3),
    ({"implicit": "(x - 20)^2 + y^2 + z^2/4 = 9"}, [[17, 23], [-3, 3], [-6, 6]], 1.4),
    ({"implicit": "x^2 + y^2 = 1"}, [[-1, 1], [-1, 1], [-5, 5]], 1.3),
    ({"implicit": "x^2 + y^2 - z^2 = 1"}, [[-5, 5]] * 3, 1.3),
    ({"implicit": "z^2 - x^2 - y^2 = 100"}, [[-10, 10], [-10, 10], [-15, 15]], 5),
    ({"implicit": "sqrt(x) + sqrt(y) + sqrt(z) = 1"}, [[0, 0.99]] * 3, 1.3),
    ({"revolve": "z^2", "about": "z", "domain": [1, 2]}, [[-4, 4], [-4, 4], [1, 2]], 1.1),
    ({"z": "1/(x^2 + y^2)"}, [[-5, 5], [-5, 5], [0.03, 0.5]], 20)])
def test_automatic_ranges(surface, held, most):
    found, held = ranges(figure({"surfaces": [surface]})), np.array(held)
    assert (found[:, 0] <= held[:, 0] + 1e-6).all() and (found[:, 1] >= held[:, 1] - 1e-6).all()
    assert (np.diff(found) <= most * np.diff(held)).all()


@pytest.mark.parametrize("spec, halves", [
    ({"surfaces": [{"implicit": "max(x^2 + z^2, y^2 + z^2) = 1"}]}, [1, 1, 1]),
    ({"surfaces": [{"implicit": "max(x^2 + y^2, z^2) = 4"}]}, [2, 2, 2]),
    ({"curves": [{"x": "2*cos(t)", "y": "3*sin(t)", "z": "sin(2*t)"}], "marks": [{"point": [2, 0, 0]}]},
     [2, 3, 1])])
def test_what_is_symmetric_gets_symmetric_ranges(spec, halves):
    assert ranges(figure(spec)).tolist() == [[-half, half] for half in halves]


@pytest.mark.parametrize("points", [[[1, 2, 2]], [[1, 1, 2], [0, 0, 0]]])
def test_marks_do_not_shrink_a_graph(points):
    result = figure({"surfaces": [{"z": "x + y"}], "marks": [{"point": point} for point in points]})
    assert ranges(result)[:2].tolist() == [[-5, 5], [-5, 5]]


def test_a_part_below_zero_on_a_logarithmic_axis_is_named():
    spec = {"zaxis": {"scale": "log"}, "size": ["3cm", "3cm"]}
    result = figure({**spec, "surfaces": [{"z": "x"}]}, warns=True)
    assert "below zero, which the logarithmic z axis" in result["warnings"][0]
    figure({**spec, "surfaces": [{"z": "x", "where": "x > 0"}]})


@pytest.mark.parametrize("z, noted", [("1 + x/2 + y/3", True), ("1 - x/2 + y/3", False)])
def test_a_plane_seen_edge_on_gets_a_note(z, noted):
    assert ("edge on" in odfmp("-f", "json", write({"surfaces": [{"z": z}]}, "plot.yaml")).stderr) == noted


def labelled_ticks(result, axis):
    return [tick["at"] for tick in result[axis + "axis"]["ticks"] if not tick.get("hidden")]


def test_an_axis_keeps_its_numbers_within_a_translucent_surface():
    result = figure({"axes": "origin",
                     "surfaces": [{"revolve": "sqrt(x)", "domain": [0, 4], "opacity": 0.5}]})
    assert len(labelled_ticks(result, "x")) >= 3


def test_both_axes_are_labelled_at_a_corner_seen_from_above():
    result = figure({"view": {"azimuth": -90, "elevation": 90},
                     "surfaces": [{"z": "x", "domain": [[-2, 2], [-2, 2]]}]})
    assert labelled_ticks(result, "x") == labelled_ticks(result, "y") == [-2, -1, 0, 1, 2]


@pytest.mark.parametrize("view", [(35, 25), (-55, 25), (120, 40), (200, -30), (20, 10)])
def test_labels_that_meet_at_a_corner_are_all_kept(view):
    result = figure({"view": {"azimuth": view[0], "elevation": view[1]}, "surfaces": [{"z": "x"}],
                     **{axis + "axis": {"range": [-2, 2], "ticks": [-2, 2]} for axis in "xyz"}})
    assert [labelled_ticks(result, axis) for axis in "xyz"] == [[-2, 2]] * 3


def scene_of(spec):
    return scene("\n".join(f"{key}: {json.dumps(value)}" for key, value in spec.items()))


def test_labels_at_the_front_corner_stand_apart():
    result = scene_of({"surfaces": [{"z": "x"}],
                       **{axis + "axis": {"range": [0, 2], "ticks": [2]} for axis in "xyz"}})
    left, right = sorted(note["at"][0] for note in result["notes"])[1:]
    assert right - left > 15


def test_the_name_of_an_axis_stays_at_its_arrow():
    result = scene_of({"axes": "origin", "xaxis": {"range": [-3, 3]}, "yaxis": {"range": [-3, 3]},
                       "zaxis": {"label": "$z$", "range": [-2, 2]},
                       "surfaces": [{"implicit": "x^2 + y^2 - z^2 = 1"}]})
    (name,) = [note["at"] for note in result["notes"] if note["label"] == "$z$"]
    tip = project([0, 0, 2], result) + [0, 16]
    assert np.linalg.norm(name - tip) < 7


def test_the_label_of_a_crowded_arrow_moves_along_it():
    foot, name = ["cos(1.2)", "sin(1.2)", 0.3], r"$\mathbf N$"
    result = scene_of({"axes": "origin",
                       "curves": [{"x": "cos(t)", "y": "sin(t)", "z": "t/4", "domain": [0, "4*pi"]}],
                       "marks": [{"segment": [foot, [0, 0, 0.3]], "arrow": "end", "label": name},
                                 {"segment": [foot, [-0.54, 1.28, 0.54]], "arrow": "end"}, {"point": foot},
                                 {"segment": [foot, [0.59, 0.84, 1.27]], "arrow": "end"}]})
    (label,) = [note["at"] for note in result["notes"] if note["label"] == name]
    shaft = project(np.outer(T, [np.cos(1.2), np.sin(1.2), 0]) + [0, 0, 0.3], result)
    assert geometry.farthest(np.array([label]), shaft) < 12 and not paths_about(result, "leader")


@pytest.mark.parametrize("mark", [
    {"point": [0, 0, -0.5], "marker_size": "5bp"},
    {"segment": [[0, 0, -0.5], [0, 0.1, -0.5]], "arrow": "end", "width": "1bp"}])
def test_a_hidden_dot_or_head_shows_on_a_dark_surface(mark):
    picture, _ = rendered(cube([{"z": "0", "color": "#808080", **FLAT}], (0, 80), marks=[mark]))
    assert (picture[..., 0] < 0.25).sum() > 8 * ZOOM**2


def test_a_hidden_drop_line_is_dashed():
    def patterns(opacity):
        spec = {"surfaces": [{"z": "-x^2 - y^2", "name": "f", "opacity": opacity}], "size": ["4cm", "4cm"],
                "marks": [{"drop": "f", "at": [0.5, 1]}]}
        return set(re.findall(r"dasharray[=:]\W*([\d. ,]+)",
                              odfmp("-f", "svg", "-o", "-", write(spec, "plot.yaml")).stdout))
    assert patterns(1) == patterns(0.5) != set()


def test_a_system_in_space():
    curve = {"ode": {"a": "10*(b - a)", "b": "a*(28 - c) - b", "c": "a*b - 8*c/3"},
             "start": {"a": 1, "b": 1, "c": 20},
             "x": "a", "y": "b", "z": "c", "domain": [0, 2]}
    result = figure({"curves": [curve]})
    truth = solve_ivp(lambda t,
                      p: [10 * (p[1] - p[0]), p[0] * (28 - p[2]) - p[1], p[0] * p[1] - 8 * p[2] / 3], [0, 2],
                      [1, 1, 20], "DOP853", np.linspace(0, 2, 200001), rtol=1e-11, atol=1e-11)
    assert strays(result["curves"][0]["paths"], truth.y, result=result) < 1.02


def test_curves_and_contours_lie_on_a_graph():
    result = figure(cube([{"z": "(x^2 + y^2)/2", "name": "bowl"}], (20, 70), curves=[
        {"along": "bowl", "y": "x/2"}, {"along": "bowl", "contours": "x^2 + y^2", "levels": [0.25]},
        {"at": 0.9, "implicit": "x^2 + y^2 = 0.25"}]))
    s, x, y = 2 * T - 1, np.cos(2 * np.pi * T) / 2, np.sin(2 * np.pi * T) / 2
    for curve, line in zip(result["curves"], [(s, s / 2, 0.625 * s * s), (x, y, 0.125), (x, y, 0.9)]):
        assert strays(curve["paths"], line, result=result) < 1


def test_a_table_is_a_surface_or_a_curve():
    write("a,b,c\n" + "".join(f"{a},{b},{a + 2 * b}\n" for a in (0, 1, 3) for b in (0, 2)), "t.csv")
    table = {"data": "t.csv", "x": "a", "y": "b", "z": "c"}
    result = figure({"surfaces": [table], "view": {"elevation": 80}})
    assert strays(result["surfaces"][0]["outline"], (3 * T, 0, 3 * T), (3 * T, 2, 3 * T + 4),
                  (0, 2 * T, 4 * T),
                  (3, 2 * T, 3 + 4 * T), result=result) < 1
    result = figure({"curves": [table]})
    assert np.allclose(np.array(result["curves"][0]["paths"][0])[::3],
                       project([[a, b, a + 2 * b] for a in (0, 1, 3) for b in (0, 2)], result), atol=0.01)


def test_a_logarithmic_axis():
    result = figure({"zaxis": {"scale": "log"},
                     "curves": [{"x": "t", "y": "t", "z": "10^t", "domain": [0, 3]}]})
    assert result["curves"][0]["segments"] == 1
    assert strays(result["curves"][0]["paths"], (3 * T, 3 * T, 3 * T), result=result) < 1


def test_marks_and_colours_are_reported():
    result = figure({"surfaces": [{"z": "x*y", "name": "f", "levels": [-5, 5]}], "marks": [
        {kind: "f", "at": [1, 2]}
        for kind in ("drop", "tangent", "normal")] + [{"text": "A", "at": ["10%", "90%"]}]})
    assert [mark["points"] for mark in result["marks"][:3]] == [[[1, 2, 2]]] * 3
    assert result["surfaces"][0]["levels"] == [-5,
                                               5] and result["coloraxis"]["range"] == pytest.approx([-25, 25])


def test_arrows_of_a_field_point_its_way():
    result = figure(cube(fields=[{"vector": [1, 2, -1]}]))
    way = project([1, 2, -1], result) - project([0, 0, 0], result)
    lines = np.array([np.subtract(line[-1], line[0]) for line in result["fields"][0]["paths"]])
    assert len(lines) >= 8 and np.allclose(lines / np.linalg.norm(lines, axis=1)[:, None],
                                           way / np.linalg.norm(way), atol=1e-3)


@pytest.mark.parametrize("view", [(0, 0), (0, 90), (90, 5), (3, 60), (200, -30), (-45, -90)])
def test_two_axes_have_labels_from_any_view(view):
    result = figure({"view": {"azimuth": view[0], "elevation": view[1]}, "surfaces": [{"z": "x + y"}]})
    labelled = [sum(not tick.get("hidden") for tick in result[axis + "axis"]["ticks"]) for axis in "xyz"]
    assert sorted(labelled)[1] >= 2


def test_too_much_detail_is_named():
    result = figure({"surfaces": [{"z": "sin(400*x)*sin(400*y)", "shading": "none", "mesh": "none",
                                   "outline": False}],
                     "size": ["1cm", "1cm"]}, warns=True)
    assert "too much detail, as near (" in result["warnings"][0]


@pytest.mark.parametrize("spec, message", [
    ("surfaces: [{z: x}]\nmarks: [{point: [1, 2]}]", "2:17: error: a point in space needs three coordinates"),
    ("curves: [{points: [[0, 0, 0], [1, 2]]}]", "1:31: error: a point in space needs three"),
    ("surfaces: [{polygon: [[0, 0, 0], [1, 0, 0], [1, 1, 0], [0, 1, 1]]}]", "do not lie in one plane"),
    ("surfaces: [{polygon: [[0, 0, 0], [1, 1, 0], [1, 0, 0], [0, 1, 0]]}]",
     "the sides of this polygon cross"),
    ("surfaces: [{polygon: [[0, 0, 0], [1, 1, 1], [2, 2, 2]]}]", "lie on one line"),
    ("surfaces: [{z: x, about: x}]", "1:19: error: about has no meaning for a graph"),
    ("surfaces: [{revolve: x, about: y, domain: [0, 1]}]", "write it in y, or revolve it with about: x"),
    ("surfaces: [{z: x, domain: [0, 1]}]", "a graph takes the intervals of both x and y"),
    ("surfaces: [{x: u, y: v, z: 0, u: [0, 1]}]", "a parametric surface needs the key v"),
    ("surfaces: [{z: x}]\ncurves: [sin(x)]", "2:10: error: a curve in space needs x, y and z"),
    ("surfaces: [{z: x}]\nfills: [{xspan: [0, 1]}]", "fills has a meaning only in the plane"),
    ("surfaces: [{z: x}]\nmarks: [{hline: 1}]", "a mark in space needs one of the keys"),
    ("curves: [{x: t, y: t, z: t, asymptotes: true}]", "asymptotes has no meaning for a curve in space"),
    ("curves: [{y: x, behind: none}]", "behind has a meaning only in space"),
    ("surfaces: [{implicit: x = z, name: s}]\ncurves: [{along: s, y: x}]", "s is no graph"),
    ("surfaces: [{z: abs(x), name: s}]\nmarks: [{tangent: s, at: [0, 1]}]", "s is not smooth at (0, 1)"),
    ("surfaces: [{implicit: x^2 + y^2 + z^2 = -1}]", "its solutions form no surface in the box"),
    ("surfaces: [{z: x}]\nview: {elevation: 100}", "the elevation must lie between -90 and 90")])
def test_refusals(spec, message):
    assert message in refusal(spec)
