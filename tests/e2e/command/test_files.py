"""How outputs and depfiles are written."""
import json
import os
import subprocess
from pathlib import Path

import pytest

from support import ODFMP, SANITIZED, figure, graph, odfmp, run, write


@pytest.mark.parametrize("form", ["json", "tex"])
@pytest.mark.parametrize("name, number", [("/dev/stdout", 1), ("/dev/stderr", 2), ("/dev/fd/7", 7),
                                          ("link", 1)])
def test_an_open_descriptor_is_written_where_it_stands(name, number, form):
    os.symlink("/dev/stdout", "link")
    wanted = odfmp("-f", form, "-o", "-", write(graph("x"))).stdout
    write("before\n", "log")
    command = f'{{ "$0" -f {form} -o {name} plot.yaml; echo after >&{number}; }} {number}>>log'
    run("sh", "-ec", command, ODFMP)
    assert Path("log").read_text() == f"before\n{wanted}after\n"
    run("sh", "-ec", command.replace(">>", ">"), ODFMP)
    assert Path("log").read_text() == f"{wanted}after\n"


def test_a_chain_of_dangling_links_stays_and_its_end_is_written():
    os.makedirs("site/deep")
    os.symlink("site/first", "plot.json")
    os.symlink("deep/../last.json", "site/first")
    odfmp("-f", "json", write(graph("x")))
    assert os.path.islink("plot.json") and os.path.islink("site/first")
    assert json.loads(Path("site/last.json").read_text())["version"] == 1


@pytest.mark.parametrize("target", ["plot.json", "absent/plot.json"])
def test_a_link_that_leads_nowhere_is_an_error(target):
    os.symlink(target, "plot.json")
    assert "cannot write plot.json" in odfmp("-f", "json", write(graph("x")), status=1).stderr
    assert os.readlink("plot.json") == target and sorted(os.listdir()) == ["plot.json", "plot.yaml"]


@pytest.mark.skipif(SANITIZED, reason="the leak checker cannot run under strace")
@pytest.mark.parametrize("fault, status", [("write:error=EIO:when=2", 1),
                                           ("fchmod:signal=TERM", None)])
def test_a_failing_system_call_leaves_whole_files_and_no_others(fault, status):
    odfmp("-o", "new/", write(graph("x^2")))
    odfmp("-o", "old/", write(graph("x")))
    odfmp("-o", "out/", "plot.yaml")
    Path("out/plot.tex").chmod(0o640)
    run("strace", "-f", "-o", "calls", "-e", f"inject={fault}", ODFMP, "-o", "out/", write(graph("x^2")),
        status=status)
    found, wanted = ({file.name: file.read_text() for file in Path(folder).iterdir()}
                     for folder in ("out", "old" if status == 1 else "new"))
    assert found == wanted and Path("out/plot.tex").stat().st_mode & 0o777 == 0o640


@pytest.mark.parametrize("name", [f"a{sign}b" for sign in ";|=%#:$*?[ \t\\'("]
                         + ["a(b).csv", "a&", "~a", "a; b|c"])
def test_make_reads_any_name_in_a_depfile(name):
    def is_current():
        status = subprocess.run(["make", "-q", "-f", "deps", "-f", "recipe", f"{name}.json"],
                                env={"PATH": os.environ["PATH"]})
        assert status.returncode < 2
        return status.returncode == 0

    write("0,0\n1,1\n", name)
    odfmp("--depfile=deps", "-o", f"{name}.json", write({"curves": [{"data": name}]}))
    write("%.json:\n\ttrue\n", "recipe")
    assert is_current()
    os.utime(name, (4e9, 4e9))
    assert not is_current()
    os.remove(name)
    assert not is_current()


def test_font_size_overrides_the_specs():
    spec = graph("x", [0, 1000])
    large = figure({**spec, "font_size": "24pt"})
    assert figure({**spec, "font_size": "6pt"}, "--font-size", "24pt") == large != figure(spec)
    for wrong in ("1pt", "big", "1m"):
        assert "--font-size takes" in odfmp("--font-size", wrong, "plot.yaml", status=2).stderr
