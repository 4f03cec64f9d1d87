#!/bin/sh
# Usage: run.sh BUILD. Tests the zip for Windows and the programs in BUILD/ports.
set -eu
export BUILD="$1"
top=$PWD
scratch=$(mktemp -d)
trap 'unset TMPDIR; wineserver -k; wineserver -w; rm -rf "$scratch"' EXIT
export WINEPREFIX="$scratch/wine" WINEDEBUG=-all WINEDLLOVERRIDES="mscoree,mshtml=" LC_ALL=C.UTF-8
export WINEPATH="Z:$scratch/tex;Z:$scratch/odfmp" UNPACKED="$scratch/odfmp"

/usr/bin/python3 -m zipfile -e "$BUILD"/odfmp-*-windows.zip "$scratch"
mv "$scratch"/odfmp-*-windows "$UNPACKED"
mkdir "$WINEPREFIX" "$scratch/tex" "$scratch/bin"
x86_64-w64-mingw32-gcc-posix -municode -DHAND_ON="\"$top/tests/ports/hand_on.py\"" \
    -o "$scratch/tex/shell.exe" tests/ports/stand_in.c
for name in mpost latex etex kpsewhich; do
    cp "$scratch/tex/shell.exe" "$scratch/tex/$name.exe"
done

# With another TMPDIR, as each test has, wine would start another server.
unset TMPDIR
export ODFMP="$scratch/bin/odfmp"
printf '#!/bin/sh\nunset TMPDIR\nexec wine "%s" "$@"\n' "$UNPACKED/odfmp.exe" >"$ODFMP"
chmod +x "$ODFMP"
wineserver -p
wine wineboot </dev/null >/dev/null 2>&1

pytest() {
    /usr/bin/python3 -B -m pytest -q -p no:cacheprovider -n auto "$@"
}
pytest tests/ports
cd tests/e2e
numeric="formulas/test_truth.py formulas/test_functions.py curves/test_tracing.py plane/test_plane.py"
# shellcheck disable=SC2086 # a list of words
pytest $numeric data/test_tables.py data/test_times.py
# shellcheck disable=SC2086
ODFMP=$BUILD/ports/musl/odfmp pytest $numeric
