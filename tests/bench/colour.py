"""A large matrix and many coloured markers, beside NumPy with matplotlib."""
from __future__ import annotations

import sys
from typing import Any

import numpy as np

from timing import megabytes, race, run, table, write

PEER = """import matplotlib; matplotlib.use("pdf")
import numpy as np, matplotlib.pyplot as plt
plt.colorbar({})
plt.savefig("peer.pdf")
"""
CASES = {
    "a matrix of 1000 by 1000": (
        {"matrix": "m.csv"}, 'plt.imshow(np.loadtxt("m.csv", delimiter=","), interpolation="none")'),
    "100,000 coloured markers": (
        {"data": "s.csv", "draw": "markers", "color_by": "c"},
        'plt.scatter(*(t := np.loadtxt("s.csv", delimiter=",", skiprows=1).T)[:2], 9, t[2])')}


def compare(odfmp: str) -> None:
    random = np.random.default_rng(0)
    np.savetxt("m.csv", random.random((1000, 1000)), "%.4f", ",")
    np.savetxt("s.csv", random.normal(size=(100000, 3)), "%.4f", ",", header="x,y,c", comments="")
    write("doc.tex", r"\documentclass{article}\usepackage{pgf}\begin{document}\input{plot.tex}\end{document}")
    rows: list[list[Any]] = []
    for name, (curve, call) in CASES.items():
        own = [odfmp, write("plot.yaml", {"curves": [curve]})]
        times = race([own, [sys.executable, write("peer.py", PEER.format(call))]], 1)
        run(own)
        rows.append([name, *times, megabytes(own), *race([["pdflatex", "doc.tex"]], 1)])
    table("Colour", ["figure", "ms", "matplotlib, ms", "MB", "pdflatex, ms"], rows)
