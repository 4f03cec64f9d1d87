"""Distances between what was drawn and the true curve, by brute force."""
from __future__ import annotations

from typing import Any, Callable, Iterable, Sequence

import numpy as np
from scipy.spatial import cKDTree

Array = Any  # a NumPy array of points, one a row
BP_PER_PT = 72 / 72.27
BP_PER_CM = 72 / 2.54


def follow(at: Callable[[Array], Array], low: float, high: float, step: float,
           count: int = 20001) -> Array:
    """Points of a continuous curve, at most `step` apart."""
    t = np.linspace(low, high, count)
    for _ in range(60):
        points = at(t)
        gaps = np.nan_to_num(np.hypot(*np.diff(points, axis=0).T))
        parts = np.clip(np.ceil(gaps / step), 1, 64).astype(int)
        if parts.max() == 1:
            break
        starts = np.repeat(np.arange(len(parts)), parts)
        shares = (np.arange(len(starts)) - (np.cumsum(parts) - parts)[starts]) / parts[starts]
        t = np.unique(np.r_[t[starts] + np.diff(t)[starts] * shares, high])
    return points[np.isfinite(points).all(1)]


def path_at(path: Sequence[Sequence[float]], u: Array) -> Array:
    """A path of 3n + 1 control points, at segment index plus parameter."""
    controls = np.asarray(path, float)
    index = np.minimum(u.astype(int), len(controls) // 3 - 1)
    s = (u - index)[:, None]
    weights = [(1 - s) ** 3, 3 * s * (1 - s) ** 2, 3 * s * s * (1 - s), s ** 3]
    return sum(weight * controls[3 * index + k] for k, weight in enumerate(weights))


def ink(paths: Iterable[Sequence[Sequence[float]]], step: float) -> Array:
    """Points along all the paths."""
    def along(path: Sequence[Sequence[float]]) -> Array:
        segments = len(path) // 3
        return follow(lambda u: path_at(path, u), 0, segments, step, 64 * segments + 1)
    return np.vstack([along(path) for path in paths])


def farthest(points: Array, target: Array) -> float:
    tree = cKDTree(target, balanced_tree=False, compact_nodes=False)
    return float(tree.query(points)[0].max())


def distance(drawn: Array, truth: Array, size: Array) -> float:
    """Both ways; only what lies in the window needs to be drawn."""
    visible = truth[((truth >= 0) & (truth <= np.asarray(size))).all(1)]
    return max(farthest(visible, drawn), farthest(drawn, truth))


def to_page(points: Array, figure: dict[str, Any]) -> Array:
    """From the plot's units, by the ranges in odfmp's JSON. Far points stay near the window."""
    columns = []
    for axis, name in enumerate(("xaxis", "yaxis")):
        level: Any = np.log if figure[name]["scale"] == "log" else np.asarray
        with np.errstate(all="ignore"):
            low, high = level(np.asarray(figure[name]["range"], float))
            page = (level(points[:, axis]) - low) / (high - low) * figure["size"][axis]
        columns.append(np.clip(page, -5, figure["size"][axis] + 5))
    return np.stack(columns, 1)
