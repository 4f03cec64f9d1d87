import os
import shutil
import tempfile
from pathlib import Path

import pytest

from support import ROOT, run, write


def setup_with(programs, **environment):
    """What .ci/setup prints on a system that has only these programs, which echo their commands."""
    for name in programs:
        Path(write(f'#!/bin/sh\necho {name} "$@"', f"bin/{name}")).chmod(0o755)
    Path(write("#!/bin/sh\necho 1000", "bin/id")).chmod(0o755)
    return run("/bin/sh", ROOT / ".ci/setup", "build", "draw", env={"PATH": "bin", **environment}).stdout


@pytest.mark.parametrize("manager, environment, start, gsl", [
    ("brew", {}, "brew install ", "gsl"), ("dnf", {}, "sudo dnf install ", "gsl-devel"),
    ("pacman", {}, "sudo pacman -S ", "gsl"),
    ("pacman", {"MINGW_PACKAGE_PREFIX": "mingw-w64-x86_64"}, "pacman -S ", "mingw-w64-x86_64-gsl")])
def test_setup_calls_the_systems_own_manager(manager, environment, start, gsl):
    build, draw = setup_with([manager, "sudo"], **environment).splitlines()
    assert build.startswith(start) and gsl in build.split() and "texlive" in draw
    assert setup_with(["mpost"], **environment).splitlines() == [build]


def test_without_root_it_installs_where_tex_looks():
    def as_user(*command):
        nobody = ["setpriv", "--reuid=65534", "--regid=65534", "--clear-groups"] if os.getuid() == 0 else []
        run(*nobody, *command, cwd=home, env={"HOME": home, "PATH": f"{home}/.local/bin:/usr/bin:/bin"})
    with tempfile.TemporaryDirectory(dir="/tmp") as home:
        os.chmod(home, 0o777)
        for name in ("docs", "mp-templates", "src", "tests", "tex"):
            shutil.copytree(ROOT / name, f"{home}/source/{name}")
        shutil.copy(ROOT / "Makefile", f"{home}/source")
        os.mkdir(f"{home}/source/build")
        shutil.copy(Path(os.environ["BUILD"]) / "odfmp", f"{home}/source/build")
        as_user("make", "-C", "source", "--old-file=build/odfmp", "install")
        write("curves: [x]", f"{home}/plot.yaml")
        write(r"\documentclass{article}\usepackage{odfmp}\begin{document}\odfmp{plot}\end{document}",
              f"{home}/doc.tex")
        as_user("pdflatex", "-interaction=nonstopmode", "-shell-escape", "doc.tex")
        assert Path(home, "plot.tex").exists() and Path(home, "texmf/tex/latex/odfmp/odfmp.sty").exists()
        as_user("make", "-C", "source", "uninstall")
        assert run("find", ".local", "texmf", "-type", "f", cwd=home).stdout == ""
