"""Figures whose formulas are much work, beside NumPy with matplotlib."""
from __future__ import annotations

import sys
from typing import Any

import numpy as np

from timing import Command, megabytes, race, table, write

PEER = """import matplotlib; matplotlib.use("svg")
import matplotlib.pyplot as plt
from numpy import *
x = linspace({}, {}, 2000)
X, Y = meshgrid(x[::5], x[::5])
{}
plt.savefig("peer.svg")
"""


def family(y: str, count: int) -> dict[str, Any]:
    return {"curves": [{"y": y, "for": {"k": {"from": 1, "to": count}}}]}


PEAKS = " + ".join(f"a{i}/(1 + ((x - m{i})/w{i})^2)" for i in range(6))
START = {f"{name}{i}": value for i in range(6) for name, value in (("a", 0.8), ("m", i + 0.4), ("w", 0.2))}
CHAIN = {f"u{i}": f"50*({f'u{i - 1}' if i else 0} - u{i})" for i in range(16)}

# The range of x, the spec, and the peer's code.
CASES: dict[str, tuple[list[float], dict[str, Any], str]] = {
    "150 terms of a sawtooth": (
        [-5, 5], {"curves": ["sum(function(n) return (-1)^n*sin(n*x)/n end, 1, 150)"]},
        "plt.plot(x, sum([(-1)**n*sin(n*x)/n for n in range(1, 151)], 0))"),
    "30 Taylor sums": (
        [-12, 12], {"yaxis": {"range": [-2, 2]},
                    **family("sum(function(n) return (-x^2)^n/factorial(2*n) end, 0, k)", 30)},
        "for k in range(1, 31): "
        "plt.plot(x, sum([(-x**2)**n/prod(arange(1., 2*n + 1)) for n in range(k + 1)], 0))\nplt.ylim(-2, 2)"),
    "40 gamma densities that overflow": (
        [0, 300], family("x^(6*k)*exp(-x)/gamma(6*k + 1)", 40),
        "from scipy.stats import gamma\nfor k in range(1, 41): plt.plot(x, gamma.pdf(x, 6*k + 1))"),
    "30 inverses by Newton's method": (
        [0, 5], {"lua": "function w(x, p) local v = 1 for _ = 1, 60 do "
                        "local d = (v*exp(p*v) - x)/((1 + p*v)*exp(p*v)) v = v - d "
                        "if abs(d) < 1e-12 then break end end return v end", **family("w(x, k/20)", 30)},
        "for p in arange(1, 31)/20:\n v = 1 + 0*x\n"
        " for _ in range(20): v -= (v*exp(p*v) - x)/((1 + p*v)*exp(p*v))\n plt.plot(x, v)"),
    "20 inverses by bisection": (
        [0, 4], {"lua": "function root(x, p) local a, b = 0, 4 for _ = 1, 45 do local m = (a + b)/2 "
                        "if m + sinh(p*m) < x then a = m else b = m end end return a end",
                 **family("root(x, k/10)", 20)},
        "for p in arange(1, 21)/10:\n a, b = 0*x, 4 + 0*x\n"
        " for _ in range(45): m = (a + b)/2; low = m + sinh(p*m) < x; "
        "a, b = where(low, m, a), where(low, b, m)\n"
        " plt.plot(x, a)"),
    "12 iterates of a quadratic map": (
        [-2, 0.25], {"lua": "function q(c, n) local z = 0 for _ = 1, n do z = z*z + c end return z end",
                     **family("q(x, k)", 12)},
        "z = 0\nfor k in range(12): z = z*z + x; plt.plot(x, z)"),
    "20 integrals with x inside": (
        [0, 12], family("integral(function(t) return exp(-k*t/10)*cos(x*t) end, 0, 2)", 20),
        "t = linspace(0, 2, 200)[:, None]\n"
        "for k in range(1, 21): plt.plot(x, trapz(exp(-k*t/10)*cos(x*t), t, axis=0))"),
    "contours of 30 sources": (
        [-3, 3], {"yaxis": {"range": [-3, 3]}, "curves": [{"contours": (
            "sum(function(n) return (-1)^n*ln(hypot(x - 2*cos(n), y - 2*sin(3*n))) end, 1, 30)")}]},
        "n = arange(1, 31)[:, None, None]\n"
        "plt.contour(X, Y, sum((-1)**n*log(hypot(X - 2*cos(n), Y - 2*sin(3*n))), 0))"),
    "all 16 unknowns of a system": (
        [0, 0.6], {"curves": [{"ode": CHAIN, "start": {name: int(name == "u0") for name in CHAIN}, "y": name}
                              for name in CHAIN]},
        "from scipy.integrate import odeint\n"
        "plt.plot(x, odeint(lambda u, t: -50*diff(u, prepend=0), eye(16)[0], x))"),
    "six peaks fitted to 3,000 rows": (
        [0, 6], {"curves": [{"data": "peaks.csv", "name": "rows"},
                            {"y": PEAKS, "regress": {"to": "rows", "start": START}}]},
        "from scipy.optimize import curve_fit\nu, v = loadtxt('peaks.csv', delimiter=',').T\n"
        "f = lambda x, *p: sum([a/(1 + ((x - m)/w)**2) for a, m, w in reshape(p, (6, 3))], 0)\n"
        f"plt.plot(u, v, x, f(x, *curve_fit(f, u, v, {list(START.values())})[0]))"),
    "60 columns of 3,000 rows": (
        [0, 3000], {"curves": [{"data": "wide.csv", "y": "column(k + 1)",
                                "for": {"k": {"from": 1, "to": 60}}}]},
        "rows = loadtxt('wide.csv', delimiter=','); plt.plot(rows[:, 0], rows[:, 1:])")}


def write_tables() -> None:
    random, x = np.random.default_rng(0), np.linspace(0, 6, 3000)
    peaks = sum(1 / (1 + ((x - i - 0.5) / 0.1)**2) for i in range(6)) + random.normal(0, 0.02, len(x))
    np.savetxt("peaks.csv", np.column_stack([x, peaks]), "%.5f", ",")
    walks = random.normal(0, 1, (len(x), 60)).cumsum(0)
    np.savetxt("wide.csv", np.column_stack([np.arange(len(x)), walks]), "%.3f", ",")


def compare(odfmp: str, gnuplot: Command) -> None:
    write_tables()
    rows = []
    for name, (ends, spec, code) in CASES.items():
        own = [odfmp, write("plot.yaml", {"xaxis": {"range": ends}, **spec})]
        script = write("peer.py", PEER.format(*ends, code))
        unit, time, peer = race([gnuplot, own, [sys.executable, script]], 3)
        rows.append([name, time, time / unit, megabytes(own), peer])
    table("Formulas that are much work", ["figure", "ms", "gnuplot runs", "MB", "NumPy, ms"], rows)
