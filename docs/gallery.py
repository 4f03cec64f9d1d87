"""Usage: gallery.py ODFMP. Draws every sample into docs/gallery/ and writes docs/gallery.md.

On any other page, a spec is drawn if the picture gallery/PAGE-NAME.svg follows it.
"""
from __future__ import annotations

import itertools
import re
import subprocess
import sys
from pathlib import Path

DOCS = Path(__file__).parent
SAMPLES = sorted(path for path in (DOCS.parent / "samples").iterdir()
                 if path.suffix in (".yaml", ".bezier"))
INTRODUCTION = """# Gallery

Each figure is `odfmp -f svg` of the file in `samples/` that is shown below it. `make gallery`
writes this page.
"""


def section(sample: Path) -> str:
    """A sample's opening comment is its caption."""
    lines = sample.read_text().splitlines()
    comment = list(itertools.takewhile(lambda line: line.startswith("#"), lines))
    caption, source = " ".join(line[2:] for line in comment), "\n".join(lines[len(comment):])
    language = "yaml" if sample.suffix == ".yaml" else "text"
    return (f"\n## {sample.name}\n\n{caption}\n\n![{sample.stem}](gallery/{sample.stem}.svg)\n\n"
            f"```{language}\n{source}\n```\n")


def illustrate(odfmp: str, page: Path) -> None:
    pictured = rf"```yaml\n([^`]*)```\n\n!\[.*\]\((gallery/{page.stem}-[\w-]+\.svg)\)"
    for spec, picture in re.findall(pictured, page.read_text()):
        subprocess.run([odfmp, "--strict", "--no-cache", "--base", DOCS.parent / "samples", "-o",
                        DOCS / picture, "-"], input=spec.encode(), check=True)


if __name__ == "__main__":
    for old in DOCS.glob("gallery/*.svg"):
        old.unlink()
    subprocess.run([sys.argv[1], "--strict", "--no-cache", "-f", "svg", "-o", f"{DOCS}/gallery/", *SAMPLES],
                   check=True)
    (DOCS / "gallery.md").write_text(INTRODUCTION + "".join(map(section, SAMPLES)))
    for page in DOCS.glob("*.md"):
        illustrate(sys.argv[1], page)
