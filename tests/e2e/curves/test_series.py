"""Long sums and iterations, which are traced on polynomials that stand in for them."""
import numpy as np
import pytest
import scipy.special as sp
from scipy.optimize import newton

import geometry
from support import error, figure, graph, values


@pytest.mark.parametrize("lua, domain, truth", [
    ("function f(x) local w = 1 repeat local d = (w*exp(w) - x)/(exp(w)*(w + 1)) w = w - d "
     "until abs(d) < 1e-13 return w end", [0, 200], lambda x: sp.lambertw(x).real),
    ("function f(M) local E = M for i = 1, 20 do E = E - (E - 0.8*sin(E) - M)/(1 - 0.8*cos(E)) end "
     "return E end",
     [0, 6], lambda x: newton(lambda E: E - 0.8 * np.sin(E) - x, x + 0.0, lambda E: 1 - 0.8 * np.cos(E))),
])
def test_newtons_method_gives_its_root(lua, domain, truth):
    assert error(figure({**graph("f", domain), "lua": lua}), [(truth, *domain)]) <= 1


@pytest.mark.parametrize("y, domain, ranges, truth", [
    ("sum(function(j) return (-1)^j*sin(j*x)/j end, 1, 200)", [-5, 5], None,
     lambda x: sum((-1) ** j * np.sin(j * x) / j for j in range(1, 201))),
    ("sum(function(j) return (-x^2)^j/factorial(2*j) end, 0, 60)", [-25, 25], [-2, 2], np.cos),
    ("sum(function(j) return (-x^2)^j/factorial(2*j) end, 0, 120)", [-25, 25], [-2, 2], np.cos),
    ("exp(x)", [0, 100], [0, 5], lambda x: np.exp(np.minimum(x, 2))),
    ("sum(function(j) return (-x)^j/factorial(j) end, 0, 150)", [0, 40], None, lambda x: np.exp(-x)),
    ("sum(function(j) return cos(j*x)/2^j end, 1, 60) + 1/(1 + 1e8*(x - 0.3)^2)", [0, 1], None,
     lambda x: (2 * np.cos(x) - 1) / (5 - 4 * np.cos(x)) + 1 / (1 + 1e8 * (x - 0.3) ** 2)),
])
def test_what_cancels_or_runs_far_off_is_vouched_for(y, domain, ranges, truth):
    result = figure(graph(y, domain, ranges))
    assert result["curves"][0]["vouched_by"] == "intervals" and error(result, [(truth, *domain)]) <= 1


@pytest.mark.parametrize("order", [0, 1, 2.5, 9])
def test_a_scaled_bessel_function_is_true_far_out(order):
    result = figure(graph(f"besseli({order}, x)*exp(-x)*sqrt(x)", [30, 2000]))
    assert error(result, [(lambda x: sp.ive(order, x) * np.sqrt(x), 30, 2000)]) <= 1


@pytest.mark.parametrize("seed", range(8))
def test_no_needle_hides_between_the_nodes_of_a_polynomial(seed):
    random = np.random.default_rng(seed)
    at, sharpness = random.uniform(1.1, 2.9), 10 ** random.uniform(3, 6)
    u = f"({sharpness}*(x - {at}))"
    needle = [f"exp(-{u}^2)", f"1/(1 + {u}^2)", f"1/cosh({u})", f"(abs({u}) < 1 and 1 or 0)",
              f"(1 + {u}^2)^-1.5", f"2^(-{u}^2)", f"1/(1 + log(1 + {u}^4))^4", f"1/sqrt(1 + {u}^8)"][seed]
    flat = "sum(function(j) return sin(j*x)^2 + cos(j*x)^2 end, 1, 30)/30"
    result = figure(graph(f"{flat} + x/100 + {needle}", [1, 3], [0.5, 2.5]))
    top = values(geometry.ink(result["curves"][0]["paths"], 0.01), result)[:, 1].max()
    assert result["curves"][0]["vouched_by"] == "intervals" and abs(top - 2 - at / 100) < 0.002


def test_a_scanned_root_reaches_the_frame_of_a_logarithmic_axis():
    spec = {**graph("(({})[x] or 1)*(x - 0.3)^8", [0, 1]), "yaxis": {"scale": "log", "range": [1e-60, 1]}}
    assert geometry.ink(figure(spec)["curves"][0]["paths"], 0.05)[:, 1].min() < 0.1


def test_a_needle_is_found_on_a_sum_that_needs_wide_numbers():
    zero = "sum(function(j) return sin(j*x)^2 + cos(j*x)^2 - 1 end, 1, 30)"
    result = figure(graph(f"{zero} + 1/sqrt(1 + (5e5*(x - 2.2251))^8)", [1, 3], [-0.5, 1.5]))
    top = values(geometry.ink(result["curves"][0]["paths"], 0.01), result)[:, 1].max()
    assert result["curves"][0]["vouched_by"] == "intervals" and abs(top - 1) < 0.002
