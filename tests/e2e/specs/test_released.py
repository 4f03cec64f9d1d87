"""tests/released holds the samples of version 0.1.0, as users have copied them."""
import shutil

import pytest

from support import ROOT, assert_alike, odfmp, pixels, run, typeset

SAMPLES = ROOT / "tests/released/samples"


@pytest.mark.parametrize("name", sorted(path.name for path in SAMPLES.iterdir() if path.suffix != ".csv"))
def test_its_samples_are_drawn_whole_and_alike_by_mpost_and_tex(name):
    shutil.copytree(SAMPLES, ".", dirs_exist_ok=True)
    for format in ("mp", "tex", "tikz"):
        odfmp("--strict", "-o", f"now.{format}", name)
    run("mpost", "now.mp")
    typeset(r"\noindent\input{now.tex}\newpage\tikz{\input{now.tikz}}",
            preamble=r"\usepackage{tikz}\usepackage[margin=1cm]{geometry}")
    run("pdfseparate", "doc.pdf", "page%d.pdf")
    assert_alike(pixels("now.svg"), pixels("page1.pdf"))
    assert pixels("page2.pdf").min() < 0.5
