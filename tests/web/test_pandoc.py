"""The pandoc filter as `make install` leaves it, used outside the checkout."""
import os
import re
import subprocess
import xml.etree.ElementTree as ET
import zipfile
from pathlib import Path

import pytest

TOP = Path(__file__).parents[2]
DOCUMENT = r"""---
header-includes: \newcommand\own{Kept}
---

```odfmp
title: Sinc
curves: [sin(x)/x]
```

```{.odfmp #table width=5cm caption="From a *table*"}
xaxis: {label: Elapsed}
curves: [{data: t.csv}]
```

```yaml
curves: [untouched]
```
"""


def run(*command, status=0, **options):
    done = subprocess.run(list(map(str, command)), capture_output=True, text=True, timeout=600,
                          stdin=subprocess.DEVNULL, **options)
    assert (done.returncode != 0) == bool(status), done.stdout[-2000:] + done.stderr
    return done


@pytest.fixture(scope="module")
def prefix(tmp_path_factory):
    folder = tmp_path_factory.mktemp("prefix")
    run("make", "-C", TOP, "install", f"PREFIX={folder}", f"TEXMF={folder}/texmf",
        f"BUILD={os.environ.get('BUILD', 'build')}")
    return folder


@pytest.fixture
def pandoc(prefix, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", f"{prefix}/bin:{os.environ['PATH']}")
    monkeypatch.setenv("XDG_CACHE_HOME", str(prefix / "cache"))
    Path("doc.md").write_text(DOCUMENT)
    Path("t.csv").write_text("0,100\n1,700\n")
    return lambda *arguments, **options: run("pandoc", "-L", prefix / "share/odfmp/odfmp.lua", "doc.md",
                                             *arguments, **options)


def test_html_holds_the_figures_as_svg(pandoc):
    html = pandoc("-t", "html").stdout
    sinc, table = map(ET.fromstring, re.findall(r"<svg.*?</svg>", html, re.S))
    assert sinc.findtext("{*}title") == "Sinc" and sinc.find("{*}path") is not None
    assert 5 < float(table.get("width").removesuffix("pt")) / 72 * 2.54 < 7
    assert re.search(r"<figcaption.*From\sa\s<em>table</em>", html, re.S)
    assert "max-width:100%" in table.get("style")
    assert 'id="table"' in html and "untouched" in html and "sin(x)" not in html


def test_latex_inputs_figures_that_lie_beside_it(pandoc):
    Path("doc.md").write_text(DOCUMENT + "\n\\own\n")
    Path("out dir").mkdir()
    pandoc("-s", "-f", "markdown-latex_macros", "-o", "out dir/doc.tex")
    assert Path("out dir/doc.tex").read_text().count(r"\input{odfmp-figures/") == 2
    run("pdflatex", "-interaction=nonstopmode", "doc.tex", cwd="out dir")
    text = run("pdftotext", "out dir/doc.pdf", "-").stdout
    assert all(word in text for word in ("Sinc", "Elapsed", "600", "Figure 1: From a table", "Kept"))


def test_pdf_in_one_step(pandoc):
    Path("out").mkdir()
    pandoc("-o", "out/doc.pdf")
    assert "Elapsed" in run("pdftotext", "out/doc.pdf", "-").stdout


def test_word_gets_images(pandoc):
    pandoc("-o", "doc.docx")
    assert sum(name.endswith(".png") for name in zipfile.ZipFile("doc.docx").namelist()) == 2


def test_a_faulty_spec_stops_pandoc(pandoc):
    Path("doc.md").write_text(DOCUMENT.replace("t.csv", "absent.csv"))
    said = pandoc("-o", "doc.html", status=1).stderr
    assert re.search(r":2:\d+: error: .*absent.csv", said) and "block 2" in said
    assert not Path("doc.html").exists() and "traceback" not in said


def test_quartos_caption_counts_and_a_height_is_refused(pandoc):
    Path("doc.md").write_text(DOCUMENT.replace("caption=", "fig-cap="))
    assert "<figcaption" in pandoc("-t", "html").stdout
    Path("doc.md").write_text(DOCUMENT.replace("width=", "height="))
    assert "size:" in pandoc("-t", "html", status=1).stderr
