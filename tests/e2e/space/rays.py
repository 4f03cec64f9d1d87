"""Exact ray casting on quadrics, and the means to hold a rendered plot against it."""
import xml.etree.ElementTree as ET

import numpy as np
from scipy import ndimage

from support import figure, odfmp, pixels, run

SIZE = np.array([150, 130])
ZOOM = 4
COLOURS = {"#ff0000": (1, 0, 0), "#00ff00": (0, 1, 0), "#ffff00": (1, 1, 0)}  # only the page has blue
FLAT = {"shading": "none", "mesh": "none", "outline": False}


def cube(surfaces=(), view=(35, 25), **more):
    """The box from -1 to 1, with nothing else on the page."""
    return {"size": [f"{side}bp" for side in SIZE], "axes": "none", "aspect": "equal",
            "view": {"azimuth": view[0], "elevation": view[1]},
            **{axis + "axis": {"range": [-1, 1]} for axis in "xyz"},
            **({"surfaces": list(surfaces)} if surfaces else {}), **more}


def eye_of(view):
    azimuth, elevation = np.radians(view)
    return np.array([np.cos(elevation) * np.cos(azimuth), np.cos(elevation) * np.sin(azimuth),
                     np.sin(elevation)])


def project(points, result):
    rows = np.array(result["projection"])
    return np.asarray(points) @ rows[:, :3].T + rows[:, 3]


def formula(quadric):
    """Of the symmetric 4 by 4 matrix that acts on (x, y, z, 1)."""
    names = ["x", "y", "z", "1"]
    return " + ".join(f"({quadric[i, k]:.17g})*{names[i]}*{names[k]}"
                      for i in range(4) for k in range(4) if quadric[i, k])


def hits(quadric, starts, eye):
    """How far toward the eye each ray meets the quadric within the cube: two numbers, or -inf."""
    starts, way = np.concatenate([starts, np.ones_like(starts[..., :1])], -1), np.append(eye, 0)
    a, b, c = way @ quadric @ way, starts @ quadric @ way, ((starts @ quadric) * starts).sum(-1)
    with np.errstate(all="ignore"):
        far = -b - np.copysign(np.sqrt(b * b - a * c), b)
        found = np.stack([far / a, c / far], -1)
        inside = (np.abs(starts[..., None, :3] + found[..., None] * eye) <= 1).all(-1)
    return np.where(inside, found, -np.inf)


def true_picture(quadrics, opacities, view, result):
    rows, eye = np.array(result["projection"]), eye_of(view)
    assert np.allclose(rows[:, :3] @ eye, 0, atol=1e-6)
    page = (np.stack(np.meshgrid(*[np.arange(side * ZOOM) for side in SIZE]), -1) + 0.5) / ZOOM
    starts = (page - rows[:, 3]) @ np.linalg.pinv(rows[:, :3]).T
    nearness = np.concatenate([hits(quadric, starts, eye) for quadric in quadrics], -1)
    colours, picture = np.array(list(COLOURS.values())), np.ones((*page.shape[:2], 3))
    for layer in np.moveaxis(np.argsort(nearness, -1), -1, 0):
        there = np.isfinite(np.take_along_axis(nearness, layer[..., None], -1))
        picture += there * np.array(opacities)[layer // 2, None] * (colours[layer // 2] - picture)
    return picture


def rendered(spec, route="svg"):
    """The plot area, from its lower left corner. Two black dots in its corners tell where it is."""
    corners = [{"point": [share, share], "marker": "square", "marker_size": "2bp"}
               for share in ("0%", "100%")]
    result = figure({**spec, "marks": spec.get("marks", []) + corners})
    if route == "mp":
        odfmp("plot.yaml")
        run("mpost", "plot.mp")
    else:
        odfmp("-f", "svg", "plot.yaml")
    tree = ET.parse("plot.svg")
    left, top, width, height = map(float, tree.getroot().get("viewBox").split())
    corner = np.array([left + width / 2, top + height / 2]) - SIZE / 2
    tree.getroot().attrib.update(viewBox=f"{corner[0]} {corner[1]} {SIZE[0]} {SIZE[1]}",
                                 width=str(SIZE[0]), height=str(SIZE[1]))
    tree.write("area.svg")
    picture = pixels("area.svg", ZOOM)[::-1].copy()
    picture[:12, :12] = picture[-12:, -12:] = 1
    return picture, result


def assert_true(picture, truth):
    """Each pixel has its colour where that is the same all round, and no white shows between two."""
    most, least = (pick(truth, (3, 3, 1), mode="constant", cval=1)
                   for pick in (ndimage.maximum_filter, ndimage.minimum_filter))
    wrong = (most - least < 1e-9).all(2) & (np.abs(picture - truth).max(2) > 0.06)
    seams = picture[..., 2] > ndimage.maximum_filter(truth[..., 2], 5, mode="constant", cval=1) + 0.1
    assert (truth < 1).any() and wrong.sum() <= 10 and seams.sum() <= 10, (wrong.sum(), seams.sum())
