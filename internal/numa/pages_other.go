//go:build !linux

package numa

import (
	"errors"
	"fmt"
	"runtime"
)

func adviseHuge([]byte) {}

func interleave([]byte, []int) {}

func nodesOf([]byte) ([]int, error) {
	return nil, fmt.Errorf("finding the nodes of pages on %s: %w", runtime.GOOS, errors.ErrUnsupported)
}
