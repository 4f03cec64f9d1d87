"""Numbers in the place of ${name}."""
import pytest

from support import figure, graph, odfmp, write


@pytest.mark.parametrize("label, values, expected", [
    ("$a=${a}$", ["2/3", "-pi/4", "3*pi/2", 0.5, "1e3", "2^3", "1/sqrt(2)", "1/2*pi"],
     ["$a=2/3$", r"$a=-\pi{}/4$", r"$a=3\pi{}/2$", "$a=0.5$", "$a=1000$", "$a=8$", r"$a=1/\sqrt{2}$",
      "$a=1.5708$"]),
    ("$${a}$", {"from": 0, "to": "pi", "step": "pi/2"}, ["$0$", r"$\pi{}/2$", r"$\pi{}$"]),
    ("$${a}$", {"from": "-1/3", "to": 1, "step": "2/3"}, ["$-1/3$", "$1/3$", "$1$"]),
    ("at ${a}", [-2, "2/3", 2e-15], ["at −2", "at {$2/3$}", r"at {$2{\times}10^{-15}$}"]),
    ("$${a}x$", ["2/3", -2], ["$(2/3)x$", "$-2x$"]),
    ("$${a}^x$", ["2/3", -2, 2], ["$(2/3)^x$", "$(-2)^x$", "$2^x$"]),
    ("$x + ${a}y$", [-3, 3], ["$x - 3y$", "$x + 3y$"]),
    ("$x-${a}$", [-3], ["$x-(-3)$"]),
    ("$x+${a}^2$", [-3], ["$x+(-3)^2$"]),
    ("$x^${a}$", ["2/3", 10], ["$x^{2/3}$", "$x^{10}$"]),
    (r"\qty{${a}}{m} \textbf{${a}}", ["-1/2"], [r"\qty{-0.5}{m} \textbf{{$-1/2$}}"]),
    ({"text": "$ ${a}"}, [-2], ["$ −2"])])
def test_values_in_labels(label, values, expected):
    curves = figure(graph("x", label=label, **{"for": {"a": values}}))["curves"]
    assert [curve["label"] for curve in curves] == expected


def test_a_name_keeps_its_hyphen():
    assert figure(graph("x", name="f${a}", **{"for": {"a": [-2]}}))["curves"][0]["name"] == "f-2"


def test_a_root_is_printed_with_a_minus_sign():
    odfmp("-f", "tex", write({**graph("x + 2", name="f"), "axes": "none",
                              "marks": [{"roots": "f", "label": "${x}"}]}))
    assert "{$-$}2" in open("plot.tex").read()
