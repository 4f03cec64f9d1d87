"""Through the real mpost."""
import os
import re
import unicodedata
import xml.etree.ElementTree as ET
from pathlib import Path

import numpy as np
import pytest
import yaml

import geometry
from support import (ROOT, SAMPLES, assert_alike, figure, graph, odfmp, pixels, refusal, run,
                     typeset, write)

PAGE = r"\usepackage{pgf}\pdfpagewidth=30cm \pdfpageheight=30cm \hoffset=-2cm \voffset=-2cm "


@pytest.mark.parametrize("sample", SAMPLES, ids=lambda path: path.name)
def test_every_sample_looks_alike_by_every_route(sample):
    assert odfmp("--strict", "-o", "plot.mp", sample).stderr == ""
    odfmp("--strict", "-f", "mp,svg,pdf,png,tex", "-o", "own/", sample)  # one call, so one layout
    os.replace(f"own/{sample.stem}.mp", "plot.mp")
    assert "Warning" not in run("mpost", "plot.mp").stdout
    picture = pixels("plot.svg")
    assert all(edge.min() == 1 for edge in (picture[0], picture[-1], picture[:, 0], picture[:, -1]))
    compact = pixels(f"own/{sample.stem}.svg")
    assert compact.shape == picture.shape
    assert np.abs(compact - picture).mean() < 1e-3
    assert_alike(picture, compact, 1)
    assert_alike(picture, pixels(f"own/{sample.stem}.pdf"), 1.5)
    assert_alike(pixels("plot.svg", 4), pixels(f"own/{sample.stem}.png"), 1.5)
    typeset(rf"\shipout\hbox{{\input{{own/{sample.stem}.tex}}}}", preamble=PAGE)
    assert_alike(picture, pixels("doc.pdf"))


def test_mposts_svg_holds_the_checked_numbers():
    result = figure({**graph("tan(x)", color="red"), "yaxis": {"range": [-3, 3], "label": "$y$"}})
    odfmp("plot.yaml")
    run("mpost", "plot.mp")
    strokes = re.findall(r'd="([^"]*)" style="stroke:rgb\(100', Path("plot.svg").read_text())
    drawn = np.array(re.findall(r"-?[\d.]+", " ".join(strokes)), float).reshape(-1, 2) * [1, -1]
    wanted = np.vstack(result["curves"][0]["paths"])
    assert np.allclose(drawn - drawn[0], wanted - wanted[0], rtol=0, atol=1e-4)


def glyphs(name="plot.svg"):
    return set(re.findall(r'id="GLYPH(\w+)"', Path(name).read_text()))


def titled(title, **more):
    return {**graph("x"), "axes": "none", "title": title, **more}


@pytest.mark.parametrize("title, expected", [
    ("µ°", {"cmmi10_22", "cmsy7_14"}), (r"\$", {"cmr10_36"}), ("%1", {"cmr10_37", "cmr10_49"}),
    ("<|>", {"cmmi10_60", "cmsy10_106", "cmmi10_62"}), ("€", {"cmr10_67", "cmr10_61"}),
    ("é#&", {"cmr10_19", "cmr10_101", "cmr10_35", "cmr10_38"}),
    ("$α$±", {"cmmi10_11", "cmsy10_6"}), (r"\textmu\textdegree", {"eurm10_22", "cmsy7_14"}),
    ("etex;1", {"cmr10_101", "cmr10_116", "cmr10_120", "cmr10_59", "cmr10_49"}),
    (r"$\textbf{1_}$", {"cmbx10_49"}), (r"$\mathbb{R}$", {"msbm10_82"}),
    ({"text": r"$\{"}, {"cmr10_36", "cmsy10_110", "cmsy10_102"})])
def test_labels_print_their_characters(title, expected):
    odfmp(write(titled(title)))
    assert "Warning" not in run("mpost", "plot.mp").stdout
    assert glyphs() == expected


def test_no_text_reaches_metapost_as_code():
    attack = 'a etex; message "HIT"; draw btex b'
    odfmp(write({**graph("x", label=attack, name='x\nmessage "HIT";'), "title": {"text": attack}}))
    assert "HIT" not in run("mpost", "plot.mp").stdout


@pytest.mark.parametrize("title", [r"\cite{^^41}", r"$\^^41$", "$x^^41$"])
def test_no_label_spells_a_character_by_its_code(title):
    assert "^^" not in odfmp("-o", "-", write(titled(title))).stdout


def test_every_character_with_a_spelling_prints():
    blocks = [range(0xA1, 0x180), range(0x390, 0x400), range(0x2010, 0x2300), range(0x2700, 0x2800)]
    tried = [chr(code) for block in blocks for code in block if chr(code).isprintable()]
    tex = odfmp("-f", "tex", "-o", "-", write(titled("".join(tried)))).stdout
    letters = [letter for letter in tried if letter not in tex and not unicodedata.combining(letter)]
    assert len(letters) > 300
    text = "\n".join("a" + "a".join(letters[i:i + 40]) for i in range(0, len(letters), 40))
    odfmp("-f", "svg,tex", write({**titled(text), "xaxis": {"label": "$é + α²$"}}))
    write(r"\input pgf \tracinglostchars=3 \input plot.tex \bye", "doc.tex")
    run("pdftex", "-interaction=nonstopmode", "doc.tex")
    assert Path("plot.svg").read_text().count("<use") > 2 * len(letters) - 40


def test_from_the_parent_folder_figures_of_one_name_never_share_labels():
    for folder in "ab":
        odfmp(write(titled(folder), f"{folder}/plot.yaml"))
    run("mpost", "a/plot.mp")
    assert glyphs() == {"cmr10_97"}
    os.remove("plot.svg")
    assert "another figure's labels" in run("mpost", "b/plot.mp", status=2).stdout
    assert not Path("plot.svg").exists()
    odfmp("b/plot.yaml")
    run("mpost", "b/plot.mp")
    assert glyphs() == {"cmr10_98"}


def test_a_new_source_removes_the_label_cache():
    odfmp(write(titled("a")))
    run("mpost", "plot.mp")
    odfmp(write(titled("b")))
    os.utime("plot.mp", (1e9, 1e9))
    run("mpost", "plot.mp")
    assert glyphs() == {"cmr10_98"}


def test_from_any_folder_mpost_follows_a_file_that_the_preamble_reads():
    write(titled(r"\word é", preamble=rf"\input{{{Path.cwd()}/macros}}"), "figs/plot.yaml")
    os.mkdir("third")
    for word, glyph in ("A", "cmr10_65"), ("B", "cmr10_66"):
        write(r"\def\word{%s}" % word, "macros.tex")
        odfmp("figs/plot.yaml")
        for folder, name in (".", "figs/plot.mp"), ("third", "../figs/plot.mp"), ("figs", "plot.mp"):
            run("mpost", name, cwd=folder)
            assert glyphs(f"{folder}/plot.svg") == {glyph, "cmr10_19", "cmr10_101"}


@pytest.mark.parametrize("folder", ["", "figs/"])
def test_mpost_needs_no_tex_until_a_label_changes(folder):
    def draw(y, title, **options):
        odfmp(write({**titled(title), "curves": [y]}, folder + "plot.yaml"))
        run("mpost", folder + "plot.mp", **options)
        return Path("plot.svg").read_text()

    first = draw("x", "a")
    assert draw("x^2", "a", env=os.environ | {"TEX": "false"}) != first and glyphs() == {"cmr10_97"}
    draw("x^2", "b")
    assert glyphs() == {"cmr10_98"}


def test_with_a_preamble_too_a_new_formula_needs_no_tex():
    write(r"\def\word{a}", "macros.tex")
    for y, tex in ("x", "etex"), ("x^2", "false"), ("x^3", "false"):
        odfmp(write({**titled(r"\word"), "preamble": r"\input{macros}", "curves": [y]}))
        run("mpost", "plot.mp", env=os.environ | {"TEX": tex})
    assert glyphs() == {"cmr10_97"}


@pytest.mark.parametrize("preamble, label, cause", [
    (r"\usepackage{graphicx}", r"a \scalebox{.5}{b}", "ignores PostScript"),
    (r"\usepackage{graphicx}\def\x{\resizebox{1cm}{!}{b}}", r"\x", "ignores PostScript"),
    (r"\usepackage{tikz}", r"\tikz\draw (0,0) circle (1);", "ignores PostScript"),
    (None, r"see \ref{e}", "undefined outside"), (r"\usepackage{natbib}", r"\citep{e}", "undefined outside"),
    (r"\usepackage{acronym}", r"\acs{e}", "undefined outside")])
def test_a_label_that_mpost_cannot_set_stops_it_with_the_cause(preamble, label, cause):
    odfmp(write({**titled(label), "preamble": preamble}))
    said = run("mpost", "plot.mp", status=2, env=os.environ | {"max_print_line": "999"}).stdout
    assert cause in said.partition("\n! ")[2].splitlines()[0] and not Path("plot.svg").exists()


@pytest.mark.parametrize("preamble", [r"\newcommand\R{\mathbb{R}}",
                                      r"\usepackage{amsmath}\let\B\mathbb\def\R{\B R}",
                                      r"\usepackage{mathptmx}\newcommand\R{\mathbb{R}}"])
def test_a_preambles_macro_may_use_blackboard_bold(preamble):
    odfmp(write({**titled(r"$\R$"), "preamble": preamble}))
    run("mpost", "plot.mp")
    assert glyphs() == {"msbm10_82"}


def test_pictures_need_no_etex_and_without_labels_no_program_at_all(tmp_path):
    write("#!/bin/sh\nexit 1\n", tmp_path / "bin/etex").chmod(0o755)
    odfmp("-f", "svg", write(titled("a")), env=os.environ | {"PATH": f"{tmp_path}/bin:{os.environ['PATH']}"})
    odfmp("-f", "svg,pdf,png", write({**graph("x"), "axes": "none"}), env=os.environ | {"PATH": "/none"})
    assert_alike(pixels("plot.png"), pixels("plot.svg", 4))


@pytest.mark.parametrize("sample", ["damped", "contours", "measurements"])
def test_the_svg_is_valid(sample):
    odfmp("-o", "plot.svg", ROOT / f"samples/{sample}.yaml")
    run("xmllint", "--nonet", "--noout", "--dtdvalidfpi", "-//W3C//DTD SVG 1.1//EN", "plot.svg")


@pytest.mark.parametrize("name", ["plot.svg", "plot.pdf", "plot.png"])
def test_faint_marks_add_up(name):
    write("0,0\n2,2\n" + "1,1\n" * 200, "d.csv")
    odfmp("-o", name, write({"axes": "none", "curves": [
        {"data": "d.csv", "draw": "markers", "color": "black", "opacity": 0.004}]}))
    assert pixels(name, 4).min() == pytest.approx(0.996 ** 200, abs=0.12)


def test_ink_beyond_a_labels_box_is_in_the_picture():
    odfmp("-f", "mp,png", write(titled(r"\llap{\color{red}\smash{\rule{1cm}{2cm}}\hskip9cm}")))
    run("mpost", "plot.mp")
    for name in "plot.svg", "plot.png":
        red = (np.abs(pixels(name, 4) - [1, 0, 0]) < 0.5).all(2).sum()
        assert red / 16 == pytest.approx(2 * geometry.BP_PER_CM ** 2, rel=0.02)


def test_mposts_tex_reads_from_the_specs_folder_from_the_first_run_on():
    write(r"\def\word{B}", "figs/macros.tex")
    odfmp(write(titled(r"\word", preamble=r"\input{macros}"), "figs/plot.yaml"))
    run("mpost", "figs/plot.mp")
    assert glyphs() == {"cmr10_66"}
    write(r"\def\word{A}", "macros.tex")
    odfmp("figs/plot.yaml")
    run("mpost", "figs/plot.mp")
    assert glyphs() == {"cmr10_66"}


def test_mpost_leaves_someone_elses_svg_alone():
    odfmp("-f", "mp,svg", write(titled("a")))
    for _ in range(2):
        run("mpost", "plot.mp")
    write("<svg>MINE</svg>", "plot.svg")
    unwrapped = os.environ | {"max_print_line": "999"}
    assert "left alone" in run("mpost", "plot.mp", status=2, env=unwrapped).stdout
    assert "MINE" in Path("plot.svg").read_text()


def test_a_comment_that_swallows_a_line_of_the_preamble_is_an_error():
    spec = "curves: [x]\npreamble: %s\n  \\def\\a{5\\%%} %% note\n  %s\n"
    assert re.match("plot.yaml:3.*joins the next line", refusal(spec % (">", r"\def\a{b}")))
    odfmp(write(spec % ("|", r"\def\a{b}")), write(spec % (">", "% more"), "other.yaml"))


@pytest.mark.parametrize("title, tied", [("5~K", True), ("Fig.~1", True), (r"a~\emph{b}", True),
                                         ("~5", False), ("5~10", False), ("x~N", False),
                                         ({"text": "5~K"}, False)])
def test_a_tilde_is_a_tie_where_it_can_mean_nothing_else(title, tied):
    assert ("sim" not in odfmp("-f", "tex", "-o", "-", write(titled(title))).stdout) == tied


def test_mpost_does_not_wait_for_input_after_an_error():
    odfmp(write(graph("x")))
    write(Path("plot.mp").read_text().replace("endfig;", "oops; endfig;"), "plot.mp")
    reader, writer = os.pipe()
    run("mpost", "plot.mp", stdin=reader, status=2)
    os.close(writer)


def test_other_ways_to_call_mpost():
    odfmp(write(titled("a")))
    run("mpost", "-jobname=other", "plot.mp")
    run("mpost", "plot.mp")
    assert Path("other.svg").read_bytes() == Path("plot.svg").read_bytes()
    run("mpost", "-s", 'outputformat="mps"', "plot.mp")
    typeset(r"\includegraphics{plot.mps}", preamble=r"\usepackage{graphicx}")
    assert_alike(pixels("plot.svg"), pixels("doc.pdf"))


def test_the_largest_page_and_font_options():
    odfmp("-f", "svg", write({**graph("sin(x)", label="a"), "size": [140, 140], "font_size": "20pt",
                              "preamble": r"\newcommand\mine{b}", "title": r"\mine"}))
    assert float(ET.parse("plot.svg").getroot().get("width")[:-2]) > 140 * geometry.BP_PER_CM


def test_the_bare_template_gives_paths_for_ones_own_figure():
    odfmp(write({**graph("x^2", [0, 2], "tight"), "template": "bare"}))
    write("input plot; show length curve[1][1], place(2, 4) - point 1 of curve[1][1]; end", "own.mp")
    assert re.search(r">> 1\s+>> \(0,0\)", run("mpost", "own.mp").stdout)


@pytest.mark.parametrize("name", ["my plot; 50%", "plain"])
def test_odfmp_runs_mpost_for_any_name_and_litters_nothing(name):
    odfmp("-f", "svg,pdf,png", write(titled("a"), name + ".yaml"), env={**os.environ, "TEX": "tex"})
    assert len(os.listdir()) == 4 and not os.listdir(os.environ["TMPDIR"])
    assert_alike(pixels(name + ".png"), pixels(name + ".svg", 4))


def test_the_svg_is_small_true_to_size_and_safe_to_inline():
    spec = yaml.safe_load((ROOT / "samples/damped.yaml").read_text())
    del spec["title"]
    odfmp("-f", "svg", write({**spec, "curves": ["f(x)"]}), write(titled("a < b & </title>"), "b.yaml"))
    assert Path("plot.svg").stat().st_size <= 4800
    first, second = (ET.parse(name).getroot() for name in ("plot.svg", "b.svg"))
    assert first.get("width") == first.get("viewBox").split()[2] + "pt"
    assert second[0].text == "a < b & </title>"
    ids = [{node.get("id") for node in root.iter()} - {None} for root in (first, second)]
    assert ids[0] and ids[1] and not ids[0] & ids[1]


@pytest.mark.parametrize("name", ["plot.svg", "plot.pdf", "plot.png", "doc.pdf"])
def test_fills_are_translucent(name):
    odfmp("-f", "svg,pdf,png,tex", write({**graph("1", None, [0, 1.01], name="f"), "axes": "none", "fills": [
        {"under": "f", "color": "red", "opacity": 0.5}, {"under": "f", "color": "blue", "opacity": 0.5}]}))
    typeset(r"\input{plot.tex}")
    colours = pixels(name).reshape(-1, 3)
    assert np.allclose(np.median(colours[colours.min(1) < 1], 0), [0.5, 0.25, 0.75], atol=0.01)


@pytest.mark.parametrize("text, message", [
    ("xaxis: {label: a}\ntitle: a \\nosuch b", "3:8: error: TeX: Undefined control sequence"),
    ("title: a\nyaxis: {label: $x^1^2$}", "3:16: error: TeX: Double superscript"),
    ("title: 中", "2:8: error: TeX: LaTeX Error: Unicode character"),
    ("preamble: \\usepackage{nosuch}", "install the TeX package with nosuch.sty"),
    ("title: \\def\\x{\\x}\\x", "mpost ran longer than the limit of 3 s")])
def test_tex_errors_are_reported_at_the_spec(text, message):
    assert message in refusal("curves: [x]\n" + text, "-f", "svg", "--time-limit", 3)
    assert not os.listdir(os.environ["TMPDIR"])


def test_a_missing_mpost_is_named():
    assert "texlive-metapost" in refusal(graph("x"), "-f", "pdf", env={**os.environ, "PATH": "/none"})


def test_a_font_without_outlines_is_named():
    write("""%@ -- As if the installation lacked this font's outlines.
prologues := 3; outputtemplate := "%j.svg"; fontmapline "-cmr17 CMR17 <cmr17.pfb";
beginfig(1); draw "a" infont "cmr17"; endfig; end""", "own.mp")
    assert "no outlines for the font cmr17" in refusal({**graph("x"), "template": "own.mp"}, "-f", "svg")
