"""Slopes, arrows and streamlines."""
import numpy as np
import pytest
from scipy.integrate import solve_ivp
from scipy.spatial import cKDTree

import geometry
from support import TOLERANCE, assert_alike, figure, odfmp, pixels, refusal, run, typeset, values, write


def plot(field, x=(-3, 3), y=(-2, 2), **more):
    return {"fields": [field], "xaxis": {"range": x}, "yaxis": {"range": y}, **more}


def lines_of(result):
    return result["fields"][0]["paths"]


def tips_of(result):
    """A head's path starts at its tip, and has its notch at the third corner."""
    heads = np.array(result["fields"][0]["heads"])
    return heads[:, 0], heads[:, 0] - heads[:, 6]


def angles(first, second):
    return np.abs(np.angle((first @ [1, 1j]) / (second @ [1, 1j])))


def test_slopes_are_true_on_the_page_with_unequal_units():
    result = figure(plot({"slope": "y^2/400 - x"}, y=(50, -50)))
    ends = np.array(lines_of(result))[:, [0, 3]]
    x, y = values(ends.mean(1), result).T
    true = np.stack([1 + 0 * x, y * y / 400 - x], 1) * result["size"] / [6, -100]
    assert len(ends) > 200 and angles(ends[:, 1] - ends[:, 0], true).max() < 0.005
    assert np.ptp(np.hypot(*(ends[:, 1] - ends[:, 0]).T)) < 0.04


def test_slopes_are_true_on_logarithmic_axes():
    """Powers of x are straight there."""
    result = figure({"fields": [{"slope": "2*y/x"}], "size": [8, 8],
                     "xaxis": {"range": [1, 100], "scale": "log"},
                     "yaxis": {"range": [1, 1e4], "scale": "log"}})
    ends = np.array(lines_of(result))[:, [0, 3]]
    assert angles(ends[:, 1] - ends[:, 0], np.array([1, 1])).max() < 0.005


def arrows(result):
    """Their middles in the plot's units, and their vectors on the page; each must have a head."""
    tails, tips = np.array(lines_of(result))[:, 0], tips_of(result)[0]
    return values((tails + tips) / 2, result), tips - tails


def test_vectors_are_in_proportion():
    result = figure(plot({"vector": ["4 + y", "x"]}))
    at, drawn = arrows(result)
    true = np.stack([4 + at[:, 1], at[:, 0]], 1) * result["size"] / [6, 4]
    assert np.allclose(drawn, true * np.hypot(*drawn.T).max() / np.hypot(*true.T).max(), atol=0.03)


def test_vectors_that_grow_fast_without_a_pole_stay_in_proportion():
    result = figure(plot({"vector": ["exp(3*x)", 0]}))
    starts = np.array(lines_of(result))[:, 0]
    tips = tips_of(result)[0]
    tails = starts[cKDTree(starts * [1, 9]).query(tips * [1, 9] - [7, 0])[1]]
    x, lengths = values((tails + tips) / 2, result)[:, 0], (tips - tails)[:, 0]
    assert np.ptp(x) > 0.3 and np.allclose(lengths, lengths.max() * np.exp(3 * (x - x.max())), atol=0.05)


@pytest.mark.parametrize("ending", ["svg", "pdf", "png"])
def test_dashdot_shows_its_dots(ending):
    """Dashes and dots alternate, so half of the runs of ink are short."""
    curve = {"y": 0, "dash": "dashdot", "width": "2pt", "color": "black"}
    odfmp("-f", ending, write({"curves": [curve], "axes": "none", "yaxis": {"range": [-1, 1]}}))
    dark = pixels(f"plot.{ending}", 4).min(2) < 0.5
    runs = np.diff(np.flatnonzero(np.diff(np.pad(dark[dark.sum(1).argmax()], 1))))[::2]
    assert np.mean(runs < runs.max() / 3) == pytest.approx(0.5, abs=0.1)


def test_normalised_vectors_have_one_length_and_the_spacing():
    result = figure(plot({"vector": ["-y", "x"], "normalize": True, "spacing": "1cm"}))
    at, drawn = arrows(result)
    assert len(at) == 60 and np.ptp(np.hypot(*drawn.T)) < 0.04
    assert angles(drawn, at[:, ::-1] * [-1, 1] * result["size"] / [6, 4]).max() < 0.005


def test_a_pole_leaves_the_other_arrows_their_size():
    result = figure(plot({"vector": ["x/hypot(x - 0.14, y - 0.16)^3", "y/hypot(x - 0.14, y - 0.16)^3"]}))
    lengths = np.hypot(*arrows(result)[1].T)
    assert np.median(lengths) > 0.35 * lengths.max() and lengths.max() < 15


@pytest.mark.parametrize("field", [{"slope": "sqrt(x^2 + y^2 - 2)"}, {"vector": ["x^2 + y^2 > 2 and 1", 1]},
                                   {"stream": [1, "sqrt(x^2 + y^2 - 2)/5"]}])
def test_nothing_is_drawn_where_a_field_is_undefined(field):
    result = figure(plot(field))
    squares = (values(geometry.ink(lines_of(result), 0.5), result)**2).sum(1)
    assert 1.98 < squares.min() < 2.3


# The field, and a quantity that it conserves.
CONSERVED = {
    "pendulum": (["y", "-sin(x)"], lambda x, y: y * y / 2 - np.cos(x)),
    "saddle": (["x", "-y"], lambda x, y: x * y),
    "cells": (["sin(2*x)*cos(2*y)", "-cos(2*x)*sin(2*y)"], lambda x, y: np.sin(2 * x) * np.sin(2 * y)),
    "refraction": ([1, "x > 0.3 and 1 or -0.2"], lambda x, y: y - np.maximum(x - 0.3, 0.06 - 0.2 * x)),
}


@pytest.mark.parametrize("name", CONSERVED)
def test_streamlines_keep_the_tolerance_and_their_spacing(name):
    field, level = CONSERVED[name]
    result = figure(plot({"stream": field, "spacing": "12bp"}))
    lines = [geometry.ink([path], 0.3) for path in lines_of(result)]
    for line in lines:
        own = level(*values(line, result).T)
        steepness = np.hypot(*[level(*values(line + step,
                                             result).T) - own for step in np.eye(2) * 1e-4]) / 1e-4
        assert (own - 1.05 * TOLERANCE * steepness).max() <= (own + 1.05 * TOLERANCE * steepness).min()
    owners = np.repeat(range(len(lines)), list(map(len, lines)))
    tree = cKDTree(np.vstack(lines))
    pairs = tree.query_pairs(2.2, output_type="ndarray")
    apart = pairs[owners[pairs[:, 0]] != owners[pairs[:, 1]]]
    assert not len(apart)
    everywhere = np.random.default_rng(1).uniform(12, np.array(result["size"]) - 12, (2000, 2))
    assert tree.query(everywhere)[0].max() < 16


def test_streamlines_carry_heads_that_point_with_the_field():
    result = figure(plot({"stream": ["-y", "x"]}, y=(2, -2)))
    tips, headings = tips_of(result)
    x, y = values(tips - headings / 2, result).T
    assert len(tips) >= 0.8 * len(lines_of(result))
    assert angles(headings, np.stack([-y, x], 1) * result["size"] / [6, -4]).max() < 0.15


def test_streamlines_close_around_a_centre():
    result = figure(plot({"stream": ["y", "-x"]}))
    radii = [np.hypot(*values(path[0], result)) for path in lines_of(result)]
    inner = [path for path, radius in zip(lines_of(result), radii) if radius < 1.95]
    assert len(inner) > 4 and all(path[0] == path[-1] for path in inner)


@pytest.mark.parametrize("way", [1, -1])
def test_a_limit_cycle_is_drawn_and_closed(way):
    result = figure(plot({"stream": [f"{way}*x*(2 - x^2 - y^2)/9 - y", f"{way}*y*(2 - x^2 - y^2)/9 + x"]}))
    (cycle,) = [path for path in lines_of(result) if path[0] == path[-1]]
    assert np.allclose(np.hypot(*values(geometry.ink([cycle], 1), result).T), np.sqrt(2), atol=0.003)


@pytest.mark.parametrize("mu, size", [(0.1, 7), (1, 7), (1, 18), (5, 7)])
def test_van_der_pols_cycle_is_closed_in_a_few_beziers(mu, size):
    result = figure(plot({"stream": ["y", f"{mu}*(1 - x^2)*y - x"]}, y=(-8, 8), size=[size, size]))
    (cycle,) = [path for path in lines_of(result) if path[0] == path[-1]]
    late = solve_ivp(lambda t, u: [u[1], mu * (1 - u[0]**2) * u[1] - u[0]], [0, 200], [2, 0], "DOP853",
                     np.linspace(188, 200, 200000), rtol=1e-10, atol=1e-10).y.T
    truth = (late + [3, 8]) / [6, 16] * result["size"]
    assert cKDTree(truth).query(geometry.ink([cycle], 0.5))[0].max() < 1.05 * TOLERANCE
    assert len(cycle) // 3 <= 12


def test_streamlines_end_at_a_sink():
    result = figure(plot({"stream": ["1 - x", "-y"]}))
    for path in lines_of(result):
        distances = np.hypot(*(values(geometry.ink([path], 0.5), result) - [1, 0]).T)
        assert len(path) == 4 and np.diff(distances).max() < 1e-3


def test_a_field_lies_under_the_curves_and_looks_alike_on_every_route():
    write(plot({"stream": ["y", "-x - y"], "color": "blue", "width": 2}, axes="none",
               curves=[{"y": 0.3, "color": "red", "width": 3}]))
    odfmp("plot.yaml")
    odfmp("-f", "png", "-o", "direct.png", "plot.yaml")
    run("mpost", "plot.mp")
    typeset(r"\input{plot.tex}")
    picture = pixels("plot.svg")
    row = picture[(picture[..., 0] - picture[..., 2]).sum(1).argmax()][8:-8]
    assert (row[:, 0] - row[:, 2]).min() > 0.8
    assert_alike(picture, pixels("doc.pdf"))


def test_an_empty_field_is_a_warning():
    assert "undefined or zero" in figure(plot({"stream": [0, 0]}), warns=True)["warnings"][0]


@pytest.mark.parametrize("field, words", [
    ("{slope: y' = x}", "write slope: x"),
    ("{slope: z}", "undefined name 'z'"),
    ("{vector: x}", "two expressions"),
    ("{color: red}", "needs one of the keys slope, vector or stream"),
    ("{slope: x, normalize: true}", "only with vector"),
    ("{slope: x, spacing: 0}", "spacing must lie between"),
    ("{stream: [1, 1], spacing: 1pt}", "more than the limit of 10000"),
])
def test_a_faulty_field_gets_its_line_and_cause(field, words):
    message = refusal(f"curves: [x]\nfields:\n  - {field}\n")
    assert message.startswith("plot.yaml:3:") and words in message
