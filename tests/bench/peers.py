"""The same curves by odfmp and by the plotting tools that Debian carries. Each draws the bare
curve in red, at its default number of samples, and the picture is read back."""
from __future__ import annotations

import re
import sys
import xml.etree.ElementTree as ET
from pathlib import Path
from typing import Callable, Iterator

import numpy as np

import geometry
from curves import SMOOTH, Curve
from timing import Command, race, run, table, write

NUMBER = r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?"
Job = tuple[Command, str]  # what to run, and the picture it writes
Limits = tuple[float, float, float, float]


def limits_of(curve: Curve) -> Limits:
    points = curve.at(np.linspace(*curve.domain, 400001))
    return points[:, 0].min(), points[:, 0].max(), points[:, 1].min(), points[:, 1].max()


def frame(limits: Limits) -> tuple[str, str]:
    """The ends of the window's diagonal, which is drawn in blue to find the page's frame."""
    return f"{limits[0]:.9f},{limits[2]:.9f}", f"{limits[1]:.9f},{limits[3]:.9f}"


def by_odfmp(odfmp: str, curve: Curve, limits: Limits) -> Job:
    spec = curve.spec()
    spec["curves"][0]["color"] = "red"
    spec["curves"].append({"points": [limits[0::2], limits[1::2]], "color": "blue"})
    return [odfmp, "-f", "svg", write("own.yaml", spec)], "own.svg"


def by_gnuplot(_: str, curve: Curve, limits: Limits) -> Job:
    (low, high), (width, height) = frame(limits), np.array(curve.size) * geometry.BP_PER_CM
    formulas = f"{curve.x},{curve.y}".replace("^", "**").replace("/3", "/3.").replace("/4", "/4.")
    write("g.gp", f"""set terminal svg size {width:.0f},{height:.0f}; set output 'g.svg'
unset key; unset border; unset tics; set margins 0,0,0,0; set parametric
set arrow from {low} to {high} nohead lc rgb 'blue'
plot [{curve.domain[0]}:{curve.domain[1]}][{limits[0]}:{limits[1]}][{limits[2]}:{limits[3]}] \
{formulas} lc rgb 'red'""")
    return ["gnuplot", "g.gp"], "g.svg"


def by_matplotlib(_: str, curve: Curve, limits: Limits) -> Job:
    formulas = f"{curve.x},{curve.y}".replace("^", "**")
    write("m.py", f"""import matplotlib; matplotlib.use('svg')
from matplotlib.pyplot import figure; from numpy import *
f = figure(figsize=({curve.size[0] / 2.54}, {curve.size[1] / 2.54})); a = f.add_axes([0, 0, 1, 1])
t = linspace({curve.domain[0]}, {curve.domain[1]}, 250); a.axis('off'); a.axis({list(limits)})
a.plot({formulas}, 'r'); a.plot({limits[:2]}, {limits[2:]}, 'b')
f.savefig('m.svg', transparent=True)""")
    return [sys.executable, "m.py"], "m.svg"


def by_pgfplots(_: str, curve: Curve, limits: Limits) -> Job:
    low, high = frame(limits)
    x, y = (re.sub(r"\bt\b", "(x)", formula) for formula in (curve.x, curve.y))
    write("p.tex", rf"""\documentclass{{article}}\usepackage{{pgfplots}}\pgfplotsset{{compat=1.18}}
\begin{{document}}\shipout\hbox{{\begin{{tikzpicture}}\begin{{axis}}[hide axis, scale only axis,
width={curve.size[0]}cm, height={curve.size[1]}cm, enlargelimits=false, trig format plots=rad]
\addplot[red, samples=250, domain={curve.domain[0]}:{curve.domain[1]}] ({{{x}}}, {{{y}}});
\addplot[blue] coordinates {{({low}) ({high})}};\end{{axis}}\end{{tikzpicture}}}}\end{{document}}""")
    return ["sh", "-c", "pdflatex -interaction=nonstopmode p.tex && pdftocairo -svg p.pdf"], "p.svg"


def by_asymptote(_: str, curve: Curve, limits: Limits) -> Job:
    low, high = frame(limits)
    write("a.asy", f"""import graph; size({curve.size[0]}cm, {curve.size[1]}cm, IgnoreAspect);
pair f(real t) {{ return ({curve.x}, {curve.y}); }}
draw(graph(f, {curve.domain[0]}, {curve.domain[1]}, operator ..), red);
draw(({low})--({high}), blue);""")
    return ["asy", "-f", "svg", "a.asy"], "a.svg"


def strokes(node: ET.Element, colour: list[float], matrix: geometry.Array) -> Iterator[geometry.Array]:
    """Paths of one colour in an SVG that librsvg wrote, each as 3n + 1 control points."""
    if found := re.findall(NUMBER, node.get("transform", "")):
        matrix = matrix @ np.r_[np.array(found, float).reshape(3, 2).T, [[0, 0, 1]]]
    paint = re.search(r"stroke:\s*rgb\((.*?)\)", f"{node.get('style')};stroke:{node.get('stroke')}")
    if paint and np.allclose(np.array(re.findall(NUMBER, paint[1]), float), colour, atol=1):
        for part in re.findall(r"M[^M]*[LC][^M]*", node.get("d", "")):
            path: list[geometry.Array] = []
            for command, text in re.findall(r"([MLC])([^MLCZ]*)", part):
                points = np.array(re.findall(NUMBER, text), float).reshape(-1, 2)
                path += list(np.linspace(path[-1], points[0], 4)[1:] if command == "L" else points)
            yield np.array(path) @ matrix[:2, :2].T + matrix[:2, 2]
    for child in node:
        yield from strokes(child, colour, matrix)


def measure(picture: str, curve: Curve, limits: Limits) -> tuple[int, float]:
    """Segments, and the distance from the true curve in pt."""
    run(["rsvg-convert", "-f", "svg", "-z", "8", "-o", "read.svg", picture])
    root, size = ET.parse("read.svg").getroot(), np.array(curve.size) * geometry.BP_PER_CM
    blue = next(strokes(root, [0, 0, 100], np.eye(3)))
    paths = [(path - blue[0]) / (blue[-1] - blue[0]) * size
             for path in strokes(root, [100, 0, 0], np.eye(3))]
    low, high = np.array(limits[0::2]), np.array(limits[1::2])
    truth = geometry.follow(lambda t: (curve.at(t) - low) / (high - low) * size, *curve.domain, 0.02)
    error = geometry.distance(geometry.ink(paths, 0.02), truth, size) / geometry.BP_PER_PT
    return sum(len(path) // 3 for path in paths), error


PEERS: dict[str, Callable[[str, Curve, Limits], Job]] = {
    "odfmp -f svg": by_odfmp, "gnuplot, 100 samples": by_gnuplot,
    "matplotlib, 250 samples": by_matplotlib, "pgfplots, 250 samples": by_pgfplots,
    "Asymptote, spline through 101": by_asymptote}


def compare(odfmp: str) -> None:
    rows = []
    for name, draw in PEERS.items():
        results = []
        for curve in SMOOTH.values():
            limits = limits_of(curve)
            command, picture = draw(odfmp, curve, limits)
            results.append((race([command], 1)[0], Path(picture).stat().st_size,
                            *measure(picture, curve, limits)))
        times, sizes, segments, errors = zip(*results)
        rows.append([name, sum(times), sum(sizes), sum(segments), float(np.median(errors)),
                     float(max(errors)), sum(error <= 0.29 for error in errors)])
    table("Peers: the twelve curves, from source to SVG",
          ["tool", "ms", "bytes", "segments", "median error, pt", "worst error, pt",
           "curves within 0.01 cm"], rows)
