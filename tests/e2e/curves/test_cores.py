"""A spec gives the same bytes and the same messages on one core as on several."""
import pytest

from support import SAMPLES, error, figure, odfmp, write

FAMILY = {"k": {"from": 1, "to": 6}}
SPECS = {
    "kinds": {"define": {"c": "0.1*3", "f(u)": "sin(u)/u + c"},
              "curves": [{"y": "f(k*x)", "for": FAMILY, "label": "${k}", "name": "f${k}"},
                         {"r": "cos(k*t)", "for": FAMILY}, {"implicit": "x^2 + y^4 = k", "for": FAMILY},
                         {"points": [[0, 0], [1, 2], [3, 1]], "draw": "smooth"},
                         {"ode": "-y", "start": [0, 1]}],
              "fills": [{"under": "f1", "pattern": "lines"}, {"between": ["f2", "f3"], "label": "b"},
                        {"under": "f1"}, {"where": "y > k + x^2", "for": {"k": [1, 2]}}],
              "marks": [{"extrema": "f2"}, {"intersections": ["f3", "f4"]}]},
    "lua": {"lua": "T = {1, 4, 9} function g(u) return T[floor(u) % 3 + 1] + #tostring(floor(u)) end",
            "curves": [{"y": "g(x + k/7)", "for": FAMILY},
                       {"y": "(x + 1e17*k) - 1e17*k", "for": {"k": [1, 2]}},
                       {"y": "integral(function(t) return g(t)*k end, 0, x)", "for": {"k": [1, 2]}}]},
    "panels": {"panels": [{"curves": ["tan(x)", "1/x"]}, {"define": {"a": 2}, "curves": ["a*x"]},
                          {"axes": "polar", "curves": [{"r": "k + cos(t)", "for": FAMILY}]}]},
    "warnings": {"curves": [{"y": "x^x + k", "for": FAMILY, "name": "same"}, "sqrt(-1 - x^2)",
                            {"y": "x^(1/3)", "for": FAMILY}]},
    "late error": {"lua": "function g(u, k)\n if u > 9 - k then error('far') end return u end",
                   "yaxis": {"range": [-1, 1]}, "curves": ["x^x", {"y": "g(x, k)", "for": FAMILY}, "x^x"]},
    "error in a survey": {"curves": ["x", {"y": "x > 6 - k and {} or x", "for": FAMILY}, "nothing(x)"]},
    "memory": {"lua": "n = 0 function count() n = n + 1 return n end",
               "curves": [{"y": "x + k + count()*1e-5", "for": FAMILY}]},
    "chance": {"curves": [{"y": "x + k + math.random()*1e-4", "for": {"k": [1, 2]}}]},
    "print": {"lua": "function g(u) print(u) return u end", "curves": ["g(x)", "g(2*x)"]},
}


def outcome(cores, *arguments):
    done = odfmp("-j", cores, "-f", "json", "-o", "-", "--time-limit", 60, *arguments, status=None)
    return done.returncode, done.stderr, done.stdout


@pytest.mark.parametrize("name", SPECS)
def test_nothing_depends_on_the_number_of_cores(name):
    write(SPECS[name])
    alone = outcome(1, "plot.yaml")
    assert alone[0] == ("error" in name), alone[1]
    assert outcome(2, "plot.yaml") == outcome(5, "plot.yaml") == alone


def test_a_strict_run_fails_alike():
    write(SPECS["warnings"])
    assert outcome(4, "--strict", "plot.yaml") == outcome(1, "--strict", "plot.yaml")


@pytest.mark.parametrize("sample", SAMPLES, ids=lambda sample: sample.name)
def test_a_sample_is_the_same(sample):
    assert outcome(3, sample) == outcome(1, sample)


def test_another_core_has_the_definitions_and_chunks():
    result = figure({"define": {"a": 2, "b": "g(a)"}, "lua": "function g(u) return u^2 + 0*#tostring(u) end",
                     "curves": ["g(x)/b", "g(x)", "-g(x)"]}, "-j", 3)
    assert error(result, [(lambda x: x ** 2 / 4, -5, 5)]) <= 1


def test_the_time_limit_names_a_curve_on_another_core():
    write("lua: function g(u) while u > 1 do end return u end\ncurves:\n- x\n- g(x)\n- g(2*x)\n")
    message = odfmp("-j", 3, "--time-limit", 0.2, "plot.yaml", status=1).stderr
    assert "limit of 0.2 s" in message and message.count("error") == 1
