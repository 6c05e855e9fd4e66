#!/usr/bin/env bash
# The size and the CPU time of each dump, for generated ConvCC programs of 1,000 and 10,000 lines.
# Each time is the least of three runs.
set -euo pipefail
cd "$(dirname "$0")/.."
folder=$(mktemp -d)
trap 'rm -r "$folder"' EXIT

cargo build --quiet --release
for lines in 1000 10000; do
    cargo bench --quiet --bench translate -- --write program.ccc $lines "$folder/$lines.ccc"
done
sdtc=${CARGO_TARGET_DIR:-target}/release/sdtc

# Prints the bytes and the seconds.
measure() {
    local TIMEFORMAT='%3U %3S'
    for _ in 1 2 3; do
        { time "$sdtc" "$@" -o - 2>/dev/null | wc -c; } 2>&1 | tr '\n' ' '
        echo
    done | awk '{ print $1, $2 + $3 }' | sort -k2 -n | head -1
}

echo '| | MB at 1,000 | MB at 10,000 | ratio | CPU s at 1,000 | CPU s at 10,000 | ratio |'
echo '| --- | ---: | ---: | ---: | ---: | ---: | ---: |'
for call in 'dump '{tokens,tree,attributes,'attributes --format json','attributes --format svg'} \
    'dump '{dependencies,'dependencies --format dot',symbols,expressions} explore; do
    # shellcheck disable=SC2086 # a call is several words
    echo "$(measure $call "$folder/1000.ccc") $(measure $call "$folder/10000.ccc")" |
        awk -v call="$call" '{ printf "| `%s` | %.2f | %.1f | %.1f | %.2f | %.2f | %.1f |\n",
                               call, $1 / 1e6, $3 / 1e6, $3 / $1, $2, $4, $4 / $2 }'
done
