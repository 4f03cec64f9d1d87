"""What pandas, R, spreadsheets and statistical offices write, and figures of several curves from one log."""
import re
from pathlib import Path

import numpy as np
import pytest

from support import figure, odfmp, refusal, values, write

RUNS = "set,method,seed,acc\n" + "".join(
    f"{name},{method},{seed},{50 + 9 * i + 3 * k + seed}\n"
    for i, name in enumerate("ABCD") for k, method in enumerate(["sgd", "adam", "ours"]) for seed in range(3))


def spec_of(table, *curves, top=""):
    write(table, "t.csv")
    return top + "\ncurves:\n" + "".join(
        f"  - {{{keys}}}\n" if "matrix" in keys or "regress" in keys else f"  - {{data: t.csv, {keys}}}\n"
        for keys in curves)


def points(result, curve=0):
    return [point for path in result["curves"][curve]["paths"]
            for point in values(path[::3], result).round(2).tolist()]


def tex_of(spec):
    odfmp(write(spec))
    return re.sub(r"(?m)^%.*\n", "", Path("plot.tex").read_text())


def tick_labels(result, axis):
    return [tick["label"].strip("$") for tick in result[axis]["ticks"] if tick.get("label")]


@pytest.mark.parametrize("table, keys, drawn", [
    ("1;12.345\n2;13.100\n", "decimal_comma: true, y: column(2)/100", [[1, 123.45], [2, 131]]),
    ("1;12.340\n2;0.100\n", "", [[1, 12.34], [2, 0.1]]),
    (",step,v\n0,10,5\n1,20,7\n2,30,4\n", "y: v", [[0, 5], [1, 7], [2, 4]]),
    ('"","dose","v"\n"1",3,5\n"2",1,7\n"3",2,9\n', "", [[3, 5], [1, 7], [2, 9]]),
    ('"","dose","v"\n"4",3,5\n"7",1,7\n"12",2,9\n', "", [[3, 5], [1, 7], [2, 9]]),
    (",a,b\n1990,1,0\n1991,7,0\n1992,8,0\n", "", [[1990, 1], [1991, 7], [1992, 8]]),
    (",v\n0,1\n1,7\n2,8\n", "", [[0, 1], [1, 7], [2, 8]]),
    ("lr,t,v\n0.01,1,9\n0.1,1,5\n0.1,2,7\n", "columns: [t, v], where: lr ~= '0.01'", [[1, 5], [2, 7]]),
    ("lr,t,v\n0.01,1,9\n0.1,1,5\n0.1,2,7\n", "columns: [t, v], where: ('0.01' ~= lr and lr > 0)",
     [[1, 5], [2, 7]]),
    ("ver,t,v\n3.1,1,9\n3.10,1,5\n3.10,2,7\n", "columns: [t, v], where: ver == '3.10'", [[1, 5], [2, 7]]),
    ("x;y\n1;1,5\n2;2,5\n3;#NV\n4;#¡VALOR!\n5;#Н/Д\n6;#N/B\n7;3\n8;1\n", "",
     [[1, 1.5], [2, 2.5], [7, 3], [8, 1]]),
    ("t,2023,2024\n1,5,0\n2,7,0\n", "", [[1, 5], [2, 7]]),
])
def test_rows(table, keys, drawn):
    assert points(figure(spec_of(table, keys))) == drawn


@pytest.mark.parametrize("table, keys, message", [
    ("bad,31\n2,32\n3,35\n4,31\n", "", "header: false"),
    ("bad 31\n2 32\n3 35\n4 31\n", "", "header: false"),
    ("bad,31,7\n2,32,8\n3,35,9\n4,31,7\n", "", "header: false"),
    ("k,t,v\nZu\u0308rich,1,9\nBern,2,5\n", "columns: [t, v], where: k ~= 'Z\u00fcrich'", "accents differ"),
    (",step,v\n0,10,5\n1,20,7\n2,30,4\n", "", "only numbers the rows"),
    (",loss,val\n0,3,4\n1,2,3\n2,1.5,3\n", "", "only numbers the rows"),
    ("lr,t,v\n1e-2,1,9\n0.1,2,5\n", "columns: [t, v], where: lr ~= '0.01'", "writes it as 1e-2"),
])
def test_doubts(table, keys, message):
    assert message in refusal(spec_of(table, keys), "--strict")


@pytest.mark.parametrize("table, keys, top, message", [
    ("Jahr;n\n2019;12.345\n2020;13.100\n", "", "", "decimal_comma"),
    ("m,v\n192611,1\n192612,2\n1927,3\n1928,4\n", "", "xaxis: {scale: time}", "only 2 of the 4 times"),
    ("m,v\n192611,1\n192612,2\n192613,3\n", "", "xaxis: {scale: time}", "where:"),
    (RUNS, "columns: [seed, acc], where: method == sgd", "", 'needs quotes, as in == "sgd"'),
    ("0,1,2\n5,9,3\n4,6,5\n", "matrix: t.csv", "", "header: 1 or header: false"),
])
def test_refusals(table, keys, top, message):
    assert message in refusal(spec_of(table, keys, top=top))


def test_a_suggested_formula_gives_whole_numbers_or_an_error():
    table = "t,v\n1,5\n2,7.5 b\n3,4 1)\n4,8*\n5,2\n6,9\n7,1\n"
    keys = "y: '" + re.search(r"the formula (.*)", refusal(spec_of(table, "")))[1] + "'"
    assert [y for _, y in points(figure(spec_of(table, keys)))] == [5, 7.5, 4, 8, 2, 9, 1]
    assert "t.csv:9" in refusal(spec_of(table + '8,"1,200 b"\n', keys))
    for cell in ('"$1,234.50"', '"1,23,456"'):
        assert "formula" not in refusal(spec_of(f"t,v\n1,{cell}\n2,{cell}\n", ""))


@pytest.mark.parametrize("where, rows", [
    ("'#column(1) == 4'", [5, 7]),
    ("'column(1):find(\"Q\") ~= nil'", [4, 8]),
    ("'column(1):match(\"%a%a%a\") ~= nil'", [1, 3]),
])
def test_years_quarters_and_months_in_one_column(where, rows):
    table = "Title,CPI\nCDID,D7G7\n2021,5\n2022,7\n2022 Q1,4\n2022 Q2,8\n2022 JAN,1\n2022 FEB,3\n"
    result = figure(spec_of(table, f"where: {where}"))
    assert result["xaxis"]["scale"] == "time" and [y for _, y in points(result)] == rows


def test_versions_are_groups_of_their_own():
    table = "t,ver,v\n" + "".join(f"{t},{ver},{t}\n" for ver in ("3.1", "3.10", "3.9") for t in (1, 2))
    result = figure(spec_of(table, "columns: [t, v], group: ver"))
    assert [curve["label"].strip("$") for curve in result["curves"]] == ["3.1", "3.10", "3.9"]


@pytest.mark.parametrize("table, across, down, titles", [
    ("0,1,2\n50,2,3\n4,60,5\n1,2,70\n", "012", "012", None),
    ("0,1,2\n0.5,2,3\n4,6,5\n", "012", "01", None),
    ("0,1,2\n1,0,1\n2,1,0\n", "123", "123", None),
    ("0,1,2\n3,4,5\n6,7,8\n9,10,11\n", "123", "1234", None),
    ("pred,a,b\ntrue,,\na,5,2\nb,4,6\n", "ab", "ab", ["pred", "true"]),
    ("pred,0,1\ntrue,,\n0,5,2\n1,4,6\n", "01", "01", ["pred", "true"]),
])
def test_matrices_of_pandas(table, across, down, titles):
    result = figure(spec_of(table, "matrix: t.csv"))
    assert [tick_labels(result, "xaxis"), tick_labels(result, "yaxis")] == [list(across), list(down)]
    if titles:
        named = "xaxis: {label: %s}\nyaxis: {label: %s}" % tuple(titles)
        assert tex_of(spec_of(table, "matrix: t.csv")) == tex_of(spec_of(table, "matrix: t.csv", top=named))


def test_a_cell_that_is_given_twice_is_one_error():
    message = refusal(spec_of("x,y,z\n1,1,1\n1,2,2\n2,1,3\n2,2,4\n1,2,9\n", "heatmap: z"))
    assert message.count("error:") == 1 and "summary" in message


def test_a_few_boxes_and_logarithmic_cells_have_their_own_ticks():
    table = "n,k,v\n" + "".join(f"{n},{k},{n + k}\n" for n in (16, 32, 64) for k in (1, 2, 3))
    for keys, top in (("heatmap: v", "xaxis: {scale: log}"), ("columns: [n, v], draw: boxes", "")):
        assert tick_labels(figure(spec_of(table, keys, top=top)), "xaxis") == ["16", "32", "64"]


@pytest.mark.parametrize("summary, truth", [("count", len), ("mean", np.mean), ("max", np.max)])
def test_a_summary_of_cells_is_the_table_of_its_results(summary, truth):
    random = np.random.default_rng(2)
    pairs = [("a", "c"), ("b", "b"), ("c", "a")] + [tuple(random.choice(list("abc"), 2)) for _ in range(90)]
    scores = random.integers(1, 50, len(pairs))
    rows = "p,t,v\n" + "".join(f"{p},{t},{v}\n" for (p, t), v in zip(pairs, scores))
    cells = "p,t,v\n" + "".join(f"{p},{t},{truth([v for at, v in zip(pairs, scores) if at == (p, t)])}\n"
                                for t in "abc" for p in "abc")
    keys, top = "heatmap: v, values: true", "coloraxis: {label: v}"
    summed = tex_of(spec_of(rows, f"{keys}, summary: {summary}", top=top))
    assert summed == tex_of(spec_of(cells, keys, top=top))


def colours(spec):
    odfmp("-f", "svg", write(spec))
    return set(re.findall(r"#[0-9a-fA-F]{6}\b|rgb\(.*?\)", Path("plot.svg").read_text()))


@pytest.mark.parametrize("draw", ["bars, summary: mean", "boxes"])
def test_markers_stand_on_the_bars_of_their_group(draw):
    keys = "columns: [set, acc], group: method, "
    spec = spec_of(RUNS, keys + f"draw: {draw}", keys + "draw: markers, error: 1.0")
    result = figure(spec)
    assert [curve.get("label") for curve in result["curves"]] == ["sgd", "adam", "ours", None, None, None]
    for k in range(3):
        bars = result["curves"][3 + k]["error_bars"]
        places = [values(np.reshape(bar, (-1, 2)), result)[0, 0] for bar in bars]
        assert np.allclose(sorted(set(np.round(places, 3))), np.arange(1, 5) + 0.24 * (k - 1), atol=2e-3)


def test_a_group_keeps_its_colour_where_curves_differ_otherwise():
    keys = "columns: [seed, acc], where: set == 'A', group: method, "
    marked = keys + "draw: markers, name: 'd${method}'"
    fits = "for: {m: [sgd, ours]}, y: a*x + b, regress: {to: 'd${m}', start: {a: 1, b: 0}}"
    own = colours(spec_of(RUNS, marked))
    assert len(own) >= 3
    assert colours(spec_of(RUNS, marked, fits)) == colours(spec_of(RUNS, marked, keys + "draw: line")) == own
    assert len(colours(spec_of(RUNS, marked, keys + "draw: markers"))) == len(own) + 3


@pytest.mark.parametrize("width", [10, 6])
def test_the_number_of_a_higher_bar_stands_higher(width):
    table = "set,m,v\n" + "".join(f"{name},{m},{51 + 10 * i + k}.5\n"
                                  for i, name in enumerate("ABCD") for k, m in enumerate("pqr"))
    tex = tex_of(spec_of(table, "columns: [set, v], group: m, draw: bars, values: true",
                         top=f"size: [{width}, 5]"))
    placed = re.findall(r"scriptstyle ([\d.]+)\$.*?odfmpMove.*?odfmpU}{([\d.]+)", tex, re.S)
    numbers, heights = np.array(sorted(placed), float).T
    assert len(numbers) == 12 and np.allclose(heights, np.polyval(np.polyfit(numbers, heights, 1), numbers),
                                              atol=0.1)


def test_a_key_of_sizes_has_a_box():
    table, keys = "x,y,n\n1,1,5\n2,2,50\n3,3,500\n", "size_by: n"
    boxed, bare = (tex_of(spec_of(table, keys, top=f"legend: {{box: {box}}}")) for box in ("true", "false"))
    assert tex_of(spec_of(table, keys)) == boxed != bare


@pytest.mark.parametrize("places, top, scale", [
    ((0.0001, 0.001, 0.01, 0.1), "", "log"), ((1, 2, 5), "", "linear"), ((0, 1, 10, 100), "", "linear"),
    ((0.0001, 0.001, 0.01, 0.1), "xaxis: {scale: linear}", "linear")])
def test_boxes_at_powers_get_room(places, top, scale):
    table = "rate,v\n" + "".join(f"{place},{v}\n" for place in places for v in (1, 2, 4))
    result = figure(spec_of(table, "draw: boxes", top=top))
    ticks = np.array([tick["at"] for tick in result["xaxis"]["ticks"]])
    gaps = np.diff(np.log(ticks) if scale == "log" else ticks)
    assert result["xaxis"]["scale"] == scale and gaps.min() > gaps.sum() / 20
    assert np.allclose([box["at"] for box in result["curves"][0]["boxes"]], places)


def test_a_matrix_of_names_alone_is_refused():
    write('played,oboe,flute\nscale: \n"t";,70\n6', "t.csv")
    assert "this matrix has no values" in refusal({"curves": [{"matrix": "t.csv"}]})
