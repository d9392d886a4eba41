#!/usr/bin/env bash
# Runs the tests under qemu-user as a CPU without AVX-512 and as one without AVX2. There a
# kernel that strays outside its instruction set faults. Needs Debian's qemu-user.
set -euo pipefail
cd "$(dirname "$0")/.."

export GOARCH=amd64 CGO_ENABLED=0
for case in max,-avx512f:avx2 Nehalem:go; do
  cpu=${case%:*} isa=${case#*:}
  echo "testing as the CPU $cpu, which must choose $isa"
  PALD_TEST_ISA=$isa scripts/passes.sh \
    "TestPathThatRuns TestKernelsAgreeWithTheirGoLoops/$isa $(echo TestEverySmallSize/{random,zeros,plane})" \
    -short -exec "qemu-x86_64 -cpu $cpu" ./pald ./internal/kernel/dispatch ./internal/engine
done
