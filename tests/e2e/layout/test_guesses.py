"""Labels whose size only TeX knows: by every route, none hides ink because odfmp has guessed wrong."""
import pytest
from scipy import ndimage

from support import assert_alike, figure, odfmp, pixels, run, typeset, write

# Made by \csname, so that odfmp cannot read them.
MACROS = "".join(rf"\expandafter\def\csname {name}\endcsname{text}" for name, text in {
    "lengthy": "{a label that runs on and on and on and on}", "middling": "{of some length}",
    "nothing": "#1{}", "lofty": r"{\vbox{\hbox{a}\hbox{b}\hbox{c}\hbox{d}\hbox{e}}}",
    "blank": r"{\phantom{\lengthy}}"}.items())
WINDOW = {"size": [8, 5], "xaxis": {"range": [0, 10]}, "yaxis": {"range": [0, 1]}, "preamble": MACROS}
ROUTES = ["mpost", "pdflatex"]


def drawn(spec, route, font=""):
    """As pixels, without help from the true sizes."""
    odfmp("-q", write({**WINDOW, **spec}))
    if route == "mpost":
        run("mpost", "plot.mp")
        return pixels("plot.svg", 3)
    typeset(font + r"\noindent\input{plot.tex}", preamble=r"\usepackage{pgf}" + MACROS)
    return pixels("doc.pdf", 3)


def red(image):
    return (image[..., 0] > 0.9) & (image[..., 1] < 0.5)


def assert_curve_is_clear(image, bare):
    """No less of it shows than without the label, and nothing black touches it."""
    assert red(image).sum() == pytest.approx(red(bare).sum(), rel=0.03)
    assert not (ndimage.binary_dilation(red(image), iterations=2) & (image.max(2) < 0.4)).any()


def hill(centre, **more):
    return {"y": f"0.1 + 0.85*exp(-(x - {centre})^2)", "domain": [0.5, 9.5],
            "color": "#ff0000", "width": 2, **more}


def key(label):
    """A curve that is only in the legend."""
    return {"points": [[5, 0.03], [5.1, 0.03]], "color": "blue", "label": label}


@pytest.mark.parametrize("route, label, centre", [
    ("mpost", r"\lengthy", 3), ("pdflatex", r"\middling", 7), ("mpost", r"\lofty", 9)])
def test_a_legend_that_is_larger_than_guessed_goes_where_it_fits(route, label, centre):
    bare = drawn({"grid": True, "curves": [hill(centre)]}, route)
    assert_curve_is_clear(drawn({"grid": True, "curves": [hill(centre), key(label)]}, route), bare)


def test_a_legend_makes_way_in_a_larger_font():
    spec = {"grid": True, "curves": [hill(3), key("plain words")]}
    assert_curve_is_clear(drawn(spec, "pdflatex", r"\huge"), drawn({"curves": [hill(3)]}, "pdflatex"))


@pytest.mark.parametrize("route", ROUTES)
def test_a_legend_that_may_not_move_does_without_its_ground(route):
    spec = {"grid": True, "legend": "top-right", "curves": [hill(3), key(r"\blank")]}
    bare = drawn({"curves": [hill(3)]}, route)
    assert red(drawn(spec, route)).sum() == pytest.approx(red(bare).sum(), rel=0.03)


@pytest.mark.parametrize("route", ROUTES)
def test_a_label_that_is_larger_than_guessed_takes_another_side(route):
    spec = {"curves": [hill(7)], "marks": [{"point": [5, 0.6], "color": "blue"}]}
    bare = drawn(spec, route)
    spec["marks"][0].update(label=r"\textcolor[gray]{0.1}{\middling}")
    assert_curve_is_clear(drawn(spec, route), bare)


@pytest.mark.parametrize("route, axes", [("mpost", "corner"), ("pdflatex", "origin")])
def test_a_label_that_prints_nothing_removes_nothing(route, axes):
    spec = {"axes": axes, "grid": True, "curves": [hill(7)], "marks": [{"vline": 2}]}
    bare = drawn(spec, route)
    spec["marks"] += [{"text": r"\nothing{a long argument that is dropped}", "at": at, "anchor": "center"}
                      for at in ([0, 0.4], [2, 0.7])]
    image = drawn(spec, route)
    assert_alike(image, bare, 12)  # a tick label may have stepped aside
    assert (1 - image).sum() == pytest.approx((1 - bare).sum(), rel=0.01)


@pytest.mark.parametrize("route", ROUTES)
def test_a_tick_label_yields_to_a_label_that_is_really_there(route):
    def black(text):
        marks = [{"text": text, "at": [0, 0.4], "anchor": "center", "color": "#ff0000"}]
        return (drawn({"curves": [key("")], "marks": marks}, route).max(2) < 0.4).sum()

    assert black(r"\blank") < black(r"\nothing{}") - 50


def test_level_numbers_keep_off_later_curves_and_arrows():
    window = {"axes": "none", "size": [6, 6], "xaxis": {"range": [-2, 2]}, "yaxis": {"range": [-2, 2]}}
    others = {"curves": [{"y": "k*x", "for": {"k": [-1, -0.3, 0, 0.3, 1, 4, -4]}, "color": "#ff0000"}],
              "fields": [{"vector": [1, 1], "spacing": "25pt", "color": "#ff0000"}]}
    images = []
    for numbered in (True, False):
        levels = {"contours": "x^2 + y^2", "levels": [1, 2, 3], "color": "black", "level_labels": numbered}
        odfmp("-q", "-f", "png", write({**window, **others, "curves": [levels, *others["curves"]]}))
        images.append(pixels("plot.png"))
    digits = (images[0].max(2) < 0.4) & ~ndimage.binary_dilation(images[1].max(2) < 0.6)
    assert ndimage.label(ndimage.binary_dilation(digits, iterations=8))[1] >= 3
    assert not (ndimage.binary_dilation(digits, iterations=2) & red(images[1])).any()
    assert not (red(images[1]) & ~red(images[0])).any()


def overlap(image):
    """Whether red text touches blue text."""
    blue = (image[..., 2] > 0.9) & (image[..., 1] < 0.5)
    assert min(blue.sum(), red(image).sum()) > 300
    return (ndimage.binary_dilation(blue, iterations=2) & red(image)).any()


@pytest.mark.parametrize("route", ROUTES)
def test_tick_labels_that_turn_out_to_meet_are_staggered(route):
    ticks = [{"at": at, "label": rf"\textcolor[rgb]{{{rgb}}}{{\middling}}"}
             for at, rgb in [(3, "1,0,0"), (5, "0,0,1"), (7, "1,0,0")]]
    assert not overlap(drawn({"xaxis": {"range": [0, 10], "ticks": ticks}, "curves": ["x/10"]}, route))


def test_two_labels_of_unknown_size_keep_off_each_other():
    marks = [{"point": at, "label": r"\middling", "color": color}
             for at, color in [([4, 0.5], "#ff0000"), ([6, 0.5], "#0000ff")]]
    assert not overlap(drawn({"curves": [{"y": 0.02, "color": "gray"}], "marks": marks}, "mpost"))


def test_the_macros_of_a_preamble_are_sized_as_what_they_print():
    preamble = r"\newcommand{\tale}[2]{#1 and #2}\def\on{on and on}\def\ever{\ever\ever}"
    places = [figure({**WINDOW, "preamble": preamble, "curves": [hill(3), key(label)]})["legend"]
              for label in (r"\tale{a label that runs \on}\on", "a label that runs on and on and on and on",
                            r"\on", r"\ever")]
    assert places[0] == places[1] != places[2]


def test_no_label_is_put_across_an_arrow():
    words = "Stochastic gradient descent with momentum"
    counts = []
    for label in ({}, {"label": words}):
        marks = [{"text": words, "to": [1.57, 1], "color": "#ff0000"}, {"vline": -2, **label}]
        odfmp("-q", "-f", "png", write({"curves": ["sin(x)"], "marks": marks}))
        counts.append(red(pixels("plot.png")).sum())
    assert counts[1] == pytest.approx(counts[0], abs=10)
