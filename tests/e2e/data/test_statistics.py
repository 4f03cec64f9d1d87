"""Long tables: picked, grouped and summed up, against NumPy and SciPy."""
import numpy as np
import pytest
from scipy import stats

import geometry
from support import TOLERANCE, figure, odfmp, refusal, typeset, values, write

RANDOM = np.random.default_rng(5)
KINDS = np.array(["b_1", "A&a", "c"])[np.r_[0, 1, 2, RANDOM.integers(0, 3, 297)]]
STEPS, LOSSES = RANDOM.integers(1, 5, 300), RANDOM.lognormal(1, 0.6, 300).round(4)
LONG = "kind,step,loss\n" + "".join(f"{k},{s},{v}\n" for k, s, v in zip(KINDS, STEPS, LOSSES))
NAMES = ["b_1", "A&a", "c"]


def plot(keys, table=LONG, top="", **options):
    write(table, "t.csv")
    return figure(f"{top}\ncurves: [{{data: t.csv, {keys}}}]", **options)


def knots(result, curve=0):
    return [values(path[::3], result).round(3).tolist() for path in result["curves"][curve]["paths"]]


def batches(name):
    return [LOSSES[(KINDS == name) & (STEPS == step)] for step in range(1, 5)]


@pytest.mark.parametrize("summary, truth", [("mean", np.mean), ("median", np.median), ("sum", np.sum),
                                            ("min", np.min), ("max", np.max), ("count", len)])
def test_summaries_of_groups(summary, truth):
    result = plot(f"columns: [step, loss], group: kind, summary: {summary}, draw: stems")
    assert [curve["label"] for curve in result["curves"]] == NAMES
    for index, name in enumerate(NAMES):
        assert np.allclose([stem[-1] for stem in knots(result, index)],
                           [(step, truth(batch)) for step, batch in enumerate(batches(name), 1)], atol=2e-3)


@pytest.mark.parametrize("dispersion, truth", [
    ("sd", lambda v: v.mean() + np.array([-1, 1]) * v.std(ddof=1)),
    ("sem", lambda v: v.mean() + np.array([-1, 1]) * stats.sem(v)),
    ("ci95", lambda v: stats.t.interval(0.95, len(v) - 1, v.mean(), stats.sem(v))),
    ("quartiles", lambda v: np.quantile(v, [0.25, 0.75])),
    ("range", lambda v: [v.min(), v.max()]),
    ("step/4", lambda v: v.mean() + np.array([-1, 1]) / 4)])
def test_dispersions(dispersion, truth):
    result = plot(f"columns: [step, loss], where: kind == 'c', summary: mean, error: {dispersion}")
    bar = result["curves"][0]["error_bars"][0]
    assert np.allclose(values([bar[0], bar[-1]], result)[:, 1], truth(batches("c")[0]), atol=1e-3)


def test_names_are_counted_and_one_value_has_no_deviation():
    result = plot("summary: count, draw: stems", "kind,note,n\na,x,1\nb,y,2\na,z,3\n")
    assert [stem[-1] for stem in knots(result)] == [[1, 2], [2, 1]]
    result = plot("summary: mean, error: sd", "1,2\n1,4\n2,5\n3,\n")
    assert knots(result) == [[[1, 3], [2, 5]]] and len(result["curves"][0]["error_bars"]) == 1


@pytest.mark.parametrize("keys, strokes", [
    ("where: k == 'a' and t ~= 4", [[[1, 5], [2, 7], [3, 4], [5, 1], [6, 3]]]),
    ("where: k == 'a'", [[[1, 5], [2, 7], [3, 4]], [[5, 1], [6, 3]]]),
    ("where: t < 4, y: k == 'a' and v or nil", [[[1, 5], [2, 7], [3, 4]]]),
    ("where: k == 'a', y: 't == 3 and 0/0 or v'", [[[1, 5], [2, 7]], [[5, 1], [6, 3]]])])
def test_absent_rows_leave_no_gap_but_missing_values_do(keys, strokes):
    table = "k,t,v\na,1,5\nb,1,0\na,2,7\nb,2,0\na,3,4\na,4,\na,5,1\na,6,3\n"
    assert knots(plot(f"x: t, {keys}" + ("" if "y:" in keys else ", y: v"), table)) == strokes


def test_later_keys_of_a_group_only_part_the_strokes():
    table = "m,seed,t,v\n0.1,1,0,1\n0.1,2,0,2\n0.10,1,1,3\n0.1,2,1,5\n2,1,0,0\n2,1,1,1\n"
    result = plot("columns: [t, v], group: [m, seed], label: 'rate ${m}'", table.replace("0.10", "0.1"))
    assert [curve["label"] for curve in result["curves"]] == ["rate 0.1", "rate 2"]
    assert knots(result) == [[[0, 1], [1, 3]], [[0, 2], [1, 5]]]
    assert len(plot("columns: [t, v], group: m", table)["curves"]) == 3  # 0.10 may be a version
    assert len(plot("columns: [t, v], group: m + 0", table)["curves"]) == 2
    result = plot("columns: [t, v], group: 'v > 1 and \"high\" or \"low\"'", table)
    assert [curve["label"] for curve in result["curves"]] == ["low", "high"]


@pytest.mark.parametrize("xs, keys, strokes", [
    ([0, 1, 2] * 3, "", 3), ([9, 4, 1] * 2, "", 2), ([0, 1, 2] * 3, "blocks: join", 1),
    ([0, 1, 2, 1, 0, 1, 2], "", 1), ([0, 1, 2, 0], "", 1),
    (np.tile(np.arange(20), 2) + RANDOM.uniform(0, 0.2, 40), "", 2)])
def test_a_line_is_broken_where_a_sweep_begins_again(xs, keys, strokes):
    assert len(knots(plot(keys, "".join(f"{x},{i * i % 7}\n" for i, x in enumerate(xs))))) == strokes


@pytest.mark.parametrize("draw", ["boxes", "violins"])
def test_boxes_have_numpy_s_quartiles_and_stand_side_by_side(draw):
    result = plot(f"columns: [step, loss], group: kind, draw: {draw}")
    spans = []
    for curve, name in zip(result["curves"], NAMES):
        assert [box["at"] for box in curve["boxes"]] == [1, 2, 3, 4]
        for box, batch in zip(curve["boxes"], batches(name)):
            low, median, high = np.quantile(batch, [0.25, 0.5, 0.75])
            inside = abs(batch - (low + high) / 2) <= 2 * (high - low)
            assert np.allclose(box["summary"], [batch[inside].min(), low, median, high, batch[inside].max()])
            assert box["outliers"] == sorted(batch[~inside])
        x = geometry.ink(curve["paths"][:1], 0.1)[:, 0]
        spans += [x.min(), x.max()]
    assert spans == sorted(spans)


@pytest.mark.parametrize("scale, level", [("linear", np.array), ("log", np.log)])
def test_a_violin_is_scipy_s_density(scale, level):
    table = "\n".join(map(str, ["loss", *LOSSES]))
    result = plot("y: loss, draw: violins", table, f"yaxis: {{scale: {scale}}}")
    outline = geometry.ink(result["curves"][0]["paths"][:1], 0.01)
    y = np.geomspace(LOSSES.min(), LOSSES.max(), 2000)
    density = stats.gaussian_kde(level(LOSSES))(level(y))
    middle = geometry.to_page(np.stack([np.ones_like(y), y], 1), result)
    for side in (-40, 40):
        flank = middle + np.outer(side * density / density.max(), [1, 0])
        assert geometry.farthest(flank, outline) <= 1.3 * TOLERANCE


def test_boxes_lie_down_beside_names_in_y():
    result = plot("columns: [loss, kind], draw: boxes")
    assert [tick["label"] for tick in result["yaxis"]["ticks"]] == NAMES
    assert result["curves"][0]["boxes"][2]["summary"][2] == np.median(LOSSES[KINDS == "c"])


def test_an_ecdf_is_the_share_up_to_x():
    result = plot("ecdf: loss, group: kind")
    assert result["yaxis"]["range"] == [0, 1]
    for curve, name in zip(result["curves"], NAMES):
        own = LOSSES[KINDS == name]
        x = np.linspace(own.min(), own.max(), 500)
        truth = np.stack([x, (own <= x[:, None]).mean(1)], 1)
        ink = geometry.ink(curve["paths"], 0.01)
        assert geometry.farthest(geometry.to_page(truth, result), ink) <= TOLERANCE


@pytest.mark.parametrize("bins", ["fd", 7])
def test_groups_share_their_bins(bins):
    result = plot("histogram: loss, group: kind, stack: true" + ("" if bins == "fd" else f", bins: {bins}"))
    for curve in result["curves"]:
        assert np.allclose(curve["edges"], np.histogram_bin_edges(LOSSES, bins))
    assert np.isclose(max(values(path, result)[:, 1].max() for path in result["curves"][2]["paths"]),
                      np.histogram(LOSSES, bins)[0].max(), atol=0.01)


def test_a_histogram_with_bins_of_its_own_keeps_them():
    result = plot("histogram: loss}, {data: t.csv, histogram: loss + 9},"
                  "{data: t.csv, histogram: loss, bins: 3")
    first, second, third = (curve["edges"] for curve in result["curves"])
    assert first == second and np.allclose(third, np.histogram_bin_edges(LOSSES, 3))


def test_a_horizontal_histogram_is_the_upright_one_turned():
    upright, turned = (plot(f"histogram: loss, bins: 5, horizontal: {flag}") for flag in ("false", "true"))
    corners = [sorted(map(tuple, np.vstack(knots(result))[:, ::way]))
               for result, way in ((upright, 1), (turned, -1))]
    assert np.allclose(*corners, atol=5e-3)


@pytest.mark.parametrize("cells, form, texts", [
    ("44.46 8.123 -2", "true", ["$44.5$", "$8.1$", "$-2.0$"]),
    ("25:30:00 -0:45:00", "true", ["25:30", "00:45"]),
    ("1200 35 7", "true", ["$1200$", "$35$", "$7$"]),
    ("0.5 0.125", "percent", [r"$50.0\%$", r"$12.5\%$"]),
    ("1.005 2", "{decimals: 1, decimal_comma: true}", ["$1{,}0$", "$2{,}0$"]),
    ("123456789 2e7", "true", [r"$1.23{\times}10^{8}$", r"$2{\times}10^{7}$"])])
def test_values_on_bars(cells, form, texts):
    plot(f"draw: bars, values: {form}", "".join(f"k{i},{cell}\n" for i, cell in enumerate(cells.split())),
         "yaxis: {ticks: none}")
    printed = odfmp("-f", "tex", "-o", "-", "plot.yaml").stdout
    assert all(text in printed for text in texts)


def test_a_bar_too_short_to_see_does_not_lift_the_others():
    assert plot("draw: bars", "1,-0.0005\n2,3\n3,8\n")["yaxis"]["range"][0] == 0
    assert plot("draw: bars", "1,-0.5\n2,3\n3,8\n")["yaxis"]["range"][0] < -0.5


def test_panels_and_curves_take_words():
    write(LONG, "t.csv")
    result = figure("""define: {top: 2}
panels:
  - for: {name: [b_1, A&a], s: {from: 1, to: top}}
    define: {half: s/2}
    title: ${name}, step ${s}
    curves: [{data: t.csv, x: half + 0*step, y: loss, where: kind == name and step == s, draw: boxes}]
  - curves: [{data: '${file}', columns: [2, 3], summary: max, for: {file: [t.csv]}, label: '${file}'}]""")
    panels = result["panels"]
    printed = odfmp("-f", "tex", "-o", "-", "plot.yaml").stdout
    assert r"b\_1, step 2" in printed and r"A\&a, step 1" in printed
    box, = panels[3]["curves"][0]["boxes"]
    assert box["at"] == 1 and box["summary"][2] == np.median(batches("A&a")[1])
    assert len(panels) == 5 and panels[4]["curves"][0]["label"] == "t.csv"


def test_a_named_place_is_a_word_to_a_table_and_a_number_to_a_mark():
    result = plot("summary: count, draw: stems}, {data: t.csv, columns: [kind, loss], summary: max, "
                  "draw: stems, where: kind == k, for: {k: [c]}",
                  top="marks: [{point: [k + 0.25, 1], for: {k: [c, b_1, 2π]}}]")
    assert np.allclose(knots(result, 1)[0][-1], [3, LOSSES[KINDS == "c"].max()], atol=2e-3)
    assert np.allclose([mark["points"][0][0] for mark in result["marks"]], np.array([3, 1, 2 * np.pi]) + 0.25)


def test_a_group_without_values_leaves_the_others_as_they_are():
    result = plot("columns: [k, v], group: g, draw: boxes", "k,g,v\na,1,1\na,1,3\na,2,\nb,3,2\n", warns=True)
    assert [len(curve.get("boxes", [])) for curve in result["curves"]] == [1, 0, 1]


def test_a_group_s_name_stays_text():
    write('k,t,v\n"\\input{x} $5 50% a^b ~#",1,2\n"\\input{x} $5 50% a^b ~#",2,3\n', "t.csv")
    odfmp(write("curves: [{data: t.csv, columns: [t, v], group: k, label: '$n$ of ${k}'}]"))
    assert "Output written" in typeset(r"\input{plot.tex}")


@pytest.mark.parametrize("curve, message", [
    ("where: knd == 'c'", "its columns are kind, step, loss"),
    ("columns: [step, loss], where: kind == c", "its columns are kind, step, loss"),
    ("where: step", "where needs a condition"),
    ("columns: [step, loss], where: step + 1", "a condition such as"),
    ("columns: [step, loss], where: kind == 'C'", "no row of t.csv meets this condition"),
    ("columns: [step, loss], group: loss", "more than the limit of 200 values, by t.csv:"),
    ("columns: [step, loss], group: method", 'has no column "method"'),
    ("ecdf: kind", 'row 2, column 1 (kind): "b_1" is not a number'),
    ("ecdf: loss, summary: mean", "summary"),
    ("columns: [step, loss], band: sd", "summary"),
    ("columns: [step, loss], values: true", "with bars"),
    ("columns: [step, loss], horizontal: true", "with histogram"),
    ("x: row, y: loss, draw: boxes, error: 1", "without ecdf, boxes and violins")])
def test_refusals(curve, message):
    write(LONG, "t.csv")
    assert message in refusal(f"curves: [{{data: t.csv, {curve}}}]")
