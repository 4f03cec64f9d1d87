#!/bin/sh
# Usage: zip.sh PROGRAM SOURCES FOLDER. Packs the program for Windows as FOLDER.zip, with the TeX
# files, the templates and the licences of the libraries in SOURCES.
set -eu
program=$1 sources=$2 folder=$3

rm -rf "$folder" "$folder.zip"
mkdir -p "$folder/texmf/tex/latex/odfmp" "$folder/templates" "$folder/licences"
cp "$program" "$folder"
cp tex/odfmp.* "$folder/texmf/tex/latex/odfmp"
cp mp-templates/*.mp tex/*.tex tex/*.tikz "$folder/templates"
sed 's/$/\r/' src/build/windows.txt >"$folder/INSTALL.txt"
for notice in "$sources"/*/debian/copyright; do
    cp "$notice" "$folder/licences/$(basename "${notice%/debian/*}").txt"
done
cp "$sources/pixman/COPYING" "$folder/licences/pixman.txt"
cp "$sources/gsl/COPYING" "$folder/licences/GPL-3.txt"
cp /usr/share/doc/mingw-w64-common/copyright "$folder/licences/mingw-w64.txt"

cd "$(dirname "$folder")"
zip -qrX "${folder##*/}.zip" "${folder##*/}"
rm -r "${folder##*/}"
