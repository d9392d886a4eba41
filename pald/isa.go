package pald

import (
	"fmt"

	"github.com/fastpald/fastpald/internal/kernel/dispatch"
)

// ISA is an instruction set that kernels are written for.
type ISA string

// The instruction sets. Their values are the names that the command and PALD_ISA use.
const (
	AutoISA ISA = "auto"
	AVX512  ISA = "avx512"
	AVX2    ISA = "avx2"
	// PortableC is vector code in C, through cgo: NEON on arm64.
	PortableC ISA = "c"
	PureGo    ISA = "go"
)

// ISAs returns every value that [WithISA] takes: AutoISA, and then the others from the fastest.
func ISAs() []ISA { return []ISA{AutoISA, AVX512, AVX2, PortableC, PureGo} }

// Check returns nil if this CPU and this build can run the instruction set, and else says why not.
func (isa ISA) Check() error {
	if _, err := dispatch.ByName(string(isa)); err != nil {
		return fmt.Errorf("%w: %w", ErrUnavailable, err)
	}
	return nil
}
