//go:build !linux

package triangle

func adviseHuge([]byte) {}
