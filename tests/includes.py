"""Fails on an include that runs against the flow of src/, or that closes a circle of modules.

usage: includes.py FOLDER
"""
import graphlib
import re
import sys
from collections.abc import Iterator
from pathlib import Path

# Each room, and the rooms that it may include besides base and math. docs/method.md gives the reasons.
INK = "spec script solve ode regression trace window plane fit scene label plot"
ROOMS = {
    "base": "",
    "math": "",
    "os": "",
    "special": "",
    "table": "",
    "spec": "",
    "trace": "",
    "fit": "",
    "window": "trace",
    "solve": "trace",
    "quadrature": "",
    "ode": "",
    "regression": "",
    "plane": "trace window",
    "script": "special solve quadrature",
    "scene": "picture spec",
    "label": "spec",
    "picture": "spec label",
    "typeset": "os spec label picture",
    "plot": "plane spec script solve ode trace window fit scene label",
    "draw": INK,
    "curves": f"{INK} draw table",
    "fills": f"{INK} draw curves",
    "marks": f"{INK} draw curves",
    "fields": f"{INK} draw",
    "layout": "spec scene label",
    "space": "spec trace fit scene",
    "surfaces": f"{INK} draw curves marks space",
    "axes": f"{INK} draw layout marks space surfaces",
    "figure": "axes spec table script scene label plot draw curves fields fills marks layout",
    "emit": "spec script scene label picture layout",
    "core": "spec scene label plot figure emit",
    "cli": "os spec scene label typeset emit core",
    "web": "picture core",
    "build": "os script",
}
LIBRARIES = {"yaml.h": "spec", "cairo.h": "picture", "png.h": "picture", "zlib.h": "picture",
             **dict.fromkeys(["lua.h", "lauxlib.h", "lualib.h"], "script build")}
# A header that is the private half of another module, whose source includes both.
HALVES = {"script/state": "script/script.h"}


def faults(folder: Path) -> Iterator[str]:
    modules: dict[str, set[str]] = {}
    for file in sorted(folder.glob("*/*.[ch]")):
        room, module = file.parent.name, f"{file.parent.name}/{file.stem}"
        if room not in ROOMS:
            yield f"{file}: the room {room} is not in {Path(__file__).name}"
            continue
        allowed = {room, "base", *ROOMS[room].split(), *(["math"] if room != "base" else [])}
        for number, line in enumerate(file.read_text().splitlines(), 1):
            found = re.match(r'\s*#\s*include\s*(["<])(.*)[">]', line)
            if not found:
                continue
            own, name = found[1] == '"', found[2]
            if not (name.partition("/")[0] in allowed if own else room in LIBRARIES.get(name, room).split()):
                yield f"{file}:{number}: {room} may not include {name}"
            elif own and name not in (f"{module}.h", HALVES.get(module)):
                modules.setdefault(module, set()).add(name.removesuffix(".h"))
    try:
        graphlib.TopologicalSorter(modules).prepare()
    except graphlib.CycleError as circle:
        yield f"{folder}: these include each other: {', '.join(reversed(circle.args[1]))}"


if __name__ == "__main__":
    graphlib.TopologicalSorter({room: uses.split() for room, uses in ROOMS.items()}).prepare()
    sys.exit("\n".join(faults(Path(sys.argv[1]))) or 0)
