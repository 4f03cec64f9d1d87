"""Lines that a mesh can easily misplace, against their closed forms."""
import itertools

import numpy as np
import pytest

import geometry
from rays import FLAT, ZOOM, cube, project, rendered
from support import TOLERANCE, figure, refusal

T = np.linspace(0, 1, 20001)
TURN = 2 * np.pi * T


def on_page(result, *lines):
    return np.vstack([project(np.stack(np.broadcast_arrays(*line), 1), result) for line in lines])


def outline(result):
    return geometry.ink(result["surfaces"][0]["outline"], TOLERANCE / 8)


def distance(drawn, truth):
    return max(geometry.farthest(drawn, truth), geometry.farthest(truth, drawn)) / TOLERANCE


def test_the_edges_of_an_implicit_cube():
    result = figure(cube([{"implicit": "max(abs(x), abs(y), abs(z)) = 0.7"}]))
    edges = [np.roll(np.stack(np.broadcast_arrays(1.4 * T - 0.7, a, b)), axis, 0)
             for axis in range(3) for a, b in itertools.product([-0.7, 0.7], repeat=2) if max(a, b) > 0]
    assert distance(outline(result), on_page(result, *edges)) < 1


@pytest.mark.parametrize("weight", [1, 9])
def test_creases_that_flatten_are_stroked_to_their_end(weight):
    solid = {"implicit": f"max(x^2 + z^2 - 0.64, {weight}*(y^2 + z^2 - 0.64)) = 0"}
    result = figure(cube([solid], (20, 90)))
    s = 1.6 * T - 0.8
    lines = [(s, side * s, 0) for side in (-1, 1)] + [(s, side, 0) for side in (-0.8, 0.8)]
    truth = on_page(result, *lines, *[(y, x, 0) for x, y, _ in lines[2:]])
    assert geometry.farthest(truth, outline(result)) < 0.3
    assert geometry.farthest(outline(result), truth) < TOLERANCE


@pytest.mark.parametrize("equation", ["max(abs(x) - 0.4, 0)^2 + y^2 + z^2 = 0.2",
                                      "abs(x)^1.5 + abs(y)^1.5 + abs(z)^1.5 = 0.9"])
def test_a_kink_in_the_formula_alone_is_no_crease(equation):
    assert len(figure(cube([{"implicit": equation}]))["surfaces"][0]["outline"]) == 1


def test_the_rim_and_the_tip_of_a_narrow_cone():
    result = figure(cube([{"implicit": "max(6*hypot(x, y) + z - 0.9, -0.9 - z) = 0"}], (35, -30)))
    rim = (0.3 * np.cos(TURN), 0.3 * np.sin(TURN), -0.9)
    assert geometry.farthest(on_page(result, rim, ([0], 0, 0.9)), outline(result)) < TOLERANCE


def test_glass_with_creases_has_no_patches():
    picture, _ = rendered(cube([{"implicit": "abs(x) + abs(y) + abs(z) = 0.9", "color": "#ff0000",
                                 "opacity": 0.5, **FLAT}]))
    assert abs(picture[..., 1].min() - 0.25) < 0.02


@pytest.mark.parametrize("equation", ["(x^2 + y^2 + z^2 - 0.64)^2 = 0", "abs(x^2 + y^2 + z^2 - 0.64) = 0",
                                      "cos(x^2 + y^2 + z^2 - 0.64) = 1", "(x^2 + y^2 + z^2 - 0.64)^3 = 0"])
def test_a_multiple_root_is_a_surface(equation):
    result = figure(cube([{"implicit": equation}]))
    radius = 0.8 * np.linalg.norm(result["projection"][0][:3])
    circle = project([0, 0, 0], result) + radius * np.stack([np.cos(TURN), np.sin(TURN)], 1)
    assert distance(outline(result), circle) < 1


def test_a_double_root_beside_a_simple_one():
    result = figure(cube([{"implicit": "(x - 0.5)^2*(x + 0.5) = 0"}], (70, 60)))
    tops = on_page(result, (0.5, 2 * T - 1, 1), (-0.5, 2 * T - 1, 1))
    assert geometry.farthest(tops, outline(result)) < TOLERANCE


def test_sides_that_nearly_touch_are_no_surface():
    assert "no surface" in refusal(cube([{"implicit": "(x - y)^2 = -1e-6"}]))


RADIUS = 0.09
TOP = np.sqrt(0.64 - RADIUS**2)


@pytest.mark.parametrize("ball", [
    {"implicit": "x^2 + y^2 + z^2 = 0.64"},
    {"x": "0.8*cos(u)", "y": "0.8*sin(u)*cos(v)", "z": "0.8*sin(u)*sin(v)", "u": [0, "pi"],
     "v": ["pi/2", "5*pi/2"]}])
def test_a_crossing_at_a_low_angle(ball):
    bowl = {"z": f"{TOP} + (x^2 + y^2 - {RADIUS**2})/-2", "name": "bowl", "hidden": True}
    result = figure(cube([{**ball, "name": "ball"}, bowl], (35, 70),
                         curves=[{"intersection": ["ball", "bowl"], "behind": "solid"}]))
    drawn = geometry.ink(result["curves"][0]["paths"], TOLERANCE / 8)
    assert distance(drawn, on_page(result, (RADIUS * np.cos(TURN), RADIUS * np.sin(TURN), TOP))) < 1


def test_the_box_cuts_at_a_low_angle():
    result = figure(cube([{"implicit": "x^2 + y^2 + (z + 1.99)^2 = 9"}], (35, 80)))
    radius = np.sqrt(9 - 2.99**2)
    rim = on_page(result, (radius * np.cos(TURN), radius * np.sin(TURN), 1))
    assert geometry.farthest(rim, outline(result)) < TOLERANCE


@pytest.mark.parametrize("waves", [26, 52, 104])
def test_a_low_ripple_whose_period_divides_the_grid(waves):
    surface = {"z": f"0.008*cos({waves}*pi*(y + 1))", "domain": [[0.95, 1], [-1, 1]], "mesh": "none"}
    result = figure(cube([surface], (0, 60)))
    y = 2 * T - 1
    front = on_page(result, (1, y, 0.008 * np.cos(waves * np.pi * (y + 1))))
    assert geometry.farthest(front, outline(result)) < TOLERANCE


def test_a_low_bump_on_a_slope():
    result = figure(cube([{"z": "y/2 + 0.01*exp(-1e5*((x - 0.999)^2 + (y - 0.3137)^2))"}], (0, 10)))
    y = 2 * T - 1
    front = on_page(result, (1, y, y / 2 + 0.01 * np.exp(-1e5 * (1e-6 + (y - 0.3137)**2))))
    assert geometry.farthest(front, outline(result)) < TOLERANCE


def test_narrow_ridges_need_no_warning():
    result = figure(cube([{"z": "0.6*sin(25*x*y)"}]))
    x = 2 * T - 1
    assert geometry.farthest(on_page(result, (x, 1, 0.6 * np.sin(25 * x))), outline(result)) < TOLERANCE


def test_a_tangent_plane_crosses_a_saddle_in_two_lines():
    spec = cube([{"z": "(x^2 - y^2)/8", "name": "f", "color": "#ff0000", **FLAT}], (0, 90))
    patch = {"tangent": "f", "at": [0.03, 0.05], "color": "#00ff00", "opacity": 1}
    picture, result = rendered({**spec, "marks": [patch]})
    x, y = np.meshgrid(*[np.linspace(-0.15, 0.15, 101)] * 2)
    clear = (np.abs(np.abs(x) - np.abs(y)) > 0.007) & (np.hypot(x, y) > 0.04)
    columns, rows = (ZOOM * on_page(result, (x[clear] + 0.03, y[clear] + 0.05, 0))).astype(int).T
    assert ((picture[rows, columns, 0] > 0.5) == (np.abs(x) > np.abs(y))[clear]).all()


def test_a_needle_on_an_implicit_surface():
    result = figure(cube([{"implicit": "z = 0.8*exp(-3e4*((x - 0.31)^2 + (y - 0.2)^2))"}]))
    assert geometry.farthest(on_page(result, ([0.31], 0.2, 0.8)), outline(result)) < TOLERANCE


@pytest.mark.parametrize("ground, height", [("x/5", 0.062), ("sqrt(2 - x^2 - y^2) - 1", 1.8639**0.5 - 1)])
def test_a_low_needle_on_an_implicit_surface(ground, height):
    result = figure(cube([{"implicit": f"z = {ground} + 0.04*exp(-3e4*((x - 0.31)^2 + (y - 0.2)^2))"}]))
    tip = on_page(result, ([0.31], 0.2, height + 0.04))
    assert geometry.farthest(tip, outline(result)) < 2 * TOLERANCE


@pytest.mark.parametrize("x, y", [(0.31, 0.2), (-0.487, -0.5), (0.182, 0.346)])
def test_a_low_pointed_needle_on_an_implicit_surface(x, y):
    result = figure(cube([{"implicit": f"z = x/5 + 0.04*exp(-300*hypot(x - {x}, y - {y}))"}]))
    tip = on_page(result, ([x], y, x / 5 + 0.04))
    assert geometry.farthest(tip, outline(result)) < 3 * TOLERANCE
