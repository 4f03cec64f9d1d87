"""A surface by odfmp, and as facets by the plotting tools that Debian carries."""
from __future__ import annotations

import json
import sys
from pathlib import Path
from typing import Any

import numpy as np

import geometry
from timing import megabytes, race, run, table, write

SPEC = {"xaxis": {"range": [-8, 8], "label": "$x$"}, "yaxis": {"range": [-8, 8], "label": "$y$"},
        "surfaces": [{"z": "sin(hypot(x, y))/hypot(x, y)", "colormap": "viridis"}]}
SAMPLES = 50
GNUPLOT = """set terminal svg; set output 'gnuplot{0}.svg'; set isosamples {0}; set samples {0}
set view 65, 125; set pm3d depthorder
splot [-8:8] [-8:8] sin(sqrt(x*x + y*y))/sqrt(x*x + y*y) with pm3d notitle
"""
MATPLOTLIB = f"""import matplotlib; matplotlib.use("svg")
import numpy as np, matplotlib.pyplot as plt
x, y = np.meshgrid(*[np.linspace(-8, 8, {SAMPLES})] * 2)
plt.subplot(projection="3d").plot_surface(x, y, np.sinc(np.hypot(x, y) / np.pi), cmap="viridis")
plt.savefig("matplotlib.svg")
"""
ASYMPTOTE = f"""import graph3; import palette; size(9cm, 7.5cm, IgnoreAspect);
currentprojection = orthographic(8, 6, 0.6);
real f(pair p) {{ return sin(abs(p))/abs(p); }}
surface s = surface(f, (-8, -8), (8, 8), {SAMPLES - 1});
s.colors(palette(s.map(zpart), Rainbow())); draw(s, nolight);
"""
DOCUMENT = r"\documentclass{article}\usepackage{%s}\begin{document}x %s\end{document}"
PGFPLOTS = (r"\begin{tikzpicture}\begin{axis}[view={125}{25}]\addplot3[surf, domain=-8:8, samples=%d]"
            r"{sin(deg(sqrt(x^2 + y^2)))/sqrt(x^2 + y^2)};\end{axis}\end{tikzpicture}" % SAMPLES)


def on_page(x: Any, y: Any, projection: Any) -> Any:
    return np.stack(np.broadcast_arrays(x, y, np.sinc(np.hypot(x, y) / np.pi), 1), -1) @ projection.T


def true_outline(projection: Any) -> Any:
    """The borders, and where the page's picture of the plane of x and y folds over."""
    line = np.linspace(-8, 8, 40001)
    parts = [on_page(*pair, projection) for end in (-8, 8) for pair in ((line, end), (end, line))]
    eye = np.cross(projection[0, :3], projection[1, :3])
    radii, angles = np.linspace(1e-3, 8 * np.sqrt(2), 100001), np.linspace(-np.pi, np.pi, 200000)
    slopes = (np.cos(radii) / radii - np.sin(radii) / radii**2) * np.hypot(*eye[:2]) / eye[2]
    for piece in np.split(np.arange(len(radii)), np.flatnonzero(np.diff(np.sign(np.diff(slopes)))) + 1):
        rising = piece[np.argsort(slopes[piece])]
        steep = rising[np.abs(slopes[rising]) >= 1]
        turn = np.arccos(1 / slopes[steep])
        radius = np.r_[np.interp(1 / np.cos(angles), slopes[rising], radii[rising], np.nan, np.nan),
                       radii[steep], radii[steep]]
        angle = (np.arctan2(eye[1], eye[0]) + np.r_[angles, turn, -turn])[np.isfinite(radius)]
        radius = radius[np.isfinite(radius)]
        parts.append(on_page(radius * np.cos(angle), radius * np.sin(angle), projection))
    return np.vstack(parts)


def facet_error(samples: int, projection: Any) -> float:
    """In pt on odfmp's page: how far the middle of a facet's edge lies from its true curve."""
    x, y = np.meshgrid(np.linspace(-8, 8, 2 * samples - 1), np.linspace(-8, 8, samples))
    worst = 0.0
    for points in (on_page(x, y, projection), on_page(y, x, projection)):
        chord, off = points[:, 2::2] - points[:, :-2:2], points[:, 1::2] - points[:, :-2:2]
        area = chord[..., 0] * off[..., 1] - chord[..., 1] * off[..., 0]
        worst = max(worst, np.abs(area / np.linalg.norm(chord, axis=-1)).max())
    return float(worst / geometry.BP_PER_PT)


def compare(odfmp: str) -> None:
    result = json.loads(run([odfmp, "-f", "json", "-o", "-", write("plot.yaml", SPEC)]))
    projection = np.array(result["projection"])
    error = geometry.farthest(geometry.ink(result["surfaces"][0]["outline"], 0.05), true_outline(projection))
    equal = next(n for n in range(SAMPLES, 1000, 2) if facet_error(n, projection) <= 0.1)
    coarse = facet_error(SAMPLES, projection)
    jobs = [("odfmp", [odfmp, "-f", "svg", "plot.yaml"], "plot.svg", error / geometry.BP_PER_PT),
            *((f"gnuplot, {n} by {n}", ["gnuplot", write(f"{n}.gp", GNUPLOT.format(n))], f"gnuplot{n}.svg",
               facet_error(n, projection)) for n in (SAMPLES, equal)),
            ("matplotlib", [sys.executable, write("peer.py", MATPLOTLIB)], "matplotlib.svg", coarse),
            ("Asymptote, PDF", ["asy", "-f", "pdf", "-render=0", "-noprc", write("asy.asy", ASYMPTOTE)],
             "asy.pdf", coarse),
            ("pgfplots, PDF", ["pdflatex", write("pgf.tex", DOCUMENT % ("pgfplots", PGFPLOTS))], "pgf.pdf",
             coarse)]
    times = race([job[1] for job in jobs[:3]], 5) + race([job[1] for job in jobs[3:]], 1)
    rows = [[name, time, megabytes(command), Path(picture).stat().st_size / 1000, distance]
            for (name, command, picture, distance), time in zip(jobs, times)]
    table("Space", ["tool", "ms", "MB", "kB", "error, pt"], rows)
    run([odfmp, "plot.yaml"])
    bare, full = race([["pdflatex", write(name, DOCUMENT % ("pgf", body))]
                       for name, body in (("bare.tex", ""), ("full.tex", r"\input{plot.tex}"))], 3)
    print(f"\nThe figure adds {full - bare:.0f} ms to pdflatex.")
