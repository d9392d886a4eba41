#!/usr/bin/env bash
# Usage: model-kernels.sh [DIRECTORY]
# Prints llvm-mca's cycles for each pair and 512 third points in the kernels over balls, for ranks of 12 bits: three
# digits on the side of z, and two on that of x. A loop is all that runs for one visit of 16 pairs, with its inner loops
# written out. The model has every load hit the first-level cache, and leaves out the building of tables.
# The loops and llvm-mca's reports are kept in DIRECTORY. Needs an amd64 machine, llvm, and what test-cback.sh needs.
set -euo pipefail
work=$(realpath "${1:-$(mktemp -d)}")
(($#)) || trap 'rm -rf "$work"' EXIT
mkdir -p "$work"
cd "$(dirname "$0")/.."

x86='znver3 skylake skylake-avx512 icelake-server'
# LLVM 14 has no model of a Neoverse, and gives it that of the Cortex-A57.
arm='cortex-a57 apple-m1'

# listing prints "address<tab>instruction<tab>target" for the functions $2 of binary $1. Every branch goes to one label.
listing() {
  llvm-objdump -d --no-show-raw-insn --disassemble-symbols="$2" "$1" | awk '
    $1 ~ /^[0-9a-f]+:$/ {
      address = substr($1, 1, length($1) - 1); target = $1 = ""
      sub(/ +(# |\/\/).*/, "")
      if (match($0, /0x[0-9a-f]+ <.*/)) {
        target = substr($0, RSTART + 2); sub(/ .*/, "", target)
        $0 = substr($0, 1, RSTART - 1) "loop"
      }
      print address "\t" $0 "\t" target
    }'
}

# assembly_loop prints the loop over visits, which ends at the last backward branch but one.
# A loop within it counts down a register that was set to a constant.
assembly_loop() {
  listing "$work/pald" "github.com/fastpald/fastpald/asm.$1.abi0" | awk -F '\t' '
    { line[$1] = NR; text[NR] = $2 }
    $3 in line { start[NR] = line[$3]; end = last; last = NR }
    function trips(branch,  counter, i, words) {
      for (i = branch - 1; text[i] ~ /nop/; i--) continue
      counter = text[i]; sub(/.* /, "", counter)
      for (i = start[branch] - 1; text[i] ~ /nop/; i--) continue
      if (split(text[i], words, /[ $,]+/) != 4 || words[2] !~ /^mov/ || words[4] != counter) {
        print "an inner loop has no constant count: " text[i] > "/dev/stderr"
        exit 1
      }
      return words[3]
    }
    END {
      for (i = start[end]; i <= end; i++) {
        print text[i]
        if (i < end && i in start) for (n = trips(i); n > 1; n--) for (j = start[i]; j <= i; j++) print text[j]
      }
    }'
}

cat >"$work/main.c" <<'END'
#include "kernels.h"
#include <stdlib.h>

// The arguments are a kernel's letter and the number of visits. No branch depends on the data.
int main(int argc, char **argv) {
	static uint64_t memory[6][1 << 13] __attribute__((aligned(64)));
	static tile_visit visits[8];
	static sum_lookup lookup;
	uint64_t *planes = memory[0], *table = memory[1], *sets = memory[2];
	void *places = memory[3], *tables = memory[4], *out = memory[5];
	rank_digits x = {{6, 6}, 2}, z = {{4, 4, 4}, 3};
	size_t count = atoi(argv[2]);
	switch (argv[1][0]) {
	case 'f': fastpald_outside(planes, table, z, places, visits, count, 1, sets, FOCUS_PANEL); break;
	case 'o': fastpald_outside(planes, table, z, places, visits, count, 1, sets, COHESION_PANEL); break;
	case 'c': fastpald_count(planes, table, x, places, visits, count, 0, 1, sets, out); break;
	case 's': fastpald_sums(planes, table, x, places, visits, count, 0, &lookup, 1, sets, tables, out, 0); break;
	}
}
END

# c_loop prints what kernel $2 runs on architecture $1 for a third visit, and not for only two.
# A compiler lays its loops out as it likes, so qemu traces them.
c_loop() {
  local step=-singlestep visits
  [[ $("qemu-$1" -h) != *one-insn-per-tb* ]] || step=-one-insn-per-tb
  listing "$work/$1" fastpald_outside,fastpald_count,fastpald_sums >"$work/listing"
  for visits in 2 3; do
    "qemu-$1" $step -d exec,nochain -D "$work/trace$visits" "$work/$1" "$2" $visits
  done
  awk -F '\t' '
    FNR == 1 { file++ }
    file == 1 { text[$1] = $2; next }
    { split($0, fields, "/"); sub(/^0+/, "", fields[2]) }
    fields[2] in text { ran[file, ++count[file]] = fields[2] }
    END {
      for (first = 1; first <= count[2] && ran[2, first] == ran[3, first]; first++) continue
      for (i = first; i < first + count[3] - count[2]; i++) print text[ran[3, i]]
    }' "$work/listing" "$work/trace2" "$work/trace3"
}

# row takes a title, the panel, the CPUs that can run the loop, and the command that prints it.
row() {
  local title=$1 panel=$2 cpus=" $3 " file=$work/${1//[^A-Za-z0-9]/} cpu triple
  shift 3
  { echo loop: && "$@"; } >"$file.s"
  printf '| %s | %d | %d |' "$title" "$panel" $(($(wc -l <"$file.s") - 1))
  for cpu in $x86 $arm; do
    [[ $cpus == *" $cpu "* ]] || { printf ' |' && continue; }
    triple=x86_64
    [[ " $arm " != *" $cpu "* ]] || triple=aarch64
    llvm-mca -mtriple=$triple -mcpu="$cpu" -iterations=20 -o "$file.$cpu" "$file.s" 2>"$work/errors"
    if grep -A2 error: "$work/errors" >&2; then exit 1; fi
    awk -v panel="$panel" '/^Total Cycles:/ { printf " %.1f |", $3 / 20 / 16 * 512 / panel }' "$file.$cpu"
  done
  echo
}

CGO_ENABLED=0 GOARCH=amd64 go build -o "$work/pald" ./cmd/pald
c=(-O3 -static -Iinternal/kernel/cback "$work/main.c" internal/kernel/cback/{balls,sums}.c)
"${CC:-gcc}" -msse4.1 "${c[@]}" -o "$work/x86_64"
aarch64-linux-gnu-gcc "${c[@]}" -o "$work/aarch64"

header='| Kernel | Panel | Instructions a visit |' rule='|---|--:|--:|'
for cpu in $x86 $arm; do header+=" $cpu |" rule+='--:|'; done
printf '%s\n' "$header" "$rule"
row 'AVX2 Outside, focus' 512 "$x86" assembly_loop Outside512x3AVX2
row 'AVX2 Count' 512 "$x86" assembly_loop Count512x2AVX2
row 'AVX2 Outside, cohesion' 256 "$x86" assembly_loop Outside256x3AVX2
row 'AVX2 Sums' 256 "$x86" assembly_loop Sums256x2AVX2
row 'AVX-512 Outside' 512 'skylake-avx512 icelake-server' assembly_loop Outside512x3AVX512
row 'AVX-512 Count' 512 'skylake-avx512 icelake-server' assembly_loop Count512x2AVX512
row 'AVX-512 Count, VPOPCNTDQ' 512 icelake-server assembly_loop CountPopcnt512x2AVX512
row 'AVX-512 Sums' 512 'skylake-avx512 icelake-server' assembly_loop Sums512x2AVX512
row 'AVX-512 Sums, VBMI' 512 icelake-server assembly_loop SumsVBMI512x2AVX512
for target in "amd64 x86_64 $x86" "arm64 aarch64 $arm"; do
  read -r name arch cpus <<<"$target"
  row "C $name Outside, focus" 512 "$cpus" c_loop "$arch" f
  row "C $name Count" 512 "$cpus" c_loop "$arch" c
  row "C $name Outside, cohesion" 256 "$cpus" c_loop "$arch" o
  row "C $name Sums" 256 "$cpus" c_loop "$arch" s
done
