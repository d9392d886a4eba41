//go:build !linux && !darwin && !windows

package numa

func available() (int64, bool) { return 0, false }
