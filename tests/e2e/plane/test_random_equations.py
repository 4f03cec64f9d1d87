"""Random equations in x and y, against the roots that NumPy finds by halving."""
import json
import os
import random
import re

import numpy as np
import pytest
from scipy.spatial import cKDTree

import geometry
from support import TOLERANCE, odfmp, values, write

FUNCTIONS = {name: getattr(np, name) for name in "sin cos tan exp log sqrt abs floor tanh hypot".split()}
FORMS = ["({} + {})", "({} - {})", "{}*{}", "{}/({})"] * 3 + ["({})^2", "({})^3", "({})^4", "(({}) % 2)"] + [
    "hypot({}, {})" if name == "hypot" else name + "({})" for name in [*FUNCTIONS, "sin", "cos"]]
POLES = {"{}/({})": "{}", "log({})": "{}", "tan({})": "cos({})"}
RANGES = {"xaxis": {"range": [-4.1, 3.9]}, "yaxis": {"range": [-3, 3.2]}}
SEEDS = range(*map(int, os.environ.get("EQUATION_SEEDS", "0 30").split()))
SIZE = np.array([5, 4]) * 72 / 2.54


def expression(rng, depth, poles):
    """Adds to `poles` the expressions at whose zeros it has one."""
    if not depth or rng.random() < 0.15:
        return rng.choice(["x", "y", "x", "y", "x", "y", "1.0", "2.0", "0.3"])
    form = rng.choice(FORMS)
    operands = [expression(rng, depth - 1, poles) for _ in range(form.count("{}"))]
    if form in POLES:
        poles.append(POLES[form].format(operands[-1]))
    return form.format(*operands)


def on_page(formula):
    code = re.sub(r"\d\.\d", r"number(\g<0>)", f"{formula} + 0*x").replace("^", "**")

    def at(points):
        x, y = np.moveaxis(values(points, {**RANGES, "size": SIZE}), -1, 0)
        with np.errstate(all="ignore"):
            return eval(code, {**FUNCTIONS, "x": x, "y": y, "number": np.float64})
    return at


def plain_roots(f):
    """Those on some lines across the page at which f is continuous, and changes its sign."""
    along, across = np.meshgrid(np.linspace(0.001, 0.999, 700), np.linspace(0.0137, 0.9871, 41))
    lines = np.vstack([np.stack([along, across], -1), np.stack([across, along], -1)]) * SIZE
    heights = f(lines)
    changes = np.sign(heights[:, 1:]) * np.sign(heights[:, :-1]) < 0
    low, high = lines[:, :-1][changes], lines[:, 1:][changes]
    step = (high - low) * 1e-4
    for _ in range(40):
        middle = (low + high) / 2
        onward = (np.sign(f(middle)) == np.sign(f(low)))[:, None]
        low, high = np.where(onward, middle, low), np.where(onward, high, middle)
    beside = np.minimum(abs(f(low - step)), abs(f(high + step)))
    return low[(abs(f(low)) + abs(f(high)) < 1e-4 * beside) & (beside > 1e-13)]


def far_from_zero(f, points, reach, margin=2):
    """Whether f keeps its sign, and well clear of zero, on a disc around each point."""
    turn = np.arange(200)
    disc = reach * np.sqrt(turn / 199)[:, None] * np.stack([np.cos(2.4 * turn), np.sin(2.4 * turn)], 1)
    heights = f(points[:, None] + disc)
    low, high = heights.min(1), heights.max(1)
    with np.errstate(all="ignore"):
        return np.maximum(low, -high) > margin * (high - low) + 1e-12


def is_in(band, points):
    edge = geometry.path_at(band, np.linspace(0, len(band) // 3, 40 * (len(band) // 3) + 1))
    near = ((points >= edge.min(0)) & (points <= edge.max(0))).all(1)
    arms = (edge[None] - points[near, None]) @ [1, 1j]
    with np.errstate(all="ignore"):
        near[near] = abs(np.angle(arms[:, 1:] / arms[:, :-1]).sum(1)) > 3
    return near


def off_poles(points, poles):
    """Beside a pole a solution may be too thin for samples, or be one only by the rules of floats."""
    for pole in poles:
        points = points[far_from_zero(on_page(pole), points, TOLERANCE, 0.1)]
    return points


def random_sides(seed):
    """Two expressions that have both x and y between them, and their poles."""
    rng, both = random.Random(seed), ""
    while not (re.search(r"\bx\b", both) and re.search(r"\by\b", both)):
        poles = []
        left, right = expression(rng, 3, poles), expression(rng, 2, poles)
        both = f"{left} {right}"
    return left, right, poles


def drawn(spec):
    """With or without warnings, which excuse nothing."""
    return json.loads(odfmp("-f", "json", "-o", "-", "--time-limit", 300,
                            write({"size": [5, 4], **RANGES, **spec})).stdout)


@pytest.mark.parametrize("seed", SEEDS[::2])
def test_a_random_inequality_is_filled_where_it_holds(seed):
    left, right, poles = random_sides(seed)
    result = drawn({"curves": [{"y": "x"}], "fills": [{"where": f"{left} < {right}"}]})
    f = on_page(f"{left} - ({right})")
    points = off_poles(np.random.default_rng(seed).uniform(0.01, 0.99, (300, 2)) * SIZE, poles)
    points = points[far_from_zero(f, points, 2 * TOLERANCE, 0.5)]
    filled = np.zeros(len(points), bool)
    for fill in result["fills"]:
        for outline in fill["paths"]:
            filled |= is_in(outline, points)
    wrong = points[filled != (f(points) < 0)]
    assert not len(wrong), f"{left} < {right} is wrong at {values(wrong[:3], result)}"


@pytest.mark.parametrize("seed", SEEDS)
def test_a_random_equation_is_drawn_where_it_holds(seed):
    left, right, poles = random_sides(seed)
    equation = f"{left} = {right}"
    result = drawn({"curves": [{"implicit": equation}, {"y": "x"}]})
    curve, f = result["curves"][0], on_page(f"{left} - ({right})")
    strokes, edges = (geometry.ink(paths, TOLERANCE / 2) if paths else np.zeros((0, 2))
                      for paths in (curve["paths"], curve["bands"]))
    dots = geometry.to_page(np.array([dot["at"] for dot in curve["dots"]] + [[99, 99]], float), result)
    roots = off_poles(plain_roots(f), poles)
    missed = roots[cKDTree(np.vstack([strokes, edges, dots])).query(roots)[0] > 4 * TOLERANCE]
    for band in curve["bands"]:
        missed = missed[~is_in(band, missed)]
    assert not len(missed), f"{equation} misses {values(missed[:3], result)}"
    probes = off_poles(strokes[::1 + len(strokes) // 500], poles)
    stray = probes[far_from_zero(f, probes, 1.2 * TOLERANCE)]
    assert not len(stray), f"{equation} does not hold at {values(stray[:3], result)}"
