#!/usr/bin/env bash
# Checks that the module builds without cgo for every supported system, and that each build tag
# takes its path out.
set -euo pipefail
cd "$(dirname "$0")/.."

for os in linux darwin windows; do
  for arch in amd64 arm64; do
    echo "building for $os/$arch"
    CGO_ENABLED=0 GOOS=$os GOARCH=$arch go build ./...
  done
done

for case in purego:avx512,avx2,c noavx512:avx512 noavx2:avx2; do
  echo "testing with the tag ${case%:*}"
  PALD_TEST_ABSENT=${case#*:} go test -tags "${case%:*}" -count 1 -run 'TestPathThatRuns|TestR' ./pald
done
