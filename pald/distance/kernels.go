package distance

import (
	"os"

	"github.com/fastpald/fastpald/internal/kernel"
)

// kernelSet is the kernels of one instruction set, by operation. The Go loops need no table.
type kernelSet struct {
	name      string
	tile, row byOperation
}

type byOperation [kernel.DistanceOps]func(*kernel.DistanceArgs)

var goKernels = &kernelSet{name: "go"}

// availableKernels lists what this build and this CPU can run, the fastest first.
func availableKernels() []*kernelSet {
	var sets []*kernelSet
	for _, set := range []*kernelSet{avx512Kernels, avx2Kernels, goKernels} {
		if set != nil {
			sets = append(sets, set)
		}
	}
	return sets
}

// avx512Kernels and avx2Kernels are nil unless both the build and the CPU have them.
var avx512Kernels, avx2Kernels *kernelSet

// chooseKernels follows PALD_ISA where it can. All sets give the same bits, so a set that is
// missing is no error here.
func chooseKernels() *kernelSet {
	sets, wanted := availableKernels(), os.Getenv("PALD_ISA")
	for _, set := range sets {
		if set.name == wanted {
			return set
		}
	}
	return sets[0]
}

// run takes 1 or tileRows rows against the panels. It is never inlined, so that every kernel
// call passes a function entry, where the runtime can preempt.
//
//go:noinline
func (k *kernelSet) run(op kernel.DistanceOp, rows int, a *kernel.DistanceArgs) {
	a.CheckBounds(rows)
	switch {
	case k == goKernels:
		kernel.DistanceTile(op, rows, a)
	case rows == tileRows:
		k.tile[op](a)
	default:
		k.row[op](a)
	}
}
