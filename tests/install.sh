#!/bin/sh
# Installs from the tarball, a git clone and the Debian package, each outside the checkout and
# with its sources gone, and runs the main job there.
set -eu
top=$PWD
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

main_job() {
    prefix=$1
    cd "$(mktemp -d "$scratch/job.XXXXXX")"
    echo 'curves: [sin(x)/x]' >plot.yaml
    "$prefix/bin/odfmp" plot.yaml
    mpost plot.mp >/dev/null
    grep -q '<path' plot.svg
    printf '%s\n' '\documentclass{article}\usepackage{odfmp}' '\begin{document}\odfmp{plot}\end{document}' >doc.tex
    TEXMFHOME=$prefix/share/texmf pdflatex -interaction=nonstopmode doc.tex >/dev/null
    pdftotext doc.pdf - | grep -q '0\.4'
    ls "$prefix"/share/man/man1/odfmp.1* "$prefix/share/bash-completion/completions/odfmp" >/dev/null
    cd "$top"
}

make dist BUILD="$scratch/dist"
tar -xzf "$scratch"/dist/odfmp-*.tar.gz -C "$scratch"
mv "$scratch"/odfmp-* "$scratch/tarball"
git clone --quiet "$top" "$scratch/clone"

make -j"$(nproc)" -C "$scratch/tarball" install PREFIX="$scratch/first"
make -j"$(nproc)" -C "$scratch/clone" demo install DESTDIR="$scratch/second" PREFIX=/opt/odfmp >/dev/null
grep -q '<path' "$scratch/clone/build/demo/damped.svg"
make -j"$(nproc)" -C "$scratch/tarball" deb
dpkg-deb -x "$scratch"/tarball/build/odfmp_*.deb "$scratch/third"
dpkg-deb -f "$scratch"/tarball/build/odfmp_*.deb Depends | grep -q liblua5.4
rm -rf "$scratch/tarball" "$scratch/clone"

for prefix in "$scratch/first" "$scratch/second/opt/odfmp" "$scratch/third/usr"; do
    main_job "$prefix"
done

make uninstall DESTDIR="$scratch/second" PREFIX=/opt/odfmp
[ -z "$(find "$scratch/second" -type f)" ]
echo "install: 4 passed, 0 failed"
