#!/usr/bin/env bash
# Usage: build.sh FOLDER
# Writes the R package's tarball to FOLDER, with the Go sources that it needs inside.
set -euo pipefail
mkdir -p "$1"
target=$(cd "$1" && pwd)
cd "$(dirname "$0")/.."
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

version=$(sed -n 's/^Version: //p' DESCRIPTION)
if ! grep -qF "PALD_VERSION \"$version\"" ../c/pald.h; then
  echo "bindings/r/DESCRIPTION has version $version, but bindings/c/pald.h another; make them equal" >&2
  exit 1
fi

cp -R . "$work/fastpald"
rm -r "$work/fastpald/src/go" # the links
../c/copy-sources.sh "$work/fastpald/src/go"
# R CMD build would drop folders such as gobold, which it takes for old copies, and some paths are too long for it.
(cd "$work/fastpald/src/go" && tar -czf vendor.tar.gz vendor && rm -r vendor)
../../scripts/notices.sh ./bindings/c >"$work/fastpald/inst/COPYRIGHTS"
cd "$target"
R CMD build "$work/fastpald"
