"""The promise, and how few segments keep it."""
import os

import numpy as np
import pytest

import geometry
from curves import SMOOTH
from support import (SAMPLES, TOLERANCE, error, figure, graph, is_line, odfmp, turns, values)

COARSE = 0.01 * geometry.BP_PER_CM


def segments(name, **fit):
    curve = SMOOTH[name]
    result = figure(curve.spec(**fit))
    assert error(result, [(curve.at, *curve.domain)], COARSE) <= 1
    (path,) = result["curves"][0]["paths"]
    if fit.get("joins") != "free" and fit.get("method") != "polyline":
        assert turns(path).max() < 1
    return len(path) // 3


def test_smooth_joins_need_fewer_segments_than_kurbo():
    counts = {name: segments(name) for name in SMOOTH}
    assert all(counts[name] <= curve.kurbo for name, curve in SMOOTH.items())
    assert sum(counts.values()) <= 170


def test_free_joins_need_half_of_the_papers_segments():
    counts = {name: segments(name, joins="free") for name in SMOOTH if SMOOTH[name].paper}
    assert all(count <= SMOOTH[name].paper for name, count in counts.items())
    assert sum(counts.values()) <= 80


def test_bisection_comes_close_to_the_paper():
    total = sum(segments(name, joins="free", method="bisect")
                for name in SMOOTH if SMOOTH[name].paper)
    assert 128 <= total <= 176


@pytest.mark.parametrize("seed", range(40))
def test_random_curves_keep_the_promise(seed):
    random = np.random.default_rng(seed)
    terms = random.uniform([-1, 0.3, 0], [1, 6, 6], (2, 3, 3)).round(3)
    x, y = (" + ".join(f"({a})*sin({k}*t + {p})" for a, k, p in rows) for rows in terms)
    x = x if seed % 2 else "t"
    tolerance = round(10 ** random.uniform(-1.4, 0.2), 3)
    fit = {"tolerance": f"{tolerance}bp", "joins": ["smooth", "free"][seed % 5 == 0],
           "method": ["odf", "odf", "odf", "odf", "bisect", "hermite", "polyline"][seed % 7]}
    spec = {"size": list(random.uniform(1, 9, 2).round(2)), "aspect": "free", "fit": fit,
            "curves": [{"y": y, "domain": [0, 4], **({"x": x} if seed % 2 else {})}]}
    if seed % 3 == 0:
        spec["yaxis"] = {"range": [0.4, -0.5]}
    result = figure(spec)

    def at(t):
        return np.stack([eval(f, {"sin": np.sin, "t": t}) for f in (x, y)], 1)

    measured, curve = error(result, [(at, 0, 4)], tolerance), result["curves"][0]
    assert measured <= 1
    assert measured * tolerance - 0.07 * tolerance <= curve["max_error"] <= tolerance
    if fit["joins"] == "smooth" and fit["method"] in ("odf", "bisect"):
        assert all((turns(path) < 1).all() for path in curve["paths"])


@pytest.mark.parametrize("name", ["damped", "gauss", "sine", "spiral", "lissajous", "rose"])
def test_a_smooth_fit_heads_where_the_curve_does(name):
    """So it has no bump, loop or backtrack."""
    curve = SMOOTH[name]
    result = figure(curve.spec(tolerance="0.1pt"))
    truth = geometry.follow(lambda t: geometry.to_page(curve.at(t), result), *curve.domain, 0.02)
    drawn = geometry.ink(result["curves"][0]["paths"], 0.02)

    def length_and_turning(points):
        steps = np.diff(points[:, 0] + 1j * points[:, 1])
        return np.abs(steps).sum(), np.abs(np.angle(steps[1:] / steps[:-1])).sum()

    (true_length, true_turning), (length, turning) = map(length_and_turning, (truth, drawn))
    assert length == pytest.approx(true_length, rel=2e-3)
    assert turning < true_turning + 0.15 * result["curves"][0]["segments"]


@pytest.mark.parametrize("method", ["odf", "bisect", "hermite"])
@pytest.mark.parametrize("y", ["2*x + 1", "x^2", "x^3 - 9*x + 1"])
def test_a_polynomial_up_to_degree_3_is_one_segment(y, method):
    curve = figure(graph(y, fit={"method": method}))["curves"][0]
    assert curve["segments"] == 1
    assert is_line(curve["paths"][0]) == (y == "2*x + 1")


def test_straight_stretches_are_lines_that_join_smoothly():
    (path,) = figure(graph("x < 0 and 0 or x < 1 and x^2 or 2*x - 1", [-2, 3]))["curves"][0]["paths"]
    assert [is_line(path[i:i + 4]) for i in range(0, len(path) - 1, 3)] == [True, False, True]
    assert turns(path).max() < 1


def test_a_closed_curve_is_a_cycle_with_a_smooth_seam():
    (path,) = figure({"curves": [{"r": "2 + sin(3*t)"}]})["curves"][0]["paths"]
    assert path[0] == path[-1]
    assert turns(path + path[1:4]).max() < 1
    assert ".. cycle" in odfmp("-o", "-", "plot.yaml").stdout


def test_ends_and_corners_lie_on_the_curve():
    result = figure(graph("abs(sin(x))", [0.5, 7], [0, 0.9]))
    ends = values([path[end] for path in result["curves"][0]["paths"] for end in (0, -1)], result)
    assert np.allclose(np.abs(np.sin(ends[:, 0])), ends[:, 1], atol=2e-5)
    corners = [path[3 + 3 * i] for path in result["curves"][0]["paths"]
               for i in np.nonzero(turns(path) > 1)[0]]
    assert np.allclose(values(corners, result), [[np.pi, 0], [2 * np.pi, 0]], atol=2e-5)


def test_hermite_matches_value_and_slope_with_controls_at_thirds():
    result = figure(graph("sin(x)", [0, 6], fit={"method": "hermite"}))
    p = values(result["curves"][0]["paths"][0], result)
    x, third = p[:-1:3, 0], np.diff(p[::3, 0]) / 3
    assert len(x) > 2
    assert np.allclose(p[1::3], np.stack([x + third, np.sin(x) + third * np.cos(x)], 1), atol=1e-4)
    x = p[3::3, 0]
    assert np.allclose(p[2::3], np.stack([x - third, np.sin(x) - third * np.cos(x)], 1), atol=1e-4)


def test_polyline_has_only_lines():
    (path,) = figure(graph("sin(x)", fit={"method": "polyline"}))["curves"][0]["paths"]
    assert all(is_line(path[i:i + 4]) for i in range(0, len(path) - 1, 3))


def test_too_few_segments_give_a_warning_with_the_error_reached():
    result = figure(graph("sin(3*x)", name="wave", fit={"max_segments": 5}), warns=True)
    curve = result["curves"][0]
    assert curve["segments"] <= 5
    assert "wave is not within 0.1pt for x in [-5, 5]: the error reaches" in result["warnings"][0]
    assert curve["max_error"] > TOLERANCE
    assert error(result, [(lambda x: np.sin(3 * x), -5, 5)], curve["max_error"]) <= 1


def test_the_bytes_do_not_depend_on_the_processors_features():
    plain = {**os.environ, "GLIBC_TUNABLES": "glibc.cpu.hwcaps=-AVX2,-FMA,-FMA4,-AVX512F,-AVX"}
    for sample in SAMPLES:
        assert odfmp("-o", "-", sample).stdout == odfmp("-o", "-", sample, env=plain).stdout
