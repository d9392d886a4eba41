#!/usr/bin/env bash
# Tests the C kernels natively, and as arm64 under qemu-user, where they must be the default and
# be NEON. Needs Debian's gcc, libc6-dev, gcc-aarch64-linux-gnu, libc6-dev-arm64-cross and qemu-user.
set -euo pipefail
cd "$(dirname "$0")/.."
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

export CGO_ENABLED=1 PALD_TEST_ISA=c
kernels=TestKernelsAgreeWithTheirGoLoops/c
conformance='TestEverySmallSize TestEntriesAtTheThreshold TestRoutesOfLargeInputs TestChosenRows TestEveryLayout'

echo "compiling without warnings"
for cc in "${CC:-gcc} -msse4.1" aarch64-linux-gnu-gcc; do
  for file in internal/kernel/cback/*.c; do
    $cc -O3 -Wall -Wextra -Werror -c -o "$work/object" "$file"
  done
done

echo "testing natively"
scripts/passes.sh "$kernels $conformance" -tags cback -short ./internal/kernel/dispatch ./internal/engine
scripts/test-path.sh c cback,noavx512,noavx2 -short ./cmd/pald ./pald
scripts/passes.sh TestEveryStepOfTheReleaseIsUsed -tags cback ./pald

echo "testing as arm64"
export GOARCH=arm64 CC=aarch64-linux-gnu-gcc QEMU_LD_PREFIX=/usr/aarch64-linux-gnu
scripts/passes.sh "$kernels" -exec qemu-aarch64 -o "$work/kernels" ./internal/kernel/dispatch
scripts/passes.sh "$(echo TestEverySmallSize/{random,zeros,plane}) TestRoutesOfLargeInputs/random" -exec qemu-aarch64 -short ./internal/engine
scripts/passes.sh "$(echo TestSeveralPanels/{20-values,plane})" -exec qemu-aarch64 ./internal/engine
PALD_TEST_ABSENT=avx512,avx2 scripts/passes.sh TestPathThatRuns -exec qemu-aarch64 ./pald

echo "testing as arm64 with the tag purego"
PALD_TEST_ISA=go PALD_TEST_ABSENT=avx512,avx2,c scripts/passes.sh TestPathThatRuns -tags purego -exec qemu-aarch64 ./pald

# neon_loops counts the innermost loops of function $1 that have instruction $2 on whole vectors
# of shape $3. A loop runs from the target of a backward branch to the branch.
neon_loops() {
  aarch64-linux-gnu-objdump --disassemble="$1" --no-show-raw-insn "$work/kernels" |
    awk -v op="^($2)\$" -v shape="^v[0-9]+[.]$3," '
      $1 ~ /^[0-9a-f]+:$/ { line[$1] = NR }
      $2 ~ op && $3 ~ shape { found = NR }
      $2 ~ /^(b|b[.].*|[ct]bn?z)$/ {
        for (i = 3; i < NF && $(i + 1) !~ /^</; i++) continue
        if (($i ":") in line && line[$i ":"] > inner) {
          loops += (found >= line[$i ":"])
          inner = line[$i ":"]
        }
      }
      END { print loops + 0 }'
}

echo "looking for NEON in the loops"
# A function has a loop for each number of digits and width of panel, or for symmetric distances and for others.
while read -r name op shape want; do
  got=$(neon_loops "fastpald_$name" "$op" "$shape")
  if ((got < want)); then
    echo "fastpald_$name has $got loops with $op on .$shape, and should have $want" >&2
    exit 1
  fi
done <<'END'
outside         orr         16b 8
count           cnt         16b 4
sum_table       zip1        16b 1
sums            tbl         16b 1
sums            zip1        16b 5
pair_focus32    fcmgt       4s  2
pair_focus64    fcmgt       2d  2
pair_cohesion32 fcmge       4s  2
pair_cohesion64 fcmge       2d  2
drain32         fadd        2d  1
drain64         fadd        2d  1
END
echo ok
