"""odfmp.sty and the build rules never show an old figure in silence, wherever the files lie."""
import os
import re
import time
from pathlib import Path

import pytest

from support import ROOT, graph, odfmp, run, tex_environment, text_of, typeset, write

ENGINES = ["pdflatex", "lualatex", "xelatex"]
PACKAGE = r"\usepackage{odfmp}"
TABLE = {"curves": [{"data": "table é.csv"}]}


def table(word, folder="."):
    write(f"t,{word}\n0,0\n1,1\n", f"{folder}/table é.csv")


def compiled(body, *flags, engine="pdflatex", preamble=PACKAGE, **options):
    return typeset(body, engine, *flags, preamble=preamble, **options)


def document(body, options="", preamble=PACKAGE):
    write(f"\\documentclass[{options}]{{article}}{preamble}\\begin{{document}}\n{body}\n\\end{{document}}",
          "doc.tex")


def inline(spec, options=""):
    return f"\\begin{{odfmpspec}}{options}\n{spec}\n\\end{{odfmpspec}}\n"


def latexmk(*flags, status=0):
    time.sleep(1.1 * any(Path().glob("**/*.fdb_latexmk")))  # it compares whole seconds
    return run("latexmk", "-r", ROOT / "tex/odfmp.latexmkrc", "-pdf", "-interaction=nonstopmode", *flags,
               "doc", status=status, env=tex_environment()).stdout


def make(*goals, status=0):
    environment = {k: v for k, v in tex_environment().items() if not k.startswith(("MAKE", "MFLAGS"))}
    return run("make", *goals, status=status, env=environment).stdout


def advised(log):
    run("sh", "-c", re.search(r"\(odfmp\) +(odfmp .*)", log)[1], env=tex_environment())


@pytest.mark.parametrize("engine", ENGINES)
def test_without_shell_escape_a_changed_spec_or_table_is_warned_of(engine):
    table("first", "figs")
    odfmp(write(TABLE, "figs/plot.yaml"))
    assert "odfmp Warning" not in compiled(r"\odfmp{figs/plot}", engine=engine)
    for change in (lambda: table("later", "figs"), lambda: write({**TABLE, "title": "T"}, "figs/plot.yaml")):
        change()
        os.utime("figs/plot.tex")  # times play no part
        log = compiled(r"\odfmp{figs/plot}", "-no-shell-escape", engine=engine)
        assert "figs/plot.tex is out of date" in log
        advised(log)
    assert "odfmp Warning" not in compiled(r"\odfmp{figs/plot}", engine=engine)
    assert "later" in text_of()


@pytest.mark.parametrize("name", ["a | b", "a$HOME", 'a"b', "a  b", "a\tb", "~a", "a%#&b", "a{b}", "a^^41",
                                  "|a", "a'b`", "ä b", " a", "a\\b", "a{b", "a,b;c:d"])
def test_a_changed_file_of_any_name_is_never_passed_over(name):
    write({"title": "old"}, name + ".yml")
    odfmp(write({**graph("x"), "extends": name + ".yml"}))
    write({"title": "new"}, name + ".yml")
    assert re.search("out of date|cannot tell", compiled(r"\odfmp{plot}"))


@pytest.mark.parametrize("place", ["build/plot", "other"])
def test_a_figure_apart_from_its_spec_is_checked_too(place):
    odfmp("-o", place + ".tex", write(graph("x")))
    assert "odfmp Warning" not in compiled(r"\odfmp{%s}" % place)
    write(graph("x^2"))
    assert "out of date" in compiled(r"\odfmp{%s}" % place)


def test_built_files_alone_are_enough():
    table("first")
    write(TABLE)
    body = r"\odfmp[width=7cm]{plot}" + inline("curves: [{data: table é.csv}]")
    compiled(body, "-shell-escape")
    for name in ("plot.yaml", "table é.csv", "doc.aux", "doc-odfmp-1.yaml"):
        os.remove(name)
    assert "odfmp Warning" not in compiled(body, "-no-shell-escape")
    assert text_of().count("first") == 2


def test_sums_are_of_the_bytes_and_hold_in_tables_and_among_active_characters():
    write("t,first\r\n0,0\r\n1,1\r\n".encode("utf-16"), "a:b.csv")
    write("\ufeffcurves: [{data: 'a:b.csv'}]\r\n")
    body = (r"\catcode`\|=13 \catcode`\:=13 "
            r"\begin{tabular}{cc}\odfmp[width=4cm]{plot}&$\odfmp{./plot.yaml}$\end{tabular}")
    for flags in (["-shell-escape"], []):
        assert "odfmp Warning" not in compiled(body, *flags) and text_of().count("first") == 2


def test_a_current_figure_of_another_width_beats_an_old_one():
    write({**graph("x"), "title": "OLD"})
    compiled(r"\odfmp[width=7cm]{plot}", "-shell-escape")
    odfmp(write({**graph("x"), "title": "NEW"}))
    assert "width asked for" in compiled(r"\odfmp[width=7cm]{plot}") and "NEW" in text_of()


def test_an_inline_spec_never_takes_the_figure_of_another():
    first, second = (inline(f"{{title: {title}, curves: [x]}}") for title in ("AAA", "BBB"))
    compiled(first, "-shell-escape")
    assert "out of date" in compiled(second + first)
    assert text_of().count("AAA") == 1 and "run odfmp doc-odfmp-1.yaml" in text_of()


def test_edits_are_kept_aloud_and_the_document_is_not_its_own_figure():
    odfmp(write({**graph("x"), "title": "OLD"}))
    write(Path("plot.tex").read_text().split("\n", 1)[1].replace("OLD", "MINE"), "plot.tex")
    assert "does not follow plot.yaml" in compiled(r"\odfmp{plot}", "-shell-escape") and "MINE" in text_of()
    write(graph("x"), "doc.yaml")
    assert "doc.tex was not written by odfmp" in compiled(r"\odfmp{doc}", "-shell-escape", status=1)


@pytest.mark.parametrize("engine", ENGINES)
def test_figures_of_any_name_in_folders_of_any_name(engine):
    names = ["color", "story", "v1.2", "my figs/it's", "é (1)/a&b;c", "$x `y`/p", "-a/-b"]
    for i, name in enumerate(names):
        table(f"word{i}", Path(name).parent)
        write(TABLE, f"{name}.yaml")
    body = "".join(rf"\odfmp{{{name}}}\par " for name in names)
    assert compiled(body, engine=engine).count("is not built") == 7
    for flags in (["-shell-escape"], []):
        assert "odfmp Warning" not in compiled(body, *flags, engine=engine)
        assert re.findall(r"word(\d)", text_of()) == list("2223456")


@pytest.mark.parametrize("way", ["TEXINPUTS", "input@path"])
def test_a_spec_is_built_where_tex_finds_it(way):
    write(TABLE, "far away/plot.yaml")
    path = r"\makeatletter\def\input@path{{far away/}}" * (way != "TEXINPUTS")
    document(r"\odfmp{plot}", preamble=PACKAGE + path)
    environment = tex_environment()
    environment["TEXINPUTS"] += "far away:" * (way == "TEXINPUTS")
    for word, flag, warned in (("first", "-shell-escape", False), ("first", "-no-shell-escape", False),
                               ("second", "-shell-restricted", True), ("third", "-shell-escape", False)):
        table(word, "far away")
        log = run("pdflatex", "-interaction=nonstopmode", flag, "doc", env=environment).stdout
        assert ("out of date" in log) == warned and (word in text_of()) != warned
    assert Path("far away/plot.tex").exists()


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize("told_by", ["option", "environment"])
def test_with_an_output_directory_inline_specs_read_beside_the_document(engine, told_by):
    write(TABLE)
    os.mkdir("out put")
    document(inline("curves: [{data: table é.csv}]") + r"\odfmp{plot}",
             preamble=r"\usepackage[outputdir=out put]{odfmp}" if told_by == "option" else PACKAGE)
    environment = {**tex_environment(), "TEXMF_OUTPUT_DIRECTORY": "out put" * (told_by != "option")}
    for word in ("first", "second"):
        table(word)
        run(engine, "-interaction=nonstopmode", "-shell-escape", "-output-directory=out put",
            "-jobname=my doc", "doc", env=environment)
        assert text_of("out put/my doc.pdf").count(word) == 2
    assert sorted(os.listdir()) == ["doc.tex", "out put", "plot.tex", "plot.yaml", "table é.csv"]


def words_overlap():
    """Also if numbers are so close that they read as one."""
    words = run("pdftotext", "-bbox", "doc.pdf", "-").stdout
    boxes = [list(map(float, found))
             for found in re.findall(r'xMin="(\S+)" yMin="(\S+)" xMax="(\S+)" yMax="(\S+)">', words)]
    return bool(re.search(r"\d−|\d{5}", text_of())) or any(
        a[0] < b[2] and b[0] < a[2] and a[1] < b[3] - 3 and b[1] < a[3] - 3
        for i, a in enumerate(boxes) for b in boxes[:i])


def test_a_large_font_gets_fewer_ticks():
    odfmp(write({"size": [6, 4], **graph("x", [1000, 1005])}))
    assert "odfmp Warning" not in compiled(r"\begin{frame}\odfmp{plot}\end{frame}", kind="beamer")
    large = r"\begin{frame}\Huge\odfmp{plot}\end{frame}"
    assert "smaller font" in compiled(large, kind="beamer") and words_overlap()
    assert "odfmp Warning" not in compiled(large, "-shell-escape", kind="beamer") and not words_overlap()


MEASURED = "".join(rf"\setbox0\hbox{{{font}\odfmp[width=9cm]{{plot}}}}\box0 "
                   rf"\setbox0\hbox{{{font}\input{{plot-256pt{suffix}}}}}\typeout{{[\the\wd0]}}"
                   for font, suffix in (("", ""), (r"\tiny", "-use2"), (r"\ttfamily", "-use3")))


def test_the_width_holds_in_each_font_that_uses_the_figure():
    write({**graph("1000*x", label="a long entry"), "legend": "outside"})
    for flags in (["-shell-escape"], []):
        log = compiled(MEASURED, *flags)
        assert "odfmp Warning" not in log
        assert list(map(float, re.findall(r"\[([\d.]+)pt\]", log))) == pytest.approx([256.07] * 3, abs=0.11)


def test_a_width_that_cannot_be_had_is_warned_of_and_not_tried_forever():
    write({**graph("x"), "title": "a title that is far too long for it"})
    document(r"\odfmp[width=2cm]{plot}")
    latexmk()
    assert "too wide" in Path("doc.log").read_text()


@pytest.mark.parametrize("flags", [[], ["-outdir=out"], ["-outdir=out", "-shell-escape"],
                                   ["-outdir=out", "-lualatex"]], ids=" ".join)
def test_latexmk_fits_and_follows_files_and_inline_specs(flags):
    out = "out/" if flags else ""
    write(TABLE, "color.yaml")
    for title, word in (("AAA", "first"), ("AAA", "second"), ("BBB", "second")):
        table(word)
        document(r"\noindent\odfmp[width=8cm]{color}\par\odfmp{color}\par"
                 + inline(f"{{title: {title}, curves: [{{data: table é.csv}}]}}", "[width=6cm]"), "12pt")
        latexmk(*flags)
        assert text_of(out + "doc.pdf").count(word) == 3 and title in text_of(out + "doc.pdf")
        assert "odfmp Warning" not in Path(out + "doc.log").read_text()
    assert "| 12.00pt |" in Path("color.tex").read_text()
    assert "Run number" not in latexmk(*flags)


def test_latexmk_recovers_once_an_error_is_mended():
    def attempt(outer, inner, status):
        write(outer)
        document(r"\odfmp[width=7cm]{plot}" + inline(inner))
        latexmk(status=status)

    good = "{title: GOOD, curves: [x]}"
    attempt(good, good, 0)
    for bad in ("curves: [2x]", r"{title: \nosuch, curves: [x]}"):
        for specs in ((bad, good), (good, bad)):
            attempt(*specs, 12)
            attempt(good, good, 0)
            assert text_of().count("GOOD") == 2


def test_latexmk_follows_a_plain_input():
    write(TABLE)
    document(r"\input{plot}", preamble=r"\usepackage{pgf}")
    for word in ("first", "second"):
        table(word)
        latexmk()
        assert word in text_of()


def other_peoples_files():
    write("hello", "metadata.tex")
    document(r"\input{metadata}\InputIfFileExists{local.tex}{}{\typeout{No file local.tex.}}"
             r"\odfmp{figs/plot}")
    write({**graph("x"), "title": "OURS"}, "figs/plot.yaml")
    for name in ("metadata.yaml", "doc.yml", "local.yaml"):
        os.utime(write({"title": "A paper", "keywords": ["curves"]}, name), (2e9, 2e9))


def test_latexmk_leaves_other_peoples_yaml_alone():
    other_peoples_files()
    latexmk()
    assert "hello" in text_of() and "OURS" in text_of()
    latexmk("-C", "-e", "$cleanup_includes_cusdep_generated = 1")
    assert Path("metadata.tex").exists() and Path("doc.tex").exists()


def test_make_leaves_other_peoples_yaml_alone():
    other_peoples_files()
    write(f"doc.pdf: doc.tex metadata.tex figs/plot.tex\ninclude {ROOT}/tex/odfmp.mk\n"
          "%.pdf: %.tex\n\tpdflatex -interaction=nonstopmode $<\n", "Makefile")
    make()
    assert "hello" in text_of() and "OURS" in text_of()
    write("curvs: [x]", "figs/plot.yaml")
    os.utime("figs/plot.tex", (1e9, 1e9))
    make(status=2)


@pytest.mark.parametrize("package, call", [("import", r"\import{ch/}{c}"), ("subfiles", r"\subfile{ch/c}")])
def test_an_imported_file_takes_its_own_figure_first(package, call):
    for name, title in ("p.yaml", "ROOT"), ("q.yaml", "SHARED"), ("ch/p.yaml", "CHAPTER"):
        write({**graph("x"), "title": title, "size": [4, 2]}, name)
    body = r"\odfmp{p}\odfmp{q}"
    write(body if package == "import" else
          r"\documentclass[../doc]{subfiles}\begin{document}" + body + r"\end{document}", "ch/c.tex")
    for flags in ["-shell-escape"], []:
        compiled(call + r"\newpage\odfmp{p}", *flags, preamble=PACKAGE + rf"\usepackage{{{package}}}")
        first, second = (set(re.findall("[A-Z]+", page)) for page in text_of().split("\f")[:2])
        assert (first, second) == ({"CHAPTER", "SHARED"}, {"ROOT"})
        for spec in list(Path().glob("**/*.yaml")):
            spec.unlink()


@pytest.mark.parametrize("options", ["", "[width=8cm]"])
def test_each_label_takes_effect_once(options):
    write({"curves": [{"y": "x", "label": r"\gls{s} \next"}], "yaxis": {"label": r"\next"},
           "xaxis": {"ticks": [{"at": 1, "label": r"\next"}]}})
    preamble = (r"\usepackage{glossaries}\newacronym{s}{SNR}{signal}\newcounter{k}"
                r"\def\next{\stepcounter{k}K\thek}")
    for _ in "building", "built":
        compiled(rf"\odfmp{options}{{plot}} then \gls{{s}} \next", "-shell-escape",
                 preamble=PACKAGE + preamble)
        assert sorted(re.findall(r"K(\d+)", text_of())) == list("1234")
        assert "signal (SNR) K" in text_of() and "SNR K4" in text_of()


def test_an_unknown_output_directory_is_explained():
    os.mkdir("out")
    document(inline("curves: [x]"))
    flags = ["-interaction=nonstopmode", "-shell-escape", "-output-directory=out"]
    assert "outputdir=DIR" in run("pdflatex", *flags, "doc", status=1, env=tex_environment()).stdout


def test_a_tilde_in_a_name():
    write({**graph("x"), "title": "a\u00a0FOUND"}, "a~b/p~.yaml")
    compiled(r"\def\folder{a~b}\odfmp{a~b/p~}\par\odfmp{\folder/p~.yaml}", "-shell-escape")
    assert text_of().count("a FOUND") == 2


def test_two_inline_specs_of_one_name_are_both_drawn():
    document("\n".join(inline(f"curves: [x]\ntitle: {title}", "[name=a]") for title in ("FIRST", "SECOND")))
    assert "Another inline spec has the name 'a'" in latexmk()
    assert "FIRST" in text_of() and "SECOND" in text_of()


def test_inline_specs_keep_their_numbers():
    for name in "one", "two":
        write(inline(f"curves: [x]\ntitle: {name}"), f"{name}.tex")
    compiled(r"\include{one}\include{two}", "-shell-escape")
    log = compiled(r"\include{one}\include{two}", preamble=PACKAGE + r"\includeonly{two}")
    assert "odfmp Warning" not in log and "two" in text_of()
    os.remove("doc-odfmp-2.yaml")
    compiled("\\begin{frame}[fragile]\na\\pause b\n" + inline("curves: [x]") + "\\end{frame}",
             "-shell-escape", kind="beamer")
    assert text_of().count("\f") == 2 and not Path("doc-odfmp-2.yaml").exists()


def test_odfmps_warnings_are_latexs_on_every_run():
    write({"curves": ["x", "sqrt(-1-x^2)"]})
    for flags in ["-shell-escape"], []:
        log = compiled(r"\odfmp{plot}", *flags)
        assert len(re.findall("odfmp Warning: plot.yaml: .*nothing to draw", log)) == 1


def test_a_plot_that_its_labels_crowd_out_is_warned_of():
    write({**graph("x"), "yaxis": {"label": r"\rule{1pt}{4cm}"}})
    assert "leave its plot only" in compiled(r"\odfmp[width=5.4cm]{plot}", "-shell-escape")
    assert "odfmp Warning" not in compiled(r"\odfmp[width=12cm]{plot}", "-shell-escape")
