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
rm -r "$work/fastpald/tools"
../c/copy-sources.sh "$work/fastpald/src/go"
cd "$target"
R CMD build "$work/fastpald"
