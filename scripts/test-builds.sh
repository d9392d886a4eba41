#!/usr/bin/env bash
# Checks that the module builds without cgo for every supported system, and that the tag noavx2
# takes its path out. test-path.sh checks the other tags.
set -euo pipefail
cd "$(dirname "$0")/.."

for os in linux darwin windows; do
  for arch in amd64 arm64; do
    echo "building for $os/$arch"
    CGO_ENABLED=0 GOOS=$os GOARCH=$arch go build ./...
  done
done

echo "testing with the tag noavx2"
PALD_TEST_ABSENT=avx2 scripts/passes.sh 'TestPathThatRuns TestResultsOfR' -tags noavx2 ./pald
