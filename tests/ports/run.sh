#!/bin/sh
# Usage: run.sh BUILD TEST... Tests the zip for Windows and the programs in BUILD/ports. Each of them
# also runs those end-to-end tests.
set -eu
export BUILD="$1"
shift
top=$PWD
scratch=$(mktemp -d)
trap 'wineserver -k || true; wineserver -w; rm -rf "$scratch"' EXIT
export WINEPREFIX="$scratch/wine" WINEDEBUG=-all WINEDLLOVERRIDES="mscoree,mshtml,winemenubuilder.exe="
export WINEPATH="Z:$scratch/tex;Z:$scratch/odfmp" UNPACKED="$scratch/odfmp" LC_ALL=C.UTF-8
unset TMPDIR DISPLAY

/usr/bin/python3 -m zipfile -e "$BUILD"/odfmp-*-windows.zip "$scratch"
mv "$scratch"/odfmp-*-windows "$UNPACKED"
mkdir "$WINEPREFIX" "$scratch/tex" "$scratch/bin"
x86_64-w64-mingw32-gcc-posix -municode -DHAND_ON="\"$top/tests/ports/hand_on.py\"" \
    -o "$scratch/tex/shell.exe" tests/ports/stand_in.c
for name in mpost latex etex kpsewhich; do
    cp "$scratch/tex/shell.exe" "$scratch/tex/$name.exe"
done

wrapper() {
    printf '#!/bin/sh\n%s "$@"\n' "$2" >"$scratch/bin/$1"
    chmod +x "$scratch/bin/$1"
}
# With another TMPDIR, as each test has, wine would start another server. With random addresses, Linux
# now and then puts the heap where wine needs the room, and it does not start.
wrapper wine "unset TMPDIR; exec setarch -R '$(command -v wine)'"
wrapper odfmp "exec '$scratch/bin/wine' '$UNPACKED/odfmp.exe'"
wrapper aarch64 "exec qemu-aarch64 '$BUILD/ports/aarch64/odfmp' --time-limit 600"
PATH=$scratch/bin:$PATH

test_on() {
    program=$1
    shift
    echo "${program#"$scratch/bin/"}: $*"
    ODFMP=$program PYTHONPATH=$top/tests/ports /usr/bin/python3 -B -m pytest -q -p no:cacheprovider -p share -n auto "$@"
}

wineserver -p
wine wineboot </dev/null >/dev/null 2>&1 &
test_on "$BUILD/ports/musl/odfmp" "$@"
wait $!
test_on "$scratch/bin/aarch64" --one-in 6 "$@"
test_on "$scratch/bin/odfmp" tests/ports
test_on "$scratch/bin/odfmp" "$@"
cd tests/e2e
# Windows has no /dev/stdin.
test_on "$scratch/bin/odfmp" --one-in 6 -k 'not from_a_pipe' equations layout marks space data/test_exports.py \
    data/test_tables.py data/test_times.py labels/test_macros.py plane/test_colour.py
