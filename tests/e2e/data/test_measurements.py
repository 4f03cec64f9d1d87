"""Error bars, bands, bars, histograms and time axes."""
import calendar
import datetime
import random

import numpy as np
import pytest

import geometry
from support import TOLERANCE, assert_alike, figure, odfmp, pixels, refusal, typeset, values, write

AXES = {"plain": {}, "log": {"scale": "log"}, "reversed": {"range": [20, 0.1]},
        "both": {"scale": "log", "range": [20, 0.1]}}
TABLE = "x,y,lo,hi\n1,4,1,2\n2,7,0.5,3\n4,3,2,1\n8,9,1,1\n"
X, Y, LOW, HIGH = np.loadtxt(TABLE.splitlines()[1:], delimiter=",").T


def page(result, x, y):
    return geometry.to_page(np.stack(np.broadcast_arrays(x, y), -1).reshape(-1, 2).astype(float), result)


def boxes(paths):
    return np.array([[np.min(path, 0), np.max(path, 0)] for path in paths])


def assert_boxes(result, paths, x0, y0, x1, y1):
    wanted = np.sort(np.stack([page(result, x0, y0), page(result, x1, y1)], 1), 1)
    assert np.allclose(boxes(paths), np.clip(wanted, 0, result["size"]), atol=0.01)


def drawn(axis, warns=False, **keys):
    write(TABLE, "t.csv")
    return figure({"xaxis": AXES[axis], "yaxis": AXES[axis], "curves": [{"data": "t.csv", **keys}]},
                  warns=warns)


@pytest.mark.parametrize("axis", AXES)
def test_error_bars_span_their_distances(axis):
    result = drawn(axis, error=["lo", "hi"], xerror="x/4", draw="markers")
    bars = result["curves"][0]["error_bars"]
    assert_boxes(result, bars[:4], 0.75 * X, Y, 1.25 * X, Y)
    assert_boxes(result, bars[4:], X, Y - LOW, X, Y + HIGH)
    assert min(result["yaxis"]["range"]) < 1 and max(result["yaxis"]["range"]) > 10


@pytest.mark.parametrize("axis", AXES)
def test_a_band_runs_between_its_edges(axis):
    result = drawn(axis, band=["lo", "hi"])
    (band,) = result["curves"][0]["bands"]
    corners = page(result, np.r_[X, X[::-1], X[0]], np.r_[Y - LOW, (Y + HIGH)[::-1], Y[0] - LOW[0]])
    assert np.allclose(band[::3], corners, atol=0.01)


@pytest.mark.parametrize("axis", AXES)
def test_steps_and_stems(axis):
    result = drawn(axis, draw="steps")
    assert np.allclose(result["curves"][0]["paths"][0][::3],
                       page(result, X.repeat(2)[1:], Y.repeat(2)[:-1]), atol=0.01)
    result = drawn(axis, draw="stems")
    assert_boxes(result, result["curves"][0]["paths"], X, 1e-300, X, Y)


def test_steps_hold_toward_greater_x_when_the_newest_row_is_first():
    result = figure("curves: [{points: [[4, 1], [3, .nan], [2, 20], [1, 10]], draw: steps}]")
    assert np.allclose(result["curves"][0]["paths"][0][::3], page(result, [1, 2, 2, 3], [10, 10, 20, 20]),
                       atol=0.01)


@pytest.mark.parametrize("table", ["g\nA\nB b\nA\nC\n", "who,g\nAl,A\nBo,B b\nCy,A\nDi,C\n"])
def test_a_table_of_words_is_counted(table):
    write(table, "t.csv")
    result = figure("curves: [{data: t.csv, histogram: g}]")
    assert_boxes(result, result["curves"][0]["paths"], [0.5, 1.5, 2.5], 0, [1.5, 2.5, 3.5], [2, 1, 1])
    assert np.allclose(result["xaxis"]["range"], [0.4, 3.6])
    assert [tick["at"] for tick in result["yaxis"]["ticks"]] == [0, 1, 2]


def test_what_reaches_zero_on_a_logarithmic_axis_runs_to_the_edge():
    result = drawn("log", warns=True, error="2*y", band="2*y")
    curve = result["curves"][0]
    assert (boxes(curve["error_bars"] + curve["bands"])[:, 0, 1] == 0).all()


def test_a_missing_distance_parts_the_band_but_not_the_line():
    write("x,y,s\n1,1,1\n2,3,1\n3,2,\n4,5,1\n5,1,1\n", "t.csv")
    curve = figure("curves: [{data: t.csv, band: s, error: s}]")["curves"][0]
    assert [len(curve[key]) for key in ("paths", "bands", "error_bars")] == [1, 2, 4]


def test_a_dense_band_holds_every_row_and_compiles():
    x = np.linspace(0, 6, 200000)
    spread = 0.3 + abs(np.random.default_rng(1).normal(0, 0.1, len(x)))
    np.savetxt("t.csv", np.stack([x, np.sin(x), spread], 1), "%.9f", ",")
    result = figure("curves: [{data: t.csv, band: column(3)}]")
    outline = geometry.ink(result["curves"][0]["bands"], 0.02)
    for side, pick in ((1, np.argmax), (-1, np.argmin)):
        rows = page(result, x, np.sin(x) + side * spread)
        groups = rows.reshape(-1, 200, 2)
        assert geometry.farthest(groups[np.arange(1000), pick(groups[:, :, 1], 1)], outline) <= TOLERANCE
    odfmp("plot.yaml")
    assert "Output written" in typeset(r"\input{plot.tex}")


def test_bars_stand_side_by_side_and_on_each_other():
    write("k,a,b,c\nR&D 5%,2,1,4\n$x_1,3,-2,5\n", "t.csv")
    write("k,d\nnew,1\n$x_1,2\n", "u.csv")
    result = figure("""curves:
      - {data: t.csv, y: a, draw: bars}
      - {data: t.csv, y: b, draw: bars, stack: true}
      - {data: t.csv, y: c, draw: bars, stack: true, error: 1}
      - {data: u.csv, draw: bars}
marks: [{point: [new, 2]}]""")
    assert [(tick["at"], tick["label"]) for tick in result["xaxis"]["ticks"]] == [
        (1, "R&D 5%"), (2, "$x_1"), (3, "new")]
    at = np.array([1, 2])
    for curve, base, tip in zip(result["curves"], ([0, 0], [2, 0], [3, 3]), ([2, 3], [3, -2], [7, 8])):
        assert_boxes(result, curve["paths"], at - 0.36, base, at, tip)
    assert_boxes(result, result["curves"][2]["error_bars"], at - 0.18, [6, 7], at - 0.18, [8, 9])
    assert_boxes(result, result["curves"][3]["paths"], [3, 2], 0, [3.36, 2.36], [1, 2])
    assert result["marks"][0]["points"] == [[3, 2]]
    odfmp("plot.yaml")
    assert "Output written" in typeset(r"\input{plot.tex}")


def test_names_in_y_lay_the_bars_down_from_the_top():
    result = figure("curves: [{points: [[4, first], [2, second one]], draw: bars, error: 1}]")
    assert result["yaxis"]["range"][0] > result["yaxis"]["range"][1]
    assert_boxes(result, result["curves"][0]["paths"], 0, [0.64, 1.64], [4, 2], [1.36, 2.36])
    assert_boxes(result, result["curves"][0]["error_bars"], [3, 1], [1, 2], [5, 3], [1, 2])


def test_panels_that_share_an_axis_share_its_names():
    result = figure("""share: x
panels:
  - curves: [{points: [[a, 1], [b, 2]], draw: bars}]
  - curves: [{points: [[c, 1], [a, 2]], draw: bars}]""")
    first, second = (boxes(panel["curves"][0]["paths"])[:, :, 0] for panel in result["panels"])
    assert (second[1] == first[0]).all() and second[0, 0] > first[1, 1]


@pytest.mark.parametrize("density", [False, True])
@pytest.mark.parametrize("bins", ["fd", 7, [-1, 0, 0.5, 2]])
def test_histograms_agree_with_numpy(bins, density):
    sample = np.random.default_rng(3).normal(size=700).round(2)
    np.savetxt("t.csv", sample, header="v", comments="")
    keys = {} if bins == "fd" else {"bins": bins}
    result = figure({"curves": [{"data": "t.csv", "histogram": "v", "density": density, **keys}]})
    # In whole hundredths, since NumPy lets rounding move a value off its edge.
    heights, edges = np.histogram(np.rint(100 * sample), np.multiply(bins, 100) if np.ndim(bins) else bins,
                                  density=density)
    heights, edges = heights * (100 if density else 1), edges / 100
    full = heights > 0
    assert_boxes(result, result["curves"][0]["paths"], edges[:-1][full], 0, edges[1:][full], heights[full])


@pytest.mark.parametrize("column, axis, keys, edges, counts", [
    ("1\n" * 40 + "2\n" * 90 + "3\n" * 50, "plain", {}, [0.5, 1.5, 2.5, 3.5], [40, 90, 50]),
    ("2.5\n" * 3, "plain", {}, [2, 3], [3]),
    ("1\n5\n20\n100\n50\n", "log", {"bins": 2}, [1, 10, 100], [2, 3]),
    ("1\n5\n20\n3\n", "plain", {"bins": 2, "domain": [0, 8]}, [0, 4, 8], [2, 1]),
    ("b,1\na,2\nb,3\n", "plain", {}, [0.5, 1.5, 2.5], [2, 1]),
    ("".join(f"0.{i:02}\n" for i in range(100)), "plain", {"bins": 10, "domain": [0, 1]},
     np.arange(11) / 10, [10] * 10),
    ("1\n10\n100\n1000\n1e4\n1e5\n", "log", {"bins": 5}, 10.0 ** np.arange(6), [1, 1, 1, 1, 2]),
    ("".join(f"{i % 20}\n" for i in range(2000)), "plain", {}, np.arange(11) * 2 - 0.5, [200] * 10),
    ("".join(f"1970-02-{i % 9 + 1:02}\n" for i in range(900)), "plain", {},
     (np.arange(10) + 30.5) * 86400, [100] * 9),
], ids=range(9))
def test_bins_suit_their_values(column, axis, keys, edges, counts):
    write(column, "t.csv")
    result = figure({"xaxis": AXES[axis], "curves": [{"data": "t.csv", "histogram": "column(1)", **keys}]})
    assert_boxes(result, result["curves"][0]["paths"], edges[:-1], 0, edges[1:], counts)


@pytest.mark.parametrize("ends, labels", [
    (["1988-06-01", "2024-01-01"], ["1990", "1995", "2000", "2005", "2010", "2015", "2020"]),
    (["2023-11-20", "2024-04-10"], ["Dec", "Jan 2024", "Feb", "Mar", "Apr"]),
    (["2024-02-10", "2024-03-16"], ["12 Feb 2024", "19 Feb", "26 Feb", "4 Mar", "11 Mar"]),
    (["2024-02-28 10:00", "2024-02-29 13:00"], ["12:00", "18:00", "29 Feb", "06:00", "12:00"]),
    (["09:58", "10:31"], ["10:00", "10:05", "10:10", "10:15", "10:20", "10:25", "10:30"]),
    (["10:00:01", "10:00:03"], ["10:00:01.0", "10:00:01.5", "10:00:02.0", "10:00:02.5", "10:00:03.0"]),
])
def test_ticks_follow_the_calendar(ends, labels):
    axis = figure({"xaxis": {"range": ends}, "curves": ["1"]})["xaxis"]
    assert axis["scale"] == "time" and [tick["label"] for tick in axis["ticks"]] == labels


def test_every_tick_of_time_says_its_own_time():
    draw = random.Random(1)
    starts = [draw.uniform(-3e9, 4e9) for _ in range(60)]
    panels = [{"xaxis": {"scale": "time", "range": [start, start + 10 ** draw.uniform(1, 10)]}}
              for start in starts]
    for panel in figure({"curves": ["1"], "columns": 6, "panels": panels})["panels"]:
        assert len(panel["xaxis"]["ticks"]) >= 2
        for tick in panel["xaxis"]["ticks"]:
            at = datetime.datetime(1970, 1, 1) + datetime.timedelta(seconds=tick["at"])
            words = {str(at.day), calendar.month_abbr[at.month], str(at.year), f"{at:%H:%M}", f"{at:%T}"}
            assert set(tick["label"].split()) <= words


def test_a_range_of_dates_takes_bare_years():
    result = figure("xaxis: {range: [2024, 2025]}\ncurves: [{points: [[2024-03-01, 1], [2024-09-01, 2]]}]")
    assert result["xaxis"]["range"] == [1704067200, 1735689600]


def test_a_few_bars_at_whole_numbers_have_no_ticks_between():
    result = figure("curves: [{points: [[2021, 1], [2022, 3], [2023, 2]], draw: bars}]")
    assert [tick["at"] for tick in result["xaxis"]["ticks"]] == [2021, 2022, 2023]


def test_marks_take_dates_and_percentages_set_the_format():
    write("d,v\n2024-01-01,5%\n2024-03-01,7.5%\n", "t.csv")
    result = figure("curves: [{data: t.csv}]\nmarks: [{point: [1 Feb 2024 12:00, 0.06]}]")
    assert result["marks"][0]["points"] == [[1706788800, 0.06]]
    assert all("%" in tick["label"] for tick in result["yaxis"]["ticks"])
    assert figure("curves: [{y: x, domain: [0, 2000-10]}]")["xaxis"]["range"] == [0, 1990]


@pytest.mark.parametrize("spec, message", [
    ("curves: [{data: t.csv, error: lo - hi}]", "t.csv:2:1: error: error is -1 here"),
    ("curves: [{y: x, error: 1}]", "with data or points"),
    ("curves: [{data: t.csv, stack: true}]", "with draw: bars"),
    ("curves: [{data: t.csv, x: x, columns: [1, 2]}]", "without x, y"),
    ("curves: [{data: t.csv, histogram: y, bins: [3, 2]}]", "must rise"),
    ("curves: [{data: t.csv, histogram: y, bins: [30, 40]}]", "none of the values"),
    ("curves: [{data: t.csv, histogram: y}, {data: t.csv, histogram: x, bins: 7, stack: true}]", "same bins"),
    ("curves: [{sequence: n, domain: [1, 5001], draw: bars}]", "histogram"),
    ("curves: [{sequence: n, domain: [1, 5001], error: 1}]", "use band"),
    ("axes: polar\ncurves: [{data: t.csv, draw: bars}]", "polar axes cannot"),
    ("xaxis: {scale: log}\ncurves: [{points: [[2024-01-01, 1]]}]", "cannot show the dates"),
    ("xaxis: {scale: time, range: [0, 1e15]}\ncurves: [x]", "years 1 to 9999"),
    ("xaxis: {scale: time, range: [1/2/2024, 2025-01-01]}\ncurves: [x]", "the day or the month"),
])
def test_refusals(spec, message):
    write(TABLE, "t.csv")
    assert message in refusal(spec)


def test_bars_that_hide_each_other_are_reported():
    result = figure("curves: [{points: [[a, 1], [b, 2], [a, 3]], draw: bars}]", warns=True)
    assert "points 1 and 3" in result["warnings"][0]


def test_the_most_bars_and_error_bars_compile():
    odfmp(write("curves: [{sequence: 2 + sin(n), domain: [1, 5000], draw: bars, error: 0.5, xerror: 9}]"))
    assert "Output written" in typeset(r"\input{plot.tex}")


def test_a_document_draws_what_the_picture_does():
    write(TABLE, "t.csv")
    odfmp("-f", "tex,pdf", write("""curves:
      - {data: t.csv, draw: bars, error: lo, label: bars}
      - {data: t.csv, y: y + 6, band: 1, error: hi, draw: steps, label: steps}
      - {data: t.csv, histogram: y, bins: 3, label: counts}"""))
    typeset(r"\input{plot.tex}")
    pictures = pixels("doc.pdf"), pixels("plot.pdf")
    assert_alike(*pictures)
    colours = [np.ptp(picture, axis=2).sum() for picture in pictures]
    assert colours[0] == pytest.approx(colours[1], rel=0.05)


def test_a_band_follows_a_round_curve():
    ring = [[1, 0], [0, 1], [-1, 0], [0, -1], [1, 0]]
    result = figure({"curves": [{"points": ring, "draw": "smooth", "band": 0.2}]})
    bands = [values(band[::3], result) for band in result["curves"][0]["bands"]]
    assert len(bands) == 2
    for x, y in (band[abs(band[:, 0]) < 0.95].T for band in bands):
        assert len(x) > 20 and np.allclose(abs(abs(y) - np.sqrt(1 - x * x)), 0.2, atol=0.005)
    areas = [np.sum(x * np.roll(y, 1) - y * np.roll(x, 1)) / 2 for x, y in (band.T for band in bands)]
    assert abs(sum(areas)) == pytest.approx(1.6, abs=0.02)


def test_what_stands_beside_a_gap_is_drawn():
    points = "[[1, 2], [2, .nan], [3, 4], [4, .nan], [5, 1], [6, 2]]"
    result = figure(f"curves: [{{points: {points}, draw: steps}}, {{points: {points}, band: 1}}]")
    assert_boxes(result, result["curves"][0]["paths"][:2], [1, 3], [2, 4], [2, 4], [2, 4])
    low, high = boxes(result["curves"][1]["bands"])[1]
    assert np.allclose([low + [1.8, 0], high - [1.8, 0]], page(result, 3, [3, 5]), atol=0.01)


def test_an_error_bar_reaches_onto_a_logarithmic_axis():
    result = figure({"yaxis": {"scale": "log"},
                     "curves": [{"points": [[1, 5], [2, -2], [3, 6]], "error": 4, "draw": "markers"}]},
                    warns=True)
    assert_boxes(result, result["curves"][0]["error_bars"], [1, 2, 3], [1, 1e-300, 2], [1, 2, 3], [9, 2, 10])


def test_stems_lie_as_the_bars_beside_them():
    result = figure("curves: [{points: [[3, a], [5, b]], draw: bars}, {points: [[2, b]], draw: stems}]")
    assert_boxes(result, result["curves"][1]["paths"], 0, 2, 2, 2)
