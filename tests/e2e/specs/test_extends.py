"""Specs that take their defaults from others."""
from pathlib import Path

import numpy as np
import pytest

from support import figure, odfmp, refusal, values, write


def level(result, curve=0):
    return values(result["curves"][curve]["paths"][0], result)[0][1]


def test_the_result_is_that_of_the_spec_written_out():
    write({"axes": "box", "size": [6, 4], "xaxis": {"label": "a", "range": [0, 9], "ticks": [1, 2]},
           "curves": ["x", "-x"]}, "first.yml")
    write({"size": [7, 3], "xaxis": {"label": "b"}, "grid": True}, "second.yml")
    odfmp(write({"extends": ["first.yml", "second.yml"], "xaxis": {"ticks": [3]}, "curves": ["x^2"]}))
    merged = Path("plot.mp").read_text()
    odfmp(write({"axes": "box", "size": [7, 3], "grid": True, "curves": ["x^2"],
                 "xaxis": {"label": "b", "range": [0, 9], "ticks": [3]}}))
    assert merged == Path("plot.mp").read_text()


def test_an_overridden_definition_holds_for_the_defaults_that_use_it():
    write("define: {k: 1, w: 10*k, f(x): w, g(x): 0}", "style.yml")
    result = figure("extends: style.yml\ndefine: {b: 1, a: b + 1, k: a + 1, g(t): k}\ncurves: [f, g]")
    assert np.allclose([level(result), level(result, 1)], [30, 3], atol=1e-3)


def test_names_are_relative_to_their_own_file_and_join_the_depfile():
    write("function f(x) return 7 end", "book/lua/f.lua")
    write("x,y\n0,5\n1,5\n", "book/style/d.csv")
    write("include: lua/f.lua", "book/base.yml")
    write("extends: ../base.yml\ncurves: [f, {data: d.csv}]", "book/style/house.yml")
    result = figure("extends: ../book/style/house.yml", name="one/plot.yaml")
    assert np.allclose([level(result), level(result, 1)], [7, 5], atol=1e-3)
    odfmp("--depfile", "one/plot.yaml")
    needs = Path("one/plot.d").read_text().splitlines()[0].split(": ")[1].split()
    assert {Path(name).resolve() for name in needs} == {
        path.resolve() for path in [Path("one/plot.yaml"), *Path("book").rglob("*.*")]}
    assert r"\odfmpSource{../book/style/d.csv}" in Path("one/plot.tex").read_text()


@pytest.mark.parametrize("style, message", [
    ("\naxes: round", "style.yml:2:7: error: axes takes"),
    ("\nsize: [1, nothing]", "style.yml:2:"),
    ("\ntitle: $a", "style.yml:2:"),
    ("\nextends: gone.yml", "style.yml:2:10: error: cannot read gone.yml"),
    ("\nextends: ./plot.yaml", "style.yml:2:10: error: extends goes in a circle: "
                               "plot.yaml extends style.yml extends plot.yaml"),
    ("extends: style.yml", "circle: style.yml extends style.yml"),
])
def test_an_error_names_the_extended_file(style, message):
    write(style, "style.yml")
    assert message in refusal("extends: style.yml\ncurves: [x]")


def test_depth_is_limited_and_a_file_may_be_reached_many_times():
    for i in range(9):
        write({"extends": [f"{i + 1}.yml"] * 5} if i < 8 else {"size": [3, 2]}, f"{i}.yml")
    assert figure("extends: 1.yml\ncurves: [x]")["size"][0] == pytest.approx(3 * 72 / 2.54)
    assert "limit of 8 levels" in refusal("extends: 0.yml\ncurves: [x]")
