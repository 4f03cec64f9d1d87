"""Long sums and iterations, which are traced on polynomials that stand in for them."""
import numpy as np
import pytest
import scipy.special as sp
from scipy.optimize import newton

from support import error, figure, graph


@pytest.mark.parametrize("lua, domain, truth", [
    ("function f(x) local w = 1 repeat local d = (w*exp(w) - x)/(exp(w)*(w + 1)) w = w - d "
     "until abs(d) < 1e-13 return w end", [0, 200], lambda x: sp.lambertw(x).real),
    ("function f(M) local E = M for i = 1, 20 do E = E - (E - 0.8*sin(E) - M)/(1 - 0.8*cos(E)) end return E end",
     [0, 6], lambda x: newton(lambda E: E - 0.8 * np.sin(E) - x, x + 0.0, lambda E: 1 - 0.8 * np.cos(E))),
])
def test_newtons_method_gives_its_root(lua, domain, truth):
    assert error(figure({**graph("f", domain), "lua": lua}), [(truth, *domain)]) <= 1


@pytest.mark.parametrize("y, domain, ranges, truth", [
    ("sum(function(j) return (-1)^j*sin(j*x)/j end, 1, 200)", [-5, 5], None,
     lambda x: sum((-1) ** j * np.sin(j * x) / j for j in range(1, 201))),
    ("sum(function(j) return (-x^2)^j/factorial(2*j) end, 0, 60)", [-25, 25], [-2, 2], np.cos),
    ("sum(function(j) return (-x)^j/factorial(j) end, 0, 150)", [0, 40], None, lambda x: np.exp(-x)),
    ("sum(function(j) return cos(j*x)/2^j end, 1, 60) + 1/(1 + 1e8*(x - 0.3)^2)", [0, 1], None,
     lambda x: (2 * np.cos(x) - 1) / (5 - 4 * np.cos(x)) + 1 / (1 + 1e8 * (x - 0.3) ** 2)),
])
def test_a_long_sum_is_vouched_for(y, domain, ranges, truth):
    result = figure(graph(y, domain, ranges))
    assert result["curves"][0]["vouched_by"] == "intervals" and error(result, [(truth, *domain)]) <= 1
