"""What is in front is drawn in front, by exact ray casting."""
import numpy as np
import pytest
from scipy.spatial.transform import Rotation

import geometry
from rays import (COLOURS, FLAT, ZOOM, assert_true, cube, eye_of, formula, hits, project, rendered,
                  true_picture)
from support import TOLERANCE, figure, odfmp, pixels, run, typeset, write


def random_quadric(random):
    """An ellipsoid, a hyperboloid, a cone, a cylinder or a plane."""
    if random.random() < 0.3:
        quadric = np.zeros((4, 4))
        quadric[3] = quadric[:, 3] = random.normal(size=4) * [1, 1, 1, 0.3]
        return quadric
    signs = [[1, 1, 1, -1], [1, 1, -1, -1], [1, 1, -1, 1], [1, 1, -1, 0], [1, 1, 0, -1]][random.integers(5)]
    motion = np.eye(4)
    motion[:3] = np.c_[Rotation.from_rotvec(random.normal(size=3)).as_matrix(), random.uniform(-0.3, 0.3, 3)]
    return motion.T @ np.diag(signs * np.append(random.uniform(2, 8, 3), 1)) @ motion


def check(surfaces, quadrics, opacities, view, route="svg"):
    painted = [{**surface, **FLAT, "color": colour, "opacity": opacity}
               for surface, colour, opacity in zip(surfaces, COLOURS, opacities)]
    picture, result = rendered(cube(painted, view), route)
    assert_true(picture, true_picture(quadrics, opacities, view, result))


@pytest.mark.parametrize("seed", range(8))
def test_random_quadrics_from_random_views(seed):
    random = np.random.default_rng(seed)
    quadrics = [random_quadric(random) for _ in range(2 + seed % 2)]
    check([{"implicit": formula(quadric)} for quadric in quadrics], quadrics,
          random.choice([1, 1, 0.4], 3).tolist(),
          [random.uniform(-180, 180), random.uniform(-80, 80)], "mp" if seed == 1 else "svg")


@pytest.mark.parametrize("view", [(35, 25), (0, 0), (90, 90), (-135, -40)])
def test_graphs_parametric_surfaces_and_revolutions(view):
    saddle = np.diag([1.0, -1, 0, 0])
    saddle[2, 3] = saddle[3, 2] = -0.5
    check([{"z": "x^2 - y^2"},
           {"x": "0.7*sin(u)*cos(v)", "y": "0.7*sin(u)*sin(v)", "z": "0.7*cos(u)", "u": [0, "pi"],
            "v": [0, "2*pi"]},
           {"revolve": "y/2", "about": "y", "domain": [-1, 1]}],
          [saddle, np.diag([1, 1, 1, -0.49]), np.diag([1, -0.25, 1, 0])], [1, 0.5, 1], view)


def test_the_later_of_two_that_coincide_is_in_front():
    ball = "x^2 + y^2 + z^2 = 0.64"
    picture, result = rendered(cube([{"implicit": ball, "color": "#00ff00", **FLAT},
                                     {"revolve": "sqrt(0.64 - x^2)", "domain": [-0.8, 0.8],
                                      "color": "#ff0000", **FLAT}]))
    assert_true(picture, true_picture([np.diag([1, 1, 1, -0.64])], [1], (35, 25), result))


def distance(paths, truth):
    drawn = geometry.ink(paths, TOLERANCE / 8)
    return max(geometry.farthest(drawn, truth), geometry.farthest(truth, drawn)) / TOLERANCE


@pytest.mark.parametrize("seed", range(3))
def test_a_curve_is_cut_where_a_ball_hides_it(seed):
    random = np.random.default_rng(seed)
    view, t = [random.uniform(0, 360), random.uniform(10, 40)], np.linspace(-12, 12, 200001)
    helix = {"x": "0.8*cos(t)", "y": "0.8*sin(t)", "z": "t/10", "domain": [-12, 12], "behind": "none"}
    result = figure(cube([{"implicit": "x^2 + y^2 + z^2 = 0.49"}], view, curves=[helix]))
    points = np.stack([0.8 * np.cos(t), 0.8 * np.sin(t), t / 10], 1)[np.abs(t) <= 10]
    seen = hits(np.diag([1, 1, 1, -0.49]), points, eye_of(view)).max(1) < 0
    assert not seen.all() and distance(result["curves"][0]["paths"], project(points[seen], result)) < 1.3


def test_a_silhouette_and_an_intersection_keep_the_tolerance():
    ball = {"implicit": "x^2 + y^2 + z^2 = 0.64", "name": "ball"}
    result = figure(cube([ball, {"z": 0.48, "name": "plane", "hidden": True}],
                         curves=[{"intersection": ["ball", "plane"], "behind": "solid"}]))
    t = np.linspace(0, 2 * np.pi, 50001)
    circle, radius = np.stack([np.cos(t), np.sin(t)], 1), 0.8 * np.linalg.norm(result["projection"][0][:3])
    assert distance(result["surfaces"][0]["outline"], project([0, 0, 0], result) + radius * circle) < 1
    assert distance(result["curves"][0]["paths"], project(np.c_[0.64 * circle, 0.48 + 0 * t], result)) < 1
    assert sum(len(path) // 3 for path in result["surfaces"][0]["outline"]) <= 5


def test_linked_rings_pass_over_and_under():
    rings = [{"x": "cos(t)/2", "y": "sin(t)/2", "z": 0, "color": "#ff0000", "width": "3pt"},
             {"x": "0.5 + cos(t)/2", "y": 0, "z": "sin(t)/2", "color": "#00ff00", "width": "3pt"}]
    picture, result = rendered(cube(view=(50, 30), curves=rings))
    t = np.linspace(0, 2 * np.pi, 2000)
    points = [np.stack([np.cos(t), np.sin(t), 0 * t], 1) / 2,
              np.stack([1 + np.cos(t), 0 * t, np.sin(t)], 1) / 2]
    gaps = np.linalg.norm(project(points[0], result)[:, None] - project(points[1], result), axis=2)
    fronts = set()
    for i, k in np.argwhere(gaps < 0.1):
        front = int(points[1][k] @ eye_of((50, 30)) > points[0][i] @ eye_of((50, 30)))
        column, row = (4 * project(points[0][i], result)).astype(int)
        assert picture[row, column].argmax() == front
        fronts.add(front)
    assert fronts == {0, 1}


def test_a_line_behind_glass_is_tinted():
    glass = {"polygon": [[0, -1, -1], [0, 1, -1], [0, 1, 1], [0, -1, 1]], "color": "#ff0000", "opacity": 0.5,
             **FLAT}
    line = {"points": [[-0.5, -0.5, 0], [0.5, 0.5, 0]], "color": "#00ff00", "width": "3pt"}
    picture, result = rendered(cube([glass], (0, 0), curves=[line]))
    for y, colour in ((-0.25, (0.5, 0.5, 0)), (0.25, (0, 1, 0))):
        column, row = (4 * project([0, y, 0], result)).astype(int)
        assert np.allclose(picture[row, column], colour, atol=0.01)


def test_every_output_shows_the_same_shading():
    write(cube([{"z": "x*y", "colormap": "viridis", "colorbar": False, "mesh": "none"}]))
    odfmp("plot.yaml")
    odfmp("-f", "png", "-o", "own.png", "plot.yaml")
    run("mpost", "plot.mp")
    typeset(r"\input{plot.tex}")
    means = []
    for name in ("own.png", "plot.svg", "doc.pdf"):
        image = pixels(name, 4)
        means.append(image[image.min(2) < 0.5].mean(0))
    assert np.ptp(means, axis=0).max() < 0.02


def test_mesh_lines_darken_a_coloured_surface_without_opacity():
    means = []
    for mesh in ("none", [30, 30]):
        write(cube([{"z": "x*y", "colormap": "viridis", "colorbar": False, "mesh": mesh, "shading": "none"}]))
        odfmp("plot.yaml")
        run("mpost", "plot.mp")
        run("mpost", "-s", 'outputformat="png"', "plot.mp")
        means.append([(1 - pixels(name, 4)).mean() for name in ("plot.svg", "plot.png")])
    added = np.diff(means, axis=0)[0]
    assert added[0] > 0 and 0.5 < added[1] / added[0] < 2


def test_the_later_of_two_that_coincide_covers_the_mesh_lines():
    bowl = {"z": "(x^2 + y^2)/4", **FLAT}
    picture, _ = rendered(cube([{**bowl, "color": "#00ff00", "mesh": "auto"}, {**bowl, "color": "#ff0000"}],
                               (35, 70)))
    assert picture[150:350, 200:400, 0].min() > 0.99


def test_level_lines_have_the_colours_that_the_bar_gives_their_values():
    ramp = ["#00ff00", "#ff0000"]
    lines = {"contours": "x", "at": -1, "levels": [-0.5, 0.5], "colormap": ramp, "width": 3}
    surface = {"z": "x", "domain": [[-1, 1], [-1, -0.9]], "colormap": ramp, "colorbar": False}
    picture, result = rendered(cube([surface], (0, 90), curves=[lines]))
    for x in lines["levels"]:
        column, row = (ZOOM * project([x, 0.5, -1], result)).astype(int)
        assert abs(picture[row, column, 0] - (x + 1) / 2) < 0.03
