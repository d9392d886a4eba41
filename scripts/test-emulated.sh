#!/usr/bin/env bash
# Runs the tests under qemu-user as a CPU without AVX-512 and as one without AVX2. There a
# kernel that strays outside its instruction set faults. Needs Debian's qemu-user.
set -euo pipefail
cd "$(dirname "$0")/.."

for case in max,-avx512f:avx2 Nehalem:go; do
  echo "testing as the CPU ${case%:*}, which must choose ${case#*:}"
  GOARCH=amd64 CGO_ENABLED=0 PALD_TEST_ISA=${case#*:} go test -short -count 1 -exec "qemu-x86_64 -cpu ${case%:*}" \
    -run 'TestPathThatRuns|TestKernels|TestEverySmallSize/(random|zeros|plane)$' ./pald ./internal/kernel/dispatch ./internal/engine
done
