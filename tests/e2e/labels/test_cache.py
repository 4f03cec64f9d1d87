"""Labels are set once, and the pictures drawn from them."""
import os
import re
import shutil
import signal
import subprocess
import time
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

from support import ODFMP, ROOT, assert_alike, graph, inked, odfmp, pixels, refusal, run, write


@pytest.fixture
def runs(tmp_path, monkeypatch):
    """Counts the runs of LaTeX since it was last called."""
    log, spy = tmp_path / "runs", tmp_path / "bin/latex"
    write(f'#!/bin/sh\necho >>"{log}"\nexec {shutil.which("latex")} "$@"\n', spy)
    spy.chmod(0o755)
    monkeypatch.setenv("PATH", f"{spy.parent}:{os.environ['PATH']}")

    def count():
        number = len(log.read_text()) if log.exists() else 0
        log.write_text("")
        return number
    return count


def entries():
    return sorted(Path(os.environ["XDG_CACHE_HOME"]).glob("odfmp/*"))


def titled(title, **more):
    return {**graph("x"), "axes": "none", "title": title, **more}


def drawn(name="plot.yaml", *flags, **options):
    return odfmp("-f", "svg", "-o", "-", *flags, name, **options).stdout


def outlines(name="plot.yaml", *flags, **options):
    """The SVG without what depends on how its title was spelled."""
    return re.sub(r"<title>.*|(id|href)=\S*", "", drawn(name, *flags, **options))


def plainly(title):
    return outlines(write(titled(title), "plainly/plot.yaml"), "--no-cache")


def test_known_labels_need_no_process_and_give_the_same_bytes(runs):
    sample = ROOT / "samples/damped.yaml"
    odfmp("-f", "svg,pdf,png", "-o", "fresh/", "--no-cache", sample)
    assert runs() == 1 and not entries()
    odfmp("-f", "svg,pdf,png", "-o", "cold/", sample)
    assert runs() == 1
    odfmp("-f", "svg,pdf,png", "-o", "warm/", sample)
    assert runs() == 0
    for name in os.listdir("fresh"):
        assert len({Path(folder, name).read_bytes() for folder in ("fresh", "cold", "warm")}) == 1
    drawn(sample, "--no-cache")
    assert runs() == 1


def test_the_cache_is_under_home_by_default(tmp_path, monkeypatch):
    monkeypatch.delenv("XDG_CACHE_HOME")
    monkeypatch.setenv("HOME", str(tmp_path / "home"))
    drawn(write(titled("a")))
    assert os.listdir(tmp_path / "home/.cache/odfmp")


@pytest.mark.parametrize("jobs", [1, 3])
def test_all_specs_of_a_call_share_a_run_unless_they_have_a_preamble(runs, jobs):
    titles = ["1", "a b", r"$\frac{\alpha}{2}$", r"\textcolor{cyan}{c}", r"\color{red}d",
              r"\textcolor{olive}{o}", r"\textcolor{magenta}{m}\color{yellow}y\color{black}b",
              "é €", r"$\mathbb{R}'$", "x\ny"]
    names = [write({**graph(f"{i}*x"), "title": title}, f"{i}/plot.yaml") for i, title in enumerate(titles)]
    names += [write(titled(title, preamble=r"\usepackage{mathptmx}"), f"{title}.yaml") for title in "ab"]
    odfmp("-f", "svg", "-j", jobs, *names)
    assert runs() == 3
    for name in names:
        assert Path(name).with_suffix(".svg").read_text() == drawn(name, "--no-cache")


def test_a_faulty_label_fails_only_its_own_spec(runs):
    names = [write(titled(r"\nosuch" if i == 3 else str(i)), f"{i}.yaml") for i in range(8)]
    message = odfmp("-f", "svg", *names, status=1).stderr
    assert re.findall(r"(\S+): error", message) == ["3.yaml:1:52"] and "Undefined control" in message
    assert len(list(Path().glob("*.svg"))) == 7 and runs() == 3


def test_one_preamble_means_other_files_in_other_folders(runs):
    for folder in "ab":
        write(rf"\newcommand\mine{{{folder}}}", f"{folder}/macros.tex")
        write(titled(r"\mine", preamble=r"\input{macros}"), f"{folder}/plot.yaml")
    odfmp("-f", "svg", "a/plot.yaml", "b/plot.yaml")
    assert runs() == 2
    seen = [outlines(f"{folder}/plot.yaml") for folder in "ab"]
    assert runs() == 0 and seen == [plainly("a"), plainly("b")]


@pytest.mark.parametrize("preamble, file, variables", [
    (r"\input{macros}", "figs/macros.tex", {}),
    (r"\input ../macros ", "macros.tex", {}),
    (r"\usepackage{house}", "styles/house.sty", {"TEXINPUTS": "styles:"}),
    (r"\usepackage{house}", "styles/deep/house.sty", {"TEXINPUTS": "./styles//:"}),
    (r"\usepackage{house}", "tree/tex/latex/house.sty", {"TEXMFHOME": "tree"})])
def test_a_change_in_what_the_preamble_reads_is_noticed(runs, preamble, file, variables):
    name, environment = write(titled(r"\mine", preamble=preamble), "figs/plot.yaml"), os.environ | variables
    for letter in "ab":
        write(rf"\newcommand\mine{{{letter}}}", file)
        os.utime(file, (1e9, 1e9))
        assert outlines(name, env=environment) == outlines(name, env=environment) == plainly(letter)
        assert runs() == 2


@pytest.mark.parametrize("file, variables", [
    ("ifthen.sty", {}), ("optional.tex", {}), ("styles/ifthen.sty", {"TEXINPUTS": "styles:"}),
    ("styles/new/optional.tex", {"TEXINPUTS": "styles//:"}),
    ("tree/tex/latex/ifthen.sty", {"TEXMFHOME": "tree"})])
def test_a_new_file_that_tex_would_find_first_is_noticed(file, variables):
    write(titled(r"\mine", preamble=r"\def\mine{a}\usepackage{ifthen}\InputIfFileExists{optional}{}{}"))
    assert outlines(env=os.environ | variables) == plainly("a")
    write(r"\def\mine{b}", file)
    assert outlines(env=os.environ | variables) == plainly("b")


def test_another_installation_is_noticed(runs):
    font = Path(write(b"", "fonts/cmr10.pfb"))
    shutil.copy(run("kpsewhich", "cmr10.pfb").stdout.strip(), font)
    environment = os.environ | {"T1FONTS": "fonts:"}
    roman = drawn(write(titled("a")), env=environment)
    shutil.copy(run("kpsewhich", "cmss10.pfb").stdout.strip(), font)
    assert roman != drawn(env=environment) and roman == drawn() and runs() == 3
    with open(shutil.which("latex"), "a") as program:
        program.write("# a new release\n")
    assert roman == drawn() and runs() == 1


def test_a_date_is_not_kept_beyond_its_day():
    write(titled(r"\today"))
    for epoch, date in (0, "January 1, 1970"), (86400, "January 2, 1970"):
        variables = {"SOURCE_DATE_EPOCH": str(epoch), "FORCE_SOURCE_DATE": "1"}
        assert outlines(env=os.environ | variables) == plainly(date)


@pytest.mark.parametrize("preamble, label", [
    (r"\newcounter{n}\newcommand\next{\stepcounter{n}\arabic{n}}", r"\next"),
    (r"\newcount\n", r"\global\advance\n1 \the\n")])
def test_labels_that_count_are_set_in_their_order(preamble, label):
    def spec(first, second):
        return {**titled(second, preamble=preamble), "marks": [{"text": first, "at": [0, 0]}]}
    odfmp("-f", "svg", write(spec(label, label)), write(spec("1", "2"), "typed.yaml"))
    assert_alike(pixels("plot.svg", 8), pixels("typed.svg", 8), 1)


def test_damaged_entries_are_set_again():
    wanted = drawn(write(graph("x")))
    damages = [lambda b: b"", lambda b: b[:len(b) // 2], lambda b: b[:-40] + b"\1" + b[-39:]]
    for turn in range(3):
        for i, entry in enumerate(entries()):
            entry.write_bytes(damages[(i + turn) % 3](entry.read_bytes()))
        assert drawn() == wanted


def test_runs_may_share_the_cache_at_once(runs):
    wanted = drawn(write(graph("x")), "--no-cache")
    command = [ODFMP, "-f", "svg", "-o", "-", "plot.yaml"]
    children = [subprocess.Popen(command, stdout=subprocess.PIPE, text=True) for _ in range(6)]
    assert {child.communicate()[0] for child in children} == {wanted}
    runs()
    assert drawn() == wanted and runs() == 0


def test_the_cache_keeps_its_size_and_spares_other_files(runs):
    folder = Path(os.environ["XDG_CACHE_HOME"], "odfmp")
    for name in ["notes", *(f"{i:016x}" for i in range(40))]:
        write(bytes(1 << 20), folder / name)
    drawn(write(titled("a")))
    assert sum(entry.stat().st_size for entry in entries()) < 32 << 20 and (folder / "notes").exists()
    drawn()
    assert runs() == 1


def on_small_disk(folder, options, *arguments):
    """Runs odfmp with a file system of its own on the folder."""
    if run("unshare", "-rm", "mount", "-t", "tmpfs", "none", folder, status=None).returncode:
        pytest.skip("this system lets no user mount a file system")
    return run("unshare", "-rm", "sh", "-c", f'mount -t tmpfs -o {options} none "$0" && exec "$@"',
               folder, ODFMP, "-f", "svg", "-o", "-", *arguments, status=None)


@pytest.mark.parametrize("options", ["ro", "size=8k"])
def test_a_cache_that_cannot_be_written_is_no_error(options):
    os.mkdir(os.environ["XDG_CACHE_HOME"])
    done = on_small_disk(os.environ["XDG_CACHE_HOME"], options, write(graph("x")))
    assert (done.returncode, done.stderr, done.stdout) == (0, "", drawn())


@pytest.mark.parametrize("more", [{}, {"template": "own.mp"}])
def test_a_full_temporary_folder_is_an_error_that_says_so(more):
    shutil.copy(ROOT / "mp-templates/default.mp", "own.mp")
    wanted, outcomes = drawn(write({**graph("sin(x)"), "title": "A title", **more})), set()
    for size in 4, 12, 24, 36, 48, 64, 80, 100, 400:
        done = on_small_disk(os.environ["TMPDIR"], f"size={size}k", "--no-cache", "plot.yaml")
        assert done.stdout == wanted if done.returncode == 0 else re.search("folder .* is full", done.stderr)
        outcomes.add(done.returncode)
    assert outcomes == {0, 1}


def test_tex_finds_the_users_files_in_folders_of_any_name(tmp_path, monkeypatch):
    write(r"\newcommand\one{a}", "a: b, {c} $d/styles/house.sty")
    monkeypatch.chdir("a: b, {c} $d")
    write(r"\newcommand\two{b}", "macros.tex")
    write(r"\newcommand\three{c}", "x;y~%/near.tex")
    name = write(titled(r"\one\two\three", preamble=r"\usepackage{house}\input{../macros}\input{near}"),
                 "x;y~%/plot.yaml")
    (tmp_path / "out").mkdir()
    (tmp_path / "my tmp").mkdir()
    variables = {"TEXINPUTS": "styles:", "TEXMF_OUTPUT_DIRECTORY": str(tmp_path / "out"),
                 "TMPDIR": "../../my tmp"}
    assert outlines(name, env=os.environ | variables) == plainly("abc")
    assert sorted(os.listdir("x;y~%")) == ["near.tex", "plot.yaml"] and not os.listdir(tmp_path / "out")


def test_a_slanted_font_keeps_its_slant():
    odfmp("-f", "svg,pdf,png", write(titled(r"\textsl{l}", font_size="90pt", preamble=r"\usepackage{times}",
                                            curves=[{"y": 1, "color": "white"}])))
    for name in "plot.svg", "plot.pdf", "plot.png":
        ink = 1 - inked(pixels(name, 4)).min(2)
        rows = np.arange(len(ink) // 4, 3 * len(ink) // 4)
        middles = ink[rows] @ np.arange(ink.shape[1]) / ink[rows].sum(1)
        assert np.polyfit(rows, middles, 1)[0] == pytest.approx(-0.167, abs=0.005)  # from the font map


@pytest.mark.parametrize("label", [r"\rotatebox{30}{a}", r"\scalebox{2}{a}", r"\tikz\draw (0,0) -- (1,1);"])
def test_what_mpost_cannot_follow_is_an_error_at_its_label(label):
    spec = f"curves: [x]\nxaxis: {{label: fine}}\npreamble: \\usepackage{{tikz}}\ntitle: '{label}'"
    assert re.findall(r":(\d+):\d+: error: .* PostScript", refusal(spec, "-f", "svg")) == ["4"]


def test_a_link_is_no_drawing():
    odfmp("--strict", "-f", "svg", write(titled(r"\url{a.b}", preamble=r"\usepackage{hyperref}")))


def test_a_colour_ends_with_its_label():
    odfmp("-f", "mp,png", write({**graph("x"), "xaxis": {"label": r"\color{red}a"}, "title": "b"}))
    run("mpost", "plot.mp")
    for name in "plot.svg", "plot.png":
        image = pixels(name, 4)
        assert np.argwhere(image[..., 0] - image[..., 1] > 0.5)[:, 0].min() > 0.9 * len(image)


def test_a_label_has_its_own_colours():
    odfmp("--strict", "-f", "mp,png", write(titled(r"\textcolor{cyan}{\rule{2cm}{1cm}}")))
    run("mpost", "plot.mp")
    for name in "plot.svg", "plot.png":
        assert (pixels(name) == [0, 1, 1]).all(2).sum() > 5000


def test_a_png_says_its_size_and_a_tall_one_has_no_seams():
    odfmp("-f", "svg,png", write({**graph("x"), "size": [20, 60]}))
    assert np.allclose(Image.open("plot.png").info["dpi"], 288, atol=0.05)
    own, other = pixels("plot.png"), pixels("plot.svg", 4)
    assert own.shape == other.shape and np.abs(own - other).max() < 0.5


def test_an_ordinary_template_gives_every_picture():
    write("""beginfig(1); drawarrow (-10.5,3)--(80,40.7); drawdot (50,5) withpen pencircle scaled 6;
filldraw unitsquare scaled 9 withpen pencircle scaled 3 withcolor red; label(btex $x$ etex, (9,30));
endfig; end.""", "own.mp")
    odfmp("--strict", "-f", "svg,pdf,png", write({**graph("x"), "template": "own.mp"}))
    run("mpost", write('outputformat := "png"; hppp := 0.25; vppp := 0.25; input own', "raster.mp"))
    image = Image.open("raster.1")
    Image.alpha_composite(Image.new("RGBA", image.size, "white"), image).save("truth.png")
    for name in "plot.svg", "plot.pdf", "plot.png":
        assert_alike(pixels(name, 4), pixels("truth.png"), 1.5)


def test_the_manuals_template_gives_every_picture():
    write(re.search(r"```mp\n(.*?)```", (ROOT / "docs/templates.md").read_text(), re.S)[1], "own.mp")
    odfmp("--strict", "-f", "svg,pdf,png", write({**graph("sin(x)", color="black"), "template": "own.mp"}),
          write({**graph("sin(x)", color="black"), "axes": "none"}, "usual.yaml"))
    for name in "plot.svg", "plot.pdf", "plot.png":
        assert_alike(pixels(name, 4), pixels("usual.png"), 1.5)


def test_a_preamble_that_ends_early_is_refused_for_pictures_too():
    assert "end the preamble early" in refusal(titled("a", preamble="etex"), "-f", "svg")


def blue_and_black(name):
    image = pixels(name, 4)
    return np.argwhere(image[..., 2] - image[..., 0] > 0.3), np.argwhere(image.max(2) < 0.3)


@pytest.mark.parametrize("preamble, label", [
    (r"\newcommand\x{a rather long entry of a legend, behind a macro}", r"\x"),
    (r"\AtBeginDocument{\Huge}", "an entry, large")])
def test_a_legend_keeps_off_the_curve_by_its_true_size(preamble, label):
    odfmp("-f", "png", write({"axes": "none", "preamble": preamble,
                              "curves": [{"y": "exp(-x^2)", "domain": [-6, 6], "label": label}]}))
    curve, text = blue_and_black("plot.png")
    assert not ((curve > text.min(0)) & (curve < text.max(0))).all(1).any()


def test_tick_labels_in_a_large_font_stand_apart():
    odfmp("-f", "png", write({**graph("x", [1000, 9000]), "preamble": r"\AtBeginDocument{\Huge}"}))
    row = inked(pixels("plot.png"))[-50:].min((0, 2)) < 0.7
    gaps = np.diff(np.nonzero(row)[0])
    digits = (gaps > 1).sum() + 1
    assert digits % 4 == 0 and (gaps > 20).sum() + 1 == digits // 4 > 1


def test_a_signal_during_a_shared_run_leaves_nothing_behind(runs):
    names = [write(titled(rf"\def\x{{\x}}\x {i}"), f"{i}.yaml") for i in range(4)]
    child = subprocess.Popen([ODFMP, "-f", "svg", "-j", "2", "--time-limit", "600", *names])
    while not list(Path(os.environ["TMPDIR"]).glob("*/odfmp-labels.log")):
        assert child.poll() is None
        time.sleep(0.05)
    child.terminate()
    assert child.wait() == -signal.SIGTERM
    assert runs() == 1 and sorted(os.listdir()) == names and not os.listdir(os.environ["TMPDIR"])


@pytest.mark.parametrize("program, cause", [("latex", "labels need LaTeX"), ("mpost", "mpost")])
def test_a_program_that_fails_at_once_is_named(program, cause, tmp_path, monkeypatch):
    write("#!/bin/sh\nexit 1\n", tmp_path / "bin" / program)
    (tmp_path / "bin" / program).chmod(0o755)
    monkeypatch.setenv("PATH", f"{tmp_path / 'bin'}:{os.environ['PATH']}")
    message = refusal(titled("a"), "-f", "svg")
    assert cause in message and "longer than the limit" not in message
