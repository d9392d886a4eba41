//go:build !linux

package affinity

import "runtime"

func claim(int, Policy) *Lease { return Unpinned("pinning is not supported on " + runtime.GOOS) }

func masked() []int { return nil }

// runPinned is never reached, since no lease holds CPUs.
func runPinned(_ int, fn func()) error {
	fn()
	return nil
}
