"""Usage: bench.py ODFMP [SECTION...]. Prints the tables of docs/benchmarks.md."""
from __future__ import annotations

import json
import os
import shutil
import sys
import tempfile
from pathlib import Path
from typing import Any, Callable

import numpy as np

import colour
import flows
import formulas
import long_tables
import peers
import plane
import space
from curves import HARD, SMOOTH
from timing import megabytes, race, run, table, write

USUAL = Path(__file__).parents[2] / "samples/damped.yaml"
GNUPLOT = ["gnuplot", "-e", "set terminal svg; set output 'g.svg'; plot [0:5] exp(-x)*cos(2*pi*x)"]


def count(odfmp: str, spec: Any) -> int:
    result = json.loads(run([odfmp, "-f", "json", "-o", "-", write("count.yaml", spec)]))
    return int(result["curves"][0]["segments"])


def segments(odfmp: str) -> None:
    rows: list[list[Any]] = []
    for name, curve in SMOOTH.items():
        free: list[Any] = [""] * 3
        if curve.paper:
            free = [curve.paper, count(odfmp, curve.spec(joins="free", method="bisect")),
                    count(odfmp, curve.spec(joins="free"))]
        rows.append([name, *free, curve.kurbo, count(odfmp, curve.spec())])
    rows.append(["all", *(sum(row[i] or 0 for row in rows) for i in range(1, 6))])
    table("Segments at 0.01 cm", ["curve", "free: the paper", "free: `bisect`", "free: `odf`",
                                  "smooth: kurbo", "smooth: `odf`"], rows)


def speed(odfmp: str) -> None:
    twelve = [[odfmp, write(f"{i}.yaml", curve.spec())] for i, curve in enumerate(SMOOTH.values())]
    usual = [odfmp, shutil.copy(USUAL, "usual.yaml")]
    gnuplot, one, *each = race([GNUPLOT, usual, *twelve], 100)
    table("Speed", ["job", "ms", "gnuplot runs", "MB"],
          [["gnuplot: one SVG of the damped cosine", gnuplot, 1.0, megabytes(GNUPLOT)],
           ["odfmp: `samples/damped.yaml`", one, one / gnuplot, megabytes(usual)],
           ["odfmp: the twelve curves, a process each", sum(each), sum(each) / gnuplot,
            max(map(megabytes, twelve))]])


def methods(odfmp: str) -> None:
    rows = []
    for method in ("odf", "bisect", "hermite", "polyline"):
        specs = [curve.spec(method=method) for curve in SMOOTH.values()]
        names = [write(f"{i}.yaml", spec) for i, spec in enumerate(specs)]
        rows.append([f"`{method}`", sum(count(odfmp, spec) for spec in specs),
                     race([[odfmp, "-j", "1", *names]], 5)[0]])
    table("Methods: the twelve curves with smooth joins, in one process", ["method", "segments", "ms"],
          rows)


def scaling(odfmp: str) -> None:
    rows = []
    for periods in (100, 1000, 10000):
        spec = {"size": [100, 1], "fit": {"max_segments": 100000},
                "curves": [{"y": f"sin({periods}*x)", "domain": [0, "2*pi"]}]}
        command, total = [odfmp, write("wave.yaml", spec)], count(odfmp, spec)
        (time,) = race([command], 3)
        rows.append([periods, total, time, time / total, megabytes(command)])
    table("Scaling: sin(kx) on 100 cm by 1 cm", ["k", "segments", "ms", "ms a segment", "MB"], rows)


def hard(odfmp: str) -> None:
    times = race([[odfmp, write(f"{i}.yaml", spec)] for i, spec in enumerate(HARD.values())], 5)
    table("Hard cases", ["case", "segments", "ms"],
          [[name, count(odfmp, spec), time] for (name, spec), time in zip(HARD.items(), times)])


CALCULUS = {"integral(function(t) return cos(t^2) end, 0, x)": [0, 8], "besselj(0.5, x)": [0, 20],
            "derivative(sinc, x)": [-10, 10], "min(max(x, 0), x)": [-5, 5],
            "integral(function(t) return t^(x - 1)*exp(-t) end, 0, huge)": [0.3, 4],
            "160^x*exp(-160)/factorial(x)": [110, 210], "exp(x^2)*erfc(x)": [0, 100]}


def calculus(odfmp: str) -> None:
    commands = [[odfmp, write(f"{i}.yaml", {"curves": [{"y": y, "domain": domain}]})]
                for i, (y, domain) in enumerate(CALCULUS.items())]
    gnuplot, *times = race([GNUPLOT, *commands], 15)
    table("Calculus and wide numbers", ["curve", "domain", "ms", "gnuplot runs", "MB"],
          [[f"`{y}`", str(domain), time, time / gnuplot, megabytes(command)]
           for (y, domain), time, command in zip(CALCULUS.items(), times, commands)])


def data(odfmp: str) -> None:
    rows = []
    for size in (100000, 1000000):
        t = np.linspace(0, 10, size)
        noisy = np.sin(t) + np.random.default_rng(1).normal(0, 0.1, size)
        np.savetxt("rows.csv", np.stack([t, noisy], 1), "%.6f", ",")
        for draw in ("line", "smooth", "markers"):
            command = [odfmp, write("rows.yaml", {"curves": [{"data": "rows.csv", "draw": draw}]})]
            rows.append([size, f"`{draw}`", race([command], 3)[0], megabytes(command),
                         race([latex("rows-doc", r"\usepackage{pgf}", r"\input{rows.tex}")], 1)[0]])
    table("Tables: a sine with noise", ["rows", "`draw`", "ms", "MB", "pdflatex, ms"], rows)


def measurements(odfmp: str) -> None:
    size = 1000000
    t = np.linspace(0, 10, size)
    noisy = np.sin(t) + np.random.default_rng(1).normal(0, 0.1, size)
    np.savetxt("plain.csv", np.stack([t, noisy], 1), "%.6f", ",", header="t,v", comments="")
    np.savetxt("band.csv", np.stack([t, noisy, 0.3 + abs(noisy) / 5], 1), "%.6f", ",", header="t,v,sd",
               comments="")
    dates = np.datetime64("2024-01-01T00:00:00") + 30 * np.arange(size)
    write("dates.csv", "".join(f"{date},{value:.6f}\n" for date, value in zip(dates.astype(str), noisy)))
    curves = {"plain": {"data": "plain.csv"},
              "a formula for each axis": {"data": "plain.csv", "x": "1000*t", "y": "v*exp(-t/5)"},
              "dates": {"data": "dates.csv"},
              "a histogram": {"data": "plain.csv", "histogram": "v"},
              "a band": {"data": "band.csv", "band": "sd"},
              "a smooth band": {"data": "band.csv", "band": "sd", "draw": "smooth"}}
    commands = [[odfmp, write(f"{i}.yaml", {"curves": [curve]})] for i, curve in enumerate(curves.values())]
    times = race(commands, 3)
    table("Measurements: a million rows", ["curve", "ms", "times plain", "MB", "pdflatex, ms"],
          [[name, times[i], times[i] / times[0], megabytes(commands[i]),
            race([latex("doc", r"\usepackage{pgf}", rf"\input{{{i}.tex}}")], 1)[0]]
           for i, name in enumerate(curves)])


def latex(name: str, preamble: str, body: str) -> list[str]:
    write(f"{name}.tex", f"\\documentclass{{article}}{preamble}\\begin{{document}}.{body}\\end{{document}}")
    return ["pdflatex", "-interaction=nonstopmode", f"{name}.tex"]


PGFPLOTS = r"""\begin{tikzpicture}\begin{axis}[width=10cm, height=6cm, scale only axis, domain=0:5,
title=Damped oscillation, xlabel=$t$, ylabel=$f(t)$, samples=250, no markers]
\addplot {exp(-x)*cos(360*x)}; \addlegendentry{$e^{-t}\cos 2\pi t$} \addplot+[dashed] {exp(-x)};
\end{axis}\end{tikzpicture}\par """

MATPLOTLIB = r"""import matplotlib; matplotlib.use('svg')
import matplotlib.pyplot as plt, numpy as np
t = np.linspace(0, 5, 250); plt.figure(figsize=(4.6, 3), layout='tight')
plt.plot(t, np.exp(-t)*np.cos(2*np.pi*t), label=r'$e^{-t}\cos 2\pi t$'); plt.plot(t, np.exp(-t), '--')
plt.title('Damped oscillation'); plt.xlabel('$t$'); plt.ylabel('$f(t)$'); plt.legend()
plt.savefig('m.svg')"""


def pipelines(odfmp: str) -> None:
    run([odfmp, shutil.copy(USUAL, "usual.yaml")])
    own, other = r"\usepackage{pgf}", r"\usepackage{pgfplots}\pgfplotsset{compat=1.18}"
    times = race([latex("a", own, ""), latex("b", own, r"\input{usual.tex}\par " * 20),
                  latex("c", other, ""), latex("d", other, PGFPLOTS * 20)], 5)
    added = times[1] - times[0], times[3] - times[2]
    svg = race([[odfmp, "-f", "svg", "--no-cache", "usual.yaml"],
                [sys.executable, write("m.py", MATPLOTLIB)]], 7)
    table("Pipelines: `samples/damped.yaml`", ["job", "odfmp, ms", "peer, ms", "ratio"],
          [["what twenty figures add to pdflatex; pgfplots", *added, added[1] / added[0]],
           ["source to SVG with new labels; matplotlib", *svg, svg[1] / svg[0]]])


def labels(odfmp: str) -> None:
    """The race removes outputs, and so also a cache that lies among them."""
    def command(cache: str, *specs: str) -> list[str]:
        return ["env", f"XDG_CACHE_HOME={cache}", odfmp, "-f", "svg", *specs]

    usual = shutil.copy(USUAL, "usual.yaml")
    many = [write(f"{i}.yaml", {"title": f"Figure {i}", "xaxis": {"label": f"$t_{{{i}}}$"}, "curves": [
        {"y": f"{i + 1}*exp(-x)*cos({i % 9 + 1}*x)", "domain": [0, i % 7 + 2], "label": f"$k = {i}$"}]})
        for i in range(100)]
    jobs = {"`samples/damped.yaml`, known labels": [odfmp, "-f", "svg", usual],
            "likewise, as a PNG": [odfmp, "-f", "png", usual],
            "`samples/damped.yaml`, empty cache": command("one", usual),
            "100 different specs in one call, empty cache": command("many", *many),
            "likewise, known labels": [odfmp, "-f", "svg", *many]}
    gnuplot, *times = race([GNUPLOT, *jobs.values()], 15)
    table("Labels: from source to SVG", ["job", "ms", "gnuplot runs"],
          [["gnuplot: one SVG of the damped cosine", gnuplot, 1.0],
           *([name, time, time / gnuplot] for name, time in zip(jobs, times))])


def editing(odfmp: str) -> None:
    """Each round changes the formula, and the files of the round before stay."""
    loop = f"sed -i 's/cos(/cos(0.001 + /' loop/$0.yaml && cd loop && {odfmp} $0.yaml && mpost $0.mp"
    os.mkdir("loop")
    write("loop/usual.yaml", USUAL.read_text() + "\n")
    write("loop/units.yaml", USUAL.read_text() + "\npreamble: \\usepackage{siunitx}\n")
    gnuplot, *times = race([GNUPLOT, ["sh", "-c", loop, "usual"], ["sh", "-c", loop, "units"]], 15)
    table("Editing: `odfmp plot.yaml && mpost plot.mp` after a formula changes",
          ["spec", "ms", "gnuplot runs"],
          [[name, time, time / gnuplot]
           for name, time in zip(["`samples/damped.yaml`", "with a `preamble` that loads siunitx"], times)])


def svg_size(odfmp: str) -> None:
    spec = {"xaxis": {"label": "$t$", "range": [0, 5]}, "yaxis": {"label": "$f(t)$"},
            "curves": ["exp(-x)*cos(2*pi*x)"]}
    run([odfmp, "-f", "svg", write("own.yaml", spec)])
    run(GNUPLOT)
    table("SVG: the damped cosine with its axes", ["tool", "bytes"],
          [["odfmp, with labels as outlines", Path("own.svg").stat().st_size],
           ["gnuplot", Path("g.svg").stat().st_size]])


def batches(odfmp: str) -> None:
    rows = []
    for size in (100, 1000):
        command = [odfmp, *(shutil.copy(USUAL, f"{size}-{i}.yaml") for i in range(size))]
        (time,) = race([command], 3)
        rows.append([size, time, time / size, megabytes(command)])
    table("Many specs in one call, on all cores", ["specs", "ms", "ms a spec", "MB"], rows)


def panels(odfmp: str) -> None:
    rows = []
    for side in (2, 5, 10):
        spec = {"size": [3, 2], "columns": side, "share": "x", "tags": True, "legend": "above",
                "xaxis": {"range": [0, 5]}, "curves": [{"y": "exp(-x)*cos(2*pi*x + k)", "label": "$f$"}],
                "panels": [{"define": {"k": k}} for k in range(side * side)]}
        command = [odfmp, write("grid.yaml", spec)]
        (time,), memory = race([command], 9), megabytes(command)
        rows.append([side * side, time, time / side**2, memory, memory / side**2,
                     race([["mpost", "grid.mp"]], 3)[0]])
    table("Panels: a damped cosine in each", ["panels", "ms", "ms a panel", "MB", "MB a panel", "mpost, ms"],
          rows)


SECTIONS: dict[str, Callable[[str], None]] = {
    "segments": segments, "speed": speed, "methods": methods, "scaling": scaling, "hard": hard,
    "calculus": calculus,
    "data": data, "pipelines": pipelines, "labels": labels, "editing": editing,
    "svg": svg_size, "batches": batches,
    "measurements": measurements,
    "statistics": long_tables.compare,
    "colour": colour.compare,
    "panels": panels,
    "flows": lambda odfmp: flows.compare(odfmp, GNUPLOT),
    "plane": lambda odfmp: plane.compare(odfmp, GNUPLOT),
    "formulas": lambda odfmp: formulas.compare(odfmp, GNUPLOT),
    "space": space.compare,
    "peers": peers.compare}

if __name__ == "__main__":
    for section in sys.argv[2:] or SECTIONS:
        with tempfile.TemporaryDirectory() as scratch, tempfile.TemporaryDirectory() as cache:
            os.chdir(scratch)
            os.environ["XDG_CACHE_HOME"] = cache
            SECTIONS[section](sys.argv[1])
