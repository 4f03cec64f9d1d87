"""Solutions of differential equations, against closed forms and SciPy."""
import json
import re
from pathlib import Path

import numpy as np
import pytest
from numpy import arcsin, arctan, cos, cosh, exp, log, pi, sin, sqrt, tan, tanh
from scipy import integrate, special

import geometry
from support import TOLERANCE, error, figure, odfmp, refusal, turns, values, write


def plot(curve, x=None, y=None, logs="", **more):
    axes = {f"{name}axis": {**({"range": span} if span else {}), **({"scale": "log"} if name in logs else {})}
            for name, span in (("x", x), ("y", y))}
    return {"curves": [curve], **axes, **more}


def xy(x, y):
    return lambda t: np.stack([x(t) + 0 * t, y(t) + 0 * t], 1)


def solved(slopes, start, times, pick, method="DOP853", atol=1e-14):
    """Pieces of SciPy's solution, which starts afresh at each of the times."""
    pieces = []
    for a, b in zip(times, times[1:]):
        done = integrate.solve_ivp(lambda t, y: slopes(np.clip(t, *sorted(np.nextafter([a, b], [b, a]))), *y),
                                   (a, b), start, method, dense_output=True, rtol=1e-11, atol=atol)
        assert done.success
        start = done.y[:, -1]
        pieces.append((lambda t, at=done.sol: pick(*at(t)), a, b))
    return pieces


def first(*y):
    return y[0]


def plane(*y):
    return np.stack(y[:2], 1)


def check(spec, pieces):
    result = figure(spec)
    assert error(result, pieces) <= 1
    return result["curves"][0]


def same(t):
    return t


# The slope, the start, both ranges, and the solution: a function, or pieces.
SINGLE = {
    "linear": ("x - y", [0, 1], [-2, 5], [-1, 6], lambda x: x - 1 + 2 * exp(-x)),
    "t for x": ("cos(t)", [0, 0], [-7, 7], [-2, 2], sin),
    "constant": ("0", [0, 1], [-2, 5], [0, 2], lambda x: 1),
    "quintic": ("5*x^4 - 3*x^2", [0, 0], [-1.3, 1.3], [-1, 1], lambda x: x**5 - x**3),
    "flat start": ("12*x^11", [0, 0], [-1, 1], [-1, 1], lambda x: x**12),
    "bell": ("-2*x*y", [0, 1], [-30, 30], [0, 1.1], lambda x: exp(-x * x)),
    "bell from its tail": ("-2*x*y", [-12, "exp(-144)"], [-12, 12], [0, 1.1], lambda x: exp(-x * x)),
    "delayed return": ("(x - 15)*y", [0, 1], [0, 31], [0, 2], lambda x: exp(x * x / 2 - 15 * x)),
    "back from underflow": ("(x - 50)*y", [0, 1], [0, 100.01], [0, 2], lambda x: exp(x * x / 2 - 50 * x)),
    "turned back from underflow": ("(x < 5 and -200 or 200)*y", [0, 1], [0, 10], [-1, 2],
                                   lambda x: exp(200 * (abs(x - 5) - 5))),
    "start outside": ("-y", [-10, "exp(10)"], [0, 4], [0, 1], lambda x: exp(-x)),
    "start on the right": ("y", [9, "exp(9)"], [-2, 2], [0, 8], exp),
    "overflows": ("y", [0, 1], [-100, 900], [0, 100], [(xy(log, same), 1e-50, 101), (exp, -100, 0)]),
    "underflows": ("-y", [0, 1], [0, 5000], [-1, 1], lambda x: exp(-x)),
    "unstable rest": ("y*(y - 1)", [0, 1], [-200, 200], [0, 2], lambda x: 1),
    "unstable": ("y - 2*exp(-x)", [0, 1], [0, 22], [-1, 1], lambda x: exp(-x)),
    "tiny units": ("-y/1e-15", [0, 1e-20], [0, 5e-15], [0, 1e-20], lambda x: 1e-20 * exp(-x / 1e-15)),
    "huge units": ("y*(1 - y/8e30)/1e17", [0, 4e30], [-6e17, 6e17], [0, 9e30],
                   lambda x: 8e30 / (1 + exp(-x / 1e17))),
    "late": ("cos(x - 1e9)", [1e9, 0], [1e9, 1e9 + 20], [-1, 1], lambda x: sin(x - 1e9)),
    "offset": ("1e-4*cos(x)", [0, 1000], [0, 20], [999.9998, 1000.0002], lambda x: 1000 + 1e-4 * sin(x)),
    "chirp": ("2*x*cos(x^2)", [0, 0], [0, 12], [-3, 3], lambda x: sin(x * x)),
    "only noise": ("sin(x)^2 + cos(x)^2 - 1", [0, 0], [0, 50], [-1, 1], lambda x: 0),
    "gompertz": ("-y*log(y)", [0, 0.1], [-6, 6], [-0.1, 1.1], lambda x: 0.1 ** exp(-x)),
    "gompertz, far back": ("-y*log(y)", [0, 0.1], [-30, 9], [-0.1, 1.1], lambda x: 0.1 ** exp(-x)),
    "dies out under a root": ("-y - y^1.5", [0, 1], [0, 3000], [-1, 1],
                              lambda x: exp(-x) / (2 - exp(-x / 2))**2),
    "nears its edge": ("-50*(y - 1) - (y - 1)^1.5/1e9", [0, 2], [0, 9], [0, 2], lambda x: 1 + exp(-50 * x)),
    "terminal speed": ("1 - y*abs(y)", [0, 0], [0, 300], [0, 2], tanh),
    "dawson": ("1 - 2*x*y", [0, 0], [-40, 40], [-0.6, 0.6], special.dawsn),
    "special function": ("-besselj(1, x)", [0, 1], [0, 30], [-1, 1], special.j0),
    "an integral": ("integral(function(s) return -sin(s) end, 0, x)", [0, 0], [0, 6], [-7, 1],
                    lambda x: sin(x) - x),
    "t in an integral": ("integral(function(t) return -sin(t) end, 0, x)", [0, 0], [0, 2], [-2, 1],
                         lambda x: sin(x) - x),
    "hole": ("sin(x)/x", [-10, "-sinint(10)"], [-10, 12], [-2, 2], lambda x: special.sici(x)[0]),
    "noisy hole": ("(1 - cos(x - 1))/(x - 1)^2", [0, "1 - cos(1) - sinint(1)"], [-5, 7], [-2, 2],
                   lambda x: special.sici(x - 1)[0] - 2 * sin((x - 1) / 2)**2 / (x - 1)),
    "node": ("y/x", [1, 2], [-2, 2], [-5, 5], [(lambda x: 2 * x, 0, 2)]),
    "node off zero": ("(y + 2)/(x - 1)", [2, -1], [-2, 3], [-5, 5], [(lambda x: x - 3, 1, 3)]),
    "node with an offset": ("(y + 2)/x", [1, -1], [-2, 3], [-5, 5], [(lambda x: x - 2, 0, 3)]),
    "flat node": ("2*y/x", [-1, 1], [-2, 2], [-1, 5], [(np.square, -2, 0)]),
    "essential node": ("y/x^2", [1, 1], [-2, 2], [-1, 2], [(lambda x: exp(1 - 1 / x), 1e-9, 2)]),
    "weak pole": ("log(abs(x))", [1, -1], [-3, 3], [-2, 2], lambda x: x * log(abs(x)) - x),

    "square": ("y^2", [0, 1], [-3, 3], [0, 10], [(lambda x: 1 / (1 - x), -3, 0.95)]),
    "cube": ("y^3", [0, -1], [-3, 3], [-30, 0], [(xy(lambda y: 0.5 - 0.5 / y**2, same), -31, -0.3)]),
    "logarithmic blow-up": ("exp(y)", [0, 0], [-3, 3], [-2, 60],
                            [(xy(lambda y: 1 - exp(-y), same), -2, 61)]),
    "slow blow-up": ("exp(y^2)", [0, 0], [-2, 2], [-9, 9],
                     [(xy(lambda y: sqrt(pi) / 2 * special.erf(y), same), -10, 10)]),
    "blow-up at zero": ("y^2", [-1, 1], [-3, 3], [0, 10], [(lambda x: -1 / x, -3, -0.05)]),
    "two blow-ups": ("2*x*y^2", [0, 1], [-3, 3], [0, 9], [(lambda x: 1 / (1 - x * x), -0.97, 0.97)]),
    "pole of x": ("1/(1 - x)^2", [0, 1], [-3, 3], [0, 10], [(lambda x: 1 / (1 - x), -3, 0.95)]),
    "logarithm": ("1/x", [1, 0], [-3, 3], [-9, 2], [(xy(exp, same), -10, 2)]),
    "pole at the end": ("1/(1 - x)", [0, 0], [0, 1], [0, 50], [(xy(lambda y: 1 - exp(-y), same), 0, 51)]),
    "tangent": ("tan(x)", [0, 0], [-5, 5], [-1, 9],
                [(xy(lambda s: 2 * arctan(tanh(s / 2)), lambda s: log(cosh(s))), -11, 11)]),
    "parabola": ("1/(2*y)", [1, 1], [-2, 4], [-1, 2.5], [(xy(np.square, same), 0, 2)]),
    "hyperbola": ("x/y", [2, -1], [-4, 4], [-4, 1], [(xy(lambda y: sqrt(y * y + 3), same), -4, 0)]),
    "upright inflection": ("1/(3*y^2)", [1, 1], [-2, 2], [-2, 2], [(xy(lambda y: y**3, same), 0, 2)]),
    "very upright": ("1/(5*y^4)", [1, 1], [-2, 2], [-1, 2], [(xy(lambda y: y**5, same), 0, 2)]),
    "upright off zero": ("-(x - 5)/(y - 100)", [5, 101], [3, 7], [99, 102],
                         [(xy(lambda s: 5 + cos(s), lambda s: 100 + sin(s)), 0, pi)]),
    "upright on a slant": ("1/(y - x)", [0, 0.5], [-4, 4], [-1, 6],
                           [(xy(lambda y: y - 1 + 0.5 * exp(0.5 - y), same), 0.5 - log(2), 7)]),
    "cusp of x": ("1/sqrt(abs(x))", [1, 2], [-2, 2], [-3, 3], [(xy(lambda y: y * y / 4, same), 0, 3)]),
    "arcsine": ("1/sqrt(1 - x^2)", [0, 0], [-2, 2], [-2, 2], [(xy(sin, same), -pi / 2, pi / 2)]),
    "edge of x": ("sqrt(1 - x^2)", [0, 0], [-2, 2], [-1, 1],
                  [(lambda x: (x * sqrt(1 - x * x) + arcsin(x)) / 2, -1, 1)]),
    "start on the edge": ("sqrt(x)", [0, 0], [-2, 4], [-1, 6], [(lambda x: x**1.5 / 1.5, 0, 4)]),
    "edge of y": ("-1 - 0*sqrt(y)", [0, 1], [-2, 4], [-1, 4], [(lambda x: 1 - x, -2, 1)]),
    "nil": ("y < 3 and y or nil", [0, 1], [-2, 4], [0, 5], [(exp, -2, log(3))]),
    "narrow gap": ("1 + 0*sqrt(abs(x - 2) - 1e-6)", [0, 0], [0, 4], [0, 5], [(same, 0, 2)]),
    "tank": ("-sqrt(y)", [0, 1], [0, 4], [-0.5, 1], lambda x: np.maximum(1 - x / 2, 0)**2),
    "tanks": ("sqrt(1 - y^2)", [0, 0], [-4, 4], [-2, 2], lambda x: sin(np.clip(x, -pi / 2, pi / 2))),
    "rests in finite time": ("-cbrt(y)", [0, 1], [0, 4], [-0.5, 1],
                             lambda x: np.maximum(1 - x / 1.5, 0)**1.5),

    "step": ("(x > 1 and 1 or 0) - y", [0, 0], [0, 5], [-1, 2], lambda x: np.maximum(1 - exp(1 - x), 0)),
    "step at zero": ("sign(x)", [-2, 2], [-2, 3], [-1, 3], abs),
    "start on a step": ("x >= 0 and 1 or -2", [0, 0], [-2, 3], [-1, 4], lambda x: np.maximum(x, -2 * x)),
    "stairs": ("floor(x)", [0, 0], [-4, 4], [-1, 10], lambda x: np.floor(x) * (x - (np.floor(x) + 1) / 2)),
    "square wave": ("sign(sin(5*x))", [0, 0], [-9, 9], [-1, 1], lambda x: np.arccos(cos(5 * x)) / 5),
    "sawtooth": ("x % 1 - 0.5", [0, 0], [-4, 6], [-0.3, 0.1], lambda x: x % 1 * (x % 1 - 1) / 2),
    "kink": ("abs(x - 1)", [1, 0], [-2, 4], [-5, 5], lambda x: (x - 1) * abs(x - 1) / 2),
    "kink of y": ("1 + abs(y)", [0, 0], [-2, 2], [-7, 7], lambda x: np.sign(x) * (exp(abs(x)) - 1)),
    "jump of y": ("y < 1 and 2 or 0.25", [0, 0], [-1, 4], [-2, 2],
                  lambda x: np.minimum(2 * x, 0.875 + x / 4)),
    "needle": ("abs(x - 3.3) < 1e-9 and 5e8 or 0", [0, 0], [0, 10], [-1, 2],
               [(lambda x: 0, 0, 3.3), (xy(lambda s: 3.3, same), 0, 1), (lambda x: 1, 3.3, 10)]),
    "needle behind": ("abs(x + 3.3) < 1e-4 and 5e3 or 0", [0, 0], [-10, 1], [-2, 1],
                      lambda x: np.clip(5e3 * (x + 3.3) - 0.5, -1, 0)),
    "gaussian pulse": ("1e5*exp(-(1e5*(x - 6.1))^2)", [0, 0], [0, 10], [-1, 3],
                       lambda x: sqrt(pi) / 2 * (1 + special.erf(1e5 * (x - 6.1)))),
    "pulse on a wave": ("cos(x) + normpdf(x, 7.3, 1e-4)", [0, 0], [0, 10], [-2, 3],
                        lambda x: sin(x) + special.ndtr(1e4 * (x - 7.3))),
    "sech pulse": ("1 + 1e4/cosh(1e4*(x - 2.7))^2", [0, 0], [0, 10], [0, 13],
                   lambda x: x + 1 + tanh(1e4 * (x - 2.7))),
    "lorentz pulse": ("1e-7/(1e-14 + (x - 2.7)^2)", [0, 0], [0, 10], [-1, 4],
                      lambda x: pi / 2 + arctan(1e7 * (x - 2.7))),
    "tent pulse": ("max(0, 1e4 - 1e8*abs(x - 4.4))", [0, 0], [0, 10], [-1, 2],
                   lambda x: np.clip(5e3 * (x - 4.4) + 0.5, 0, 1)),
    "barrier in y": ("1/(1 + 1e4*exp(-(1e4*(y - 2))^2))", [0, 0], [0, 8], [0, 7],
                     [(xy(lambda y: y + sqrt(pi) / 2 * (1 + special.erf(1e4 * (y - 2))), same), 0, 7)]),
    "held at zero": ("-sign(y)", [0, 1], [0, 4], [-1, 1], lambda x: np.maximum(1 - x, 0)),
    "thermostat": ("(y < 20 and 30 or 0) - y", [0, 10], [0, 5], [0, 30],
                   lambda x: np.minimum(30 - 20 * exp(-x), 20)),
    "slides and leaves": ("y < sin(x) and 2 or -0.5", [0, 0], [0, 4], [-1, 1.5],
                          lambda x: np.where(x < 2 * pi / 3, sin(x), sqrt(0.75) - (x - 2 * pi / 3) / 2)),

    "stiff": ("-1e6*(y - cos(x)) - sin(x)", [0, 0], [0, 10], [-2, 2], lambda x: cos(x) - exp(-1e6 * x)),
    "very stiff": ("-1e12*(y - sin(x)) + cos(x)", [0, 0], [0, 10], [-2, 2], sin),
    "stiff with a step": ("1e8*((x > 2 and 1 or 0.2) - y)", [0, 0.2], [0, 5], [0, 2],
                          lambda x: 1 - 0.8 * exp(-1e8 * np.maximum(x - 2, 0))),
    "stiff with a kink": ("1e7*(abs(sin(x)) - y)", [0, 0], [0, 10], [-1, 2], lambda x: abs(sin(x))),
    "stiff with a pulse": ("1e9*(1 + exp(-(1e4*(x - 3))^2) - y)", [0, 1], [0, 5], [0, 3],
                           [(lambda x: 1 + exp(-(1e4 * (x - 3))**2), a, b) for a, b in ((0, 3), (3, 5))]),
    "stiff backward": ("1e5*(y - cos(x)) - sin(x)", [0, 1], [-10, 0], [-2, 2], cos),
    "flame": ("y^2 - y^3", [0, 1e-6], [0, 2e6], [-0.1, 1.1],
              lambda x: 1 / (special.wrightomega(log(999999) + 999999 - x).real + 1)),
}


@pytest.mark.parametrize("name", SINGLE)
def test_a_single_equation_keeps_the_promise(name):
    slope, start, x, y, truth = SINGLE[name]
    curve = check(plot({"ode": slope, "start": start}, x, y), [(truth, *x)] if callable(truth) else truth)
    assert curve["strokes"] == 1


def kepler(e, laps):
    start = {"x": 1 - e, "y": 0, "u": 0, "v": float(sqrt((1 + e) / (1 - e)))}
    return ({"ode": {"x": "u", "y": "v", "u": "-x/hypot(x, y)^3", "v": "-y/hypot(x, y)^3"}, "start": start,
             "x": "x", "y": "y", "domain": [0, 2 * pi * laps]},
            lambda: [(xy(lambda s: cos(s) - e, lambda s: sqrt(1 - e * e) * sin(s)), 0, 2 * pi)])


def over_t(ode, start, y, end):
    return {"ode": ode, "start": start, "y": y, "domain": [0, end]}


def path(ode, start, end):
    return {"ode": ode, "start": start, "domain": [0, end]}


ROBERTSON = {"a": "-0.04*a + 1e4*b*c", "b": "0.04*a - 1e4*b*c - 3e7*b^2", "c": "3e7*b^2"}
LORENZ = {"x": "10*(y - x)", "y": "x*(28 - z) - y", "z": "x*y - 8*z/3"}


def robertson(t, a, b, c):
    return -0.04 * a + 1e4 * b * c, 0.04 * a - 1e4 * b * c - 3e7 * b * b, 3e7 * b * b


def lorenz(t, x, y, z):
    return 10 * (y - x), x * (28 - z) - y, x * y - 8 * z / 3


def swing(t, k):
    quarter = special.ellipk(k * k)
    return 2 * arcsin(k * special.ellipj(quarter - t % (4 * quarter), k * k)[0])


def friction():
    """Half a cosine about +0.3 or -0.3 at a time, until the spring is too weak."""
    return [(lambda t, k=k: (-1)**k * (0.3 + (2.2 - 0.6 * k) * cos(t - k * pi)), k * pi, (k + 1) * pi)
            for k in range(4)] + [(lambda t: 0.1, 4 * pi, 20)]


# The curve, its truth, and perhaps both ranges and the logarithmic axes.
SYSTEMS = {
    "spiral": (path(["-x/10 - y", "x - y/10"], [1, 0], 200),
               lambda: [(xy(lambda t: exp(-t / 10) * cos(t), lambda t: exp(-t / 10) * sin(t)), 0, 200)]),
    "default domain": ({"ode": [1, "cos(t)"], "start": [0, 0]}, lambda: [(sin, 0, 10)]),
    "backward": ({"ode": [1, "y"], "start": [0, 1], "domain": [2, 0]}, lambda: [(exp, -2, 0)]),
    "both ways": ({"ode": {"u": "v", "v": "-u"}, "start": {"t": "pi/2", "u": 1, "v": 0}, "y": "u",
                   "domain": [-4, 9]}, lambda: [(sin, -4, 9)]),
    "one unknown": ({"ode": {"θ": "-θ"}, "start": {"θ": 1}}, lambda: [(lambda t: exp(-t), 0, 30)], [0, 30]),
    "a formula": (over_t({"u": "v", "v": "-u"}, [0, 1], "abs(u)*t + v^2", 9),
                  lambda: [(lambda t: abs(sin(t)) * t + cos(t)**2, 0, 9)]),
    "a pole of the formula": (over_t({"u": "v", "v": "-u"}, [0, 1], "u/v", 3),
                              lambda: [(tan, 0, 1.5), (tan, 1.6, 3)], [0, 3], [-5, 5]),
    "separatrix": (path(["y", "x"], [1, -1], 100), lambda: [(xy(same, np.negative), 0, 1)]),
    "node": (path(["-x", "-3*y"], [1, 1], 1000), lambda: [(lambda x: x**3, 0, 1)]),
    "escapes": (path(["x^2", "-y"], [1, 1], 5), lambda: [(lambda x: exp(1 / x - 1), 1, 21)], [0, 20], [0, 1]),
    "comes back": (path(["y", "-x"], [0, 3], 6),
                   lambda: [(xy(lambda t: 3 * sin(t), lambda t: 3 * cos(t)), 0, 6)],
                   [-1, 1], [-4, 4]),
    "long circle": (path(["y", "-x"], [0, 1], 2000), lambda: [(xy(sin, cos), 0, 2 * pi)]),
    "planet": kepler(0.5, 20),
    "comet": kepler(0.99, 3),
    "fall": (over_t({"r": "v", "v": "-1/(2*r^2)"}, [1, 0], "r", 3),
             lambda: [(xy(lambda s: (s + sin(s)) / 2, lambda s: (1 + cos(s)) / 2), 0, pi)]),
    "cycloid": (path(["1 - cos(t)", "sin(t)"], [0, 0], 15),
                lambda: [(xy(lambda t: t - sin(t), lambda t: 1 - cos(t)), 0, 15)]),
    "airy": ({"ode": {"u": "v", "v": "t*u"}, "y": "u", "domain": [-20, 6],
              "start": {"t": 0, "u": "airyai(0)", "v": "-3^(-1/3)/gamma(1/3)"}},
             lambda: [(lambda t: special.airy(t)[0], -20, 6)]),
    "resonance": (over_t({"u": "v", "v": "cos(t) - u"}, [0, 0], "u", 150),
                  lambda: [(lambda t: t * sin(t) / 2, 0, 150)]),
    "settles": (over_t({"u": "v", "v": "1 - u - 2*v"}, [0, 0], "u", 500),
                lambda: [(lambda t: 1 - (1 + t) * exp(-t), 0, 500)]),
    "chain": (over_t({f"c{k}": f"{f'c{k - 1}' if k else 0} - c{k}" for k in range(30)}, [1] + [0] * 29,
                     "c29", 70),
              lambda: [(lambda t: t**29 * exp(-t) / special.gamma(30), 0, 70)]),
    "hammer": (over_t({"u": "v", "v": "(abs(t - 7) < 1e-6 and 5e5 or 0) - u"}, [0, 0], "u", 20),
               lambda: [(lambda t: sin(np.maximum(t - 7, 0)), 0, 20)]),
    "relay": (path(["y", "-sign(x)"], [2, 0], 30),
              lambda: [(xy(lambda y, s=s: s * (2 - y * y / 2), same), -2, 2) for s in (-1, 1)]),
    "dry friction": (over_t({"u": "v", "v": "-u - 0.3*sign(v)"}, [2.5, 0], "u", 20), friction),
    "doses": (over_t({"c": "(t % 8 < 0.01 and 100 or 0) - c/6"}, [0], "c", 48),
              lambda: solved(lambda t, c: [100 * (t % 8 < 0.01) - c / 6], [0],
                             sorted([*range(0, 49, 8), *np.arange(0.01, 48, 8)]), first)),
    "predators": (path(["x*(1 - y)", "y*(x - 1)"], [30, 1], 120),
                  lambda: solved(lambda t, u, v: (1 - exp(v), exp(u) - 1), [log(30), 0], [0, 120],
                                 lambda *y: exp(plane(*y)))),
    "rare predators": (over_t({"p": "p*(1 - q)", "q": "q*(p - 1)"}, [60, 1], "p", 200),
                       lambda: solved(lambda t, u, v: (1 - exp(v), exp(u) - 1), [log(60), 0], [0, 200],
                                      lambda u, v: exp(u))),
    "near the top": (over_t({"a": "w", "w": "-sin(a)"}, [3.1415, 0], "a", 100),
                     lambda: [(lambda t: swing(t, sin(3.1415 / 2)), 0, 100)]),
    "limit cycle": (path(["y", "2*(1 - x^2)*y - x"], [0.01, 0], 100),
                    lambda: solved(lambda t, x, y: (y, 2 * (1 - x * x) * y - x), [0.01, 0], [0, 100], plane)),
    "relaxation": (path(["y", "200*(1 - x^2)*y - x"], [2, 0], 800),
                   lambda: solved(lambda t, x, y: (y, 200 * (1 - x * x) * y - x), [2, 0], [0, 800], plane,
                                  "LSODA")),
    "duffing": (path(["y", "x - x^3 - y/4 + 0.3*cos(t)"], [1, 0], 50),
                lambda: solved(lambda t, x, y: (y, x - x**3 - y / 4 + 0.3 * cos(t)), [1, 0], [0, 50], plane)),
    "lorenz": (over_t(LORENZ, [-5, -7, 20], "x", 14), lambda: solved(lorenz, [-5, -7, 20], [0, 14], first)),
    "robertson": (over_t(ROBERTSON, [1, 0, 0], "b", 1e11),
                  lambda: solved(robertson, [1, 0, 0], [0, 1e-6, *np.logspace(-4, 11, 6)], lambda a, b, c: b,
                                 "LSODA", 1e-22)[1:], [1e-6, 1e11], [1e-14, 1e-4], "xy"),
    "stiff pair": (over_t({"u": "998*u + 1998*v", "v": "-999*u - 1999*v"}, [1, 0], "u", 2000),
                   lambda: [(lambda t: 2 * exp(-t) - exp(-1000 * t), a, b) for a, b in ((0, 1), (1, 2000))]),
    "oregonator": (over_t({"a": "77.27*(b + a*(1 - 8.375e-6*a - b))", "b": "(c - (1 + a)*b)/77.27",
                           "c": "0.161*(a - c)"}, [1, 2, 3], "a", 360),
                   lambda: solved(lambda t, a, b, c: (77.27 * (b + a * (1 - 8.375e-6 * a - b)),
                                                      (c - (1 + a) * b) / 77.27, 0.161 * (a - c)),
                                  [1, 2, 3], [0, 360], first, "LSODA"), None, None, "y"),
    "decay on a log axis": (over_t({"n": "-n"}, [1], "n", 400), lambda: [(lambda t: exp(-t), 0, 400)],
                            None, None, "y"),
}


@pytest.mark.parametrize("name", SYSTEMS)
def test_a_system_keeps_the_promise(name):
    curve, truth, *axes = SYSTEMS[name]
    check(plot(curve, *axes), truth())


def test_a_window_that_the_solution_only_flits_through_is_checked():
    """It magnifies a million times."""
    x, y = sin(50), cos(50)
    check(plot(path(["y", "-x"], [0, 1], 51), [x - 1e-6, x + 1e-6], [y - 1e-6, y + 1e-6]),
          [(xy(sin, cos), 50 - 1e-5, 50 + 1e-5)])


@pytest.mark.parametrize("seed", range(6))
def test_random_forced_oscillators(seed):
    a, b, c, w, kick, u, v = np.random.default_rng(seed).uniform(0.2, 2, 7).round(3).tolist()
    force = f"{c}*cos({w}*t) + (t > {5 * kick} and {a} or 0)"
    check(plot(path(["y", f"{force} - {a}*x^3 - {b}*y*abs(y) - x"], [u, v], 20)),
          solved(lambda t, x, y: (y, c * cos(w * t) + a * (t > 5 * kick) - a * x**3 - b * y * abs(y) - x),
                 [u, v], [0, 5 * kick, 20], plane))


def test_jumps_become_corners():
    result = figure(plot({"ode": "(x > 2 and x < 3 and 1 or 0) - y", "start": [0, 0.5], "domain": [0, 6]}))
    (stroke,) = result["curves"][0]["paths"]
    corners = values(np.array(stroke)[3:-1:3][turns(stroke) > 1], result)
    assert np.allclose(corners, [[2, exp(-2) / 2], [3, 1 - exp(-1) + exp(-3) / 2]], atol=2e-4)


def test_breaks_find_a_pulse_that_intervals_cannot():
    curve = {"ode": "tonumber(string.format('%.17g', x)) // 1e-5 == 3e5 and 1e5 or 0", "start": [0, 0]}
    drawn = check(plot({**curve, "breaks": [3.000005]}, [0, 9], [-1, 2]),
                  [(lambda x: np.clip(1e5 * (x - 3), 0, 1), 0, 9)])
    assert drawn["vouched_by"] == "scan"


def doubted_from(spec):
    (warning,) = figure(spec, warns=True)["warnings"]
    return float(re.search(r"may not be within 0.1pt from [tx] = (\S+) ", warning)[1])


def test_chaos_is_true_up_to_the_time_in_the_warning():
    """Taylor's series to order 40, in whole numbers of 300 bits."""
    curve = over_t(LORENZ, [-5, -7, 20], "x", 45)
    until = doubted_from(plot(curve, [0, 45], [-20, 20]))
    assert 20 < until < 42
    one, parts = 1 << 300, 64
    state, series = [-5 * one, -7 * one, 20 * one], []
    while len(series) <= until * parts:
        x, y, z = ([value] for value in state)
        for k in range(40):
            xz, xy_ = (sum(x[i] * other[k - i] for i in range(k + 1)) // one for other in (z, y))
            for own, slope in ((x, 10 * (y[k] - x[k])), (y, 28 * x[k] - xz - y[k]), (z, xy_ - 8 * z[k] // 3)):
                own.append(slope // (parts * (k + 1)))
        state = [sum(x), sum(y), sum(z)]
        series.append([value / one for value in x[:16]])

    def truth(t):
        return np.polynomial.polynomial.polyval(t * parts % 1, np.array(series)[(t * parts).astype(int)].T,
                                                False)

    result = figure(plot(curve, [0, 45], [-20, 20]), warns=True)
    (stroke,) = result["curves"][0]["paths"]
    knots = values(stroke[::3], result)
    last = np.searchsorted(knots[:, 0], until - 0.2) - 1
    result["curves"][0]["paths"] = [stroke[:3 * last + 1]]
    assert geometry.farthest(geometry.ink(result["curves"][0]["paths"], 0.05), geometry.follow(
        lambda t: geometry.to_page(xy(same, truth)(t), result), 0, until, 0.01)) <= TOLERANCE * 1.005


@pytest.mark.parametrize("slope, start, end, earliest, latest", [
    ("y - 2*exp(-x)", 1, 60, 20, 36),
    ("30*(x - 2)*(y - 1)", 2, 4, 2, 3.8),  # rounds to 1, and comes back
    ("8*sign(x - 5)*(y - 1)", 2, 10, 5, 9),  # a jump makes the level unstable
    ("20*sign(x - 5)*(y - 1)", 2, 10, 5, 6.6),  # and what rounding has left grows
    ("(x < 50 and 1 or -1)*y*(1 - y)", 0.5, 110, 50, 92),
    ("(x < 5 and -20 or x < 6 and 0 or 20)*(y - 1)", 2, 11, 6, 10),
])
def test_a_solution_that_floats_lose_is_doubted(slope, start, end, earliest, latest):
    assert earliest < doubted_from(plot({"ode": slope, "start": [0, start]}, [0, end], [-1, 2])) < latest


@pytest.mark.parametrize("curve, cause", [
    (over_t({"u": "v", "v": "1e9*(1 - u^2)*v - u"}, [2, 0], "u", 2e9),
     "stops at t = 8.06853e+08: it changes"),
    (over_t({"u": "cos(t)", "v": "50*v"}, [0, 1], "u", 20), "where an unknown overflows"),
    (over_t({"u": 1, "v": "cos(t^3)"}, [0, 0], "u", 90), "more than the limit of 100000 steps"),
])
def test_a_solution_that_stops_short_says_why(curve, cause):
    assert any(cause in warning for warning in figure(plot(curve), warns=True)["warnings"])


def test_a_switch_that_is_drawn_during_a_slide_is_blamed_on_the_slide():
    curve = over_t({"T": "T < 20 and 5 or -1"}, [10], "T < 20 and 1 or 0", 2.5)
    assert "from t = 2 on: the solution slides" in figure(plot(curve), warns=True)["warnings"][-1]


def test_marks_and_fills_work_on_solutions():
    wave = {**over_t({"u": "v", "v": "-u"}, [0, 1], "u", 7), "name": "f"}
    result = figure({"curves": [wave], "fills": [{"under": "f", "domain": [0, "pi"]}],
                     "marks": [{"roots": "f"}, {"extrema": "f"}, {"tangent": "f", "at": 1}]})
    roots, extrema, tangent = result["marks"]
    assert np.allclose(roots["points"], [[0, 0], [pi, 0], [2 * pi, 0]], atol=1e-8)
    assert np.allclose(extrema["points"], [[pi / 2, 1], [3 * pi / 2, -1]], atol=1e-7)
    assert tangent["slope"] == pytest.approx(cos(1), abs=1e-7)
    x, y = values(geometry.ink(result["fills"][0]["paths"], 0.05), result).T
    assert abs(np.trapz(y, x)) == pytest.approx(2, abs=0.004)


def test_a_tail_has_no_false_extrema():
    curve = {**over_t({"u": "v", "v": "1 - u - v"}, [0, 0], "u", 200), "name": "f"}
    found = np.array(figure({"curves": [curve], "marks": [{"extrema": "f"}]})["marks"][0]["points"])[:, 0]
    assert len(found) > 10
    assert np.allclose(found, 2 * pi / sqrt(3) * np.arange(1, len(found) + 1), atol=0.3)


def marked(curve, kind, *ranges, warns=False):
    result = figure(plot({**curve, "name": "f"}, *ranges, marks=[{kind: "f"}]), warns=warns)
    assert all("there are no" in warning for warning in result["warnings"])
    return result["marks"][0]["points"]


@pytest.mark.parametrize("grip, turns", [(0.07, 6), (0.15, 2), (0.2, 1), (0.22, 1), (0.3, 1)])
def test_a_mass_that_sticks_has_no_more_extrema(grip, turns):
    found = marked(over_t({"u": "v", "v": f"-u - {grip}*sign(v)"}, [1, 0], "u", 30), "extrema")
    truth = [(k * pi, (-1)**k * (1 - 2 * k * grip)) for k in range(1, turns + 1)]
    assert np.array(found) == pytest.approx(np.array(truth), abs=1e-7)


def test_a_mass_that_is_dragged_in_jerks_never_turns():
    curve = over_t({"u": "v", "v": "0.4 + 0.3*sin(t) - 0.6*sign(v)"}, [0, 0.1], "u", 30)
    assert marked(curve, "extrema", warns=True) == []


@pytest.mark.parametrize("curve", [
    {"ode": "x^2", "start": [-1, 0], "domain": [-1, 1]},
    path("(x - 1)^2*y", [0, 1], 2),
    path("-sin(x)^2", [0, 1], 10),
    path([1, "3*x^2"], [-1, -1], 2),
    path("-100*y", [0, 1], 10),
    over_t({"a": "-1000*a", "b": "1000*a - b"}, [1, 0], "a", 10),
])
def test_level_inflections_and_underflow_are_no_extrema(curve):
    assert marked(curve, "extrema", warns=True) == []


@pytest.mark.parametrize("slope, start, roots", [
    ("-x/y", [0, 1], [-1, 1]), ("-(x - 0.3)/y", [0.3, "sqrt(2)"], [0.3 - sqrt(2), 0.3 + sqrt(2)]),
    ("1/(2*y)", [1, 1], [0]), ("1/(3*y^2)", [1.5, 1], [0.5]),
    ("-x/(y - 0.001)", [0, 1], []), ("y^2", [0, 1], []), ("exp(y)", [-2, 1], []),
])
def test_a_root_at_an_upright_end_is_found(slope, start, roots):
    found = marked({"ode": slope, "start": start}, "roots", [-2, 2], [-1, 2], warns=not roots)
    assert [x for x, _ in found] == pytest.approx(roots, abs=1e-8)


@pytest.mark.parametrize("slope, start, piece", [
    ("x/y", [2, 2], (same, 0, 4)), ("4*x/y", [-1, 2], (lambda x: -2 * x, -4, 0)),
    ("-sin(x)/y", [0, 2], (lambda x: 2 * cos(x / 2), -pi, pi)),
])
def test_a_solution_does_not_bounce_off_zero_over_zero(slope, start, piece):
    result = figure(plot({"ode": slope, "start": start}, [-4, 4], [-3, 3]), warns=True)
    assert error(result, [piece]) <= 1 and "0/0" in result["warnings"][0]


def test_a_solution_that_misses_zero_over_zero_goes_on():
    check(plot({"ode": "x/y", "start": [2, "sqrt(4 + 1e-6)"]}, [-2, 2], [-1, 3]),
          [(lambda x: sqrt(x * x + 1e-6), -2, 2)])


@pytest.mark.parametrize("starts, shown", [([100], [95, 105]), ([3], [-5, 5]), ([-8, 0], [-8, 5])])
def test_the_default_window_holds_the_starts(starts, shown):
    result = figure(plot({"ode": "cos(x)", "start": ["c", 1], "for": {"c": starts}}))
    assert result["xaxis"]["range"] == shown


def test_a_faulty_equation_of_a_system_is_one_error():
    message = refusal("curves: [{ode: {y: v, v: -y + sin(x)}, start: {y: 1, v: 0}, y: y}]\n")
    assert message.count("error:") == 1 and "undefined name 'x'" in message


def test_a_blow_up_has_its_asymptote_and_a_family_its_starts():
    result = figure({"curves": [{"ode": "y^2", "start": [0, "c"], "for": {"c": [0.5, -1]},
                                 "asymptotes": True}]})
    assert np.allclose([curve["poles"] for curve in result["curves"]], [[2], [-1]], atol=1e-9)


@pytest.mark.parametrize("curve, words", [
    ("{ode: y' = x - y, start: [0, 1]}", "write ode: x - y"),
    ("{ode: dy/dx = x*y, start: [0, 1]}", "write ode: x*y"),
    ("y' = x - y", "write ode: x - y, start: [x0, y0]"),
    ("{y': x - y}", "ode: ..., start: [x0, y0]"),
    ("{ode: y'' = x - y'/5, start: [0, 1]}", "ode: {y: v, v: t - v/5}, start: {y: ..., v: ...}, y: y"),
    ("{ode: {x': y, y': -x}, start: [0, 1]}", "write x: y"),
    ("{ode: t*x, start: [0, 1]}", "write ode: {x: t*x}"),
    ("{ode: -x, start: {t: 0, x: 1}}", "write ode: {x: -x}"),
    ("{ode: x}", "an ode needs the key start"),
    ("{ode: x, start: [1]}", "start needs 2 values, but has 1"),
    ("{ode: {}, start: []}", "no equations"),
    ("{ode: {S: 1, I: 2}, start: {S: 1}, y: I}", "start has no value for I"),
    ("{ode: {S: 1, I: 2}, start: {S: 1, R: 2}, y: I}", "start gives R, which is no unknown"),
    ("{ode: {S: 1, I: 2}, start: [1, 2]}", "needs the key y"),
    ("{ode: {S: 1, I: 2}, start: [1, 2], y: R}", "undefined name 'R'"),
    ("{ode: {gamma: 1}, start: [0]}", "gamma is a function"),
    ("{ode: {zeta: 1}, start: [0]}", "zeta is a function"),
    ("{ode: {t: 1}, start: [0]}", "t is the time"),
    ("{ode: {end: 1}, start: [0]}", "none of Lua's keywords"),
    ("{ode: 1/x, start: [0, 1]}", "y' is infinite at the start, where x = 0, y = 1"),
    ("{ode: [1, sqrt(x)], start: [-1, 1]}", "y' is undefined at the start, where t = 0, x = -1, y = 1"),
    ("{ode: y^2, start: [0, 1], domain: [2, 3]}", "exists only for x in [0, 1]"),
    ("{ode: \"x > 1 and error('no more') or 1\", start: [0, 1]}", "no more, at x = "),
    ("{y: x, start: [0, 1]}", "start has a meaning only with ode"),
    ("{ode: x, r: 1, start: [0, 1]}", "x: r*cos(theta)"),
    ("{ode: {u: sin(x)}, start: [0]}", "a system of equations use t"),
    ("{ode: atan, start: [0, 1]}", "as in f(x, y)"),
    ("{ode: {S: -beta*S}, start: [1]}", "unless define: gives it a value"),
    ("{ode: -y, start: [[0, 1], [0, 2]]}", "for: {c: [1, 2]}"),
    ("{ode: {u: v, v: -u}, start: [0, 1], y: [u, v]}", "its own curve"),
    ("{ode: -y(t - 1), start: [0, 1]}", "has no delay"),
    (json.dumps(over_t({f"u{k}": 1 for k in range(51)}, [0] * 51, "u0", 1)), "limit of 50 unknowns"),
])
def test_a_faulty_equation_gets_its_line_and_cause(curve, words):
    message = refusal(f"title: T\ncurves:\n  - {curve}\n")
    assert message.startswith("plot.yaml:3:") and words in message


def eight(t):
    return np.stack([sin(t), sin(2 * t)], 1)


# The curve, what it covers once, and whether that is closed.
RETRACED = {
    "circle": ({"x": "cos(t)", "y": "sin(t)", "domain": [0, "4*pi"]}, (xy(cos, sin), 0, 2 * pi), True),
    "a little more": ({"x": "cos(t)", "y": "sin(t)", "domain": [1, 7.4]}, (xy(cos, sin), 0, 2 * pi), True),
    "many laps": ({"x": "cos(t)", "y": "sin(t)", "domain": [0, 300]}, (xy(cos, sin), 0, 2 * pi), True),
    "uneven pace": ({"x": "cos(t^2)", "y": "sin(t^2)", "domain": [0, 5]}, (xy(cos, sin), 0, 2 * pi), True),
    "rose": ({"r": "cos(3*t)"}, (xy(lambda t: cos(3 * t) * cos(t), lambda t: cos(3 * t) * sin(t)), 0, pi),
             True),
    "from a crossing": ({"x": "sin(t)", "y": "sin(2*t)", "domain": [0, 17]}, (eight, 0, 2 * pi), True),
    "from a cusp": ({"x": "cos(t)^3", "y": "sin(t)^3", "domain": [0, 15]},
                    (xy(lambda t: cos(t)**3, lambda t: sin(t)**3), 0, 2 * pi), True),
    "square": ({"r": "1/max(abs(cos(t)), abs(sin(t)))", "domain": [0, 20]},
               (lambda t: xy(cos, sin)(t) / np.maximum(abs(cos(t)), abs(sin(t)))[:, None], 0, 2 * pi), True),
    "to and fro": ({"x": "sin(t)", "y": "cos(2*t)"}, (lambda x: 1 - 2 * x * x, -1, 1), False),
    "straight": ({"x": "sin(t)", "y": "2*sin(t)", "domain": [0, 30]}, (lambda x: 2 * x, -1, 1), False),
    "at its start": ({"x": "t^2", "y": "t^4", "domain": [-0.7, 1]}, (np.square, 0, 1), False),
    "chebyshev": ({"x": "cos(2*t)", "y": "cos(5*t)", "domain": [1, 12]},
                  (xy(lambda t: cos(2 * t), lambda t: cos(5 * t)), 0, pi), False),
    "orbit": (path(["y", "-x"], [0, 1], 100), (xy(sin, cos), 0, 2 * pi), True),
    "no retracing": ({"r": "1 + t/5000", "domain": [0, 19]},
                     (lambda t: xy(cos, sin)(t) * (1 + t / 5000)[:, None], 0, 19), False),
}


def length(points):
    return np.hypot(*np.diff(points, axis=0).T).sum()


@pytest.mark.parametrize("name", RETRACED)
def test_what_retraces_itself_is_drawn_once(name):
    curve, piece, closed = RETRACED[name]
    result = figure(plot(curve))
    assert error(result, [piece]) <= 1
    (stroke,) = result["curves"][0]["paths"]
    t = np.linspace(*piece[1:], 20001)
    once = piece[0](t) if piece[0](t).ndim == 2 else np.stack([t, piece[0](t)], 1)
    assert length(geometry.ink([stroke], 0.1)) == pytest.approx(length(geometry.to_page(once, result)),
                                                                rel=3e-3)
    assert (stroke[0] == stroke[-1]) == closed


def test_an_orbit_that_the_window_cuts_is_drawn_once_with_its_head_at_its_end():
    spec = plot({**path(["y", "-x"], [0, 1], 31.9), "arrow": "end"}, [-0.8, 1.2], [-1.2, 1.2], size=[5, 6])
    result = figure(spec)
    unit = result["size"][0] / 2
    drawn = sum(length(geometry.ink([stroke], 0.1)) for stroke in result["curves"][0]["paths"])
    assert drawn == pytest.approx(unit * (pi + 2 * arcsin(0.8)), rel=3e-3)
    odfmp(write({**spec, "axes": "none"}))
    corners = re.findall(r"\((-?[\d.]+), ?(-?[\d.]+)\)",
                         Path("plot.mp").read_text().split("arrowheads")[-1])[:4]
    assert np.allclose(values(np.array(corners, float), result), [sin(31.9), cos(31.9)], atol=0.1)


@pytest.mark.parametrize("seed", [*range(11), 92])
def test_trimming_loses_no_ink(seed):
    random = np.random.default_rng(seed)
    a, b, phase = random.integers(1, 5, 3).tolist()
    low, power = random.uniform(-3, 3), random.choice([1, 3])
    high = low + random.uniform(2, 16)
    curve = {"x": f"sin({a}*t)^{power}", "y": f"cos({b}*t + {phase}*pi/2)", "domain": [low, high]}
    check(plot(curve, [random.choice([-1.2, -0.5]), 1.2], [-1.2, 1.2], size=[4, 3]),
          [(xy(lambda t: sin(a * t)**power, lambda t: cos(b * t + phase * pi / 2)), low, high)])


@pytest.mark.parametrize("shape", ["line", "arc"])
def test_dashes_stay_dashes_where_a_curve_steps_back_on_its_way(shape):
    s = "((t - 2*sin(t))/6)"
    x, y, truth = (s, f"{s}/2", xy(same, lambda s: s / 2)) if shape == "line" else (
        f"cos{s}", f"sin{s}", xy(cos, sin))
    result = figure(plot({"x": x, "y": y, "domain": [0, 30], "dash": "dashed"}))
    t = np.linspace(0, 30, 100001)
    way = (t - 2 * sin(t)) / 6
    assert error(result, [(truth, way.min(), way.max())]) <= 1
    once = length(geometry.to_page(truth(np.linspace(way.min(), way.max(), 9999)), result))
    drawn = sum(length(geometry.ink([stroke], 0.1)) for stroke in result["curves"][0]["paths"])
    assert once - 0.1 < drawn < once + 4


def test_a_slow_dashed_spiral_keeps_its_width():
    result = figure(plot({"r": "1 + t/400000", "domain": [0, 2000], "dash": "dashed"}, size=[3, 3]))
    radii = np.hypot(*values(geometry.ink(result["curves"][0]["paths"], 5), result).T)
    near = TOLERANCE * np.diff(result["xaxis"]["range"])[0] / result["size"][0]
    assert radii.min() < 1 + near and radii.max() > 1.005 - near
    assert np.diff(np.sort(radii)).max() < near


@pytest.mark.parametrize("slope, start, low, high", [("50*(cos(x) - y)", 0, -1, 1), ("-3*y", 1, 0, 1),
                                                     ("3*y", 1, 0, exp(15)), ("-y", 1, 0, exp(5))])
def test_a_huge_past_does_not_flatten_a_solution(slope, start, low, high):
    shown = figure(plot({"ode": slope, "start": [0, start]}))["yaxis"]["range"]
    assert np.allclose(shown, [low, high], atol=0.2 * (high - low))


def test_the_inside_of_an_orbit_is_that_of_one_lap():
    result = figure(plot({**path(["y", "-x"], [1, 0], 10), "name": "f"}, fills=[{"inside": "f"}]))
    rim = values(geometry.ink(result["fills"][0]["paths"], 1), result)
    assert np.allclose(np.hypot(*rim.T), 1, atol=0.003)
