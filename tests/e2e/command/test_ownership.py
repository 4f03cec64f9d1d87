"""odfmp replaces only its own files, and never lets more people read one."""
import os
import shutil
import stat
import struct
from pathlib import Path

import pytest
from PIL import Image

from support import ODFMP, graph, odfmp, refusal, run, typeset, write

FORMATS = ["mp", "tex", "tikz", "json", "poly", "svg", "pdf", "png"]
BARE = {**graph("x"), "axes": "none"}
ACCESS = "system.posix_acl_access"
as_root = pytest.mark.skipif(os.geteuid() != 0, reason="only root can give a file away")


@pytest.mark.parametrize("form", FORMATS)
def test_only_our_own_output_is_replaced(form):
    write("MINE, and long enough to be nobody's start\n" * 9, f"plot.{form}")
    assert "was not written by odfmp" in refusal(BARE, "-f", form)
    assert "was not written by odfmp" in refusal(BARE, "-f", form, "-o", "./")
    assert Path(f"plot.{form}").read_text().startswith("MINE")
    odfmp("-f", form, "--force", "plot.yaml")
    first = Path(f"plot.{form}").read_bytes()
    odfmp("-f", form, write({**BARE, "curves": ["x^2"]}))
    assert Path(f"plot.{form}").read_bytes() != first
    write("", f"plot.{form}")
    odfmp("-f", form, "plot.yaml")


def test_what_others_make_of_our_figure_is_theirs():
    odfmp("-f", "pdf,png,svg", write(BARE, "fig.yaml"))
    typeset(r"\includegraphics{fig.pdf}", preamble=r"\pdfcompresslevel0 \usepackage{graphicx}")
    os.rename("doc.pdf", "plot.pdf")
    Image.open("fig.png").rotate(90).save("plot.png")
    run("xmllint", "--format", "-o", "plot.svg", "fig.svg")
    assert refusal(BARE, "-f", "pdf,png,svg").count("was not written by odfmp") == 3


@pytest.mark.parametrize("form", ["svg", "png"])
def test_what_mpost_makes_of_our_source_is_ours(form):
    odfmp(write(BARE))
    run("mpost", "-s", f'outputformat="{form}"', "plot.mp")
    odfmp("-f", form, "plot.yaml")
    write("beginfig(1); draw origin--(9,9); endfig; end.", "plot.mp")
    run("mpost", "-s", f'outputformat="{form}"', "-s", f'outputtemplate="plot.{form}"', "plot.mp")
    assert "was not written by odfmp" in refusal(BARE, "-f", form)


def test_a_name_that_the_user_gives_is_replaced_but_for_edits_that_are_kept():
    for name in "a.svg", "a.json", "a.d", "a.tex", "plot.d":
        write("someone's own work, for sure", name)
    odfmp("-o", "a.svg", "--depfile=a.d", write(BARE))
    odfmp("-o", "a.json", "plot.yaml")
    assert not any("someone" in Path(name).read_text() for name in ("a.svg", "a.json", "a.d"))
    assert "a.tex was not written" in refusal(BARE, "-o", "a.tex")
    assert "plot.d was not written" in refusal(BARE, "--depfile")
    os.remove("plot.d")
    odfmp("--depfile", "plot.yaml")
    odfmp("--depfile", "plot.yaml")


def access_list(*entries):
    return struct.pack("<I", 2) + b"".join(struct.pack("<HHi", *entry) for entry in entries)


SHARED = access_list((1, 6, -1), (2, 6, 1234), (4, 0, -1), (16, 6, -1), (32, 0, -1))


def with_list(name, kind):
    try:
        os.setxattr(name, kind, SHARED)
    except OSError:
        pytest.skip("this file system has no access lists")


def rebuilt(*command):
    run(*command, ODFMP, "-f", "json", write(graph("x^2")))
    status = os.stat("plot.json")
    return status.st_uid, status.st_gid, stat.S_IMODE(status.st_mode)


def test_an_access_list_stays_and_none_comes_from_the_folder():
    odfmp("-f", "json", write(graph("x")))
    shutil.copy("plot.json", "copy")
    with_list("plot.json", ACCESS)
    rebuilt()
    assert os.getxattr("plot.json", ACCESS) == SHARED
    os.replace("copy", "plot.json")
    with_list(".", "system.posix_acl_default")
    rebuilt()
    assert ACCESS not in os.listxattr("plot.json")


@as_root
@pytest.mark.parametrize("mode, powerless, expected", [
    (0o640, False, (1234, 4321, 0o640)), (0o640, True, (0, 0, 0o600)), (0o604, True, (0, 0, 0o600)),
    (0o664, True, (0, 0, 0o644))])
def test_owner_and_group_stay_or_else_nobody_gains(mode, powerless, expected):
    odfmp("-f", "json", write(graph("x")))
    os.chown("plot.json", 1234, 4321)
    os.chmod("plot.json", mode)
    assert rebuilt(*["setpriv", "--bounding-set=-chown"] * powerless) == expected


def test_no_output_carries_an_absolute_path():
    here = Path.cwd()
    write("t,v\n1,1\n2,0\n3,5\n", "data/t.csv")
    write("% a style\n", "styles/default.tikz")
    write({"yaxis": {"scale": "log"}, "curves": [{"data": f"{here}/data/t.csv"}]}, "figs/plot.yaml")
    done = odfmp("-f", "mp,tex,tikz,poly,svg,pdf,png", "--templates", here / "styles",
                 here / "figs/plot.yaml")
    assert "warning" in done.stderr and "../data/t.csv" in Path("figs/plot.tex").read_text()
    for file in set(Path("figs").iterdir()) - {Path("figs/plot.yaml")}:
        assert here.parent.name.encode() not in file.read_bytes()
