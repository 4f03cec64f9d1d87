"""Options, files and processes."""
import contextlib
import os
import pty
import re
import resource
import signal
import subprocess
import time
from pathlib import Path

import pytest

from support import ODFMP, ROOT, SAMPLES, figure, graph, odfmp, refusal, run, write

ENDLESS_LABEL = {**graph("x"), "title": r"\def\x{\x}\x"}


def names(folder="."):
    return sorted(str(path.relative_to(folder)) for path in Path(folder).rglob("*") if path.is_file())


def wait_for(condition):
    for _ in range(3000):
        if condition():
            return
        time.sleep(0.02)
    pytest.fail("it never happened")


@contextlib.contextmanager
def started(*arguments, **options):
    with subprocess.Popen([ODFMP, *arguments], **options) as process:
        try:
            yield process
        finally:
            process.kill()


def test_the_default_is_two_files_beside_the_spec_and_silence():
    done = odfmp(write(graph("x"), "figs/plot.yaml"))
    assert done.stdout + done.stderr == ""
    assert names() == ["figs/plot.mp", "figs/plot.tex", "figs/plot.yaml"]


@pytest.mark.parametrize("arguments, written", [
    (["-o", "a.json"], ["a.json"]), (["-o", "new/deep/"], ["new/deep/plot.mp", "new/deep/plot.tex"]),
    (["-f", "tikz,poly"], ["plot.poly", "plot.tikz"]), (["-f", "tikz", "-o", "a.txt"], ["a.txt"]),
    (["--check"], []), (["-o", "-"], [])])
def test_outputs(arguments, written):
    odfmp(*arguments, write(graph("x")))
    assert names() == sorted(written + ["plot.yaml"])


def test_standard_input_and_tikz_in_cm():
    done = odfmp("-f", "tikz", "-", input="{curves: [x], size: [4, 2], yaxis: {range: tight}}")
    numbers = re.fullmatch(r"\\draw \(0,0\) -- \((.*),(.*)\);", done.stdout.splitlines()[-1]).groups()
    assert list(map(float, numbers)) == pytest.approx([4, 2], abs=1e-4)


@pytest.mark.parametrize("arguments", [
    [], ["--stat5", "a.yaml"], ["-f", "eps", "a.yaml"], ["-j", "0", "a.yaml"], ["-D", "k", "a.yaml"],
    ["-o", "x.mp", "a.yaml", "b.yaml"], ["-o", "x.mp", "-f", "json", "a.yaml"], ["a.yaml", "-o"],
    ["-o", "out/", "a/p.yaml", "b/p.yaml"], ["--time-limit", "soon", "a.yaml"]])
def test_wrong_usage(arguments):
    assert odfmp(*arguments, status=2).stderr.startswith("odfmp: error: ")


def test_overrides_width_and_stats():
    spec = {**graph("m*x", [0, 1], "tight"), "define": {"k": 1, "m": "2*k"}}
    result = figure(spec, "-D", "k=1+2", "--width", "100bp")
    assert result["yaxis"]["range"] == [0, 6] and result["size"] == [100, 60]
    assert "overrides nothing" in odfmp("-D", "z=1", "plot.yaml").stderr
    assert re.search(r"curve1 +1 +1 +0\.00\d+pt +\d+ +\d+ +[\d.]+ms +intervals",
                     odfmp("--stats", "plot.yaml").stdout)


def test_strict_and_quiet():
    assert "[--strict]" in refusal(graph("x^(1/3)"), "--strict")
    assert odfmp("-q", "plot.yaml").stderr == ""


def test_files_change_only_with_their_content_and_never_after_an_error():
    odfmp(write(graph("x")))
    Path("plot.mp").chmod(0o640)
    before = os.stat("plot.mp")
    odfmp("plot.yaml")
    odfmp(write(graph("x +")), status=1)
    assert os.stat("plot.mp").st_ctime_ns == before.st_ctime_ns
    odfmp(write(graph("-x")))
    after = os.stat("plot.mp")
    assert after.st_ino != before.st_ino and after.st_mode == before.st_mode


def test_someones_own_files_are_left_alone():
    write("mine", "plot.tex")
    assert "warning: plot.tex was not written by odfmp" in odfmp(write(graph("x"))).stderr
    odfmp("-f", "tex", "plot.yaml", status=1)
    write("mine", "plot.mp")
    odfmp("plot.yaml", status=1)
    assert Path("plot.tex").read_text() == Path("plot.mp").read_text() == "mine"
    odfmp("--force", "plot.yaml")
    assert Path("plot.tex").read_text().startswith("% Written by odfmp")


def test_an_output_never_overwrites_an_input():
    write("% mine", "plot.mp")
    write("0 0\n1 1\n", "table.txt")
    os.symlink("table.txt", "link.json")
    spec = {"curves": [{"data": "table.txt"}], "template": "plot.mp"}
    for arguments in ([], ["-o", "link.json"], ["-f", "json", "-o", "plot.yaml"]):
        assert "is an input" in refusal(spec, "--force", *arguments)


@pytest.mark.parametrize("name", ["my plot", "50%", "a;b", ".hidden", "-x", "plain", "mpost"])
def test_names_that_mpost_cannot_handle(name):
    assert re.search("warning: .*mpost", odfmp("--", write(graph("x"), name + ".yaml")).stderr)


def test_a_full_disk_leaves_the_old_files_whole():
    odfmp("-f", "mp,json", write(graph("x")))
    old = Path("plot.mp").read_text(), Path("plot.json").read_text()
    size = len(odfmp("-o", "-", write(graph("sin(20*x)"))).stdout)  # room for the .mp alone
    message = refusal(graph("sin(20*x)"), "-f", "mp,json",
                      preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (size, size)))
    assert "cannot write" in message and "plot.json" in message
    assert (Path("plot.mp").read_text(), Path("plot.json").read_text()) == old
    assert "No space left" in refusal(graph("x"), "-f", "mp", "-o", "/dev/full")


def test_a_read_only_folder():
    write(graph("x"), "figs/plot.yaml")
    Path("figs").chmod(0o555)
    powerless = ["setpriv", "--bounding-set=-dac_override"] if os.geteuid() == 0 else []
    assert "Permission denied" in run(*powerless, ODFMP, "figs/plot.yaml", status=1).stderr
    assert names() == ["figs/plot.yaml"]


def test_a_closed_pipe():
    reader, writer = os.pipe()
    os.close(reader)
    with started("-o", "-", write(graph("x")), stdout=writer, stderr=subprocess.PIPE) as process:
        assert b"Broken pipe" in process.communicate()[1] and process.returncode == 1
    os.close(writer)


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_leaves_no_litter_and_no_process(number):
    old = odfmp("-f", "svg", "-o", "-", write(graph("x"))).stdout
    write(old, "plot.svg")
    temporary = os.environ["TMPDIR"]
    with started("-f", "svg", write(ENDLESS_LABEL),
                 preexec_fn=lambda: signal.signal(number, signal.SIG_DFL)) as process:
        wait_for(lambda: any(name.endswith(".tex") for name in names(temporary)))
        process.send_signal(number)
        assert process.wait() == -number
    assert not os.listdir(temporary) and names() == ["plot.svg", "plot.yaml"]
    assert Path("plot.svg").read_text() == old
    wait_for(lambda: not any(temporary in os.path.realpath(link) for link in working_folders()))


def test_tex_ends_when_odfmp_is_killed():
    temporary = os.environ["TMPDIR"]
    with started("--time-limit", "600", "-f", "svg", write(ENDLESS_LABEL)):
        wait_for(lambda: any(name.endswith(".log") for name in names(temporary)))
    wait_for(lambda: not any(temporary in os.path.realpath(link) for link in working_folders()))


def test_a_limit_on_the_size_of_files_is_named():
    assert "File too large" in refusal({**graph("x"), "title": "a"}, "-f", "svg", preexec_fn=lambda:
                                       resource.setrlimit(resource.RLIMIT_FSIZE, (2000, 2000)))


def working_folders():
    for process in Path("/proc").glob("[0-9]*"):
        with contextlib.suppress(OSError):
            yield os.readlink(process / "cwd")


def test_runs_at_once_leave_one_whole_file():
    write({**graph("sin(k*x)"), "define": {"k": 1}})
    commands = [[ODFMP, "-D", f"k={k}", "plot.yaml"] for k in range(1, 9)]
    assert all(process.wait() == 0 for process in [subprocess.Popen(c) for c in commands])
    assert Path("plot.mp").read_text() in [run(*c, "-o", "-").stdout for c in commands]
    assert names() == ["plot.mp", "plot.tex", "plot.yaml"]


def test_parallel_runs_give_the_same_bytes_and_messages():
    specs = [*SAMPLES[:6], write("curves: [2x]", "a.yaml"), *SAMPLES[6:], write("curves: 3y", "b.yaml")]
    serial, parallel = (odfmp("-j", jobs, "-o", f"out{jobs}/", *specs, status=1) for jobs in (1, 8))
    assert serial.stderr == parallel.stderr and serial.stderr.count("error:") == 2
    assert len(names("out8")) == 2 * len(SAMPLES)
    assert all(Path("out1", n).read_bytes() == Path("out8", n).read_bytes() for n in names("out1"))


def test_a_terminal_gets_a_progress_line():
    write({**graph("x"), "lua": "while true do end"})
    master, terminal = pty.openpty()
    with started("--time-limit", "1.5", "plot.yaml", stderr=terminal) as process:
        process.wait()
    assert b"0 of 1 built" in os.read(master, 65536)


def test_watch_survives_errors_and_saving_by_rename():
    def save(text, name):
        os.replace(write(text, "saving"), name)

    def shows(word):
        return lambda: Path("plot.mp").exists() and word in Path("plot.mp").read_text()

    write("t,first\n0,0\n1,1\n", "table.csv")
    write("curves: [{data: table.csv}]")
    with open("../said", "w") as said, started("--watch", "plot.yaml", stderr=said):
        wait_for(shows("first"))
        save("curves: [{data: table.csv", "plot.yaml")
        wait_for(lambda: "failed" in Path("../said").read_text())
        save("{curves: [{data: table.csv}], title: second}", "plot.yaml")
        wait_for(shows("second"))
        save("t,third\n0,0\n1,1\n", "table.csv")
        wait_for(shows("third"))


@pytest.mark.parametrize("broken", [r"\def\M{\oops}", None])
def test_watch_notices_when_a_file_that_tex_failed_on_is_mended(broken):
    if broken:
        write(broken, "macros.tex")
    write({**graph("x"), "preamble": r"\input{macros}", "title": r"\M"})
    with open("../said", "w") as said, started("--watch", "-f", "svg", "plot.yaml", stderr=said):
        wait_for(lambda: "failed" in Path("../said").read_text())
        write(r"\def\M{b}", "macros.tex")
        wait_for(Path("plot.svg").exists)


def test_the_depfile_lists_data_includes_and_templates():
    write("0 0\n1 1\n", "figs/my data.txt")
    write("k = 1", "figs/k.lua")
    write("% own", "figs/own.mp")
    odfmp("--depfile", write({"curves": [{"data": "my data.txt"}], "include": ["k.lua"],
                              "template": "own.mp"}, "figs/plot.yaml"))
    assert Path("figs/plot.d").read_text().splitlines()[0] == (
        r"figs/plot.mp figs/plot.tex: figs/plot.yaml figs/k.lua figs/my\ data.txt figs/own.mp")


def test_templates():
    write('%@ for _, curve in ipairs(curves) do\n@{curve.name}: @{#curve.paths} @{"}"} "@{size[1]}"\n'
          "%@ end\n", "styles/default.mp")
    write("@{title}!", "styles/loud.tex")
    spec = {"curves": ["tan"], "size": ["100bp", 2], "title": "a_b", "template": "loud"}
    odfmp("--templates", "styles", write(spec))
    assert Path("plot.mp").read_text().splitlines()[1:] == ['tan: 5 } "100"']
    assert Path("plot.tex").read_text().splitlines()[1:] == [r"a\_b!"]
    write("fine\n@{no.such}\n", "styles/loud.tex")
    assert "styles/loud.tex:2: error" in refusal(spec, "--templates", "styles")
    assert 'no template "loud"' in refusal(spec)


def test_a_copy_of_the_built_in_templates_gives_the_same():
    for name in ("mp-templates/default.mp", "tex/default.tex"):
        write((ROOT / name).read_text(), f"styles/{Path(name).name}")
    odfmp("-o", "a/", *SAMPLES)
    odfmp("-o", "b/", "--templates", "styles", *SAMPLES)
    assert all(Path("a", n).read_bytes() == Path("b", n).read_bytes() for n in names("a"))


def test_the_manuals_and_the_completion_know_every_option():
    options = set(re.findall(r"--[a-z-]+", odfmp("--help").stdout))
    page = run("man", "--warnings", "-l", ROOT / "docs/odfmp.1", env={**os.environ, "LC_ALL": "C"})
    assert page.stderr == ""
    script = (f'source "{ROOT}/src/cli/odfmp.bash"; COMP_WORDS=(odfmp --); COMP_CWORD=1;'
              f'_odfmp "{ODFMP}"; echo "${{COMPREPLY[@]}}"')
    for text in (page.stdout, (ROOT / "docs/command.md").read_text(), run("bash", "-c", script).stdout):
        assert options <= set(re.findall(r"--[a-z-]+", text))
    assert re.fullmatch(r"odfmp \d+\.\d+\.\d+\n", odfmp("--version").stdout)
