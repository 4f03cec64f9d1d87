"""A million rows in 20 groups, beside pandas with matplotlib."""
from __future__ import annotations

import sys
from typing import Any

import numpy as np

from timing import megabytes, race, run, table, write

PEER = """import matplotlib; matplotlib.use("pdf")
import numpy as np, pandas as pd, matplotlib.pyplot as plt
for place, (name, rows) in enumerate(pd.read_csv("long.csv").groupby("method")):
    {}
plt.savefig("peer.pdf")
"""
CASES: dict[str, tuple[dict[str, Any], str]] = {
    "means with bands": (
        {"columns": ["step", "loss"], "group": "method", "summary": "mean", "band": "sd"},
        'm, s = rows.groupby("step").loss.agg(["mean", "std"]).T.values; '
        'plt.plot(m); plt.fill_between(range(len(m)), m - s, m + s, alpha=0.2)'),
    "boxes": ({"columns": ["method", "loss"], "draw": "boxes"}, "plt.boxplot(rows.loss, positions=[place])"),
    "ECDFs": ({"ecdf": "loss", "group": "method"},
              'plt.step(np.sort(rows.loss), np.linspace(0, 1, len(rows)), where="post")')}


def compare(odfmp: str) -> None:
    method, step = np.arange(10**6) % 20, np.arange(10**6) // 20 % 500
    loss = np.random.default_rng(0).lognormal(method / 10 - step / 400, 0.5)
    np.savetxt("long.csv", np.stack([method, step, loss], 1), "m%d,%d,%.6g", header="method,step,loss",
               comments="")
    write("doc.tex", r"\documentclass{article}\usepackage{pgf}\begin{document}\input{plot.tex}\end{document}")
    rows: list[list[Any]] = []
    for name, (curve, call) in CASES.items():
        own = [odfmp, write("plot.yaml", {"curves": [{"data": "long.csv", **curve}]})]
        times = race([own, [sys.executable, write("peer.py", PEER.format(call))]], 1)
        run(own)
        rows.append([name, *times, megabytes(own), *race([["pdflatex", "doc.tex"]], 1)])
    table("A million rows in 20 groups", ["figure", "ms", "pandas, ms", "MB", "pdflatex, ms"], rows)
