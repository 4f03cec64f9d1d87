"""Complex numbers, against NumPy."""
import numpy as np
import pytest

from support import error, figure, graph, refusal, write

PLACES = [0.4 + 0.3j, -1.5 + 2j, -2 - 0.7j, 3 - 1j, 2.5 + 0j, -2.5 + 0j, 0.5 + 0j]
WIDE = {"range": [-999, 999]}
FUNCTIONS = {
    "z*(1 - 2*i)/(z + 3*i) - 1/z": lambda z: z * (1 - 2j) / (z + 3j) - 1 / z,
    "z^5 + z^-2 + z^0.3": lambda z: z**5 + z**-2 + z**0.3,
    "2^z + z^(1 + i) + e^-z": lambda z: 2**z + z**(1 + 1j) + np.exp(-z),
    "conj(z)*abs(z) + arg(z)": lambda z: np.conj(z) * abs(z) + np.angle(z),
    "derivative(function(w) return sin(w)/w end, z)": lambda z: np.cos(z) / z - np.sin(z) / z**2,
    **{f"{name}(z)": getattr(np, name.replace("a", "arc", name.startswith("a")))
       for name in "sqrt exp expm1 log log1p log10 sin cos tan sinh cosh tanh asin acos atan asinh "
                   "acosh atanh".split()},
}


@pytest.mark.parametrize("text", FUNCTIONS)
def test_a_function_has_its_principal_value(text):
    points = [[f"{part}(f({z.real} + {z.imag}*i))" for part in ("re", "im")] for z in PLACES]
    result = figure({"define": {"f(z)": text}, "xaxis": WIDE, "yaxis": WIDE,
                     "marks": [{"point": point} for point in points]})
    assert [complex(*mark["points"][0]) for mark in result["marks"]] == pytest.approx(
        [FUNCTIONS[text](np.complex128(z)) for z in PLACES], rel=1e-9)


@pytest.mark.parametrize("y, pieces", [
    ("abs(1/(1 - x^2 + 1e-3*i*x))/1000", [(lambda x: abs(1 / (1 - x**2 + 1e-3j * x)) / 1000, -3, 3)]),
    ("arg(-1 + i*(x - 0.3))", [(lambda x: -np.pi - np.arctan(x - 0.3), -3, 0.3),
                               (lambda x: np.pi - np.arctan(x - 0.3), 0.3, 3)]),
    ("re(sqrt(x + 0*i)) - im(sqrt(x + 0*i))", [(lambda x: np.sign(x) * np.sqrt(abs(x)), -3, 3)]),
    ("re(exp((800 + 2*i)*x)/exp(800*x))", [(lambda x: np.cos(2 * x), -3, 3)]),
    ("sqrt(x) + 0*re(i)", [(np.sqrt, 0, 3)]),
])
def test_a_graph_has_the_guarantees_of_a_real_one(y, pieces):
    result = figure(graph(y, [-3, 3]))
    assert error(result, pieces) <= 1 and result["curves"][0]["vouched_by"] == "intervals"


@pytest.mark.parametrize("y, truth", [
    ("log(abs(1/cosh(z)))", lambda z: np.log(abs(2 / (1 + np.exp(-2 * z)))) - z.real),
    ("abs(z*cosh(z)/sinh(z))", lambda z: abs(z / np.tanh(z))),
    ("re(z*tanh(z))", lambda z: (z * np.tanh(z)).real),
    ("log(abs(conj(-exp(-z))^2/(1 + z)))", lambda z: -2 * z.real - np.log(abs(1 + z))),
])
def test_a_modulus_is_enclosed_although_its_parts_swing_and_overflow(y, truth):
    result = figure({"define": {"f(z)": y}, **graph("f(sqrt(i*x))", [1, 1e8])})
    assert error(result, [(lambda x: truth(np.sqrt(1j * x)), 1, 1e8)]) <= 1
    assert result["curves"][0]["vouched_by"] == "intervals"


@pytest.mark.parametrize("spec", [
    {"define": {"i": 2}, **graph("i*x", [0, 1])},
    {"lua": "i = 2", **graph("i*x", [0, 1])},
    graph("i*x", [0, 1], **{"for": {"i": [2]}}),
    {"curves": [{"data": "t.csv", "x": "re", "y": "i"}]},
    {"curves": [{"data": "u.csv", "x": "a", "y": "abs(a + i*b)*2/sqrt(5)"}]},
    {"curves": [{"ode": {"re": 1, "i": 2}, "start": {"re": 0, "i": 0},
                 "x": "re", "y": "i", "domain": [0, 1]}]},
])
def test_a_name_of_the_users_wins(spec):
    write("re,i\n0,0\n1,2\n", "t.csv")
    write("a,b\n0,0\n1,2\n", "u.csv")
    assert error(figure(spec), [(lambda x: 2 * x, 0, 1)]) <= 1


@pytest.mark.parametrize("spec", [
    graph("exp(i*x)"), graph("i*x < 1 and 1 or 0"), graph("gamma(i*x)"),
    {**graph("x"), "marks": [{"point": ["i", 1]}]},
    {"curves": [{"implicit": "x + i*y = 1"}]}, {"curves": [{"ode": "i*y", "start": [0, 1]}]},
])
def test_where_a_real_number_is_wanted_the_message_suggests_one(spec):
    assert "abs, arg, re or im" in refusal(spec)
