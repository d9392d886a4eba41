#!/usr/bin/env bash
# Makes steps.tar.gz with the code of the release. Needs git, cgo, GNU tar and a CPU with AVX-512.
set -euo pipefail
cd "$(dirname "$0")/../.."
release=a473c29
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

git archive "$release" | tar -x -C "$work"
cp pald/released_test.go testdata/released/record_test.go "$work/pald"
RECORD_INTO=$work/steps GOAMD64=v1 go test -C "$work/pald" -trimpath -tags cback -count 1 -run '^TestRecord$' released_test.go record_test.go
(cd "$work/steps" && printf '%s\n' */*.step | LC_ALL=C sort | tar -c -T - --mtime @0 --owner 0 --group 0 --numeric-owner --mode 644) |
  gzip -9n >testdata/released/steps.tar.gz
