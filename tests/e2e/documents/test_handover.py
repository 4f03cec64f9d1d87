"""Where odfmp is not at hand, a document builds, shows the best figure there is, and says so."""
import os
import re
import shutil
import zlib
from pathlib import Path

import numpy as np
import pytest

from support import ROOT, graph, inked, odfmp, pixels, run, tex_environment, text_of, write
from test_documents import PACKAGE, advised, compiled, document, inline, latexmk, make

ABSENT = r"\usepackage[program=no-such-odfmp]{odfmp}"
VARIED = {"define": {"k": 1, "m": 0}, "yaxis": {"ticks": ["k + m"]},
          "curves": [{"y": "k*x + m", "domain": [0, 1]}]}


def measured(figure):
    return rf"\sbox0{{{figure}}}\typeout{{[\the\wd0]}}\noindent\box0"


def width_in(log):
    return float(re.search(r"\[([\d.]+)pt\]", log)[1])


@pytest.mark.parametrize("engine", ["pdflatex", *["latex"] * bool(shutil.which("gs"))])
def test_a_stretched_figure_keeps_its_type_pens_and_markers(engine):
    write({"size": [8, 4], "yaxis": {"label": r"\stepcounter{k}K\thek", "range": [0, 2]}, "curves": [
        {"y": "1", "color": "#ff0000", "width": "4pt"},
        {"points": [[0, 0.5]], "color": "#0000ff", "draw": "markers", "marker": "square",
         "marker_size": "9pt"}]})
    sizes = []
    for width, flags in (330, ["-shell-escape"]), (200, []):
        log = compiled(measured(rf"\odfmp[width={width}pt]{{plot}}"), *flags, engine=engine,
                       preamble=PACKAGE + r"\newcounter{k}")
        if engine == "latex":
            run("dvipdf", "doc")
        red, green, blue = np.moveaxis(image := pixels("doc.pdf", 4), 2, 0)
        assert width_in(log) == width and ("stretched" in log) == (width == 200) and "K1" in text_of()
        assert inked(image).shape[1] / 4 == pytest.approx(width, abs=4)
        words = run("pdftotext", "-bbox", "doc.pdf", "-").stdout
        word = re.search(r'yMin="(\S+)" \S+ yMax="(\S+)">K1', words)
        sizes.append([(red - green > 0.5).sum(0).max(), (blue - green > 0.5).sum(0).max(),
                      4 * (float(word[2]) - float(word[1]))])
    assert sizes[0] == pytest.approx(sizes[1], abs=1)


def test_a_shell_without_odfmp_shows_the_old_figure():
    def body(title, width):
        write({**graph("x"), "title": title})
        return rf"\odfmp[width={width}]{{plot}}\par" + inline(f"{{title: {title}, curves: [x]}}", "[name=a]")

    compiled(body("OLD", "8cm"), "-shell-escape")
    log = compiled(body("NEW", "7cm") + inline("curves: [x]"), "-shell-escape", preamble=ABSENT)
    assert log.count("is out of date") == 2 and log.count("is not built") == 1 and text_of().count("OLD") == 2


def test_any_size_stands_in_for_another():
    write({**graph("x"), "title": "HELLO"})
    compiled(r"\odfmp[width=8cm]{plot}", "-shell-escape")
    assert "plot-228pt.tex stands in" in compiled(r"\odfmp{plot}") and "HELLO" in text_of()
    odfmp("plot.yaml")
    for name in "plot-228pt.tex", "plot.yaml":
        os.remove(name)
    assert width_in(compiled(measured(r"\odfmp[width=150pt]{plot}"))) == 150 and "HELLO" in text_of()


def test_an_imported_file_stretches_its_own_figure():
    odfmp(write({**graph("x"), "title": "ROOT"}))
    odfmp("-o", "ch/plot-300pt.tex", write({**graph("x"), "title": "CHAPTER"}, "ch/plot.yaml"))
    for name in "plot.yaml", "ch/plot.yaml":
        os.remove(name)
    write(r"\odfmp[width=200pt]{plot}", "ch/c.tex")
    compiled(r"\import{ch/}{c}", preamble=PACKAGE + r"\usepackage{import}")
    assert "CHAPTER" in text_of()


def test_the_build_rules_do_without_odfmp():
    odfmp(write({**graph("x"), "title": "OLD"}))
    os.utime(write({**graph("x"), "title": "NEW"}), (2e9, 2e9))
    document(r"\odfmp[width=7cm]{plot}")
    write(f"all: plot.tex\ninclude {ROOT}/tex/odfmp.mk\n", "Makefile")
    make("ODFMP=no-such-odfmp")
    write("#!/bin/sh\nexit 127\n", "bin/odfmp")
    os.chmod("bin/odfmp", 0o755)
    run("latexmk", "-r", ROOT / "tex/odfmp.latexmkrc", "-pdf", "-interaction=nonstopmode", "doc",
        env={**tex_environment(), "PATH": f"bin:{os.environ['PATH']}"})
    assert "OLD" in text_of() and "out of date" in Path("doc.log").read_text()


def test_latexmk_carries_out_a_define():
    write(VARIED)
    document(r"\odfmp[define={k=70, m=7}]{plot}")
    latexmk()
    assert "77" in text_of() and "Run number" not in latexmk()


def test_each_define_has_a_file_of_its_own():
    write(VARIED)
    body = r"\odfmp{plot}\par\foreach\k in {30, 50} {\odfmp[define={k = max(\k, 2), m=7}]{plot}\par}"
    for flags in ["-shell-escape"], []:
        assert "odfmp Warning" not in compiled(body, *flags)
        assert {"1", "37", "57"} <= set(text_of().split())
    log = compiled(r"\odfmp[define={k=90}]{plot}")
    assert "is not built" in log and "run odfmp" in text_of()
    advised(log)
    assert "odfmp Warning" not in compiled(r"\odfmp[define={k=90}]{plot}") and "90" in text_of()


@pytest.mark.parametrize("engine, tagged", [("pdflatex", True), ("lualatex", True), ("xelatex", False)])
def test_alternative_text(engine, tagged):
    odfmp(write(graph("x")))
    tagging = r"\DocumentMetadata{testphase=phase-II}" * tagged
    write(tagging + rf"\documentclass{{article}}{PACKAGE}\begin{{document}}"
          r"\odfmp[alt={Größe, 50\% (up)}]{plot}\end{document}", "doc.tex")
    run(engine, "-interaction=nonstopmode", "doc", env=tex_environment())
    contents = Path("doc.pdf").read_bytes()
    for stream in re.findall(rb"stream\n(x.*?)endstream", contents, re.S):
        contents += zlib.decompressobj().decompress(stream)
    assert "Größe, 50% (up)".encode("utf-16-be").hex().encode() in contents.lower()
    assert ("Figure" in run("pdfinfo", "-struct", "doc.pdf").stdout) == tagged


@pytest.mark.parametrize("page, pages", [("slides.md", [8, 1]), ("overleaf.md", [1])])
def test_the_manual_builds(page, pages):
    manual = (ROOT / "docs" / page).read_text()
    for name, spec in re.findall(r"^```yaml\n# (\S+)\n(.*?)^```", manual, re.S | re.M):
        write(spec, name)
    for source, count in zip(re.findall(r"^```latex\n(.*?)^```", manual, re.S | re.M), pages, strict=True):
        log = run("pdflatex", "-interaction=nonstopmode", "-shell-escape", write(source, "paper.tex"),
                  env=tex_environment()).stdout
        assert not re.search("odfmp Warning|Overfull", log) and text_of("paper.pdf").count("\f") == count
    for commands in re.findall(r"^```text\n(.*?)^```", manual, re.S | re.M):
        run("bash", "-ec", commands + "mkdir away; tar xzf upload.tar.gz -C away", env=tex_environment())
        log = run("pdflatex", "-interaction=nonstopmode", "-jobname=output", "paper", cwd="away").stdout
        assert "odfmp Warning" not in log and "counts" in text_of("away/output.pdf")
