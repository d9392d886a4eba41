// Package dispatch chooses the kernels for this CPU and this build.
package dispatch

import (
	"runtime"

	"github.com/klauspost/cpuid/v2"
	"golang.org/x/sys/cpu"
)

// hasAVX512 reports whether the CPU and the system support every subset that the AVX-512
// kernels use. x/sys/cpu is asked too, since it knows the systems that corrupt mask registers.
func hasAVX512() bool {
	return hasAVX2() && cpu.X86.HasAVX512F &&
		cpuid.CPU.Supports(cpuid.AVX512F, cpuid.AVX512BW, cpuid.AVX512DQ, cpuid.AVX512VL)
}

// hasAVX2 is hasAVX512 for the AVX2 kernels.
func hasAVX2() bool {
	return cpuid.CPU.Supports(cpuid.AVX2, cpuid.FMA3, cpuid.BMI1, cpuid.BMI2, cpuid.POPCNT)
}

// hasShuffle reports whether the C kernels can run. On amd64 they are built for SSE4.1.
func hasShuffle() bool { return runtime.GOARCH != "amd64" || cpuid.CPU.Supports(cpuid.SSE4) }

// l2 returns the bytes of second-level cache that a core has, within the range that the
// block sizes were tuned for. Apple's cores share theirs, hence the upper end.
func l2() int {
	if cpuid.CPU.Cache.L2 <= 0 {
		return 512 << 10
	}
	return min(max(cpuid.CPU.Cache.L2, 256<<10), 2<<20)
}
