#!/bin/sh
# Usage: copy-sources.sh FOLDER
# Copies what build.sh needs into FOLDER, dependencies included, for packages that are built
# away from the checkout and without a network.
set -eu

go=${GO:-go}
mkdir -p "$1"
target=$(cd "$1" && pwd)
cd "$(dirname "$0")/../.."
export GOWORK=off CGO_ENABLED=1

module=$("$go" list -m)
packages=
for system in linux/amd64 linux/arm64 darwin/amd64 darwin/arm64; do
  packages="$packages $(GOOS=${system%/*} GOARCH=${system#*/} "$go" list -deps ./bindings/c)"
done

for folder in $(printf '%s\n' $packages | sed -n "s|^$module/||p" | sort -u); do
  mkdir -p "$target/$folder"
  find "$folder" -maxdepth 1 -type f ! -name '*_test.go' -exec cp {} "$target/$folder" \;
done
"$go" list -deps -f '{{range .EmbedFiles}}{{$.ImportPath}}/{{.}}{{"\n"}}{{end}}' ./bindings/c |
  sed -n "s|^$module/||p" | while read -r file; do
  mkdir -p "$target/${file%/*}"
  cp "$file" "$target/$file"
done
cp go.mod go.sum LICENSE "$target"
cd "$target"
"$go" mod vendor
# Documents and the files of other projects' tooling only trouble R CMD check.
find vendor -type f \( -name '.*' -o -name '*.md' -o -name '*.sh' \) -exec rm {} +
