"""A figure that is cut short, or was built with -D, is not taken for the spec's own."""
import time
from pathlib import Path

import pytest

from support import ROOT, odfmp, text_of, write
from test_documents import ENGINES, compiled, document, latexmk, make

SPEC = {"define": {"k": 1}, "title": "HELLO", "curves": [{"y": "k*x", "domain": [0, 100]}]}


def spoil(how):
    if how == "-D":
        odfmp("-D", "k=7", "plot.yaml")
    else:
        whole = Path("plot.tex").read_bytes()
        write(whole[:int(how * len(whole)) if how < 1 else how], "plot.tex")


def shows_the_spec():
    return "HELLO" in text_of() and "600" not in text_of()


@pytest.mark.parametrize("how, engine", [*((how, "pdflatex") for how in ("-D", 0, 9, 60, 130, 0.5)),
                                         *((0.99, engine) for engine in ENGINES)])
def test_the_package_warns_or_builds_again(how, engine):
    odfmp(write(SPEC))
    spoil(how)
    assert "odfmp Warning" in compiled(r"\odfmp{plot}", "-no-shell-escape", engine=engine)
    assert "odfmp Warning" not in compiled(r"\odfmp{plot}", "-shell-escape", engine=engine)
    assert shows_the_spec()


@pytest.mark.parametrize("how", ["-D", 0, 0.5])
@pytest.mark.parametrize("body", [r"\odfmp{plot}", r"\input{plot}"])
def test_latexmk_builds_again(how, body):
    write(SPEC)
    document(body)
    latexmk()
    spoil(how)
    latexmk()
    assert shows_the_spec()


def test_latexmk_does_not_start_from_an_override():
    write(SPEC)
    time.sleep(0.01)
    spoil("-D")
    document(r"\input{plot}")
    latexmk()
    assert shows_the_spec()


@pytest.mark.parametrize("how", ["-D", 0, 9, 0.5])
def test_make_builds_again(how):
    write(SPEC)
    write(f"all: plot.tex\ninclude {ROOT}/tex/odfmp.mk\n", "Makefile")
    make()
    whole = Path("plot.tex").read_text()
    spoil(how)
    make()
    assert Path("plot.tex").read_text() == whole
    make("-q")


def test_make_minds_overrides_in_pictures_and_spares_other_peoples():
    write(SPEC)
    write(f"include {ROOT}/tex/odfmp.mk\n", "Makefile")
    make("plot.png", "ODFMPFLAGS=-Dk=7")
    make("-q", "plot.png", "ODFMPFLAGS=-Dk=7")
    make("-q", "plot.png", status=1)
    write("%PDF-1.5\nthe paper itself", "plot.pdf")
    write(SPEC)
    make("-B", "plot.pdf", status=2)
    assert "the paper" in Path("plot.pdf").read_text()


@pytest.mark.parametrize("more", [{"aspect": "equal"}, {"axes": "polar"}])
def test_latexmk_gives_a_shape_its_width(more):
    write({"curves": [{"r": 3}], "size": [10, 4], **more,
           **({"xaxis": {"range": [-4, 4]}, "yaxis": {"range": [-4, 4]}} if "aspect" in more else {})})
    document(r"\sbox0{\odfmp[width=300pt]{plot}}\box0")
    latexmk()
    log = Path("doc.log").read_text()
    assert "odfmp Warning" not in log and Path("plot-300pt.tex").exists()
