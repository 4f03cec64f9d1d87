"""Templates of one's own, written from docs/templates.md alone."""
import json

import numpy as np
import pytest

from support import odfmp, write

SPEC = {"title": "top", "axes": "box", "legend": {"at": "outside", "columns": 2}, "y2axis": {"label": "second"},
        "xaxis": {"label": "across", "range": [0, 1], "ticks": [0, {"at": 1, "label": "one"}]},
        "yaxis": {"label": "up"}, "marks": [{"text": "slanted", "at": [0.5, 0.5], "rotate": 30}],
        "curves": [{"y": "x", "label": "a"}, {"y": "x^2", "label": "b"}, {"y": "5*x", "axis": "y2", "label": "c"}]}

# Follows the rules with labels whose letters are each WIDE em wide, and prints every label's box.
FOLLOWER = """\
%@ local pieces, fits, em = {}, true, font_size
%@ local function share(p, i, s)
%@   if s == "digits" then s = p.high[i] - p.low[i] >= digits.tallest * em and 0.5 end
%@   return p.at[i] + (s == "origin" and 0 or not s and digits.middle * em or p.low[i] + s * (p.high[i] - p.low[i]))
%@ end
%@ local function turned(p, h)
%@   local low, high = { 1e9, 1e9 }, { -1e9, -1e9 }
%@   for _, x in ipairs({ p.low[1], p.high[1] }) do for _, y in ipairs({ p.low[2], p.high[2] }) do
%@     for i, v in ipairs({ h[1] * x - h[2] * y, h[2] * x + h[1] * y }) do low[i], high[i] = math.min(low[i], v), math.max(high[i], v) end
%@   end end
%@   p.low, p.high = low, high
%@ end
%@ for _, r in ipairs(rules) do if r.if_fits == nil or r.if_fits == fits then
%@   local p, o = pieces[r.piece], pieces[r.other]
%@   if r.verb == "text" then
%@     p = { at = { 0, 0 }, low = { 0, -0.2 * em }, high = { WIDE * em * #r.label:gsub("%$", ""), 0.7 * em } }
%@     p.texts = { { label = r.label, low = { table.unpack(p.low) }, high = { table.unpack(p.high) } } }
%@   elseif r.verb == "draw" then p = { at = { 0, 0 }, low = r.low, high = r.high, texts = {} }
%@   elseif r.verb == "turn" then turned(p, r.heading); turned(p.texts[1], r.heading)
%@   elseif r.verb == "within" or r.verb == "clear" then fits = r.verb == "within" end
%@   pieces[r.piece] = p
%@   for i = 1, 2 do
%@     local low, high, to = share(p, i, 0), share(p, i, 1), r.to and r.to[i]
%@     if r.verb == "grow" then p.low[i], p.high[i] = p.low[i] - r.margin[i] * em, p.high[i] + r.margin[i] * em end
%@     if to then p.at[i] = p.at[i] + to.bp + to.em * em + (to.piece and share(pieces[to.piece], i, to.share) or 0) - share(p, i, r.align[i]) end
%@     if r.verb == "put" or r.verb == "cover" then o.low[i], o.high[i] = math.min(o.low[i], low), math.max(o.high[i], high) end
%@     if r.verb == "within" then fits = fits and low >= r.low[i] and high <= r.high[i] end
%@     if r.verb == "clear" then fits = fits or high < share(o, i, 0) or low > share(o, i, 1) end
%@     for _, t in ipairs(r.verb == "put" and p.texts or {}) do t.low[i], t.high[i] = t.low[i] + p.at[i], t.high[i] + p.at[i] end
%@   end
%@   for _, t in ipairs(r.verb == "put" and p.texts or {}) do o.texts[#o.texts + 1] = t end
%@ end end
%@ for _, t in ipairs(pieces[1].texts) do
["@{t.label}", @{xy(t.low)}, @{xy(t.high)}]
%@ end
"""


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
