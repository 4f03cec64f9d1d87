"""Where labels go, judged on pages that TeX has set. PLOTS=200 in the environment tries more."""
import os
import random

import numpy as np
import pytest
from PIL import Image
from scipy import ndimage

from support import assert_alike, figure, graph, inked, odfmp, pixels, refusal, run, typeset, write

ZOOM = 4  # pixels to the bp; ink within two of them touches
# Every formula is set in a colour of its own: (0, its number, 255).
NUMBERED = (r"\usepackage{pgf}\usepackage[paperwidth=22cm,paperheight=14cm,margin=1cm]{geometry}"
            r"\newcount\n\def\show#1{\newpage\global\n0 \noindent"
            r"{\everymath{\global\advance\n1 \color[RGB]{0,\the\n,255}}\input{#1}}}")


def pages(specs, font=""):
    """Each spec as the numbers of its formulas, its dark ink, and its faint ink."""
    odfmp("-q", "-f", "tex", *[write(spec, f"p{i}.yaml") for i, spec in enumerate(specs)])
    typeset("\n".join(rf"\show{{p{i}.tex}}" for i in range(len(specs))), preamble=NUMBERED + font)
    for page in range(1, len(specs) + 1):
        run("pdftoppm", "-r", 72 * ZOOM, "-aa", "no", "-aaVector", "no", "-f", page, "-l", page,
            "-singlefile", "doc.pdf", "page")
        image = Image.open("page.ppm")
        rgb = np.asarray(image.crop(image.point(lambda v: 255 - v).getbbox()))
        text = np.where((rgb[..., 0] == 0) & (rgb[..., 2] == 255), rgb[..., 1], 0)
        yield text, (text == 0) & (rgb.min(2) < 128), (text == 0) & (rgb.min(2) < 255)


def touches(text, ink):
    """Whether a formula touches another, or the ink."""
    near = ndimage.maximum_filter(text, 5)
    return bool(((text > 0) & (near != text)).any() or (ink & (near > 0)).any())


def random_plot(seed):
    dice = random.Random(seed)
    formulas = ["A*sin(B*x)", "A*cos(B*x) + C", "A*x + C", "A*x^2/4 + C", "x^3/8 - B*x", "A/(x - C)",
                "A*exp(-x^2/B)", "A*atan(B*x)", "tan(x/B)", "abs(x - C) - B", "exp(x/B) - 2", "A*sqrt(x + 2)"]
    names = ["$f$", "$g(x)$", r"$\sin x$", "$y = x^2$", r"$\frac{x}{2}$", r"$\lambda_1 = 0.5$"]
    curves = []
    for i in range(dice.randint(1, 3)):
        a, b, c = dice.choice([-2, -1, 0.5, 1, 2]), dice.choice([1, 2, 3]), dice.randint(-2, 2)
        y = dice.choice(formulas).replace("A", f"({a})").replace("B", str(b)).replace("C", f"({c})")
        curves.append({"y": y, "name": f"c{i}", "label": dice.choice(names), "color": "red",
                       "width": dice.choice([0.8, 0.8, 1.2, 1.6]), "asymptotes": True})
    marks = [{"roots": "c0", "label": "$${x}$"}, {"extrema": "c0", "label": "$(${x}, ${y})$"},
             {"point": [dice.uniform(-1, 3), dice.uniform(-2, 2)], "label": "$P$"},
             {"vline": dice.choice([-1, 1, 2.5]), "label": "$x = a$"}, {"hline": 1.5, "label": "$y_0$"},
             {"tangent": "c0", "at": 0.7, "label": "$t$"},
             {"text": "$Q$", "to": [dice.uniform(-1, 3), dice.uniform(-2, 2)]}]
    return {"axes": "origin", "size": [dice.uniform(5, 12), dice.uniform(4, 8)], "grid": dice.random() < 0.3,
            "legend": dice.choice(["auto", "auto", "inline", "inline", "below", "outside"]),
            "xaxis": {"label": "$x$", "range": [-dice.uniform(1, 7), dice.uniform(3, 7)],
                      "ticks": dice.choice(["auto", "auto", "pi", {"step": 1}])},
            "yaxis": {"label": "$y$", "range": [-dice.uniform(2, 5), dice.uniform(2, 5)]},
            "curves": curves, "marks": dice.sample(marks, dice.randint(1, 3))}


def test_in_random_plots_no_text_touches_text_or_a_line():
    specs = [random_plot(seed) for seed in range(int(os.environ.get("PLOTS", 16)))]
    assert [seed for seed, (text, ink, _) in enumerate(pages(specs)) if touches(text, ink)] == []


def test_a_text_that_is_put_on_a_curve_or_on_a_text_is_seen_to_touch():
    text = {"text": "$a$", "at": [1, 1]}
    specs = [{**graph("x", color="red"), "marks": [text]},
             {**graph("-x", color="red"), "marks": [text, {"text": "$b$", "at": [1.1, 1]}]}]
    assert [touches(text, ink) for text, ink, _ in pages(specs)] == [True, True]


def crossing(y, x, **more):
    return {**graph(y, color="red", width=1.4), "axes": "origin", "xaxis": x, **more}


CROWDED = [
    crossing("sin(5/x)", {"scale": "log", "range": [0.05, 5]}),
    crossing("csc(x)", {"ticks": {"step": "pi/2"}, "range": [-6.5, 6.5]}, grid=True),
    crossing("3*(x - 1)", {"ticks": {"step": 1}, "range": [-4, 4]}, size=[7, 5]),
    crossing("tanh(x)", {"range": [-3, 3]}, grid="minor"),
    crossing("x - 3", {"range": [1, 5], "ticks": [1, 2, {"at": 3, "label": "$x_0$"}]}),
    {**graph("x", [0, 9], color="red"),
     "xaxis": {"ticks": [{"at": at, "label": f"$a_{i}$"} for i, at in enumerate([1, 4, 4.1, 4.2, 7, 9])]}},
    {**graph("1/(1 + x^2)", color="red"), "size": [6, 4],
     "marks": [{"point": [1, 0.5], "label": r"$p = 1$\\$q^2 = 16$", "anchor": "right"}]}]


@pytest.mark.parametrize("font", ["", r"\renewcommand\rmdefault{ppl}\usepackage{mathpazo}"])
def test_no_label_is_lost_and_not_even_the_grid_touches_one(font):
    for spec, (text, _, faint) in zip(CROWDED, pages(CROWDED, font)):
        result = figure(spec)
        ticks = [tick for axis in ("xaxis", "yaxis") for tick in result[axis]["ticks"]]
        assert not [tick for tick in ticks if tick.get("hidden") and tick["at"]]
        assert len(np.unique(text)) - 1 >= len({tick["at"] for tick in result["xaxis"]["ticks"]}) + 2
        assert not touches(text, faint), spec


def shown(axis):
    return [tick["label"].strip("$") for tick in axis["ticks"] if not tick.get("hidden")]


def test_labels_of_a_given_step_are_thinned_only_if_they_must_be():
    spec = {**graph("cos(x)", [-7.2, 7.2]), "xaxis": {"ticks": {"step": "pi/2"}}}
    assert len(shown(figure(spec)["xaxis"])) == 9
    assert shown(figure({**spec, "size": [6, 3]})["xaxis"]) == [r"-2\pi", r"-\pi", "0", r"\pi", r"2\pi"]
    spec["xaxis"]["tick_rotate"] = 90
    assert len(shown(figure({**spec, "size": [6, 3]})["xaxis"])) == 9


def test_crossing_axes_write_their_numbers_alike():
    result = figure(crossing("x/2", {"range": [0.2, 2.1]}, yaxis={"ticks": [0.25, 1]}, size=[6, 4]))
    assert shown(result["xaxis"]) == ["0.5", "1", "1.5", "2"]


def test_listed_labels_without_room_stay_with_a_note_that_passes_strict():
    spec = {**graph("x"), "yaxis": {"ticks": [1, 1.01, 1.02]}}
    assert len(shown(figure(spec, "--strict")["yaxis"])) == 3
    assert odfmp("--strict", "-f", "pdf", write(spec)).stderr.count("note: there is no room") == 1


def test_a_listed_label_at_the_origin_is_printed():
    spec = crossing("x", {"ticks": [{"at": 0, "label": "$O$"}, 2]})
    tex = odfmp("-f", "tex", "-o", "-", write(spec)).stdout
    assert "$O$" in tex and "$0$" not in tex


def test_an_arrow_stops_at_the_rim_of_a_dot():
    write({"axes": "none", "size": [3, 1], "xaxis": {"range": [0, 3]}, "yaxis": {"range": [-1, 1]},
           "curves": [{"points": [[0, 0], [2, 0]], "arrow": "end", "color": "red"}],
           "marks": [{"point": [2, 0], "color": "blue", "marker_size": 8}]})
    odfmp("-f", "pdf", "plot.yaml")
    image = pixels("plot.pdf", 8)
    red, blue = ((image[..., i] > 0.5) & (image[..., 1] < 0.5) for i in (0, 2))
    rim = np.nonzero(blue.any(0))[0][0]
    assert 0 < red.sum(0)[rim - 2] < 10 and red.sum(0).max() > 24


def family(count, label="$k = ${k}$", **more):
    return {**graph("k*sin(x)", label=label, **{"for": {"k": {"from": 1, "to": count}}}), **more}


def extent(spec):
    odfmp("--strict", "-f", "pdf", write(spec))
    return np.array(inked(pixels("plot.pdf", 1)).shape[1::-1])


@pytest.mark.parametrize("count, label, place", [
    (20, "$k = ${k}$", "outside"), (60, "$k = ${k}$", "below"),
    (3, "Mean displacement of specimen ${k} under a slowly growing load, after a week of drying", "below")])
def test_a_legend_makes_the_figure_neither_tall_nor_wide(count, label, place):
    assert figure(family(count, label))["legend"] == place
    growth = extent(family(count, label)) / extent(family(count, label, legend="none"))
    assert growth[0] < 1.55 and growth[1] < 1.02 if place == "outside" else growth[0] < 1.05


def test_a_legend_that_the_user_put_over_a_curve_is_warned_of():
    spec = {**graph("x", label="$f$"), "legend": "top-right"}
    assert "the legend covers part of a curve" in figure(spec, warns=True)["warnings"][0]
    assert figure({**spec, "legend": {"at": "top-left"}})["legend"] == "top-left"
    assert "from 1 to 100" in refusal({**spec, "legend": {"columns": 0}})


def test_inline_labels_without_room_go_to_a_legend():
    assert figure(family(3, legend="inline"))["legend"] == "none"
    tex = odfmp("-f", "tex", "-o", "-", write(family(300, legend="inline"))).stdout
    assert all(f"$k = {k}$" in tex for k in range(1, 301))
    assert figure(family(300, legend="inline"))["legend"] != "none"


@pytest.mark.parametrize("keys", [
    {"legend": {"at": "below", "columns": 2, "title": "A title wider than both columns", "box": True}},
    {"legend": {"at": "outside", "title": "Gain"}, "xaxis": {"tick_rotate": 45},
     "yaxis": {"tick_rotate": 90}},
    {"xaxis": {"ticks": [{"at": at, "label": f"a long name, {at}"} for at in range(-5, 6, 2)]},
     "yaxis": {"label": "$y$"}},
    {"legend": {"title": "Gain"}, "axes": "origin", "grid": True, "xaxis": {"tick_rotate": -60}},
    {"legend": {"at": "above", "columns": 4, "title": "Gain"}, "panels": [{}, {}], "columns": 2}])
def test_all_routes_draw_the_same(keys):
    write(family(7, size=[5, 2.5], **keys))
    odfmp("--strict", "-f", "pdf,mp,tex", "plot.yaml")
    direct = pixels("plot.pdf")
    run("mpost", "plot.mp")
    assert_alike(direct, pixels("plot.svg"))
    typeset(r"\noindent\input{plot.tex}", preamble=r"\usepackage{pgf}\usepackage[margin=1cm]{geometry}")
    assert_alike(direct, pixels("doc.pdf"), 5)
