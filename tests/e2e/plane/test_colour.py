"""Colour by value, read back from pictures and compared with NumPy."""
import numpy as np
import pytest
from scipy import ndimage

import geometry
from support import figure, odfmp, pixels, refusal, run, typeset, values, write

ZOOM = 4
# Red and green tell a share of the range, and blue stays 0 unless the page shows through.
RAMP = {"colormap": ["#00ff00", "#ff0000"], "bar": False}
FRAME = {"rectangle": [["0%", "0%"], ["100%", "100%"]], "color": "#0000ff", "opacity": 1}


def seen(spec, route="png", zoom=ZOOM):
    """The picture of a spec without axes, cropped to its ink."""
    write({"axes": "none", "size": ["120bp", "90bp"], **spec})
    odfmp("--strict", "-f", route if route in ("png", "svg", "pdf") else "mp,tex", "plot.yaml")
    if route in ("mp", "mps"):
        run("mpost", *(["-s", 'outputformat="mps"'] if route == "mps" else []), "plot.mp")
    if route.endswith("latex") or route == "mps":
        typeset(r"\includegraphics{plot.mps}" if route == "mps" else r"\input{plot.tex}",
                "pdflatex" if route == "mps" else route)
        run("pdftocairo", "-png", "-singlefile", "-r", 72 * zoom, "-x", int(130 * zoom), "-y",
            int(110 * zoom),
            "-W", int(170 * zoom), "-H", int(130 * zoom), "doc.pdf", "doc")
    image = pixels({"mp": "plot.svg"}.get(route,
                                          f"plot.{route}" if route in ("png", "svg", "pdf") else "doc.png"),
                   zoom)
    rows, columns = np.nonzero(image[..., 2] < 0.5)
    return image[rows.min():rows.max() + 1, columns.min():columns.max() + 1]


def window(x, y, **more):
    return {"xaxis": {"range": x}, "yaxis": {"range": y}, **more}


def mesh(image, x, y):
    rows, columns = image.shape[:2]
    return np.meshgrid(x[0] + (x[1] - x[0]) * (np.arange(columns) + 0.5) / columns,
                       y[1] + (y[0] - y[1]) * (np.arange(rows) + 0.5) / rows)


def assert_shows(image, shares, within=1 / 64):
    """Each pixel has the colour of some point within two pixels of it; NaN is blank."""
    blank = np.isnan(shares)
    inner = ~ndimage.binary_dilation(blank, iterations=3, border_value=1)
    known = np.clip(np.nan_to_num(shares), 0, 1)
    low, high = ndimage.minimum_filter(known, 5), ndimage.maximum_filter(known, 5)
    assert np.all(((image[..., 0] >= low - within) & (image[..., 0] <= high + within))[inner])
    assert image[..., 2][inner].max() < 0.05, "a seam"
    assert np.all(image[..., 2][ndimage.binary_erosion(blank, iterations=3)] > 0.95)


@pytest.mark.parametrize("formula, truth", [
    ("sin(2*x)*cos(3*y)", lambda x, y: np.sin(2 * x) * np.cos(3 * y)),
    ("0.2/(y - x^2 + 1)", lambda x, y: 0.2 / (y - x**2 + 1)),
    ("sqrt(x^2 + y^2 - 0.5) - 1", lambda x, y: np.sqrt(x**2 + y**2 - 0.5) - 1),
    ("atan(y, x)/pi", lambda x, y: np.arctan2(y, x) / np.pi),
    ("abs((20*x*y) % 4 - 2) > 1 and 1 or -1", lambda x, y: np.sign(abs(20 * x * y % 4 - 2) - 1)),
])
def test_a_heat_map_is_within_a_64th(formula, truth):
    image = seen(window([-2, 2], [-1.5, 1.5], coloraxis={**RAMP, "range": [-1, 1]},
                        curves=[{"heatmap": formula}]))
    with np.errstate(all="ignore"):
        assert_shows(image, (truth(*mesh(image, (-2, 2), (-1.5, 1.5))) + 1) / 2)


def test_a_logarithmic_and_reversed_axis():
    image = seen(window([0, 4], [0, 1], coloraxis={**RAMP, "scale": "log", "range": [1e4, 1]},
                        curves=[{"heatmap": "10^x"}]))
    assert_shows(image, 1 - mesh(image, (0, 4), (0, 1))[0] / 4)


@pytest.mark.parametrize("name", ["viridis", "magma", "cividis", "coolwarm", "twilight"])
def test_the_colormaps_are_the_published_ones(name):
    colormaps = pytest.importorskip("matplotlib").colormaps
    write(window([0, 1], [0, 1], axes="none", size=["128bp", "9bp"], curves=[{"heatmap": "x"}],
                 coloraxis={"colormap": name, "range": [0, 1], "bar": False}))
    odfmp("-f", "png", "plot.yaml")
    row = pixels("plot.png")[26]
    row = row[row.min(1) < 0.98]
    assert np.abs(row[4::8] - colormaps[name]((np.arange(64) + 0.5) / 64)[:, :3]).max() < 0.04


@pytest.mark.parametrize("formula, colormap, low, high", [
    ("3 + sin(x*y)", "viridis", 2, 4),
    ("x + 1", "coolwarm", -3, 3),
    ("x + 7", "coolwarm", 5, 9),
    ("8*exp(-1e4*((x - 0.3)^2 + y^2))", "magma", 0, 8),
])
def test_the_range_holds_the_values_and_has_round_ticks(formula, colormap, low, high):
    axis = figure(window([-2, 2], [-2, 2], curves=[{"heatmap": formula, "colormap": colormap}]))["coloraxis"]
    ticks = [tick["at"] for tick in axis["ticks"]]
    assert axis["range"] == [low, high] and len(ticks) > 2 and np.diff(ticks)[0] in (0.5, 1, 2)


def bars(spec):
    return odfmp("-f", "mp", "-o", "-", write(spec)).stdout.count("btex T etex")


def test_panels_share_one_axis_and_one_bar():
    spec = window([0, 1], [0, 1], coloraxis={"label": "T"},
                  panels=[{"curves": [{"heatmap": "x"}]}, {"curves": [{"contours": "4*y", "filled": True}]}])
    assert [panel["coloraxis"]["range"] for panel in figure(spec)["panels"]] == [[0, 4]] * 2
    assert bars(spec) == 1
    spec["panels"][0]["coloraxis"] = {"colormap": "gray"}
    assert [panel["coloraxis"]["range"] for panel in figure(spec)["panels"]] == [[0, 1], [0, 4]]
    assert bars(spec) == 2


def test_a_list_gives_each_band_its_own_colour():
    image = seen(window([0, 10], [0, 1],
                        coloraxis={"colormap": ["#ff0000", "#00ff00", "#000000"], "bar": False},
                        curves=[{"contours": "x", "levels": [1, 2], "filled": True, "level_labels": False}]))
    assert np.array_equal(image[100, [24, 72, 300]], [[1, 0, 0], [0, 1, 0], [0, 0, 0]])


def test_a_line_keeps_to_its_branch_where_it_crosses_itself():
    image = seen(window([-1.2, 1.2], [-1.2, 1.2], coloraxis={**RAMP, "range": [0, 6.25]},
                        fills=[{**FRAME, "color": "#000000"}],
                        curves=[{"x": "sin(2*t)", "y": "sin(3*t)", "domain": [0, 6.25], "color_by": "t",
                                 "width": 1.5}]))
    t = np.linspace(0.2, 6, 300)
    at = (np.stack([-np.sin(3 * t), np.sin(2 * t)], 1) / 2.4 + 0.5) * image.shape[:2]
    apart = np.hypot(*(at[:, None] - at).T) + 1e3 * (np.abs(t[:, None] - t) < 0.3)
    alone = apart.min(1) > 20
    assert alone.sum() > 150
    assert np.abs(image[(*at.astype(int).T, 0)] - t / 6.25)[alone].max() < 1 / 64


@pytest.mark.parametrize("draw", ["markers", "bars", "line"])
def test_each_point_has_the_colour_of_its_value(draw):
    shares = np.random.default_rng(1).random(6).round(2)
    write("x,y,v\n" + "".join(f"{i + 1},1,{v}\n" for i, v in enumerate(shares)), "t.csv")
    image = seen(window([0, 8], [0, 2], coloraxis={**RAMP, "range": [0, 1]},
                        fills=[{**FRAME, "color": "#000000"}],
                        curves=[{"data": "t.csv", "draw": draw, "color_by": "v"}]))
    # Along a line, the colour is that of a point within the line's width.
    assert np.allclose(image[180, 60:361:60, 0], shares, atol=0.8 / 15 if draw == "line" else 0.005)


def test_the_area_of_a_marker_is_its_value():
    spec = window([0, 5], [0, 2], legend="none", fills=[{**FRAME, "color": "#000000"}], curves=[
        {"points": [[1, 1], [2, 1], [3, 1], [4, 1]], "size_by": "x^2", "marker_size": "16bp",
         "color": "#ff0000"}])
    red = seen(spec)[..., 0]
    areas = [red[:, 96 * i - 48:96 * i + 48].sum() / ZOOM**2 for i in range(1, 5)]
    assert np.allclose(areas, np.pi * (2 * np.arange(1, 5))**2, rtol=0.04)
    del spec["legend"]
    assert figure(spec)["legend"] != "none"


def test_many_markers_keep_their_colours():
    x, y = np.random.default_rng(2).random((2, 20000))
    np.savetxt("t.csv", np.c_[x, y], "%.4f", ",", header="x,y", comments="")
    image = seen(window([0.1, 0.9], [0.1, 0.9], coloraxis={**RAMP, "range": [0, 1]},
                        curves=[{"data": "t.csv", "draw": "markers", "color_by": "x"}]), "pdflatex")
    assert np.abs(image[..., 0] - mesh(image, (0.09, 0.91), (0, 1))[0])[20:-20, 20:-20].mean() < 0.01


@pytest.mark.parametrize("kind", ["vector", "stream"])
def test_a_field_has_the_colour_of_its_place(kind):
    image = seen(window([0, 1], [0, 1], coloraxis=RAMP, fills=[{**FRAME, "color": "#000000"}],
                        fields=[{kind: ["0", "1"], "color_by": "x", "width": 1.5}]))
    ink = (image[..., :2].sum(2) > 0.99) & (image[..., 2] < 0.01)
    assert ink.sum() > 1000 and np.abs(image[..., 0] - mesh(image, (0, 1), (0, 1))[0])[ink].max() < 0.04


@pytest.mark.parametrize("spec, cause", [
    ("curves: [{y: x, size_by: x}]", "size_by"),
    ("curves: [{y: x, color_by: x, color: red}]", "without color_by"),
    ("curves: [{implicit: x = y, color_by: x}]", "color_by"),
    ("curves: [{points: [[1, 1], [2, -1]], size_by: y}]", "-1 at point 2"),
    ("curves: [{heatmap: sqrt(-1 - x^2)}]", "undefined"),
    ("coloraxis: {scale: log, range: [0, 1]}\ncurves: [{heatmap: x}]", "above zero"),
])
def test_bad_keys_get_their_cause(spec, cause):
    assert cause in refusal(spec)


def cells(image, matrix):
    """The matrix, stretched to the pixels of the image."""
    return matrix[np.ix_(*(np.arange(pixels) * count // pixels for pixels,
                           count in zip(image.shape, matrix.shape)))]


@pytest.mark.parametrize("shape, route", [((9, 12), route) for route in ("png", "mp", "pdflatex")] + [
    ((48, 64), route) for route in ("png", "svg", "pdf", "mp", "mps", "pdflatex", "lualatex", "xelatex")])
def test_cells_are_crisp_and_have_no_seams(shape, route):
    matrix = np.random.default_rng(3).random(shape).round(3)
    matrix[3:6, 4:8] = np.nan
    np.savetxt("m.csv", matrix, "%.3f", ",")
    image = seen({"coloraxis": {**RAMP, "range": [0, 1]}, "curves": [{"matrix": "m.csv"}]}, route,
                 4 if route == "png" else 6.3)
    assert_shows(image, cells(image, matrix), within=0.02)


def test_a_matrix_of_a_million_cells_compiles():
    matrix = np.random.default_rng(4).integers(0, 10, (1000, 1000))
    write("\n".join(map(",".join, matrix.astype("U1"))), "m.csv")
    odfmp(write("curves: [{matrix: m.csv}]"))
    typeset(r"\input{plot.tex}" * 3)
    assert run("pdfimages", "-list", "doc.pdf").stdout.count(" 1000 ") >= 3


@pytest.mark.parametrize("table, across, down", [
    ("1,2,3\n4,5,6", [1, 2, 3], [1, 2]),
    ("a,b,c\n1,2,3\n4,5,6", ["a", "b", "c"], [1, 2]),
    ("k,a,b\nu,1,2\nv,4,5", ["a", "b"], ["u", "v"]),
    ("a b\nu 1 2\nv 4 5", ["a", "b"], ["u", "v"]),
    ("u,1,2\nv,4,5", [1, 2], ["u", "v"]),
    (",10,20,30\n0.5,1,2,3\n1.5,4,5,6", [10, 20, 30], [0.5, 1.5]),
    ("y/x;1;10;100\n1;1,5;2;3\n2;4;5;6", ["1", "10", "100"], [1, 2]),
    ("year,a,b,c\n2020,1,2,3\n2021,4,5,6\n2022,7,8,1", ["a", "b", "c"], [2020, 2021, 2022]),
    ("a,b,c\n1,2,3\n4,5,6\n7,8,9", ["a", "b", "c"], [1, 2, 3]),
])
def test_a_header_and_a_first_column_name_the_places(table, across, down):
    write(table, "m.csv")
    result = figure("curves: [{matrix: m.csv}]")
    for axis, places in (("xaxis", across), ("yaxis", down)):
        assert [tick["label" if isinstance(places[0], str) else "at"]
                for tick in result[axis]["ticks"]] == places
    assert result["yaxis"]["range"][0] > result["yaxis"]["range"][1]


def test_values_stand_in_cells_in_an_ink_that_can_be_read():
    write("0,0\n0,77", "m.csv")
    image = seen({"coloraxis": {"colormap": ["#000000", "#ffff00"], "bar": False},
                  "curves": [{"matrix": "m.csv", "values": True}]})
    assert image[40:140, 60:180].min(2).max() > 0.9 and image[220:320, 300:420].max(2).min() < 0.1
    assert "$77$" in odfmp("-o", "-", "plot.yaml").stdout


def grid(x, y, function, leave=None):
    rows = [(a, b, function(a, b)) for a in x for b in y if not (leave and leave(a, b))]
    np.savetxt("g.csv", np.random.default_rng(5).permutation(rows), "%.12g", ",", header="x,y,T", comments="")


def test_an_uneven_grid_in_any_order_with_missing_cells():
    x, y = np.array([0, 1, 3, 7, 8]), np.array([0, 1, 2, 4, 5, 6])
    grid(x, y, lambda a, b: (a + 2 * b) / 20, lambda a, b: (a, b) == (3, 1))
    image = seen({"coloraxis": {**RAMP, "range": [0, 1]}, "curves": [{"data": "g.csv", "heatmap": "T"}]})
    across, up = mesh(image, (-0.5, 8.5), (-0.5, 6.5))
    a, b = x[np.abs(across[..., None] - x).argmin(2)], up.round()
    assert_shows(image, np.where((b == 3) | (a == 3) & (b == 1), np.nan, (a + 2 * b) / 20), within=0.005)


def test_level_lines_of_a_table_are_those_of_its_function():
    grid(np.linspace(-2, 2, 81), np.linspace(-2, 2, 61), lambda a, b: a * a + b * b)
    result = figure("curves: [{data: g.csv, contours: T, levels: [1, 5], level_labels: false}]")
    paths = result["curves"][0]["paths"]
    radii = np.hypot(*values(geometry.ink(paths, 0.5), result).T)
    assert len(paths) == 5 and np.minimum(abs(radii - 1), abs(radii - 5**0.5)).max() < 0.004


def test_no_spike_of_a_fine_grid_is_missed():
    grid(range(300), range(200), lambda a, b: float(a % 100 == 37 and b % 100 == 61))
    assert figure("curves: [{data: g.csv, contours: T, levels: [0.2]}]")["curves"][0]["strokes"] == 6


@pytest.mark.parametrize("flip", [1, -1])
def test_filled_contours_of_a_table_leave_its_holes_blank(flip):
    grid(range(13), range(10), lambda a, b: a, lambda a, b: (a, b) == (6, 4))
    image = seen(window([0, 12], [0, 9][::flip], coloraxis=RAMP, curves=[
        {"data": "g.csv", "contours": "T", "levels": [3.5, 6.5], "filled": True, "level_labels": False}]))
    x, y = mesh(image, (0, 12), (0, 9)[::flip])
    assert_shows(image, np.where((abs(x - 6) < 1) & (abs(y - 4) < 1), np.nan, np.digitize(x, [3.5, 6.5]) / 2))


@pytest.mark.parametrize("curve, table, place, cause", [
    ("matrix: t.csv", "1,2,3\n4,5,6\n7,8\n1,1,1", "t.csv:3", "2 cells"),
    ("matrix: t.csv", "1,2\n4,5\n7,8,9", "t.csv:3", "3 cells"),
    ("matrix: t.csv", "1,2\n4,5\n7,x8\n1,1", "t.csv:3", "x8"),
    ("matrix: t.csv", "k,a,b\nu,1,2\nu,3,4", "t.csv:3", "twice"),
    ("data: t.csv, heatmap: T", "x,y,T\n0,0,1\n1,0,2\n0,1,3\n1,0,4", "t.csv:5", "line 3"),
    ("data: t.csv, heatmap: T", "x,y,T\n" + "".join(f"{i * 0.37 % 1},{i * i * 0.013 % 1},1\n"
                                                    for i in range(30)),
     "plot.yaml:1", "no grid"),
])
def test_bad_tables_get_their_line_and_cause(curve, table, place, cause):
    write(table, "t.csv")
    message = refusal(f"curves: [{{{curve}}}]")
    assert message.startswith(place) and cause in message


def test_a_dense_line_keeps_its_colours():
    t = np.arange(20000)
    np.savetxt("t.csv", np.c_[t, np.random.default_rng(6).random(t.size)], "%g", ",", header="t,v",
               comments="")
    image = seen(window([0, 19999], [0.3, 0.7], coloraxis={**RAMP, "range": [0, 20000]},
                        curves=[{"data": "t.csv", "color_by": "t"}]))
    assert_shows(image, mesh(image, (0, 1), (0, 1))[0])


def test_a_column_of_dates_gives_a_bar_of_dates():
    write("x,y,when\n1,1,2018-01-01\n2,2,2024-01-01\n", "t.csv")
    axis = figure("curves: [{data: t.csv, draw: markers, color_by: when}]")["coloraxis"]
    assert [tick["label"] for tick in axis["ticks"]] == [str(year) for year in range(2018, 2025)]
