"""Differential equations, beside SciPy with matplotlib at the same error."""
from __future__ import annotations

import json
import sys
from dataclasses import dataclass
from typing import Any, Sequence

import numpy as np

import geometry
from timing import Command, megabytes, race, run, table, write

TOLERANCE = 0.1 * geometry.BP_PER_PT

SOLVE = """from numpy import *
from scipy.integrate import solve_ivp
runs = [solve_ivp(lambda t, y: [{slopes}], ({start_time}, end), {start}, "{method}", rtol={rtol},
                  atol={rtol} * {floor}, max_step={step}, dense_output=True) for end in {ends}]
def at(run, t):
    y = run.sol(t)
    return stack([{drawn}], 1)
lines = [at(run, interp(arange((len(run.t) - 1) * {parts} + 1) / {parts}, arange(len(run.t)), run.t))
         for run in runs]
"""
PLOT = """import matplotlib; matplotlib.use("svg"); matplotlib.rcParams["path.simplify"] = False
import matplotlib.pyplot as plt
plt.figure(figsize=(4.6, 3), layout="tight")
{draw}
plt.axis({window}); plt.savefig("peer.svg")
"""


@dataclass(frozen=True)
class Case:
    curve: dict[str, Any]
    window: Sequence[float]
    slopes: str
    start: Sequence[float]
    ends: Sequence[float]
    drawn: str = "t, y[0]"
    # What SciPy must be told:
    method: str = "DOP853"
    step: str = "inf"
    floor: float = 1e-3

    def spec(self) -> dict[str, Any]:
        return {"curves": [self.curve], "xaxis": {"range": self.window[:2]},
                "yaxis": {"range": self.window[2:]}}

    def source(self, rtol: float, parts: int) -> str:
        return SOLVE.format(**vars(self), start_time=0, rtol=rtol, parts=parts)

    def points(self, figure: dict[str, Any], rtol: float, parts: int) -> Any:
        """Along SciPy's polygon, with each step cut into parts; on the page."""
        scope: dict[str, Any] = {}
        with np.errstate(all="ignore"):
            exec(self.source(rtol, parts), scope)
        lines = [geometry.to_page(line, figure) for line in scope["lines"]]
        return np.vstack([geometry.follow(
            lambda u: np.stack([np.interp(u, range(len(line)), column) for column in line.T], 1),
            0, len(line) - 1, TOLERANCE / 8, len(line)) for line in lines]), sum(map(len, lines))


def system(ode: dict[str, str], start: Sequence[float], end: float, **drawn: str) -> dict[str, Any]:
    return {"ode": ode, "start": start, "domain": [0, end], **drawn}


CASES = {
    "logistic, both ways": Case({"ode": "y*(1 - y/2)", "start": [0, 0.3]}, [-6, 8, -0.5, 2.5],
                                "y[0]*(1 - y[0]/2)", [0.3], [-6, 8]),
    "blows up": Case({"ode": "2 + y^2", "start": [0, 0]}, [-3, 3, -9, 9], "2 + y[0]**2", [0], [-3, 3]),
    "turns upright": Case({"ode": "-x/(4*y)", "start": [0, 1]}, [-3, 3, -0.5, 1.5],
                          "-t/(4*y[0]) if y[0] > 0 else nan", [1], [-3, 3]),
    "short pulse": Case({"ode": "(x > 7 and x < 7.02 and 40 or 0) - y", "start": [0, 0]}, [0, 10, -0.2, 1],
                        "40*(7 < t < 7.02) - y[0]", [0], [10], step="0.01"),
    "pendulum": Case({"ode": ["y", "-sin(x) - y/7"], "start": [-3, 1.4], "domain": [0, 40]}, [-4, 4, -3, 3],
                     "y[1], -sin(y[0]) - y[1]/7", [-3, 1.4], [40], "y[0], y[1]"),
    "epidemic": Case(system({"S": "-0.5*S*I", "I": "0.5*S*I - I/8"}, [1, 1e-6], 100, y="I"), [0, 100, 0, 0.5],
                     "-0.5*y[0]*y[1], 0.5*y[0]*y[1] - y[1]/8", [1, 1e-6], [100], "t, y[1]", floor=1e-7),
    "Lorenz": Case(system({"u": "10*(v - u)", "v": "u*(28 - w) - v", "w": "u*v - 8*w/3"}, [4, 6, 18], 8,
                          x="u", y="w"), [-22, 22, 0, 50],
                   "10*(y[1] - y[0]), y[0]*(28 - y[2]) - y[1], y[0]*y[1] - 8*y[2]/3", [4, 6, 18], [8],
                   "y[0], y[2]"),
    "stiff: van der Pol": Case(system({"u": "v", "v": "1000*(1 - u^2)*v - u"}, [2, 0], 2100, y="u"),
                               [0, 2100, -2.5, 2.5], "y[1], 1000*(1 - y[0]**2)*y[1] - y[0]", [2, 0], [2100],
                               method="LSODA"),
    "stiff: Robertson": Case(
        system({"a": "1e4*b*c - 0.04*a", "b": "0.04*a - 1e4*b*c - 3e7*b^2", "c": "3e7*b^2"}, [1, 0, 0], 1e4,
               y="c"), [0, 1e4, 0, 1],
        "1e4*y[1]*y[2] - 0.04*y[0], 0.04*y[0] - 1e4*y[1]*y[2] - 3e7*y[1]**2, 3e7*y[1]**2", [1, 0, 0], [1e4],
        "t, y[2]", method="LSODA", floor=1e-7),
}

STREAMS = {"size": [16, 22], "xaxis": {"range": [-6, 6]}, "yaxis": {"range": [-4, 4]},
           "fields": [{"stream": ["y", "-sin(x) - y/5"]}]}
STREAMPLOT = """from numpy import *
x, y = meshgrid(linspace(-6, 6, 100), linspace(-4, 4, 100))
plt.gcf().set_size_inches(7, 9); plt.streamplot(x, y, y, -sin(x) - y/5, density=(1.2, 1.7))"""


def error(drawn: Any, truth: Any, size: Any) -> float:
    """In tolerances, within the window. A curve along its edge may be drawn a tolerance beyond."""
    inside = drawn[((drawn >= -TOLERANCE) & (drawn <= size + TOLERANCE)).all(1)]
    return geometry.distance(np.vstack([inside, drawn[:1]]), truth, size) / TOLERANCE


def timed(gnuplot: Command, own: Command, peer: str) -> list[float]:
    unit, time = race([gnuplot, own], 21)
    return [time, time / unit, megabytes(own), race([[sys.executable, write("peer.py", peer)]], 1)[0]]


def compare(odfmp: str, gnuplot: Command) -> None:
    rows: list[list[Any]] = []
    for name, case in CASES.items():
        own = [odfmp, write("flow.yaml", case.spec())]
        figure = json.loads(run([*own, "-f", "json", "-o", "-"]))
        (curve,), size = figure["curves"], np.array(figure["size"])
        truth, _ = case.points(figure, 1e-11, 200)
        for rung in range(12):  # the first settings that keep the tolerance
            rtol, parts = 10.0 ** -(3 + rung), 2 + rung * rung
            drawn, count = case.points(figure, rtol, parts)
            if (peer_error := error(drawn, truth, size)) <= 1:
                break
        peer = case.source(rtol, parts) + PLOT.format(draw="for line in lines: plt.plot(*line.T)",
                                                      window=case.window)
        *ours, theirs = timed(gnuplot, own, peer)
        rows.append([name, error(geometry.ink(curve["paths"], TOLERANCE / 8), truth, size), curve["segments"],
                     *ours, peer_error, count, theirs])
    *ours, theirs = timed(gnuplot, [odfmp, write("flow.yaml", STREAMS)],
                          PLOT.format(draw=STREAMPLOT, window=[-6, 6, -4, 4]))
    rows.append(["streamlines on 16 by 22 cm", "", "", *ours, "", "", theirs])
    table("Differential equations", ["case", "error", "segments", "ms", "gnuplot runs", "MB",
                                     "SciPy: error", "points", "ms"], rows)
