#!/usr/bin/env bash
# Checks that the library builds without cgo for every supported system, that the tag noavx2 takes its
# path out, and that AVX-512 is right without its later extensions. test-path.sh checks the other tags.
set -euo pipefail
cd "$(dirname "$0")/.."

for os in linux darwin windows; do
  for arch in amd64 arm64; do
    echo "building for $os/$arch"
    # Only the library has code for each pair. The rest is slow to compile, and is built for each system and each processor once.
    case $os/$arch in
    linux/arm64 | darwin/arm64 | windows/amd64) packages=./... ;;
    *) packages=./pald ;;
    esac
    # What is never run need not be optimised. Other checks share what is compiled for Linux.
    [[ $os == linux ]] && quick= || quick='all=-N -l -dwarf=false'
    CGO_ENABLED=0 GOOS=$os GOARCH=$arch go build -gcflags="$quick" $packages
  done
done

echo "testing with the tag noavx2"
PALD_TEST_ABSENT=avx2 scripts/passes.sh 'TestPathThatRuns TestResultsOfR' -tags noavx2 ./pald

echo "testing with the tag novbmi"
if grep -qsw avx512bw /proc/cpuinfo; then
  scripts/passes.sh TestKernelsAgreeWithTheirGoLoops/avx512 -tags novbmi ./internal/kernel/dispatch
  export PALD_TEST_ISA=avx512
  scripts/passes.sh 'TestEverySmallSize TestEntriesAtTheThreshold TestRoutesOfLargeInputs' -tags novbmi -short ./internal/engine
  scripts/passes.sh TestSeveralPanels -tags novbmi ./internal/engine
else
  echo "skipped: /proc/cpuinfo shows no AVX-512"
  go vet -tags novbmi ./internal/kernel/dispatch
fi
