"""Labels with macros, held against the same text typed into a document."""
from pathlib import Path

import numpy as np
import pytest

from support import figure, graph, odfmp, pixels, refusal, run, typeset, write

PACKAGES = (r"\usepackage{amsmath,xcolor,graphicx,siunitx}\usepackage[version=4]{mhchem}"
            r"\newcommand\vect[1]{\ensuremath{\mathbf{#1}}}\newcommand\say[1]{(#1)}"
            r"\newcommand\acc[2][]{\SI[#1]{#2}{m/s^2}}\colorlet{my_red}{red}")
REFERENCES = r"\usepackage{hyperref,cleveref}\newcommand\fig[1]{Fig.~\ref{#1}}"
AS_TYPED = [
    r"\SI{9.8}{m/s^2}", r"\qty[per-mode=symbol]{3}{kg_{dry}.m^{-3}}", r"\SI {<5} {N~m^2}",
    r"\SIrange{1}{2}{m^2}", r"$g = \SI{9.8}{\metre\per\second\squared}$", r"\acc[round-mode=none]{2}",
    r"\ce{SO4^2-}", r"\ce{A + B <=> C ->[H_2O] D ^}", r"\ce{HC#CH}", r"\ce{^{14}_6C}",
    r"\ensuremath{x_1^2}", r"\vect{x_1}", r"\vect{a<b}", r"\textbf{\vect{v^2}}",
    r"\textcolor{my_red}{a}", r"$\fbox{$x_1$}$", r"\begin{tabular}{c|c}a&b\\c&d\end{tabular}"]
KEYS = [r"\ref{fig:vertex_1}", r"\cref{fig:vertex_1,a_é}", r"\Cref*{a_é}", r"\fig{fig:vertex_1}",
        r"\ref{etex}", r"\crefrange{fig:vertex_1}{a_é}", r"\hyperref[a_é]{here}", r"\url{a.org/~b_c}"]
ESCAPED = {
    "50% & more_": r"50\% \& more\_", r"\textbf{a_b & c<d}": r"\textbf{a\_b \& c$<$d}",
    r"\SI{50}{%} a_b": r"\SI{50}{\%} a\_b", r"\si{m} [a_b]": r"\si{m} [a\_b]",
    r"\SI{1}{m}{a_b}": r"\SI{1}{m}{a\_b}", r"\small{a_b}": r"\small{a\_b}",
    r"\say{5% & a<b α}": r"\say{5\% \& a$<$b $\alpha$}", r"\vect{x^α}": r"\vect{x^\alpha}",
    r"\textcolor{red}{a_b}": r"\textcolor{red}{a\_b}", r"\num{−1±2}": r"\num{-1 +- 2}",
    r"\SI{5}{µm²}": r"\SI{5}{\micro\metre\squared}", r"\SI{1}{kΩ}": r"\SI{1}{\kilo\ohm}",
    r"\si{Å·s}": r"\si{\text{\AA}\cdot s}",
    r"\ensuremath{\text{a_b}_c}": r"\ensuremath{\text{a\_b}_c}", r"\ce{α-Fe}": r"\ce{$\alpha$-Fe}",
    r"\rotatebox[origin=c]{90}{a_b}": r"\rotatebox[origin=c]{90}{a\_b}"}


def titled(label, **more):
    return {**graph("x"), "title": label, **more}


def test_labels_print_as_they_would_in_the_document():
    pairs = {**{label: label for label in AS_TYPED + KEYS}, **ESCAPED}
    write("@{title}%\n", "title.tex")
    specs = [write(titled(label, template="title.tex"), f"l{i}.yaml") for i, label in enumerate(pairs)]
    odfmp("-f", "tex", *specs)
    keys = "".join(rf"\refstepcounter{{figure}}\label{{{key}}}" for key in ("fig:vertex_1", "etex", "a_é"))
    pages = []
    for lines in (pairs.values(), pairs.values(), [rf"\input{{l{i}}}" for i in range(len(pairs))]):
        log = typeset(r"\tiny" + keys + "".join(rf"\hbox{{{line}}}" + "\n" for line in lines),
                      preamble=PACKAGES + REFERENCES)
        pages.append(pixels("doc.pdf", 3))
    assert "undefined" not in log and "(1 page" in log
    assert np.abs(pages[1] - pages[2]).max() < 0.1


def test_units_and_chemistry_reach_mpost_and_the_svg():
    label = r"\SI{9.8}{m/s^2} \SI{5}{µm} \SI{3}{°C} \ce{SO4^2- -> HC#CH} \vect{x_1} \cref{a_1} 5% & b"
    known = r"\usepackage{cleveref}\newlabel{a_1}{{1}{1}}\newlabel{a_1@cref}{{[figure][1][]1}{[1][1][]1}}"
    odfmp("--strict", "-f", "mp,svg", write(titled(label, preamble=PACKAGES + known)))
    assert "Warning" not in run("mpost", "plot.mp").stdout
    assert "GLYPHcmr7_50" in Path("plot.svg").read_text()  # a raised 2


def test_a_label_takes_an_overlay():
    odfmp(write(titled(r"a \only<2->{later_on}")))
    typeset(r"\begin{frame}\input{plot.tex}\end{frame}", preamble="", kind="beamer")
    assert ["later" in page for page in run("pdftotext", "doc.pdf", "-").stdout.split("\f")[:2]] == [0, 1]


@pytest.mark.parametrize("label", [r"\ce{a}}{", r"\ref{a", r"\SI[a]{1}{$}", r"\foo{\endinput}",
                                   r"\cite[\etex]{a}", r"\foo[$]{a}"])
def test_no_argument_ends_a_label_early(label):
    assert "plot.yaml:1:" in refusal(titled(label))


@pytest.mark.parametrize("command", ["ce", "ref", "si", "foo"])
def test_no_argument_holds_a_comment_a_code_or_a_delimiter(command):
    write("@{title}", "title.mp")
    text = odfmp("-o", "-", write(titled(rf"\{command}{{5% ^^41 etex}}", template="title.mp"))).stdout
    assert r"5\%" in text and "^^" not in text and "etex" not in text


@pytest.mark.parametrize("nothing", ["~", "null", ""])
def test_null_is_no_label(nothing):
    def spec(value):
        return f"title: {value}\nxaxis:\n  label: {value}\ncurves:\n  - y: x\n    label: {value}\n"
    without = odfmp("-o", "-", write("curves: [x]")).stdout
    assert odfmp("-o", "-", write(spec(nothing))).stdout == without
    assert figure(spec(f"'{nothing}'"))["curves"][0]["label"] == nothing or not nothing
