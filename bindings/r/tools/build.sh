#!/usr/bin/env bash
# Usage: build.sh FOLDER
# Writes the R package's tarball to FOLDER, with the Go sources that it needs inside.
set -euo pipefail
mkdir -p "$1"
target=$(cd "$1" && pwd)
cd "$(dirname "$0")/.."
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

cp -R . "$work/fastpald"
rm -r "$work/fastpald/src/go"/* # the links
../c/copy-sources.sh "$work/go"
# Loose, they would lose folders such as gobold, which R CMD build takes for old copies, and have paths too long for it.
tar -czf "$work/fastpald/src/go/sources.tar.gz" -C "$work/go" .
../../scripts/notices.sh ./bindings/c >"$work/fastpald/inst/COPYRIGHTS"
cd "$target"
R CMD build "$work/fastpald"
