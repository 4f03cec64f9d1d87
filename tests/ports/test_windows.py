"""What is particular to Windows, under wine."""
import contextlib
import json
import os
import shutil
import signal
import subprocess
import time
from pathlib import Path

import pytest

from support import ODFMP, odfmp, refusal, run, text_of, write

DRIVE_C = Path(os.environ["WINEPREFIX"]) / "drive_c"
UNPACKED = Path(os.environ["UNPACKED"])
DEBIAN = Path(os.environ["BUILD"]) / "odfmp"
SPEC = "curves: [sin(x)/x]\n"
ENDLESS = SPEC + r"title: '\def\again{\again}\again'"


@pytest.fixture
def on_c(tmp_path):
    """A folder on another drive than the current one: for the test, and for odfmp."""
    name = f"Zoë's files, 表 {os.getpid()} {tmp_path.name}"
    (DRIVE_C / name).mkdir()
    return DRIVE_C / name, f"C:\\{name}"


def wait_for(condition):
    end = time.monotonic() + 120
    while not (found := condition()):
        assert time.monotonic() < end, "it never happened"
        time.sleep(0.05)
    return found


@contextlib.contextmanager
def started(*arguments):
    with subprocess.Popen([ODFMP, *arguments], stdin=subprocess.DEVNULL) as process:
        try:
            yield process
        finally:
            process.kill()


def tex_runs():
    """The folders that TeX writes to, of its runs for this test."""
    folders = []
    for process in Path("/proc").glob("[0-9]*"):
        with contextlib.suppress(OSError):
            words = (process / "cmdline").read_text().split("\0")
            if words[0] == "latex" and (process / "cwd").resolve() == Path.cwd():
                folders += [Path(word.partition("=")[2]) for word in words if word.startswith("-output-dir")]
    return folders


def test_the_program_needs_only_what_windows_has():
    listing = run("x86_64-w64-mingw32-objdump", "-p", UNPACKED / "odfmp.exe").stdout.lower()
    needed = {line.split()[-1] for line in listing.splitlines() if "dll name" in line}
    assert needed == {"advapi32.dll", "kernel32.dll", "msvcrt.dll"}


def test_drives_backslashes_and_accents(on_c):
    folder, name = on_c
    write("1,2\n2,5\n", folder / "Meßwerte/α.csv")
    write("curves: [{data: Meßwerte\\α.csv}]", folder / "é.yaml")
    odfmp("-o", f"{name}\\neu\\größe\\", f"{name}\\é.yaml")
    run(DEBIAN, folder / "é.yaml")
    for output in ("é.tex", "é.mp"):
        assert (folder / "neu/größe" / output).read_bytes() == (folder / output).read_bytes()


def test_a_table_on_another_drive_keeps_its_drive(on_c):
    folder, name = on_c
    write("1,2\n2,5\n", folder / "t.csv")
    odfmp(write({"curves": [{"data": f"{name}\\t.csv"}]}, "figs/plot.yaml"))
    assert Path("figs/plot.tex").read_text().splitlines()[0].endswith(f" C:/{folder.name}/t.csv")


def test_a_path_may_pass_260_characters():
    deep = "/".join(["a-long-name" * 5] * 6)
    odfmp("-o", f"{deep}/out/", write(SPEC, f"{deep}/plot.yaml"))
    assert Path(deep, "out/plot.tex").exists()


def test_wildcards_name_specs_and_nothing_else():
    for name in ("a.yaml", "b.yaml", "long.yaml", "title=xy"):
        write(SPEC, f"figs/{name}")
    odfmp("-f", "tex", "-D", "title=x*", "?.yaml", cwd="figs")
    assert sorted(path.name for path in Path("figs").glob("*.tex")) == ["a.tex", "b.tex"]
    assert "xy" not in Path("figs/a.tex").read_text().splitlines()[0]
    odfmp("figs\\*.yaml")
    assert len(list(Path("figs").glob("*.mp"))) == 3
    assert "figs/*.yml: No such file" in odfmp("figs\\*.yml", status=1).stderr


def test_streams_and_line_ends_change_no_byte():
    def piped(program, spec, format):
        return subprocess.run([program, "-f", format, "-"], input=spec.encode(), capture_output=True).stdout
    spec = "title: Größe\n" + SPEC
    assert piped(ODFMP, spec.replace("\n", "\r\n"), "mp") == piped(DEBIAN, spec, "mp") != b""
    assert piped(ODFMP, spec, "pdf") == piped(DEBIAN, spec, "pdf") != b""


def test_a_device_is_written_in_place():
    odfmp("-f", "tex", "-o", "NUL", write(SPEC))
    assert os.listdir() == ["plot.yaml"]


def test_an_input_is_not_overwritten_under_another_case():
    write("1,2\n2,5\n", "t.json")
    odfmp("-o", "T.JSON", write("curves: [{data: t.json}]"), status=1)
    assert Path("t.json").read_text() == "1,2\n2,5\n"


@pytest.mark.parametrize("encoding, word", [
    ("windows-1252", "Größe"), ("latin2", "Łódź"), ("ISO-8859-7", "αβ"), ("shift_jis", "日本語"), ("gbk", "温度"),
    ("koi8-r", "вес"), ("cp850", "Größe"), ("UTF-16BE", "𝑥é"), ("UTF-16LE", "𝑥é"), ("UTF-32LE", "𝑥é")])
def test_encodings(encoding, word):
    write(f"t,u,{word}\n1,0,2\n2,0,5\n".encode(encoding), "t.csv")
    spec = write({"yaxis": {"label": "y"}, "curves": [{"data": "t.csv", "encoding": encoding, "y": word}]})
    assert json.loads(odfmp("-f", "json", "-o", "-", spec).stdout) == \
        json.loads(run(DEBIAN, "-f", "json", "-o", "-", spec).stdout)


def test_the_cache_is_in_local_app_data(monkeypatch):
    monkeypatch.delenv("XDG_CACHE_HOME")
    odfmp("-o", "first.svg", write(SPEC))
    assert any(path.is_file() for path in DRIVE_C.glob("users/*/AppData/Local/odfmp/**/*"))
    monkeypatch.setenv("WINEPATH", "")
    assert "not on the PATH" in odfmp("--no-cache", "-o", "second.svg", "plot.yaml", status=1).stderr
    odfmp("-o", "second.svg", "plot.yaml")
    assert Path("first.svg").read_bytes() == Path("second.svg").read_bytes()


def test_labels_follow_a_file_of_macros_on_another_drive(on_c):
    folder, name = on_c
    write(SPEC + "preamble: \\input{macros}\ntitle: \\word", folder / "plot.yaml")
    for word in ("first", "second"):
        write(f"\\def\\word{{{word}}}", folder / "macros.tex")
        odfmp("-o", "plot.pdf", f"{name}\\plot.yaml")
        run(DEBIAN, "--no-cache", "-o", "debian.pdf", folder / "plot.yaml")
        assert Path("plot.pdf").read_bytes() == Path("debian.pdf").read_bytes()


def test_a_template_goes_through_mpost():
    shutil.copytree(UNPACKED / "templates", "own")
    with open("own/default.mp", "a") as template:
        template.write("% mine\n")
    for program, name in ((ODFMP, "windows.svg"), (DEBIAN, "debian.svg")):
        run(program, "--templates", "own", "-o", name, write(SPEC))
    assert Path("windows.svg").read_bytes() == Path("debian.svg").read_bytes()


def test_a_faulty_label_is_explained_as_on_debian():
    write(SPEC + "title: $\\nonsense$")
    assert odfmp("-f", "svg", "plot.yaml", status=1).stderr == \
        run(DEBIAN, "-f", "svg", "plot.yaml", status=1).stderr


def test_the_time_limit_stops_lua_and_tex():
    assert "limit" in refusal("curves: ['(function() while true do end end)()']", "--time-limit", "0.5")
    assert "longer than the limit" in odfmp("-f", "svg", "--time-limit", 2, write(ENDLESS), status=1).stderr
    wait_for(lambda: not tex_runs())


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGKILL])
def test_tex_ends_with_odfmp_and_ctrl_c_leaves_nothing(number):
    with started("-f", "svg", "--time-limit", "600", write(ENDLESS + "\npreamble: \\relax")) as process:
        folder = wait_for(tex_runs)[0]
        process.send_signal(number)
        assert process.wait(120) != 0
    wait_for(lambda: not tex_runs())
    assert os.listdir() == ["plot.yaml"]
    assert number == signal.SIGKILL or not folder.exists()


def test_watch_follows_a_table_until_ctrl_c():
    write("1,2\n2,5\n", "t.csv")
    with started("--watch", write("curves: [{data: t.csv}]")) as process:
        wait_for(Path("plot.tex").exists)
        before = Path("plot.tex").read_bytes()
        os.replace(write("1,2\n2,7\n", "saved"), "t.csv")
        wait_for(lambda: Path("plot.tex").read_bytes() != before)
        process.send_signal(signal.SIGINT)
        assert process.wait(120) != 0


# Has pdflatex pass for that of Windows, which turns each ' of a command into " and gives it to cmd.
AS_ON_WINDOWS = r"""\ExplSyntaxOn
\cs_set:Npn \sys_if_platform_windows:TF #1#2 {#1} \cs_set:Npn \sys_if_platform_windows:T #1 {#1}
\cs_set:Npn \sys_if_platform_windows:F #1 { } \cs_set:Npn \sys_if_platform_windows_p: { \c_true_bool }
\cs_new_eq:NN \unix_open:Nn \ior_shell_open:Nn \iow_new:N \g_line_iow
\cs_set_protected:Npn \ior_shell_open:Nn #1#2
  {
    \iow_open:Nn \g_line_iow { command.txt } \iow_now:Nn \g_line_iow {#2} \iow_close:N \g_line_iow
    \unix_open:Nn #1 { sh~cmd.sh }
  }
\ExplSyntaxOff"""


def typeset_as_on_windows(body, *flags):
    write(r'''LINE=$(tr "'" '"' <command.txt) wine shell.exe | tr -d '\r' ''', "cmd.sh")
    write(f"\\documentclass{{article}}{AS_ON_WINDOWS}\\usepackage{{odfmp}}\n"
          f"\\begin{{document}}\n{body}\n\\end{{document}}\n", "doc.tex")
    environment = {**os.environ, "TEXMFHOME": str(UNPACKED / "texmf"), "max_print_line": "1000"}
    run("pdflatex", "-interaction=nonstopmode", *flags, "doc.tex", env=environment)
    return Path("doc.log").read_text(errors="replace")


def test_the_package_runs_odfmp_through_cmd():
    write(SPEC + "title: Outer", "my figs/a (1) & é.yaml")
    log = typeset_as_on_windows("\\odfmp[width=8cm]{my figs/a (1) \\string& é}\n"
                                f"\\begin{{odfmpspec}}\n{SPEC}title: Inner\n\\end{{odfmpspec}}",
                                "-shell-escape")
    assert "Outer" in text_of() and "Inner" in text_of() and "odfmp Warning" not in log


def test_the_package_advises_a_command_that_cmd_takes():
    write(SPEC, "my figs/plot.yaml")
    log = typeset_as_on_windows("\\odfmp{my figs/plot}", "-no-shell-escape")
    line = next(line for line in log.splitlines() if "--font-size" in line)
    run("wine", "shell.exe", env={**os.environ, "LINE": line[line.index("odfmp --"):]})
    assert "odfmp Warning" not in typeset_as_on_windows("\\odfmp{my figs/plot}", "-no-shell-escape")


def test_a_quote_that_a_backslash_has_kept_open_gets_its_cause():
    assert "end a quoted folder with /" in odfmp("-o", 'out dir" plot.yaml', status=2).stderr
