#!/usr/bin/env bash
# Usage: test-path.sh ISA TAGS [flags and packages for go test]
# Runs tests in a build whose tags leave ISA the fastest instruction set, after checking that
# the library and the command do run on it.
set -euo pipefail
cd "$(dirname "$0")/.."
go=${GO:-go} isa=$1 tags=$2
shift 2

case $isa in
avx2) absent=avx512 ;;
c) absent=avx512,avx2 ;;
go) absent=avx512,avx2,c ;;
*) echo "test-path.sh: the instruction set is avx2, c or go, not $isa" >&2 && exit 2 ;;
esac
unset PALD_ISA
export PALD_TEST_ISA=$isa PALD_TEST_ABSENT=$absent

echo "testing with the tags $tags, which must choose $isa"
scripts/passes.sh TestPathThatRuns -tags "$tags" ./pald
said=$("$go" run -tags "$tags" ./cmd/pald communities testdata/eurodist.csv 2>&1 >/dev/null) || { echo "$said" >&2; exit 1; }
if ! grep -qF ", $isa, " <<<"$said"; then
  printf 'the command did not run on %s:\n%s\n' "$isa" "$said" >&2
  exit 1
fi
"$go" test -timeout 30m -tags "$tags" "$@"
