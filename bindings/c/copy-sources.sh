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

# Modules carry documents, tooling and pictures, and code for systems on which Go builds no C library, or not this one.
"$go" list -deps -f '{{range .EmbedFiles}}vendor/{{$.ImportPath}}/{{.}}{{"\n"}}{{end}}' ./bindings/c >embedded
find vendor -type f ! -name '*.go' ! -name '*.[sch]' ! -name modules.txt ! -iname 'licen[cs]e*' ! -name 'COPYING*' \
  ! -name 'NOTICE*' ! -name PATENTS | grep -vxFf embedded | tr '\n' '\0' | xargs -0 rm -f
rm embedded
for other in aix dragonfly netbsd openbsd plan9 solaris windows zos; do
  find vendor -type f \( -name "*_$other.go" -o -name "*_${other}_*" -o -path "*/$other/*" \) -exec rm {} +
done
for other in 'linux_mips*' linux_ppc linux_ppc64 linux_sparc64 freebsd_386 'freebsd_arm*' freebsd_riscv64; do
  find vendor/golang.org/x/sys -name "z*_$other.go" -exec rm {} +
done
find vendor -type d -empty -delete
