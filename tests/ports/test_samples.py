"""Every port draws the samples as Debian's build does."""
import os
from pathlib import Path

import pytest

from support import ODFMP, SAMPLES, run

BUILD = Path(os.environ["BUILD"])
PROGRAMS = {"debian": [BUILD / "odfmp"], "windows": [ODFMP], "musl": [BUILD / "ports/musl/odfmp"],
            "aarch64": ["qemu-aarch64", BUILD / "ports/aarch64/odfmp"]}


def drawn(system, formats):
    run(*PROGRAMS[system], "--time-limit", 600, "-f", formats, "-o", f"{system}/", *SAMPLES)
    files = {path.name: path.read_bytes() for path in Path(system).iterdir()}
    assert len(files) == len(SAMPLES) * len(formats.split(","))
    return files


@pytest.mark.parametrize("system, formats", [
    ("windows", "mp,tex"), ("windows", "svg,pdf,png"), ("musl", "mp,tex"), ("musl", "svg,pdf"),
    ("aarch64", "mp,tex")])
def test_every_byte_is_the_same(system, formats):
    ours, theirs = drawn(system, formats), drawn("debian", formats)
    assert sorted(name for name in ours if ours[name] != theirs[name]) == []
