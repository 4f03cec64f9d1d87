#!/bin/sh
# Usage: sources.sh FOLDER PACKAGE... Unpacks Debian's source of each package as FOLDER/PACKAGE, from
# the archive that this system installs from. It needs no root, and leaves the system's apt alone.
set -eu
mkdir -p "$1/apt/lists/partial"
cd "$1/apt"
shift

# shellcheck disable=SC2016 # apt fills these in
apt-get indextargets --format 'deb-src $(REPO_URI) $(RELEASE) $(COMPONENT)' 'Created-By: Packages' \
    "Origin: $(dpkg-vendor --query Vendor)" | sort -u >sources.list
own_apt() {
    apt-get -qq -o Dir::Etc::SourceList="$PWD/sources.list" -o Dir::Etc::SourceParts=- \
        -o Dir::State::Lists="$PWD/lists" -o Dir::Cache="$PWD" -o APT::Sandbox::User="$(id -un)" "$@"
}
own_apt update
for package; do
    rm -rf "../$package"
    if [ "$package" = pixman ]; then # Debian adds only its packaging, in a form that some mirrors lack
        own_apt source --download-only --only-source --tar-only pixman >/dev/null
        mkdir ../pixman
        tar -xf pixman_*.orig.tar.gz -C ../pixman --strip-components=1
    else
        own_apt source --download-only --only-source "$package" >/dev/null
        dpkg-source --no-check --no-copy -x "$package"_*.dsc "../$package" >/dev/null
    fi
done
cd ..
rm -r apt
