"""Random formulas against an independent evaluation. Every visible point of the graph must be near
the ink, and all ink near the graph, but for the stretches that a warning names.

RANDOM_FORMULAS sets their number, or a range such as 100:200.
"""
import json
import os
import re

import mpmath
import numpy as np
import pytest
from scipy.spatial import cKDTree

import geometry
from expressions import EXACT, FAST, formula
from support import SANITIZED, TOLERANCE, graph, odfmp, write

SEEDS = range(*map(int, os.environ.get("RANDOM_FORMULAS", "12" if SANITIZED else "60").split(":")))
LOW, HIGH, SIDE = -4.25, 4.5, 100
UNIT = SIDE / (HIGH - LOW)
NEAR = 1.1 * TOLERANCE  # the ink is measured in steps
BITS = 300


def heights(f, x):
    """On the page, for abscissas on the page."""
    with np.errstate(all="ignore"):
        y = (f(FAST, np.asarray(x, np.longdouble) / UNIT + LOW) - LOW) * UNIT
        return np.where(np.isfinite(y), np.clip(y, -1e6, 1e6), np.nan).astype(float)


def exact_height(f, x):
    with mpmath.workprec(BITS - 20):  # so that 3*x is exact
        x = x / UNIT + LOW
    y = (f(EXACT, x) - LOW) * UNIT
    return float(min(max(y, -1e6), 1e6)) if mpmath.isfinite(y) else np.nan


def side_of(height, level):
    return np.where(np.isnan(height), 0, np.sign(height - level))


def is_passed(f, point):
    """Whether the graph comes near the point, however steeply. Bisection looks into each place where
    it passes the point's height, ends, or turns."""
    x, level = point
    reach = np.sqrt(NEAR ** 2 - TOLERANCE ** 2 / 16)
    places = x + reach * np.linspace(-1, 1, 4001)
    seen = heights(f, places)
    if (np.hypot(places - x, seen - level) <= NEAR).any():
        return True
    away, sides = abs(seen - level), side_of(seen, level)
    with mpmath.workprec(BITS):
        for i in np.random.default_rng(0).permutation(np.nonzero(np.diff(sides))[0])[:40]:
            a, b, left, right = mpmath.mpf(places[i]), mpmath.mpf(places[i + 1]), sides[i], sides[i + 1]
            for _ in range(BITS - 40):
                height = exact_height(f, (a + b) / 2)
                if abs(height - level) <= NEAR:
                    return True
                side = side_of(height, level)
                if side == left or (left == 0 and side == -right):
                    a, left = (a + b) / 2, side
                else:
                    b, right = (a + b) / 2, side
        for i in np.argsort(-np.nan_to_num(np.diff(away, 2) * (np.diff(away)[:-1] <= 0)))[:4]:
            a, b = mpmath.mpf(places[i]), mpmath.mpf(places[i + 2])
            for _ in range(BITS // 2):
                row = [a + (b - a) * k / 8 for k in range(9)]
                off = np.nan_to_num([(exact_height(f, t) - level) * sides[i + 1] for t in row], nan=np.inf)
                if off.min() <= NEAR:
                    return True
                a, b = row[max(off.argmin() - 1, 0)], row[min(off.argmin() + 1, 8)]
    return False


def is_in_band(points, bands):
    inside = np.zeros(len(points), bool)
    for band in bands:
        outline = geometry.ink([band], 0.05)
        for i, (x, y) in enumerate(points):
            a, b = outline[:-1], outline[1:]
            above = ((a[:, 0] <= x) != (b[:, 0] <= x)) & (a[:, 1] + b[:, 1] > 2 * y)
            inside[i] |= above.sum() % 2 == 1
    return inside


def faults(f, result):
    curve = result["curves"][0] if result else {"paths": [], "bands": []}
    excused = [(np.array([float(a), float(b)]) - LOW) * UNIT + [-NEAR, NEAR]
               for warning in (result["warnings"] if result else [])
               for a, b in re.findall(r"x in \[(\S+), (\S+)\]", warning)]

    def unexcused(points):
        for a, b in excused:
            points = points[(points[:, 0] < a) | (points[:, 0] > b)]
        return points

    x = np.random.default_rng(1).uniform(0, SIDE, 30000)
    truth = np.stack([x, heights(f, x)], 1)
    truth = unexcused(truth[(truth[:, 1] > NEAR) & (truth[:, 1] < SIDE - NEAR)])
    outlines = curve["paths"] + curve["bands"]
    ink = geometry.ink(outlines, TOLERANCE / 2) if outlines else np.empty((0, 2))
    missed = truth[cKDTree(ink).query(truth)[0] > NEAR]
    missed = missed[::len(missed) // 200 + 1]
    missed = missed[~is_in_band(missed, curve["bands"])]
    with mpmath.workprec(BITS):  # where long doubles are noisy, they prove nothing
        missed = [p for p in missed if abs(exact_height(f, mpmath.mpf(p[0])) - p[1]) < TOLERANCE / 20]
    ink = unexcused(ink)[::3]
    ink = ink[~(abs(heights(f, ink[:, 0]) - ink[:, 1]) <= NEAR)]
    if len(truth):
        ink = ink[cKDTree(truth).query(ink)[0] > NEAR]
    stray = next((p for p in np.random.default_rng(2).permutation(ink)[:60] if not is_passed(f, p)), None)
    return ([f"missed {missed[0] / UNIT + LOW}"] if missed else []) + (
        [] if stray is None else [f"stray ink at {stray / UNIT + LOW}"])


@pytest.mark.parametrize("seed", SEEDS)
def test_a_random_formula_is_drawn_truly_or_warned_of(seed, record_property):
    text, f = formula(seed)
    spec = {**graph(text, [LOW, HIGH], [LOW, HIGH]), "size": [f"{SIDE}bp"] * 2,
            "xaxis": {"range": [LOW, HIGH]}}
    done = odfmp("-f", "json", "-o", "-", "--time-limit", 300, write(spec), status=None)
    assert done.returncode == 0 or "nothing to draw" in done.stderr, text + done.stderr
    result = None if done.returncode else json.loads(done.stdout)
    record_property("outcome", "empty" if not result else "warned" if result["warnings"] else "quiet")
    wrong = faults(f, result)
    assert not wrong, f"{text}: {wrong}"
