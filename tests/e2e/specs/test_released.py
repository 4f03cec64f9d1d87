"""tests/released holds the templates and samples of version 0.1.0, as users have copied them."""
import shutil
from pathlib import Path

import pytest

from support import ROOT, assert_alike, odfmp, pixels, run, typeset, write

RELEASED = ROOT / "tests/released"
SPECS = sorted(path.name for path in RELEASED.glob("samples/*") if path.suffix != ".csv")
OWN = ["--templates", RELEASED / "templates"]


@pytest.mark.parametrize("name", SPECS)
def test_its_templates_draw_its_samples_as_the_built_in_ones_do(name):
    shutil.copytree(RELEASED / "samples", ".", dirs_exist_ok=True)
    for stem, options in (("then", OWN), ("now", [])):
        for format in ("mp", "tex", "tikz"):
            odfmp("--strict", *options, "-o", f"{stem}.{format}", name)
        run("mpost", f"{stem}.mp")
    assert Path("then.mp").read_text() != Path("now.mp").read_text()
    assert_alike(pixels("then.svg"), pixels("now.svg"))
    typeset(r"\noindent\input{then.tex}\newpage\noindent\input{now.tex}\newpage\tikz{\input{then.tikz}}",
            preamble=r"\usepackage{tikz}\usepackage[margin=1cm]{geometry}")
    run("pdfseparate", "doc.pdf", "page%d.pdf")
    assert_alike(pixels("page1.pdf"), pixels("page2.pdf"))
    assert pixels("page3.pdf").min() < 0.5


@pytest.mark.parametrize("format", ["mp", "tex", "tikz", "svg"])
def test_a_template_that_knows_no_panels_is_warned_of(format):
    write("panels: [{curves: [x]}, {curves: [-x]}]")
    assert "knows no panels" in odfmp(*OWN, "-f", format, "plot.yaml").stderr
    assert not odfmp("-f", format, "plot.yaml").stderr


def test_its_templates_draw_polar_axes_and_the_ticks_of_a_second_axis():
    for spec in ("{axes: polar, curves: [{r: t}]}", "{y2axis: {}, curves: [x, {y: x^2, axis: y2}]}"):
        odfmp("--strict", *OWN, "-o", "then.svg", write(spec))
        odfmp("-o", "now.svg", "plot.yaml")
        assert_alike(pixels("then.svg"), pixels("now.svg"))
    spec = write("{y2axis: {label: b}, curves: [{y: x, axis: y2}]}")
    assert "knows no y2axis" in odfmp(*OWN, "-f", "mp", spec).stderr
