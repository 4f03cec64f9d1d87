"""Templates of one's own, written from docs/templates.md alone."""
import json
from pathlib import Path

import numpy as np
import pytest

from support import odfmp, write

SPEC = {"title": "top", "axes": "box", "legend": {"at": "outside", "columns": 2},
        "xaxis": {"label": "across", "range": [0, 1], "ticks": [0, {"at": 1, "label": "one"}]},
        "yaxis": {"label": "up"}, "y2axis": {"label": "second"},
        "marks": [{"text": "slanted", "at": [0.5, 0.5], "rotate": 30}],
        "curves": [{"y": "x", "label": "a"}, {"y": "x^2", "label": "b"},
                   {"y": "5*x", "axis": "y2", "label": "c"}]}

FOLLOWER = Path(__file__).with_name("follower.tikz").read_text()


def lines(template, spec):
    write(template, "own.tikz")
    text = odfmp("-f", "tikz", "-o", "-", write({**spec, "template": "own.tikz"})).stdout
    return [json.loads(line) for line in text.splitlines() if line.startswith("[")]


@pytest.mark.parametrize("wide", [0.3, 1.5])
def test_whoever_follows_the_rules_keeps_labels_apart_whatever_their_size(wide):
    boxes = {label: np.array(box) for label, *box in lines(FOLLOWER.replace("WIDE", str(wide)), SPEC)}
    outer = [boxes.pop(label) for label in ("top", "across", "up", "second", "a", "b", "c")]
    assert {"one", "slanted"} < set(boxes)
    for i, box in enumerate(outer):
        for other in [*outer[:i], *boxes.values()]:
            assert (box[:2] > other[2:]).any() or (other[:2] > box[2:]).any()
    assert outer[4][0] > outer[3][2] and outer[4][0] == outer[6][0] and outer[4][1] == outer[5][1]


def test_the_variables_hold_each_label_once():
    template = """\
%@ local function say(label) if label then
["@{label}"]
%@ end end
%@ say(title)
%@ for _, axis in ipairs({ xaxis, yaxis, y2axis }) do
%@   say(axis.label)
%@   for _, tick in ipairs(axis.ticks) do say(tick.label) end
%@ end
%@ for _, note in ipairs(notes) do say(note.angle + note.margin >= 0 and note.label) end
%@ for _, index in ipairs(legend.order) do say(legend.entries[index].label) end
"""
    spec = {**SPEC, "curves": [{"contours": "x*y", "filled": True, "colorbar": "heat"}, *SPEC["curves"]]}
    followed = lines(FOLLOWER.replace("WIDE", "0.5"), spec)
    assert sorted(label for label, in lines(template, spec)) == sorted(label for label, *_ in followed)
