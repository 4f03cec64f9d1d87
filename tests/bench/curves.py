"""The curves that are measured. A formula reads alike in Lua and, with ** for ^, in NumPy."""
from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np


@dataclass(frozen=True)
class Curve:
    x: str
    y: str
    domain: tuple[float, float]
    size: tuple[float, float]  # cm
    kurbo: int  # segments that kurbo 0.13.1's fit_to_bezpath_opt needs at 0.01cm
    paper: int = 0  # and the paper's own count

    def at(self, t: Any) -> Any:
        scope = {**vars(np), "t": t}
        return np.stack([eval(f.replace("^", "**"), scope) for f in (self.x, self.y)], 1)

    def spec(self, **fit: str) -> dict[str, Any]:
        curve = {"y": self.y} if self.x == "t" else {"x": self.x, "y": self.y}
        return {"size": list(self.size), "axes": "none", "fit": {"tolerance": "0.01cm", **fit},
                "xaxis": {"range": "tight"}, "yaxis": {"range": "tight"},
                "curves": [{**curve, "domain": list(self.domain)}]}


PI = float(np.pi)

# The first seven are from Ryan Burn's paper, in its windows.
SMOOTH = {
    "damped": Curve("t", "exp(-t)*cos(2*pi*t)", (0, 5), (9.5, 2.5), 7, 8),
    "gauss": Curve("t", "exp(-t^2)", (-2, 2), (9.5, 2), 3, 2),
    "hypotrochoid": Curve("2*cos(t)+5*cos(2*t/3)", "2*sin(t)-5*sin(2*t/3)", (0, 6 * PI),
                          (2.5, 2.5), 7, 8),
    "runge": Curve("t", "1/(1+25*t^2)", (-1, 1), (4, 1), 3, 2),
    "chirp": Curve("t", "sin(6*t)+sin(60*exp(t))", (-1, 1), (4, 1), 41, 48),
    "square wave": Curve("t", "tanh(20*sin(12*t))+0.02*exp(3*t)*sin(300*t)", (-1, 1), (4, 1),
                         71, 87),
    "spikes": Curve("t", "1/(1+1000*(t+0.5)^2)+1/sqrt(1+1000*(t-0.5)^2)", (-1, 1), (4, 1), 6, 5),
    "sine": Curve("t", "sin(t)", (0, 4 * PI), (10, 6), 5),
    "rose": Curve("cos(7*t/4)*cos(t)", "cos(7*t/4)*sin(t)", (0, 8 * PI), (6, 6), 27),
    "lissajous": Curve("sin(3*t)", "sin(4*t+0.5)", (0, 2 * PI), (6, 6), 9),
    "spiral": Curve("t*cos(t)", "t*sin(t)", (0, 12 * PI), (6, 6), 15),
    "packet": Curve("t", "exp(-t^2/8)*cos(10*t)", (-8, 8), (10, 6), 40),
}


def graph(y: str, domain: list[float], **more: Any) -> dict[str, Any]:
    return {"curves": [{"y": y, "domain": domain}], **more}


LOG = {"scale": "log"}

# Without hints, and with automatic ranges, which cost a second pass.
HARD = {
    "pole": graph("2/(x-1.3)", [-4, 6]),
    "tangent": graph("tan(x)+x/3", [-6, 6]),
    "weak pole": graph("log(abs(x-0.7))", [-2, 3]),
    "gamma": graph("gamma(x)", [-3.5, 4.5]),
    "stairs": graph("floor(x)", [-2.5, 2.5]),
    "steep": graph("tanh(5000*(x-0.37))", [-1, 1]),
    "pulse": graph("(x >= 2.2 and x <= 2.25) and 1+10*(x-2.2) or 0", [-6, 6]),
    "corner": graph("abs(x)", [-2, 5]),
    "rectified": graph("abs(sin(x))", [0, 11]),
    "astroid": {"curves": [{"x": "cos(t)^3", "y": "sin(t)^3"}]},
    "semicircle": graph("sqrt(2-x^2)", [-2, 2]),
    "cube root": graph("cbrt(x)", [-8, 5]),
    "removable": graph("sin(12*x)/(12*x)", [-1, 1]),
    "needle": graph("0.2*sin(x)+exp(-1e12*(x-3.217)^2)", [-10, 10]),
    "mostly outside": graph("1e7*(x-0.4)", [0, 1], yaxis={"range": [0, 1]}),
    "large offset": graph("2500-0.002*max(0, x-2)", [0, 3]),
    "tiny units": graph("1e-30*exp(-(x/1e-12)^2)", [-3e-12, 3e-12]),
    "bode": graph("1/sqrt((1-x^2)^2+(0.02*x)^2)", [1e-3, 1e3], xaxis=LOG, yaxis=LOG),
    "noisy arithmetic": graph("(1-cos(x))/x^2", [1e-5, 3], xaxis=LOG),
    "negative radius": {"curves": [{"r": "1+2*cos(t)"}]},
    "aliased": graph("sin(128*pi*x)", [0, 1]),
    "crowding": graph("x*sin(1/x)", [0, 0.4]),
    "solid band": graph("sin(1e6*x)", [-5, 5]),
}
