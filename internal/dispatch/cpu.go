// Package dispatch chooses the kernels for this CPU and this build.
package dispatch

import (
	"github.com/klauspost/cpuid/v2"
	"golang.org/x/sys/cpu"
)

// HasAVX512 reports whether the CPU and the system support every subset that the AVX-512
// kernels use. x/sys/cpu is asked too, since it knows the systems that corrupt mask registers.
func HasAVX512() bool {
	return HasAVX2() && cpu.X86.HasAVX512F &&
		cpuid.CPU.Supports(cpuid.AVX512F, cpuid.AVX512BW, cpuid.AVX512DQ, cpuid.AVX512VL)
}

// HasAVX2 is HasAVX512 for the AVX2 kernels.
func HasAVX2() bool {
	return cpuid.CPU.Supports(cpuid.AVX2, cpuid.FMA3, cpuid.BMI1, cpuid.BMI2, cpuid.POPCNT)
}
