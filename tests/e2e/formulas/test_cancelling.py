"""Cancelling that acts only on a short stretch."""
import numpy as np
import pytest

from support import error, figure, graph

# Both are 30 from 3.31 to 3.32, and 0 elsewhere.
STEP = "30*floor(0.5 + 0.5*0.005/max(abs(x - 3.315), 0.004))"
BRANCH = "(abs(x - 3.315) < 0.005 and 30 or 0)"

SERIES = """function series(n)
  local s, t = 0, 1
  for k = 1, 1 + 5*n do s, t = s + t, -t*n/k end
  return s
end"""


@pytest.mark.parametrize("ranges", [None, [-2, 6]])
@pytest.mark.parametrize("y, lua", [
    (f"cosh({STEP})^2 - sinh({STEP})^2", ""),
    (f"exp({STEP})*sum(function(k) return (-{STEP})^k/factorial(k) end, 0, 120)", ""),
    (f"(1 - tanh({STEP}))*(1 + exp(2*{STEP}))/2", ""),
    (f"(1 + exp(-2*{STEP})) > 1 and 1 or 0", ""),
    ("f", "function f(x) local n = 0 if abs(x - 3.315) < 0.005 then n = 30 end "
          "return cosh(n)^2 - sinh(n)^2 end"),
    (f"series({STEP})*exp({STEP})", SERIES),
    (f"series({BRANCH})*exp({BRANCH})", SERIES),
    (f"(({{}})[x] or 1)*series({STEP})*exp({STEP})", SERIES),
])
def test_steps_that_cancel_on_a_short_stretch_are_mended(y, lua, ranges):
    result = figure({**graph(y if y == "f" else f"({y})*sqrt(1 + x)", [0, 10], ranges), "lua": lua})
    truth = (lambda x: 1) if y == "f" else (lambda x: np.sqrt(1 + x))
    assert result["curves"][0]["strokes"] == 1 and error(result, [(truth, 0, 10)]) <= 1


def test_a_step_that_cancels_is_mended_under_a_needle():
    y = "x + (cosh(floor(x) + 30)^2 - sinh(floor(x) + 30)^2)*exp(-1e4*(x - 3.315)^2)"
    result = figure(graph(y, [3, 3.9]))
    assert error(result, [(lambda x: x + np.exp(-1e4 * (x - 3.315) ** 2), 3, 3.9)]) <= 1


def test_scanned_code_is_mended_beside_a_hole():
    y = "(({})[x] or 1)*(x - 3.315 - sin(x - 3.315))/(x - 3.315)^3*1e9 - 1e9/6"
    result = figure(graph(y, [3.313, 3.4], [-20, 20]))
    truth = (lambda x: -1e9 * (x - 3.315) ** 2 / 120, 3.315 - np.sqrt(2.4e-6), 3.315 + np.sqrt(2.4e-6))
    assert error(result, [truth]) <= 1
