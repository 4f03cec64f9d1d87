"""The manual's examples are run, and its links followed."""
import json
import re
import shutil
from pathlib import Path

import pytest

from support import ROOT, SAMPLES, figure, odfmp, run, tex_environment, write

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]


def blocks(language):
    block = re.compile(rf"^```{language}\n(.*?)^```", re.S | re.M)
    return [pytest.param(text, id=f"{page.name}-{i}") for page in PAGES if page.name != "gallery.md"
            for i, text in enumerate(block.findall(page.read_text()))]


@pytest.mark.parametrize("spec", blocks("yaml"))
def test_specs_draw_without_warnings(spec):
    for table in ROOT.glob("samples/*.csv"):
        shutil.copy(table, ".")
    assert all(curve["segments"] or curve["vouched_by"] == "points" for curve in figure(spec)["curves"])
    odfmp("--strict", "-f", "svg", "plot.yaml")


@pytest.mark.parametrize("drawing", blocks("bezier"))
def test_drawings(drawing):
    assert len(figure(drawing, name="plot.bezier")["curves"]) == drawing.count("]\n")


@pytest.mark.parametrize("template", blocks("mp"))
def test_templates(template):
    write(template, "mine.mp")
    odfmp(write("template: mine.mp\ncurves: [sin(x)]"))
    run("mpost", "plot.mp")
    assert "curveto" in Path("plot.1").read_text()


@pytest.mark.parametrize("commands", blocks("sh"))
def test_commands_make_pictures(commands):
    shutil.copytree(ROOT / "samples", "samples")
    shutil.copy("samples/damped.yaml", "plot.yaml")
    run("bash", "-ec", commands, env=tex_environment())
    assert [*Path().rglob("*.svg"), *Path().rglob("*.pdf")]


def test_the_document():
    (source,) = [block.values[0] for block in blocks("latex") if block.id == "tex.md-0"]
    shutil.copytree(ROOT / "samples", "samples")
    run("pdflatex", "-interaction=nonstopmode", "-shell-escape", write(source, "doc.tex"),
        env=tex_environment())
    assert "Damped oscillation" in run("pdftotext", "doc.pdf", "-").stdout
    assert Path("samples/damped-345pt.tex").exists() and Path("doc-odfmp-sinc-171pt.tex").exists()


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for name, anchor in re.findall(r"\]\(([\w./-]*)#?([\w-]*)\)", page.read_text()):
        target = page.parent / name if name else page
        headings = re.findall(r"^#+ (.*)", target.read_text(), re.M)
        assert not anchor or anchor in [re.sub(r"[^\w -]", "", h).lower().replace(" ", "-") for h in headings]


def test_every_key_is_described():
    def keys(node):
        if isinstance(node, dict):
            yield from node.get("properties", {})
        for child in node.values() if isinstance(node, dict) else node if isinstance(node, list) else []:
            yield from keys(child)

    manual = "".join((ROOT / "docs" / name).read_text() for name in ("spec.md", "beziers.md", "input.md"))
    words = set(re.findall(r"\w+", " ".join(re.findall(r"`([^`\n]+)`", manual))))
    assert set(keys(json.loads(odfmp("--schema").stdout))) - words - {"$schema", "<<"} == set()


def test_the_gallery_shows_every_sample_as_it_is():
    gallery = (ROOT / "docs/gallery.md").read_text()
    for sample in SAMPLES:
        assert re.sub(r"\A(#.*\n)*", "", sample.read_text()) in gallery, "run make gallery"
