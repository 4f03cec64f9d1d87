#!/bin/sh
# Usage: fuzz.sh FOLDER OPTIONS TARGET... Runs fuzzers that are built in FOLDER, on seeds made from
# the project's own files. What they find is left in FOLDER too.
set -eu
folder=$1 options=$2
shift 2

seed() {
    case $1 in
    spec) cp samples/*.yaml "$2" ;;
    drawing) cp samples/*.bezier "$2" ;;
    template) cp mp-templates/*.mp tex/default.* "$2" ;;
    table)
        cp samples/*.csv "$2"
        printf 'sep=;\nRun 1\n"t";"v"\n1.000,5;2,5\n2;NA\n' >"$2/continental"
        printf '# t v\n1.0D-3\t2\n2 NaN\n' >"$2/blanks"
        ;;
    label) sed -n 's/.*label: //p' samples/*.yaml | split -l 1 - "$2/" ;;
    esac
}

for target; do
    mkdir -p "$folder/corpus/$target"
    seed "$target" "$folder/corpus/$target"
    # shellcheck disable=SC2086 # the options are several words
    "$folder/fuzz_$target" $options -max_len=16384 -timeout=120 -rss_limit_mb=4096 -dict=tests/fuzz/words.dict \
        -artifact_prefix="$folder/$target-" "$folder/corpus/$target" >"$folder/$target.log" 2>&1 || {
        tail -n 60 "$folder/$target.log"
        exit 1
    }
    echo "$target: $(tail -n 1 "$folder/$target.log")"
done
