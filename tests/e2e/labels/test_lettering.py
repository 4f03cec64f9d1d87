"""A label in a picture looks as LaTeX sets it, whatever else is set in the same call."""
import os
import re
import shutil
from pathlib import Path

import numpy as np
import pytest

from support import ROOT, assert_alike, graph, odfmp, pixels, refusal, run, text_of, typeset, write
from test_cache import drawn, outlines, plainly, runs, titled  # noqa: F401

BLOCK = r"{\rule{2cm}{1cm}}"


@pytest.mark.parametrize("preamble, color, rgb", [
    (r"\usepackage{xcolor}\definecolor{uni}{cmyk}{0.9,0.5,0,0.05}", "{uni}", [0.05, 0.45, 0.95]),
    (r"\usepackage{color}", "[cmyk]{.2,.4,.6,.3}", [0.5, 0.3, 0.1]),
    (r"\usepackage{xcolor}\definecolor{sky}{hsb}{.6,1,1}", "{sky}", [0, 0.4, 1]),
    (r"\usepackage{xcolor}", "[hsb]{.6,1,1}", [0, 0.4, 1]),
    (None, "{olive}", [0.5, 0.5, 0]), (None, "{red!50}", [1, 0.5, 0.5])])
def test_colours_of_every_model(preamble, color, rgb):
    spec = titled(r"\textcolor" + color + BLOCK, preamble=preamble)
    write((ROOT / "mp-templates/default.mp").read_text().replace("def cmyk", "def unused"), "own.mp")
    odfmp("--strict", "-f", "mp,png", write(spec), write({**spec, "template": "own.mp"}, "other.yaml"))
    run("mpost", "plot.mp")
    for name in "plot.svg", "plot.png", "other.png":
        assert (np.abs(pixels(name) - rgb) < 0.01).all(2).sum() > 5000


def test_a_colour_that_needs_xcolor_says_so():
    assert "xcolor" in refusal(titled(r"\textcolor{olive}{a}", preamble=r"\usepackage{bm}"), "-f", "svg")


@pytest.mark.parametrize("preamble, first, second", [
    (r"\usepackage{glossaries}\newacronym{temp}{T}{heat}", r"\gls{temp} a", r"\gls{temp} b"),
    (r"\usepackage{acronym}\newacro{s}[S]{signal}", r"\ac{s} a", r"\ac{s} b"),
    (r"\usepackage{pgf}\pgfmathsetseed{1}", *(r"\pgfmathparse{rnd}\pgfmathresult " + c for c in "ab")),
    (r"\def\word{old}\def\renew{\gdef\word{new}}", r"\renew a", r"\word"),
    (r"\newcount\n\def\more{\global\advance\n1 }", r"\more a", r"\the\n")])
def test_no_label_changes_that_of_another_spec(runs, preamble, first, second):  # noqa: F811
    specs = [titled(first, preamble=preamble), titled(second, preamble=preamble),
             titled(second, preamble=preamble, marks=[{"text": first, "at": [0, 0]}])]
    names = [write(spec, f"{i}.yaml") for i, spec in enumerate(specs)]
    wanted = [drawn(name, "--no-cache") for name in names]
    for calls in [names, names[::-1]], [names[1:2], names[2:], names]:
        for call in calls:
            odfmp("--strict", "-f", "svg", *call)
            assert all(Path(n).with_suffix(".svg").read_text() == wanted[names.index(n)] for n in call)
        runs()
        assert drawn(names[2]) == wanted[2] and runs() == 0
        shutil.rmtree(os.environ["XDG_CACHE_HOME"])


def test_labels_under_a_preamble_are_kept(runs):  # noqa: F811
    preamble = r"\usepackage{siunitx,bm,xcolor,hyperref}\usepackage[version=4]{mhchem}\def\v#1{\bm{#1}}"
    titles = [r"$\v x_1 \hat{\bar y} \dots \mathbb R \mathfrak g$", r"\qty{5.1e3}{\micro\metre\per\second}",
              r"\ce{SO4^2-} $\alpha$", r"\textbf{\large é $\big(x\big)$} \textcolor{red}{\textdegree}",
              r"$\begin{pmatrix}1&2\\3&4\end{pmatrix}$", r"\ang{30} \num{1.2(3)} \textmu €"]
    names = [write(titled(title, preamble=preamble), f"{i}.yaml") for i, title in enumerate(titles)]
    for count in len(names), 0:
        odfmp("-f", "svg", *names)
        assert runs() == count


def glyphs(title, preamble=None):
    odfmp("--strict", "-f", "mp,svg", write(titled(title, preamble=preamble)))
    assert "Warning" not in run("mpost", "plot.mp").stdout
    return set(re.findall(r'id="GLYPH(.*?)"', Path("plot.svg").read_text()))


@pytest.mark.parametrize("title, preamble, expected", [
    (r"\unit{\micro\metre}", r"\usepackage{siunitx,lmodern}", {"ts1-lmr10_181", "rm-lmr10_109"}),
    (r"\unit{\micro\metre}", r"\usepackage{siunitx,hyperref}", {"eurm10_22", "cmr10_109"}),
    (r"\textbf{\textmu}", r"\usepackage{hyperref}", {"eurb10_22"}),
    (r"\textit{\$\textdollar}", None, {"cmsl10_36"}), ("€", "", {"cmr10_67", "cmr10_61"}),
    ("©™", r"\usepackage{bm}", {"cmsy10_13", "cmr10_99", "cmr7_84", "cmr7_77"}),
    (r"\verb|_%\}|", None, {"cmtt10_95", "cmtt10_37", "cmtt10_92", "cmtt10_125"})])
def test_signs_come_from_fitting_fonts(title, preamble, expected):
    assert glyphs(title, preamble) == expected


def test_units_need_no_companion_font():
    assert glyphs(r"\qty{5}{\micro\ohm} \ang{1;2;3} \qty{-3}{\degreeCelsius} \textbf{\unit{\ohm}}",
                  r"\usepackage{siunitx,hyperref}")


def test_a_line_break_takes_a_skip_but_not_a_unit():
    odfmp("--strict", "-f", "png", write(titled(r"a\\[3mm]b")),
          write(titled(r"\vbox{\baselineskip=\dimexpr12pt+3mm"
                       r"\hbox to1cm{\hss a\hss}\hbox to1cm{\hss b\hss}}"), "typed.yaml"))
    assert_alike(pixels("plot.png"), pixels("typed.png"), 1.5)
    assert outlines(write(titled(r"a\\[mm]"))) == plainly(r"a\\ [mm]")


@pytest.mark.parametrize("label, lines", [
    (r"\textbf{one\\two}", r"\textbf{one}\\\textbf{two}"),
    ("a \\emph{one \n two} b", r"a \emph{one}\\\emph{two} b"),
    (r"{\small\itshape one\\two} b\\c", r"{\small\itshape one}\\{\small\itshape two} b\\c"),
    (r"\bfseries one\newline two", r"\textbf{one}\\\textbf{two}"),
    (r"\color[rgb]{1,0,0}one\\two", r"\textcolor{red}{one}\\\textcolor{red}{two}"),
    (r"\textcolor{red}{\textsf{one\\[2mm]two}}",
     r"\textcolor{red}{\textsf{one}}\\[2mm]\textcolor{red}{\textsf{two}}"),
    (r"\fontsize{7}{8}\selectfont one\\two", r"{\scriptsize one}\\{\scriptsize two}"),
    (r"\fbox{\bf one\\one} b", r"\fbox{\vbox{\hbox{\bf one}\hbox{\bf one}}} b"),
    (r"\shortstack{one\\{two}}", r"\shortstack{one\cr two}"),
    (r"$\displaystyle\sum a\\\sum b$", r"$\displaystyle\sum a$\\$\displaystyle\sum b$"),
    (r"\begin{small}one\\two\end{small} b", r"{\small one}\\{\small two} b"),
    ("a\\\\\nb\\\\*c\\par d\\linebreak e", r"a\\b\\c\\d\\e"),
    (r"\definecolor{my}{rgb}{0,0,1}\color{my}a\\b", r"\textcolor{blue}{a}\\\textcolor{blue}{b}"),
    (r"\def\c{blue}\color{\c}a\\b", r"\textcolor{blue}{a}\\b"),
    (r"\begin{tabular}{c}\multicolumn{1}{|c|}{a}\end{tabular}", r"\begin{tabular}{|c|}a\end{tabular}"),
    (r"\begin{math}c_3^2\end{math}", "$c_3^2$"), ("$a$$b$ $$c_1$$", "$ab$ $c_1$")])
def test_a_label_is_drawn_as_its_plain_spelling(label, lines):
    odfmp("--strict", "-f", "png", write(titled(label)), write(titled(lines), "plain.yaml"))
    assert np.array_equal(pixels("plot.png"), pixels("plain.png"))


def test_text_as_typed_keeps_a_last_line_of_signs():
    spec = "curves: [x]\ntitle:\n  text: |-\n    cost\n    $\n"
    assert "halign" in odfmp("-f", "tex", "-o", "-", write(spec)).stdout


def test_lines_in_a_style_are_lines_in_a_document():
    odfmp(write(titled(r"\textbf{one\\two}")))
    typeset(r"\input{plot}")
    assert re.search(r"one\s*\n\s*two", text_of())


def test_a_highlight_has_the_width_of_its_word():
    spec = titled(r"\hl{mmmmmmmm}", preamble=r"\usepackage{xcolor,soul}")
    odfmp("--strict", "-f", "png", write(spec))
    yellow = (np.abs(pixels("plot.png") - [1, 1, 0]) < 0.1).all(2)
    assert yellow.any(0).sum() / 4 == pytest.approx(8 * 8.33 * 72 / 72.27, abs=1)


@pytest.mark.parametrize("template", [None, "own.mp"])
@pytest.mark.parametrize("label", [r"\ref{e}", r"\cite{e}", r"\eqref{e}"])
def test_an_undefined_reference_is_an_error_at_its_label(label, template):
    write((ROOT / "mp-templates/default.mp").read_text(), "own.mp")
    spec = f"curves: [x]\ntemplate: {template or 'default'}\ntitle: {label}"
    assert re.match("plot.yaml:3:.*undefined outside its document", refusal(spec, "-f", "svg"))


@pytest.mark.parametrize("preamble, label, name, text", [
    (r"\def\x{no}\InputIfFileExists{sub/mac}{}{}", r"\x", "sub/mac.tex", r"\def\x{3}"),
    *((r"\usepackage{xr-hyper,hyperref}\externaldocument{paper}",
       r"\ifcsname r@e\endcsname\ref{e}\else no\fi", "paper.aux",
       r"\newlabel{e}{{3}{1}" + more + "}") for more in ("", "{Intro}{section.3}{}")),
    (r'\newread\f\openin\f="a b" \ifeof\f\def\x{no}\else\def\x{3}\fi', r"\x", "a b.tex", ""),
    (r"\def\x{no}\InputIfFileExists{mac.tex}{}{}", r"\x", "Mac.tex", r"\def\x{3}"),
    (r"\edef\x{\pdffilesize{v.dat}}", r"\x{}", "v.dat", "abc")])
def test_a_file_that_tex_sought_in_vain_is_noticed(runs, preamble, label, name, text):  # noqa: F811
    write(titled(label, preamble=preamble))
    os.mkdir("sub")
    for count in 1, 0:
        odfmp("-f", "svg", "plot.yaml")
        assert runs() == count
    write(text, name)
    assert outlines() == plainly("3")


@pytest.mark.parametrize("preamble, label", [
    (None, r"\fontdimen2\font=20pt a b"), (None, r"\bf\fontdimen2\font=20pt a b"),
    (r"\def\wide{\fontdimen2\font=20pt}", r"\wide a b"), (None, r"\special{color push rgb 1 0 0}a"),
    (r"\def\red{\special{color push rgb 1 0 0}}", r"\bf\red a")])
def test_a_change_that_tex_does_not_log_stays_in_its_spec(preamble, label):
    other = write(titled(r"c d \textbf{e f}", preamble=preamble), "other.yaml")
    odfmp("-f", "svg", write(titled(label, preamble=preamble)), other)
    assert Path("other.svg").read_text() == drawn(other, "--no-cache")


@pytest.mark.parametrize("preamble, said", [
    (r"\documentclass{article}", "odfmp supplies the class"),
    (r"\usepackage[nosuch]{babel}", "misspelled it or the language")])
def test_an_error_in_the_preamble_is_told_whole_at_its_line(preamble, said):
    message = refusal(f"curves: [x]\npreamble: '{preamble}'", "-f", "svg")
    assert message.startswith("plot.yaml:2:") and said in message and "latex-base" not in message


@pytest.mark.parametrize("fault", [r"\usepackage{nosuch}", r"\nosuch{a}"])
def test_an_error_in_a_long_preamble_has_its_own_line(fault):
    spec = f"curves: [x]\npreamble: |\n  \\usepackage{{bm}}\n\n  {fault}\n  \\def\\a{{b}}\n"
    assert refusal(spec, "-f", "svg").startswith("plot.yaml:5:")


@pytest.mark.parametrize("limit, tip", [(1, 4 * 8 / np.hypot(8, 40)), (10, 4 * np.hypot(8, 40) / 8)])
def test_a_template_keeps_its_mitre_limit(limit, tip):
    write(f"beginfig(1); linejoin := mitered; linecap := butt; miterlimit := {limit};"
          "draw (0,0)--(8,40)--(16,0) withpen pencircle scaled 8;"
          "setbounds currentpicture to unitsquare scaled 90 shifted (-10,-10); endfig; end.", "own.mp")
    odfmp("--strict", "-f", "svg,pdf,png", write({**graph("x"), "template": "own.mp"}))
    for name in "plot.svg", "plot.pdf", "plot.png":
        dark = (pixels(name) < 0.5).all(2)
        assert 80 - 90 * dark.any(1).argmax() / len(dark) == pytest.approx(40 + tip, abs=2)


@pytest.mark.parametrize("ink", ["withcmykcolor (.2,.4,0,.1)", "withcolor (.2,.4,0,.1) withpen pencircle",
                                 "withcolor (.2,.4,0,.1); setbounds currentpicture to unitsquare scaled 50;"
                                 "draw btex a etex"])
def test_a_template_may_paint_in_cmyk(ink):
    write(f"beginfig(1); fill unitsquare scaled 40 {ink}; endfig; end.", "own.mp")
    odfmp("--strict", "-f", "png", write({**graph("x"), "template": "own.mp"}))
    assert pixels("plot.png")[80, 80] == pytest.approx([0.7, 0.5, 0.9], abs=0.01)


def test_a_templates_clip_holds_in_the_svg():
    write("beginfig(1); fill unitsquare scaled 40; clip currentpicture to unitsquare scaled 20;"
          "setbounds currentpicture to unitsquare scaled 40; endfig; end.", "own.mp")
    odfmp("-f", "svg", write({**graph("x"), "template": "own.mp"}))
    assert pixels("plot.svg").mean() == pytest.approx(0.75, abs=0.03)


def test_mpost_colours_a_marks_label_as_the_picture_does():
    label = r"\rule{1cm}{1cm}\textcolor{blue}{\rule{1cm}{1cm}}"
    odfmp("-f", "mp", write({**graph("x"), "marks": [{"text": label, "at": [0, 0], "color": "red"}]}))
    run("mpost", "plot.mp")
    red, blue = ((np.abs(pixels("plot.svg") - rgb) < 0.01).all(2).sum() for rgb in ([1, 0, 0], [0, 0, 1]))
    assert red > 2000 and blue == pytest.approx(red, rel=0.1)


def test_mpost_follows_a_file_that_the_preamble_reads():
    write(titled(r"\word", preamble=r"\input{macros}"))
    for word, glyph in ("A", "cmr10_65"), ("B", "cmr10_66"):
        write(r"\def\word{%s}" % word, "macros.tex")
        odfmp("plot.yaml")
        run("mpost", "plot.mp")
        assert glyph in Path("plot.svg").read_text()


def test_x_ticks_share_the_baseline_of_their_first_lines():
    odfmp(write({**graph("x"), "xaxis": {"ticks": [{"at": -2, "label": "one"},
                                                   {"at": 2, "label": r"two\\more\\lines"}]}}))
    typeset(r"\input{plot}")
    words = run("pdftotext", "-bbox", "doc.pdf", "-").stdout
    one, two = (float(re.search(f'yMax="([^"]*)">{word}<', words)[1]) for word in ("one", "two"))
    assert one == pytest.approx(two, abs=0.1)


def test_a_png_of_mposts_own_has_the_usual_size_and_says_what_it_lacks():
    write("beginfig(1); fill fullcircle scaled 60; clip currentpicture to unitsquare scaled 40;"
          "setbounds currentpicture to unitsquare scaled 40; endfig; end.", "own.mp")
    odfmp("--strict", "-f", "png", write({**graph("x"), "template": "own.mp"}))
    image = pixels("plot.png")
    assert image.shape[:2] == (160, 160) and image[2, -2].min() == 1 and image[-2, 2].max() == 0
    clipped = "clip currentpicture to bbox currentpicture; endfig"
    write((ROOT / "mp-templates/default.mp").read_text().replace("\nendfig", "\n" + clipped), "own.mp")
    write({**graph("x"), "template": "own.mp", "fills": [{"xspan": [0, 1], "opacity": 0.5}]})
    assert "without opacity" in odfmp("-f", "png", "plot.yaml").stderr


@pytest.mark.parametrize("preamble, label, cause", [
    (r"\usepackage{microtype}", r"\textls{wide}", "no metrics"),
    (r"\usepackage{bm}", r"\font\x=bare \x a", "no outlines"), ("", r"\verb|a", "never closed")])
def test_a_font_that_mpost_lacks_is_reported_at_its_label(monkeypatch, preamble, label, cause):
    shutil.copy(run("kpsewhich", "cmr10.tfm").stdout.strip(), "bare.tfm")
    monkeypatch.setenv("TFMFONTS", f"{Path.cwd()}:")
    message = refusal(f"curves: [x]\npreamble: '{preamble}'\ntitle: '{label}'", "-f", "svg")
    assert re.match(f"plot.yaml:3:.*{cause}", message) and "latex-base" not in message


def test_a_template_is_told_of_its_own_faults():
    write("beginfig(1); draw (0,0)--(9,9); endfig; beginfig(2); draw (0,9)--(9,0); endfig; end.", "own.mp")
    assert "several figures" in odfmp("-f", "svg", write({**graph("x"), "template": "own.mp"})).stderr
    write("@{nosuchthing.x}", "own.mp")
    message = odfmp("-f", "svg", "plot.yaml", status=1).stderr
    assert "templates.md" in message and "define:" not in message


@pytest.mark.parametrize("flags, more, also", [
    ([], {}, []), (["--no-cache"], {}, []), ([], {"template": "own.mp"}, ["figs/own.mp", "figs/lib.mp"])])
def test_the_make_rule_has_what_tex_and_mpost_read(flags, more, also):
    write(r"\def\mine{a}", "macros.tex")
    write("", "figs/lib.mp")
    write("input lib;\n" + (ROOT / "mp-templates/default.mp").read_text(), "figs/own.mp")
    name = write(titled(r"\mine", preamble=r"\input{../macros}", **more), "figs/plot.yaml")
    for _ in "cold", "warm":
        odfmp("-f", "svg", "--depfile", *flags, name)
        needed = Path("figs/plot.d").read_text().splitlines()[0].split()[1:]
        assert sorted(needed) == sorted([name, "figs/../macros.tex", *also])


def test_no_make_rule_is_put_beside_a_pipe():
    os.mkfifo("pipe")
    assert "--depfile=FILE" in refusal(graph("x"), "-f", "tex", "-o", "pipe", "--depfile")
    assert not Path("pipe.d").exists()
