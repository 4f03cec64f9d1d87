"""The fragment, odfmp.sty and the build rules, through the real engines."""
import os
import re
import shutil
import time
from pathlib import Path

import pytest

from support import (ROOT, assert_alike, graph, odfmp, pixels, run, tex_environment, text_of, typeset, write)

ENGINES = ["pdflatex", "lualatex", "xelatex"]
PACKAGE = r"\usepackage{odfmp}"
BUSY = {"title": r"50% é µm \$ a&b", "yaxis": {"label": "$y$"}, "axes": "box", "grid": True,
        "curves": [{"y": "sin(x)", "label": "wave", "dash": "dashed", "marker": "circle"}],
        "fills": [{"under": "sin"}], "marks": [{"point": [1, 0], "label": "$P$", "color": "red"}]}


@pytest.mark.parametrize("engine", ENGINES + ["pdftex"])
def test_each_engine_draws_what_mpost_does(engine):
    odfmp("-f", "svg,tex", write(BUSY))
    if engine == "pdftex":
        write(r"\input pgf \nopagenumbers \centerline{\input plot.tex }\bye", "doc.tex")
        run(engine, "-interaction=nonstopmode", "doc.tex")
    else:
        assert "Missing character" not in typeset(r"\input{plot.tex}", engine)
    assert_alike(pixels("plot.svg"), pixels("doc.pdf"))


def test_the_fragment_asks_for_pgf():
    odfmp(write(graph("x")))
    assert "This figure needs pgf" in typeset(r"\input{plot.tex}", preamble="", status=1)


def test_the_fragment_leaks_no_definition_and_no_space():
    odfmp(write(BUSY))
    names = set(re.findall(r"\\odfmp[A-Za-z]+", Path("plot.tex").read_text()))
    log = typeset(r"\setbox2\hbox to 7pt{}\setbox0\hbox{\input{plot.tex}}"
                  r"\setbox4\hbox{\unhcopy0\setbox6\lastbox\global\dimen1=\wd6}"
                  r"\typeout{[\the\wd4,\the\wd2,\the\dimexpr\wd0-\dimen1]}"
                  + "".join(rf"\ifdefined{name}\errmessage{{leak}}\fi" for name in names)
                  + r"\input{plot.tex}\par" * 20)
    assert "[0.0pt,7.0pt,0.0pt]" in log and len(names) > 20
    assert text_of().count("wave") == 20


def test_labels_take_the_documents_fonts():
    odfmp(write(BUSY))
    typeset(r"\sffamily\input{plot.tex}")
    assert "CMSS10" in run("pdffonts", "doc.pdf").stdout


def counting():
    """A package option that has each build by odfmp add a line to `runs`."""
    Path(write('#!/bin/sh\n[ "$1" = --version ] || echo >>runs\nexec odfmp "$@"\n', "counted")).chmod(0o755)
    write("", "runs")
    return r"\usepackage[program=./counted]{odfmp}"


def runs():
    count = len(Path("runs").read_text())
    write("", "runs")
    return count


@pytest.mark.parametrize("engine", ENGINES)
def test_shell_escape_refits_only_when_something_changed(engine):
    def compile_at(width):
        typeset(rf"\noindent\odfmp[width={width}]{{figs/plot}}", engine, "-shell-escape",
                preamble=preamble)
        return runs()

    preamble = counting()
    write("t,first\n0,0\n1,1\n", "figs/table.csv")
    write({"curves": [{"data": "table.csv"}]}, "figs/plot.yaml")
    assert compile_at("200pt") > 0 and compile_at("200pt") == 0
    write("t,second\n0,0\n1,1\n", "figs/table.csv")
    assert compile_at("200pt") > 0 and "second" in text_of()
    write({"curves": [{"data": "table.csv"}], "title": "third"}, "figs/plot.yaml")
    assert compile_at("200pt") > 0 and "third" in text_of()
    assert compile_at(r"\linewidth") > 0
    log = typeset(r"\setbox0\hbox{\input{figs/plot-345pt.tex}}\typeout{[\the\wd0]}", engine)
    assert float(re.search(r"\[([\d.]+)pt\]", log)[1]) == pytest.approx(345, abs=0.11)
    assert "odfmp Warning" not in typeset(r"\odfmp[width=\linewidth]{figs/plot}", engine,
                                          preamble=preamble)
    assert runs() == 0 and "third" in text_of()


INLINE = "\\begin{odfmpspec}[width=6cm]\n  title: é 100%\n  curves:\n    - x^2\n\\end{odfmpspec}\n"


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize("kind", ["article", "beamer"])
def test_inline_specs_in_articles_and_slides(engine, kind):
    write(BUSY)
    body = INLINE + "\n\\odfmp[width=4cm]{plot}\n"
    if kind == "beamer":
        body = f"\\begin{{frame}}[fragile]\n{body}\\pause more\n\\end{{frame}}"
    for flags in (["-shell-escape"], []):
        log = typeset(body, engine, *flags, preamble=PACKAGE, kind=kind)
        assert "odfmp Warning" not in log
        assert "100%" in text_of() and "wave" in text_of()


def test_without_shell_escape_it_says_what_to_run():
    write(BUSY)
    for _ in range(2):  # first the figure, then the figure at that width
        log = typeset(r"\odfmp[width=200pt]{plot}", preamble=PACKAGE)
        run("sh", "-c", re.search(r"\(odfmp\) +(odfmp .*)", log)[1], env=tex_environment())
    assert "odfmp Warning" not in typeset(r"\odfmp[width=200pt]{plot}", preamble=PACKAGE)
    assert "wave" in text_of()


def test_a_failing_spec_fails_the_document():
    write("curves: [2x]")
    log = typeset(r"\odfmp{plot}", "pdflatex", "-shell-escape", preamble=PACKAGE, status=1)
    assert "plot.yaml:1:10: error" in log


@pytest.mark.parametrize("tool", ["latexmk", "make"])
def test_the_rules_build_the_sample_document_and_follow_its_data(tool):
    shutil.copytree(ROOT / "samples", ".", dirs_exist_ok=True)
    command = {"latexmk": ["latexmk", "-r", ROOT / "tex/odfmp.latexmkrc", "-pdf",
                           "-interaction=nonstopmode", "paper"],
               "make": ["make", "-f", "paper.mk"]}[tool]
    environment = {k: v for k, v in tex_environment().items() if not k.startswith(("MAKE", "MFLAGS"))}
    run(*command, env=environment)
    assert len(list(Path().glob("*.tex"))) > 7
    assert "voltage" in text_of("paper.pdf") and "run odfmp" not in text_of("paper.pdf")
    built = os.stat("paper.pdf").st_mtime_ns
    run(*command, env=environment)
    assert os.stat("paper.pdf").st_mtime_ns == built
    time.sleep(1.1)  # latexmk compares whole seconds
    write(Path("discharge.csv").read_text().replace("voltage", "potential"), "discharge.csv")
    run(*command, env=environment)
    assert "potential" in text_of("paper.pdf")
