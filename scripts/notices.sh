#!/bin/sh
# Usage: notices.sh PACKAGE
# Prints the licence notices of all that a Go package of this checkout, such as ./cmd/pald, links in on any
# system: ours, Go's, the modules', and those of fonts and other embedded files. It fails if a module has none.
set -eu
go=${GO:-go}
cd "$(dirname "$0")/.."
export GOWORK=off CGO_ENABLED=1 LC_ALL=C
package=${1:?usage: notices.sh PACKAGE}
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
tab=$(printf '\t')

# A line for each folder that is compiled or embedded: its module, that one's folder, and its own.
"$go" list -deps "$package" >/dev/null
for system in linux darwin windows; do
  for processor in amd64 arm64; do
    GOOS=$system GOARCH=$processor "$go" list -e -deps -f '{{with $m := .Module}}{{$name := print .Path " " .Version}}
{{$name}}	{{.Dir}}	{{$.Dir}}{{range $.EmbedFiles}}
{{$name}}	{{$m.Dir}}	{{$.Dir}}/{{.}}{{end}}{{end}}' "$package"
  done
done | sed '/^$/d' | sort -u >"$work/used"

# A line for each notice: its module, its name there, and its file. Those of a folder hold for all below it.
while IFS=$tab read -r module root path; do
  while :; do
    for file in "$path"/LICEN[CS]E* "$path"/[Ll]icen[cs]e "$path"/[Ll]icen[cs]e.[tm]* "$path"/COPYING* "$path"/NOTICE* \
      "$path"/UNLICENSE "$path"/PATENTS "$path"/THIRD_PARTY_LICENSES/* "$path"/licenses/ftl.txt "$path"/ttfs/README; do
      if [ -f "$file" ]; then printf '%s\t%s\t%s\n' "${module% }" "${file#"$root"/}" "$file"; fi
    done
    [ "${#path}" -gt "${#root}" ] || break
    path=${path%/*}
  done
done <"$work/used" | sort -u >"$work/notices"

cut -f 1 "$work/notices" | sort -u >"$work/covered"
if cut -f 1 "$work/used" | sed 's/ $//' | sort -u | comm -23 - "$work/covered" | grep . >&2; then
  echo "notices.sh: found no licence in the modules above; add the name of its file to this script" >&2
  exit 1
fi

# Packagers of Go move its LICENSE. The library's own copy of x/sys has the same.
goroot=$("$go" env GOROOT)
for go_licence in "$goroot/LICENSE" "$goroot/../LICENSE" "$goroot/src/vendor/golang.org/x/sys/LICENSE"; do
  [ -f "$go_licence" ] && break
done

echo "Licence notices of fastpald, and of the software and fonts that are built into it."
if grep -q '^github.com/golang/freetype ' "$work/covered"; then
  echo "It is based in part on the work of the FreeType Team, whose code it uses under the FreeType License."
fi
ours=$("$go" list -m)
{
  grep "^$ours$tab" "$work/notices"
  printf 'The Go runtime and standard library\tLICENSE\t%s\n' "$go_licence"
  grep -v "^$ours$tab" "$work/notices"
} | while IFS=$tab read -r module name file; do
  printf '\n==== %s: %s ====\n\n' "$module" "$name"
  first=$work/seen-$(cksum <"$file" | tr ' ' -)
  if [ -f "$first" ]; then
    echo "The same text as $(cat "$first")."
  else
    echo "$module: $name" >"$first"
    if iconv -f UTF-8 -t UTF-8 "$file" >"$work/text" 2>/dev/null; then cat "$work/text"; else iconv -f ISO-8859-1 -t UTF-8 "$file"; fi
  fi
done
