"""A label without room hides no curve, and a sloped one keeps off ink in a wider font."""
import random
from pathlib import Path

import numpy as np
import pytest

from support import figure, odfmp, write
from test_annotations import page, paths, scene
from test_placing import pages, touches

RED = {"color": "#ff0000"}
FAN = {"curves": [{"y": "k*x", "domain": [0, 1], "for": {"k": {"from": 1, "to": 25}}, **RED}]}
WAVE = {"curves": [{"y": "sin(25*x)*exp(-x/4)", "domain": [0, 6], **RED},
                   {"y": "exp(-x/4)/2", "name": "g", **RED}]}
CROWDED = [
    {**WAVE, "marks": [{"text": "$a + b + c$", "along": "g", "at": 2}]},
    {**FAN, "marks": [{"segment": [[0.6, 5], [0.9, 12]], "label": "$L$"}]},
    {**FAN, "marks": [{"angle": [[1, 5], [0.5, 5], [0.9, 15]], "label": r"$\alpha$"}]},
    {"axes": "origin", "xaxis": {"ticks": [-2.5, 1, 2.5], "range": [-3, 3]},
     "curves": [{"y": "sin(30*x)", "domain": [0.3, 1.7], **RED}]},
    {"axes": "origin", "xaxis": {"ticks": {"step": 1}, "range": [-4, 4]},
     "curves": [{"y": "sin(30*x)", "domain": [1.4, 2.6], **RED}]}]


def test_a_label_without_room_neither_hides_nor_touches_a_curve():
    specs = [{**spec, "size": [6, 5]} for spec in CROWDED]
    for i, (text, ink, _) in enumerate(pages(specs)):
        assert not touches(text, ink), i
        assert "\\odfmpBack{" not in Path(f"p{i}.tex").read_text(), i
    assert not odfmp("-f", "pdf", *[f"p{i}.yaml" for i in range(len(specs))]).stderr


@pytest.mark.parametrize("spec, shown", [
    (CROWDED[3], [-2.5, 1, 2.5]), (CROWDED[4], [-4, -3, -2, -1, 1, 3, 4])])
def test_only_a_tick_label_that_others_imply_is_left_out(spec, shown):
    ticks = figure({**spec, "size": [6, 5]})["xaxis"]["ticks"]
    assert [tick["at"] for tick in ticks if not tick.get("hidden")] == shown


def test_the_label_of_a_circle_without_room_has_no_ground():
    spec = "axes: polar\nraxis: {ticks: [0.3, 1]}\ncurves: [{r: sin(12*t)}, {r: cos(7*t)}]"
    assert "$0.3$" in [note["label"] for note in scene(spec)["notes"]]
    done = odfmp("-f", "tex", "-o", "-", write(spec))
    assert "\\odfmpBack{" not in done.stdout and "note: a curve runs through" in done.stderr


def test_a_hairline_ends_on_the_curve_that_it_names():
    result = scene("curves: [{y: sin(25*x), domain: [0, 6]}, {y: exp(-x/4)/2, name: g}]\n"
                   "marks: [{text: a label, along: g, at: 2}]")
    (line,) = paths(result, "leader")
    assert line[-1] == pytest.approx(page([2, np.exp(-0.5) / 2], result)[0], abs=0.01)


def sloped_plot(formula, line, **mark):
    return {"size": [8, 6], "marks": [{"text": r"$\mathrm{the\ upper\ bound}$", "along": "f", **mark}],
            "curves": [{"y": formula, "name": "f", "domain": [-4, 4], **RED}, {"y": line, **RED}]}


def test_a_sloped_label_keeps_off_ink_in_a_wider_font():
    dice = random.Random(1)
    formulas = ["sin(x)", "x^2/9", "exp(x/3)/3", "atan(2*x)", "x^3/27", "cos(x/2)"]
    specs = [sloped_plot(formula, f"{dice.uniform(-1, 1)}*x + {dice.uniform(-1, 1)}", at=dice.uniform(-2, 2))
             for formula in 3 * formulas]
    specs.append(sloped_plot("cos(x/2)", "-0.797*x + -0.267", at=-0.284, anchor="above"))
    wider = pages(specs, r"\AtBeginDocument{\large\boldmath}")
    assert [i for i, (text, ink, _) in enumerate(wider) if touches(text, ink)] == []
