#!/bin/sh
# Usage: build.sh FILE
# Builds libpald as FILE, whose last element becomes its soname. C, Python and R all build it
# this way, and so share Go's build cache.
set -eu

go=${GO:-go}
if ! command -v "$go" >/dev/null; then
  echo "libpald is written in Go, and '$go' is not on the PATH; install it from https://go.dev/dl" >&2
  exit 1
fi

mkdir -p "$(dirname "$1")"
name=$(basename "$1")
target=$(cd "$(dirname "$1")" && pwd)/$name
cd "$(dirname "$0")"

case $("$go" env GOOS) in
  darwin) link="-Wl,-install_name,@rpath/$name" ;;
  windows) echo "libpald needs a Unix system; on Windows, use WSL" >&2 && exit 1 ;;
  *) link="-Wl,-soname,$name \"-Wl,--version-script=$PWD/exports.map\"" ;;
esac

CGO_ENABLED=1 GOWORK=off "$go" build -buildmode=c-shared -trimpath -buildvcs=false \
  -ldflags "-s -w -extldflags '$link'" -o "$target" .
# The header that cgo writes describes the private side.
rm -f "${target%.*}.h"
