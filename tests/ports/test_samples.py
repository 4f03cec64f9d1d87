"""Every port draws the samples as Debian's build does."""
import os
from pathlib import Path

import pytest

from support import ODFMP, SAMPLES, assert_alike, pixels, run

BUILD = Path(os.environ["BUILD"])
PROGRAMS = {"debian": [BUILD / "odfmp"], "windows": [ODFMP], "musl": [BUILD / "ports/musl/odfmp"],
            "aarch64": ["qemu-aarch64", BUILD / "ports/aarch64/odfmp"]}


def drawn(system, formats):
    run(*PROGRAMS[system], "--time-limit", 600, "-f", formats, "-o", f"{system}/", *SAMPLES)
    files = {path.name: path.read_bytes() for path in Path(system).iterdir()}
    assert len(files) == len(SAMPLES) * len(formats.split(","))
    return files


def differing(ours, theirs):
    return sorted(name for name in ours if ours[name] != theirs[name])


@pytest.mark.parametrize("system, formats", [("windows", "mp,tex"), ("windows", "svg,pdf,png"),
                                             ("aarch64", "mp,tex")])
def test_every_byte_is_the_same(system, formats):
    assert differing(drawn(system, formats), drawn("debian", formats)) == []


def test_musl_differs_from_glibc_rarely_and_invisibly():
    """Their sines may differ in the last bit, which can lead the fit to other control points."""
    musl, debian = (drawn(system, "mp,tex,svg") for system in ("musl", "debian"))
    names = {Path(name).stem for name in differing(musl, debian)}
    assert len(names) <= len(SAMPLES) / 10, names
    for name in names:
        assert_alike(pixels(f"musl/{name}.svg"), pixels(f"debian/{name}.svg"))
