"""Tables, as people save them."""
import os

import numpy as np
import pytest
from scipy.interpolate import PchipInterpolator

import geometry
from support import TOLERANCE, error, figure, odfmp, pixels, refusal, run, turns, typeset, values, write

ROWS = [[0, 1250.5], [1.5, -2300.25], [3, 12000], [4.5, 0.001]]
CLEAN = "time,dose\n0,1250.5\n1.5,-2300.25\n3,12000\n4.5,0.001\n"
SPEC = {"curves": [{"data": "table.csv", "columns": ["time", "dose"]}]}
FORMS = {
    "plain": CLEAN,
    "tabs": CLEAN.replace(",", "\t"),
    "spaces": CLEAN.replace(",", "   "),
    "padded": CLEAN.replace(",", " , "),
    "trailing delimiter": CLEAN.replace("\n", ",\n"),
    "decimal commas": CLEAN.replace(",", ";").replace(".", ","),
    "decimal commas and spaces": CLEAN.replace(",", " ").replace(".", ","),
    "declared": "sep=;\n" + CLEAN.replace(",", ";"),
    "thousands": 'time,dose\n0,"1,250.5"\n1.5,"-2,300.25"\n3,"12,000"\n4.5,0.001',
    "continental": "time;dose\n0;1.250,5\n1,5;-2.300,25\n3;12.000\n4,5;0,001",
    "spaced thousands": "time\tdose\n0\t1\u00a0250.5\n1.5\t\u22122 300.25\n3\t12 000\n4.5\t0.001",
    "quotes": '"time","dose"\n"0","1250.5"\n"1.5","-2300.25"\n"3","12000"\n"4.5","0.001"\n',
    "fortran": " time dose\n 0.0D0 1.2505D+3\n 1.5d0 -2.30025D3\n 3. 1.2E4\n 4.5 1.0D-3\n",
    "title": "Run 7, second try\n\n" + CLEAN,
    "units row": CLEAN.replace("dose\n", "dose\ns,mGy\n"),
    "comments": "# by hand\n" + CLEAN.replace("\n3,", "\n\n,\n% checked\n3,"),
    "commented header": "# " + CLEAN.replace(",", " "),
    "header case": CLEAN.replace("time,dose", " Time , DOSE "),
    "other columns": "day,dose,time\nMay 1,1250.5,0\nMay 2,-2300.25,1.5\nMay 3,12000,3\n,0.001,4.5",
    "markdown": "| time | dose |\n|---|---|\n| 0 | 1250.5 |\n| 1.5 | -2300.25 |\n| 3 | 12000 |\n"
                "| 4.5 | 0.001 |\n",
    "fenced": f"```csv\n{CLEAN}```\n",
    "bom": CLEAN.encode("utf-8-sig"),
    "utf-16": CLEAN.replace("\n", "\r\n").encode("utf-16"),
    "cr": CLEAN.replace("\n", "\r"),
}


def knots(result):
    return [values(path[::3], result) for path in result["curves"][0]["paths"]]


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_same_rows(form):
    write(FORMS[form], "table.csv")
    assert np.allclose(knots(figure(SPEC)), [ROWS], rtol=0, atol=[1e-4, 0.1])


@pytest.mark.parametrize("missing", ["", "NA", "NaN", "#N/A", "#DIV/0!", "#NAME?"])
def test_a_missing_value_is_a_gap(missing):
    write(f"0,0\n1,1\n2,{missing}\n3,1\n4,0\n", "table.csv")
    assert np.allclose(knots(figure({"curves": [{"data": "table.csv"}]})),
                       [[[0, 0], [1, 1]], [[3, 1], [4, 0]]], atol=1e-4)


@pytest.mark.parametrize("table, message", [
    (CLEAN.replace("12000", "12O00"), 'table.csv:4:3: error: row 4, column 2 (dose): "12O00"'),
    (CLEAN.replace("0,1250.5", "0,####"), 'row 2, column 2 (dose): "####"'),
    ("time,dose\n1 s,2\n2 s,3\n", 'row 2, column 1 (time): "1 s"'),
    ("time;dose\n1;1,250\n2;2,500\n", "1,250 is ambiguous"),
    ("time;dose\n1;1,5\n2;2.5\n", 'decimal sign of this column is ","'),
    ("time,dose\n0,1,5\n1,2,5\n2,3,5\n", "row 2 has 3 cells, but the table has 2 columns"),
    ("time dose x\n0 1 2\n1 2\n2 3 4\n", "row 3 has 2 cells"),
    (CLEAN + '5,"6\n', "never closed"),
    (CLEAN.replace("dose", "dosis"), "its columns are time, dosis"),
    ("time,dose\n", "found no rows"),
    (b"PK\x03\x04\x14\x00", "save it as CSV"),
])
def test_a_doubtful_table_is_refused_with_its_cause(table, message):
    write(table, "table.csv")
    assert message in refusal(SPEC)


@pytest.mark.parametrize("comma, top", [(True, 2.5), (False, 2500)])
def test_the_spec_settles_an_ambiguous_comma(comma, top):
    write("1;1,250\n2;2,500\n", "table.csv")
    spec = {"curves": [{"data": "table.csv", "decimal_comma": comma}], "yaxis": {"range": "tight"}}
    assert figure(spec)["yaxis"]["range"] == [top / 2, top]


def test_headers_label_the_axes_as_typed():
    write("cost $ {net},rate_%\n0,0\n1,1\n", "table.csv")
    text = odfmp("-o", "-", write({"curves": [{"data": "table.csv"}]})).stdout
    assert r"cost {\char36} {$\lbrace$}net{$\rbrace$}" in text and r"rate\_\%" in text


def test_the_locale_changes_nothing(tmp_path):
    write(FORMS["continental"], "table.csv")
    run("localedef", "-i", "de_DE", "-f", "UTF-8", tmp_path / "de_DE.UTF-8")
    german = {**os.environ, "LOCPATH": str(tmp_path), "LC_ALL": "de_DE.UTF-8"}
    assert run("env", "printf", "%.1f", "1", env=german).stdout == "1,0"
    assert odfmp("-o", "-", write(SPEC), env=german).stdout == odfmp("-o", "-", "plot.yaml").stdout


def save(x, y, draw):
    np.savetxt("table.csv", np.stack([x, y], 1), "%.17g", ",")
    return {"curves": [{"data": "table.csv", "draw": draw}]}


def test_a_line_keeps_the_tolerance_with_few_points():
    x = np.linspace(0, 6, 30000)
    result = figure(save(x, np.sin(x), "line"))
    assert error(result, [(np.sin, 0, 6)]) <= 1
    assert result["curves"][0]["segments"] < 45


@pytest.mark.parametrize("seed", range(8))
def test_smooth_preserves_shape_and_never_runs_backwards(seed):
    random = np.random.default_rng(seed)
    x, y = np.cumsum(random.uniform(0.001, 1, 25) ** 3), random.integers(0, 4, 25)
    way = -1 if seed % 2 else 1
    result = figure(save(x[::way], y[::way], "smooth"))
    assert error(result, [(PchipInterpolator(x, y), x[0], x[-1])]) <= 1
    drawn = geometry.ink(result["curves"][0]["paths"], 0.05)
    assert (way * np.diff(drawn[:, 0]) > -1e-9).all()


@pytest.mark.parametrize("seed", range(6))
def test_smooth_follows_rows_that_turn_back(seed):
    points = np.random.default_rng(seed).uniform(0, 5, (7, 2)) * [1e3, 1e-3]
    points = np.vstack([points, points[:seed % 2]])
    result = figure(save(*points.T, "smooth"))
    (path,) = result["curves"][0]["paths"]
    assert geometry.farthest(geometry.to_page(points, result), geometry.ink([path], 0.01)) <= TOLERANCE
    assert turns(path + path[1:4] * (seed % 2)).max() < 3


def test_dense_noise_is_a_band_that_holds_every_row_and_compiles():
    x = np.linspace(0, 6, 200000)
    y = np.sin(x) + np.random.default_rng(1).normal(0, 0.1, len(x))
    result = figure(save(x, y, "line"))
    curve = result["curves"][0]
    outline = geometry.ink(curve["bands"] + curve["paths"], 0.02)
    rows = geometry.to_page(np.stack([x, y], 1), result).reshape(-1, 100, 2)
    extremes = np.vstack([rows[np.arange(len(rows)), pick(rows[:, :, 1], 1)]
                          for pick in (np.argmin, np.argmax)])
    assert geometry.farthest(extremes, outline) <= TOLERANCE
    odfmp("plot.yaml")
    assert "Output written" in typeset(r"\input{plot.tex}")


def test_of_many_markers_only_hidden_ones_are_dropped():
    points = np.random.default_rng(2).normal(size=(60000, 2))
    points = points[np.argsort(points[:, 0])]
    spec = {**save(*points.T, "markers"), "axes": "none", "size": [3, 3]}
    result = figure(spec)
    odfmp("-f", "svg,tex", "plot.yaml")
    assert 500 < open("plot.tex").read().count(r"\P") < 10000
    dark = np.argwhere(pixels("plot.svg", 4)[::-1].min(2) < 0.5)[:, ::-1] / 4
    page = geometry.to_page(points, result)
    dark += (page.min(0) + page.max(0) - dark.min(0) - dark.max(0)) / 2
    assert geometry.farthest(page, dark) < 0.4 and geometry.farthest(dark, page) < 2.1
