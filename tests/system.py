"""Fails where code outside src/os is particular to a system, or where the core reaches past its caller.

usage: system.py FOLDER
"""
import re
import sys
from collections.abc import Iterator
from pathlib import Path

# Rooms that lie around the core. They may use the room os, and C's own streams and environment.
AROUND = {"os", "cli", "typeset", "build"}
STANDARD = set("""assert complex ctype errno float inttypes limits math setjmp stdalign stdarg stdatomic
    stdbool stddef stdint stdio stdlib string time""".split())
# Libraries, and what every C library that odfmp is built with has besides the standard.
PORTABLE = re.compile(r"gsl/.*|yaml|lua|lauxlib|lualib|mpfr|gmp|cairo|png|zlib|md5|iconv|strings|getopt"
                      r"|emmintrin")
OUTSIDE = re.compile(r"""\b(fopen|freopen|tmpfile|tmpnam|remove|rename|v?f?printf|f?puts|f?putc|putchar
    |fwrite|fread|f?gets|f?getc|getchar|v?f?scanf|perror|system|popen|getenv|exit|_Exit|time|clock
    |timespec_get|localtime|luaL_(load|do)file|luaopen_(io|os|package)|luaL_openlibs
    |cairo_surface_write_to_png)\s*\(|\bstd(in|out|err)\b""", re.X)
SHELL = re.compile(r'\b(system|popen)\s*\(|"[^"]*/bin/sh')
PARTICULAR = re.compile(r"\b(__APPLE__|__linux__|__GLIBC__|_WIN32|__FreeBSD__|__EMSCRIPTEN__)\b")


def code_of(file: Path) -> str:
    """Without comments, but with their lines."""
    return re.sub(r"/\*.*?\*/", lambda comment: "\n" * comment[0].count("\n"), file.read_text(), flags=re.S)


def fault(room: str, line: str) -> str | None:
    header = re.match(r"\s*#\s*include\s*<(.*)\.h>", line)
    calls = re.sub(r'"(\\.|[^"\\])*"|(\.|->)\s*\w+|\(\*\w+\)', "", line)
    if SHELL.search(line):
        return "programs run without a shell"
    if room != "os" and (PARTICULAR.search(line) or
                         header and header[1] not in STANDARD and not PORTABLE.fullmatch(header[1])):
        return "only the room os may hold what is particular to a system"
    if room not in AROUND and (OUTSIDE.search(calls) or '#include "os/' in line):
        return "the core touches no file, stream, clock or process but through its caller"
    return None


def faults(folder: Path) -> Iterator[str]:
    for file in sorted(folder.glob("*/*.[ch]")):
        for number, line in enumerate(code_of(file).splitlines(), 1):
            if cause := fault(file.parent.name, line):
                yield f"{file}:{number}: {cause}"


if __name__ == "__main__":
    sys.exit("\n".join(faults(Path(sys.argv[1]))) or 0)
